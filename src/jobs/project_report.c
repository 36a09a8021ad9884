#include "jobs/project_report.h"

#include <stdlib.h>

#include "base/text.h"
#include "jobs/project_states.h"

/* A controller's note goes with its first zone. */
static void list_zones(Project *project, const ProjectDevice *member, ProjectReport *own)
{
    Seat seat = member->seat;
    for (seat.name.zone = member->zones > 0; seat.name.zone <= member->zones; seat.name.zone++) {
        const ProjectDevice *zone = seat.name.zone != 0 ? project_member(project, seat) : NULL;
        const char *notes[] = {seat.name.zone <= 1 ? member->note : "",
                               zone != NULL ? zone->note : ""};
        own->devices = memory_extend(own->devices, own->plant.device_count, sizeof(ReportDevice));
        own->devices[own->plant.device_count++] = (ReportDevice){
            .name = seat.name,
            .id = project_seat_text(project, seat),
            .port = project->in_use[seat.port],
            .label = project_label(project, seat),
            .note = arena_format(&project->arena, "%s%s%s", notes[0],
                                 notes[0][0] != '\0' && notes[1][0] != '\0' ? "; " : "", notes[1])};
    }
}

/* Of one without a table, or that could not be read, only the type is known. */
static Status add_state(Project *project, Catalogue *catalogue, ProjectState state,
                        const ProjectDevice *member, Snapshots *snapshots, Error *error)
{
    const char *type = state == STATE_AS_FOUND ? member->found_as : member->type;
    const size_t before = snapshots->count;
    const Status status =
        project_state_load(project, catalogue, state, member->seat, snapshots, error);
    const bool is_bare = snapshots->count == before && type[0] != '\0';
    Seat seat = member->seat;
    for (seat.name.zone = member->zones > 0; is_bare && seat.name.zone <= member->zones;
         seat.name.zone++) {
        Snapshot *snapshot = snapshots_add(snapshots);
        *snapshot = (Snapshot){.name = seat.name,
                               .label = project_label(project, seat),
                               .port = project->in_use[seat.port]};
        text_copy(snapshot->type, sizeof snapshot->type, type);
    }
    return status;
}

Status project_report_fill(Project *project, Catalogue *catalogue, ProjectReport *own,
                           Report *report, Error *error)
{
    *own = (ProjectReport){0};
    if (project == NULL)
        return STATUS_OK;
    const ProjectFile *file = &project->file;
    own->plant = (ReportPlant){.name = project_title(project),
                               .customer = file->customer,
                               .note = file->note,
                               .found = &own->found,
                               .found_at = file->found,
                               .accepted = file->accepted != 0 ? &own->accepted : NULL,
                               .accepted_at = file->accepted};
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < file->member_count; i++) {
        if (file->members[i].seat.name.zone != 0)
            continue;
        list_zones(project, &file->members[i], own);
        status =
            add_state(project, catalogue, STATE_AS_FOUND, &file->members[i], &own->found, error);
        if (status == STATUS_OK && file->accepted != 0)
            status = add_state(project, catalogue, STATE_REFERENCE, &file->members[i],
                               &own->accepted, error);
    }
    own->plant.devices = own->devices;
    report->plant = &own->plant;
    report->since = report->since != 0 ? report->since : file->found;
    return status;
}

void project_report_free(ProjectReport *own)
{
    free(own->devices);
    snapshots_free(&own->found);
    snapshots_free(&own->accepted);
}
