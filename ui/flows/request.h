/* The single changes that the user can ask for: values, and another table. */
#ifndef THERMCON_UI_FLOWS_REQUEST_H
#define THERMCON_UI_FLOWS_REQUEST_H

#include "ui/state/task.h"

/* New values, as the selected device has them. */
typedef struct {
    const Assignment *assignments;
    size_t count;
    const char *preface;     /* of the question; or NULL */
    bool is_setpoint_in_use; /* so each device gets it for the one that it follows */
} Edit;

/* Shows old → new, and writes once confirmed: to the marked devices, or else the selected one. */
void request_edit(Console *console, const Edit *edit);

/* The same for the selected device alone, whatever is marked: for what was worked out for it. */
void request_write(Console *console, const Assignment *assignments, size_t count);
void request_write_with(Console *console, const char *preface, const Assignment *assignments,
                        size_t count);

void request_table(Console *console);

#endif
