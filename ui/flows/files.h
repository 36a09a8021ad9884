/* The keys that make or open files: backup, log, and a backup opened offline. */
#ifndef THERMCON_UI_FLOWS_FILES_H
#define THERMCON_UI_FLOWS_FILES_H

#include "base/file.h"
#include "jobs/snapshot.h"
#include "ui/state/state.h"
#include "ui/widgets/input.h"

void files_back_up_device(Console *console);
void files_back_up_port(Console *console);
void files_open(Console *console);
void files_switch_log(Console *console);
bool files_are_logging(void);

/* The log that is running, or that this console wrote last, or "". */
const char *files_last_log(void);

/* A name for a new file, with the time in it; in a project, within that folder, which ends in a
 * slash. */
Input files_propose(const Console *console, const char *folder, const char *about,
                    const char *ending);
void files_spell_saved(const Snapshots *snapshots, const char *path, Error *outcome);

/* Ends a job that was to replace a file, of which `kept` is the copy. */
void files_end_saving(Console *console, Status status, Path *kept, Error *outcome);

/* Says so when the log can no longer be written. */
void files_attend(Console *console);

/* The first opened backup with edits that are not saved, or NULL. */
Port *files_unsaved(const Console *console);

/* Ends the log. With `rescue`, unsaved edits go to new files, and `last_word` names them. */
void files_finish(Console *console, bool rescue, Error *last_word);

#endif
