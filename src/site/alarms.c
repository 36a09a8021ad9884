#include <string.h>

#include "base/text.h"
#include "site/live.h"
#include "site/namesakes.h"
#include "site/worker.h"

typedef struct {
    ActiveAlarm items[ALARM_LIMIT];
    size_t count;
} AlarmSet;

static const ActiveAlarm *find(const ActiveAlarm *alarms, size_t count, const char *text)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(alarms[i].text, text) == 0)
            return &alarms[i];
    return NULL;
}

static void add(AlarmSet *set, const char *text)
{
    if (set->count < ALARM_LIMIT && find(set->items, set->count, text) == NULL)
        text_copy(set->items[set->count++].text, sizeof set->items[0].text, text);
}

/* A silent device keeps the alarms that it last reported: nothing says that they have gone. */
static void collect(const Device *device, AlarmSet *set)
{
    Live live;
    live_of(device, &live);
    if (device->presence == PRESENCE_SILENT)
        add(set, _("No reply"));
    for (size_t i = 0; i < live.channel_count; i++) {
        char text[64];
        if (!live.channels[i].is_fault || live.channels[i].fault_is_alarm)
            continue;
        const char *state = live.channels[i].state;
        text_format(text, sizeof text, _("Sensor %zu %s"), i + 1,
                    state + (text_starts_with(state, "sensor ") ? strlen("sensor ") : 0));
        add(set, text);
    }
    for (size_t i = 0; i < live.alarm_count; i++)
        add(set, live.alarms[i].text);
}

static void record(const Device *device, const char *text, bool raised, int64_t now)
{
    Site *site = device->port->site;
    AlarmEvent *event = &site->history[site->history_total++ % HISTORY_LENGTH];
    *event = (AlarmEvent){.wall = now,
                          .device = namesake_id(device, site->devices, site->device_count),
                          .label = device->label,
                          .raised = raised};
    text_copy(event->text, sizeof event->text, text);
}

void alarms_update(Device *device)
{
    const int64_t now = clock_wall();
    AlarmSet set = {0};
    collect(device, &set);
    for (size_t i = 0; i < device->alarm_count; i++)
        if (find(set.items, set.count, device->alarms[i].text) == NULL)
            record(device, device->alarms[i].text, false, now);
    for (size_t i = 0; i < set.count; i++) {
        const ActiveAlarm *known = find(device->alarms, device->alarm_count, set.items[i].text);
        set.items[i].since = known != NULL ? known->since : now;
        if (known == NULL) {
            record(device, set.items[i].text, true, now);
            device->marks |= MARK_ALARM;
        }
    }
    memcpy(device->alarms, set.items, sizeof set.items);
    device->alarm_count = set.count;
}
