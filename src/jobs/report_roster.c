#include "jobs/report_roster.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "site/namesakes.h"

static RosterEntry *add(Roster *roster, DeviceName name, const char *port, DeviceLabel label)
{
    roster->items = memory_extend(roster->items, roster->count, sizeof(RosterEntry));
    roster->items[roster->count] =
        (RosterEntry){.name = device_name_text(name), .port = port, .label = label};
    return &roster->items[roster->count++];
}

static size_t count_named(const Roster *roster, const char *name)
{
    size_t count = 0;
    for (size_t i = 0; i < roster->count; i++)
        count += text_equal(roster->items[i].name.text, name);
    return count;
}

static bool has_namesake(const Snapshots *snapshots, const Snapshot *own, const char *name)
{
    for (const Snapshot *other = snapshots->items; other < snapshots->items + snapshots->count;
         other++)
        if (other != own && text_equal(device_name_text(other->name).text, name))
            return true;
    return false;
}

/* The name alone is enough unless there are namesakes, for ports are renamed between laptops. */
static RosterEntry *entry_for(const Roster *roster, const Snapshots *all, const Snapshot *own)
{
    const NameText name = device_name_text(own->name);
    const bool needs_port = count_named(roster, name.text) > 1 || has_namesake(all, own, name.text);
    for (RosterEntry *entry = roster->items; entry < roster->items + roster->count; entry++)
        if (text_equal(entry->name.text, name.text) &&
            (!needs_port ||
             (entry->port != NULL && own->port != NULL && strcmp(entry->port, own->port) == 0)))
            return entry;
    return NULL;
}

static void add_left(Roster *roster, const Snapshots *all, const Snapshot *left)
{
    RosterEntry *entry = entry_for(roster, all, left);
    if (entry == NULL || entry->left != NULL)
        entry = add(roster, left->name, left->port, left->label);
    entry->left = left;
    entry->port = left->port;
    entry->label = entry->label.text[0] != '\0' ? entry->label : left->label;
}

static void add_before(Roster *roster, Baseline baseline, const Snapshots *all,
                       const Snapshot *before)
{
    const NameText name = device_name_text(before->name);
    RosterEntry *entry = entry_for(roster, all, before);
    if (entry != NULL)
        entry->since[baseline].before = before;
    else if (before->port != NULL || count_named(roster, name.text) == 0)
        add(roster, before->name, before->port, before->label)->since[baseline].before = before;
    else
        for (entry = roster->items; entry < roster->items + roster->count; entry++)
            if (text_equal(entry->name.text, name.text))
                error_format(&entry->since[baseline].why,
                             "the state as found does not say which port's %s it has", name.text);
}

static Fate compare(Since *since, const Snapshot *left)
{
    Snapshot sides[] = {*since->before, *left};
    const bool is_compared = compare_all(&(Snapshots){.items = &sides[0], .count = 1},
                                         &(Snapshots){.items = &sides[1], .count = 1}, NULL,
                                         &since->comparison, &since->why) == STATUS_OK;
    if (is_compared)
        since->why.text[0] = '\0';
    return strcmp(since->before->type, left->type) != 0 ? FATE_OTHER_TYPE
           : !is_compared                               ? FATE_NOT_COMPARED
           : since->comparison.count > 0 || strcmp(since->before->version, left->version) != 0
               ? FATE_CHANGED
               : FATE_SAME;
}

static Fate settle(RosterEntry *entry, Baseline baseline, bool is_of_project, bool is_known)
{
    Since *since = &entry->since[baseline];
    if (entry->left == NULL)
        return FATE_MISSING;
    if (since->before != NULL)
        return compare(since, entry->left);
    /* A backup has no device that lacks a table, so it may well have been there. */
    if (is_known && baseline == BASELINE_FOUND && is_of_project &&
        entry->left->values.model == NULL)
        error_format(&since->why, "%s has no table", entry->name.text);
    return is_known && since->why.text[0] == '\0' ? FATE_NEW : FATE_NOT_COMPARED;
}

static void name_entry(RosterEntry *entry, const Roster *roster)
{
    entry->logged_as = entry->port != NULL && count_named(roster, entry->name.text) > 1
                           ? namesake_at_port(entry->name, entry->port)
                           : entry->name;
    entry->id = entry->id.text[0] != '\0' ? entry->id : entry->logged_as;
    entry->caption = caption_of(entry->label, entry->id);
}

const Snapshots *roster_baseline(const Report *report, Baseline baseline)
{
    const ReportPlant *plant = report->plant;
    return plant == NULL ? NULL : baseline == BASELINE_FOUND ? plant->found : plant->accepted;
}

Roster roster_of(const Report *report)
{
    const ReportPlant *plant = report->plant;
    const size_t of_project = plant != NULL ? plant->device_count : 0;
    Roster roster = {.count = 0};
    for (size_t i = 0; i < of_project; i++) {
        const ReportDevice *device = &plant->devices[i];
        RosterEntry *entry = add(&roster, device->name, device->port, device->label);
        entry->note = device->note;
        entry->id = device->id;
    }
    for (size_t i = 0; i < report->devices->count; i++)
        add_left(&roster, report->devices, &report->devices->items[i]);
    for (Baseline baseline = BASELINE_FOUND; baseline < BASELINE_COUNT; baseline++) {
        const Snapshots *all = roster_baseline(report, baseline);
        for (size_t i = 0; all != NULL && i < all->count; i++)
            add_before(&roster, baseline, all, &all->items[i]);
    }
    for (size_t i = 0; i < roster.count; i++)
        name_entry(&roster.items[i], &roster);
    size_t kept = 0;
    for (size_t i = 0; i < roster.count; i++) {
        RosterEntry *entry = &roster.items[i];
        for (Baseline baseline = BASELINE_FOUND; baseline < BASELINE_COUNT; baseline++)
            entry->since[baseline].fate =
                settle(entry, baseline, i < of_project, roster_baseline(report, baseline) != NULL);
        if (entry->left != NULL)
            entry->review = review_values(&entry->left->values);
        if (entry->left != NULL || !report->is_excerpt)
            roster.items[kept++] = *entry;
    }
    roster.count = kept;
    return roster;
}

void roster_free(Roster *roster)
{
    for (size_t i = 0; i < roster->count; i++) {
        for (Baseline baseline = BASELINE_FOUND; baseline < BASELINE_COUNT; baseline++)
            free(roster->items[i].since[baseline].comparison.items);
        review_free(&roster->items[i].review);
    }
    free(roster->items);
    *roster = (Roster){.count = 0};
}

const RosterEntry *roster_find(const Roster *roster, const char *id)
{
    for (const RosterEntry *entry = roster->items; entry < roster->items + roster->count; entry++)
        if (text_equal(entry->logged_as.text, id) ||
            (entry->port != NULL &&
             strcmp(namesake_at_port(entry->name, entry->port).text, id) == 0))
            return entry;
    return NULL;
}

const char *roster_fate_text(Fate fate)
{
    static const char *const texts[FATE_COUNT] = {[FATE_NOT_COMPARED] = N_("not compared"),
                                                  [FATE_SAME] = N_("unchanged"),
                                                  [FATE_CHANGED] = N_("changed"),
                                                  [FATE_NEW] = N_("new"),
                                                  [FATE_OTHER_TYPE] = N_("of another type"),
                                                  [FATE_MISSING] = N_("missing")};
    return _(texts[fate]);
}
