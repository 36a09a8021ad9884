/* Codes, and the names that a table gives them. */
#ifndef THERMCON_TABLE_LABELS_H
#define THERMCON_TABLE_LABELS_H

#include "base/decimal.h"
#include "base/memory.h"
#include "base/status.h"

typedef struct {
    int64_t lowest;
    int64_t highest;
} Span;

typedef struct {
    Span *spans;
    size_t count;
    bool takes_absence; /* "?": a device that lacks the row will do too */
} Codes;

/* "KEY:CODE|CODE". Without a key, it always holds. */
typedef struct {
    const char *key;
    Codes codes;
} Condition;

typedef struct {
    int64_t code;
    int64_t further;     /* so many codes after it have the name too */
    const char *name;    /* as the table spells it */
    const char *english; /* the name itself where there is no translation */
} Label;

/* What CODE+ covers. */
#define LABEL_AND_ABOVE (INT64_C(1) << 48U)

typedef struct {
    Label *items;
    size_t count;
} Labels;

/* Where codes are not whole numbers. */
typedef struct {
    bool (*read)(const void *context, const char *text, int64_t *code);
    const void *context;
} CodeReader;

/* These keep pointers into the text, which they cut up. Their errors name neither file nor line. */

/* 1|5..9|20+, with that separator. */
Status codes_parse(Arena *arena, char *text, char separator, Codes *codes, Error *error);

/* It does not judge the key. */
Status condition_parse(Arena *arena, char *text, Condition *condition, Error *error);

/* 0:OFF|1:On. The reader may be NULL. */
Status labels_parse(Arena *arena, char *text, const CodeReader *reader, Labels *labels,
                    Error *error);

bool codes_have(Codes codes, int64_t code);

/* In the language in use. */
const char *label_text(const Label *label);

const Label *labels_by_code(const Labels *labels, int64_t code);
const Label *labels_by_name(const Labels *labels, const char *name);

/* The place among the words of the name that the code has; 0 where it has none. */
int labels_word(const Labels *labels, int64_t code, const char *const *words, size_t count);

#endif
