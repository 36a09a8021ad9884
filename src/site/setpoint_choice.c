#include "site/setpoint_choice.h"

#include <stdlib.h>

bool setpoint_choice_rests_on(const Param *param)
{
    return param->role == ROLE_SP_SELECT || param->row->phases.count > 0;
}

Status setpoint_choice_read(Device *device, Error *error)
{
    const Model *model = device->node.values.model;
    size_t *params = memory_new(model->count, sizeof *params);
    size_t count = 0;
    for (size_t i = 0; i < model->count; i++)
        if (setpoint_choice_rests_on(&model->params[i]))
            params[count++] = i;
    const Status status =
        count > 0 ? node_read(&device->node, PURPOSE_USER, params, count, READ_AFRESH, error)
                  : STATUS_OK;
    free(params);
    return status;
}
