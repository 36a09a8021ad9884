/* One command to several devices: checked on all, asked once, and undone as one. */
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/display.h"
#include "tests/support/network.h"
#include "tests/support/plant.h"
#include "tests/support/witness.h"

SUITE(group);

#define OVENS "[tlk:1]\nPb=11\n[tlk:2]\nPb=12\n[tlk:3]\nPb=13\nSPHL=150\n"

static const char *each_holds(Rig *rig, const char *key)
{
    const char *all = "";
    for (size_t i = 0; i < rig->sim->device_count; i++)
        all = scratch_format("%s %s", all, panel_get(rig, i, key));
    return all + 1;
}

#define assert_each(rig, key, expected)                                                            \
    cr_assert_str_eq(each_holds(rig, key), expected, "%s: %s", key, each_holds(rig, key))

static uint32_t all_writes(Rig *rig)
{
    uint32_t writes = 0;
    for (size_t i = 0; i < rig->sim->device_count; i++)
        writes += panel_writes(rig, i);
    return writes;
}

Test(group, one_undo_takes_back_all_and_the_next_what_came_before)
{
    Rig *rig = rig_new(OVENS);
    assert_exit(on_rig(rig, "set tlk:2 band=7"), 0);
    assert_exit(on_rig(rig, "set tlk:1-3 band=25"), 0);
    assert_each(rig, "Pb", "25.0 25.0 25.0");
    assert_exit(on_rig(rig, "undo --yes"), 0);
    assert_each(rig, "Pb", "11.0 7.0 13.0");
    assert_exit(on_rig(rig, "undo --yes"), 0);
    assert_each(rig, "Pb", "11.0 12.0 13.0");
    assert_fails(on_rig(rig, "undo --yes"), 2, "no write to undo");
}

Test(group, undo_writes_nothing_unless_every_device_still_has_it)
{
    Rig *rig = rig_new(OVENS);
    assert_exit(on_rig(rig, "set tlk:1-3 band=25"), 0);
    panel_set(rig, 0, "Pb", 300);
    const uint32_t writes = all_writes(rig);
    const Process *undo = on_rig(rig, "undo --yes");
    assert_fails(undo, 2, "tlk:1: Pb holds 30.0 °C");
    assert_has(undo->error, "undo DEVICE");
    cr_assert_eq(all_writes(rig), writes);
    assert_exit(on_rig(rig, "undo tlk:2 --yes"), 0);
    assert_each(rig, "Pb", "30.0 12.0 25.0");
    panel_set(rig, 0, "Pb", 250);
    assert_exit(on_rig(rig, "undo --yes"), 0);
    assert_each(rig, "Pb", "11.0 12.0 13.0");
}

Test(group, a_failure_says_who_has_it_and_is_undone)
{
    static const DeviceFault faults[] = {FAULT_REFUSES_WRITES, FAULT_IGNORES_WRITES};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        Rig *rig = rig_new(OVENS "[tlk:4]\nPb=14\n");
        panel_fault(rig, 2, faults[i], true);
        const Process *set = on_rig(rig, "set tlk:1-4 band=25");
        assert_fails(set, 1, "Done: tlk:1, tlk:2\n");
        assert_has(set->error, "Begun but NOT done: tlk:3\n");
        assert_has(set->error, "Not touched: tlk:4\n");
        assert_each(rig, "Pb", "25.0 25.0 13.0 14.0");
        assert_exit(on_rig(rig, "undo --yes"), 0);
        assert_each(rig, "Pb", "11.0 12.0 13.0 14.0");
    }
}

Test(group, a_run_that_completes_a_failed_one_is_undone_with_it)
{
    Rig *rig = rig_new(OVENS);
    panel_fault(rig, 1, FAULT_REFUSES_WRITES, true);
    assert_exit(on_rig(rig, "set tlk:1-3 band=25"), 1);
    panel_fault(rig, 1, FAULT_REFUSES_WRITES, false);
    assert_exit(on_rig(rig, "set tlk:1-3 band=25"), 0);
    assert_each(rig, "Pb", "25.0 25.0 25.0");
    assert_exit(on_rig(rig, "undo --yes"), 0);
    assert_each(rig, "Pb", "11.0 12.0 13.0");
}

