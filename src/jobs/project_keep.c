#include "jobs/project_keep.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "jobs/project_tables.h"
#include "link/true_name.h"
#include "site/membership.h"

static void stamp(ProjectEdit *edit, const char *key)
{
    project_edit_plant(edit, key, clock_iso(clock_wall()).text);
}

static void describe(ProjectEdit *edit, const Counted *controller, bool is_partial)
{
    const Device *device = controller->first;
    const Identity *identity = &device->node.identity;
    const Seat seat = seat_of_controller(membership_seat(device));
    const ProjectDevice *before = membership_of(device);
    if (before != NULL && before->seat.name.driver != seat.name.driver)
        project_edit_rename(edit, seat);
    size_t zones = before != NULL && is_partial ? before->zones : 0;
    for (size_t i = 0; i < controller->zones.count; i++)
        zones = GREATER(zones, controller->zones.items[i].name.zone);
    const bool is_chosen = identity->fit == FIT_CHOSEN;
    language_begin_english();
    project_edit_member(edit, seat, "type", identity->type);
    project_edit_member(edit, seat, "version", identity->version);
    project_edit_member(edit, seat, "title", device_title(device).text);
    language_end_english();
    project_edit_member(edit, seat, "zones",
                        zones > 0 ? decimal_text((Decimal){(int64_t)zones, 0}).text : "");
    project_edit_member(edit, seat, "table", is_chosen ? identity->table->name : "");
    project_edit_member(edit, seat, "signs", is_chosen && device->expects_signs ? "yes" : "");
    if (device->port->bus != NULL && !device->port->kind->is_modbus_tcp)
        project_edit_member(edit, seat, "line", line_text(device->node.peer.line).text);
}

static Status save(ProjectEdit *edit, ProjectState state, const Counted *controller,
                   bool is_partial, Error *error)
{
    const Device *device = controller->first;
    const Snapshots none = {0};
    const Status status = project_take_tables(edit, device, error);
    return status == STATUS_OK
               ? project_state_save(edit->project, device->catalogue, state,
                                    membership_seat(device),
                                    controller->failure == NULL ? &controller->zones : &none,
                                    is_partial && device->node.zone != 0, error)
               : status;
}

/* One that is not the project's yet is listed even where its settings could not be read. */
static Status keep_reference(ProjectEdit *edit, const Census *census, Error *error)
{
    Status status = STATUS_OK;
    for (Counted each = {0}; status == STATUS_OK && census_next(census, &each);) {
        const ProjectDevice *member = membership_of(each.first);
        if (each.failure == NULL)
            status = save(edit, STATE_REFERENCE, &each, census->is_partial, error);
        if (each.failure == NULL || member == NULL)
            describe(edit, &each, census->is_partial);
    }
    return status;
}

static Status keep_as_found(ProjectEdit *edit, const Census *census, Error *error)
{
    const ProjectFile *file = &edit->project->file;
    Status status = STATUS_OK;
    Counted each = {0};
    while (status == STATUS_OK && census_next(census, &each)) {
        status = save(edit, STATE_AS_FOUND, &each, false, error);
        project_edit_member(edit, seat_of_controller(membership_seat(each.first)), "found-as",
                            each.first->node.identity.type);
    }
    for (const ProjectDevice *member = file->members;
         status == STATUS_OK && member != NULL && member < file->members + file->member_count;
         member++) {
        if (member->seat.name.zone != 0 || census_find(census, member->seat, &each))
            continue;
        status = project_state_save(edit->project, census->devices[0]->catalogue, STATE_AS_FOUND,
                                    member->seat, &(Snapshots){0}, false, error);
        project_edit_member(edit, member->seat, "found-as", "");
    }
    stamp(edit, "found");
    return status;
}

/* A path must hold from any directory. Of several adapters, the numbers may swap. */
static Path lasting_name(const char *name, bool has_others)
{
    const Path own = has_others ? link_true_name(name) : (Path){""};
    Path here;
    if (strstr(own.text, "/dev/serial/by-id/") != NULL)
        return own;
    if (name[0] != '/' && access(name, F_OK) == 0 && getcwd(here.text, sizeof here.text) != NULL)
        return file_join(here.text, name);
    text_copy(here.text, sizeof here.text, name);
    return here;
}

