#include "jobs/own_table.h"

#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "jobs/own_table_text.h"
#include "jobs/project_states.h"
#include "site/device_table.h"
#include "site/table_reload.h"
#include "table/row_words.h"

Status own_table_check_name(const Catalogue *catalogue, const char *name, Error *error)
{
    const DeviceType *type = catalogue_type(catalogue, name);
    if (!word_is_key(name) || text_equal(name, NO_TABLE))
        return FAIL(error, STATUS_INVALID, "use a letter, then up to 23 letters, digits, . - or _");
    if (type != NULL)
        return FAIL(error, STATUS_INVALID,
                    "another table is called %s; if it is this device's, Esc and t choose it",
                    type->name);
    return STATUS_OK;
}

Path own_table_path(const Device *device, const char *name)
{
    const DeviceType *type = catalogue_type(device->catalogue, name);
    const Project *project = device->port->options.project;
    Path path = project != NULL ? project_path(project, PROJECT_TABLES) : file_in_config("tables");
    if (type != NULL && !type->is_shipped) {
        text_copy(path.text, sizeof path.text, type->source->path);
    } else if (path.text[0] != '\0') {
        const size_t start = strlen(path.text) + 1;
        text_append(path.text, sizeof path.text, "/%s.ini", name);
        for (char *slash = strchr(path.text + start, '/'); slash != NULL;
             slash = strchr(slash, '/'))
            *slash = '-';
    }
    return path;
}

/* The model as a version of its file would make it, in a catalogue that nobody else uses. */
typedef struct {
    Catalogue *catalogue;
    IniFile file;
    const Model *model; /* NULL where there is none of that name */
} Trial;

static void add_files_of(Catalogue *trial, const Catalogue *catalogue, const DeviceType *type,
                         const char *except)
{
    if (type->is_shipped)
        catalogue_add_file(trial, type->source->path);
    for (size_t i = 0; i < catalogue->table_count; i++) {
        const IniSection *source = catalogue->all_tables[i]->source;
        if (text_find(source->name, type->tables, type->table_count) >= 0 &&
            strcmp(source->path, except) != 0)
            catalogue_add_file(trial, source->path);
    }
}

static Status try_file(const Catalogue *catalogue, const char *name, const char *path,
                       const char *version, Trial *trial, Error *error)
{
    const DeviceType *known = catalogue_type(catalogue, name);
    *trial = (Trial){.catalogue = catalogue_new()};
    if (known != NULL)
        add_files_of(trial->catalogue, catalogue, known, path);
    const Findings *findings = &trial->catalogue->findings;
    const size_t first = findings->count;
    if (access(version, F_OK) == 0)
        trial->file = catalogue_add_file(trial->catalogue, version);
    for (size_t i = first; i < findings->count; i++)
        if (findings->items[i].fatal)
            return FAIL(error, STATUS_INVALID, "%s", findings->items[i].text);
    DeviceType *type = catalogue_type(trial->catalogue, name);
    return type != NULL ? model_of(trial->catalogue, type, &trial->model, error) : STATUS_OK;
}

static Status write_file(const Device *device, const OwnAddition *addition, const char *path,
                         const Trial *before, Error *error)
{
    Draft draft;
    Status status = file_make_parents(path, error);
    if (status == STATUS_OK)
        status = draft_open(&draft, path, error);
    if (status != STATUS_OK)
        return status;
    const OwnTableFile old = {path, before->file,
                              before->model != NULL ? before->model->type : NULL};
    Trial after = {0};
    status = own_table_text_write(draft.stream, &old, device, addition, error);
    /* A full disk is for the commit to report. */
    if (status == STATUS_OK && fflush(draft.stream) == 0)
        status =
            try_file(device->catalogue, addition->model, path, draft.temporary.text, &after, error);
    catalogue_free(after.catalogue);
    if (status == STATUS_OK)
        return draft_commit(&draft, error);
    draft_abandon(&draft);
    return status;
}

Status own_table_add(Device *device, OwnAddition *addition, Error *error)
{
    const Path path = own_table_path(device, addition->model);
    if (path.text[0] == '\0')
        return FAIL(error, STATUS_INVALID, "there is no home directory to keep a table in");
    /* The user may have edited the file since it was loaded. */
    Trial before;
    Status status =
        try_file(device->catalogue, addition->model, path.text, path.text, &before, error);
    if (status == STATUS_OK)
        status = own_row_fit(&addition->row, before.model, error);
    if (status == STATUS_OK)
        status = write_file(device, addition, path.text, &before, error);
    catalogue_free(before.catalogue);
    if (status != STATUS_OK)
        return FAIL(error, status, "the row was not added: %s", error->text);
    catalogue_add_file(device->catalogue, path.text);
    table_reload(device);
    return device_choose_table(device, addition->model, error);
}
