#include "table/value.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "table/scaled.h"

static const uint32_t PADDING = 0x8000;
static const Labels NO_CHOICES = {0};

Values values_new(const Model *model)
{
    return (Values){model, memory_new(model->count, sizeof(Reading))};
}

Values values_copy(const Values *values)
{
    const Values copy = values_new(values->model);
    memcpy(copy.readings, values->readings, values->model->count * sizeof(Reading));
    return copy;
}

void values_free(Values *values)
{
    free(values->readings);
    *values = (Values){0};
}

bool values_count(const Values *values, size_t param, int64_t *count)
{
    if (param == NO_PARAM || values->readings[param].state != READING_OK)
        return false;
    *count = values->readings[param].count;
    return true;
}

static bool table_step(const Values *values, const Param *param, Decimal *step)
{
    int64_t places = 0;
    *step = param->factor.is_number ? param->factor.number : (Decimal){1, 0};
    if (param->factor.is_number)
        return true;
    const Labels *factors = &values->model->params[param->factor.param].row->factors;
    if (factors->count > 0) {
        const Label *chosen = values_count(values, param->factor.param, &places)
                                  ? labels_by_code(factors, places)
                                  : NULL;
        return chosen != NULL && decimal_parse(chosen->name, step);
    }
    /* Not its field, whose limits are those of a write: the device may hold more. */
    const Operand *most = &values->model->params[param->factor.param].upper;
    const int64_t highest =
        most->is_number ? decimal_count_down(most->number, (Decimal){1, 0}) : DECIMAL_MAX_PLACES;
    if (!values_count(values, param->factor.param, &places) || places < 0 ||
        places > LESSER(highest, DECIMAL_MAX_PLACES))
        return false;
    step->places = (uint8_t)places;
    return true;
}

void values_set_step(const Values *values, size_t param)
{
    Reading *reading = &values->readings[param];
    if (!table_step(values, &values->model->params[param], &reading->step) &&
        reading->state == READING_OK)
        reading->state = READING_UNAVAILABLE;
}

const Gate *values_closed_gate(const Values *values, Gates gates)
{
    for (const Gate *gate = gates.items; gate != NULL && gate < gates.items + gates.count; gate++) {
        const Reading *reading = &values->readings[gate->param];
        if (reading->state == READING_UNAVAILABLE
                ? !gate->codes.takes_absence
                : reading->state != READING_OK || !codes_have(gate->codes, reading->count))
            return gate;
    }
    return NULL;
}

bool values_lack(const Values *values, size_t param)
{
    const Gate *closed = values_closed_gate(values, values->model->params[param].gates);
    return closed != NULL && values->readings[closed->param].state != READING_UNREAD;
}

bool values_take_write(const Values *values, size_t param)
{
    const Param *own = &values->model->params[param];
    return (!own->row->readable || values->readings[param].state == READING_OK) &&
           (own->part_of == NO_PARAM || values->readings[own->part_of].state == READING_OK) &&
           !values_lack(values, param) && value_field(values, param).has_step;
}

/* A row's gates stand before it. What one that opens holds, only the device can tell. */
static void follow_gates(const Values *values, size_t first)
{
    const Model *model = values->model;
    bool *has_moved = memory_new(model->count, sizeof *has_moved);
    has_moved[first] = true;
    for (size_t i = first + 1; i < model->count; i++) {
        const Gates gates = model->params[i].gates;
        Reading *reading = &values->readings[i];
        for (size_t gate = 0; gate < gates.count && reading->state != READING_UNREAD; gate++)
            has_moved[i] = has_moved[i] || has_moved[gates.items[gate].param];
        if (!has_moved[i])
            continue;
        reading->state =
            values_closed_gate(values, gates) == NULL ? READING_OK : READING_UNAVAILABLE;
        values_set_step(values, i);
    }
    free(has_moved);
}

