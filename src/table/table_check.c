#include "table/table_check.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "table/scaled.h"

typedef struct {
    Table *table;
    Findings *findings;
} Checker;

enum { SEGMENT_VALUE_LIMIT = 16000 };

typedef enum { FLAW, FATAL } Severity;

__attribute__((format(printf, 4, 5))) static void report(const Checker *checker, Severity severity,
                                                         uint32_t line, const char *format, ...)
{
    char cause[ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, _(format), arguments);
    va_end(arguments);
    const char *text =
        findings_add_at(checker->findings, checker->table->source, line, severity == FATAL, cause);
    if (severity == FATAL && checker->table->problem == NULL)
        checker->table->problem = text;
}

/* Looking must change nothing, whatever a table says. */
static void check_letters(const Checker *checker)
{
    const Table *table = checker->table;
    const uint32_t line = table->head_line;
    if (table->kind == TABLE_PROCESS) {
        if (table->read_letter != 'C' || table->write_letter != 'C' || table->record_count != 1)
            report(checker, FATAL, line, "protocol C takes Def=C,C,0,01,...");
    } else if (!islower((unsigned char)table->read_letter) ||
               strchr("ae", table->read_letter) != NULL) {
        report(checker, FATAL, line, "%c is no letter to read with: it changes the device",
               table->read_letter);
    } else if (!isupper((unsigned char)table->write_letter) ||
               strchr("CFNW", table->write_letter) != NULL) {
        report(checker, FATAL, line, "%c is no letter to write a record with", table->write_letter);
    }
}

static void check_head(const Checker *checker)
{
    const Table *table = checker->table;
    const bool needs_def = table_has_records(table) || table->kind == TABLE_PROCESS;
    if (needs_def && table->read_letter == '\0')
        report(checker, FATAL, table->source->line, "the table has no Def= line");
    else if (needs_def)
        check_letters(checker);
    if (table->kind == TABLE_FRAME && table->mode == 0)
        report(checker, FATAL, table->source->line, "the table has no Mode= line");
    if (table->segments.count > 0 && (table->row_count > TABLE_RECORD_LIMIT ||
                                      table->row_count * table->record_count > SEGMENT_VALUE_LIMIT))
        report(checker, FATAL, table->source->line,
               "the segments have more than %d values, or %d each", SEGMENT_VALUE_LIMIT,
               TABLE_RECORD_LIMIT);
    if (table->stated_rows != 0 && table->stated_rows != table->row_count)
        report(checker, table->kind == TABLE_ALARM_TEXTS ? FLAW : FATAL, table->head_line,
               "wrong count: this line announces %u rows, but %zu follow", table->stated_rows,
               table->row_count);
    else if (table->row_count == 0)
        report(checker, FATAL, table->source->line, "the table has no rows");
}

static void check_limit(const Checker *checker, const Row *row, const char *which, Term limit)
{
    if (limit.kind != TERM_NUMBER)
        return;
    /* Where the decimals follow another parameter, limits are counts. */
    const Decimal step = row->factor.kind == TERM_NUMBER ? row->factor.number : (Decimal){1, 0};
    const Span span = table_span(checker->table, row);
    int64_t count = 0;
    if (!decimal_count(limit.number, step, &count))
        report(checker, FLAW, row->line, "the %s limit %s is not a multiple of the factor %s",
               which, decimal_text(limit.number).text, decimal_text(step).text);
    else if (count < span.lowest || count > span.highest)
        report(checker, FLAW, row->line,
               "the %s limit %s does not fit the field, which holds %s to %s", which,
               decimal_text(limit.number).text, decimal_text(decimal_times(step, span.lowest)).text,
               decimal_text(decimal_times(step, span.highest)).text);
}

static void check_codes(const Checker *checker, const Row *row, const Labels *labels)
{
    const Span span = table_span(checker->table, row);
    for (size_t i = 0; i < labels->count && !row_is_scaled(row); i++)
        if (labels->items[i].code < span.lowest || labels->items[i].code > span.highest)
            report(checker, FATAL, row->line, "the code of %s does not fit the field",
                   labels->items[i].name);
}

static uint32_t bits_named(const Row *row)
{
    uint32_t bits = 0;
    for (size_t i = 0; i < row->bits.count; i++)
        bits |= 1U << (uint32_t)row->bits.items[i].code;
    for (size_t i = 0; i < FLAG_COUNT; i++)
        bits |= row->flags[i];
    return bits;
}

