/* Orders to the marked devices, or else the selected one: on, off, acknowledge, self-tuning,
 * manual, and its program. */
#ifndef THERMCON_UI_FLOWS_ORDER_H
#define THERMCON_UI_FLOWS_ORDER_H

#include "ui/state/task.h"
#include "ui/terminal/keys.h"

bool order_is_offered(const Console *console, Command command);
void order_give(Console *console, Command command);

/* At that segment, or the program that has it. */
void order_start(Console *console, uint32_t segment);

#endif
