/* Programs as files, through the command, judged by what the simulated devices hold. */
#include "base/text.h"
#include "tests/support/display.h"
#include "tests/support/plant.h"

SUITE(program);

#define HEADINGS "target [°C],rate [K/h],hold [min]"
#define PLAIN HEADINGS "\n120,600,30\n180,,60\n40,300,0\n"
#define TECON "[tecon:1]\ntype=230-0022\n"

static Rig *rig_of(const char *type, const char *settings)
{
    Rig *rig = rig_new(
        scratch_format("[modbus:1]\ntype=%s\n%s[modbus:2]\ntype=%s\n", type, settings, type));
    assert_exit(on_rig(rig, "status modbus:1 --table %s", type), 0);
    assert_exit(on_rig(rig, "status modbus:2 --table %s", type), 0);
    return rig;
}

static const Process *load(Rig *rig, const char *device, const char *text, const char *options)
{
    scratch_file("p.csv", text);
    return on_rig(rig, "program %s load p.csv%s", device, options);
}

static const char *saved(Rig *rig, const char *device)
{
    assert_exit(on_rig(rig, "program %s save out.csv", device), 0);
    return scratch_read("out.csv");
}

static void assert_refused(Rig *rig, const char *device, const char *text, const char *cause)
{
    const uint32_t writes = panel_writes(rig, 0);
    const Process *process = load(rig, device, text, " --yes");
    assert_exit(process, 2);
    assert_has(process->error, cause);
    cr_assert_eq(panel_writes(rig, 0), writes);
}

static void assert_same_programs(Rig *rig, const char *story)
{
    const Model *model = rig->sim->devices[0]->values.model;
    for (const Param *param = model->params; param < model->params + model->count; param++)
        if (text_starts_with(param->key, "program."))
            cr_assert_str_eq(panel_get(rig, 1, param->key), panel_get(rig, 0, param->key),
                             "%s: %s is %s, not %s\n%s", story, param->key,
                             panel_get(rig, 1, param->key), panel_get(rig, 0, param->key),
                             scratch_read("out.csv"));
}

/* Any count of its range, and often one of the ends. */
static int64_t draw(const Field *field, uint32_t *random)
{
    *random = *random * 1103515245U + 12345U;
    const uint32_t number = *random >> 8U;
    return number % 7 == 0   ? field->lowest
           : number % 7 == 1 ? field->highest
                             : field->lowest + number % (field->highest - field->lowest + 1);
}

/* `order` counts from the first segment, and ends with what follows the last; -1 for the end. */
static void fill(Rig *rig, const int *order, size_t count, uint32_t random)
{
    const Values *values = &rig->sim->devices[0]->values;
    const Model *model = values->model;
    const uint32_t first = model->program->first_record;
    const bool is_linked = model_segment_role(model, first, ROLE_NEXT) != NO_PARAM;
    int64_t target = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t segment = first + (uint32_t)(is_linked ? order[i] : (int)i);
        for (size_t row = 0; row < model->program->row_count; row++) {
            const size_t param = model_segment_param(model, segment, row);
            const Field field = value_field(values, param);
            int64_t number = draw(&field, &random);
            if (model->params[param].role == ROLE_NEXT)
                number = order[i + 1] >= 0 ? first + (uint32_t)order[i + 1]
                         : first == 0      ? segment
                                           : 0;
            /* Every second one stays where it is. */
            if (model->params[param].role == ROLE_TARGET)
                number = target = i % 2 == 1 ? target : number;
            panel_set(rig, 0, model->params[param].key, number);
        }
    }
}

