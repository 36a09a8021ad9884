#include "write/consent.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "site/device_table.h"
#include "site/live.h"
#include "site/membership.h"
#include "table/segments.h"

enum { LOSSES_NAMED = 3 };

Status consent_ask_about_table(Device *device, WriteJob *job, Error *error)
{
    const Identity *identity = &device->node.identity;
    if (membership_other_type(device) != NULL && !job_has_consent(job, CONSENT_OTHER_TYPE))
        return FAIL(error, STATUS_CONSENT,
                    "it is a %s, and the project has a %s here. If this is the right plant, accept "
                    "the device. Write to it all the same?",
                    device_title(device).text, membership_other_type(device));
    const bool is_untried = identity->table->is_untried && !device->is_offline;
    if ((identity->fit == FIT_EXACT && !is_untried) || device->table_agreed)
        return STATUS_OK;
    /* Scripts rely on the first format's tables being written unasked, however weak their signs. */
    if (identity->fit == FIT_INFERRED && !is_untried && identity->table->identify.count > 0 &&
        identity->likely[0] == NULL && signs_are_plain(&identity->table->identify)) {
        job_warn(job, "other devices may match Identify= of the table %s too",
                 identity->table->name);
        return STATUS_OK;
    }
    device->table_agreed = job_has_consent(job, CONSENT_TABLE);
    if (device->table_agreed)
        return STATUS_OK;
    const NameText likely = device_likely_tables(device);
    if (identity->fit == FIT_INFERRED && likely.text[0] != '\0')
        return FAIL(error, STATUS_CONSENT,
                    "it matches both the table %s and %s, so a field may mean something else. "
                    "Write with the first?",
                    identity->table->name, likely.text);
    if (is_untried)
        return FAIL(error, STATUS_CONSENT,
                    "%sthe table %s has never been tried on a real device. Compare its values with "
                    "the display. Write with this table?",
                    identity->fit == FIT_EXACT ? ""
                                               : _("it does not say that it is this model, and "),
                    identity->table->name);
    if (identity_is_nameless(identity))
        return FAIL(error, STATUS_CONSENT,
                    "it does not say what it is, so a field of the table %s may mean something "
                    "else. Write with this table?",
                    identity->table->name);
    return FAIL(error, STATUS_CONSENT,
                "it reports type %s%s%s, and its table %s is %s, so a field may mean something "
                "else. Write with this table?",
                identity->type, identity->version[0] != '\0' ? _(" version ") : "",
                identity->version, identity->table->name, _(device_fit_name(device)));
}

/* The first whose doubt the user has not heard of, or NULL. */
static const Change *doubted(const Device *device, const Goal *goal)
{
    FOR_EACH_CHANGE(change, goal->changes)
    if (goal->end.model->params[change->param].doubt != NULL &&
        change->outcome == OUTCOME_PLANNED && !device->doubts_agreed && !device->is_offline)
        return change;
    return NULL;
}

static Status ask_about_doubts(Device *device, const Goal *goal, WriteJob *job, Error *error)
{
    const Change *change = doubted(device, goal);
    if (change == NULL)
        return STATUS_OK;
    device->doubts_agreed = job_has_consent(job, CONSENT_DOUBT);
    return device->doubts_agreed ? STATUS_OK
                                 : FAIL(error, STATUS_CONSENT,
                                        "the scale of %s is in doubt: %s. Compare it with the "
                                        "device's display. Write it?",
                                        change->key, goal->end.model->params[change->param].doubt);
}

