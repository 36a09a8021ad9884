/* What a bus's counters mean, in a technician's words. */
#ifndef THERMCON_SITE_DIAGNOSIS_H
#define THERMCON_SITE_DIAGNOSIS_H

#include "bus/bus.h"

enum { DIAGNOSIS_LIMIT = 12 };

typedef struct {
    struct {
        char text[400];
        bool is_trouble; /* otherwise only worth knowing */
    } lines[DIAGNOSIS_LIMIT];
    size_t count;
} Diagnosis;

/* The worst comes first. */
void diagnose(const Bus *bus, Diagnosis *diagnosis);

#endif
