#include "jobs/backup.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "table/scaled.h"

enum { FORMAT = 1, REMARK_COLUMN = 26 };
static const char OUTSIDE[] = "outside ";

static void write_value(FILE *out, const Snapshot *snapshot, size_t index)
{
    static const char *const remarks[BACKUP_COUNT] = {
        [BACKUP_SAVE] = " (never restored)",
        [BACKUP_HARDWARE] = " (this unit's own, so restored only on request)",
        [BACKUP_INSTALLATION] = " (restored to this device only)",
        [BACKUP_RESTORE] = ""};
    const Values *values = &snapshot->values;
    const Param *param = &values->model->params[index];
    const bool within = snapshot_is_within_limits(snapshot, index);
    const ValueText spelt = snapshot_spell(snapshot, index);
    const ValueText shown = value_text(values, index);
    const UnitText unit = value_unit(values, index);
    char entry[200];
    text_format(entry, sizeof entry, "%s=%s%s", param->key, within ? "" : OUTSIDE,
                within || values->readings[index].off_step != 0
                    ? spelt.text
                    : decimal_text(reading_value(&values->readings[index])).text);
    fprintf(out, "%-*s ; %s", REMARK_COLUMN, entry, param->english.label);
    if (unit.text[0] != '\0')
        fprintf(out, ", %s", unit.text);
    if (strcmp(shown.text, spelt.text) != 0)
        fprintf(out, ": %s", shown.text);
    fprintf(out, "%s\n",
            !within                ? " (outside its limits, so never restored)"
            : param->row->writable ? remarks[param->backup]
                                   : "");
}

static void write_snapshot(FILE *out, const Snapshot *snapshot)
{
    const Model *model = snapshot->values.model;
    const char *heading = "";
    fprintf(out, "\n[%s]\ndevice.type=\"%s\"\ndevice.version=\"%s\"\ndevice.table=%s\n",
            device_name_text(snapshot->name).text, snapshot->type, snapshot->version,
            model->type->name);
    if (snapshot->label.text[0] != '\0')
        fprintf(out, "; Its label: %s\n", snapshot->label.text);
    for (size_t i = 0; i < model->count; i++) {
        const Param *param = &model->params[i];
        if (param->backup == BACKUP_NO || values_lack(&snapshot->values, i))
            continue;
        if (strcmp(heading, param->english.heading) != 0)
            fprintf(out, "\n; %s\n", heading = param->english.heading);
        if (snapshot_has(snapshot, i))
            write_value(out, snapshot, i);
        else
            fprintf(out, "; %s (%s): %s\n", param->key, param->english.label,
                    snapshot->values.readings[i].state == READING_UNREAD
                        ? "set by the running program"
                        : "unavailable");
    }
}

/* What could not be loaded again is not saved. */
static Status check_devices(const Snapshot *snapshots, size_t count, Error *error)
{
    size_t known = 0;
    for (size_t i = 0; i < count; i++) {
        const NameText name = device_name_text(snapshots[i].name);
        known += snapshots[i].values.model != NULL;
        if (snapshots_find(&(Snapshots){(Snapshot *)snapshots, i}, name.text) != NULL)
            return FAIL(error, STATUS_INVALID, "two ports have a %s; back up each port by itself",
                        name.text);
    }
    return known > 0
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "no device has a table, so there is nothing to save");
}

Status backup_save(const char *path, const Snapshot *snapshots, size_t count, Error *error)
{
    Draft draft;
    Status status = check_devices(snapshots, count, error);
    if (status == STATUS_OK)
        status = draft_open(&draft, path, error);
    if (status != STATUS_OK)
        return status;
    fprintf(draft.stream,
            "; A thermcon backup. Values may be edited; a line that is removed is not restored.\n\n"
            "[Backup]\nFormat=%d\nTime=%s\n",
            FORMAT, clock_iso(clock_wall()).text);
    language_begin_english();
    for (const Snapshot *snapshot = snapshots; snapshot < snapshots + count; snapshot++) {
        if (snapshot->values.model != NULL)
            write_snapshot(draft.stream, snapshot);
        else
            fprintf(draft.stream, "\n; %s (%s) has no table, and is not in this backup.\n",
                    device_name_text(snapshot->name).text, snapshot->type);
    }
    language_end_english();
    fprintf(draft.stream, "\n[End]\n");
    return draft_commit(&draft, error);
}

