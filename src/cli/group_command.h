/* What set, do, restore and undo do with their devices: check all, ask once, write, and tell. */
#ifndef THERMCON_CLI_GROUP_COMMAND_H
#define THERMCON_CLI_GROUP_COMMAND_H

#include "cli/changes.h"
#include "write/group_words.h"

typedef struct {
    const Context *context;
    bool asks;            /* even a script, and where no device needs a consent */
    bool reviews;         /* it warns of the findings that the values create */
    const char *question; /* NULL: whether to write so many values */
    void (*tell_plan)(const Context *context, const Member *member);   /* NULL: its changes */
    void (*tell_result)(const Context *context, const Member *member); /* of a dry run too */
} GroupCommand;

/* Each failure's text begins with its device's name. */
Status group_command_run(const GroupCommand *command, Group *group, Error *error);

/* The two halves of that, for a command that looks at the plan between them. */
Status group_command_check(Group *group, Error *error);
Status group_command_finish(const GroupCommand *command, Group *group, Error *error);

#endif
