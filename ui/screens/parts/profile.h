/* A program's chain of segments, in words and as a plot. */
#ifndef THERMCON_UI_SCREENS_PARTS_PROFILE_H
#define THERMCON_UI_SCREENS_PARTS_PROFILE_H

#include "site/program.h"
#include "ui/state/state.h"
#include "ui/terminal/draw.h"

/* Takes two rows. */
/* Keeps all that a segment's part of the profile rests on read. */
void profile_watch(Console *console, uint32_t segment, bool visible);

void profile_draw_summary(const Chain *chain, Area area);

/* The running segment, or -1, stands out. */
void profile_draw_plot(const Chain *chain, int64_t running, const char *unit, Area area);

#endif
