#include "site/project.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

Project *project_new(const char *folder)
{
    Project *project = memory_new(1, sizeof *project);
    char *own = project->folder.text;
    text_copy(own, sizeof project->folder.text, folder);
    for (size_t end = strlen(own); end > 1 && own[end - 1] == '/';)
        own[--end] = '\0';
    Path real;
    char *name =
        arena_text(&project->arena, file_name(realpath(own, real.text) != NULL ? real.text : own));
    text_disarm(name);
    project->folder_name = name;
    project->file = (ProjectFile){.name = "", .customer = "", .note = "", .gsdml = ""};
    return project;
}

bool project_is_in(const char *folder)
{
    return access(file_join(folder, PROJECT_FILE).text, F_OK) == 0;
}

Status project_open(const char *folder, Project **project, Error *error)
{
    Path own;
    text_copy(own.text, sizeof own.text, folder);
    if (strcmp(file_name(folder), PROJECT_FILE) == 0 && !file_is_directory(folder))
        text_format(own.text, sizeof own.text, "%.*s.", (int)(file_name(folder) - folder), folder);
    *project = project_new(own.text);
    if (folder[0] == '\0' || !project_is_in(own.text))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is no project, for it has no %s; give --project DIR, or make one with "
                    "\"thermcon project new DIR --port PORT\"",
                    folder, PROJECT_FILE);
    const Status status = project_reload(*project, error);
    for (uint32_t number = 1; number <= PROJECT_PORT_LIMIT; number++)
        (*project)->in_use[number] = (*project)->file.ports[number].name;
    return status;
}

void project_free(Project *project)
{
    if (project != NULL)
        arena_free(&project->arena);
    free(project);
}

Path project_path(const Project *project, const char *name)
{
    return file_join(project->folder.text, name);
}

const char *project_title(const Project *project)
{
    return project->file.name[0] != '\0' ? project->file.name : project->folder_name;
}

bool project_is_outdated(const Project *project)
{
    struct stat now = {0};
    stat(project_path(project, PROJECT_FILE).text, &now);
    const struct stat *read = &project->read;
    return now.st_ino != read->st_ino || now.st_size != read->st_size ||
           now.st_mtim.tv_sec != read->st_mtim.tv_sec ||
           now.st_mtim.tv_nsec != read->st_mtim.tv_nsec;
}

Status project_reload(Project *project, Error *error)
{
    const Path path = project_path(project, PROJECT_FILE);
    ProjectFile file;
    if (stat(path.text, &project->read) != 0)
        project->read = (struct stat){0};
    const Status status = project_file_read(&project->arena, path.text, path.text, &file, error);
    if (status == STATUS_OK)
        project->file = file;
    return status;
}

uint32_t project_port_number(const Project *project, const char *port)
{
    for (uint32_t number = 1; project != NULL && number <= PROJECT_PORT_LIMIT; number++)
        if (project->in_use[number] != NULL && strcmp(project->in_use[number], port) == 0)
            return number;
    return 0;
}

SiteOptions project_port_options(const SiteOptions *given, const char *port)
{
    const Project *project = given->port.project;
    const uint32_t number = project_port_number(project, port);
    SiteOptions options = *given;
    for (Setting setting = SETTING_LINE; number != 0 && setting < SETTING_COUNT; setting++) {
        const char *text = project->file.ports[number].settings[setting];
        Error checked_before;
        if (project->overridden[setting])
            continue;
        setting_reset(&options, setting);
        if (text != NULL && text[0] != '\0')
            setting_take(&options, setting, text, &checked_before);
    }
    return options;
}

const ProjectDevice *project_member(const Project *project, Seat seat)
{
    for (size_t i = 0; project != NULL && i < project->file.member_count; i++)
        if (seat_equal(&project->file.members[i].seat, &seat))
            return &project->file.members[i];
    return NULL;
}

bool project_has_namesake(const Project *project, Seat seat)
{
    for (size_t i = 0; project != NULL && seat.port != 0 && i < project->file.member_count; i++) {
        const Seat *other = &project->file.members[i].seat;
        if (other->port != seat.port && other->name.driver == seat.name.driver &&
            other->name.address == seat.name.address &&
            strcmp(other->name.station, seat.name.station) == 0)
            return true;
    }
    return false;
}

DeviceLabel project_label(const Project *project, Seat seat)
{
    const ProjectDevice *own = project_member(project, seat);
    const ProjectDevice *controller =
        seat.name.zone != 0 ? project_member(project, seat_of_controller(seat)) : NULL;
    DeviceLabel label = {.port = project_has_namesake(project, seat) ? (uint8_t)seat.port : 0};
    if (own != NULL && own->label[0] != '\0')
        text_copy(label.text, sizeof label.text, own->label);
    else if (controller != NULL && controller->label[0] != '\0')
        text_format(label.text, sizeof label.text, "%s/%u", controller->label, seat.name.zone);
    return label;
}

NameText project_seat_text(const Project *project, Seat seat)
{
    return distinct_name(project_label(project, seat), device_name_text(seat.name));
}

const ProjectDevice *project_labelled(const Project *project, const char *label)
{
    for (size_t i = 0; project != NULL && label[0] != '\0' && i < project->file.member_count; i++)
        if (text_equal_folded(project->file.members[i].label, label))
            return &project->file.members[i];
    return NULL;
}

LineSettings project_line(const Project *project, Seat seat, LineSettings of_port)
{
    const ProjectDevice *member = project_member(project, seat_of_controller(seat));
    const bool is_overridden =
        member != NULL && project->overridden[SETTING_LINE] && of_port.baud != 0;
    return member != NULL && member->line.baud != 0 && !is_overridden ? member->line : of_port;
}
