#include "jobs/report.h"

#include <unistd.h>

#include "base/text.h"
#include "jobs/backup.h"
#include "tests/support/logs.h"
#include "tests/support/plant.h"

SUITE(report);

static Snapshots found;
static Snapshots left;

static void release(void *snapshots)
{
    snapshots_free(snapshots);
}

static Snapshot *take(Snapshots *snapshots, Rig *rig, const char *name)
{
    Snapshot *snapshot = snapshots_add(snapshots);
    scratch_defer(release, snapshots);
    assert_ok(rig, report_take(rig_device(rig, name), PURPOSE_USER, (Progress){.context = NULL},
                               snapshot, &rig->error));
    return snapshot;
}

static ReportDevice member(const char *name, const char *port, const char *label)
{
    ReportDevice device = {.port = port};
    Error error;
    cr_assert_eq(device_name_parse(name, &device.name, &error), STATUS_OK);
    text_copy(device.label.text, sizeof device.label.text, label);
    return device;
}

static const char *page_of(Rig *rig, Report report)
{
    report.catalogue = scratch_catalogue();
    report.devices = &left;
    report.ports = &rig->options;
    assert_ok(rig, report_save("r.html", &report, &rig->error));
    return scratch_read("r.html");
}

/* From that heading to the next. */
static const char *section(const char *page, const char *heading)
{
    const char *start = strstr(page, scratch_format("<h2>%s", heading));
    cr_assert_not_null(start, "no %s", heading);
    const char *end = strstr(start + 1, "<h2>");
    return scratch_format("%.*s", (int)(end != NULL ? (size_t)(end - start) : strlen(start)),
                          start);
}

static void write_log(const char *device, const char *label, const char *actual)
{
    FILE *file = fopen("log.csv", "w");
    fputs("time,device,channel,pv,sp,out,state,alarms,label\n", file);
    for (int i = 0; i <= 30; i++)
        fprintf(file, "2026-12-20T09:%02d:00.000+01:00,%s,1,%s,100.0,40.0,ok,,%s\n", i, device,
                i == 20 ? actual : "100.0", label);
    fclose(file);
}

