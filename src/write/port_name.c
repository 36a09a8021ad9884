#include "write/port_name.h"

#include <string.h>

#include "base/text.h"
#include "link/link.h"
#include "link/true_name.h"

PortName port_name_of(const char *given, const PortOptions *options)
{
    PortName port = {.journal = journal_path(options->leaves_no_trace),
                     .true_name = link_true_name(given)};
    text_copy(port.given.text, sizeof port.given.text, given);
    return port;
}

static bool is_adapters_own(const char *name)
{
    return strstr(name, "/dev/serial/by-id/") != NULL;
}

bool port_name_matches(PortName *port, const JournalEntry *entry)
{
    if (strcmp(entry->port, port->true_name.text) == 0 ||
        strcmp(entry->port, port->given.text) == 0)
        return true;
    /* A pty's number or a gateway's address may change under its name. Another adapter is another
     * port. */
    if (strcmp(entry->port_as_given, port->given.text) == 0)
        return !is_adapters_own(entry->port) || !is_adapters_own(port->true_name.text);
    if (strcmp(entry->port, port->last_seen.text) != 0) {
        text_copy(port->last_seen.text, sizeof port->last_seen.text, entry->port);
        port->last_matched = link_type_named(entry->port) == LINK_TERMINAL &&
                             strcmp(link_true_name(entry->port).text, port->true_name.text) == 0;
    }
    return port->last_matched;
}
