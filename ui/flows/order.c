#include "ui/flows/order.h"

#include <stdlib.h>

#include "base/text.h"
#include "site/live.h"
#include "table/segments.h"
#include "ui/flows/group_task.h"
#include "ui/state/marks.h"
#include "write/group_work.h"

typedef struct {
    GroupTask base;
    const char *question;
} UserOrder;

/* While the user picks its loop. */
static Action waiting;
static const Device *waiting_for;

static Status clear_latch(Task *task, Error *error)
{
    (void)error;
    task->job.device->node.latched = 0;
    return STATUS_OK;
}

static void spell_cleared(const Task *task, char *out, size_t size)
{
    if (task->status == STATUS_OK)
        text_append(out, size, "%s", _("reset noted"));
}

static const Step CLEARING = {.work = clear_latch, .spell = spell_cleared, .doing = N_("working")};

static void spell_single(const Member *member, Status status, char *out, size_t size)
{
    if (status == STATUS_OK)
        text_append(out, size, "%s", member->order->result);
}

/* Where they all say the same, that is said once. */
static void spell_success(const GroupTask *own, char *out, size_t size)
{
    const Group *group = &own->group;
    const char *usual = NULL;
    FOR_EACH_MEMBER(member, group)
    if (usual == NULL && member->order->outcome == OUTCOME_WRITTEN)
        usual = member->order->result;
    usual = usual != NULL ? usual : group->members[0].order->result;
    text_format(out, size, "%s: %s", group_title(group).text, usual);
    FOR_EACH_MEMBER(member, group)
    if (member->order->outcome == OUTCOME_WRITTEN && !text_equal(member->order->result, usual))
        text_append(out, size, "\n%s %s", member_name(member).text, member->order->result);
}

static void confirm_checked(Console *console, GroupTask *own)
{
    group_task_confirm(console, own, _("Send to %s?"), ((UserOrder *)own)->question);
}

/* An alarm is acknowledged where the cursor is on it. */
static bool goes_to_marked(const Console *console)
{
    return marks_count() > 0 && console->screen != SCREEN_ALARMS;
}

/* Whose state says what a key that starts and ends something is to do. */
static Device *leading_device(const Console *console)
{
    return goes_to_marked(console) ? marks_first_target(console) : console->device;
}

static bool may_order(Console *console)
{
    return goes_to_marked(console) ? group_task_may_write(console) : task_may_write(console);
}

/* One key starts a state and ends it. */
static Action action_of(const Device *device, Command command, Mode mode, Phase phase)
{
    switch (command) {
    case COMMAND_ON:
        return ACTION_ON;
    case COMMAND_OFF:
        return ACTION_OFF;
    case COMMAND_ACK:
        return ACTION_ACK;
    case COMMAND_MANUAL:
        return mode == MODE_MANUAL ? ACTION_AUTO : ACTION_MANUAL;
    case COMMAND_HOLD:
    case COMMAND_RESUME:
        return phase == PHASE_HOLD ? ACTION_RESUME : ACTION_HOLD;
    case COMMAND_RESET:
        return ACTION_RESET;
    default:
        return mode == MODE_TUNING && device_offers(device, ACTION_CANCEL) ? ACTION_CANCEL
                                                                           : ACTION_AUTOTUNE;
    }
}

/* A device without an acknowledgement of its own may still have told of a reset, once. */
static bool clears_latch(const Device *device, Command command)
{
    return command == COMMAND_ACK && device != NULL && device->node.latched != 0 &&
           !device_offers(device, ACTION_ACK);
}

static bool suits(const Device *device, Command command)
{
    Live live;
    live_of(device, &live);
    if (!device_offers(device, action_of(device, command, live.mode, live.phase)))
        return false;
    if (command == COMMAND_ACK)
        return live.alarm_count > 0;
    if (command == COMMAND_ON || command == COMMAND_OFF)
        return live.has_loop_modes || (command == COMMAND_ON) == (live.mode == MODE_OFF);
    if (command == COMMAND_HOLD || command == COMMAND_RESUME)
        return live.phase == (command == COMMAND_HOLD ? PHASE_RUN : PHASE_HOLD);
    return command != COMMAND_RESET || live.phase != PHASE_RESET;
}

bool order_is_offered(const Console *console, Command command)
{
    const Site *site = console->site;
    if (!goes_to_marked(console))
        return clears_latch(console->device, command) ||
               (console->device != NULL && !site->options.port.read_only &&
                suits(console->device, command));
    for (size_t i = 0; !site->options.port.read_only && i < site->device_count; i++)
        if (marks_has(site->devices[i]) && suits(site->devices[i], command))
            return true;
    return false;
}

