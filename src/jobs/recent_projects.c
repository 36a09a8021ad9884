#include "jobs/recent_projects.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "table/ini_edit.h"
#include "table/ini_file.h"

enum { FORMAT = 1 };

static const char FILE_NAME[] = "projects.ini";

/* With those whose disk is not there today. False for a newer release's file, which is left alone.
 */
static bool read_all(Arena *arena, RecentProject *projects, size_t *count)
{
    IniFile file = {0};
    Error error;
    *count = 0;
    if (ini_file_read_with_texts(arena, file_in_state(FILE_NAME).text, "folder title customer",
                                 &file, &error) != STATUS_OK ||
        file.count == 0)
        return true;
    int64_t format = 0;
    if (integer_parse(ini_value(file.sections, "Format"), 1, INT32_MAX, &format) && format > FORMAT)
        return false;
    for (const IniSection *section = file.sections + 1;
         section < file.sections + file.count && *count < RECENT_LIMIT; section++)
        if (ini_value(section, "folder")[0] == '/')
            projects[(*count)++] = (RecentProject){.folder = ini_value(section, "folder"),
                                                   .title = ini_value(section, "title"),
                                                   .customer = ini_value(section, "customer")};
    return true;
}

size_t recent_projects_list(Arena *arena, RecentProject *projects)
{
    size_t count = 0;
    size_t present = 0;
    read_all(arena, projects, &count);
    for (size_t i = 0; i < count; i++)
        if (project_is_in(projects[i].folder))
            projects[present++] = projects[i];
    return present;
}

static bool is_same(const RecentProject *a, const RecentProject *b)
{
    return strcmp(a->folder, b->folder) == 0 && strcmp(a->title, b->title) == 0 &&
           strcmp(a->customer, b->customer) == 0;
}

static void save(const RecentProject *projects, size_t count)
{
    IniEdit edit = ini_edit_begin("[Recent]");
    ini_edit_set(&edit, "Recent", "Format", decimal_text((Decimal){FORMAT, 0}).text);
    for (size_t i = 0, number = 0; i < count; i++) {
        if (i > 0 && strcmp(projects[i].folder, projects[0].folder) == 0)
            continue;
        const char *section = arena_format(&edit.arena, "%zu", ++number);
        ini_edit_set(&edit, section, "folder", projects[i].folder);
        ini_edit_set(&edit, section, "title", projects[i].title);
        ini_edit_set(&edit, section, "customer", projects[i].customer);
    }
    Draft draft;
    Error error;
    if (draft_open(&draft, file_in_state(FILE_NAME).text, &error) == STATUS_OK) {
        ini_edit_write(&edit, draft.stream);
        draft_commit(&draft, &error);
    }
    ini_edit_free(&edit);
}

void recent_projects_add(const Project *project)
{
    Path folder;
    Error error;
    if (realpath(project->folder.text, folder.text) == NULL ||
        project_check_text(folder.text, sizeof folder.text, &error) != STATUS_OK ||
        file_make_parents(file_in_state(FILE_NAME).text, &error) != STATUS_OK)
        return;
    const int lock = file_lock_directory(file_in_state("").text);
    Arena arena = {0};
    RecentProject projects[RECENT_LIMIT + 1] = {{.folder = folder.text,
                                                 .title = project_title(project),
                                                 .customer = project->file.customer}};
    size_t count = 0;
    if (read_all(&arena, projects + 1, &count) &&
        (count == 0 || !is_same(&projects[0], &projects[1])))
        save(projects, count + 1);
    arena_free(&arena);
    if (lock >= 0)
        close(lock);
}
