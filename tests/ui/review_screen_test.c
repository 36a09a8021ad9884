#include "tests/support/display.h"
#include "tests/support/plant.h"

SUITE(review_screen);

static Display *console_on(const Rig *rig, const char *device)
{
    Display *display = display_start("thermcon --port %s --address 1 --timeout 300", rig->port);
    display_await(display, device);
    return display;
}

Test(review_screen, enter_leads_to_the_parameter_and_its_cure_ends_the_finding)
{
    Rig *rig = rig_new("[tlk:1]\nOPE=100\nAuto=1\n");
    Display *display = console_on(rig, "TLK41");
    display_type(display, "!");
    display_await(display, "1 error, 1 warning");
    display_await(display, "Cure: Set OPE to 0");
    display_type(display, "j");
    display_await(display, "Cure: Set Auto to OFF");
    display_type(display, "k\r");
    display_await(display, "Only those of this finding");
    assert_lacks(display_text(display), "SP1");
    display_type(display, "\r0\r");
    display_answer(display, "Write to tlk:1?", "y");
    display_await(display, "written and read back");
    assert_holds(rig, 0, "OPE=0");
    display_press(display, VTERM_KEY_ESCAPE);
    display_await(display, ": 1 warning");
    display_type(display, "3");
    display_await(display, "out-heat");
}

Test(review_screen, an_opened_backup_leads_to_its_segment)
{
    Rig *rig = rig_new("[tecon:5]\ntype=230-0012\nprogram.3.01=450\nprogram.3.03=5\n");
    assert_exit(on_rig(rig, "backup tecon:5 oven.ini"), 0);
    Display *display = display_start("thermcon open oven.ini");
    display_answer(display, "tecon:5", "!");
    display_answer(display, "Segment 3 goes to 450.0 °C", "\r");
    display_await(display, "Only those of this finding");
    display_type(display, "\r350\r");
    display_answer(display, "450.0 → 350.0 °C", "y");
    display_await(display, "written and read back");
    display_press(display, VTERM_KEY_ESCAPE);
    display_await(display, "no findings");
}

Test(review_screen, the_confirmation_warns_before_the_write)
{
    Rig *rig = rig_new("[tlk:1]\nOPE=100\n");
    Display *display = console_on(rig, "TLK41");
    display_type(display, "3/SP1\r");
    display_answer(display, "100.0 °C", "\r390\r");
    display_await(display, "Warning: The high alarm at 380.0 °C (AL1)");
    assert_lacks(display_text(display), "OPE");
    display_type(display, "n");
    display_await(display, "Nothing was written.");
    cr_assert_eq(panel_writes(rig, 0), 0);
}

Test(review_screen, a_yes_that_outruns_the_warning_is_asked_again)
{
    Rig *rig = rig_new("[tlk:1]\ndelay=60\n");
    Display *display = console_on(rig, "TLK41");
    display_type(display, "3/SP1\r");
    display_answer(display, "0.0..400.0", "\r390\ry");
    display_await(display, "Warning: The high alarm");
    cr_assert_eq(panel_writes(rig, 0), 0);
    display_type(display, "y");
    display_await(display, "written and read back");
    assert_holds(rig, 0, "SP1=390.0");
}

static Display *console_on_two(const Rig *rig)
{
    Display *display = display_start("thermcon --port %s --family tlk --address 1-2", rig->port);
    display_await(display, "tlk:2 ");
    display_await_gone(display, "scanning");
    return display;
}

Test(review_screen, a_write_to_the_marked_warns_of_each_before_it_is_made)
{
    Rig *rig = rig_new("[tlk:1]\n[tlk:2]\nAL1=150\n");
    Display *display = console_on_two(rig);
    display_type(display, "+3/SP1\r");
    display_answer(display, "100.0 °C", "\r");
    display_answer(display, "Limits", "200\r");
    display_await(display, "Write to 2 devices?");
    display_await(display, "tlk:2: AL1, SP1: The high alarm at 150.0");
    assert_lacks(display_text(display), "tlk:1: AL1");
    cr_assert_eq(panel_writes(rig, 0) + panel_writes(rig, 1), 0);
}

Test(review_screen, a_restore_warns_before_it_is_made)
{
    Rig *rig = rig_new("[tlk:1]\nOPE=50\n[tlk:2]\n");
    Display *display = console_on_two(rig);
    display_type(display, "jRtlk:1\r");
    display_await(display, "OPE: At a sensor break");
    cr_assert_eq(panel_writes(rig, 1), 0);
}
