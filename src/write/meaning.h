/* Real values: what a number means under its decimals and unit, and what it becomes under others.
 */
#ifndef THERMCON_WRITE_MEANING_H
#define THERMCON_WRITE_MEANING_H

#include "write/change.h"

/* What a device may do with a value when another row gives it new decimals or a new unit. */
typedef enum {
    KEEPS_COUNTS,
    KEEPS_NUMBERS,
    KEEPS_VALUES,           /* rounded up, which is the worst for a setpoint */
    KEEPS_COUNTS_AS_WHOLES, /* these two where it sends its own decimals */
    KEEPS_COUNTS_AS_HUNDREDTHS,
    BEHAVIOUR_COUNT,
} Behaviour;

/* Whether a row that gives the parameter its meaning differs between the two. */
bool meaning_differs(const Values *a, const Values *b, size_t param);

/* The reading that means under `to` what the parameter means in `from`, or comes nearest to it. */
Loss meaning_carry(const Values *from, const Values *to, size_t param, Reading *reading);

/* As values_assume, and the rows that take their meaning from it follow in that way. */
void meaning_assume(const Values *values, size_t param, const Reading *reading,
                    Behaviour behaviour);

/* In real degrees, whichever unit a bare degree sign stands for. False where either is not known.
 */
bool meaning_is_no_higher(const Values *a, size_t param_a, const Values *b, size_t param_b);

/* Whether any behaviour, in any unit, could have made the reading of that number. */
bool meaning_may_stem_from(const Reading *reading, Decimal number);

#endif
