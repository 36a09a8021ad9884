#include "jobs/project_check.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "site/membership.h"

enum { KEYS_NAMED = 8 };

const char *const VERDICT_NAMES[VERDICT_COUNT] = {[VERDICT_SAME] = N_("same"),
                                                  [VERDICT_CHANGED] = N_("changed"),
                                                  [VERDICT_MISSING] = N_("missing"),
                                                  [VERDICT_NEW] = N_("new"),
                                                  [VERDICT_OTHER_TYPE] = N_("other type"),
                                                  [VERDICT_UNREAD] = N_("not read")};

typedef struct {
    const Site *site;
    Project *project;
    Check *check;
    const ProjectDevice *member; /* these two of the controller in hand; either may be NULL */
    const Device *device;
} Checking;

static Checked *add(const Checking *checking, Seat seat, Verdict verdict)
{
    Check *check = checking->check;
    const ProjectDevice *member = checking->member;
    check->items = memory_extend(check->items, check->count, sizeof(Checked));
    Checked *checked = &check->items[check->count++];
    *checked = (Checked){
        .seat = seat, .label = project_label(checking->project, seat), .verdict = verdict};
    if (member != NULL && verdict != VERDICT_NEW)
        text_copy(checked->was.text, sizeof checked->was.text,
                  member->title[0] != '\0' ? member->title : member->type);
    if (checking->device != NULL && verdict != VERDICT_MISSING)
        checked->is = device_title(checking->device);
    return checked;
}

/* Other firmware at the same address is most likely another unit. */
static void compare_versions(const Snapshot *before, const Snapshot *now, Comparison *comparison)
{
    if (before->version[0] == '\0' || now->version[0] == '\0' ||
        strcmp(before->version, now->version) == 0)
        return;
    Difference *difference = comparison_add(comparison);
    *difference = (Difference){
        .device = device_name_text(now->name), .key = "device.version", .name = _("Version")};
    for (size_t i = 0; i < 2; i++) {
        Stated *side = &difference->sides[i];
        side->reading.state = READING_UNAVAILABLE;
        text_copy(side->text.text, sizeof side->text.text, (i == 0 ? before : now)->version);
    }
}

/* A setting that the device no longer has is a change. One that the reference lacks is only named.
 */
static void note_one_sided(const Snapshot *before, const Snapshot *now, Checked *checked)
{
    const Model *model = before->values.model;
    char keys[ERROR_TEXT_SIZE / 2] = "";
    size_t count = 0;
    for (size_t i = 0; i < model->count; i++) {
        const size_t own = model->params[i].backup != BACKUP_NO
                               ? model_find_like(now->values.model, model, i)
                               : NO_PARAM;
        if (own == NO_PARAM || snapshot_has(before, i) == snapshot_has(now, own))
            continue;
        const Reading *held = &now->values.readings[own];
        /* A setpoint that a running program moves is unread. */
        if (snapshot_has(before, i) && held->state != READING_UNREAD) {
            *comparison_add(&checked->comparison) = (Difference){
                .device = device_name_text(now->name),
                .key = model->params[i].key,
                .name = model->params[i].full_name,
                .sides = {change_state(&before->values, i, &before->values.readings[i]),
                          change_state(&now->values, own, held)}};
            checked->comparison.compared++;
        } else if (count++ < KEYS_NAMED) {
            text_join(keys, sizeof keys, ", ", model->params[i].key);
        }
    }
    if (count > KEYS_NAMED)
        text_append(keys, sizeof keys, _(" and %zu more"), count - KEYS_NAMED);
    if (count > 0)
        error_format(&checked->remark, "not compared, for one side has no value: %s", keys);
    checked->comparison.one_sided = 0;
}

static void check_zone(const Checking *checking, const Snapshots *reference, const Snapshot *now)
{
    const Snapshot *before = snapshots_find(reference, device_name_text(now->name).text);
    const Seat seat = {now->name, checking->member->seat.port};
    if (before == NULL && now->values.model != NULL) {
        add(checking, seat, VERDICT_NEW);
        return;
    }
    Checked *checked = add(checking, seat, VERDICT_SAME);
    if (before == NULL) {
        error_format(&checked->remark, "it has no table, so only its type is compared");
        return;
    }
    compare_versions(before, now, &checked->comparison);
    if (compare_pair(before, now, &checked->comparison, &checked->remark) != STATUS_OK) {
        checked->verdict = VERDICT_OTHER_TYPE;
        return;
    }
    note_one_sided(before, now, checked);
    if (checked->comparison.count > 0)
        checked->verdict = VERDICT_CHANGED;
}

