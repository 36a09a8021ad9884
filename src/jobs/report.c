#include "jobs/report.h"

#include <sys/stat.h>

#include "base/file.h"
#include "base/text.h"
#include "jobs/report_sections.h"
#include "jobs/svg.h"

static const char HEAD[] =
    "<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
    "'unsafe-inline'\">\n";

static const char STYLE[] =
    "body{font:10pt/1.3 sans-serif;color:#000;background:#fff;max-width:180mm;margin:2em auto;"
    "padding:0 1em;overflow-wrap:break-word}\n"
    "h1{font-size:18pt;margin:0}h2{font-size:12pt;border-bottom:2px solid;margin:1.5em 0 .4em}\n"
    "h3{font-size:10pt;margin:1em 0 .2em}.groups th{padding-top:.6em}\n"
    "h2,h3,.lead,tr.group,header{break-after:avoid}p{margin:.4em 0}td p{margin:0}\n"
    "tr,figure,header,.whole,.sign,.soaks tbody{break-inside:avoid}\n"
    "table{border-collapse:collapse;width:100%;font-size:8.5pt}\n"
    "th,td{text-align:left;vertical-align:top;padding:1px 4px;border-bottom:1px solid #ccc}\n"
    "thead th{border-color:#000;vertical-align:bottom}tr.group th{padding-top:5px}\n"
    "tr.group span{font-weight:normal}\n"
    ".n{text-align:right;font-variant-numeric:tabular-nums}\n"
    ".count,.soaks td.n,.dated td:first-child{white-space:nowrap}\n"
    ".devices td:first-child,.dated td:nth-child(3),tr.group,.who{overflow-wrap:anywhere}\n"
    ".devices td+td{white-space:nowrap}.devices td.long,.devices "
    "td.state{white-space:normal}.devices td.long{min-width:30mm}\n"
    ".devices td{padding:0 4px}.soaks td:last-child,.soaks th:last-child{padding-left:8px}\n"
    ".device{table-layout:fixed}.device>*>tr{break-inside:auto}.device>*>tr>td{padding:0;border:0}"
    "\n"
    ".device h2{font-size:11pt;margin-top:1em}.groups td{padding:0 4px}\n"
    ".devices td:first-child{min-width:40mm}.dated td:nth-child(3){min-width:28mm}\n"
    ".alarm{font-weight:bold;color:#a00}.who{font-weight:bold}.small{font-size:8pt}\n"
    ".note{white-space:pre-line}.plant{font-size:14pt;font-weight:bold}\n"
    ".results{font-size:10pt;border:2px solid;margin:.8em 0}.results th,.results td{padding:3px "
    "6px}\n"
    ".results th{width:32%}bdi{overflow-wrap:anywhere}.caution{border-left:4px "
    "solid;padding-left:6px}\n"
    ".sign{display:flex;gap:10mm;margin-top:16mm}.sign p{flex:1;border-top:1px solid}\n"
    ".devices,.soaks,.dated,.groups table{font-size:8pt}.review td{padding:3px 4px}\n"
    ".wide{font-size:6.5pt;table-layout:fixed}.wide th,.wide td{padding:1px 2px;hyphens:auto}\n"
    ".groups{columns:2 70mm;column-gap:8mm}.groups td:first-child{color:#555}\n"
    ".groups td.n{min-width:18mm}.groups tr:not(.why) td:first-child{width:1%;white-space:nowrap}\n"
    ".groups .why td{padding-left:5mm}\n"
    "tr.why td{font-size:7pt;color:#555}tr.why{break-before:avoid}tr:has(+.why) td{border:0}\n"
    "figure{margin:.6em 0}figcaption{font-size:8.5pt}.groups thead{break-after:avoid}\n"
    "td,th,p,h2,figcaption,bdi{overflow-y:clip}bdi{display:inline-block;vertical-align:top}\n"
    "@media print{body{margin:0;padding:0;max-width:none}}\n";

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

/* Each sheet says whose it is and how many there are, so that none can be lost or swapped unseen.
 */
static void write_footer(FILE *out, const char *title)
{
    fputs("@page{size:A4;margin:15mm;font:8pt sans-serif;@bottom-left{content:", out);
    html_css_string(out, title);
    fputs("}@bottom-right{content:counter(page) \" / \" counter(pages);white-space:nowrap}}\n",
          out);
}

static void write_head(FILE *out, const ReportPlant *plant)
{
    char title[200];
    text_format(title, sizeof title, "%s %.10s", _("Commissioning report"),
                clock_iso(clock_wall()).text);
    if (plant != NULL && plant->name != NULL && plant->name[0] != '\0')
        text_join(title, sizeof title, ", ", plant->name);
    fprintf(out, "<!DOCTYPE html>\n<html lang=\"%s\"><head>%s<style>\n%s%s",
            language_is_german() ? "de" : "en", HEAD, STYLE, SVG_STYLE);
    write_footer(out, title);
    fputs("</style>\n", out);
    html_element(out, "title", title);
    fputs("</head>", out);
}

static void write_page(const ReportPage *page)
{
    write_head(page->out, page->report->plant);
    fputs("<body>\n", page->out);
    report_write_front(page);
    report_write_changes(page, BASELINE_FOUND);
    report_write_changes(page, BASELINE_ACCEPTED);
    report_write_review(page);
    report_write_log(page);
    report_write_history(page);
    report_write_journal(page);
    for (size_t i = 0; i < page->roster.count; i++) {
        const RosterEntry *entry = &page->roster.items[i];
        if (entry->left != NULL && entry->left->values.model != NULL)
            report_write_device(page, entry);
    }
    fputs("</body></html>\n", page->out);
}

static UnitText unit_of(const void *roster, const char *device, int64_t channel)
{
    const RosterEntry *entry = roster_find(roster, device);
    const Live *live = entry != NULL && entry->left != NULL ? &entry->left->live : NULL;
    return live != NULL && channel >= 1 && (size_t)channel <= live->channel_count
               ? live->channels[channel - 1].pv.unit
               : (UnitText){""};
}

Status report_check_log(const char *path, const ReportLog *log, Error *error)
{
    struct stat files[2];
    if (log->path == NULL)
        return STATUS_OK;
    if (stat(path, &files[0]) == 0 && stat(log->path, &files[1]) == 0 &&
        files[0].st_dev == files[1].st_dev && files[0].st_ino == files[1].st_ino)
        return FAIL(error, STATUS_INVALID, "%s is the log; give the report another name", path);
    return log_check(log->path, &log->format, error);
}

Status report_save(const char *path, const Report *report, Error *error)
{
    ReportPage page = {.report = report, .roster = roster_of(report)};
    const SummaryRequest request = {.path = report->log.path,
                                    .format = &report->log.format,
                                    .size = report->log.size,
                                    .tolerance = report->log.tolerance,
                                    .unit_of = unit_of,
                                    .context = &page.roster};
    Draft draft;
    Status status = request.path != NULL ? log_summarise(&request, &page.log, error) : STATUS_OK;
    if (status == STATUS_OK)
        status = draft_open(&draft, path, error);
    if (status == STATUS_OK) {
        page.out = draft.stream;
        page.warnings = report_warnings(&page);
        write_page(&page);
        status = draft_commit(&draft, error);
    }
    for (size_t i = 0; status == STATUS_OK && report->warn != NULL && i < page.warnings.count; i++)
        report->warn(page.warnings.items[i].text);
    log_summary_free(&page.log);
    roster_free(&page.roster);
    return status;
}
