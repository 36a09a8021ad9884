/* A review in the making: what all of its checks share. */
#ifndef THERMCON_JOBS_REVIEW_DRAFT_H
#define THERMCON_JOBS_REVIEW_DRAFT_H

#include "jobs/review.h"
#include "table/explain.h"
#include "table/rules.h"

typedef struct {
    const Values *values;
    const Model *model;
    const Rules *rules;
    Review *review;
    bool *is_missing; /* for each row: a check wanted it, and it has no value */
} ReviewDraft;

typedef struct {
    Severity severity;
    const char *rule;
    const size_t *rows; /* NO_PARAM is passed over */
    size_t row_count;
    const char *consequence;
    const char *cure;
} Objection;

#define ROWS(...)                                                                                  \
    .rows = (const size_t[]){__VA_ARGS__},                                                         \
    .row_count = sizeof((const size_t[]){__VA_ARGS__}) / sizeof(size_t)

/* Adds a finding, unless the same rule has one for the same rows. */
void review_object(const ReviewDraft *draft, Objection objection, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void review_leave(const ReviewDraft *draft, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Whether the device uses the row as it is set up. */
bool review_is_used(const Values *values, size_t param);

/* False for NO_PARAM, and for a row that is unused, missing, a name such as OFF, or in doubt. */
bool review_number(const ReviewDraft *draft, size_t param, Decimal *number);

/* False, with a note, for a row that is missing or holds a code without a meaning. */
bool review_knows_code(const ReviewDraft *draft, size_t param);

/* A comparison means something only between rows in one unit. */
bool review_same_unit(const ReviewDraft *draft, size_t a, size_t b);

/* The same, with a note where they are not. */
bool review_can_compare(const ReviewDraft *draft, size_t a, size_t b);

/* These live as long as the review: "260.0 °C", and another number in that row's unit. */
const char *review_value(const ReviewDraft *draft, size_t param);
const char *review_amount(const ReviewDraft *draft, size_t param, Decimal number);

/* Of all the rule's tests. */
Truth review_holds(const ReviewDraft *draft, const Rule *rule);

/* How many channels the device measures; at least 1. */
uint8_t review_channels(const Model *model);

#endif
