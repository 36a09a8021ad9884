/* The single changes that the user can ask for: values, and another table. */
#ifndef THERMCON_UI_FLOWS_REQUEST_H
#define THERMCON_UI_FLOWS_REQUEST_H

#include "ui/state/task.h"

/* Shows old → new for the selected device's parameters, and writes them once confirmed. */
void request_write(Console *console, const Assignment *assignments, size_t count);
void request_write_with(Console *console, const char *preface, const Assignment *assignments,
                        size_t count);

void request_table(Console *console);

#endif
