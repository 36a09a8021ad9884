/* Keys as people type them: `setpoint` for the one in use, and a hint where one is mistyped. */
#ifndef THERMCON_TABLE_KEYS_H
#define THERMCON_TABLE_KEYS_H

#include "base/nearest.h"
#include "table/value.h"

/* Whether it stands for the setpoint in use. The row that chooses one must then have been read. */
bool key_is_setpoint_in_use(const Model *model, const char *key);

/* As model_find, and that setpoint too. */
Status key_find(const Values *values, const char *key, size_t *param, Error *error);

/* The setting that one of another model is, with the same key and name in the same family; or
 * NO_PARAM. */
size_t key_find_same(const Model *model, const Model *other, size_t param);

/* The keys that may have been meant. */
Nearest key_nearest(const Model *model, const char *key);

#endif
