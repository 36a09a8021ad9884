#include "jobs/census.h"

#include <stdlib.h>

#include "site/lanes.h"
#include "site/membership.h"
#include "site/stations.h"

void census_add(Census *census, Device *device)
{
    census->devices = memory_extend(census->devices, census->count, sizeof(Device *));
    census->devices[census->count++] = device;
}

/* A station that refuses a connection is there all the same. */
static bool is_there(const Device *device)
{
    const KnownStation *known = station_of(device);
    return !device->is_offline && !port_is_gone(device->port) &&
           (device->presence != PRESENCE_SILENT || (known != NULL && known->is_found));
}

Census census_of_site(const Site *site)
{
    Census census = {0};
    for (size_t i = 0; i < site->device_count; i++)
        if (is_there(site->devices[i]))
            census_add(&census, site->devices[i]);
    return census;
}

Census census_of(Device *const *devices, size_t count)
{
    Census census = {.is_partial = true};
    for (size_t i = 0; i < count; i++) {
        size_t before = 0;
        while (!device_is_sibling(devices[before], devices[i]))
            before++;
        for (size_t other = i; before == i && other < count; other++)
            if (device_is_sibling(devices[other], devices[i]))
                census_add(&census, devices[other]);
    }
    return census;
}

void census_free(Census *census)
{
    survey_free(&census->survey);
    free(census->devices);
    *census = (Census){0};
}

typedef struct {
    const Census *census;
    bool agreed;
    Status status;
    Error *question;
} Control;

static void take_control(void *context, size_t place)
{
    Control *control = context;
    Device *device = control->census->devices[place];
    Error own;
    if (device_take_control(device, control->agreed, &own) == STATUS_CONSENT &&
        control->status == STATUS_OK)
        control->status = FAIL(control->question, STATUS_CONSENT, "%s", own.text);
}

Status census_take_control(const Census *census, bool agreed, Error *error)
{
    Control control = {.census = census, .agreed = agreed, .question = error};
    lanes_run(census->devices, census->count, take_control, &control);
    return control.status;
}

bool census_next(const Census *census, Counted *controller)
{
    const size_t start = controller->start + controller->zones.count;
    if (start == census->count)
        return false;
    *controller = (Counted){.first = census->devices[start],
                            .start = start,
                            .zones.items = &census->survey.snapshots.items[start]};
    for (size_t i = start;
         i < census->count && device_is_sibling(census->devices[i], controller->first); i++) {
        controller->zones.count++;
        if (controller->failure == NULL && census->survey.results[i].status != STATUS_OK)
            controller->failure = &census->survey.results[i];
    }
    return true;
}

bool census_find(const Census *census, Seat seat, Counted *controller)
{
    for (*controller = (Counted){0}; census_next(census, controller);) {
        const Seat own = membership_seat(controller->first);
        if (seat_shares_controller(&own, &seat))
            return true;
    }
    return false;
}