static void check_layouts(int from, int to)
{
    static const int orders[][7] = {
        {0, 1, 2, 3, 4, 5, -1}, {0, 1, 7, 8, 3, 2, 7}, {0, 4, 5, 1, 2, 6, 0}};
    const char *directory = "[Gerät]\n";
    for (int layout = from; layout <= to; layout++)
        directory =
            scratch_format("%s%d-0001=201,302,415,%d,601,707\n", directory, layout + 400, layout);
    scratch_file("tables/layouts.ini", directory);
    for (int layout = from; layout <= to; layout++) {
        for (size_t i = 0; i < COUNT_OF(orders); i++) {
            Rig *rig = rig_new(scratch_format("[tecon:1]\ntype=%d-0001\n[tecon:2]\ntype=%d-0001\n",
                                              layout + 400, layout + 400));
            fill(rig, orders[i], 6, (uint32_t)layout * 3 + (uint32_t)i);
            assert_exit(on_rig(rig, "program tecon:1 save out.csv --tables tables"), 0);
            assert_exit(on_rig(rig, "program tecon:2 load out.csv --tables tables --yes"), 0);
            assert_same_programs(rig, scratch_format("layout %d", layout));
            cr_assert_eq(panel_writes(rig, 0), 0);
        }
    }
}

Test(program, save_and_load_lose_nothing_in_the_layouts_501_to_507)
{
    check_layouts(501, 507);
}

Test(program, save_and_load_lose_nothing_in_the_layouts_508_to_514)
{
    check_layouts(508, 514);
}

Test(program, save_and_load_lose_nothing_in_the_layouts_515_to_521)
{
    check_layouts(515, 521);
}

Test(program, save_and_load_lose_nothing_in_the_layouts_522_to_529)
{
    check_layouts(522, 529);
}

