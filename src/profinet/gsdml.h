/* A device's description, from its vendor's GSDML file. */
#ifndef THERMCON_PROFINET_GSDML_H
#define THERMCON_PROFINET_GSDML_H

#include "base/status.h"
#include "profinet/plan.h"

typedef struct Gsdml Gsdml;

/* The path must outlive it. The caller frees it, even after a failure. */
Status gsdml_load(const char *path, Gsdml **gsdml, Error *error);
void gsdml_free(Gsdml *gsdml);

const char *gsdml_path(const Gsdml *gsdml);
uint16_t gsdml_vendor(const Gsdml *gsdml);
uint16_t gsdml_device(const Gsdml *gsdml);

/*
 * A connection to the module that has images of these sizes, at the cycle nearest to 32 ms.
 * Of the access points that can have it, `choice` counts from 0. The plan lasts as long as the
 * file.
 */
Status gsdml_plan(Gsdml *gsdml, const size_t *sizes, size_t choice, Plan *plan, Error *error);

#endif
