/* A commissioning job in the console. */
#include <glob.h>
#include <unistd.h>

#include "tests/support/display.h"
#include "tests/support/edit.h"
#include "tests/support/rig.h"

SUITE(job_screen);

#define CLEAR "\x15"

static Display *two_tlks(const Rig *rig)
{
    Display *display = display_start("thermcon --port %s --family tlk --address 1-2", rig->port);
    display_await(display, "tlk:2      TLK41");
    display_await_gone(display, "scanning");
    return display;
}

static void answer(Display *display, const char *keys, const char *question, const char *reply)
{
    display_type(display, keys);
    display_await(display, question);
    display_type(display, reply);
}

Test(job_screen, back_up_compare_clone_and_undo)
{
    Rig *rig = rig_new("[tlk:1]\nPb=7\n[tlk:2]\n");
    Display *display = two_tlks(rig);
    answer(display, "b", "Back up tlk:1 as", CLEAR "one.ini\r");
    display_await(display, "of 1 device saved in one.ini");
    answer(display, "B", "Back up the port's devices as", CLEAR "one.ini\r");
    answer(display, "", "Replace the file?", "n");
    display_await(display, "Nothing was saved");
    assert_lacks(scratch_read("one.ini"), "[tlk:2]");

    answer(display, "jd", "Compare tlk:2 with", "one\r");
    assert_has(display_await(display, "▶Pb"), "40.0 °C           7.0 °C");
    assert_lacks(display->text, "Int ");
    scratch_file("a-table.ini", "[English]\n");
    answer(display, "1R", "Give tlk:2 the settings of", "");
    assert_has(display->text, "one.ini");
    assert_lacks(display->text, "a-table.ini");
    display_type(display, "\r");
    display_await(display, "Pb  Proportional band  40.0 → 7.0 °C");
    cr_assert_eq(panel_writes(rig, 1), 0);
    display_type(display, "y");
    display_await(display, "1 of 1 written and read back");
    cr_assert_str_eq(panel_get(rig, 1, "Pb"), "7.0");

    answer(display, "8", "written     Proportional band 40.0 → 7.0 °C", "");
    assert_lacks(display->text, "Store the parameters");
    display_type(display, "u");
    answer(display, "", "Pb  Proportional band  7.0 → 40.0 °C", "y");
    display_await(display, "tlk:2 undone");
    cr_assert_str_eq(panel_get(rig, 1, "Pb"), "40.0");
    answer(display, "u", "There is no write to undo", "q");
    cr_assert_eq(display_finish(display), 0);
}

Test(job_screen, a_long_plan_scrolls_and_a_reading_can_be_stopped)
{
    const char *program = "";
    for (int segment = 1; segment <= 9; segment++)
        program = scratch_format("%sprogram.%d.01=70\nprogram.%d.03=7\nprogram.%d.04=7\n", program,
                                 segment, segment, segment);
    Rig *rig = rig_new(scratch_format("[tecon:1]\n[tecon:2]\n%s", program));
    Display *display = display_start("thermcon --port %s --family tecon --address 1-2", rig->port);
    answer(display, "", "tecon:2    Tecon", "R");
    answer(display, "", "the settings of", "\r");
    display_await(display, "More below");
    assert_lacks(display->text, "program.9.04");
    for (int page = 0; page < 5; page++)
        answer(display, " ", "y: yes", "");
    display_await(display, "program.9.04");
    rig_faults(rig, (LineFaults){.paced = true});
    answer(display, "nb", "Back up tecon:1 as", CLEAR "cut.ini\r");
    answer(display, "", "(Esc stops)", "\x1b");
    display_await(display, "Stopped; nothing was saved");
    cr_assert_neq(access("cut.ini", F_OK), 0);
    cr_assert_eq(panel_writes(rig, 0), 0);
}

static Display *edited_offline(void)
{
    scratch_file("job.ini", scratch_read(test_data("backup-1.ini")));
    Display *display = display_start("thermcon open job.ini");
    answer(display, "", "offline", "\r/SP1\r");
    answer(display, "", "▶ SP1", "\r500\r");
    answer(display, "", "500 is out of range", CLEAR "123,4\r");
    answer(display, "", "Write to tlk:1 (offline)?", "y");
    display_await(display, "BACKUP, not saved");
    return display;
}

