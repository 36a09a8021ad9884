#include "jobs/import_access.h"

#include <string.h>

#include "base/text.h"

enum { HIGHEST_FUNCTION = 23 };

typedef struct {
    bool has[HIGHEST_FUNCTION + 1];
} Functions;

RegisterArea import_area_named(const char *text)
{
    static const char *const names[AREA_COUNT] = {
        [AREA_HOLDING] = "holding hr 4x holdingregister halteregister",
        [AREA_INPUT] = "input ir 3x inputregister eingangsregister eingaberegister",
        [AREA_COIL] = "coil coils 0x spule spulen",
        [AREA_DISCRETE] = "discrete di 1x discreteinput discreteinputs inputstatus",
    };
    const Phrase words = phrase_before_bracket(text);
    const Phrase name = phrase_joined(&words, "modbus register registers");
    RegisterArea area = AREA_HOLDING;
    while (area < AREA_COUNT && !text_has_word(names[area], name.text))
        area++;
    return area;
}

/* "Input" alone is a group of settings. */
static RegisterArea area_in(const Phrase *words)
{
    const Phrase joined = phrase_joined(words, "");
    const bool named[AREA_COUNT] = {
        [AREA_HOLDING] = phrase_has(words, "holding holdingregister halteregister"),
        [AREA_INPUT] =
            text_contains(joined.text, "inputregister") || phrase_has(words, "eingangsregister"),
        [AREA_COIL] = phrase_has(words, "coil coils spulen"),
        [AREA_DISCRETE] = phrase_has(words, "discrete"),
    };
    RegisterArea found = AREA_COUNT;
    for (RegisterArea area = AREA_HOLDING; area < AREA_COUNT; area++) {
        if (named[area] && found != AREA_COUNT)
            return AREA_COUNT;
        found = named[area] ? area : found;
    }
    return found;
}

/* Takes "3/6/16", "03H, 10H", "FC4" and "0x10". A column "Function" may as well hold prose. */
static void add_functions(const char *cell, Functions *functions)
{
    Phrase words = phrase_of(cell);
    Functions found = *functions;
    for (char *rest = words.text; rest != NULL;) {
        char *word = text_split(&rest, ' ');
        int64_t code = 0;
        if (text_has_word("fc r w read write lesen schreiben and or und oder", word))
            continue;
        word += text_starts_with(word, "fc") ? 2 : 0;
        word[strcspn(word, "h")] = '\0';
        if (!integer_parse(word, 1, HIGHEST_FUNCTION, &code) && strcmp(word, "0f") != 0)
            return;
        /* Nobody lists the decimal function 10. */
        found.has[code == 0 ? 15 : code == 10 ? 16 : code] = true;
    }
    *functions = found;
}

static Functions functions_of(const ListRow *row)
{
    Functions functions = {{false}};
    add_functions(list_cell(row, LIST_FUNCTION), &functions);
    add_functions(list_cell(row, LIST_SECOND_FUNCTION), &functions);
    return functions;
}

static RegisterArea area_of_functions(const Functions *functions)
{
    const bool *has = functions->has;
    return has[3] || has[6] || has[16]   ? AREA_HOLDING
           : has[4]                      ? AREA_INPUT
           : has[1] || has[5] || has[15] ? AREA_COIL
           : has[2]                      ? AREA_DISCRETE
                                         : AREA_COUNT;
}

Status import_area(ImportEntry *entry, Error *error)
{
    const ListRow *row = entry->row;
    const Functions functions = functions_of(row);
    const char *cell = list_cell(row, LIST_AREA);
    if (cell[0] != '\0' && import_area_named(cell) == AREA_COUNT)
        return FAIL(error, STATUS_INVALID,
                    "the kind of register \"%s\" is none of holding, input, coil and discrete",
                    cell);
    const RegisterArea stated[] = {import_area_named(cell),
                                   import_area_named(list_cell(row, LIST_TYPE)),
                                   import_area_named(list_cell(row, LIST_SECOND_TYPE)),
                                   import_area_named(list_cell(row, LIST_FUNCTION)),
                                   area_in(&row->headings->words[LIST_ADDRESS]),
                                   area_of_functions(&functions)};
    for (size_t i = 0; i < COUNT_OF(stated); i++) {
        if (stated[i] == AREA_COUNT)
            continue;
        if (entry->place.has_area && entry->place.area != stated[i])
            return FAIL(error, STATUS_INVALID, "one cell says area=%s, and another area=%s",
                        AREA_NAMES[entry->place.area], AREA_NAMES[stated[i]]);
        entry->place = (Place){.area = stated[i], .has_area = true};
    }
    return STATUS_OK;
}

