/* The one list of what keys do. It feeds the key handling, the key bar and the help. */
#ifndef THERMCON_UI_KEYS_H
#define THERMCON_UI_KEYS_H

#include "ui/terminal.h"

typedef enum {
    SCREEN_DEVICES,
    SCREEN_LIVE,
    SCREEN_PARAMETERS,
    SCREEN_PROGRAM,
    SCREEN_ALARMS,
    SCREEN_TREND,
    SCREEN_BUS,
    SCREEN_ZONES,
    SCREEN_JOURNAL,
    SCREEN_COMPARE,
    SCREEN_ADVICE,
    SCREEN_HELP,
    SCREEN_PORTS,
    SCREEN_COUNT,
} ScreenId;

/* In the order of the key bar. */
typedef enum {
    COMMAND_NONE,
    COMMAND_HELP,
    COMMAND_TAKE_CONTROL,
    COMMAND_OPEN,
    COMMAND_EDIT,
    COMMAND_SETPOINT,
    COMMAND_APPLY,
    COMMAND_ASSISTANT,
    COMMAND_ZOOM_IN,
    COMMAND_ZOOM_OUT,
    COMMAND_FIND,
    COMMAND_LESSONS,
    COMMAND_UPSET,
    COMMAND_FASTER,
    COMMAND_SLOWER,
    COMMAND_PAUSE,
    COMMAND_LESSON_TEXT,
    COMMAND_OVERLAY,
    COMMAND_CHANNEL,
    COMMAND_COPY_ZONE,
    COMMAND_ALL_ZONES,
    COMMAND_STATION,
    COMMAND_RUN,
    COMMAND_COPY,
    COMMAND_PASTE,
    COMMAND_CLEAR,
    COMMAND_SCAN,
    COMMAND_STOP_SCAN,

    COMMAND_ON,
    COMMAND_OFF,
    COMMAND_ACK,
    COMMAND_TUNE,
    COMMAND_TABLE,
    COMMAND_BACKUP,
    COMMAND_UNDO,
    COMMAND_COMPARE,
    COMMAND_RESTORE,
    COMMAND_SEARCH,
    COMMAND_SCAN_ALL_LINES,
    COMMAND_BACKUP_PORT,
    COMMAND_REPORT,
    COMMAND_LOG,
    COMMAND_OPEN_BACKUP,
    COMMAND_SAVE_TRACE,
    COMMAND_ZONES,
    COMMAND_NEXT_DEVICE,
    COMMAND_PREVIOUS_DEVICE,
    COMMAND_VOLATILE,
    COMMAND_UP,
    COMMAND_DOWN,
    COMMAND_LEFT,
    COMMAND_RIGHT,
    COMMAND_PAGE_UP,
    COMMAND_PAGE_DOWN,
    COMMAND_FIRST,
    COMMAND_LAST,
    COMMAND_BACK,
    COMMAND_REDRAW,
    COMMAND_QUIT,
    COMMAND_COUNT,
} Command;

typedef struct {
    Key keys[2];
    const char *key_names; /* the key bar shows the first */
    const char *label;     /* in the key bar; NULL: only in the help */
    const char *help;      /* NULL: the entry before covers it */
    uint32_t screens;      /* bit n: ScreenId n */
} Binding;

extern const Binding BINDINGS[COMMAND_COUNT];

bool keys_apply(Command command, ScreenId screen);
Command keys_command(Key key, ScreenId screen);

#endif
