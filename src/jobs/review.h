/* The settings of a device that contradict each other. It reads nothing from the device. */
#ifndef THERMCON_JOBS_REVIEW_H
#define THERMCON_JOBS_REVIEW_H

#include "table/value.h"

typedef enum {
    SEVERITY_ERROR,   /* it cannot work as it is set up, or is not safe */
    SEVERITY_WARNING, /* it works, but is seldom what is meant */
    SEVERITY_COUNT,
} Severity;

/* "error" and "warning", for JSON. */
extern const char *const SEVERITY_NAMES[SEVERITY_COUNT];

/* In the language in use. */
const char *severity_text(Severity severity);

/* The texts are whole sentences, in the language that was in use when it was made. */
typedef struct {
    Severity severity;
    const char *rule;  /* "alarm-output": the same in every language and release */
    const char **keys; /* at least one; the first is the likeliest to be changed */
    size_t key_count;
    const char *text;
    const char *consequence;
    const char *cure;
} ReviewFinding;

/* Its texts are its own, so it may outlive the values. A zeroed one is empty, and not checked. */
typedef struct {
    bool is_checked;         /* false without a table or settings: it must not pass for clean */
    ReviewFinding *findings; /* errors first */
    size_t count;
    const char **unchecked; /* a sentence for each thing that could not be checked, and why */
    size_t unchecked_count;
    Arena arena;
} Review;

/* Takes values without a model too. */
Review review_values(const Values *values);
void review_free(Review *review);

/* "OAL1, O2F". */
void review_spell_keys(const ReviewFinding *finding, char *out, size_t size);

/* "2 errors, 1 warning", "no findings" or "not checked". */
void review_summarise(const Review *review, char *out, size_t size);

#endif
