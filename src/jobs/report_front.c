/* What the customer signs for, on one page; the list of devices follows it. */
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "jobs/report_sections.h"

enum { MISSING_NAMED = 6 };

/* A cell that lists counts: "failed: 1 · passed: 12". */
typedef struct {
    FILE *out;
    size_t shown;
} Counts;

static Counts open_counts(FILE *out, const char *heading)
{
    if (heading != NULL) {
        fputs("<tr>", out);
        html_element(out, "th", heading);
    }
    fputs("<td>", out);
    return (Counts){.out = out};
}

static void add_count(Counts *counts, const char *what, size_t count, bool is_alarm)
{
    if (count == 0)
        return;
    fputs(counts->shown++ > 0 ? " · " : "", counts->out);
    html_format(counts->out, is_alarm ? "span class=\"count alarm\"" : "span class=\"count\"",
                "%s: %zu", what, count);
}

static void close_counts(const Counts *counts, const char *otherwise)
{
    html_text(counts->out, counts->shown == 0 ? otherwise : "");
    fputs("</td>", counts->out);
}

static bool is_given(const char *text)
{
    return text != NULL && text[0] != '\0';
}

/* A change since the state as found is the job itself; one since the acceptance is news. */
static bool is_alarming(Baseline baseline, Fate fate)
{
    return fate >= (baseline == BASELINE_FOUND ? FATE_OTHER_TYPE : FATE_CHANGED);
}

static bool knows_alarms(const Snapshot *device)
{
    return device != NULL && report_has_live_values(device) && device->live.knows_alarms;
}

static void write_plant(FILE *out, const ReportPlant *plant)
{
    const TimeText now = clock_iso(clock_wall());
    html_element(out, "h1", _("Commissioning report"));
    if (plant != NULL && is_given(plant->name))
        html_element(out, "p class=\"plant\"", plant->name);
    if (plant != NULL && is_given(plant->customer))
        html_format(out, "p", _("Customer: %s"), plant->customer);
    html_format(out, "p", _("Read on %s (UTC%s) with thermcon %s."),
                clock_to_the_second(now.text).text, now.text + strlen(now.text) - strlen("+01:00"),
                PACKAGE_VERSION);
    if (plant != NULL && is_given(plant->note))
        html_element(out, "p class=\"note\"", plant->note);
}

static void name_missing(const ReportPage *page, size_t count)
{
    for (size_t i = 0, named = 0; i < page->roster.count && named < MISSING_NAMED; i++) {
        if (page->roster.items[i].left != NULL)
            continue;
        fputs(named++ == 0 ? " – " : "; ", page->out);
        html_element(page->out, "bdi", page->roster.items[i].caption.text);
    }
    fputs(count > MISSING_NAMED ? "; …" : "", page->out);
}

static void write_presence(const ReportPage *page)
{
    size_t missing = 0;
    for (size_t i = 0; i < page->roster.count; i++)
        missing += page->roster.items[i].left == NULL;
    Counts counts = open_counts(page->out, _("Devices"));
    add_count(&counts, _("missing"), missing, true);
    name_missing(page, missing);
    add_count(&counts, C_("devices", "read"), page->report->devices->count, false);
    close_counts(&counts, _("none"));
}

static void write_fates(const ReportPage *page, Baseline baseline, const char *heading)
{
    size_t fates[FATE_COUNT] = {0};
    size_t settings = 0;
    if (roster_baseline(page->report, baseline) == NULL)
        return;
    for (size_t i = 0; i < page->roster.count; i++) {
        fates[page->roster.items[i].since[baseline].fate]++;
        settings += page->roster.items[i].since[baseline].comparison.count;
    }
    Counts counts = open_counts(page->out, heading);
    for (Fate fate = FATE_MISSING; fate-- > FATE_NOT_COMPARED;)
        add_count(&counts, roster_fate_text(fate), fates[fate], is_alarming(baseline, fate));
    add_count(&counts, _("settings that differ"), settings, false);
    close_counts(&counts, _("not compared"));
}

static void write_alarm_counts(const ReportPage *page)
{
    size_t alarmed = 0;
    size_t unknown = 0;
    for (size_t i = 0; i < page->roster.count; i++) {
        const Snapshot *device = page->roster.items[i].left;
        char alarms[ERROR_TEXT_SIZE] = "";
        if (device != NULL)
            report_spell_alarms(device, alarms, sizeof alarms);
        alarmed += alarms[0] != '\0';
        unknown += alarms[0] == '\0' && !knows_alarms(device);
    }
    Counts counts = open_counts(page->out, _("Active alarms"));
    add_count(&counts, _("devices with an alarm"), alarmed, true);
    add_count(&counts, _("without"),
              counts.shown + unknown > 0 ? page->roster.count - alarmed - unknown : 0, false);
    add_count(&counts, _("not known"), unknown, false);
    close_counts(&counts, _("none"));
}

