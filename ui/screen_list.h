/* Every screen, once. Its file defines NAME_SCREEN. The tabs are in this order. */
#ifndef THERMCON_UI_SCREEN_LIST_H
#define THERMCON_UI_SCREEN_LIST_H

/* clang-format off */
#define EACH_SCREEN(ROW) \
    ROW(DEVICES) \
    ROW(LIVE) \
    ROW(PARAMETERS) \
    ROW(PROGRAM) \
    ROW(ALARMS) \
    ROW(TREND) \
    ROW(BUS) \
    ROW(ZONES) \
    ROW(JOURNAL) \
    ROW(REGISTERS) \
    ROW(COMPARE) \
    ROW(CHECK) \
    ROW(REVIEW) \
    ROW(MATRIX) \
    ROW(ADVICE) \
    ROW(HELP) \
    ROW(PORTS)
/* clang-format on */

#endif
