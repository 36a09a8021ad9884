
#include "base/random.h"
#include "base/text.h"
#include "table/scaled.h"
#include "table/value.h"
#include "tests/support/scratch.h"

SUITE(value);

static void free_values(void *values)
{
    values_free(values);
}

/* Every reading 0, but for the decimals. */
static Values *values_of(const char *type, int64_t decimals)
{
    static Values all[256];
    static size_t used;
    Values *values = &all[used++];
    *values = values_new(scratch_model(type));
    scratch_defer(free_values, values);
    const Model *model = values->model;
    for (size_t i = 0; i < model->count; i++)
        values->readings[i] = (Reading){.state = READING_OK, .step = {1, 0}};
    for (size_t i = 0; i < model->count; i++) {
        if (model->params[i].factor.param != NO_PARAM)
            values->readings[model->params[i].factor.param].count = decimals;
        if (model->params[i].upper.param != NO_PARAM)
            values->readings[model->params[i].upper.param].count = 900;
    }
    for (size_t i = 0; i < model->count; i++)
        values_set_step(values, i);
    return values;
}

/* The count that the text stands for, or the complaint. */
static const char *parsed(const Values *values, const char *key, const char *text)
{
    Reading reading;
    Error error;
    if (value_parse(values, model_find(values->model, key), text, &reading, &error) != STATUS_OK)
        return scratch_format("%s", error.text);
    return scratch_format("%lld", (long long)reading.count);
}

static const char *shown(const Values *values, const char *key, int64_t count)
{
    const size_t param = model_find(values->model, key);
    const Reading reading = {READING_OK, count, .step = values->readings[param].step};
    return scratch_format("%s", value_with_unit(values, param, &reading).text);
}

Test(value, decimals_are_read_exactly)
{
    static const char *const good[][2] = {{"12.5", "12.5"},
                                          {"12,5", "12.5"},
                                          {"-0.5", "-0.5"},
                                          {"+7", "7"},
                                          {".5", "0.5"},
                                          {"5.", "5"},
                                          {"-0200.00", "-200.00"},
                                          {"−3", "-3"},
                                          {"1.000000000", "1.000000"}};
    static const char *const bad[] = {"",    "-",    ".",         "1.2.3",        "1,234.5",
                                      "1e3", "0x10", "1 2",       "--1",          "12°C",
                                      "nan", "inf",  "0.0000001", "1000000000000"};
    Decimal value;
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        cr_assert(decimal_parse(good[i][0], &value), "%s", good[i][0]);
        cr_assert_str_eq(decimal_text(value).text, good[i][1]);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        cr_assert_not(decimal_parse(bad[i], &value), "%s", bad[i]);
}

Test(value, any_decimal_survives_its_text)
{
    uint64_t seed = 1;
    for (int i = 0; i < 100000; i++) {
        const Decimal value = {(int64_t)random_below(&seed, 2000000000) - 1000000000,
                               (uint8_t)random_below(&seed, 7)};
        const Decimal step = {1 + random_below(&seed, 50), (uint8_t)random_below(&seed, 5)};
        Decimal again = {0};
        const int64_t down = decimal_count_down(value, step);
        const int64_t up = decimal_count_up(value, step);
        if (!decimal_parse(decimal_text(value).text, &again) || again.units != value.units ||
            again.places != value.places || decimal_compare(decimal_times(step, down), value) > 0 ||
            decimal_compare(decimal_times(step, up), value) < 0 || up - down > 1)
            cr_assert_fail("%s in steps of %s", decimal_text(value).text, decimal_text(step).text);
    }
}

Test(value, tenths_are_not_truncated)
{
    const Values *values = values_of("230-0012", 0);
    cr_assert_str_eq(parsed(values, "control.01", "5.1"), "51");
    cr_assert_str_eq(parsed(values, "control.01", "5,1"), "51");
    cr_assert_str_eq(parsed(values, "control.11", "0.29"), "29");
    assert_has(parsed(values, "control.01", "5.15"), "finer than the field");
    assert_has(parsed(values, "control.01", "999.1"), "0.0 to 999.0 °C");
}

Test(value, a_field_is_signed_where_its_lower_limit_is_negative)
{
    const Model *model = scratch_model("590-0012");
    const Param *next = &model->params[model_find(model, "program.1.02")];
    const Param *hours = &model->params[model_find(model, "program.1.04")];
    const Param *cold = &model->params[model_find(model, "alarm.04")];
    cr_assert_eq(table_count_of(next->table, next->row, 0xC7), 199);
    cr_assert_eq(table_count_of(hours->table, hours->row, 0xFF), -1);
    cr_assert_str_eq(
        shown(values_of("590-0012", 0), "alarm.04", table_count_of(cold->table, cold->row, 0xFFFB)),
        "-0.5 °C");
}

Test(value, a_factor_of_25_takes_only_its_multiples)
{
    const Values *values = values_of("501A4010", 0);
    cr_assert_str_eq(parsed(values, "program.1.05", "75"), "3");
    assert_has(parsed(values, "program.1.05", "30"), "steps of 25");
}