void values_assume(const Values *values, size_t param, const Reading *reading)
{
    const Micros time = values->readings[param].time;
    values->readings[param] = *reading;
    values->readings[param].time = time;
    for (size_t i = 0; values->model->params[param].gives_meaning && i < values->model->count; i++)
        if (values->model->params[i].factor.param == param)
            values_set_step(values, i);
    const Param *params = values->model->params;
    if (params[param].part_of != NO_PARAM) {
        Reading *whole = &values->readings[params[param].part_of];
        whole->count = value_with_part(params[param].row, whole->count, reading->count);
    }
    for (size_t i = 0; params[param].has_parts && i < values->model->count; i++)
        if (params[i].part_of == param)
            values->readings[i].count = value_part_of(params[i].row, reading->count);
    if (params[param].sets_limit)
        follow_gates(values, param);
}

int64_t value_part_of(const Row *part, int64_t whole)
{
    return (int64_t)(((uint64_t)whole & part->part_mask) >>
                     (uint32_t)__builtin_ctz(part->part_mask));
}

int64_t value_with_part(const Row *part, int64_t whole, int64_t count)
{
    const uint64_t bits = (uint64_t)count << (uint32_t)__builtin_ctz(part->part_mask);
    return (int64_t)(((uint64_t)whole & ~(uint64_t)part->part_mask) | (bits & part->part_mask));
}

bool values_meet(const Values *values, size_t param, Condition condition)
{
    int64_t code = 0;
    return condition.key == NULL ||
           (values_count(values, param, &code) && codes_have(condition.codes, code));
}

Reading reading_of_bits(const Param *param, uint32_t bits)
{
    const Row *row = param->row;
    bits = row->type == NUMBER_PADDED ? bits >> 16U : bits;
    if (!row_is_scaled(row))
        return (Reading){.state = READING_OK, .count = table_count_of(param->table, row, bits)};
    const int64_t count = scaled_count(row, bits);
    const bool is_minus_zero = count == 0 && bits << 1U == 0;
    return (Reading){READING_OK, count, row->factor.number,
                     .off_step = scaled_bits(row, count) != bits && !is_minus_zero ? bits : 0};
}

uint32_t reading_bits(const Param *param, const Reading *reading)
{
    if (param->row->type == NUMBER_PADDED)
        return (uint32_t)reading->count << 16U | PADDING;
    if (!row_is_scaled(param->row))
        return (uint32_t)reading->count;
    return reading->off_step != 0 ? reading->off_step : scaled_bits(param->row, reading->count);
}

Decimal reading_value(const Reading *reading)
{
    return decimal_times(reading->step, reading->count);
}

Span reading_steps_around(const Param *param, const Reading *reading)
{
    if (reading->off_step == 0)
        return (Span){reading->count, reading->count};
    const bool is_below = scaled_value(param->row, reading->off_step) <
                          scaled_value(param->row, scaled_bits(param->row, reading->count));
    return (Span){reading->count - is_below, reading->count + !is_below};
}

bool reading_equal(const Reading *a, const Reading *b)
{
    return a->state == READING_OK && b->state == READING_OK && a->off_step == b->off_step &&
           decimal_compare(reading_value(a), reading_value(b)) == 0;
}

bool value_same(const Model *model, size_t param, const Reading *a, const Reading *b)
{
    const Labels *specials = &model->params[param].row->specials;
    const Label *name =
        a->state == READING_OK && b->state == READING_OK && a->off_step == b->off_step
            ? labels_by_code(specials, a->count)
            : NULL;
    return reading_equal(a, b) || (name != NULL && name == labels_by_code(specials, b->count));
}

/* "" where there is no such row, and NULL where it does not tell. */
static const char *unit_given_by(const Values *values, size_t source)
{
    int64_t code = 0;
    if (source == NO_PARAM)
        return "";
    const Label *label = values_count(values, source, &code)
                             ? labels_by_code(&values->model->params[source].row->units, code)
                             : NULL;
    return label != NULL ? label->name : NULL;
}

