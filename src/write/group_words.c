#include "write/group_words.h"

#include <string.h>

#include "base/text.h"
#include "link/link.h"

MemberName member_name(const Member *member)
{
    const Device *device = member->device;
    const Caption caption = device_caption(device);
    bool has_namesake = false;
    FOR_EACH_MEMBER(other, member->group)
    has_namesake = has_namesake || (other->device->port != device->port &&
                                    strcmp(device_caption(other->device).text, caption.text) == 0);
    MemberName name = {""};
    text_copy(name.text, sizeof name.text, caption.text);
    if (has_namesake)
        text_append(name.text, sizeof name.text, _(" on %s"), link_short_name(device->port->name));
    return name;
}

MemberName group_title(const Group *group)
{
    bool are_zones = true;
    FOR_EACH_MEMBER(member, group)
    are_zones = are_zones && member->device->node.zone != 0;
    MemberName title = member_name(group->members);
    if (group->count > 1)
        text_format(title.text, sizeof title.text,
                    are_zones ? language_plural("%zu zone", "%zu zones", group->count)
                              : language_plural("%zu device", "%zu devices", group->count),
                    group->count);
    return title;
}

static bool has_asked(const Group *group, const Member *member, const char *text, size_t end)
{
    for (const Question *each = group->questions; each < group->questions + end; each++)
        if ((member == NULL || each->member == member) && strcmp(each->text.text, text) == 0)
            return true;
    return false;
}

void group_print_questions(const Group *group, FILE *out)
{
    for (size_t i = 0; i < group->question_count; i++) {
        const Question *question = &group->questions[i];
        const char *separator = "";
        if (has_asked(group, NULL, question->text.text, i))
            continue;
        FOR_EACH_MEMBER(member, group)
        {
            if (question->consent != CONSENT_NO_JOURNAL &&
                !has_asked(group, member, question->text.text, group->question_count))
                continue;
            fprintf(out, "%s%s", separator, member_name(member).text);
            separator = ", ";
        }
        fprintf(out, ": %s\n", question->text.text);
    }
}

void group_print_warnings(const Group *group, FILE *out)
{
    FOR_EACH_MEMBER(member, group)
    {
        if (member->job.warnings[0] == '\0')
            continue;
        for (char *rest = member->job.warnings; rest != NULL;) {
            if (group->count > 1)
                fprintf(out, "%s: ", member_name(member).text);
            fprintf(out, "%s\n", text_cut_line(&rest));
        }
        member->job.warnings[0] = '\0';
    }
}

void group_print_other_failures(const Group *group, FILE *out)
{
    FOR_EACH_MEMBER(member, group)
    if (member != &group->members[group->at] && member->status != STATUS_OK &&
        member->status != STATUS_CONSENT && member->status != STATUS_DEFERRED)
        fprintf(out, "%s: %s\n", member_name(member).text, member->error.text);
}

typedef enum { REACH_WHOLE, REACH_PART, REACH_NONE, REACH_COUNT } Reach;

static Reach reach_of(const Member *member)
{
    return member->is_done ? REACH_WHOLE : member_is_touched(member) ? REACH_PART : REACH_NONE;
}

void group_print_reach(const Group *group, FILE *out)
{
    static const char *const headings[REACH_COUNT] = {
        [REACH_WHOLE] = N_("Done"),
        [REACH_PART] = N_("Begun but NOT done"),
        [REACH_NONE] = N_("Not touched"),
    };
    for (Reach reach = REACH_WHOLE; reach < REACH_COUNT; reach++) {
        size_t count = 0;
        FOR_EACH_MEMBER(member, group)
        {
            if (reach_of(member) != reach)
                continue;
            if (count++ == 0)
                fprintf(out, "%s: ", _(headings[reach]));
            fprintf(out, "%s%s", count > 1 ? ", " : "", member_name(member).text);
        }
        if (count > 0)
            fputc('\n', out);
    }
}
