/* From a match to a row of the user's own table: what it is, its unit, and its limits. */
#ifndef THERMCON_UI_FLOWS_NEW_ROW_H
#define THERMCON_UI_FLOWS_NEW_ROW_H

#include "jobs/register_match.h"
#include "ui/state/state.h"

/* For the selected device, which is known to answer for so many words at once. */
void new_row_offer(Console *console, const RegisterMatch *match, uint32_t words_per_read);

#endif
