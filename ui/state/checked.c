#include "ui/state/checked.h"

static LastCheck last;

void checked_show(Console *console, const Check *check)
{
    checked_free();
    last = (LastCheck){.check = *check,
                       .reference = project_spell_reference(console->site->options.port.project),
                       .time = clock_time_of_day(clock_wall())};
    console->screen = SCREEN_CHECK;
}

const LastCheck *checked_last(void)
{
    return &last;
}

void checked_free(void)
{
    check_free(&last.check);
}
