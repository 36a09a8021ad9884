#include "jobs/project_states.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "jobs/backup.h"
#include "jobs/compare.h"
#include "site/membership.h"

static const char *const FOLDERS[] = {
    [STATE_AS_FOUND] = "as-found", [STATE_REFERENCE] = "reference"};

/* Without a colon, which not every file system takes. */
static NameText file_stem(Seat seat)
{
    NameText stem = seat_text(seat_of_controller(seat));
    stem.text[strcspn(stem.text, ":")] = '-';
    return stem;
}

/* Another make may have the address now, or have had it, so each family of the protocol is tried.
 */
Path project_state_path(const Project *project, ProjectState state, Seat seat)
{
    const Driver *own = seat.name.driver;
    Path first = {""};
    for (size_t i = 0; i <= DRIVER_COUNT; i++) {
        seat.name.driver = i == 0 ? own : DRIVERS[i - 1];
        if (seat.name.driver->protocol != own->protocol)
            continue;
        Path path = project_path(project, FOLDERS[state]);
        text_append(path.text, sizeof path.text, "/%s.ini", file_stem(seat).text);
        if (access(path.text, F_OK) == 0)
            return path;
        if (i == 0)
            first = path;
    }
    return first;
}

Status project_state_load(Project *project, Catalogue *catalogue, ProjectState state, Seat seat,
                          Snapshots *snapshots, Error *error)
{
    const Path path = project_state_path(project, state, seat);
    if (access(path.text, F_OK) != 0 && errno == ENOENT)
        return STATUS_OK;
    Snapshots own;
    Status status = backup_load(catalogue, arena_text(&project->arena, path.text), &own, error);
    for (size_t i = 0; status == STATUS_OK && i < own.count; i++)
        if (!seat_shares_controller(&seat, &(Seat){own.items[i].name, seat.port}))
            status = FAIL(error, STATUS_INVALID, "%s has the settings of %s, another device",
                          path.text, device_name_text(own.items[i].name).text);
    for (size_t i = 0; status == STATUS_OK && i < own.count; i++) {
        own.items[i].port = project->in_use[seat.port];
        own.items[i].label = project_label(project, (Seat){own.items[i].name, seat.port});
        *snapshots_add(snapshots) = own.items[i];
        own.items[i] = (Snapshot){0};
    }
    snapshots_free(&own);
    return status;
}

Status project_references(Project *project, Device *const *devices, size_t count,
                          Snapshots *references, Error *error)
{
    Snapshots zones = {0};
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < count; i++) {
        const Seat seat = membership_seat(devices[i]);
        if (i == 0 || !device_is_sibling(devices[i], devices[i - 1])) {
            snapshots_free(&zones);
            if (seat.port != 0)
                status = project_state_load(project, devices[i]->catalogue, STATE_REFERENCE, seat,
                                            &zones, error);
        }
        size_t place = 0;
        while (place < zones.count && zones.items[place].name.zone != seat.name.zone)
            place++;
        if (status == STATUS_OK && place == zones.count)
            status = FAIL(error, STATUS_INVALID, "the project has no reference for %s",
                          device_caption(devices[i]).text);
        if (status != STATUS_OK)
            break;
        *snapshots_add(references) = zones.items[place];
        zones.items[place] = (Snapshot){.name = zones.items[place].name};
    }
    snapshots_free(&zones);
    return status;
}

static bool say_the_same(const Snapshots *a, const Snapshots *b)
{
    bool are_same = a->count == b->count;
    for (size_t i = 0; are_same && i < a->count; i++) {
        const Snapshot *left = &a->items[i];
        const Snapshot *right = snapshots_find(b, device_name_text(left->name).text);
        Comparison comparison = {0};
        Error error;
        are_same = right != NULL && left->values.model == right->values.model &&
                   strcmp(left->type, right->type) == 0 &&
                   strcmp(left->version, right->version) == 0 &&
                   compare_pair(left, right, &comparison, &error) == STATUS_OK &&
                   comparison.count + comparison.one_sided == 0;
        free(comparison.items);
    }
    return are_same;
}

/* A copy, so that the file is never absent. */
static Status keep_in_backups(const Project *project, ProjectState state, Seat seat,
                              const char *path, Path *kept, Error *error)
{
    Status status = file_keep(path, kept, error);
    if (status != STATUS_OK || kept->text[0] == '\0')
        return status;
    NameText about = file_stem(seat);
    text_append(about.text, sizeof about.text, "-%s-until", FOLDERS[state]);
    const Path place =
        backup_free_name(project_path(project, PROJECT_BACKUPS "/").text, about.text);
    status = file_make_parents(place.text, error);
    if (status == STATUS_OK && rename(kept->text, place.text) != 0)
        status = FAIL(error, STATUS_INVALID, "%s: %s", place.text, error_of_errno(errno));
    if (status == STATUS_OK) {
        file_sync_directory_of(place.text);
        *kept = place;
    }
    return status;
}

static Status replace(Project *project, ProjectState state, Seat seat, const Snapshots *zones,
                      Error *error)
{
    const Path old = project_state_path(project, state, seat);
    Path path = project_path(project, FOLDERS[state]);
    text_append(path.text, sizeof path.text, "/%s.ini", file_stem(seat).text);
    const bool has_values = zones->count > 0 && zones->items[0].values.model != NULL;
    Path kept;
    Status status = keep_in_backups(project, state, seat, old.text, &kept, error);
    if (status == STATUS_OK && has_values)
        status = file_make_parents(path.text, error);
    if (status == STATUS_OK && has_values)
        status = backup_save(path.text, zones->items, zones->count, error);
    if (status != STATUS_OK)
        file_unkeep(&kept);
    else if (!has_values || strcmp(old.text, path.text) != 0)
        unlink(old.text);
    return status;
}

static int by_zone(const void *a, const void *b)
{
    return ((const Snapshot *)a)->name.zone - ((const Snapshot *)b)->name.zone;
}

Status project_state_save(Project *project, Catalogue *catalogue, ProjectState state, Seat seat,
                          const Snapshots *zones, bool keeps_other_zones, Error *error)
{
    Snapshots old = {0};
    Status status = project_state_load(project, catalogue, state, seat, &old, error);
    if (status != STATUS_OK && keeps_other_zones)
        return status;
    /* It borrows the values of both. */
    Snapshots all = {0};
    for (size_t i = 0; i < zones->count; i++)
        *snapshots_add(&all) = zones->items[i];
    for (size_t i = 0; keeps_other_zones && i < old.count; i++)
        if (old.items[i].name.zone != 0 &&
            snapshots_find(zones, device_name_text(old.items[i].name).text) == NULL)
            *snapshots_add(&all) = old.items[i];
    if (all.count > 0)
        qsort(all.items, all.count, sizeof(Snapshot), by_zone);
    if (status != STATUS_OK || !say_the_same(&all, &old))
        status = replace(project, state, seat, &all, error);
    free(all.items);
    snapshots_free(&old);
    return status;
}

Error project_spell_reference(const Project *project)
{
    const ProjectFile *file = &project->file;
    Error text;
    if (file->accepted != 0)
        error_format(&text, "the settings as accepted, last on %.10s",
                     clock_iso(file->accepted).text);
    else
        error_format(&text, "the settings as first found; none have been accepted yet");
    return text;
}
