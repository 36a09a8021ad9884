#include "jobs/register_match.h"

#include <math.h>
#include <stdlib.h>

#include "base/float32.h"
#include "base/text.h"
#include "jobs/register_forms.h"

enum { FINEST_PLACES = 3 };
enum { RANK_WORD, RANK_FLOAT, RANK_PAIR, RANK_OTHER_STEP };

static const double LARGEST_FLOAT = 1e9;

Status register_match_parse(const char *text, Decimal *shown, Error *error)
{
    return decimal_parse(text, shown) && shown->places <= FINEST_PLACES
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID,
                      "\"%s\" is no number that a display shows; give one such as 183.4, with up "
                      "to 3 decimals",
                      text);
}

static uint32_t bits_of(const RegisterMatch *match, const RegisterMap *map)
{
    return match->length == 1 ? map->cells[match->address].word
                              : register_pair(map, match->address, match->order);
}

static int64_t count_of(const RegisterMatch *match, uint32_t bits)
{
    return match->type == NUMBER_UNSIGNED ? (int64_t)bits
           : match->length == 1           ? (int16_t)bits
                                          : (int32_t)bits;
}

bool register_match_value(const RegisterMatch *match, const RegisterMap *map, Decimal *value)
{
    const uint32_t bits = bits_of(match, map);
    const double number = float32_value(bits);
    if (match->type == NUMBER_FLOAT && (isnan(number) || fabs(number) > LARGEST_FLOAT))
        return false;
    *value = decimal_times(match->factor, match->type == NUMBER_FLOAT
                                              ? llround(number / decimal_to_double(match->factor))
                                              : count_of(match, bits));
    return true;
}

/* Some displays round, and others cut the further digits off. */
static bool could_show(Decimal value, Decimal shown)
{
    if (value.places <= shown.places)
        return decimal_compare(value, shown) == 0;
    const int64_t step = decimal_power_of_ten(value.places - shown.places).units;
    const int64_t half = value.units < 0 ? -step / 2 : step / 2;
    return value.units / step == shown.units || (value.units + half) / step == shown.units;
}

bool register_match_equal(const RegisterMatch *a, const RegisterMatch *b)
{
    return a->area == b->area && a->address == b->address && a->length == b->length &&
           a->type == b->type && a->order == b->order && a->factor.places == b->factor.places;
}

static void add(RegisterMatches *matches, size_t listed, RegisterMatch match)
{
    for (size_t i = 0; i < listed; i++)
        if (register_match_equal(&matches->items[i], &match))
            return;
    matches->items = memory_extend(matches->items, matches->count, sizeof match);
    matches->items[matches->count++] = match;
}

/* Where both would do it is signed, for a temperature may fall below 0. */
static void add_integers(RegisterMatches *matches, size_t listed, RegisterMatch match,
                         uint32_t bits, Decimal shown)
{
    match.type = NUMBER_SIGNED;
    if (count_of(&match, bits) < 0 && shown.units > 0)
        match.type = NUMBER_UNSIGNED;
    for (int places = 0; places <= FINEST_PLACES; places++) {
        const bool has_same_step = places == shown.places;
        match.factor = decimal_power_of_ten(-places);
        match.rank = (match.length == 1 ? RANK_WORD : RANK_PAIR) +
                     (has_same_step ? 0U : (uint32_t)RANK_OTHER_STEP);
        /* A 0 says nothing of its scale. */
        if ((bits != 0 || has_same_step) &&
            could_show(decimal_times(match.factor, count_of(&match, bits)), shown))
            add(matches, listed, match);
    }
}

static void add_float(RegisterMatches *matches, size_t listed, RegisterMatch match, uint32_t bits,
                      Decimal shown)
{
    const double number = float32_value(bits);
    const Decimal fine = decimal_power_of_ten(-DECIMAL_MAX_PLACES);
    if (bits != 0 && !(fabs(number) > LEAST_LIKELY_FLOAT && fabs(number) < LARGEST_FLOAT))
        return;
    match.type = NUMBER_FLOAT;
    match.factor = decimal_power_of_ten(-shown.places);
    match.rank = RANK_FLOAT;
    if (could_show(decimal_times(fine, llround(number / decimal_to_double(fine))), shown))
        add(matches, listed, match);
}

