#include "site/choices.h"

#include "base/text.h"
#include "site/port_file.h"
#include "site/project_edit.h"

static const char FOLDER[] = "chosen";

static bool is_of(const IniSection *section, DeviceName name)
{
    DeviceName own;
    Error error;
    return device_name_parse(section->name, &own, &error) == STATUS_OK &&
           own.driver->protocol == name.driver->protocol && own.address == name.address;
}

static Seat seat_on(const Port *port, DeviceName name)
{
    return seat_of_controller((Seat){name, project_port_number(port->options.project, port->name)});
}

static TableChoice choice_of(const ProjectDevice *member, const Catalogue *catalogue)
{
    return member != NULL ? (TableChoice){catalogue_type(catalogue, member->table), member->line,
                                          member->showed_signs}
                          : (TableChoice){NULL};
}

TableChoice choices_recall(const Port *port, DeviceName name, const Catalogue *catalogue)
{
    if (seat_on(port, name).port != 0)
        return choice_of(project_member(port->options.project, seat_on(port, name)), catalogue);
    Arena arena = {0};
    IniFile file = {0};
    TableChoice choice = {NULL};
    Error error;
    const bool usable = port_file_read(FOLDER, port->name, &arena, &file);
    for (size_t i = 1; usable && i < file.count; i++) {
        const IniSection *section = &file.sections[i];
        if (!is_of(section, name) ||
            line_parse(ini_value(section, "Line"), &choice.line, &error) != STATUS_OK)
            continue;
        choice.table = catalogue_type(catalogue, ini_value(section, "Table"));
        choice.showed_signs = text_equal(ini_value(section, "Signs"), "yes");
    }
    arena_free(&arena);
    return choice;
}

static void write_choice(FILE *out, const char *name, const char *table, const char *line,
                         const char *signs)
{
    fprintf(out, "\n[%s]\nTable=%s\nLine=%s\nSigns=%s\n", name, table, line, signs);
}

static Status store_in_project(Project *project, Seat seat, TableChoice choice, Error *error)
{
    ProjectEdit edit;
    const Status status = project_edit_begin(project, &edit, error);
    if (status == STATUS_OK) {
        project_edit_member(&edit, seat, "table", choice.table != NULL ? choice.table->name : "");
        project_edit_member(&edit, seat, "signs", choice.showed_signs ? "yes" : "");
    }
    if (status == STATUS_OK && choice.table != NULL && !seat.name.driver->is_on_network)
        project_edit_member(&edit, seat, "line", line_text(choice.line).text);
    return project_edit_end(&edit, status, error);
}

Status choices_remember(const Port *port, DeviceName name, TableChoice choice, Error *error)
{
    if (seat_on(port, name).port != 0)
        return store_in_project(port->options.project, seat_on(port, name), choice, error);
    Draft draft;
    const Status status = port_file_begin(FOLDER, port->name, &draft, error);
    if (status != STATUS_OK)
        return status;
    Arena arena = {0};
    IniFile file = {0};
    const bool usable = port_file_read(FOLDER, port->name, &arena, &file);
    for (size_t i = 1; usable && i < file.count; i++) {
        const IniSection *other = &file.sections[i];
        if (!is_of(other, name))
            write_choice(draft.stream, other->name, ini_value(other, "Table"),
                         ini_value(other, "Line"), ini_value(other, "Signs"));
    }
    arena_free(&arena);
    if (choice.table != NULL)
        write_choice(draft.stream, device_name_text(name).text, choice.table->name,
                     line_text(choice.line).text, choice.showed_signs ? "yes" : "no");
    return draft_commit(&draft, error);
}
