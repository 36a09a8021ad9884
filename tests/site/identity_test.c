/* Which table a Modbus device gets, and how sure that is. */
#include <glob.h>

#include "tests/support/modbus_peer.h"
#include "tests/support/plant.h"

SUITE(identity);

static const char *model(const char *name, const char *signs)
{
    return scratch_format("[Model-%s]\nFamily=modbus\n%s\nTables=Registers-Example\n", name, signs);
}

/* "TABLE MATCH" of a device with 0x2465 at 10, "XY12" at 20, and 3 at 30. */
static const char *found_with(const char *models)
{
    static ModbusPeer *peer;
    if (peer == NULL)
        peer = modbus_peer_on_pty(
            100, (const int[][2]){{10, 0x2465}, {20, 0x5859}, {21, 0x3132}, {30, 3}, {-1, 0}});
    modbus_peer_set_input(peer, 40, 4712);
    modbus_peer_set_coil(peer, 2, true);
    scratch_file(".config/thermcon/tables/own.ini", models);
    const char *out =
        run("thermcon scan --port %s --address 7 --family modbus --json", modbus_peer_port(peer))
            ->out;
    return scratch_format("%s %s", json_at(out, "0/table"), json_at(out, "0/match"));
}

Test(identity, alternatives_masks_text_and_any_area)
{
    static const char *const cases[][2] = {
        {"10:0x2400/0x2465", "\"A\" \"exact\""},  {"10&0xFFF0:0x2460", "\"A\" \"exact\""},
        {"20:\"XY12\"", "\"A\" \"exact\""},       {"input 40:4712|coil 2:1", "\"A\" \"exact\""},
        {"30:1..5", "\"A\" \"inferred\""},        {"coil 2:1", "\"A\" \"inferred\""},
        {"10&0xFFF0:0x2470", "null \"unknown\""}, {"20:\"XY13\"", "null \"unknown\""},
        {"40:4712", "null \"unknown\""},          {"10:0x2465|coil 3:1", "null \"unknown\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *found = found_with(model("A", scratch_format("Identify=%s", cases[i][0])));
        cr_assert_str_eq(found, cases[i][1], "%s: %s", cases[i][0], found);
    }
}

Test(identity, a_device_that_matches_two_tables_is_never_exact)
{
    assert_has(found_with(scratch_format("%s%s", model("A", "Identify=10:0x2465"),
                                         model("B", "Identify=20:\"XY\""))),
               "inferred");
}

Test(identity, a_weak_table_of_the_first_format_is_still_written_and_gives_way_to_no_shipped_one)
{
    ModbusPeer *peer = modbus_peer_on_pty(0x200, (const int[][2]){{30, 1}, {0x11, 4000}, {-1, 0}});
    const char *set =
        scratch_format("thermcon set --port %s modbus:7 sp1=50", modbus_peer_port(peer));
    scratch_file(".config/thermcon/tables/own.ini", model("A", "Identify=30:1/7"));
    assert_exit(run("%s", set), 2);
    scratch_file(".config/thermcon/tables/own.ini", model("A", "Identify=30:1"));
    assert_has(run("%s", set)->error, "other devices may match");
    cr_assert_eq(modbus_peer_held(peer, 0x10), 500);
    modbus_peer_set(peer, 0x10, 0);
    modbus_peer_set(peer, 122, 0x2260);
    assert_has(run("%s", set)->error, "matches both the table A and Eurotherm-2200");
    assert_exit(run("%s --yes", set), 0);
    cr_assert_eq(modbus_peer_held(peer, 0x10), 500);
}

#define NAMELESS "[modbus:2]\ntype=Watlow-PM\nsp1=302\n"

Test(identity, a_device_without_one_is_offered_its_likely_table_and_the_choice_is_kept)
{
    Rig *rig = rig_new(NAMELESS);
    const char *scanned = on_rig(rig, "scan --address 2 --json")->out;
    cr_assert_str_eq(json_at(scanned, "0/device"), "\"modbus:2\"");
    cr_assert_str_eq(json_at(scanned, "0/table"), "null");
    cr_assert_str_eq(json_at(scanned, "0/likely"), "[\"Watlow-PM\"]");
    assert_exit(on_rig(rig, "get modbus:2 sp1"), 2);
    assert_has(on_rig(rig, "get tlk:2 sp1 --table Watlow-PM")->out, "302.0 °F");
    assert_has(on_rig(rig, "get modbus:2 sp1")->out, "302.0 °F");
    cr_assert_str_eq(json_at(on_rig(rig, "scan --address 2 --json")->out, "0/match"), "\"chosen\"");
    on_rig(rig, "status modbus:2 --table none");
    assert_exit(on_rig(rig, "get modbus:2 sp1"), 2);
}

Test(identity, a_choice_does_not_pass_to_the_device_that_replaces_it)
{
    ModbusPeer *peer =
        modbus_peer_on_pty(0x1100, (const int[][2]){{0x1001, 800}, {0x1009, 470}, {-1, 0}});
    const char *port = modbus_peer_port(peer);
    assert_has(run("thermcon get --port %s modbus:7 pb --table Delta-DTB", port)->out, "47.0");
    assert_has(run("thermcon get --port %s modbus:7 pb", port)->out, "47.0");
    modbus_peer_set(peer, 0x1005, 1234);
    assert_exit(run("thermcon get --port %s modbus:7 pb", port), 2);
}

Test(identity, a_choice_of_the_first_format_is_still_followed)
{
    Rig *rig = rig_new_listening(NAMELESS, "0");
    assert_exit(on_rig(rig, "status modbus:2 --table Watlow-PM"), 0);
    glob_t files;
    cr_assert_eq(glob(".local/state/thermcon/chosen/*.ini", 0, NULL, &files), 0);
    const char *path = scratch_format("%s", files.gl_pathv[0]);
    globfree(&files);
    cr_assert_str_eq(scratch_read(path), scratch_read(test_data("chosen-1.ini")));
    scratch_file(path, "[Port]\nFormat=2\n[modbus:2]\nTable=Watlow-PM\n");
    assert_exit(on_rig(rig, "get modbus:2 sp1"), 2);
    scratch_file(path, scratch_read(test_data("chosen-1.ini")));
    assert_exit(on_rig(rig, "get modbus:2 sp1"), 0);
}

Test(identity, the_scan_says_how_to_look_on_other_lines_and_that_finds_them)
{
    Rig *rig = rig_new("[modbus:1]\ntype=West-6100\n[modbus:2]\ntype=Delta-DTB\n"
                       "line=9600,7E1,ascii\n");
    const Process *usual = on_rig(rig, "scan --address 1-2 --json");
    cr_assert_str_eq(usual->out, "[]\n");
    assert_has(usual->error, "West-6100 4800,8N1");
    assert_has(usual->error, "--family modbus");
    const char *wider = on_rig(rig, "scan --address 1-2 --family modbus --json")->out;
    cr_assert_str_eq(json_at(wider, "0/line"), "\"4800,8N1\"");
    cr_assert_str_eq(json_at(wider, "1/line"), "\"9600,7E1,ascii\"");
}
