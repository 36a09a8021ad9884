#include "jobs/sheet.h"

#include <string.h>

#include "base/text.h"
#include "jobs/cells.h"

typedef struct {
    Arena *arena;
    const char *at;
    const char ends[4]; /* of a cell */
    uint32_t line;
} Cursor;

/* NULL where the quote opens no cell: a stray one must not swallow the rows after it. */
static const char *closing_quote(const Cursor *cursor, const char *opening)
{
    const char *quote = strchr(opening + 1, '"');
    while (quote != NULL && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    return quote != NULL && strchr(cursor->ends, quote[1 + strspn(quote + 1, " ")]) != NULL ? quote
                                                                                            : NULL;
}

/* The usual form of an odd space or of an East Asian wide sign, and never longer. False for others.
 */
static bool write_usual_form(uint32_t character, char **out)
{
    enum { WIDE_OFFSET = 0xFEE0 };
    if (character == 0xA0 || (character >= 0x2000 && character <= 0x200B) || character == 0x202F ||
        character == 0x3000 || character == 0xFEFF)
        *(*out)++ = ' ';
    else if (character >= '!' + WIDE_OFFSET && character <= '~' + WIDE_OFFSET)
        *(*out)++ = (char)(character - WIDE_OFFSET);
    else if (character == U'℃' || character == U'℉')
        *out = stpcpy(*out, character == U'℃' ? "°C" : "°F");
    else
        return false;
    return true;
}

static const char *copy_cell(Cursor *cursor, const char *from, const char *end, bool is_quoted)
{
    if (from == end)
        return "";
    char *cell = arena_new(cursor->arena, (size_t)(end - from) + 1, 1);
    char *out = cell;
    for (; from < end; from++) {
        uint32_t character = 0;
        const size_t length = text_next(from, &character);
        if (length > 0 && write_usual_form(character, &out)) {
            from += length - 1;
        } else if (*from == '\r' || *from == '\n') {
            *out++ = '\n';
            from += from[0] == '\r' && from[1] == '\n';
            cursor->line++;
        } else {
            *out++ = *from;
            from += is_quoted && *from == '"';
        }
    }
    while (out > cell && strchr(" \t\n", out[-1]) != NULL)
        *--out = '\0';
    return cell + strspn(cell, " \t\n");
}

static const char *take_cell(Cursor *cursor)
{
    const char *start = cursor->at + strspn(cursor->at, " ");
    /* ="0010" is how a spreadsheet is made to keep the zeros. */
    const char *opening = start + (start[0] == '=');
    const char *closing = *opening == '"' ? closing_quote(cursor, opening) : NULL;
    const char *last = closing != NULL ? closing : start;
    cursor->at = last + strcspn(last, cursor->ends);
    return closing != NULL ? copy_cell(cursor, opening + 1, closing, true)
                           : copy_cell(cursor, start, cursor->at, false);
}

static SheetRow take_row(Cursor *cursor)
{
    const char *cells[CELL_LIMIT];
    SheetRow row = {.line = cursor->line};

    for (bool goes_on = true; goes_on; cursor->at += goes_on) {
        const char *cell = take_cell(cursor);
        if (row.width < CELL_LIMIT) {
            cells[row.width++] = cell;
            row.count = cell[0] != '\0' ? row.width : row.count;
        }
        goes_on = *cursor->at == cursor->ends[0];
    }
    cursor->at += cursor->at[0] == '\r';
    cursor->at += cursor->at[0] == '\n';
    cursor->line++;
    if (row.count > 0)
        row.cells = memcpy(arena_new(cursor->arena, row.count, sizeof *cells), cells,
                           row.count * sizeof *cells);
    return row;
}

Sheet sheet_split(Arena *arena, const char *text, char separator)
{
    Cursor cursor = {.arena = arena, .at = text, .ends = {separator, '\r', '\n'}, .line = 1};
    Sheet sheet = {0};
    while (*cursor.at != '\0') {
        const SheetRow row = take_row(&cursor);
        if (row.count == 0)
            continue;
        sheet.rows = memory_extend(sheet.rows, sheet.count, sizeof row);
        sheet.rows[sheet.count++] = row;
    }
    return sheet;
}

const char *sheet_cell(const SheetRow *row, size_t place)
{
    return place < row->count ? row->cells[place] : "";
}
