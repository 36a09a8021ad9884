#include "ui/state/task.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "base/text_stream.h"
#include "site/lanes.h"
#include "ui/widgets/dialogs.h"
#include "write/group_words.h"

enum { TEXT_SIZE = 1 << 16 };
static const Micros FINISH_INTERVAL = 10 * MILLISECOND;

static void run(Job *job)
{
    Task *task = (Task *)job;
    const bool agreed = (task->writes.consents & CONSENT_CONTROL) != 0;
    task->status = task->step->needs_no_control
                       ? STATUS_OK
                       : device_take_control(job->device, agreed, &task->error);
    if (task->status == STATUS_CONSENT)
        task->writes.asked = CONSENT_CONTROL;
    if (task->status == STATUS_OK && task->group == NULL &&
        job->device->generation != task->generation)
        task->status =
            FAIL(&task->error, STATUS_MISMATCH, "it is another device now; nothing was written");
    if (task->status == STATUS_OK)
        task->status = task->step->work(task, &task->error);
}

static bool note_progress(void *context, size_t done, size_t count)
{
    Task *task = context;
    task->done = done;
    task->count = count;
    lanes_let_poll(task->job.device->port->site);
    return !task->writes.is_cancelled;
}

bool task_may_begin(Console *console)
{
    if (console->device == NULL)
        console_say(console, STYLE_WARNING, "No device has been found yet.");
    else if (console->task != NULL)
        dialog_notice(_("Busy"),
                      console->task->step != NULL && console->task->step->only_reads
                          ? _("A device is still being read. Wait for that, or stop it with Esc.")
                          : _("The last write is still under way."));
    return console->device != NULL && console->task == NULL;
}

bool task_may_write(Console *console)
{
    const Device *device = console->device;
    if (!task_may_begin(console))
        return false;
    const Caption name = device_caption(device);
    if (device->node.values.model == NULL)
        console_say(console, STYLE_WARNING, "%s: %s", name.text, device->trouble.text);
    else if (device->node.driver->write == NULL)
        console_say(console, STYLE_WARNING,
                    "%s: %s's protocol is read-only; make changes on the device itself.", name.text,
                    device->node.driver->vendor);
    else if (console->site->options.port.read_only)
        console_say(console, STYLE_WARNING,
                    "Nothing is written in read-only mode; start without --read-only.");
    else
        return true;
    return false;
}

void *task_new(Console *console, size_t size, void (*release)(Task *task))
{
    Task *task = memory_new(1, size);
    *task = (Task){
        .job = {.run = run, .device = console->device},
        .release = release,
        .generation = console->device->generation,
        .writes = {.is_volatile = console->is_volatile,
                   .consents = console->setup->agrees ? CONSENT_ALL : 0,
                   .progress = {note_progress, task}},
    };
    console->task = task;
    return task;
}

static void drop(Console *console)
{
    Task *task = console->task;
    if (task != NULL && task->release != NULL)
        task->release(task);
    if (task != NULL)
        arena_free(&task->arena);
    free(task);
    console->task = NULL;
}

void task_start(Console *console, const Step *step, Device *device)
{
    Task *task = console->task;
    if (device != task->job.device)
        task->generation = device->generation;
    task->job.device = device;
    task->step = step;
    task->submitted = true;
    task->done = task->count = 0;
    site_submit(&task->job);
}

/* The one that is being worked on, or that has failed. */
static MemberName name_at_hand(const Task *task)
{
    MemberName name = {""};
    if (task->group != NULL)
        return member_name(&task->group->members[task->group->at]);
    text_copy(name.text, sizeof name.text,
              task->subject != NULL ? task->subject : device_caption(task->job.device).text);
    return name;
}

static bool has_written(const Task *task)
{
    return task->group != NULL ? group_is_touched(task->group) : task->writes.has_sent;
}

/* The caller frees it. */
static char *spell_outcome(const Task *task)
{
    char *text = memory_new(TEXT_SIZE, 1);
    text_format(text, TEXT_SIZE, "%s ", name_at_hand(task).text);
    if (task->status != STATUS_OK)
        text_append(text, TEXT_SIZE, "%s%s", task->error.text,
                    task->status == STATUS_CONSENT && !has_written(task)
                        ? _(" Not answered, so nothing was written.")
                        : "");
    if (task->step->spell != NULL)
        task->step->spell(task, text, TEXT_SIZE);
    return text;
}

static void end_with_outcome(Console *console)
{
    char *text = spell_outcome(console->task);
    task_end(console, console->task->status, text);
    free(text);
}

static void answered(Console *console, bool yes)
{
    Task *task = console->task;
    if (yes) {
        task->writes.consents |= (uint32_t)task->writes.asked;
        if (task->group != NULL)
            group_agree(task->group);
        task_start(console, task->step, task->job.device);
    } else if (has_written(task)) {
        if (task->group != NULL)
            group_give_up(task->group);
        task->status = FAIL(&task->error, STATUS_MISMATCH, "not agreed, so it was stopped");
        end_with_outcome(console);
    } else {
        drop(console);
        console_say(console, STYLE_PLAIN, "Nothing was written.");
    }
}

void task_confirm(Console *console, const Step *step, const char *question, const char *text)
{
    Task *task = console->task;
    const Device *device = task->group != NULL ? task->group->members[0].device : task->job.device;
    char title[2 * sizeof(MemberName)];
    task->step = step;
    char name[sizeof(MemberName) + 32];
    text_format(name, sizeof name, "%s%s",
                (task->group != NULL ? group_title(task->group) : name_at_hand(task)).text,
                device->is_offline         ? _(" (offline)")
                : task->writes.is_volatile ? _(" (RAM only)")
                                           : "");
    text_format(title, sizeof title, question, name);
    dialog_confirm(title, text, _("y Yes|n No"), answered);
}

