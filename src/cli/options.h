#ifndef THERMCON_CLI_OPTIONS_H
#define THERMCON_CLI_OPTIONS_H

#include "cli/option_list.h"
#include "jobs/log_read.h"
#include "jobs/pid_params.h"
#include "site/site.h"

#define OPTION_CONSTANT(constant, ...) OPTION_##constant,
typedef enum { EACH_OPTION(OPTION_CONSTANT) OPTION_COUNT } Option;

typedef struct {
    bool has[OPTION_COUNT];
} OptionSet;

/* What a command does. An option goes with each command that has one of its traits. */
typedef enum {
    ORDINARY = 1,
    PRINTS = 2,
    OPENS_PORTS = 4,
    SCANS = 8,
    NAMES_DEVICES = 16,
    WRITES = 32,
    FULL_SCREEN = 64,
} Trait;

/* When the config file may set an option: what describes a plant does not hold for the demo. */
typedef enum { CONFIG_NEVER, CONFIG_PLANT, CONFIG_ALWAYS } Configurable;

typedef struct {
    const char **items;
    size_t count;
} Words;

typedef struct {
    OptionSet given;
    OptionSet stated;                 /* those that are not just the config file's defaults */
    const char *values[OPTION_COUNT]; /* of those that take one, and only one */
    Words ports;
    Words table_directories;
    Words arguments; /* the command comes first */
    Arena config;    /* what the config file's values lie in */
    SiteOptions site;
    int64_t count; /* of frames or samples; 0: no end */
    Micros interval;
    int64_t channel; /* 0: any */
    PidHints pid;
    LogFormat log;
    double output_before;
    int64_t since; /* wall clock */
    RegisterArea area;
    Decimal shown; /* on the device's display */
} Options;

/* The caller frees the options, even after a failure. */
Status options_parse(int count, char **words, Options *options, Error *error);

/* Before the options are parsed, for their errors have a language too. With --json it is English.
 */
Language options_language(int count, char **words);
void options_free(Options *options);

void options_add_port(Options *options, const char *port);
bool options_has(const Options *options, Option option);

/* Those that go with a command. */
OptionSet options_for(const char *command, uint32_t traits);

/* Refuses the first option given that is not allowed. */
Status options_allow(const Options *options, OptionSet allowed, const char *command, Error *error);

/* For the config file: the option of that name, or OPTION_COUNT. */
Option options_named(const char *name);

Configurable options_configurable(Option option);

/* As if it had been given. One that takes no value takes yes or no. */
Status options_set(Options *options, Option option, const char *value, Error *error);

void options_print_help(OptionSet shown);

/* One to a line. Nothing for an option that takes a file or a number, or that does not exist. */
void options_print_values(const char *name);

#endif
