/* The Alarms screen: what is active on every device, then what has come and gone. */
#include <string.h>

#include "base/memory.h"
#include "ui/screens/screen.h"

enum { DEVICE = 21, EVENT = 41, TEXT = 49 };

typedef struct {
    Device *device; /* NULL for an event of the past */
    int64_t wall;
    NameText name;
    const char *event;
    const char *text;
} AlarmRow;

static List shown;

static size_t count_active(const Site *site)
{
    size_t count = 0;
    for (size_t i = 0; i < site->device_count; i++)
        count += site->devices[i]->alarm_count;
    return count;
}

static AlarmRow row_at(const Site *site, size_t row)
{
    for (size_t i = 0; i < site->device_count; i++) {
        Device *device = site->devices[i];
        if (row < device->alarm_count)
            return (AlarmRow){device, device->alarms[row].since, device_short_name(device),
                              _("ACTIVE"), device->alarms[row].text};
        row -= device->alarm_count;
    }
    const AlarmEvent *event = &site->history[(site->history_total - 1 - row) % HISTORY_LENGTH];
    /* The column has no room for a namesake's port. */
    NameText name = event->device;
    name.text[strcspn(name.text, "@")] = '\0';
    return (AlarmRow){NULL, event->wall, label_or_name(event->label.text, name.text),
                      event->raised ? _("came") : _("went"), event->text};
}

static void draw_row(const AlarmRow *alarm, Area place, Style style)
{
    draw_text(place, style, clock_to_the_second(clock_iso(alarm->wall).text).text);
    draw_name(area_columns(place, DEVICE, EVENT - DEVICE - 1), style, alarm->name.text);
    draw_text(area_columns(place, EVENT, 0), style, alarm->event);
    draw_text(area_columns(place, TEXT, 0), style, alarm->text);
}

static void draw(Console *console, Area body)
{
    const Site *site = console->site;
    List *list = &shown;
    const size_t active = count_active(site);
    const Area top = area_take_top(&body, 1);
    if (active == 0)
        draw_text(top, STYLE_GOOD, _(" No alarm is active."));
    else
        draw_format(top, STYLE_ALARM,
                    _(" %zu active. Below them, the history since the start, newest first."),
                    active);
    const Area headings = area_columns(area_take_top(&body, 1), 1, 0);
    draw_text(headings, STYLE_HEADING, _("Seen at"));
    draw_text(area_columns(headings, DEVICE, 0), STYLE_HEADING, _("Device"));
    draw_text(area_columns(headings, EVENT, 0), STYLE_HEADING, _("Event"));
    draw_text(area_columns(headings, TEXT, 0), STYLE_HEADING, _("Alarm"));
    const size_t end =
        list_fit(list, active + LESSER(site->history_total, HISTORY_LENGTH), body.height);
    list_draw_position(list, headings);
    for (size_t row = list->first; row < end; row++) {
        const AlarmRow alarm = row_at(site, row);
        Style style = alarm.device != NULL ? STYLE_ALARM : STYLE_PLAIN;
        const Area place = list_row(list, body, row, &style);
        draw_row(&alarm, place, style);
        if (row == list->cursor && alarm.device != NULL && dialog_current() == NULL)
            console_select(console, alarm.device);
    }
}

static bool is_on_active_alarm(const Console *console)
{
    return shown.cursor < count_active(console->site);
}

static bool obey(Console *console, Command command)
{
    const bool concerns_device = command == COMMAND_OPEN || command == COMMAND_ACK;
    if (concerns_device && !is_on_active_alarm(console)) {
        console_say(console, STYLE_WARNING, "Select an active alarm first.");
        return true;
    }
    if (command == COMMAND_OPEN)
        console->screen = SCREEN_LIVE;
    return command == COMMAND_OPEN || list_move(&shown, command);
}

static bool offers(const Console *console, Command command)
{
    return command != COMMAND_OPEN || is_on_active_alarm(console);
}

const Screen ALARMS_SCREEN = {.name = N_("Alarms"),
                              .digit = '5',
                              .list = &shown,
                              .draw = draw,
                              .obey = obey,
                              .offers = offers};
