/* A listed value's unit and factor. */
#ifndef THERMCON_JOBS_IMPORT_SCALE_H
#define THERMCON_JOBS_IMPORT_SCALE_H

#include "jobs/import_entry.h"

/* What the list as a whole shows. "Scale 10" may mean times 10, or that the register holds ten
 * times the value. */
typedef struct {
    char decimal_mark;
    bool multiplies;      /* some scale is below 1 */
    bool divides;         /* some limit is finer than its scale */
    bool may_be_decimals; /* the scales are 0, 1, 2 and so on */
    Decimal noted_step;   /* of a title such as "All temperatures x10", or 0 */
} ScaleHabits;

ScaleHabits import_scale_habits(const RegisterList *list);

/* It also takes the limits, as they stand. */
Status import_scale(const ScaleHabits *habits, ImportEntry *entry, Error *error);

#endif
