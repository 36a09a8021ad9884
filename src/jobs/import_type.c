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
    {"int16 sint16 s16 i16 short signedshort signed16 signedint16 signedword integer16 16signed "
     "16bitsigned 16signedint 16signedinteger signed16int signed16integer int16t",
     NUMBER_SIGNED, .words = 1},
    {"uint16 u16 word ushort unsignedshort unsigned16 unsignedint16 unsignedword 16unsigned "
     "16unsignedint 16unsignedinteger unsigned16int unsigned16integer uint16t wort uint8 u8 usint "
     "byte enum enum16 bitfield bitfield16 bitmask bitmap bitfeld",
     NUMBER_UNSIGNED, .words = 1},
    {"int32 sint32 s32 i32 dint long signedlong signed32 signedint32 integer32 32signed "
     "32signedint 32signedinteger signed32int signed32integer int32t",
     NUMBER_SIGNED, .words = 2},
    {"uint32 u32 udint dword ulong unsignedlong unsigned32 unsignedint32 32unsigned 32unsignedint "
     "32unsignedinteger unsigned32int unsigned32integer uint32t doppelwort bitfield32",
     NUMBER_UNSIGNED, .words = 2},
    {"float float32 f32 fp32 real real32 single 32float 32real floatingpoint 32floatingpoint "
     "gleitkomma gleitkommazahl fliesskomma fliesskommazahl",
     NUMBER_FLOAT, .words = 2},
    {"int integer signed signedint signedinteger", NUMBER_SIGNED, .words = 0},
    {"uint unsigned unsignedint unsignedinteger", NUMBER_UNSIGNED, .words = 0},
    {"16 16int 16integer", NUMBER_UNSTATED, .words = 1},
    {"32int 32integer", NUMBER_UNSTATED, .words = 2},
    {"ganzzahl", NUMBER_UNSTATED, .words = 0},
    {"bool boolean bit binary binaer", NUMBER_UNSIGNED, .words = 1, .is_bit = true},
};

static const char ORDER_WORDS[] = "abcd cdab badc dcba ab cd ba dc swapped swap big little endian "
                                  "be le high low first msw lsw zuerst ieee ieee754 754";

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

static const ListedType *type_named(const char *cell)
{
    Phrase words = phrase_of(cell);
    drop_later(&words, "bit");
    if (phrase_has(&words, ORDER_WORDS))
        drop_later(&words, " word");
    const Phrase name = phrase_joined(&words, ORDER_WORDS);
    for (size_t i = 0; i < COUNT_OF(TYPES); i++)
        if (text_has_word(TYPES[i].names, name.text))
            return &TYPES[i];
    return NULL;
}

/* ORDER_COUNT where the bytes may be swapped too. */
static WordOrder order_named(const char *cell)
{
    const Phrase words = phrase_of(cell);
    const Phrase joined = phrase_joined(&words, "word wort");
    if (text_contains(joined.text, "badc") || text_contains(joined.text, "dcba") ||
        phrase_has(&words, "little le byte"))
        return ORDER_COUNT;
    if (text_contains(joined.text, "cdab") || phrase_has(&words, "swapped swap"))
        return ORDER_LOW_FIRST;
    const char *low = strstr(joined.text, phrase_has(&words, "lsw") ? "lsw" : "low");
    const char *high = strstr(joined.text, phrase_has(&words, "msw") ? "msw" : "high");
    if (low != NULL || high != NULL)
        return high == NULL || (low != NULL && low < high) ? ORDER_LOW_FIRST : ORDER_HIGH_FIRST;
    return text_contains(joined.text, "abcd") || phrase_has(&words, "big be") ? ORDER_HIGH_FIRST
                                                                              : ORDER_UNSTATED;
}

TypeHabits import_type_habits(const RegisterList *list)
{
    static const char *const orders[] = {"dcba",
                                         "badc",
                                         "cdab",
                                         "low word first",
                                         "low word zuerst",
                                         "lsw first",
                                         "abcd",
                                         "high word first",
                                         "high word zuerst",
                                         "msw first"};
    TypeHabits habits = {.order = {""}};
    size_t order_count = 0;
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        if (text_contains(list->prose, orders[i]) &&
            order_named(orders[i]) != order_named(habits.order.text)) {
            text_copy(habits.order.text, sizeof habits.order.text, orders[i]);
            order_count++;
        }
    }
    if (order_count > 1)
        habits.order.text[0] = '\0';
    bool counts_words = false;
    for (const ListRow *row = list->rows; row < list->rows + list->count; row++) {
        const ListedType *type = type_named(import_type_cell(row));
        int64_t length = 0;
        if (type == NULL || type->words == 0 || type->is_bit ||
            !integer_parse(list_cell(row, LIST_LENGTH), 1, 4, &length))
            continue;
        counts_words = counts_words || length == type->words;
        habits.counts_bytes = habits.counts_bytes || length == 2 * (int64_t)type->words;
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

static Status take_order(const TypeHabits *habits, ImportEntry *entry, Error *error)
{
    const char *cell = list_cell(entry->row, LIST_ORDER);
    if (cell[0] == '\0' && order_named(import_type_cell(entry->row)) != ORDER_UNSTATED)
        cell = import_type_cell(entry->row);
    if (cell[0] == '\0') {
        cell = habits->order.text;
        entry->assumed[cell[0] == '\0' ? ASSUMED_HIGH_FIRST : ASSUMED_ORDER_OF_PROSE] = true;
    }
    entry->order = order_named(cell);
    if (cell[0] != '\0' && (entry->order == ORDER_COUNT || entry->order == ORDER_UNSTATED))
        return FAIL(error, STATUS_INVALID,
                    "the order in \"%s\" is neither ABCD (high word first) nor CDAB (low word "
                    "first)",
                    cell);
    return STATUS_OK;
}

/* A column of its own outranks a type such as INT or WORD. */
static void take_sign(ImportEntry *entry)
{
    const Phrase sign = phrase_of(list_cell(entry->row, LIST_SIGNED));
    if (entry->is_bit || entry->type == NUMBER_FLOAT)
        return;
    if (text_has_word("yes y ja j x true wahr 1 signed s", sign.text))
        entry->type = NUMBER_SIGNED;
    else if (text_has_word("no n nein false falsch 0 unsigned u", sign.text))
        entry->type = NUMBER_UNSIGNED;
}

Status import_type(const TypeHabits *habits, ImportEntry *entry, Error *error)
{
    const char *cell = import_type_cell(entry->row);
    const ListedType *type = type_named(cell);
    if (cell[0] != '\0' && type == NULL)
        return FAIL(error, STATUS_INVALID,
                    "the type \"%s\" is none of INT16, UINT16, INT32, UINT32, FLOAT and BOOL",
                    cell);
    entry->has_type = type != NULL;
    if (type != NULL) {
        entry->type = type->type;
        entry->words = type->words;
        entry->is_bit = type->is_bit;
    }
    take_sign(entry);
    const Status status = take_length(habits, entry, error);
    if (status != STATUS_OK)
        return status;
    if (entry->words == 2 && type == NULL)
        return FAIL(error, STATUS_INVALID,
                    "two registers may be a float or a whole number; give the type");
    entry->words = GREATER(entry->words, 1);
    return entry->words == 2 ? take_order(habits, entry, error) : STATUS_OK;
}
