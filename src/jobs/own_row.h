/* A match and what the user says that it is, as a row of a table. */
#ifndef THERMCON_JOBS_OWN_ROW_H
#define THERMCON_JOBS_OWN_ROW_H

#include "jobs/register_match.h"

enum { OWN_NAME_SIZE = 64, OWN_KEY_SIZE = 25, OWN_UNIT_SIZE = 16 };

typedef struct {
    RegisterMatch match;
    Role role;
    const char *group;
    char name[OWN_NAME_SIZE];
    char key[OWN_KEY_SIZE];
    char unit[OWN_UNIT_SIZE];
    bool is_writable; /* only ever with limits */
    Decimal lower;
    Decimal upper;
} OwnRow;

/* These refuse what a table's line cannot hold. The name also gives the key. */
Status own_row_set_name(OwnRow *row, const char *name, Error *error);
Status own_row_set_unit(OwnRow *row, const char *unit, Error *error);

/* Takes 0..400, and makes the row writable. */
Status own_row_set_limits(OwnRow *row, const char *text, Error *error);

/* Refuses a row that overlaps one of the model's, and numbers a key that is taken. It takes NULL.
 */
Status own_row_fit(OwnRow *row, const Model *model, Error *error);

/* What follows the row's number and the = sign. */
void own_row_spell(const OwnRow *row, char *out, size_t size);

#endif
