/* The IO controller's side of one connection, from Connect to Release. */
#ifndef THERMCON_PROFINET_CONNECTION_H
#define THERMCON_PROFINET_CONNECTION_H

#include "profinet/cycle.h"

typedef struct {
    Plan plan;
    Relation relation;
    RpcClient client;
    uint32_t address;
    bool is_accepted;
    Cycle *cycle;
    Error differences; /* the modules that are not as planned, or "" */
} Connection;

/*
 * The caller sets the plan and zeroes the rest, and closes the connection even after a failure.
 * After STATUS_REFUSED, client.status has the station's code.
 */
Status connection_open(Connection *connection, const Interface *interface, const Station *station,
                       Application application, Error *error);
void connection_close(Connection *connection);

#endif
