#include "write/action.h"

#include "base/text.h"
#include "site/live.h"
#include "table/segments.h"
#include "write/action_procedure.h"
#include "write/past.h"
#include "write/record.h"

static const char *const DONE[ACTION_COUNT] = {
    [ACTION_ON] = N_("control is on"),           [ACTION_OFF] = N_("control is off"),
    [ACTION_ACK] = N_("acknowledged"),           [ACTION_START] = N_("running segment %d"),
    [ACTION_AUTOTUNE] = N_("self-tuning is on"), [ACTION_CANCEL] = N_("self-tuning is off"),
    [ACTION_MANUAL] = N_("it is in manual"),     [ACTION_AUTO] = N_("it is in automatic"),
    [ACTION_HOLD] = N_("the program is held"),   [ACTION_RESUME] = N_("the program goes on"),
    [ACTION_RESET] = N_("the program is reset"),
};

Span action_segments(const Model *model)
{
    const Table *program = model->program;
    const Procedure *start = model->type->actions[ACTION_START][0];
    if (start != NULL && !procedure_takes_argument(start))
        return (Span){1, 1};
    if (segments_have_programs(program))
        return (Span){program->repeat.first, program->repeat.first + program->repeat.count - 1};
    return program != NULL
               ? (Span){program->first_record, program->first_record + program->record_count - 1}
               : (Span){1, 99};
}

bool action_starts_programs(const Model *model)
{
    const Procedure *start = model->type->actions[ACTION_START][0];
    return start != NULL &&
           (segments_have_programs(model->program) || !procedure_takes_argument(start));
}

size_t action_common_switch(const Model *model)
{
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].row->device_wide && model->params[i].row->modes.count > 0)
            return i;
    return NO_PARAM;
}

static Status refuse_action(const Device *device, Action action, Error *error)
{
    char offered[128] = "";
    for (Action other = ACTION_ON; other < ACTION_COUNT; other++)
        if (device_offers(device, other))
            text_join(offered, sizeof offered, ", ", ACTION_NAMES[other]);
    return FAIL(error, STATUS_UNSUPPORTED, "the %s has no action \"%s\"; %s%s",
                device_title(device).text, ACTION_NAMES[action],
                offered[0] != '\0' ? _("it has ") : _("its protocol has none"), offered);
}

static Status send_message(Device *device, Order *order, Aim aim, Error *error)
{
    Node *node = &device->node;
    const Action action = order->action;
    Error complaint;
    error_format(&complaint, "it acknowledged the message but did not obey");
    order->outcome = OUTCOME_UNCONFIRMED;
    Status sent = node->driver->act(node, action, (uint32_t)aim.number, &complaint);
    /* Only once the segment is certain, or the wrong program would start. */
    if (sent == STATUS_OK && action == ACTION_START && !aim_all_in_mode(&node->values, MODE_ON))
        sent = node->driver->act(node, ACTION_ON, 0, &complaint);

    bool true_now = false;
    const Status status = aim_await(device, aim, sent == STATUS_REFUSED, &true_now, error);
    if (status != STATUS_OK)
        return status;
    /* An alarm whose cause lasts stays, however well it was acknowledged. */
    if (sent != STATUS_REFUSED && (true_now || (action == ACTION_ACK && sent == STATUS_OK))) {
        order->outcome = OUTCOME_WRITTEN;
        return STATUS_OK;
    }
    Live live;
    live_of(device, &live);
    char state[96];
    text_format(state, sizeof state, _("control is %s"),
                live.mode != MODE_UNKNOWN ? _(MODE_NAMES[live.mode]) : _("unknown"));
    if (live.segment >= 0)
        text_append(state, sizeof state, _(" at segment %d"), (int)live.segment);
    order->outcome = OUTCOME_FAILED;
    return FAIL(error, sent != STATUS_OK ? sent : STATUS_MISMATCH, "%s failed, %s: %s",
                ACTION_NAMES[action], state, complaint.text);
}

static Status by_message(Device *device, Order *order, Aim aim, WriteJob *job, Error *error)
{
    if (job->is_volatile)
        return FAIL(error, STATUS_UNSUPPORTED, "it has no volatile actions; leave out --volatile");
    Status status = device_poll(device, job->purpose, true, error);
    if (status != STATUS_OK)
        return status;
    const bool switches = order->action == ACTION_ON || order->action == ACTION_OFF;
    if (switches && aim_is_reached(device, aim) && !past_action_may_follow(device, job)) {
        order->outcome = OUTCOME_UNCHANGED;
    } else if (job->dry_run || order->only_checks) {
        order->outcome = OUTCOME_PLANNED;
    } else {
        char what[32];
        text_format(what, sizeof what, "%s %s", ACTION_NAMES[order->action],
                    order->argument != NULL ? order->argument : "");
        Operation operation = {
            .kind = JOURNAL_ACTION, .name = N_("Action"), .new = text_trim(what)};
        status = node_check_alone(&device->node, PURPOSE_WRITE, error);
        if (status == STATUS_OK)
            status = record_operation(device, job, &operation, NULL, error);
        if (status != STATUS_OK)
            return status;
        device->marks |= MARK_EDIT;
        status = send_message(device, order, aim, error);
        record_operation(device, job, &operation, OUTCOME_NAMES[order->outcome], error);
    }
    return status;
}

