/* The real program against devices that answer with the manuals' own bytes, not with our
 * simulator's. */
#include "tests/support/process.h"
#include "tests/support/script.h"

SUITE(manual);

#define TECON_VERSION                                                                              \
    {                                                                                              \
        "#0502v00C0\r", "<0205=230-000ED7\r", 0                                                    \
    }
#define TECON_POLL "#0502C00****************************25\r"
#define TECON_PROCESS "<0205=000003E8********000003CB********007D****0001****0074\r"

Test(manual, tecon_status)
{
    Script *script =
        script_start((const Cue[]){TECON_VERSION, {TECON_POLL, TECON_PROCESS, 0}, {0}});
    const Process *status = run("thermcon status --port %s tecon:5 --json", script_port(script));
    assert_exit(status, 0);
    cr_assert_str_eq(
        json_at(status->out, "channels"),
        "[{\"pv\":97.1,\"sp\":100.0,\"out\":12.5,\"state\":\"ok\",\"unit\":\"°C\",\"channel\":1}]");
    cr_assert_str_eq(json_at(status->out, "alarms"), "[]");
    const Process *scan =
        run("thermcon scan --port %s --family tecon --address 5 --json", script_port(script));
    assert_has(
        scan->out,
        "[{\"device\":\"tecon:5\",\"type\":\"230\",\"version\":\"1.4\",\"table\":\"230-0012\","
        "\"match\":\"inferred\",\"line\":\"9600,7O1\"");
    cr_assert_eq(script_unexpected(script), 0);
}

Test(manual, tecon_setpoint_and_on)
{
    Script *script = script_start((const Cue[]){
        TECON_VERSION,
        {TECON_POLL, TECON_PROCESS, 1},
        {"#0502W01FF869C\r", "<0205=40\r", 1},
        {TECON_POLL, "<0205=FFFFFF86********000003CB********007D****0000****00E5\r", 1},
        {TECON_POLL, "<0205=FFFFFF86********000003CB********007D****0000****00E5\r", 1},
        {"#0502e00AF\r", "<0205=40\r", 1},
        {TECON_POLL, TECON_PROCESS, 1},
        /* The alarm limits, against which a new setpoint is reviewed. */
        {"#0502c00AD\r", "<0205=0FA0FE0C0000000000000FA0FE0C000000000000000000000A\r", 1},
        {0}});
    const Process *set = run("thermcon set --port %s tecon:5 sp1=-12,2 --yes", script_port(script));
    assert_exit(set, 0);
    assert_has(set->out, "100.0 → -12.2 °C, written and read back");
    assert_exit(run("thermcon do --port %s tecon:5 on", script_port(script)), 0);
    cr_assert(script_times_asked(script, 2) == 1 && script_times_asked(script, 5) == 1);
    cr_assert_eq(script_unexpected(script), 0);
}

Test(manual, tecon_record_of_another_length_is_neither_shown_nor_written)
{
    Script *script =
        script_start((const Cue[]){TECON_VERSION, {"#0502r00BC\r", "<0205=1FE22E\r", 0}, {0}});
    const Process *get =
        run("thermcon get --port %s tecon:5 control.01 --json", script_port(script));
    assert_exit(get, 1);
    cr_assert_str_eq(json_at(get->out, "values/control.01/value"), "null");
    const Process *set =
        run("thermcon set --port %s tecon:5 control.01=5 --yes", script_port(script));
    assert_exit(set, 1);
    assert_has(set->error, "not as long as [ReglerParameter-402] says");
    cr_assert_eq(script_unexpected(script), 0);
}

Test(manual, tecon_stars_and_odd_values_go_back_as_they_came)
{
    Script *script = script_start((const Cue[]){{"#0502v00C0\r", "<0205=246-000ADA\r", 0},
                                                {"#0502b00AC\r", "<0205=****ffff80\r", 1},
                                                {"#0502b00AC\r", "<0205=0001ffff99\r", 1},
                                                {"#0502B000005ffffE9\r", "<0205=40\r", 1},
                                                {"#0502b00AC\r", "<0205=0005ffff9D\r", 1},
                                                {0}});
    const Process *absent = run("thermcon set --port %s tecon:5 alarm.01=5", script_port(script));
    assert_exit(absent, 2);
    assert_has(absent->error, "not available");
    assert_exit(run("thermcon set --port %s tecon:5 alarm.01=5", script_port(script)), 0);
    cr_assert_eq(script_unexpected(script), 0);
}

/* It is off, and takes protocol C's segment without a word, but never shows it. */
Test(manual, tecon_is_not_switched_on_at_another_segment)
{
    static const char off_at_2[] = "<0205=000003E8********000003CB********007D****0000****0275\r";
    Script *script =
        script_start((const Cue[]){TECON_VERSION,
                                   {TECON_POLL, off_at_2, 0},
                                   {"#0502N0003FB\r", "<0205?04A6\r", 0},
                                   {"#0502C00**********************03****34\r", off_at_2, 0},
                                   {"#0502N0004FC\r", "<0205?06A8\r", 0},
                                   {0}});
    const Process *start = run("thermcon do --port %s tecon:5 start 3 --yes", script_port(script));
    assert_exit(start, 1);
    assert_has(start->error, "does not show segment 3");
    cr_assert_eq(script_times_asked(script, 3), 1);
    /* A segment that it refuses as such is not tried another way. */
    assert_exit(run("thermcon do --port %s tecon:5 start 4 --yes", script_port(script)), 1);
    cr_assert_eq(script_unexpected(script), 0);
}

