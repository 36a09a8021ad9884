#include "site/scan.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { OPENING_ADDRESSES = 8, USUAL_DEVICES = 4, PROBE_CHARACTERS = 11, LIST_SIZE = 1024 };

Status scan_parse_families(const char *text, ScanOptions *options, Error *error)
{
    char copy[LIST_SIZE];
    text_copy(copy, sizeof copy, text);
    char *rest = copy;
    for (const char *name = text_split(&rest, ','); name != NULL; name = text_split(&rest, ',')) {
        const Driver *driver = driver_named(name);
        if (driver == NULL)
            return FAIL(error, STATUS_INVALID, "\"%s\" is no family; use %s", name,
                        driver_families().text);
        for (size_t i = 0; i < DRIVER_COUNT; i++)
            options->families[i] = options->families[i] || DRIVERS[i] == driver;
    }
    return STATUS_OK;
}

Status scan_parse_addresses(const char *text, ScanOptions *options, Error *error)
{
    char copy[LIST_SIZE];
    text_copy(copy, sizeof copy, text);
    char *rest = copy;
    for (char *range = text_split(&rest, ','); range != NULL; range = text_split(&rest, ',')) {
        const char *low = text_split(&range, '-');
        int64_t first = 0;
        int64_t last = 0;
        if (strlen(text) >= sizeof copy || !integer_parse(low, 0, ADDRESS_COUNT - 1, &first) ||
            !integer_parse(range != NULL ? text_trim(range) : low, first, ADDRESS_COUNT - 1, &last))
            return FAIL(
                error, STATUS_INVALID,
                "\"%s\" is no list of addresses; give numbers from 0 to 255, such as 1-32,40",
                text);
        for (int64_t address = first; address <= last; address++)
            options->addresses[address] = true;
    }
    return STATUS_OK;
}

static bool any_of(const bool *chosen, size_t count)
{
    return memchr(chosen, 1, count) != NULL;
}

bool scan_covers(const ScanOptions *options, const Driver *driver)
{
    if (options->over_modbus_tcp && driver->tcp_protocol == NULL)
        return false;
    if (!any_of(options->families, DRIVER_COUNT))
        return driver->scanned_by_default;
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        if (DRIVERS[i] == driver)
            return options->families[i];
    return false;
}

bool scan_covers_address(const ScanOptions *options, const Driver *driver, uint32_t address)
{
    return scan_covers(options, driver) && !driver->is_on_network &&
           address >= driver->first_address && address <= driver->last_address &&
           (options->addresses[address] || !any_of(options->addresses, ADDRESS_COUNT));
}

Status scan_check_options(const ScanOptions *options, Error *error)
{
    if (options->all_lines && options->line.baud != 0)
        return FAIL(error, STATUS_INVALID,
                    "--all-lines and --line contradict each other; give one");
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        for (uint32_t address = 0; address < ADDRESS_COUNT; address++)
            if (scan_covers_address(options, DRIVERS[i], address) ||
                (options->families[i] && DRIVERS[i]->is_on_network))
                return STATUS_OK;
    return FAIL(error, STATUS_INVALID, "no such address exists in these families; widen --address");
}

static bool is_listening(const Probe *probe)
{
    return probe->driver->sends_unasked != NULL && probe->driver->sends_unasked(probe->address);
}

/* Low addresses on the factory setting first; address 0 is rare, and listening is slow. */
static uint32_t order_of(const Probe *probe)
{
    const uint32_t address = is_listening(probe)   ? ADDRESS_COUNT
                             : probe->address == 0 ? OPENING_ADDRESSES + 1
                                                   : probe->address;
    uint32_t family = 0;
    while (family + 1 < DRIVER_COUNT && DRIVERS[family] != probe->driver)
        family++;
    const uint32_t unlikeliness = probe->line_rank == 0 ? 1 : OPENING_ADDRESSES + probe->line_rank;
    return ((address * unlikeliness) * DRIVER_COUNT + family) * 64 + probe->line_rank;
}

static int by_order(const void *left, const void *right)
{
    const Probe *a = left;
    const Probe *b = right;
    return a->order != b->order ? (a->order > b->order) - (a->order < b->order)
                                : a->address - b->address;
}

static Micros work_of(const Scan *scan, const Probe *probe)
{
    const Protocol *protocol =
        scan->options.over_modbus_tcp ? probe->driver->tcp_protocol : probe->driver->protocol;
    if (is_listening(probe))
        return probe->address == 0 ? probe->driver->listening_time : 0;
    return (scan->window > 0 ? scan->window : protocol->probe_window) +
           line_time(probe->line.baud != 0 ? probe->line : protocol->factory_line,
                     PROBE_CHARACTERS);
}

static Micros *left_of_its_kind(Scan *scan, const Probe *probe)
{
    return is_listening(probe) ? &scan->forecast.listening_left : &scan->forecast.work_left;
}

