#ifndef THERMCON_TABLE_MODEL_NOTES_H
#define THERMCON_TABLE_MODEL_NOTES_H

#include "table/model.h"

/* The readable parameter that another one means by a key, among its own repeat first. */
size_t model_refer(const Model *model, const Index *keys, const Param *from, const char *key);

/*
 * Gives each parameter what the notes say of it. It cannot fail: a user's table may lack rows that
 * a shipped note names, and a clause on such a row is then never known to hold or not to hold.
 */
void model_add_notes(Catalogue *catalogue, Model *model, const Index *keys);

#endif
