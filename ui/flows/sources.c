#include "ui/flows/sources.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "jobs/backup.h"
#include "jobs/project_states.h"
#include "site/membership.h"
#include "ui/state/marks.h"
#include "ui/widgets/dialogs.h"

static const char OTHER_FILE[] = N_("Another file…");
static const char REFERENCE[] = N_("The project's reference");

typedef struct Sources {
    Arena arena;
    const char *title;
    const char **names;
    Device **devices; /* of the first names; NULL for the reference */
    size_t device_count;
    SourceChosen chosen;
    const char *path;
    void (*named)(Console *console, const char *path);
} Sources;

static Sources asked;

void sources_free(void)
{
    arena_free(&asked.arena);
    asked = (Sources){.title = NULL};
}

static Sources *begin(void)
{
    sources_free();
    return &asked;
}

static void file_typed(Console *console, const char *path)
{
    asked.chosen(console, path, NULL);
}

static void name_chosen(Console *console, const char *name)
{
    const Sources *sources = &asked;
    for (size_t i = 0; i < sources->device_count; i++) {
        if (strcmp(sources->names[i], name) == 0) {
            sources->chosen(console, NULL, sources->devices[i]);
            return;
        }
    }
    if (strcmp(name, _(OTHER_FILE)) == 0)
        dialog_prompt(sources->title, "", file_typed);
    else
        file_typed(console, name);
}

static int newest_first(const void *a, const void *b)
{
    struct stat left = {0};
    struct stat right = {0};
    stat(*(const char *const *)a, &left);
    stat(*(const char *const *)b, &right);
    return (left.st_mtime < right.st_mtime) - (left.st_mtime > right.st_mtime);
}

/* The folder's name is no pattern, whatever it has in it. */
static void add_files(const char *folder, const char *pattern, glob_t *files)
{
    Path all = {""};
    for (const char *letter = folder; *letter != '\0'; letter++)
        text_append(all.text, sizeof all.text, strchr("*?[\\", *letter) != NULL ? "\\%c" : "%c",
                    *letter);
    text_append(all.text, sizeof all.text, "%s", pattern);
    glob(all.text, files->gl_pathv != NULL ? GLOB_APPEND : 0, NULL, files);
}

static glob_t find_files(const Project *project, bool takes_logs)
{
    static const char backups[] = "*.[iI][nN][iI]";
    static const char logs[] = "*.[cC][sS][vV]";
    glob_t files = {0};
    add_files("", backups, &files);
    if (takes_logs)
        add_files("", logs, &files);
    if (project != NULL)
        add_files(project_path(project, PROJECT_BACKUPS "/").text, backups, &files);
    if (project != NULL && takes_logs)
        add_files(project_path(project, PROJECT_LOGS "/").text, logs, &files);
    return files;
}

void sources_choose(Console *console, const char *title, const Device *peer, SourceChosen chosen)
{
    const Site *site = console->site;
    Sources *sources = begin();
    glob_t files = find_files(site->options.port.project, peer == NULL);
    sources->title = arena_text(&sources->arena, title);
    sources->chosen = chosen;
    sources->names =
        arena_new(&sources->arena, site->device_count + files.gl_pathc + 2, sizeof(const char *));
    sources->devices = arena_new(&sources->arena, site->device_count + 1, sizeof(Device *));
    size_t count = 0;
    if (peer != NULL && membership_of(peer) != NULL)
        sources->names[count++] = _(REFERENCE);
    for (size_t i = 0; peer != NULL && i < site->device_count; i++) {
        Device *device = site->devices[i];
        /* One of several that are marked can give its settings to the others. */
        if ((device == peer && marks_count() < 2) ||
            (device->node.zone != peer->node.zone && !device_is_sibling(device, peer) &&
             device->is_offline) ||
            device->node.values.model == NULL ||
            strcmp(device->node.driver->family, peer->node.driver->family) != 0)
            continue;
        sources->devices[count] = device;
        sources->names[count++] = arena_format(
            &sources->arena, "%s  %s%s%s", device_caption(device).text, device_title(device).text,
            site->port_count == 1 ? ""
            : device->is_offline  ? _(", as edited in ")
                                  : _(" on "),
            site->port_count > 1 ? device->port->name : "");
    }
    sources->device_count = count;
    for (size_t i = 0; i < files.gl_pathc; i++)
        if (log_is_in(files.gl_pathv[i]) || backup_is_in(files.gl_pathv[i]))
            sources->names[count++] = arena_text(&sources->arena, files.gl_pathv[i]);
    qsort(sources->names + sources->device_count, count - sources->device_count,
          sizeof(const char *), newest_first);
    globfree(&files);
    sources->names[count++] = _(OTHER_FILE);
    if (count == 1)
        dialog_prompt(title, "", file_typed);
    else
        dialog_choose(title, sources->names, count, 0, name_chosen);
}

static void replace_answered(Console *console, bool yes)
{
    if (yes)
        asked.named(console, asked.path);
    else
        console_say(console, STYLE_PLAIN, "Nothing was saved.");
}

static void name_typed(Console *console, const char *path)
{
    Sources *sources = &asked;
    Error error;
    sources->path = arena_text(&sources->arena, path);
    if (draft_check(path, &error) != STATUS_OK)
        dialog_notice(_("Failed"), error.text);
    else if (access(path, F_OK) == 0)
        dialog_confirm(_("Replace the file?"),
                       arena_format(&sources->arena, _("%s exists already."), path),
                       _("y Replace|n No"), replace_answered);
    else
        replace_answered(console, true);
}

void sources_name_file(const char *title, const char *proposal,
                       void (*named)(Console *console, const char *path))
{
    begin()->named = named;
    dialog_prompt(title, proposal, name_typed);
}
