#include "write/send.h"

#include <stdlib.h>

static const Micros GRACE = 2 * SECOND;
static const Micros LOOK_PAUSE = 100 * MILLISECOND;

bool write_await_effect(const Device *device, Micros *first_look)
{
    *first_look = *first_look != 0 ? *first_look : clock_now();
    if (!port_has_wire(device->port) || clock_now() - *first_look >= GRACE)
        return false;
    /* Should the port go meanwhile, the next look says so. */
    port_pause(device->port, LOOK_PAUSE);
    return true;
}

bool send_may_take_effect(Status sent)
{
    return sent == STATUS_OK || sent == STATUS_TIMEOUT || sent == STATUS_GARBLED;
}

static size_t witness_of(const Values *values, const Change *change)
{
    const Param *param = &values->model->params[change->param];
    return param->row->readable ? change->param : param->readback;
}

static Status judge(const Values *values, Change *change, Status sent, const Error *complaint,
                    Error *error)
{
    const size_t witness = witness_of(values, change);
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
                change->after.reading.off_step != 0
                    ? change->after.text.text
                    : value_with_unit(values, witness, &change->after.reading).text,
                sent != STATUS_OK ? complaint->text
                                  : _("it acknowledged the write but did not take it"));
}

/* Some bits of a row go out with its other bits, as they have just been read. */
static Assignment assignment_of(const Values *values, size_t index, const Reading *value)
{
    const Param *param = &values->model->params[index];
    if (param->part_of == NO_PARAM)
        return (Assignment){index, *value};
    Assignment whole = {param->part_of, values->readings[param->part_of]};
    whole.value.count = value_with_part(param->row, whole.value.count, value->count);
    return whole;
}

Status send_only(Node *node, size_t param, const Reading *value, Error *error)
{
    const Assignment assignment = assignment_of(&node->values, param, value);
    return node->driver->write(node, &assignment, 1, false, error);
}

static Status read_back(Device *device, Change *const *changes, size_t count, Status sent,
                        const Error *complaint, Error *error)
{
    Node *node = &device->node;
    size_t *witnesses = memory_new(count, sizeof *witnesses);
    size_t witness_count = 0;
    for (size_t i = 0; i < count; i++) {
        witnesses[witness_count] = witness_of(&node->values, changes[i]);
        witness_count += witnesses[witness_count] != NO_PARAM;
    }
    Status status = STATUS_OK;
    Status read = STATUS_OK;
    Micros first_look = clock_now();
    do {
        node_doubt_unavailable(node);
        status = read = node_read(node, PURPOSE_WRITE, witnesses, witness_count, READ_BARE, error);
        for (size_t i = count; i-- > 0;) {
            changes[i]->outcome = OUTCOME_UNCONFIRMED;
            const Status judged =
                read == STATUS_OK ? judge(&node->values, changes[i], sent, complaint, error) : read;
            status = judged != STATUS_OK ? judged : status;
        }
    } while ((read == STATUS_OK || read == STATUS_TIMEOUT) && status != STATUS_OK &&
             witness_count > 0 && send_may_take_effect(sent) &&
             write_await_effect(device, &first_look));
    free(witnesses);
    return read == STATUS_OK ? status
                             : FAIL(error, read, "%s was sent but not read back, so check it: %s",
                                    changes[0]->key, error->text);
}

Status send_and_read_back(Device *device, Change *const *changes, size_t count, bool store,
                          Error *error)
{
    Node *node = &device->node;
    Assignment *assignments = memory_new(count, sizeof *assignments);
    for (size_t i = 0; i < count; i++)
        assignments[i] =
            assignment_of(&node->values, changes[i]->param, &changes[i]->wanted.reading);
    Error complaint = {""};
    const Status sent = node->driver->write(node, assignments, count, store, &complaint);
    free(assignments);
    for (size_t i = 0; i < count; i++)
        changes[i]->may_follow = send_may_take_effect(sent);
    return read_back(device, changes, count, sent, &complaint, error);
}
