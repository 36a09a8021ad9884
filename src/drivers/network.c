#include "drivers/network.h"

#include <stdlib.h>

#include "base/text.h"

void network_free(Network *network)
{
    while (network->stations != NULL) {
        KnownStation *known = network->stations;
        network->stations = known->next;
        known->free(known);
    }
    free(network);
}

KnownStation *network_find(const Network *network, const char *name)
{
    KnownStation *known = network->stations;
    while (known != NULL && !text_equal(known->name, name))
        known = known->next;
    return known;
}

void network_add(Network *network, KnownStation *known)
{
    KnownStation **end = &network->stations;
    while (*end != NULL)
        end = &(*end)->next;
    *end = known;
}

bool network_is_connected(const KnownStation *known)
{
    return known->connection != NULL && !cycle_state(known->connection->cycle).has_ended;
}

Status network_identify(Network *network, const char *name, Stations *stations, Error *error)
{
    Interface interface = {.index = 0};
    *stations = (Stations){0};
    waiter_unlock(network->waiter);
    /* An adapter that was plugged in again has a new index. */
    Status status = interface_find(network->port, &interface, error);
    if (status == STATUS_OK)
        status = dcp_identify(&interface, name, stations, error);
    waiter_lock(network->waiter);
    if (status == STATUS_OK)
        network->interface = interface;
    return status == STATUS_PORT ? STATUS_TIMEOUT : status;
}

bool network_is_renamed(const Network *network, const KnownStation *known)
{
    for (const KnownStation *other = network->stations; other != NULL; other = other->next)
        if (other != known && other->is_found && mac_equal(other->station.mac, known->station.mac))
            return true;
    return false;
}
