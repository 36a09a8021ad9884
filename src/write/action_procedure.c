#include "write/action_procedure.h"

#include "base/text.h"
#include "write/consent.h"
#include "write/past.h"
#include "write/puts.h"
#include "write/send.h"
#include "write/storing.h"

typedef struct {
    Device *device;
    const Procedure *procedure;
    Aim aim;
    Planned puts[PUT_LIMIT];
} Run;

/* Where shows= names its row, that says what counts. */
static bool is_read_back(const Run *run, const Planned *planned)
{
    return put_has_witness(run->device, planned) &&
           !conditions_name(run->device->node.values.model, &run->procedure->shows, planned->param);
}

static Status plan(Run *run, Purpose purpose, bool *is_done, Error *error)
{
    const Procedure *procedure = run->procedure;
    Error unmet;
    Status status = conditions_check(run->device, &procedure->only_if, purpose, &unmet, error);
    if (status == STATUS_OK && unmet.text[0] != '\0')
        return FAIL(error, STATUS_INVALID, "\"%s\" is not possible now: %s",
                    ACTION_NAMES[run->aim.action], unmet.text);
    bool is_witnessed = procedure->shows.count > 0;
    *is_done = run->aim.action != ACTION_ACK && run->aim.action != ACTION_START;
    for (size_t i = 0; status == STATUS_OK && i < procedure->put_count; i++) {
        Planned *planned = &run->puts[i];
        status =
            put_plan(run->device, &procedure->puts[i], run->aim.number, purpose, planned, error);
        *is_done = *is_done && (!is_read_back(run, planned) || put_is_held(run->device, planned));
        is_witnessed =
            is_witnessed || (i + 1 == procedure->put_count && is_read_back(run, planned));
    }
    if (status == STATUS_OK)
        status = conditions_check(run->device, &procedure->shows, purpose, &unmet, error);
    *is_done = *is_done && is_witnessed && unmet.text[0] == '\0';
    return status;
}

/* The next goes out only once this one is certain, or the wrong program might start. */
static Status send_one(Run *run, Planned *planned, Outcome *outcome, Error *error)
{
    Device *device = run->device;
    const Values *values = &device->node.values;
    const Status status = planned > run->puts ? put_plan(device, planned->put, run->aim.number,
                                                         PURPOSE_WRITE, planned, error)
                                              : STATUS_OK;
    if (status != STATUS_OK)
        return status;
    if (!is_read_back(run, planned)) {
        const Status sent = put_send(device, planned, error);
        *outcome = send_may_take_effect(sent) ? OUTCOME_UNCONFIRMED : OUTCOME_FAILED;
        return sent;
    }
    Change change = {.key = values->model->params[planned->param].key,
                     .param = planned->param,
                     .wanted = change_state(values, planned->param, &planned->value)};
    Change *const changes[] = {&change};
    const Status sent = send_and_read_back(device, changes, 1, false, error);
    *outcome = change.outcome;
    return sent;
}

static Status await_shown(const Run *run, Status sent, Error *unmet, Error *error)
{
    Micros first_look = 0;
    Status status = STATUS_OK;
    do
        status = conditions_check(run->device, &run->procedure->shows, PURPOSE_WRITE, unmet, error);
    while (status == STATUS_OK && unmet->text[0] != '\0' && send_may_take_effect(sent) &&
           write_await_effect(run->device, &first_look));
    return status == STATUS_OK
               ? status
               : FAIL(error, status, "it was sent but not read back, so check it: %s", error->text);
}

static Status confirm(const Run *run, Status sent, Outcome *outcome, Error *error)
{
    const Error complaint = *error;
    const char *name = ACTION_NAMES[run->aim.action];
    Error unmet = {""};
    Status status = STATUS_OK;
    bool is_reached = true;
    if (run->procedure->shows.count > 0) {
        *outcome = OUTCOME_UNCONFIRMED;
        status = await_shown(run, sent, &unmet, error);
    } else if (*outcome == OUTCOME_WRITTEN) {
        return STATUS_OK;
    } else if (aim_can_show(run->device, run->aim)) {
        status = aim_await(run->device, run->aim, false, &is_reached, error);
    } else {
        return FAIL(error, sent != STATUS_OK ? sent : STATUS_UNCONFIRMED, "%s: %s", name,
                    sent != STATUS_OK ? complaint.text
                                      : _("acknowledged, but it cannot be read back"));
    }
    if (status != STATUS_OK)
        return status;
    /* An alarm whose cause lasts stays, however well it was acknowledged. */
    if (unmet.text[0] == '\0' &&
        (is_reached || (run->aim.action == ACTION_ACK && sent == STATUS_OK))) {
        *outcome = OUTCOME_WRITTEN;
        return STATUS_OK;
    }
    *outcome = OUTCOME_FAILED;
    return FAIL(error, sent != STATUS_OK ? sent : STATUS_MISMATCH, "%s failed: %s%s%s", name,
                sent != STATUS_OK ? complaint.text
                                  : _("it acknowledged the message but did not obey"),
                unmet.text[0] != '\0' ? "; " : "", unmet.text);
}

