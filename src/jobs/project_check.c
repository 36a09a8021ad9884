#include "jobs/project_check.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "site/membership.h"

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
    comparison->items = memory_extend(comparison->items, comparison->count, sizeof(Difference));
    Difference *difference = &comparison->items[comparison->count++];
    *difference = (Difference){
        .device = device_name_text(now->name), .key = "device.version", .name = _("Version")};
    for (size_t i = 0; i < 2; i++) {
        Stated *side = &difference->sides[i];
        side->reading.state = READING_UNAVAILABLE;
        text_copy(side->text.text, sizeof side->text.text, (i == 0 ? before : now)->version);
    }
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
    if (compare_pair(before, now, &checked->comparison, &checked->remark) != STATUS_OK)
        checked->verdict = VERDICT_OTHER_TYPE;
    else if (checked->comparison.count > 0)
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

/* Behind a port that is not open, nothing is known to be missing. */
static void check_absent(const Checking *checking)
{
    const Seat seat = checking->member->seat;
    const Port *port = NULL;
    for (size_t i = 0; i < checking->site->port_count; i++)
        if (project_port_number(checking->project, checking->site->ports[i]->name) == seat.port)
            port = checking->site->ports[i];
    Error cause;
    error_format(&cause, "its port is not open");
    if (port != NULL && !port_is_gone(port) &&
        port->kind->check_family(port, seat.name.driver, &cause) == STATUS_OK)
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
    if (status == STATUS_OK && is_there)
        check_controller(checking, &reference, &found);
    else if (status == STATUS_OK)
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
        if (is_accepted(checking.member))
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
        error_format(&text, "the %s does not answer", checked->was.text);
    else if (checked->verdict == VERDICT_NEW)
        error_format(&text, "a %s, for which the project has no reference", checked->is.text);
    else if (checked->verdict == VERDICT_OTHER_TYPE && checked->remark.text[0] == '\0')
        error_format(&text, "a %s in place of the %s", checked->is.text, checked->was.text);
    else if (checked->verdict == VERDICT_CHANGED)
        compare_summarise(&checked->comparison, text.text, sizeof text.text);
    else
        text = checked->remark;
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