void task_end(Console *console, Status status, const char *text)
{
    const char *trouble = console->task != NULL ? console->task->writes.journal_trouble.text : "";
    const char *warning = console->task != NULL ? console->task->writes.warnings : "";
    console_say(console,
                status != STATUS_OK  ? STYLE_ALARM
                : trouble[0] != '\0' ? STYLE_WARNING
                                     : STYLE_GOOD,
                "%s%s%s", text, trouble[0] != '\0' ? _("; not in the journal: ") : "", trouble);
    console->message[strcspn(console->message, "\n")] = '\0';
    if (status != STATUS_OK || (strchr(text, '\n') != NULL && dialog_current() == NULL))
        dialog_notice(status != STATUS_OK ? _("Failed") : _("Done, but for these"), text);
    else if (warning[0] != '\0' && dialog_current() == NULL)
        dialog_notice(_("Please note"), warning);
    drop(console);
}

bool task_stop(Console *console)
{
    Task *task = console->task;
    if (task == NULL || !task->submitted)
        return false;
    task->stopped = task->step->only_reads;
    task->writes.is_cancelled = true;
    return true;
}

static const char *title_of(Consent consent)
{
    switch (consent) {
    case CONSENT_TABLE:
    case CONSENT_DOUBT:
        return _("Trust this table?");
    case CONSENT_OTHER_TYPE:
        return _("Another device?");
    case CONSENT_REMOTE:
        return _("Remote mode");
    case CONSENT_UNLOCK:
        return _("Unlock it?");
    case CONSENT_SETUP:
        return _("Setup mode");
    case CONSENT_STORE:
        return _("Store it?");
    case CONSENT_CONTROL:
        return _("Take control?");
    case CONSENT_OWNED:
        return _("Cut its PLC off?");
    case CONSENT_LOSS:
    case CONSENT_OPENING:
        return _("Other values change");
    case CONSENT_RUNNING:
        return _("A program is running");
    default:
        return _("No journal");
    }
}

static void ask_consent(Task *task)
{
    const Group *group = task->group;
    const Consent asked = group != NULL ? group->questions[0].consent : task->writes.asked;
    const Changes *changes = group != NULL ? group->members[group->at].changes : task->changes;
    char *plan = arena_new(&task->arena, TEXT_SIZE, 1);
    if (asked == CONSENT_LOSS && changes != NULL)
        change_list(changes, true, plan, TEXT_SIZE);
    TextStream stream;
    FILE *out = text_stream_open(&stream);
    if (group != NULL)
        group_print_questions(group, out);
    else
        fprintf(out, "%s: %s\n", name_at_hand(task).text, task->error.text);
    fputs(plan + (plan[0] == '\n'), out);
    char *text = text_stream_close(&stream);
    dialog_confirm(title_of(asked), text, _("y Yes|n No"), answered);
    free(text);
}

static void show_progress(Console *console, const Task *task)
{
    char share[48] = "";
    if (task->done > 0)
        text_format(share, sizeof share, _(" %zu of %zu"), task->done, task->count);
    const bool can_stop =
        task->step->only_reads || task->done > 0 || (task->group != NULL && task->group->count > 1);
    console_say(console, STYLE_PLAIN, "%s: %s…%s%s", name_at_hand(task).text, _(task->step->doing),
                share, can_stop ? _(" (Esc stops)") : "");
}

void task_attend(Console *console)
{
    Task *task = console->task;
    /* One that waits for an answer has lost its purpose when the question is closed. */
    if (task != NULL && !task->submitted && dialog_current() == NULL)
        drop(console);
    if (console->task == NULL || !task->submitted)
        return;
    show_progress(console, task);
    /* What is being typed is not taken away; whatever needs the user waits for it. */
    if (!task->job.done ||
        (dialog_current() != NULL && (task->status != STATUS_OK || task->step->proceed != NULL)))
        return;
    task->submitted = false;
    console->message[0] = '\0';
    if (task->stopped) {
        drop(console);
        console_say(console, STYLE_PLAIN, "Stopped; nothing was saved or written.");
    } else if (task->status == STATUS_CONSENT) {
        ask_consent(task);
    } else if (task->status == STATUS_OK && task->step->proceed != NULL) {
        task->step->proceed(console, task);
    } else {
        end_with_outcome(console);
    }
}

void task_finish(Console *console, Error *outcome)
{
    const Task *task = console->task;
    site_lock(console->site);
    /* Only an interrupt cuts a write short. A dropped connection must not leave one half done. */
    const bool stops = task != NULL && task->submitted &&
                       (task->step->only_reads || console->setup->caught_signal() == SIGINT);
    const bool was_stopped = stops && task_stop(console) && task->stopped;
    while (task != NULL && task->submitted && !task->job.done) {
        site_unlock(console->site);
        clock_sleep(FINISH_INTERVAL);
        site_lock(console->site);
    }
    if (was_stopped) {
        error_format(outcome, "stopped while reading; nothing was saved or written");
    } else if (task != NULL && task->submitted) {
        char *text = spell_outcome(task);
        text_copy(outcome->text, sizeof outcome->text, text);
        free(text);
    }
    site_unlock(console->site);
    drop(console);
}