Test(program, the_plain_file_suits_every_make_and_comes_back_plain)
{
    static const char *const cases[][3] = {
        {"tecon", "230-0022",
         "program.1.01=120.0 program.1.03=30 program.1.04=600.0 program.1.06=2 program.2.02=1 "
         "program.2.04=0.0 program.3.01=40.0 program.3.06=0"},
        {"tecon", "501-1310",
         "program.1.05=10 program.1.06=120.0 program.2.05=30 program.2.06=120.0 program.3.05=0 "
         "program.4.04=1 program.5.05=28 program.5.02=0"},
        {"tecon", "530A4170",
         "program.0.06=120.0 program.0.02=1 program.2.03=300.0 program.2.02=2"},
        {"tecon", "131-0021", "program.1.01=600.0 program.1.02=120.0 program.3.02=40.0"},
        {"modbus", "Delta-DTB",
         "program.0.0.time=10 program.0.1.time=30 program.0.2.target=180.0 program.0.4.time=28 "
         "program.0.last=4 program.0.next=end"},
        {"modbus", "Eurotherm-2400",
         "program.1.per=min program.1.cycles=1 program.1.1.rate=10.00 program.1.2.time=1800 "
         "program.1.3.type=step program.1.6.type=end"},
        {"modbus", "Watlow-PM",
         "program.1.target=248.0 program.1.rate=18.0 program.2.minutes=30 program.4.hours=1 "
         "program.5.target=104.0 program.6.type=end"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Rig *rig = rig_new(scratch_format("[%s:1]\ntype=%s\n", cases[i][0], cases[i][1]));
        const char *device = scratch_format("%s:1 --table %s", cases[i][0], cases[i][1]);
        const char *before = plant_settings(rig, 0);
        assert_exit(on_rig(rig, "program %s load %s --yes", device, test_data("program-1.csv")), 0);
        assert_holds(rig, 0, cases[i][2]);
        cr_assert_not(rig->sim->devices[0]->program_runs, "%s", cases[i][1]);
        cr_assert_str_eq(saved(rig, device), PLAIN, "%s:\n%s", cases[i][1],
                         scratch_read("out.csv"));
        assert_exit(on_rig(rig, "undo --yes"), 0);
        cr_assert_str_eq(plant_settings(rig, 0), before, "%s", cases[i][1]);
    }
}

Test(program, the_first_format_with_further_columns_still_loads)
{
    Rig *rig = rig_new("[tecon:1]\ntype=501-1230\n");
    assert_exit(on_rig(rig, "program tecon:1 load %s", test_data("program-further-1.csv")), 0);
    assert_holds(rig, 0,
                 "program.1.01=3 program.1.02=5 program.5.01=12 program.5.06=180.5 program.5.02=3 "
                 "program.3.02=5");
    cr_assert_str_eq(saved(rig, "tecon:1"), scratch_read(test_data("program-further-1.csv")));
    /* Elsewhere, its segments follow each other. */
    assert_exit(on_rig(rig, "program tecon:1 load out.csv --at 20"), 0);
    assert_holds(rig, 0, "program.20.02=21 program.21.02=22 program.22.02=21");
}

static void assert_carried_over(const char *type, const char *settings, const char *column)
{
    Rig *rig = rig_of(type, settings);
    assert_has(saved(rig, "modbus:1"), column);
    assert_exit(on_rig(rig, "program modbus:2 load out.csv --yes"), 0);
    assert_same_programs(rig, type);
}

#define DELTA_LOOP                                                                                 \
    "program.0.0.target=100\nprogram.0.0.time=7\nprogram.0.1.target=100\nprogram.0.1.time=20\n"    \
    "program.0.last=1\nprogram.0.next=3\nprogram.3.0.target=200\nprogram.3.0.time=10\n"            \
    "program.3.1.target=50\nprogram.3.1.time=30\nprogram.3.last=1\nprogram.3.repeats=2\n"
#define WATLOW_JUMP                                                                                \
    "program.1.type=time\nprogram.1.target=201\nprogram.1.minutes=10\nprogram.1.event1=on\n"       \
    "program.2.type=dwell\nprogram.2.minutes=4\nprogram.2.seconds=20\nprogram.3.type=time\n"       \
    "program.3.target=100\nprogram.3.minutes=5\nprogram.3.seconds=40\nprogram.4.type=jump\n"       \
    "program.4.jump-to=1\nprogram.4.jumps=2\nprogram.5.type=end\nprogram.5.end-action=100\n"
#define EUROTHERM_CALL                                                                             \
    "program.1.per=h\nprogram.1.cycles=2\nprogram.1.holdback=band\nprogram.1.holdback-value=2.5\n" \
    "program.1.1.type=time\nprogram.1.1.target=100\nprogram.1.1.time=600\nprogram.1.1.events=5\n"  \
    "program.1.2.type=rate\nprogram.1.2.target=170\nprogram.1.2.rate=70\n"                         \
    "program.1.3.type=call\nprogram.1.3.call=2\nprogram.1.3.events=3\n"

Test(program, loops_events_and_calls_of_the_other_makes_are_kept)
{
    assert_carried_over("Delta-DTB", DELTA_LOOP "program.3.next=3\n", "Repeats");
    assert_carried_over("Watlow-PM", WATLOW_JUMP, "hold [s]");
    assert_carried_over("Eurotherm-2400", EUROTHERM_CALL, "Holdback value [°C]");
}

Test(program, a_jump_moves_with_its_program)
{
    Rig *rig = rig_of("Watlow-PM", WATLOW_JUMP);
    saved(rig, "modbus:1");
    assert_exit(on_rig(rig, "program modbus:2 load out.csv --at 11 --yes"), 0);
    assert_holds(rig, 1, "program.11.target=201.0 program.14.jump-to=11 program.14.jumps=2");
}

Test(program, the_time_counts_jumps_calls_and_repeats)
{
    /* 27 + 3 x 40; 3 x 20; 2 x (10 + 60 + 3 x 5). */
    assert_has(on_rig(rig_of("Delta-DTB", DELTA_LOOP), "program modbus:1 show")->out,
               "Total time: 2 h 27 min; with repeats");
    assert_has(on_rig(rig_of("Watlow-PM", WATLOW_JUMP), "program modbus:1 show")->out,
               "Total time: 1 h 00 min; with repeats");
    assert_has(on_rig(rig_of("Eurotherm-2400",
                             EUROTHERM_CALL "program.2.1.type=dwell\nprogram.2.1.time=300\n"),
                      "program modbus:1 show --at 1")
                   ->out,
               "Total time: 2 h 50 min; with repeats");
    Rig *rig = rig_of("Watlow-PM", WATLOW_JUMP);
    panel_set(rig, 0, "program.4.jumps", 8999);
    assert_has(on_rig(rig, "program modbus:1 show")->out,
               "Total time: 3000 h 00 min; not all repeats drawn");
    panel_set(rig, 0, "program.4.jumps", 0);
    assert_has(on_rig(rig, "program modbus:1 show")->out,
               "at least 20 min; loops, calls NOT counted");
}

Test(program, a_float_between_two_steps_comes_back_as_it_was)
{
    Rig *rig = rig_of("Watlow-PM", "");
    static const char file[] = "target [°F],rate [°F/h],hold [min]\nexactly 247.99998,,1\n";
    assert_exit(load(rig, "modbus:1", file, " --yes"), 0);
    cr_assert_str_eq(saved(rig, "modbus:1"), file);
}

Test(program, a_long_program_goes_on_in_the_next_pattern)
{
    Rig *rig = rig_of("Delta-DTB", "");
    static const char file[] = HEADINGS "\n50,60,5\n60,60,5\n70,60,5\n80,60,0\n90,60,5\n100,60,5\n";
    assert_exit(load(rig, "modbus:1", file, " --yes"), 0);
    assert_holds(rig, 0,
                 "program.0.last=7 program.0.next=1 program.1.0.target=90.0 program.1.last=2 "
                 "program.1.next=end");
    cr_assert_str_eq(saved(rig, "modbus:1"), file);
    assert_refused(rig, "modbus:1 --at 7", file, "p.csv:6: the program needs 11 segments");
    assert_refused(rig, "modbus:1",
                   HEADINGS ",repeats\n50,60,5,2\n60,60,5,\n70,60,5,\n80,60,5,\n90,60,5,\n",
                   "p.csv:2: repeats holds for at most 8");
}

Test(program, a_rate_that_is_too_fine_becomes_a_time_where_that_is_exact)
{
    Rig *rig = rig_of("Watlow-PM", "unit=C\n");
    assert_exit(load(rig, "modbus:1", HEADINGS "\n50,,0\n51,100,0\n", " --yes"), 0);
    assert_holds(rig, 0, "program.2.type=time program.2.minutes=0 program.2.seconds=36");
    assert_refused(rig, "modbus:1", HEADINGS "\n50,,0\n51,70,0\n",
                   "p.csv:3: it takes about 0.85714 min");
}

Test(program, what_does_not_fit_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {PLAIN "2000.1,,1\n", "p.csv:5: Setpoint: 2000.1 is out of range"},
        {PLAIN "120.05,,1\n", "p.csv:5: Setpoint: 120.05 °C is finer"},
        {PLAIN "120,1000,1\n", "p.csv:5: Ramp rate"},
        {PLAIN "120,,1.5\n", "p.csv:5: it takes 1.5 min"},
        {PLAIN "120,,6000\n", "p.csv:5: Hold hours"},
        {PLAIN "120,0,1\n", "p.csv:5: a rate of 0"},
        {PLAIN "120,-60,1\n", "p.csv:5: rate: -60 is below 0"},
        {PLAIN "hot,,1\n", "p.csv:5: target: \"hot\""},
        {PLAIN "120,5,600,30\n", "p.csv:5: \"30\" stands under no heading"},
        {PLAIN "1.200,,1\n", "p.csv:5: target: 1.200 may have decimals or thousands"},
        {HEADINGS "\n,,5\n", "p.csv:2: the target is missing"},
        {HEADINGS ",Pump\n120,,1,\n120,,1,2\n", "p.csv:3: its programs have no \"Pump\""},
        {HEADINGS ",next\n120,,1,4\n", "p.csv:2: no row has 4"},
        {HEADINGS ",format\n120,,x,2\n", "p.csv:2: it has format 2"},
        {HEADINGS "\n", "p.csv:1: no row"},
        {HEADINGS ",format\n-,-,-,-\n", "p.csv:2: format: \"-\" is not"},
        {PLAIN "120,30\n", "p.csv:5: it ends before the column \"hold [min]\""},
        {"target [?C],rate [K/h],hold [min]\n100,,1\n", "p.csv:1: the unit of \"target [?C]\""},
        {"target [pH],rate [pH/h],hold [min]\n7,,1\n", "p.csv:1: the targets are in pH"},
        {"target [°F],rate [K/h],hold [min]\n100,,1\n", "p.csv:2: Setpoint: about 37.778"},
        {"target [°C],rate,hold [min]\n100,5,1\n", "p.csv:1: the unit of \"rate\""},
        {"target [°C],hold [min]\n100,1\n", "p.csv:1: the column rate is missing"},
        {"time,device\n1,2\n", "p.csv:1: this is no program"},
    };
    Rig *rig = rig_new(TECON);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(rig, "tecon:1", cases[i][0], cases[i][1]);
    assert_refused(rig, "tecon:1 --at 15", PLAIN, "p.csv:4: the program needs 3 segments");
    assert_refused(rig, "tecon:1 --at 17", PLAIN, "give 1 to 16");
    assert_refused(rig, "tecon:1 --read-only", PLAIN, "read-only mode");
    assert_refused(rig_new("[tecon:1]\ntype=230-0072\n"), "tecon:1", PLAIN,
                   "p.csv:2: its segments have no ramp");
    assert_refused(rig_new("[ssc:1]\n"), "ssc:1", PLAIN, "no program segments");
    assert_refused(rig_of("Eurotherm-3200", ""), "modbus:1", PLAIN, "read-only");
}

