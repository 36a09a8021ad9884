#include "jobs/import_type.h"

#include <string.h>

#include "base/text.h"
#include "jobs/import_access.h"

typedef struct {
    const char *names;
    NumberType type;
    uint32_t words; /* 0: as the length says, or else 1 */
    bool is_bit;
} ListedType;

static const ListedType TYPES[] = {
    {"int16 sint16 s16 i16 short integer16 int16t", NUMBER_SIGNED, .words = 1},
    {"uint16 u16 word ushort uint16t wort uint8 u8 usint byte enum enum16 bitfield bitfield16 "
     "bitmask bitmap bitfeld",
     NUMBER_UNSIGNED, .words = 1},
    {"int32 sint32 s32 i32 dint long integer32 int32t", NUMBER_SIGNED, .words = 2},
    {"uint32 u32 udint dword ulong uint32t doppelwort bitfield32", NUMBER_UNSIGNED, .words = 2},
    {"float float32 f32 fp32 real real32 single 32float 32real floatingpoint 32floatingpoint "
     "gleitkomma gleitkommazahl fliesskomma fliesskommazahl",
     NUMBER_FLOAT, .words = 2},
    {"int integer", NUMBER_SIGNED, .words = 0},
    {"uint", NUMBER_UNSIGNED, .words = 0},
    {"16 16int 16integer 16ganzzahl ganzzahl16", NUMBER_UNSTATED, .words = 1},
    {"32int 32integer 32ganzzahl ganzzahl32", NUMBER_UNSTATED, .words = 2},
    {"ganzzahl", NUMBER_UNSTATED, .words = 0},
    {"bool boolean bit binary binaer", NUMBER_UNSIGNED, .words = 1, .is_bit = true},
};

static const char UNSIGNED_WORDS[] = "unsigned|ohne vorzeichen|vorzeichenlos";
static const char SIGNED_WORDS[] =
    "signed|mit vorzeichen|vorzeichenbehaftet|two's compl|two’s compl|"
    "twos compl|2's compl|2s compl|zweierkomplement";

/* With those that turn an order round, so that a phrase is never known by a part of it. */
#define ORDER_WORDS                                                                                \
    "abcd cdab badc dcba swapped swap unswapped getauscht vertauscht big little high low msw lsw " \
    "first second last zuerst zuletzt before after no not non never nicht kein reversed inverse"
static const char TYPE_ORDER_WORDS[] = ORDER_WORDS " ab cd ba dc be le";

const char *import_type_cell(const ListRow *row)
{
    for (ListColumn column = LIST_TYPE; column <= LIST_SECOND_TYPE; column++)
        if (list_cell(row, column)[0] != '\0' &&
            import_area_named(list_cell(row, column)) == AREA_COUNT)
            return list_cell(row, column);
    return "";
}

/* Drops a word from where it stands after the first: "16 bit", "float word swapped". */
static void drop_later(Phrase *phrase, const char *word)
{
    for (char *at = strstr(phrase->text + (phrase->text[0] != '\0'), word); at != NULL;
         at = strstr(at, word))
        memmove(at, at + strlen(word), strlen(at + strlen(word)) + 1);
}

static NumberType sign_in(const char *text)
{
    return prose_after(text, UNSIGNED_WORDS) != NULL ? NUMBER_UNSIGNED
           : prose_after(text, SIGNED_WORDS) != NULL ? NUMBER_SIGNED
                                                     : NUMBER_UNSTATED;
}

/* Its names are NULL where it is not known. */
static ListedType type_named(const char *cell)
{
    static const char other_words[] = ORDER_WORDS
        " ab cd ba dc be le endian ieee ieee754 754 signed unsigned signed16 unsigned16 signed32 "
        "unsigned32 mit ohne vorzeichen vorzeichenlos vorzeichenbehaftet";
    const ListedType unknown = {.names = NULL};
    Phrase words = phrase_of(cell);
    const NumberType sign = sign_in(words.text);
    drop_later(&words, "bit");
    if (phrase_has(&words, TYPE_ORDER_WORDS))
        drop_later(&words, " word");
    Phrase name = phrase_joined(&words, other_words);
    if (sign != NUMBER_UNSTATED && (name.text[0] == '\0' || text_has_word("16 32", name.text)))
        text_format(name.text, sizeof name.text, "%.2sint",
                    words.text + strcspn(words.text, "0123456789"));
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        ListedType type = TYPES[i];
        if (!text_has_word(type.names, name.text))
            continue;
        if (sign == NUMBER_UNSTATED)
            return type;
        /* A signed byte may or may not fill its register. */
        if (type.is_bit || type.type == NUMBER_FLOAT || phrase_has(&words, "no not non nicht") ||
            (sign == NUMBER_SIGNED && (name.text[0] == 'u' || phrase_has(&words, "byte"))))
            return unknown;
        type.type = sign;
        return type;
    }
    return unknown;
}

