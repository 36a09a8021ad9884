/* The log: the table of soaks, the rules by which they were judged, and the curves. */
#include <math.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "jobs/report_sections.h"
#include "jobs/svg.h"

enum { MEAN_PLACES = 3, SOAK_COLUMNS = 11 };

static const Micros DAY = 86400 * SECOND;

typedef struct {
    char text[sizeof(Caption) + sizeof(DeviceLabel) + 80];
} ChannelTitle;

static bool is_shown(const ReportPage *page, const ChannelSummary *channel)
{
    return !page->report->is_excerpt || channel->device.text[0] == '\0' ||
           roster_find(&page->roster, channel->device.text) != NULL;
}

static bool has_readings(const ChannelSummary *channel)
{
    return envelope_extremes(&channel->envelope, CURVE_PV).exists;
}

/* Whether its device has another channel; one that fits, unless that is NULL. */
static bool has_sibling(const LogSummary *log, const ChannelSummary *own,
                        bool (*fits)(const ChannelSummary *))
{
    for (size_t i = 0; i < log->count; i++)
        if (log->items[i] != own && strcmp(log->items[i]->device.text, own->device.text) == 0 &&
            (fits == NULL || fits(log->items[i])))
            return true;
    return false;
}

SoakCounts report_count_soaks(const ReportPage *page, const RosterEntry *entry)
{
    SoakCounts counts = {.unread = 0};
    for (size_t i = 0; i < page->log.count; i++) {
        const ChannelSummary *channel = page->log.items[i];
        const RosterEntry *own = roster_find(&page->roster, channel->device.text);
        if (entry != NULL ? own != entry : own == NULL && channel->device.text[0] != '\0')
            continue;
        counts.channels++;
        counts.is_in_doubt = counts.is_in_doubt || report_log_is_old(page) ||
                             report_is_logged_as_another(page, channel);
        for (size_t each = 0; each < channel->soaks.interlude_count; each++)
            ++*(channel->soaks.interludes[each].is_excursion ? &counts.excursions
                                                             : &counts.unjudged);
        counts.with_gaps += channel->longest_gap > SOAK_GAP_SECONDS * SECOND &&
                            envelope_extremes(&channel->envelope, CURVE_SP).exists;
        counts.unread += channel->channel == 1 && !has_readings(channel) &&
                         !has_sibling(&page->log, channel, has_readings);
        for (size_t soak = 0; soak < channel->soaks.count; soak++)
            counts.verdicts[soak_verdict(&channel->soaks.items[soak])]++;
    }
    return counts;
}

/* It says where the log may be another plant's. */
static ChannelTitle title_of(const ReportPage *page, const ChannelSummary *channel)
{
    const RosterEntry *entry = roster_find(&page->roster, channel->device.text);
    const bool is_named = channel->device.text[0] != '\0';
    ChannelTitle title = {""};
    text_copy(title.text, sizeof title.text,
              !is_named ? file_name(page->report->log.path)
              : entry != NULL && (page->report->plant != NULL || entry->label.text[0] != '\0')
                  ? entry->caption.text
                  : caption_of(channel->label, channel->device).text);
    if (channel->channel != 1 || has_sibling(&page->log, channel, NULL))
        text_append(title.text, sizeof title.text, _(", channel %d"), (int)channel->channel);
    if (entry == NULL && is_named)
        text_append(title.text, sizeof title.text, _(", not among this report's devices"));
    else if (report_is_logged_as_another(page, channel))
        text_append(title.text, sizeof title.text, _(", logged as \"%s\""), channel->label.text);
    return title;
}

static DecimalText figure(double millionths, int places)
{
    return decimal_text(
        (Decimal){llround(millionths / pow(10, DECIMAL_MAX_PLACES - places)), (uint8_t)places});
}

static TimeText span_text(Micros span)
{
    const long long seconds = (span + SECOND / 2) / SECOND;
    TimeText out = {""};
    text_format(out.text, sizeof out.text, "%lld:%02lld:%02lld", seconds / 3600, seconds / 60 % 60,
                seconds % 60);
    return out;
}

/* The share is rounded down, so that 100 % is all of it. */
static void write_within(FILE *out, const Soak *soak)
{
    const Micros length = (soak->end - soak->begin) / MILLISECOND;
    if (soak->outcome == SOAK_NO_TOLERANCE || length == 0)
        html_element(out, "td class=\"n\"", "-");
    else
        html_format(out, "td class=\"n\"", "%s (%s %%)", span_text(soak->within).text,
                    decimal_text((Decimal){soak->within / MILLISECOND * 1000 / length, 1}).text);
}

