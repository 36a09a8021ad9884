#include "write/storing.h"

#include "write/past.h"
#include "write/puts.h"

enum { COMMIT_TRIES = 3 };

void needs_add(Needs *needs, const Param *param, const WriteJob *job)
{
    needs->has[STEP_UNLOCK] = true;
    needs->has[STEP_REMOTE] =
        needs->has[STEP_REMOTE] || (!job->is_volatile && !param->row->never_stored);
    needs->has[STEP_SETUP] = needs->has[STEP_SETUP] || param->row->needs_setup;
}

static const DeviceType *type_of(const Storing *storing)
{
    return storing->device->node.values.model->type;
}

static Status ask_about_store(Storing *storing, bool stores, Error *error)
{
    const Procedure *store = type_of(storing)->store;
    Error unmet = {""};
    storing->stores_itself = store == NULL || storing->device->node.driver->write_raw == NULL;
    if (storing->stores_itself || !stores)
        return STATUS_OK;
    const Status status =
        conditions_check(storing->device, &store->only_if, storing->job->purpose, &unmet, error);
    storing->stores_itself = unmet.text[0] != '\0';
    if (status != STATUS_OK || storing->stores_itself || !type_of(storing)->store_is_optional ||
        job_has_consent(storing->job, CONSENT_STORE))
        return status;
    return FAIL(error, STATUS_CONSENT,
                "it keeps a write in RAM until it is told to store, which stores all of its "
                "settings as they are then. Store them after this write?");
}

/* Tells whether a store command is left over. */
static Status ask(Storing *storing, Needs needs, bool *owes_commit, Error *error)
{
    const Unfinished left = past_unfinished(storing->device, storing->job);
    Status status = ask_about_store(storing, needs.has[STEP_REMOTE] || left.commit, error);
    *owes_commit = left.commit && !storing->stores_itself;
    /* Whatever is left to tidy needs the device unlocked too, so that comes last. */
    needs.has[STEP_UNLOCK] = needs.has[STEP_UNLOCK] || *owes_commit;
    for (size_t step = STEP_COUNT; status == STATUS_OK && step-- > 0;) {
        WriteMode *mode = &storing->modes[step];
        *mode = (WriteMode){storing->device, storing->job, .step = (WriteStep)step};
        status = mode_prepare(mode, needs.has[step],
                              left.steps[step].is_on ? &left.steps[step].found : NULL, error);
        needs.has[STEP_UNLOCK] = needs.has[STEP_UNLOCK] || mode->is_taken;
    }
    return status;
}

Status storing_ask(Device *device, WriteJob *job, Needs needs, Error *error)
{
    bool owes_commit = false;
    if (!job->dry_run)
        return ask(&(Storing){.device = device, .job = job}, needs, &owes_commit, error);
    for (WriteStep step = STEP_UNLOCK; step < STEP_COUNT; step++)
        if (needs.has[step])
            mode_warn(&(WriteMode){device, job, .step = step});
    return STATUS_OK;
}

Status storing_prepare(Storing *storing, Needs needs, Error *error)
{
    bool owes_commit = false;
    const Status status = ask(storing, needs, &owes_commit, error);
    return status == STATUS_OK && owes_commit ? storing_owe_commit(storing, error) : status;
}

Status storing_owe_commit(Storing *storing, Error *error)
{
    if (storing->stores_itself || storing->commit.kind != NULL)
        return STATUS_OK;
    Operation commit = {.kind = JOURNAL_COMMIT, .name = N_("Store the parameters")};
    const Status status = record_operation(storing->device, storing->job, &commit, NULL, error);
    if (status == STATUS_OK)
        storing->commit = commit;
    return status;
}

Status storing_switch(Storing *storing, Needs needs, Error *error)
{
    Status status = STATUS_OK;
    for (WriteStep step = STEP_UNLOCK; status == STATUS_OK && step < STEP_COUNT; step++) {
        if (needs.has[step] || step == STEP_REMOTE)
            status = mode_switch(&storing->modes[step], needs.has[step], error);
        storing->has_sent = storing->has_sent || storing->modes[step].has_sent;
    }
    return status;
}

/* It cannot be read back and changes no value, so this one write is repeated when unanswered. */
static Status send_store(Storing *storing, Error *error)
{
    const Procedure *store = type_of(storing)->store;
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < store->put_count; i++) {
        Planned planned;
        status = put_plan(storing->device, &store->puts[i], 0, PURPOSE_WRITE, &planned, error);
        if (status != STATUS_OK)
            break;
        int tries = 0;
        do
            status = put_send(storing->device, &planned, error);
        while (++tries < COMMIT_TRIES && (status == STATUS_TIMEOUT || status == STATUS_GARBLED));
    }
    Error unrecorded;
    record_operation(storing->device, storing->job, &storing->commit,
                     OUTCOME_NAMES[status == STATUS_OK ? OUTCOME_WRITTEN : OUTCOME_FAILED],
                     &unrecorded);
    return status == STATUS_OK
               ? status
               : FAIL(error, status, "the values may not survive a power cut: %s", error->text);
}

static Status add_failure(Status status, Status further, const Error *own, Error *error)
{
    if (further == STATUS_OK)
        return status;
    if (status == STATUS_OK)
        return FAIL(error, further, "%s", own->text);
    return FAIL(error, status, "%s; also, %s", error->text, own->text);
}

Status storing_finish(Storing *storing, Status status, Error *error)
{
    Error own = {""};
    /* A question comes before anything is sent, and this call is then made again. */
    if (status == STATUS_CONSENT && !storing->has_sent)
        return status;
    if (status == STATUS_CONSENT)
        status =
            FAIL(error, STATUS_MISMATCH, "stopped, because %s", storing->job->journal_trouble.text);
    if (storing->commit.kind != NULL || storing->modes[STEP_SETUP].is_taken ||
        storing->modes[STEP_REMOTE].is_taken)
        status =
            add_failure(status, mode_switch(&storing->modes[STEP_UNLOCK], true, &own), &own, error);
    const Status stored = storing->commit.kind != NULL ? send_store(storing, &own) : STATUS_OK;
    if (stored != STATUS_OK && storing->modes[STEP_SETUP].is_taken)
        error_format(&own, "%s. Leaving its setup mode may LOSE them now, so read them again",
                     own.text);
    status = add_failure(status, stored, &own, error);
    for (size_t step = STEP_COUNT; step-- > 0;)
        status = add_failure(status, mode_switch(&storing->modes[step], false, &own), &own, error);
    /* "A wrong value" promises that nothing was written. */
    return storing->has_sent && status == STATUS_INVALID ? STATUS_MISMATCH : status;
}
