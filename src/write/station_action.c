#include "write/station_action.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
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

static Status check_is_free(Network *network, Mac own, const char *name, Error *error)
{
    Stations others = {0};
    Status status = network_identify(network, name, &others, error);
    for (size_t i = 0; i < others.count; i++)
        if (!mac_equal(others.items[i].mac, own))
            status = FAIL(error, STATUS_INVALID, "the station %s has %s already",
                          mac_text(others.items[i].mac).text, name);
    free(others.items);
    return status;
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
                    const char *argument, IpSettings *ip, Error *error)
{
    uint32_t own = 0;
    Error unused;
    const Status status = action == STATION_SET_NAME ? station_check_name(argument, error)
                                                     : parse_ip(argument, ip, error);
    if (status != STATUS_OK)
        return status;
    if (action == STATION_SET_IP &&
        interface_address_near(&network->interface, ip->address, ip->mask, &own, &unused) !=
            STATUS_OK &&
        own != 0)
        return FAIL(error, STATUS_INVALID, "%s is this machine's own address",
                    ip_text(ip->address).text);
    return check_is_free(network, known->station.mac,
                         action == STATION_SET_NAME ? argument : ip_text(ip->address).text, error);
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
        status = check(network, known, action, argument, &ip, error);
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
