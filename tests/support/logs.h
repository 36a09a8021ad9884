/* Judging a log's rows. */
#ifndef THERMCON_TESTS_LOGS_H
#define THERMCON_TESTS_LOGS_H

#include <stddef.h>

size_t count_of(const char *text, const char *part);

/* Every row has these cells from pv to state, or no number at all. */
void assert_rows_right_or_empty(const char *log, const char *cells);

#endif
