/* A project's report, through the real program. */
#include <time.h>

#include "base/text.h"
#include "tests/support/display.h"
#include "tests/support/plant.h"
#include "tests/support/projects.h"

SUITE(project_report);

#define TLKS "--family tlk --address 1-4"

enum { YEAR = 365 * 86400 };

/* Ten minutes from `age` seconds ago, with other cells for 50 s in the middle. */
static void write_log(time_t age, const char *device, const char *label, const char *middle)
{
    const time_t start = time(NULL) - age;
    FILE *file = fopen("log.csv", "w");
    fputs("time,device,channel,pv,sp,out,state,alarms,label\n", file);
    for (int i = 0; i < 600; i++)
        fprintf(file, "%s,%s,1,%s,,%s\n", clock_iso((start + i) * SECOND).text, device,
                middle != NULL && i >= 300 && i < 350 ? middle : "180,180,40,ok", label);
    fclose(file);
}

static const char *warnings;

static const char *page_with(const char *options)
{
    const Process *process =
        in_project("report r.html%s%s", options[0] != '\0' ? " " : "", options);
    assert_exit(process, 0);
    warnings = process->error;
    return scratch_read("r.html");
}

static const char *first_page(const char *page)
{
    return scratch_format("%.*s", (int)(strstr(page, "<h2>As found") - page), page);
}

#define LOG "--log log.csv --tolerance 2"

