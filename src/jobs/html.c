#include "jobs/html.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

void html_text(FILE *out, const char *text)
{
    char *copy = memory_copy_text(text);
    for (char *rest = copy; rest != NULL;) {
        char *line = text_cut_line(&rest);
        text_disarm(line);
        for (const char *letter = line; *letter != '\0'; letter++) {
            if (strchr("<>&\"'", *letter) != NULL)
                fprintf(out, "&#%d;", *letter);
            else
                fputc(*letter, out);
        }
        fputs(rest != NULL ? "\n" : "", out);
    }
    free(copy);
}

void html_css_string(FILE *out, const char *text)
{
    char *copy = memory_copy_text(text);
    text_disarm(copy);
    fputc('"', out);
    for (const char *letter = copy; *letter != '\0'; letter++) {
        const unsigned char code = (unsigned char)*letter;
        const bool is_plain = code >= 0x80 || code == ' ' || (code >= '0' && code <= '9') ||
                              ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
        if (is_plain)
            fputc(code, out);
        else
            fprintf(out, "\\%x ", code);
    }
    fputc('"', out);
    free(copy);
}

void html_element(FILE *out, const char *opening, const char *text)
{
    fprintf(out, "<%s>", opening);
    html_text(out, text);
    fprintf(out, "</%.*s>", (int)strcspn(opening, " "), opening);
}

void html_cells(FILE *out, const char *layout, const char *const *cells)
{
    for (size_t i = 0; layout[i] != '\0'; i++)
        html_element(out,
                     layout[i] == 'h'   ? "th"
                     : layout[i] == 'H' ? "th class=\"n\""
                     : layout[i] == 'n' ? "td class=\"n\""
                                        : "td",
                     cells[i]);
}

void html_format(FILE *out, const char *opening, const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0)
        abort();
    va_end(arguments);
    html_element(out, opening, text);
    free(text);
}

void html_table(FILE *out, const char *style, const char *layout, const char *const *headings)
{
    fprintf(out, "<table class=\"%s\"><thead>", style);
    html_row(out, layout, headings);
    fputs("</thead>\n", out);
}

void html_row(FILE *out, const char *layout, const char *const *cells)
{
    fputs("<tr>", out);
    html_cells(out, layout, cells);
    fputs("</tr>\n", out);
}
