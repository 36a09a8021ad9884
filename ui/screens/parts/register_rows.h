/* The rows of the Registers screen: an address in all of its forms, or a match. */
#ifndef THERMCON_UI_SCREENS_PARTS_REGISTER_ROWS_H
#define THERMCON_UI_SCREENS_PARTS_REGISTER_ROWS_H

#include "jobs/register_match.h"
#include "site/browser.h"
#include "ui/terminal/draw.h"

void register_rows_draw_headings(RegisterArea area, Area row);
void register_rows_draw(const Browser *browser, uint32_t address, Area row, Style style);

void register_rows_draw_match_headings(Area row);
void register_rows_draw_match(const Browser *browser, const RegisterMatch *match, Area row,
                              Style style);

#endif
