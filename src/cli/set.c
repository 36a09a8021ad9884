#include "base/text.h"
#include "cli/commands.h"
#include "cli/group_command.h"
#include "write/group_work.h"

static Status parse_pairs(const Context *context, Arena *arena, Changes *changes, Error *error)
{
    for (size_t i = 1; i < context->argument_count; i++) {
        char *rest = arena_text(arena, context->arguments[i]);
        const char *key = text_split(&rest, '=');
        if (rest == NULL || key[0] == '\0')
            return FAIL(error, STATUS_INVALID, "\"%s\" is no pair; give KEY=VALUE, such as sp1=120",
                        context->arguments[i]);
        changes_add(changes, (Change){.key = key, .text = rest});
    }
    return STATUS_OK;
}

static void tell_result(const Context *context, const Member *member)
{
    if (member->status == STATUS_OK || member_is_touched(member))
        changes_print(context, member->device, member->changes, NULL);
}

static Status set_values(const Context *context, const Changes *pairs, Error *error)
{
    WriteJob job = changes_job(context);
    Group group = {.job = &job};
    for (size_t i = 0; i < context->device_count; i++)
        group_add_values(&group, context->devices[i], pairs);
    const GroupCommand command = {.context = context,
                                  .asks = context->has_unnamed_devices,
                                  .reviews = true,
                                  .tell_result = tell_result};
    const Status status = group_command_run(&command, &group, error);
    group_free(&group);
    return status;
}

Status command_set(Context *context, Error *error)
{
    Arena arena = {0};
    Changes pairs = {0};
    Status status = parse_pairs(context, &arena, &pairs, error);
    if (status == STATUS_OK)
        status = lookup_devices(context, context->arguments[0], error);
    if (status == STATUS_OK)
        status = set_values(context, &pairs, error);
    changes_free(&pairs);
    arena_free(&arena);
    return status;
}
