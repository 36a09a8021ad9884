#include "jobs/program_load.h"

#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "jobs/program_fit.h"
#include "jobs/program_list.h"
#include "jobs/program_ramp.h"
#include "jobs/program_resume.h"
#include "jobs/review.h"
#include "table/segments.h"
#include "write/consent.h"

enum { PROGRAMS_NAMED = 6 };

Status program_check_model(const Model *model, Error *error)
{
    if (model == NULL || (model->program == NULL && !ramp_is_program(model)))
        return FAIL(error, STATUS_UNSUPPORTED,
                    "it has no program segments; backup and restore carry its ramps");
    return STATUS_OK;
}

static Status find_place(ProgramLoad *load, const Values *now, Error *error)
{
    const Model *model = now->model;
    if (model->program == NULL)
        return load->at == NULL ? STATUS_OK : program_find(now, load->at, &load->first, error);
    const DecimalText first =
        decimal_text((Decimal){program_number(model, model->program->first_record), 0});
    const Status status =
        program_find(now, load->at != NULL ? load->at : first.text, &load->first, error);
    const size_t target = model_segment_role(model, load->first, ROLE_TARGET);
    if (status == STATUS_OK && target != NO_PARAM && !model->params[target].row->writable)
        return FAIL(error, STATUS_UNSUPPORTED,
                    "its table has the segments as read-only; enter the program at the device");
    return status;
}

static uint64_t request_of(const ProgramLoad *load)
{
    const Model *model = load->wishes.wanted.model;
    uint64_t request = job_fingerprint(0, "program");
    /* Not a time base, which the first run may have set already. */
    FOR_EACH_CHANGE(wish, &load->wishes.changes)
    if (!model->params[wish->param].gives_meaning)
        request = job_fingerprint(job_fingerprint(request, wish->key), wish->text);
    return request;
}

static bool changes_program(const ProgramLoad *load, const Values *now, uint32_t first)
{
    SegmentList own = program_segments(now, first);
    Chain chain;
    bool changes = false;
    program_follow(now, first, NAN, &chain);
    FOR_EACH_CHANGE(change, &load->changes)
    {
        const int64_t segment = segments_of_param(now->model, change->param);
        changes = changes || (change->outcome == OUTCOME_PLANNED && segment >= 0 &&
                              (segment_list_find(&own, segment) < own.count ||
                               program_runs_through(&chain, (uint32_t)segment)));
    }
    free(own.items);
    return changes;
}

/* Without follow-on numbers, what comes after an empty segment may be another program. */
static SegmentList possible_programs(const Values *now)
{
    const Table *layout = now->model->program;
    if (layout_linking(now->model) != LINKED_UNKNOWN)
        return program_list(now);
    SegmentList list = {.items = memory_new(layout->record_count, sizeof *list.items)};
    for (uint32_t segment = layout->first_record; program_has_segment(now, segment); segment++)
        if (program_is_used(now, segment) && !program_is_used(now, segment - 1))
            list.items[list.count++] = segment;
    return list;
}

static void find_other_programs(ProgramLoad *load, const Values *now)
{
    const SegmentList programs = possible_programs(now);
    char names[ERROR_TEXT_SIZE / 2] = "";
    size_t count = 0;
    for (size_t i = 0; i < programs.count; i++)
        if (programs.items[i] != load->first && changes_program(load, now, programs.items[i]) &&
            count++ < PROGRAMS_NAMED)
            text_join(names, sizeof names, ", ", program_name(now->model, programs.items[i]).text);
    if (count > PROGRAMS_NAMED)
        text_append(names, sizeof names, _(" and %zu more"), count - PROGRAMS_NAMED);
    if (count > 0)
        program_notes_add(&load->dangers, _("It also changes %s."), names);
    free(programs.items);
}

/* Such a device heads for a new setpoint at once, which a load must not cause. */
static Status check_ramp(ProgramLoad *load, Purpose purpose, Error *doing, Error *error)
{
    const Status status = device_poll(load->device, purpose, true, error);
    const Change *setpoint = goal_pending(&load->changes, values_setpoint(&load->wishes.wanted, 1));
    Live live;
    live_of(load->device, &live);
    doing->text[0] = '\0';
    if (status != STATUS_OK || live.mode == MODE_OFF || load->device->is_offline ||
        changes_count(&load->changes, OUTCOME_PLANNED) == 0)
        return status;
    if (setpoint != NULL && setpoint->outcome == OUTCOME_PLANNED)
        return REFUSE_LINE(&load->file, load->file.steps[0].line, error,
                           "a new target would start it at once; load it with the present setpoint "
                           "as its target, and then set the new one");
    error_format(doing, "control is on");
    return STATUS_OK;
}

