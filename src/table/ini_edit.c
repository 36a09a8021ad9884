#include "table/ini_edit.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static void insert(IniEdit *edit, size_t place, const char *line)
{
    edit->lines = memory_extend(edit->lines, edit->count, sizeof *edit->lines);
    memmove(edit->lines + place + 1, edit->lines + place,
            (edit->count++ - place) * sizeof *edit->lines);
    edit->lines[place] = line;
}

IniEdit ini_edit_begin(const char *text)
{
    IniEdit edit = {.line_end = strstr(text, "\r\n") != NULL ? "\r\n" : "\n"};
    for (char *rest = arena_text(&edit.arena, text); rest != NULL && rest[0] != '\0';)
        insert(&edit, edit.count, text_cut_line(&rest));
    return edit;
}

/* "" for a line that was removed. */
static const char *start_of(const IniEdit *edit, size_t place)
{
    const char *line = edit->lines[place] != NULL ? edit->lines[place] : "";
    return line + strspn(line, " \t");
}

static bool is_word_before(const char *text, const char *word, char mark)
{
    text += strspn(text, " \t");
    if (!text_starts_with(text, word))
        return false;
    text += strlen(word);
    return text[strspn(text, " \t")] == mark;
}

static size_t find_heading(const IniEdit *edit, const char *section)
{
    size_t place = 0;
    while (place < edit->count && (start_of(edit, place)[0] != '[' ||
                                   !is_word_before(start_of(edit, place) + 1, section, ']')))
        place++;
    return place;
}

/* Just after its last entry: a remark that follows is the next section's. */
static size_t find_end(const IniEdit *edit, size_t heading)
{
    size_t end = heading + 1;
    for (size_t place = end; place < edit->count && start_of(edit, place)[0] != '['; place++)
        if (strchr(";#", start_of(edit, place)[0]) == NULL)
            end = place + 1;
    return end;
}

void ini_edit_set(IniEdit *edit, const char *section, const char *key, const char *value)
{
    size_t heading = find_heading(edit, section);
    if (heading == edit->count && value[0] == '\0')
        return;
    if (heading == edit->count) {
        insert(edit, heading++, "");
        insert(edit, heading, arena_format(&edit->arena, "[%s]", section));
    }
    const size_t end = find_end(edit, heading);
    size_t place = heading + 1;
    while (place < end && !is_word_before(start_of(edit, place), key, '='))
        place++;
    /* The reader takes off one pair of quotes. */
    const char *quote = value[0] == '"' ? "\"" : "";
    const char *line =
        value[0] != '\0' ? arena_format(&edit->arena, "%s=%s%s%s", key, quote, value, quote) : NULL;
    if (place < end)
        edit->lines[place] = line;
    else if (line != NULL)
        insert(edit, end, line);
}

bool ini_edit_has(const IniEdit *edit, const char *section)
{
    return find_heading(edit, section) < edit->count;
}

void ini_edit_rename(IniEdit *edit, const char *section, const char *name)
{
    const size_t heading = find_heading(edit, section);
    if (heading < edit->count)
        edit->lines[heading] =
            arena_format(&edit->arena, "[%s%s", name, strchr(start_of(edit, heading), ']'));
}

void ini_edit_remove(IniEdit *edit, const char *section)
{
    const size_t heading = find_heading(edit, section);
    if (heading == edit->count)
        return;
    const size_t end = find_end(edit, heading);
    const bool follows_gap = heading > 0 && start_of(edit, heading - 1)[0] == '\0';
    for (size_t place = heading - follows_gap; place < end; place++)
        edit->lines[place] = NULL;
}

void ini_edit_write(const IniEdit *edit, FILE *out)
{
    for (size_t i = 0; i < edit->count; i++)
        if (edit->lines[i] != NULL)
            fprintf(out, "%s%s", edit->lines[i], edit->line_end);
}

void ini_edit_free(IniEdit *edit)
{
    free(edit->lines);
    arena_free(&edit->arena);
    *edit = (IniEdit){0};
}