static Status ask_about_losses(const Goal *goal, WriteJob *job, Error *error)
{
    char list[ERROR_TEXT_SIZE / 2] = "";
    size_t count = 0;
    bool takes_numbers_over = false;
    FOR_EACH_CHANGE(change, goal->changes)
    {
        char step[ERROR_TEXT_SIZE / 2];
        takes_numbers_over = takes_numbers_over || (goal->changes_sensor && change->text == NULL);
        /* What a limit does to a value is what a limit is for. */
        const bool is_only_limited = change->is_stranded && change->loss == LOSS_UNKNOWN;
        if (change->loss == LOSS_NONE || is_only_limited || count++ >= LOSSES_NAMED)
            continue;
        change_spell_step(&change->before, &change->wanted, step, sizeof step);
        text_append(list, sizeof list, "%s%s %s", count > 1 ? ", " : "", change->key, step);
    }
    if ((count == 0 && !takes_numbers_over) || job_has_consent(job, CONSENT_LOSS))
        return STATUS_OK;
    if (count == 0)
        return FAIL(error, STATUS_CONSENT,
                    "the temperatures keep their numbers, which mean something else if the new "
                    "sensor has another unit. Write it?");
    if (count > LOSSES_NAMED)
        text_append(list, sizeof list, _(" and %zu more"), count - LOSSES_NAMED);
    return FAIL(error, STATUS_CONSENT,
                "not every value can keep its meaning: %s. Write all the same?", list);
}

/* Where segments can call, a call's two words are also an end's kind and the others' events. */
static bool gets_new_use(const Goal *goal, size_t param)
{
    const Model *model = goal->end.model;
    const Param *own = &model->params[param];
    if (own->table != model->program || (own->role != ROLE_JUMP && own->role != ROLE_PASSES))
        return false;
    const size_t type = model_segment_role(model, own->record, ROLE_TYPE);
    if (type == NO_PARAM || goal_pending(goal->changes, type) == NULL)
        return false;
    const SegmentKind before = program_kind(&goal->start, own->record);
    const SegmentKind after = program_kind(&goal->end, own->record);
    return before != after &&
           (after == KIND_CALL ||
            (before == KIND_CALL && (own->role == ROLE_PASSES || after == KIND_END)));
}

/* Those that the goal brings into use without giving them a value. */
static bool has_openings(const Goal *goal, const WriteJob *job, Error *text)
{
    const Model *model = goal->end.model;
    char list[ERROR_TEXT_SIZE / 2] = "";
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].row->writable &&
            (values_lack(&goal->start, i) || gets_new_use(goal, i)) &&
            values_closed_gate(&goal->end, model->params[i].gates) == NULL &&
            goal_pending(goal->changes, i) == NULL)
            text_join(list, sizeof list, ", ", model->params[i].key);
    error_format(
        text, "these come into use with whatever the device has there, so set them too: %s", list);
    return list[0] != '\0' && job->undoes == NULL;
}

void consent_warn(const Goal *goal, WriteJob *job)
{
    Error text;
    if (job->asked == 0 && has_openings(goal, job, &text))
        job_warn(job, "%s", text.text);
}

/* Only the rows that tell whether a program runs, and where. */
static Status read_program_state(Device *device, Purpose purpose, Error *error)
{
    const Model *model = device->node.values.model;
    size_t *params = memory_new(model->count, sizeof *params);
    size_t count = 0;
    for (size_t i = 0; i < model->count; i++) {
        const Param *param = &model->params[i];
        if (param->row->readable && param->part == 0 &&
            (param->role == ROLE_SEGMENT || param->role == ROLE_PROGRAM ||
             param->row->phases.count > 0 || param->row->modes.count > 0))
            params[count++] = i;
    }
    const Status status = node_read(&device->node, purpose, params, count, READ_BARE, error);
    free(params);
    return status;
}

static Status read_chain(Device *device, uint32_t first, Purpose purpose, Chain *chain,
                         Error *error)
{
    const Values *values = &device->node.values;
    Status status = STATUS_OK;
    for (int64_t missing = first, asked = -1; status == STATUS_OK && missing != asked;) {
        size_t needs[PROGRAM_NEEDS_LIMIT];
        const size_t count = program_needs(values->model, (uint32_t)missing, needs);
        status = node_read(&device->node, purpose, needs, count, READ_BARE, error);
        program_follow(values, first, NAN, chain);
        asked = missing;
        missing = chain->end == CHAIN_UNREAD ? chain->beyond : asked;
    }
    return status;
}