UnitText value_unit(const Values *values, size_t param)
{
    const Param *own = &values->model->params[param];
    const char *start = unit_given_by(values, own->unit_from);
    const char *end = unit_given_by(values, own->per_from);
    UnitText unit = {""};
    if (start != NULL && end != NULL) {
        text_copy(unit.text, sizeof unit.text, start);
        text_join(unit.text, sizeof unit.text, "", own->unit);
        text_join(unit.text, sizeof unit.text, "", end);
    }
    return unit;
}

/* Where the parameter that sets a limit is absent, that parameter's own limit stands in. */
static bool find_limit(const Values *values, const Param *param, bool upper, Decimal step,
                       Decimal *limit)
{
    const Operand *operand = upper ? &param->upper : &param->lower;
    if (operand->param != NO_PARAM) {
        const Reading *reading = &values->readings[operand->param];
        if (reading->state == READING_OK && reading->count < SCALED_NO_NUMBER) {
            const Span around =
                reading_steps_around(&values->model->params[operand->param], reading);
            *limit = decimal_times(reading->step, upper ? around.lowest : around.highest);
            return true;
        }
        param = &values->model->params[operand->param];
        operand = upper ? &param->upper : &param->lower;
    }
    *limit = operand->number;
    if (operand->is_number && !param->factor.is_number)
        *limit = decimal_times(step, decimal_count_down(*limit, (Decimal){1, 0}));
    return operand->is_number;
}

static const Labels *choices_in_force(const Values *values, const Param *param)
{
    const Row *row = param->row;
    int64_t selector = 0;
    if (param->choices_from == NO_PARAM)
        return row->choices.count > 0 ? &row->choices : NULL;
    if (values_count(values, param->choices_from, &selector))
        for (size_t i = 0; i < row->choice_list_count; i++)
            if (row->choice_lists[i].selector == selector)
                return &row->choice_lists[i].choices;
    return &NO_CHOICES;
}

Field value_field(const Values *values, size_t param)
{
    const Param *own = &values->model->params[param];
    const Reading *reading = &values->readings[param];
    const Span span = table_span(own->table, own->row);
    Field field = {.lowest = span.lowest,
                   .highest = span.highest,
                   .choices = choices_in_force(values, own),
                   .unit = value_unit(values, param)};
    field.has_step = table_step(values, own, &field.step);
    /* A device that sends its own exponent may be finer than its table. */
    if (own->table->kind == TABLE_CODES && reading->state == READING_OK &&
        decimal_compare(reading->step, field.step) < 0)
        field.step = reading->step;

    Decimal limit;
    field.has_lower = find_limit(values, own, false, field.step, &limit);
    if (field.has_lower)
        field.lowest = GREATER(field.lowest, decimal_count_up(limit, field.step));
    field.has_upper = find_limit(values, own, true, field.step, &limit);
    if (field.has_upper)
        field.highest = LESSER(field.highest, decimal_count_down(limit, field.step));
    if (own->row->has_write_limits &&
        values_meet(values, own->write_limits_if, own->row->write_limits_if)) {
        field.has_lower = field.has_upper = true;
        field.lowest =
            GREATER(field.lowest, decimal_count_up(own->row->write_limits[0], field.step));
        field.highest =
            LESSER(field.highest, decimal_count_down(own->row->write_limits[1], field.step));
    }
    return field;
}

static const char *fault_of(const Values *values, const Param *param, const Reading *reading)
{
    const Label *own = labels_by_code(&param->row->faults, reading->count);
    int64_t signal = 0;
    if (own != NULL)
        return label_text(own);
    if (reading->count >= SCALED_NO_NUMBER)
        return _("not a number");
    if (!values_count(values, param->fault_from, &signal))
        return NULL;
    const Param *source = &values->model->params[param->fault_from];
    if (source->role == ROLE_FAULT)
        return row_is_raised(source->row, signal) ? _("sensor fault") : NULL;
    if (source->role != ROLE_ALARM_CODE)
        return ((uint64_t)signal & source->row->flags[FLAG_SENSOR]) != 0 ? _("sensor fault") : NULL;
    const AlarmText *alarm = model_alarm_text(values->model, signal);
    const bool broken = alarm != NULL && alarm->role.role == ROLE_SENSOR_BREAK &&
                        GREATER(alarm->role.channel, 1) == param->channel - param->part * 2;
    return broken ? _("sensor break") : NULL;
}

