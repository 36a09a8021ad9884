#include "jobs/project_tables.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "jobs/project_states.h"
#include "profinet/gsdml.h"

static Status take_file(const Project *project, const char *path, Error *error)
{
    const Path folder = project_path(project, PROJECT_TABLES);
    const Path copy = file_join(folder.text, file_name(path));
    if (text_starts_with(path, file_shipped("tables").text) ||
        file_has_same_contents(path, copy.text))
        return STATUS_OK;
    Path kept = {""};
    Status status = file_make_parents(copy.text, error);
    if (status == STATUS_OK)
        status = file_keep(copy.text, &kept, error);
    if (status == STATUS_OK)
        status = file_copy(path, copy.text, error);
    if (status != STATUS_OK)
        file_unkeep(&kept);
    return status;
}

Status project_take_tables(ProjectEdit *edit, const Device *device, Error *error)
{
    const Model *model = device->node.values.model;
    const Gsdml *gsdml = device->port->options.network.gsdml;
    Status status =
        model != NULL ? take_file(edit->project, model->type->source->path, error) : STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && model != NULL && i < model->count; i++)
        if (i == 0 || model->params[i].table != model->params[i - 1].table)
            status = take_file(edit->project, model->params[i].table->source->path, error);
    if (status != STATUS_OK || gsdml == NULL || !device->node.driver->is_on_network)
        return status;
    project_edit_plant(edit, "gsdml", file_join(PROJECT_TABLES, file_name(gsdml_path(gsdml))).text);
    return take_file(edit->project, gsdml_path(gsdml), error);
}
