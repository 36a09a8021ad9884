#include "write/group.h"

#include <stdlib.h>

#include "site/lanes.h"

Member *group_add(Group *group, Device *device, void *own)
{
    group->members = memory_extend(group->members, group->count, sizeof(Member));
    Member *member = &group->members[group->count++];
    *member = (Member){.device = device,
                       .own = own,
                       .job = *group->job,
                       .group = group,
                       .generation = device->generation};
    member->job.whole = group->job;
    return member;
}

void group_free(Group *group)
{
    for (size_t i = 0; i < group->count && group->work->release != NULL; i++)
        group->work->release(&group->members[i]);
    free(group->members);
    free(group->questions);
    arena_free(&group->arena);
    *group = (Group){0};
}

static void add_question(Member *member, Consent consent, const Error *text)
{
    Group *group = member->group;
    group->questions = memory_extend(group->questions, group->question_count, sizeof(Question));
    group->questions[group->question_count++] = (Question){member, consent, *text};
}

static void drop_questions(Group *group)
{
    free(group->questions);
    group->questions = NULL;
    group->question_count = 0;
}

void group_agree(Group *group)
{
    for (size_t i = 0; i < group->question_count; i++) {
        const Question *question = &group->questions[i];
        FOR_EACH_MEMBER(member, group)
        if (member == question->member || question->consent == CONSENT_NO_JOURNAL)
            member->job.consents |= (uint32_t)question->consent;
    }
    drop_questions(group);
}

static bool note_progress(void *context, size_t done, size_t count)
{
    const Member *member = context;
    Group *group = member->group;
    group->at = (size_t)(member - group->members);
    return progress_step(group->job->progress, done, count);
}

/* Before each piece of its work. */
static Status take_up(Member *member, Error *error)
{
    Device *device = member->device;
    WriteJob *job = &member->job;
    job->progress = (Progress){note_progress, member};
    member->group->at = (size_t)(member - member->group->members);
    /* Between two devices the polling gets its turn, but nothing delays the first. */
    if (member->group->at > 0)
        note_progress(member, 0, 0);
    Status status = job_check_stop(job, device->port, error);
    if (status == STATUS_OK)
        status = device_take_control(device, (job->consents & CONSENT_CONTROL) != 0, error);
    if (status == STATUS_CONSENT) {
        job->asked = CONSENT_CONTROL;
        add_question(member, CONSENT_CONTROL, error);
    }
    if (status == STATUS_OK && device->generation != member->generation)
        return FAIL(error, STATUS_MISMATCH, "it is another device now; nothing was written");
    return status;
}

/* Takes each answer for a yes, to learn the next question, and then takes those back. */
static Status gather_questions(Member *member, Error *error)
{
    Device *device = member->device;
    WriteJob *job = &member->job;
    const uint32_t given = job->consents;
    const bool table_agreed = device->table_agreed;
    const bool doubts_agreed = device->doubts_agreed;
    Status status = STATUS_OK;
    while ((status = member->group->work->check(member, error)) == STATUS_CONSENT &&
           (job->consents & (uint32_t)job->asked) == 0) {
        add_question(member, job->asked, error);
        job->consents |= (uint32_t)job->asked;
    }
    job->consents = given;
    device->table_agreed = table_agreed;
    device->doubts_agreed = doubts_agreed;
    return status;
}

static void check_one(void *context, size_t place)
{
    Member *member = &((Group *)context)->members[place];
    member->status = take_up(member, &member->error);
    if (member->status == STATUS_OK)
        member->status = gather_questions(member, &member->error);
}

/* A failure comes before a question, which it makes needless. */
static Status tell_first_failure(Group *group, Error *error)
{
    const Member *first = group->members;
    FOR_EACH_MEMBER(member, group)
    if (member->status != STATUS_OK &&
        (first->status == STATUS_OK ||
         (first->status == STATUS_CONSENT && member->status != STATUS_CONSENT)))
        first = member;
    group->at = (size_t)(first - group->members);
    if (first->status != STATUS_OK)
        *error = first->error;
    return first->status;
}

static void ask_about_journal(Member *member)
{
    WriteJob *job = &member->job;
    const Port *port = member->device->port;
    Error cause;
    const Path path = job_port_name(job, port)->journal;
    waiter_unlock(&port->waiter);
    const Status status = journal_append(path.text, NULL, 0, &cause);
    waiter_lock(&port->waiter);
    if (status == STATUS_OK)
        return;
    error_format(&cause, "the journal cannot be written (%s)", cause.text);
    error_format(&cause, "%s. Write to the device without a record or an undo?", cause.text);
    add_question(member, CONSENT_NO_JOURNAL, &cause);
}

void group_run(Group *group, LaneWork work)
{
    Device **devices = memory_new(group->count, sizeof(Device *));
    for (size_t i = 0; i < group->count; i++)
        devices[i] = group->members[i].device;
    lanes_run(devices, group->count, work, group);
    free(devices);
}

