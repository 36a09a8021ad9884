/* Undo takes back the right write, on the right device, as far as it can. */
#include <unistd.h>

#include "tests/support/network.h"
#include "tests/support/plant.h"

SUITE(undo);

static void plug_into(const Rig *rig, const char *link)
{
    unlink(scratch_path(link));
    cr_assert_eq(symlink(rig->port, scratch_path(link)), 0);
}

/* A write of SP1 as the first release recorded it: no plan, and the port as it was typed. */
static void add_old_entry(const char *port, int batch, const char *old, const char *new)
{
    Error error;
    cr_assert_eq(file_make_parents(journal_path(NULL).text, &error), STATUS_OK);
    FILE *file = fopen(journal_path(NULL).text, "ae");
    cr_assert_not_null(file);
    for (int done = 0; done < 2; done++)
        fprintf(file,
                "{\"format\":1,\"time\":\"2026-01-20T02:26:1%d.589+00:00\",\"user\":\"service\","
                "\"port\":\"%s\",\"device\":\"tlk:1\",\"type\":\"TLK41\",\"kind\":\"value\","
                "\"key\":\"SP1\",\"name\":\"Setpoint 1\",\"old\":\"%s\",\"old_unit\":\"°C\","
                "\"new\":\"%s\",\"unit\":\"°C\",%s,\"old_exact\":\"%s\",\"id\":\"6630-6bbf-%d1\","
                "\"batch\":\"6630-6bbf-%d0\"}\n",
                batch, port, old, new,
                done ? scratch_format("\"held\":\"%s\",\"outcome\":\"written\"", new)
                     : "\"outcome\":\"intent\"",
                old, batch, batch);
    fclose(file);
}

Test(undo, another_plants_device_under_the_same_port_name_is_refused)
{
    Rig *first = rig_new("[tlk:1]\nSP1=240\n");
    Rig *next = rig_new("[tlk:1]\nSP1=80\n");
    plug_into(first, "ttyUSB0");
    assert_exit(run("thermcon set --port ./ttyUSB0 tlk:1 SP1=250"), 0);
    plug_into(next, "ttyUSB0");
    const Process *refused = run("thermcon undo --yes --port ./ttyUSB0");
    assert_fails(refused, 2, "SP1 holds 80.0 °C, not the 250.0 °C");
    assert_holds(next, 0, "SP1=80.0");
    /* The old value is not the one that was written either. */
    panel_set(next, 0, "SP1", 2400);
    assert_fails(run("thermcon undo --yes --port ./ttyUSB0"), 2, "SP1 holds 240.0 °C");
    cr_assert_eq(panel_writes(next, 0), 0);
    plug_into(first, "ttyUSB0");
    assert_exit(run("thermcon undo --yes --port ./ttyUSB0"), 0);
    assert_holds(first, 0, "SP1=240.0");
}

Test(undo, one_value_that_has_changed_since_stops_the_whole_batch)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=240\nPb=40\n");
    assert_exit(on_rig(rig, "set tlk:1 SP1=250 Pb=30"), 0);
    const uint32_t writes = panel_writes(rig, 0);
    panel_set(rig, 0, "Pb", 350);
    assert_fails(on_rig(rig, "undo --yes"), 2, "Pb holds 35.0 °C, not the 30.0 °C");
    cr_assert_eq(panel_writes(rig, 0), writes);
}

Test(undo, a_port_and_a_link_to_it_are_one_port)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=240\nPb=40\nInt=60\n");
    plug_into(rig, "by-id");
    assert_exit(on_rig(rig, "set tlk:1 SP1=250"), 0);
    assert_exit(run("thermcon set --port ./by-id tlk:1 Pb=30"), 0);
    assert_exit(on_rig(rig, "set tlk:1 Int=70"), 0);
    const char *entries = run("thermcon journal --json")->out;
    /* Each write has its commit beside it. */
    for (int i = 0; i < 6; i++)
        cr_assert_str_eq(json_at(entries, scratch_format("%d/port", i)),
                         scratch_format("\"%s\"", rig->port));

    assert_exit(run("thermcon undo --yes --port ./by-id"), 0);
    assert_holds(rig, 0, "SP1=250.0 Pb=30.0 Int=60");
    assert_exit(on_rig(rig, "undo --yes"), 0);
    assert_holds(rig, 0, "SP1=250.0 Pb=40.0 Int=60");
    assert_exit(run("thermcon undo --yes --port ./by-id"), 0);
    assert_holds(rig, 0, "SP1=240.0 Pb=40.0 Int=60");
    assert_fails(on_rig(rig, "undo --yes"), 2, "no write to undo");
}

