#include <stdlib.h>

#include "base/text.h"
#include "cli/commands.h"
#include "cli/registers_output.h"
#include "site/register_search.h"

static const Micros NAP = 200 * MILLISECOND;
static const Micros PROGRESS_PAUSE = 200 * MILLISECOND;
static const Micros RETRY_PAUSE = 500 * MILLISECOND;

static int by_first(const void *left, const void *right)
{
    return (int)((const AddressRange *)left)->first - (int)((const AddressRange *)right)->first;
}

/* In order, and joined where they overlap, so that no address is listed twice. */
static Status parse_ranges(const Context *context, AddressRange *ranges, size_t *count,
                           Error *error)
{
    const size_t given = context->argument_count - 1;
    for (size_t i = 0; i < given; i++)
        if (address_range_parse(context->arguments[i + 1], &ranges[i], error) != STATUS_OK)
            return STATUS_INVALID;
    qsort(ranges, given, sizeof *ranges, by_first);
    if (given == 0)
        ranges[0] = ALL_ADDRESSES;
    *count = 1;
    for (size_t i = 1; i < given; i++) {
        AddressRange *last = &ranges[*count - 1];
        if (ranges[i].first <= last->last)
            last->last = GREATER(last->last, ranges[i].last);
        else
            ranges[(*count)++] = ranges[i];
    }
    return STATUS_OK;
}

static bool progress_is_due(void)
{
    static Micros shown;
    if (clock_now() - shown < PROGRESS_PAUSE)
        return false;
    shown = clock_now();
    return true;
}

static Status read_ranges(Device *device, RegisterMap *map, const RegisterSample *sample,
                          Error *error)
{
    Status status = port_is_gone(device->port) ? port_connect(device->port, error) : STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < sample->range_count; i++) {
        RegisterWalk walk = register_walk_begin(sample->ranges[i], sample->since);
        walk.only_known = sample->previous != 0 && map->proven_read > 0;
        while (status == STATUS_OK && register_walk_goes_on(&walk, map)) {
            Error progress;
            error_format(&progress, "reading %u of %u-%u", walk.at, walk.range.first,
                         walk.range.last);
            if (sample->previous == 0 && progress_is_due())
                output_progress(progress.text);
            status = register_walk_step(&walk, map, &device->node, PURPOSE_USER, error);
        }
    }
    if (sample->previous == 0)
        output_progress("");
    return status;
}

static Status search(Device *device, RegisterMap *map, Error *covered, Error *error)
{
    RegisterSearch search = register_search_begin();
    Status status = STATUS_OK;
    while (status == STATUS_OK && search.state == SEARCH_UNDER_WAY) {
        if (progress_is_due()) {
            register_search_spell(&search, map, covered);
            error_format(covered, "%s (Ctrl-C stops)", covered->text);
            output_progress(covered->text);
        }
        status = register_search_step(&search, map, &device->node, PURPOSE_USER, error);
    }
    output_progress("");
    if (status == STATUS_DEFERRED)
        search.state = SEARCH_STOPPED;
    register_search_spell(&search, map, covered);
    return status;
}

/* Where all that was asked for is ignored, only other questions tell holes from a dead line. */
static Status check_presence(Device *device, const RegisterMap *map, Error *error)
{
    if (map->answered.count > 0)
        return STATUS_OK;
    if (device->identified != 0)
        return device_identify(device, PURPOSE_USER, error);
    *error = map->objection;
    if (device->port->kind->explain_silence != NULL)
        device->port->kind->explain_silence(device, error);
    return STATUS_TIMEOUT;
}

static bool print(Context *context, RegisterSample *sample)
{
    for (size_t i = 0; sample->shown != NULL && sample->previous == 0 && i < sample->range_count;
         i++)
        register_matches_add(&sample->matches, sample->map, sample->ranges[i], *sample->shown,
                             sample->since);
    register_matches_sort(&sample->matches, sample->map);
    if (context->json)
        registers_print_json(sample);
    else
        registers_print(sample);
    if (sample->previous == 0)
        registers_tell_gaps(sample);
    context_warn_of_others(context);
    return fflush(stdout) == 0 && ferror(stdout) == 0;
}

/* A failure makes a gap. It is the command's only if it lasts to the end. */
static Status read_on(Context *context, RegisterMap *map, RegisterSample *sample, Error *error)
{
    const Options *options = &context->options;
    Status status = STATUS_OK;
    for (int64_t done = 1; options->count == 0 || done < options->count; done++) {
        const Micros due =
            sample->since + GREATER(options->interval, status == STATUS_OK ? 0 : RETRY_PAUSE);
        while (context_caught_signal() == 0 && clock_now() < due)
            context_pause(LESSER(due - clock_now(), NAP));
        sample->previous = sample->since;
        sample->since = clock_now();
        status = read_ranges(context->device, map, sample, error);
        if (status == STATUS_OK)
            status = check_presence(context->device, map, error);
        if (context_caught_signal() != 0)
            return STATUS_OK;
        map->failed = status != STATUS_OK ? clock_now() : map->failed;
        sample->failure = status != STATUS_OK ? error->text : NULL;
        if (!print(context, sample))
            break;
    }
    return status;
}

static Status browse(Context *context, RegisterSample sample, Error *error)
{
    Device *device = context->device;
    RegisterMap map = register_map_new(&device->node, context->options.area);
    Error covered;
    const bool searches = context->argument_count == 1;
    sample.device = device;
    sample.map = &map;
    sample.since = clock_now();
    sample.covered = searches ? covered.text : NULL;
    Status status = searches ? search(device, &map, &covered, error)
                             : read_ranges(device, &map, &sample, error);
    if (status == STATUS_OK)
        status = check_presence(device, &map, error);
    /* What a search has found is worth having, even where it is stopped. */
    const bool printed =
        (status == STATUS_OK || (searches && status == STATUS_DEFERRED)) && print(context, &sample);
    if (status == STATUS_OK && printed && sample.is_live && (!searches || map.proven_read > 0))
        status = read_on(context, &map, &sample, error);
    register_matches_free(&sample.matches);
    register_map_free(&map);
    return about_device(device, status, error);
}

Status command_registers(Context *context, Error *error)
{
    const Options *options = &context->options;
    AddressRange *ranges = memory_new(context->argument_count, sizeof *ranges);
    RegisterSample sample = {.ranges = ranges,
                             .is_live = options_has(options, OPTION_INTERVAL) ||
                                        options_has(options, OPTION_FRAMES),
                             .shown = options_has(options, OPTION_SHOWS) ? &options->shown : NULL};
    Status status = parse_ranges(context, ranges, &sample.range_count, error);
    if (status == STATUS_OK && sample.shown != NULL && place_is_bit(options->area))
        status = FAIL(error, STATUS_INVALID, "--shows goes with the holding or the input area");
    if (status == STATUS_OK)
        status = lookup_registers(context, context->arguments[0], error);
    if (status == STATUS_OK)
        status = browse(context, sample, error);
    free(ranges);
    return status;
}
