/* Expected figures are worked out by hand from the rows. */
#include <math.h>

#include "base/text.h"
#include "jobs/log_summary.h"
#include "tests/support/scratch.h"

SUITE(soak);

static FILE *file;
static int now;
static LogSummary summary;
static size_t size;
static const char *unit = "°C";

/* That many rows from pv to state, `step` seconds apart. */
static void rows(int count, int step, const char *cells)
{
    if (file == NULL) {
        file = fopen("log.csv", "w");
        fputs("time,device,channel,pv,sp,out,state,alarms,label\n", file);
        now = 0;
    }
    for (int i = 0; i < count; i++, now += step)
        fprintf(file, "2026-12-20T%02d:%02d:%02d.000+01:00,tlk:1,1,%s,,'=Oven\n", now / 3600,
                now / 60 % 60, now % 60, cells);
}

static UnitText unit_of(const void *context, const char *device, int64_t channel)
{
    UnitText text;
    (void)context, (void)device, (void)channel;
    text_copy(text.text, sizeof text.text, unit);
    return text;
}

static void release(void *unused)
{
    (void)unused;
    log_summary_free(&summary);
}

static const ChannelSummary *summarise(const char *tolerance)
{
    Error error;
    SummaryRequest request = {.path = "log.csv",
                              .format = &(LogFormat){.full_scale = 0},
                              .size = size,
                              .unit_of = unit_of};
    if (file != NULL)
        fclose(file);
    file = NULL;
    cr_assert(decimal_parse(tolerance, &request.tolerance));
    log_summary_free(&summary);
    scratch_defer(release, NULL);
    cr_assert_eq(log_summarise(&request, &summary, &error), STATUS_OK, "%s", error.text);
    return summary.items[0];
}

static const Soak *only_soak(const char *tolerance, SoakOutcome outcome)
{
    const Soaks *soaks = &summarise(tolerance)->soaks;
    cr_assert_eq(soaks->count, 1, "%zu soaks", soaks->count);
    cr_assert_eq(soaks->items[0].outcome, outcome, "outcome %d", soaks->items[0].outcome);
    return soaks->items;
}

Test(soak, it_begins_after_the_approach_and_is_weighted_by_time)
{
    rows(100, 1, "60.0,100.0,100.0,ok");
    rows(100, 1, "99.0,100.0,40.0,ok");
    rows(31, 10, "101.0,100.0,40.0,ok");
    const Soak *soak = only_soak("2", SOAK_PASSED);
    cr_assert(soak->begin == 100 * SECOND && soak->end == 500 * SECOND);
    cr_assert(soak->lowest == 99 * MILLION && soak->highest == 101 * MILLION);
    cr_assert_float_eq(soak->mean, 100.5e6, 1);
    cr_assert_eq(soak->within, 400 * SECOND);
    cr_assert_str_eq(summary.items[0]->label.text, "=Oven");
}

Test(soak, a_value_on_the_limit_is_within_and_one_digit_more_is_not)
{
    rows(100, 1, "1200.1,1200.1,40.0,ok");
    rows(1, 1, "1200.4,1200.1,40.0,ok");
    rows(100, 1, "1199.8,1200.1,40.0,ok");
    only_soak("0.3", SOAK_PASSED);
    cr_assert_eq(only_soak("0.299", SOAK_OUTSIDE)->within, 100 * SECOND);
    only_soak("0", SOAK_NO_TOLERANCE);
}

Test(soak, kelvins_are_converted_for_fahrenheit)
{
    unit = "°F";
    rows(50, 1, "300.0,300.0,40.0,ok");
    rows(50, 1, "303.6,300.0,40.0,ok");
    only_soak("2", SOAK_PASSED);
    only_soak("1.9", SOAK_OUTSIDE);
}

Test(soak, an_overshoot_counts_even_where_no_reading_was_within_before_it)
{
    rows(20, 10, "90.0,100.0,100.0,ok");
    rows(3, 10, "106.0,100.0,10.0,ok");
    rows(50, 10, "100.0,100.0,40.0,ok");
    cr_assert_eq(only_soak("2", SOAK_OUTSIDE)->highest, 106 * MILLION);
}

static void flicker(const char *back)
{
    rows(60, 1, "90.0,100.0,100.0,ok");
    rows(5, 1, "98.0,100.0,60.0,ok");
    rows(5, 1, back);
    rows(100, 1, "98.2,100.0,60.0,ok");
}