static Status list_ports(ProjectEdit *edit, const Site *site, Error *error)
{
    Project *project = edit->project;
    uint32_t number = 0;
    for (size_t i = 0; i < site->port_count; i++) {
        const Port *port = site->ports[i];
        if (!port_has_wire(port))
            continue;
        if (++number > PROJECT_PORT_LIMIT)
            return FAIL(error, STATUS_INVALID, "give at most %d ports", PROJECT_PORT_LIMIT);
        const char *section = arena_format(&project->arena, "Port %u", number);
        project->in_use[number] = arena_text(&project->arena, port->name);
        ini_edit_set(&edit->ini, section, "port",
                     lasting_name(port->name, site->port_count > 1).text);
        for (Setting setting = SETTING_LINE; setting < SETTING_COUNT; setting++)
            ini_edit_set(&edit->ini, section, SETTING_NAMES[setting],
                         setting_spell(&site->options, setting).text);
    }
    return STATUS_OK;
}

static void attach(Site *site, Project *project)
{
    site->options.port.project = project;
    for (size_t i = 0; i < site->port_count; i++)
        site->ports[i]->options.project = project;
}

Status project_check_new(const NewProject *plan, Error *error)
{
    if (project_is_in(plan->folder))
        return FAIL(error, STATUS_INVALID, "%s is a project already; choose another folder",
                    plan->folder);
    Status status = plan->folder[0] != '\0'
                        ? STATUS_OK
                        : FAIL(error, STATUS_INVALID, "give the project's folder");
    if (status == STATUS_OK && plan->name != NULL)
        status = project_check_text(plan->name, NOTE_CHARACTERS, error);
    if (status == STATUS_OK && plan->customer != NULL)
        status = project_check_text(plan->customer, NOTE_CHARACTERS, error);
    /* It is tried in the nearest directory that exists, so that a failure leaves nothing behind. */
    Path place = file_join(plan->folder, "");
    while (access(place.text, F_OK) != 0 && errno == ENOENT && place.text[0] != '\0') {
        place.text[strlen(place.text) - 1] = '\0';
        place.text[file_name(place.text) - place.text] = '\0';
    }
    text_append(place.text, sizeof place.text, PROJECT_FILE);
    if (status == STATUS_OK && draft_check(place.text, error) != STATUS_OK)
        return FAIL(error, STATUS_INVALID, "%s cannot be written: %s", plan->folder,
                    error_of_errno(errno));
    return status;
}

/* Its project.ini comes last: without that it is no project, and can be made again. */
Status project_create(const NewProject *plan, Site *site, const Census *census, Project **project,
                      Error *error)
{
    ProjectEdit edit;
    Project *own = project_new(plan->folder);
    Status status = project_edit_begin(own, &edit, error);
    if (status == STATUS_OK) {
        project_edit_plant(&edit, "name", plan->name != NULL ? plan->name : "");
        project_edit_plant(&edit, "customer", plan->customer != NULL ? plan->customer : "");
        status = list_ports(&edit, site, error);
    }
    attach(site, own);
    if (status == STATUS_OK)
        status = keep_reference(&edit, census, error);
    if (status == STATUS_OK)
        status = keep_as_found(&edit, census, error);
    if (status == STATUS_OK)
        status = file_make_parents(project_path(own, PROJECT_LOGS "/").text, error);
    status = project_edit_end(&edit, status, error);
    if (status == STATUS_OK) {
        *project = own;
        return status;
    }
    attach(site, NULL);
    project_free(own);
    return status;
}

Status project_accept(Project *project, const Census *census, Error *error)
{
    ProjectEdit edit;
    Status status = project_edit_begin(project, &edit, error);
    if (status == STATUS_OK)
        status = keep_reference(&edit, census, error);
    if (status == STATUS_OK)
        stamp(&edit, "accepted");
    return project_edit_end(&edit, status, error);
}

Status project_begin_visit(Project *project, const Census *census, Error *error)
{
    ProjectEdit edit;
    Status status = project_edit_begin(project, &edit, error);
    if (status == STATUS_OK)
        status = keep_as_found(&edit, census, error);
    return project_edit_end(&edit, status, error);
}

Status project_forget(Project *project, Catalogue *catalogue, Seat seat, Error *error)
{
    ProjectEdit edit;
    Status status = project_edit_begin(project, &edit, error);
    for (size_t i = 0; status == STATUS_OK && i < project->file.member_count; i++)
        if (seat_shares_controller(&project->file.members[i].seat, &seat))
            ini_edit_remove(&edit.ini, project->file.members[i].section);
    for (ProjectState state = STATE_AS_FOUND; status == STATUS_OK && state <= STATE_REFERENCE;
         state++)
        status = project_state_save(project, catalogue, state, seat, &(Snapshots){0}, false, error);
    return project_edit_end(&edit, status, error);
}