static void check_values(const Checker *checker, const Row *row)
{
    check_limit(checker, row, _("lower"), row->lower);
    check_limit(checker, row, _("upper"), row->upper);
    if (row->lower.kind == TERM_NUMBER && row->upper.kind == TERM_NUMBER &&
        decimal_compare(row->lower.number, row->upper.number) > 0)
        report(checker, FATAL, row->line, "inverted limits: the lower, %s, is above the upper, %s",
               decimal_text(row->lower.number).text, decimal_text(row->upper.number).text);
    /* The lower limit alone says whether a record's field is signed. */
    if (table_has_records(checker->table) &&
        (row->lower.kind == TERM_NONE || row->upper.kind == TERM_NONE))
        report(checker, FATAL, row->line, "a limit is missing");
    if ((row->choices_by != NULL) != (row->choice_list_count > 0))
        report(checker, FATAL, row->line, "choices-by= and choices.CODE= go together");
    if (row->hours_minutes && (row->factor.number.units != 1 || row->factor.number.places != 2))
        report(checker, FATAL, row->line, "format=h.min needs the factor 0.01");
    const Span span = table_span(checker->table, row);
    if (bits_named(row) > GREATER(span.highest - span.lowest, UINT16_MAX))
        report(checker, FATAL, row->line,
               "bits are numbered from 0 to 15, or to 31 in two registers");
    check_codes(checker, row, &row->choices);
    check_codes(checker, row, &row->specials);
    check_codes(checker, row, &row->faults);
    check_codes(checker, row, &row->absences);
    for (size_t i = 0; i < row->choice_list_count; i++)
        check_codes(checker, row, &row->choice_lists[i].choices);
}

static void check_register(const Checker *checker, const Row *row)
{
    const bool is_bit = place_is_bit(row->place.area);
    int64_t milliseconds = 0;
    Error suspicion;
    if (row->writable && !place_is_writable(row->place.area))
        report(checker, FATAL, row->line, "area=%s cannot be written; add access=r",
               AREA_NAMES[row->place.area]);
    if (is_bit && (row->length != 1 || row->type != NUMBER_UNSTATED))
        report(checker, FATAL, row->line, "a bit has the length 1, and no type=");
    if (row_is_scaled(row) &&
        (row->length != 2 || bits_named(row) != 0 || row->choices.count > 0 ||
         row->choices_by != NULL || row->part_of != NULL || row->hours_minutes))
        report(checker, FATAL, row->line, "type=%s has the length 2, and neither bits nor choices",
               NUMBER_TYPE_NAMES[row->type]);
    if (row->type == NUMBER_MILLISECONDS &&
        (!text_equal(row->unit, "s") ||
         !decimal_count(row->factor.number, (Decimal){1, 3}, &milliseconds)))
        report(checker, FATAL, row->line,
               "type=milliseconds has the unit s, and a factor from 0.001 up");
    if (row->type == NUMBER_PADDED && row->length != 2)
        report(checker, FATAL, row->line, "type=padded has the length 2");
    if (place_is_suspect(&row->place, &suspicion))
        report(checker, FLAW, row->line, "%s", suspicion.text);
}

static bool is_message(const char *message, const char *letters)
{
    return strchr(letters, message[0]) != NULL &&
           (message[1] == '\0' || (isdigit((unsigned char)message[1]) && message[2] == '\0'));
}

static void check_place(const Checker *checker, const Row *row)
{
    const Table *table = checker->table;
    const uint32_t end = row->position + row->length + table_offset(table, table->record_count - 1);
    const bool is_message_row = table->kind == TABLE_MESSAGES;
    if (table->kind == TABLE_REGISTERS && (row->length > 2 || end > UINT16_MAX + 1))
        report(checker, FATAL, row->line, "a value takes 1 or 2 registers, up to 0xFFFF");
    if (table->kind == TABLE_REGISTERS)
        check_register(checker, row);
    else if (row->place.has_area || row->type != NUMBER_UNSTATED || row->order != ORDER_UNSTATED ||
             row->needs_setup || row->present_if.key != NULL)
        report(checker, FATAL, row->line,
               "area=, type=, order=, needs= and if= are for Modbus registers");
    if (table->kind == TABLE_CODES && (row->length != 1 || row->position > UINT8_MAX))
        report(checker, FATAL, row->line, "a code is at most 0xFF and has the length 1");
    if (table->kind == TABLE_FRAME && (row->length > 2 || row->position == 0 || row->writable))
        report(checker, FATAL, row->line,
               "a frame's field has 1 or 2 bytes from 1 on, and access=r");
    if (table->kind == TABLE_IMAGE &&
        (row->length != 1 || row->position < 1 || row->position > 6 || row->writable))
        report(checker, FATAL, row->line,
               "an image's field is one of a zone's bytes 1 to 6, with access=r");
    if (table->read_length != 0 && (row->position == 0 || end - 1 > table->read_length))
        report(checker, FATAL, row->line,
               "wrong count: characters %u to %u lie outside the %u of Def=", row->position,
               end - 1, table->read_length);
    if (table->kind == TABLE_PROCESS && row->writable &&
        (row->send_position == 0 || row->send_position + row->length - 1 > table->write_length))
        report(checker, FATAL, row->line, "a writable row needs send=, within the request");
    if (is_message_row && (row->message == NULL || row->writable))
        report(checker, FATAL, row->line, "the row needs message= and access=r");
    if (row->message != NULL && !is_message(row->message, is_message_row ? "xyfn" : "W"))
        report(checker, FATAL, row->line, "message=%s is not one for this table", row->message);
    if (row->key == NULL && !table_has_records(table))
        report(checker, FATAL, row->line, "the row needs key=");
}

