/* Within the building of a model: the rows that a row names. */
#ifndef THERMCON_TABLE_MODEL_LINKS_H
#define THERMCON_TABLE_MODEL_LINKS_H

#include "table/model.h"

/* `keys` has each parameter by its key. */
Status model_link(Catalogue *catalogue, Model *model, const Index *keys, Error *error);

#endif
