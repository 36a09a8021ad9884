#include "network.h"

#include <errno.h>
#include <linux/if_packet.h>
#include <sched.h>
#include <sys/socket.h>
#include <unistd.h>

static bool lacks_packet_options(void)
{
    const int fd = socket(AF_PACKET, SOCK_RAW, 0);
    const bool lacks = setsockopt(fd, SOL_PACKET, PACKET_AUXDATA, &(int){1}, sizeof(int)) != 0 &&
                       errno == ENOPROTOOPT;
    if (fd >= 0)
        close(fd);
    return lacks;
}

static void enter_namespace(void)
{
    /* Only this thread moves, with the threads and processes that it starts. */
    if (unshare(CLONE_NEWNET) != 0) {
        fprintf(stderr, "skipped: no network namespace can be made here (%s)\n", strerror(errno));
        cr_skip_test("no network namespace");
    }
    if (lacks_packet_options()) {
        fprintf(stderr, "skipped: PROFINET needs packet socket options, which qemu-user lacks\n");
        cr_skip_test("no packet socket options");
    }
    if (run("ip link add pc type veth peer name plant")->status != 0) {
        fprintf(stderr, "skipped: this kernel makes no veth pair\n");
        cr_skip_test("no veth pair");
    }
    assert_exit(run("ip link set pc up"), 0);
    assert_exit(run("ip link set plant up"), 0);
    assert_exit(run("ip address add 192.168.0.1/24 dev pc"), 0);
    assert_soon(strstr(run("ip link show pc")->out, "state UP") != NULL &&
                    strstr(run("ip link show plant")->out, "state UP") != NULL,
                "no link");
}

Rig *network_new(const char *scenario)
{
    enter_namespace();
    Rig *rig = rig_load(scenario);
    assert_ok(rig, sim_start_on_network(rig->sim, "profinet:plant", &rig->error));
    rig->port = "profinet:pc";
    return rig;
}

const char *network_gsdml(void)
{
    return SOURCE_DIRECTORY "/scenarios/rt7000-simulator.xml";
}

const char *network_options(void)
{
    return scratch_format("--port profinet:pc --gsdml %s", network_gsdml());
}

void assert_fails(const Process *process, int status, const char *cause)
{
    assert_has(process->error, cause);
    assert_exit(process, status);
}

StationCounts network_counts(Rig *rig)
{
    pthread_mutex_lock(&rig->sim->lock);
    const StationCounts counts = rig->sim->stations[0]->counts;
    pthread_mutex_unlock(&rig->sim->lock);
    return counts;
}

void network_switch(Rig *rig, bool *which, bool on)
{
    pthread_mutex_lock(&rig->sim->lock);
    *which = on;
    pthread_mutex_unlock(&rig->sim->lock);
}

void network_await_outputs(Rig *rig, Micros span)
{
    const int64_t enough = network_counts(rig).valid_outputs + span / (32 * MILLISECOND);
    assert_soon(network_counts(rig).valid_outputs > enough, "no valid outputs");
}

const char *network_state(Rig *rig)
{
    const char *state = "";
    for (size_t zone = 0; zone < rig->sim->stations[0]->zone_count; zone++) {
        const Model *model = rig->sim->devices[zone]->values.model;
        const char *own = scratch_format("%u %u", panel_writes(rig, zone), panel_stores(rig, zone));
        for (size_t i = 0; i < model->count; i++)
            if (model->params[i].row->writable)
                own = scratch_format("%s %s", own, panel_get(rig, zone, model->params[i].key));
        state = scratch_format("%s%s\n", state, own);
    }
    return state;
}
