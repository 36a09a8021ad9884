#include "logs.h"

#include "scratch.h"

size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (text = strstr(text, part); text != NULL; text = strstr(text + 1, part))
        count++;
    return count;
}

void assert_rows_right_or_empty(const char *log, const char *cells)
{
    const size_t rows = count_of(log, "\n") - 1;
    cr_assert_eq(count_of(log, scratch_format(",1,%s,", cells)) + count_of(log, ",1,,,,"), rows,
                 "%s", log);
}