/* A number below 0 is no argument. */
static void confirm(Console *console, Action action, int64_t number, const char *question)
{
    static const GroupFlow acting = {
        .checked = confirm_checked, .spell_single = spell_single, .spell_success = spell_success};
    UserOrder *own = group_task_new(console, sizeof *own, &acting, NULL);
    Arena *arena = &own->base.task.arena;
    const char *argument = number >= 0 ? arena_format(arena, "%d", (int)number) : NULL;
    if (!goes_to_marked(console)) {
        group_add_action(&own->base.group, console->device, action, argument);
        task_confirm(console, group_task_unchecked(&own->base), _("Send to %s?"), question);
        return;
    }
    const Devices targets = marks_targets(console);
    for (size_t i = 0; i < targets.count; i++)
        group_add_action(&own->base.group, targets.items[i], action, argument);
    free(targets.items);
    own->question = arena_text(arena, question);
    group_task_check(console, &own->base);
}

/* Loop 0 is the whole device. */
static void ask(Console *console, Action action, size_t loop)
{
    static const char *const questions[ACTION_COUNT] = {
        [ACTION_ON] = N_("Switch control ON. The outputs start to heat or cool."),
        [ACTION_OFF] = N_("Switch control OFF. The outputs stop, and so does a running program."),
        [ACTION_ACK] =
            N_("Acknowledge the alarm. An output that it has switched off may start again."),
        [ACTION_AUTOTUNE] =
            N_("Start self-tuning. It swings the output, then replaces the PID values."),
        [ACTION_CANCEL] = N_("Cancel self-tuning."),
        [ACTION_MANUAL] = N_("Switch to MANUAL. The output no longer follows the temperature."),
        [ACTION_AUTO] = N_("Switch to automatic. The output follows the temperature again."),
        [ACTION_HOLD] = N_("Hold the program where it is."),
        [ACTION_RESUME] = N_("Let the program go on."),
        [ACTION_RESET] = N_("End the program. The device's own settings decide what it does then."),
    };
    char text[ERROR_TEXT_SIZE] = "";
    if (loop > 0)
        text_format(text, sizeof text, _("Loop %zu"), loop);
    text_join(text, sizeof text, ": ", _(questions[action]));
    confirm(console, action, loop > 0 ? (int64_t)loop : -1, text);
}

static void loop_picked(Console *console, size_t place)
{
    const Device *device = leading_device(console);
    if (device != waiting_for || device->node.values.model == NULL || !may_order(console))
        return;
    const size_t loop =
        place < device_type_action_count(device->node.values.model->type, waiting) ? place + 1 : 0;
    Live live;
    live_of(device, &live);
    const Mode mode = loop > 0 ? live.channels[loop - 1].mode : live.mode;
    const bool is_manual = waiting == ACTION_MANUAL || waiting == ACTION_AUTO;
    const bool is_tuning = waiting == ACTION_AUTOTUNE || waiting == ACTION_CANCEL;
    const Command key = is_manual ? COMMAND_MANUAL : COMMAND_TUNE;
    ask(console, is_manual || is_tuning ? action_of(device, key, mode, live.phase) : waiting, loop);
}

static void pick_loop(const Device *device, Action action, size_t count)
{
    static char texts[LOOP_LIMIT][32];
    const char *names[LOOP_LIMIT + 1];
    for (size_t i = 0; i < count; i++) {
        text_format(texts[i], sizeof texts[i], _("Loop %zu"), i + 1);
        names[i] = texts[i];
    }
    names[count] = _("All loops");
    waiting = action;
    waiting_for = device;
    dialog_list(device_caption(device).text, names, count + (action != ACTION_AUTOTUNE),
                loop_picked);
}

void order_give(Console *console, Command command)
{
    Device *device = leading_device(console);
    if (!goes_to_marked(console) && clears_latch(device, command) && task_may_begin(console)) {
        task_new(console, sizeof(Task), NULL);
        task_start(console, &CLEARING, device);
        return;
    }
    if (!may_order(console))
        return;
    Live live;
    live_of(device, &live);
    const Action action = action_of(device, command, live.mode, live.phase);
    if (!device_offers(device, action))
        console_say(console, STYLE_WARNING, "The %s has no action \"%s\".",
                    device_title(device).text, ACTION_NAMES[action]);
    else if (device_type_action_count(device->node.values.model->type, action) > 1)
        pick_loop(device, action,
                  device_type_action_count(device->node.values.model->type, action));
    else
        ask(console, action, 0);
}

void order_start(Console *console, uint32_t segment)
{
    if (!task_may_write(console) || !may_order(console))
        return;
    const Model *model = console->device->node.values.model;
    const uint32_t program = segments_have_programs(model->program)
                                 ? segments_place(model->program, segment).program
                                 : 1;
    const bool is_whole = action_starts_programs(model);
    char text[160];
    text_format(text, sizeof text,
                is_whole ? _("Start program %u from its beginning.")
                : model->type->actions[ACTION_START][0] != NULL
                    ? _("Start the program at segment %u.")
                    : _("Start the program at segment %u, and switch control on."),
                is_whole ? program : segment);
    confirm(console, ACTION_START, is_whole ? program : segment, text);
}
