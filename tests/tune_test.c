#include <math.h>
#include <stdlib.h>

#include "support/process.h"
#include "support/rig.h"
#include "support/steps.h"

SUITE(tune);

static const StepSetup USUAL = {{2.5, 300, 40, 0}, {120, 200, 0}, 1, 200, 2500, 0.1};

static const ProcessModel PLANTS[] = {{2.5, 300, 40, 0},  {0.6, 30, 10, 0}, {4, 90, 8, 0},
                                      {8, 2000, 60, 0},   {1, 60, 120, 0},  {1.5, 600, 15, 0},
                                      {12, 7200, 400, 0}, {3, 150, 75, 0}};

static ProcessModel fitted(const StepSetup *setup, PidValues *proposals)
{
    const Series series = step_simulate(setup);
    Analysis analysis = {0};
    Error error;
    const Status status = tuning_analyse(&series, &analysis, &error);
    for (Pace pace = PACE_GENTLE; status == STATUS_OK && pace < PACE_COUNT; pace++)
        proposals[pace] = tuning_propose(&analysis, pace);
    free(series.items);
    free(analysis.samples.items);
    cr_assert_eq(status, STATUS_OK, "lag %g, band %g: %s", setup->plant.time_constant,
                 setup->pid.band, error.text);
    return analysis.model;
}

/* Open; sluggish; P only; about right; and swinging. */
static StepSetup setup_for(ProcessModel plant, size_t kind)
{
    const double band = 100 * plant.gain * 2 * plant.dead_time / plant.time_constant;
    const double integral = fmin(plant.time_constant, 8 * plant.dead_time);
    const PidValues pids[] = {{0, 0, 0},
                              {4 * band, 3 * integral, 0},
                              {band, 0, 0},
                              {band, integral, 0},
                              {band / 1.3, integral / 2, 0}};
    return (StepSetup){plant,
                       pids[kind],
                       plant.time_constant > 1000 ? 5 : 1,
                       100,
                       8 * (plant.time_constant + 4 * plant.dead_time),
                       0.15};
}

Test(tune, the_model_comes_within_a_tenth_in_open_and_closed_loops)
{
    for (size_t i = 0; i < COUNT_OF(PLANTS); i++) {
        for (size_t kind = 0; kind < 5; kind++) {
            const StepSetup setup = setup_for(PLANTS[i], kind);
            PidValues proposals[PACE_COUNT];
            const ProcessModel model = fitted(&setup, proposals);
            const double shares[] = {model.gain / PLANTS[i].gain,
                                     model.time_constant / PLANTS[i].time_constant,
                                     model.dead_time / PLANTS[i].dead_time};
            for (size_t part = 0; part < COUNT_OF(shares); part++)
                cr_expect_float_eq(shares[part], 1, 0.1, "plant %zu, kind %zu, part %zu: %g", i,
                                   kind, part, shares[part]);
        }
    }
}

static double error_with(StepSetup setup, PidValues pid, bool must_settle)
{
    setup.pid = pid;
    const Series series = step_simulate(&setup);
    const double error = step_error(&series);
    double last_swing = 0;
    for (size_t i = series.count * 9 / 10; i < series.count; i++)
        last_swing = fmax(last_swing, fabsf(series.items[i].values[CURVE_PV] - 120));
    free(series.items);
    cr_assert(!must_settle || last_swing < 1, "lag %g swings by %g", setup.plant.time_constant,
              last_swing);
    return error;
}

Test(tune, the_proposal_is_stable_and_beats_a_bad_start)
{
    for (size_t i = 0; i < COUNT_OF(PLANTS); i++) {
        StepSetup sluggish = setup_for(PLANTS[i], 1);
        StepSetup swinging = setup_for(PLANTS[i], 4);
        swinging.pid.integral /= 2;
        const StepSetup starts[] = {sluggish, swinging};
        for (size_t kind = 0; kind < COUNT_OF(starts); kind++) {
            PidValues proposals[PACE_COUNT];
            fitted(&starts[kind], proposals);
            cr_expect_lt(error_with(starts[kind], proposals[PACE_NORMAL], true),
                         error_with(starts[kind], starts[kind].pid, false), "plant %zu, start %zu",
                         i, kind);
            error_with(starts[kind], proposals[PACE_GENTLE], true);
            error_with(starts[kind], proposals[PACE_FAST], true);
        }
    }
}

static double number_at(const Process *process, const char *path)
{
    assert_exit(process, 0);
    return strtod(json_at(process->out, path), NULL);
}

Test(tune, the_figures_are_those_of_the_rule_and_of_theory)
{
    const Process *tune = run("thermcon tune --json %s", step_write_log("a.csv", "tlk:1", &USUAL));
    cr_assert_float_eq(number_at(tune, "model/gain"), 2.5, 0.05);
    /* SIMC: a gain of 300 / (2.5 * 2 * 40), and the lesser of 300 and 8 * 40. */
    cr_assert_float_eq(number_at(tune, "pid/band"), 66.7, 2);
    cr_assert_float_eq(number_at(tune, "pid/integral"), 300, 10);
    /* Skogestad gives 4% for this case. */
    cr_assert_float_eq(number_at(tune, "pid/predicted/overshoot"), 4, 1);

    const StepSetup open = {USUAL.plant, {0, 0, 0}, 1, 200, 3000, 0.05};
    tune = run("thermcon tune --json %s", step_write_log("b.csv", "tlk:1", &open));
    cr_assert_float_eq(number_at(tune, "response/rise_time"), 300 * log(9), 40);
    cr_assert_float_eq(number_at(tune, "response/settling_time"), 40 + 300 * log(20), 100);
    cr_assert_lt(number_at(tune, "response/overshoot"), 2);
}

