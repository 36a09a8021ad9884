/* What the check finds in a Modbus table. */
#include "tests/support/process.h"

SUITE(modbus_check);

static const Process *check(const char *model_keys, const char *row)
{
    return run(
        "thermcon tables check %s",
        scratch_file("t.ini", scratch_format("[Model-X]\nFamily=modbus\nTables=Registers-X\n%s\n"
                                             "[Registers-X]\n"
                                             "1=, Run, , 1, 0, 1, 1, 1, key=run, "
                                             "choices=0:stop|1:go\n%s\n",
                                             model_keys, row)));
}

Test(modbus_check, each_slip_is_named_with_its_line)
{
    static const char *const cases[][3] = {
        {"", "2=, A, , 1, 0, 9, 2, 1, key=a, area=input", "t.ini:7: "},
        {"", "2=, A, , 1, 0, 1, 2, 1, key=a, area=discrete", "t.ini:7: "},
        {"", "2=, A, , 1, 0, 9, 41003, 1, key=a", "1002"},
        {"", "2=, A, , 1, 0, 9, 0010, 1, key=a", "0x0010"},
        {"", "2=, A, , 1, 0, 9, 2, 1, key=a, type=float", "t.ini:7: "},
        {"", "2=, A, , 1, 0, 9, 2, 2, key=a, area=coil", "t.ini:7: "},
        {"", "2=, A, , 1, 0, 9, 2, 1, key=a, bits=16:high", "t.ini:7: "},
        {"", "2=, A, , 1, 0, 9, 2, 1, key=a, needs=setup", "Setup="},
        {"Write=6", "2=, A, , 1, 0, 9, 2, 2, key=a, type=float", "16"},
        {"On=run:start", "", "t.ini:4: "},
        {"On=run:2", "", "t.ini:4: "},
        {"On=walk:1", "", "t.ini:4: "},
        {"On=9:1, shows=walk:1", "", "t.ini:4: "},
        {"Unlock=9:1", "", "back="},
        {"Guard=walk:1", "", "walk"},
        {"Identify=5:\"", "", "t.ini:4: "},
    };
    assert_exit(check("On=run:go", ""), 0);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Process *checked = check(cases[i][0], cases[i][1]);
        cr_assert_eq(checked->status, 2, "%s%s", cases[i][0], cases[i][1]);
        assert_has(checked->error, cases[i][2]);
    }
}

Test(modbus_check, a_table_with_a_suspect_address_still_loads_and_hex_is_never_suspect)
{
    assert_exit(check("", "2=, A, , 1, 0, 9, 0xA02B, 1, key=a"), 0);
    check("", "2=, A, , 1, 0, 9, 41003, 1, key=a");
    assert_has(run("thermcon tables show t.ini")->out, "0xA02B");
}
