#include "jobs/project_seats.h"

#include "jobs/project_states.h"
#include "site/project_edit.h"

static Status copy_state(Project *project, Catalogue *catalogue, ProjectState state, Seat from,
                         Seat to, Error *error)
{
    Snapshots zones = {0};
    Status status = project_state_load(project, catalogue, state, from, &zones, error);
    for (size_t i = 0; i < zones.count; i++) {
        to.name.zone = zones.items[i].name.zone;
        zones.items[i].name = to.name;
    }
    if (status == STATUS_OK)
        status = project_state_save(project, catalogue, state, to, &zones, false, error);
    snapshots_free(&zones);
    return status;
}

/* After project.ini has been saved without it, so that a failure before leaves the project whole.
 */
static Status retire_states(Project *project, Catalogue *catalogue, Seat seat, Error *error)
{
    Status status = STATUS_OK;
    for (ProjectState state = STATE_AS_FOUND; status == STATUS_OK && state <= STATE_REFERENCE;
         state++)
        status = project_state_save(project, catalogue, state, seat, &(Snapshots){0}, false, error);
    return status;
}

Status project_move(Project *project, Catalogue *catalogue, Seat from, Seat to, Error *error)
{
    ProjectEdit edit;
    Status status = project_edit_begin(project, &edit, error);
    if (status == STATUS_OK && (to.name.driver != from.name.driver || to.name.zone != 0))
        status = FAIL(error, STATUS_INVALID, "give the controller's new name, in the family %s",
                      from.name.driver->family);
    if (status == STATUS_OK && project_member(project, to) != NULL)
        status =
            FAIL(error, STATUS_INVALID, "the project has a %s already; move or forget that first",
                 seat_text(to).text);
    for (ProjectState state = STATE_AS_FOUND; status == STATUS_OK && state <= STATE_REFERENCE;
         state++)
        status = copy_state(project, catalogue, state, from, to, error);
    for (size_t i = 0; status == STATUS_OK && i < project->file.member_count; i++) {
        const ProjectDevice *member = &project->file.members[i];
        to.name.zone = member->seat.name.zone;
        if (seat_shares_controller(&member->seat, &from))
            ini_edit_rename(&edit.ini, member->section, seat_text(to).text);
    }
    status = project_edit_end(&edit, status, error);
    return status == STATUS_OK ? retire_states(project, catalogue, from, error) : status;
}

Status project_forget(Project *project, Catalogue *catalogue, Seat seat, Error *error)
{
    ProjectEdit edit;
    Status status = project_edit_begin(project, &edit, error);
    for (size_t i = 0; status == STATUS_OK && i < project->file.member_count; i++)
        if (seat_shares_controller(&project->file.members[i].seat, &seat))
            ini_edit_remove(&edit.ini, project->file.members[i].section);
    status = project_edit_end(&edit, status, error);
    return status == STATUS_OK ? retire_states(project, catalogue, seat, error) : status;
}