static void check_controller(const Checking *checking, const Snapshots *reference,
                             const Counted *found)
{
    const ProjectDevice *member = checking->member;
    const Identity *identity = &found->first->node.identity;
    const char *type = reference->count > 0 ? reference->items[0].type : member->type;
    const bool is_same_type =
        strcmp(type, identity->type) == 0 &&
        (reference->count == 0 || reference->items[0].name.driver == found->first->node.driver);
    if (found->first->identified != 0 && !is_same_type) {
        add(checking, member->seat, VERDICT_OTHER_TYPE);
        return;
    }
    if (found->failure != NULL) {
        add(checking, member->seat, VERDICT_UNREAD)->remark = found->failure->error;
        return;
    }
    for (size_t i = 0; i < found->zones.count; i++)
        check_zone(checking, reference, &found->zones.items[i]);
    for (const Snapshot *zone = reference->items; zone < reference->items + reference->count;
         zone++)
        if (snapshots_find(&found->zones, device_name_text(zone->name).text) == NULL)
            add(checking, (Seat){zone->name, member->seat.port}, VERDICT_MISSING);
}

const Port *project_check_port(const Site *site, Seat seat)
{
    for (size_t i = 0; i < site->port_count; i++)
        if (project_port_number(site->options.port.project, site->ports[i]->name) == seat.port &&
            !port_is_gone(site->ports[i]))
            return site->ports[i];
    return NULL;
}

/* Behind a port that is not open, nothing is known to be missing. */
static void check_absent(const Checking *checking)
{
    const Seat seat = checking->member->seat;
    const Port *port = project_check_port(checking->site, seat);
    Error cause;
    error_format(&cause, "its port is not open");
    if (port != NULL && port->kind->check_family(port, seat.name.driver, &cause) == STATUS_OK)
        add(checking, seat, VERDICT_MISSING);
    else
        add(checking, seat, VERDICT_UNREAD)->remark = cause;
}

static bool is_accepted(const ProjectDevice *member)
{
    return member != NULL && member->seat.name.zone == 0 && member->type[0] != '\0';
}

static Status check_member(Checking *checking, const Census *census, Error *error)
{
    Counted found;
    Snapshots reference = {0};
    const bool is_there = census_find(census, checking->member->seat, &found);
    checking->device = is_there ? found.first : NULL;
    const Status status =
        project_state_load(checking->project, checking->site->catalogue, STATE_REFERENCE,
                           checking->member->seat, &reference, error);
    if (status == STATUS_OK && is_there && is_accepted(checking->member))
        check_controller(checking, &reference, &found);
    else if (status == STATUS_OK && !is_there)
        check_absent(checking);
    snapshots_free(&reference);
    return status;
}

Status project_check_references(Project *project, Catalogue *catalogue, Error *error)
{
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < project->file.member_count; i++) {
        Snapshots reference = {0};
        if (is_accepted(&project->file.members[i]))
            status = project_state_load(project, catalogue, STATE_REFERENCE,
                                        project->file.members[i].seat, &reference, error);
        snapshots_free(&reference);
    }
    return status;
}

Status project_check(const Site *site, const Census *census, Check *check, Error *error)
{
    *check = (Check){0};
    Checking checking = {.site = site, .project = site->options.port.project, .check = check};
    const ProjectFile *file = &checking.project->file;
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < file->member_count; i++) {
        checking.member = &file->members[i];
        if (checking.member->seat.name.zone == 0)
            status = check_member(&checking, census, error);
    }
    checking.member = NULL;
    for (Counted found = {0}; census_next(census, &found);) {
        checking.device = found.first;
        if (!is_accepted(membership_of(found.first)))
            add(&checking, seat_of_controller(membership_seat(found.first)), VERDICT_NEW);
    }
    for (size_t i = 0; i < check->count; i++)
        check->verdicts[check->items[i].verdict]++;
    return status;
}

void check_free(Check *check)
{
    for (size_t i = 0; i < check->count; i++)
        free(check->items[i].comparison.items);
    free(check->items);
    *check = (Check){0};
}

Error check_spell(const Checked *checked)
{
    Error text = {""};
    if (checked->verdict == VERDICT_MISSING)
        error_format(&text, "it does not answer");
    else if (checked->verdict == VERDICT_NEW)
        error_format(&text, "%s, for which the project has no reference", checked->is.text);
    else if (checked->verdict == VERDICT_OTHER_TYPE && checked->remark.text[0] == '\0')
        error_format(&text, "%s in place of %s", checked->is.text, checked->was.text);
    else if (checked->verdict == VERDICT_CHANGED)
        compare_summarise(&checked->comparison, text.text, sizeof text.text);
    if (checked->remark.text[0] != '\0')
        text_join(text.text, sizeof text.text, "; ", checked->remark.text);
    return text;
}

Error check_summarise(const Check *check)
{
    Error text = {""};
    text_format(text.text, sizeof text.text,
                language_plural("%zu device", "%zu devices", check->count), check->count);
    const char *separator = ":";
    for (Verdict verdict = VERDICT_SAME; verdict < VERDICT_COUNT; verdict++) {
        if (check->verdicts[verdict] == 0)
            continue;
        text_append(text.text, sizeof text.text, "%s %zu %s", separator, check->verdicts[verdict],
                    _(VERDICT_NAMES[verdict]));
        separator = ",";
    }
    return text;
}
