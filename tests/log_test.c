/* What is made for other programs to open: the log and the report. */
#include "jobs/log.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/process.h"
#include "support/rig.h"

SUITE(log);

Test(log, every_family_gives_the_designs_rows)
{
    Rig *rig =
        rig_new("[tlk:1]\nSP1=240\n[ziehl:3]\nfaults=sensor 3\n[tecon:5]\n[ssc:12]\nsp1=77\n");
    const Process *log = run(
        "thermcon log --port %s tlk:1 ziehl:3 tecon:5,ssc:12 --count 2 --interval 0", rig->port);
    assert_exit(log, 0);
    const char *fixture = scratch_read(test_data("log-1.csv"));
    cr_assert_eq(strncmp(log->out, fixture, strcspn(fixture, "\n") + 1), 0);
    assert_has(log->out, ",tlk:1,1,240.0,240.0,");
    assert_has(log->out, ",ziehl:3,3,,,,sensor open,");
    assert_has(log->out, ",ssc:12,1,77,77,");
    size_t rows = 0;
    for (const char *at = log->out; (at = strstr(at, ",tecon:5,1,")) != NULL; at++)
        rows++;
    cr_assert_eq(rows, 2);
    cr_assert_str_eq(
        json_at(run("thermcon log --json --port %s tlk:1 --count 1", rig->port)->out, "sp"),
        "240.0");
}

Test(log, a_lost_port_is_a_gap_and_is_opened_again)
{
    Process *sim = process_start("thermcon sim --link port", NULL);
    process_await_output(sim, "port");
    Process *log = process_start("thermcon log --port port tlk:1 --interval 0.2", NULL);
    process_await_output(log, ",240.0,");
    Rig *other = rig_new("[tlk:1]\nSP1=33\n");
    process_end(sim, SIGTERM);
    process_await_output(log, ",tlk:1,1,,,,port gone,\n");
    cr_assert_eq(symlink(other->port, "port"), 0);
    process_await_output(log, ",33.0,33.0,");
}

Test(log, silence_is_a_gap_and_it_goes_on)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=240\n");
    Process *log = process_start(
        scratch_format("thermcon log --port %s tlk:1 --interval 0,1", rig->port), NULL);
    process_await_output(log, ",240.0,");
    panel_fault(rig, 0, FAULT_SILENT, true);
    process_await_output(log, ",tlk:1,1,,,,no reply,\n");
    panel_set(rig, 0, "SP1", 1230);
    rig_advance(rig, 1);
    panel_fault(rig, 0, FAULT_SILENT, false);
    process_await_output(log, ",123.0,");
    assert_exit(process_end(log, SIGINT), 0);
    cr_assert_eq(log->out[strlen(log->out) - 1], '\n');
}

Test(log, ticks_keep_their_distance_from_the_first)
{
    const Micros hour = 3600 * SECOND;
    Metronome metronome = metronome_start();
    metronome.start = metronome.next -= 7 * hour / 2;
    cr_assert_not(metronome_advance(&metronome, hour));
    cr_assert_eq(metronome.next - metronome.start, 4 * hour);
    cr_assert(metronome_advance(&metronome, hour));
    cr_assert_eq(metronome_wall(&metronome, metronome.next) - metronome.start_wall, 5 * hour);
}

Test(log, a_full_disk_ends_it_with_a_failure)
{
    Rig *rig = rig_new("[tlk:1]\n");
    const Process *log =
        run("prlimit --fsize=300 %s log --port %s tlk:1 --interval 0", thermcon_path(), rig->port);
    assert_exit(log, 1);
    assert_has(log->error, "could not be written");
}

Test(log, text_is_no_formula)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    log_write_csv(out, "t", "d", &(LogRow){1, .state = "=1+1", .alarms = "@a; +b, \"c\""});
    fclose(out);
    scratch_defer(free, text);
    cr_assert_str_eq(text, "t,d,1,,,,'=1+1,\"'@a; '+b, \"\"c\"\"\"\n");
}

Test(log, the_report_has_everything_and_needs_nothing)
{
    Rig *rig = rig_new("[tlk:1]\n[ziehl:2]\nfaults=sensor "
                       "3\n[tecon:3]\nprogram.1.01=80\nprogram.1.03=30\n[ssc:4]\n");
    assert_exit(run("thermcon set --port %s tlk:1 Pb=7", rig->port), 0);
    assert_exit(run("thermcon report --port %s r.html --address 1-4", rig->port), 0);
    const char *page = scratch_read("r.html");
    static const char *const parts[] = {"tlk:1: TLK41",  "ziehl:2: ",    "tecon:3: ",
                                        "ssc:4: ",       "sensor open",  "<polyline",
                                        "40.0 → 7.0 °C", "Integral time"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_has(page, parts[i]);
    assert_lacks(page, "src=");
    assert_lacks(page, "href=");
    assert_exit(run("thermcon report --port %s r.html tlk:1 --since 2999-01-01", rig->port), 0);
    assert_lacks(scratch_read("r.html"), "→ 7.0");
}

Test(log, text_in_the_report_is_no_markup)
{
    scratch_file(
        "tables/own.ini",
        "[Model-<b>X]\nFamily=tlk\nTables=Registers-Own\nWords=4\n"
        "[Registers-Own]\nRows=1\n1=<script>, <img src=x>, <i>, 1, 1, 4, 0x2800, 1, key=own\n");
    Rig *rig = rig_new("[tlk:1]\n");
    assert_exit(
        run("thermcon report --port %s r.html tlk:1 --tables tables --table <b>X", rig->port), 0);
    const char *page = scratch_read("r.html");
    assert_has(page, "&#60;img src=x&#62;");
    static const char *const tags[] = {"<script", "<img", "<i>", "<b>"};
    for (size_t i = 0; i < COUNT_OF(tags); i++)
        assert_lacks(page, tags[i]);
}
