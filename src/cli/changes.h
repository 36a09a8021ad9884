/* What the commands that write have in common: their questions and their output. */
#ifndef THERMCON_CLI_CHANGES_H
#define THERMCON_CLI_CHANGES_H

#include "cli/context.h"
#include "cli/output.h"
#include "write/write.h"

WriteJob changes_job(const Context *context);

/* Prints the job's warnings, once, after the device's name or "". */
void changes_warn(WriteJob *job, const char *device);

/* What a script can do in place of agreeing, to end "Add --yes to agree"; or "". */
const char *changes_other_way(const Device *device, Consent consent);

/* After each try of a write. True where it needed consent, and the user has now given it. */
bool changes_try_again(const Device *device, const Changes *changes, Status status, WriteJob *job,
                       Error *error);

Status changes_confirm(const Context *context, const char *question, Error *error);

/* A line for each, through output_line or output_remark. */
void changes_tell(void (*tell)(const char *format, ...), const Device *device,
                  const Changes *changes);

/* The result. It takes over `further`, which is NULL or has more fields for the JSON. */
void changes_print(const Context *context, const Device *device, const Changes *changes,
                   json_t *further);

json_t *json_stated(const Stated *value);
json_t *json_with_unit(const Stated *value);

#endif