static void write_outcome(FILE *out, const Soak *soak)
{
    static const char *const texts[] = {[SOAK_PASSED] = N_("pass"),
                                        [SOAK_OUTSIDE] = N_("FAIL: outside"),
                                        [SOAK_NOT_REACHED] = N_("FAIL: never reached"),
                                        [SOAK_SUSPENDED] = N_("FAIL: control off"),
                                        [SOAK_TOO_LITTLE] = N_("no verdict: too little data"),
                                        [SOAK_GAPS] = N_("no verdict: gaps"),
                                        [SOAK_IDLE] = N_("no verdict: no output"),
                                        [SOAK_NO_TOLERANCE] = N_("no verdict")};
    if (soak->outcome == SOAK_FAULT)
        html_format(out, "td class=\"alarm\"", _("FAIL: %s"), _(soak->fault.text));
    else
        html_element(out, soak_verdict(soak) == VERDICT_FAIL ? "td class=\"alarm\"" : "td",
                     _(texts[soak->outcome]));
}

static void write_soak(FILE *out, const LogSummary *log, const ChannelSummary *channel,
                       size_t place)
{
    const Soak *soak = &channel->soaks.items[place];
    const int places = channel->places;
    const bool has_values = soak->readings > 0;
    const Micros unread = soak->end - soak->begin - soak->measured;
    fputs("<tr>", out);
    html_cells(out, "nnntnnnnn",
               (const char *[]){
                   decimal_text((Decimal){(int64_t)place + 1, 0}).text,
                   figure((double)soak->setpoint, places).text,
                   soak->is_reached ? span_text(soak->begin - soak->start).text : _("not reached"),
                   log_summary_time(log, soak->begin, log->length >= DAY).text,
                   span_text(soak->end - soak->begin).text,
                   has_values ? figure(soak->mean, places + (places < MEAN_PLACES)).text : "-",
                   has_values ? figure((double)soak->lowest, places).text : "-",
                   has_values ? figure((double)soak->highest, places).text : "-",
                   unread > 0 ? span_text(GREATER(unread, SECOND)).text : "-"});
    write_within(out, soak);
    write_outcome(out, soak);
    fputs("</tr>\n", out);
}

static void write_interlude(FILE *out, const LogSummary *log, int places, const Interlude *own)
{
    const bool has_values = own->readings > 0;
    fputs("<tr>", out);
    html_cells(
        out, "nnntnnnnnn",
        (const char *[]){"", "", "", log_summary_time(log, own->begin, log->length >= DAY).text,
                         span_text(own->end - own->begin).text, "",
                         has_values ? figure((double)own->lowest, places).text : "-",
                         has_values ? figure((double)own->highest, places).text : "-", "", ""});
    if (own->is_excursion)
        html_format(out, "td class=\"alarm\"", "%s: %s", _("not judged"),
                    own->fault.text[0] != '\0' ? _(own->fault.text) : _("excursion"));
    else
        html_element(out, "td", _("not judged"));
    fputs("</tr>\n", out);
}

static void write_channel_soaks(const ReportPage *page, const ChannelSummary *channel)
{
    const char *unit = channel->unit.text;
    FILE *out = page->out;
    fprintf(out, "<tbody><tr class=\"group\"><th colspan=\"%d\">", SOAK_COLUMNS);
    html_element(out, "bdi", title_of(page, channel).text);
    if (channel->tolerance > 0)
        html_format(out, "span", ", ±%g %s", (double)channel->tolerance / (double)MILLION,
                    unit[0] != '\0' ? unit : _("in the log's unit"));
    else
        html_format(out, "span", " %s", unit);
    fputs("</th></tr>\n", out);
    const Soaks *soaks = &channel->soaks;
    for (size_t soak = 0, other = 0; soak < soaks->count || other < soaks->interlude_count;)
        if (other < soaks->interlude_count &&
            (soak == soaks->count || soaks->interludes[other].end <= soaks->items[soak].begin))
            write_interlude(out, &page->log, channel->places, &soaks->interludes[other++]);
        else
            write_soak(out, &page->log, channel, soak++);
    fputs("</tbody>", out);
}

