/* What a port's counters mean, in a technician's words. */
#ifndef THERMCON_SITE_DIAGNOSIS_H
#define THERMCON_SITE_DIAGNOSIS_H

#include "bus/bus.h"
#include "drivers/network.h"

enum { DIAGNOSIS_LIMIT = 12 };

typedef struct {
    struct {
        char text[400];
        bool is_trouble; /* otherwise only worth knowing */
    } lines[DIAGNOSIS_LIMIT];
    size_t count;
} Diagnosis;

/* They add their lines, the worst first. */
void diagnose_bus(const Bus *bus, Diagnosis *diagnosis);
void diagnose_network(const Network *network, Diagnosis *diagnosis);

/* What to try where nothing answers through a gateway that has its own format. False for other
 * ports. */
bool diagnose_silent_gateway(const Bus *bus, Error *cure);

#endif