Test(program, it_takes_what_spreadsheets_save)
{
    static const char *const files[] = {
        "\xEF\xBB\xBFtarget [°C];rate [K/h];hold [min];;\r\n120,5;600;90;;\r\n;;;;\r\n",
        "Annealing\n\n\"Hold [h]\",\"Target (\xB0"
        "C)\",Remarks,\"rate [K/min]\"\n\"1,5\",\"120,5\",\"slowly,\nplease\",10\n",
        "target [\xA1"
        "C],rate [K/h],hold [min]\r120.5,600,90\r",
        "```csv\n" HEADINGS "\n120.5,600,90\n```\n",
        "target [K],rate [K/min],hold [min]\n393.65,10,90\n",
        "target [°F]\trate [°F/h]\thold [s]\n248.9\t1.08E+03\t5400\n",
        "target [Â°C],ramp [min],hold [min]\n120.5 Â°C,10.05,90\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Rig *rig = rig_new(TECON);
        assert_exit(load(rig, "tecon:1", files[i], ""), 0);
        assert_holds(rig, 0,
                     "program.1.01=120.5 program.1.02=1 program.1.03=30 program.1.04=600.0");
    }
}

Test(program, a_dry_run_shows_the_profile_and_writes_nothing)
{
    Rig *rig = rig_new(TECON);
    const Process *text = load(rig, "tecon:1", PLAIN, " --dry-run --read-only");
    assert_exit(text, 0);
    assert_has(text->out, "Total time: 1 h 58 min");
    const char *json = load(rig, "tecon:1", PLAIN, " --dry-run --json")->out;
    cr_assert_str_eq(json_at(json, "changes/0/outcome"), "\"planned\"");
    cr_assert_str_eq(json_at(json, "program/rows/1/rate"), "null");
    cr_assert_eq(panel_writes(rig, 0), 0);
}