static void take_rights(ImportEntry *entry)
{
    const Functions functions = functions_of(entry->row);
    const bool *has = functions.has;
    const Phrase words = phrase_of(list_cell(entry->row, LIST_ACCESS));
    const Phrase access = phrase_joined(&words, "and und only nur");
    const Phrase mark = phrase_of(list_cell(entry->row, LIST_WRITABLE));
    entry->readable = true;
    entry->needs_function_16 = has[16] && !has[6];
    if (text_has_word("rw wr readwrite writeread rdwr ls sl lesenschreiben schreibenlesen "
                      "leseschreib lesbarschreibbar",
                      access.text)) {
        entry->writable = true;
    } else if (text_has_word("w wo write writeonly s schreiben", access.text)) {
        entry->writable = true;
        entry->readable = false;
    } else if (list_cell(entry->row, LIST_ACCESS)[0] != '\0') {
        entry->assumed[ASSUMED_READ_ONLY] =
            !text_has_word("r ro rd read readonly l lesen lesbar", access.text);
    } else if (list_has(entry->row, LIST_WRITABLE)) {
        entry->writable = text_has_word("x yes y ja j true wahr w", mark.text);
        entry->assumed[ASSUMED_READ_ONLY] = !entry->writable && mark.text[0] != '\0' &&
                                            !text_has_word("no n nein false falsch", mark.text);
    } else {
        entry->writable = has[5] || has[6] || has[15] || has[16];
        entry->readable = !entry->writable || has[1] || has[3];
        entry->assumed[ASSUMED_READ_ONLY] =
            !entry->writable && place_is_writable(entry->place.area);
    }
}

bool import_says_writable(const ListRow *row)
{
    ImportEntry entry = {.row = row};
    take_rights(&entry);
    return entry.writable;
}

static Status take_area_of_title(ImportEntry *entry, Error *error)
{
    const ListRow *row = entry->row;
    const Phrase title = phrase_of(row->area_section);
    const RegisterArea area = area_in(&title);
    entry->place.area = area != AREA_COUNT ? area : AREA_HOLDING;
    entry->assumed[area != AREA_COUNT ? ASSUMED_SECTION_AREA
                   : entry->is_bit    ? ASSUMED_BIT_IN_REGISTER
                                      : ASSUMED_HOLDING] = true;
    if (entry->place.area != AREA_HOLDING &&
        (row->is_past_area || (!place_is_writable(area) && import_says_writable(row))))
        return FAIL(error, STATUS_INVALID,
                    "the title \"%s\" may not hold for it; name its kind of register in the title "
                    "above it, or in a column Function code",
                    phrase_for_table(row->area_section).text);
    return STATUS_OK;
}

Status import_access(ImportEntry *entry, Error *error)
{
    const Place *place = &entry->place;
    if (!place->has_area && take_area_of_title(entry, error) != STATUS_OK)
        return STATUS_INVALID;
    if (place_is_bit(place->area) && entry->has_type && !entry->is_bit)
        return FAIL(error, STATUS_INVALID, "area=%s holds single bits, but the type is a number's",
                    AREA_NAMES[place->area]);
    entry->is_bit = entry->is_bit || place_is_bit(place->area);
    entry->assumed[ASSUMED_ONE_WORD] = !entry->has_type && !entry->is_bit;
    take_rights(entry);
    entry->assumed[ASSUMED_AREA_READ_ONLY] = entry->writable && !place_is_writable(place->area);
    if (entry->assumed[ASSUMED_AREA_READ_ONLY] || entry->assumed[ASSUMED_BIT_IN_REGISTER]) {
        entry->readable = true;
        entry->writable = false;
    }
    return STATUS_OK;
}
