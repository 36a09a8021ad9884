/* The keys w and I on the Program screen. */
#include "tests/support/display.h"
#include "tests/support/plant.h"

SUITE(program_files);

static const char PLAIN[] = "target [°C],rate [K/h],hold [min]\n120,600,30\n180,,60\n40,300,0\n";

static Display *program_screen(Rig *rig)
{
    Display *display = display_start(
        "env LC_ALL=C.UTF-8 thermcon --port %s --family tecon --address 1", rig->port);
    display_answer(display, "Tecon 230", "4");
    display_await(display, "Chain: 1");
    return display;
}

Test(program_files, a_file_is_loaded_with_one_question_saved_and_undone)
{
    Rig *rig = rig_new("[tecon:1]\ntype=230-0022\nprogram.3.01=70\n");
    scratch_file("anneal.csv", PLAIN);
    scratch_file("log.csv", "time,pv\n0,20\n");
    Display *display = program_screen(rig);
    display_type(display, "I");
    display_await(display, "anneal.csv");
    assert_lacks(display_text(display), "log.csv");
    display_type(display, "\r");
    display_await(display, "It also changes the program at segment 3.");
    display_await(display, "Total time: 1 h 58 min");
    cr_assert_eq(panel_writes(rig, 0), 0);
    display_answer(display, "Load it into tecon:1?", "y");
    display_await(display, "is loaded and read back");
    assert_holds(rig, 0, "program.1.01=120.0 program.2.06=3 program.3.01=40.0");

    display_type(display, "jw");
    display_answer(display, "Save the program at segment 1 as", "\x15out.csv\r");
    display_await(display, "Saved in out.csv");
    cr_assert_str_eq(scratch_read("out.csv"), PLAIN);

    display_type(display, "u");
    display_answer(display, "y: yes", "y");
    assert_soon(strcmp(plant_pairs(rig, 0, "program.1.01 program.3.01"),
                       "program.1.01=0.0 program.3.01=70.0") == 0,
                "not undone");
}

Test(program_files, a_wrong_file_is_told_with_its_line)
{
    Rig *rig = rig_new("[tecon:1]\ntype=230-0022\n");
    scratch_file("hot.csv", "target [°C],rate [K/h],hold [min]\n120,600,30\n2500,,1\n");
    Display *display = program_screen(rig);
    display_type(display, "I");
    display_answer(display, "hot.csv", "\r");
    display_await(display, "hot.csv:3: Setpoint: 2500.0 is out of range");
    cr_assert_eq(panel_writes(rig, 0), 0);
}

Test(program_files, a_program_that_starts_meanwhile_is_asked_about_before_any_write)
{
    Rig *rig = rig_new("[tecon:1]\ntype=230-0022\nalarm.01=150\nprogram.1.01=50\nprogram.1.06=2\n"
                       "program.2.01=60\nprogram.3.01=70\nprogram.3.06=4\nprogram.4.01=80\n"
                       "program.4.02=9\n");
    scratch_file("anneal.csv", PLAIN);
    Display *display = program_screen(rig);
    display_type(display, "I");
    display_answer(display, "anneal.csv", "\r");
    display_await(display, "Load it into tecon:1?");
    display_await(display, "alarm.01");
    pthread_mutex_lock(&rig->sim->lock);
    SimDevice *device = rig->sim->devices[0];
    device->program_runs = true;
    sim_put_count(device, model_find_role(device->values.model, ROLE_SEGMENT, 0), 4);
    pthread_mutex_unlock(&rig->sim->lock);
    display_type(display, "y");
    display_answer(display, "A program is running", "n");
    display_await(display, "Nothing was written");
    cr_assert_eq(panel_writes(rig, 0), 0);
}
