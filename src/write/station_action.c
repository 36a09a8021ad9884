#include "write/station_action.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "profinet/arp.h"
#include "profinet/records.h"
#include "site/stations.h"
#include "write/record.h"

const char *const STATION_ACTION_NAMES[STATION_ACTION_COUNT] = {"blink", "name", "ip"};

static Status parse_ip(const char *text, IpSettings *ip, Error *error)
{
    char copy[64];
    text_copy(copy, sizeof copy, text);
    char *gateway = copy;
    *ip = (IpSettings){0};
    if (!ip_parse_with_mask(text_split(&gateway, ','), &ip->address, &ip->mask) ||
        (gateway != NULL && !ip_parse(text_trim(gateway), &ip->gateway)))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is no address; give 192.168.0.5/24, or 192.168.0.5/24,192.168.0.1 with "
                    "a gateway",
                    text);
    const uint32_t host = ip->address & ~ip->mask;
    const uint32_t first = ip->address >> 24U;
    if (host == 0 || host == ~ip->mask || first == 0 || first == 127 || first >= 224)
        return FAIL(error, STATUS_INVALID, "%s is no address for a device",
                    ip_text(ip->address).text);
    if (gateway != NULL && ((ip->gateway ^ ip->address) & ip->mask) != 0)
        return FAIL(error, STATUS_INVALID, "the gateway is outside the subnet");
    return STATUS_OK;
}

/* It also brings `own` up to date, for a PLC may have given it an address since the scan. */
static Status check_no_station_has(Network *network, Station *own, const char *name, Error *error)
{
    Stations all = {0};
    Status status = network_identify(network, NULL, &all, error);
    for (size_t i = 0; i < all.count; i++)
        if (mac_equal(all.items[i].mac, own->mac))
            *own = all.items[i];
        else if (station_is_called(&all.items[i], name))
            status = FAIL(error, STATUS_INVALID, "the station %s has %s already",
                          mac_text(all.items[i].mac).text, name);
    free(all.items);
    return status;
}

static Status check_no_host_has(const Network *network, Mac own, IpSettings ip, Error *error)
{
    const Interface interface = network->interface;
    uint32_t near = 0;
    Error unused;
    if (interface_address_near(&interface, ip.address, ip.mask, &near, &unused) != STATUS_OK &&
        near != 0)
        return FAIL(error, STATUS_INVALID, "%s is this machine's own address",
                    ip_text(ip.address).text);
    waiter_unlock(network->waiter);
    const Status status = arp_check_is_free(&interface, ip.address, own, error);
    waiter_lock(network->waiter);
    return status;
}

/* A station takes a new name even in operation, and drops its PLC. So in doubt, too, this asks. */
static Status ask_about_owner(const Network *network, const KnownStation *known,
                              const Station *station, WriteJob *job, Error *error)
{
    if ((job->consents & CONSENT_OWNED) != 0 || network_is_connected(known) ||
        station->ip.address == 0)
        return STATUS_OK;
    const Interface interface = network->interface;
    uint16_t connections = 0;
    waiter_unlock(network->waiter);
    const Status status = records_count_connections(&interface, station, &connections, error);
    waiter_lock(network->waiter);
    if (status == STATUS_OK && connections == 0)
        return STATUS_OK;
    job->asked = CONSENT_OWNED;
    if (status != STATUS_OK)
        return FAIL(error, STATUS_CONSENT,
                    "it does not tell whether a PLC is connected to it: %s. A PLC would lose the "
                    "station. Change it all the same?",
                    error->text);
    return FAIL(error, STATUS_CONSENT,
                "a PLC or another program is connected to it, and would lose the station. Change "
                "it all the same?");
}

static bool holds(const Station *station, StationAction action, const char *name, IpSettings ip)
{
    if (action == STATION_SET_NAME)
        return strcmp(station->name, name) == 0;
    return action == STATION_SET_IP && station->ip.address == ip.address &&
           station->ip.mask == ip.mask &&
           (station->ip.gateway == ip.gateway ||
            (ip.gateway == 0 && station->ip.gateway == ip.address));
}