static Status put_value(Device *device, const Order *order, Change *change, WriteJob *job,
                        Error *error)
{
    if (!order->only_checks)
        return write_change(device, change, job, error);
    Changes changes = {0};
    changes_add(&changes, *change);
    const Status status = write_prepare(device, &changes, job, error);
    change->outcome = changes.items[0].outcome;
    changes_free(&changes);
    return status;
}

static Status by_parameter(Device *device, Order *order, const Put *put, Aim aim, WriteJob *job,
                           Error *error)
{
    const Model *model = device->node.values.model;
    Change change = {.key = model->params[model_find_target(model, put)].key, .text = put->value};
    job->is_action = true;
    Status status = put_value(device, order, &change, job, error);
    /* Switching off must not wait for a question about storing it, nor fail with that. */
    order->is_in_ram =
        order->action == ACTION_OFF && !job->is_volatile &&
        device->node.driver->has_volatile_writes &&
        (status == STATUS_CONSENT ? job->asked == CONSENT_REMOTE
                                  : status == STATUS_REFUSED || status == STATUS_MISMATCH);
    if (order->is_in_ram) {
        job->is_volatile = true;
        status = put_value(device, order, &change, job, error);
        job->is_volatile = false;
    }
    job->is_action = false;
    order->outcome = change.outcome;
    const size_t common = action_common_switch(device->node.values.model);
    Error unread;
    if (status == STATUS_OK && common != NO_PARAM)
        node_read(&device->node, PURPOSE_USER, &common, 1, READ_AFRESH, &unread);
    /* What an acknowledgement did shows in the alarms, not in the parameter. */
    if (status == STATUS_UNCONFIRMED && order->action == ACTION_ACK) {
        device->node.latched = 0;
        status = device_poll(device, PURPOSE_USER, true, error);
        order->outcome = status == STATUS_OK ? OUTCOME_WRITTEN : OUTCOME_UNCONFIRMED;
    }
    if (status != STATUS_UNCONFIRMED || !aim_can_show(device, aim))
        return status;
    bool is_reached = false;
    status = aim_await(device, aim, false, &is_reached, error);
    if (status != STATUS_OK)
        return status;
    order->outcome = is_reached ? OUTCOME_WRITTEN : OUTCOME_FAILED;
    return is_reached ? STATUS_OK
                      : FAIL(error, STATUS_MISMATCH, "%s failed: %s", ACTION_NAMES[aim.action],
                             _("it acknowledged the message but did not obey"));
}

static bool is_one_value(const Model *model, const Procedure *procedure)
{
    const size_t target = model_find_target(model, procedure->puts);
    return procedure->put_count == 1 && procedure->shows.count + procedure->only_if.count == 0 &&
           target != NO_PARAM && model->params[target].row->writable &&
           !procedure_takes_argument(procedure);
}

/* Each loop that is meant, in turn. One that fails to go off does not keep the others on. */
static Status by_table(Device *device, Order *order, Aim aim, WriteJob *job, Error *error)
{
    const Model *model = device->node.values.model;
    const size_t count = device_type_action_count(model->type, aim.action);
    Status status = STATUS_OK;
    Outcome outcome = OUTCOME_NOT_WRITTEN;
    const uint8_t last = aim.loop != 0 ? aim.loop : (uint8_t)count;
    for (uint8_t loop = GREATER(aim.loop, 1); loop <= last; loop++) {
        const Procedure *procedure = model->type->actions[aim.action][loop - 1];
        const Aim own = {aim.action, count > 1 ? loop : 0, aim.number};
        Error failure = {""};
        order->outcome = OUTCOME_NOT_WRITTEN;
        const Status done =
            is_one_value(model, procedure)
                ? by_parameter(device, order, procedure->puts, own, job, &failure)
                : action_run_procedure(device, procedure, own, job, order, &failure);
        if (done != STATUS_OK && status == STATUS_OK)
            status = count > 1 && done != STATUS_CONSENT
                         ? FAIL(error, done, "loop %u: %s", loop, failure.text)
                         : FAIL(error, done, "%s", failure.text);
        if (outcome == OUTCOME_NOT_WRITTEN || outcome == OUTCOME_UNCHANGED || done != STATUS_OK)
            outcome = order->outcome;
        if (status != STATUS_OK && (aim.action != ACTION_OFF || status == STATUS_CONSENT))
            break;
    }
    order->outcome = outcome;
    return status;
}

