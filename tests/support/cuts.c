#include "cuts.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/random.h"
#include "base/text.h"
#include "jobs/restore.h"
#include "network.h"
#include "site/port_kinds.h"
#include "write/undo.h"

enum { KEY_LIMIT = 16 };
typedef enum { BY_RESTORE, BY_BATCH, BY_MEANING_ALONE, WAY_COUNT } Way;
typedef enum { BY_REFUSAL, BY_LOST_LINE, BY_INTERRUPT, CUT_COUNT } Cut;

typedef struct {
    const char *scenario;
    const char *listens;
    const char *name;
    size_t meanings; /* so many keys at the start give the others their meaning */
    const char *keys[KEY_LIMIT];
    void (*draw)(Way way);    /* a random state, at the panel */
    double (*in_force)(void); /* in °C, worked out apart from the code under test */
} Family;

static struct {
    const Family *family;
    Rig *rig;
    Device *device;
    SimDevice *simulated;
    const Driver *driver;
    uint64_t random;
    Way way;
    Values from;
    Values to;
    Snapshot from_snapshot;
    Snapshot to_snapshot;
    const char *texts[KEY_LIMIT];
    double highest;
    Cut cut;
    size_t cut_after; /* 0: never */
    size_t writes;
    bool is_lost;
    WriteJob job;
    char story[1024];
    CutsTried tried;
} trial;

static int64_t between(int64_t lowest, int64_t highest)
{
    return lowest + random_below(&trial.random, (uint64_t)(highest - lowest + 1));
}

static void put(const char *key, int64_t count)
{
    panel_set(trial.rig, 0, key, count);
}

static const char *shown(const char *key)
{
    return panel_get(trial.rig, 0, key);
}

static double number(const char *key)
{
    return strtod(shown(key), NULL);
}

static double celsius(double degrees, bool is_fahrenheit)
{
    return is_fahrenheit ? (degrees - 32) / 1.8 : degrees;
}

/* Whole degrees where they are to survive a new decimal point. */
static void draw_setpoints(const char *const *keys, size_t count, int64_t scale, Way way)
{
    const int64_t step = way == BY_MEANING_ALONE ? scale : 1;
    const int64_t low = between(35, 120) * scale;
    const int64_t high = low + between(10, 250) * scale;
    put(keys[0], low);
    put(keys[1], high);
    for (size_t i = 2; i < count; i++)
        put(keys[i], between(low / step, high / step) * step);
}

static void draw_tlk(Way way)
{
    const int64_t decimals = between(0, 1);
    const int64_t setpoints = way == BY_RESTORE ? between(1, 4) : 4;
    put("dP", decimals);
    put("Unit", between(0, 1));
    put("nSP", setpoints);
    put("SPAt", between(1, setpoints));
    put("Int", between(1, 3));
    draw_setpoints((const char *[]){"SPLL", "SPHL", "SP1", "SP2", "SP3", "SP4"}, 6,
                   decimals == 1 ? 10 : 1, way);
}

static double tlk_in_force(void)
{
    return celsius(number(scratch_format("SP%s", shown("SPAt"))), strcmp(shown("Unit"), "F") == 0);
}

static void draw_modbus(Way way)
{
    (void)way;
    const int64_t high = between(500, 6000);
    put("sp-high", high);
    put("sp1", between(0, high));
    put("ti", between(1, 3));
}

static double first_in_force(void)
{
    return number("sp1");
}

static void draw_ssc(Way way)
{
    enum { FIRST = 0x20, SECOND_ONE = 0x40, REMOTE = 1 };
    const int64_t unit = between(0, 2);
    const int64_t before = trial.from.model != NULL
                               ? trial.from.readings[sim_key(trial.simulated, "status2")].count
                               : -1;
    const int64_t drawn = between(0, 1) == 0 ? FIRST : SECOND_ONE;
    /* The choice is in RAM only, and in no backup. */
    const int64_t select = before >= 0 && way == BY_RESTORE ? before & (FIRST | SECOND_ONE) : drawn;
    put("unit", unit);
    put("status2", select | (before >= 0 ? before & REMOTE : between(0, REMOTE)));
    put("sp-select", select / FIRST);
    put("tn", between(1, 3));
    draw_setpoints((const char *[]){"sp-low", "sp-high", "sp1", "sp2"}, 4, unit == 2 ? 10 : 1, way);
}

