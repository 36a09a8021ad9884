/* What a device needs around a write: it is asked for, journalled, and put back as it was found. */
#include <signal.h>

#include "sim/commands.h"
#include "tests/support/plant.h"
#include "tests/support/witness.h"

SUITE(steps);

static Rig *rig_of(const char *type, const char *keys)
{
    Rig *rig = rig_new(scratch_format("[modbus:1]\ntype=%s\n%s", type, keys));
    rig->table = type;
    rig->job.consents = CONSENT_TABLE;
    rig_hurry(type);
    return rig;
}

static void assert_asks(Rig *rig, Device *device, const char *pairs, const char *question)
{
    const uint32_t writes = panel_writes(rig, 0);
    assert_status(rig, rig_set(rig, device, pairs), STATUS_CONSENT);
    assert_has(rig->error.text, question);
    cr_assert_eq(panel_writes(rig, 0), writes);
    rig->job.consents |= rig->job.asked;
}

Test(steps, a_locked_device_is_unlocked_and_locked_again)
{
    Rig *rig = rig_of("Delta-DTB", "");
    Device *device = rig_device(rig, "modbus:1");
    assert_asks(rig, device, "sp1=80 pb=55", "Unlock it");
    assert_ok(rig, rig_set(rig, device, "sp1=80 pb=55"));
    assert_holds(rig, 0, "sp1=80.0 pb=55.0 writing=no");
    cr_assert_eq(panel_writes(rig, 0), 4);
    assert_has(run("thermcon journal")->out, "Writing over the line off");
    assert_status(rig, rig_set(rig, device, "writing=yes"), STATUS_INVALID);
}

Test(steps, one_that_was_found_unlocked_stays_so_and_is_not_asked_about)
{
    Rig *rig = rig_of("Delta-DTB", "writing=yes\n");
    assert_ok(rig, rig_set(rig, rig_device(rig, "modbus:1"), "sp1=80"));
    assert_holds(rig, 0, "sp1=80.0 writing=yes");
    cr_assert_eq(panel_writes(rig, 0), 1);
}

Test(steps, one_that_unlocks_only_at_its_panel_gets_no_value)
{
    Rig *rig = rig_of("Delta-DTB", "habit.unlocks-at-panel=yes\nsp1=50\n");
    rig->job.consents = CONSENT_ALL;
    cr_assert_neq(rig_set(rig, rig_device(rig, "modbus:1"), "sp1=80"), STATUS_OK);
    assert_has(rig->error.text, "do that at the device");
    assert_holds(rig, 0, "sp1=50.0 writing=no");
}

Test(steps, a_setup_mode_says_that_control_stops)
{
    Rig *rig = rig_of("Omron-E5CC", "");
    Device *device = rig_device(rig, "modbus:1");
    assert_asks(rig, device, "alarm1-latch=yes", "CONTROL STOPS");
    assert_asks(rig, device, "alarm1-latch=yes", "Unlock it");
    assert_ok(rig, rig_set(rig, device, "alarm1-latch=yes"));
    assert_holds(rig, 0, "alarm1-latch=yes in-setup=no writing=no");
}

Test(steps, a_dry_run_warns_of_it_too_and_an_ordinary_value_needs_none)
{
    Rig *rig = rig_of("Eurotherm-2400", "");
    assert_has(on_rig(rig, "set modbus:1 alarm1-latch=yes --dry-run")->error, "control stops");
    cr_assert_eq(panel_writes(rig, 0), 0);
    cr_assert_str_empty(on_rig(rig, "set modbus:1 sp1=50 --yes")->error);
    cr_assert_eq(panel_writes(rig, 0), 1);
    assert_has(
        on_rig(rig_of("Omron-E5CC", ""), "set modbus:1 action=1 --table Omron-E5CC --yes")->error,
        "control stops");
}

Test(steps, a_eurotherm_in_standby_is_not_woken_by_a_setup)
{
    Rig *rig = rig_of("Eurotherm-2400", "mode=standby\n");
    rig->job.consents = CONSENT_ALL;
    assert_status(rig, rig_set(rig, rig_device(rig, "modbus:1"), "alarm1-latch=yes"),
                  STATUS_REFUSED);
    cr_assert_eq(panel_writes(rig, 0), 0);
}

