/* Each rule with the set-up that breaks it, and with the sound ones that look like it. */
#include "jobs/review.h"

#include "base/text.h"
#include "jobs/backup.h"
#include "tests/support/rig.h"
#include "tests/table/settings.h"

SUITE(review);

/* "error:OAL1,O2F warning:Auto". */
static const char *listed(const Values *values)
{
    Review review = review_values(values);
    char text[1024] = "";
    for (const ReviewFinding *each = review.findings; each < review.findings + review.count;
         each++) {
        text_join(text, sizeof text, " ", SEVERITY_NAMES[each->severity]);
        for (size_t i = 0; i < each->key_count; i++)
            text_append(text, sizeof text, "%c%s", i == 0 ? ':' : ',', each->keys[i]);
        const char *const texts[] = {each->text, each->consequence, each->cure};
        for (size_t i = 0; i < COUNT_OF(texts); i++) {
            cr_assert_str_not_empty(texts[i]);
            assert_lacks(texts[i], "{");
        }
    }
    review_free(&review);
    return scratch_format("%s", text);
}

static const char *words_of(const Values *values)
{
    Review review = review_values(values);
    char text[4096] = "";
    for (size_t i = 0; i < review.count; i++)
        text_join(text, sizeof text, "\n", review.findings[i].text);
    for (size_t i = 0; i < review.unchecked_count; i++)
        text_join(text, sizeof text, "\n", review.unchecked[i]);
    review_free(&review);
    return scratch_format("%s", text);
}

/* The simulator's device of that type, with some counts changed. "-KEY" makes a row unavailable. */
static Values *set_up(const char *device, const char *type, const char *counts)
{
    const Rig *rig = rig_load(scratch_format("[%s]\ntype=%s\n", device, type));
    Values *values = settings_of(type, "");
    memcpy(values->readings, rig->sim->devices[0]->values.readings,
           values->model->count * sizeof(Reading));
    char *rest = (char *)scratch_format("%s", counts);
    for (char *word = text_split(&rest, ' '); word != NULL; word = text_split(&rest, ' ')) {
        if (word[0] == '-')
            values->readings[settings_key(values, word + 1)].state = READING_UNAVAILABLE;
        else
            settings_put(values, word);
    }
    return values;
}

typedef const char *const Case[2];

static void check(const char *device, const char *type, Case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *found = listed(set_up(device, type, cases[i][0]));
        cr_expect_str_eq(found, cases[i][1], "%s with %s gives \"%s\", not \"%s\"", type,
                         cases[i][0], found, cases[i][1]);
    }
}

#define CHECK(device, type, ...)                                                                   \
    do {                                                                                           \
        static Case cases[] = {__VA_ARGS__};                                                       \
        check(device, type, cases, COUNT_OF(cases));                                               \
    } while (0)

/* It begins with SP1 100.0, SPHL 400.0, type J, and a high alarm at 380.0 on output 2. */
Test(review, a_tlks_alarms)
{
    CHECK("tlk:1", "TLK41", {"", ""}, {"O2F=2", "error:OAL1,O2F"}, {"O2F=0", "error:OAL1,O2F"},
          {"O2F=4", ""}, {"OAL1=1", "error:OAL1,O1F"}, {"OLbA=3 LbAt=60", "error:OLbA,O3F"},
          {"OLbA=2", "warning:LbAt,OLbA"}, {"OHb=4 IHbL=50", "error:OHb,O4F"},
          {"OHb=2", "warning:IHbL,HbF"}, {"OHb=2 HbF=2 IHbH=5", ""}, {"AL1=900", "error:AL1,SP1"},
          {"AL1=1000", "error:AL1,SP1"}, {"AL1=1011", ""}, {"AL1t=4 AL1=50", ""},
          {"AL1t=4 AL1=-50", "error:AL1,AL1t"}, {"OAL2=2 AL2t=3 AL2=-50", ""},
          {"OAL2=2 AL2t=3 AL2=50", "error:AL2,AL2t"}, {"OAL2=2 AL2t=0 AL2=1200", "error:AL2,SP1"},
          {"OAL2=0 AL2t=0 AL2=1200", ""}, {"AL1t=5 AL1L=-100 AL1H=100 AL1=0", ""},
          {"AL1t=5 AL1L=100 AL1H=100", "error:AL1L,AL1t"}, {"AL1t=2 AL1L=500 AL1H=1500 AL1=0", ""},
          {"AL1t=2 AL1L=1500 AL1H=500", "error:AL1L,SP1 error:AL1H,SP1 error:AL1L,AL1H"},
          {"AL1=1100 HAL1=150", "warning:HAL1,AL1"}, {"AL1=1100 HAL1=150 Ab1=4", ""});
}

