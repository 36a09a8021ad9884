/* The general dialogs. Each closes itself before it calls back. */
#ifndef THERMCON_UI_DIALOGS_H
#define THERMCON_UI_DIALOGS_H

#include "ui/state.h"

/* Only y agrees: Enter is too easily pressed twice. Lines end in \n. */
void dialog_confirm(Console *console, const char *title, const char *text, const char *keys,
                    void (*answered)(Console *console, bool yes));

/* Stays until it is dismissed, whatever else is typed. */
void dialog_notice(Console *console, const char *title, const char *text);

void dialog_inform(Console *console, const char *title, const char *text);

void dialog_prompt(Console *console, const char *title, const char *start,
                   void (*entered)(Console *console, const char *text));

/* Typing narrows the list. The names must outlive the dialog. */
void dialog_choose(Console *console, const char *title, const char *const *names, size_t count,
                   size_t current, void (*chosen)(Console *console, const char *name));

/* The same for a fixed list of entries, which it translates. */
void dialog_menu(Console *console, const char *title, const char *const *entries, size_t count,
                 void (*picked)(Console *console, size_t place));

/* Edits the present screen's filter. */
void dialog_filter(Console *console);

/* A frame in the middle of the body, with that many rows inside. */
Area dialog_box(Area body, int rows, int width, const char *title);

#endif
