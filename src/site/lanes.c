#include "site/lanes.h"

#include <stdlib.h>

#include "base/thread.h"

static const Micros LOOK_INTERVAL = 2 * MILLISECOND;

/* One port's share. Its job's device is the first on that port. */
typedef struct {
    Job job;
    Device *const *devices;
    size_t count;
    LaneWork work;
    void *context;
    pthread_t thread;
    bool has_thread;
} Lane;

static bool is_own_thread(const Port *port)
{
    return pthread_equal(port->thread, pthread_self()) != 0;
}

void lanes_let_poll(const Site *site)
{
    for (size_t i = 0; site != NULL && i < site->port_count; i++)
        if (is_own_thread(site->ports[i]))
            site_let_poll(site->ports[i]);
}

static void run_lane(Job *job)
{
    const Lane *lane = (const Lane *)job;
    for (size_t i = 0; i < lane->count; i++) {
        Device *device = lane->devices[i];
        if (device->port != job->device->port)
            continue;
        /* What a port's thread does around a job, for each of this one's devices. */
        device->node.peer.doubtful = false;
        lane->work(lane->context, i);
        device->next_poll = 0;
    }
}

static void run_on_site(Site *site, Lane *lanes, size_t count)
{
    Lane *own = NULL;
    for (Lane *lane = lanes; lane < lanes + count; lane++) {
        if (is_own_thread(lane->job.device->port))
            own = lane;
        else
            site_submit(&lane->job);
    }
    if (own != NULL)
        run_lane(&own->job);
    for (const Lane *lane = lanes; lane < lanes + count; lane++) {
        while (lane != own && !lane->job.done) {
            lanes_let_poll(site);
            site_unlock(site);
            clock_sleep(LOOK_INTERVAL);
            site_lock(site);
        }
    }
}

static void *run_locked(void *argument)
{
    Lane *lane = argument;
    const Waiter *waiter = &lane->job.device->port->waiter;
    waiter_lock(waiter);
    run_lane(&lane->job);
    waiter_unlock(waiter);
    return NULL;
}

/* The first port has the caller's thread, and so has one for which no other can be started. */
static void run_in_new_threads(Lane *lanes, size_t count)
{
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    for (size_t i = 0; i < count; i++)
        lanes[i].job.device->port->waiter.lock = &lock;
    for (size_t i = 1; i < count; i++)
        lanes[i].has_thread = thread_start(&lanes[i].thread, run_locked, &lanes[i]);
    for (size_t i = 0; i < count; i++) {
        if (lanes[i].has_thread)
            pthread_join(lanes[i].thread, NULL);
        else
            run_locked(&lanes[i]);
    }
    for (size_t i = 0; i < count; i++)
        lanes[i].job.device->port->waiter.lock = NULL;
    pthread_mutex_destroy(&lock);
}

void lanes_run(Device *const *devices, size_t count, LaneWork work, void *context)
{
    Lane *lanes = memory_new(count, sizeof *lanes);
    size_t lane_count = 0;
    for (size_t i = 0; i < count; i++) {
        size_t place = 0;
        while (place < lane_count && lanes[place].job.device->port != devices[i]->port)
            place++;
        if (place == lane_count)
            lanes[lane_count++] = (Lane){.job = {.run = run_lane, .device = devices[i]},
                                         .devices = devices,
                                         .count = count,
                                         .work = work,
                                         .context = context};
    }
    if (count > 0 && devices[0]->port->site != NULL)
        run_on_site(devices[0]->port->site, lanes, lane_count);
    else
        run_in_new_threads(lanes, lane_count);
    free(lanes);
}
