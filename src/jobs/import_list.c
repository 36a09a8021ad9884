#include "jobs/import_list.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "jobs/cells.h"

enum { TITLE_ROW_LIMIT = 200, PROSE_SIZE = 2048 };
static const char SEPARATORS[] = ";\t,|";
static const char AREA_WORDS[] = "register registers coil coils discrete holding holdingregister "
                                 "inputregister eingangsregister halteregister spulen";

/* Returns how many rows the headings take: 0 where there are none. */
static size_t read_headings(Arena *arena, const Sheet *sheet, size_t place, ListHeadings *headings)
{
    const SheetRow *row = &sheet->rows[place];
    SheetRow joined;
    if (place + 1 < sheet->count && list_headings_join(arena, row, row + 1, &joined) &&
        list_headings_read(&joined, headings))
        return 2;
    return list_headings_read(row, headings) ? 1 : 0;
}

static size_t known_headings(const char *text, char separator)
{
    Arena arena = {0};
    const Sheet sheet = sheet_split(&arena, text, separator);
    ListHeadings headings;
    size_t known = 0;
    for (size_t i = 0; i < LESSER(sheet.count, TITLE_ROW_LIMIT) && known == 0; i++)
        known = read_headings(&arena, &sheet, i, &headings) > 0 ? headings.known : 0;
    free(sheet.rows);
    arena_free(&arena);
    return known;
}

/* The one under which the headings make most sense, or 0. */
static char find_separator(const char *text)
{
    char best = '\0';
    size_t most = 0;
    for (const char *each = SEPARATORS; *each != '\0'; each++) {
        const size_t known = known_headings(text, *each);
        if (known > most)
            best = *each;
        most = GREATER(most, known);
    }
    return best;
}

/* The row's only cell, unless that starts like an address. Otherwise NULL. */
static const char *section_of(const SheetRow *row)
{
    for (size_t i = 0; i + 1 < row->count; i++)
        if (row->cells[i][0] != '\0')
            return NULL;
    const char *cell = row->cells[row->count - 1];
    const bool is_numbered_title = cell[strspn(cell, "0123456789.x")] == ' ';
    return cell[0] >= '0' && cell[0] <= '9' && !is_numbered_title ? NULL : cell;
}

static void take_prose(Arena *arena, const SheetRow *row, RegisterList *list, ListRow *next)
{
    const Phrase words = phrase_of(row->cells[row->count - 1]);
    char line[PROSE_SIZE] = "";
    for (size_t i = 0; i < row->count; i++)
        text_join(line, sizeof line, " ", row->cells[i]);
    list->prose[list->prose_count++] = arena_text(arena, line);
    if (section_of(row) == NULL)
        return;
    const ListRow *last = list->count > 0 ? &list->rows[list->count - 1] : NULL;
    if (phrase_has(&words, AREA_WORDS)) {
        next->area_section = section_of(row);
        next->is_past_area = false;
    } else if (last != NULL && last->area_section == next->area_section) {
        /* Where a group's title follows the area's at once, the later ones are its groups too. */
        next->is_past_area |= last->section == last->area_section || last->section[0] == '\0';
    }
    if (next->headings == NULL)
        return;
    next->section = section_of(row);
    char *lines = list->section_lines;
    if (strlen(lines) + sizeof ", 4294967295, ..." < sizeof list->section_lines)
        text_append(lines, sizeof list->section_lines, "%s%u", lines[0] != '\0' ? ", " : "",
                    row->line);
    else if (strchr(lines, '.') == NULL)
        text_append(lines, sizeof list->section_lines, ", ...");
}

/* A register may well be called "Address", in a group "Parameter". */
static bool has_address(const ListRow *row)
{
    return row->headings != NULL && strspn(list_cell(row, LIST_ADDRESS), "0123456789") > 0;
}