static void spell_bits(const Labels *bits, uint64_t set, ValueText *out)
{
    for (size_t i = 0; i < bits->count; i++) {
        const uint64_t bit = UINT64_C(1) << (uint64_t)bits->items[i].code;
        if ((set & bit) != 0)
            text_join(out->text, sizeof out->text, "+", label_text(&bits->items[i]));
        set &= ~bit;
    }
    if (set != 0)
        text_append(out->text, sizeof out->text, "%s0x%02X", out->text[0] != '\0' ? "+" : "",
                    (unsigned)set);
    if (out->text[0] == '\0')
        text_copy(out->text, sizeof out->text, _("none"));
}

static const char *name_of_code(const Values *values, const Param *param, const Reading *reading)
{
    const int64_t code = reading->count;
    if (param->role == ROLE_ALARM_CODE) {
        const AlarmText *alarm = model_alarm_text(values->model, code);
        return alarm != NULL ? label_text(alarm->label) : code == 0 ? _("none") : NULL;
    }
    const Labels *choices = choices_in_force(values, param);
    const Label *label =
        reading->off_step == 0 ? labels_by_code(&param->row->specials, code) : NULL;
    if (label == NULL && choices != NULL)
        label = labels_by_code(choices, code);
    return label != NULL ? label_text(label) : NULL;
}

ValueText value_text_of(const Values *values, size_t param, const Reading *reading)
{
    static const char *const absences[] = {[READING_UNREAD] = N_("not read"),
                                           [READING_WANTED] = N_("not read"),
                                           [READING_UNAVAILABLE] = N_("unavailable"),
                                           [READING_MISFIT] = N_("table does not fit")};
    const Param *own = &values->model->params[param];
    ValueText out = {.text = ""};
    if (reading->state != READING_OK) {
        text_copy(out.text, sizeof out.text,
                  own->row->readable ? _(absences[reading->state]) : _("write only"));
        return out;
    }
    const Label *absence = labels_by_code(&own->row->absences, reading->count);
    if (absence != NULL) {
        text_copy(out.text, sizeof out.text, label_text(absence));
        return out;
    }
    const char *fault = fault_of(values, own, reading);
    const char *name = fault != NULL ? fault : name_of_code(values, own, reading);
    out.is_fault = fault != NULL;
    out.has_value = fault == NULL;
    out.is_number = name == NULL && own->row->bits.count == 0;
    if (out.is_number)
        text_copy(out.text, sizeof out.text, decimal_text(reading_value(reading)).text);
    else if (name != NULL)
        text_copy(out.text, sizeof out.text, name);
    else
        spell_bits(&own->row->bits, (uint64_t)reading->count, &out);
    return out;
}

ValueText value_text(const Values *values, size_t param)
{
    return value_text_of(values, param, &values->readings[param]);
}

ValueText value_text_in_full(const Values *values, size_t param, const Reading *reading)
{
    ValueText out = value_text_of(values, param, reading);
    if (out.is_number && reading->off_step != 0)
        text_copy(out.text, sizeof out.text,
                  scaled_text(values->model->params[param].row, reading->off_step).text);
    return out;
}

Error values_spell_gate(const Values *values, const Gate *gate)
{
    const Param *param = &values->model->params[gate->param];
    char allowed[ERROR_TEXT_SIZE / 2] = "";
    for (const Span *span = gate->codes.spans; span < gate->codes.spans + gate->codes.count;
         span++) {
        const Label *label = labels_by_code(&param->row->choices, span->lowest);
        text_join(allowed, sizeof allowed, _(" or "),
                  label != NULL ? label_text(label)
                                : decimal_text((Decimal){span->lowest, 0}).text);
        if (span->highest > span->lowest)
            text_append(allowed, sizeof allowed, span->highest < INT32_MAX ? "..%lld" : "+",
                        (long long)span->highest);
    }
    Error text;
    error_format(&text, "%s (%s) is %s, and must be %s", param->key, param->label,
                 value_text(values, gate->param).text, allowed);
    if (wording_text(&param->meanings.wording)[0] != '\0')
        text_append(text.text, sizeof text.text, ". %s", wording_text(&param->meanings.wording));
    return text;
}

