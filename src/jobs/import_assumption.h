/* What an import takes for granted where the list does not say. */
#ifndef THERMCON_JOBS_IMPORT_ASSUMPTION_H
#define THERMCON_JOBS_IMPORT_ASSUMPTION_H

typedef enum {
    ASSUMED_NUMBERED,
    ASSUMED_FROM_ZERO,
    ASSUMED_FROM_ONE,
    ASSUMED_DECIMAL,
    ASSUMED_HEX,
    ASSUMED_COIL_NUMBER,
    ASSUMED_HOLDING,
    ASSUMED_SECTION_AREA,
    ASSUMED_BIT_IN_REGISTER,
    ASSUMED_READ_ONLY,
    ASSUMED_AREA_READ_ONLY,
    ASSUMED_ONE_WORD,
    ASSUMED_SIGN,
    ASSUMED_HIGH_FIRST,
    ASSUMED_ORDER_OF_PROSE,
    ASSUMED_SWAP,
    ASSUMED_CODE,
    ASSUMED_UNSCALED,
    ASSUMED_MULTIPLIES,
    ASSUMED_COARSE,
    ASSUMED_DIVIDES,
    ASSUMED_DECIMALS_OF_LIMITS,
    ASSUMED_FLOAT_STEP,
    ASSUMED_IDLE_NOTE,
    ASSUMED_SCALED_LIMITS,
    ASSUMED_COUNTED_LIMITS,
    ASSUMED_NARROW_LIMITS,
    ASSUMED_UNCLEAR_LIMITS,
    ASSUMED_NO_LIMIT,
    ASSUMED_NO_VALUES,
    ASSUMED_NOT_RESTORED,
    ASSUMED_RENAMED,
    ASSUMPTION_COUNT
} Assumption;

/* With how to correct it, in the language in use. */
const char *assumption_text(Assumption assumption);

/* For doubt=, where a wrong guess would write another number than was typed. Otherwise NULL. */
const char *assumption_doubt(Assumption assumption);

#endif
