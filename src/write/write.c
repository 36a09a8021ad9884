#include "write/write.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "write/plan.h"
#include "write/record.h"

static const Micros GRACE = 2 * SECOND;
static const Micros LOOK_PAUSE = 100 * MILLISECOND;

typedef struct {
    Device *device;
    Node *node;
    WriteJob *job;
    Change **order;
    size_t count;
    size_t *params; /* room for one read */
    bool plan_is_fresh;
    bool sent;
    Operation commit; /* with a kind once it is due */
    size_t remote;    /* the parameter with the Remote bit, where that must be switched on */
    bool took_remote;
} Batch;

static const Param *param_of(const Batch *batch, const Change *change)
{
    return &batch->node->values.model->params[change->param];
}

static bool is_stored(const Batch *batch, const Change *change)
{
    return !batch->job->is_volatile && !param_of(batch, change)->row->never_stored;
}

static bool differs(const Change *change)
{
    return !reading_equal(&change->before.reading, &change->wanted.reading);
}

static Status read_afresh(const Batch *batch, Purpose purpose, Change *const *changes, size_t count,
                          Error *error)
{
    for (size_t i = 0; i < count; i++)
        batch->params[i] = changes[i]->param;
    return node_read(batch->node, purpose, batch->params, count, READ_AFRESH, error);
}

Status write_check_mode(const Device *device, const WriteJob *job, Error *error)
{
    if (device->port->options.read_only && !job->dry_run)
        return FAIL(error, STATUS_INVALID,
                    "nothing is written in read-only mode; start without --read-only");
    return STATUS_OK;
}

bool write_await_effect(const Device *device, Micros *first_look)
{
    *first_look = *first_look != 0 ? *first_look : clock_now();
    if (!port_has_wire(device->port) || clock_now() - *first_look >= GRACE)
        return false;
    /* Should the port go meanwhile, the next look says so. */
    port_pause(device->port, LOOK_PAUSE);
    return true;
}

Status write_admit(Device *device, const WriteJob *job, Error *error)
{
    Status status = write_check_mode(device, job, error);
    if (status == STATUS_OK && !job->dry_run)
        status = node_check_alone(&device->node, job->purpose, error);
    if (status == STATUS_OK)
        status = device_confirm(device, job->purpose, error);
    return status == STATUS_OK ? device_require_model(device, error) : status;
}

static Status ask_about_table(const Batch *batch, Error *error)
{
    Device *device = batch->device;
    const Identity *identity = &batch->node->identity;
    device->table_agreed = device->table_agreed || (batch->job->consents & CONSENT_TABLE) != 0;
    if (identity->fit == FIT_EXACT || device->table_agreed)
        return STATUS_OK;
    batch->job->asked = CONSENT_TABLE;
    return FAIL(error, STATUS_CONSENT,
                "it reports type %s%s%s, and its table %s is %s, so a field may mean something "
                "else. Write with this table?",
                identity->type, identity->version[0] != '\0' ? _(" version ") : "",
                identity->version, identity->table->name, _(device_fit_name(device)));
}

static uint32_t remote_bit(const Batch *batch, size_t param)
{
    return batch->node->values.model->params[param].row->flags[FLAG_REMOTE];
}

static Status ask_about_remote(Batch *batch, bool stores, bool was_left_on, Error *error)
{
    const Values *values = &batch->node->values;
    const size_t remote =
        stores || was_left_on ? model_find_flag(values->model, FLAG_REMOTE) : NO_PARAM;
    int64_t bits = 0;
    const Status status = remote != NO_PARAM ? node_read(batch->node, batch->job->purpose, &remote,
                                                         1, READ_AFRESH, error)
                                             : STATUS_OK;
    if (status != STATUS_OK || !values_count(values, remote, &bits))
        return status;
    const bool is_on = ((uint64_t)bits & remote_bit(batch, remote)) != 0;
    if (is_on ? !was_left_on : !stores)
        return STATUS_OK;
    batch->remote = remote;
    batch->took_remote = is_on;
    if ((batch->job->consents & CONSENT_REMOTE) != 0)
        return STATUS_OK;
    batch->job->asked = CONSENT_REMOTE;
    return FAIL(
        error, STATUS_CONSENT, "%s",
        is_on ? _("a write that was cut off has left Remote mode on. Switch it off after this one?")
              : _("it stores a value only in Remote mode, which is off (a volatile write needs "
                  "none). Switch Remote on for this write, and off again after it?"));
}