Test(review, a_tlk_without_an_over_temperature_alarm)
{
    CHECK("tlk:1", "TLK41", {"OAL1=0", "warning:OAL1,AL1t,OAL2,AL2t,OAL3,AL3t"},
          {"AL1t=0 AL1=500 -AL2t -OAL3 -AL3t", "warning:OAL1,AL1t,OAL2"},
          {"OAL1=0 OAL3=2 AL3t=4 AL3=100", ""}, {"OAL1=0 Func=1", ""});
}

Test(review, an_alarm_at_the_end_of_its_field_guards_nothing)
{
    CHECK("tlk:1", "TLK41", {"SEnS=1 AL1=9999", "warning:AL1"}, {"SEnS=1 AL1=9998", ""},
          {"SEnS=1 AL1t=4 AL1=9999", "warning:AL1"}, {"AL1t=2 AL1L=0 AL1H=9999", "warning:AL1H"},
          {"AL1=9999 OAL2=2 AL2t=4 AL2=100", ""},
          {"AL1=9999 OAL2=2 AL2t=1 AL2=9999", "warning:AL1"}, {"AL1=9999 Func=1", ""});
    CHECK("modbus:3", "Omron-E5CC", {"alarm1=9998", ""}, {"alarm1=-50", ""},
          {"alarm1-type=1 alarm1-high=50", ""},
          {"alarm1=9999", "warning:alarm1-type,alarm2-type,alarm3-type,alarm4-type"});
}

Test(review, a_rule_that_is_skipped_leaves_a_note)
{
    static const char *const cases[][4] = {
        {"modbus:1", "Delta-DTB", "alarm1-type=0",
         "Whether alarm 1 is an over-temperature alarm was not checked"},
        {"modbus:1", "Delta-DTB", "alarm1-type=19 alarm2-type=7 alarm3-type=7",
         "alarm1-type is 19, a code"},
        {"modbus:1", "Eurotherm-2400", "alarm1-type=5", "alarm1-type is 5, a code"},
        {"modbus:1", "Watlow-PM", "on-fault=7", "on-fault is 7, a code"},
        {"modbus:1", "West-6100", "", "Whether it has an over-temperature alarm was not checked"},
        {"tlk:1", "TLK41", "AL1t=9", "AL1t is 9, a code"},
        {"tlk:1", "TLK41", "O2F=9", "O2F is 9, a code"},
        {"tlk:1", "TLK41", "-HAL1", "were not checked: HAL1."},
        {"tecon:5", "230-0012", "alarm.01=20000 -alarm.03", "were not checked: alarm.03."},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Values *values = set_up(cases[i][0], cases[i][1], cases[i][2]);
        cr_expect_str_eq(listed(values), "", "%s: %s", cases[i][2], listed(values));
        cr_expect(strstr(words_of(values), cases[i][3]) != NULL, "%s: %s", cases[i][2],
                  words_of(values));
    }
    cr_assert_str_eq(words_of(set_up("tlk:1", "TLK41", "")), "");
}

