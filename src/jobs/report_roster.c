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

static void add_found(Roster *roster, const Snapshots *all, const Snapshot *found)
{
    const NameText name = device_name_text(found->name);
    RosterEntry *entry = entry_for(roster, all, found);
    if (entry != NULL)
        entry->found = found;
    else if (found->port != NULL || count_named(roster, name.text) == 0)
        add(roster, found->name, found->port, found->label)->found = found;
    else
        for (entry = roster->items; entry < roster->items + roster->count; entry++)
            if (text_equal(entry->name.text, name.text))
                error_format(&entry->why, "the state as found does not say which port's %s it has",
                             name.text);
}

static Fate compare(RosterEntry *entry)
{
    Snapshot sides[] = {*entry->found, *entry->left};
    const bool is_compared = compare_all(&(Snapshots){.items = &sides[0], .count = 1},
                                         &(Snapshots){.items = &sides[1], .count = 1}, NULL,
                                         &entry->comparison, &entry->why) == STATUS_OK;
    if (is_compared)
        entry->why.text[0] = '\0';
    return strcmp(entry->found->type, entry->left->type) != 0 ? FATE_OTHER_TYPE
           : !is_compared                                     ? FATE_NOT_COMPARED
           : entry->comparison.count > 0 || strcmp(entry->found->version, entry->left->version) != 0
               ? FATE_CHANGED
               : FATE_SAME;
}

static Fate settle(RosterEntry *entry, bool is_of_project, bool knows_found)
{
    if (entry->left == NULL)
        return FATE_MISSING;
    if (entry->found != NULL)
        return compare(entry);
    /* A backup has no device that lacks a table, so it may well have been there. */
    if (knows_found && is_of_project && entry->left->values.model == NULL)
        error_format(&entry->why, "%s has no table", entry->name.text);
    return knows_found && entry->why.text[0] == '\0' ? FATE_NEW : FATE_NOT_COMPARED;
}

static void name_entry(RosterEntry *entry, const Roster *roster)
{
    entry->id = entry->port != NULL && count_named(roster, entry->name.text) > 1
                    ? namesake_at_port(entry->name, entry->port)
                    : entry->name;
    entry->caption = caption_of(entry->label, entry->id);
}

Roster roster_of(const Report *report)
{
    const ReportPlant *plant = report->plant;
    const size_t of_project = plant != NULL ? plant->device_count : 0;
    const Snapshots *found = plant != NULL ? plant->found : NULL;
    Roster roster = {.count = 0};
    for (size_t i = 0; i < of_project; i++) {
        const ReportDevice *device = &plant->devices[i];
        add(&roster, device->name, device->port, device->label)->note = device->note;
    }
    for (size_t i = 0; i < report->devices->count; i++)
        add_left(&roster, report->devices, &report->devices->items[i]);
    for (size_t i = 0; found != NULL && i < found->count; i++)
        add_found(&roster, found, &found->items[i]);
    for (size_t i = 0; i < roster.count; i++)
        name_entry(&roster.items[i], &roster);
    size_t kept = 0;
    for (size_t i = 0; i < roster.count; i++) {
        RosterEntry *entry = &roster.items[i];
        entry->fate = settle(entry, i < of_project, found != NULL);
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
        free(roster->items[i].comparison.items);
        review_free(&roster->items[i].review);
    }
    free(roster->items);
    *roster = (Roster){.count = 0};
}

const RosterEntry *roster_find(const Roster *roster, const char *id)
{
    for (const RosterEntry *entry = roster->items; entry < roster->items + roster->count; entry++)
        if (text_equal(entry->id.text, id) ||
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
