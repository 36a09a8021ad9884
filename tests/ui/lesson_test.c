/* Each lesson's effect really appears, and so does what its text tells the class to try. */
#include <math.h>
#include <stdlib.h>

#include "jobs/review.h"
#include "sim/scenario.h"
#include "sim/station.h"
#include "tests/support/process.h"
#include "tests/support/rig.h"

SUITE(lesson);

typedef struct {
    double lowest;
    double highest;
} Range;

static Rig *lesson(const char *name)
{
    Rig *rig = rig_load("");
    assert_ok(rig, scenario_load(rig->sim, scratch_catalogue(), name, &rig->error));
    cr_assert_str_not_empty(rig->sim->lesson.title);
    assert_has(rig->sim->lesson.text, "Try: ");
    assert_has(rig->sim->lesson.text, "Watch: ");
    return rig;
}

static Range range_after(Rig *rig, size_t device, int skipped, int watched)
{
    Range range = {INFINITY, -INFINITY};
    rig_advance(rig, skipped);
    for (int i = 0; i < watched; i++) {
        rig_advance(rig, 1);
        const double value = rig->sim->devices[device]->loops[0].value;
        range = (Range){fmin(range.lowest, value), fmax(range.highest, value)};
    }
    return range;
}

static void assert_steady_at(Range range, double value)
{
    cr_assert(fabs(range.lowest - value) < 0.6 && fabs(range.highest - value) < 0.6,
              "%g to %g, not %g", range.lowest, range.highest, value);
}

Test(lesson, p_only_leaves_an_offset)
{
    Rig *rig = lesson("p-only");
    assert_steady_at(range_after(rig, 0, 400, 100), 200 - 180.0 / 11);
    panel_set(rig, 0, "Pb", 200);
    assert_steady_at(range_after(rig, 0, 900, 100), 200 - 180.0 / 21);
    panel_set(rig, 0, "Int", 60);
    assert_steady_at(range_after(rig, 0, 1500, 100), 200);
}

Test(lesson, integral_action_swings)
{
    Rig *rig = lesson("integral");
    const Range range = range_after(rig, 0, 1000, 200);
    cr_assert(range.lowest < 195 && range.highest > 205, "%g to %g", range.lowest, range.highest);
    panel_set(rig, 0, "Int", 60);
    assert_steady_at(range_after(rig, 0, 500, 100), 200);
}

Test(lesson, on_off_never_rests_and_pid_does)
{
    Rig *rig = lesson("on-off");
    const Range range = range_after(rig, 0, 600, 200);
    cr_assert_gt(range.highest - range.lowest, 10);
    assert_steady_at(range_after(rig, 1, 0, 200), 200);
    rig->sim->devices[1]->loops[0].plant.door_is_open = true;
    cr_assert_lt(range_after(rig, 1, 0, 60).lowest, 193);
    assert_steady_at(range_after(rig, 1, 500, 100), 200);
}

Test(lesson, the_program_ramps_and_soaks)
{
    Rig *rig = lesson("ramp-soak");
    cr_assert(range_after(rig, 0, 90, 1).highest < 62 && rig->sim->devices[0]->loops[0].value > 54);
    assert_steady_at(range_after(rig, 0, 345, 30), 100);
    assert_steady_at(range_after(rig, 0, 510, 30), 160);
    cr_assert_lt(range_after(rig, 0, 500, 1).highest, 60);
}

Test(lesson, an_alarm_comes_and_goes_and_the_sensor_breaks)
{
    Rig *rig = lesson("alarms");
    rig_advance(rig, 50);
    cr_assert_str_eq(panel_get(rig, 0, "alarm1"), "OFF");
    rig_advance(rig, 150);
    cr_assert_str_eq(panel_get(rig, 0, "alarm1"), "ON");
    rig_advance(rig, 190);
    cr_assert_str_eq(panel_get(rig, 0, "alarm1"), "OFF");
    rig_advance(rig, 50);
    cr_assert_str_eq(panel_get(rig, 0, "pv"), "over range");
    cr_assert_float_eq(strtod(panel_get(rig, 0, "out"), NULL), 0, 1e-9);
    assert_steady_at(range_after(rig, 0, 700, 10), 200);
}

Test(lesson, an_event_reaches_a_station_and_its_zones)
{
    Rig *rig = rig_load("[elotech:oven]\nzones=2\n"
                        "[At 5 elotech:oven]\ndiagnosis=yes\nsp1=120\n"
                        "[At 9 elotech:oven/2]\nsp1=80\n");
    rig_advance(rig, 4);
    cr_assert_not(rig->sim->stations[0]->has_diagnosis);
    rig_advance(rig, 2);
    cr_assert(rig->sim->stations[0]->has_diagnosis);
    cr_assert_str_eq(panel_get(rig, 1, "sp1"), "120");
    rig_advance(rig, 4);
    cr_assert_str_eq(panel_get(rig, 0, "sp1"), "120");
    cr_assert_str_eq(panel_get(rig, 1, "sp1"), "80");
}

Test(lesson, a_bad_event_is_refused_at_the_start)
{
    static const char *const texts[][2] = {
        {"[At 5 tlk:1]\nSP1=9999\n", "s.ini:3: 9999 is out of range"},
        {"[At 5 tlk:2]\nSP1=9\n", "s.ini:2: no section above has the device tlk:2"},
        {"[elotech:oven]\n[At 5 elotech:oven]\nplc=maybe\n", "s.ini:4: plc= takes yes or no"},
        {"[At soon]\nlost=5\n", "s.ini:2: give [At SECONDS]"},
        {"[At 5]\nSP1=9\n", "s.ini:3: a scenario has no SP1="}};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        scratch_file("s.ini", scratch_format("[tlk:1]\n%s", texts[i][0]));
        const Process *scan = run("thermcon scan --demo --scenario s.ini");
        assert_has(scan->error, texts[i][1]);
        assert_exit(scan, 2);
    }
}

static size_t findings_of(const Rig *rig)
{
    Review review = review_values(&rig->sim->devices[0]->values);
    const size_t count = review.count;
    review_free(&review);
    return count;
}

Test(lesson, a_badly_set_up_oven_overheats_until_it_is_cured)
{
    Rig *rig = lesson("review");
    cr_assert_eq(findings_of(rig), 3);
    assert_steady_at(range_after(rig, 0, 0, 50), 200);
    cr_assert_gt(range_after(rig, 0, 0, 160).highest, 330);
    panel_set(rig, 0, "OAL1", 2);
    panel_set(rig, 0, "OPE", 0);
    panel_set(rig, 0, "Auto", 0);
    cr_assert_eq(findings_of(rig), 0);
    assert_steady_at(range_after(rig, 0, 900, 50), 200);
    rig->sim->devices[0]->loops[0].sensor_broken = true;
    cr_assert_lt(range_after(rig, 0, 0, 200).highest, 201);
}
