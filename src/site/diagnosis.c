#include "site/diagnosis.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/text.h"
#include "drivers/driver.h"

enum {
    NOISE_WORTH_TELLING = 16,
    REPEATED = 3,
    MOST_GARBLED_ADDRESSES = 6,
    POOR_ONE_IN = 20,
    REQUESTS_FOR_SILENCE = 24,
};

__attribute__((format(printf, 3, 4))) static void say(Diagnosis *diagnosis, bool is_trouble,
                                                      const char *format, ...)
{
    if (diagnosis->count == DIAGNOSIS_LIMIT)
        return;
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

static void judge_peer(const char *family, size_t address, const PeerCounts *counts,
                       bool name_garbled, Diagnosis *diagnosis)
{
    const uint32_t bad = counts->damaged + counts->retries;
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

void diagnose_bus(const Bus *bus, Diagnosis *diagnosis)
{
    size_t garbled = 0;
    uint64_t requests = 0;
    for (size_t protocol = 0; protocol < bus->protocols.count; protocol++) {
        for (size_t address = 0; address < ADDRESS_COUNT; address++) {
            garbled += is_only_garbled(&bus->counts[protocol][address]);
            requests += bus->counts[protocol][address].requests;
        }
    }
    if (bus->other_requests > 0)
        say(diagnosis, true,
            "another master is on the bus; stop it, or only listen with \"thermcon monitor\"");
    if (bus->sound_frames == 0 && bus->noise_bytes >= NOISE_WORTH_TELLING &&
        (garbled == 0 || garbled > MOST_GARBLED_ADDRESSES))
        say(diagnosis, true, "only noise: check the baud rate and A/B");
    else if (garbled > MOST_GARBLED_ADDRESSES)
        say(diagnosis, true,
            "noise at many addresses: check the baud rate, A/B and the bias resistors");
    for (size_t protocol = 0; protocol < bus->protocols.count; protocol++)
        for (size_t address = 0; address < ADDRESS_COUNT; address++)
            judge_peer(bus->protocols.items[protocol]->name, address,
                       &bus->counts[protocol][address], garbled <= MOST_GARBLED_ADDRESSES,
                       diagnosis);
    if (diagnosis->count == 0 && bus->sound_frames == 0 && requests >= REQUESTS_FOR_SILENCE)
        say(diagnosis, true,
            "nothing answers: check power and wiring, swap A and B, or try all lines");
    if (bus->echo == ECHO_PRESENT)
        say(diagnosis, false, "the adapter echoes each request, which is harmless");
    if (bus->link != NULL && bus->link->options.soft_parity)
        say(diagnosis, false, "7-bit formats go out as 8N1, with the parity made in software");
    for (size_t i = 0; i < bus->beacon_count; i++)
        say(diagnosis, false, "%s:%u sends unasked; requests keep clear of its frames",
            bus->beacons[i].peer.protocol->name, bus->beacons[i].peer.address);
}
