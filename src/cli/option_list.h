/*
 * Every option, once: for the parser, the help, the config file and the completion. The columns
 * are its constant, its name, its value or NULL, its help, and named fields of OptionSpec.
 * Nothing that agrees to a write may stand in the config file.
 */
#ifndef THERMCON_CLI_OPTION_LIST_H
#define THERMCON_CLI_OPTION_LIST_H

/* clang-format off */
#define EACH_OPTION(ROW) \
    ROW(PORT, "port", "PORT", N_("a path; tcp:, rfc2217: or modbus-tcp:HOST:PORT; profinet:IF"), \
        .traits = OPENS_PORTS, .commands = "sim", .config = CONFIG_PLANT, .repeats = true, \
        .take = take_port) \
    ROW(PROJECT, "project", "DIR", N_("a plant's project, in place of --port"), \
        .traits = OPENS_PORTS, .commands = "journal tables") \
    ROW(DEMO, "demo", NULL, N_("a simulated plant in place of a port"), .traits = OPENS_PORTS) \
    ROW(LINE, "line", "9600,8N1", N_("speed and format; otherwise each family's factory setting"), \
        .traits = ORDINARY, .config = CONFIG_PLANT) \
    ROW(TIMEOUT, "timeout", "MS", N_("how long to wait for a reply to begin"), \
        .traits = ORDINARY, .config = CONFIG_PLANT) \
    ROW(GAP, "gap", "MS", N_("the least pause between a reply and the next request"), \
        .traits = ORDINARY, .config = CONFIG_PLANT) \
    ROW(TABLES, "tables", "DIR", N_("your own tables; repeatable"), \
        .traits = ORDINARY, .config = CONFIG_ALWAYS, .repeats = true, .take = take_tables) \
    ROW(TABLE, "table", "NAME", N_("use this type's tables for the device"), \
        .traits = NAMES_DEVICES) \
    ROW(GSDML, "gsdml", "FILE", N_("the vendor's description of a PROFINET station"), \
        .traits = ORDINARY, .config = CONFIG_PLANT) \
    ROW(JSON, "json", NULL, N_("results as JSON"), .traits = PRINTS) \
    ROW(YES, "yes", NULL, N_("answer every question with yes"), .traits = ORDINARY) \
    ROW(READ_ONLY, "read-only", NULL, N_("refuse every write"), \
        .traits = ORDINARY, .config = CONFIG_PLANT) \
    ROW(DRY_RUN, "dry-run", NULL, N_("check and show, but write nothing"), \
        .traits = WRITES, .commands = "program undo") \
    ROW(VOLATILE, "volatile", NULL, N_("write to RAM only, where the device can"), \
        .traits = WRITES | FULL_SCREEN) \
    ROW(FAMILY, "family", "F,...", N_("scan only these families"), .traits = SCANS, \
        .config = CONFIG_PLANT, .repeats = true, .offer = offer_families) \
    ROW(ADDRESS, "address", "1-32,40", N_("scan only these addresses"), \
        .traits = SCANS, .config = CONFIG_PLANT, .repeats = true) \
    ROW(ALL_LINES, "all-lines", NULL, N_("scan every speed and format, likeliest first"), \
        .traits = SCANS) \
    ROW(RS485, "rs485", "MODE", N_("switch the converter's direction: kernel, rts or rts-low"), \
        .traits = OPENS_PORTS, .config = CONFIG_PLANT, \
        .words = "kernel rts rts-low") \
    ROW(SOFT_PARITY, "soft-parity", NULL, N_("send 7-bit formats as 8N1, with the parity in bit 7"), \
        .traits = OPENS_PORTS, .config = CONFIG_PLANT) \
    ROW(TRACE, "trace", "FILE", N_("save every frame, for a bug report"), .traits = OPENS_PORTS) \
    ROW(FRAMES, "count", "N", N_("stop after N frames or samples; of the journal, the last N"), \
        .commands = "journal log monitor registers", .take = take_count) \
    ROW(INTERVAL, "interval", "SECONDS", N_("between samples; 1 unless given, 0 for no pause"), \
        .traits = FULL_SCREEN, .commands = "log registers", .take = take_interval) \
    ROW(AREA, "area", "AREA", N_("holding, input, coil or discrete; holding unless given"), \
        .commands = "registers", .take = take_area, .words = "holding input coil discrete") \
    ROW(SHOWS, "shows", "VALUE", N_("list the registers that match what the display says"), \
        .commands = "registers", .take = take_shown) \
    ROW(DIFFERENCES, "differences", NULL, N_("leave out what is equal on all devices"), \
        .commands = "matrix") \
    ROW(FROM, "from", "DEVICE", N_("which of a backup's devices to use"), \
        .commands = "diff program restore") \
    ROW(AT, "at", "N", N_("which program, or its first segment, as for \"do start N\""), \
        .commands = "program") \
    ROW(INCLUDE, "include", "KEY,...", N_("restore this calibration or sensor correction too"), \
        .commands = "restore") \
    ROW(SINCE, "since", "DATE", N_("leave out writes before that day, such as 2026-12-20"), \
        .commands = "journal report", .take = take_since) \
    ROW(LOG, "log", "FILE", N_("add that log's curves and soaks to the report"), \
        .commands = "report") \
    ROW(TOLERANCE, "tolerance", "K", N_("how far from its setpoint a soak may be, and pass"), \
        .commands = "report") \
    ROW(CHANNEL, "channel", "N", N_("which of a logged device's channels to tune"), \
        .commands = "tune", .take = take_channel) \
    ROW(SPAN, "span", "WIDTH", N_("the measuring span that a band in percent refers to"), \
        .commands = "tune", .take = take_span) \
    ROW(BAND_UNIT, "band-unit", "K|%", N_("the band's unit, where the device does not tell it"), \
        .commands = "tune", .take = take_band_unit, .words = "K %") \
    ROW(CYCLE, "cycle", "SECONDS", N_("the relay's cycle time to allow for; 0 for none"), \
        .commands = "tune", .take = take_cycle) \
    ROW(PV_COLUMN, "pv-column", "NAME", N_("the heading or number of a log's actual value"), \
        .commands = "open report tune") \
    ROW(SP_COLUMN, "sp-column", "NAME", N_("the same for its setpoint"), \
        .commands = "open report tune") \
    ROW(OUT_COLUMN, "out-column", "NAME", N_("the same for its output"), \
        .commands = "open report tune") \
    ROW(TIME_COLUMN, "time-column", "NAME", N_("the same for its time"), \
        .commands = "open report tune") \
    ROW(TIME_UNIT, "time-unit", "UNIT", N_("of a log's time: ms, s, min or h"), \
        .commands = "open report tune", .take = take_time_unit, .words = "ms s min h") \
    ROW(FULL_SCALE, "full-scale", "VALUE", N_("a log's output at full power, such as 1 or 255"), \
        .commands = "open tune", .take = take_full_scale) \
    ROW(OUT_BEFORE, "out-before", "PCT", N_("the output before a log that begins with its step"), \
        .commands = "tune", .take = take_output_before) \
    ROW(APPLY, "apply", "PACE", N_("write the gentle, normal or fast proposal"), \
        .commands = "tune", .words = "gentle normal fast") \
    ROW(NAME, "name", "NAME", N_("of the imported table, or of the project's plant"), \
        .commands = "project tables") \
    ROW(CUSTOMER, "customer", "NAME", N_("whose plant it is"), .commands = "project") \
    ROW(SCENARIO, "scenario", "FILE", N_("the plant or lesson for --demo"), \
        .traits = OPENS_PORTS, .words = "mixed p-only integral on-off ramp-soak alarms") \
    ROW(SLOW, "slow", NULL, N_("spare the terminal's line, as at 9600 baud"), \
        .traits = FULL_SCREEN, .config = CONFIG_ALWAYS) \
    ROW(LINK, "link", "PATH", N_("make a symbolic link to the simulator's pty"), .commands = "sim") \
    ROW(LISTEN, "listen", "PORT", N_("serve the simulator on loopback; also modbus-tcp:PORT"), \
        .commands = "sim") \
    ROW(LANG, "lang", "de|en", N_("German or English, whatever the locale"), \
        .traits = ORDINARY, .commands = "keys", .config = CONFIG_ALWAYS, .take = take_language, \
        .words = "de en") \
    ROW(COMPLETE, "complete", "OPTION", N_("an option's usual values, for a shell's completion"), \
        .traits = 0) \
    ROW(HELP, "help", NULL, N_("this text"), .traits = 0) \
    ROW(VERSION, "version", NULL, N_("the program's version"), .traits = 0)
/* clang-format on */

#endif
