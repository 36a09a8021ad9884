#include "jobs/import_assumption.h"

#include "base/language.h"

static const char *const TEXTS[ASSUMPTION_COUNT] = {
    [ASSUMED_NUMBERED] =
        N_("40001 is holding register 0, 30001 input register 0, 10001 discrete input 0 and 00001 "
           "coil 0; if such numbers are sent as they stand, add (0-based) to their heading"),
    [ASSUMED_FROM_ZERO] = N_("addresses count from 0 and are sent as they stand; if the list "
                             "counts from 1, add (1-based) to their heading"),
    [ASSUMED_FROM_ONE] = N_("of two columns of addresses that differ by 1 throughout, the lower is "
                            "sent; if not, delete it"),
    [ASSUMED_DECIMAL] = N_("addresses are decimal; if not, add (hex) to their heading"),
    [ASSUMED_HEX] =
        N_("addresses are hexadecimal, for some have letters; if not, add (dec) to their heading"),
    [ASSUMED_COIL_NUMBER] = N_("a bit's short number is a coil's that has lost its zeros, so 1 is "
                               "coil 0; if not, correct the address and area="),
    [ASSUMED_HOLDING] =
        N_("these are holding registers; if not, add a column Function code, or area="),
    [ASSUMED_SECTION_AREA] = N_("the line above them names their kind of register; if not, add a "
                                "column Function code, or correct area="),
    [ASSUMED_BIT_IN_REGISTER] = N_("these bits are whole registers, and read-only since they may "
                                   "be coils; add a column Function code"),
    [ASSUMED_READ_ONLY] = N_("read-only, for no access is given that is understood; give R or RW "
                             "in a column Access, or correct access="),
    [ASSUMED_AREA_READ_ONLY] =
        N_("read-only in spite of the list, for inputs cannot be written; check their addresses"),
    [ASSUMED_ONE_WORD] = N_(
        "no type is given, so each is a whole number of 16 bits; if not, give it in a column Type"),
    [ASSUMED_SIGN] = N_("signed, unless its limits or values need all bits; if not, correct type="),
    [ASSUMED_HIGH_FIRST] = N_("the word order of 32-bit values is high word first (ABCD); if not, "
                              "set Order=low-first. Until doubt= is removed, a write asks"),
    [ASSUMED_ORDER_OF_PROSE] =
        N_("the word order is the one in the list's title or notes; if not, correct order="),
    [ASSUMED_SWAP] = N_("swapped words are low word first (CDAB), though some makers mean the "
                        "opposite; if not, correct order=. Until doubt= is removed, a write asks"),
    [ASSUMED_CODE] = N_("no scale is given, so the factor is 1; if not, give it in a column "
                        "Multiplier, or correct the factor"),
    [ASSUMED_UNSCALED] =
        N_("no scale is given, so these are whole units, though many devices count tenths; compare "
           "with the display, and correct the factor. Until doubt= is removed, a write asks"),
    [ASSUMED_MULTIPLIES] =
        N_("the value is the register times the scale; if not, call that column Divisor"),
    [ASSUMED_COARSE] =
        N_("a scale above 1 multiplies, though many lists mean that it divides; compare with the "
           "display, and correct the factor. Until doubt= is removed, a write asks"),
    [ASSUMED_DIVIDES] =
        N_("the value is the register divided by the scale, for the limits have decimals; if not, "
           "call that column Multiplier. Until doubt= is removed, a write asks"),
    [ASSUMED_DECIMALS_OF_LIMITS] =
        N_("no scale is given, so the factor follows the decimals of the limits; if not, correct "
           "it. Until doubt= is removed, a write asks"),
    [ASSUMED_FLOAT_STEP] = N_("floats are shown and typed in steps of 0.01, or as fine as their "
                              "limits; for others, correct the factor"),
    [ASSUMED_IDLE_NOTE] =
        N_("a note or title on scale, sign, width, byte order, offset or decimals does not matter; "
           "read it, and correct the row if it does. Until doubt= is removed, a write asks"),
    [ASSUMED_SCALED_LIMITS] = N_(
        "the limits are values as they are shown; if they are counts, add (raw) to their heading"),
    [ASSUMED_COUNTED_LIMITS] = N_("the limits are counts, and were multiplied by the factor; if "
                                  "not, add (scaled) to their heading"),
    [ASSUMED_NARROW_LIMITS] =
        N_("the limits may be values or, like others in the list, counts, so only what both allow "
           "can be written; write them with decimals, as 400.0, or add (raw) to their heading"),
    [ASSUMED_UNCLEAR_LIMITS] =
        N_("read-only, for its limits are unclear; give them in the columns Min and Max, with the "
           "decimals that the display has"),
    [ASSUMED_NO_LIMIT] = N_("a limit is missing or no number, so there is none but what the "
                            "register holds; add the limits"),
    [ASSUMED_NO_VALUES] = N_("the values are not understood, and get no names; write them as "
                             "0=off, 1=on, or add choices="),
    [ASSUMED_NOT_RESTORED] = N_("these may start something or change the link, so a restore leaves "
                                "them alone; if not, remove backup=save"),
    [ASSUMED_RENAMED] = N_("the key ends in the address, for the name is repeated or is a key "
                           "common to all makes; for another, correct key="),
};

const char *assumption_text(Assumption assumption)
{
    return _(TEXTS[assumption]);
}

const char *assumption_doubt(Assumption assumption)
{
    static const char *const doubts[ASSUMPTION_COUNT] = {
        [ASSUMED_HIGH_FIRST] = "the register list gives no word order",
        [ASSUMED_SWAP] = "the register list does not say which word comes first",
        [ASSUMED_UNSCALED] = "the register list gives no scale",
        [ASSUMED_DECIMALS_OF_LIMITS] = "the register list gives no scale",
        [ASSUMED_COARSE] = "the register list does not say whether its scale divides",
        [ASSUMED_DIVIDES] = "the register list does not say whether its scale divides",
        [ASSUMED_IDLE_NOTE] = "a note in the register list may change what its number means",
    };
    return doubts[assumption];
}
