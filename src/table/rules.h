/* A model's own rules for the review. They are read only when asked for, so they cost no start. */
#ifndef THERMCON_TABLE_RULES_H
#define THERMCON_TABLE_RULES_H

#include "table/rule.h"
#include "table/value.h"

typedef enum { PART_TEXT, PART_CONSEQUENCE, PART_CURE, PART_COUNT } RulePart;

/* One for each {n} and {m} with which the model has all of a line's rows. */
typedef struct {
    Rule *items;
    size_t count;
    const char **problems; /* "file:line: cause" for each line that was left out */
    size_t problem_count;
    Arena arena;
} Rules;

Rules rules_of(const Model *model);
void rules_free(Rules *rules);

/* Which text the entry is, as in NAME.cure=. PART_COUNT for a rule's own line, and for For=. */
RulePart rules_part_of(const IniEntry *entry);
bool rules_is_rule(const IniEntry *entry);

/* Adds what one line gives. Where that is nothing, *lacking is a key that the model is without. */
Status rules_add(Rules *rules, const Model *model, const IniSection *section, const IniEntry *entry,
                 const char **lacking, Error *error);

/* NAME of NAME/VARIANT. */
const char *rules_name(Arena *arena, const IniEntry *entry);

/* The variant's own text, or else its name's; in the rule's section, or else another. Or NULL. */
const IniEntry *rules_find_text(const Model *model, const Rule *rule, RulePart part);

/* The rows that a finding names, each once. There is room for twice the rule's tests. */
size_t rules_rows(const Rule *rule, size_t *rows);

/*
 * A text in the language in use, with {KEY}, {key1} and {value1} filled in. It fails, naming the
 * mark, where one stands for nothing.
 */
Status rules_spell(const Values *values, const Rule *rule, const char *text, char *out, size_t size,
                   Error *error);

#endif
