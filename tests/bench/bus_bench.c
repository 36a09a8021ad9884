#include <math.h>

#include "figures.h"
#include "site/port_kinds.h"
#include "site/site.h"

BENCH_SUITE(bus);

static const LineSettings MODBUS_LINE = {9600, 8, PARITY_NONE, .stop_bits = 1};

/* What the manuals demand before a request: not what the program chooses to wait. */
typedef struct {
    Micros gaps;
    Micros windows;
    const Protocol *last_protocol;
    uint8_t last_first_byte;
    bool last_was_silence;
} Needs;

static void add_needs(void *context, const TraceEntry *entry)
{
    Needs *needs = context;
    if (entry->kind == TRACE_SENT) {
        const bool is_tlk = strcmp(entry->protocol->name, "tlk") == 0;
        const bool same_tlk = entry->protocol == needs->last_protocol &&
                              entry->bytes.bytes[0] == needs->last_first_byte;
        const bool after_tecon =
            needs->last_protocol != NULL && strcmp(needs->last_protocol->name, "tecon") == 0;
        const Micros own = !is_tlk    ? 0
                           : same_tlk ? line_time(MODBUS_LINE, 7) / 2
                                      : 20 * MILLISECOND;
        needs->gaps +=
            needs->last_was_silence ? 0 : GREATER(own, after_tecon ? 5 * MILLISECOND : 0);
        needs->windows +=
            line_time(entry->line, entry->bytes.count) + entry->protocol->probe_window;
        needs->last_protocol = entry->protocol;
        needs->last_first_byte = entry->bytes.bytes[0];
    }
    needs->last_was_silence = entry->kind == TRACE_SILENCE;
}

static void free_site(void *site)
{
    site_free(site);
}

/* Returns once the scan of the addresses 1 to 32 has ended. */
static Site *scanned_site(const Rig *rig, bool polls, Needs *needs)
{
    SiteOptions options = {.polls = polls};
    Error error;
    cr_assert_eq(scan_parse_addresses("1-32", &options.scan, &error), STATUS_OK);
    Site *site = site_new(scratch_catalogue(), &options);
    scratch_defer(free_site, site);
    site_lock(site);
    const Status status = site_add_port(site, &SERIAL_PORT, rig->port, true, &error);
    if (status == STATUS_OK) {
        site->ports[0]->trace.watch = add_needs;
        site->ports[0]->trace.context = needs;
    }
    while (site_scan_progress(site).active) {
        site_unlock(site);
        clock_sleep(5 * MILLISECOND);
        site_lock(site);
    }
    site_unlock(site);
    cr_assert_eq(status, STATUS_OK);
    return site;
}

/* Polls a second, of the devices from that one on. */
static double poll_rate(Site *site, size_t first, size_t count, Micros span)
{
    uint64_t polls[2] = {0};
    const Micros start = clock_now();
    for (size_t pass = 0; pass < 2; pass++) {
        clock_sleep(pass == 0 ? 0 : span);
        site_lock(site);
        for (size_t i = first; i < first + count; i++)
            polls[pass] += site->devices[i]->polls;
        site_unlock(site);
    }
    return (double)(polls[1] - polls[0]) / seconds_since(start);
}

/* From one poll to another, for a count within a fixed span is off by up to one. */
static double own_rate(Site *site, const Device *device, Micros span)
{
    uint64_t polls[2];
    Micros times[2];
    for (size_t pass = 0; pass < 2; pass++) {
        clock_sleep(pass == 0 ? 2 * SECOND : span);
        site_lock(site);
        polls[pass] = device->polls;
        times[pass] = device->polled;
        site_unlock(site);
    }
    return (double)(polls[1] - polls[0]) * SECOND / (double)(times[1] - times[0]);
}

static Micros needed_so_far(Site *site, Rig *rig, const Needs *needs)
{
    site_lock(site);
    const Micros gaps = needs->gaps;
    site_unlock(site);
    return gaps + rig_counts(rig).wire_time;
}

