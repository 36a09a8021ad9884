#include "ui/state/marks.h"

#include <stdlib.h>

static Devices marked;

void devices_add(Devices *devices, Device *device)
{
    devices->items = memory_extend(devices->items, devices->count, sizeof(Device *));
    devices->items[devices->count++] = device;
}

static bool is_among(Devices devices, const Device *device)
{
    for (size_t i = 0; i < devices.count; i++)
        if (devices.items[i] == device)
            return true;
    return false;
}

bool marks_has(const Device *device)
{
    return is_among(marked, device);
}

/* One that is no longer listed could not be unmarked. */
size_t marks_count(void)
{
    size_t count = 0;
    for (size_t i = 0; i < marked.count; i++)
        count += marked.items[i]->presence != PRESENCE_GONE;
    return count;
}

/* False where there was none to add. */
static bool add_missing(Devices devices)
{
    const size_t before = marked.count;
    for (size_t i = 0; i < devices.count; i++)
        if (!marks_has(devices.items[i]))
            devices_add(&marked, devices.items[i]);
    return marked.count > before;
}

void marks_switch(Devices devices)
{
    if (add_missing(devices))
        return;
    Devices kept = {0};
    for (size_t i = 0; i < marked.count; i++)
        if (!is_among(devices, marked.items[i]))
            devices_add(&kept, marked.items[i]);
    marks_free();
    marked = kept;
}

void marks_switch_all(Devices shown)
{
    if (!add_missing(shown))
        marks_free();
}

Devices marks_targets(const Console *console)
{
    const Site *site = console->site;
    Devices targets = {0};
    for (size_t i = 0; i < site->device_count; i++)
        if (marks_has(site->devices[i]))
            devices_add(&targets, site->devices[i]);
    if (targets.count == 0 && console->device != NULL)
        devices_add(&targets, console->device);
    return targets;
}

Device *marks_first_target(const Console *console)
{
    const Site *site = console->site;
    for (size_t i = 0; !marks_has(console->device) && i < site->device_count; i++)
        if (marks_has(site->devices[i]))
            return site->devices[i];
    return console->device;
}

void marks_free(void)
{
    free(marked.items);
    marked = (Devices){0};
}