/* ORDER_COUNT for a phrase that is not known whole, and where the bytes may be swapped too. */
static WordOrder order_named(const char *text)
{
    const Phrase words = phrase_of(text);
    const Phrase name = phrase_joined(&words, "word words wort endian");
    if (text_has_word("abcd big be bigabcd abcdbig highfirst highzuerst highlow lowlast lowsecond "
                      "lowzuletzt mswfirst mswzuerst mswlsw lswlast lswsecond abcdhighfirst "
                      "highfirstabcd notswapped noswap unswapped nichtgetauscht nichtvertauscht",
                      name.text))
        return ORDER_HIGH_FIRST;
    if (text_has_word("cdab lowfirst lowzuerst lowhigh highlast highsecond highzuletzt lswfirst "
                      "lswzuerst lswmsw mswlast mswsecond cdablowfirst lowfirstcdab swapped swap",
                      name.text))
        return ORDER_LOW_FIRST;
    return text[0] == '\0' ? ORDER_UNSTATED : ORDER_COUNT;
}

static WordOrder order_in_prose(const char *text)
{
    const Phrase words = phrase_of(text);
    if (prose_after(text, "abcd|cdab|badc|dcba|endian|swap|unswapped|msw|lsw|low word|high word|"
                          "low-word|high-word|word order|wortreihenfolge") == NULL)
        return ORDER_UNSTATED;
    const WordOrder order = order_named(phrase_kept(&words, ORDER_WORDS " byte bytes").text);
    return order == ORDER_UNSTATED ? ORDER_COUNT : order;
}

TypeHabits import_type_habits(const RegisterList *list)
{
    TypeHabits habits = {.order = ORDER_UNSTATED, .order_note = ""};
    for (size_t i = 0; i < list->prose_count; i++) {
        const WordOrder order = order_in_prose(list->prose[i]);
        if (order == ORDER_UNSTATED || order == habits.order || habits.order == ORDER_COUNT)
            continue;
        habits.order = habits.order == ORDER_UNSTATED ? order : ORDER_COUNT;
        habits.order_note = list->prose[i];
    }
    bool counts_words = false;
    for (const ListRow *row = list->rows; row < list->rows + list->count; row++) {
        const ListedType type = type_named(import_type_cell(row));
        int64_t length = 0;
        if (type.words == 0 || type.is_bit ||
            !integer_parse(list_cell(row, LIST_LENGTH), 1, 4, &length))
            continue;
        counts_words = counts_words || length == type.words;
        habits.counts_bytes = habits.counts_bytes || length == 2 * (int64_t)type.words;
    }
    habits.counts_bytes = habits.counts_bytes && !counts_words;
    return habits;
}

static Status take_length(const TypeHabits *habits, ImportEntry *entry, Error *error)
{
    static const char words_words[] = "word words wort worte woerter register registers";
    const ListRow *row = entry->row;
    const char *cell = list_cell(row, LIST_LENGTH);
    const Phrase words = phrase_of(cell);
    const Phrase figure =
        phrase_joined(&words, "word words wort worte register registers byte bytes bit bits");
    int64_t length = 0;
    if (cell[0] == '\0' || entry->is_bit)
        return STATUS_OK;
    const bool is_number = integer_parse(figure.text, 1, UINT16_MAX, &length);
    if (phrase_has(&words, "bit bits") || list_heading_has(row, LIST_LENGTH, "bit bits"))
        length = (length + 15) / 16;
    else if (phrase_has(&words, "byte bytes") || list_heading_has(row, LIST_LENGTH, "byte bytes") ||
             (habits->counts_bytes && !phrase_has(&words, words_words) &&
              !list_heading_has(row, LIST_LENGTH, words_words)))
        length = (length + 1) / 2;
    if (!is_number || length > 2)
        return FAIL(error, STATUS_INVALID, "the length \"%s\" is not 1 or 2 registers", cell);
    if (entry->words != 0 && entry->words != length)
        return FAIL(error, STATUS_INVALID, "the length %s contradicts the type %s", cell,
                    import_type_cell(row));
    entry->words = (uint32_t)length;
    return STATUS_OK;
}

/* Of one register, only an order that leaves its bytes alone does not matter. */
static Status check_bytes(const char *cell, const char *order, Error *error)
{
    const Phrase words = phrase_of(order);
    const WordOrder named = order_named(order);
    if (named == ORDER_UNSTATED || named == ORDER_HIGH_FIRST ||
        text_has_word("ab no nein msbfirst highbytefirst", phrase_joined(&words, "").text) ||
        (named == ORDER_LOW_FIRST && phrase_has(&words, "word words wort cdab cd lsw msw")))
        return STATUS_OK;
    return FAIL(error, STATUS_INVALID,
                "\"%s\" may mean swapped bytes, which a table cannot read; if they are not, write "
                "AB as the order",
                phrase_for_table(cell).text);
}