Test(program, another_program_is_changed_only_with_consent)
{
    Rig *rig = rig_new(TECON "program.1.01=50\nprogram.3.01=70\nprogram.3.06=4\nprogram.4.01=80\n");
    const Process *asked = load(rig, "tecon:1", PLAIN, "");
    assert_exit(asked, 2);
    assert_has(asked->error, "It also changes the program at segment 3.");
    cr_assert_eq(panel_writes(rig, 0), 0);
    assert_exit(load(rig, "tecon:1", PLAIN, " --at 5"), 0);
    cr_assert_str_eq(json_at(on_rig(rig, "program tecon:1 show --json")->out, "programs/2/at"),
                     "5");
    assert_has(on_rig(rig, "program tecon:1 save out.csv")->error, "--at saves: 3, 5");
    assert_has(load(rig, "tecon:1", PLAIN, " --yes")->error, "It also changes");
    assert_holds(rig, 0, "program.3.01=40.0 program.4.01=80.0");
}

Test(program, load_and_restore_ask_about_a_running_program_and_set_warns)
{
    Rig *rig = rig_new(TECON);
    assert_exit(on_rig(rig, "backup tecon:1 empty.ini"), 0);
    assert_exit(load(rig, "tecon:1", PLAIN, ""), 0);
    assert_exit(on_rig(rig, "do tecon:1 start 2"), 0);
    const Process *asked = load(rig, "tecon:1", HEADINGS "\n99,,1\n", "");
    assert_exit(asked, 2);
    assert_has(asked->error, "running in segment 2");
    assert_holds(rig, 0, "program.1.01=120.0");
    assert_exit(load(rig, "tecon:1", PLAIN, " --at 9"), 0);
    assert_lacks(on_rig(rig, "set tecon:1 program.9.01=77")->error, "running");

    const Process *set = on_rig(rig, "set tecon:1 program.3.01=45");
    assert_exit(set, 0);
    assert_has(set->error, "warning: its program is running in segment 2");

    Display *display = display_start("thermcon restore tecon:1 empty.ini --port %s", rig->port);
    display_await(display, "running in segment 2");
    display_answer(display, "values?", "n\r");
    cr_assert_eq(display_finish(display), 2);
    assert_holds(rig, 0, "program.3.01=45.0");
}

