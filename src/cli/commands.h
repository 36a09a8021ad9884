#ifndef THERMCON_CLI_COMMANDS_H
#define THERMCON_CLI_COMMANDS_H

#include "cli/lookup.h"
#include "cli/output.h"

typedef struct {
    const char *name;
    const char *usage;
    const char *help;
    size_t fewest;
    size_t most;
    uint32_t traits; /* Trait bits */
    Status (*run)(Context *context, Error *error);
    const char *example; /* what follows its name */
} CliCommand;

/* By the first argument. It checks the other arguments' count and the options. */
Status commands_find(Context *context, const CliCommand **command, Error *error);
bool commands_take_default_port(const CliCommand *command);

/* Of the command that the first argument names, or else of all. */
void commands_print_help(const Words *arguments);

Status command_console(Context *context, Error *error);
Status command_scan(Context *context, Error *error);
Status command_status(Context *context, Error *error);
Status command_get(Context *context, Error *error);
Status command_registers(Context *context, Error *error);
Status command_matrix(Context *context, Error *error);
Status command_set(Context *context, Error *error);
Status command_do(Context *context, Error *error);
Status command_project(Context *context, Error *error);
Status command_label(Context *context, Error *error);
Status command_note(Context *context, Error *error);
Status command_undo(Context *context, Error *error);
Status command_journal(Context *context, Error *error);
Status command_backup(Context *context, Error *error);
Status command_diff(Context *context, Error *error);
Status command_restore(Context *context, Error *error);
Status command_program(Context *context, Error *error);
Status command_log(Context *context, Error *error);
Status command_report(Context *context, Error *error);
Status command_review(Context *context, Error *error);
Status command_tune(Context *context, Error *error);
Status command_monitor(Context *context, Error *error);
Status command_decode(Context *context, Error *error);
Status command_tables(Context *context, Error *error);
Status command_keys(Context *context, Error *error);
Status command_sim(Context *context, Error *error);

/* Opens the site and waits for its scan. Where there is a site, it returns with its lock held. */
Status scan_site(Context *context, Error *error);

/* The fields that scan and status share. */
json_t *json_identity(const Device *device);

#endif