static Status send_all(Run *run, Outcome *outcome, Error *error)
{
    const size_t count = run->procedure->put_count;
    Status status = STATUS_OK;
    size_t sent = 0;
    while (status == STATUS_OK && sent < count)
        status = send_one(run, &run->puts[sent++], outcome, error);
    const bool is_open =
        sent == count && !is_read_back(run, &run->puts[count - 1]) && send_may_take_effect(status);
    if (status == STATUS_OK || is_open)
        return confirm(run, status, outcome, error);
    *outcome = sent < count ? OUTCOME_FAILED : *outcome;
    return FAIL(error, status, "%s failed: %s", ACTION_NAMES[run->aim.action], error->text);
}

static Status carry_out(Run *run, Storing *storing, Needs needs, Outcome *outcome, Error *error)
{
    char what[32];
    const int64_t number = run->aim.action == ACTION_START ? run->aim.number : run->aim.loop;
    text_copy(what, sizeof what, ACTION_NAMES[run->aim.action]);
    if (run->aim.action == ACTION_START || number != 0)
        text_append(what, sizeof what, " %d", (int)number);
    Operation operation = {.kind = JOURNAL_ACTION, .name = N_("Action"), .new = what};
    Status status = node_check_alone(&run->device->node, PURPOSE_WRITE, error);
    if (status == STATUS_OK)
        status = storing_switch(storing, needs, error);
    if (status == STATUS_OK)
        status = record_operation(run->device, storing->job, &operation, NULL, error);
    if (status != STATUS_OK)
        return status;
    run->device->marks |= MARK_EDIT;
    storing->has_sent = true;
    status = send_all(run, outcome, error);
    Error unrecorded;
    record_operation(run->device, storing->job, &operation, OUTCOME_NAMES[*outcome], &unrecorded);
    return status;
}

/* Nothing runs in a setup mode that a cut-off write has left on. */
static Status end_setup(Device *device, WriteJob *job, Error *error)
{
    if (!past_unfinished(device, job).steps[STEP_SETUP].is_on)
        return STATUS_OK;
    Storing storing = {.device = device, .job = job};
    const Status status = storing_prepare(&storing, (Needs){{false}}, error);
    return status == STATUS_OK ? storing_finish(&storing, status, error) : status;
}

Status action_run_procedure(Device *device, const Procedure *procedure, Aim aim, WriteJob *job,
                            Order *order, Error *error)
{
    Run run = {device, procedure, .aim = aim};
    bool is_done = false;
    const bool writes = !job->dry_run && !order->only_checks;
    Status status = aim.action != ACTION_OFF && writes ? end_setup(device, job, error) : STATUS_OK;
    if (status == STATUS_OK)
        status = plan(&run, job->purpose, &is_done, error);
    if (status != STATUS_OK)
        return status;
    is_done = is_done && !past_action_may_follow(device, job);
    if (is_done || !writes)
        order->outcome = is_done ? OUTCOME_UNCHANGED : OUTCOME_PLANNED;
    if (is_done || job->dry_run)
        return STATUS_OK;
    /* A command is no setting, so it is not stored. */
    const Needs needs = {{[STEP_UNLOCK] = true}};
    Storing storing = {.device = device, .job = job};
    status = consent_ask_about_table(device, job, error);
    if (status == STATUS_OK)
        status = writes ? storing_prepare(&storing, needs, error)
                        : storing_ask(device, job, needs, error);
    if (status != STATUS_OK || !writes)
        return status;
    status = carry_out(&run, &storing, needs, &order->outcome, error);
    return storing_finish(&storing, status, error);
}