Test(project_report, a_log_of_another_plant_or_year_is_warned_of)
{
    projects_new(rig_new("[tlk:1]\n[tlk:2]\n"), TLKS);
    assert_exit(in_project("label tlk:1 Hot"), 0);
    write_log(0, "tlk:1", "Hot", NULL);
    const char *page = first_page(page_with(LOG));
    assert_lacks(warnings, "warning");
    assert_lacks(page, "Warning");
    assert_has(page, "passed: 1<");
    assert_has(page, scratch_format("log.csv, %.10s", strchr(scratch_read("log.csv"), '\n') + 1));
    page_with("tlk:2 " LOG);
    assert_lacks(warnings, "warning");

    static const struct {
        time_t age;
        const char *device, *label, *warning, *shown, *lacked;
    } cases[] = {{YEAR, "tlk:1", "Hot", "before the state as found", "log in doubt", "labels are"},
                 {0, "tlk:1", "Kiln", "its labels are not", "log in doubt", "before the state"},
                 {0, "tlk:2", "Kiln", "its labels are not", "log in doubt", "<bdi>Kiln (tlk:2)"},
                 {0, "tlk:9", "Kiln", "not counted: Kiln (tlk:9)", "no soak", "passed: 1"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_log(cases[i].age, cases[i].device, cases[i].label, NULL);
        page = page_with(LOG);
        assert_has(warnings, cases[i].warning);
        assert_has(first_page(page), cases[i].warning);
        assert_has(first_page(page), cases[i].shown);
        assert_lacks(page, cases[i].lacked);
    }
}

Test(project_report, an_excursion_shows_on_the_first_page_and_a_fault_is_named)
{
    projects_new(rig_new("[tlk:1]\n"), TLKS);
    write_log(0, "tlk:1", "", "140,181,40,ok");
    const char *page = page_with(LOG);
    assert_has(first_page(page), "alarm\">excursions outside the soaks: 1");
    assert_has(first_page(page), "alarm\">excursion<");
    assert_has(page, ">0:00:50<");
    assert_has(page, ">140<");
    write_log(0, "tlk:1", "", ",180,0,over range");
    assert_has(page_with(LOG), "FAIL: over range");
    write_log(0, "tlk:1", "", "180,,0,ok");
    assert_has(page_with(LOG), "FAIL: control off");
}

Test(project_report, a_visit_tells_what_differs_from_the_reference)
{
    projects_new(rig_new("[tlk:1]\nSP1=240\n[tlk:2]\n[tlk:3]\n"), TLKS);
    assert_lacks(page_with(""), "As accepted");
    assert_exit(in_project("project accept"), 0);
    assert_has(page_with(""), "Every device is left as it was accepted");

    const Rig *later = rig_new("[tlk:1]\nSP1=250\n[tlk:2]\ntype=TLK43\n[tlk:3]\n[tlk:4]\n");
    assert_exit(in_project("project visit --port %s", later->port), 3);
    const char *page = page_with(scratch_format("--port %s", later->port));
    static const char *const states[] = {"changed", "of another type", "new"};
    for (size_t i = 0; i < COUNT_OF(states); i++) {
        assert_has(first_page(page), scratch_format("alarm\">%s: 1<", states[i]));
        assert_has(first_page(page), scratch_format("alarm\">%s</td>", states[i]));
    }
    const char *table = strstr(page, "<h2>As accepted");
    assert_has(table, "240.0 °C</td><td class=\"n\">250.0 °C");
    assert_has(table, "tlk:2: of another type");
    assert_has(table, "tlk:4: new");
    assert_lacks(table, "tlk:3: unchanged");
}

Test(project_report, a_setting_with_a_value_on_one_side_is_named)
{
    projects_new(rig_new("[tlk:1]\n"), TLKS);
    assert_exit(projects_shell("sed -i '/^Pb *=/d' plant/as-found/tlk-1.ini"), 0);
    assert_has(page_with(""), "which were not compared: Pb<");
}

Test(project_report, undone_writes_are_marked_and_earlier_ones_mentioned_where_there_are_any)
{
    projects_new(rig_new("[tlk:1]\n"), TLKS);
    assert_exit(in_project("set tlk:1 Pb=7"), 0);
    assert_exit(in_project("set tlk:1 SP1=55.5"), 0);
    assert_exit(in_project("undo --yes"), 0);
    const char *page = page_with("");
    assert_has(page, "7.0 °C</td><td>written</td>");
    assert_has(page, "55.5 °C</td><td>written, undone later</td>");
    assert_has(page, "<td>written, by an undo</td>");
    assert_lacks(page, "Writes before");
    assert_exit(in_project("project visit --yes"), 3);
    assert_has(page_with(""), "Writes before");
}

Test(project_report, namesakes_have_the_projects_names_and_a_log_keeps_its_own)
{
    const Rig *one = rig_new("[tlk:1]\n");
    const Rig *other = rig_new("[tlk:1]\n");
    projects_new(one, scratch_format("--port %s " TLKS, other->port));
    write_log(0, scratch_format("tlk:1@%s", other->port), "", NULL);
    const char *page = page_with(LOG);
    assert_has(page, "<bdi>tlk:1@2</bdi>");
    assert_has(page, "passed: 1/1");
    assert_lacks(page, "tlk:1@/");
    write_log(0, "tlk:1", "", NULL);
    assert_lacks(page_with(LOG), "passed: 1");
}

Test(project_report, the_console_offers_no_log_from_before_the_state_as_found)
{
    projects_new(rig_new("[tlk:1]\n"), "--family tlk --address 1");
    write_log(YEAR, "tlk:1", "", NULL);
    scratch_file("plant/logs/old.csv", scratch_read("log.csv"));
    Display *display = display_start("thermcon --project plant");
    display_await(display, "TLK41");
    display_await_gone(display, "scanning");
    display_type(display, "P");
    display_answer(display, "Save a report", "\x15one.html\r");
    display_await(display, "saved in one.html");
    write_log(0, "tlk:1", "", NULL);
    scratch_file("plant/logs/new.csv", scratch_read("log.csv"));
    display_type(display, "P");
    display_answer(display, "Save a report", "\x15two.html\r");
    display_answer(display, "The latest log, new.csv", "\r");
    display_answer(display, "saved in two.html", "q");
    cr_assert_eq(display_finish(display), 0);
}
