/* A program as a CSV file: show, save and load. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "cli/backup.h"
#include "cli/changes.h"
#include "cli/commands.h"
#include "jobs/backup.h"
#include "jobs/program_list.h"
#include "jobs/program_load.h"
#include "jobs/program_read.h"
#include "jobs/program_take.h"
#include "jobs/program_write.h"
#include "table/segments.h"

typedef void (*Teller)(const char *format, ...);

static void tell_lines(Teller tell, const char *start, const char *text)
{
    char *copy = memory_copy_text(text);
    for (char *rest = text[0] != '\0' ? copy : NULL; rest != NULL;)
        tell("%s%s", start, text_cut_line(&rest));
    free(copy);
}

static void tell_profile(Teller tell, const char *title, ProgramFile *file, const Chain *chain)
{
    tell("%s", title);
    tell_lines(tell, "  ", program_lines(file));
    if (chain->count > 0)
        tell("  %s", program_spell_all(chain).text);
}

static json_t *json_lines(const char *text)
{
    json_t *lines = json_array();
    char *copy = memory_copy_text(text);
    for (char *rest = text[0] != '\0' ? copy : NULL; rest != NULL;)
        json_array_append_new(lines, json_text(text_cut_line(&rest)));
    free(copy);
    return lines;
}

static json_t *json_amount(Amount amount)
{
    Decimal exact;
    if (!amount_is_given(amount))
        return json_null();
    return amount_decimal(amount, &exact) ? json_decimal(exact)
                                          : json_real((double)amount.top / (double)amount.bottom);
}

static json_t *json_step(const ProgramFile *file, const ProgramStep *step)
{
    json_t *object = json_pack("{s:o,s:o,s:o}", "target", json_amount(step->target), "rate",
                               json_amount(step->rate), "hold", json_amount(step->hold));
    const int64_t numbers[] = {step->segment, step->next, step->program};
    json_t *further = json_object();
    if (amount_is_given(step->ramp))
        json_object_set_new(object, "ramp", json_amount(step->ramp));
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (numbers[i] >= 0 || numbers[i] == NEXT_END)
            json_object_set_new(object, COMMON_NAMES[COMMON_SEGMENT + i],
                                numbers[i] >= 0 ? json_integer(numbers[i]) : json_text("end"));
    for (size_t i = 0; i < file->column_count; i++)
        if (step->further[i][0] != '\0')
            json_object_set_new(further, file->columns[i].name, json_text(step->further[i]));
    json_object_set_new(object, "further", further);
    return object;
}

static json_t *json_program(const Model *model, uint32_t first, const ProgramFile *file,
                            const Chain *chain, const ProgramNotes *notes)
{
    json_t *rows = json_array();
    json_t *segments = json_array();
    for (size_t i = 0; i < file->count; i++)
        json_array_append_new(rows, json_step(file, &file->steps[i]));
    for (size_t i = 0; i < chain->count; i++)
        json_array_append_new(segments,
                              json_text(segments_name(chain->layout, chain->segments[i]).text));
    return json_pack("{s:o,s:o,s:o,s:o,s:o}", "at",
                     model->program != NULL ? json_integer(program_number(model, first))
                                            : json_null(),
                     "unit", json_text(file->unit.text), "rows", rows, "segments", segments,
                     "notes", json_lines(notes->text));
}

static json_t *json_device(const Snapshot *source)
{
    return json_labelled(
        json_pack("{s:o}", "device", json_text(device_name_text(source->name).text)),
        source->label);
}

/* One of the programs that a device holds. */
typedef struct {
    ProgramFile file;
    Chain chain;
    ProgramNotes notes;
} Held;

static Status take(const Snapshot *source, uint32_t first, Held *held, Error *error)
{
    *held = (Held){.chain.count = 0};
    if (source->values.model->program != NULL)
        program_follow(&source->values, first, NAN, &held->chain);
    return program_take(&source->values, first, &held->file, &held->notes, error);
}

static Status show(const Context *context, const Snapshot *source, const SegmentList *programs,
                   Error *error)
{
    const Model *model = source->values.model;
    const Caption caption = caption_of(source->label, device_name_text(source->name));
    json_t *list = json_array();
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < programs->count; i++) {
        Held held;
        status = take(source, programs->items[i], &held, error);
        if (status == STATUS_OK && context->json) {
            json_array_append_new(list, json_program(model, programs->items[i], &held.file,
                                                     &held.chain, &held.notes));
        } else if (status == STATUS_OK) {
            tell_profile(output_line,
                         arena_format(&held.file.arena, "%s, %s:", caption.text,
                                      program_name(model, programs->items[i]).text),
                         &held.file, &held.chain);
            tell_lines(output_line, "  ", held.notes.text);
        }
        program_file_free(&held.file);
    }
    json_t *result = json_device(source);
    json_object_set_new(result, "programs", list);
    if (status == STATUS_OK && context->json)
        output_json(json_incref(result));
    else if (programs->count == 0)
        output_line(_("%s holds no program."), caption.text);
    json_decref(result);
    return status;
}