Test(program, a_held_program_counts_as_running)
{
    Rig *rig = rig_of("Watlow-PM", WATLOW_JUMP);
    assert_exit(on_rig(rig, "do modbus:1 start 1 --yes"), 0);
    rig_advance(rig, 2);
    assert_exit(on_rig(rig, "do modbus:1 hold --yes"), 0);
    const Process *asked = load(rig, "modbus:1", PLAIN, "");
    assert_exit(asked, 2);
    assert_has(asked->error, "held in segment 1");
}

Test(program, a_tlk_holds_one_row_and_is_not_sent_to_a_new_setpoint)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=120\n");
    assert_refused(rig, "tlk:1", PLAIN, "p.csv:3: it has no segments");
    assert_refused(rig, "tlk:1", HEADINGS "\n150,600,90\n", "p.csv:2: a new target would start it");
    assert_exit(load(rig, "tlk:1", HEADINGS "\n120,600,90\n", ""), 2);
    assert_exit(load(rig, "tlk:1", HEADINGS "\n120,600,90\n", " --yes"), 0);
    assert_holds(rig, 0, "SLor=10.00 SLoF=10.00 dur.t=1.30");
    cr_assert_str_eq(saved(rig, "tlk:1"), HEADINGS "\n120,600,90\n");
    assert_exit(load(rig, "tlk:1", HEADINGS "\n120,,\n", " --yes"), 0);
    assert_holds(rig, 0, "SP1=120.0 SLor=InF dur.t=InF");
}

Test(program, a_backup_serves_for_show_and_save_and_an_old_file_is_kept)
{
    Rig *rig = rig_of("Eurotherm-2400", EUROTHERM_CALL);
    const char *direct = saved(rig, "modbus:1");
    assert_exit(on_rig(rig, "backup modbus:1,modbus:2 b.ini"), 0);
    assert_exit(run("thermcon program b.ini show"), 2);
    assert_exit(run("thermcon program b.ini save out.csv --from modbus:2"), 2);
    scratch_file("mine.csv", "precious");
    assert_exit(run("thermcon program b.ini save mine.csv --from modbus:1"), 0);
    cr_assert_str_eq(scratch_read("mine.csv"), direct);
    cr_assert_str_eq(scratch_read("mine.csv.~1~"), "precious");
}

Test(program, a_new_time_base_and_new_types_are_undone_together)
{
    Rig *rig = rig_of("Eurotherm-2400", "");
    assert_exit(load(rig, "modbus:1", PLAIN "90,60,5\n100,30,0\n", " --yes"), 0);
    const char *before = plant_settings(rig, 0);
    assert_exit(load(rig, "modbus:1", HEADINGS "\n,,5\n150,70,0\n", " --yes"), 0);
    assert_holds(
        rig, 0, "program.1.per=h program.1.1.time=300 program.1.2.rate=70.00 program.1.3.type=end");
    assert_exit(on_rig(rig, "undo --yes"), 0);
    cr_assert_str_eq(plant_settings(rig, 0), before);
}