/* `doing` is "" unless the load touches what runs. */
static Status find_running(ProgramLoad *load, Purpose purpose, Error *doing, Error *error)
{
    return load->wishes.wanted.model->program != NULL
               ? consent_find_running(load->device, &load->changes, purpose, doing, error)
               : check_ramp(load, purpose, doing, error);
}

static Status find_dangers(ProgramLoad *load, const Values *now, WriteJob *job, Error *error)
{
    Error doing;
    const Status status = find_running(load, job->purpose, &doing, error);
    if (status != STATUS_OK)
        return status;
    load->is_running = doing.text[0] != '\0';
    if (load->is_running)
        program_notes_add(&load->dangers,
                          now->model->type->runs_copy ? _("Take care: %s.")
                                                      : _("It acts at once: %s."),
                          consent_spell_running(now->model, &doing).text);
    if (now->model->program == NULL)
        return STATUS_OK;
    Stages stages = stages_make(&load->wishes, &load->changes, load->first, load->is_running);
    load->batch = program_cut_off_batch(load->device, job, &load->wishes, &stages);
    stages_free(&stages);
    if (load->batch.text[0] == '\0')
        find_other_programs(load, now);
    program_follow(&load->wishes.wanted, load->first, NAN, &load->chain);
    return STATUS_OK;
}

static bool names_a_wish(const Wishes *wishes, const ReviewFinding *finding)
{
    for (size_t i = 0; i < finding->key_count; i++)
        if (wishes_have(wishes, model_find(wishes->wanted.model, finding->keys[i])))
            return true;
    return false;
}

/* Also what the old program had too: the file is new, and may be meant as the cure. */
static void review_program(ProgramLoad *load)
{
    Review review = review_values(&load->wishes.wanted);
    for (size_t i = 0; i < review.count; i++) {
        const ReviewFinding *finding = &review.findings[i];
        char keys[ERROR_TEXT_SIZE / 4];
        if (!names_a_wish(&load->wishes, finding))
            continue;
        review_spell_keys(finding, keys, sizeof keys);
        load->findings = arena_format(&load->file.arena, "%s%s%s: %s %s %s", load->findings,
                                      load->findings[0] != '\0' ? "\n" : "", keys, finding->text,
                                      finding->consequence, finding->cure);
    }
    review_free(&review);
}

static Status plan_against(ProgramLoad *load, const Values *now, WriteJob *job, Error *error)
{
    load->wishes = (Wishes){.file = &load->file, .wanted = values_copy(now)};
    Status status = find_place(load, now, error);
    if (status == STATUS_OK)
        status = program_fit(&load->wishes, load->first, &load->notes, error);
    if (status != STATUS_OK)
        return status;
    FOR_EACH_CHANGE(wish, &load->wishes.changes)
    changes_add(&load->changes, *wish);
    review_program(load);
    job->request = request_of(load);
    status = write_check(load->device, &load->changes, job, error);
    changes_omit_dropped(&load->changes);
    /* Of a program's many values, only those that differ are told. */
    FOR_EACH_CHANGE(change, &load->changes)
    change->is_incidental =
        change->is_incidental && (change->is_implied || change->outcome == OUTCOME_UNCHANGED);
    return status == STATUS_OK ? find_dangers(load, now, job, error) : status;
}

Status program_load_plan(ProgramLoad *load, WriteJob *job, Error *error)
{
    Snapshot now = {.path = NULL};
    load->findings = "";
    Status status = write_admit(load->device, job, error);
    if (status == STATUS_OK)
        status = program_check_model(load->device->node.values.model, error);
    if (status == STATUS_OK)
        status = snapshot_take(load->device, job->purpose, job->progress, &now, error);
    if (status == STATUS_OK)
        status = plan_against(load, &now.values, job, error);
    snapshot_free(&now);
    return status;
}