Test(review, a_chiller_below_zero_is_sound)
{
    CHECK("tlk:1", "TLK41", {"Func=1 SPLL=-400 SPHL=-100 SP1=-200 AL1=-50 nSP=2 SP2=0", ""});
    CHECK("ssc:12", "SSC-8401", {"sp-low=-40 sp-high=-10 sp1=-20 sp2=0 out-limit=0", ""});
    CHECK("modbus:5", "Autonics-TK", {"outputs=0 td-cool=90 ti-cool=10", ""},
          {"outputs=2 td-cool=90 ti-cool=10", "warning:td-cool,ti-cool"});
}

Test(review, a_tlks_measuring_range)
{
    CHECK("tlk:1", "TLK41", {"HCFG=1 SEnS=0 AL1=9000", "error:AL1,SEnS"},
          {"HCFG=1 SEnS=0 AL1=8500", ""}, {"HCFG=1 SEnS=0 AL1=9000 Unit=1", ""},
          {"HCFG=1 SEnS=0 dP=0 AL1=1563 Unit=1 SPHL=400 SP1=100", "error:AL1,SEnS"},
          {"SEnS=8 AL1t=4 AL1=3100", "error:AL1,SEnS"}, {"SEnS=8 SPHL=5000", "warning:SPHL,SEnS"},
          {"SEnS=8 SPHL=9999", ""}, {"SEnS=10 AL1=9000", ""},
          {"HCFG=1 SEnS=2 SP1=1200 AL1t=0 AL1=0 Func=1 SPHL=9999", "error:SP1,SEnS"},
          {"HCFG=2 AL1=4500", "error:AL1,FSC"}, {"HCFG=0 FSC=1000", ""});
}

Test(review, a_tlks_setpoints_and_control)
{
    CHECK("tlk:1", "TLK41", {"SPHL=900", "error:SP1,SPHL"}, {"SPLL=1100", "error:SP1,SPLL"},
          {"SP2=3900", ""}, {"nSP=2 SP2=3900", "warning:SP2,AL1"},
          {"nSP=2 SP2=3900 SPAt=2", "error:AL1,SP2"}, {"nSP=2 SP2=0 OAL2=2 AL2=500", ""},
          {"dEr=61", "warning:dEr,Int"}, {"dEr=60", ""}, {"dEr=61 Int=0", ""},
          {"dEr=61 Cont=1", ""}, {"dEr=61 Pb=0", ""}, {"OPE=1", "error:OPE"}, {"OPE=-50", ""},
          {"OPE=100 Func=1", ""}, {"Auto=1", "warning:Auto"}, {"Auto=2", ""}, {"Auto=3", ""},
          {"Auto=1 Cont=2", ""}, {"O1F=0 -O3F -O4F", "warning:O1F,O2F"}, {"-O1F Ao1F=1", ""},
          {"Cont=3", "error:Cont,O1F,O2F,O3F,O4F"}, {"Cont=3 O3F=2", ""}, {"ro1H=0", "error:ro1H"},
          {"Auto=1 OPE=5", "error:OPE warning:Auto"});
}

/* Rows 1 to 4 are the first loop's high, low, over and under. A segment's row 5 is the next. */
Test(review, a_tecon_and_its_programs)
{
    CHECK("tecon:5", "230-0012", {"", ""}, {"alarm.01=900", "error:alarm.01,sp1"},
          {"alarm.02=1100", "error:alarm.02,sp1"}, {"alarm.06=900", "error:alarm.06,sp2"},
          {"alarm.02=200", ""}, {"control.03=90", "warning:control.03,control.02"},
          {"control.03=90 control.02=0", ""}, {"alarm.01=20000", "warning:alarm.01"},
          {"alarm.01=20000 alarm.03=100", ""},
          {"program.1.01=3000 program.1.03=5 program.1.05=2 program.2.01=4500 program.2.03=5",
           "error:program.2.01,alarm.01"},
          {"program.7.01=4100 program.7.05=3 program.3.01=4500 program.3.02=1 program.3.05=7",
           "error:program.3.01,program.7.01,alarm.01"},
          {"alarm.02=500 program.9.01=300 program.9.03=5", "error:program.9.01,alarm.02"},
          {"program.9.01=4500", "warning:program.9.01,alarm.01"},
          {"alarm.02=500 program.9.01=200", ""}, {"-sp1 alarm.02=4100", "error:alarm.02,alarm.01"});
    assert_has(words_of(set_up("tecon:5", "230-0012", "program.2.01=4500 program.2.03=5")),
               "Segment 2 goes to 450.0 °C, which is at or above the high alarm at 400.0 °C");
}

