#include "jobs/report.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "jobs/html.h"
#include "site/namesakes.h"
#include "table/explanation.h"
#include "table/segments.h"
#include "write/journal_reader.h"
#include "write/journal_words.h"
#include "write/port_name.h"

static const char HEAD[] =
    "<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
    "'unsafe-inline'\">\n"
    "<style>\n"
    "body{font:10pt/1.3 sans-serif;color:#000;background:#fff;max-width:185mm;margin:2em "
    "auto;padding:0 1em}\n"
    "h1{font-size:18pt;margin:0}h2{font-size:13pt;border-bottom:2px solid;margin:1.6em 0 .4em}\n"
    "h3{font-size:10.5pt;margin:1em 0 .2em}h2,h3{break-after:avoid}p{margin:.4em 0}\n"
    "table{border-collapse:collapse;width:100%;font-size:9pt}tr,svg,figure{break-inside:avoid}\n"
    "th,td{text-align:left;vertical-align:top;padding:1px 5px;border-bottom:1px solid #ccc}\n"
    "th{border-color:#000}.n{text-align:right;font-variant-numeric:tabular-nums}td.n{white-space:"
    "nowrap}\n"
    ".groups{columns:2;column-gap:8mm}.groups div{break-inside:avoid}.groups div:first-child "
    "h3{margin-top:0}\n"
    ".groups{margin-top:1em}.groups td:first-child{color:#555}.alarm{font-weight:bold;color:#a00}\n"
    "tr.why td{font-size:7.5pt;color:#555}tr.why{break-before:avoid}tr:has(+.why) "
    "td{border:0}\n"
    "figure{margin:1em "
    "0}svg{width:100%;font-size:11px}polyline{fill:none;stroke:#036;stroke-width:2}\n"
    ".axis{fill:none;stroke:#000}.border{stroke:#bbb;stroke-dasharray:2 3}\n"
    ".sign{display:flex;gap:10mm;margin-top:18mm;break-inside:avoid}.sign p{flex:1;border-top:1px "
    "solid}\n"
    "@page{margin:15mm}@media "
    "print{body{margin:0;padding:0;max-width:none}section{break-before:page}}\n"
    "</style>\n";

Status report_take(Device *device, Purpose purpose, Progress progress, Snapshot *snapshot,
                   Error *error)
{
    Status status = snapshot_take(device, purpose, progress, snapshot, error);
    if (status != STATUS_OK || snapshot->values.model == NULL)
        return status;
    status = device_poll(device, purpose, true, error);
    if (status == STATUS_OK)
        device_read_sales_code(device, purpose, error);
    live_of(device, &snapshot->live);
    device_describe(device, snapshot->summary, sizeof snapshot->summary);
    return status;
}

static void write_block(FILE *out, const char *opening, const char *text)
{
    html_element(out, opening, text);
    fputc('\n', out);
}