static void assert_no_proposal(const char *path, const char *cause)
{
    const Process *tune = run("thermcon tune %s", path);
    assert_has(tune->error, cause);
    assert_exit(tune, 2);
    cr_assert_str_empty(tune->out);
}

Test(tune, without_a_step_or_a_fit_nothing_is_proposed)
{
    StepSetup setup = USUAL;
    setup.after = 0;
    assert_no_proposal(step_write_log("flat.csv", "tlk:1", &setup), "no step");
    setup.after = 120;
    assert_no_proposal(step_write_log("short.csv", "tlk:1", &setup), "poor fit");
    setup = USUAL;
    setup.plant.gain = 0.001;
    assert_no_proposal(step_write_log("broken-heater.csv", "tlk:1", &setup), "poor fit");
    assert_no_proposal(test_data("log-1.csv"), "no step");
    assert_no_proposal(test_data("backup-1.ini"), "is no log");
}

/* The log's rows with the time spelt by strftime, and with other separators. */
static const char *respelt(const char *path, const char *top, const char *time_format,
                           char separator, char mark)
{
    FILE *file = fopen("sheet.csv", "we");
    cr_assert_not_null(file);
    fputs(top, file);
    for (const char *line = scratch_read(path); *line != '\0'; line = strchr(line, '\n') + 1) {
        struct tm date = {0};
        char text[64] = "Time";
        if (strptime(line, "%Y-%m-%dT%T", &date) != NULL)
            strftime(text, sizeof text, time_format, &date);
        fprintf(file, "\"%s\"", text);
        for (const char *at = strchr(line, ','); *at != '\n'; at++)
            fputc(*at == ',' ? separator : *at == '.' ? mark : *at, file);
        fputs("\r\n", file);
    }
    fclose(file);
    return "sheet.csv";
}

Test(tune, a_spreadsheets_spelling_gives_the_same_or_names_the_ambiguity)
{
    const char *path = step_write_log("a.csv", "tlk:1", &USUAL);
    const char *expected = run("thermcon tune --json %s", path)->out;
    static const char *const formats[] = {"%d.%m.%Y %H:%M:%S",    "%d.%m.%y %H:%M:%S,0",
                                          "%Y-%m-%d %H:%M:%S",    "%H:%M:%S",
                                          "%d-%b-%Y %I:%M:%S %p", "%Y/%m/%d %H:%M:%S"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const char *sheet = respelt(path, i % 2 == 0 ? "\xEF\xBB\xBF" : "Oven 3\r\n\r\n",
                                    formats[i], i % 3 == 0 ? '\t' : ';', ',');
        cr_assert_str_eq(run("thermcon tune --json %s", sheet)->out, expected, "%s", formats[i]);
    }
    /* It runs from 1 to 2 February, or from 2 January to 2 February. */
    assert_no_proposal(respelt(path, "", "%d/%m/%Y %H:%M:%S", ',', '.'),
                       "the day or the month may come first");
    assert_no_proposal(respelt(path, "", "%d.%m.%Y %H:%M", ';', ','),
                       "sheet.csv:2: the time \"01.02.2026 23:50\" has lost its seconds");
    assert_no_proposal(scratch_file("b.csv", "time;pv;sp;out\n1;1.000,5;1;1\n"),
                       "b.csv:2: \"1.000,5\" is ambiguous");
}

Test(tune, each_family_gets_its_own_units_and_it_can_be_undone)
{
    Rig *rig = rig_new("[tlk:1]\ndP=0\n[tecon:2]\n[ssc:3]\n");
    const Process *tlk = run("thermcon tune --json --port %s %s", rig->port,
                             step_write_log("tlk.csv", "tlk:1", &USUAL));
    cr_assert_float_eq(number_at(tlk, "pid/settings/Pb"), 67, 1.01);
    assert_lacks(json_at(tlk->out, "pid/settings/Pb"), ".");
    step_write_log("ssc.csv", "ssc:3", &USUAL);
    assert_has(run("thermcon tune --port %s ssc.csv", rig->port)->error, "give --span");
    cr_assert_float_eq(
        number_at(run("thermcon tune --json --span 400 --port %s ssc.csv", rig->port),
                  "pid/settings/xp"),
        17, 0.01);

    step_write_log("tecon.csv", "tecon:2", &USUAL);
    assert_exit(run("thermcon tune --apply gentle --port %s tecon.csv", rig->port), 2);
    cr_assert_eq(panel_writes(rig, 1), 0);
    assert_exit(run("thermcon tune --apply gentle --yes --port %s tecon.csv", rig->port), 0);
    cr_assert_float_eq(strtod(panel_get(rig, 1, "control.01"), NULL), 133.3, 4);
    assert_exit(run("thermcon undo --yes --port %s", rig->port), 0);
    cr_assert_str_eq(panel_get(rig, 1, "control.01"), "40.0");
}