static void note_outcomes(ProgramLoad *load, const Changes *stage, bool has_final_links)
{
    const Param *params = load->wishes.wanted.model->params;
    FOR_EACH_CHANGE(done, stage)
    {
        const bool was_sent = done->outcome == OUTCOME_WRITTEN || done->outcome == OUTCOME_FAILED ||
                              done->outcome == OUTCOME_UNCONFIRMED;
        Change *planned = was_sent || done->outcome == OUTCOME_UNCHANGED
                              ? goal_pending(&load->changes, done->param)
                              : NULL;
        load->has_sent = load->has_sent || was_sent;
        if (planned == NULL || planned->outcome != OUTCOME_PLANNED ||
            (!has_final_links && (done->is_implied || stages_is_link(&params[done->param]))))
            continue;
        planned->outcome = was_sent ? done->outcome : OUTCOME_WRITTEN;
        planned->after = done->after;
    }
}

static Status write_stages(ProgramLoad *load, WriteJob *job, Error *error)
{
    Stages stages = stages_make(&load->wishes, &load->changes, load->first, load->is_running);
    Status status = STATUS_OK;
    for (Stage stage = STAGE_SHORTEN; status == STATUS_OK && stage < STAGE_COUNT; stage++) {
        if (stages.of[stage].count == 0)
            continue;
        status = job_check_stop(job, load->device->port, error);
        if (status == STATUS_OK)
            status = write_changes(load->device, &stages.of[stage], job, error);
        note_outcomes(load, &stages.of[stage], stage >= STAGE_BODY);
    }
    stages_free(&stages);
    return status;
}

/* Of the whole plan, for a stage knows only its own share, and an earlier one has written by then.
 */
static Status ask_all_first(ProgramLoad *load, WriteJob *job, Error *error)
{
    Error doing;
    const Status status = find_running(load, job->purpose, &doing, error);
    if (status != STATUS_OK)
        return status;
    /* It may have been started since the plan was shown. */
    load->is_running = load->is_running || doing.text[0] != '\0';
    if (consent_ask_about_running(load->wishes.wanted.model, &doing, job, error) != STATUS_OK)
        return STATUS_CONSENT;
    Changes whole = {0};
    FOR_EACH_CHANGE(wish, &load->wishes.changes)
    changes_add(&whole, *wish);
    const Status asked = write_prepare(load->device, &whole, job, error);
    changes_free(&whole);
    return asked;
}

Status program_load_apply(ProgramLoad *load, WriteJob *job, Error *error)
{
    Port *port = load->device->port;
    Status status = job_begin(job, port, error);
    if (status != STATUS_OK)
        return status;
    /* The user has agreed to that, with the plan or since. */
    load->is_running = load->is_running || job->asked == CONSENT_RUNNING;
    job->spares_programs = true;
    job->consents |= CONSENT_LOSS | CONSENT_OPENING | (load->is_running ? CONSENT_RUNNING : 0);
    job->request = request_of(load);
    job->batch = load->batch;
    if (!load->has_sent)
        status = ask_all_first(load, job, error);
    if (status == STATUS_OK)
        status = write_stages(load, job, error);
    load->batch = job->batch;
    job_end(job, port);
    FOR_EACH_CHANGE(change, &load->changes)
    if (change->outcome == OUTCOME_PLANNED && status != STATUS_CONSENT)
        change->outcome = status == STATUS_OK ? OUTCOME_UNCHANGED : OUTCOME_NOT_WRITTEN;
    /* These promise that nothing was written. */
    return load->has_sent && (status == STATUS_INVALID || status == STATUS_UNSUPPORTED)
               ? STATUS_MISMATCH
               : status;
}

Error program_load_summary(const ProgramLoad *load, Status status)
{
    const Error name = program_name(load->wishes.wanted.model, load->first);
    Error text;
    if (status != STATUS_OK && load->has_sent)
        error_format(&text, "%s is NOT whole: do not start it. The same load again completes it.",
                     name.text);
    else if (status != STATUS_OK)
        error_format(&text, "nothing was written.");
    else if (load->has_sent && load->is_running && !load->wishes.wanted.model->type->runs_copy)
        error_format(&text, "%s is loaded and read back, and in force.", name.text);
    else if (load->has_sent)
        error_format(&text, "%s is loaded and read back. Nothing was started.", name.text);
    else
        error_format(&text, "%s is as in the file already.", name.text);
    return text;
}

void program_load_free(ProgramLoad *load)
{
    wishes_free(&load->wishes);
    changes_free(&load->changes);
    program_file_free(&load->file);
}