Test(soak, a_flicker_on_the_way_in_is_forgiven_only_if_it_is_small_and_early)
{
    flicker("97.9,100.0,60.0,ok");
    rows(100, 1, "99.9,100.0,40.0,ok");
    cr_assert_eq(only_soak("2", SOAK_PASSED)->begin, 70 * SECOND);
    flicker(",100.0,0.0,sensor open");
    rows(1, 1, "97.9,100.0,60.0,ok");
    rows(100, 1, "99.9,100.0,40.0,ok");
    cr_assert_eq(only_soak("2", SOAK_FAULT)->begin, 60 * SECOND);
    flicker("95.0,100.0,60.0,ok");
    rows(100, 1, "99.9,100.0,40.0,ok");
    only_soak("2", SOAK_OUTSIDE);
    rows(400, 1, "98.2,100.0,60.0,ok");
    rows(1, 1, "97.9,100.0,60.0,ok");
    rows(400, 1, "100.0,100.0,60.0,ok");
    only_soak("2", SOAK_OUTSIDE);
}

Test(soak, one_that_is_never_reached_fails_and_too_little_has_no_verdict)
{
    rows(100, 1, "97.9,100.0,100.0,ok");
    cr_assert_eq(only_soak("2", SOAK_NOT_REACHED)->within, 0);
    rows(9, 60, "100.0,100.0,40.0,ok");
    only_soak("2", SOAK_TOO_LITTLE);
    rows(50, 1, "50.0,100.0,40.0,ok");
    only_soak("2", SOAK_TOO_LITTLE);
}

Test(soak, nothing_but_a_reading_under_control_is_within)
{
    static const struct {
        const char *cells;
        SoakOutcome outcome;
    } breaks[] = {{",,,no reply", SOAK_GAPS},
                  {"100.0,100.0,40.0,not polled", SOAK_GAPS},
                  {NULL, SOAK_GAPS},
                  {",100.0,0.0,sensor open", SOAK_FAULT},
                  {"100.0,,0.0,ok", SOAK_SUSPENDED},
                  {"100.0,100.0,0.0,ok", SOAK_IDLE}};
    for (size_t i = 0; i < COUNT_OF(breaks); i++) {
        rows(200, 1, "100.0,100.0,40.0,ok");
        if (breaks[i].cells != NULL)
            rows(40, 1, breaks[i].cells);
        else
            rows(1, 40, "100.0,100.0,40.0,ok");
        rows(201, 1, "100.0,100.0,40.0,ok");
        const Soak *soak = only_soak("2", breaks[i].outcome);
        cr_assert(soak->within == 400 * SECOND && soak->end == 440 * SECOND, "case %zu", i);
    }
}

Test(soak, a_device_that_falls_silent_does_not_pass_but_one_lost_row_does)
{
    rows(200, 1, "100.0,100.0,40.0,ok");
    rows(200, 1, ",,,no reply");
    only_soak("2", SOAK_GAPS);
    rows(200, 1, "100.0,100.0,40.0,ok");
    rows(1, 1, ",,,no reply");
    rows(201, 1, "100.0,100.0,40.0,ok");
    cr_assert_eq(only_soak("2", SOAK_PASSED)->within, 400 * SECOND);
}

Test(soak, a_relay_may_rest_but_not_for_the_whole_soak)
{
    for (int cycle = 0; cycle < 4; cycle++) {
        rows(90, 1, "99.5,100.0,100.0,ok");
        rows(90, 1, "99.8,100.0,0.0,ok");
    }
    only_soak("2", SOAK_PASSED);
    rows(90, 1, "20.5,20.0,0.0,ok");
    cr_assert_eq(only_soak("2", SOAK_IDLE)->within, 0);
}

Test(soak, a_ramp_is_none_however_slow)
{
    for (int setpoint = 100; setpoint <= 120; setpoint++)
        rows(setpoint == 100      ? 10
             : setpoint % 10 == 0 ? 360
                                  : 60,
             10, scratch_format("%d,%d,40,ok", setpoint, setpoint));
    for (int tenth = 1210; tenth < 1300; tenth += 2)
        rows(1, 100, scratch_format("125.0,%d.%d,40,ok", tenth / 10, tenth % 10));
    const Soaks *soaks = &summarise("2")->soaks;
    cr_assert_eq(soaks->count, 2, "%zu soaks", soaks->count);
    cr_assert(soaks->items[0].setpoint == 110 * MILLION &&
              soaks->items[1].setpoint == 120 * MILLION);
}

Test(soak, a_days_curve_keeps_one_peak_and_one_gap)
{
    rows(30000, 1, "100.0,100.0,40.0,ok");
    rows(1, 1, "109.0,100.0,40.0,ok");
    rows(30000, 1, "100.0,100.0,40.0,ok");
    rows(1, 1, ",,,no reply");
    rows(26000, 1, "100.0,100.0,40.0,ok");
    cr_assert_eq(only_soak("2", SOAK_OUTSIDE)->highest, 109 * MILLION);
    const Envelope *envelope = &summary.items[0]->envelope;
    for (Micros i = 0; i < ENVELOPE_SLICES; i++) {
        const Slice *slice = &envelope->slices[i];
        cr_assert_eq(slice->curves[CURVE_PV].highest > 100, i == 30000 * SECOND / envelope->width);
        cr_assert_eq(slice->is_broken[CURVE_PV], i >= 60001 * SECOND / envelope->width &&
                                                     i <= 60002 * SECOND / envelope->width);
    }
}