static double ssc_in_force(void)
{
    return celsius(number(strstr(shown("status2"), "SP2") != NULL ? "sp2" : "sp1"),
                   sim_count(trial.simulated, sim_key(trial.simulated, "unit")) == 1);
}

static void draw_tecon(Way way)
{
    (void)way;
    put("sp1", between(0, 2000));
    put("program.1.01", between(0, 2000));
    put("program.1.02", between(1, 3));
    put("program.2.01", between(0, 2000));
}

static void draw_elotech(Way way)
{
    const int64_t decimals = between(0, 1);
    put("decimals", decimals);
    put("sp-select", between(0, 1));
    draw_setpoints((const char *[]){"sp-low", "sp-high", "sp1", "sp2"}, 4, decimals == 1 ? 10 : 1,
                   way);
}

static double elotech_in_force(void)
{
    return number(strcmp(shown("sp-select"), "SP2") == 0 ? "sp2" : "sp1");
}

static const Family FAMILIES[] = {
    [CUTS_TLK] = {"[tlk:1]\n",
                  "modbus-tcp:0",
                  "tlk:1",
                  2,
                  {"dP", "Unit", "SP1", "SPAt", "SP2", "SP3", "SP4", "SPLL", "SPHL", "Int"},
                  draw_tlk,
                  tlk_in_force},
    [CUTS_MODBUS] = {"[modbus:1]\n",
                     "modbus-tcp:0",
                     "modbus:1",
                     0,
                     {"sp1", "sp-high", "ti"},
                     draw_modbus,
                     first_in_force},
    [CUTS_SSC] = {"[ssc:1]\n",
                  NULL,
                  "ssc:1",
                  1,
                  {"unit", "sp-select", "sp1", "sp2", "sp-low", "sp-high", "tn"},
                  draw_ssc,
                  ssc_in_force},
    [CUTS_TECON] = {"[tecon:1]\n",
                    NULL,
                    "tecon:1",
                    0,
                    {"sp1", "program.1.01", "program.1.02", "program.2.01"},
                    draw_tecon,
                    first_in_force},
    [CUTS_ELOTECH] = {"[elotech:oven]\nremote=yes\nzones=1\n",
                      NULL,
                      "elotech:oven/1",
                      1,
                      {"decimals", "sp-select", "sp1", "sp2", "sp-low", "sp-high"},
                      draw_elotech,
                      elotech_in_force},
};

static Status lost(Error *error)
{
    return FAIL(error, STATUS_PORT, "the line is lost");
}

static Status read_unless_lost(Node *node, Purpose purpose, Reading *fresh, Error *error)
{
    return trial.is_lost ? lost(error) : trial.driver->read(node, purpose, fresh, error);
}

static Status write_raw_unless_lost(Node *node, Place place, uint16_t value, Error *error)
{
    return trial.is_lost ? lost(error) : trial.driver->write_raw(node, place, value, error);
}

static Status write_and_look(Node *node, const Assignment *changes, size_t count, bool store,
                             Error *error)
{
    if (trial.is_lost)
        return lost(error);
    const Status status = trial.driver->write(node, changes, count, store, error);
    const char *key = node->values.model->params[changes[0].param].key;
    text_append(trial.story, sizeof trial.story, " %s=%s", key, shown(key));
    const double now = trial.family->in_force();
    cr_assert_leq(now, trial.highest + 1e-6, "%.2f is above %.2f: %s", now, trial.highest,
                  trial.story);
    trial.tried.writes++;
    if (++trial.writes != trial.cut_after)
        return status;
    text_append(trial.story, sizeof trial.story, " (cut)");
    panel_fault(trial.rig, 0, FAULT_REFUSES_WRITES, trial.cut == BY_REFUSAL);
    trial.job.is_cancelled = trial.cut == BY_INTERRUPT;
    trial.is_lost = trial.cut == BY_LOST_LINE;
    return trial.is_lost ? lost(error) : status;
}

static void mend(void)
{
    panel_fault(trial.rig, 0, FAULT_REFUSES_WRITES, false);
    trial.is_lost = false;
    trial.cut_after = 0;
    trial.job = (WriteJob){.consents = CONSENT_ALL, .purpose = PURPOSE_USER};
}

/* An RT7000 follows our outputs, so its choice of setpoint cannot just be put at its panel. */
static void become(const Values *state)
{
    Values *own = &trial.simulated->values;
    if (trial.driver->is_on_network) {
        trial.highest = INFINITY;
        assert_ok(
            trial.rig,
            rig_set(trial.rig, trial.device,
                    scratch_format("sp-select=%s",
                                   value_text(state, model_find(own->model, "sp-select")).text)));
    }
    pthread_mutex_lock(&trial.rig->sim->lock);
    memcpy(own->readings, state->readings, own->model->count * sizeof(Reading));
    pthread_mutex_unlock(&trial.rig->sim->lock);
}

