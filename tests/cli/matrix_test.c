#include "tests/support/network.h"
#include "tests/support/plant.h"

SUITE(matrix);

/* "false true …" for a row's devices. */
static const char *odd_ones(const Process *matrix, int row, int count)
{
    const char *all = "";
    for (int i = 0; i < count; i++)
        all = scratch_format("%s %s", all,
                             json_at(matrix->out, scratch_format("rows/%d/values/%d/odd", row, i)));
    return all + 1;
}

Test(matrix, it_marks_the_odd_ones_and_can_leave_out_the_rest)
{
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\nPb=25\n[tlk:3]\n");
    const Process *all = on_rig(rig, "matrix tlk:1-3");
    assert_exit(all, 0);
    assert_has(all->out, "\nInt ");
    const Process *few = on_rig(rig, "matrix tlk:1-3 --differences");
    cr_assert_str_eq(few->out,
                     "Key  Name               tlk:1    tlk:2     tlk:3\n"
                     "Pb   Proportional band  40.0 °C  !25.0 °C  40.0 °C\n",
                     "%s", few->out);
    cr_assert_eq(panel_writes(rig, 1), 0);
}

Test(matrix, a_unit_counts_and_decimals_do_not_and_a_tie_marks_all)
{
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\ndP=0\nSP1=100\n[tlk:3]\nUnit=1\n");
    const Process *three = on_rig(rig, "matrix tlk:1-3 SP1 --json");
    cr_assert_str_eq(odd_ones(three, 0, 3), "false false true");
    cr_assert_str_eq(json_at(three->out, "rows/0/values/2/value"), "100.0");
    cr_assert_str_eq(odd_ones(on_rig(rig, "matrix tlk:1,3 SP1 --json"), 0, 2), "true true");
}

Test(matrix, makes_meet_in_the_common_keys)
{
    Rig *rig = rig_new("[tlk:1]\nnSP=2\nSPAt=2\nSP1=7\nSP2=100\n[ssc:2]\n[tecon:3]\nsp1=90\n"
                       "[ziehl:4]\n[tlk:5]\n");
    const Process *matrix = on_rig(rig, "matrix tlk:1,ssc:2,tecon:3,ziehl:4,tlk:5 --json");
    assert_exit(matrix, 0);
    cr_assert_str_eq(json_at(matrix->out, "rows/0/key"), "\"setpoint\"");
    cr_assert_str_eq(odd_ones(matrix, 0, 5), "false false true false false");
    cr_assert_str_eq(json_at(matrix->out, "rows/0/values/3/text"), "\"absent\"");
    cr_assert_str_eq(json_at(matrix->out, "rows/1/key"), "\"sp-select\"");
    cr_assert_str_eq(odd_ones(matrix, 1, 5), "true false false false false");
    assert_has(matrix->out, "\"key\":\"band\"");
    assert_lacks(matrix->out, "\"key\":\"Pb\"");
    assert_lacks(matrix->out, "\"key\":\"program.");
}

Test(matrix, it_takes_keys_and_groups_and_many_devices)
{
    const char *scenario = "[tecon:1]\n[tecon:2]\nprogram.2.01=70\n";
    for (int i = 3; i <= 12; i++)
        scenario = scratch_format("%s[tecon:%d]\n", scenario, i);
    Rig *rig = rig_new(scenario);
    const Process *matrix = on_rig(rig, "matrix tecon:1-12 pid program.2");
    assert_exit(matrix, 0);
    assert_has(matrix->out, "\nderivative ");
    assert_has(matrix->out, "!70.0 °C");
    assert_has(matrix->out, "tecon:12\n");
    assert_fails(on_rig(rig, "matrix tecon:1-2 bnad"), 2, "did you mean band?");
}