Test(program, a_program_that_calls_the_replaced_one_is_named)
{
    Rig *rig = rig_of("Eurotherm-2400", EUROTHERM_CALL);
    assert_has(load(rig, "modbus:1", PLAIN, " --at 2")->error, "It also changes program 1.");
    cr_assert_eq(panel_writes(rig, 0), 0);
}

Test(program, a_failed_load_says_so_and_the_next_needs_no_consent)
{
    Rig *rig = rig_new(TECON);
    assert_exit(load(rig, "tecon:1", PLAIN, ""), 0);
    panel_fault(rig, 0, FAULT_REFUSES_WRITES, true);
    const Process *failed = load(rig, "tecon:1", HEADINGS "\n10,,1\n20,,1\n30,,1\n", "");
    assert_exit(failed, 1);
    assert_has(failed->error, "The same load again completes it");
    panel_fault(rig, 0, FAULT_REFUSES_WRITES, false);
    assert_exit(on_rig(rig, "program tecon:1 load p.csv"), 0);
    assert_holds(rig, 0, "program.1.01=10.0 program.1.06=2 program.3.01=30.0");
}

Test(program, read_only_segments_can_still_be_saved)
{
    Rig *rig = rig_of("Eurotherm-3200", "program.1.target=120\nprogram.1.time=1800\n");
    assert_has(saved(rig, "modbus:1"), "\n120,,30\n");
}

Test(program, kelvin_is_converted_both_ways)
{
    Rig *rig = rig_of("Eurotherm-2400", "unit=K\n");
    assert_exit(load(rig, "modbus:1", PLAIN, " --yes"), 0);
    assert_holds(rig, 0, "program.1.1.target=393.15 program.1.per=min program.1.1.rate=10.00");
    cr_assert_str_eq(saved(rig, "modbus:1"), PLAIN);
    assert_exit(load(rig, "modbus:1", "target [°F],rate [°F/min],hold [h]\n212,9,1\n", " --yes"),
                0);
    assert_holds(rig, 0, "program.1.1.target=373.15 program.1.1.rate=5.00");
}

Test(program, temperatures_go_into_no_device_without_a_scale)
{
    Rig *rig = rig_of("Eurotherm-2400", "unit=3\n");
    assert_refused(rig, "modbus:1", PLAIN,
                   "p.csv:1: the targets are in °C, and the device names no");
    static const char bare[] = "target,rate [1/h],hold [min]\n120,600,30\n";
    assert_exit(load(rig, "modbus:1", bare, " --yes"), 0);
    assert_holds(rig, 0, "program.1.1.target=120.00 program.1.1.rate=10.00");
    cr_assert_str_eq(saved(rig, "modbus:1"), bare);
    panel_set(rig, 0, "unit", 2);
    assert_refused(rig, "modbus:1", bare, "the device's in K");
}

#define END_POWER "program.1.1.type=step\nprogram.1.1.target=60\nprogram.1.2.power=10\n"

Test(program, an_end_does_not_take_a_target_for_its_power)
{
    Rig *rig = rig_of("Eurotherm-2400", END_POWER);
    assert_exit(load(rig, "modbus:1", HEADINGS "\n50,,0\n80,,0\n", " --yes"), 0);
    assert_holds(rig, 0, "program.1.2.target=80.00");
    const Process *undone = on_rig(rig, "undo --yes");
    assert_exit(undone, 0);
    assert_lacks(undone->out, "left");
    assert_holds(rig, 0, "program.1.2.type=end program.1.2.power=10.0");

    assert_exit(on_rig(rig, "backup modbus:1 b.ini"), 0);
    assert_exit(load(rig, "modbus:1", HEADINGS "\n50,,0\n80,,0\n", " --yes"), 0);
    assert_exit(on_rig(rig, "restore modbus:1 b.ini --yes"), 0);
    assert_holds(rig, 0, "program.1.2.type=end program.1.2.power=10.0");

    assert_exit(load(rig, "modbus:1", HEADINGS "\n50,,0\n80,,0\n", " --yes"), 0);
    assert_exit(load(rig, "modbus:1", HEADINGS "\n50,,0\n", " --yes"), 0);
    assert_holds(rig, 0, "program.1.2.type=end program.1.2.power=0.0");
}

