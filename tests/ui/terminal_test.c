/* What terminals and their connections do to the console. */
#include <math.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "tests/support/display.h"
#include "tests/support/rig.h"

SUITE(terminal);

/* With the setpoint's editor open. The prefix goes before the program's name. */
static Display *start_edit(const Rig *rig, const char *prefix, int rows, int columns)
{
    Display *display = display_start_sized(
        rows, columns,
        scratch_format("%sthermcon --port %s --family tecon --address 1 --timeout 900", prefix,
                       rig->port));
    display_await(display, "100.0");
    display_type(display, "2\r");
    display_await(display, "Limits:");
    return display;
}

Test(terminal, it_is_restored_on_every_way_out)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGQUIT, SIGHUP, SIGABRT};
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    Rig *rig = rig_new("[tecon:1]\n");
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        Display *display = start_edit(rig, "", 24, 80);
        display_type(display, "55");
        kill(display->process->id, signals[i]);
        cr_assert_eq(display_finish(display), signals[i] == SIGABRT ? 128 + SIGABRT : 0);
        assert_lacks(display->text, "thermcon");
    }
    cr_assert_eq(panel_writes(rig, 0), 0);
}

Test(terminal, an_unusable_type_is_refused)
{
    Display *display = display_start("env TERM=dumb thermcon --demo");
    cr_assert_eq(display_finish(display), 2);
    assert_has(display->text, "\"dumb\" cannot show the console");
}

Test(terminal, unknown_function_keys_put_no_digits_into_a_value)
{
    Rig *rig = rig_new("[tecon:1]\n");
    Display *display = start_edit(rig, "env TERM=vt100 ", 24, 80);
    display_type(display, "1\x1b[15~\x1b[24;2~\x1b[[A\x1bO2P\x1b[200~23\x7f\b4\r");
    display_await(display, "100.0 → 14.0 °C");
}

Test(terminal, the_number_pad_types_numbers)
{
    static const char *const types[] = {"env TERM=vt100 ", "env TERM=xterm "};
    static const VTermKey keys[] = {VTERM_KEY_KP_MINUS,  VTERM_KEY_KP_1, VTERM_KEY_KP_2,
                                    VTERM_KEY_KP_PERIOD, VTERM_KEY_KP_5, VTERM_KEY_KP_ENTER};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        Display *display = start_edit(rig_new("[tecon:1]\n"), types[i], 24, 80);
        for (size_t key = 0; key < COUNT_OF(keys); key++)
            display_press(display, keys[key]);
        display_await(display, "100.0 → -12.5 °C");
    }
}

Test(terminal, an_arrow_in_pieces_stays_one_key)
{
    Rig *rig = rig_new("[tecon:1]\n");
    Display *display = start_edit(rig, "", 24, 80);
    static const char *const pieces[] = {"7\x1b", "[", "A", "\x1b", "O", "B", "\r"};
    for (size_t i = 0; i < COUNT_OF(pieces); i++) {
        display_type(display, pieces[i]);
        clock_sleep(15 * MILLISECOND);
    }
    display_await(display, "100.0 → 7.0 °C");
}

Test(terminal, the_c_locale_gets_aligned_ascii)
{
    Rig *rig = rig_new("[tecon:1]\nprogram.1.03=5\n");
    Display *display = start_edit(rig, "env LC_ALL=C TERM=vt100 ", 24, 80);
    const char *row = display_await(display, "Limits: -200.0 to 2000.0 degC");
    cr_assert(row[0] == '|' && row[79] == '|');
    static const char *const screens[][2] = {
        {"\x1b", "Enter Edit"},   {"1", "100.0 degC"}, {"3/alarm.01\r", "Fuehler 1 Maximal Wert"},
        {"4", "Chain: 1 -> end"}, {"5", "No alarm"},   {"7", "Requests"}};
    for (size_t i = 0; i < COUNT_OF(screens); i++) {
        display_type(display, screens[i][0]);
        display_await(display, screens[i][1]);
        for (const char *byte = display->text; *byte != '\0'; byte++)
            if ((unsigned char)*byte > '~')
                cr_assert_fail("%s", display->text);
    }
}

