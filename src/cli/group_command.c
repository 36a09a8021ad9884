#include "cli/group_command.h"

#include <stdlib.h>

#include "base/text.h"
#include "base/text_stream.h"
#include "jobs/review_write.h"

static void remark(void (*print)(const Group *group, FILE *out), const Group *group)
{
    TextStream stream;
    print(group, text_stream_open(&stream));
    char *text = text_stream_close(&stream);
    for (char *rest = text; rest != NULL && rest[0] != '\0';)
        output_remark("%s", text_cut_line(&rest));
    free(text);
}

static Status about_failure(const Group *group, Status status, Error *error)
{
    return FAIL(error, status, "%s: %s", member_name(&group->members[group->at]).text, error->text);
}

Status group_command_check(Group *group, Error *error)
{
    const Status status = group_check(group, error);
    output_progress("");
    if (status == STATUS_OK)
        return status;
    about_failure(group, status, error);
    if (group->count == 1)
        return status;
    output_remark("%s", error->text);
    remark(group_print_other_failures, group);
    return FAIL(error, status, "nothing was written to any of the %zu devices", group->count);
}

static void warn(Member *member)
{
    changes_warn(&member->job, member->group->count > 1 ? member_name(member).text : "");
}

static void tell_plans(const GroupCommand *command, const Group *group)
{
    FOR_EACH_MEMBER(member, group)
    {
        if (command->tell_plan != NULL)
            command->tell_plan(command->context, member);
        else
            changes_tell(output_remark, member->device, member->changes);
        warn(member);
    }
    remark(group_print_questions, group);
}

static Error spell_question(const GroupCommand *command, const Group *group)
{
    const size_t total = group_count(group, OUTCOME_PLANNED);
    Error question = {""};
    if (command->question != NULL)
        text_copy(question.text, sizeof question.text, command->question);
    else
        text_format(question.text, sizeof question.text,
                    language_plural("Write this %zu value?", "Write these %zu values?", total),
                    total);
    if (group->question_count > 0)
        error_format(&question, "%s That is a yes to all of the above.", question.text);
    return question;
}

static const char *other_way(const Group *group)
{
    const char *way = "";
    for (size_t i = 0; way[0] == '\0' && i < group->question_count; i++)
        way = changes_other_way(group->questions[i].member->device, group->questions[i].consent);
    return way;
}

static Status confirm(const GroupCommand *command, Group *group, Error *error)
{
    /* A script that names its devices is not asked, but a person may have mistyped the range. */
    const bool is_careful = command->asks || (group->count > 1 && output_can_ask());
    const bool asks =
        is_careful && (command->question != NULL || group_count(group, OUTCOME_PLANNED) > 0);
    if ((!asks && group->question_count == 0) ||
        options_has(&command->context->options, OPTION_YES))
        return STATUS_OK;
    tell_plans(command, group);
    const Error question = spell_question(command, group);
    if (!output_can_ask() && other_way(group)[0] != '\0')
        return FAIL(error, STATUS_CONSENT, "%s Add --yes to agree%s.", question.text,
                    other_way(group));
    const Status status = changes_confirm(command->context, question.text, error);
    if (status != STATUS_OK)
        return status;
    group_agree(group);
    /* While the question stood, the last device may have become one that refuses. */
    return group->count > 1 ? group_command_check(group, error) : STATUS_OK;
}

static void tell_member(const void *context, Member *member)
{
    const GroupCommand *command = context;
    output_progress("");
    if (member->job.journal_trouble.text[0] != '\0')
        output_remark("warning: not in the journal: %s", member->job.journal_trouble.text);
    warn(member);
    command->tell_result(command->context, member);
    /* A run that is killed has then told of all that it finished. */
    fflush(stdout);
}

static void tell_the_rest(const GroupCommand *command, const Group *group)
{
    FOR_EACH_MEMBER(member, group)
    {
        if (!member->is_told && member_is_touched(member))
            tell_member(command, member);
        else if (!member->is_told && group->count > 1)
            output_remark("%s: not touched", member_name(member).text);
    }
    remark(group_print_other_failures, group);
    if (group->count > 1)
        remark(group_print_reach, group);
}

static bool asks_late(Group *group, Error *error)
{
    Member *member = &group->members[group->at];
    output_progress("");
    if (!changes_try_again(member->device, member->changes, STATUS_CONSENT, &member->job, error))
        return false;
    group_agree(group);
    return true;
}

static Status write_all(const GroupCommand *command, Group *group, Error *error)
{
    group->on_written = tell_member;
    group->context = command;
    Status status = STATUS_OK;
    do
        status = group_write(group, error);
    while (status == STATUS_CONSENT && asks_late(group, error));
    if (status == STATUS_OK)
        return status;
    group_give_up(group);
    tell_the_rest(command, group);
    /* An open question promises that nothing was written. */
    return about_failure(
        group, status == STATUS_CONSENT && group_is_touched(group) ? STATUS_MISMATCH : status,
        error);
}

Status group_command_finish(const GroupCommand *command, Group *group, Error *error)
{
    if (group->job->dry_run) {
        FOR_EACH_MEMBER(member, group)
        tell_member(command, member);
        return STATUS_OK;
    }
    const Status status = confirm(command, group, error);
    return status == STATUS_OK ? write_all(command, group, error) : status;
}

Status group_command_run(const GroupCommand *command, Group *group, Error *error)
{
    /* A single device's write begins with all of its checks. */
    const bool checks = group->count > 1 || command->asks || group->job->dry_run;
    Status status = checks ? group_command_check(group, error) : STATUS_OK;
    if (status == STATUS_OK && command->reviews && checks)
        review_group(group);
    if (status == STATUS_OK)
        status = group_command_finish(command, group, error);
    /* Then nobody is asked, and the write need not wait for the rows that it bears on. */
    if (status == STATUS_OK && command->reviews && !checks) {
        review_group(group);
        warn(group->members);
    }
    return status;
}
