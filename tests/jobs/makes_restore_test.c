/* Backups and restores between devices whose unit, decimals or state no restore can change. */
#include "tests/support/plant.h"

SUITE(makes_restore);

static Rig *pair_of(const char *type, const char *source, const char *target)
{
    Rig *rig = rig_new(scratch_format("[modbus:1]\ntype=%s\n%s[modbus:2]\ntype=%s\n%s", type,
                                      source, type, target));
    assert_exit(on_rig(rig, "backup modbus:1 b.ini --table %s", type), 0);
    assert_exit(on_rig(rig, "status modbus:2 --table %s", type), 0);
    return rig;
}

static void assert_refused(Rig *rig, const char *cause)
{
    const Process *restore = on_rig(rig, "restore modbus:2 b.ini --yes");
    assert_exit(restore, 2);
    assert_has(restore->error, cause);
    cr_assert_eq(panel_writes(rig, 1), 0);
}

Test(makes_restore, another_unit_gets_no_half_of_a_program_or_an_alarm)
{
    assert_refused(pair_of("Delta-DTB", "program.0.0.target=120\nprogram.0.0.time=600\n",
                           "unit=F\nprogram.0.0.target=900\n"),
                   "first set it to C at the device");
    assert_refused(
        pair_of("Omron-E5CC", "alarm1-type=2\nalarm1=10\n", "unit=F\nalarm1-type=8\nalarm1=500\n"),
        "first set it to C at the device");
}

Test(makes_restore, other_decimals_take_every_value_or_none)
{
    assert_refused(pair_of("Omron-E5CC", "sp1=150.5\nalarm1-type=2\n", "dp=0\nalarm1-type=8\n"),
                   "150.5 is finer than the field");
    Rig *rig = pair_of("Omron-E5CC", "sp1=150\nalarm1-type=2\nalarm1=10\n",
                       "dp=0\nalarm1-type=16\nalarm1-level=900\n");
    assert_exit(on_rig(rig, "restore modbus:2 b.ini --yes"), 0);
    assert_holds(rig, 1, "sp1=150 alarm1=10");
}

Test(makes_restore, the_same_number_in_another_unit_is_a_difference)
{
    Rig *rig = pair_of("Eurotherm-2400", "sp1=150\n", "unit=F\nsp1=150\n");
    assert_has(on_rig(rig, "diff b.ini modbus:2")->out, "150.00 °F");
}

Test(makes_restore, a_setpoint_that_a_program_moves_is_not_saved)
{
    Rig *rig = pair_of("Delta-DTB", "program.0.0.target=300\nprogram.0.0.time=10\n", "");
    assert_has(scratch_read("b.ini"), "\nsp1=");
    assert_exit(on_rig(rig, "do modbus:1 start 0 --yes"), 0);
    assert_exit(on_rig(rig, "backup modbus:1 b.ini"), 0);
    assert_lacks(scratch_read("b.ini"), "\nsp1=");
}