static Status parse_outside(const Values *values, size_t param, const char *text, Reading *reading,
                            Error *error)
{
    const Param *own = &values->model->params[param];
    const Span span = table_span(own->table, own->row);
    Decimal number;
    *reading = (Reading){.state = READING_OK, .step = value_field(values, param).step};
    uint32_t bits = 0;
    text += strspn(text, " ");
    if (row_is_scaled(own->row) && text_starts_with(text, SCALED_EXACTLY) &&
        scaled_parse(own->row, text + strlen(SCALED_EXACTLY), &bits)) {
        *reading = reading_of_bits(own, bits);
        return STATUS_OK;
    }
    const bool is_number = decimal_parse(text, &number);
    if (is_number && own->table->kind == TABLE_CODES && number.places > reading->step.places)
        reading->step = (Decimal){1, number.places};
    return is_number && decimal_count(number, reading->step, &reading->count) &&
                   reading->count >= span.lowest && reading->count <= span.highest
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "\"%s\" is nothing that the device can hold", text);
}

static int64_t time_changed(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 ? info.st_mtim.tv_sec * SECOND + info.st_mtim.tv_nsec / 1000
                                  : clock_wall();
}

/* Then a value outside its limits may be what the device held, and is no slip of the pen. */
static bool may_have_been_narrowed(const Param *param, int64_t saved)
{
    const char *table = param->table->source->path;
    return param->row->has_write_limits ||
           (!text_starts_with(table, file_shipped("tables").text) && time_changed(table) > saved);
}

static Status parse_value(const Values *values, size_t param, const char *text, int64_t saved,
                          Reading *reading, Error *error)
{
    const Param *own = &values->model->params[param];
    const size_t needs[] = {own->factor.param, own->choices_from};
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        if (needs[i] != NO_PARAM && values->readings[needs[i]].state != READING_OK)
            return FAIL(error, STATUS_INVALID, "its meaning depends on %s, which the file lacks",
                        values->model->params[needs[i]].key);
    if (text_starts_with(text, OUTSIDE))
        return parse_outside(values, param, text + strlen(OUTSIDE), reading, error);
    const Status status = snapshot_parse(values, param, text, reading, error);
    Error ignored;
    if (status == STATUS_OK || !may_have_been_narrowed(own, saved) ||
        parse_outside(values, param, text, reading, &ignored) != STATUS_OK)
        return status;
    const Field field = value_field(values, param);
    return value_allows(values, param, &field, reading->count) ? status : STATUS_OK;
}

static Status place_entries(const IniSection *section, Snapshot *snapshot, const char **texts,
                            uint32_t *line, Error *error)
{
    const Model *model = snapshot->values.model;
    for (const IniEntry *entry = section->entries; entry < section->entries + section->count;
         entry++) {
        *line = entry->line;
        if (text_equal(entry->key, "device.type") || text_equal(entry->key, "device.version") ||
            text_equal(entry->key, "device.table"))
            continue;
        const size_t param = model_find(model, entry->key);
        if (param == NO_PARAM)
            return FAIL(error, STATUS_INVALID, "a %s has no parameter \"%s\"", model->type->title,
                        entry->key);
        if (model->params[param].backup == BACKUP_NO)
            return FAIL(error, STATUS_INVALID, "%s is a state, not a setting; remove the line",
                        entry->key);
        if (texts[param] != NULL)
            return FAIL(error, STATUS_INVALID, "%s stands in line %u too; keep one", entry->key,
                        snapshot->lines[param]);
        texts[param] = entry->value;
        snapshot->lines[param] = entry->line;
    }
    return STATUS_OK;
}