Test(job_screen, a_backup_is_edited_offline_with_the_same_checks)
{
    Display *display = edited_offline();
    answer(display, "q", "Quit without saving?", "n");
    answer(display, "b", "Save the backup as", "\r");
    answer(display, "", "Replace the file?", "y");
    answer(display, "", "Saved in job.ini", "q");
    cr_assert_eq(display_finish(display), 0);
    const Process *diff = run("thermcon diff job.ini %s", test_data("backup-1.ini"));
    assert_has(diff->out, "123.4 °C");
    assert_has(diff->error, "1 difference in 481 settings\n");
}

Test(job_screen, offline_edits_outlive_the_terminal)
{
    Display *display = edited_offline();
    display_hang_up(display);
    process_wait(display->process);
    glob_t found = {0};
    cr_assert_eq(glob("job.ini.unsaved-*.ini", 0, NULL, &found), 0);
    const char *rescued = scratch_read(found.gl_pathv[0]);
    globfree(&found);
    assert_has(rescued, "\nSP1=123.4 ");
    assert_has(scratch_read("job.ini"), "\nSP1=240.0 ");
}

Test(job_screen, the_log_adds_to_an_old_one_and_the_report_has_the_history)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=77\n[tlk:2]\n");
    scratch_file("old.csv", scratch_read(test_data("log-1.csv")));
    scratch_file("notes.txt", "precious\n");
    Display *display = two_tlks(rig);
    answer(display, "L", "Log every device to", CLEAR "notes.txt\r");
    answer(display, "", "is no log", "\r");
    answer(display, "L", "Log every device to", CLEAR "old.csv\r");
    display_await(display, "LOG");
    panel_fault(rig, 1, FAULT_SILENT, true);
    assert_soon(display_text(display) != NULL &&
                    strstr(scratch_read("old.csv"), ",tlk:2,1,,,,no reply,") != NULL,
                "no gap");
    panel_fault(rig, 1, FAULT_SILENT, false);
    display_await_gone(display, "STALE");
    answer(display, "P", "Save a report", CLEAR "r.html\r");
    answer(display, "", "The running log, old.csv", "running\r");
    answer(display, "", "Tolerance of the soaks", "two\r");
    answer(display, "", "That is no tolerance", "1,5\r");
    answer(display, "", "of 2 devices saved in r.html", "q");
    cr_assert_eq(display_finish(display), 0);
    assert_has(scratch_read("old.csv"), scratch_read(test_data("log-1.csv")));
    assert_has(scratch_read("old.csv"), ",tlk:1,1,77.0,77.0,");
    assert_has(scratch_read("r.html"), "No reply");
    assert_has(scratch_read("r.html"), "From the log old.csv");
    assert_has(scratch_read("r.html"), "Soaks, within ±1.5 K");
    cr_assert_str_eq(scratch_read("notes.txt"), "precious\n");
}

Test(job_screen, the_report_asks_for_a_log_only_where_there_is_one)
{
    Display *display = two_tlks(rig_new("[tlk:1]\n[tlk:2]\n"));
    scratch_file("program.csv", "target [°C],rate [K/h],hold [min]\n120,600,30\n");
    answer(display, "P", "Save a report", CLEAR "plain.html\r");
    display_await(display, "saved in plain.html");
    scratch_file("trial.csv", scratch_read(test_data("log-1.csv")));
    answer(display, "P", "Save a report", CLEAR "without.html\r");
    answer(display, "", "The latest log, trial.csv", "\r");
    display_await(display, "saved in without.html");
    answer(display, "P", "Save a report", CLEAR "with.html\r");
    answer(display, "", "The latest log, trial.csv", "latest\r");
    answer(display, "", "Tolerance of the soaks", "\r");
    answer(display, "", "saved in with.html", "q");
    cr_assert_eq(display_finish(display), 0);
    assert_lacks(scratch_read("plain.html"), "Soaks");
    assert_lacks(scratch_read("without.html"), "Soaks");
    assert_has(scratch_read("with.html"), "Soaks, with no tolerance stated");
}