Status group_check(Group *group, Error *error)
{
    drop_questions(group);
    group_run(group, check_one);
    const Status status = tell_first_failure(group, error);
    size_t kept = 0;
    for (size_t i = 0; i < group->question_count; i++)
        if (status == STATUS_OK || group->questions[i].consent == CONSENT_CONTROL)
            group->questions[kept++] = group->questions[i];
    group->question_count = kept;
    if (status == STATUS_OK && !group->job->dry_run && group_count(group, OUTCOME_PLANNED) > 0 &&
        (group->members[0].job.consents & CONSENT_NO_JOURNAL) == 0)
        ask_about_journal(&group->members[0]);
    return status;
}

/* The first zone of its controller, where all switch their setpoints together; or NULL. */
static Member *leader_of(const Member *member)
{
    Member *first = NULL;
    size_t zones = 0;
    bool switches = false;
    FOR_EACH_MEMBER(other, member->group)
    {
        if (member->group->work->prepare == NULL ||
            !device_is_sibling(other->device, member->device))
            continue;
        first = zones++ == 0 ? other : first;
        switches = switches || other->is_prepared ||
                   write_switches_all_zones(other->device, other->changes);
    }
    return switches && zones > 1 ? first : NULL;
}

typedef struct {
    Member *member;
    MemberWork work;
} Turn;

static void write_one(void *context, size_t place)
{
    (void)place;
    const Turn *turn = context;
    Member *member = turn->member;
    Port *port = member->device->port;
    member->status = take_up(member, &member->error);
    if (member->status == STATUS_OK)
        member->status = job_begin(&member->job, port, &member->error);
    if (member->status != STATUS_OK)
        return;
    member->status = turn->work(member, &member->error);
    member->is_begun = true;
    job_end(&member->job, port);
    if (member->status == STATUS_CONSENT)
        add_question(member, member->job.asked, &member->error);
}

/* Zones that are switched together share a batch, for none can be undone without the others. */
static Status take_turn(Member *member, Member *leader, MemberWork work)
{
    Turn turn = {member, work};
    member->job.group = member->group->job->group;
    if (leader != NULL)
        member->job.batch = leader->job.batch;
    lanes_run(&member->device, 1, write_one, &turn);
    if (leader != NULL)
        leader->job.batch = member->job.batch;
    return member->status;
}

static Status prepare_switches(Group *group)
{
    Status status = STATUS_OK;
    FOR_EACH_MEMBER(member, group)
    {
        Member *leader = leader_of(member);
        if (status != STATUS_OK || leader == NULL || member->is_prepared)
            continue;
        status = take_turn(member, leader, group->work->prepare);
        member->is_prepared = status == STATUS_OK;
    }
    return status;
}

/* What is left of a plan that has ended must not look as if it were still to come. */
static void close_plan(const Member *member)
{
    for (size_t i = 0; member->changes != NULL && i < member->changes->count; i++)
        if (member->changes->items[i].outcome == OUTCOME_PLANNED)
            member->changes->items[i].outcome = OUTCOME_NOT_WRITTEN;
}

void group_give_up(const Group *group)
{
    FOR_EACH_MEMBER(member, group)
    close_plan(member);
}

static void write_members(Group *group)
{
    FOR_EACH_MEMBER(member, group)
    {
        if (member->is_done || member->status != STATUS_OK)
            continue;
        const Status status = take_turn(member, leader_of(member), group->work->write);
        member->is_done = status == STATUS_OK;
        if (status == STATUS_CONSENT)
            return;
        close_plan(member);
        member->is_told = group->on_written != NULL && member->is_begun;
        if (member->is_told)
            group->on_written(group->context, member);
        if (status != STATUS_OK && (!group->work->outlasts_failures || status == STATUS_DEFERRED))
            return;
    }
}

static bool is_refusal(Status status)
{
    return status == STATUS_INVALID || status == STATUS_UNSUPPORTED;
}

Status group_write(Group *group, Error *error)
{
    if (group->count > 1 && group->job->group.text[0] == '\0')
        group->job->group = journal_new_id();
    drop_questions(group);
    FOR_EACH_MEMBER(member, group)
    member->status = member->status == STATUS_CONSENT ? STATUS_OK : member->status;
    if (prepare_switches(group) == STATUS_OK)
        write_members(group);
    if (group->question_count > 0) {
        group->at = (size_t)(group->questions[0].member - group->members);
        *error = group->questions[0].text;
        return STATUS_CONSENT;
    }
    group_give_up(group);
    const Status status = tell_first_failure(group, error);
    /* A refusal promises that nothing was written. */
    return is_refusal(status) && group_is_touched(group) ? STATUS_MISMATCH : status;
}

static size_t count_own(const Member *member, Outcome outcome)
{
    return member->changes != NULL ? changes_count(member->changes, outcome)
                                   : member->order->outcome == outcome;
}

bool member_is_touched(const Member *member)
{
    const bool was_refused = is_refusal(member->status) || member->status == STATUS_CONSENT;
    return count_own(member, OUTCOME_WRITTEN) > 0 ||
           (member->is_begun && !was_refused && member->job.batch.text[0] != '\0');
}

bool group_is_touched(const Group *group)
{
    FOR_EACH_MEMBER(member, group)
    if (member_is_touched(member))
        return true;
    return false;
}

size_t group_count(const Group *group, Outcome outcome)
{
    size_t count = 0;
    FOR_EACH_MEMBER(member, group)
    count += count_own(member, outcome);
    return count;
}
