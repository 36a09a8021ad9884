#include "ui/flows/program_files.h"

#include <glob.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "jobs/backup.h"
#include "jobs/program_list.h"
#include "jobs/program_load.h"
#include "jobs/program_read.h"
#include "jobs/program_take.h"
#include "jobs/program_write.h"
#include "ui/flows/sources.h"
#include "ui/state/task.h"
#include "ui/widgets/dialogs.h"

enum { TEXT_SIZE = 1 << 17, FILES_OFFERED = 200, LEAST_PLOT_ROWS = 5 };

/* What the user has chosen, while a dialog asks for the rest. */
static struct {
    const Device *device;
    uint32_t first;
    ProfilePainter paint;
    void (*draw_question)(Console *console, Dialog *dialog, Area body);
    char title[sizeof(Caption) + ERROR_TEXT_SIZE];
    char files[FILES_OFFERED][NAME_MAX + 1];
    const char *names[FILES_OFFERED + 1];
} chosen;

bool program_files_suit(const Model *model)
{
    Error unused;
    return program_check_model(model, &unused) == STATUS_OK;
}

static bool choose(Console *console, uint32_t first)
{
    Error error;
    chosen.device = console->device;
    chosen.first = first;
    if (program_check_model(console->device->node.values.model, &error) == STATUS_OK)
        return true;
    console_say(console, STYLE_WARNING, "%s: %s", device_caption(console->device).text, error.text);
    return false;
}

typedef struct {
    Task task;
    const char *path;
    uint32_t first;
    Snapshot snapshot;
} Saving;

static void release_saving(Task *task)
{
    snapshot_free(&((Saving *)task)->snapshot);
}

static Status read_device(Task *task, Error *error)
{
    return snapshot_take(task->job.device, PURPOSE_USER, task->writes.progress,
                         &((Saving *)task)->snapshot, error);
}

static void write_file(Console *console, Task *task)
{
    const Saving *saving = (Saving *)task;
    const Values *values = &saving->snapshot.values;
    ProgramFile file;
    ProgramNotes notes = {""};
    Path kept = {""};
    Error outcome;
    Status status = program_take(values, saving->first, &file, &notes, &outcome);
    /* The snapshot is a copy, so the ports need not wait for the disk. */
    site_unlock(console->site);
    if (status == STATUS_OK)
        status = file_keep(saving->path, &kept, &outcome);
    if (status == STATUS_OK)
        status = program_file_save(saving->path, &file, &outcome);
    site_lock(console->site);
    if (status == STATUS_OK)
        error_format(&outcome, "Saved in %s", saving->path);
    else
        file_unkeep(&kept);
    if (kept.text[0] != '\0')
        error_format(&outcome, "Old file kept as %s. %s", file_name(kept.text), outcome.text);
    if (status == STATUS_OK && notes.text[0] != '\0')
        job_warn(&task->writes, "%s", notes.text);
    program_file_free(&file);
    task_end(console, status, outcome.text);
}

static void save_as(Console *console, const char *path)
{
    static const Step reading = {
        .work = read_device, .proceed = write_file, .doing = N_("reading"), .only_reads = true};
    if (console->device != chosen.device || !task_may_begin(console))
        return;
    Saving *saving = task_new(console, sizeof *saving, release_saving);
    saving->path = arena_text(&saving->task.arena, path);
    saving->first = chosen.first;
    task_start(console, &reading, console->device);
}

void program_files_save(Console *console, uint32_t first)
{
    Input name = {""};
    if (!task_may_begin(console) || !choose(console, first))
        return;
    text_format(chosen.title, sizeof chosen.title, _("Save %s as"),
                program_name(console->device->node.values.model, first).text);
    text_format(name.text, sizeof name.text, "program-%s.csv",
                backup_stamp(device_id(console->device).text).text);
    sources_name_file(chosen.title, name.text, save_as);
}

typedef struct {
    Task task;
    ProgramLoad load;
} Loading;

static void release_loading(Task *task)
{
    program_load_free(&((Loading *)task)->load);
}

static Status plan(Task *task, Error *error)
{
    return program_load_plan(&((Loading *)task)->load, &task->writes, error);
}

static Status apply(Task *task, Error *error)
{
    return program_load_apply(&((Loading *)task)->load, &task->writes, error);
}

