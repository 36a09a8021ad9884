#include "table/alarm_limits.h"

#include "base/text.h"
#include "tests/support/scratch.h"
#include "tests/table/settings.h"

SUITE(alarm_limits);

static const char TLK[] = "dP=1 pv-dp=1 Unit=0 sp=2400 OAL2=1 AL2t=1 Ab2=0 AL2=2600 HAL2=10";

/* "KEY>TRIPS/CLEARS" for each. */
static const char *listed(const Values *values, uint8_t channel)
{
    AlarmLimit limits[ALARM_LIMIT_COUNT];
    char text[512] = "";
    const size_t count = alarm_limits_of(values, channel, limits);
    for (size_t i = 0; i < count; i++) {
        text_join(text, sizeof text, " ", values->model->params[limits[i].param].key);
        text_append(text, sizeof text, "%c%s", limits[i].is_high ? '>' : '<',
                    decimal_text(limits[i].trips).text);
        if (limits[i].has_clears)
            text_append(text, sizeof text, "/%s", decimal_text(limits[i].clears).text);
    }
    return scratch_format("%s", text);
}

static const char *spelt_with(const Values *values, const char *key, const Reading *wanted)
{
    char text[128];
    return alarm_limits_spell(values, settings_key(values, key), wanted, text, sizeof text)
               ? scratch_format("%s", text)
               : "-";
}

static const char *spelt(const Values *values, const char *key)
{
    return spelt_with(values, key, NULL);
}

static const char *spelt_if(const Values *values, const char *key, int64_t count)
{
    const Decimal step = values->readings[settings_key(values, key)].step;
    return spelt_with(values, key, &(Reading){READING_OK, count, .step = step});
}

Test(alarm_limits, each_type_of_a_tlk_trips_as_its_manual_says)
{
    static const char *const cases[][3] = {
        {"AL2t=0 AL2=2000", "AL2<200.0/201.0", "trips below 200.0 °C, clears above 201.0"},
        {"AL2t=1 AL2=2600", "AL2>260.0/259.0", "trips above 260.0 °C, clears below 259.0"},
        {"AL2t=2 AL2L=1000 AL2H=3000", "AL2L<100.0/101.0 AL2H>300.0/299.0",
         "trips below 100.0 or above 300.0 °C, clears from 101.0 to 299.0"},
        {"AL2t=3 AL2=-50", "AL2<235.0/236.0", "trips below 235.0 °C, clears above 236.0"},
        {"AL2t=3 AL2=50", "AL2<245.0/246.0", "trips below 245.0 °C, clears above 246.0"},
        {"AL2t=4 AL2=50", "AL2>245.0/244.0", "trips above 245.0 °C, clears below 244.0"},
        {"AL2t=5 AL2L=-100 AL2H=55", "AL2L<230.0/231.0 AL2H>245.5/244.5",
         "trips below 230.0 or above 245.5 °C, clears from 231.0 to 244.5"},
    };
    const Values *values = settings_of("TLK41", TLK);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        settings_put(values, cases[i][0]);
        cr_assert_str_eq(listed(values, 1), cases[i][1]);
        cr_assert_str_eq(spelt(values, "AL2t"), cases[i][2]);
        cr_assert_str_eq(spelt(values, "HAL2"), cases[i][2]);
        cr_assert_str_eq(listed(values, 2), "");
    }
}

Test(alarm_limits, an_edit_is_spelt_before_it_is_written)
{
    const Values *values = settings_of("TLK41", TLK);
    cr_assert_str_eq(spelt_if(values, "AL2", 2705), "trips above 270.5 °C, clears below 269.5");
    cr_assert_str_eq(spelt_if(values, "AL2t", 4), "trips above 500.0 °C, clears below 499.0");
    cr_assert_str_eq(spelt_if(values, "HAL2", 0), "trips above 260.0 °C");
    cr_assert_str_eq(spelt_if(values, "Ab2", 12),
                     "trips above 260.0 °C, and stays until it is reset");
    cr_assert_str_eq(spelt_if(values, "OAL2", 0), "-");
    cr_assert_str_eq(spelt(values, "Pb"), "-");
    cr_assert_str_eq(spelt(values, "AL1"), "-");
    cr_assert_str_eq(listed(values, 1), "AL2>260.0/259.0");
}

Test(alarm_limits, a_band_that_cannot_work_says_so)
{
    const Values *values = settings_of("TLK41", TLK);
    settings_put(values, "AL2t=2 AL2L=1000");
    cr_assert_str_eq(spelt(values, "AL2L"), "-", "half of it is not read");
    settings_put(values, "AL2H=1010");
    assert_has(spelt(values, "AL2L"), "and never clears");
    assert_has(spelt_if(values, "AL2H", 900), "so always");
}

Test(alarm_limits, what_is_not_known_gives_no_limit)
{
    static const char *const needed[] = {"OAL2", "AL2t", "AL2", "sp"};
    for (size_t i = 0; i < COUNT_OF(needed); i++) {
        const Values *values = settings_of("TLK41", TLK);
        settings_put(values, "AL2t=4");
        values->readings[settings_key(values, needed[i])].state = READING_UNREAD;
        cr_assert_str_eq(listed(values, 1), "", "without %s", needed[i]);
    }
    const Values *values = settings_of("TLK41", TLK);
    settings_put(values, "AL2t=4 sp=10003");
    cr_assert_str_eq(listed(values, 1), "", "10003 is a state");
    settings_put(values, "AL2t=6 sp=100");
    cr_assert_str_eq(listed(values, 1), "");
    settings_put(values, "AL2t=1");
    values->readings[settings_key(values, "Ab2")].state = READING_UNREAD;
    cr_assert_str_eq(listed(values, 1), "AL2>260.0", "it may latch");
}

