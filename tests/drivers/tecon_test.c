#include "base/text.h"
#include "site/device_table.h"
#include "tests/support/process.h"
#include "tests/support/rig.h"

SUITE(tecon);

Test(tecon, a_version_takes_the_nearest_lower_table)
{
    Rig *rig = rig_new(
        "[tecon:1]\nreports=230-0011\n[tecon:2]\ntype=501A1020\n[tecon:3]\nreports=230-0009\n"
        "[tecon:4]\nreports=777-0001\n");
    static const char *const expected[] = {"230 1.7 230-0016 inferred", "501A 102.0 501A1020 exact",
                                           "230 0.9 - unknown", "777 0.1 - unknown"};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        const Device *device = rig_device(rig, scratch_format("tecon:%zu", i + 1));
        const Identity *identity = &device->node.identity;
        cr_assert_str_eq(scratch_format("%s %s %s %s", identity->type, identity->version,
                                        identity->table != NULL ? identity->table->name : "-",
                                        device_fit_name(device)),
                         expected[i]);
    }
}

Test(tecon, an_inferred_table_asks_once)
{
    Rig *rig = rig_new("[tecon:5]\nreports=230-000E\n");
    Device *device = rig_device(rig, "tecon:5");
    rig->job.consents = 0;
    assert_status(rig, rig_set(rig, device, "control.01=15"), STATUS_CONSENT);
    cr_assert_eq(panel_writes(rig, 0), 0);
    rig->job.consents = CONSENT_TABLE;
    assert_ok(rig, rig_set(rig, device, "control.01=15"));
    rig->job.consents = 0;
    assert_ok(rig, rig_set(rig, device, "control.01=16"));
}

Test(tecon, an_unknown_type_is_written_only_with_a_chosen_table)
{
    Rig *rig = rig_new("[tecon:5]\nreports=777-0001\n");
    Device *device = rig_device(rig, "tecon:5");
    rig->job.consents = 0;
    assert_status(rig, rig_set(rig, device, "sp1=15"), STATUS_INVALID);
    assert_status(rig, device_choose_table(device, "TLK41", &rig->error), STATUS_INVALID);
    assert_ok(rig, device_choose_table(device, "230-0012", &rig->error));
    assert_status(rig, rig_set(rig, device, "sp1=15"), STATUS_CONSENT);
    cr_assert_str_eq(rig_get(device, "control.02"), "60 s");
}

Test(tecon, a_record_is_read_afresh_and_written_once)
{
    Rig *rig = rig_new("[tecon:5]\n");
    Device *device = rig_device(rig, "tecon:5");
    rig_get(device, "control.02");
    panel_set(rig, 0, "control.02", 777);
    assert_ok(rig, rig_set(rig, device, "control.01=15 control.12=-0.5"));
    cr_assert_str_eq(panel_get(rig, 0, "control.02"), "777");
    cr_assert_str_eq(panel_get(rig, 0, "control.12"), "-0.50");
    cr_assert_eq(panel_writes(rig, 0), 1);
}

Test(tecon, letters_and_record_numbers_come_from_the_table)
{
    Rig *rig = rig_new("[tecon:16]\ntype=530A4170\n[tecon:17]\ntype=551-1036\n");
    Device *cascade = rig_device(rig, "tecon:16");
    Device *speed = rig_device(rig, "tecon:17");
    rig_get(cascade, "program.0.06");
    rig_get(cascade, "program.26.06");
    assert_ok(rig, rig_set(rig, speed, "alarm.03=0.0123"));
    const char *sent = rig_requests(rig, true);
    assert_has(sent, "#1002p00");
    assert_has(sent, "#1002p1A");
    assert_has(sent, "#1102h00");
    assert_has(sent, "#1102H00251C0000007B");
}

