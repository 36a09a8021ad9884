#include "edit.h"

#include "scratch.h"

int edit_line(const char *path, const char *start, const char *line)
{
    const char *text = scratch_read(path);
    const char *found = strstr(text, scratch_format("\n%s", start));
    cr_assert_not_null(found, "no line \"%s\" in %s", start, path);
    int number = 1;
    for (const char *at = text; at <= found; at++)
        number += *at == '\n';
    scratch_file(path, scratch_format("%.*s\n%s%s", (int)(found - text), text, line,
                                      strchr(found + 1, '\n')));
    return number;
}
