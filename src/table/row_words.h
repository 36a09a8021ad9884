/* The keys, numbers and words that rows and models are made of. Errors name neither file nor line.
 */
#ifndef THERMCON_TABLE_ROW_WORDS_H
#define THERMCON_TABLE_ROW_WORDS_H

#include "table/table.h"

bool word_is_key(const char *text);
Status word_parse_key(const char *text, const char **key, Error *error);
Status word_parse_count(const char *what, const char *text, uint32_t lowest, uint32_t highest,
                        uint32_t *count, Error *error);

/* Its place among the words; 0 after a failure. */
Status word_parse(const char *what, const char *word, const char *const *words, size_t count,
                  int *place, Error *error);

/* A role's name with an optional channel, such as "sensor-break 2". */
Status role_parse(const char *text, Role *role, uint8_t *channel, Error *error);

#endif