Test(group, a_run_that_was_killed_is_undone)
{
    Rig *rig = rig_new(OVENS);
    panel_fault(rig, 1, FAULT_LOSES_WRITE_REPLIES, true);
    Process *set = process_start(
        scratch_format("thermcon set --port %s --timeout 2000 tlk:1-3 band=25", rig->port), NULL);
    assert_soon(panel_writes(rig, 1) > 0, "the second is not written");
    assert_has(process_end(set, SIGKILL)->out, "tlk:1 band");
    panel_fault(rig, 1, FAULT_LOSES_WRITE_REPLIES, false);
    assert_each(rig, "Pb", "25.0 25.0 13.0");
    assert_exit(on_rig(rig, "undo --yes"), 0);
    assert_each(rig, "Pb", "11.0 12.0 13.0");
}

Test(group, an_undo_that_was_interrupted_is_completed_by_the_next)
{
    Rig *rig = rig_new(OVENS);
    assert_exit(on_rig(rig, "set tlk:1-3 band=25"), 0);
    witness_watch(rig, 1);
    assert_fails(witness_interrupt(scratch_format("thermcon undo --yes --port %s", rig->port), 1),
                 128 + SIGINT, "Not touched: tlk:1");
    assert_each(rig, "Pb", "25.0 12.0 13.0");
    assert_exit(on_rig(rig, "undo --yes"), 0);
    assert_each(rig, "Pb", "11.0 12.0 13.0");
}

Test(group, it_spans_ports_even_where_they_have_the_same_names)
{
    Rig *a = rig_new("[tlk:1]\nPb=11\n");
    Rig *b = rig_new("[tlk:1]\nPb=21\nSPHL=150\n");
    const char *all = scratch_format("all --family tlk --address 1 --yes --port %s", b->port);
    assert_fails(on_rig(a, "set %s setpoint=200", all), 2, "tlk:1 on ");
    cr_assert_eq(all_writes(a), 0);
    assert_exit(on_rig(a, "set %s band=25", all), 0);
    assert_exit(on_rig(a, "undo --yes --port %s", b->port), 0);
    assert_each(a, "Pb", "11.0");
    assert_each(b, "Pb", "21.0");

    assert_exit(on_rig(a, "set %s band=25", all), 0);
    assert_fails(on_rig(a, "undo --yes"), 0, "where it stays");
    assert_each(a, "Pb", "11.0");
    assert_each(b, "Pb", "25.0");
    assert_exit(on_rig(b, "undo --yes"), 0);
    assert_each(b, "Pb", "21.0");
}

Test(group, one_question_gathers_every_consent)
{
    Rig *rig = rig_new("[tlk:1]\n[ssc:2]\n[ssc:3]\n[tecon:5]\nreports=230-000E\n");
    Display *display = display_start_sized(
        40, 240,
        scratch_format("thermcon set --port %s tlk:1,ssc:2-3,tecon:5 setpoint=55", rig->port));
    display_await(display, "Write these 4 values?");
    assert_has(display->text, "ssc:2, ssc:3: it stores a value only in Remote mode");
    assert_has(display->text, "tecon:5: it reports type");
    cr_assert_eq(all_writes(rig), 0);
    display_type(display, "y\r");
    cr_assert_eq(display_finish(display), 0);
    assert_each(rig, "sp1", "55.0 55 55 55.0");
}