__attribute__((format(printf, 3, 4))) static void write_paragraph(FILE *out, bool is_alarm,
                                                                  const char *format, ...)
{
    char text[2 * ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    write_block(out, is_alarm ? "p class=\"alarm\"" : "p", text);
}

static void spell_alarms(const Snapshot *device, char *out, size_t size)
{
    out[0] = '\0';
    for (size_t i = 0; i < device->live.alarm_count; i++)
        text_join(out, size, ", ", device->live.alarms[i].text);
    for (size_t i = 0; i < device->live.channel_count; i++)
        if (device->live.channels[i].is_fault && !device->live.channels[i].fault_is_alarm)
            text_append(out, size, _("%schannel %zu: %s"), out[0] != '\0' ? ", " : "", i + 1,
                        device->live.channels[i].state);
}

/* A backup that is open as a device has settings only. */
static bool has_live_values(const Snapshot *device)
{
    return device->live.channel_count > 0 && device->live.channels[0].pv.exists;
}

static void write_overview(FILE *out, const Snapshots *devices)
{
    write_block(out, "h2", _("Devices"));
    fputs("<table><thead>", out);
    html_row(out, "hhhh", (const char *[]){_("Device"), _("Type"), _("Port"), _("Active alarms")});
    fputs("</thead>\n", out);
    for (const Snapshot *device = devices->items; device < devices->items + devices->count;
         device++) {
        char alarms[ERROR_TEXT_SIZE];
        spell_alarms(device, alarms, sizeof alarms);
        html_row(out, "tttt",
                 (const char *[]){device_name_text(device->name).text, device->summary,
                                  device->port,
                                  alarms[0] != '\0'         ? alarms
                                  : has_live_values(device) ? _("none")
                                                            : _("not known")});
    }
    fputs("</table>\n", out);
}

static void write_history(FILE *out, const Report *report)
{
    if (report->history_count == 0)
        return;
    write_block(out, "h2", _("Alarm history"));
    fputs("<table><thead>", out);
    html_row(out, "hhhh", (const char *[]){_("Seen at"), _("Device"), _("Event"), _("Alarm")});
    fputs("</thead>\n", out);
    for (const AlarmEvent *event = report->history; event < report->history + report->history_count;
         event++)
        html_row(out, "tttt",
                 (const char *[]){clock_to_the_second(clock_iso(event->wall).text).text,
                                  event->device.text, event->raised ? _("came") : _("went"),
                                  event->text});
    fputs("</table>\n", out);
}

/* With its port, where another has its name. */
static NameText name_among(const Snapshot *device, const Snapshots *devices)
{
    const NameText name = device_name_text(device->name);
    for (const Snapshot *other = devices->items; other < devices->items + devices->count; other++)
        if (other != device && strcmp(device_name_text(other->name).text, name.text) == 0)
            return namesake_at_port(name, device->port);
    return name;
}

/* One for each device. Those of a port share theirs, since finding it may ask DNS. */
static PortName **name_ports(Arena *arena, const Snapshots *devices, const PortOptions *options)
{
    PortName **ports = arena_new(arena, devices->count, sizeof(PortName *));
    for (size_t i = 0; i < devices->count; i++) {
        size_t first = 0;
        while (strcmp(devices->items[first].port, devices->items[i].port) != 0)
            first++;
        if (first == i) {
            ports[i] = arena_new(arena, 1, sizeof(PortName));
            *ports[i] = port_name_of(devices->items[i].port, options);
        }
        ports[i] = ports[first];
    }
    return ports;
}

static const Snapshot *concerned(const JournalEntry *entry, const Snapshots *devices,
                                 PortName *const *ports)
{
    if (strcmp(entry->kind, JOURNAL_VALUE) != 0 && strcmp(entry->kind, JOURNAL_ACTION) != 0)
        return NULL;
    for (size_t i = 0; i < devices->count; i++)
        if (strcmp(entry->type, devices->items[i].type) == 0 &&
            strcmp(entry->device, device_name_text(devices->items[i].name).text) == 0 &&
            port_name_matches(ports[i], entry))
            return &devices->items[i];
    return NULL;
}

static void write_changes_made(FILE *out, const Report *report)
{
    JournalReader *reader = NULL;
    Error error;
    size_t shown = 0;
    write_block(out, "h2", _("Changes made"));
    if (journal_open(port_name_of("", report->ports).journal.text, SIZE_MAX, &reader, &error) !=
        STATUS_OK) {
        write_paragraph(out, true, _("The journal could not be read."));
        return;
    }
    Arena arena = {0};
    PortName *const *ports = name_ports(&arena, report->devices, report->ports);
    journal_seek(reader, JOURNAL_START);
    for (const JournalEntry *entry; (entry = journal_newer(reader)) != NULL;) {
        char change[ERROR_TEXT_SIZE];
        int64_t wall = 0;
        const Snapshot *device = concerned(entry, report->devices, ports);
        if (device == NULL || (clock_parse_iso(entry->time, &wall) && wall < report->since))
            continue;
        if (shown++ == 0) {
            fputs("<table><thead>", out);
            html_row(out, "hhhhhh",
                     (const char *[]){_("Time"), _("User"), _("Device"), _("Key"), _("Change"),
                                      _("Outcome")});
            fputs("</thead>\n", out);
        }
        journal_spell(report->catalogue, entry, change, sizeof change);
        html_row(out, "tttttt",
                 (const char *[]){clock_to_the_second(entry->time).text, entry->user,
                                  name_among(device, report->devices).text, entry->key, change,
                                  journal_outcome(entry)});
    }
    if (shown > 0)
        fputs("</table>\n", out);
    else
        write_paragraph(out, false, _("The journal has no write to these devices."));
    if (report->since > 0)
        write_paragraph(out, false, _("Writes before %.10s are left out."),
                        clock_iso(report->since).text);
    arena_free(&arena);
    journal_close(reader);
}

static void write_live(FILE *out, const Snapshot *device)
{
    const Live *live = &device->live;
    char alarms[ERROR_TEXT_SIZE];
    fputs("<table><thead>", out);
    html_row(out, "hHHHh",
             (const char *[]){_("Channel"), _("Actual"), _("Setpoint"), _("Output"), _("State")});
    fputs("</thead>\n", out);
    for (const Channel *channel = live->channels; channel < live->channels + live->channel_count;
         channel++)
        html_row(out, "tnnnt",
                 (const char *[]){decimal_text((Decimal){channel - live->channels + 1, 0}).text,
                                  channel->pv.has_value ? sample_text(&channel->pv).text : "-",
                                  sample_text(&channel->sp).text, sample_text(&channel->out).text,
                                  channel->state});
    fputs("</table>\n", out);
    if (live->mode != MODE_UNKNOWN)
        write_paragraph(out, false, _("Control: %s."), _(MODE_NAMES[live->mode]));
    if (live->segment >= 0)
        write_paragraph(out, false, _("Segment %s is running."), live->segment_name.text);
    spell_alarms(device, alarms, sizeof alarms);
    if (alarms[0] != '\0')
        write_paragraph(out, true, _("Active alarms: %s"), alarms);
}

static void write_explanation(FILE *out, const Values *values, size_t param)
{
    const ExplanationText explanation = explanation_text(values, param);
    if (explanation.text[0] == '\0' || values->readings[param].state != READING_OK)
        return;
    fputs("<tr class=\"why\"><td></td>", out);
    html_element(out, "td colspan=\"2\"", explanation.text);
    fputs("</tr>\n", out);
}

static void write_parameters(FILE *out, const Snapshot *device)
{
    const Values *values = &device->values;
    const char *heading = NULL;
    fputs("<div class=\"groups\">", out);
    for (size_t i = 0; i < values->model->count; i++) {
        const Param *param = &values->model->params[i];
        if (param->backup == BACKUP_NO || param->table == values->model->program ||
            values->readings[i].state == READING_UNREAD || values_lack(values, i))
            continue;
        if (heading == NULL || strcmp(heading, param->heading) != 0) {
            fputs(heading != NULL ? "</table></div>\n<div>" : "<div>", out);
            html_element(out, "h3", heading = param->heading);
            fputs("<table>\n", out);
        }
        html_row(out, "ttn",
                 (const char *[]){param->table->prefix != NULL ? param->row->key : param->key,
                                  param->label,
                                  value_with_unit(values, i, &values->readings[i]).text});
        write_explanation(out, values, i);
    }
    fputs(heading != NULL ? "</table></div></div>\n" : "</div>\n", out);
}

static bool is_in_use(const Values *values, uint32_t segment)
{
    if (model_segment_role(values->model, segment, ROLE_TYPE) != NO_PARAM)
        return !program_is_end(values, segment);
    for (size_t row = 0; row < values->model->program->row_count; row++) {
        const size_t param = model_segment_param(values->model, segment, row);
        const Field field = value_field(values, param);
        int64_t count = 0;
        if (values_count(values, param, &count) &&
            count != LESSER(GREATER(field.lowest, 0), field.highest))
            return true;
    }
    return false;
}

static void write_segment_row(FILE *out, const Values *values, uint32_t segment, bool as_heading)
{
    fputs("<tr>", out);
    html_element(out, as_heading ? "th" : "td",
                 as_heading ? _("Segment") : segments_name(values->model->program, segment).text);
    for (size_t row = 0; row < values->model->program->row_count; row++) {
        const size_t param = model_segment_param(values->model, segment, row);
        html_element(out, as_heading ? "th class=\"n\"" : "td class=\"n\"",
                     as_heading ? values->model->params[param].label
                     : values_lack(values, param)
                         ? ""
                         : value_with_unit(values, param, &values->readings[param]).text);
    }
    fputs(as_heading ? "</tr></thead>\n" : "</tr>\n", out);
}

static void write_chain(FILE *out, const Values *values, const Chain *chain)
{
    const size_t target = model_segment_role(values->model, chain->segments[0], ROLE_TARGET);
    char text[ERROR_TEXT_SIZE];
    char part[ERROR_TEXT_SIZE];
    program_spell_chain(chain, text, sizeof text);
    program_spell_end(chain, part, sizeof part);
    text_append(text, sizeof text, "%s. ", part);
    program_spell_time(chain, part, sizeof part);
    text_append(text, sizeof text, "%s.", part);
    fputs("<figure>", out);
    html_element(out, "figcaption", text);
    if (target != NO_PARAM)
        html_profile(out, chain, value_unit(values, target).text);
    fputs("</figure>\n", out);
}

static void write_program(FILE *out, const Values *values)
{
    const uint32_t first = values->model->program->first_record;
    const uint32_t end = first + values->model->program->record_count;
    bool *plotted = memory_new(end, sizeof *plotted);
    size_t present = 0;
    size_t used = 0;
    write_block(out, "h3", _("Program"));
    for (uint32_t segment = first; segment < end; segment++) {
        present += !values_lack(values, model_segment_param(values->model, segment, 0));
        if (is_in_use(values, segment) && used++ == 0) {
            fputs("<table><thead>", out);
            write_segment_row(out, values, segment, true);
        }
        if (is_in_use(values, segment))
            write_segment_row(out, values, segment, false);
    }
    fputs(used > 0 ? "</table>" : "", out);
    write_paragraph(out, false, _("%zu of its %u segments are empty."), present - used,
                    (unsigned)present);
    for (uint32_t segment = first; segment < end; segment++) {
        Chain chain;
        if (plotted[segment] || !is_in_use(values, segment))
            continue;
        program_follow(values, segment, NAN, &chain);
        for (size_t i = 0; i < chain.count; i++)
            plotted[chain.segments[i]] = true;
        if (chain.count > 0)
            write_chain(out, values, &chain);
    }
    free(plotted);
}

static void write_device(FILE *out, const Snapshot *device, const Snapshots *devices)
{
    char title[sizeof device->summary + sizeof(NameText)];
    text_format(title, sizeof title, "%s: %s", name_among(device, devices).text, device->summary);
    fputs("<section>", out);
    html_element(out, "h2", title);
    if (has_live_values(device))
        write_live(out, device);
    write_parameters(out, device);
    if (device->values.model->program != NULL)
        write_program(out, &device->values);
    fputs("</section>\n", out);
}

Status report_save(const char *path, const Report *report, Error *error)
{
    Draft draft;
    const Status status = draft_open(&draft, path, error);
    if (status != STATUS_OK)
        return status;
    FILE *out = draft.stream;
    const TimeText now = clock_iso(clock_wall());
    fprintf(out, "<!DOCTYPE html>\n<html lang=\"%s\"><head>%s", language_is_german() ? "de" : "en",
            HEAD);
    write_block(out, "title", _("Commissioning report"));
    fputs("</head><body>\n", out);
    write_block(out, "h1", _("Commissioning report"));
    write_paragraph(out, false, _("Read on %s (UTC%s) with thermcon %s."),
                    clock_to_the_second(now.text).text,
                    now.text + strlen(now.text) - strlen("+01:00"), PACKAGE_VERSION);
    write_overview(out, report->devices);
    write_history(out, report);
    write_changes_made(out, report);
    fputs("<div class=\"sign\">", out);
    write_block(out, "p", _("Commissioned by, date"));
    write_block(out, "p", _("Accepted by, date"));
    fputs("</div>\n", out);
    for (size_t i = 0; i < report->devices->count; i++)
        if (report->devices->items[i].values.model != NULL)
            write_device(out, &report->devices->items[i], report->devices);
    fputs("</body></html>\n", out);
    return draft_commit(&draft, error);
}