static void print_program_saved(const Context *context, const Snapshot *source, uint32_t first,
                                const Held *held, const Path *kept)
{
    const char *path = context->arguments[2];
    const char *old = kept->text[0] != '\0' ? kept->text : NULL;
    if (context->json) {
        json_t *result = json_device(source);
        json_object_update_new(result,
                               json_pack("{s:o,s:o,s:o}", "file", json_text(path), "kept",
                                         json_text(old), "program",
                                         json_program(source->values.model, first, &held->file,
                                                      &held->chain, &held->notes)));
        output_json(result);
        return;
    }
    output_line(_("%s: %s is saved in %s"),
                caption_of(source->label, device_name_text(source->name)).text,
                program_name(source->values.model, first).text, path);
    tell_lines(output_remark, "", held->notes.text);
    if (old != NULL)
        output_remark("the old file is kept as %s", old);
}

static Status save(const Context *context, const Snapshot *source, const SegmentList *programs,
                   Error *error)
{
    const char *path = context->arguments[2];
    char others[ERROR_TEXT_SIZE / 2] = "";
    Path kept = {""};
    Held held;
    if (programs->count == 0)
        return FAIL(error, STATUS_INVALID, "it holds no program, so no file was written");
    Status status = take(source, programs->items[0], &held, error);
    for (size_t i = 1; i < programs->count; i++)
        text_append(others, sizeof others, "%s%u", i > 1 ? ", " : "",
                    program_number(source->values.model, programs->items[i]));
    if (programs->count > 1)
        program_notes_add(&held.notes, _("It has further programs, which --at saves: %s."), others);
    if (status == STATUS_OK)
        status = file_keep(path, &kept, error);
    if (status == STATUS_OK)
        status = program_file_save(path, &held.file, error);
    if (status == STATUS_OK)
        print_program_saved(context, source, programs->items[0], &held, &kept);
    else
        file_unkeep(&kept);
    program_file_free(&held.file);
    return status;
}

typedef Status (*Use)(const Context *context, const Snapshot *source, const SegmentList *programs,
                      Error *error);

static Status use_programs(const Context *context, const Snapshot *source, Use use, Error *error)
{
    const char *at = context->options.values[OPTION_AT];
    const Model *model = source->values.model;
    uint32_t first = 0;
    Status status = program_check_model(model, error);
    if (status == STATUS_OK && at != NULL)
        status = program_find(&source->values, at, &first, error);
    if (status != STATUS_OK)
        return status;
    if (at != NULL || model->program == NULL)
        return use(context, source, &(SegmentList){.items = &first, .count = 1}, error);
    const SegmentList programs = program_list(&source->values);
    status = use(context, source, &programs, error);
    free(programs.items);
    return status;
}

/* A backup has no line for what the device did not have. */
static void mark_absent(const Values *values)
{
    for (size_t i = 0; values->model != NULL && i < values->model->count; i++)
        if (values->readings[i].state == READING_UNREAD && values_lack(values, i))
            values->readings[i].state = READING_UNAVAILABLE;
}

static Status read_programs(Context *context, Use use, Error *error)
{
    const char *from = context->options.values[OPTION_FROM];
    Snapshots sources = {0};
    const Snapshot *source = NULL;
    Status status = read_source(context, context->arguments[0], &sources, error);
    if (status == STATUS_OK && from == NULL && sources.count > 1)
        status = FAIL(error, STATUS_INVALID,
                      "%s is several devices; name one, or of a backup choose one with --from",
                      context->arguments[0]);
    if (status == STATUS_OK) {
        source = from != NULL ? snapshots_find(&sources, from) : sources.items;
        if (source == NULL)
            status = FAIL(error, STATUS_INVALID, "%s has no %s", context->arguments[0],
                          from != NULL ? from : "");
    }
    if (status == STATUS_OK) {
        mark_absent(&source->values);
        status = use_programs(context, source, use, error);
        if (status != STATUS_OK)
            error_format(error, "%s: %s",
                         caption_of(source->label, device_name_text(source->name)).text,
                         error->text);
    }
    snapshots_free(&sources);
    return status;
}