static void spell_loaded(const Task *task, char *out, size_t size)
{
    const ProgramLoad *load = &((const Loading *)task)->load;
    if (task->status == STATUS_OK || load->has_sent)
        text_append(out, size, "%s%s", task->status != STATUS_OK ? "\n" : "",
                    program_load_summary(load, task->status).text);
    if (task->status != STATUS_OK && load->has_sent)
        change_list(&load->changes, false, out, size);
}

static const Step WRITING = {.work = apply, .spell = spell_loaded, .doing = N_("writing")};

/* The profile that is to come, in place of the one that is there. */
static void draw_with_profile(Console *console, Dialog *dialog, Area body)
{
    const ProgramLoad *load = &((const Loading *)console->task)->load;
    for (int row = 0; row < body.height; row++)
        draw_fill(area_row(body, row), STYLE_PLAIN);
    const Area plot = area_take_bottom(&body, GREATER(body.height * 2 / 7, LEAST_PLOT_ROWS));
    chosen.paint(&load->chain, -1, layout_unit(&load->wishes.wanted).text,
                 area_columns(plot, 0, plot.width - 1));
    chosen.draw_question(console, dialog, body);
}

static void confirm(Console *console, Task *task)
{
    ProgramLoad *load = &((Loading *)task)->load;
    const size_t count = changes_count(&load->changes, OUTCOME_PLANNED);
    double lowest = 0;
    double highest = 0;
    if (count == 0) {
        if (load->findings[0] != '\0')
            job_warn(&task->writes, "%s", load->findings);
        task_start(console, &WRITING, load->device);
        return;
    }
    char *text = arena_new(&task->arena, TEXT_SIZE, 1);
    text_copy(text, TEXT_SIZE, load->dangers.text);
    if (load->findings[0] != '\0')
        text_join(text, TEXT_SIZE, "\n", load->findings);
    text_join(text, TEXT_SIZE, "\n",
              arena_format(&task->arena, _("%s becomes %s. Nothing is started."),
                           file_name(load->file.path),
                           program_name(load->wishes.wanted.model, load->first).text));
    if (load->notes.text[0] != '\0')
        text_join(text, TEXT_SIZE, "\n", load->notes.text);
    if (load->chain.count > 0)
        text_join(text, TEXT_SIZE, "\n", program_spell_all(&load->chain).text);
    text_join(text, TEXT_SIZE, "\n", program_lines(&load->file));
    text_append(text, TEXT_SIZE, _("\n%zu to write:"), count);
    change_list(&load->changes, true, text, TEXT_SIZE);
    task_confirm(console, &WRITING, _("Load it into %s?"), text);
    if (program_extent(&load->chain, &lowest, &highest)) {
        chosen.draw_question = dialog_current()->draw;
        dialog_current()->draw = draw_with_profile;
    }
}

static void load_from(Console *console, const char *path)
{
    static const Step planning = {
        .work = plan, .proceed = confirm, .doing = N_("reading"), .only_reads = true};
    if (console->device != chosen.device || !task_may_write(console))
        return;
    const Model *model = console->device->node.values.model;
    Loading *loading = task_new(console, sizeof *loading, release_loading);
    Error error;
    loading->load.device = console->device;
    if (model->program != NULL)
        loading->load.at =
            arena_format(&loading->task.arena, "%u", program_number(model, chosen.first));
    if (program_file_read(path, &loading->load.file, &error) == STATUS_OK)
        task_start(console, &planning, console->device);
    else
        task_end(console, STATUS_INVALID, error.text);
}

static void name_chosen(Console *console, const char *name)
{
    if (strcmp(name, _("Another file…")) == 0)
        dialog_prompt(chosen.title, "", load_from);
    else
        load_from(console, name);
}

void program_files_load(Console *console, uint32_t first, ProfilePainter paint)
{
    glob_t files = {0};
    size_t count = 0;
    if (!task_may_write(console) || !choose(console, first))
        return;
    chosen.paint = paint;
    text_format(chosen.title, sizeof chosen.title, _("Load %s from"),
                program_name(console->device->node.values.model, first).text);
    glob("*.[cC][sS][vV]", 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc && count < FILES_OFFERED; i++) {
        text_copy(chosen.files[count], sizeof chosen.files[count], files.gl_pathv[i]);
        chosen.names[count] = chosen.files[count];
        count += program_file_is_in(files.gl_pathv[i]);
    }
    globfree(&files);
    chosen.names[count] = _("Another file…");
    if (count == 0)
        dialog_prompt(chosen.title, "", load_from);
    else
        dialog_choose(chosen.title, chosen.names, count + 1, 0, name_chosen);
}
