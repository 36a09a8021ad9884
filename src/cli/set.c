#include <stdlib.h>

#include "base/text.h"
#include "cli/changes.h"
#include "cli/commands.h"
#include "cli/review.h"
#include "table/keys.h"

/* Each device has its own job, so it is asked about and undone by itself. */
typedef struct {
    Device *device;
    Changes changes;
    WriteJob job;
    size_t agreed_setpoint; /* what the key setpoint stood for in the plan, or NO_PARAM */
    Arena agreed_units;
} Target;

typedef Status (*WriteCall)(Device *device, Changes *changes, WriteJob *job, Error *error);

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

static Status read_choice_if_needed(const Target *target, Error *error)
{
    const Model *model = target->device->node.values.model;
    for (size_t i = 0; model != NULL && i < target->changes.count; i++)
        if (key_is_setpoint_in_use(model, target->changes.items[i].key))
            return lookup_setpoint_choice(target->device, error);
    return STATUS_OK;
}

static Status call_until_agreed(WriteCall call, Target *target, Error *error)
{
    Status status = STATUS_OK;
    do {
        /* Each time: another setpoint may have been chosen while the question stood. */
        status = read_choice_if_needed(target, error);
        if (status == STATUS_OK && target->agreed_setpoint != NO_PARAM &&
            target->agreed_setpoint != values_setpoint(&target->device->node.values, 1))
            return FAIL(error, STATUS_MISMATCH,
                        "another setpoint has been chosen meanwhile; nothing was written to it");
        if (status == STATUS_OK)
            status = call(target->device, &target->changes, &target->job, error);
    } while (changes_try_again(target->device, &target->changes, status, &target->job, error));
    return status;
}

/* Written through one zone, it would act on the others before their own values are in place. */
static Status refuse_shared(const Context *context, const Target *target, Error *error)
{
    size_t zones = 0;
    for (size_t i = 0; i < context->device_count; i++)
        zones += device_is_sibling(context->devices[i], target->device);
    for (size_t i = 0; zones > 1 && i < target->changes.count; i++)
        if (target->changes.items[i].is_shared)
            return FAIL(error, STATUS_INVALID,
                        "%s is one value for all zones; set it by itself, through one zone",
                        target->changes.items[i].key);
    return STATUS_OK;
}

static Status confirm(const Context *context, const Target *targets, Error *error)
{
    size_t total = 0;
    for (size_t i = 0; i < context->device_count; i++)
        total += changes_count(&targets[i].changes, OUTCOME_PLANNED);
    if (total == 0 || targets[0].job.dry_run || options_has(&context->options, OPTION_YES))
        return STATUS_OK;
    for (size_t i = 0; i < context->device_count; i++)
        changes_tell(output_remark, targets[i].device, &targets[i].changes);
    char question[64];
    text_format(question, sizeof question,
                language_plural("Write this %zu value?", "Write these %zu values?", total), total);
    return changes_confirm(context, question, error);
}

/* The plan is made anew for the write, and must then mean what was shown. */
static void pin_plan(Target *target)
{
    const Model *model = target->device->node.values.model;
    for (Change *change = target->changes.items;
         change < target->changes.items + target->changes.count; change++) {
        if (change->is_implied)
            continue;
        change->agreed_unit = arena_text(&target->agreed_units, change->wanted.unit.text);
        if (key_is_setpoint_in_use(model, change->key))
            target->agreed_setpoint = change->param;
    }
}

/* Every check and every question comes before the first write to any device. */
static Status prepare_all(const Context *context, Target *targets, Error *error)
{
    for (Target *target = targets; target < targets + context->device_count; target++) {
        Status status = call_until_agreed(write_prepare, target, error);
        if (status == STATUS_OK)
            status = refuse_shared(context, target, error);
        if (status != STATUS_OK)
            return about_device(target->device, status, error);
        pin_plan(target);
    }
    return context->has_unnamed_devices ? confirm(context, targets, error) : STATUS_OK;
}

static Status write_one(const Context *context, Target *target, Error *error)
{
    const Status status = call_until_agreed(write_changes, target, error);
    /* After these two nothing has been sent. */
    if (status != STATUS_CONSENT && status != STATUS_INVALID &&
        (target->job.batch.text[0] != '\0' || status == STATUS_OK))
        changes_print(context, target->device, &target->changes, NULL);
    return status;
}

static Status write_all(const Context *context, Target *targets, Error *error)
{
    Status status = STATUS_OK;
    size_t written = 0;
    for (Target *target = targets; target < targets + context->device_count; target++) {
        if (status == STATUS_OK && target > targets)
            status = job_check_stop(&target->job, target->device->port, error);
        if (status != STATUS_OK) {
            output_remark("%s: not touched", device_id(target->device).text);
            continue;
        }
        /* The plan is made anew, and a failure before that must not show the old one. */
        for (size_t i = 0; i < target->changes.count; i++)
            target->changes.items[i].outcome = OUTCOME_NOT_WRITTEN;
        status = about_device(target->device, write_one(context, target, error), error);
        written += changes_count(&target->changes, OUTCOME_WRITTEN);
    }
    /* These promise that nothing was written. */
    const bool is_refusal =
        status == STATUS_INVALID || status == STATUS_UNSUPPORTED || status == STATUS_CONSENT;
    return written > 0 && is_refusal ? STATUS_MISMATCH : status;
}

static Status set_values(const Context *context, const Changes *pairs, Error *error)
{
    const size_t count = context->device_count;
    Target *targets = memory_new(count, sizeof *targets);
    for (size_t i = 0; i < count; i++) {
        targets[i] = (Target){.device = context->devices[i],
                              .job = changes_job(context),
                              .agreed_setpoint = NO_PARAM};
        for (size_t pair = 0; pair < pairs->count; pair++)
            changes_add(&targets[i].changes, pairs->items[pair]);
    }
    Status status = count > 1 || context->has_unnamed_devices ? prepare_all(context, targets, error)
                                                              : STATUS_OK;
    if (status == STATUS_OK)
        status = write_all(context, targets, error);
    for (size_t i = 0; status == STATUS_OK && i < count; i++)
        warn_of_findings(targets[i].device, &targets[i].changes);
    for (size_t i = 0; i < count; i++) {
        changes_free(&targets[i].changes);
        arena_free(&targets[i].agreed_units);
    }
    free(targets);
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
