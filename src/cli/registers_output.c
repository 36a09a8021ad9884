#include "cli/registers_output.h"

#include <math.h>
#include <stdlib.h>

#include "base/float32.h"
#include "base/text.h"
#include "cli/output.h"
#include "jobs/register_forms.h"
#include "jobs/register_match.h"

enum { RUNS_SIZE = 2000 };

static Decimal value_of(const RegisterMatch *match, const RegisterMap *map)
{
    Decimal value = {0};
    register_match_value(match, map, &value);
    return value;
}

static bool has_value(const RegisterMatch *match, const RegisterSample *sample)
{
    Decimal value;
    return sample->failure == NULL && register_match_is_fresh(match, sample->map, sample->since) &&
           register_match_value(match, sample->map, &value);
}

static void print_matches(const RegisterSample *sample)
{
    const RegisterMatches matches = sample->matches;
    Columns columns = {0};
    if (matches.count > 0)
        columns_add_row(&columns, (const char *[]){_("Address"), "", _("Value"), _("Read as")}, 4);
    else
        output_remark("nothing that was read in the %s area matches %s",
                      AREA_NAMES[sample->map->area], decimal_text(*sample->shown).text);
    for (size_t i = 0; i < matches.count; i++) {
        const RegisterMatch *match = &matches.items[i];
        if (!has_value(match, sample))
            continue;
        char hex[8];
        text_format(hex, sizeof hex, "0x%04X", match->address);
        columns_add_row(&columns,
                        (const char *[]){decimal_text((Decimal){match->address, 0}).text, hex,
                                         decimal_text(value_of(match, sample->map)).text,
                                         register_match_text(match).text},
                        4);
    }
    columns_print(&columns);
}

static void add_headings(const RegisterSample *sample, Columns *columns)
{
    const char *cells[COLUMN_LIMIT] = {_("Address"), ""};
    size_t count = 2;
    for (RegisterForm form = FORM_UNSIGNED; form < register_form_count(sample->map->area); form++)
        cells[count++] = place_is_bit(sample->map->area) ? _("Value") : _(FORM_HEADINGS[form]);
    cells[count++] = sample->device->node.values.model != NULL ? _("Row") : "";
    cells[count++] = "";
    columns_add_row(columns, cells, count);
}

static void add_register(const RegisterSample *sample, uint32_t address, Columns *columns)
{
    const RegisterMap *map = sample->map;
    const bool is_fresh = register_map_is_fresh(map, address, sample->since);
    const DecimalText number = decimal_text((Decimal){address, 0});
    DecimalText forms[FORM_COUNT];
    char hex[8];
    char change[48] = "";
    text_format(hex, sizeof hex, "0x%04X", address);
    const char *cells[COLUMN_LIMIT] = {number.text, hex};
    size_t count = 2;
    for (RegisterForm form = FORM_UNSIGNED; form < register_form_count(map->area); form++) {
        forms[form] =
            is_fresh ? register_form(map, address, form, sample->since) : (DecimalText){"-"};
        cells[count++] = forms[form].text;
    }
    if (!is_fresh)
        text_copy(change, sizeof change, _("not read"));
    else if (map->cells[address].changed >= sample->since)
        text_format(change, sizeof change, _("* was %u"), map->cells[address].before);
    cells[count++] = register_key(&sample->device->node, map->area, address);
    cells[count++] = change;
    columns_add_row(columns, cells, count);
}

/* Silence about a value would say that it still holds. */
static bool is_news(const RegisterSample *sample, uint32_t address)
{
    const RegisterCell *cell = &sample->map->cells[address];
    const bool is_fresh = register_map_is_fresh(sample->map, address, sample->since);
    if (sample->previous == 0 || sample->map->failed >= sample->previous)
        return is_fresh;
    return is_fresh ? cell->changed >= sample->since : cell->has_word;
}

void registers_print(const RegisterSample *sample)
{
    const TimeText time = clock_time_of_day(clock_wall());
    if (sample->failure != NULL) {
        output_line(_("%s  no values: %s"), time.text, sample->failure);
        return;
    }
    if (sample->shown != NULL) {
        if (sample->is_live)
            output_line("%s", time.text);
        print_matches(sample);
        return;
    }
    Columns columns = {0};
    for (size_t i = 0; i < sample->range_count; i++) {
        for (uint32_t address = sample->ranges[i].first; address <= sample->ranges[i].last;
             address++) {
            if (!is_news(sample, address))
                continue;
            if (columns.count == 0)
                add_headings(sample, &columns);
            add_register(sample, address, &columns);
        }
    }
    if (sample->is_live)
        output_line("%s%s", time.text, columns.count == 0 ? _("  no change") : "");
    columns_print(&columns);
}

static bool spell_runs(const RegisterSample *sample, CellState state, char out[RUNS_SIZE])
{
    out[0] = '\0';
    for (size_t i = 0; i < sample->range_count; i++)
        register_map_spell_runs(sample->map, state, sample->ranges[i], out, RUNS_SIZE);
    return out[0] != '\0';
}