Test(report, as_found_stands_against_as_left)
{
    Rig *before = rig_new("[tlk:1]\n[tlk:2]\n[tlk:3]\n[tlk:4]\ntype=TLK42\n");
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\n[tlk:4]\n[tlk:5]\n");
    Snapshots loaded = {0};
    for (int address = 1; address <= 4; address++)
        take(&found, before, scratch_format("tlk:%d", address));
    assert_ok(rig, backup_save("found.ini", found.items, found.count, &rig->error));
    assert_ok(rig, backup_load(scratch_catalogue(), "found.ini", &loaded, &rig->error));
    assert_ok(rig, rig_set(rig, rig_device(rig, "tlk:2"), "Pb=7"));
    for (const char *address = "5421"; *address != '\0'; address++)
        take(&left, rig, scratch_format("tlk:%c", *address));
    ReportDevice devices[] = {
        member("tlk:1", rig->port, "Same"), member("tlk:2", rig->port, "Edited"),
        member("tlk:3", rig->port, "Gone"), member("tlk:4", rig->port, "Swapped")};
    devices[2].note = "Away for repair";
    ReportPlant plant = {.name = "Works 2",
                         .customer = "Miller",
                         .devices = devices,
                         .device_count = COUNT_OF(devices),
                         .found = &loaded};
    cr_assert(clock_parse_day("2025-03-04", &plant.found_at));

    const char *page = page_of(rig, (Report){.plant = &plant});
    const char *differences = section(page, "As found");
    static const char *const parts[] = {"2025-03-04",
                                        "Edited (tlk:2): changed",
                                        "40.0 °C</td><td class=\"n\">7.0 °C",
                                        "Gone (tlk:3): missing",
                                        "Swapped (tlk:4): of another type",
                                        "TLK42</td><td class=\"n\">TLK41",
                                        "tlk:5: new"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_has(differences, parts[i]);
    assert_lacks(differences, "Same");
    assert_lacks(differences, "Integral");
    assert_has(section(page, "Devices"), "Away for repair");
    assert_has(section(page, "Changes made"), "Edited (tlk:2)");
    assert_has(page, "Customer: Miller");
    assert_has(page, "missing: 1</span> – <bdi>Gone (tlk:3)");
    assert_lacks(page, "name alone");

    page = page_of(rig, (Report){.plant = &plant, .is_excerpt = true});
    assert_lacks(page, "Gone");
    assert_has(page, "not the whole plant");
    snapshots_free(&loaded);
}

Test(report, namesakes_are_paired_by_their_ports_or_not_at_all)
{
    Rig *one = rig_new("[tlk:1]\nSP1=111\n");
    Rig *other = rig_new("[tlk:1]\nSP1=222\n");
    take(&found, other, "tlk:1")->port = "B";
    take(&found, one, "tlk:1")->port = "A";
    panel_set(other, 0, "SP1", 2230);
    take(&left, other, "tlk:1")->port = "B";
    const ReportDevice devices[] = {member("tlk:1", "A", "North"), member("tlk:1", "B", "South")};
    const ReportPlant plant = {.devices = devices, .device_count = 2, .found = &found};
    const char *differences = section(page_of(one, (Report){.plant = &plant}), "As found");
    assert_has(differences, "North (tlk:1@A): missing");
    assert_has(differences, "South (tlk:1@B): changed");
    assert_has(differences, "222.0 °C</td><td class=\"n\">223.0 °C");

    found.items[0].port = found.items[1].port = NULL;
    differences = section(page_of(one, (Report){.plant = &plant}), "As found");
    assert_has(differences, "South (tlk:1@B): not compared");
    assert_lacks(differences, "223.0");
}

Test(report, labels_and_notes_stay_text_and_whole)
{
    static const char evil[] = "\"</style></svg><script>&\\";
    Rig *rig = rig_new("[tlk:1]\n");
    take(&left, rig, "tlk:1");
    write_log("<i>", "<script>", "100.0");
    ReportDevice devices[] = {member("tlk:1", rig->port, evil), member("tlk:2", evil, evil)};
    devices[0].note = devices[1].note = scratch_format("%s\n%5000s\x1b", evil, "the end");
    const ReportPlant plant = {
        .name = evil, .customer = evil, .note = evil, .devices = devices, .device_count = 2};
    const char *page = page_of(rig, (Report){.plant = &plant, .log.path = "log.csv"});
    assert_lacks(page, "<script");
    assert_lacks(page, "<i>");
    cr_assert_eq(count_of(page, "</style>"), 1);
    cr_assert_eq(count_of(page, "</svg>"), count_of(page, "<svg "));
    assert_has(page, "\\22 \\3c \\2f style\\3e ");
    assert_has(page, "&#38;\\\n ");
    cr_assert_eq(count_of(page, "the end?"), 2);
}

Test(report, a_finding_that_devices_share_is_told_once)
{
    Rig *rig = rig_new("[tlk:1]\nInt=20\ndEr=50\n[tlk:2]\nInt=20\ndEr=50\n");
    take(&left, rig, "tlk:1")->label = (DeviceLabel){.text = "Oven"};
    take(&left, rig, "tlk:2");
    const char *review = section(page_of(rig, (Report){.plant = NULL}), "Review");
    assert_has(review, "<bdi>Oven (tlk:1)</bdi>; <bdi>tlk:2</bdi>");
    cr_assert_eq(count_of(review, "dEr, Int</td>"), 1, "%s", review);
    assert_has(review, "Cure: ");
}

Test(report, each_program_is_plotted_from_its_start)
{
    Rig *rig = rig_new(
        "[tecon:1]\ntype=230-0012\nprogram.1.01=80\nprogram.1.03=20\n"
        "program.9.01=100\nprogram.9.03=30\nprogram.9.05=7\nprogram.7.01=150\nprogram.7.03=30\n"
        "program.11.01=50\nprogram.11.03=5\nprogram.11.05=12\nprogram.12.01=60\nprogram.12.03="
        "5\nprogram.12.05=11\n");
    take(&left, rig, "tecon:1");
    const char *page = page_of(rig, (Report){.plant = NULL});
    assert_has(page, "Chain: 1 → end");
    assert_has(page, "Chain: 9 → 7 → end");
    assert_has(page, "Chain: 11 → 12 → LOOP");
    cr_assert_eq(count_of(page, "<polyline"), 3);
}

Test(report, the_command_judges_a_log_and_warns_without_a_project)
{
    const Rig *rig = rig_new("[tlk:1]\n");
    write_log("tlk:1", "Oven 3", "103.0");
    const Process *process = on_rig(rig, "report r.html tlk:1 --log log.csv --tolerance 2");
    assert_exit(process, 0);
    assert_has(process->error, "matched by the port's name alone");
    const char *page = scratch_read("r.html");
    assert_has(page, "name alone");
    assert_has(page, "failed: 1");
    static const char *const parts[] = {"Oven 3 (tlk:1)", ">09:00:00<", ">0:30:00<",
                                        ">100.1<",        ">103<",      "0:29:00 (96.6 %)",
                                        "FAIL: outside"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_has(section(page, "Soaks"), parts[i]);

    assert_exit(on_rig(rig, "report r.html tlk:1 --log log.csv --tolerance 3K"), 0);
    assert_has(scratch_read("r.html"), "<td>pass</td>");
    assert_exit(on_rig(rig, "report r.html tlk:1 --log log.csv"), 0);
    assert_lacks(scratch_read("r.html"), "<td>pass</td>");
    assert_lacks(scratch_read("r.html"), "FAIL");
}

Test(report, a_bad_log_or_tolerance_writes_nothing)
{
    const Rig *rig = rig_new("[tlk:1]\n");
    static const char *const calls[][2] = {
        {"r.html --tolerance 2", "give --log"},
        {"r.html --log log.csv --tolerance 0", "is no tolerance"},
        {"r.html --log log.csv --tolerance 2%", "is no tolerance"},
        {"r.html --log nowhere.csv", "nowhere.csv"},
        {"r.html --log log.csv", "log.csv:22: \"hot\" is not a number"},
        {"./log.csv --log log.csv", "is the log"}};
    write_log("tlk:1", "", "hot");
    scratch_file("r.html", "signed");
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        const Process *process = on_rig(rig, "report %s tlk:1", calls[i][0]);
        assert_exit(process, 2);
        assert_has(process->error, calls[i][1]);
    }
    cr_assert_str_eq(scratch_read("r.html"), "signed");
    cr_assert_neq(access("r.html.~1~", F_OK), 0);
}
