/* A change that the user wants: confirmed, handed to the port's thread, and reported. */
#ifndef THERMCON_UI_REQUEST_H
#define THERMCON_UI_REQUEST_H

#include "ui/state.h"

/* Says why not, where the selected device cannot be written now. */
bool request_may_begin(Console *console);

/* Shows old → new for the selected device's parameters, and writes them once confirmed. */
void request_write(Console *console, const Assignment *assignments, size_t count);

/* On, off, acknowledge and self-tuning. */
bool request_offers(const Console *console, Command command);
void request_command(Console *console, Command command);
void request_start(Console *console, uint32_t segment);
void request_table(Console *console);

/* Reports a request that the port's thread has finished. */
void request_attend(Console *console);

/* Without the lock: waits for a confirmed request, and drops one that is not. */
void request_finish(Console *console, Error *outcome);

#endif
