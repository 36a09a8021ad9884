#include "ui/flows/group_task.h"

#include <stdlib.h>

#include "base/text.h"
#include "base/text_stream.h"
#include "jobs/review_write.h"
#include "ui/state/marks.h"

bool group_task_may_write(Console *console)
{
    if (marks_count() == 0)
        return task_may_write(console);
    if (!task_may_begin(console))
        return false;
    const Devices targets = marks_targets(console);
    size_t offline = 0;
    for (size_t i = 0; i < targets.count; i++)
        offline += targets.items[i]->is_offline;
    free(targets.items);
    if (console->site->options.port.read_only)
        console_say(console, STYLE_WARNING,
                    "Nothing is written in read-only mode; start without --read-only.");
    /* Their journals are apart, so no undo could take back both. */
    else if (offline > 0 && offline < targets.count)
        console_say(console, STYLE_WARNING,
                    "Both an opened backup and real devices are marked; unmark one or the other.");
    else
        return true;
    return false;
}

void group_task_release(Task *task)
{
    group_free(&((GroupTask *)task)->group);
}

void *group_task_new(Console *console, size_t size, const GroupFlow *flow,
                     void (*release)(Task *task))
{
    GroupTask *own = task_new(console, size, release != NULL ? release : group_task_release);
    own->flow = flow;
    own->group.job = &own->task.writes;
    return own;
}

static Status check(Task *task, Error *error)
{
    const Status status = group_check(task->group, error);
    if (status == STATUS_OK && ((GroupTask *)task)->flow->reviews)
        review_group(task->group);
    return status;
}

/* What the task's end tells of a single device's job. Those of several are in the text. */
static void take_over_notes(Task *task)
{
    const Group *group = task->group;
    FOR_EACH_MEMBER(member, group)
    if (member->job.journal_trouble.text[0] != '\0')
        task->writes.journal_trouble = member->job.journal_trouble;
    if (group->count == 1)
        text_copy(task->writes.warnings, sizeof task->writes.warnings,
                  group->members[0].job.warnings);
}

static Status write_all(Task *task, Error *error)
{
    GroupTask *own = (GroupTask *)task;
    Status status = own->checks_again ? group_check(task->group, error) : STATUS_OK;
    own->checks_again = status != STATUS_OK;
    if (status == STATUS_OK)
        status = group_write(task->group, error);
    take_over_notes(task);
    return status;
}

static void print_changes(const Changes *changes, bool are_planned, const char *name, FILE *out)
{
    for (const Change *change = changes->items; change < changes->items + changes->count;
         change++) {
        char line[2 * ERROR_TEXT_SIZE] = "";
        change_list(&(Changes){.items = (Change *)change, .count = 1}, are_planned, line,
                    sizeof line);
        if (line[0] != '\0')
            fprintf(out, "\n%s%s%s", name, name[0] != '\0' ? "  " : "", line + 1);
    }
}

static void print_notes(const GroupTask *own, const Member *member, FILE *out)
{
    if (own->flow->print_notes != NULL)
        own->flow->print_notes(member, out);
}

static void append_stream(TextStream *stream, char *out, size_t size)
{
    char *text = text_stream_close(stream);
    if (text[0] != '\0')
        text_append(out, size, "%s%s", text[0] != '\n' ? "\n" : "", text);
    free(text);
}

static void spell_refusal(const Task *task, char *out, size_t size)
{
    TextStream stream;
    FILE *more = text_stream_open(&stream);
    group_print_other_failures(task->group, more);
    if (task->group->count > 1)
        fprintf(more, _("Nothing was written to any of the %zu."), task->group->count);
    append_stream(&stream, out, size);
}

static void spell_several(const GroupTask *own, char *out, size_t size)
{
    const Group *group = &own->group;
    TextStream stream;
    FILE *more = text_stream_open(&stream);
    if (own->task.status != STATUS_OK) {
        group_print_other_failures(group, more);
        group_print_reach(group, more);
    } else if (own->flow->spell_success != NULL) {
        own->flow->spell_success(own, out, size);
    } else {
        text_format(out, size, _("%s: %zu written and read back, %zu unchanged."),
                    group_title(group).text, group_count(group, OUTCOME_WRITTEN),
                    group_count(group, OUTCOME_UNCHANGED));
    }
    group_print_warnings(group, more);
    FOR_EACH_MEMBER(member, group)
    {
        const bool is_whole = member->is_done && member->changes != NULL &&
                              changes_count(member->changes, OUTCOME_NOT_WRITTEN) == 0;
        if (member->changes != NULL && !is_whole && member_is_touched(member))
            print_changes(member->changes, false, member_name(member).text, more);
        if (member->is_begun)
            print_notes(own, member, more);
    }
    append_stream(&stream, out, size);
}

static void spell_outcome(const Task *task, char *out, size_t size)
{
    const GroupTask *own = (const GroupTask *)task;
    if (own->group.count > 1) {
        spell_several(own, out, size);
        return;
    }
    TextStream stream;
    own->flow->spell_single(own->group.members, task->status, out, size);
    print_notes(own, own->group.members, text_stream_open(&stream));
    append_stream(&stream, out, size);
}

static void go_on(Console *console, Task *task)
{
    GroupTask *own = (GroupTask *)task;
    own->flow->checked(console, own);
}

/* The group takes control of each station itself. */
static const Step CHECKING = {.work = check,
                              .spell = spell_refusal,
                              .proceed = go_on,
                              .doing = N_("reading"),
                              .only_reads = true,
                              .needs_no_control = true};
static const Step WRITING = {
    .work = write_all, .spell = spell_outcome, .doing = N_("working"), .needs_no_control = true};

void group_task_check(Console *console, GroupTask *own)
{
    own->task.group = &own->group;
    task_start(console, &CHECKING, own->group.members[0].device);
}

void group_task_write(Console *console, GroupTask *own)
{
    own->task.group = &own->group;
    task_start(console, &WRITING, own->group.members[0].device);
}

const Step *group_task_unchecked(GroupTask *own)
{
    own->task.group = &own->group;
    return &WRITING;
}

static void print_plan(const GroupTask *own, const Member *member, FILE *out)
{
    const bool is_alone = own->group.count == 1;
    const MemberName name = member_name(member);
    print_notes(own, member, out);
    if (member->order != NULL)
        fprintf(out, "\n%s  %s", name.text, member->order->result);
    else if (member->changes->count > 0)
        print_changes(member->changes, true, is_alone ? "" : name.text, out);
    else if (!is_alone)
        fprintf(out, "\n%s %s", name.text, _(" nothing to write"));
}

/* What needs agreeing comes before the plans, which may be longer than the screen. */
void group_task_confirm(Console *console, GroupTask *own, const char *title, const char *preface)
{
    const Group *group = &own->group;
    TextStream stream;
    FILE *out = text_stream_open(&stream);
    fputs(preface, out);
    if (group->question_count > 0) {
        fprintf(out, "\n%s\n", _("A yes agrees to this too:"));
        group_print_questions(group, out);
    }
    TextStream warnings;
    group_print_warnings(group, text_stream_open(&warnings));
    char *text = text_stream_close(&warnings);
    fprintf(out, "%s%s", text[0] != '\0' ? "\n" : "", text);
    free(text);
    FOR_EACH_MEMBER(member, group)
    print_plan(own, member, out);
    text = text_stream_close(&stream);
    own->checks_again = group->count > 1;
    task_confirm(console, &WRITING, title, text + (text[0] == '\n'));
    free(text);
}
