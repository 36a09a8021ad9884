#include "drivers/network.h"

#include "base/text.h"

KnownStation *network_first(const Bus *bus)
{
    return bus->stations;
}

KnownStation *network_find(const Bus *bus, const char *name)
{
    KnownStation *known = bus->stations;
    while (known != NULL && !text_equal(known->name, name))
        known = known->next;
    return known;
}

void network_add(Bus *bus, KnownStation *known)
{
    KnownStation **end = &bus->stations;
    while (*end != NULL)
        end = &(*end)->next;
    *end = known;
}

Status network_identify(Bus *bus, const char *name, Stations *stations, Error *error)
{
    Interface interface = {.index = 0};
    *stations = (Stations){0};
    bus_leave(bus);
    /* An adapter that was plugged in again has a new index. */
    Status status = interface_find(bus->port, &interface, error);
    if (status == STATUS_OK)
        status = dcp_identify(&interface, name, stations, error);
    bus_return(bus);
    if (status == STATUS_OK)
        bus->interface = interface;
    return status == STATUS_PORT ? STATUS_TIMEOUT : status;
}

bool network_is_renamed(const Bus *bus, const KnownStation *known)
{
    for (const KnownStation *other = bus->stations; other != NULL; other = other->next)
        if (other != known && other->is_found && mac_equal(other->station.mac, known->station.mac))
            return true;
    return false;
}
