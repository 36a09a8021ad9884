#include "table/keys.h"

#include "base/text.h"
#include "table/segments.h"

static bool has_setpoint(const Model *model)
{
    const size_t live = model_find_role(model, ROLE_SP, 1);
    return model_find_role(model, ROLE_SETPOINT, 0) != NO_PARAM ||
           (live != NO_PARAM && model->params[live].row->writable);
}

bool key_is_setpoint_in_use(const Model *model, const char *key)
{
    return model_common_role(model, key) == ROLE_SETPOINT && has_setpoint(model);
}

size_t key_find_same(const Model *model, const Model *other, size_t param)
{
    const size_t found = text_equal(model->type->family, other->type->family)
                             ? model_find_like(model, other, param)
                             : NO_PARAM;
    if (found == NO_PARAM)
        return found;
    const Param *own = &model->params[found];
    const Param *theirs = &other->params[param];
    return text_equal(own->english.label, theirs->english.label) &&
                   text_equal(own->english.heading, theirs->english.heading)
               ? found
               : NO_PARAM;
}

Nearest key_nearest(const Model *model, const char *key)
{
    Nearest nearest = {.typed = key};
    for (Role role = ROLE_FIRST_KEY; role <= ROLE_LAST_KEY; role++)
        if (key_is_setpoint_in_use(model, ROLE_NAMES[role]) ||
            model_find(model, ROLE_NAMES[role]) != NO_PARAM)
            nearest_offer(&nearest, ROLE_NAMES[role]);
    for (size_t i = 0; i < model->count; i++)
        nearest_offer(&nearest, model->params[i].key);
    return nearest;
}

static Status find_setpoint(const Values *values, size_t *param, Error *error)
{
    const size_t select = model_find_role(values->model, ROLE_SP_SELECT, 0);
    Phase phase = PHASE_RESET;
    *param = values_setpoint(values, 1);
    if (*param != NO_PARAM && values->model->params[*param].role == ROLE_SETPOINT &&
        values->model->program != NULL && segments_phase(values, &phase) && phase != PHASE_RESET) {
        *param = NO_PARAM;
        return FAIL(error, STATUS_INVALID,
                    "the setpoint in use is the program's; give a setpoint's own key");
    }
    if (*param != NO_PARAM)
        return STATUS_OK;
    if (select == NO_PARAM)
        return FAIL(error, STATUS_INVALID,
                    "its table does not tell which setpoint is in use; give that one's own key");
    const Gate *closed = values_closed_gate(values, values->model->params[select].gates);
    const size_t cause = closed != NULL ? closed->param : select;
    return FAIL(
        error, STATUS_INVALID,
        "the setpoint in use is external or not known (%s is %s); give a setpoint's own key",
        values->model->params[cause].key, value_text(values, cause).text);
}

Status key_find(const Values *values, const char *key, size_t *param, Error *error)
{
    if (key_is_setpoint_in_use(values->model, key))
        return find_setpoint(values, param, error);
    *param = model_find(values->model, key);
    if (*param != NO_PARAM)
        return STATUS_OK;
    if (text_equal(key, PID_GROUP))
        return FAIL(error, STATUS_INVALID,
                    "pid is a group; give band, integral and derivative one by one");
    const Nearest nearest = key_nearest(values->model, key);
    return FAIL(error, STATUS_INVALID, "there is no parameter \"%s\"; %s", key,
                nearest_hint(&nearest, "", _("\"thermcon get\" lists the keys")).text);
}
