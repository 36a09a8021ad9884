#include "site/live.h"

#include "base/text.h"

static Sample sample_of(const Values *values, size_t param)
{
    const Reading *reading = &values->readings[param];
    const ValueText text = value_text(values, param);
    Sample sample = {.exists = reading->state == READING_OK,
                     .has_value = text.has_value,
                     .value = reading_value(reading),
                     .unit = value_unit(values, param)};
    text_copy(sample.text, sizeof sample.text, text.text);
    /* A TLK gives its output in hundredths, which it never uses. */
    if (text.is_number && values->model->params[param].role == ROLE_OUT &&
        sample.value.places == 2 && sample.value.units % 10 == 0) {
        sample.value = (Decimal){sample.value.units / 10, 1};
        text_copy(sample.text, sizeof sample.text, decimal_text(sample.value).text);
    }
    return sample;
}

ValueText sample_text(const Sample *sample)
{
    ValueText out = {.has_value = sample->has_value};
    text_copy(out.text, sizeof out.text, sample->exists ? sample->text : "-");
    if (sample->has_value && sample->unit.text[0] != '\0')
        text_append(out.text, sizeof out.text, " %s", sample->unit.text);
    return out;
}

static void add_sample(const Values *values, size_t index, Live *live)
{
    const Param *param = &values->model->params[index];
    if (param->channel < 1 || param->channel > CHANNEL_LIMIT)
        return;
    Channel *channel = &live->channels[param->channel - 1];
    const Sample sample = sample_of(values, index);
    if (sample.exists || param->channel == 1)
        live->channel_count = GREATER(live->channel_count, param->channel);
    live->misfit = live->misfit || values->readings[index].state == READING_MISFIT;
    if (param->role == ROLE_PV) {
        channel->pv = sample;
        channel->is_fault = value_text(values, index).is_fault;
        channel->fault_is_alarm = channel->is_fault && param->fault_from != NO_PARAM;
    } else if (param->role == ROLE_SP) {
        channel->sp = sample;
    } else {
        channel->out = sample;
    }
}

static Alarm *add_alarm(Live *live, const char *name, const char *text, int64_t code)
{
    /* With more than fit, the last place is shared: that there are alarms still shows. */
    live->alarm_count = LESSER(live->alarm_count + 1, ALARM_LIMIT);
    Alarm *alarm = &live->alarms[live->alarm_count - 1];
    *alarm = (Alarm){.name = name, .code = code};
    text_copy(alarm->text, sizeof alarm->text, text);
    return alarm;
}

static void add_coded_alarm(const Model *model, const Param *param, int64_t code, Live *live)
{
    const AlarmText *known = model_alarm_text(model, code);
    Alarm *alarm = known != NULL
                       ? add_alarm(live, known->label->name, label_text(known->label), code)
                       : add_alarm(live, "", _("Alarm code"), code);
    if (known == NULL)
        text_append(alarm->text, sizeof alarm->text, " %d", (int)code);
    if (param->part > 0)
        text_append(alarm->text, sizeof alarm->text, _(" (of loops %d and %d)"),
                    2 * param->part + 1, 2 * param->part + 2);
}

static void add_alarm_bits(const Row *row, uint32_t set, uint32_t latched, Live *live)
{
    const uint32_t raised = (set & (row->flags[FLAG_ALARM] | row->flags[FLAG_SENSOR])) |
                            (latched & row->flags[FLAG_LATCHED]);
    for (uint32_t bit = 0; raised >> bit != 0; bit++) {
        const Label *label = labels_by_code(&row->bits, bit);
        if ((raised >> bit & 1U) != 0)
            add_alarm(live, label != NULL ? label->name : row->name,
                      label != NULL ? label_text(label) : row->name, bit);
    }
}

Mode live_mode_of(const Values *values, size_t param)
{
    const Row *row = values->model->params[param].row;
    int64_t count = 0;
    if (!values_count(values, param, &count))
        return MODE_UNKNOWN;
    if (((uint64_t)count & row->flags[FLAG_TUNING]) != 0)
        return MODE_TUNING;
    const Label *label = labels_by_code(&row->modes, count);
    return label != NULL ? (Mode)text_find(label->name, MODE_NAMES, MODE_COUNT) : MODE_UNKNOWN;
}

static void add_state(const Device *device, size_t index, Live *live)
{
    const Values *values = &device->node.values;
    const Param *param = &values->model->params[index];
    const int64_t count = values->readings[index].count;
    if (!value_text(values, index).has_value)
        return;
    /* A zone that is off is off whatever else is set; several addresses are on if one is. */
    const Mode mode = live_mode_of(values, index);
    if (param->part > 0 ? mode > live->mode
                        : mode == MODE_OFF || (live->mode != MODE_OFF && mode > live->mode))
        live->mode = mode;
    add_alarm_bits(param->row, (uint32_t)count, device->node.latched, live);
    if (param->role == ROLE_SEGMENT && param->part == 0)
        live->segment = count;
    if (param->role == ROLE_ALARM_CODE && count != 0)
        add_coded_alarm(values->model, param, count, live);
    if (param->role == ROLE_ALARM && count != 0) {
        Alarm *alarm = add_alarm(live, param->row->name,
                                 language_is_german() ? param->label : param->english.label, -1);
        if (param->row->choices.count == 0)
            text_append(alarm->text, sizeof alarm->text, " %d", (int)count);
    }
}

void live_of_latched(const Device *device, Live *live)
{
    const Model *model = device->node.values.model;
    *live = (Live){.segment = -1};
    for (size_t i = 0; model != NULL && i < model->count; i++)
        add_alarm_bits(model->params[i].row, 0, device->node.latched, live);
}

void live_of(const Device *device, Live *live)
{
    const Values *values = &device->node.values;
    const Model *model = values->model;
    *live = (Live){.segment = -1};
    for (size_t i = 0; model != NULL && i < model->count; i++) {
        const Role role = model->params[i].role;
        if (role == ROLE_PV || role == ROLE_SP || role == ROLE_OUT)
            add_sample(values, i, live);
        else if (role != ROLE_NONE && role <= ROLE_LAST_LIVE)
            add_state(device, i, live);
    }
    for (Channel *channel = live->channels; channel < live->channels + live->channel_count;
         channel++)
        text_copy(channel->state, sizeof channel->state,
                  channel->pv.has_value         ? _("ok")
                  : channel->pv.text[0] != '\0' ? channel->pv.text
                                                : _("unavailable"));
    const bool counts_from_0 =
        model != NULL && model->program != NULL && model->program->first_record == 0;
    if (live->mode == MODE_OFF || (live->segment == 0 && !counts_from_0))
        live->segment = -1;
}
