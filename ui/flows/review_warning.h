/* A write's confirmation, with the findings that the write would create. */
#ifndef THERMCON_UI_FLOWS_REVIEW_WARNING_H
#define THERMCON_UI_FLOWS_REVIEW_WARNING_H

#include "ui/state/task.h"

/*
 * As task_confirm, for assignments to the task's device. The question comes at once, and gains its
 * warnings when the rows that they need have been read. After a yes that was faster, it comes
 * again.
 */
void review_confirm(Console *console, const Step *step, const char *question, const char *text,
                    const Assignment *assignments, size_t count);

/* Before the screen is drawn: has those rows read, from the moment that an editor opens. It takes
 * NO_PARAM. */
void review_attend(Console *console, size_t edited);

#endif
