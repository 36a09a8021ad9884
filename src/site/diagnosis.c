#include "site/diagnosis.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/text.h"
#include "bus/round.h"
#include "drivers/driver.h"

enum {
    NOISE_WORTH_TELLING = 16,
    REPEATED = 3,
    MOST_GARBLED_ADDRESSES = 6,
    POOR_ONE_IN = 20,
    REQUESTS_FOR_SILENCE = 24,
    MORE_THAN_A_LINE_HOLDS = 33,
};

__attribute__((format(printf, 3, 4))) static void say(Diagnosis *diagnosis, bool is_trouble,
                                                      const char *format, ...)
{
    if (diagnosis->count == DIAGNOSIS_LIMIT) {
        text_copy(diagnosis->lines[DIAGNOSIS_LIMIT - 1].text, sizeof diagnosis->lines[0].text,
                  _("and more than can be listed"));
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(diagnosis->lines[diagnosis->count].text, sizeof diagnosis->lines[0].text, _(format),
              arguments);
    va_end(arguments);
    diagnosis->lines[diagnosis->count++].is_trouble = is_trouble;
}

static bool is_only_garbled(const PeerCounts *counts)
{
    return counts->damaged >= REPEATED && counts->replies == 0;
}

static void judge_peer(const char *family, size_t address, const PeerRecord *record,
                       bool name_garbled, Diagnosis *diagnosis)
{
    const PeerCounts *counts = &record->counts;
    family = record->family != NULL ? record->family : family;
    const uint32_t bad = counts->damaged + GREATER(counts->retries, counts->timeouts);
    if (counts->seconds > 0)
        say(diagnosis, true, "%s:%zu: two devices answer at address %zu; give each its own", family,
            address, address);
    else if (is_only_garbled(counts) && name_garbled)
        say(diagnosis, true,
            "%s:%zu: only garbled replies: two devices answer at address %zu, or the baud rate is "
            "wrong",
            family, address, address);
    else if (counts->late > 0 && counts->late >= counts->replies)
        say(diagnosis, true, "%s:%zu answers late, after %d ms; use --timeout %d", family, address,
            (int)(counts->late_reply_time / MILLISECOND),
            (int)(counts->late_reply_time / (100 * MILLISECOND) + 2) * 100);
    else if (record->learned_gap > 0 && counts->damaged == 0)
        say(diagnosis, false,
            "%s:%zu misses a request right after a reply, and now gets a pause; --gap %d spares "
            "the retries",
            family, address, (int)(record->learned_gap / MILLISECOND));
    else if (counts->replies > 0 && bad >= REPEATED && bad * POOR_ONE_IN > counts->requests)
        say(diagnosis, true,
            "%s:%zu: of %u replies, %u were damaged and %u lost; check cable, shield and "
            "termination",
            family, address, counts->requests, counts->damaged, counts->timeouts);
}

static void judge_station(const KnownStation *known, Diagnosis *diagnosis)
{
    char name[STATION_NAME_SIZE + 16];
    text_format(name, sizeof name, "%s:%s", known->driver->family, known->name);
    if (known->connection == NULL) {
        if (known->trouble.text[0] != '\0')
            say(diagnosis, true, "%s: %s", name, known->trouble.text);
        else if (known->is_found && known->no_maintenance.text[0] != '\0')
            say(diagnosis, false, "%s: no I&M data: %s", name, known->no_maintenance.text);
        return;
    }
    const CycleState state = cycle_state(known->connection->cycle);
    if (known->connection->differences.text[0] != '\0')
        say(diagnosis, true, "%s differs from its GSDML file: %s", name,
            known->connection->differences.text);
    if (state.has_diagnosis)
        say(diagnosis, true, "%s reports a PROFINET diagnosis", name);
    if (state.alarms > 0)
        say(diagnosis, false, "%s: %u PROFINET alarms; the last: %s", name, state.alarms,
            state.last_alarm);
    if (known->connections > 1)
        say(diagnosis, false, "%s: connected %u times; the last trouble: %s", name,
            known->connections, known->trouble.text);
}

void diagnose_network(const Network *network, Diagnosis *diagnosis)
{
    if (network->trouble.text[0] != '\0')
        say(diagnosis, true, "%s", network->trouble.text);
    for (const KnownStation *known = network->stations; known != NULL; known = known->next)
        judge_station(known, diagnosis);
}

bool diagnose_silent_gateway(const Bus *bus, Error *cure)
{
    if (bus->link_type == LINK_RAW_TCP)
        error_format(cure,
                     "if the gateway converts Modbus TCP, use --port modbus-tcp:%s; otherwise "
                     "check its speed, format and wiring, and the address",
                     link_address(bus->port));
    else if (bus->link_type == LINK_MODBUS_TCP && bus->sound_frames == 0)
        error_format(cure, "check the address, and the gateway's speed, format and wiring; if it "
                           "passes bytes as they are, use tcp: in place of modbus-tcp:");
    else if (bus->link_type == LINK_MODBUS_TCP)
        error_format(cure, "check the address, and the gateway's speed, format and wiring");
    return bus->link_type == LINK_RAW_TCP || bus->link_type == LINK_MODBUS_TCP;
}

static void judge_others(const Bus *bus, Diagnosis *diagnosis)
{
    const Others *others = &bus->others;
    if (bus->link_type == LINK_MODBUS_TCP && others->strays > 0)
        say(diagnosis, !bus->has_served,
            "%llu replies had a transaction number that no request had, and were not used",
            (unsigned long long)others->strays);
    else if (others->strays > 0)
        say(diagnosis, round_has_strays(bus),
            "%llu replies were not asked for: another program is using this port, or two devices "
            "share an address. Readings around them are not used, and nothing is written meanwhile",
            (unsigned long long)others->strays);
    if (others->requests > 0)
        say(diagnosis, true,
            "another master is on the bus; stop it, or only listen with \"thermcon monitor\"");
}

void diagnose_bus(const Bus *bus, Diagnosis *diagnosis)
{
    size_t garbled = 0;
    size_t answering = 0;
    for (size_t protocol = 0; protocol < bus->protocols.count; protocol++) {
        for (size_t address = 0; address < ADDRESS_COUNT; address++) {
            garbled += is_only_garbled(&bus->peers[protocol][address].counts);
            answering += bus->peers[protocol][address].counts.replies > 0;
        }
    }
    judge_others(bus, diagnosis);
    if (bus->link != NULL && bus->link->denied.baud != 0)
        say(diagnosis, bus->sound_frames == 0,
            "the gateway keeps %s when it is asked for %s; only devices with its setting can "
            "answer",
            line_text(bus->link->in_its_place).text, line_text(bus->link->denied).text);
    if (bus->sound_frames == 0 && bus->noise_bytes >= NOISE_WORTH_TELLING &&
        (garbled == 0 || garbled > MOST_GARBLED_ADDRESSES))
        say(diagnosis, true, "only noise: check the baud rate and A/B");
    else if (garbled > MOST_GARBLED_ADDRESSES)
        say(diagnosis, true,
            "noise at many addresses: check the baud rate, A/B and the bias resistors");
    if (bus->link_type == LINK_MODBUS_TCP && answering >= MORE_THAN_A_LINE_HOLDS &&
        !bus->tells_absence)
        say(diagnosis, true,
            "%zu addresses answer: they may all be one device that ignores the address. If so, "
            "give --address 1",
            answering);
    for (size_t protocol = 0; protocol < bus->protocols.count; protocol++)
        for (size_t address = 0; address < ADDRESS_COUNT; address++)
            judge_peer(bus->protocols.items[protocol]->family, address,
                       &bus->peers[protocol][address], garbled <= MOST_GARBLED_ADDRESSES,
                       diagnosis);
    Error cure;
    if (!diagnose_silent_gateway(bus, &cure))
        error_format(&cure, "check power and wiring, swap A and B, or try all lines");
    if (diagnosis->count == 0 && bus->sound_frames == 0 && bus->requests >= REQUESTS_FOR_SILENCE)
        say(diagnosis, true, "nothing answers: %s", cure.text);
    if (bus->echo == ECHO_PRESENT)
        say(diagnosis, false, "the adapter echoes each request, which is harmless");
    if (bus->link != NULL && bus->link->options.soft_parity && bus->link_type != LINK_MODBUS_TCP)
        say(diagnosis, false, "7-bit formats go out as 8N1, with the parity made in software");
    for (size_t i = 0; i < bus->sender_count; i++)
        say(diagnosis, false, "%s:%u sends unasked; requests keep clear of its frames",
            bus->senders[i].peer.protocol->family, bus->senders[i].peer.address);
}
