/* A step test on a site with its port's thread, as the console runs it. */
#include <stdlib.h>

#include "jobs/restore.h"
#include "jobs/step_test.h"
#include "site/port_kinds.h"
#include "tests/support/display.h"
#include "tests/support/plant.h"

SUITE(step_return);

static struct {
    Rig *rig;
    Site *site;
    Job job;
    WriteJob writes;
    Status status;
    Error error;
    StepTest test;
    size_t pauses; /* between a restore's records */
    size_t pauses_on_the_step;
} bench;

static void free_site(void *site)
{
    site_free(site);
    free(bench.test.series.items);
}

static bool is_true(bool (*condition)(void))
{
    site_lock(bench.site);
    const bool met = condition();
    site_unlock(bench.site);
    return met;
}

static bool all_are_polled(void)
{
    size_t polled = 0;
    for (size_t i = 0; i < bench.site->device_count; i++)
        polled += bench.site->devices[i]->polls > 0;
    return polled == bench.rig->sim->device_count && !site_scan_progress(bench.site).active;
}

static bool job_is_done(void)
{
    return bench.job.done;
}

static bool is_silent(void)
{
    return bench.site->devices[0]->presence == PRESENCE_SILENT;
}

static bool is_over(void)
{
    return bench.test.phase == STEP_OVER && bench.test.job.done;
}

static void open_site(const char *scenario)
{
    Rig *rig = bench.rig = rig_new(scenario);
    SiteOptions options = {.polls = true};
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        options.scan.families[i] = DRIVERS[i] == rig->sim->devices[0]->family->driver;
    for (size_t i = 0; i < rig->sim->device_count; i++)
        options.scan.addresses[rig->sim->devices[i]->address] = true;
    bench.site = site_new(scratch_catalogue(), &options);
    scratch_defer(free_site, bench.site);
    site_lock(bench.site);
    const Status status =
        site_add_port(bench.site, port_kind_named(rig->port), rig->port, false, &rig->error);
    site_unlock(bench.site);
    assert_ok(rig, status);
    assert_soon(is_true(all_are_polled), "the devices are not found");
}

static void run_job(void (*work)(Job *), size_t device, uint32_t consents)
{
    site_lock(bench.site);
    bench.writes = (WriteJob){.purpose = PURPOSE_USER, .consents = consents};
    bench.job = (Job){.run = work, .device = bench.site->devices[device]};
    site_submit(&bench.job);
    site_unlock(bench.site);
    assert_soon(is_true(job_is_done), "the job does not end");
    cr_assert_eq(bench.status, STATUS_OK, "%s", bench.error.text);
}

static void step_to_120(Job *job)
{
    Device *device = job->device;
    const Values *values = &device->node.values;
    Snapshot all = {0};
    bench.status = snapshot_take(device, PURPOSE_USER, (Progress){0}, &all, &bench.error);
    snapshot_free(&all);
    bench.test = (StepTest){device, 1, .step = {.param = values_setpoint(values, 1)}};
    if (bench.status == STATUS_OK)
        bench.status =
            value_parse(values, bench.test.step.param, "120", &bench.test.step.value, &bench.error);
    if (bench.status == STATUS_OK)
        bench.status = step_test_start(&bench.test, &bench.writes, &bench.error);
}

static void assert_returned(const char *pairs)
{
    assert_soon(is_true(is_over), "the step does not end: %s", bench.test.trouble.text);
    cr_assert_str_empty(bench.test.trouble.text, "%s", bench.test.trouble.text);
    assert_holds(bench.rig, 0, pairs);
}

/* Ends the step in the middle of the writes, and has its device polled in each pause. */
static bool pause_restore(void *context, size_t done, size_t count)
{
    (void)context;
    (void)done;
    (void)count;
    if (panel_writes(bench.rig, 1) == 0)
        return true;
    step_test_end(&bench.test, false, "cancelled");
    bench.test.device->next_poll = 0;
    site_let_poll(bench.test.device->port);
    bench.pauses++;
    bench.pauses_on_the_step += strcmp(panel_get(bench.rig, 0, "SP1"), "120.0") == 0;
    return true;
}

static void clone_third(Job *job)
{
    Snapshot source = {0};
    Group group = {.job = &bench.writes};
    bench.writes.progress = (Progress){pause_restore, NULL};
    bench.status =
        snapshot_take(bench.site->devices[2], PURPOSE_USER, (Progress){0}, &source, &bench.error);
    restore_add(&group, job->device, &source, NULL);
    if (bench.status == STATUS_OK)
        bench.status = group_check(&group, &bench.error);
    if (bench.status == STATUS_OK)
        bench.status = group_write(&group, &bench.error);
    group_free(&group);
    snapshot_free(&source);
}

Test(step_return, it_waits_for_the_end_of_a_restore)
{
    open_site("[tlk:1]\n[tlk:2]\n[tlk:3]\nPb=7\nInt=77\ndEr=7\n");
    run_job(step_to_120, 0, 0);
    run_job(clone_third, 1, 0);
    cr_assert_geq(bench.pauses, 2);
    cr_assert_eq(bench.pauses_on_the_step, bench.pauses);
    assert_holds(bench.rig, 1, "Pb=7.0 Int=77 dEr=7");
    assert_returned("SP1=100.0");
}

static void move_to_another_speed(void)
{
    Sim *sim = bench.rig->sim;
    pthread_mutex_lock(&sim->lock);
    for (size_t i = 0; i < sim->device_count; i++)
        sim->devices[i]->line.baud = 4800;
    pthread_mutex_unlock(&sim->lock);
    assert_soon(is_true(is_silent), "it still answers");
    site_lock(bench.site);
    site_start_search(bench.site, device_name(bench.site->devices[0]));
    site_unlock(bench.site);
}

Test(step_return, it_follows_a_device_that_is_retired_and_found_again)
{
    open_site("[tlk:1]\n");
    run_job(step_to_120, 0, 0);
    assert_holds(bench.rig, 0, "SP1=120.0");
    move_to_another_speed();
    assert_returned("SP1=100.0");
    cr_assert_eq(bench.site->retired_count, 1);
}

static void change_band(Job *job)
{
    Change change = {.key = "xp", .text = "15"};
    bench.status = write_change(job->device, &change, &bench.writes, &bench.error);
}

Test(step_return, a_table_that_was_agreed_to_before_the_step_holds_for_its_return)
{
    open_site("[ssc:1]\ntype=Elotech-multizone\nzones=2\n");
    run_job(change_band, 0, CONSENT_TABLE);
    run_job(step_to_120, 0, 0);
    assert_holds(bench.rig, 0, "sp1=120");
    move_to_another_speed();
    assert_returned("sp1=100");
    cr_assert_eq(bench.site->retired_count, 2);
}

Test(step_return, the_assistant_steps_the_active_setpoint)
{
    Rig *rig = rig_new("[ssc:1]\nsp1=200\nsp2=60\nstatus2=SP2\n");
    Display *display = display_start("thermcon --port %s --family ssc --address 1", rig->port);
    display_await(display, "control");
    display_type(display, "6");
    display_await(display, "60 s");
    display_await_gone(display, "…");
    display_type(display, "i\r");
    display_await(display, "Step from 60");
    display_type(display, "80\r");
    display_await(display, "The process will really go there");
    display_type(display, "y");
    display_await(display, "has the new setpoint");
    assert_holds(rig, 0, "sp1=200 sp2=80");
    display_type(display, "icancel\r");
    display_await(display, "the setpoint is back at 60");
    assert_holds(rig, 0, "sp1=200 sp2=60");
}
