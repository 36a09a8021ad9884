/* The latest frames on a bus, for the Bus screen and for bug reports. */
#ifndef THERMCON_BUS_TRACE_H
#define THERMCON_BUS_TRACE_H

#include "bus/protocol.h"

typedef enum {
    TRACE_SENT,
    TRACE_REPLY,
    TRACE_ECHO,
    TRACE_LATE,
    TRACE_SECOND, /* a further reply to a request that has had its own */
    TRACE_OTHER_REQUEST,
    TRACE_OTHER_REPLY,
    TRACE_UNASKED,
    TRACE_DAMAGED,
    TRACE_NOISE,
    TRACE_SILENCE,
    TRACE_KIND_COUNT,
} TraceKind;

extern const char *const TRACE_KIND_NAMES[TRACE_KIND_COUNT];

typedef struct {
    int64_t wall;
    TraceKind kind;
    LineSettings line;
    const Protocol *protocol; /* NULL for noise */
    Bytes bytes;
} TraceEntry;

enum { TRACE_LENGTH = 1000 };

typedef struct {
    TraceEntry entries[TRACE_LENGTH];
    uint64_t total; /* entries are numbered from 0; the last TRACE_LENGTH are kept */
    void (*watch)(void *context, const TraceEntry *entry);
    void *context;
} Trace;

/* Keeps a copy of the bytes. */
void trace_add(Trace *trace, TraceEntry entry);
uint64_t trace_oldest(const Trace *trace);
const TraceEntry *trace_entry(const Trace *trace, uint64_t number);
void trace_free(Trace *trace);

/* "tlk:1 read 4 words from 0x0200". */
void trace_meaning(const TraceEntry *entry, char *out, size_t size);

/* Text frames as text, others in hex. */
void trace_spell(const TraceEntry *entry, char *out, size_t size);
void trace_spell_hex(const TraceEntry *entry, char *out, size_t size);

#endif
