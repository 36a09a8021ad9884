/* Projects in the console. */
#include "tests/support/display.h"
#include "tests/support/edit.h"
#include "tests/support/network.h"
#include "tests/support/plant.h"
#include "tests/support/projects.h"

SUITE(project_screen);

#define TLKS "--family tlk --address 1-2"

Test(project_screen, a_project_is_made_labelled_checked_and_restored)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=240\n[tlk:2]\n");
    Display *display = display_start("thermcon --port %s " TLKS, rig->port);
    display_await(display, "tlk:2");
    display_type(display, "J");
    display_answer(display, "A folder for the new project", "plant\r");
    display_answer(display, "The plant's name", "Hall 7\r");
    display_answer(display, "The customer", "\r");
    display_answer(display, "The state as found is saved in plant", "K");
    display_answer(display, "The label of tlk:1", "Oven #1\r");
    display_await(display, "Saved in plant/project.ini");
    assert_has(display_await(display, "thermcon"), "Hall 7");
    assert_has(scratch_read("plant/project.ini"), "address=1-2\n");

    panel_set(rig, 0, "SP1", 1000);
    display_type(display, "J");
    display_answer(display, "Check the plant", "\r");
    display_await(display, "Oven #1 (tlk:1): changed");
    assert_has(display_await(display, "Setpoint 1"), "240.0 °C");
    display_type(display, "\rR");
    display_answer(display, "The project's reference", "\r");
    display_answer(display, "100.0 → 240.0", "y");
    display_await(display, "written and read back");
    assert_holds(rig, 0, "SP1=240.0");
    display_type(display, "8");
    assert_has(display_await(display, "100.0 → 240.0"), "Oven #1");
    display_type(display, "q");
    cr_assert_eq(display_finish(display), 0);
    assert_has(in_project("journal")->out, "Oven #1 (tlk:1)");
}

Test(project_screen, a_missing_device_stays_and_another_program_s_label_shows)
{
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\n");
    projects_new(rig, TLKS);
    panel_fault(rig, 1, FAULT_SILENT, true);
    Display *display = display_start("thermcon --project plant");
    assert_has(display_await(display, "MISSING"), "tlk:2");
    assert_exit(in_project("label tlk:2 Dryer"), 0);
    assert_has(display_await(display, "Dryer"), "MISSING");
    panel_fault(rig, 1, FAULT_SILENT, false);
    display_await_gone(display, "MISSING");
    assert_has(display_await(display, "Dryer"), "tlk:2");
}

Test(project_screen, a_new_device_and_one_of_another_type_are_marked)
{
    projects_new(rig_new("[tlk:1]\n"), TLKS);
    Rig *later = rig_new("[tlk:1]\ntype=TLK43\n[tlk:2]\nSP1=55\n");
    Display *display = display_start("thermcon --project plant --port %s", later->port);
    assert_has(display_await(display, "OTHER TYPE"), "tlk:1");
    assert_has(display_await(display, "NEW, "), "tlk:2");
    display_await(display, "The project has a TLK41 here.");
    display_type(display, "R");
    display_answer(display, "Give tlk:1 the settings of", "tlk:2\r");
    display_answer(display, "the project has a TLK41", "n");
    display_await(display, "Nothing was written.");
    cr_assert_eq(panel_writes(later, 0), 0);
}

Test(project_screen, it_opens_without_its_port)
{
    projects_new(rig_new("[tlk:1]\n"), TLKS);
    Display *display = display_start("thermcon --project plant --port nowhere");
    display_await(display, "nowhere: No such file");
    assert_has(display_await(display, "MISSING"), "tlk:1");
}

Test(project_screen, the_picker_lists_recent_projects_and_opens_them)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=234\n");
    projects_new(rig, TLKS);
    const char *recent = ".local/state/thermcon/projects.ini";
    scratch_file(recent, scratch_read(test_data("projects-1.ini")));
    edit_line(recent, "folder=", scratch_format("folder=%s", scratch_path("plant")));
    Display *display = display_start("thermcon");
    display_answer(display, "Bakery #2, Example GmbH", "Gkkk");
    display_await(display, "▶Project");
    display_type(display, "\r");
    display_await(display, "234.0");
    display_type(display, "q");
    cr_assert_eq(display_finish(display), 0);
}

Test(project_screen, a_station_that_is_gone_stays_beside_one_that_is_there)
{
    network_new("[elotech:oven]\nzones=2\n");
    scratch_file("plant/project.ini",
                 scratch_format("[Project]\nFormat=1\ngsdml=%s\n[Port 1]\nport=profinet:pc\n"
                                "[elotech:oven]\nlabel=Tunnel\n[elotech:kiln]\nlabel=Kiln\n",
                                network_gsdml()));
    Display *display = display_start("thermcon --project plant");
    assert_has(display_await(display, "2 zones"), "Tunnel");
    assert_has(display_await(display, "MISSING"), "Kiln");
}
