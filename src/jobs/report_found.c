/* As found, or as accepted, against as left: for each device only what differs. */
#include <string.h>

#include "jobs/report_sections.h"

static void write_identity(FILE *out, const Since *since, const Snapshot *left)
{
    const Snapshot *before = since->before;
    if ((since->fate == FATE_MISSING && before != NULL) || since->fate == FATE_NEW ||
        since->fate == FATE_OTHER_TYPE)
        html_row(out, "ttnn",
                 (const char *[]){"", _("Type"), before != NULL ? before->type : _("absent"),
                                  left != NULL ? left->type : _("absent")});
    if (before != NULL && left != NULL && strcmp(before->version, left->version) != 0)
        html_row(out, "ttnn", (const char *[]){"", _("Version"), before->version, left->version});
}

static void write_one_sided(FILE *out, const Snapshot *before, const Snapshot *left)
{
    const Model *model = before->values.model;
    fputs("<td colspan=\"3\">", out);
    html_text(out, _("Settings with a value on one side only, which were not compared:"));
    for (size_t i = 0, shown = 0; i < model->count; i++) {
        if (model->params[i].backup == BACKUP_NO ||
            snapshot_has(before, i) ==
                snapshot_has(left, model_find_like(left->values.model, model, i)))
            continue;
        fputs(shown++ > 0 ? ", " : " ", out);
        html_text(out, model->params[i].key);
    }
    fputs("</td>", out);
}

static void write_entry(FILE *out, const RosterEntry *entry, const Since *since)
{
    const Comparison *comparison = &since->comparison;
    fputs("<tr class=\"group\">", out);
    html_format(out, "th colspan=\"4\"", "%s: %s", entry->caption.text,
                roster_fate_text(since->fate));
    fputs("</tr>\n", out);
    write_identity(out, since, entry->left);
    for (size_t i = 0; i < comparison->count; i++) {
        const Difference *difference = &comparison->items[i];
        html_row(out, "ttnn",
                 (const char *[]){difference->key, difference->name,
                                  compare_side(difference, 0).text,
                                  compare_side(difference, 1).text});
    }
    if (since->why.text[0] == '\0' && comparison->one_sided == 0)
        return;
    fputs("<tr class=\"why\"><td></td>", out);
    if (since->why.text[0] != '\0')
        html_format(out, "td colspan=\"3\"", _("Its settings were not compared: %s."),
                    since->why.text);
    else
        write_one_sided(out, since->before, entry->left);
    fputs("</tr>\n", out);
}

static void write_lead(FILE *out, const ReportPlant *plant, Baseline baseline)
{
    const bool is_found = baseline == BASELINE_FOUND;
    html_element(out, "h2", is_found ? _("As found and as left") : _("As accepted and as left"));
    html_format(
        out, "p class=\"lead\"",
        is_found ? _("As found on %s, against now. Only what differs is listed.")
                 : _("The project's reference, last accepted on %s, against now. Only what differs "
                     "is listed."),
        clock_to_the_second(clock_iso(is_found ? plant->found_at : plant->accepted_at).text).text);
}

void report_write_changes(const ReportPage *page, Baseline baseline)
{
    const bool is_found = baseline == BASELINE_FOUND;
    FILE *out = page->out;
    size_t shown = 0;
    if (roster_baseline(page->report, baseline) == NULL)
        return;
    write_lead(out, page->report->plant, baseline);
    for (size_t i = 0; i < page->roster.count; i++) {
        const RosterEntry *entry = &page->roster.items[i];
        const Since *since = &entry->since[baseline];
        if (since->fate == FATE_SAME && since->comparison.one_sided == 0)
            continue;
        if (shown++ == 0)
            html_table(out, "list", "hhHH",
                       (const char *[]){_("Key"), _("Setting"),
                                        is_found ? _("As found") : _("As accepted"), _("As left")});
        write_entry(out, entry, since);
    }
    if (shown > 0)
        fputs("</table>\n", out);
    else
        html_element(out, "p",
                     is_found ? _("Every device is left as it was found.")
                              : _("Every device is left as it was accepted."));
}