static void spell_result(const Device *device, Order *order, Aim aim)
{
    const Model *model = device->node.values.model;
    char *out = order->result;
    const size_t size = sizeof order->result;
    if (order->outcome == OUTCOME_PLANNED) {
        text_format(out, size, _("\"%s\" would be sent"), ACTION_NAMES[order->action]);
        return;
    }
    const bool starts_program = order->action == ACTION_START && action_starts_programs(model);
    text_format(out, size, starts_program ? _("running program %d") : _(DONE[order->action]),
                (int)aim.number);
    if (aim.loop != 0)
        text_append(out, size, _(" in loop %u"), aim.loop);
    else if (device_type_action_count(model->type, order->action) > 1)
        text_append(out, size, _(" in all loops"));
    if (order->action != ACTION_ACK) {
        text_append(out, size,
                    order->outcome == OUTCOME_UNCHANGED ? _(" already") : _(", read back"));
        if (order->is_in_ram)
            text_append(out, size,
                        _("; in RAM only, so not after a power cut: storing it needs Remote mode"));
        const size_t common = action_common_switch(device->node.values.model);
        if (order->action != ACTION_OFF && common != NO_PARAM &&
            live_mode_of(&device->node.values, common) == MODE_OFF)
            text_append(out, size, _("; but nothing heats while %s is off"),
                        device->node.values.model->params[common].key);
        return;
    }
    Live live;
    live_of(device, &live);
    text_append(out, size, live.alarm_count == 0 ? _("; no alarm is left") : _("; still active:"));
    for (size_t i = 0; i < live.alarm_count; i++)
        text_append(out, size, "%s %s", i > 0 ? "," : "", live.alarms[i].text);
}

static Status aim_of(const Model *model, const Order *order, Aim *aim, Error *error)
{
    const char *name = ACTION_NAMES[order->action];
    const size_t loops = device_type_action_count(model->type, order->action);
    const Span starts = action_segments(model);
    int64_t loop = 0;
    *aim = (Aim){order->action, .number = starts.lowest};
    if (order->action == ACTION_START) {
        if (order->argument != NULL
                ? integer_parse(order->argument, starts.lowest, starts.highest, &aim->number)
                : starts.lowest == starts.highest)
            return STATUS_OK;
        return action_starts_programs(model)
                   ? FAIL(error, STATUS_INVALID, "start needs a program from %d to %d",
                          (int)starts.lowest, (int)starts.highest)
                   : FAIL(error, STATUS_INVALID, "start needs a segment from %d to %d",
                          (int)starts.lowest, (int)starts.highest);
    }
    if (loops < 2)
        return order->argument == NULL
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID, "%s %s", name, _("takes no argument"));
    /* Two loops that tune at once disturb each other. */
    if (order->argument != NULL ? !integer_parse(order->argument, 1, (int64_t)loops, &loop)
                                : order->action == ACTION_AUTOTUNE)
        return FAIL(error, STATUS_INVALID, "give the loop after %s, from 1 to %zu", name, loops);
    aim->loop = (uint8_t)loop;
    return STATUS_OK;
}

/* With another program running, nothing would show whether this one has started. */
static Status check_start(Device *device, Aim aim, Purpose purpose, Error *error)
{
    const Values *values = &device->node.values;
    const Table *program = values->model->program;
    const size_t first =
        program != NULL && segments_have_programs(program)
            ? model_segment_param(
                  values->model,
                  (uint32_t)segments_at(program, aim.number, program->segments.first), 0)
            : model_segment_param(values->model, (uint32_t)aim.number, 0);
    Live live;
    Status status = device_poll(device, purpose, true, error);
    if (status == STATUS_OK && first != NO_PARAM)
        status = node_read(&device->node, purpose, &first, 1, READ_BARE, error);
    live_of(device, &live);
    if (status == STATUS_OK && first != NO_PARAM && values_lack(values, first))
        return FAIL(error, STATUS_INVALID, "it has no such program: %s",
                    values_spell_gate(
                        values, values_closed_gate(values, values->model->params[first].gates))
                        .text);
    if (status == STATUS_OK && live.phase != PHASE_RESET)
        return FAIL(error, STATUS_INVALID, "a program is under way; end it with \"%s\" first",
                    ACTION_NAMES[device_offers(device, ACTION_RESET) ? ACTION_RESET : ACTION_OFF]);
    return status;
}

static Status perform(Device *device, Order *order, WriteJob *job, Error *error)
{
    Status status = write_admit(device, job, error);
    if (status != STATUS_OK)
        return status;
    if (!device_offers(device, order->action))
        return refuse_action(device, order->action, error);
    const Model *model = device->node.values.model;
    const bool is_in_table = model->type->actions[order->action][0] != NULL;
    Aim aim;
    status = aim_of(model, order, &aim, error);
    if (status == STATUS_OK && is_in_table && order->action == ACTION_START)
        status = check_start(device, aim, job->purpose, error);
    if (status == STATUS_OK)
        status = (is_in_table ? by_table : by_message)(device, order, aim, job, error);
    if (status == STATUS_OK)
        spell_result(device, order, aim);
    return status;
}

Status action_perform(Device *device, Order *order, WriteJob *job, Error *error)
{
    order->outcome = OUTCOME_NOT_WRITTEN;
    Status status = job_begin(job, device->port, error);
    if (status != STATUS_OK)
        return status;
    status = perform(device, order, job, error);
    /* The segment that was running may have begun anew. */
    if (order->action == ACTION_START && !order->only_checks)
        device->phase.is_known = false;
    job_end(job, device->port);
    return status;
}
