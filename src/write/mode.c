#include "write/mode.h"

#include "base/text.h"
#include "write/send.h"

static const struct {
    Consent consent;
    const char *name;
    const char *question;
    const char *not_on;
    const char *not_off;
} WORDS[STEP_COUNT] = {
    [STEP_UNLOCK] = {CONSENT_UNLOCK, N_("Writing over the line"),
                     N_("it takes no writes as it is set now. Unlock it for this write, and lock "
                        "it again after it?"),
                     N_("it could not be unlocked, so do that at the device"),
                     N_("it could not be locked again")},
    [STEP_REMOTE] =
        {CONSENT_REMOTE, N_("Remote mode"),
         N_("it stores a value only in Remote mode, which is off (a volatile write needs "
            "none). Switch Remote on for this write, and off again after it?"),
         N_("Remote mode could not be switched on"), N_("Remote mode could not be switched off")},
    [STEP_SETUP] = {CONSENT_SETUP, N_("Setup mode"),
                    N_("it takes this only in its setup mode. Enter that for this write, and leave "
                       "it after it?"),
                    N_("its setup mode could not be entered"),
                    N_("it may STILL be in its setup mode")},
};

/* NULL for an SSC's Remote mode, which is a flag among a row's other bits. */
static const Procedure *procedure_of(const WriteMode *mode)
{
    const Node *node = &mode->device->node;
    return node->driver->write_raw != NULL ? node->values.model->type->steps[mode->step] : NULL;
}

static size_t flag_row(const WriteMode *mode)
{
    return mode->step == STEP_REMOTE ? model_find_flag(mode->device->node.values.model, FLAG_REMOTE)
                                     : NO_PARAM;
}

typedef enum { STATE_OFF, STATE_ON, STATE_HIDDEN, STATE_ABSENT } State;

typedef struct {
    State state;
    Planned last; /* the write that switches it on */
    Error unmet;
} Look;

static Status look_at_flag(const WriteMode *mode, Purpose purpose, Look *look, Error *error)
{
    Node *node = &mode->device->node;
    const size_t param = flag_row(mode);
    const Status status =
        param != NO_PARAM ? node_read(node, purpose, &param, 1, READ_AFRESH, error) : STATUS_OK;
    int64_t bits = 0;
    if (status != STATUS_OK || !values_count(&node->values, param, &bits))
        return status;
    const uint64_t flag = node->values.model->params[param].row->flags[FLAG_REMOTE];
    look->state = ((uint64_t)bits & flag) != 0 ? STATE_ON : STATE_OFF;
    look->last = (Planned){NULL, param, node->values.readings[param]};
    look->last.value.count = (int64_t)((uint64_t)bits | flag);
    return STATUS_OK;
}

static Status look_at(const WriteMode *mode, Purpose purpose, Look *look, Error *error)
{
    const Procedure *procedure = procedure_of(mode);
    *look = (Look){.state = STATE_ABSENT};
    if (procedure == NULL)
        return look_at_flag(mode, purpose, look, error);
    Status status = put_plan(mode->device, &procedure->puts[procedure->put_count - 1], 0, purpose,
                             &look->last, error);
    if (status == STATUS_OK)
        status = conditions_check(mode->device, &procedure->shows, purpose, &look->unmet, error);
    if (procedure->shows.count > 0)
        look->state = look->unmet.text[0] == '\0' ? STATE_ON : STATE_OFF;
    else if (put_has_witness(mode->device, &look->last))
        look->state = put_is_held(mode->device, &look->last) ? STATE_ON : STATE_OFF;
    else
        look->state = STATE_HIDDEN;
    return status;
}

static Status ask(const WriteMode *mode, const Look *look, Error *error)
{
    const Procedure *procedure = procedure_of(mode);
    const Values *values = &mode->device->node.values;
    if (job_has_consent(mode->job, WORDS[mode->step].consent))
        return STATUS_OK;
    if (mode->is_taken && procedure == NULL)
        return FAIL(
            error, STATUS_CONSENT,
            "a write that was cut off has left Remote mode on. Switch it off after this one?");
    if (mode->is_taken)
        return FAIL(error, STATUS_CONSENT,
                    "a write that was cut off has left this on: %s. Put it back after this one?",
                    _(WORDS[mode->step].name));
    if (procedure != NULL && mode->step == STEP_REMOTE)
        error_format(error,
                     "as it is set now, it keeps writes in RAM only. Set %s for this write, and "
                     "put it back after it?",
                     look->last.param != NO_PARAM ? values->model->params[look->last.param].key
                                                  : look->last.put->target);
    else
        error_format(error, "%s", _(WORDS[mode->step].question));
    if (procedure != NULL && procedure->stops_control)
        error_format(
            error,
            "%s CONTROL STOPS meanwhile: the outputs go off, and a program or self-tuning may end.",
            error->text);
    return STATUS_CONSENT;
}

void mode_warn(const WriteMode *mode)
{
    const Procedure *procedure = procedure_of(mode);
    if (procedure != NULL && procedure->stops_control && mode->job->asked == 0)
        job_warn(mode->job, "control stops for this write: %s", _(WORDS[mode->step].name));
}

