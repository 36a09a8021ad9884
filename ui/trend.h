/* What others need of the Trend screen. */
#ifndef THERMCON_UI_TREND_H
#define THERMCON_UI_TREND_H

#include "site/history.h"
#include "ui/state.h"

/* Shows a saved log in place of the devices. */
Status trend_open_log(Console *console, const char *path, Error *error);

/* False where there was no cursor and no log to leave. */
bool trend_go_back(Console *console);

/* What is on screen. The caller frees the series. */
void trend_recall(Console *console, Series *series);

/* The device that the curve is of, or NULL, and its channel. */
Device *trend_subject(Console *console, uint8_t *channel);
bool trend_shows_log(const Console *console);
void trend_free(Console *console);

#endif