/* As for every write, a lost reply is answered by looking, not by sending again. */
static Status send_and_check(const Device *device, Mac mac, StationAction action, const char *name,
                             IpSettings ip, bool permanent, Error *error)
{
    Network *network = device->node.network;
    const Interface interface = network->interface;
    waiter_unlock(network->waiter);
    const Status sent = action == STATION_BLINK ? dcp_blink(&interface, mac, error)
                        : action == STATION_SET_NAME
                            ? dcp_set_name(&interface, mac, name, permanent, error)
                            : dcp_set_ip(&interface, mac, ip, permanent, error);
    waiter_lock(network->waiter);
    if (action == STATION_BLINK || sent == STATUS_REFUSED)
        return sent;
    bool is_done = false;
    Micros first_look = 0;
    do {
        Stations found = {0};
        network_identify(network, mac_text(mac).text, &found, error);
        is_done = found.count == 1 && holds(&found.items[0], action, name, ip);
        free(found.items);
    } while (!is_done && write_await_effect(device, &first_look));
    if (!is_done)
        return FAIL(error, STATUS_MISMATCH,
                    "it was sent, but the station does not show it; scan to see what it has");
    return STATUS_OK;
}

static Status check(Network *network, const KnownStation *known, StationAction action,
                    const char *argument, IpSettings *ip, WriteJob *job, Error *error)
{
    const bool names = action == STATION_SET_NAME;
    Station station = known->station;
    Status status = names ? station_check_name(argument, error) : parse_ip(argument, ip, error);
    if (status == STATUS_OK)
        status = check_no_station_has(network, &station,
                                      names ? argument : ip_text(ip->address).text, error);
    if (status == STATUS_OK && !names)
        status = check_no_host_has(network, station.mac, *ip, error);
    if (status == STATUS_OK && !job->dry_run)
        status = ask_about_owner(network, known, &station, job, error);
    return status;
}

Status station_perform(Device *device, StationAction action, Order *order, WriteJob *job,
                       Error *error)
{
    Network *network = device->node.network;
    const char *argument = order->argument != NULL ? order->argument : "";
    IpSettings ip = {0};
    order->outcome = OUTCOME_NOT_WRITTEN;
    if (station_of(device) == NULL)
        return FAIL(error, STATUS_UNSUPPORTED, "only a PROFINET station has the action \"%s\"",
                    STATION_ACTION_NAMES[action]);
    KnownStation *known = network_find(network, device->node.station);
    Status status = write_check_mode(device, job, error);
    if (status == STATUS_OK && action != STATION_BLINK)
        status = check(network, known, action, argument, &ip, job, error);
    if (status != STATUS_OK)
        return status;
    char what[STATION_NAME_SIZE + 8];
    text_format(what, sizeof what, "%s %s", STATION_ACTION_NAMES[action], argument);
    Operation operation = {.kind = JOURNAL_ACTION, .name = N_("Station"), .new = text_trim(what)};
    /* One that it shows already is still sent, for it may be only temporary. */
    if (job->dry_run) {
        order->outcome = OUTCOME_PLANNED;
        text_format(order->result, sizeof order->result, _("\"%s\" would be sent"), what);
        return STATUS_OK;
    }
    status = record_operation(device, job, &operation, NULL, error);
    if (status != STATUS_OK)
        return status;
    if (action != STATION_BLINK) {
        device->node.driver->disconnect(&device->node);
        known->is_found = false;
    }
    status =
        send_and_check(device, known->station.mac, action, argument, ip, !job->is_volatile, error);
    order->outcome = status == STATUS_OK ? OUTCOME_WRITTEN : OUTCOME_FAILED;
    record_operation(device, job, &operation, OUTCOME_NAMES[order->outcome], error);
    if (action == STATION_BLINK)
        text_copy(order->result, sizeof order->result, _("blinks for three seconds"));
    else
        text_format(order->result, sizeof order->result,
                    action == STATION_SET_NAME ? _("now has the name %s%s, read back")
                                               : _("now has the address %s%s, read back"),
                    argument, job->is_volatile ? _(" until it restarts") : "");
    return status;
}
