#include "cli/device_list.h"

#include <stdlib.h>
#include <string.h>

#include "base/nearest.h"
#include "base/text.h"

/* The name that a label stands for, also with zones after it, as in Extruder/2-9; or NULL. */
static const char *name_of_label(const Project *project, const char *text, Arena *arena)
{
    const ProjectDevice *member = project_labelled(project, text);
    const char *zones = member == NULL ? strrchr(text, '/') : NULL;
    if (zones != NULL && zones[1] >= '0' && zones[1] <= '9')
        member = project_labelled(project, arena_format(arena, "%.*s", (int)(zones - text), text));
    if (member == NULL || (zones != NULL && member->zones == 0))
        return NULL;
    return arena_format(arena, "%s%s@%u", device_name_text(member->seat.name).text,
                        zones != NULL ? zones : "", member->seat.port);
}

/* A label such as "A,B" or "Extruder/3" may read as other devices too. */
static Status check_is_unambiguous(const Project *project, const char *text, Arena *arena,
                                   Error *error)
{
    const ProjectDevice *member = project_labelled(project, text);
    const char *slash = strrchr(text, '/');
    if (member == NULL)
        return STATUS_OK;
    const ProjectDevice *first =
        strchr(text, ',') != NULL
            ? project_labelled(
                  project, text_trim(arena_format(arena, "%.*s", (int)strcspn(text, ","), text)))
            : NULL;
    const ProjectDevice *controller =
        slash != NULL
            ? project_labelled(project, arena_format(arena, "%.*s", (int)(slash - text), text))
            : NULL;
    const bool reads_as_zone =
        controller != NULL && controller->zones > 0 && slash[1] >= '0' && slash[1] <= '9';
    if (first == NULL && !reads_as_zone)
        return STATUS_OK;
    return FAIL(error, STATUS_INVALID,
                "\"%s\" is the label of %s, but reads as other devices too; give names such as "
                "that, or change the label",
                text, project_seat_text(project, member->seat).text);
}

static Status refuse_label(const Project *project, const char *text, Error *error)
{
    Nearest nearest = {.typed = text};
    for (size_t i = 0; i < project->file.member_count; i++)
        if (project->file.members[i].label[0] != '\0')
            nearest_offer(&nearest, project->file.members[i].label);
    return FAIL(error, STATUS_INVALID, "\"%s\" is neither a label nor a name such as tlk:1; %s",
                text, nearest_hint(&nearest, "", _("\"thermcon project show\" lists them")).text);
}

/* A write must not go to the wrong one of two devices with one name. */
static Status find_port(const Project *project, Seat *seat, bool of_its_family, Error *error)
{
    Seat own = seat_of_controller(*seat);
    for (own.port = 1; own.port <= PROJECT_PORT_LIMIT; own.port++) {
        const ProjectDevice *member =
            project->in_use[own.port] != NULL ? project_member(project, own) : NULL;
        if (member == NULL || (of_its_family && member->seat.name.driver != own.name.driver))
            continue;
        if (seat->port != 0) {
            const NameText name = device_name_text(seat->name);
            return FAIL(error, STATUS_INVALID,
                        "the project has %s@%u and %s@%u; give one of these, or its label",
                        name.text, seat->port, name.text, own.port);
        }
        seat->port = own.port;
    }
    return STATUS_OK;
}

static Status parse_name(const Project *project, const char *name, Seat *seat, Error *error)
{
    *seat = (Seat){0};
    if (project == NULL)
        return device_name_parse(name, &seat->name, error);
    if (!device_name_is_meant(name))
        return refuse_label(project, name, error);
    Status status = seat_parse(name, seat, error);
    if (status == STATUS_OK && seat->port != 0 && project->in_use[seat->port] == NULL)
        return FAIL(error, STATUS_INVALID, "the project has no [Port %u]", seat->port);
    for (int pass = 0; status == STATUS_OK && seat->port == 0 && pass < 2; pass++)
        status = find_port(project, seat, pass == 0, error);
    return status;
}

Status device_list_one(const Project *project, const char *text, Seat *seat, Error *error)
{
    Arena arena = {0};
    const char *trimmed = text_trim(arena_text(&arena, text));
    const char *name = name_of_label(project, trimmed, &arena);
    Status status = check_is_unambiguous(project, trimmed, &arena, error);
    if (status == STATUS_OK)
        status = parse_name(project, name != NULL ? name : text, seat, error);
    arena_free(&arena);
    return status;
}

typedef struct {
    DeviceList *list;
    const Project *project;
    Arena arena;
} Parser;

static void append(DeviceList *list, Named named)
{
    list->items = memory_extend(list->items, list->count, sizeof named);
    list->items[list->count++] = named;
}

