/* A device as it is left: its live values and all its settings. */
#include <string.h>

#include "base/text.h"
#include "jobs/report_sections.h"
#include "table/explanation.h"

void report_spell_alarms(const Snapshot *device, char *out, size_t size)
{
    out[0] = '\0';
    for (size_t i = 0; i < device->live.alarm_count; i++)
        text_join(out, size, ", ", device->live.alarms[i].text);
    for (size_t i = 0; i < device->live.channel_count; i++)
        if (device->live.channels[i].is_fault && !device->live.channels[i].fault_is_alarm)
            text_append(out, size, _("%schannel %zu: %s"), out[0] != '\0' ? ", " : "", i + 1,
                        device->live.channels[i].state);
}

bool report_has_live_values(const Snapshot *device)
{
    return device->live.channel_count > 0 && device->live.channels[0].pv.exists;
}

static void write_live(FILE *out, const Snapshot *device)
{
    const Live *live = &device->live;
    char alarms[ERROR_TEXT_SIZE];
    html_table(out, "list", "hHHHh",
               (const char *[]){_("Channel"), _("Actual"), _("Setpoint"), _("Output"), _("State")});
    for (const Channel *channel = live->channels; channel < live->channels + live->channel_count;
         channel++)
        html_row(out, "tnnnt",
                 (const char *[]){decimal_text((Decimal){channel - live->channels + 1, 0}).text,
                                  channel->pv.has_value ? sample_text(&channel->pv).text : "-",
                                  sample_text(&channel->sp).text, sample_text(&channel->out).text,
                                  channel->state});
    fputs("</table>\n", out);
    if (live->mode != MODE_UNKNOWN)
        html_format(out, "p", _("Control: %s."), _(MODE_NAMES[live->mode]));
    if (live->segment >= 0)
        html_format(out, "p", _("Segment %s is running."), live->segment_name.text);
    report_spell_alarms(device, alarms, sizeof alarms);
    if (alarms[0] != '\0')
        html_format(out, ALARM_PARAGRAPH, _("Active alarms: %s"), alarms);
}

static bool has_explanation(const Values *values, size_t param, const char *text)
{
    return values->readings[param].state == READING_OK && !values_lack(values, param) &&
           strcmp(explanation_text(values, param).text, text) == 0;
}

/* For the same setting of the first such device, or of this one's first sensor or loop. */
static bool was_explained(const Values *values, const Values *explained, size_t param,
                          const char *text)
{
    size_t first = 0;
    while (values->model->params[first].row != values->model->params[param].row)
        first++;
    return (first < param && has_explanation(values, first, text)) ||
           (explained != NULL && has_explanation(explained, param, text));
}

static void write_explanation(FILE *out, const Values *values, const Values *explained,
                              size_t param)
{
    const ExplanationText explanation = explanation_text(values, param);
    if (explanation.text[0] == '\0' || values->readings[param].state != READING_OK ||
        was_explained(values, explained, param, explanation.text))
        return;
    fputs("<tr class=\"why\">", out);
    html_element(out, "td colspan=\"3\"", explanation.text);
    fputs("</tr>\n", out);
}

static void write_parameters(FILE *out, const Snapshot *device, const Values *explained)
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
            fputs(heading != NULL ? "</table>\n<table><thead><tr>" : "<table><thead><tr>", out);
            html_element(out, "th colspan=\"3\"", heading = param->heading);
            fputs("</tr></thead>\n", out);
        }
        html_row(out, "ttn",
                 (const char *[]){param->table->prefix != NULL ? param->row->key : param->key,
                                  param->label,
                                  value_with_unit(values, i, &values->readings[i]).text});
        write_explanation(out, values, explained, i);
    }
    fputs(heading != NULL ? "</table></div>\n" : "</div>\n", out);
}

/* Twenty like ovens would fill fifty pages with the same sentences. */
static const RosterEntry *first_of_its_type(const Roster *roster, const RosterEntry *entry)
{
    const RosterEntry *first = roster->items;
    while (first->left == NULL || first->left->values.model != entry->left->values.model)
        first++;
    return first;
}

/* As a table, whose head is printed again on each sheet: so each says whose settings it shows. */
void report_write_device(const ReportPage *page, const RosterEntry *entry)
{
    FILE *out = page->out;
    const Snapshot *device = entry->left;
    const RosterEntry *first = first_of_its_type(&page->roster, entry);
    fputs("<table class=\"device\" role=\"presentation\"><thead><tr><td>", out);
    html_format(out, "h2", "%s: %s", entry->caption.text, device->summary);
    fputs("</td></tr></thead><tr><td><header>\n", out);
    if (entry->note != NULL && entry->note[0] != '\0')
        html_element(out, "p class=\"note\"", entry->note);
    if (report_has_live_values(device))
        write_live(out, device);
    if (first != entry)
        html_format(out, SMALL_PARAGRAPH,
                    _("Explanations are given only where they differ from those for %s."),
                    first->caption.text);
    fputs("</header>\n", out);
    write_parameters(out, device, first != entry ? &first->left->values : NULL);
    report_write_programs(out, device);
    fputs("</td></tr></table>\n", out);
}
