#include "site/project_edit.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "table/ini_file.h"

static Status begin_new(ProjectEdit *edit, Error *error)
{
    const char *folder = edit->project->folder.text;
    if (project_is_in(folder))
        return FAIL(error, STATUS_INVALID, "%s is a project already; choose another folder",
                    folder);
    edit->ini = ini_edit_begin("; A thermcon project. It may be edited; thermcon(1) describes it.");
    project_edit_plant(edit, "Format", decimal_text((Decimal){PROJECT_FORMAT, 0}).text);
    return STATUS_OK;
}

Status project_edit_begin(Project *project, ProjectEdit *edit, Error *error)
{
    const Path path = project_path(project, PROJECT_FILE);
    const bool is_new = project->file.members == NULL;
    Status status = is_new ? file_make_parents(path.text, error) : STATUS_OK;
    *edit = (ProjectEdit){.project = project, .lock = file_lock_directory(project->folder.text)};
    if (status != STATUS_OK || is_new)
        return status == STATUS_OK ? begin_new(edit, error) : status;
    char *text = NULL;
    status = project_reload(project, error);
    if (status == STATUS_OK)
        status = file_read_text(path.text, INI_FILE_LIMIT, &text, error);
    if (status == STATUS_OK)
        edit->ini = ini_edit_begin(text);
    free(text);
    return status;
}

void project_edit_plant(ProjectEdit *edit, const char *key, const char *value)
{
    ini_edit_set(&edit->ini, PROJECT_SECTION, key, value);
}

void project_edit_member(ProjectEdit *edit, Seat seat, const char *key, const char *value)
{
    const ProjectDevice *member = project_member(edit->project, seat);
    const NameText name = seat_text(seat);
    ini_edit_set(&edit->ini,
                 member != NULL && ini_edit_has(&edit->ini, member->section) ? member->section
                                                                             : name.text,
                 key, value);
}

void project_edit_rename(ProjectEdit *edit, Seat seat)
{
    ini_edit_rename(&edit->ini, project_member(edit->project, seat)->section, seat_text(seat).text);
}

static Status save(const ProjectEdit *edit, Error *error)
{
    const Path path = project_path(edit->project, PROJECT_FILE);
    Draft draft;
    Status status = draft_open(&draft, path.text, error);
    if (status != STATUS_OK)
        return status;
    ini_edit_write(&edit->ini, draft.stream);
    Arena arena = {0};
    ProjectFile trial;
    /* A full disk is for the commit to report. */
    if (fflush(draft.stream) == 0 && ferror(draft.stream) == 0)
        status = project_file_read(&arena, draft.temporary.text, path.text, &trial, error);
    arena_free(&arena);
    if (status != STATUS_OK) {
        draft_abandon(&draft);
        return FAIL(error, status, "the project is not changed, for it would not load: %s",
                    error->text);
    }
    status = draft_commit(&draft, error);
    return status == STATUS_OK ? project_reload(edit->project, error) : status;
}

Status project_edit_end(ProjectEdit *edit, Status status, Error *error)
{
    if (status == STATUS_OK)
        status = save(edit, error);
    ini_edit_free(&edit->ini);
    if (edit->lock >= 0)
        close(edit->lock);
    return status;
}

Status project_describe(Project *project, const char *key, const char *text, Error *error)
{
    ProjectEdit edit;
    Status status = project_edit_begin(project, &edit, error);
    if (status == STATUS_OK)
        status = project_check_text(text, NOTE_CHARACTERS, error);
    if (status == STATUS_OK)
        project_edit_plant(&edit, key, text_trim(arena_text(&edit.ini.arena, text)));
    return project_edit_end(&edit, status, error);
}

static Status check_label(const Project *project, Seat seat, const char *label, Error *error)
{
    const ProjectDevice *holder = project_labelled(project, label);
    if (holder != NULL && !seat_equal(&holder->seat, &seat))
        return FAIL(error, STATUS_INVALID, "%s has the label \"%s\" already",
                    seat_text(holder->seat).text, holder->label);
    return project_check_label(label, error);
}

Status project_annotate(Project *project, Seat seat, LineSettings line, const char *key,
                        const char *text, Error *error)
{
    ProjectEdit edit;
    Status status = project_edit_begin(project, &edit, error);
    const char *trimmed = text_trim(arena_text(&edit.ini.arena, text));
    if (status == STATUS_OK)
        status = strcmp(key, "label") == 0 ? check_label(project, seat, trimmed, error)
                                           : project_check_text(trimmed, NOTE_CHARACTERS, error);
    if (status == STATUS_OK && line.baud != 0 &&
        project_member(project, seat_of_controller(seat)) == NULL)
        project_edit_member(&edit, seat_of_controller(seat), "line", line_text(line).text);
    if (status == STATUS_OK)
        project_edit_member(&edit, seat, key, trimmed);
    return project_edit_end(&edit, status, error);
}