/* One register may mean different things while another row has different codes. */
static bool are_variants(const Row *a, const Row *b)
{
    const Condition *one = &a->present_if;
    const Condition *other = &b->present_if;
    bool exclude = one->key != NULL && other->key != NULL && text_equal(one->key, other->key);
    for (size_t i = 0; exclude && i < one->codes.count; i++)
        exclude = !codes_have(other->codes, one->codes.spans[i].lowest);
    for (size_t i = 0; exclude && i < other->codes.count; i++)
        exclude = !codes_have(one->codes, other->codes.spans[i].lowest);
    return exclude;
}

static void check_against_earlier(const Checker *checker, const Row *row)
{
    const Table *table = checker->table;
    for (const Row *other = table->rows; other < row; other++) {
        /* Protocol C's keys get their channel's number added. */
        if (row->key != NULL && other->key != NULL && text_equal(row->key, other->key) &&
            (table->kind != TABLE_PROCESS || row->channel == other->channel))
            report(checker, FATAL, row->line, "duplicate key %s; line %u has it too", row->key,
                   other->line);
        if (table->kind != TABLE_MESSAGES && row->part_of == NULL && other->part_of == NULL &&
            row->place.area == other->place.area && !are_variants(row, other) &&
            row->position < other->position + other->length &&
            other->position < row->position + row->length) {
            report(checker, FATAL, row->line, "position %u overlaps the row in line %u",
                   row->position, other->line);
            return;
        }
    }
}

static void check_gaps(const Checker *checker)
{
    const Table *table = checker->table;
    bool covered[TABLE_RECORD_LIMIT + 2] = {false};
    for (size_t i = 0; i < table->row_count; i++)
        for (uint32_t cell = 0; cell < table->rows[i].length; cell++)
            covered[table->rows[i].position + cell] = true;
    for (uint32_t first = 1; first <= table->read_length; first++) {
        uint32_t end = first;
        while (end <= table->read_length && !covered[end])
            end++;
        if (end > first)
            report(checker, FATAL, table->head_line, "gap: no row covers characters %u to %u",
                   first, end - 1);
        first = end;
    }
}

/* They may lie one after another, or between each other as arrays do. */
static void check_repeats(const Checker *checker)
{
    const Table *table = checker->table;
    uint32_t last = 0;
    for (size_t i = 0; i < table->row_count; i++)
        last = GREATER(last, table->rows[i].position + table->rows[i].length);
    const size_t cells = last + (size_t)table_offset(table, table->record_count - 1);
    uint16_t *owners = memory_new(cells * AREA_COUNT, sizeof *owners);
    for (uint32_t copy = 0; table->problem == NULL && copy < table->record_count; copy++) {
        for (const Row *row = table->rows;
             table->problem == NULL && row < table->rows + table->row_count; row++) {
            const uint32_t start = row->position + table_offset(table, copy);
            uint16_t *owner = owners + row->place.area * cells + start;
            if ((owner[0] != 0 && owner[0] != copy + 1) ||
                (owner[row->length - 1] != 0 && owner[row->length - 1] != copy + 1))
                report(checker, FATAL, table->source->line,
                       "the repeats overlap at %u; their distance is too short", start);
            owner[0] = owner[row->length - 1] = (uint16_t)(copy + 1);
        }
    }
    free(owners);
}

void table_check(Table *table, Findings *findings)
{
    const Checker checker = {table, findings};
    check_head(&checker);
    if (table->kind == TABLE_ALARM_TEXTS)
        return;
    for (size_t i = 0; i < table->row_count; i++) {
        check_place(&checker, &table->rows[i]);
        check_values(&checker, &table->rows[i]);
        check_against_earlier(&checker, &table->rows[i]);
    }
    if (table->problem == NULL && table->read_length != 0)
        check_gaps(&checker);
    if (table->problem == NULL && table->record_count > 1 && !table_has_records(table))
        check_repeats(&checker);
}