/* Of those devices, in a row with that heading or as a cell. */
static void write_findings(FILE *out, const char *heading, const RosterEntry *devices, size_t count)
{
    size_t findings[SEVERITY_COUNT] = {0};
    size_t unchecked = 0;
    for (const RosterEntry *device = devices; device < devices + count; device++) {
        unchecked += !device->review.is_checked || device->review.unchecked_count > 0;
        for (size_t i = 0; i < device->review.count; i++)
            findings[device->review.findings[i].severity]++;
    }
    Counts counts = open_counts(out, heading);
    add_count(&counts, _("errors"), findings[SEVERITY_ERROR], true);
    if (heading != NULL || counts.shown == 0)
        add_count(&counts, _("warnings"), findings[SEVERITY_WARNING], false);
    add_count(&counts, _("devices not fully checked"), heading != NULL ? unchecked : 0, false);
    close_counts(&counts, unchecked == 0               ? _("no finding")
                          : devices->review.is_checked ? _("partly checked")
                                                       : _("not checked"));
}

static const char *verdict_text(Verdict verdict)
{
    return verdict == VERDICT_FAIL   ? C_("soaks", "failed")
           : verdict == VERDICT_NONE ? _("no verdict")
                                     : _("passed");
}

static void write_verdicts(const ReportPage *page, const char *heading)
{
    static const Verdict worst_first[] = {VERDICT_FAIL, VERDICT_NONE, VERDICT_PASS};
    const SoakCounts soaks = report_count_soaks(page, NULL);
    Counts counts = open_counts(page->out, heading);
    for (size_t i = 0; i < COUNT_OF(worst_first); i++)
        add_count(&counts, verdict_text(worst_first[i]), soaks.verdicts[worst_first[i]],
                  worst_first[i] == VERDICT_FAIL);
    add_count(&counts, _("excursions outside the soaks"), soaks.excursions, true);
    add_count(&counts, _("other stretches not judged"), soaks.unjudged, false);
    add_count(&counts, _("devices without a reading"), soaks.unread, true);
    add_count(&counts, _("curves with long gaps"), soaks.with_gaps, false);
    close_counts(&counts, _("no soak"));
}

static void write_worst_verdict(const ReportPage *page, const RosterEntry *entry)
{
    const SoakCounts soaks = report_count_soaks(page, entry);
    const size_t *verdicts = soaks.verdicts;
    const size_t all = verdicts[VERDICT_FAIL] + verdicts[VERDICT_NONE] + verdicts[VERDICT_PASS];
    const Verdict worst = verdicts[VERDICT_FAIL] > 0   ? VERDICT_FAIL
                          : verdicts[VERDICT_NONE] > 0 ? VERDICT_NONE
                                                       : VERDICT_PASS;
    fputs("<td>", page->out);
    if (all > 0)
        html_format(page->out, worst == VERDICT_FAIL ? "span class=\"alarm\"" : "span",
                    "%s: %zu/%zu", verdict_text(worst), verdicts[worst], all);
    else
        html_text(page->out, soaks.channels == 0 ? _("not logged")
                             : soaks.unread > 0  ? _("no reading")
                                                 : _("no soak"));
    if (soaks.excursions > 0)
        html_element(page->out, ALARM_PARAGRAPH, _("excursion"));
    if (soaks.is_in_doubt)
        html_element(page->out, ALARM_PARAGRAPH, _("log in doubt"));
    fputs("</td>", page->out);
}

static void write_log_date(const ReportPage *page)
{
    const LogSummary *log = &page->log;
    fputs("<tr>", page->out);
    html_element(page->out, "th", C_("report", "Log"));
    html_format(page->out, "td",
                log->logged.has_date ? _("%s, %s to %s") : _("%s, %s to %s, without a date"),
                file_name(page->report->log.path), log_summary_time(log, 0, true).text,
                log_summary_time(log, log->length, true).text);
}