static void write_rules(FILE *out)
{
    html_element(out, "h3", _("How soaks are judged"));
    html_format(out, SMALL_PARAGRAPH,
                _("A soak is a stretch of at least %d s with one setpoint; the steps of a slow "
                  "ramp are none. "
                  "It begins when the value comes within the tolerance (1 degree where none is "
                  "stated) or crosses the setpoint, "
                  "and ends with its setpoint or with the log. For %d min after it first came in, "
                  "and until it is within half the tolerance, "
                  "a flicker back out by no more than the tolerance is still the approach. "
                  "The approach and the length are stated, but not judged. "
                  "The figures come from every reading, each weighted by the time until the next."),
                SOAK_LEAST_SECONDS, SOAK_FLICKER_MINUTES);
    html_element(out, SMALL_PARAGRAPH,
                 _("Other time, such as a ramp or a brief setpoint, is listed as not judged. It is "
                   "an excursion "
                   "where the value leaves the range between the setpoints before and after it by "
                   "more than the tolerance, "
                   "or where the sensor has a fault."));
    html_format(out, SMALL_PARAGRAPH,
                _("It passes if every reading is within the tolerance. It fails if one is not, if "
                  "the setpoint is never reached, "
                  "or if a sensor fault or a time without a setpoint interrupts it. "
                  "There is no verdict on fewer than %d readings or %d s, "
                  "nor a pass if more than %d %% of its time, or %d s on end, have no reading."),
                SOAK_LEAST_READINGS, SOAK_LEAST_SECONDS, SOAK_GAP_PERCENT, SOAK_GAP_SECONDS);
    html_format(out, SMALL_PARAGRAPH,
                _("Time without a reading is never within the tolerance. That includes a pause "
                  "between rows of over %d times "
                  "the usual, or over %d min. Nor is time in which control may have been off, "
                  "which allows no pass: "
                  "an output of 0 for the whole soak, for %d min, or, where the output is "
                  "continuous, for %d s at or below the setpoint. "
                  "The values are the controllers' own, and no independent measurement."),
                SUMMARY_PAUSE_FACTOR, SUMMARY_PAUSE_MINUTES, SOAK_IDLE_MINUTES, SOAK_IDLE_SECONDS);
}

static void write_soaks(const ReportPage *page)
{
    size_t shown = 0;
    for (size_t i = 0; i < page->log.count; i++) {
        const ChannelSummary *channel = page->log.items[i];
        if (!is_shown(page, channel) || channel->soaks.count + channel->soaks.interlude_count == 0)
            continue;
        if (shown++ == 0)
            html_table(page->out, "soaks", "HHHhHHHHHHh",
                       (const char *[]){"", _("Setpoint"), _("Approach"), _("Begins"), _("Length"),
                                        _("Mean"), _("Lowest"), _("Highest"), _("No reading"),
                                        _("Within tolerance"), _("Result")});
        write_channel_soaks(page, channel);
    }
    if (shown == 0) {
        html_format(page->out, ALARM_PARAGRAPH,
                    _("The log has no soak of these devices: no setpoint is held for %d s."),
                    SOAK_LEAST_SECONDS);
        return;
    }
    fputs("</table>\n", page->out);
    write_rules(page->out);
}

static void write_curve(const ReportPage *page, const ChannelSummary *channel)
{
    FILE *out = page->out;
    if (!has_readings(channel)) {
        html_format(out, "p", _("%s: the log has no reading."), title_of(page, channel).text);
        return;
    }
    fputs("<figure>", out);
    html_element(out, "figcaption class=\"who\"", title_of(page, channel).text);
    svg_channel(out, &page->log, channel);
    fputs("</figure>\n", out);
}

/* The heading and the key are one block with the first curve, or Chromium parts it from its name.
 */
static void write_curves(const ReportPage *page)
{
    const bool has_tolerance = page->report->log.tolerance.units > 0;
    FILE *out = page->out;
    size_t shown = 0;
    for (size_t i = 0; i < page->log.count; i++) {
        if (!is_shown(page, page->log.items[i]))
            continue;
        if (shown++ > 0) {
            write_curve(page, page->log.items[i]);
            continue;
        }
        fputs("<div class=\"whole\">", out);
        html_element(out, "h2", _("Logged curves"));
        svg_legend(out, has_tolerance);
        if (has_tolerance)
            html_element(out, SMALL_PARAGRAPH,
                         _("The strip below a curve magnifies the deviation from the setpoint, up "
                           "to twice the tolerance."));
        write_curve(page, page->log.items[i]);
        fputs("</div>\n", out);
    }
}

void report_write_log(const ReportPage *page)
{
    const LogSummary *log = &page->log;
    FILE *out = page->out;
    size_t hidden = 0;
    if (page->report->log.path == NULL)
        return;
    for (size_t i = 0; i < log->count; i++)
        hidden += !is_shown(page, log->items[i]);
    html_element(out, "h2", _("Soaks"));
    html_format(out, "p class=\"lead\"", _("From the log %s, %s to %s. Rows: %zu."),
                file_name(page->report->log.path), log_summary_time(log, 0, true).text,
                log_summary_time(log, log->length, true).text, log->rows);
    if (log->logged.assumed.text[0] != '\0')
        html_format(out, "p class=\"lead\"", _("In reading it, %s."), log->logged.assumed.text);
    if (hidden > 0)
        html_format(out, "p class=\"lead\"",
                    _("Channels of other devices, which are left out: %zu"), hidden);
    write_soaks(page);
    write_curves(page);
}