Test(review, makes_whose_alarm_codes_are_not_published)
{
    CHECK("ssc:12", "SSC-8401", {"", ""}, {"alarm1=5", ""}, {"tv=90", "warning:tv,tn"},
          {"tv-cool=9 tn-cool=5 xp-cool=3", "warning:tv-cool,tn-cool"}, {"tv-cool=9 xp-cool=3", ""},
          {"alarm-film=150 sp1=200", "warning:alarm-film,sp1"}, {"alarm-film=0", ""},
          {"sp1=450 alarm-film=500", "error:sp1,sp-high"}, {"out-limit=0", ""},
          {"out-limit=0 out-limit-cool=0", "error:out-limit,out-limit-cool"},
          {"alarm-pressure-low=5 alarm-pressure-high=2",
           "error:alarm-pressure-low,alarm-pressure-high"});
    CHECK("ssc:12", "Elotech-multizone", {"", ""}, {"alarm1=5", ""}, {"tv=90", "warning:tv,tn"},
          {"tv=90 xp=0", ""}, {"sp2=500", "warning:sp2,sp-high"});
    assert_has(words_of(set_up("ssc:12", "SSC-8401", "")), "The alarm limits were not checked");
}

Test(review, a_thermal_relay)
{
    CHECK("ziehl:3", "TR800", {"", ""},
          {"sensor.2.alarm1-on=9000", "error:sensor.2.alarm1-on,sensor.2.type"},
          {"sensor.2.alarm1-on=9000 sensor.2.type=8", ""},
          {"sensor.2.alarm1-on=9000 sensor.2.type=0", ""},
          {"sensor.2.alarm1-on=9000 sensor.2.alarm1=0", ""},
          {"sensor.2.alarm1-on=9000 sensor.2.scaling=1", ""});
    const Values *values = set_up("ziehl:3", "TR800", "");
    for (int sensor = 1; sensor <= 8; sensor++)
        settings_put(values, scratch_format("sensor.%d.alarm1=0", sensor));
    assert_has(words_of(values), "no over-temperature alarm");
}

Test(review, the_modbus_makes)
{
    CHECK("modbus:1", "Eurotherm-2400", {"alarm1=9000", "error:alarm1,sp1"},
          {"alarm1=130000", "error:alarm1,range-high"}, {"out-on-break=300", "error:out-on-break"},
          {"out-on-break=300 action=1", ""}, {"alarm1-type=16 alarm1=500", ""},
          {"alarm1-type=18", "warning:alarm1-type,alarm2-type,alarm3-type,alarm4-type"},
          {"td=90", "warning:td,ti"}, {"td=90 pid-set=1", ""},
          {"pid-set=1 td2=90 ti2=10", "warning:td2,ti2"}, {"sp2-high=5000", "warning:sp2,sp2-high"},
          {"source=1 alarm2-type=1 alarm2=15000", ""},
          {"program.2.1.type=4 program.2.1.target=45000",
           "error:program.2.1.target,sp1-high error:program.2.1.target,alarm1"},
          {"program.2.2.type=4 program.2.2.target=45000", ""});
    CHECK("modbus:2", "Watlow-PM", {"alarm1-high=500", "error:alarm1-high,sp1"},
          {"alarm1-low=2000", ""}, {"on-fault=14", "error:on-fault"}, {"on-fault=100", ""},
          {"alarm1-type=24 alarm1-sides=13 alarm1-high=100 alarm1-low=-100", ""},
          {"heat-control=62", "warning:heat-control,cool-control"},
          {"heat-control=62 cool-control=71 alarm1-type=62", ""}, {"td=90 heat-control=64", ""},
          {"program.1.type=143 program.1.target=3900", "error:program.1.target,alarm1-high"});
    CHECK("modbus:3", "Omron-E5CC", {"alarm1=5", ""}, {"out-on-fault=500", "error:out-on-fault"},
          {"out-stopped=500", "warning:out-stopped"}, {"td=900", "warning:td,ti"},
          {"alarm1-type=9", "warning:alarm1-type,alarm2-type,alarm3-type,alarm4-type"});
    CHECK("modbus:4", "Delta-DTB", {"td=90", "warning:td,ti"}, {"alarm1-type=7", ""},
          {"alarm1-type=7 alarm2-type=14 alarm3-type=13",
           "warning:alarm1-type,alarm2-type,alarm3-type"},
          {"program.3.0.target=4500 program.3.0.time=10", "error:program.3.0.target,sp-high"},
          {"sp-low=500", ""});
    CHECK("modbus:5", "Autonics-TK", {"alarm1-type=0", "warning:alarm1-type,alarm2-type"},
          {"td=90", "warning:td,ti"});
    CHECK("modbus:6", "West-6100", {"td=90", "warning:td,ti"}, {"td=90 pb=0", ""},
          {"alarm1=5", ""});
    CHECK("modbus:7", "JUMO-diraTRON", {"tv1=9000", ""});
}

