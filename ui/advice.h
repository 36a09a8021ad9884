/* The screen with the assistant's model and proposals. */
#ifndef THERMCON_UI_ADVICE_H
#define THERMCON_UI_ADVICE_H

#include "site/history.h"
#include "ui/state.h"

/* Analyses the series and goes to the screen, or says why not. The device may be NULL. */
void advice_show(Console *console, const Series *series, Device *device, uint8_t channel);
void advice_free(Console *console);

#endif
