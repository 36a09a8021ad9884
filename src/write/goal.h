/* What a device is to hold when a batch is done, worked out before a byte is sent. */
#ifndef THERMCON_WRITE_GOAL_H
#define THERMCON_WRITE_GOAL_H

#include "site/device.h"
#include "write/change.h"

typedef struct {
    Changes *changes;
    Values start;  /* as the device was found */
    Values origin; /* the same, but for a detour that the request has made before it was cut off */
    Values end;    /* as it will read; what nobody can tell is unavailable */
    bool resumes;  /* a batch that was cut off */
    bool rescales; /* some values get a new meaning */
    bool changes_sensor;  /* whose unit the table does not know */
    bool guards_setpoint; /* the order can decide which setpoint is in force, and how high */
} Goal;

#define FOR_EACH_CHANGE(change, changes)                                                           \
    for (Change * (change) = (changes)->items + (changes)->settled;                                \
         (change) < (changes)->items + (changes)->count; (change)++)

/* Finds each change's parameter, and refuses those that cannot be written at all. */
Status goal_find_params(const Device *device, Changes *changes, bool is_volatile, Error *error);

/* Lists the parameters that must have been read for goal_make, in room for all of the model's. */
size_t goal_needs(const Model *model, const Changes *changes, size_t *params);

/*
 * Checks every change against the limits at the end, and adds those that keep the other values'
 * meaning. The caller frees the goal, even after a failure.
 */
Status goal_make(Goal *goal, const Values *now, Changes *changes, bool leaves_dependents,
                 Error *error);
void goal_free(Goal *goal);

/* The count that stands for the text as the device is now, if it can take that now. */
Status goal_parse(const Values *values, const Change *change, const char *text, Reading *reading,
                  Error *error);

/* What is to be written for it in the end. */
const char *goal_text(const Change *change);

/* The change that is still to be made to a parameter, or NULL. */
Change *goal_pending(const Changes *changes, size_t param);

/* Whether a limit of the parameter changes, so that the device may pull it along. */
bool goal_moves_a_limit_of(const Goal *goal, size_t param);

/* Whether it is the number of setpoints that can be chosen from. */
bool goal_counts_setpoints(const Model *model, size_t param);

/* Whether a write to it can move the setpoint in force, or bring another into force. */
bool goal_bears_on_setpoint(const Model *model, size_t param);

#endif
