/* What the screens and flows share. All of them run with the site's lock held. */
#ifndef THERMCON_UI_STATE_STATE_H
#define THERMCON_UI_STATE_STATE_H

#include "ui/state/setup.h"
#include "ui/widgets/dialogs.h"
#include "write/action.h"

struct Console {
    const ConsoleSetup *setup;
    Site *site;
    bool is_volatile;
    bool is_slow; /* the line to the terminal */
    bool quit;
    bool discards; /* the user has quit, knowing of unsaved edits */

    ScreenId screen;
    ScreenId before_help;

    Device *device;
    bool device_was_chosen; /* until then, the first of the list is selected */
    bool shows_all;         /* no filter may hide that selection */
    bool has_new_model;     /* the screens have not heard of that selection yet */

    /* What the screen being drawn wants kept read, the visible ones first. */
    size_t *watched;
    size_t watched_count;
    size_t visible_count;
    struct Browser *browser; /* or the registers, by address */

    struct Task *task; /* being confirmed, or with the port's thread */
    char message[2 * ERROR_TEXT_SIZE];
    Style message_style;
};

void console_say(Console *console, Style style, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void console_select(Console *console, Device *device);
bool console_has_model(const Console *console);

/* It takes NO_PARAM. */
void console_watch(Console *console, size_t param, bool visible);

/* The rows that decide whether it is used, and where its alarm trips. */
void console_watch_deciders(Console *console, size_t param);

#endif
