/* The general dialogs. Each closes itself before it calls back. */
#ifndef THERMCON_UI_WIDGETS_DIALOGS_H
#define THERMCON_UI_WIDGETS_DIALOGS_H

#include "ui/widgets/input.h"
#include "ui/widgets/list.h"

/* Only handed on to the callbacks. */
typedef struct Console Console;

/* While one is open, it gets every key. It may close itself, or open another in its place. */
typedef struct Dialog {
    void (*draw)(Console *console, struct Dialog *dialog, Area body);
    void (*take_key)(Console *console, struct Dialog *dialog, Key key);
    const char *keys; /* for the key bar: "y Write|Esc Cancel" */
} Dialog;

/* Takes over a dialog from memory_new, and frees the one before. */
void dialog_open(Dialog *dialog);
void dialog_close(void);

/* Or NULL. */
Dialog *dialog_current(void);

/* Only y agrees: Enter is too easily pressed twice. Lines end in \n. */
void dialog_confirm(const char *title, const char *text, const char *keys,
                    void (*answered)(Console *console, bool yes));

/* Stays until it is dismissed, whatever else is typed. */
void dialog_notice(const char *title, const char *text);

void dialog_inform(const char *title, const char *text);

void dialog_prompt(const char *title, const char *start,
                   void (*entered)(Console *console, const char *text));

/* The same, but nothing is an answer too. */
void dialog_edit(const char *title, const char *text,
                 void (*entered)(Console *console, const char *text));

/* As a prompt, but what is typed first replaces the offer. */
void dialog_offer(const char *title, const char *offer,
                  void (*entered)(Console *console, const char *text));

/* Typing narrows the list. The names must outlive the dialog. */
void dialog_choose(const char *title, const char *const *names, size_t count, size_t current,
                   void (*chosen)(Console *console, const char *name));

/* The same, but it tells the place. */
void dialog_list(const char *title, const char *const *names, size_t count,
                 void (*picked)(Console *console, size_t place));

/* The same for a fixed list of entries, which it translates. */
void dialog_menu(const char *title, const char *const *entries, size_t count,
                 void (*picked)(Console *console, size_t place));

/* A frame in the middle of the body, with that many rows inside. */
Area dialog_box(Area body, int rows, int width, const char *title);

#endif
