#ifndef THERMCON_UI_JOURNAL_H
#define THERMCON_UI_JOURNAL_H

#include "ui/state.h"

void journal_view_free(Console *console);

#endif