Test(group, all_are_checked_again_after_the_question)
{
    Rig *rig = rig_new(OVENS);
    Display *display = display_start("thermcon set --port %s tlk:1-3 setpoint=140", rig->port);
    display_await(display, "Write these 3 values?");
    panel_set(rig, 2, "SPHL", 1200);
    display_type(display, "y\r");
    cr_assert_eq(display_finish(display), 2);
    cr_assert_eq(all_writes(rig), 0);
}

Test(group, a_journal_that_cannot_be_written_is_part_of_the_question)
{
    Rig *rig = rig_new(OVENS);
    const Path journal = journal_path(false);
    assert_ok(rig, file_make_parents(journal.text, &rig->error));
    cr_assert_eq(mkdir(journal.text, 0700), 0);
    assert_fails(on_rig(rig, "set tlk:1-3 band=25"), 2, "tlk:1, tlk:2, tlk:3: the journal cannot");
    cr_assert_eq(all_writes(rig), 0);
}

Test(group, an_action_is_checked_on_all_and_off_outlasts_a_failure)
{
    Rig *rig = rig_new("[tecon:1]\n[tecon:2]\n[tecon:3]\n[tlk:4]\n[ssc:5]\n");
    assert_fails(on_rig(rig, "do tecon:1-3,tlk:4 off"), 2, "tlk:4: the TLK41 has no action");
    assert_fails(on_rig(rig, "do tecon:1-3,ssc:5 autotune"), 2, "nothing was written");
    assert_has(on_rig(rig, "do tecon:1-3 off --dry-run")->out, "tecon:3 \"off\" would be sent");
    cr_assert_eq(all_writes(rig), 0);
    panel_fault(rig, 1, FAULT_REFUSES_WRITES, true);
    assert_fails(on_rig(rig, "do tecon:1-3 off"), 1, "Done: tecon:1, tecon:3\n");
    rig_advance(rig, 5);
    static const char *const modes[] = {"tecon:1", "tecon:2", "tecon:3"};
    for (size_t i = 0; i < COUNT_OF(modes); i++)
        cr_assert_eq(rig_poll(rig_device(rig, modes[i]))->mode == MODE_OFF, i != 1, "%s", modes[i]);
}

Test(group, the_consent_of_an_action_is_asked_before_any_is_sent)
{
    Rig *rig = rig_new("[tecon:1]\nrunning=off\n[ssc:2]\n");
    assert_exit(on_rig(rig, "do ssc:2 off --yes"), 0);
    const uint32_t writes = all_writes(rig);
    assert_fails(on_rig(rig, "do tecon:1,ssc:2 on"), 2, "ssc:2: it stores a value only in Remote");
    cr_assert_eq(all_writes(rig), writes);
}

Test(group, a_restore_is_checked_on_all_and_undone_as_one)
{
    Rig *rig = rig_new(OVENS "[ssc:4]\n");
    assert_exit(on_rig(rig, "backup tlk:1 a.ini"), 0);
    const char *third = plant_settings(rig, 2);
    assert_fails(on_rig(rig, "restore --yes tlk:2-3,ssc:4 a.ini"), 2, "different families");
    cr_assert_eq(all_writes(rig), 0);
    assert_exit(on_rig(rig, "restore --yes tlk:2-3 a.ini"), 0);
    cr_assert_str_eq(plant_settings(rig, 2), plant_settings(rig, 0));
    assert_exit(on_rig(rig, "undo --yes"), 0);
    assert_holds(rig, 1, "Pb=12.0");
    cr_assert_str_eq(plant_settings(rig, 2), third);
}

Test(group, a_value_that_all_zones_share_is_written_once)
{
    Rig *rig = network_new("[elotech:oven]\nremote=yes\nzones=3\nsp2=80\n");
    const Process *set = on_station("set --yes elotech:oven sp-select=SP2");
    assert_exit(set, 0);
    assert_lacks(set->out, "oven/2");
    assert_each(rig, "sp-select", "SP2 SP2 SP2");
    assert_exit(on_station("undo --yes"), 0);
    assert_each(rig, "sp-select", "SP1 SP1 SP1");
}