Test(terminal, no_size_means_80x24_and_typed_text_survives_a_small_window)
{
    Rig *rig = rig_new("[tecon:1]\n");
    Display *display = start_edit(rig, "", 0, 0);
    display_type(display, "12");
    display_await(display, "→ 12_");
    display_resize(display, 10, 40);
    display_await(display, "too small");
    display_resize(display, 40, 120);
    display_await(display, "→ 12_");
    display_type(display, "3\r");
    display_await(display, "100.0 → 123.0 °C");
}

static void check_hang_up(const char *prefix)
{
    Rig *rig = rig_new("[tecon:1]\ndelay=300\n");
    Display *typing = start_edit(rig, prefix, 24, 80);
    display_type(typing, "55\r");
    display_await(typing, "y: yes");
    display_hang_up(typing);
    cr_assert_leq(display_finish(typing), 1);
    cr_assert_eq(panel_writes(rig, 0), 0);

    /* On the same bus, a late reply to the first console would bar writes for a while. */
    rig = rig_new("[tecon:1]\ndelay=300\n");
    Display *writing = start_edit(rig, prefix, 24, 80);
    display_type(writing, "66\ry");
    display_await(writing, "working");
    display_hang_up(writing);
    cr_assert_leq(display_finish(writing), 1);
    cr_assert_str_eq(panel_get(rig, 0, "sp1"), "66.0");
    rig_bus(rig);
}

Test(terminal, a_hang_up_completes_a_write_and_drops_a_half_typed_one)
{
    check_hang_up("");
}

Test(terminal, a_hang_up_ends_it_even_where_the_signal_is_ignored)
{
    check_hang_up("env --ignore-signal=HUP ");
}

Test(terminal, the_mouse_selects_and_scrolls)
{
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\n[tlk:3]\n");
    Display *display = display_start(
        "env TERM=xterm-256color thermcon --port %s --family tlk --address 1-3", rig->port);
    display_await(display, " tlk:3      TLK41");
    display_type(display, "\x1b[<0;20;7M\x1b[<0;20;7m");
    display_await(display, "▶tlk:3");
    display_type(display, "\x1b[<64;20;7M");
    display_await(display, "▶tlk:2");
    display_type(display, "\x1b[<0;25;2M\x1b[<0;25;2m");
    display_await(display, "[3 Parameters]");
}

Test(terminal, it_is_suspended_and_resumed_under_a_shell)
{
    Display *display = display_start("env PS1=shell: bash --norc");
    display_type(display, scratch_format("%s --demo\r", thermcon_path()));
    display_await(display, "TLK41");
    display_type(display, "\x1a");
    display_await(display, "Stopped");
    display_type(display, "fg\r");
    display_await(display, "[1 Devices]");
    display_type(display, "2");
    display_await(display, "[2 Live]");
    display_type(display, "q");
    display_await_gone(display, "[2 Live]");
    display_type(display, "echo status $?; exit\r");
    display_await(display, "status 0");
}

Test(terminal, each_type_shows_every_screen_and_takes_an_edit)
{
    static const char *const types[] = {"vt100 LC_ALL=C", "linux", "screen", "tmux",
                                        "xterm-256color NO_COLOR=1"};
    static const char *const screens[][2] = {{"2", "Setpoint"},
                                             {"3", "Actual value"},
                                             {"4", "Number of setpoints"},
                                             {"5", "No alarm is active"},
                                             {"6", "<- 60 s ->"},
                                             {"7", "Timeouts"},
                                             {"8", "Outcome"},
                                             {"?", "Show this help"}};
    Rig *rig = rig_new("[tlk:1]\n");
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        Display *display = display_start("env TERM=%s thermcon --port %s --family tlk --address 1",
                                         types[i], rig->port);
        display_await(display, "TLK41");
        for (size_t screen = 0; screen < COUNT_OF(screens); screen++) {
            display_type(display, screens[screen][0]);
            display_await(display, screens[screen][1]);
            display_await(display, "q Quit");
        }
        display_type(display, "2\r");
        display_await(display, "Limits:");
        display_type(display, scratch_format("12%zu\ry", i));
        display_await(display, "written and read back");
        cr_assert_str_eq(panel_get(rig, 0, "SP1"), scratch_format("12%zu.0", i));
        display_type(display, "q");
        cr_assert_eq(display_finish(display), 0, "%s", types[i]);
    }
}

