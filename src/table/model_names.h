/* Within table/: what a model's parameters are called, in English and in the language in use. */
#ifndef THERMCON_TABLE_MODEL_NAMES_H
#define THERMCON_TABLE_MODEL_NAMES_H

#include "table/model.h"

/* Each of a Tecon's addresses carries two loops. */
enum { CHANNELS_PER_PART = 2 };

void model_give_names(Catalogue *catalogue, const Model *model);

#endif
