#include "jobs/log.h"

#include <string.h>

#include "base/text.h"

static const Micros OVERSLEPT = 2 * SECOND;

Metronome metronome_start(void)
{
    const Micros now = clock_now();
    return (Metronome){now, clock_wall(), now, clock_asleep()};
}

int64_t metronome_wall(const Metronome *metronome, Micros instant)
{
    return metronome->start_wall + (instant - metronome->start);
}

bool metronome_has_overslept(Metronome *metronome)
{
    metronome->asleep = clock_asleep();
    return clock_now() - metronome->next > OVERSLEPT;
}

bool metronome_advance(Metronome *metronome, Micros interval)
{
    /* A sleep at the very end of a tick must leave its row too. */
    if (clock_has_slept(metronome->asleep)) {
        metronome->next += interval;
        return true;
    }
    const Micros behind = clock_now() - metronome->next;
    const Micros ticks = interval > 0 && behind > 0 ? behind / interval + 1 : 1;
    metronome->next = interval > 0 ? metronome->next + ticks * interval : clock_now();
    return ticks == 1;
}

/* A spreadsheet must not take it for a formula, whichever separator it expects. */
static void write_text(FILE *out, const char *text, char end)
{
    const bool quoted = text[strcspn(text, ",;\"")] != '\0';
    if (quoted)
        putc_unlocked('"', out);
    bool at_start = true;
    for (; *text != '\0'; text++) {
        if (at_start && strchr("=+-@", *text) != NULL)
            putc_unlocked('\'', out);
        if (*text == '"')
            putc_unlocked('"', out);
        putc_unlocked(*text, out);
        at_start = *text == ';' || (at_start && *text == ' ');
    }
    if (quoted)
        putc_unlocked('"', out);
    putc_unlocked(end, out);
}

/* Not by printf, which costs as much as an exchange with a fast server. */
static void write_figure(FILE *out, const char *text)
{
    for (; *text != '\0'; text++)
        putc_unlocked(*text, out);
    putc_unlocked(',', out);
}

static void write_row(FILE *out, const char *time, const char *device, const LogRow *row,
                      bool with_label)
{
    flockfile(out);
    write_figure(out, time);
    write_text(out, device, ',');
    write_figure(out, decimal_text((Decimal){(int64_t)row->channel, 0}).text);
    for (size_t i = 0; i < COUNT_OF(row->samples); i++)
        write_figure(out, row->samples[i] != NULL ? decimal_text(row->samples[i]->value).text : "");
    write_text(out, row->state, ',');
    write_text(out, row->alarms, with_label ? ',' : '\n');
    if (with_label)
        write_text(out, row->label->text, '\n');
    funlockfile(out);
}

void log_write_csv(FILE *out, const char *time, const char *device, const LogRow *row)
{
    write_row(out, time, device, row, false);
}

void log_write_labelled_csv(FILE *out, const char *time, const char *device, const LogRow *row)
{
    write_row(out, time, device, row, true);
}

void log_device(FILE *out, LogWriter write, int64_t wall, const Device *device, const char *name,
                const char *gap)
{
    Live live;
    language_begin_english();
    live_of(device, &live);
    language_end_english();
    char alarms[ALARM_LIMIT * sizeof live.alarms[0].text];
    alarms[0] = '\0';
    for (size_t i = 0; gap == NULL && i < live.alarm_count; i++)
        text_join(alarms, sizeof alarms, "; ", live.alarms[i].text);
    if (gap == NULL && live.channel_count == 0)
        gap = "no table";
    /* Many rows may share a millisecond. */
    static _Thread_local int64_t spelt = -1;
    static _Thread_local TimeText time;
    if (wall / MILLISECOND != spelt)
        time = clock_iso(wall);
    spelt = wall / MILLISECOND;
    for (size_t i = 0; i < GREATER(live.channel_count, 1); i++) {
        const Channel *channel = &live.channels[i];
        const Sample *samples[] = {&channel->pv, &channel->sp, &channel->out};
        LogRow row = {.channel = i + 1,
                      .state = gap != NULL ? gap : channel->state,
                      .alarms = alarms,
                      .label = &device->label};
        for (size_t cell = 0; gap == NULL && cell < COUNT_OF(samples); cell++)
            row.samples[cell] = samples[cell]->has_value ? samples[cell] : NULL;
        write(out, time.text, name, &row);
    }
}
