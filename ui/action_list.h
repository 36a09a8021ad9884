/* Every action, once, in the order of the key bar: for the keys, the help, the menu and the manual.
 * KEYS is its Binding, and DOES its Handler for where the screen does not obey it itself. */
#ifndef THERMCON_UI_ACTION_LIST_H
#define THERMCON_UI_ACTION_LIST_H

/* clang-format off */
#define KEYS(...) {.keys = __VA_ARGS__}
#define DOES(...) {__VA_ARGS__}

#define EACH_ACTION(ROW) \
    ROW(HELP, KEYS({'?', PRESS_HELP}, "?", N_("Help"), N_("Show this help"), EVERYWHERE, \
        CONCERNS_ANY), DOES(.run = switch_help, .offers = always)) \
    ROW(MENU, KEYS({':'}, ":", N_("Menu"), N_("List all that can be done here, and search it"), \
        EVERYWHERE, CONCERNS_ANY), DOES(.run = open_menu, .offers = always)) \
    ROW(TAKE_CONTROL, KEYS({'C'}, "C", N_("Take control"), \
        N_("Take control of a station whose Remote is on"), WITH_DEVICE | ON(MATRIX), \
        CONCERNS_ANY), \
        DOES(.run = station_take_control, .offers = may_take_control)) \
    ROW(OPEN, KEYS({PRESS_ENTER}, "Enter", N_("Open"), \
        N_("Open the device or port, or edit the value"), \
        ON(DEVICES) | ON(ZONES) | ON(ALARMS) | ON(PORTS) | ON(CHECK) | ON(REVIEW), \
        CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(EDIT, KEYS({PRESS_ENTER}, "Enter", N_("Edit"), NULL, OF_ONE_DEVICE | ON(MATRIX), \
        CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(HIDE_EQUAL, KEYS({'='}, "=", N_("Hide equal"), \
        N_("In the matrix: hide what is equal, or show it again"), ON(MATRIX), CONCERNS_ANY, \
        .menu = N_("Hide what is equal")), DOES(.run = NULL)) \
    ROW(SHOW_EQUAL, KEYS({0}, "=", N_("Show all"), NULL, ON(MATRIX), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(NEXT_ODD, KEYS({'n', PRESS_TAB}, "n Tab", N_("Next odd"), \
        N_("In the matrix: go to the next odd one out"), ON(MATRIX), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(APPLY, KEYS({PRESS_ENTER}, "Enter", N_("Apply"), NULL, ON(ADVICE), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(ADD_ROW, KEYS({PRESS_ENTER}, "Enter", N_("Add row"), \
        N_("Make a matching register a row of your own table"), ON(REGISTERS), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(DISPLAY_SAYS, KEYS({'='}, "=", N_("Display says"), \
        N_("Find the registers that hold what the display says"), ON(REGISTERS), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(AREA, KEYS({'a', PRESS_TAB}, "a Tab", N_("Area"), \
        N_("Show the next area: holding, input, coil, discrete"), ON(REGISTERS), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(FIND_RANGES, KEYS({'f'}, "f", N_("Ranges"), \
        N_("Look for the readable ranges, or stop that"), ON(REGISTERS), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(STOP_FINDING, KEYS({0}, "f", N_("Stop"), NULL, ON(REGISTERS), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(GO_TO, KEYS({'/'}, "/", N_("Go to"), N_("Go to a register's address"), ON(REGISTERS), \
        CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(NEXT_RANGE, KEYS({'n'}, "n p", N_("Next"), \
        N_("Go to the next readable range, or the one before"), ON(REGISTERS), CONCERNS_ANY, \
        .menu = N_("Go to the next readable range")), DOES(.run = NULL)) \
    ROW(PREVIOUS_RANGE, KEYS({'p'}, "", NULL, NULL, ON(REGISTERS), CONCERNS_ANY, \
        .menu = N_("Go to the readable range before")), DOES(.run = NULL)) \
    ROW(ASSISTANT, KEYS({'i'}, "i", N_("Assistant"), N_("In the trend: the PID assistant"), \
        ON(TREND) | ON(ADVICE), CONCERNS_ANY), DOES(.run = assistant_offer)) \
    ROW(ZOOM_IN, KEYS({'+', '='}, "+/-", N_("Zoom"), N_("In the trend: show less time, or more"), \
        ON(TREND), CONCERNS_ANY, .menu = N_("Zoom in: show less time")), DOES(.run = NULL)) \
    ROW(ZOOM_OUT, KEYS({'-'}, "", NULL, NULL, ON(TREND), CONCERNS_ANY, \
        .menu = N_("Zoom out: show more time")), DOES(.run = NULL)) \
    ROW(FIND, KEYS({'/'}, "/", N_("Find"), N_("Show only the devices or parameters that match"), \
        ON(DEVICES) | ON(PARAMETERS) | ON(MATRIX), CONCERNS_ANY), DOES(.run = filter_open)) \
    ROW(LESSONS, KEYS({'E'}, "E", N_("Lessons"), N_("In the demo: choose a lesson"), IN_CLASS, \
        CONCERNS_ANY), DOES(.run = classroom_offer_lessons, .needs_demo = true)) \
    ROW(UPSET, KEYS({'D'}, "D", N_("Disturb"), \
        N_("In the demo: open the door, or break something"), IN_CLASS, CONCERNS_ANY), \
        DOES(.run = classroom_offer_upsets, .needs_demo = true)) \
    ROW(FASTER, KEYS({'>'}, "> <", NULL, N_("In the demo: let time run faster, or slower"), \
        IN_CLASS, CONCERNS_ANY, .menu = N_("Let time run faster")), \
        DOES(.run_as = classroom_change_time, .needs_demo = true)) \
    ROW(SLOWER, KEYS({'<'}, "", NULL, NULL, IN_CLASS, CONCERNS_ANY, \
        .menu = N_("Let time run slower")), \
        DOES(.run_as = classroom_change_time, .needs_demo = true)) \
    ROW(PAUSE, KEYS({'0'}, "0", NULL, N_("In the demo: pause, or go on"), IN_CLASS, CONCERNS_ANY), \
        DOES(.run_as = classroom_change_time, .needs_demo = true)) \
    ROW(LESSON_TEXT, KEYS({'e'}, "e", NULL, N_("In the demo: show the lesson's text again"), \
        IN_CLASS, CONCERNS_ANY), DOES(.run = classroom_show_lesson, .needs_demo = true)) \
    ROW(SHARES, KEYS({'x'}, "x", N_("P I D"), \
        N_("In the demo's trend: draw the shares of P, I and D"), ON(TREND), CONCERNS_ANY), \
        DOES(.needs_demo = true)) \
    ROW(SHADOW, KEYS({'w'}, "w", N_("Shadow"), \
        N_("In the trend: keep the last step behind the next"), ON(TREND), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(OVERLAY, KEYS({'m'}, "m", N_("Overlay"), \
        N_("In the trend: keep this curve over other devices'"), ON(TREND), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(CHANNEL, KEYS({'c'}, "c", N_("Channel"), N_("In the trend: go to the next channel"), \
        ON(TREND), CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(COPY_ZONE, KEYS({'c'}, "c", N_("Copy"), N_("Copy this zone's parameters to other zones"), \
        ON(ZONES), CONCERNS_ANY), DOES(.run = transfer_copy_zone)) \
    ROW(ALL_ZONES, KEYS({'A'}, "A", N_("All on/off"), \
        N_("Switch all of the controller's zones on or off"), ON(ZONES), CONCERNS_ANY), \
        DOES(.run = station_switch_all)) \
    ROW(STATION, KEYS({'N'}, "N", N_("Station"), \
        N_("Blink a station's LED, or set its name or address"), ON(DEVICES), CONCERNS_ANY), \
        DOES(.run = station_offer_actions, .offers = has_station)) \
    ROW(RUN, KEYS({'r'}, "r", N_("Run"), N_("Start the program at this segment"), ON(PROGRAM), \
        CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(HOLD, KEYS({'H'}, "H", N_("Hold"), N_("Hold the running program, or let it go on"), \
        ON(PROGRAM) | ON(LIVE), CONCERNS_ANY, .menu = N_("Hold the program")), \
        DOES(.run_as = order_give, .offers = takes_order)) \
    ROW(RESUME, KEYS({0}, "H", N_("Go on"), NULL, ON(PROGRAM) | ON(LIVE), CONCERNS_ANY, \
        .menu = N_("Let the program go on")), \
        DOES(.run_as = order_give, .offers = takes_order)) \
    ROW(RESET, KEYS({'X'}, "X", N_("Reset"), N_("End the running program"), \
        ON(PROGRAM) | ON(LIVE), CONCERNS_ANY), \
        DOES(.run_as = order_give, .offers = takes_order)) \
    ROW(SAVE_PROGRAM, KEYS({'w'}, "w", N_("Save"), N_("Save this program as a CSV file"), \
        ON(PROGRAM), CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(LOAD_PROGRAM, KEYS({'I'}, "I", N_("Load"), \
        N_("Load a CSV file in place of this program"), ON(PROGRAM), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(COPY, KEYS({'c'}, "c", N_("Copy"), N_("Copy this segment"), ON(PROGRAM), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(PASTE, KEYS({'v'}, "v", N_("Paste"), N_("Write the copied segment over this one"), \
        ON(PROGRAM), CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(CLEAR, KEYS({'x'}, "x", N_("Clear"), N_("Clear this segment"), ON(PROGRAM), CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(SCAN, KEYS({'s'}, "s", N_("Scan"), N_("Start a scan, or stop the one that is running"), \
        ON(DEVICES) | ON(BUS), CONCERNS_ANY, .menu = N_("Start a scan")), \
        DOES(.run_as = search_scan, .offers = fits_scan)) \
    ROW(STOP_SCAN, KEYS({0}, "s", N_("Stop scan"), NULL, ON(DEVICES) | ON(BUS), CONCERNS_ANY), \
        DOES(.run_as = search_scan, .offers = fits_scan)) \
    ROW(ON, KEYS({'o'}, "o", N_("On"), N_("Switch control on"), WITH_DEVICE, CONCERNS_ONE_ZONE), \
        DOES(.run_as = order_give, .offers = takes_order)) \
    ROW(OFF, KEYS({'f'}, "f", N_("Off"), N_("Switch control off"), WITH_DEVICE, \
        CONCERNS_ONE_ZONE), DOES(.run_as = order_give, .offers = takes_order)) \
    ROW(ACK, KEYS({'a'}, "a", N_("Ack"), N_("Acknowledge the device's alarm"), \
        WITH_DEVICE | ON(ALARMS), CONCERNS_ONE_ZONE), \
        DOES(.run_as = order_give, .offers = takes_order)) \
    ROW(MARK, KEYS({'*', PRESS_INSERT}, N_("* Ins"), N_("Mark"), \
        N_("Mark a device or zone: writes go to all marked"), ON(DEVICES) | ON(ZONES), \
        CONCERNS_ONE_DEVICE), DOES(.run = NULL)) \
    ROW(MATRIX, KEYS({'#'}, "#", N_("Matrix"), \
        N_("Compare the marked devices, or all of this type"), WITH_DEVICE, CONCERNS_ONE_DEVICE), \
        DOES(.run = show_matrix, .offers = has_others)) \
    ROW(MARK_ALL, KEYS({'+'}, "+", NULL, N_("Mark all that are shown, or none"), \
        ON(DEVICES) | ON(ZONES) | ON(MATRIX), CONCERNS_ONE_DEVICE), DOES(.run = NULL)) \
    ROW(TUNE, KEYS({'T'}, "T", N_("Tune"), \
        N_("Start the device's own self-tuning, or cancel it"), WITH_DEVICE, CONCERNS_ONE_ZONE), \
        DOES(.run_as = order_give, .offers = takes_order)) \
    ROW(MANUAL, KEYS({'M'}, "M", N_("Manual"), N_("Switch between manual and automatic"), \
        WITH_DEVICE, CONCERNS_ONE_ZONE), DOES(.run_as = order_give, .offers = takes_order)) \
    ROW(TABLE, KEYS({'t'}, "t", N_("Table"), N_("Choose another table for the device"), \
        WITH_DEVICE | ON(REGISTERS), CONCERNS_ONE_ZONE), \
        DOES(.run = request_table, .offers = has_doubtful_table)) \
    ROW(BACKUP, KEYS({'b'}, "b", N_("Backup"), \
        N_("Save the device's settings, or an opened backup"), WITH_DEVICE, CONCERNS_ONE_DEVICE), \
        DOES(.run = files_back_up_device, .offers = has_table)) \
    ROW(UNDO, KEYS({'u'}, "u", N_("Undo"), N_("Take back the last write on the device's port"), \
        WITH_DEVICE | ON(JOURNAL) | ON(ADVICE) | ON(MATRIX), CONCERNS_ONE_DEVICE), \
        DOES(.run = undo_offer, .offers = may_write)) \
    ROW(COMPARE, KEYS({'d'}, "d", N_("Diff"), \
        N_("Compare the device with a backup or another device"), WITH_DEVICE, CONCERNS_ONE_ZONE), \
        DOES(.run = transfer_compare, .offers = has_table)) \
    ROW(REVIEW, KEYS({'!'}, "!", N_("Review"), N_("List the settings that contradict each other"), \
        WITH_DEVICE | ON(REVIEW), CONCERNS_ONE_ZONE), \
        DOES(.run = review_selected, .offers = has_table)) \
    ROW(RESTORE, KEYS({'R'}, "R", N_("Restore"), N_("Restore a backup, or clone another device"), \
        WITH_DEVICE, CONCERNS_ONE_ZONE), DOES(.run = transfer_restore, .offers = may_write)) \
    ROW(REGISTERS, KEYS({'r'}, "r", N_("Registers"), \
        N_("Browse a Modbus device's registers; it only reads"), \
        ON(DEVICES) | ON(LIVE) | ON(PARAMETERS), CONCERNS_ONE_DEVICE), \
        DOES(.run = browse_selected, .offers = has_registers)) \
    ROW(UNLISTED, KEYS({'U'}, "U", NULL, N_("Browse the registers of a device that no scan finds"), \
        ON(DEVICES), CONCERNS_ANY), DOES(.run = browse_unlisted)) \
    ROW(SEARCH, KEYS({'F'}, "F", N_("Find one"), \
        N_("Look for one device at every speed and format"), ON(DEVICES) | ON(BUS), CONCERNS_ANY), \
        DOES(.run = search_offer)) \
    ROW(SCAN_ALL_LINES, KEYS({'S'}, "S", N_("All lines"), \
        N_("Scan every speed and format, likeliest first"), ON(DEVICES) | ON(BUS), CONCERNS_ANY), \
        DOES(.run_as = search_scan)) \
    ROW(SCAN_OTHER_MAKES, KEYS({'m'}, "m", NULL, N_("Scan the lines that other makes use"), \
        ON(DEVICES) | ON(BUS), CONCERNS_ANY), \
        DOES(.run_as = search_scan)) \
    ROW(PROJECT, KEYS({'J'}, "J", N_("Project"), \
        N_("The project: make one, check the plant, accept it"), \
        WITH_DEVICE | ON(CHECK) | ON(ALARMS) | ON(JOURNAL), CONCERNS_ANY), \
        DOES(.run = project_menu_open, .offers = has_real_port)) \
    ROW(LABEL, KEYS({'K'}, "K", N_("Label"), N_("Give the device a label, in a project"), \
        WITH_DEVICE, CONCERNS_ONE_DEVICE), DOES(.run = project_ask_label, .offers = has_project)) \
    ROW(BACKUP_PORT, KEYS({'B'}, "B", NULL, N_("Back up every device on the port, into one file"), \
        WITH_DEVICE, CONCERNS_ANY), DOES(.run = files_back_up_port)) \
    ROW(REPORT, KEYS({'P'}, "P", N_("Report"), N_("Save a report of all devices, to print"), \
        WITH_DEVICE | ON(ALARMS) | ON(JOURNAL), CONCERNS_ANY), \
        DOES(.run = report_begin, .offers = has_table)) \
    ROW(LOG, KEYS({'L'}, "L", N_("Log"), N_("Start or stop the log of live values"), \
        WITH_DEVICE | ON(ALARMS), CONCERNS_ANY), DOES(.run = files_switch_log)) \
    ROW(OPEN_BACKUP, KEYS({'O'}, "O", N_("Open a file"), \
        N_("Open a backup to edit it offline, or a log"), ON(DEVICES) | ON(TREND) | ON(PORTS), \
        CONCERNS_ANY), DOES(.run = files_open)) \
    ROW(SAVE_TRACE, KEYS({'w'}, "w", N_("Save trace"), \
        N_("Save the latest frames, for a bug report"), ON(BUS), CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(ZONES, KEYS({'z'}, "z", N_("Zones"), N_("Show the controller's zones"), \
        OF_ONE_DEVICE | ON(MATRIX), CONCERNS_ANY), DOES(.run = show_zones, .offers = is_zone)) \
    ROW(NEXT_DEVICE, KEYS({PRESS_TAB, 'n'}, "Tab n", N_("Next device"), \
        N_("Go to the next device"), OF_ONE_DEVICE | ON(BUS), CONCERNS_ANY), \
        DOES(.run_as = step_device, .offers = has_others)) \
    ROW(PREVIOUS_DEVICE, KEYS({PRESS_BACK_TAB, 'p'}, "p", NULL, N_("Go to the device before"), \
        OF_ONE_DEVICE | ON(BUS), CONCERNS_ANY), DOES(.run_as = step_device, .offers = has_others)) \
    ROW(VOLATILE, KEYS({'V'}, "V", NULL, \
        N_("Switch between stored writes and writes to RAM only"), WITH_DEVICE | ON(MATRIX), \
        CONCERNS_ANY), DOES(.run = switch_volatile)) \
    ROW(UP, KEYS({PRESS_UP, 'k'}, N_("Up Down k j"), NULL, N_("Move up and down"), EVERYWHERE, \
        CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(DOWN, KEYS({PRESS_DOWN, 'j'}, "", NULL, NULL, EVERYWHERE, CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(LEFT, KEYS({PRESS_LEFT, 'h'}, N_("Left Right h l"), NULL, \
        N_("Move between columns or groups, or move the cursor"), \
        OF_ONE_DEVICE | ON(ZONES) | ON(MATRIX), CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(RIGHT, KEYS({PRESS_RIGHT, 'l'}, "", NULL, NULL, OF_ONE_DEVICE | ON(ZONES) | ON(MATRIX), \
        CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(PAGE_UP, KEYS({PRESS_PAGE_UP, '-'}, N_("PgUp PgDn - Space"), NULL, \
        N_("Move by a page, or pan the trend"), EVERYWHERE, CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(PAGE_DOWN, KEYS({PRESS_PAGE_DOWN, ' '}, "", NULL, NULL, EVERYWHERE, CONCERNS_ANY), \
        DOES(.run = NULL)) \
    ROW(FIRST, KEYS({PRESS_HOME, 'g'}, N_("Home End g G"), NULL, \
        N_("Go to the first or the last row"), EVERYWHERE, CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(LAST, KEYS({PRESS_END, 'G'}, "", NULL, NULL, EVERYWHERE, CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(BACK, KEYS({PRESS_ESCAPE}, "Esc", N_("Back"), N_("Cancel, clear the filter, or go back"), \
        EVERYWHERE & ~ON(PORTS), CONCERNS_ANY), DOES(.run = go_back, .offers = can_go_back)) \
    ROW(REDRAW, KEYS({PRESS_REDRAW}, N_("Ctrl-L"), NULL, N_("Draw the screen anew"), EVERYWHERE, \
        CONCERNS_ANY), DOES(.run = NULL)) \
    ROW(QUIT, KEYS({'q'}, "q", N_("Quit"), N_("Quit; a write under way is finished first"), \
        EVERYWHERE, CONCERNS_ANY), DOES(.run = quit, .offers = always))
/* clang-format on */

#endif