Test(tecon, live_values_take_the_types_unit_and_scale)
{
    static const char *const cases[][3] = {
        {"590-0012", "7.00 pH", "70.0 °C"},   {"551-1144", "700 rpm", "-"},
        {"501-1350", "70.0 %rF", "70.0 %rF"}, {"541-1163", "700 mb", "700 mb"},
        {"23100001", "70.0 °C", "700 %"},     {"551-1036", "0.700 m/M", "-"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Rig *rig = rig_new(scratch_format("[tecon:1]\ntype=%s\n", cases[i][0]));
        panel_set(rig, 0, "pv1", 700);
        panel_set(rig, 0, "pv2", 700);
        const Live *live = rig_poll(rig_device(rig, "tecon:1"));
        cr_assert_str_eq(sample_text(&live->channels[0].pv).text, cases[i][1]);
        cr_assert_str_eq(sample_text(&live->channels[1].pv).text, cases[i][2]);
    }
}

Test(tecon, a_setpoint_keeps_to_the_limits_set_on_the_device)
{
    Rig *rig = rig_new("[tecon:1]\ntype=112-0010\nalarm.05=150\n");
    assert_status(rig, rig_set(rig, rig_device(rig, "tecon:1"), "sp1=150.1"), STATUS_INVALID);
    assert_has(rig->error.text, "0.0 to 150.0 °C");
}

Test(tecon, a_sensor_break_is_a_word)
{
    Rig *rig = rig_new("[tecon:5]\nfaults=sensor 2\n");
    Device *device = rig_device(rig, "tecon:5");
    const Live *live = rig_poll(device);
    cr_assert(live->channels[0].pv.has_value && !live->channels[1].pv.has_value);
    cr_assert_str_eq(live->channels[1].state, "sensor break");
    cr_assert_str_eq(live->alarms[0].text, "Sensor break 2");
    cr_assert_str_eq(rig_get(device, "message.x2"), "sensor break");
}

Test(tecon, each_series_uses_its_own_messages)
{
    Rig *rig = rig_new("[tecon:1]\ntype=501-1220\n[tecon:2]\n[tecon:3]\ntype=10020013\n[tecon:4]"
                       "\ntype=151-0010\n");
    Device *series_500 = rig_device(rig, "tecon:1");
    Device *series_200 = rig_device(rig, "tecon:2");
    assert_ok(rig, rig_do(rig, series_500, ACTION_ACK, NULL));
    assert_ok(rig, rig_do(rig, series_500, ACTION_OFF, NULL));
    assert_ok(rig, rig_do(rig, series_500, ACTION_START, "20"));
    cr_assert_str_eq(rig_get(series_500, "message.n"), "20");
    cr_assert_str_eq(rig_get(series_500, "message.f"), "0");
    cr_assert_str_eq(rig_get(series_500, "message.y1"), "20.0 %");
    assert_ok(rig, rig_do(rig, series_200, ACTION_ACK, NULL));
    assert_ok(rig, rig_set(rig, series_200, "sp2=1 outputs=out1+out5"));
    assert_ok(rig, rig_set(rig, rig_device(rig, "tecon:3"), "sp2=-1"));
    const char *sent = rig_requests(rig, true);
    static const char *const expected[] = {"#0102F00",
                                           "#0102a00",
                                           "#0102N0014",
                                           "#0102e00",
                                           "#0102n00",
                                           "#0102y01",
                                           "#0202C00****************01**********",
                                           "#0202W02000A",
                                           "#0202C00********************41******",
                                           "#0302C00********FFFFFFF6************"};
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        assert_has(sent, expected[i]);
    cr_assert_eq(model_find(series_200->node.values.model, "message.y1"), NO_PARAM);
    assert_status(rig, rig_do(rig, rig_device(rig, "tecon:4"), ACTION_ON, NULL),
                  STATUS_UNSUPPORTED);
    assert_status(rig, rig_do(rig, series_200, ACTION_START, "17"), STATUS_INVALID);
}

Test(tecon, four_addresses_are_one_device)
{
    Rig *rig = rig_new("[tecon:3]\ntype=238-0015\n[tecon:7]\ntype=238-0015\n");
    Device *device = rig_device(rig, "tecon:7");
    cr_assert_eq(rig_poll(device)->channel_count, 8);
    assert_ok(rig, rig_set(rig, device, "sp6=66"));
    assert_has(rig_requests(rig, true), "#0902W020294");
    cr_assert_str_eq(panel_get(rig, 1, "sp6"), "66.0");
    assert_ok(rig, rig_do(rig, device, ACTION_OFF, NULL));
    cr_assert_str_eq(panel_get(rig, 1, "running-4"), "off");
    cr_assert_eq(panel_writes(rig, 0), 0);
    assert_status(rig, rig_try_device(rig, "tecon:9", &device), STATUS_INVALID);
    assert_has(rig->error.text, "further address of tecon:7");
}

Test(tecon, the_broadcast_address_is_never_used)
{
    Rig *rig = rig_new("[tecon:97]\ntype=234-0010\n");
    cr_assert_eq(device_poll(rig_device(rig, "tecon:97"), PURPOSE_USER, true, &rig->error),
                 STATUS_MISMATCH);
    assert_lacks(rig_requests(rig, true), "#63");
}

Test(tecon, there_is_no_volatile_write)
{
    Rig *rig = rig_new("[tecon:5]\n");
    rig->job.is_volatile = true;
    assert_status(rig, rig_set(rig, rig_device(rig, "tecon:5"), "control.01=15"),
                  STATUS_UNSUPPORTED);
    cr_assert_eq(panel_writes(rig, 0), 0);
}

static BackupUse backup_of(const char *type, const char *key)
{
    const Model *model = scratch_model(type);
    return model->params[model_find(model, key)].backup;
}

/* The keys of the records' rows with that mark. */
static const char *marked(const Model *model, BackupUse use)
{
    const char *keys = "";
    for (const Param *param = model->params; param < model->params + model->count; param++)
        if (table_has_records(param->table) && param->backup == use)
            keys = scratch_format("%s %s", keys, param->key);
    return keys;
}

Test(tecon, calibration_and_corrections_are_marked_and_nothing_else_is)
{
    static const BackupUse uses[] = {BACKUP_HARDWARE, BACKUP_INSTALLATION, BACKUP_SAVE};
    const Catalogue *catalogue = scratch_catalogue();
    const char *found = "";
    for (size_t use = 0; use < COUNT_OF(uses); use++) {
        for (size_t i = 0; i < catalogue->type_count; i++) {
            const char *name = catalogue->types[i]->name;
            const char *keys = marked(scratch_model(name), uses[use]);
            if (keys[0] != '\0')
                found = scratch_format("%s%s %s%s\n", found, BACKUP_NAMES[uses[use]], name, keys);
        }
    }
    cr_assert_str_eq(found, "hardware 090-0010 alarm.01 alarm.02 alarm.03 alarm.04 alarm.05 "
                            "alarm.06 alarm.07 alarm.08 alarm.09\n"
                            "installation 112-0010 alarm.07\n"
                            "installation 112-0020 alarm.07\n"
                            "installation 246-0010 control.11 control.12\n"
                            "installation 564-0014 control.01 control.02 control.03 control.04\n"
                            "save 192-0024 control.01 control.02\n"
                            "save 192-0025 control.01 control.02\n");
}

Test(tecon, a_pasted_section_gets_the_same_marks_unless_it_states_its_own)
{
    scratch_file("tables/own.ini",
                 "[Gerät]\n901-0001=201,390,000,000,000,702\n"
                 "[AlarmParameter-390]\nDef=A,c,0,01,20,20,05,05\n"
                 "01=Nullpunkt ,PT100            ,BIT, 1 , 0000.00, 4095.00, 01, 04\n"
                 "02=Abgleich- ,Status            , , 1 , 0000.00, 0040.00, 05, 04\n"
                 "03=Fühler\t,Offset\t,°C, 0.1, -0099.00, 0099.00, 09, 04\n"
                 "04=Relais ,Status , , 1 , 0000.00, 0001.00, 13, 04\n"
                 "05=Nullpunkt ,DAC ,BIT, 1 , 0000.00, 9999.00, 17, 04, backup=restore\n");
    cr_assert_eq(backup_of("901-0001", "alarm.01"), BACKUP_HARDWARE);
    cr_assert_eq(backup_of("901-0001", "alarm.02"), BACKUP_HARDWARE);
    cr_assert_eq(backup_of("901-0001", "alarm.03"), BACKUP_INSTALLATION);
    cr_assert_eq(backup_of("901-0001", "alarm.04"), BACKUP_RESTORE);
    cr_assert_eq(backup_of("901-0001", "alarm.05"), BACKUP_RESTORE);
}

Test(tecon, a_segment_that_the_type_lacks_is_not_sent_but_is_shown)
{
    Rig *rig = rig_new("[tecon:5]\n[tecon:6]\ntype=231-0012\n[tecon:7]\ntype=530A4170\n");
    static const char *const refused[] = {"tecon:5 segment=50", "tecon:5 segment=17",
                                          "tecon:6 segment=1", "tecon:7 segment=99"};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_exit(run("thermcon set --port %s %s", rig->port, refused[i]), 2);
    cr_assert_eq(panel_writes(rig, 0) + panel_writes(rig, 1) + panel_writes(rig, 2), 0);
    assert_exit(run("thermcon set --port %s tecon:5 segment=16", rig->port), 0);
    panel_set(rig, 1, "segment", 50);
    assert_has(run("thermcon status --port %s tecon:6", rig->port)->out, "Segment: 50");
    panel_set(rig, 0, "segment", 50);
    cr_assert_str_eq(rig_get(rig_device(rig, "tecon:5"), "segment"), "50");
}

/* Of a program, only the first segment. */
static const char *doubted(const Model *model)
{
    const char *keys = "";
    for (const Param *param = model->params; param < model->params + model->count; param++)
        if (param->doubt != NULL && param->record <= 1)
            keys = scratch_format("%s %s", keys, param->key);
    return keys;
}

Test(tecon, a_scale_that_the_manual_gives_in_two_ways_is_in_doubt)
{
    const Catalogue *catalogue = scratch_catalogue();
    const char *found = "";
    for (size_t i = 0; i < catalogue->type_count; i++) {
        const DeviceType *type = catalogue->types[i];
        const char *keys = doubted(scratch_model(type->name));
        if (text_equal(type->family, "tecon") && keys[0] != '\0')
            found = scratch_format("%s%s%s\n", found, type->name, keys);
    }
    cr_assert_str_eq(
        found, "249-0010 sp1 sp2 alarm.01 alarm.02 alarm.03 alarm.04 program.1.03 program.1.06\n"
               "541-1163 sp1 sp2 alarm.01 alarm.02 alarm.03 alarm.04 alarm.06 alarm.07 alarm.08 "
               "alarm.09 program.1.03 program.1.06\n"
               "551-1144 sp1 sp2 alarm.01 alarm.02 alarm.03 alarm.04 program.1.03 program.1.06\n"
               "564-0014 sp1 sp2 alarm.01 program.1.05\n"
               "590-0012 program.1.03\n");
    const Model *vacuum = scratch_model("541-1163");
    cr_assert_str_eq(
        vacuum->params[model_find(vacuum, "program.99.06")].doubt,
        "the manual gives steps of 1 to the alarm limits, but of 0.1 to the segments' setpoints");
    const Model *dosing = scratch_model("564-0014");
    assert_has(dosing->params[model_find(dosing, "sp1")].doubt, "the manual gives");
}

Test(tecon, start_goes_through_protocol_c_where_its_own_message_is_unknown)
{
    Rig *rig = rig_new("[tecon:5]\nfaults=refuses-start\n");
    Device *device = rig_device(rig, "tecon:5");
    assert_ok(rig, rig_do(rig, device, ACTION_OFF, NULL));
    assert_ok(rig, rig_do(rig, device, ACTION_START, "12"));
    const char *sent = rig_requests(rig, true);
    assert_has(sent, "#0502C00**********************0C****");
    assert_has(strstr(sent, "0C****"), "#0502e00");
    cr_assert_eq(rig_poll(device)->segment, 12);
}

Test(tecon, every_type_can_be_acknowledged)
{
    Rig *rig = rig_new("[tecon:5]\ntype=210-0010\nalarm-status=3\n");
    Device *device = rig_device(rig, "tecon:5");
    assert_ok(rig, rig_do(rig, device, ACTION_ACK, NULL));
    assert_has(rig_requests(rig, true), "#0502C00****************01**********");
    cr_assert_eq(rig_poll(device)->alarm_count, 0);
    const Catalogue *catalogue = scratch_catalogue();
    for (size_t i = 0; i < catalogue->type_count; i++) {
        const DeviceType *type = catalogue->types[i];
        if (text_equal(type->family, "tecon"))
            cr_assert(device->node.driver->offers(scratch_model(type->name), ACTION_ACK), "%s",
                      type->name);
    }
}