Test(bus, polling)
{
    static Needs needs;
    Rig *rig = rig_new_paced(mixed_devices(32));
    Site *site = scanned_site(rig, true, &needs);
    cr_assert_eq(site->device_count, 32);
    clock_sleep(15 * SECOND);
    const Micros start = clock_now();
    const Micros before = needed_so_far(site, rig, &needs);
    const double healthy = poll_rate(site, 3, 29, 60 * SECOND);
    figure_at_least("polling 32 devices, of what the wire allows",
                    100 * (double)(needed_so_far(site, rig, &needs) - before) /
                        (double)(clock_now() - start),
                    95, "%");
    figure("one round of them", 29 / healthy, "s");

    for (size_t i = 0; i < 3; i++)
        panel_fault(rig, i, FAULT_SILENT, true);
    figure_at_least("with 3 silent, the others' rate",
                    100 * poll_rate(site, 3, 29, 60 * SECOND) / healthy, 90, "%");

    double slowest = INFINITY;
    for (size_t i = 4; i < 8; i++) {
        site_lock(site);
        site_watch(site, site->devices[i], NULL, 0, 0);
        site_unlock(site);
        slowest = fmin(slowest, own_rate(site, site->devices[i], 15 * SECOND));
    }
    figure_at_least("the device on screen, slowest family", slowest, 2, "/s");
}

Test(bus, scanning)
{
    static Needs needs;
    Rig *rig = rig_new_paced("[tlk:2]\n[ziehl:4]\n[ssc:6]\n[tecon:8]\n");
    Micros start = clock_now();
    scanned_site(rig, false, &needs);
    figure("scan of 32 addresses, four families", seconds_since(start), "s");
    figure_at_most("as a multiple of its frames and windows",
                   seconds_since(start) * SECOND / (double)needs.windows, 1.05, "x");

    const char *port = rig_new_paced("[tlk:1]\n")->port;
    start = clock_now();
    assert_has(
        run("mbpoll -m rtu -b 9600 -P none -a 1:32 -0 -1 -r 2048 -c 4 -o 0.06 %s", port)->out,
        "21580");
    const double mbpoll = seconds_since(start);
    start = clock_now();
    assert_has(run("thermcon scan --port %s --family tlk --address 1-32", port)->out, "TLK41");
    const double own = seconds_since(start);
    figure("TLK scan of 32 addresses: mbpoll -o 0.06", mbpoll, "s");
    figure_at_most("TLK scan of 32 addresses: thermcon", own, mbpoll, "s");
}

Test(bus, all_tlk_parameters)
{
    Rig *rig = rig_new_paced("[tlk:1]\n");
    const Model *model = scratch_model("TLK41");
    const char *keys = "";
    bool exists[0x80] = {false};
    for (size_t i = model_find(model, "nSP"); i < model->count; i++) {
        keys = scratch_format("%s %s", keys, model->params[i].key);
        exists[model->params[i].position - 0x2800] = true;
    }
    Micros start = clock_now();
    assert_exit(run("thermcon get --port %s tlk:1%s", rig->port, keys), 0);
    const double own = seconds_since(start);
    const SimCounts counts = rig_counts(rig);
    const Micros limit = counts.wire_time + (Micros)counts.requests * line_time(MODBUS_LINE, 7) / 2;
    figure_at_most("104 TLK parameters: requests, with identification", (double)counts.requests, 30,
                   "");
    figure("104 TLK parameters: thermcon, whole process", own, "s");
    figure_at_most("as a multiple of the wire's limit", own * SECOND / (double)limit, 1.05, "x");

    start = clock_now();
    for (int first = 0; first < 0x7C; first++) {
        int count = 0;
        while (count < 4 && exists[first + count])
            count++;
        if (count > 0)
            assert_exit(run("mbpoll -m rtu -b 9600 -P none -0 -1 -r %d -c %d %s", 0x2800 + first,
                            count, rig->port),
                        0);
        first += GREATER(count, 1) - 1;
    }
    figure("104 TLK parameters: mbpoll, once for each block", seconds_since(start), "s");
}
