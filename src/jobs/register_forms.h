/* The ways in which a register, alone or with the next, may be meant. */
#ifndef THERMCON_JOBS_REGISTER_FORMS_H
#define THERMCON_JOBS_REGISTER_FORMS_H

#include "site/register_map.h"

typedef enum {
    FORM_UNSIGNED,
    FORM_SIGNED,
    FORM_HEX,
    FORM_FLOAT_HIGH_FIRST,
    FORM_FLOAT_LOW_FIRST,
    FORM_TEXT,
    FORM_COUNT
} RegisterForm;

static const double LEAST_LIKELY_FLOAT = 1e-9;

extern const char *const FORM_HEADINGS[FORM_COUNT];

/* A bit has only the first. */
size_t register_form_count(RegisterArea area);

/* Of a register that has a word. A float is "" unless the next one was read since then too. */
DecimalText register_form(const RegisterMap *map, uint32_t address, RegisterForm form,
                          Micros since);

/* The register and the next, as one value. */
uint32_t register_pair(const RegisterMap *map, uint32_t address, WordOrder order);

/* The key of the row that is read from there, or "". It takes a device without a model. */
const char *register_key(const Node *node, RegisterArea area, uint32_t address);

#endif