Test(undo, the_first_releases_journal_is_undone_in_order_under_either_name)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=260\n");
    plug_into(rig, "by-id");
    add_old_entry(rig->port, 1, "240.0", "250.0");
    add_old_entry(scratch_path("by-id"), 2, "250.0", "260.0");
    assert_exit(on_rig(rig, "undo --yes"), 0);
    assert_holds(rig, 0, "SP1=250.0");
    panel_set(rig, 0, "SP1", 800);
    assert_fails(on_rig(rig, "undo --yes"), 2, "SP1 holds 80.0 °C, not the 250.0 °C");
    panel_set(rig, 0, "SP1", 2500);
    assert_exit(run("thermcon undo --yes --port ./by-id"), 0);
    assert_holds(rig, 0, "SP1=240.0");
}

Test(undo, an_old_value_outside_its_limits_is_left_out_and_the_rest_goes_back)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=240\nPb=40\n");
    panel_set(rig, 0, "tcr1", 0);
    assert_exit(on_rig(rig, "set tlk:1 SP1=250"), 0);
    assert_exit(on_rig(rig, "set tlk:1 tcr1=20 Pb=30"), 0);
    const Process *undo = on_rig(rig, "undo --yes");
    assert_exit(undo, 0);
    assert_has(scratch_format("%s%s", undo->out, undo->error), "tcr1: 0.0 is out of range");
    assert_holds(rig, 0, "SP1=250.0 Pb=40.0 tcr1=20.0");
    assert_exit(on_rig(rig, "undo --yes"), 0);
    assert_holds(rig, 0, "SP1=240.0");
}

/* As in a restore's two rounds. The 390 that shows after dP=0 was 39.0, and must not become 390.0.
 */
Test(undo, a_value_that_came_into_view_under_new_decimals_is_left_out)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=240\nSP3=39\nkeeps-values=no\nunavailable=SP3\n");
    Device *device = rig_device(rig, "tlk:1");
    const Values *simulated = &rig->sim->devices[0]->values;
    assert_ok(rig, rig_set(rig, device, "dP=0"));
    simulated->readings[model_find(simulated->model, "SP3")].state = READING_OK;
    panel_set(rig, 0, "SP3", 390);
    assert_ok(rig, rig_set(rig, device, "SP3=120"));
    rig_close_bus(rig);
    const Process *undo = on_rig(rig, "undo --yes");
    assert_exit(undo, 0);
    assert_has(undo->out, "is left out: it was not available until dP had changed");
    assert_holds(rig, 0, "dP=1 SP1=240.0 SP3=120.0");
}

Test(undo, a_write_that_cannot_go_back_at_all_does_not_block_the_older_ones)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=240\n");
    panel_set(rig, 0, "tcr1", 0);
    assert_exit(on_rig(rig, "set tlk:1 SP1=250"), 0);
    assert_exit(on_rig(rig, "set tlk:1 tcr1=20"), 0);
    const Process *undo = on_rig(rig, "undo --yes");
    assert_has(scratch_format("%s%s", undo->out, undo->error), "tcr1: 0.0 is out of range");
    assert_holds(rig, 0, "SP1=250.0 tcr1=20.0");
    assert_exit(on_rig(rig, "undo --yes"), 0);
    assert_holds(rig, 0, "SP1=240.0 tcr1=20.0");
}

Test(undo, an_ssc_restore_that_changed_the_unit_goes_back)
{
    for (int keeps = 0; keeps < 2; keeps++) {
        Rig *rig = rig_new(scratch_format("[ssc:1]\nunit=1\nsp-high=700\nsp1=392\ntn=99\n"
                                          "[ssc:2]\nsp1=150\nkeeps-values=%s\n",
                                          keeps ? "yes" : "no"));
        const char *before = plant_settings(rig, 1);
        assert_exit(on_rig(rig, "restore --yes ssc:2 ssc:1"), 0);
        assert_holds(rig, 1, "unit=1 sp1=392 sp-high=700 tn=99");
        assert_exit(on_rig(rig, "undo --yes"), 0);
        cr_assert_str_eq(plant_settings(rig, 1), before);
    }
}