Test(value, tlk_spellings)
{
    const Values *values = values_of("TLK41", 1);
    cr_assert_str_eq(parsed(values, "Int", "off"), "0");
    cr_assert_str_eq(parsed(values, "St.P", "OFF"), "-101");
    assert_has(parsed(values, "St.P", "-101"), "out of range");
    cr_assert_str_eq(parsed(values, "SLor", "inf"), "10000");
    cr_assert_str_eq(shown(values, "SLor", 12000), "InF");
    cr_assert_str_eq(shown(values, "SSt", 800), "InF");
    cr_assert_str_eq(parsed(values, "dur.t", "1:30"), "130");
    cr_assert_str_eq(parsed(values, "dur.t", "2"), "200");
    assert_has(parsed(values, "dur.t", "1.75"), "no time");
    assert_has(parsed(values, "dur.t", "1.5"), "no time");
    cr_assert_str_eq(parsed(values, "AL1d", "30"), "30");
    cr_assert_str_eq(parsed(values, "Ab1", "start-up+latched"), "5");
    cr_assert_str_eq(shown(values, "Ab1", 10), "delayed+acknowledgeable");
    assert_has(parsed(values, "Ab1", "16"), "not a choice");
    cr_assert_str_eq(shown(values, "Cont", 4), "4");
    assert_has(parsed(values, "Cont", "3Pt"), "not a choice");
    cr_assert_str_eq(parsed(values_of("TLK43", 1), "Cont", "3pt"), "4");
    cr_assert_str_eq(shown(values, "pv", -10000), "under range");
    cr_assert_str_eq(shown(values, "pv", 10001), "A/D overflow");
}

Test(value, choices_follow_another_parameter)
{
    const Values *values = values_of("TLK41", 1);
    cr_assert_str_eq(parsed(values, "SEnS", "CrAL"), "1");
    values->readings[model_find(values->model, "HCFG")].count = 2;
    cr_assert_str_eq(parsed(values, "SEnS", "4.20"), "1");
    assert_has(parsed(values, "SEnS", "CrAL"), "use 0.20, 4.20");
    assert_has(parsed(values, "SEnS", "2"), "not a choice");
}

static void check_round_trip(const Values *values, size_t index, int64_t count, const Field *field)
{
    const Param *param = &values->model->params[index];
    const Span span = table_span(param->table, param->row);
    const Reading reading = {READING_OK, count, .step = field->step};
    const uint32_t wire = (uint32_t)((uint64_t)count & (uint64_t)(span.highest - span.lowest));
    const int64_t back = row_is_scaled(param->row)
                             ? scaled_count(param->row, scaled_bits(param->row, count))
                             : table_count_of(param->table, param->row, wire);
    const ValueText texts[] = {value_text_of(values, index, &reading),
                               value_spell_exactly(values, index, &reading)};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        Reading again = {0};
        Error error = {""};
        if (value_parse(values, index, texts[i].text, &again, &error) != STATUS_OK ||
            again.count != count || back != count)
            cr_assert_fail("%s %s: %s %s", values->model->type->name, param->key, texts[i].text,
                           error.text);
    }
}

Test(value, every_field_survives_text_and_wire)
{
    const Catalogue *catalogue = scratch_catalogue();
    uint64_t seed = 2;
    size_t checked = 0;
    for (size_t type = 0; type < catalogue->type_count; type++) {
        const Values *values = values_of(catalogue->types[type]->name, (int64_t)type % 4);
        for (size_t i = 0; i < values->model->count; i++) {
            const Param *param = &values->model->params[i];
            const Field field = value_field(values, i);
            /* Beyond so many steps, a float has fewer digits than its text. */
            const int64_t most = param->row->type == NUMBER_FLOAT ? 4000000 : INT64_MAX;
            const int64_t lowest = GREATER(field.lowest, -most);
            const uint64_t width = (uint64_t)(LESSER(field.highest, most) - lowest) + 1;
            for (uint64_t tried = 0;
                 param->row->writable && param->record <= 1 && tried < LESSER(width, 150);
                 tried++) {
                const int64_t count =
                    lowest + (int64_t)(width <= 150 ? tried : random_below(&seed, width));
                if (value_allows(values, i, &field, count)) {
                    check_round_trip(values, i, count, &field);
                    checked++;
                }
            }
        }
    }
    cr_assert_gt(checked, 300000);
}

Test(value, a_count_that_means_a_fault_is_spelt_exactly_as_its_number)
{
    const Values *values = values_of("TLK43", 1);
    const size_t param = model_find(values->model, "hb-closed");
    const Reading reading = {READING_OK, 10000, .step = values->readings[param].step};
    cr_assert_str_eq(shown(values, "hb-closed", 10000), "over range");
    cr_assert_str_eq(value_spell_exactly(values, param, &reading).text, "1000.0");
    cr_assert_str_eq(parsed(values, "hb-closed", "1000.0"), "10000");
}

Test(value, text_is_disarmed_and_spelt_in_ascii)
{
    char text[64] = "a\x1b[2J\xc2\x9b\xff Fühler";
    char ascii[64];
    text_disarm(text);
    cr_assert_str_eq(text, "a?[2J?? Fühler");
    text_to_ascii(ascii, sizeof ascii, "Fühler 20 °C");
    cr_assert_str_eq(ascii, "Fuehler 20 degC");
    text_copy(text, 3, "Fühler");
    cr_assert_str_eq(text, "F");
}