static double draw(Values *state, Snapshot *snapshot)
{
    pthread_mutex_lock(&trial.rig->sim->lock);
    trial.simulated->keeps_values = trial.simulated->clamps = false;
    pthread_mutex_unlock(&trial.rig->sim->lock);
    trial.family->draw(trial.way);
    pthread_mutex_lock(&trial.rig->sim->lock);
    *state = values_copy(&trial.simulated->values);
    pthread_mutex_unlock(&trial.rig->sim->lock);
    become(state);
    assert_ok(trial.rig, snapshot_take(trial.device, PURPOSE_USER, (Progress){0}, snapshot,
                                       &trial.rig->error));
    return trial.family->in_force();
}

static Status run_request(void)
{
    Error *error = &trial.rig->error;
    Status status = STATUS_OK;
    if (trial.way == BY_RESTORE) {
        Group group = {.job = &trial.job};
        restore_add(&group, trial.device, &trial.to_snapshot, NULL);
        status = group_check(&group, error);
        if (status == STATUS_OK)
            status = group_write(&group, error);
        unlink(((const Restore *)group.members[0].own)->saved.text);
        group_free(&group);
        return status;
    }
    Changes changes = {0};
    for (size_t i = 0; trial.family->keys[i] != NULL; i++)
        if (trial.way == BY_BATCH || i < trial.family->meanings)
            changes_add(&changes, (Change){.key = trial.family->keys[i], .text = trial.texts[i]});
    status = write_changes(trial.device, &changes, &trial.job, error);
    changes_free(&changes);
    return status;
}

static Status run_undo(void)
{
    Undo undo;
    Error *error = &trial.rig->error;
    PortName port = port_name_of(trial.rig->port, &(PortOptions){0});
    Group group = {.job = &trial.job};
    Status status = undo_find(&(UndoSearch){&port, .count = 1, .searched = 1}, &undo, error);
    if (undo.last != NULL) {
        undo.parts[0].device = trial.device;
        undo_add(&group, &undo);
        status = group_check(&group, error);
        if (status == STATUS_OK)
            status = group_write(&group, error);
    }
    group_free(&group);
    undo_free(&undo);
    return status;
}

static void assert_holds(const Values *state, size_t param)
{
    const char *key = state->model->params[param].key;
    cr_assert_str_eq(shown(key), value_text(state, param).text, "%s is %s, not %s: %s", key,
                     shown(key), value_text(state, param).text, trial.story);
}

static void assert_state(const Values *state, const Snapshot *snapshot)
{
    for (size_t i = 0; i < state->model->count; i++)
        if (snapshot_has(snapshot, i) && state->model->params[i].part_of == NO_PARAM)
            assert_holds(state, i);
}

static void assert_complete(double start)
{
    if (trial.way == BY_RESTORE) {
        assert_state(&trial.to, &trial.to_snapshot);
        return;
    }
    for (size_t i = 0; trial.family->keys[i] != NULL; i++) {
        const size_t param = sim_key(trial.simulated, trial.family->keys[i]);
        if ((trial.way == BY_BATCH || i < trial.family->meanings) &&
            trial.to.model->params[param].part_of == NO_PARAM)
            assert_holds(&trial.to, param);
    }
    const double now = trial.family->in_force();
    /* An SSC's manual does not name its units, so there the setpoint only has to stay low. */
    const bool is_kept =
        fabs(now - start) < 1 || (trial.family->draw == draw_ssc && now < start + 0.5);
    cr_assert(trial.way == BY_BATCH ? now == start : is_kept, "%.2f for %.2f: %s", now, start,
              trial.story);
}

static void assert_done(const char *what, Status (*work)(void))
{
    mend();
    text_append(trial.story, sizeof trial.story, "; %s:", what);
    const Status status = work();
    cr_assert_eq(status, STATUS_OK, "%s: %s", trial.rig->error.text, trial.story);
}

