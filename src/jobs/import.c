#include "jobs/import.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "jobs/import_access.h"
#include "jobs/import_address.h"
#include "jobs/import_names.h"
#include "jobs/import_scale.h"
#include "jobs/import_table.h"
#include "jobs/import_type.h"
#include "jobs/import_values.h"

enum {
    NAME_LIMIT = 32,
    ROW_LIMIT = TYPE_TABLE_LIMIT * TABLE_ROW_LIMIT,
    ROWS_SIZE_LIMIT = INI_FILE_LIMIT / 4 * 3,
    LATER_FIELDS_SIZE = 64, /* a row's number, key, role and backup= */
    ADDRESSES = UINT16_MAX + 1,
    LINES_SIZE = 120,
};

static Status check_shape(const ListRow *row, Error *error)
{
    const Phrase name = phrase_of(list_name(row));
    if (row->is_shifted)
        return FAIL(error, STATUS_INVALID,
                    "it has more cells than there are headings; quote those that hold the "
                    "separator");
    if (list_name(row)[0] == '\0')
        return FAIL(error, STATUS_INVALID, "it has no name");
    if (text_has_word("reserved reserviert reserve unused notused spare frei unbenutzt",
                      phrase_joined(&name, "").text))
        return FAIL(error, STATUS_INVALID, "it is reserved");
    /* The line becomes the row's number. */
    return row->source.line <= UINT16_MAX
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "the list is too long for one table; split it");
}

static void read_entries(Arena *arena, const RegisterList *list, ImportEntry *entries)
{
    const TypeHabits types = import_type_habits(list);
    const ScaleHabits scales = import_scale_habits(list);
    Error error;
    for (size_t i = 0; i < list->count; i++) {
        entries[i].row = &list->rows[i];
        if (check_shape(&list->rows[i], &error) != STATUS_OK ||
            import_type(&types, &entries[i], &error) != STATUS_OK ||
            import_area(&entries[i], &error) != STATUS_OK)
            entries[i].refusal = arena_text(arena, error.text);
    }
    const AddressHabits addresses = import_address_habits(entries, list->count);
    for (ImportEntry *entry = entries; entry < entries + list->count; entry++)
        if (entry->refusal == NULL && (import_address(&addresses, entry, &error) != STATUS_OK ||
                                       import_access(entry, &error) != STATUS_OK ||
                                       import_scale(&scales, entry, &error) != STATUS_OK))
            entry->refusal = arena_text(arena, error.text);
    const bool limits_have_counts = import_limits_have_counts(entries, list->count);
    for (ImportEntry *entry = entries; entry < entries + list->count; entry++) {
        if (entry->refusal != NULL)
            continue;
        import_values(arena, limits_have_counts, entry);
        if (import_row_check(entry, &error) != STATUS_OK)
            entry->refusal = arena_text(arena, error.text);
    }
}

/* Refuses those for which the registers or the table have no room, and returns how many are left.
 */
static size_t fit_entries(Arena *arena, ImportEntry *entries, size_t count)
{
    uint32_t *lines = memory_new((size_t)AREA_COUNT * ADDRESSES, sizeof *lines);
    size_t rows = 0;
    size_t size = 0;
    for (ImportEntry *entry = entries; entry < entries + count; entry++) {
        if (entry->refusal != NULL)
            continue;
        uint32_t *first = lines + (size_t)entry->place.area * ADDRESSES + entry->place.address;
        uint32_t *last = first + entry->words - 1;
        size += strlen(import_row_text(entry).text) + LATER_FIELDS_SIZE;
        if (*first != 0 || *last != 0) {
            entry->refusal = arena_format(arena, _("its address overlaps that of line %u"),
                                          *first != 0 ? *first : *last);
        } else if (rows == ROW_LIMIT || size > ROWS_SIZE_LIMIT) {
            entry->refusal = _("the list is too long for one table; split it");
        } else {
            *first = *last = entry->row->source.line;
            rows++;
        }
    }
    free(lines);
    return rows;
}

/* "3-7, 12". Returns how many entries rest on the assumption. */
static size_t list_lines(const ImportEntry *entries, size_t count, Assumption assumption,
                         char lines[LINES_SIZE])
{
    size_t found = 0;
    size_t run = 0;
    lines[0] = '\0';
    for (size_t i = 0; i <= count; i++) {
        if (i < count && entries[i].refusal == NULL && entries[i].assumed[assumption]) {
            found++;
            run++;
            continue;
        }
        if (run > 0 && strchr(lines, '.') == NULL) {
            text_join(lines, LINES_SIZE, ", ", "");
            if (strlen(lines) + sizeof "65535-65535, ..." > LINES_SIZE)
                text_append(lines, LINES_SIZE, "...");
            else if (run > 1)
                text_append(lines, LINES_SIZE, "%u-%u", entries[i - run].row->source.line,
                            entries[i - 1].row->source.line);
            else
                text_append(lines, LINES_SIZE, "%u", entries[i - 1].row->source.line);
        }
        run = 0;
    }
    return found;
}

