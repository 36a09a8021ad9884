#ifndef THERMCON_CLI_OPTIONS_H
#define THERMCON_CLI_OPTIONS_H

#include "site/site.h"

typedef enum {
    OPTION_PORT,
    OPTION_DEMO,
    OPTION_LINE,
    OPTION_TIMEOUT,
    OPTION_TABLES,
    OPTION_TABLE,
    OPTION_GSDML,
    OPTION_JSON,
    OPTION_YES,
    OPTION_READ_ONLY,
    OPTION_DRY_RUN,
    OPTION_VOLATILE,
    OPTION_FAMILY,
    OPTION_ADDRESS,
    OPTION_ALL_LINES,
    OPTION_RS485,
    OPTION_SOFT_PARITY,
    OPTION_TRACE,
    OPTION_FRAMES,
    OPTION_INTERVAL,
    OPTION_FROM,
    OPTION_SINCE,
    OPTION_CHANNEL,
    OPTION_SPAN,
    OPTION_APPLY,
    OPTION_SCENARIO,
    OPTION_SLOW,
    OPTION_LINK,
    OPTION_LISTEN,
    OPTION_LANG,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT,
} Option;

_Static_assert(OPTION_COUNT <= 32, "each option is a bit of a uint32_t");

#define OPTION_BIT(option) (UINT32_C(1) << (uint32_t)(option))

typedef struct {
    const char **items;
    size_t count;
} Words;

typedef struct {
    uint32_t given;
    const char *values[OPTION_COUNT]; /* of those that take one, and only one */
    Words ports;
    Words table_directories;
    Words arguments; /* the command comes first */
    Arena config;    /* what the config file's values lie in */
    SiteOptions site;
    int64_t count; /* of frames or samples; 0: no end */
    Micros interval;
    int64_t channel; /* 0: any */
    double span;     /* 0: not given */
    int64_t since;   /* wall clock */
} Options;

/* The caller frees the options, even after a failure. */
Status options_parse(int count, char **words, Options *options, Error *error);

/* Before the options are parsed, for their errors have a language too. With --json it is English.
 */
Language options_language(int count, char **words);
void options_free(Options *options);

void options_add_port(Options *options, const char *port);
bool options_has(const Options *options, Option option);

/* Refuses the first option given that is not among the allowed bits. */
Status options_allow(const Options *options, uint32_t allowed, const char *command, Error *error);

/* For the config file: the option of that name, or OPTION_COUNT. */
Option options_named(const char *name);

/* As if it had been given. One that takes no value takes yes or no. */
Status options_set(Options *options, Option option, const char *value, Error *error);

void options_print_help(void);

#endif
