/* Which of the journal's entries belong to a port. */
#ifndef THERMCON_WRITE_PORT_NAME_H
#define THERMCON_WRITE_PORT_NAME_H

#include "write/journal.h"

typedef struct {
    Path true_name;
    Path given;
    Path last_seen; /* the last entry's port, and whether that is this one */
    bool last_matched;
} PortName;

/* It may ask DNS. */
PortName port_name_of(const char *given);

/* Older entries have the name that was typed, which may be any link to it. */
bool port_name_matches(PortName *port, const JournalEntry *entry);

#endif
