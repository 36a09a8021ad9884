/* The start on a port whose devices are known from last time. */
#include <unistd.h>

#include "site/port_kinds.h"
#include "site/site.h"
#include "tests/support/logs.h"
#include "tests/support/process.h"
#include "tests/support/rig.h"

SUITE(remembered);

static const char MEMORY[] = "[Port]\nFormat=1\nInstance=0\n"
                             "[tlk:2]\nLine=9600,8N1\nTitle=TLK41\n"
                             "[ziehl:4]\nLine=9600,8E1\nTitle=TR 800\n"
                             "[ssc:6]\nLine=9600,7E1\nTitle=SSC 8401\n"
                             "[tecon:8]\nLine=9600,7O1\nTitle=Tecon 230\n";

enum { POLLS_KEPT = 8 };

/* What a screen could have shown after each of the first polls. */
typedef struct {
    size_t count;
    NameText names[POLLS_KEPT];
    NameText titles[POLLS_KEPT];
    Live lives[POLLS_KEPT];
    bool values_awaited[POLLS_KEPT];
    size_t listed;
} Start;

static void note_poll(void *context, Device *device)
{
    Start *start = context;
    if (start->count == POLLS_KEPT)
        return;
    start->names[start->count] = device_id(device);
    start->titles[start->count] = device_title(device);
    start->values_awaited[start->count] = site_awaits_values(device->port->site);
    live_of(device, &start->lives[start->count++]);
}

static bool has_got_to(Site *site, Start *start, size_t polls)
{
    site_lock(site);
    start->listed = site->device_count;
    const bool has = start->count >= polls || start->listed == 0;
    site_unlock(site);
    return has;
}

/* Until so many polls are done, or no device is left. */
static const Start *start_on(const char *scenario, size_t polls)
{
    static Start start;
    Rig *rig = rig_new(scenario);
    cr_assert_eq(symlink(rig->port, "bus"), 0);
    scratch_file(".local/state/thermcon/ports/bus.ini", MEMORY);
    Site *site = site_new(scratch_catalogue(), &(SiteOptions){.polls = true});
    site_lock(site);
    assert_ok(rig, site_add_port(site, &SERIAL_PORT, "bus", false, &rig->error));
    site_stop_scan(site);
    site->ports[0]->on_poll = note_poll;
    site->ports[0]->poll_context = &start;
    site_unlock(site);
    assert_soon(has_got_to(site, &start, polls), "the polls do not come");
    site_free(site);
    return &start;
}

Test(remembered, all_have_their_values_and_alarms_before_any_is_asked_for_more)
{
    const Start *start = start_on("[tlk:2]\n[ziehl:4]\n[ssc:6]\nfaults=sensor 1\n[tecon:8]\n", 6);
    static const char *const order[] = {"tlk:2", "ziehl:4", "ssc:6", "tecon:8", "tlk:2", "ssc:6"};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        cr_assert_str_eq(start->names[i].text, order[i]);
        cr_assert_eq(start->values_awaited[i], i < 3);
    }
    const Live *first = &start->lives[0];
    cr_assert_str_eq(sample_text(&first->channels[0].pv).text, "100.0 °C");
    cr_assert(first->channels[0].sp.has_value && first->channels[0].out.has_value);
    cr_assert_eq(first->mode, MODE_UNKNOWN);
    cr_assert_eq(start->lives[1].channel_count, 8);
    cr_assert(start->lives[2].channels[0].is_fault && start->lives[2].alarm_count > 0);
    cr_assert_eq(start->lives[4].mode, MODE_ON);
    cr_assert_eq(start->lives[5].mode, MODE_ON);
}

Test(remembered, a_tr600_in_place_of_the_tr800_is_read_as_what_it_is)
{
    const Start *start = start_on("[tlk:2]\n[ziehl:4]\ntype=TR600\n[ssc:6]\n[tecon:8]\n", 2);
    cr_assert_str_eq(start->titles[1].text, "TR 600");
    cr_assert_eq(start->lives[1].channel_count, 6);
}

Test(remembered, an_ssc_is_known_by_its_reply_and_not_by_its_title)
{
    const Start *start =
        start_on("[tlk:2]\n[ziehl:4]\n[ssc:6]\ntype=SSC-8401\nreports=9999\n[tecon:8]\n", 3);
    cr_assert_str_eq(start->titles[2].text, "9999");
    cr_assert_eq(start->lives[2].channel_count, 0);
}

Test(remembered, an_address_that_has_got_a_second_device_shows_no_value)
{
    const Start *start = start_on("[tlk:2]\nfaults=slow-twin\n[ziehl:4]\nfaults=slow-twin\n"
                                  "[ssc:6]\nfaults=slow-twin\n[tecon:8]\nfaults=slow-twin\n",
                                  POLLS_KEPT);
    for (size_t i = 0; i < start->count; i++)
        cr_assert_not(start->lives[i].channels[0].pv.exists, "%s", start->names[i].text);
    cr_assert_eq(start->listed, 0);
}

/* The wait for a second device is left to the first read, and is owed until one has passed it. */
Test(remembered, a_second_device_fails_every_read_after_the_short_question)
{
    Rig *rig = rig_new("[tecon:8]\n[ssc:6]\n");
    static const char *const names[] = {"tecon:8", "ssc:6"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Device *device = rig_device(rig, names[i]);
        const Identity asked_at_length = device->node.identity;
        device->node.remembered = asked_at_length.table;
        rig_requests(rig, false);
        assert_ok(rig, device_identify(device, PURPOSE_SCAN, &rig->error));
        cr_assert_eq(count_of(rig_requests(rig, false), "\n"), 1);
        cr_assert_str_eq(device->node.identity.type, asked_at_length.type);
        cr_assert_str_eq(device->node.identity.version, asked_at_length.version);
        panel_fault(rig, i, FAULT_SLOW_TWIN, true);
        for (int poll = 0; poll < 2; poll++) {
            assert_status(rig, device_poll(device, PURPOSE_POLL, true, &rig->error),
                          STATUS_GARBLED);
            assert_has(rig->error.text, "two devices answer");
        }
    }
}

static const char *requests_of_a_poll(Rig *rig, Device *device)
{
    rig_requests(rig, false);
    assert_ok(rig, device_poll(device, PURPOSE_POLL, false, &rig->error));
    return rig_requests(rig, false);
}

Test(remembered, the_frame_that_proves_a_tr800_serves_one_poll_and_only_at_once)
{
    Rig *rig = rig_new("[ziehl:4]\n[ziehl:5]\n");
    Device *prompt = rig_device(rig, "ziehl:4");
    Live live;
    /* However busy this computer is. */
    prompt->node.identity.values_time += 60 * SECOND;
    cr_assert_str_empty(requests_of_a_poll(rig, prompt));
    live_of(prompt, &live);
    cr_assert_str_eq(live.channels[7].pv.text, rig_poll(prompt)->channels[7].pv.text);
    assert_has(requests_of_a_poll(rig, prompt), "mode 2");

    Device *late = rig_device(rig, "ziehl:5");
    late->node.identity.values_time -= SECOND;
    assert_has(requests_of_a_poll(rig, late), "mode 2");
}
