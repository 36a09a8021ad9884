/* The rules of the write path, for each family that can be written. */
#include "tests/support/rig.h"

SUITE(write);

static const struct {
    const char *name;
    const char *key;
    const char *held; /* at the start */
} FAMILIES[] = {{"tlk:1", "SP1", "100.0"},
                {"tecon:2", "sp1", "100.0"},
                {"tecon:3", "alarm.01", "400.0"},
                {"ssc:4", "sp1", "100"},
                {"modbus:5", "sp1", "100.0"}};

static Rig *mixed_rig(const char *bus, const char *device)
{
    return rig_new(scratch_format(
        "%s[tlk:1]\n%s[tecon:2]\n%s[tecon:3]\n%s[ssc:4]\nstatus2=Remote\n%s[modbus:5]\n%s", bus,
        device, device, device, device, device));
}

#define FOR_EACH_FAMILY(i) for (size_t i = 0; (i) < COUNT_OF(FAMILIES); (i)++)

static Status set_77(Rig *rig, size_t i)
{
    return rig_set(rig, rig_device(rig, FAMILIES[i].name),
                   scratch_format("%s=77", FAMILIES[i].key));
}

Test(write, looking_changes_nothing)
{
    Rig *rig = mixed_rig("", "");
    FOR_EACH_FAMILY(i)
    {
        Device *device = rig_device(rig, FAMILIES[i].name);
        rig_poll(device);
        for (size_t param = 0; param < device->node.values.model->count; param++)
            rig_get(device, device->node.values.model->params[param].key);
        cr_assert_eq(panel_writes(rig, i), 0);
    }
}

Test(write, one_bad_pair_stops_all)
{
    static const char *const bad[] = {"%s=77 nothing=1", "%s=77 pv=1", "%s=7x",          "%s=",
                                      "%s=99999",        "%s=77.001",  "%1$s=77 %1$s=78"};
    Rig *rig = mixed_rig("", "");
    FOR_EACH_FAMILY(i)
    {
        Device *device = rig_device(rig, FAMILIES[i].name);
        for (size_t pair = 0; pair < COUNT_OF(bad); pair++)
            assert_status(rig, rig_set(rig, device, scratch_format(bad[pair], FAMILIES[i].key)),
                          STATUS_INVALID);
        cr_assert_eq(panel_writes(rig, i), 0);
    }
}

Test(write, a_dry_run_and_an_unchanged_value_send_nothing)
{
    Rig *rig = mixed_rig("", "");
    FOR_EACH_FAMILY(i)
    {
        rig->job.dry_run = true;
        assert_ok(rig, set_77(rig, i));
        rig->job.dry_run = false;
        assert_ok(rig, rig_set(rig, rig_device(rig, FAMILIES[i].name),
                               scratch_format("%s=%s", FAMILIES[i].key, FAMILIES[i].held)));
        cr_assert_eq(panel_writes(rig, i), 0);
    }
}

Test(write, read_only_is_enforced_in_the_path_and_on_the_bus)
{
    Rig *rig = mixed_rig("", "");
    rig->options.read_only = true;
    FOR_EACH_FAMILY(i)
    {
        Device *device = rig_device(rig, FAMILIES[i].name);
        Node *node = &device->node;
        const Assignment change = {model_find(node->values.model, FAMILIES[i].key),
                                   {READING_OK, 77, .step = {1, 0}}};
        assert_status(rig, set_77(rig, i), STATUS_INVALID);
        assert_status(rig, rig_do(rig, device, ACTION_OFF, NULL), STATUS_INVALID);
        assert_status(rig, node->driver->write(node, &change, 1, true, &rig->error),
                      STATUS_INVALID);
        cr_assert_eq(panel_writes(rig, i), 0);
    }
}

static void check_failure(const char *fault, Status expected)
{
    Rig *rig = mixed_rig("", fault);
    FOR_EACH_FAMILY(i)
    {
        assert_status(rig, set_77(rig, i), expected);
        assert_has(rig->error.text,
                   scratch_format("write failed, the device holds %s °C", FAMILIES[i].held));
    }
    assert_status(rig, rig_do(rig, rig_device(rig, "tecon:2"), ACTION_OFF, NULL), expected);
    assert_has(rig->error.text, "off failed, control is on");
}

Test(write, a_refused_write_fails_with_the_value_held)
{
    check_failure("faults=refuses-writes\n", STATUS_REFUSED);
}

Test(write, an_ignored_write_fails_with_the_value_held)
{
    check_failure("faults=ignores-writes\n", STATUS_MISMATCH);
}

Test(write, a_write_whose_reply_is_lost_is_read_back_and_not_repeated)
{
    Rig *rig = mixed_rig("", "faults=loses-write-replies\n");
    rig_bus(rig)->late_horizon = 300 * MILLISECOND;
    FOR_EACH_FAMILY(i)
    {
        /* Nothing shows whether a TLK has stored its checksum, so that stays a failure. */
        assert_status(rig, set_77(rig, i), i == 0 ? STATUS_TIMEOUT : STATUS_OK);
        cr_assert_eq(panel_writes(rig, i) - (i == 0 ? panel_stores(rig, i) : 0), 1);
        assert_has(panel_get(rig, i, FAMILIES[i].key), "77");
    }
}

Test(write, another_device_at_the_address_is_not_written)
{
    Rig *rig = rig_new("[tecon:2]\n");
    Device *device = rig_device(rig, "tecon:2");
    pthread_mutex_lock(&rig->sim->lock);
    rig->sim->devices[0]->reports[2] = '1';
    pthread_mutex_unlock(&rig->sim->lock);
    device->identified -= 60 * SECOND;
    assert_status(rig, rig_set(rig, device, "sp1=77"), STATUS_MISMATCH);
    assert_has(rig->error.text, "another device, a Tecon 231");
    cr_assert_eq(panel_writes(rig, 0), 0);
}