Status mode_prepare(WriteMode *mode, bool is_needed, const int64_t *left_from, Error *error)
{
    const Procedure *procedure = procedure_of(mode);
    Look look = {.state = STATE_ABSENT};
    Error unmet = {""};
    if (!is_needed && left_from == NULL)
        return STATUS_OK;
    Status status = procedure != NULL ? conditions_check(mode->device, &procedure->only_if,
                                                         mode->job->purpose, &unmet, error)
                                      : STATUS_OK;
    if (status == STATUS_OK && unmet.text[0] != '\0' && is_needed)
        return FAIL(error, STATUS_REFUSED, "nothing is written: %s", unmet.text);
    if (status == STATUS_OK && unmet.text[0] == '\0')
        status = look_at(mode, mode->job->purpose, &look, error);
    if (status != STATUS_OK || look.state == STATE_ABSENT)
        return status;
    mode->is_taken = mode->was_left =
        left_from != NULL && (look.state == STATE_ON || (look.state == STATE_HIDDEN && !is_needed));
    mode->is_ours = mode->is_taken || (is_needed && look.state != STATE_ON);
    if (mode->is_taken)
        mode->found = *left_from;
    else
        values_count(&mode->device->node.values, look.last.param, &mode->found);
    mode->back = look.last;
    mode->back.value.count = mode->found;
    if (mode->is_ours && procedure != NULL && procedure->back.target != NULL)
        status =
            put_plan(mode->device, &procedure->back, 0, mode->job->purpose, &mode->back, error);
    return status == STATUS_OK && mode->is_ours ? ask(mode, &look, error) : status;
}

static Status send_on(const WriteMode *mode, const Look *look, Error *error)
{
    const Procedure *procedure = procedure_of(mode);
    Status status = STATUS_OK;
    for (size_t i = 0; procedure != NULL && status == STATUS_OK && i + 1 < procedure->put_count;
         i++) {
        Planned planned;
        status = put_plan(mode->device, &procedure->puts[i], 0, PURPOSE_WRITE, &planned, error);
        if (status == STATUS_OK)
            status = put_send(mode->device, &planned, error);
    }
    return status == STATUS_OK ? put_send(mode->device, &look->last, error) : status;
}

static Status send_off(const WriteMode *mode, const Look *look, Error *error)
{
    const Procedure *procedure = procedure_of(mode);
    Planned back = procedure != NULL ? mode->back : look->last;
    if (procedure == NULL)
        back.value.count ^=
            mode->device->node.values.model->params[back.param].row->flags[FLAG_REMOTE];
    const Status status = put_send(mode->device, &back, error);
    if (procedure != NULL && send_may_take_effect(status))
        port_pause(mode->device->port, procedure->pause);
    return status;
}

/* One that restarts may stay silent for longer than its table says. */
static Status await_state(const WriteMode *mode, State wanted, Status sent, Look *look,
                          Error *error)
{
    const Procedure *procedure = procedure_of(mode);
    const Micros back_by = clock_now() + (procedure != NULL ? 2 * procedure->pause : 0);
    Micros first_look = 0;
    Status status = STATUS_OK;
    do
        status = look_at(mode, PURPOSE_WRITE, look, error);
    while (status == STATUS_TIMEOUT
               ? clock_now() < back_by
               : status == STATUS_OK && look->state != wanted && send_may_take_effect(sent) &&
                     write_await_effect(mode->device, &first_look));
    return status;
}

static Status turn(WriteMode *mode, bool on, Error *error)
{
    const State wanted = on ? STATE_ON : STATE_OFF;
    Look look;
    /* A flag's other bits go back as they are now. */
    Status status = look_at(mode, PURPOSE_WRITE, &look, error);
    /* A read that fails must not leave control stopped. */
    if (status != STATUS_OK && !on && procedure_of(mode) != NULL) {
        look.state = STATE_ON;
        status = STATUS_OK;
    }
    if (status != STATUS_OK || look.state == STATE_ABSENT ||
        (look.state == wanted && !mode->may_follow))
        return status;
    Error refusal;
    error_format(&refusal, "the device ignored it");
    mode->has_sent = true;
    const Status sent = (on ? send_on : send_off)(mode, &look, &refusal);
    if (look.state == STATE_HIDDEN)
        return sent == STATUS_OK ? sent : FAIL(error, sent, "%s", refusal.text);
    status = await_state(mode, wanted, sent, &look, error);
    if (status == STATUS_OK && look.state != wanted)
        status = FAIL(error, STATUS_MISMATCH, "%s", refusal.text);
    mode->may_follow = status != STATUS_OK && send_may_take_effect(sent);
    return status;
}

Status mode_switch(WriteMode *mode, bool on, Error *error)
{
    if (!mode->is_ours || mode->is_taken == on)
        return STATUS_OK;
    const DecimalText found = decimal_text((Decimal){mode->found, 0});
    const bool is_flag = procedure_of(mode) == NULL;
    Operation operation = {.kind = STEP_NAMES[mode->step],
                           .name = is_flag || mode->step != STEP_REMOTE ? WORDS[mode->step].name
                                                                        : N_("Storing"),
                           .new = on ? "on" : "off",
                           .found = is_flag ? NULL : found.text};
    /* The way back must not depend on the journal. */
    Status status = record_operation(mode->device, mode->job, &operation, NULL, error);
    if (status != STATUS_OK && on)
        return status;
    if (on)
        mode_warn(mode);
    else if (mode->was_left && mode->step == STEP_SETUP)
        job_warn(mode->job,
                 "a write that was cut off had left it in its setup mode, which is now ended");
    status = turn(mode, on, error);
    mode->is_taken = on;
    Error unrecorded;
    record_operation(mode->device, mode->job, &operation,
                     OUTCOME_NAMES[status == STATUS_OK ? OUTCOME_WRITTEN : OUTCOME_FAILED],
                     &unrecorded);
    return status == STATUS_OK
               ? status
               : FAIL(error, status, "%s: %s",
                      _(on ? WORDS[mode->step].not_on : WORDS[mode->step].not_off), error->text);
}
