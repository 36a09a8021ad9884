#include "jobs/review_write.h"

#include <stdlib.h>
#include <string.h>

#include "jobs/review_needs.h"
#include "site/program.h"

static const Micros TRUSTED_FOR = 30 * SECOND;

/* A round finds the alarms that are on, or follows a program by a segment. */
enum { ROUND_LIMIT = SEGMENT_LIMIT + 4 };

size_t review_wants(const Device *device, const Assignment *before, size_t count, size_t *wants)
{
    const Values *values = &device->node.values;
    const size_t needed = device->is_offline ? 0 : review_needs(values, before, count, wants);
    const Micros now = clock_now();
    size_t left = 0;
    for (size_t i = 0; i < needed; i++) {
        const Reading *reading = &values->readings[wants[i]];
        if (reading->state == READING_UNREAD || reading->time == 0 ||
            now - reading->time > TRUSTED_FOR)
            wants[left++] = wants[i];
    }
    return left;
}

bool review_read_wants(Device *device, const Assignment *before, size_t count)
{
    const Model *model = device->node.values.model;
    size_t *wants = memory_new(model->count, sizeof *wants);
    Status status = STATUS_OK;
    for (size_t round = 0, tried = SIZE_MAX; status == STATUS_OK && round < ROUND_LIMIT; round++) {
        const size_t wanted = review_wants(device, before, count, wants);
        Error error;
        if (wanted == 0 || wants[0] == tried)
            break;
        tried = wants[0];
        status = node_read(&device->node, PURPOSE_USER, wants, wanted, READ_LIVE, &error);
    }
    free(wants);
    return status == STATUS_OK;
}

static bool has_key(const ReviewFinding *finding, const char *key)
{
    for (size_t i = 0; i < finding->key_count; i++)
        if (strcmp(finding->keys[i], key) == 0)
            return true;
    return false;
}

/* One that only loses a key, or becomes milder, is not new. */
static bool is_known(const Review *before, const ReviewFinding *finding)
{
    for (size_t i = 0; i < before->count; i++) {
        const ReviewFinding *old = &before->findings[i];
        bool covers = strcmp(old->rule, finding->rule) == 0 && old->severity <= finding->severity;
        for (size_t key = 0; covers && key < finding->key_count; key++)
            covers = has_key(old, finding->keys[key]);
        if (covers)
            return true;
    }
    return false;
}

static bool is_assigned(const Assignment *assignments, size_t count, size_t param)
{
    for (const Assignment *each = assignments; each < assignments + count; each++)
        if (each->param == param && each->value.state == READING_OK)
            return true;
    return false;
}

/* Twice, for a row that gives others their decimals may come after them. */
static Review review_with(const Values *values, const Assignment *assignments, size_t count)
{
    Values supposed = values_copy(values);
    for (int pass = 0; pass < 2; pass++)
        for (const Assignment *each = assignments; each < assignments + count; each++)
            if (each->value.state == READING_OK)
                values_assume(&supposed, each->param, &each->value);
    /* What a row holds that a new type opens, only the device can tell. */
    for (size_t i = 0; i < values->model->count; i++)
        if (values->readings[i].state == READING_UNAVAILABLE && !is_assigned(assignments, count, i))
            supposed.readings[i] = values->readings[i];
    const Review review = review_values(&supposed);
    values_free(&supposed);
    return review;
}

static Review review_step(const Values *values, const Assignment *from, size_t from_count,
                          const Assignment *to, size_t count)
{
    Review before = review_with(values, from, from_count);
    Review after = review_with(values, to, count);
    size_t kept = 0;
    for (size_t i = 0; i < after.count; i++)
        if (!is_known(&before, &after.findings[i]))
            after.findings[kept++] = after.findings[i];
    after.count = kept;
    after.unchecked_count = 0;
    review_free(&before);
    return after;
}

Review review_assignments(const Device *device, const Assignment *assignments, size_t count)
{
    const Values *values = &device->node.values;
    for (size_t i = 0; i < count; i++)
        if (values->model->params[assignments[i].param].gives_meaning)
            return (Review){0};
    return review_step(values, NULL, 0, assignments, count);
}

/* The rows that a restore writes in a later round, once its first has opened them. */
static size_t add_later(const Values *values, const Values *source, Assignment *to)
{
    size_t count = 0;
    for (size_t i = 0; source != NULL && i < source->model->count; i++) {
        if (source->readings[i].state != READING_OK || source->model->params[i].gates.count == 0 ||
            source->model->params[i].backup != BACKUP_RESTORE)
            continue;
        const size_t own = model_find_like(values->model, source->model, i);
        if (own != NO_PARAM && values_lack(values, own))
            to[count++] = (Assignment){own, source->readings[i]};
    }
    return count;
}

static Review review_plan(Device *device, const Changes *changes, const Values *source)
{
    const Values *values = &device->node.values;
    Assignment *from = memory_new(changes->count, sizeof *from);
    Assignment *to =
        memory_new(changes->count + (source != NULL ? source->model->count : 0), sizeof *to);
    size_t count = 0;
    for (size_t i = 0; i < changes->count; i++) {
        const Change *change = &changes->items[i];
        if (change->outcome != OUTCOME_PLANNED && change->outcome != OUTCOME_WRITTEN)
            continue;
        from[count] = (Assignment){change->param, change->before.reading};
        to[count++] = (Assignment){change->param, change->wanted.reading};
    }
    const Review review =
        count > 0 && review_read_wants(device, from, count)
            ? review_step(values, from, count, to, count + add_later(values, source, to + count))
            : (Review){0};
    free(from);
    free(to);
    return review;
}

Review review_changes(Device *device, const Changes *changes)
{
    return review_plan(device, changes, NULL);
}

/* For one more finding, and the line that counts the rest. */
static bool has_room(const WriteJob *job)
{
    return strlen(job->warnings) + 3 * (size_t)ERROR_TEXT_SIZE < sizeof job->warnings;
}

static void review_member(void *context, size_t place)
{
    Member *member = &((Group *)context)->members[place];
    Review review = review_plan(member->device, member->changes, member->source);
    size_t told = 0;
    for (; told < review.count && has_room(&member->job); told++) {
        const ReviewFinding *each = &review.findings[told];
        char keys[ERROR_TEXT_SIZE / 4];
        review_spell_keys(each, keys, sizeof keys);
        job_warn(&member->job, "%s: %s %s %s", keys, each->text, each->consequence, each->cure);
    }
    if (told < review.count)
        job_warn(&member->job, "further findings: %zu; the review lists them all",
                 review.count - told);
    review_free(&review);
}

void review_group(Group *group)
{
    group_run(group, review_member);
}
