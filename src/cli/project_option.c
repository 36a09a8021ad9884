#include "cli/project_option.h"

#include <string.h>

#include "base/text.h"
#include "cli/config.h"
#include "cli/device_list.h"
#include "jobs/project_states.h"

Status project_option_open(Context *context, Error *error)
{
    Options *options = &context->options;
    if (options_has(options, OPTION_DEMO))
        return FAIL(error, STATUS_INVALID, "--demo takes the place of --project; give one of them");
    if (options->ports.count > PROJECT_PORT_LIMIT)
        return FAIL(error, STATUS_INVALID, "give at most %d ports", PROJECT_PORT_LIMIT);
    const Status status = project_open(options->values[OPTION_PROJECT], &context->project, error);
    for (size_t i = 0; status == STATUS_OK && i < options->ports.count; i++) {
        const char *given = options->ports.items[i];
        const size_t digits = strspn(given, "0123456789");
        int64_t number = 0;
        if (digits == 0 || given[digits] != '=')
            continue;
        if (!integer_parse(arena_format(&options->config, "%.*s", (int)digits, given), 1,
                           PROJECT_PORT_LIMIT, &number) ||
            context->project->in_use[number] == NULL)
            return FAIL(error, STATUS_INVALID, "--port %s: the project has no port of that number",
                        given);
        options->ports.items[i] = given + digits + 1;
        context->stand_ins[i] = (uint32_t)number;
    }
    return status;
}

static size_t count_ports(const Project *project, uint32_t *last)
{
    size_t count = 0;
    for (uint32_t number = 1; number <= PROJECT_PORT_LIMIT; number++) {
        if (project->in_use[number] != NULL) {
            *last = number;
            count++;
        }
    }
    return count;
}

static Status ask_for_number(const Project *project, const char *given, Error *error)
{
    char ports[ERROR_TEXT_SIZE / 2] = "";
    for (uint32_t number = 1; number <= PROJECT_PORT_LIMIT; number++)
        if (project->in_use[number] != NULL)
            text_append(ports, sizeof ports, "%s%u=%s", ports[0] != '\0' ? ", " : "", number,
                        project->file.ports[number].name);
    return FAIL(error, STATUS_INVALID,
                "say which of the project's ports (%s) it stands in for, as in --port 1=%s", ports,
                given);
}

/* Not by their order: with two lines swapped, each tlk:1 would get the other's writes. */
static Status stand_in(Context *context, Error *error)
{
    Project *project = context->project;
    const Words *given = &context->options.ports;
    const char *names[PROJECT_PORT_LIMIT + 1] = {NULL};
    uint32_t only = 0;
    const bool has_one = count_ports(project, &only) == 1;
    for (size_t i = 0; i < given->count; i++) {
        uint32_t number = context->stand_ins[i];
        if (number == 0)
            number = has_one ? only : project_port_number(project, given->items[i]);
        if (number == 0)
            return ask_for_number(project, given->items[i], error);
        if (names[number] != NULL)
            return FAIL(error, STATUS_INVALID, "two ports are given for the project's port %u",
                        number);
        names[number] = given->items[i];
    }
    for (uint32_t number = 1; number <= PROJECT_PORT_LIMIT; number++)
        if (names[number] != NULL)
            project->in_use[number] = names[number];
    return STATUS_OK;
}

static Status list_ports(const Project *project, Options *options, Error *error)
{
    options->ports.count = 0;
    for (uint32_t number = 1; number <= PROJECT_PORT_LIMIT; number++) {
        const char *name = project->in_use[number];
        if (name == NULL)
            continue;
        for (uint32_t other = 1; other < number; other++)
            if (project->in_use[other] != NULL && site_is_same_port(project->in_use[other], name))
                return FAIL(error, STATUS_INVALID,
                            "%s would be both port %u and port %u of the project; give each its "
                            "own with --port N=PORT",
                            name, other, number);
        options_add_port(options, name);
    }
    return STATUS_OK;
}

Status project_option_apply(Context *context, Error *error)
{
    Options *options = &context->options;
    Project *project = options->site.port.project = context->project;
    bool *overridden = project->overridden;
    for (Setting setting = SETTING_LINE; setting < SETTING_COUNT; setting++)
        overridden[setting] = options->stated.has[options_named(SETTING_NAMES[setting])];
    /* These two contradict each other, so either one takes the place of both. */
    if (overridden[SETTING_ALL_LINES] && !overridden[SETTING_LINE])
        setting_reset(&options->site, SETTING_LINE);
    overridden[SETTING_LINE] = overridden[SETTING_ALL_LINES] =
        overridden[SETTING_LINE] || overridden[SETTING_ALL_LINES];
    const char *gsdml = project->file.gsdml;
    if (gsdml[0] != '\0' && !options->stated.has[OPTION_GSDML]) {
        options->given.has[OPTION_GSDML] = true;
        options->values[OPTION_GSDML] =
            gsdml[0] == '/' ? gsdml
                            : arena_text(&options->config, project_path(project, gsdml).text);
    }
    /* A backup knows its devices by their names alone. */
    const char *from = options->values[OPTION_FROM];
    Seat seat;
    if (from != NULL && !device_name_is_meant(from) &&
        device_list_one(project, from, &seat, error) == STATUS_OK)
        options->values[OPTION_FROM] =
            arena_text(&options->config, device_name_text(seat.name).text);
    Status status = stand_in(context, error);
    if (status == STATUS_OK)
        status = list_ports(project, options, error);
    return status == STATUS_OK ? config_guard_ports(options, error) : status;
}
