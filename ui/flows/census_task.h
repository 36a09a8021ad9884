/* Reading several devices' settings as one task, with all ports at once. */
#ifndef THERMCON_UI_FLOWS_CENSUS_TASK_H
#define THERMCON_UI_FLOWS_CENSUS_TASK_H

#include "jobs/census.h"
#include "ui/state/task.h"

/* It takes over the census. `conclude` ends the task. */
void census_task_start(Console *console, Census census, SnapshotTaker take,
                       void (*conclude)(Console *console, const Census *census));

#endif