/* Returns how many writes it took before anything was mended. */
static size_t try_case(const char *pair, double from, double to, size_t cut_after, Cut cut)
{
    mend();
    become(&trial.from);
    unlink(journal_path(false).text);
    const bool keeps_values = between(0, 1) == 1;
    const bool clamps = between(0, 1) == 1;
    pthread_mutex_lock(&trial.rig->sim->lock);
    trial.simulated->keeps_values = keeps_values;
    trial.simulated->clamps = clamps;
    pthread_mutex_unlock(&trial.rig->sim->lock);
    text_format(trial.story, sizeof trial.story, "%s, keeps values %d, clamps %d, cut %d:", pair,
                keeps_values, clamps, cut);
    /* An SSC that converts to a unit which nobody knows may round up by half a degree. */
    trial.highest = fmax(from, to) + (trial.family->draw == draw_ssc && keeps_values ? 0.5 : 0);
    trial.writes = 0;
    trial.cut = cut;
    trial.cut_after = cut_after;
    const Status status = run_request();
    const size_t writes = trial.writes;
    cr_assert(status == STATUS_OK || cut_after > 0, "%s: %s", trial.rig->error.text, trial.story);
    const bool runs_again = status != STATUS_OK && between(0, 2) > 0;
    if (runs_again)
        assert_done("again", run_request);
    if (runs_again || status == STATUS_OK)
        assert_complete(to);
    assert_done("undo", run_undo);
    assert_state(&trial.from, &trial.from_snapshot);
    cr_assert(trial.family->in_force() == from, "%s", trial.story);
    trial.tried.cases++;
    return writes;
}

static void try_pair(size_t cases)
{
    char pair[400];
    trial.way = (Way)between(0, trial.family->meanings > 0 ? BY_MEANING_ALONE : BY_BATCH);
    const double from = draw(&trial.from, &trial.from_snapshot);
    text_format(pair, sizeof pair, "way %d from", trial.way);
    for (size_t i = 0; trial.family->keys[i] != NULL; i++)
        text_append(pair, sizeof pair, " %s=%s", trial.family->keys[i],
                    shown(trial.family->keys[i]));
    const double drawn = draw(&trial.to, &trial.to_snapshot);
    const double to = trial.way == BY_MEANING_ALONE ? from : drawn;
    text_append(pair, sizeof pair, " to");
    for (size_t i = 0; trial.family->keys[i] != NULL; i++) {
        trial.texts[i] = shown(trial.family->keys[i]);
        text_append(pair, sizeof pair, " %s", trial.texts[i]);
    }
    const size_t writes = try_case(pair, from, to, 0, BY_REFUSAL);
    for (size_t i = 0; i < writes * CUT_COUNT && trial.tried.cases < cases; i++)
        try_case(pair, from, to, i / CUT_COUNT + 1, (Cut)(i % CUT_COUNT));
    mend();
    become(&trial.from);
    values_free(&trial.from);
    values_free(&trial.to);
    snapshot_free(&trial.from_snapshot);
    snapshot_free(&trial.to_snapshot);
}

static void free_gsdml(void *gsdml)
{
    gsdml_free(gsdml);
}

static void open_network(Rig *rig)
{
    Gsdml *gsdml = NULL;
    assert_ok(rig, gsdml_load(network_gsdml(), &gsdml, &rig->error));
    scratch_defer(free_gsdml, gsdml);
    rig->options.network = (NetworkOptions){.gsdml = gsdml, .takes_control = true};
    rig->own_port = port_new(&NETWORK_PORT, rig->port, rig->options);
    assert_ok(rig, port_connect(rig->own_port, &rig->error));
}

CutsTried cuts_try(CutsFamily family, uint64_t seed, size_t cases)
{
    static Driver watched;
    const Family *own = &FAMILIES[family];
    memset(&trial, 0, sizeof trial);
    trial.family = own;
    trial.random = seed;
    trial.rig = family == CUTS_ELOTECH ? network_new(own->scenario)
                                       : rig_new_listening(own->scenario, own->listens);
    if (family == CUTS_ELOTECH)
        open_network(trial.rig);
    trial.simulated = trial.rig->sim->devices[0];
    trial.device = rig_device(trial.rig, own->name);
    trial.driver = trial.device->node.driver;
    watched = *trial.driver;
    watched.read = read_unless_lost;
    watched.write = write_and_look;
    watched.write_raw = watched.write_raw != NULL ? write_raw_unless_lost : NULL;
    trial.device->node.driver = &watched;
    /* A pair with all its cuts is dozens of cases, so more pairs come between, uncut. */
    for (size_t pair = 0; trial.tried.cases < cases; pair++)
        try_pair(pair % 4 == 0 ? cases : 0);
    return trial.tried;
}
