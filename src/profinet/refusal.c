#include "profinet/refusal.h"

#include <stddef.h>

#include "base/memory.h"

static const char *const ABORTS[] = {
    [0x01] = N_("the alarms' sequence numbers went wrong"),
    [0x02] = N_("it has closed the connection"),
    [0x03] = N_("it ran out of memory"),
    [0x04] = N_("its cyclic data could not be set up"),
    [ABORT_WATCHDOG] =
        N_("its watchdog missed our cyclic frames; check the cable and this machine's load"),
    [ABORT_NO_OUTPUTS] = N_("none of our cyclic frames reached it"),
    [0x07] = N_("its alarms could not be set up"),
    [ABORT_ALARM] = N_("an alarm was not acknowledged"),
    [0x09] = N_("its acknowledgement of an alarm did not arrive"),
    [0x0A] = N_("an alarm was too long"),
    [0x0B] = N_("an alarm came with an error"),
    [0x0C] = N_("one of its calls failed"),
    [0x0D] = N_("it asked for the abort itself"),
    [0x0E] = N_("a new connection has replaced this one"),
    [0x0F] = N_("the connection was released"),
    [0x10] = N_("it was deactivated"),
    [0x11] = N_("the connection was removed"),
    [0x12] = N_("it saw a breach of the protocol"),
    [0x13] = N_("a name could not be resolved"),
    [0x14] = N_("its RPC could not bind"),
    [0x15] = N_("its RPC could not connect"),
    [0x16] = N_("a record could not be read"),
    [0x17] = N_("a record could not be written"),
    [ABORT_NOT_READY] =
        N_("its ApplicationReady was not answered; open UDP port 34964 in the firewall"),
    [0x19] = N_("a module was pulled or plugged during the start"),
    [0x1A] = N_("its application was removed"),
    [0x1B] = N_("its link went down"),
    [0x1C] = N_("it could not join a multicast group"),
    [0x1D] = N_("it is not synchronised"),
    [0x1E] = N_("it is cabled otherwise than planned"),
    [ABORT_RENAMED] = N_("it was given another name"),
    [0x20] = N_("it was reset to its factory settings"),
    [0x24] = N_("its ports failed their check"),
};

static const char HELD[] =
    N_("a PLC or another program is connected to it; stop that one, or take the station out of its "
       "project, and scan again");

static const char *const CONNECT_REFUSALS[] = {
    N_("the request's length is wrong"),
    N_("it does not know one of the request's blocks"),
    N_("the cyclic data are not described"),
    N_("it wants another number of alarm channels"),
    HELD,
    N_("it does not know this connection"),
    N_("it is in another state than the request needs"),
    N_("it has no room for more cyclic data or alarms"),
    N_("it ran out of memory"),
    N_("its ports belong to a PLC"),
};

static const char *const RECORD_REFUSALS[] = {
    N_("it has no such record"),
    N_("the record's length is wrong"),
    N_("it has no such slot or subslot"),
    N_("the record is of another type"),
    N_("it has no such area"),
    N_("it is in the wrong state for the record"),
    N_("access to the record is denied"),
    N_("a value of the record is out of range"),
    N_("a parameter of the record is invalid"),
};

static const char *const FAULTY_BLOCKS[] = {
    [1] = N_("it does not take the connection's properties"),
    [2] = N_("it does not take the cycle or the layout of the cyclic data; check the GSDML file"),
    [3] = N_("it does not take the modules; check the GSDML file"),
    [4] = N_("it does not take the alarm settings"),
};

#define WORDS(list, place) ((place) < COUNT_OF(list) ? (list)[place] : NULL)

Error refusal_text(uint32_t status)
{
    enum {
        OF_RECORD = 0x80,
        IN_CONNECTION = 0x40,
        IN_ABORT = 0xFD,
        FIRST_RECORD_CODE = 0xB0,
        CONNECT = 0xDB
    };
    const uint32_t area = status >> 8U & 0xFFU;
    const uint32_t detail = status & 0xFFU;
    const char *words = NULL;
    if ((status >> 16U & 0xFFU) == OF_RECORD)
        words = WORDS(RECORD_REFUSALS, area - FIRST_RECORD_CODE);
    else if (area == IN_ABORT)
        words = WORDS(ABORTS, detail);
    else if (area == IN_CONNECTION)
        words = WORDS(CONNECT_REFUSALS, detail);
    else if (status >> 24U == CONNECT)
        words = WORDS(FAULTY_BLOCKS, area);
    Error text;
    error_format(&text, "%s (status %08X)",
                 words != NULL ? _(words) : _("it gives a cause that thermcon has no words for"),
                 status);
    return text;
}

void refusal_suspect_tag(Error *error)
{
    error_format(error,
                 "%s; the station, or a switch on the way, may drop frames with a priority tag "
                 "(VLAN 0), as PROFINET's cyclic frames have it",
                 error->text);
}

const char *refusal_alarm_name(uint16_t type)
{
    static const char *const names[] = {
        [1] = N_("diagnosis"),       [2] = N_("process alarm"),
        [3] = N_("module pulled"),   [4] = N_("module plugged"),
        [5] = N_("status"),          [6] = N_("update"),
        [7] = N_("redundancy"),      [8] = N_("taken by a supervisor"),
        [9] = N_("released"),        [10] = N_("wrong module plugged"),
        [11] = N_("module is back"), [12] = N_("diagnosis has gone"),
        [14] = N_("port changed"),
    };
    const char *name = WORDS(names, type);
    return name != NULL ? _(name) : _("other alarm");
}