/* The intent is recorded before the first value, so that even a killed batch gets finished. */
static Status owe_commit(Batch *batch, Error *error)
{
    if (!batch->node->values.model->type->has_commit || batch->node->driver->commit == NULL ||
        batch->commit.kind != NULL)
        return STATUS_OK;
    Operation commit = {.kind = JOURNAL_COMMIT, .name = N_("Store the parameters")};
    const Status status = record_operation(batch->device, batch->job, &commit, NULL, error);
    if (status == STATUS_OK)
        batch->commit = commit;
    return status;
}

static Status ask(Batch *batch, Error *error)
{
    bool writes = false;
    bool stores = false;
    for (size_t i = 0; i < batch->count; i++) {
        writes = writes || differs(batch->order[i]);
        stores = stores || (differs(batch->order[i]) && is_stored(batch, batch->order[i]));
    }
    const Unfinished unfinished = record_unfinished(batch->device);
    Status status = writes ? ask_about_table(batch, error) : STATUS_OK;
    if (status == STATUS_OK)
        status = ask_about_remote(batch, stores, unfinished.remote_on, error);
    return status == STATUS_OK && unfinished.commit ? owe_commit(batch, error) : status;
}

/* It was acknowledged, or what became of it is not known. */
static bool may_take_effect(Status sent)
{
    return sent == STATUS_OK || sent == STATUS_TIMEOUT || sent == STATUS_GARBLED;
}

static Status switch_remote(Batch *batch, bool on, Error *error)
{
    Node *node = batch->node;
    const Reading *held = &node->values.readings[batch->remote];
    const uint64_t bit = remote_bit(batch, batch->remote);
    Operation operation = {
        .kind = JOURNAL_REMOTE, .name = N_("Remote mode"), .new = on ? "on" : "off"};
    /* Leaving Remote mode must not depend on the journal. */
    Status status = record_operation(batch->device, batch->job, &operation, NULL, error);
    if (status != STATUS_OK && on)
        return status;
    /* The other bits go back as they are now. */
    status = node_read(node, PURPOSE_WRITE, &batch->remote, 1, READ_AFRESH, error);
    if (status == STATUS_OK && held->state == READING_OK &&
        (((uint64_t)held->count & bit) != 0) != on) {
        Assignment change = {batch->remote, *held};
        change.value.count = (int64_t)((uint64_t)held->count ^ bit);
        batch->sent = true;
        Error refusal;
        error_format(&refusal, "the device ignored it");
        const Status sent = node->driver->write(node, &change, 1, false, &refusal);
        Micros first_look = 0;
        do
            status = node_read(node, PURPOSE_WRITE, &batch->remote, 1, READ_AFRESH, error);
        while (status == STATUS_OK && (((uint64_t)held->count & bit) != 0) != on &&
               may_take_effect(sent) && write_await_effect(batch->device, &first_look));
        if (status == STATUS_OK && (((uint64_t)held->count & bit) != 0) != on)
            status = FAIL(error, STATUS_MISMATCH, "%s", refusal.text);
    }
    batch->took_remote = on;
    record_operation(batch->device, batch->job, &operation,
                     OUTCOME_NAMES[status == STATUS_OK ? OUTCOME_WRITTEN : OUTCOME_FAILED], error);
    return status == STATUS_OK ? status
                               : FAIL(error, status, "%s: %s",
                                      on ? _("Remote mode could not be switched on")
                                         : _("Remote mode could not be switched off"),
                                      error->text);
}

static size_t witness_of(const Batch *batch, const Change *change)
{
    const Param *param = param_of(batch, change);
    return param->row->readable ? change->param : param->readback;
}