Test(program, a_new_type_names_the_words_that_change_their_meaning)
{
    Rig *rig = rig_of("Eurotherm-2400", EUROTHERM_CALL);
    assert_has(on_rig(rig, "set modbus:1 program.1.2.type=end --dry-run")->error,
               "set them too: program.1.2.power");
    assert_has(on_rig(rig, "set modbus:1 program.1.1.type=call --dry-run")->error,
               "program.1.1.call, program.1.1.events");
    assert_has(on_rig(rig, "set modbus:1 program.1.3.type=dwell --dry-run")->error,
               "program.1.3.time, program.1.3.events");
}

Test(program, the_end_power_and_the_dwell_unit_are_kept)
{
    assert_carried_over("Eurotherm-2400", END_POWER "program.1.cycles=1\nprogram.1.dwell-unit=h\n",
                        "End power [%]");
    Rig *rig = rig_of("Eurotherm-2400", "program.1.dwell-unit=min\n");
    assert_exit(load(rig, "modbus:1", PLAIN, " --yes"), 0);
    assert_holds(rig, 0, "program.1.dwell-unit=min");
}

Test(program, a_backup_without_the_end_power_still_gives_its_program)
{
    Rig *rig = rig_of("Eurotherm-2400", END_POWER);
    assert_exit(on_rig(rig, "backup modbus:1 b.ini"), 0);
    assert_exit(run("sed -i /^program.*power/d b.ini"), 0);
    const Process *shown = run("thermcon program b.ini show");
    assert_exit(shown, 0);
    assert_has(shown->out, "program.1.2.power is not known");
}

Test(program, a_device_that_runs_a_copy_is_not_said_to_act_at_once)
{
    Rig *rig = rig_of("Eurotherm-2400", END_POWER);
    assert_exit(load(rig, "modbus:1", PLAIN, " --yes"), 0);
    panel_set(rig, 0, "program-state", 2);
    const Process *asked = load(rig, "modbus:1", HEADINGS "\n50,,1\n", "");
    assert_exit(asked, 2);
    assert_has(asked->error, "from a copy");
    assert_lacks(asked->error, "at once");
}

Test(program, the_review_warns_of_the_program_that_is_loaded)
{
    Rig *rig = rig_new(TECON "alarm.01=150\nprogram.9.01=300\nprogram.9.03=5\n");
    const Process *planned = load(rig, "tecon:1", PLAIN, " --dry-run");
    assert_has(planned->error, "program.2.01");
    assert_has(load(rig, "tecon:1", PLAIN, " --at 4")->error, "program.5.01");
    assert_lacks(load(rig, "tecon:1", HEADINGS "\n50,,1\n", "")->error, "warning");
    rig = rig_of("Eurotherm-2400", "sp1-high=150\n");
    assert_has(load(rig, "modbus:1", PLAIN, " --dry-run")->error, "sp1-high");
}

Test(program, without_follow_on_numbers_all_segments_in_use_are_saved_and_the_doubt_is_told)
{
    Rig *rig = rig_new("[tecon:1]\ntype=131-0021\nprogram.1.02=50\nprogram.3.02=70\n"
                       "program.5.02=90\n[tecon:2]\ntype=131-0021\n");
    const char *shown = on_rig(rig, "program tecon:1 show")->out;
    assert_has(shown, "This segment alone");
    assert_lacks(shown, "Total time");
    assert_has(on_rig(rig, "program tecon:1 save out.csv")->error, "all the segments in use");
    assert_exit(on_rig(rig, "program tecon:2 load out.csv"), 0);
    assert_same_programs(rig, "with gaps");
    assert_has(load(rig, "tecon:1", HEADINGS "\n60,,1\n", "")->out, "may run too: 3, 5.");
    assert_has(load(rig, "tecon:1", PLAIN, "")->error, "It also changes the program at segment 3.");
}
