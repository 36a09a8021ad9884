#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/tables_show.h"
#include "jobs/import.h"
#include "table/references.h"

static Status check(Context *context, Error *error)
{
    Catalogue *catalogue = context->catalogue;
    const bool of_files = context->argument_count > 1;
    const size_t first = of_files ? catalogue->findings.count : 0;
    const size_t tables_before = of_files ? catalogue->table_count : 0;
    for (size_t i = 1; i < context->argument_count; i++) {
        const char *path = context->arguments[i];
        if (!file_is_directory(path))
            catalogue_add_file(catalogue, path);
        else if (catalogue_add_directory(catalogue, path, error) != STATUS_OK)
            return STATUS_INVALID;
    }
    references_check(catalogue);

    const size_t count = catalogue->findings.count - first;
    json_t *findings = json_array();
    for (size_t i = first; i < catalogue->findings.count; i++) {
        const Finding *finding = &catalogue->findings.items[i];
        output_remark("%s", finding->text);
        json_array_append_new(findings, json_pack("{s:o,s:b}", "text", json_text(finding->text),
                                                  "loads", !finding->fatal));
    }
    size_t rows = 0;
    for (size_t i = tables_before; i < catalogue->table_count; i++)
        rows += catalogue->all_tables[i]->row_count + catalogue->all_tables[i]->texts.count;
    json_t *result = json_pack("{s:b,s:I,s:I,s:o}", "ok", count == 0, "tables",
                               (json_int_t)(catalogue->table_count - tables_before), "rows",
                               (json_int_t)rows, "findings", findings);
    if (context->json)
        output_json(result);
    else
        json_decref(result);
    if (!context->json && count == 0)
        output_line(_("ok: %zu rows in %zu tables"), rows, catalogue->table_count - tables_before);
    error->text[0] = '\0';
    return count == 0 ? STATUS_OK : STATUS_INVALID;
}

static Status show(Context *context, Error *error)
{
    Catalogue *catalogue = context->catalogue;
    const size_t first = catalogue->findings.count;
    const IniFile file = catalogue_add_file(catalogue, context->arguments[1]);
    bool readable = true;
    for (size_t i = first; i < catalogue->findings.count; i++) {
        output_remark("%s", catalogue->findings.items[i].text);
        readable = readable && !catalogue->findings.items[i].fatal;
    }
    error->text[0] = '\0';
    if (readable)
        tables_show(catalogue, &file, context->json);
    return readable ? STATUS_OK : STATUS_INVALID;
}

static Status list(const Context *context)
{
    const Catalogue *catalogue = context->catalogue;
    json_t *types = json_array();
    Columns columns = {0};
    for (size_t i = 0; i < catalogue->type_count; i++) {
        const DeviceType *type = catalogue->types[i];
        json_array_append_new(types,
                              json_pack("{s:o,s:o,s:o}", "family", json_text(type->family), "table",
                                        json_text(type->name), "title", json_text(type->title)));
        if (!context->json)
            columns_add_row(&columns, (const char *[]){type->family, type->name, type->title}, 3);
    }
    columns_print(&columns);
    if (context->json)
        output_json(types);
    else
        json_decref(types);
    return STATUS_OK;
}

static json_t *import_as_json(const Import *import)
{
    json_t *assumed = json_array();
    json_t *refused = json_array();
    for (size_t i = 0; i < import->assumption_count; i++)
        json_array_append_new(assumed, json_text(import->assumptions[i]));
    for (size_t i = 0; i < import->refusal_count; i++)
        json_array_append_new(refused,
                              json_pack("{s:I,s:o}", "line", (json_int_t)import->refusals[i].line,
                                        "text", json_text(import->refusals[i].cause)));
    return json_pack("{s:s,s:I,s:o,s:o}", "table", import->table, "rows",
                     (json_int_t)import->row_count, "assumed", assumed, "refused", refused);
}

static Status import_list(const Context *context, Error *error)
{
    const char *path = context->arguments[1];
    const char *model = context->options.values[OPTION_NAME];
    if (import_check_name(context->catalogue, model, error) != STATUS_OK)
        return STATUS_INVALID;
    Import import;
    const Status status = import_file(path, model, &import, error);
    /* Not output_line: a table is UTF-8 whatever the terminal. */
    if (status == STATUS_OK && context->json)
        output_json(import_as_json(&import));
    else if (status == STATUS_OK)
        fputs(import.table, stdout);
    for (size_t i = 0; i < import.assumption_count; i++)
        output_remark("%s", import.assumptions[i]);
    for (size_t i = 0; i < import.refusal_count; i++)
        output_remark("%s:%u: left out: %s", path, import.refusals[i].line,
                      import.refusals[i].cause);
    if (status == STATUS_OK)
        output_remark("rows taken: %zu; left out: %zu", import.row_count, import.refusal_count);
    import_free(&import);
    return status;
}

Status command_tables(Context *context, Error *error)
{
    const char *verb = context->arguments[0];
    const bool imports = strcmp(verb, "import") == 0;
    if (imports != options_has(&context->options, OPTION_NAME) ||
        (imports && context->argument_count != 2))
        return FAIL(error, STATUS_INVALID, "use: thermcon tables import FILE --name MODEL");
    if (strcmp(verb, "list") == 0 && context->argument_count == 1)
        return list(context);
    context->told_findings = true;
    if (imports)
        return import_list(context, error);
    if (strcmp(verb, "check") == 0)
        return check(context, error);
    if (strcmp(verb, "show") == 0 && context->argument_count == 2)
        return show(context, error);
    return FAIL(
        error, STATUS_INVALID,
        "use: thermcon tables check [FILE...], show FILE, import FILE --name MODEL, or list");
}