/* First what needs nothing else, then the rest, then all again within each other's limits. */
static Status parse_values(Snapshot *snapshot, const char *const *texts, bool is_strict,
                           uint32_t *line, Error *error)
{
    const Model *model = snapshot->values.model;
    Values meanings = values_new(model);
    Status status = STATUS_OK;
    for (int pass = 0; pass < (is_strict ? 3 : 2); pass++) {
        for (size_t i = 0; status == STATUS_OK && i < model->count; i++) {
            const bool gives_meaning = model->params[i].gives_meaning;
            Reading reading;
            if (texts[i] == NULL || (pass == 0 && !gives_meaning))
                continue;
            *line = snapshot->lines[i];
            status = parse_value(pass < 2 ? &meanings : &snapshot->values, i, texts[i],
                                 snapshot->saved, &reading, error);
            if (status != STATUS_OK)
                error_format(error, "%s: %s", model->params[i].key, error->text);
            else if (pass < 2)
                (pass == 0 ? meanings : snapshot->values).readings[i] = reading;
        }
    }
    values_free(&meanings);
    return status;
}

static Status load_identity(Catalogue *catalogue, const IniSection *section, Snapshot *snapshot,
                            uint32_t *line, Error *error)
{
    const IniEntry *table = ini_find(section, "device.table");
    const Model *model = NULL;
    Status status = device_name_parse(section->name, &snapshot->name, error);
    if (status != STATUS_OK)
        return status;
    if (table == NULL)
        return FAIL(error, STATUS_INVALID, "[%s] lacks its device.table= line", section->name);
    *line = table->line;
    DeviceType *type = catalogue_type(catalogue, table->value);
    if (type == NULL || !text_equal(type->family, snapshot->name.driver->family))
        return FAIL(error, STATUS_INVALID,
                    "there is no %s table \"%s\"; add it, or give its directory with --tables",
                    snapshot->name.driver->family, table->value);
    status = model_of(catalogue, type, &model, error);
    if (status != STATUS_OK)
        return status;
    text_copy(snapshot->type, sizeof snapshot->type, ini_value(section, "device.type"));
    text_copy(snapshot->version, sizeof snapshot->version, ini_value(section, "device.version"));
    snapshot->values = values_new(model);
    snapshot->lines = memory_new(model->count, sizeof(uint32_t));
    return STATUS_OK;
}

static Status load_device(Catalogue *catalogue, Arena *arena, const IniSection *section,
                          bool is_strict, Snapshot *snapshot, uint32_t *line, Error *error)
{
    Status status = load_identity(catalogue, section, snapshot, line, error);
    if (status != STATUS_OK)
        return status;
    const char **texts = arena_new(arena, snapshot->values.model->count, sizeof *texts);
    status = place_entries(section, snapshot, texts, line, error);
    return status == STATUS_OK ? parse_values(snapshot, texts, is_strict, line, error) : status;
}

static Status check_frame(const IniFile *file, uint32_t *line, Error *error)
{
    const IniSection *last = &file->sections[file->count - 1];
    const IniEntry *format = ini_find(&file->sections[0], "Format");
    *line = format != NULL ? format->line : file->sections[0].line;
    if (!text_equal(file->sections[0].name, "Backup") || format == NULL)
        return FAIL(error, STATUS_INVALID,
                    "this is no backup: it does not start with [Backup] and Format=");
    const Status status = ini_check_format(format->value, FORMAT, error);
    if (status != STATUS_OK)
        return status;
    *line = last->count > 0 ? last->entries[last->count - 1].line : last->line;
    if (!text_equal(last->name, "End"))
        return FAIL(error, STATUS_INVALID, "the file is truncated: it does not end with [End]");
    if (last->count > 0)
        return FAIL(error, STATUS_INVALID,
                    "this line stands after [End]; move it into its device's section");
    return file->count > 2 ? STATUS_OK
                           : FAIL(error, STATUS_INVALID, "there is no device in this backup");
}

