/* A finding of the review, in full. */
#ifndef THERMCON_UI_SCREENS_PARTS_FINDING_H
#define THERMCON_UI_SCREENS_PARTS_FINDING_H

#include "jobs/review.h"
#include "ui/terminal/draw.h"

/* Its text, consequence and cure. Returns the rows that they need; with a height of 0 it only
 * counts. */
int finding_draw(Area area, const ReviewFinding *finding);

#endif
