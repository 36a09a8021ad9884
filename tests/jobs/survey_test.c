#include "jobs/survey.h"

#include "site/port_kinds.h"
#include "site/site.h"
#include "tests/support/process.h"
#include "tests/support/rig.h"

SUITE(survey);

static const char *setpoint_of(const Survey *survey, size_t place)
{
    const Values *values = &survey->snapshots.items[place].values;
    return scratch_format("%s", value_text(values, model_find(values->model, "SP1")).text);
}

static size_t under_way;
static size_t most_at_once;

/* Neither port ends before the other has begun, unless they are read one after the other. */
static Status take_together(Device *device, Purpose purpose, Progress progress, Snapshot *snapshot,
                            Error *error)
{
    under_way++;
    most_at_once = GREATER(most_at_once, under_way);
    for (int i = 0; i < 1000 && most_at_once < 2; i++)
        waiter_rest(&device->port->waiter, clock_now() + 10 * MILLISECOND);
    const Status status = snapshot_take(device, purpose, progress, snapshot, error);
    under_way--;
    return status;
}

Test(survey, ports_without_threads_are_read_at_once_and_a_silent_device_ends_no_other)
{
    Rig *a = rig_new("[tlk:1]\nSP1=11\n[tlk:2]\nSP1=12\n");
    Rig *b = rig_new("[tlk:1]\nSP1=21\n");
    Device *const devices[] = {rig_device(a, "tlk:1"), rig_device(b, "tlk:1"),
                               rig_device(a, "tlk:2")};
    panel_fault(a, 0, FAULT_SILENT, true);
    Survey survey;
    assert_ok(a, survey_take(devices, 3, take_together, (Progress){0}, &survey, &a->error));
    cr_assert_eq(most_at_once, 2);
    cr_assert_eq(survey.failures, 1);
    cr_assert_eq(survey.results[0].status, STATUS_TIMEOUT);
    cr_assert_eq(survey.snapshots.items[0].name.address, 1);
    cr_assert_null(survey.snapshots.items[0].values.model);
    cr_assert_str_eq(setpoint_of(&survey, 1), "21.0");
    cr_assert_str_eq(setpoint_of(&survey, 2), "12.0");
    survey_free(&survey);
}

static bool until_one_is_done(void *context, size_t done, size_t count)
{
    (void)context;
    (void)count;
    return done == 0;
}

Test(survey, a_stop_keeps_what_was_read)
{
    Rig *rig = rig_new("[tlk:1]\nSP1=11\n[tlk:2]\n");
    Device *const devices[] = {rig_device(rig, "tlk:1"), rig_device(rig, "tlk:2")};
    const Progress progress = {.step = until_one_is_done};
    Survey survey;
    assert_status(rig, survey_take(devices, 2, snapshot_take, progress, &survey, &rig->error),
                  STATUS_DEFERRED);
    cr_assert_str_eq(setpoint_of(&survey, 0), "11.0");
    cr_assert_eq(survey.results[1].status, STATUS_DEFERRED);
    survey_free(&survey);
}

typedef struct {
    Job job;
    Survey survey;
} SurveyJob;

static void survey_site(Job *job)
{
    const Site *site = job->device->port->site;
    Error error;
    survey_take(site->devices, site->device_count, take_together, (Progress){0},
                &((SurveyJob *)job)->survey, &error);
}

static bool is_idle(Site *site, const Job *job)
{
    site_lock(site);
    const bool idle = !site_scan_progress(site).active && (job == NULL || job->done);
    site_unlock(site);
    return idle;
}

Test(survey, a_site_is_read_from_outside_and_from_a_job_on_one_of_its_ports)
{
    const Rig *rigs[] = {rig_new("[tlk:1]\nSP1=11\n"), rig_new("[tlk:1]\nSP1=21\n")};
    SiteOptions options = {.scan.addresses[1] = true, .scan.families[DRIVER_PLACE_OF_TLK] = true};
    Site *site = site_new(scratch_catalogue(), &options);
    Error error;
    site_lock(site);
    for (size_t i = 0; i < COUNT_OF(rigs); i++)
        cr_assert_eq(site_add_port(site, &SERIAL_PORT, rigs[i]->port, true, &error), STATUS_OK);
    site_unlock(site);
    assert_soon(is_idle(site, NULL), "the scan does not end");
    cr_assert_eq(site->device_count, 2);
    for (int from_job = 0; from_job < 2; from_job++) {
        SurveyJob own = {.job = {.run = survey_site, .device = site->devices[0]}};
        most_at_once = 0;
        site_lock(site);
        (from_job ? site_submit : survey_site)(&own.job);
        site_unlock(site);
        assert_soon(is_idle(site, from_job ? &own.job : NULL), "the job does not end");
        cr_assert_eq(most_at_once, 2);
        cr_assert_str_eq(setpoint_of(&own.survey, 0), "11.0");
        cr_assert_str_eq(setpoint_of(&own.survey, 1), "21.0");
        survey_free(&own.survey);
    }
    site_free(site);
}