/* The row's own cells come before its notes, and those before the list's. */
static Status take_order(const TypeHabits *habits, ImportEntry *entry, Error *error)
{
    const ListRow *row = entry->row;
    const Phrase type = phrase_of(import_type_cell(row));
    const Phrase of_type = phrase_kept(&type, TYPE_ORDER_WORDS);
    const char *own = list_cell(row, LIST_ORDER);
    const char *cell = own[0] != '\0' ? own : import_type_cell(row);
    const char *order = own[0] != '\0' ? own : of_type.text;
    if (entry->is_bit)
        return STATUS_OK;
    if (entry->words == 1) {
        entry->assumed[ASSUMED_IDLE_NOTE] |=
            order[0] == '\0' &&
            prose_after(habits->order_note,
                        "badc|dcba|little|byte swap|bytes swap|bytes are swap|swapped byte") !=
                NULL;
        return check_bytes(cell, order, error);
    }
    entry->order = order_named(order);
    for (size_t i = 0; i < row->source.count && entry->order != ORDER_COUNT; i++) {
        const WordOrder noted = order_in_prose(list_note(row, i));
        if (noted == ORDER_UNSTATED || noted == entry->order)
            continue;
        entry->assumed[ASSUMED_ORDER_OF_PROSE] = true;
        entry->order = entry->order == ORDER_UNSTATED ? noted : ORDER_COUNT;
        cell = list_note(row, i);
    }
    if (entry->order == ORDER_UNSTATED) {
        entry->order = habits->order;
        cell = habits->order_note;
        entry->assumed[cell[0] == '\0' ? ASSUMED_HIGH_FIRST : ASSUMED_ORDER_OF_PROSE] = true;
    }
    entry->assumed[ASSUMED_SWAP] = text_contains(cell, "swap") || text_contains(cell, "tauscht");
    if (entry->order == ORDER_COUNT)
        return FAIL(error, STATUS_INVALID,
                    "the order in \"%s\" is unclear; give only ABCD (high word first) or CDAB (low "
                    "word first), in a column Word order",
                    phrase_for_table(cell).text);
    return STATUS_OK;
}

/* A column of its own outranks a type such as INT or WORD. */
static void take_sign(ImportEntry *entry)
{
    const Phrase sign = phrase_of(list_cell(entry->row, LIST_SIGNED));
    if (entry->is_bit || entry->type == NUMBER_FLOAT || strncmp(sign.text, "not ", 4) == 0)
        return;
    if (text_has_word("yes y ja j x true wahr 1 mit s", sign.text) ||
        sign_in(sign.text) == NUMBER_SIGNED)
        entry->type = NUMBER_SIGNED;
    else if (text_has_word("no n nein false falsch 0 ohne u", sign.text) ||
             sign_in(sign.text) == NUMBER_UNSIGNED)
        entry->type = NUMBER_UNSIGNED;
}

static Status check_note(const char *note, ImportEntry *entry, Error *error)
{
    const NumberType sign = sign_in(note);
    const bool has_sign = entry->type == NUMBER_SIGNED || entry->type == NUMBER_UNSIGNED;
    const bool says_wide =
        prose_after(note, "32 bit|32-bit|32bit|int32|uint32|dword|double word|doppelwort|"
                          "two registers|2 registers|two words|2 words|ieee") != NULL;
    const bool says_narrow = prose_after(note, "16 bit|16-bit|16bit|int16|uint16") != NULL;
    const bool says_part =
        prose_after(note, "high word|low word|upper word|lower word|msw|lsw|high byte|low byte|"
                          "8 bit|8-bit|swap|little endian|little-endian") != NULL;
    const bool says_float = prose_after(note, "float|gleitkomma|fließkomma") != NULL;
    if ((has_sign && sign != NUMBER_UNSTATED && sign != entry->type) ||
        (says_wide && entry->words == 1))
        return FAIL(
            error, STATUS_INVALID,
            "\"%s\" contradicts the row's sign or width; correct the type, or delete that note",
            phrase_for_table(note).text);
    entry->assumed[ASSUMED_IDLE_NOTE] |=
        (sign != NUMBER_UNSTATED && !has_sign) || (entry->words == 1 ? says_part : says_narrow) ||
        (says_float && entry->type != NUMBER_FLOAT) ||
        (sign == NUMBER_UNSTATED &&
         prose_after(note, "bcd|64 bit|64-bit|sign bit|sign-magn|vorzeichen") != NULL);
    return STATUS_OK;
}

Status import_type(const TypeHabits *habits, ImportEntry *entry, Error *error)
{
    const char *cell = import_type_cell(entry->row);
    const ListedType type = type_named(cell);
    if (cell[0] != '\0' && type.names == NULL)
        return FAIL(error, STATUS_INVALID,
                    "the type \"%s\" is none of INT16, UINT16, INT32, UINT32, FLOAT and BOOL",
                    cell);
    entry->has_type = type.names != NULL;
    entry->type = type.type;
    entry->words = type.words;
    entry->is_bit = type.is_bit;
    take_sign(entry);
    Status status = take_length(habits, entry, error);
    if (status != STATUS_OK)
        return status;
    if (entry->words == 2 && !entry->has_type)
        return FAIL(error, STATUS_INVALID,
                    "two registers may be a float or a whole number; give the type");
    entry->words = GREATER(entry->words, 1);
    for (size_t i = 0; i < entry->row->source.count && status == STATUS_OK && !entry->is_bit; i++)
        status = check_note(list_note(entry->row, i), entry, error);
    return status == STATUS_OK ? take_order(habits, entry, error) : status;
}
