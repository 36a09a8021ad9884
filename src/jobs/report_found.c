/* As found against as left: for each device only what differs. */
#include <string.h>

#include "jobs/report_sections.h"

static void write_identity(FILE *out, const RosterEntry *entry)
{
    const Snapshot *found = entry->found;
    const Snapshot *left = entry->left;
    if ((entry->fate == FATE_MISSING && found != NULL) || entry->fate == FATE_NEW ||
        entry->fate == FATE_OTHER_TYPE)
        html_row(out, "ttnn",
                 (const char *[]){"", _("Type"), found != NULL ? found->type : _("absent"),
                                  left != NULL ? left->type : _("absent")});
    if (found != NULL && left != NULL && strcmp(found->version, left->version) != 0)
        html_row(out, "ttnn", (const char *[]){"", _("Version"), found->version, left->version});
}

static void write_entry(FILE *out, const RosterEntry *entry)
{
    const Comparison *comparison = &entry->comparison;
    fputs("<tr class=\"group\">", out);
    html_format(out, "th colspan=\"4\"", "%s: %s", entry->caption.text,
                roster_fate_text(entry->fate));
    fputs("</tr>\n", out);
    write_identity(out, entry);
    for (size_t i = 0; i < comparison->count; i++) {
        const Difference *difference = &comparison->items[i];
        html_row(out, "ttnn",
                 (const char *[]){difference->key, difference->name,
                                  compare_side(difference, 0).text,
                                  compare_side(difference, 1).text});
    }
    if (entry->why.text[0] == '\0' && comparison->one_sided == 0)
        return;
    fputs("<tr class=\"why\"><td></td>", out);
    if (entry->why.text[0] != '\0')
        html_format(out, "td colspan=\"3\"", _("Its settings were not compared: %s."),
                    entry->why.text);
    else
        html_format(out, "td colspan=\"3\"",
                    _("Settings with a value on one side only, which were not compared: %zu"),
                    comparison->one_sided);
    fputs("</tr>\n", out);
}

void report_write_found(const ReportPage *page)
{
    const ReportPlant *plant = page->report->plant;
    FILE *out = page->out;
    size_t shown = 0;
    if (plant == NULL || plant->found == NULL)
        return;
    html_element(out, "h2", _("As found and as left"));
    html_format(out, "p class=\"lead\"",
                _("As found on %s, against now. Only what differs is listed."),
                clock_to_the_second(clock_iso(plant->found_at).text).text);
    for (size_t i = 0; i < page->roster.count; i++) {
        const RosterEntry *entry = &page->roster.items[i];
        if (entry->fate == FATE_SAME && entry->comparison.one_sided == 0)
            continue;
        if (shown++ == 0)
            html_table(out, "list", "hhHH",
                       (const char *[]){_("Key"), _("Setting"), _("As found"), _("As left")});
        write_entry(out, entry);
    }
    if (shown > 0)
        fputs("</table>\n", out);
    else
        html_element(out, "p", _("Every device is left as it was found."));
}