void registers_tell_gaps(const RegisterSample *sample)
{
    char runs[RUNS_SIZE];
    const uint16_t first = (uint16_t)sample->ranges[0].first;
    const DecimalText spelt = decimal_text((Decimal){first, 0});
    Error why;
    if (!spell_runs(sample, CELL_READ, runs) &&
        place_is_suspect(&(Place){.address = first, .spelt = spelt.text}, &why))
        output_remark("%s", why.text);
    if (!spell_runs(sample, CELL_READ, runs))
        output_remark("nothing is readable there: %s", sample->map->objection.text);
    else if (sample->covered != NULL)
        output_remark("readable: %s", runs);
    else if (spell_runs(sample, CELL_REFUSED, runs))
        output_remark("refused: %s", runs);
    if (sample->covered != NULL) {
        output_remark("%s", sample->covered);
        return;
    }
    if (spell_runs(sample, CELL_IGNORED, runs))
        output_remark("not answered: %s", runs);
    if (spell_runs(sample, CELL_UNASKED, runs))
        output_remark("not asked for, as each silence costs seconds: %s; name them to try them",
                      runs);
}

/* By way of its shortest text, so that 183.4 does not become 183.399993896484. */
static json_t *json_float(const RegisterSample *sample, uint32_t address, WordOrder order)
{
    if (!register_map_is_fresh(sample->map, address + 1, sample->since))
        return json_null();
    const double value =
        strtod(float32_text(register_pair(sample->map, address, order)).text, NULL);
    return isfinite(value) ? json_real(value) : json_null();
}

static json_t *json_register(const RegisterSample *sample, uint32_t address)
{
    const RegisterMap *map = sample->map;
    const RegisterCell *cell = &map->cells[address];
    const Micros since = sample->since;
    const char *key = register_key(&sample->device->node, map->area, address);
    json_t *item = json_pack("{s:i,s:i}", "address", (int)address, "value", (int)cell->word);
    if (!place_is_bit(map->area))
        json_object_update_new(
            item, json_pack("{s:i,s:s,s:o,s:o,s:s}", "signed", (int)(int16_t)cell->word, "hex",
                            register_form(map, address, FORM_HEX, since).text, "float_high_first",
                            json_float(sample, address, ORDER_HIGH_FIRST), "float_low_first",
                            json_float(sample, address, ORDER_LOW_FIRST), "text",
                            register_form(map, address, FORM_TEXT, since).text));
    if (key[0] != '\0')
        json_object_set_new(item, "key", json_text(key));
    if (sample->is_live)
        json_object_set_new(item, "changed", json_boolean(cell->changed >= since));
    return item;
}

static json_t *json_runs(const RegisterSample *sample, CellState state)
{
    json_t *runs = json_array();
    for (size_t i = 0; sample->failure == NULL && i < sample->range_count; i++)
        for (AddressRange rest = sample->ranges[i], run;
             register_map_next_run(sample->map, state, rest, &run); rest.first = run.last + 1)
            json_array_append_new(
                runs, json_pack("{s:i,s:i}", "first", (int)run.first, "last", (int)run.last));
    return runs;
}

static json_t *json_matches(const RegisterSample *sample)
{
    const RegisterMatches matches = sample->matches;
    json_t *items = json_array();
    for (size_t i = 0; i < matches.count; i++) {
        const RegisterMatch *match = &matches.items[i];
        if (!has_value(match, sample))
            continue;
        json_array_append_new(
            items,
            json_pack("{s:i,s:i,s:s,s:s?,s:o,s:o,s:o*}", "address", (int)match->address, "length",
                      (int)match->length, "type", NUMBER_TYPE_NAMES[match->type], "order",
                      ORDER_NAMES[match->order], "factor", json_decimal(match->factor), "value",
                      json_decimal(value_of(match, sample->map)), "unproven",
                      match->is_unproven ? json_true() : NULL));
    }
    return items;
}

void registers_print_json(const RegisterSample *sample)
{
    json_t *registers = json_array();
    for (size_t i = 0; i < sample->range_count; i++)
        for (uint32_t address = sample->ranges[i].first; address <= sample->ranges[i].last;
             address++)
            if (register_map_is_fresh(sample->map, address, sample->since))
                json_array_append_new(registers, json_register(sample, address));
    json_t *result = json_pack("{s:s,s:s,s:o,s:o}", "device", device_id(sample->device).text,
                               "area", AREA_NAMES[sample->map->area], "registers", registers,
                               "ranges", json_runs(sample, CELL_READ));
    if (sample->covered != NULL)
        json_object_set_new(result, "covered", json_text(sample->covered));
    else
        json_object_set_new(result, "unasked", json_runs(sample, CELL_UNASKED));
    if (sample->shown != NULL)
        json_object_set_new(result, "matches", json_matches(sample));
    if (sample->is_live)
        json_object_set_new(result, "time", json_string(clock_iso(clock_wall()).text));
    if (sample->failure != NULL)
        json_object_set_new(result, "error", json_text(sample->failure));
    output_json(json_labelled(result, sample->device->label));
}