ValueText value_with_unit(const Values *values, size_t param, const Reading *reading)
{
    ValueText out = value_text_of(values, param, reading);
    const UnitText unit = value_unit(values, param);
    if (out.is_number && unit.text[0] != '\0')
        text_append(out.text, sizeof out.text, " %s", unit.text);
    return out;
}

ValueText value_spell_exactly(const Values *values, size_t param, const Reading *reading)
{
    language_begin_english();
    ValueText out = value_text_of(values, param, reading);
    language_end_english();
    const Row *row = values->model->params[param].row;
    /* A fault's name is not taken as input, but its count may lie within the limits. */
    if (reading->state == READING_OK && !out.has_value && reading->count < SCALED_NO_NUMBER)
        text_copy(out.text, sizeof out.text, decimal_text(reading_value(reading)).text);
    if (reading->state == READING_OK && reading->off_step != 0)
        text_format(out.text, sizeof out.text, SCALED_EXACTLY "%s",
                    scaled_text(row, reading->off_step).text);
    /* In hex a code cannot be taken for a choice that has a number for its name. */
    if (row->bits.count > 0 || (value_field(values, param).choices != NULL && reading->count >= 0))
        text_format(out.text, sizeof out.text, "0x%llX", (unsigned long long)reading->count);
    return out;
}

/* From 1; 0 for one that is not the device's own. A name's last digit tells, or else its place. */
static int64_t named_setpoint(const Labels *names, int64_t count, bool are_bits)
{
    int64_t place = 0;
    for (const Label *label = names->items; label < names->items + names->count; label++) {
        const bool is_own =
            !text_contains(label->name, "ext") && !text_contains(label->name, "remote");
        const char *last = label->name + GREATER(strlen(label->name), 1) - 1;
        place += is_own;
        if (are_bits ? ((uint64_t)count >> (uint64_t)label->code & 1U) != 0 : label->code == count)
            return !is_own ? 0 : *last >= '1' && *last <= '9' ? *last - '0' : place;
    }
    /* Where nothing is chosen, the first is in use. */
    return count == 0;
}

static int64_t chosen_setpoint(const Values *values, size_t select)
{
    const Labels *bits = &values->model->params[select].row->bits;
    const Field field = value_field(values, select);
    int64_t count = 0;
    if (!values_count(values, select, &count))
        return 0;
    if (bits->count > 0 || field.choices != NULL)
        return named_setpoint(bits->count > 0 ? bits : field.choices, count, bits->count > 0);
    /* Some count their setpoints from 0. */
    return count + (field.lowest == 0 || count == 0);
}

size_t values_setpoint(const Values *values, uint8_t channel)
{
    const Model *model = values->model;
    const size_t select = model_find_role(model, ROLE_SP_SELECT, 0);
    const size_t own = model_find_role(model, ROLE_SP, channel);
    int64_t active = channel;
    if (own != NO_PARAM && model->params[own].row->writable)
        return own;
    if (select != NO_PARAM && values_lack(values, select))
        return NO_PARAM;
    /* A device that offers no choice follows its first. */
    if (select != NO_PARAM && values->readings[select].state == READING_UNAVAILABLE)
        return model_find_role(model, ROLE_SETPOINT, channel);
    if (select != NO_PARAM)
        active = chosen_setpoint(values, select);
    if (active < 1 || active > UINT8_MAX)
        return NO_PARAM;
    return model_find_role(model, ROLE_SETPOINT, (uint8_t)active);
}
