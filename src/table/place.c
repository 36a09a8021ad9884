#include "table/place.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

const char *const AREA_NAMES[AREA_COUNT] = {"holding", "input", "coil", "discrete"};

enum { AREA_NUMBERS = 10000 };

bool place_is_bit(RegisterArea area)
{
    return area == AREA_COIL || area == AREA_DISCRETE;
}

bool place_is_writable(RegisterArea area)
{
    return area == AREA_HOLDING || area == AREA_COIL;
}

bool place_parse(const char *text, Place *place)
{
    int64_t address = 0;
    *place = (Place){.spelt = text};
    for (RegisterArea area = AREA_HOLDING; area < AREA_COUNT; area++) {
        const size_t length = strlen(AREA_NAMES[area]);
        if (text_starts_with(text, AREA_NAMES[area]) && text[length] == ' ')
            *place = (Place){area, true, .spelt = text + length + strspn(text + length, " ")};
    }
    if (!integer_parse(place->spelt, 0, UINT16_MAX, &address))
        return false;
    place->address = (uint16_t)address;
    return true;
}

/* The area that manuals number from 10001, 30001 or 40001; NULL for other numbers. */
static const char *numbered_area(const Place *place)
{
    const uint32_t first_digit = place->address / AREA_NUMBERS;
    if (place->address % AREA_NUMBERS == 0)
        return NULL;
    if (place_is_bit(place->area))
        return first_digit == 1 ? AREA_NAMES[AREA_DISCRETE] : NULL;
    return first_digit == 4   ? AREA_NAMES[AREA_HOLDING]
           : first_digit == 3 ? AREA_NAMES[AREA_INPUT]
                              : NULL;
}

bool place_is_suspect(const Place *place, Error *why)
{
    const char *spelt = place->spelt;
    if (spelt == NULL || text_starts_with(spelt, "0x"))
        return false;
    if (numbered_area(place) != NULL) {
        error_format(why,
                     "the address %s is probably a manual's number for %u in area=%s; write that, "
                     "or 0x%04X if it is meant as it stands",
                     spelt, place->address % AREA_NUMBERS - 1U, numbered_area(place),
                     place->address);
        return true;
    }
    if (spelt[0] != '0' || strtol(spelt, NULL, 16) == place->address)
        return false;
    error_format(why,
                 "the address %s counts as decimal; write 0x%s if it is hexadecimal, or else %u",
                 spelt, spelt, place->address);
    return true;
}
