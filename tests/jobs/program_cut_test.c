/* A load that is cut off after each of its writes. */
#include <math.h>

#include "jobs/program_load.h"
#include "jobs/program_read.h"
#include "table/segments.h"
#include "tests/support/plant.h"
#include "write/undo.h"

SUITE(program_cut);

#define HEADINGS "target [°C],rate [K/h],hold [min]\n"

/* The old targets are all below the new ones, so a mixture shows. */
static const char OLD[] = HEADINGS "50,,10\n60,60,0\n70,120,5\n";
static const char NEW[] = HEADINGS "120,600,0\n150,,20\n140,100,0\n";
static const double BETWEEN = 100;

static struct {
    const Driver *real;
    Driver driver;
    WriteJob job;
    size_t writes_left;
} cut;

static Status write_and_count(Node *node, const Assignment *changes, size_t count, bool store,
                              Error *error)
{
    const Status status = cut.real->write(node, changes, count, store, error);
    if (segments_of_param(node->values.model, changes[0].param) >= 0 && --cut.writes_left == 0)
        cut.job.is_cancelled = true;
    return status;
}

static Status load(Rig *rig, Device *device, const char *text, size_t writes)
{
    ProgramLoad own = {.device = device};
    cut.job = (WriteJob){.consents = CONSENT_ALL, .purpose = PURPOSE_USER};
    cut.writes_left = writes;
    assert_ok(rig, program_file_read(scratch_file("p.csv", text), &own.file, &rig->error));
    assert_ok(rig, program_load_plan(&own, &cut.job, &rig->error));
    cr_assert_str_empty(own.dangers.text, "%s", own.dangers.text);
    const Status status = program_load_apply(&own, &cut.job, &rig->error);
    program_load_free(&own);
    return status;
}

static void assert_no_mixture(Rig *rig, size_t writes)
{
    const Values *values = &rig->sim->devices[0]->values;
    const size_t target =
        model_segment_role(values->model, values->model->program->first_record, ROLE_TARGET);
    const double between =
        strcmp(value_unit(values, target).text, "°F") == 0 ? BETWEEN * 1.8 + 32 : BETWEEN;
    Chain chain;
    pthread_mutex_lock(&rig->sim->lock);
    program_follow(values, values->model->program->first_record, NAN, &chain);
    pthread_mutex_unlock(&rig->sim->lock);
    cr_assert_eq(chain.end, CHAIN_ENDS, "after %zu writes", writes);
    /* A target of 0 is neither's: it is the power of the end that its segment has just been. */
    size_t first = 0;
    while (first < chain.corner_count && chain.corners[first].setpoint == 0)
        first++;
    for (size_t i = first; i < chain.corner_count; i++)
        cr_assert_eq(chain.corners[i].setpoint > between, chain.corners[first].setpoint > between,
                     "after %zu writes", writes);
}

static void cut_everywhere(const char *family, const char *type)
{
    Rig *rig = rig_new(scratch_format("[%s:1]\ntype=%s\n", family, type));
    rig->table = type;
    const char *name = scratch_format("%s:1", family);
    Device *device = rig_device(rig, name);
    cut.real = device->node.driver;
    cut.driver = *cut.real;
    cut.driver.write = write_and_count;
    device->node.driver = &cut.driver;
    assert_ok(rig, load(rig, device, NEW, SIZE_MAX));
    assert_ok(rig, load(rig, device, OLD, SIZE_MAX));
    assert_ok(rig, load(rig, device, NEW, SIZE_MAX));
    const char *whole = plant_settings(rig, 0);
    size_t writes = 1;
    for (;; writes++) {
        assert_ok(rig, load(rig, device, OLD, SIZE_MAX));
        const char *before = plant_settings(rig, 0);
        const Status status = load(rig, device, NEW, writes);
        assert_no_mixture(rig, writes);
        if (status != STATUS_OK)
            assert_ok(rig, load(rig, device, NEW, SIZE_MAX));
        cr_assert_str_eq(plant_settings(rig, 0), whole, "after %zu writes", writes);

        Undo undo;
        WriteJob job = {.consents = CONSENT_ALL};
        Group group = {.job = &job};
        const UndoSearch search = {job_port_name(&job, device->port), .count = 1, .searched = 1,
                                   .device = name};
        assert_ok(rig, undo_find(&search, &undo, &rig->error));
        undo.parts[0].device = device;
        undo_add(&group, &undo);
        assert_ok(rig, group_check(&group, &rig->error));
        assert_ok(rig, group_write(&group, &rig->error));
        group_free(&group);
        undo_free(&undo);
        cr_assert_str_eq(plant_settings(rig, 0), before, "undone after %zu writes", writes);
        if (status == STATUS_OK)
            break;
    }
    cr_assert_gt(writes, 3);
}

Test(program_cut, tecon)
{
    cut_everywhere("tecon", "230-0022");
}

Test(program_cut, delta)
{
    cut_everywhere("modbus", "Delta-DTB");
}

Test(program_cut, watlow)
{
    cut_everywhere("modbus", "Watlow-PM");
}

Test(program_cut, eurotherm)
{
    cut_everywhere("modbus", "Eurotherm-2400");
}
