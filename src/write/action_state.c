#include "write/action_state.h"

#include "site/live.h"
#include "write/send.h"

bool aim_all_in_mode(const Values *values, Mode mode)
{
    bool seen = false;
    for (size_t i = 0; i < values->model->count; i++) {
        const Mode own = live_mode_of(values, i);
        if (own != MODE_UNKNOWN && own != mode)
            return false;
        seen = seen || own == mode;
    }
    return seen;
}

/* The mode that it enters or leaves; MODE_UNKNOWN for the others. */
static Mode mode_of(Action action)
{
    static const Mode modes[ACTION_COUNT] = {
        [ACTION_ON] = MODE_OFF,          [ACTION_OFF] = MODE_OFF,
        [ACTION_AUTOTUNE] = MODE_TUNING, [ACTION_CANCEL] = MODE_TUNING,
        [ACTION_MANUAL] = MODE_MANUAL,   [ACTION_AUTO] = MODE_MANUAL};
    return modes[action];
}

static bool row_shows(const Row *row, Action action)
{
    static const Flag flags[MODE_COUNT] = {
        [MODE_OFF] = FLAG_STOPPED, [MODE_TUNING] = FLAG_TUNING, [MODE_MANUAL] = FLAG_MANUAL};
    const Mode mode = mode_of(action);
    if (mode == MODE_UNKNOWN)
        return row->phases.count > 0;
    return row->flags[flags[mode]] != 0 || labels_by_name(&row->modes, MODE_NAMES[mode]) != NULL;
}

bool aim_can_show(const Device *device, Aim aim)
{
    const Model *model = device->node.values.model;
    for (const Param *param = model->params; param < model->params + model->count; param++)
        if (param->role != ROLE_NONE && param->role <= ROLE_LAST_LIVE && param->row->readable &&
            row_shows(param->row, aim.action) &&
            (aim.loop == 0 || param->loop == 0 || param->loop == aim.loop))
            return true;
    return aim.action == ACTION_ACK;
}

bool aim_is_reached(const Device *device, Aim aim)
{
    const Action action = aim.action;
    Live live;
    live_of(device, &live);
    if (action == ACTION_ACK)
        return live.alarm_count == 0;
    if (device->node.values.model->type->actions[action][0] == NULL)
        return aim_all_in_mode(&device->node.values, action == ACTION_OFF ? MODE_OFF : MODE_ON) &&
               (action != ACTION_START || live.segment == aim.number);
    if (mode_of(action) == MODE_UNKNOWN)
        return live.phase == (action == ACTION_HOLD    ? PHASE_HOLD
                              : action == ACTION_RESET ? PHASE_RESET
                                                       : PHASE_RUN);
    const bool enters =
        action == ACTION_OFF || action == ACTION_AUTOTUNE || action == ACTION_MANUAL;
    const Mode mode = aim.loop != 0 ? live.channels[aim.loop - 1].mode : live.mode;
    return (mode == mode_of(action)) == enters && (action != ACTION_ON || mode != MODE_UNKNOWN);
}

Status aim_await(Device *device, Aim aim, bool was_refused, bool *is_reached, Error *error)
{
    Micros first_look = 0;
    do {
        const Status status = device_poll(device, PURPOSE_WRITE, true, error);
        if (status != STATUS_OK)
            return FAIL(error, status, "it was sent but not read back, so check it: %s",
                        error->text);
        *is_reached = aim_is_reached(device, aim);
    } while (!*is_reached && !was_refused && write_await_effect(device, &first_look));
    return STATUS_OK;
}
