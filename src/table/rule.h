/* One rule of a [Review-...] section, with its rows found. See thermcon-tables(5). */
#ifndef THERMCON_TABLE_RULE_H
#define THERMCON_TABLE_RULE_H

#include "table/model.h"

typedef enum {
    RULE_ERROR,
    RULE_WARNING,
    RULE_UNCHECKED, /* says what the review cannot know */
    RULE_GUARDED,   /* the device has an over-temperature alarm, or needs none */
    RULE_SENSOR,    /* what each kind of sensor can measure */
    RULE_SCALE,     /* the two rows between which the device measures */
    RULE_KIND_COUNT,
} RuleKind;

typedef enum {
    TEST_CODES,
    TEST_AT_MOST,
    TEST_AT_LEAST,
    TEST_BELOW,
    TEST_ABOVE,
    TEST_COUNT
} TestKind;

/* KEY:CODES, KEY>NUMBER or KEY>KEY. */
typedef struct {
    TestKind kind;
    size_t param;
    Codes codes;
    Operand against;
    bool is_aside; /* it follows "while", so a finding does not name its rows */
} RuleTest;

/* In °C. */
typedef struct {
    int64_t code;
    Decimal ends[2];
} SensorRange;

/* What {n} and {m} stand for. */
typedef struct {
    char n;
    char m;
} Digits;

typedef struct {
    const IniSection *section;
    const IniEntry *entry;
    Digits digits;
    RuleKind kind;
    RuleTest *tests; /* all must hold */
    size_t test_count;
    size_t rows[2]; /* the sensor's, or the scale's */
    SensorRange *ranges;
    size_t range_count;
} Rule;

/* The text with the digits for {n} and {m}. */
char *rule_fill(Arena *arena, const char *text, Digits digits);

/*
 * Reads the rule's entry with its digits. *lacking is a key that the model does not have, or NULL;
 * without a model, only the form is checked. The error names neither file nor line.
 */
Status rule_parse(Arena *arena, const Model *model, Rule *rule, const char **lacking, Error *error);

#endif