static void tell_plan(const Context *context, ProgramLoad *load)
{
    const Teller tell = context->json ? output_remark : output_line;
    tell_profile(tell,
                 arena_format(&load->file.arena, _("%s, as %s of %s:"), load->file.path,
                              program_name(load->wishes.wanted.model, load->first).text,
                              device_caption(load->device).text),
                 &load->file, &load->chain);
    tell_lines(tell, "  ", load->notes.text);
}

static void warn_of_findings(const ProgramLoad *load)
{
    tell_lines(output_remark, _("warning: "), load->findings);
}

static void warn_of_dangers(const ProgramLoad *load)
{
    warn_of_findings(load);
    tell_lines(output_remark, _("warning: "), load->dangers.text);
}

static void print_loaded(const Context *context, const ProgramLoad *load)
{
    json_t *warnings = json_lines(load->dangers.text);
    json_t *findings = json_lines(load->findings);
    json_array_extend(warnings, findings);
    json_decref(findings);
    changes_print(context, load->device, &load->changes,
                  json_pack("{s:o,s:o,s:o}", "file", json_text(load->file.path), "program",
                            json_program(load->wishes.wanted.model, load->first, &load->file,
                                         &load->chain, &load->notes),
                            "warnings", warnings));
}

/* One who sits at a terminal is asked. A script needs --yes only where more than this program is at
 * stake. */
static Status confirm(const Context *context, const ProgramLoad *load, Error *error)
{
    const bool asks = !options_has(&context->options, OPTION_YES) &&
                      changes_count(&load->changes, OUTCOME_PLANNED) > 0 &&
                      (output_can_ask() || load->dangers.text[0] != '\0');
    char question[sizeof load->dangers + ERROR_TEXT_SIZE];
    if (!asks) {
        warn_of_dangers(load);
        return STATUS_OK;
    }
    changes_tell(context->json ? output_remark : output_line, load->device, &load->changes);
    warn_of_findings(load);
    text_copy(question, sizeof question, load->dangers.text);
    for (char *end = strchr(question, '\n'); end != NULL; end = strchr(end, '\n'))
        *end = ' ';
    text_join(question, sizeof question, " ", _("Load it?"));
    return changes_confirm(context, question, error);
}

static Status carry_out(const Context *context, ProgramLoad *load, WriteJob *job, Error *error)
{
    if (!context->json ||
        (!job->dry_run && output_can_ask() && !options_has(&context->options, OPTION_YES)))
        tell_plan(context, load);
    if (job->dry_run) {
        print_loaded(context, load);
        warn_of_dangers(load);
        output_remark("%s: %zu to write", device_caption(load->device).text,
                      changes_count(&load->changes, OUTCOME_PLANNED));
        return STATUS_OK;
    }
    Status status = confirm(context, load, error);
    if (status != STATUS_OK)
        return status;
    do {
        status = program_load_apply(load, job, error);
        output_progress("");
    } while (changes_try_again(load->device, NULL, status, job, error));
    if (status == STATUS_OK || load->has_sent) {
        print_loaded(context, load);
        output_remark("%s: %s", device_caption(load->device).text,
                      program_load_summary(load, status).text);
    }
    /* Status 2 promises that nothing was written. */
    return load->has_sent && status == STATUS_CONSENT ? STATUS_MISMATCH : status;
}

static Status load_program(Context *context, Error *error)
{
    ProgramLoad load = {.at = context->options.values[OPTION_AT]};
    WriteJob job = changes_job(context);
    Status status = program_file_read(context->arguments[2], &load.file, error);
    if (status == STATUS_OK)
        status = lookup_device(context, context->arguments[0], error);
    if (status == STATUS_OK) {
        load.device = context->device;
        job.progress = progress_of(load.device);
        status = program_load_plan(&load, &job, error);
        output_progress("");
        if (status == STATUS_OK)
            status = carry_out(context, &load, &job, error);
        status = about_device(load.device, status, error);
    }
    program_load_free(&load);
    return status;
}

Status command_program(Context *context, Error *error)
{
    const char *verb = context->arguments[1];
    const bool has_file = context->argument_count == 3;
    if (strcmp(verb, "load") == 0 && has_file)
        return load_program(context, error);
    if (strcmp(verb, has_file ? "save" : "show") != 0)
        return FAIL(error, STATUS_INVALID, "after the device, give show, save FILE or load FILE");
    if (options_has(&context->options, OPTION_DRY_RUN))
        return FAIL(error, STATUS_INVALID, "--dry-run goes only with load");
    if (!has_file)
        return read_programs(context, show, error);
    if (device_name_is_meant(context->arguments[2]))
        return FAIL(error, STATUS_INVALID, "%s names a device, where a file's name belongs",
                    context->arguments[2]);
    const Status status = draft_check(context->arguments[2], error);
    return status == STATUS_OK ? read_programs(context, save, error) : status;
}
