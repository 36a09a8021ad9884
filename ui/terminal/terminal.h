/* Taking the terminal over, reading keys from it, and giving it back. */
#ifndef THERMCON_UI_TERMINAL_TERMINAL_H
#define THERMCON_UI_TERMINAL_TERMINAL_H

#include <stdbool.h>

#include "base/clock.h"
#include "base/status.h"

/* A character, or one of these. */
typedef int32_t Key;

enum {
    PRESS_NOTHING = 0,
    PRESS_TAB = '\t',
    PRESS_ENTER = '\r',
    PRESS_REDRAW = 12,
    PRESS_CLEAR = 21,
    PRESS_ESCAPE = 27,
    PRESS_BACKSPACE = 127,
    PRESS_UP = 0x110000,
    PRESS_DOWN,
    PRESS_LEFT,
    PRESS_RIGHT,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_HOME,
    PRESS_END,
    PRESS_BACK_TAB,
    PRESS_INSERT,
    PRESS_HELP,
    PRESS_CLICK,
    PRESS_UNKNOWN,
    PRESS_HANG_UP,
};

Status terminal_open(Error *error);
void terminal_close(void);

/* PRESS_NOTHING after the time, a signal or a change of size. */
Key terminal_read_key(Micros patience);

/* Where the last PRESS_CLICK was. */
void terminal_click(int *row, int *column);

/* While it is not allowed, Ctrl-Z does nothing. */
void terminal_allow_suspension(bool allowed);

bool key_is_text(Key key);

#endif
