#include "jobs/log.h"

#include <stdio_ext.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "site/namesakes.h"

static const Micros NAP = 200 * MILLISECOND;
/* Longer than this without a look, and another device may have taken its place. */
static const Micros TRUST = 5 * SECOND;
/* A sample that took longer was held up, and its values are of its end. */
static const Micros HELD_UP = 2 * SECOND;
static const Micros FLUSH_PAUSE = 2 * MILLISECOND;
static const Micros RETRY_PAUSE = 500 * MILLISECOND;

static void write_json(FILE *out, const char *time, const char *device, const LogRow *row)
{
    static const char *const names[] = {"pv", "sp", "out"};
    (void)out;
    json_t *line = json_pack("{s:s,s:s,s:I}", "time", time, "device", device, "channel",
                             (json_int_t)row->channel);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        json_object_set_new(line, names[i],
                            row->samples[i] != NULL ? json_decimal(row->samples[i]->value)
                                                    : json_null());
    json_object_update_new(line, json_pack("{s:o,s:o}", "state", json_text(row->state), "alarms",
                                           json_text(row->alarms)));
    output_json(json_labelled(line, *row->label));
}

/* Returns why there are no values, or NULL. */
static const char *sample(Device *device, bool keeps_time)
{
    Port *port = device->port;
    /* Then a station's setpoints are fetched between the rounds, and 64 zones keep their tick. */
    const Purpose purpose =
        keeps_time && port->kind->cycle > 0 && device->polled != 0 ? PURPOSE_POLL : PURPOSE_USER;
    Error error;
    /* Waiting out its late reply would make the others miss their ticks. */
    if (keeps_time && device->failures > 0 && node_reply_pending_until(&device->node) > clock_now())
        return "no reply";
    const bool has_lost_table = device->node.values.model == NULL && device->generation > 1;
    const bool is_in_doubt = device->failures > 0 || has_lost_table ||
                             (device->polled != 0 && clock_now() - device->polled > TRUST);
    Status status = port_is_gone(port) ? port_connect(port, &error) : STATUS_OK;
    /* One that has gone must not cost the others three tries at every tick. */
    device->node.peer.doubtful = device->failures > 2 && device->failures % 8 != 0;
    if (status == STATUS_OK && is_in_doubt)
        status = device_identify(device, PURPOSE_USER, &error);
    if (status == STATUS_OK && device->node.values.model != NULL)
        status = device_poll(device, purpose, true, &error);
    device->failures = status == STATUS_OK ? 0 : device->failures + 1;
    if (status == STATUS_OK)
        return NULL;
    return port_is_gone(port) ? "port gone" : status == STATUS_TIMEOUT ? "no reply" : "bad reply";
}

/* Whole rows, each at once; only thousands a second are worth gathering. False where they failed.
 */
static bool flush_rows(Micros interval)
{
    static Micros flushed;
    const Micros now = clock_now();
    if (interval == 0 && now - flushed < FLUSH_PAUSE && __fpending(stdout) < __fbufsize(stdout) / 2)
        return true;
    flushed = now;
    return fflush(stdout) == 0 && ferror(stdout) == 0;
}

/* With a `gap`, nothing is read. Returns whether the rows could be written. */
static bool log_round(Context *context, const NameText *names, const Metronome *metronome,
                      const char *gap)
{
    bool written = true;
    for (size_t i = 0; written && i < context->device_count; i++) {
        Device *device = context->devices[i];
        const Micros instant = gap != NULL ? metronome->next : clock_now();
        const Micros asleep = clock_asleep();
        const char *trouble = gap != NULL ? gap : sample(device, context->options.interval > 0);
        if (clock_has_slept(asleep))
            trouble = "not polled";
        if (context_caught_signal() != 0)
            break;
        log_device(stdout,
                   context->json              ? write_json
                   : context->project != NULL ? log_write_labelled_csv
                                              : log_write_csv,
                   metronome_wall(metronome, trouble == NULL && clock_now() - instant > HELD_UP
                                                 ? clock_now()
                                                 : instant),
                   device, names[i].text, trouble);
        written = flush_rows(context->options.interval);
        context_warn_of_others(context);
        /* A reset is told in one row, not in all that follow. */
        if (trouble == NULL)
            device->node.latched = 0;
        if (device->failures > 0 && context->options.interval == 0)
            context_pause(instant + RETRY_PAUSE / (Micros)context->device_count - clock_now());
    }
    return written;
}

static Status prepare(Context *context, Error *error)
{
    Status status = STATUS_OK;
    context->only_watches = context->skips_missing = true;
    for (size_t i = 0; status == STATUS_OK && i < context->argument_count; i++)
        status = lookup_devices(context, context->arguments[i], error);
    /* The first poll also reads units and limits, and would put the first row out of step. */
    for (size_t i = 0;
         status == STATUS_OK && context->options.interval > 0 && i < context->device_count; i++)
        sample(context->devices[i], true);
    return status;
}

Status command_log(Context *context, Error *error)
{
    const Options *options = &context->options;
    const Status status = prepare(context, error);
    if (status != STATUS_OK)
        return status;
    if (!context->json)
        fputs(context->project != NULL ? LOG_HEADING_WITH_LABELS : LOG_HEADING, stdout);
    NameText *names = memory_new(context->device_count, sizeof *names);
    for (size_t i = 0; i < context->device_count; i++)
        names[i] = namesake_id(context->devices[i], context->devices, context->device_count);
    Metronome metronome = metronome_start();
    bool has_warned = false;
    for (int64_t done = 0;
         context_caught_signal() == 0 && (options->count == 0 || done < options->count);) {
        const Micros ahead = metronome.next - clock_now();
        if (ahead > 0) {
            context_pause(LESSER(ahead, NAP));
            continue;
        }
        const bool overslept = metronome_has_overslept(&metronome);
        if (!log_round(context, names, &metronome, overslept ? "not polled" : NULL))
            break;
        done += !overslept;
        /* A station's image can be read at once, but is new only once a cycle. */
        if (options->interval == 0 && context->device->port->kind->cycle > 0)
            context_pause(context->device->port->kind->cycle);
        if (!metronome_advance(&metronome, options->interval) && !overslept && !has_warned) {
            output_remark(
                "warning: a round took longer than the interval, so some ticks have no row");
            has_warned = true;
        }
    }
    free(names);
    return STATUS_OK;
}
