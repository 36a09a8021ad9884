#include "write/port_name.h"

#include <string.h>

#include "base/text.h"
#include "link/link.h"
#include "link/true_name.h"
#include "site/project.h"

PortName port_name_of(const char *given, const PortOptions *options)
{
    PortName port = {.journal = journal_path(options->leaves_no_trace),
                     .true_name = link_true_name(given)};
    text_copy(port.given.text, sizeof port.given.text, given);
    const uint32_t number = project_port_number(options->project, given);
    if (options->project != NULL && !options->leaves_no_trace)
        port.journal = project_path(options->project, JOURNAL_FILE);
    if (number != 0)
        port.in_project = decimal_text((Decimal){number, 0});
    return port;
}

static bool is_adapters_own(const char *name)
{
    return strstr(name, "/dev/serial/by-id/") != NULL;
}

bool port_name_matches(PortName *port, const JournalEntry *entry)
{
    if (port->in_project.text[0] != '\0' && entry->project_port[0] != '\0')
        return strcmp(entry->project_port, port->in_project.text) == 0;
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