static Status judge(const Batch *batch, Change *change, Status sent, const Error *complaint,
                    Error *error)
{
    const Values *values = &batch->node->values;
    const size_t witness = witness_of(batch, change);
    if (witness == NO_PARAM) {
        change->outcome = sent == STATUS_REFUSED ? OUTCOME_FAILED : OUTCOME_UNCONFIRMED;
        return FAIL(error, sent != STATUS_OK ? sent : STATUS_UNCONFIRMED, "%s: %s", change->key,
                    sent != STATUS_OK ? complaint->text
                                      : _("acknowledged, but it cannot be read back"));
    }
    change->after = change_state(values, witness, &values->readings[witness]);
    /* A refusal stands even where the value is there: it may not have been stored. */
    if (sent != STATUS_REFUSED && reading_equal(&change->after.reading, &change->wanted.reading)) {
        change->outcome = OUTCOME_WRITTEN;
        return STATUS_OK;
    }
    change->outcome = OUTCOME_FAILED;
    return FAIL(error, sent != STATUS_OK ? sent : STATUS_MISMATCH,
                "%s: write failed, the device holds %s: %s", change->key,
                value_with_unit(values, witness, &change->after.reading).text,
                sent != STATUS_OK ? complaint->text
                                  : _("it acknowledged the write but did not take it"));
}

/* Whatever became of the reply, the write is never sent again: the device is asked instead. */
static Status send_and_read_back(Batch *batch, Change *const *changes, size_t count, Error *error)
{
    Node *node = batch->node;
    Assignment *assignments = memory_new(count, sizeof *assignments);
    size_t witnesses = 0;
    for (size_t i = 0; i < count; i++) {
        assignments[i] = (Assignment){changes[i]->param, changes[i]->wanted.reading};
        if (witness_of(batch, changes[i]) != NO_PARAM)
            batch->params[witnesses++] = witness_of(batch, changes[i]);
    }
    const bool store = is_stored(batch, changes[0]);
    batch->sent = true;
    Error complaint = {""};
    const Status sent = node->driver->write(node, assignments, count, store, &complaint);
    free(assignments);
    for (size_t i = 0; i < count; i++)
        changes[i]->may_follow = may_take_effect(sent);

    Status status = STATUS_OK;
    Micros first_look = 0;
    do {
        node_doubt_unavailable(node);
        status = node_read(node, PURPOSE_WRITE, batch->params, witnesses, READ_BARE, error);
        if (status != STATUS_OK) {
            for (size_t i = 0; i < count; i++)
                changes[i]->outcome = OUTCOME_UNCONFIRMED;
            return FAIL(error, status, "%s was sent but not read back, so check it: %s",
                        changes[0]->key, error->text);
        }
        for (size_t i = count; i-- > 0;) {
            const Status judged = judge(batch, changes[i], sent, &complaint, error);
            status = judged != STATUS_OK ? judged : status;
        }
    } while (status != STATUS_OK && witnesses > 0 && may_take_effect(sent) &&
             write_await_effect(batch->device, &first_look));
    return status;
}

static Status write_record(Batch *batch, Change **changes, size_t count, Error *error)
{
    Status status = STATUS_OK;
    if (batch->remote != NO_PARAM && batch->took_remote != is_stored(batch, changes[0]))
        status = switch_remote(batch, !batch->took_remote, error);
    if (status == STATUS_OK && (!batch->plan_is_fresh || batch->sent))
        status = read_afresh(batch, PURPOSE_WRITE, changes, count, error);
    size_t different = 0;
    for (size_t i = 0; status == STATUS_OK && i < count; i++) {
        status = plan_check(&batch->node->values, changes[i], error);
        if (status == STATUS_OK && differs(changes[i])) {
            changes[different++] = changes[i];
        } else if (status == STATUS_OK) {
            changes[i]->after = changes[i]->before;
            changes[i]->outcome = OUTCOME_UNCHANGED;
        }
    }
    if (status != STATUS_OK || different == 0)
        return status;
    status = node_check_alone(batch->node, PURPOSE_WRITE, error);
    if (status == STATUS_OK && is_stored(batch, changes[0]))
        status = owe_commit(batch, error);
    if (status == STATUS_OK)
        status = record_changes(batch->device, batch->job, changes, different, true, error);
    if (status != STATUS_OK)
        return status;
    batch->device->marks |= MARK_EDIT;
    status = send_and_read_back(batch, changes, different, error);
    record_changes(batch->device, batch->job, changes, different, false, error);
    return status;
}