/* A separator at the end of every row is a habit; at the end of some, it shows shifted cells. */
static void mark_shifted(RegisterList *list)
{
    bool all_are_wider = true;
    for (const ListRow *row = list->rows; row < list->rows + list->count; row++)
        all_are_wider = all_are_wider && row->source.width > row->headings->width;
    for (ListRow *row = list->rows; row < list->rows + list->count; row++)
        row->is_shifted =
            (all_are_wider ? row->source.count : row->source.width) > row->headings->width;
}

static void mark_base_note(RegisterList *list)
{
    static const char bases[] =
        "1-bas|1 bas|one-bas|one bas|base 1|base-1|basis 1|subtract|minus 1|minus one|plus 1|add 1|"
        "from 1|from one|at 1|at one|ab 1|bei 1|abziehen|subtrahier|offset 1|offset of|offset "
        "by|offset von|"
        "address - 1|address-1|adresse - 1|adresse-1|number - 1|number-1";
    bool has_note = false;
    for (size_t i = 0; i < list->prose_count; i++)
        has_note |= prose_after(list->prose[i], bases) != NULL &&
                    (text_contains(list->prose[i], "dress") ||
                     prose_after(list->prose[i], "regist|number|nummer|bas") != NULL);
    for (ListRow *row = list->rows; row < list->rows + list->count; row++)
        row->has_base_note = has_note;
}

static void take_rows(Arena *arena, const Sheet *sheet, RegisterList *list)
{
    ListRow next = {.section = "", .area_section = ""};
    list->rows = arena_new(arena, sheet->count, sizeof next);
    list->prose = arena_new(arena, sheet->count, sizeof *list->prose);
    for (size_t i = 0; i < sheet->count; i++) {
        ListHeadings headings;
        next.source = sheet->rows[i];
        const size_t heading_rows =
            has_address(&next) ? 0 : read_headings(arena, sheet, i, &headings);
        if (heading_rows > 0) {
            next.headings =
                memcpy(arena_new(arena, 1, sizeof headings), &headings, sizeof headings);
            if (headings.unused[0] != '\0')
                list->unused = next.headings->unused;
            i += heading_rows - 1;
        } else if (next.headings == NULL || section_of(&next.source) != NULL) {
            take_prose(arena, &next.source, list, &next);
        } else {
            list->rows[list->count++] = next;
        }
    }
}

Status register_list_read(Arena *arena, const char *text, RegisterList *list, Error *error)
{
    *list = (RegisterList){.unused = ""};
    const char separator = find_separator(text);
    if (separator == '\0')
        return FAIL(error, STATUS_INVALID,
                    "found no headings; a register list is CSV with at least the columns Address "
                    "and Name");
    const Sheet sheet = sheet_split(arena, text, separator);
    take_rows(arena, &sheet, list);
    mark_shifted(list);
    mark_base_note(list);
    free(sheet.rows);
    return STATUS_OK;
}

bool list_has(const ListRow *row, ListColumn column)
{
    return row->headings->places[column] >= 0;
}

const char *list_cell(const ListRow *row, ListColumn column)
{
    const char *cell = list_has(row, column)
                           ? sheet_cell(&row->source, (size_t)row->headings->places[column])
                           : "";
    return cell_is_missing(cell) || text_has_word("– — /", cell) ? "" : cell;
}

bool list_heading_has(const ListRow *row, ListColumn column, const char *words)
{
    return phrase_has(&row->headings->words[column], words);
}

const char *list_note(const ListRow *row, size_t place)
{
    for (ListColumn column = LIST_ADDRESS; column < LIST_COLUMN_COUNT; column++)
        if ((column < LIST_NAME || column > LIST_REMARK) &&
            row->headings->places[column] == (int)place)
            return "";
    return sheet_cell(&row->source, place);
}

const char *list_name(const ListRow *row)
{
    const char *name = list_cell(row, LIST_NAME);
    const char *description = list_cell(row, LIST_DESCRIPTION);
    /* A column "Parameter" may hold only numbers. */
    if (name[strspn(name, "0123456789.")] != '\0')
        return name;
    return description[0] != '\0' ? description : name[0] != '\0' ? name : list_cell(row, LIST_KEY);
}