static void cut_power(Rig *rig)
{
    pthread_mutex_lock(&rig->sim->lock);
    commands_cut_power(rig->sim->devices[0]);
    pthread_mutex_unlock(&rig->sim->lock);
}

Test(steps, a_value_outlasts_a_power_cut_unless_it_is_volatile)
{
    Rig *rig = rig_of("JUMO-diraTRON", "xp1=40\ntn1=60\n");
    Device *device = rig_device(rig, "modbus:1");
    assert_asks(rig, device, "xp1=12 tn1=99", "told to store");
    assert_ok(rig, rig_set(rig, device, "xp1=12 tn1=99"));
    cr_assert_eq(panel_stores(rig, 0), 1);
    rig->job.is_volatile = true;
    assert_ok(rig, rig_set(rig, device, "xp1=13"));
    assert_holds(rig, 0, "xp1=13.0");
    cut_power(rig);
    assert_holds(rig, 0, "xp1=12.0 tn1=99.0");
}

Test(steps, a_device_that_is_set_to_keep_writes_in_ram_keeps_these_all_the_same)
{
    static const char *const cases[][3] = {
        {"Watlow-PM", "nv-save=no\n", "sp1=150.0 nv-save=no"},
        {"Omron-E5CC", "ram-mode=yes\n", "sp1=150.0 ram-mode=yes"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Rig *rig = rig_of(cases[i][0], cases[i][1]);
        rig->job.consents = CONSENT_ALL;
        assert_ok(rig, rig_set(rig, rig_device(rig, "modbus:1"), "sp1=150"));
        cut_power(rig);
        assert_holds(rig, 0, cases[i][2]);
    }
}

Test(steps, a_refused_value_leaves_no_step_on)
{
    Rig *rig = rig_of("Omron-E5CC", "faults=refuses-writes\n");
    rig->job.consents = CONSENT_ALL;
    assert_status(rig, rig_set(rig, rig_device(rig, "modbus:1"), "alarm1-latch=yes"),
                  STATUS_REFUSED);
    assert_holds(rig, 0, "alarm1-latch=no in-setup=no writing=no");
}

#define SET_BOTH "set modbus:1 alarm1-latch=yes pb=9 --table Omron-E5CC --yes"

Test(steps, an_interrupt_after_any_write_leaves_no_step_on)
{
    for (uint32_t nth = 1; nth <= 6; nth++) {
        Rig *rig = rig_of("Omron-E5CC", "");
        witness_watch(rig, 0);
        witness_interrupt(scratch_format("thermcon " SET_BOTH " --port %s", rig->port), nth);
        assert_holds(rig, 0, "in-setup=no writing=no");
    }
}

static Rig *killed_in_setup(void)
{
    Rig *rig = rig_of("Omron-E5CC", "delay=60\n");
    Process *killed =
        process_start(scratch_format("thermcon " SET_BOTH " --port %s", rig->port), NULL);
    assert_soon(strcmp(panel_get(rig, 0, "in-setup"), "yes") == 0, "it never entered its setup");
    process_end(killed, SIGKILL);
    assert_has(on_rig(rig, "status modbus:1")->out, "Control: off");
    return rig;
}

Test(steps, what_a_killed_write_has_left_on_is_put_back_by_the_next)
{
    Rig *rig = killed_in_setup();
    assert_has(on_rig(rig, "set modbus:1 sp1=90 --yes")->error, "had left it in its setup mode");
    assert_holds(rig, 0, "sp1=90.0 in-setup=no writing=no");
}

Test(steps, on_ends_a_setup_mode_of_our_own_and_is_refused_in_anothers)
{
    Rig *rig = killed_in_setup();
    assert_exit(on_rig(rig, "do modbus:1 on --yes"), 0);
    assert_holds(rig, 0, "stopped=no in-setup=no writing=no");
    panel_set(rig, 0, "in-setup", 1);
    assert_has(on_rig(rig, "do modbus:1 on --yes")->error, "not possible now");
    assert_holds(rig, 0, "in-setup=yes");
}
