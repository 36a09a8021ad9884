/* Fits Tecon's process data, which are alike for every type, to what a type's own records say. */
#ifndef THERMCON_TABLE_MODEL_PROCESS_H
#define THERMCON_TABLE_MODEL_PROCESS_H

#include "table/model.h"

/* Gives them their scales and limits, and notes a doubt where the records disagree about one. */
void model_fit_process_data(Arena *arena, const Model *model);

#endif
