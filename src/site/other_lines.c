#include "site/other_lines.h"

#include "base/text.h"
#include "site/site.h"

bool other_lines_hint(const Port *port, Error *hint)
{
    const Catalogue *catalogue = port->site->catalogue;
    const ScanOptions *options = &port->scan.options;
    const bool applies = port->bus != NULL && scan_covers(options, driver_named("tlk")) &&
                         options->line.baud == 0 && !options->over_modbus_tcp;
    char list[ERROR_TEXT_SIZE / 2] = "";
    for (size_t i = 0; applies && i < catalogue->type_count; i++) {
        const DeviceType *type = catalogue->types[i];
        const Driver *driver = type->line_count > 0 ? driver_named(type->family) : NULL;
        size_t line = 0;
        if (driver == NULL || scan_covers(options, driver))
            continue;
        while (line < type->line_count &&
               line_equal(type->lines[line], driver->protocol->factory_line))
            line++;
        if (line < type->line_count)
            text_append(list, sizeof list, "%s%s %s", list[0] != '\0' ? "; " : "", type->name,
                        line_text(type->lines[line]).text);
    }
    error_format(hint, "some makes use other lines (%s)", list);
    return list[0] != '\0';
}
