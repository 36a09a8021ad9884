/* The last review that was made, and the finding whose parameters are asked for. */
#ifndef THERMCON_UI_STATE_REVIEWED_H
#define THERMCON_UI_STATE_REVIEWED_H

#include "jobs/review.h"
#include "ui/state/state.h"

typedef struct {
    Review review;
    Device *device;
    Caption caption;
    TimeText time;
    const ReviewFinding *opened; /* whose parameters alone are shown, or NULL */
} Reviewed;

/* Goes to the screen, and takes over the review. */
void reviewed_show(Console *console, Device *device, const Review *review);
const Reviewed *reviewed_last(void);

/* Goes to the Parameters screen, with only that finding's parameters. */
void reviewed_open(Console *console, const ReviewFinding *finding);
void reviewed_close(void);

/* For that screen, as it is entered. Unless reviewed_open led there, it shows all again. */
void reviewed_arrive(void);

void reviewed_free(void);

#endif