/* Whether the controller has such zones, only it can tell; the rest is checked here. */
static Status add_name(Parser *parser, const char *name, Error *error)
{
    const size_t slash = strcspn(name, "/");
    const char *range = name + slash + strcspn(name + slash, "-@");
    const char *port = range + strcspn(range, "@");
    Named named = {0};
    int64_t last = 0;
    const Status status = parse_name(
        parser->project, arena_format(&parser->arena, "%.*s%s", (int)(range - name), name, port),
        &named.seat, error);
    if (status != STATUS_OK)
        return status;
    if (range != port &&
        !integer_parse(arena_format(&parser->arena, "%.*s", (int)(port - range - 1), range + 1),
                       named.seat.name.zone, 64, &last))
        return FAIL(error, STATUS_INVALID, "%s is no range of zones; give one such as /2-9", name);
    named.last_zone = (uint8_t)last;
    append(parser->list, named);
    return STATUS_OK;
}

/* NULL for what is no name, and for a station, whose name may have hyphens. */
static const Driver *numbered_family(Arena *arena, const char *name)
{
    char *rest = arena_text(arena, name);
    const Driver *driver = driver_named(text_split(&rest, ':'));
    return driver != NULL && rest != NULL && !driver->is_on_network ? driver : NULL;
}

static Status add_range(Parser *parser, const Driver *driver, const char *name, Error *error)
{
    const char *place = strchr(name, ':') + 1;
    const char *ending = place + strcspn(place, "/@");
    char *rest = arena_format(&parser->arena, "%.*s", (int)(ending - place), place);
    const char *start = text_split(&rest, '-');
    int64_t first = 0;
    int64_t last = 0;
    if (rest == NULL || start[0] == '\0')
        return add_name(parser, name, error);
    if (!integer_parse(start, driver->first_address, driver->last_address, &first) ||
        !integer_parse(text_trim(rest), first, driver->last_address, &last))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is no range of addresses; give one within %s:%u-%u", name,
                    driver->family, driver->first_address, driver->last_address);
    Status status = STATUS_OK;
    for (int64_t address = first; status == STATUS_OK && address <= last; address++)
        status = add_name(
            parser, arena_format(&parser->arena, "%s:%d%s", driver->family, (int)address, ending),
            error);
    return status;
}

/* all@2. */
static Status add_port(Parser *parser, const char *number, Error *error)
{
    const ProjectFile *file = &parser->project->file;
    int64_t port = 0;
    if (!integer_parse(number, 1, PROJECT_PORT_LIMIT, &port) ||
        parser->project->in_use[port] == NULL)
        return FAIL(error, STATUS_INVALID,
                    "\"%s\": give the number of a project's port after the @", number);
    const size_t before = parser->list->count;
    for (size_t i = 0; i < file->member_count; i++)
        if (file->members[i].seat.port == port && file->members[i].seat.name.zone == 0)
            append(parser->list, (Named){.seat = file->members[i].seat});
    return parser->list->count > before
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "there is no device to work on");
}

/* `before` is the family that a bare number stands for, or NULL. */
static Status add_piece(Parser *parser, const char *name, const Driver **before, Error *error)
{
    if (parser->project != NULL && text_starts_with(name, ALL_DEVICES "@"))
        return add_port(parser, name + strlen(ALL_DEVICES "@"), error);
    const Status status = check_is_unambiguous(parser->project, name, &parser->arena, error);
    if (status != STATUS_OK)
        return status;
    const char *labelled = name_of_label(parser->project, name, &parser->arena);
    const bool continues = *before != NULL && name[0] >= '0' && name[0] <= '9';
    if (labelled != NULL && continues && name[strspn(name, "0123456789-/@")] == '\0')
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" could be a label or an address here; put it first, or give %s", name,
                    labelled);
    if (labelled != NULL)
        name = labelled;
    else if (continues)
        name = arena_format(&parser->arena, "%s:%s", (*before)->family, name);
    const Driver *driver = numbered_family(&parser->arena, name);
    /* After a zone or a port, a bare number could be another of those. */
    *before = strpbrk(name, "/@") == NULL ? driver : NULL;
    return driver != NULL ? add_range(parser, driver, name, error) : add_name(parser, name, error);
}

Status device_list_add(DeviceList *list, const Project *project, const char *text, Error *error)
{
    Parser parser = {.list = list, .project = project};
    const Driver *before = NULL;
    char *rest = text_trim(arena_text(&parser.arena, text));
    /* A label may have commas. */
    const char separator = name_of_label(project, rest, &parser.arena) != NULL ? '\0' : ',';
    Status status = STATUS_OK;
    while (status == STATUS_OK && rest != NULL)
        status = add_piece(&parser, text_split(&rest, separator), &before, error);
    arena_free(&parser.arena);
    return status;
}

bool device_list_is_meant(const Project *project, const char *text)
{
    Arena arena = {0};
    char *rest = arena_text(&arena, text);
    const bool is_meant = device_name_is_meant(text) ||
                          (project != NULL && text_starts_with(text, ALL_DEVICES "@")) ||
                          name_of_label(project, text, &arena) != NULL ||
                          name_of_label(project, text_split(&rest, ','), &arena) != NULL;
    arena_free(&arena);
    return is_meant;
}

void device_list_free(DeviceList *list)
{
    free(list->items);
    *list = (DeviceList){0};
}