static void write_results(const ReportPage *page)
{
    const Report *report = page->report;
    FILE *out = page->out;
    char soaks[96];
    fputs("<table class=\"results\">", out);
    write_presence(page);
    write_fates(page, BASELINE_FOUND, _("As found and as left"));
    write_fates(page, BASELINE_ACCEPTED, _("As accepted and as left"));
    write_alarm_counts(page);
    write_findings(out, _("Review of the settings"), page->roster.items, page->roster.count);
    if (report->log.tolerance.units > 0)
        text_format(soaks, sizeof soaks, _("Soaks, within ±%s K"),
                    decimal_text(report->log.tolerance).text);
    else
        text_copy(soaks, sizeof soaks, _("Soaks, with no tolerance stated"));
    if (report->log.path != NULL) {
        write_log_date(page);
        write_verdicts(page, soaks);
    }
    fputs("</table>\n", out);
    for (size_t i = 0; i < page->warnings.count; i++)
        html_format(out, "p class=\"caution alarm\"", _("Warning: %s."),
                    page->warnings.items[i].text);
    if (report->plant != NULL && report->is_excerpt)
        html_element(out, "p class=\"caution\"",
                     _("This report covers only the devices listed below, not the whole plant."));
}

static void write_signatures(FILE *out)
{
    fputs("<div class=\"sign\">", out);
    html_element(out, "p", _("Commissioned by, date"));
    html_element(out, "p", _("Accepted by, date"));
    fputs("</div>\n", out);
}

static void write_alarms(FILE *out, const Snapshot *device)
{
    char alarms[ERROR_TEXT_SIZE] = "";
    if (device != NULL)
        report_spell_alarms(device, alarms, sizeof alarms);
    if (alarms[0] != '\0')
        html_element(out, "td class=\"alarm long\"", alarms);
    else
        html_element(out, "td", knows_alarms(device) ? _("none") : _("not known"));
}

static void write_fate(FILE *out, const RosterEntry *entry, Baseline baseline)
{
    const Fate fate = entry->since[baseline].fate;
    html_element(out,
                 is_alarming(baseline, fate) ? "td class=\"state alarm\"" : "td class=\"state\"",
                 roster_fate_text(fate));
}

static void write_device(const ReportPage *page, const RosterEntry *entry)
{
    FILE *out = page->out;
    const Snapshot *device = entry->left != NULL ? entry->left
                             : entry->since[BASELINE_FOUND].before != NULL
                                 ? entry->since[BASELINE_FOUND].before
                                 : entry->since[BASELINE_ACCEPTED].before;
    fputs("<tr><td>", out);
    html_text(out, entry->caption.text);
    /* The others have theirs in their own section. */
    if (is_given(entry->note) && (entry->left == NULL || entry->left->values.model == NULL))
        html_element(out, "p class=\"small note\"", entry->note);
    fputs("</td>", out);
    html_element(out, device != NULL && device->values.model == NULL ? "td class=\"long\"" : "td",
                 device == NULL                 ? ""
                 : device->values.model != NULL ? device->values.model->type->title
                                                : device->summary);
    if (page->report->plant != NULL)
        write_fate(out, entry, BASELINE_FOUND);
    if (roster_baseline(page->report, BASELINE_ACCEPTED) != NULL)
        write_fate(out, entry, BASELINE_ACCEPTED);
    write_alarms(out, entry->left);
    write_findings(out, NULL, entry, 1);
    if (page->report->log.path != NULL)
        write_worst_verdict(page, entry);
    fputs("</tr>\n", out);
}

static bool is_same_port(const char *a, const char *b)
{
    return a == NULL || b == NULL ? a == b : strcmp(a, b) == 0;
}

static void write_devices(const ReportPage *page)
{
    const Roster *roster = &page->roster;
    const char *headings[7] = {_("Device"), _("Type")};
    size_t count = 2;
    if (page->report->plant != NULL)
        headings[count++] = _("Since found");
    if (roster_baseline(page->report, BASELINE_ACCEPTED) != NULL)
        headings[count++] = _("Since accepted");
    headings[count++] = _("Active alarms");
    headings[count++] = _("Review");
    if (page->report->log.path != NULL)
        headings[count++] = _("Soaks");
    html_element(page->out, "h2", _("Devices"));
    html_table(page->out, "devices", &"hhhhhhh"[COUNT_OF(headings) - count], headings);
    for (size_t i = 0; i < roster->count; i++) {
        const char *port = roster->items[i].port;
        if (i == 0 || !is_same_port(port, roster->items[i - 1].port)) {
            fprintf(page->out, "<tr class=\"group\"><th colspan=\"%zu\">", count);
            html_format(page->out, "span", "%s: %s", _("Port"),
                        port != NULL ? port : _("not known"));
            fputs("</th></tr>\n", page->out);
        }
        write_device(page, &roster->items[i]);
    }
    fputs("</table>\n", page->out);
}

void report_write_front(const ReportPage *page)
{
    write_plant(page->out, page->report->plant);
    write_results(page);
    write_signatures(page->out);
    write_devices(page);
}
