/* Which journal is a port's, and which of its entries. */
#ifndef THERMCON_WRITE_PORT_NAME_H
#define THERMCON_WRITE_PORT_NAME_H

#include "site/port.h"
#include "write/journal.h"

typedef struct {
    Path journal;
    DecimalText in_project; /* its number there, or "" */
    Path true_name;
    Path given;
    Path last_seen; /* the last entry's port, and whether that is this one */
    bool last_matched;
} PortName;

/* It may ask DNS. */
PortName port_name_of(const char *given, const PortOptions *options);

/* Older entries have the name that was typed, which may be any link to it. */
bool port_name_matches(PortName *port, const JournalEntry *entry);

#endif
