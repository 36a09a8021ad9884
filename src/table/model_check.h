/* Within the building of a model: whether its rows and its [Model-...] section go together. */
#ifndef THERMCON_TABLE_MODEL_CHECK_H
#define THERMCON_TABLE_MODEL_CHECK_H

#include "table/model.h"

Status model_check(const Model *model, Error *error);

#endif
