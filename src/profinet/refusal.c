#include "profinet/refusal.h"

#include <stddef.h>

#include "base/memory.h"

static const char *const ABORTS[] = {
    [0x01] = "the alarms' sequence numbers went wrong",
    [0x02] = "it has closed the connection",
    [0x03] = "it ran out of memory",
    [0x04] = "its cyclic data could not be set up",
    [ABORT_WATCHDOG] =
        "its watchdog missed our cyclic frames; check the cable and this machine's load",
    [ABORT_NO_OUTPUTS] =
        "none of our cyclic frames reached it; check for a switch that drops VLAN 0",
    [0x07] = "its alarms could not be set up",
    [ABORT_ALARM] = "an alarm was not acknowledged",
    [0x09] = "its acknowledgement of an alarm did not arrive",
    [0x0A] = "an alarm was too long",
    [0x0B] = "an alarm came with an error",
    [0x0C] = "one of its calls failed",
    [0x0D] = "it asked for the abort itself",
    [0x0E] = "a new connection has replaced this one",
    [0x0F] = "the connection was released",
    [0x10] = "it was deactivated",
    [0x11] = "the connection was removed",
    [0x12] = "it saw a breach of the protocol",
    [0x13] = "a name could not be resolved",
    [0x14] = "its RPC could not bind",
    [0x15] = "its RPC could not connect",
    [0x16] = "a record could not be read",
    [0x17] = "a record could not be written",
    [ABORT_NOT_READY] =
        "its ApplicationReady was not answered; open UDP port 34964 in the firewall",
    [0x19] = "a module was pulled or plugged during the start",
    [0x1A] = "its application was removed",
    [0x1B] = "its link went down",
    [0x1C] = "it could not join a multicast group",
    [0x1D] = "it is not synchronised",
    [0x1E] = "it is cabled otherwise than planned",
    [0x1F] = "it was given another name",
    [0x20] = "it was reset to its factory settings",
    [0x24] = "its ports failed their check",
};

static const char HELD[] =
    "a PLC or another program is connected to it; stop that one, or take the station out of its "
    "project, and scan again";

static const char *const CONNECT_REFUSALS[] = {
    "the request's length is wrong",
    "it does not know one of the request's blocks",
    "the cyclic data are not described",
    "it wants another number of alarm channels",
    HELD,
    "it does not know this connection",
    "it is in another state than the request needs",
    "it has no room for more cyclic data or alarms",
    "it ran out of memory",
    "its ports belong to a PLC",
};

static const char *const RECORD_REFUSALS[] = {
    "it has no such record",
    "the record's length is wrong",
    "it has no such slot or subslot",
    "the record is of another type",
    "it has no such area",
    "it is in the wrong state for the record",
    "access to the record is denied",
    "a value of the record is out of range",
    "a parameter of the record is invalid",
};

static const char *const FAULTY_BLOCKS[] = {
    [1] = "it does not take the connection's properties",
    [2] = "it does not take the cycle or the layout of the cyclic data; check the GSDML file",
    [3] = "it does not take the modules; check the GSDML file",
    [4] = "it does not take the alarm settings",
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
                 words != NULL ? words : "it gives a cause that thermcon has no words for", status);
    return text;
}

const char *refusal_alarm_name(uint16_t type)
{
    static const char *const names[] = {
        [1] = "diagnosis",       [2] = "process alarm",
        [3] = "module pulled",   [4] = "module plugged",
        [5] = "status",          [6] = "update",
        [7] = "redundancy",      [8] = "taken by a supervisor",
        [9] = "released",        [10] = "wrong module plugged",
        [11] = "module is back", [12] = "diagnosis has gone",
        [14] = "port changed",
    };
    const char *name = WORDS(names, type);
    return name != NULL ? name : "other alarm";
}
