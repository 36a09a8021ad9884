#include "ui/state/reviewed.h"

static Reviewed last;
static bool is_on_its_way;

void reviewed_show(Console *console, Device *device, const Review *review)
{
    reviewed_free();
    last = (Reviewed){.review = *review,
                      .device = device,
                      .caption = device_caption(device),
                      .time = clock_time_of_day(clock_wall())};
    console->screen = SCREEN_REVIEW;
}

const Reviewed *reviewed_last(void)
{
    return &last;
}

void reviewed_open(Console *console, const ReviewFinding *finding)
{
    last.opened = finding;
    is_on_its_way = true;
    console_select(console, last.device);
    console->screen = SCREEN_PARAMETERS;
}

void reviewed_close(void)
{
    last.opened = NULL;
}

void reviewed_arrive(void)
{
    if (!is_on_its_way)
        reviewed_close();
    is_on_its_way = false;
}

void reviewed_free(void)
{
    review_free(&last.review);
    last = (Reviewed){0};
}
