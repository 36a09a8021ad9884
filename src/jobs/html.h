/* Writing HTML in which no text can become markup. */
#ifndef THERMCON_JOBS_HTML_H
#define THERMCON_JOBS_HTML_H

#include <stdio.h>

#include "site/program.h"

void html_text(FILE *out, const char *text);

/* The opening is a tag's name, with any attributes after it; only the text is the user's or the
 * device's. */
void html_element(FILE *out, const char *opening, const char *text);

/* Each letter of the layout is a cell: t text and n a number, h and H their headings. */
void html_row(FILE *out, const char *layout, const char *const *cells);

/* A setpoint profile as SVG. */
void html_profile(FILE *out, const Chain *chain, const char *unit);

#endif
