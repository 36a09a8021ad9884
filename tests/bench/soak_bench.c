/* Random reads and writes on bad lines, each compared with what the simulated device holds. */
#include <malloc.h>

#include "base/random.h"
#include "figures.h"

BENCH_SUITE(soak);

typedef struct {
    Rig *rig;
    Device *devices[4];
    size_t device_count;
    pthread_t thread;
    uint64_t seed;
    uint64_t requests;
    uint64_t values;
    uint64_t wrong_values;
    uint64_t wrong_writes;
    uint64_t writes;
} Soak;

static const char *const SOAK_KEYS[4][3] = {{"Int", "dEr", "LbAt"},
                                            {"program.1.02", "program.2.02", "program.3.02"},
                                            {"tn", "tv", "cycle"},
                                            {"sensor.1.pv", "sensor.2.pv", "alarm.1.on-delay"}};

static int64_t truth(Soak *soak, size_t family, size_t param)
{
    pthread_mutex_lock(&soak->rig->sim->lock);
    const int64_t count = sim_count(soak->rig->sim->devices[family], param);
    pthread_mutex_unlock(&soak->rig->sim->lock);
    return count;
}

static bool is_lagging(Soak *soak, size_t family)
{
    pthread_mutex_lock(&soak->rig->sim->lock);
    const bool lags = soak->rig->sim->devices[family]->slow.lagging_count > 0;
    pthread_mutex_unlock(&soak->rig->sim->lock);
    return lags;
}

static void soak_write(Soak *soak, size_t family, size_t which)
{
    Device *device = soak->devices[family];
    const int64_t wanted = 1 + random_below(&soak->seed, 99);
    const DecimalText text = decimal_text((Decimal){wanted, 0});
    int64_t before[3];
    size_t params[3];
    for (size_t i = 0; i < 3; i++) {
        params[i] = model_find(device->node.values.model, SOAK_KEYS[family][i]);
        before[i] = truth(soak, family, params[i]);
    }
    Change change = {.key = SOAK_KEYS[family][which], .text = text.text};
    write_change(device, &change, &soak->rig->job, &soak->rig->error);
    while (is_lagging(soak, family))
        clock_sleep(5 * MILLISECOND);
    const bool claims_it = change.outcome == OUTCOME_WRITTEN || change.outcome == OUTCOME_UNCHANGED;
    soak->writes += change.outcome == OUTCOME_WRITTEN;
    for (size_t i = 0; i < 3; i++) {
        const int64_t now = truth(soak, family, params[i]);
        soak->wrong_writes +=
            i != which ? now != before[i] : now != wanted && (claims_it || now != before[i]);
    }
}

static void *soak_until_done(void *argument)
{
    Soak *soak = argument;
    while (rig_counts(soak->rig).requests < soak->requests) {
        const size_t family = random_below(&soak->seed, soak->device_count);
        const size_t which = random_below(&soak->seed, 3);
        Node *node = &soak->devices[family]->node;
        const size_t param = model_find(node->values.model, SOAK_KEYS[family][which]);
        if (node->driver->write != NULL && random_below(&soak->seed, 10) == 0)
            soak_write(soak, family, which);
        else if (node_read(node, PURPOSE_USER, &param, 1, READ_LIVE, &soak->rig->error) ==
                 STATUS_OK) {
            soak->values++;
            soak->wrong_values += node->values.readings[param].state != READING_OK ||
                                  node->values.readings[param].count != truth(soak, family, param);
        }
    }
    return NULL;
}

/* Each link comes with each kind of slowness, and every second gateway has another client. */
static void start_soak(Soak *soak, size_t number)
{
    static const char *const names[] = {"tlk:1", "tecon:2", "ssc:3", "ziehl:4"};
    static const char *const links[] = {NULL, NULL, "0", "0", "modbus-tcp:0"};
    static const char *const habits[] = {"", "write-lag=30\n", "busy-for=30\n", "deaf-for=10\n"};
    const char *link = links[number % COUNT_OF(links)];
    const char *habit = habits[number / COUNT_OF(links) % COUNT_OF(habits)];
    const bool is_shared = link != NULL && number >= 20;
    soak->rig = rig_new_listening(
        scratch_format("[tlk:1]\n%s[tecon:2]\n%s[ssc:3]\nstatus2=Remote\n%s[ziehl:4]\n", habit,
                       habit, habit),
        link);
    soak->rig->options.window = 20 * MILLISECOND;
    soak->seed = soak->rig->sim->random = number;
    rig_bus(soak->rig)->late_horizon = 400 * MILLISECOND;
    soak->device_count = soak->rig->sim->speaks_modbus_tcp ? 1 : COUNT_OF(names);
    for (size_t i = 0; i < soak->device_count; i++)
        soak->devices[i] = rig_device(soak->rig, names[i]);
    rig_faults(soak->rig, (LineFaults){.damaged = 3.6,
                                       .lost = 3.6,
                                       .late = 3.6,
                                       .late_by = 100 * MILLISECOND,
                                       .stalled = 0.3,
                                       .stalled_for = 1200 * MILLISECOND,
                                       .foreign = is_shared ? 1 : 0});
}

/* Forty unpaced buses side by side, with short windows: one bus at 9600 baud would take five hours.
 */
Test(soak, no_wrong_value_or_write)
{
    enum { BUSES = 40, EXCHANGES = 100000 };
    static Soak soaks[BUSES];
    for (size_t i = 0; i < BUSES; i++)
        start_soak(&soaks[i], i);
    double memory[2];
    Soak total = {0};
    SimCounts counts = {0};
    for (int half = 0; half < 2; half++) {
        for (Soak *soak = soaks; soak < soaks + BUSES; soak++) {
            soak->requests += EXCHANGES / BUSES / 2;
            cr_assert_eq(pthread_create(&soak->thread, NULL, soak_until_done, soak), 0);
        }
        for (Soak *soak = soaks; soak < soaks + BUSES; soak++)
            pthread_join(soak->thread, NULL);
        memory[half] = (double)mallinfo2().uordblks;
    }
    for (Soak *soak = soaks; soak < soaks + BUSES; soak++) {
        total.requests += rig_counts(soak->rig).requests;
        counts.spoiled += rig_counts(soak->rig).spoiled;
        counts.stalls += rig_counts(soak->rig).stalls;
        counts.foreign += rig_counts(soak->rig).foreign;
        total.values += soak->values;
        total.wrong_values += soak->wrong_values;
        total.wrong_writes += soak->wrong_writes;
        total.writes += soak->writes;
    }
    figure_at_least("soak: exchanges", (double)total.requests, EXCHANGES, "");
    figure_at_least("soak: replies damaged, late or lost",
                    100 * (double)counts.spoiled / (double)total.requests, 10, "%");
    figure_at_least("soak: stalls", (double)counts.stalls, 100, "");
    figure_at_least("soak: foreign replies", (double)counts.foreign, 100, "");
    figure_at_least("soak: values read", (double)total.values, 10000, "");
    figure_at_least("soak: writes", (double)total.writes, 1000, "");
    figure_at_most("soak: wrong values", (double)total.wrong_values, 0, "");
    figure_at_most("soak: wrong writes", (double)total.wrong_writes, 0, "");
    figure_at_most("soak: growth of the heap in its second half, for each bus",
                   (memory[1] - memory[0]) / 1024 / BUSES, 4, "KiB");
}