void register_matches_add(RegisterMatches *matches, const RegisterMap *map, AddressRange range,
                          Decimal shown, Micros since)
{
    const size_t listed = matches->count;
    for (uint32_t address = range.first; address <= range.last; address++) {
        RegisterMatch match = {map->area, address, .length = 1};
        if (!register_match_is_fresh(&match, map, since))
            continue;
        add_integers(matches, listed, match, bits_of(&match, map), shown);
        match.length = 2;
        for (match.order = ORDER_HIGH_FIRST;
             match.order < ORDER_COUNT && register_match_is_fresh(&match, map, since);
             match.order++) {
            add_float(matches, listed, match, bits_of(&match, map), shown);
            add_integers(matches, listed, match, bits_of(&match, map), shown);
        }
    }
}

/* A half that is 0, or too small to show, could as well lie on the other side. */
static bool is_unproven(const RegisterMatch *match, const RegisterMap *map)
{
    const bool is_high_first = match->order == ORDER_HIGH_FIRST;
    RegisterMatch mirrored = *match;
    Decimal own;
    Decimal other;
    if (match->length == 1)
        return false;
    mirrored.order = is_high_first ? ORDER_LOW_FIRST : ORDER_HIGH_FIRST;
    mirrored.address = is_high_first ? match->address - 1 : match->address + 1;
    return map->cells[match->address].word == 0 || map->cells[match->address + 1].word == 0 ||
           (mirrored.address < REGISTER_COUNT - 1 && register_match_is_fresh(&mirrored, map, 0) &&
            register_match_value(match, map, &own) &&
            register_match_value(&mirrored, map, &other) && decimal_compare(own, other) == 0);
}

/* Most makes begin two registers at an even address. */
static int64_t place_in_order(const RegisterMatch *match)
{
    const int64_t rank = 2 * (int64_t)match->rank + (match->length == 2 && match->address % 2 != 0);
    const int64_t place = rank * REGISTER_COUNT + match->address;
    return (place * ORDER_COUNT + match->order) * (FINEST_PLACES + 1) + match->factor.places;
}

static int by_likelihood(const void *left, const void *right)
{
    const int64_t a = place_in_order(left);
    const int64_t b = place_in_order(right);
    return (a > b) - (a < b);
}

void register_matches_sort(RegisterMatches *matches, const RegisterMap *map)
{
    size_t kept = 0;
    for (size_t i = 0; i < matches->count; i++)
        if (matches->items[i].length == 2 || !map->cells[matches->items[i].address].is_half)
            matches->items[kept++] = matches->items[i];
    matches->count = kept;
    for (size_t i = 0; i < kept; i++)
        matches->items[i].is_unproven = is_unproven(&matches->items[i], map);
    if (matches->count > 0)
        qsort(matches->items, matches->count, sizeof *matches->items, by_likelihood);
}

void register_matches_free(RegisterMatches *matches)
{
    free(matches->items);
    *matches = (RegisterMatches){0};
}

bool register_match_is_fresh(const RegisterMatch *match, const RegisterMap *map, Micros since)
{
    return register_map_is_fresh(map, match->address, since) &&
           register_map_is_fresh(map, match->address + match->length - 1, since);
}

MatchText register_match_text(const RegisterMatch *match)
{
    MatchText out = {""};
    if (match->type == NUMBER_FLOAT)
        text_copy(out.text, sizeof out.text, _("float"));
    else
        text_format(out.text, sizeof out.text,
                    match->type == NUMBER_SIGNED ? _("%u bits signed, factor %s")
                                                 : _("%u bits unsigned, factor %s"),
                    16 * match->length, decimal_text(match->factor).text);
    if (match->length == 2)
        text_append(out.text, sizeof out.text, ", %s", ORDER_NAMES[match->order]);
    if (match->is_unproven)
        text_append(out.text, sizeof out.text, "?");
    return out;
}
