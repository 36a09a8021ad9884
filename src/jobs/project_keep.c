#include "jobs/project_keep.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "jobs/project_tables.h"
#include "link/true_name.h"
#include "site/membership.h"
#include "write/journal_reader.h"

static void stamp(ProjectEdit *edit, const char *key)
{
    project_edit_plant(edit, key, clock_iso(clock_wall()).text);
}

/* Then zones that are away, or were not named, stay as the project has them. */
static bool is_as_before(const Device *device)
{
    return membership_of(device) != NULL && membership_other_type(device) == NULL;
}

static void describe(ProjectEdit *edit, const Counted *controller)
{
    const Device *device = controller->first;
    const Identity *identity = &device->node.identity;
    const Seat seat = seat_of_controller(membership_seat(device));
    const ProjectDevice *before = membership_of(device);
    if (before != NULL && before->seat.name.driver != seat.name.driver)
        project_edit_rename(edit, seat);
    size_t zones = before != NULL && is_as_before(device) ? before->zones : 0;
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

static Status save(ProjectEdit *edit, ProjectState state, const Counted *controller, Error *error)
{
    const Device *device = controller->first;
    const Snapshots none = {0};
    const bool keeps_others = state == STATE_REFERENCE && is_as_before(device) &&
                              controller->zones.count < membership_of(device)->zones;
    const Status status = project_take_tables(edit, device, error);
    return status == STATUS_OK
               ? project_state_save(
                     edit->project, device->catalogue, state, membership_seat(device),
                     controller->failure == NULL ? &controller->zones : &none, keeps_others, error)
               : status;
}

/* One that is not the project's yet is listed even where its settings could not be read. */
static Status keep_reference(ProjectEdit *edit, const Census *census, Error *error)
{
    Status status = STATUS_OK;
    for (Counted each = {0}; status == STATUS_OK && census_next(census, &each);) {
        const ProjectDevice *member = membership_of(each.first);
        /* With only its first zone left, it shows as a device without zones. */
        const bool lacks_zones = member != NULL && member->zones > 0 &&
                                 each.first->node.zone == 0 && is_as_before(each.first);
        const bool is_read = each.failure == NULL && !lacks_zones;
        if (is_read)
            status = save(edit, STATE_REFERENCE, &each, error);
        if (is_read || member == NULL)
            describe(edit, &each);
    }
    return status;
}

static Status keep_as_found(ProjectEdit *edit, const Census *census, Error *error)
{
    const ProjectFile *file = &edit->project->file;
    Status status = STATUS_OK;
    Counted each = {0};
    while (status == STATUS_OK && census_next(census, &each)) {
        status = save(edit, STATE_AS_FOUND, &each, error);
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

/* Each with a file, for git keeps no empty folder. */
static Status make_folders(const Project *project, Error *error)
{
    static const char *const files[] = {PROJECT_BACKUPS "/.keep", PROJECT_LOGS "/.keep"};
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < COUNT_OF(files); i++) {
        const Path path = project_path(project, files[i]);
        Draft draft;
        status = file_make_parents(path.text, error);
        if (status == STATUS_OK)
            status = draft_open(&draft, path.text, error);
        if (status == STATUS_OK)
            status = draft_commit(&draft, error);
    }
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
        status = make_folders(own, error);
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

bool project_visit_is_under_way(const Project *project, Error *question)
{
    static const int64_t week = 7 * (86400 * SECOND);
    JournalReader *reader = NULL;
    int64_t written = 0;
    if (journal_open(project_path(project, JOURNAL_FILE).text, JOURNAL_RECENT, &reader, question) !=
        STATUS_OK)
        return false;
    const JournalEntry *last = journal_older(reader);
    const bool is_under_way = last != NULL && clock_parse_iso(last->time, &written) &&
                              written >= project->file.found && clock_wall() - written < week;
    journal_close(reader);
    error_format(question,
                 "The job that began on %.10s has writes, the last on %.10s. A new visit leaves "
                 "those out of the report; a check does not. Begin one?",
                 clock_iso(project->file.found).text, clock_iso(written).text);
    return is_under_way;
}
