#include "jobs/own_table_text.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { ROW_SIZE = 400 };

typedef struct {
    FILE *out;
    const char *rest; /* of the old text */
    uint32_t line;    /* the last that was copied */
    const char *line_end;
} Copier;

static void copy_through(Copier *copier, uint32_t last)
{
    for (; copier->line < last && copier->rest[0] != '\0'; copier->line++) {
        const size_t length = strcspn(copier->rest, "\r\n");
        const char *end = copier->rest + length;
        const size_t ending = strncmp(end, "\r\n", 2) == 0 ? 2 : end[0] != '\0';
        fwrite(copier->rest, 1, length + ending, copier->out);
        if (ending == 0)
            fputs(copier->line_end, copier->out);
        copier->rest = end + ending;
    }
}

static void put_entry(const Copier *copier, const char *key, const char *value)
{
    fprintf(copier->out, "%s=%s%s", key, value, copier->line_end);
}

static void put_heading(const Copier *copier, const char *kind, const char *name)
{
    fprintf(copier->out, "%s[%s%s]%s", copier->line_end, kind, name, copier->line_end);
}

static void put_row(const Copier *copier, int64_t number, const OwnRow *row)
{
    char text[ROW_SIZE];
    own_row_spell(row, text, sizeof text);
    fprintf(copier->out, "%02d=%s%s", (int)number, text, copier->line_end);
}

/* 0 for a section with a setting such as Repeat= or If=, which would hold for a new row too. */
static int64_t next_row_number(const IniSection *section)
{
    int64_t highest = 0;
    for (size_t i = 0; i < section->count; i++) {
        int64_t number = 0;
        if (!integer_parse(section->entries[i].key, 0, UINT16_MAX - 1, &number))
            return 0;
        highest = GREATER(highest, number);
    }
    return highest + 1;
}

static const IniSection *section_named(const IniFile *file, const char *name)
{
    for (size_t i = 0; i < file->count; i++)
        if (text_equal(file->sections[i].name, name))
            return &file->sections[i];
    return NULL;
}

/* Another model must not get a row that was found on this one. */
static bool is_shared(const Catalogue *catalogue, const DeviceType *own, const char *table)
{
    for (size_t i = 0; i < catalogue->type_count; i++) {
        const DeviceType *type = catalogue->types[i];
        if (!text_equal(type->name, own->name) &&
            text_find(table, type->tables, type->table_count) >= 0)
            return true;
    }
    return false;
}

static const IniSection *section_for_row(const OwnTableFile *old, const Catalogue *catalogue)
{
    for (size_t i = old->type != NULL ? old->type->table_count : 0; i-- > 0;) {
        const IniSection *section = section_named(&old->sections, old->type->tables[i]);
        if (section != NULL && section->count > 0 && next_row_number(section) > 0 &&
            !is_shared(catalogue, old->type, section->name))
            return section;
    }
    return NULL;
}

static void name_table(const OwnTableFile *old, const Catalogue *catalogue, const char *model,
                       char *out, size_t size)
{
    text_format(out, size, "%s%s", TABLE_HEADINGS[TABLE_REGISTERS], model);
    for (uint32_t number = 2;
         index_get(&catalogue->tables, out) != NULL || section_named(&old->sections, out) != NULL;
         number++)
        text_format(out, size, "%s%s-%u", TABLE_HEADINGS[TABLE_REGISTERS], model, number);
}

static void put_tables(const Copier *copier, const IniEntry *entry, const char *further)
{
    fprintf(copier->out, "%s=%s, %s%s%s%s", entry->key, entry->value, further,
            entry->remark != NULL ? " " : "", entry->remark != NULL ? entry->remark : "",
            copier->line_end);
}

static void extend_model(Copier *copier, const IniSection *model, const char *table)
{
    const IniEntry *tables = ini_find(model, "Tables");
    copy_through(copier, tables->line - 1);
    put_tables(copier, tables, table);
    copier->rest += strcspn(copier->rest, "\r\n");
    copier->rest += strncmp(copier->rest, "\r\n", 2) == 0 ? 2 : copier->rest[0] != '\0';
}

static void put_copy_of_model(const Copier *copier, const IniSection *model, const char *table)
{
    put_heading(copier, "", model->name);
    for (const IniEntry *entry = model->entries; entry < model->entries + model->count; entry++) {
        if (text_equal(entry->key, "Tables"))
            put_tables(copier, entry, table);
        else
            put_entry(copier, entry->key, entry->value);
    }
}

static void put_new_model(const Copier *copier, const Device *device, const OwnAddition *addition,
                          const char *table)
{
    put_heading(copier, "Model-", addition->model);
    put_entry(copier, "Family", "modbus");
    if (!device->port->kind->is_modbus_tcp)
        put_entry(copier, "Line", line_text(device->node.peer.line).text);
    put_entry(copier, "Words", decimal_text((Decimal){addition->words_per_read, 0}).text);
    put_entry(copier, "Tables", table);
}

static void put_new_table(Copier *copier, const OwnTableFile *old, const Device *device,
                          const OwnAddition *addition)
{
    char table[INI_SECTION_LIMIT + 1];
    name_table(old, device->catalogue, addition->model, table, sizeof table);
    const IniSection *model = old->type != NULL ? old->type->source : NULL;
    const bool has_model = model != NULL && section_named(&old->sections, model->name) != NULL;
    if (has_model)
        extend_model(copier, model, table);
    copy_through(copier, UINT32_MAX);
    if (model == NULL)
        put_new_model(copier, device, addition, table);
    else if (!has_model)
        put_copy_of_model(copier, model, table);
    put_heading(copier, "", table);
    put_row(copier, 1, &addition->row);
}

Status own_table_text_write(FILE *out, const OwnTableFile *old, const Device *device,
                            const OwnAddition *addition, Error *error)
{
    char *text = NULL;
    const Status status = old->sections.count > 0
                              ? file_read_text(old->path, INI_FILE_LIMIT, &text, error)
                              : STATUS_OK;
    if (status != STATUS_OK)
        return status;
    Copier copier = {out, text != NULL ? text : "; Edit it freely: see thermcon-tables(5).\n",
                     .line_end = text != NULL && strstr(text, "\r\n") != NULL ? "\r\n" : "\n"};
    const IniSection *section = section_for_row(old, device->catalogue);
    if (section != NULL) {
        copy_through(&copier, section->entries[section->count - 1].line);
        put_row(&copier, next_row_number(section), &addition->row);
        copy_through(&copier, UINT32_MAX);
    } else {
        put_new_table(&copier, old, device, addition);
    }
    free(text);
    return STATUS_OK;
}
