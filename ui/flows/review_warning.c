#include "ui/flows/review_warning.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "jobs/review_write.h"

enum { TEXT_SIZE = 1 << 14 };

/* Of the task whose step is CHECKING, in whose arena it lies. */
static struct {
    const Step *step;
    const char *question;
    const char *text;
    Assignment *assignments;
    Assignment *before;
    size_t count;
} pending;

static Assignment held(const Device *device, size_t param)
{
    return (Assignment){param, device->node.values.readings[param]};
}

/* Returns whether there are warnings. */
static bool add_warnings(const Task *task, char *text, size_t size)
{
    Review review = review_assignments(task->job.device, pending.assignments, pending.count);
    const bool warns = review.count > 0;
    text_copy(text, size, pending.text);
    for (size_t i = 0; i < review.count; i++)
        text_append(text, size, "\n\n%s%s %s", _("Warning: "), review.findings[i].text,
                    review.findings[i].consequence);
    review_free(&review);
    return warns;
}

/* Without a warning it goes straight on, so that a write that was agreed to outlasts a quit. */
static Status check_then_write(Task *task, Error *error)
{
    char *text = arena_new(&task->arena, TEXT_SIZE, 1);
    if (review_read_wants(task->job.device, pending.before, pending.count) &&
        add_warnings(task, text, TEXT_SIZE))
        return STATUS_OK;
    task->step = pending.step;
    return task->step->work(task, error);
}

static void spell_unwritten(const Task *task, char *out, size_t size)
{
    if (task->status == STATUS_OK)
        text_append(out, size, "%s", _("was not written to: the write would create a finding"));
}

static bool is_all_read(const Device *device)
{
    size_t *wants = memory_new(device->node.values.model->count, sizeof *wants);
    const size_t count = review_wants(device, pending.before, pending.count, wants);
    free(wants);
    return count == 0;
}

static void ask_with_warnings(Console *console, Task *task)
{
    char *text = arena_new(&task->arena, TEXT_SIZE, 1);
    const bool is_same_device = task->job.device->generation == task->generation;
    task_confirm(console, pending.step, pending.question,
                 is_same_device && add_warnings(task, text, TEXT_SIZE) ? text : pending.text);
}

static const Step CHECKING = {.work = check_then_write,
                              .spell = spell_unwritten,
                              .proceed = ask_with_warnings,
                              .doing = N_("working"),
                              .needs_no_control = true};

void review_confirm(Console *console, const Step *step, const char *question, const char *text,
                    const Assignment *assignments, size_t count)
{
    Task *task = console->task;
    pending.step = step;
    pending.question = arena_text(&task->arena, question);
    pending.text = arena_text(&task->arena, text);
    pending.assignments = arena_new(&task->arena, count, sizeof *assignments);
    pending.before = arena_new(&task->arena, count, sizeof *pending.before);
    pending.count = count;
    for (size_t i = 0; i < count; i++) {
        pending.assignments[i] = assignments[i];
        pending.before[i] = held(task->job.device, assignments[i].param);
    }
    if (is_all_read(task->job.device))
        ask_with_warnings(console, task);
    else
        task_confirm(console, &CHECKING, question, text);
}

/* Returns how many rows are still to be read. */
static size_t watch_wants(Console *console, const Assignment *before, size_t count)
{
    size_t *wants = memory_new(console->device->node.values.model->count, sizeof *wants);
    const size_t wanted = review_wants(console->device, before, count, wants);
    for (size_t i = 0; i < wanted; i++)
        console_watch(console, wants[i], true);
    free(wants);
    return wanted;
}

void review_attend(Console *console, size_t edited)
{
    Task *task = console->task;
    if (!console_has_model(console))
        return;
    if (edited != NO_PARAM)
        watch_wants(console, (const Assignment[]){held(console->device, edited)}, 1);
    else if (task != NULL && task->step == &CHECKING && !task->submitted &&
             dialog_current() != NULL && task->job.device == console->device &&
             task->generation == console->device->generation &&
             watch_wants(console, pending.before, pending.count) == 0)
        ask_with_warnings(console, task);
}