Test(review, every_simulated_type_is_sound)
{
    const Catalogue *catalogue = scratch_catalogue();
    size_t checked = 0;
    for (size_t i = 0; i < catalogue->type_count; i++) {
        const DeviceType *type = catalogue->types[i];
        if (text_equal(type->family, "elotech") || text_equal(type->name, "TR-mode-0"))
            continue;
        const Values *values = set_up(scratch_format("%s:1", type->family), type->name, "");
        cr_expect_str_eq(listed(values), "", "%s: %s", type->name, words_of(values));
        assert_lacks(words_of(values), "a code that its table lacks");
        checked++;
    }
    cr_assert_gt(checked, 140);
}

Test(review, a_backup_gives_what_its_device_gives)
{
    Rig *rig = rig_new("[tlk:1]\nunavailable=O3F, O4F, OAL3, AL3t, Ao1F\nO1F=OFF\nOAL1=OFF\n"
                       "[modbus:2]\ntype=Eurotherm-2400\nprogram.1.1.type=dwell\n"
                       "program.1.2.type=step\nprogram.1.2.target=390\n");
    const char *const names[][2] = {{"tlk:1", "warning:O1F,O2F warning:OAL1,AL1t,OAL2,AL2t"},
                                    {"modbus:2", "error:program.1.2.target,alarm1"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Snapshot taken;
        Snapshots loaded;
        assert_ok(rig, snapshot_take(rig_device(rig, names[i][0]), PURPOSE_USER, (Progress){0},
                                     &taken, &rig->error));
        assert_ok(rig, backup_save(scratch_path("b.ini"), &taken, 1, &rig->error));
        assert_ok(rig,
                  backup_load(scratch_catalogue(), scratch_path("b.ini"), &loaded, &rig->error));
        cr_assert_str_eq(listed(&taken.values), names[i][1]);
        cr_assert_str_eq(listed(&loaded.items[0].values), names[i][1]);
        cr_assert_str_eq(words_of(&loaded.items[0].values), words_of(&taken.values));
        snapshot_free(&taken);
        snapshots_free(&loaded);
    }
}

Test(review, what_is_missing_is_told_and_never_guessed)
{
    const Values *few = settings_of("TLK41", "dP=1 SP1=1000 OPE=50");
    cr_assert_str_eq(listed(few), "");
    assert_has(words_of(few), "These have no value, and were not checked: ");
    const Values *const blind[] = {&(Values){0}, set_up("ziehl:3", "TR600", "")};
    for (size_t i = 0; i < COUNT_OF(blind); i++) {
        Review review = review_values(blind[i]);
        cr_assert(!review.is_checked && review.unchecked_count == 1);
        review_free(&review);
    }
}
