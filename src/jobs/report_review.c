/* The review's findings. One that ten like ovens share is told once, with all their names. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "jobs/report_sections.h"

/* A finding, or else what could not be checked. */
typedef struct {
    const ReviewFinding *finding;
    const char *text;
    const RosterEntry *device;
    bool is_told;
} Remark;

typedef struct {
    Remark *items;
    size_t count;
} Remarks;

static void add(Remarks *remarks, const RosterEntry *device, const ReviewFinding *finding,
                const char *text)
{
    remarks->items = memory_extend(remarks->items, remarks->count, sizeof(Remark));
    remarks->items[remarks->count++] = (Remark){.finding = finding, .text = text, .device = device};
}

static Remarks gather(const Roster *roster)
{
    const RosterEntry *end = roster->items + roster->count;
    Remarks remarks = {.count = 0};
    for (Severity severity = SEVERITY_ERROR; severity < SEVERITY_COUNT; severity++)
        for (const RosterEntry *device = roster->items; device < end; device++)
            for (size_t i = 0; i < device->review.count; i++)
                if (device->review.findings[i].severity == severity)
                    add(&remarks, device, &device->review.findings[i],
                        device->review.findings[i].text);
    for (const RosterEntry *device = roster->items; device < end; device++) {
        for (size_t i = 0; i < device->review.unchecked_count; i++)
            add(&remarks, device, NULL, device->review.unchecked[i]);
        if (!device->review.is_checked && device->review.unchecked_count == 0)
            add(&remarks, device, NULL, _("Its settings could not be read."));
    }
    return remarks;
}

static bool is_same(const Remark *a, const Remark *b)
{
    if (strcmp(a->text, b->text) != 0 || a->finding == NULL || b->finding == NULL)
        return strcmp(a->text, b->text) == 0 && a->finding == b->finding;
    char keys[2][ERROR_TEXT_SIZE];
    review_spell_keys(a->finding, keys[0], sizeof keys[0]);
    review_spell_keys(b->finding, keys[1], sizeof keys[1]);
    return a->finding->severity == b->finding->severity && strcmp(keys[0], keys[1]) == 0 &&
           strcmp(a->finding->consequence, b->finding->consequence) == 0 &&
           strcmp(a->finding->cure, b->finding->cure) == 0;
}

static void write_devices(FILE *out, Remark *first, const Remark *end)
{
    fputs("<p class=\"who\">", out);
    for (Remark *other = first; other < end; other++) {
        if (!is_same(first, other))
            continue;
        fputs(other > first ? "; " : "", out);
        html_element(out, "bdi", other->device->caption.text);
        other->is_told = true;
    }
    fputs("</p>", out);
}

static void write_remark(FILE *out, Remark *remark, const Remark *end)
{
    const ReviewFinding *finding = remark->finding;
    char keys[ERROR_TEXT_SIZE] = "";
    fputs("<tr>", out);
    html_element(
        out, finding != NULL && finding->severity == SEVERITY_ERROR ? "td class=\"alarm\"" : "td",
        finding != NULL ? severity_text(finding->severity) : _("not checked"));
    fputs("<td>", out);
    write_devices(out, remark, end);
    html_element(out, "p", remark->text);
    if (finding != NULL) {
        html_format(out, "p", _("Consequence: %s"), finding->consequence);
        html_format(out, "p", _("Cure: %s"), finding->cure);
        review_spell_keys(finding, keys, sizeof keys);
    }
    fputs("</td>", out);
    html_element(out, "td", keys);
    fputs("</tr>\n", out);
}

void report_write_review(const ReportPage *page)
{
    FILE *out = page->out;
    Remarks remarks = gather(&page->roster);
    html_element(out, "h2", _("Review of the settings"));
    if (remarks.count == 0) {
        html_element(out, "p", _("The review found no settings that contradict each other."));
        return;
    }
    html_table(out, "review", "hhh", (const char *[]){"", _("Devices and finding"), _("Settings")});
    for (size_t i = 0; i < remarks.count; i++)
        if (!remarks.items[i].is_told)
            write_remark(out, &remarks.items[i], remarks.items + remarks.count);
    fputs("</table>\n", out);
    free(remarks.items);
}
