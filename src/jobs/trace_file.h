/* A bus trace as a text file, to attach to a bug report and to decode again. */
#ifndef THERMCON_JOBS_TRACE_FILE_H
#define THERMCON_JOBS_TRACE_FILE_H

#include <stdio.h>

#include "bus/trace.h"

void trace_file_begin(FILE *out, const char *port);
void trace_file_add(FILE *out, const TraceEntry *entry);

/* Saves the frames that the trace still holds. */
Status trace_file_save(const char *path, const char *port, const Trace *trace, Error *error);

typedef void (*TraceVisitor)(void *context, const TraceEntry *entry);

/* Visits each frame up to the first line that is not understood. */
Status trace_file_read(const char *path, TraceVisitor visit, void *context, Error *error);

#endif
