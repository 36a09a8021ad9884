/* Saving the selected device's program as a file, and loading one. */
#ifndef THERMCON_UI_FLOWS_PROGRAM_FILES_H
#define THERMCON_UI_FLOWS_PROGRAM_FILES_H

#include "site/program.h"
#include "ui/state/state.h"
#include "ui/terminal/area.h"

typedef void (*ProfilePainter)(const Chain *chain, int64_t running, const char *unit, Area area);

bool program_files_suit(const Model *model);

/* Of the program that begins at that segment, which is 0 for a device without any. */
void program_files_save(Console *console, uint32_t first);
void program_files_load(Console *console, uint32_t first, ProfilePainter paint);

#endif