Test(manual, ssc_status_by_group)
{
    Script *script = script_start(
        (const Cue[]){{"\n0C011001E2\r", "\n0C01100120D100F1\r", 0},
                      {"\n0C011002E1\r", "\n0C011003E0\r", 0},
                      {"\n0C01150AD4\r", "\n0C01151000F8002000FA0060002A0070000000C2\r", 0},
                      {"\n0C0110786B\r", "\n0C011003E0\r", 0},
                      {"\n0C01108F54\r", "\n0C01108F00010053\r", 0},
                      {"\n0C01101BC8\r", "\n0C01101B000000C8\r", 0},
                      {0}});
    const Process *status = run("thermcon status --port %s ssc:12 --json", script_port(script));
    assert_exit(status, 0);
    assert_has(status->out, "{\"pv\":248,\"sp\":250,\"out\":42,\"state\":\"ok\",\"unit\":\"°C\"");
    cr_assert_eq(script_unexpected(script), 0);
}

Test(manual, ssc_volatile_write)
{
    Script *script = script_start((const Cue[]){{"\n1B011001D3\r", "\n1B01100120D100E2\r", 0},
                                                {"\n1B011002D2\r", "\n1B011003D1\r", 0},
                                                {"\n1B01104094\r", "\n1B01104000030091\r", 1},
                                                {"\n1B0120400005007F\r", "\n1B012000C4\r", 1},
                                                {"\n1B01104094\r", "\n1B0110400005008F\r", 1},
                                                {0}});
    const Process *set =
        run("thermcon set --port %s ssc:27 0x40=5 --volatile --json", script_port(script));
    assert_exit(set, 0);
    cr_assert_str_eq(json_at(set->out, "changes/0/key"), "\"0x40\"");
    cr_assert_str_eq(json_at(set->out, "changes/0/outcome"), "\"written\"");
    cr_assert_eq(script_unexpected(script), 0);
}

Test(manual, ziehl_tr600)
{
    Script *script = script_start((const Cue[]){
        {"s01r0048\r\n", "sTR600;01;0;+154;-055;+268;+999;+980;-999;1;0;0;1;0;0;1;02;119\r\n", 0},
        {0}});
    const Process *status = run("thermcon status --port %s ziehl:1", script_port(script));
    assert_exit(status, 0);
    assert_has(status->out, "TR 600");
    assert_has(status->out, "2        -55 °C");
    assert_has(status->out, "4        -       -         -       sensor open\n"
                            "5        -       -         -       not connected\n"
                            "6        -       -         -       short/reversed\n"
                            "ALARM: Alarm 1\nALARM: Alarm 4\nALARM: Alarm 7\n"
                            "ALARM: Internal error 2\n");
}

#define TR600_ALARMS_5_AND_6 "sTR600;01;0;+050;+051;+052;+053;+180;+185;0;0;0;0;1;1;0;00;124\r\n"

Test(manual, ziehl_tr600_may_answer_every_mode_with_its_text)
{
    static const char *const replies[] = {
        TR600_ALARMS_5_AND_6, "sTR600;01;2;+050;+051;+052;+053;+180;+185;0;0;0;0;1;1;0;00;126\r\n"};
    for (size_t i = 0; i < COUNT_OF(replies); i++) {
        Script *script = script_start((const Cue[]){
            {"s01r0048\r\n", TR600_ALARMS_5_AND_6, 0}, {"s01r2050\r\n", replies[i], 0}, {0}});
        const Process *status = run("thermcon status --port %s ziehl:1", script_port(script));
        assert_exit(status, 0);
        assert_has(status->out, "TR 600");
        assert_has(status->out, "185 °C");
        assert_has(status->out, "ok\nALARM: Alarm 5\nALARM: Alarm 6\n");
    }
}

Test(manual, ziehl_tr800_is_not_taken_for_a_tr600_by_a_late_reply)
{
    static const char text[] = "sTR600;01;0;+050;+051;+052;+053;+180;+185;0;0;0;1;0;0;1;00;124\r\n";
    static const char binary[] = "hex:73 54 52 38 30 30 3B 30 31 3B 32 3B 1C 00 "
                                 "F4 01 01 F4 01 01 F4 01 01 F4 01 01 F4 01 01 "
                                 "F4 01 01 F4 01 01 F4 01 01 08 01 00 00 A7 CB";
    Script *script = script_start((const Cue[]){
        {"s01r0048\r\n", text, 0}, {"s01r2050\r\n", text, 1}, {"s01r2050\r\n", binary, 0}, {0}});
    const Process *get = run("thermcon get --port %s ziehl:1 alarms --json", script_port(script));
    assert_exit(get, 0);
    cr_assert_str_eq(json_at(get->out, "values/alarms/text"), "\"Alarm 4\"");
}

Test(manual, a_devices_text_stays_text)
{
    Script *script = script_start((const Cue[]){{"#0502v00C0\r", "<0205=\x1b[2J000A03\r", 0}, {0}});
    const Process *scan =
        run("thermcon scan --port %s --family tecon --address 5", script_port(script));
    assert_has(scan->out, "tecon:5  ?[2J  1.0      -      unknown");
}