Test(soak, a_last_row_that_is_cut_off_is_no_fault)
{
    rows(100, 1, "100.0,100.0,40.0,ok");
    fputs("2026-12-20T00:01:40.000+01:00,tlk:1,1,100.0,100.0,40.0,o", file);
    only_soak("2", SOAK_PASSED);
}

Test(soak, a_log_with_the_month_first_is_counted_once)
{
    file = fopen("log.csv", "w");
    fputs("Time;Actual (°F);Setpoint (°F)\n", file);
    for (int i = 0; i < 120; i++)
        fprintf(file, "12/%d/2026 %02d:%02d:00;100,5;100\n", 12 + i / 60, i < 60 ? 23 : 0, i % 60);
    cr_assert_eq(only_soak("1", SOAK_PASSED)->within, 119 * (60 * SECOND));
    cr_assert_eq(summary.rows, 120);
    cr_assert_str_eq(summary.items[0]->unit.text, "°F");
}

Test(soak, a_running_log_counts_up_to_a_size)
{
    for (int count = 20; count <= 100; count += 80) {
        rows(count, 5, "100.0,100.0,40.0,ok");
        size = (size_t)ftell(file) + 30;
        rows(100, 5, ",,,not polled");
        only_soak("2", SOAK_PASSED);
        cr_assert_eq(summary.rows, (size_t)count);
    }
}

Test(soak, a_gap_between_soaks_is_known_too)
{
    rows(1, 1, "50.0,50.0,40.0,ok");
    rows(300, 1, ",,,no reply");
    rows(100, 1, "100.0,100.0,40.0,ok");
    only_soak("2", SOAK_PASSED);
    cr_assert_eq(summary.items[0]->longest_gap, 300 * SECOND);
}

Test(soak, a_long_time_out_is_no_flicker)
{
    static const struct {
        int in, out;
        SoakOutcome outcome;
    } cases[] = {{280, 1420, SOAK_OUTSIDE},
                 {5, 1420, SOAK_OUTSIDE},
                 {110, 11, SOAK_OUTSIDE},
                 {110, 10, SOAK_PASSED}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rows(cases[i].in, 1, "178.5,180.0,40.0,ok");
        rows(cases[i].out, 1, "176.1,180.0,40.0,ok");
        rows(100, 1, "179.5,180.0,40.0,ok");
        only_soak("2", cases[i].outcome);
    }
}

Test(soak, time_between_soaks_is_listed_with_its_extremes)
{
    static const struct {
        const char *between, *after;
        Millionths extreme;
        bool is_excursion;
    } cases[] = {{"140,181,40,ok", "180,180,40,ok", 140, true},
                 {"230,230,40,ok", "180,180,40,ok", 230, true},
                 {"140,200,40,ok", "200,200,40,ok", 140, true},
                 {"140,,0,ok", "200,200,40,ok", 140, true},
                 {"190,190,40,ok", "200,200,40,ok", 190, false},
                 {"140,181,40,ok", NULL, 140, true},
                 {"230,,0,ok", NULL, 230, true},
                 {"140,,0,ok", NULL, 140, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rows(900, 1, "180,180,40,ok");
        rows(55, 1, cases[i].between);
        rows(cases[i].after != NULL ? 900 : 1, 1,
             cases[i].after != NULL ? cases[i].after : cases[i].between);
        const Soaks *soaks = &summarise("2")->soaks;
        const Interlude *own = soaks->interludes;
        cr_assert_eq(soaks->interlude_count, 1, "case %zu", i);
        cr_assert(own->begin == 900 * SECOND && own->end == 955 * SECOND, "case %zu", i);
        cr_assert(own->lowest == cases[i].extreme * MILLION && own->highest == own->lowest);
        cr_assert_eq(own->is_excursion, cases[i].is_excursion, "case %zu", i);
    }
    rows(100, 1, "20,180,100,ok");
    rows(100, 1, "180,180,40,ok");
    cr_assert_eq(summarise("2")->soaks.interlude_count, 0);
}

Test(soak, rows_that_stop_count_as_no_reply)
{
    rows(100, 1, "180,180,40,ok");
    fputs("2026-12-20T00:30:00.000+01:00,tlk:2,1,180,180,40,ok,,\n", file);
    cr_assert_eq(only_soak("2", SOAK_GAPS)->end, 1800 * SECOND);
    cr_assert_eq(summary.items[1]->longest_gap, 1800 * SECOND);
    rows(100, 1, "180,180,40,ok");
    fputs("2026-12-20T00:01:41.000+01:00,tlk:2,1,180,180,40,ok,,\n", file);
    only_soak("2", SOAK_PASSED);
    rows(100, 1, "180,180,40,ok");
    now = 1800;
    rows(100, 1, "200,200,40,ok");
    cr_assert_eq(summarise("2")->soaks.items[0].outcome, SOAK_GAPS);
}
