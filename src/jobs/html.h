/* Writing HTML in which no text can become markup. */
#ifndef THERMCON_JOBS_HTML_H
#define THERMCON_JOBS_HTML_H

#include <stdio.h>

void html_text(FILE *out, const char *text);

/* The opening is a tag's name, with any attributes after it; only the text is the user's or the
 * device's. */
void html_element(FILE *out, const char *opening, const char *text);

/* Each letter of the layout is a cell: t text and n a number, h and H their headings. */
void html_cells(FILE *out, const char *layout, const char *const *cells);
void html_row(FILE *out, const char *layout, const char *const *cells);

__attribute__((format(printf, 3, 4))) void html_format(FILE *out, const char *opening,
                                                       const char *format, ...);

/* Opens a table of that class, with the row of headings that each printed page repeats. */
void html_table(FILE *out, const char *style, const char *layout, const char *const *headings);

/* With its quotes, for a style sheet. */
void html_css_string(FILE *out, const char *text);

#endif
