/* A PROFINET port, and its stations as far as they are the same for every vendor. */
#ifndef THERMCON_DRIVERS_NETWORK_H
#define THERMCON_DRIVERS_NETWORK_H

#include "base/waiter.h"
#include "bus/trace.h"
#include "profinet/connection.h"
#include "profinet/dcp.h"
#include "profinet/gsdml.h"

/* A driver makes it, as the start of its own record. It lasts as long as the network. */
typedef struct KnownStation {
    const struct Driver *driver;
    char name[STATION_NAME_SIZE]; /* what devices call it */
    bool is_found;
    Station station;
    Maintenance maintenance;
    Error no_maintenance; /* why that is missing, or "" */
    Connection *connection;
    uint32_t connections;
    Error trouble;
    void (*free)(struct KnownStation *known);
    struct KnownStation *next;
} KnownStation;

typedef struct {
    Gsdml *gsdml;       /* or NULL */
    bool only_lists;    /* stations are identified, but get no connection */
    bool takes_control; /* unasked, where Remote is on */
} NetworkOptions;

/* What its pointers point to must outlive it. */
typedef struct {
    const char *port;
    NetworkOptions options;
    Micros window; /* 0: the driver's own */
    bool read_only;
    Waiter *waiter;
    Trace *trace;
    Interface interface;
    KnownStation *stations;
    Error trouble; /* of the last discovery, or "" */
} Network;

/* Ends its connections too. */
void network_free(Network *network);

KnownStation *network_find(const Network *network, const char *name);
void network_add(Network *network, KnownStation *known);

bool network_is_connected(const KnownStation *known);

/* As dcp_identify, without the lock meanwhile. */
Status network_identify(Network *network, const char *name, Stations *stations, Error *error);

/* True where the station that it stood for has been found under another name. */
bool network_is_renamed(const Network *network, const KnownStation *known);

#endif
