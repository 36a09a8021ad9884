#include "site/port_memory.h"

#include "base/text.h"
#include "site/expected.h"
#include "site/port_file.h"

static const char FOLDER[] = "ports";

static bool read_device(const IniSection *section, DeviceName *name, LineSettings *line)
{
    Error error;
    return section->problem == NULL &&
           device_name_parse(section->name, name, &error) == STATUS_OK &&
           line_parse(ini_value(section, "Line"), line, &error) == STATUS_OK;
}

/* A TLK scan finds the other Modbus devices too. */
static bool is_within_scan(const Port *port, DeviceName name, LineSettings line)
{
    const ScanOptions *options = &port->site->options.scan;
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        if (DRIVERS[i]->protocol == name.driver->protocol &&
            scan_covers_address(options, DRIVERS[i], name.address))
            return options->line.baud == 0 || line_equal(options->line, line);
    return false;
}

void port_memory_load(Port *port)
{
    Arena arena = {0};
    IniFile file = {0};
    const bool usable = port_file_read(FOLDER, port->name, &arena, &file);
    for (size_t i = 1; usable && i < file.count; i++) {
        DeviceName name;
        LineSettings line;
        if (read_device(&file.sections[i], &name, &line) && is_within_scan(port, name, line))
            expected_add(port, name, line, ini_value(&file.sections[i], "Title"));
    }
    arena_free(&arena);
}

static void write_device(FILE *out, const char *name, LineSettings line, const char *title)
{
    fprintf(out, "\n[%s]\nLine=%s\nTitle=%s\n", name, line_text(line).text, title);
}

/* A scan of a few addresses, or on another line, says nothing of the other devices. */
static void keep_unasked_devices(const Port *port, FILE *out)
{
    const Site *site = port->site;
    const bool scan_was_whole = port->scan.done == port->scan.count;
    Arena arena = {0};
    IniFile file = {0};
    const bool usable = port_file_read(FOLDER, port->name, &arena, &file);
    for (size_t i = 1; usable && i < file.count; i++) {
        DeviceName name;
        LineSettings line;
        if (!read_device(&file.sections[i], &name, &line) ||
            site_device_at(port, name.driver->protocol, name.address) != NULL)
            continue;
        const bool on_scanned_line = site->options.scan.all_lines ||
                                     site->options.scan.line.baud != 0 ||
                                     line_equal(line, name.driver->protocol->factory_line);
        const bool asked = is_within_scan(port, name, line) &&
                           (site->options.polls || (scan_was_whole && on_scanned_line));
        if (!asked)
            write_device(out, file.sections[i].name, line, ini_value(&file.sections[i], "Title"));
    }
    arena_free(&arena);
}

void port_memory_save(const Port *port)
{
    const Site *site = port->site;
    bool any = port_file_exists(FOLDER, port->name);
    for (size_t i = 0; i < site->device_count; i++)
        any = any || site->devices[i]->port == port;
    Draft draft;
    Error error;
    if (!any || port_file_begin(FOLDER, port->name, &draft, &error) != STATUS_OK)
        return;
    language_begin_english();
    for (size_t i = 0; i < site->device_count; i++) {
        const Device *device = site->devices[i];
        if (device->port == port)
            write_device(draft.stream, device_id(device).text, device->node.peer.line,
                         device_title(device).text);
    }
    language_end_english();
    keep_unasked_devices(port, draft.stream);
    draft_commit(&draft, &error);
}