Test(alarm_limits, a_tecon_counts_its_band_from_each_loop_s_setpoint)
{
    /* Alarm table 301: one maximum, minimum and band for eight loops. */
    const Values *values = settings_of(
        "238-0015", "alarm.01=4000 alarm.02=-500 alarm.03=50 alarm.04=80 sp1=1000 sp8=600");
    cr_assert_str_eq(listed(values, 1),
                     "alarm.01>400.0 alarm.02<-50.0 alarm.03>105.0 alarm.04<92.0");
    cr_assert_str_eq(listed(values, 8),
                     "alarm.01>400.0 alarm.02<-50.0 alarm.03>65.0 alarm.04<52.0");
    cr_assert_str_eq(spelt(values, "alarm.02"), "trips below -50.0 °C");
    cr_assert_str_eq(spelt(values, "alarm.03"), "-", "each loop has its own");
    settings_put(values, "alarm.03=0");
    cr_assert_str_eq(listed(values, 1), "alarm.01>400.0 alarm.02<-50.0 alarm.04<92.0");

    /* Table 317 has limits for pairs of sensors, and 319 for each. */
    values = settings_of("234-0010", "alarm.01=100 alarm.03=300 alarm.05=500");
    cr_assert_str_eq(listed(values, 2), "alarm.01>10.0");
    cr_assert_str_eq(listed(values, 3), "alarm.03>30.0");
    values = settings_of("237-0010", "alarm.01=100 alarm.03=300 alarm.05=500");
    cr_assert_str_eq(listed(values, 2), "alarm.03>30.0");

    values = settings_of("230-0090", "alarm.04=25 sp1=1000");
    cr_assert_str_eq(spelt(values, "alarm.04"), "trips below 97.5 °C");
}

Test(alarm_limits, a_ziehl_trips_away_from_where_it_clears)
{
    const Values *values = settings_of(
        "TR800", "sensor.3.type=1 sensor.3.unit=0 sensor.3.decimals=1 alarm.1.latching=0 "
                 "alarm.2.latching=0 sensor.3.alarm1=1 sensor.3.alarm1-on=1200 "
                 "sensor.3.alarm1-off=1150 sensor.3.alarm2=1 sensor.3.alarm2-on=50 "
                 "sensor.3.alarm2-off=80 sensor.3.alarm1-night-on=900 "
                 "sensor.3.alarm1-night-off=850");
    cr_assert_str_eq(listed(values, 3),
                     "sensor.3.alarm1-on>120.0/115.0 sensor.3.alarm2-on<5.0/8.0");
    cr_assert_str_eq(listed(values, 2), "");
    cr_assert_str_eq(spelt(values, "sensor.3.alarm1"), "trips above 120.0 °C, clears below 115.0");
    cr_assert_str_eq(spelt(values, "sensor.3.alarm1-night-off"),
                     "trips above 90.0 °C, clears below 85.0");
    cr_assert_str_eq(spelt(values, "sensor.3.type"), "-");
    settings_put(values, "alarm.1.latching=1 sensor.3.alarm2-off=50");
    cr_assert_str_eq(listed(values, 3), "sensor.3.alarm1-on>120.0");
    settings_put(values, "sensor.3.alarm1=0");
    cr_assert_str_eq(listed(values, 3), "");
}

Test(alarm_limits, a_limit_that_may_be_relative_is_not_guessed_at)
{
    const Values *ssc =
        settings_of("SSC-8401", "unit=0 sp=200 alarm1=250 alarm-config=0 alarm-film=265");
    const Values *zone = settings_of("RT7000", "sp=200 alarm1=260 alarm1-config=0");
    cr_assert_str_eq(listed(ssc, 1), "");
    cr_assert_str_eq(spelt(ssc, "alarm1"), "-");
    cr_assert_str_eq(spelt(ssc, "alarm-film"), "trips above 265 °C");
    cr_assert_str_eq(listed(zone, 1), "");
    cr_assert_str_eq(listed(settings_of("Example", "alarm1=2500"), 1), "alarm1>250.0");
}

Test(alarm_limits, the_rows_that_it_needs_are_enough)
{
    const Values *all = settings_of("TLK43", TLK);
    const Values *some = settings_of("TLK43", "");
    size_t params[ALARM_NEEDS_LIMIT];
    settings_put(all, "AL2t=5 AL2L=-100 AL2H=55");
    const size_t count = alarm_limits_needs(all->model, 1, params);
    cr_assert_eq(count, 3 * 7 + 1);
    for (size_t i = 0; i < count; i++)
        some->readings[params[i]] = all->readings[params[i]];
    cr_assert_str_eq(listed(some, 1), "AL2L<230.0/231.0 AL2H>245.5/244.5");
    cr_assert_eq(alarm_limits_needs(scratch_model("TR800"), 8, params), 4 * 4 + 1);
}
