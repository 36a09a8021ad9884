/* A directory of the test's own, also its home and working directory. Criterion gives each test a
 * process. */
#ifndef THERMCON_TESTS_SCRATCH_H
#define THERMCON_TESTS_SCRATCH_H

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "table/model.h"

void scratch_open(void);
void scratch_close(void);

/* Runs the function when the test ends, however it ends; the last one added runs first. */
void scratch_defer(void (*release)(void *), void *thing);

/* What these return lives until the test ends. */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const char *text);
const char *scratch_bytes(const char *name, const void *bytes, size_t count);
const char *scratch_read(const char *path);
const char *scratch_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The shipped tables, and those that the test has put into tables/. */
Catalogue *scratch_catalogue(void);
const Model *scratch_model(const char *type);

#define SUITE(name) TestSuite(name, .init = scratch_open, .fini = scratch_close, .timeout = 420)

#define assert_has(text, part)                                                                     \
    do {                                                                                           \
        const char *whole_ = (text);                                                               \
        cr_assert(strstr(whole_, (part)) != NULL, "no \"%s\" in:\n%s", (part), whole_);            \
    } while (0)

#define assert_lacks(text, part)                                                                   \
    do {                                                                                           \
        const char *whole_ = (text);                                                               \
        cr_assert(strstr(whole_, (part)) == NULL, "\"%s\" in:\n%s", (part), whole_);               \
    } while (0)

#endif
