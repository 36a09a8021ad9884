/* Frames in words: as they pass on a bus, or from a saved trace. */
#include "base/text.h"
#include "cli/commands.h"
#include "jobs/trace_file.h"

/* 8N1 also receives the 7-bit formats, whose parity then lands in bit 7. */
static const LineSettings USUAL_LINE = {9600, 8, PARITY_NONE, .stop_bits = 1};
static const Micros LOOK_INTERVAL = 200 * MILLISECOND;

static void print_entry(void *context, const TraceEntry *entry)
{
    char meaning[512];
    char bytes[3 * HEARD_LIMIT];
    trace_meaning(entry, meaning, sizeof meaning);
    if (!((const Context *)context)->json) {
        trace_spell(entry, bytes, sizeof bytes);
        output_line("%s %-7s %-44s %s", clock_time_of_day(entry->wall).text,
                    _(TRACE_KIND_NAMES[entry->kind]), meaning, bytes);
        return;
    }
    trace_spell_hex(entry, bytes, sizeof bytes);
    output_json(json_pack("{s:s,s:s,s:o,s:s,s:o}", "time", clock_iso(entry->wall).text, "kind",
                          TRACE_KIND_NAMES[entry->kind], "protocol",
                          json_text(entry->protocol != NULL ? entry->protocol->name : NULL),
                          "bytes", bytes, "text", json_text(meaning)));
}

Status command_monitor(Context *context, Error *error)
{
    const Options *options = &context->options;
    Words ports;
    Status status = context_ports(context, &ports, error);
    if (status == STATUS_OK && ports.count > 1)
        status = FAIL(error, STATUS_INVALID, "the monitor listens to one port; give one --port");
    if (status == STATUS_OK)
        status = context_port(context, ports.items[0], error);
    if (status == STATUS_OK)
        status = context_connect(context, error);
    if (status != STATUS_OK)
        return status;
    const LineSettings line =
        options->site.scan.line.baud != 0 ? options->site.scan.line : USUAL_LINE;
    Bus *bus = context->port->bus;
    if (bus == NULL)
        return FAIL(error, STATUS_UNSUPPORTED,
                    "the monitor is for serial ports; for PROFINET, use Wireshark");
    const Trace *trace = bus->trace;
    const uint64_t last = options->count > 0 ? (uint64_t)options->count : UINT64_MAX;
    if (context->port->kind->is_modbus_tcp)
        output_remark("a Modbus TCP server answers each client alone, so only what it sends "
                      "unasked shows here; --trace FILE saves another command's frames");
    else if (output_can_ask())
        output_remark("listening on %s at %s; Ctrl-C ends", ports.items[0], line_text(line).text);
    for (uint64_t printed = 0; status == STATUS_OK && printed < last && fflush(stdout) == 0;) {
        const bool ending = context_caught_signal() != 0;
        if (ending)
            bus_sort_heard(bus);
        else
            status = bus_listen(bus, line, clock_now() + LOOK_INTERVAL, error);
        for (printed = GREATER(printed, trace_oldest(trace)); printed < LESSER(trace->total, last);
             printed++)
            print_entry(context, trace_entry(trace, printed));
        if (ending)
            break;
    }
    return status;
}

Status command_decode(Context *context, Error *error)
{
    return trace_file_read(context->arguments[0], print_entry, context, error);
}