/* Moves the changes of the same record up behind the first, and counts them. */
static size_t gather_record(const Batch *batch, Change **changes, size_t count)
{
    size_t gathered = 1;
    for (size_t i = 1; i < count; i++) {
        Change *change = changes[i];
        if (model_same_record(param_of(batch, changes[0]), param_of(batch, change))) {
            memmove(changes + gathered + 1, changes + gathered, (i - gathered) * sizeof(Change *));
            changes[gathered++] = change;
        }
    }
    return gathered;
}

static Status add_failure(Status status, Status further, const char *text, Error *error)
{
    if (status == STATUS_OK)
        return FAIL(error, further, "%s", text);
    return FAIL(error, status, "%s; also, %s", error->text, text);
}

static Status finish(Batch *batch, Status status, Error *error)
{
    const Driver *driver = batch->node->driver;
    Error own;
    /* A question comes before anything is sent, and this call is then made again. */
    if (status == STATUS_CONSENT && !batch->sent)
        return status;
    if (status == STATUS_CONSENT)
        status =
            FAIL(error, STATUS_MISMATCH, "stopped, because %s", batch->job->journal_trouble.text);
    Status further = batch->commit.kind != NULL ? driver->commit(batch->node, &own) : STATUS_OK;
    if (batch->commit.kind != NULL)
        record_operation(batch->device, batch->job, &batch->commit,
                         OUTCOME_NAMES[further == STATUS_OK ? OUTCOME_WRITTEN : OUTCOME_FAILED],
                         error);
    if (further != STATUS_OK) {
        error_format(&own, "the values may not survive a power cut: %s", own.text);
        status = add_failure(status, further, own.text, error);
    }
    further = batch->took_remote ? switch_remote(batch, false, &own) : STATUS_OK;
    if (further != STATUS_OK)
        status = add_failure(status, further, own.text, error);
    /* "A wrong value" promises that nothing was written. */
    return batch->sent && status == STATUS_INVALID ? STATUS_MISMATCH : status;
}

static Status carry_out(Batch *batch, Error *error)
{
    Status status = STATUS_OK;
    for (size_t done = 0; status == STATUS_OK && done < batch->count;) {
        const size_t gathered = gather_record(batch, batch->order + done, batch->count - done);
        batch->plan_is_fresh = gathered == batch->count;
        if (done > 0)
            progress_step(batch->job->progress, done, batch->count);
        status = write_record(batch, batch->order + done, gathered, error);
        done += gathered;
    }
    return finish(batch, status, error);
}

static Status check(const Device *device, Change *changes, size_t count, Change **order,
                    Error *error)
{
    const Status status = plan_order(&device->node.values, changes, count, order, error);
    for (size_t i = 0; status == STATUS_OK && i < count; i++)
        changes[i].outcome = differs(&changes[i]) ? OUTCOME_PLANNED : OUTCOME_UNCHANGED;
    return status;
}

Status write_check(const Device *device, Change *changes, size_t count, const WriteJob *job,
                   Error *error)
{
    Change **order = memory_new(count, sizeof(Change *));
    Status status = plan_find_params(device, changes, count, job->is_volatile, error);
    if (status == STATUS_OK)
        status = check(device, changes, count, order, error);
    free(order);
    return status;
}

Status write_changes(Device *device, Change *changes, size_t count, WriteJob *job, Error *error)
{
    Status status = write_admit(device, job, error);
    if (status == STATUS_OK)
        status = plan_find_params(device, changes, count, job->is_volatile, error);
    if (status != STATUS_OK)
        return status;

    Batch batch = {.device = device,
                   .node = &device->node,
                   .job = job,
                   .order = memory_new(count, sizeof(Change *)),
                   .count = count,
                   .params = memory_new(count, sizeof(size_t)),
                   .remote = NO_PARAM};
    for (size_t i = 0; i < count; i++)
        batch.order[i] = &changes[i];
    status = read_afresh(&batch, job->purpose, batch.order, count, error);
    if (status == STATUS_OK)
        status = check(device, changes, count, batch.order, error);
    for (size_t i = 0; !job->dry_run && i < count; i++)
        changes[i].outcome = OUTCOME_NOT_WRITTEN;
    if (status == STATUS_OK && !job->dry_run)
        status = ask(&batch, error);
    if (status == STATUS_OK && !job->dry_run)
        status = carry_out(&batch, error);
    free(batch.order);
    free(batch.params);
    return status;
}