/* The earlier of what the file says and when it was last changed. */
static int64_t time_saved(const IniFile *file, const char *path)
{
    int64_t stated = 0;
    const int64_t changed = time_changed(path);
    return clock_parse_iso(ini_value(&file->sections[0], "Time"), &stated)
               ? LESSER(stated + MILLISECOND, changed)
               : changed;
}

static Status load(Catalogue *catalogue, const char *path, bool is_strict, Snapshots *snapshots,
                   Error *error)
{
    Arena arena = {0};
    IniFile file = {0};
    uint32_t line = 0;
    *snapshots = (Snapshots){0};
    Status status = ini_file_read(&arena, path, &file, error);
    if (status == STATUS_OK)
        status = check_frame(&file, &line, error);
    for (size_t i = 0; status == STATUS_OK && i < file.count; i++) {
        const IniSection *section = &file.sections[i];
        line = section->problem != NULL ? 0 : section->line;
        if (section->problem != NULL) {
            status = FAIL(error, STATUS_INVALID, "%s", section->problem);
        } else if (i > 0 && i + 1 < file.count) {
            Snapshot *snapshot = snapshots_add(snapshots);
            snapshot->path = path;
            snapshot->saved = time_saved(&file, path);
            status = load_device(catalogue, &arena, section, is_strict, snapshot, &line, error);
            if (status == STATUS_OK &&
                snapshots_find(snapshots, device_name_text(snapshot->name).text) != snapshot) {
                line = section->line;
                status = FAIL(error, STATUS_INVALID, "[%s] stands twice; keep one", section->name);
            }
        }
    }
    arena_free(&arena);
    return status == STATUS_OK || line == 0
               ? status
               : FAIL(error, status, "%s:%u: %s", path, line, error->text);
}

Status backup_load(Catalogue *catalogue, const char *path, Snapshots *snapshots, Error *error)
{
    return load(catalogue, path, true, snapshots, error);
}

Status backup_load_for_review(Catalogue *catalogue, const char *path, Snapshots *snapshots,
                              Error *error)
{
    return load(catalogue, path, false, snapshots, error);
}

Status backup_pick(const Snapshots *snapshots, const char *name, const Snapshot **picked,
                   Error *error)
{
    char names[ERROR_TEXT_SIZE / 2] = "";
    *picked = snapshots->count == 1 ? snapshots->items : snapshots_counterpart(snapshots, name);
    if (snapshots->count == 1 || *picked != NULL)
        return STATUS_OK;
    for (size_t i = 0; i < snapshots->count; i++)
        text_join(names, sizeof names, ", ", device_name_text(snapshots->items[i].name).text);
    return FAIL(error, STATUS_INVALID, "%s has %s, but no %s; choose one with --from",
                snapshots->items[0].path, names, name);
}

NameText backup_stamp(const char *about)
{
    const time_t now = time(NULL);
    struct tm local;
    NameText stamp = {""};
    text_format(stamp.text, sizeof stamp.text, "%.80s-", about);
    for (char *mark = strpbrk(stamp.text, ":/"); mark != NULL; mark = strpbrk(mark, ":/"))
        *mark = '-';
    const size_t used = strlen(stamp.text);
    strftime(stamp.text + used, sizeof stamp.text - used, "%Y%m%d-%H%M%S",
             localtime_r(&now, &local));
    return stamp;
}

Path backup_free_name(const char *start, const char *about)
{
    const NameText stamp = backup_stamp(about);
    Path path;
    text_format(path.text, sizeof path.text, "%s%s.ini", start, stamp.text);
    for (int number = 2; access(path.text, F_OK) == 0; number++)
        text_format(path.text, sizeof path.text, "%s%s-%d.ini", start, stamp.text, number);
    return path;
}

bool backup_is_in(const char *path)
{
    char *text = NULL;
    Error error;
    const bool is_backup = file_read_text(path, INI_FILE_LIMIT, &text, &error) == STATUS_OK &&
                           text_contains(text, "[Backup]");
    free(text);
    return is_backup;
}