/* What lies ahead of the running segment, or leads to it. In doubt, any segment does. */
static bool is_of_running(const Values *values, uint32_t segment, uint32_t running,
                          const Chain *ahead)
{
    const Table *layout = values->model->program;
    if (ahead->end == CHAIN_UNLINKED || ahead->end == CHAIN_UNREAD ||
        ahead->end == CHAIN_DEAD_END || program_runs_through(ahead, segment) ||
        ahead->beyond == segment)
        return true;
    for (size_t i = 0; segments_have_programs(layout) && i < ahead->count; i++)
        if (segments_first_of(layout, ahead->segments[i]) == segments_first_of(layout, segment))
            return true;
    Chain behind;
    program_follow(values, segment, NAN, &behind);
    return segment == running || program_runs_through(&behind, running);
}

static int64_t planned_segment(const Model *model, const Change *change)
{
    return change->outcome == OUTCOME_PLANNED ? segments_of_param(model, change->param) : -1;
}

Status consent_find_running(Device *device, const Changes *changes, Purpose purpose, Error *doing,
                            Error *error)
{
    const Values *values = &device->node.values;
    bool touches = false;
    doing->text[0] = '\0';
    FOR_EACH_CHANGE(change, changes)
    touches = touches || planned_segment(values->model, change) >= 0;
    if (!touches || device->is_offline)
        return STATUS_OK;
    Status status = read_program_state(device, purpose, error);
    Live live;
    live_of(device, &live);
    if (status != STATUS_OK || (live.segment < 0 && live.phase == PHASE_RESET))
        return status;
    if (live.segment < 0 ||
        model_segment_param(values->model, (uint32_t)live.segment, 0) == NO_PARAM) {
        error_format(doing, "a program is running");
        return STATUS_OK;
    }
    Chain ahead;
    status = read_chain(device, (uint32_t)live.segment, purpose, &ahead, error);
    FOR_EACH_CHANGE(change, changes)
    {
        const int64_t segment = planned_segment(values->model, change);
        if (status == STATUS_OK && segment >= 0 && doing->text[0] == '\0' &&
            is_of_running(values, (uint32_t)segment, (uint32_t)live.segment, &ahead))
            text_format(doing->text, sizeof doing->text,
                        live.phase == PHASE_HOLD ? _("its program is held in segment %s")
                                                 : _("its program is running in segment %s"),
                        live.segment_name.text);
    }
    return status;
}

Error consent_spell_running(const Model *model, const Error *doing)
{
    Error text;
    if (model->type->runs_copy)
        error_format(&text, "%s, from a copy, so the new values may count only from its next start",
                     doing->text);
    else
        error_format(&text, "%s, and goes on with the new values", doing->text);
    return text;
}

/* Scripts rely on `set` writing to a running program unasked. */
Status consent_ask_about_running(const Model *model, const Error *doing, WriteJob *job,
                                 Error *error)
{
    if (doing->text[0] == '\0')
        return STATUS_OK;
    const Error text = consent_spell_running(model, doing);
    if (job->spares_programs && !job_has_consent(job, CONSENT_RUNNING))
        return FAIL(error, STATUS_CONSENT, "%s. Change it all the same?", text.text);
    if (!job->spares_programs)
        job_warn(job, "%s", text.text);
    return STATUS_OK;
}

Status consent_ask(Device *device, const Goal *goal, WriteJob *job, Error *error)
{
    Status status = consent_ask_about_table(device, job, error);
    const Change *change = doubted(device, goal);
    /* A script sees only the first question, and its --yes answers all. */
    if (status == STATUS_CONSENT && change != NULL)
        error_format(error, "the scale of %s is in doubt, and %s", change->key, error->text);
    if (status == STATUS_OK)
        status = ask_about_doubts(device, goal, job, error);
    Error openings;
    if (status == STATUS_OK && has_openings(goal, job, &openings) &&
        !job_has_consent(job, CONSENT_OPENING))
        return FAIL(error, STATUS_CONSENT, "%s. Write it all the same?", openings.text);
    if (status == STATUS_OK)
        status = ask_about_losses(goal, job, error);
    Error doing;
    if (status == STATUS_OK)
        status = consent_find_running(device, goal->changes, job->purpose, &doing, error);
    return status == STATUS_OK ? consent_ask_about_running(goal->end.model, &doing, job, error)
                               : status;
}
