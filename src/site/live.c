#include "site/live.h"

#include "base/text.h"
#include "table/segments.h"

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
    for (uint32_t bit = 0; bit < 32 && raised >> bit != 0; bit++) {
        const Label *label = labels_by_code(&row->bits, bit);
        if ((raised >> bit & 1U) != 0)
            add_alarm(live, label != NULL ? label->name : row->name,
                      label != NULL ? label_text(label) : row->name, bit);
    }
}

Mode live_mode_of(const Values *values, size_t param)
{
    static const struct {
        Flag flag;
        Mode mode;
    } flags[] = {{FLAG_STOPPED, MODE_OFF}, {FLAG_MANUAL, MODE_MANUAL}, {FLAG_TUNING, MODE_TUNING}};
    const Row *row = values->model->params[param].row;
    int64_t count = 0;
    if (!values_count(values, param, &count))
        return MODE_UNKNOWN;
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (((uint64_t)count & row->flags[flags[i].flag]) != 0)
            return flags[i].mode;
    const Mode mode = (Mode)labels_word(&row->modes, count, MODE_NAMES, MODE_COUNT);
    return mode == MODE_UNKNOWN && row->flags[FLAG_STOPPED] != 0 ? MODE_ON : mode;
}

/* What is off is off, whatever else is set. */
static Mode together(Mode a, Mode b)
{
    return a == MODE_OFF || b == MODE_OFF ? MODE_OFF : GREATER(a, b);
}

static void add_mode(const Values *values, size_t index, Live *live)
{
    const Param *param = &values->model->params[index];
    const Mode mode = live_mode_of(values, index);
    const bool is_of_loop =
        param->table->kind == TABLE_REGISTERS && param->loop >= 1 && param->loop <= CHANNEL_LIMIT;
    Mode *own = is_of_loop ? &live->channels[param->loop - 1].mode : &live->mode;
    /* Several addresses are on if one is. */
    *own = param->part > 0 ? GREATER(mode, *own) : together(mode, *own);
    live->has_loop_modes = live->has_loop_modes || (is_of_loop && mode != MODE_UNKNOWN);
}

static void add_raised(const Values *values, size_t index, Live *live)
{
    const Param *param = &values->model->params[index];
    Alarm *alarm = add_alarm(live, param->row->name,
                             language_is_german() ? param->label : param->english.label, -1);
    if (param->row->choices.count == 0 || param->row->none.count > 0)
        text_append(alarm->text, sizeof alarm->text,
                    param->row->choices.count == 0 ? " %s" : ": %s",
                    param->row->choices.count == 0
                        ? decimal_text((Decimal){values->readings[index].count, 0}).text
                        : value_text(values, index).text);
    if (param->loop != 0 && param->table->kind == TABLE_REGISTERS && param->table->prefix != NULL)
        text_append(alarm->text, sizeof alarm->text, _(" in loop %u"), param->loop);
}

static void add_state(const Values *values, uint32_t latched, size_t index, Live *live)
{
    const Param *param = &values->model->params[index];
    const int64_t count = values->readings[index].count;
    if (!value_text(values, index).has_value)
        return;
    add_mode(values, index, live);
    add_alarm_bits(param->row, (uint32_t)count, latched, live);
    if (param->role == ROLE_SEGMENT && param->part == 0)
        live->segment = count;
    if (param->role == ROLE_ALARM_CODE && count != 0)
        add_coded_alarm(values->model, param, count, live);
    if ((param->role == ROLE_ALARM || param->role == ROLE_FAULT) &&
        row_is_raised(param->row, count))
        add_raised(values, index, live);
}

static void settle_program(const Values *values, Live *live)
{
    const Table *program = values->model->program;
    const bool is_told = segments_phase(values, &live->phase);
    int64_t number = -1;
    if (segments_have_programs(program))
        values_count(values, model_find_role(values->model, ROLE_PROGRAM, 0), &number);
    live->segment = segments_at(program, number, live->segment);
    if (live->mode == MODE_OFF)
        live->phase = PHASE_RESET;
    if (live->mode == MODE_OFF || (is_told && live->phase == PHASE_RESET) ||
        (live->segment == 0 && (program == NULL || program->first_record != 0)))
        live->segment = -1;
    if (live->segment >= 0)
        live->segment_name = segments_name(program, live->segment);
}

static void settle_modes(Live *live)
{
    const Mode common = live->mode;
    Mode liveliest = MODE_UNKNOWN;
    for (Channel *channel = live->channels; channel < live->channels + CHANNEL_LIMIT; channel++) {
        liveliest = GREATER(liveliest, channel->mode);
        channel->mode = together(common, channel->mode);
    }
    live->mode = together(common, liveliest);
    live->has_loop_modes = live->has_loop_modes && live->channel_count > 1;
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
    live_of_values(&device->node.values, device->node.latched, live);
}

static bool tells_of_alarms(const Param *param)
{
    const uint32_t *flags = param->row->flags;
    return param->role == ROLE_ALARM || param->role == ROLE_FAULT ||
           param->role == ROLE_ALARM_CODE ||
           (flags[FLAG_ALARM] | flags[FLAG_SENSOR] | flags[FLAG_LATCHED]) != 0;
}

const char *live_all_clear(const Live *live)
{
    return live->knows_alarms ? _("No alarm") : _("Alarms not known");
}

void live_of_values(const Values *values, uint32_t latched, Live *live)
{
    const Model *model = values->model;
    *live = (Live){.segment = -1};
    for (size_t i = 0; model != NULL && i < model->count; i++) {
        const Role role = model->params[i].role;
        live->knows_alarms = live->knows_alarms || (tells_of_alarms(&model->params[i]) &&
                                                    values->readings[i].state == READING_OK);
        if (role == ROLE_PV || role == ROLE_SP || role == ROLE_OUT)
            add_sample(values, i, live);
        else if (role != ROLE_NONE && role <= ROLE_LAST_LIVE)
            add_state(values, latched, i, live);
    }
    for (Channel *channel = live->channels; channel < live->channels + live->channel_count;
         channel++)
        text_copy(channel->state, sizeof channel->state,
                  channel->pv.has_value         ? _("ok")
                  : channel->pv.text[0] != '\0' ? channel->pv.text
                                                : _("unavailable"));
    settle_modes(live);
    if (model != NULL)
        settle_program(values, live);
}
