#include "cli/project_output.h"

#include "base/text.h"
#include "cli/changes.h"
#include "cli/output.h"
#include "site/membership.h"

static json_t *json_filled(const char *text)
{
    return json_text(text[0] != '\0' ? text : NULL);
}

static json_t *json_time(int64_t wall)
{
    return wall != 0 ? json_text(clock_iso(wall).text) : json_null();
}

static json_t *json_seat(const Project *project, Seat seat, json_t *further)
{
    json_t *device =
        json_pack("{s:o,s:o,s:i}", "device", json_text(device_name_text(seat.name).text), "port",
                  json_text(project->in_use[seat.port]), "project_port", (int)seat.port);
    json_object_update_new(json_labelled(device, project_label(project, seat)), further);
    return device;
}

static json_t *json_project(const Project *project, json_t *devices)
{
    const ProjectFile *file = &project->file;
    return json_pack("{s:o,s:o,s:o,s:o,s:o,s:o,s:o}", "project", json_text(project->folder.text),
                     "name", json_filled(file->name), "customer", json_filled(file->customer),
                     "note", json_filled(file->note), "found", json_time(file->found), "accepted",
                     json_time(file->accepted), "devices", devices);
}

static void print_head(const Project *project)
{
    const ProjectFile *file = &project->file;
    output_line("%s%s%s", project_title(project), file->customer[0] != '\0' ? ", " : "",
                file->customer);
    if (file->note[0] != '\0')
        output_line("%s", file->note);
    output_line(_("The reference: %s"), project_spell_reference(project).text);
    for (uint32_t number = 1; number <= PROJECT_PORT_LIMIT; number++) {
        char settings[ERROR_TEXT_SIZE] = "";
        const ProjectPort *port = &file->ports[number];
        for (Setting setting = SETTING_LINE; port->name != NULL && setting < SETTING_COUNT;
             setting++)
            if (port->settings[setting][0] != '\0')
                text_append(settings, sizeof settings, "  %s=%s", SETTING_NAMES[setting],
                            port->settings[setting]);
        if (port->name != NULL)
            output_line(_("Port %u: %s%s"), number, port->name, settings);
    }
}

void project_print(const Project *project, bool json)
{
    const ProjectFile *file = &project->file;
    json_t *devices = json_array();
    Columns columns = {0};
    if (!json) {
        print_head(project);
        columns_add_row(&columns,
                        (const char *[]){_("Device"), _("Label"), _("Type"), _("Line"), _("Note")},
                        5);
    }
    for (const ProjectDevice *each = file->members; each < file->members + file->member_count;
         each++) {
        const LineText line = each->line.baud != 0 ? line_text(each->line) : (LineText){""};
        if (json)
            json_array_append_new(
                devices,
                json_seat(project, each->seat,
                          json_pack("{s:o,s:o,s:o,s:o,s:i,s:o}", "type", json_filled(each->type),
                                    "version", json_filled(each->version), "table",
                                    json_filled(each->table), "line", json_filled(line.text),
                                    "zones", each->zones, "note", json_filled(each->note))));
        else
            columns_add_row(&columns,
                            (const char *[]){project_seat_text(project, each->seat).text,
                                             each->label, each->title, line.text, each->note},
                            5);
    }
    columns_print(&columns);
    if (json)
        output_json(json_project(project, devices));
    else
        json_decref(devices);
}

static json_t *json_checked(const Project *project, const Checked *checked)
{
    json_t *differences = json_array();
    for (size_t i = 0; i < checked->comparison.count; i++) {
        const Difference *each = &checked->comparison.items[i];
        json_array_append_new(differences,
                              json_pack("{s:o,s:o,s:o,s:o}", "key", json_text(each->key), "name",
                                        json_text(each->name), "reference",
                                        json_with_unit(&each->sides[0]), "now",
                                        json_with_unit(&each->sides[1])));
    }
    return json_seat(project, checked->seat,
                     json_pack("{s:s,s:o,s:o,s:o,s:o}", "state", VERDICT_NAMES[checked->verdict],
                               "was", json_filled(checked->was.text), "is",
                               json_filled(checked->is.text), "text",
                               json_filled(check_spell(checked).text), "differences", differences));
}

static void print_checked(const Checked *checked)
{
    const Error remark = check_spell(checked);
    if (remark.text[0] != '\0')
        output_line("%s: %s; %s",
                    caption_of(checked->label, device_name_text(checked->seat.name)).text,
                    _(VERDICT_NAMES[checked->verdict]), remark.text);
    Columns columns = {0};
    for (size_t i = 0; i < checked->comparison.count; i++) {
        const Difference *each = &checked->comparison.items[i];
        columns_add_row(&columns,
                        (const char *[]){"", each->key, each->name, compare_side(each, 0).text, "→",
                                         compare_side(each, 1).text},
                        6);
    }
    columns_print(&columns);
}

void project_print_check(const Project *project, const Check *check, bool json)
{
    json_t *devices = json_array();
    for (size_t i = 0; i < check->count; i++) {
        if (json)
            json_array_append_new(devices, json_checked(project, &check->items[i]));
        else
            print_checked(&check->items[i]);
    }
    if (json) {
        output_json(json_project(project, devices));
        return;
    }
    json_decref(devices);
    output_line(_("%s. Compared with %s."), check_summarise(check).text,
                project_spell_reference(project).text);
}

void project_print_census(const Project *project, const Census *census, bool json)
{
    json_t *devices = json_array();
    Columns columns = {0};
    for (Counted each = {0}; census_next(census, &each);) {
        const Seat seat = seat_of_controller(membership_seat(each.first));
        size_t settings = 0;
        for (size_t i = 0; each.failure == NULL && i < each.zones.count; i++)
            settings += snapshot_count(&each.zones.items[i]);
        Error saved;
        if (each.failure != NULL)
            error_format(&saved, "not read: %s", each.failure->error.text);
        else if (each.first->node.values.model == NULL)
            error_format(&saved, "no table, so only its type is saved");
        else
            error_format(&saved, "%zu settings saved", settings);
        if (json)
            json_array_append_new(
                devices, json_seat(project, seat,
                                   json_pack("{s:o,s:I,s:o}", "type",
                                             json_text(each.first->node.identity.type), "settings",
                                             (json_int_t)settings, "text", json_text(saved.text))));
        else
            columns_add_row(
                &columns,
                (const char *[]){
                    caption_of(project_label(project, seat), device_name_text(seat.name)).text,
                    device_title(each.first).text, saved.text},
                3);
    }
    columns_print(&columns);
    if (json)
        output_json(json_project(project, devices));
    else
        json_decref(devices);
}