static void tell(Import *import, const RegisterList *list, const ImportEntry *entries)
{
    Arena *arena = &import->arena;
    const char **told = arena_new(arena, ASSUMPTION_COUNT + ROLE_COUNT + 2, sizeof *told);
    import->assumptions = told;
    import->refusals = arena_new(arena, list->count, sizeof *import->refusals);
    for (Assumption each = ASSUMED_NUMBERED; each < ASSUMPTION_COUNT; each++) {
        char lines[LINES_SIZE];
        const size_t found = list_lines(entries, list->count, each, lines);
        if (found > 0)
            *told++ = arena_format(
                arena, found == 1 ? _("Assumed for line %s: %s") : _("Assumed for lines %s: %s"),
                lines, assumption_text(each));
    }
    for (const ImportEntry *entry = entries; entry < entries + list->count; entry++) {
        const uint32_t line = entry->row->source.line;
        if (entry->refusal != NULL)
            import->refusals[import->refusal_count++] = (ImportRefusal){line, entry->refusal};
        else if (entry->role != ROLE_NONE)
            *told++ = arena_format(
                arena, _("Assumed for line %u: by its name, %s has role=%s; if not, remove that"),
                line, entry->key, ROLE_NAMES[entry->role]);
    }
    if (list->section_lines[0] != '\0')
        *told++ = arena_format(arena, _("Assumed to be titles or notes: the lines %s"),
                               list->section_lines);
    if (list->unused[0] != '\0')
        *told++ = arena_format(arena, _("Assumed not to matter: the columns %s"), list->unused);
    import->assumption_count = (size_t)(told - import->assumptions);
}

static Status import_text(const char *text, const char *path, const char *model, Import *import,
                          Error *error)
{
    RegisterList list;
    if (register_list_read(&import->arena, text, &list, error) != STATUS_OK)
        return FAIL(error, STATUS_INVALID, "%s: %s", path, error->text);
    ImportEntry *entries = arena_new(&import->arena, list.count, sizeof *entries);
    read_entries(&import->arena, &list, entries);
    import->row_count = fit_entries(&import->arena, entries, list.count);
    import_names(&import->arena, entries, list.count);
    tell(import, &list, entries);
    if (import->row_count == 0)
        return FAIL(error, STATUS_INVALID, "%s: it has no row that can be taken", path);
    import->table = import_table_text(import, file_name(path), model, entries, list.count);
    return STATUS_OK;
}

Status import_file(const char *path, const char *model, Import *import, Error *error)
{
    char *text = NULL;
    *import = (Import){.table = NULL};
    Status status = file_read_text(path, INI_FILE_LIMIT, &text, error);
    if (status == STATUS_OK)
        status = import_text(text, path, model, import, error);
    /* The table has the messages as remarks, and a file is English. */
    if (status == STATUS_OK && language_is_german()) {
        Import english = {.table = NULL};
        language_begin_english();
        status = import_text(text, path, model, &english, error);
        language_end_english();
        import->table = status == STATUS_OK ? arena_text(&import->arena, english.table) : NULL;
        import_free(&english);
    }
    free(text);
    return status;
}

void import_free(Import *import)
{
    arena_free(&import->arena);
}

Status import_check_name(const Catalogue *catalogue, const char *model, Error *error)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_";
    const size_t length = strlen(model);
    if (length == 0 || length > NAME_LIMIT || strspn(model, allowed) != length)
        return FAIL(error, STATUS_INVALID, "--name takes up to %d letters, digits, . - or _",
                    NAME_LIMIT);
    char section[INI_SECTION_LIMIT + 1];
    text_format(section, sizeof section, "%s%s", TABLE_HEADINGS[TABLE_REGISTERS], model);
    for (size_t i = 0; i < catalogue->type_count; i++) {
        const DeviceType *type = catalogue->types[i];
        if (type->is_shipped && (text_equal(type->name, model) ||
                                 text_find(section, type->tables, type->table_count) >= 0))
            return FAIL(error, STATUS_INVALID,
                        "--name %s would replace the shipped tables of %s; choose another", model,
                        type->name);
    }
    return STATUS_OK;
}
