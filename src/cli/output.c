#include "cli/output.h"

#include <langinfo.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"

enum { LINE_SIZE = 8192, EXACT_DIGITS = 15 };

static void make_printable(char *out, const char *text)
{
    if (strcmp(nl_langinfo(CODESET), "UTF-8") == 0)
        text_copy(out, LINE_SIZE, text);
    else
        text_to_ascii(out, LINE_SIZE, text);
    text_disarm(out);
}

__attribute__((format(printf, 3, 0))) static void print(FILE *stream, const char *prefix,
                                                        const char *format, va_list arguments)
{
    char text[LINE_SIZE];
    char printable[LINE_SIZE];
    vsnprintf(text, sizeof text, format, arguments);
    make_printable(printable, text);
    fprintf(stream, "%s%s\n", prefix, printable);
}

void output_line(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print(stdout, "", format, arguments);
    va_end(arguments);
}

void output_remark(const char *format, ...)
{
    fflush(stdout);
    va_list arguments;
    va_start(arguments, format);
    print(stderr, "thermcon: ", _(format), arguments);
    va_end(arguments);
}

void output_progress(const char *text)
{
    char printable[LINE_SIZE];
    make_printable(printable, text);
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "\r%78s\r%.78s\r", "", printable);
}

void columns_measure_row(Columns *columns, const char *const *cells, size_t width)
{
    columns->width = LESSER(width, COLUMN_LIMIT);
    for (size_t i = 0; i < columns->width; i++) {
        char printable[LINE_SIZE];
        make_printable(printable, cells[i]);
        columns->widest[i] = GREATER(columns->widest[i], text_characters(printable));
    }
}

void columns_print_row(const Columns *columns, const char *const *cells)
{
    size_t owed = 0;
    for (size_t i = 0; i < columns->width; i++) {
        char printable[LINE_SIZE];
        make_printable(printable, cells[i]);
        const size_t length = text_characters(printable);
        if (length > 0) {
            printf("%*s%s", (int)owed, "", printable);
            owed = 0;
        }
        owed += GREATER(columns->widest[i], length) - length + 2;
    }
    putchar('\n');
}

void columns_add_row(Columns *columns, const char *const *cells, size_t width)
{
    columns_measure_row(columns, cells, width);
    for (size_t i = 0; i < columns->width; i++) {
        columns->cells = memory_extend(columns->cells, columns->count, sizeof(char *));
        columns->cells[columns->count++] = memory_copy_text(cells[i]);
    }
}

void columns_print(Columns *columns)
{
    for (size_t i = 0; i < columns->count; i += columns->width)
        columns_print_row(columns, (const char *const *)columns->cells + i);
    for (size_t i = 0; i < columns->count; i++)
        free(columns->cells[i]);
    free(columns->cells);
    *columns = (Columns){0};
}

static void print_json(json_t *value)
{
    json_dumpf(value, stdout, JSON_COMPACT | JSON_REAL_PRECISION(EXACT_DIGITS));
    json_decref(value);
}

void output_json(json_t *value)
{
    print_json(value);
    putchar('\n');
}

void output_json_item(json_t *item, size_t count)
{
    putchar(count == 0 ? '[' : ',');
    print_json(item);
}

void output_json_end(size_t count)
{
    puts(count == 0 ? "[]" : "]");
}

json_t *json_decimal(Decimal value)
{
    return value.places == 0 ? json_integer(value.units) : json_real(decimal_to_double(value));
}

json_t *json_labelled(json_t *object, DeviceLabel label)
{
    if (label.text[0] != '\0')
        json_object_set_new(object, "label", json_text(label.text));
    if (label.port != 0)
        json_object_set_new(object, "project_port", json_integer(label.port));
    return object;
}

json_t *json_text(const char *text)
{
    if (text == NULL)
        return json_null();
    char *copy = memory_copy_text(text);
    text_disarm(copy);
    json_t *value = json_string(copy);
    free(copy);
    return value;
}

bool output_can_ask(void)
{
    return isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
}

bool output_ask(const char *question)
{
    char printable[LINE_SIZE];
    char answer[32];
    make_printable(printable, question);
    fprintf(stderr, _("%s [y/N] "), printable);
    if (fgets(answer, sizeof answer, stdin) == NULL)
        return false;
    answer[strcspn(answer, "\r\n")] = '\0';
    return text_equal(answer, "y") || text_equal(answer, "yes") ||
           text_equal(answer, C_("answer", "y")) || text_equal(answer, C_("answer", "yes"));
}