Test(terminal, ctrl_l_clears_what_others_wrote)
{
    Display *display = display_start("thermcon --demo");
    display_await(display, "TLK41");
    static const char intruder[] = "\x1b"
                                   "7\x1b[14;5HBroadcast message\x1b"
                                   "8";
    cr_assert_eq(write(display->slave, intruder, strlen(intruder)), (ssize_t)strlen(intruder));
    display_await(display, "Broadcast message");
    display_type(display, "\x0c");
    display_await_gone(display, "Broadcast message");
    display_await(display, "TLK41");
}

/* As WCAG defines it. */
static double luminance(const Display *display, VTermColor colour)
{
    /* libvterm's colour cube is darker than that of xterm, which the other terminals share. */
    static const uint8_t levels[] = {0, 95, 135, 175, 215, 255};
    const int cube = VTERM_COLOR_IS_INDEXED(&colour) ? colour.indexed.idx - 16 : -1;
    if (cube >= 0)
        vterm_color_rgb(&colour, levels[cube / 36], levels[cube / 6 % 6], levels[cube % 6]);
    vterm_screen_convert_color_to_rgb(vterm_obtain_screen(display->terminal), &colour);
    const double parts[][2] = {
        {colour.rgb.red, 0.2126}, {colour.rgb.green, 0.7152}, {colour.rgb.blue, 0.0722}};
    double sum = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        sum += parts[i][1] * pow((parts[i][0] / 255 + 0.055) / 1.055, 2.4);
    return sum;
}

static void assert_readable(Display *display, const char *text)
{
    display_await(display, text);
    const VTermScreenCell cell = display_cell(display, text);
    for (int white = 0; white <= 1; white++) {
        const double front =
            VTERM_COLOR_IS_DEFAULT_FG(&cell.fg) ? 1 - white : luminance(display, cell.fg);
        const double back =
            VTERM_COLOR_IS_DEFAULT_BG(&cell.bg) ? white : luminance(display, cell.bg);
        cr_assert_geq((fmax(front, back) + 0.05) / (fmin(front, back) + 0.05), 3, "%s on %s", text,
                      white ? "white" : "black");
    }
}

Test(terminal, every_colour_can_be_read_on_black_and_on_white)
{
    static const char *const types[] = {"xterm", "xterm-256color"};
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\nfaults=sensor\n");
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        Display *display = display_start(
            "env TERM=%s thermcon --port %s --family tlk --address 1-2", types[i], rig->port);
        assert_readable(display, "ALARM");
        assert_readable(display, "Actual");
        assert_readable(display, "[1 Devices]");
        display_type(display, "2E");
        assert_readable(display, "No alarm");
        assert_readable(display, "That key is for");
        display_type(display, "q");
        cr_assert_eq(display_finish(display), 0);
    }
}

Test(terminal, a_wide_window_shows_a_long_type_whole)
{
    Rig *rig = rig_new("[modbus:1]\n");
    scratch_file(
        "x.sh",
        "sed 's/^Title=.*/Title=A rather long type name/' \"$1\" >.config/thermcon/tables/x.ini");
    scratch_file(".config/thermcon/tables/x.ini", "");
    assert_exit(run("sh x.sh %s/tables/modbus-example.ini", SOURCE_DIRECTORY), 0);
    Display *display = display_start_sized(
        40, 120, scratch_format("thermcon --port %s --family modbus --address 1", rig->port));
    assert_has(display_await(display, "°C"), "A rather long type name");
}

Test(terminal, a_slow_line_gets_every_change_in_the_end)
{
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\n");
    Display *display =
        display_start("thermcon --slow --port %s --family tlk --address 1-2", rig->port);
    assert_has(display_await(display, "tlk:2      TLK41"), "tlk:2");
    panel_set(rig, 1, "SP1", 1234);
    rig_advance(rig, 1);
    display_await(display, "123.4");
    display_await_gone(display, "scanning");
}

Test(terminal, a_tables_escape_sequences_stay_text)
{
    scratch_file(".config/thermcon/tables/x.ini", "[English]\nSollwert=\x1b[2J\x1b]0\aEvil\n");
    Rig *rig = rig_new("[tecon:1]\n");
    display_await(start_edit(rig, "", 24, 80), "?[2J?]0?Evil 1");
}