static void insert(Scan *scan, size_t place, Probe probe)
{
    scan->probes = memory_extend(scan->probes, scan->count, sizeof probe);
    memmove(scan->probes + place + 1, scan->probes + place, (scan->count++ - place) * sizeof probe);
    scan->probes[place] = probe;
    *left_of_its_kind(scan, &probe) += work_of(scan, &probe);
}

static void add_probes(Scan *scan, const Driver *driver, LineSettings line, uint16_t rank)
{
    for (uint32_t address = 0; address < ADDRESS_COUNT; address++) {
        if (!scan_covers_address(&scan->options, driver, address))
            continue;
        Probe probe = {
            .driver = driver, .line = line, .address = (uint8_t)address, .line_rank = rank};
        probe.order = order_of(&probe);
        insert(scan, scan->count, probe);
    }
}

/* Another speed is likelier than another format. */
static void add_other_lines(Scan *scan, const Driver *driver)
{
    const Protocol *protocol = driver->protocol;
    Arena arena = {0};
    uint16_t rank = 0;
    for (char *formats = arena_text(&arena, protocol->formats); formats != NULL;) {
        const char *format = text_split(&formats, ' ');
        for (char *bauds = arena_text(&arena, protocol->bauds); bauds != NULL;) {
            const char *text = arena_format(&arena, "%s,%s", text_split(&bauds, ' '), format);
            LineSettings line;
            Error error;
            if (line_parse(text, &line, &error) == STATUS_OK &&
                !line_equal(line, protocol->factory_line))
                add_probes(scan, driver, line, ++rank);
        }
    }
    arena_free(&arena);
}

void scan_start(Scan *scan, const ScanOptions *options, Micros window)
{
    Scan next = {.options = *options, .started = clock_now(), .window = window};
    for (size_t i = 0; i < DRIVER_COUNT; i++) {
        add_probes(&next, DRIVERS[i], options->line, 0);
        if (options->all_lines && !options->over_modbus_tcp && scan_covers(options, DRIVERS[i]) &&
            !DRIVERS[i]->is_on_network)
            add_other_lines(&next, DRIVERS[i]);
    }
    next.active = next.count > 0;
    if (next.active)
        qsort(next.probes, next.count, sizeof(Probe), by_order);
    free(scan->probes);
    *scan = next;
}

void scan_expect(Scan *scan, const Driver *driver, LineSettings line, uint8_t address)
{
    insert(scan, 0,
           (Probe){.driver = driver, .line = line, .address = address, .is_expected = true});
    scan->active = true;
}

void scan_start_discovery(Scan *scan)
{
    scan_free(scan);
    *scan =
        (Scan){.count = 1, .active = true, .started = clock_now(), .forecast.work_left = SECOND};
}

void scan_free(Scan *scan)
{
    free(scan->probes);
    *scan = (Scan){0};
}

void scan_advance(Scan *scan, bool found, Micros taken)
{
    Forecast *forecast = &scan->forecast;
    const Probe *probe = &scan->probes[scan->done];
    const Micros work = work_of(scan, probe);
    *left_of_its_kind(scan, probe) -= work;
    if (!found && !is_listening(probe)) {
        forecast->silences++;
        forecast->overrun += taken - work;
    }
    if (!scan_is_opening(scan))
        forecast->probing += taken;
    scan->done++;
    scan->active = scan->active && scan->done < scan->count;
}

void scan_note_other_work(Scan *scan, Micros taken)
{
    if (!scan_is_opening(scan))
        scan->forecast.other_work += taken;
}

void scan_prefer_line(Scan *scan, const Driver *driver, LineSettings line)
{
    for (Probe *probe = scan->probes + scan->done; probe < scan->probes + scan->count; probe++) {
        const LineSettings factory = probe->driver->protocol->factory_line;
        const bool same_speed =
            probe->line.baud == line.baud &&
            line_equal((LineSettings){factory.baud, probe->line.data_bits, probe->line.parity,
                                      .stop_bits = probe->line.stop_bits},
                       factory);
        if (same_speed || (probe->driver == driver && line_equal(probe->line, line))) {
            probe->line_rank = 0;
            probe->order = order_of(probe);
        }
    }
    qsort(scan->probes + scan->done, scan->count - scan->done, sizeof(Probe), by_order);
}

bool scan_is_opening(const Scan *scan)
{
    const Probe *next = scan->active && scan->probes != NULL ? &scan->probes[scan->done] : NULL;
    return next != NULL && next->line_rank == 0 && next->address >= 1 &&
           next->address <= OPENING_ADDRESSES;
}

Micros scan_time_left(const Scan *scan, size_t devices, Micros interval)
{
    const size_t probes_left = scan->count - scan->done;
    if (interval == 0 || scan->probes == NULL)
        return forecast_time_left(&scan->forecast, probes_left, 0, SECOND);
    /* Until the opening has shown how many there are, the bus is taken for a usual one. */
    return forecast_time_left(&scan->forecast, probes_left,
                              scan_is_opening(scan) ? GREATER(devices, USUAL_DEVICES) : devices,
                              interval);
}
