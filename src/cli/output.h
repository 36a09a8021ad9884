/* Results go to standard output, everything else to standard error. */
#ifndef THERMCON_CLI_OUTPUT_H
#define THERMCON_CLI_OUTPUT_H

#include <jansson.h>
#include <stdbool.h>

#include "base/decimal.h"
#include "base/status.h"
#include "site/device_name.h"

/* Text is disarmed, and spelt in ASCII where the locale is not UTF-8. */
void output_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
void output_remark(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A line that the next one overwrites, shown only on a terminal. An empty text clears it. */
void output_progress(const char *text);

enum { COLUMN_LIMIT = 12 };

/* Lines up columns, each as wide as its widest cell. A zeroed Columns is empty. */
typedef struct {
    char **cells;
    size_t count;
    size_t width;
    size_t widest[COLUMN_LIMIT];
} Columns;

void columns_add_row(Columns *columns, const char *const *cells, size_t width);
void columns_print(Columns *columns);

/* For more rows than should be kept: measure them all, then print each. */
void columns_measure_row(Columns *columns, const char *const *cells, size_t width);
void columns_print_row(const Columns *columns, const char *const *cells);

/* Prints one line of JSON, and releases the value. */
void output_json(json_t *value);

/* The same for an array, an item at a time. `count` is how many have been printed. */
void output_json_item(json_t *item, size_t count);
void output_json_end(size_t count);

json_t *json_decimal(Decimal value);
json_t *json_text(const char *text);

/* Gives the object the fields `label` and `project_port`, where it has those. */
json_t *json_labelled(json_t *object, DeviceLabel label);

/* Asks on the terminal. False also where there is none. */
bool output_can_ask(void);
bool output_ask(const char *question);

#endif
