#include <string.h>

#include "base/nearest.h"
#include "base/text.h"
#include "cli/backup.h"
#include "cli/changes.h"
#include "cli/commands.h"
#include "cli/project_output.h"
#include "jobs/project_keep.h"
#include "jobs/project_seats.h"
#include "jobs/recent_projects.h"
#include "site/project_edit.h"

static Status read_census(Census *census, Error *error)
{
    return read_survey(census->devices, census->count, snapshot_take, &census->survey, error);
}

/* Scans, and reads what answers. A project's port that does not open ends none of the others. */
static Status take_census(Context *context, Census *census, Error *error)
{
    context->options.site.reads = true;
    Status status = scan_site(context, error);
    if (context->site == NULL)
        return status;
    *census = census_of_site(context->site);
    if (status == STATUS_PORT && context->project != NULL && census->count > 0) {
        output_remark("warning: %s", error->text);
        status = STATUS_OK;
    }
    if (status != STATUS_OK)
        return status;
    /* Without the user's word, such a station is listed as not read. */
    if (output_can_ask() && census_take_control(census, false, error) == STATUS_CONSENT &&
        output_ask(error->text))
        census_take_control(census, true, error);
    return read_census(census, error);
}

static void end_census(const Context *context, Census *census)
{
    census_free(census);
    if (context->site != NULL)
        site_unlock(context->site);
}

static Status require_devices(const Census *census, Error *error)
{
    return census->count > 0
               ? STATUS_OK
               : FAIL(error, STATUS_TIMEOUT, "no device answered, so nothing was saved");
}

static Status tell_stored(const Context *context, const Census *census, Error *error)
{
    project_print_census(context->project, census, context->json);
    fflush(stdout);
    return census->survey.failures == 0
               ? STATUS_OK
               : FAIL(error, STATUS_MISMATCH,
                      "not all could be read; \"project accept DEVICE\" takes one up later");
}

static void tell_tableless(const Census *census)
{
    for (Counted each = {0}; census_next(census, &each);)
        if (each.failure == NULL && each.first->node.values.model == NULL) {
            output_remark("warning: before any write, give each device without a table its own "
                          "with \"project accept DEVICE --table NAME\"; then \"project visit\" "
                          "saves its state as found");
            return;
        }
}

static Status run_new(Context *context, Error *error)
{
    const Options *options = &context->options;
    const NewProject plan = {.folder = context->arguments[1],
                             .name = options->values[OPTION_NAME],
                             .customer = options->values[OPTION_CUSTOMER]};
    if (context->project != NULL || options_has(options, OPTION_DEMO))
        return FAIL(error, STATUS_INVALID,
                    "a new project needs --port; to try one, start \"thermcon sim --link bus\" and "
                    "give --port bus");
    Census census = {0};
    Status status = project_check_new(&plan, error);
    if (status == STATUS_OK)
        status = take_census(context, &census, error);
    if (status == STATUS_OK)
        status = require_devices(&census, error);
    if (status == STATUS_OK)
        status = project_create(&plan, context->site, &census, &context->project, error);
    if (status == STATUS_OK) {
        status = tell_stored(context, &census, error);
        output_remark("the state as found is saved in %s; go on with --project %s", plan.folder,
                      plan.folder);
        tell_tableless(&census);
    }
    end_census(context, &census);
    return status;
}

static void tell_missing(const Context *context, const Census *census)
{
    const Project *project = context->project;
    for (size_t i = 0; !census->is_partial && i < project->file.member_count; i++) {
        const ProjectDevice *member = &project->file.members[i];
        const Seat seat = member->seat;
        const Caption name = caption_of(project_label(project, seat), device_name_text(seat.name));
        Counted found;
        if (seat.name.zone != 0 || project_check_port(context->site, seat) == NULL)
            continue;
        if (!census_find(census, seat, &found))
            output_remark("warning: %s is missing, and keeps its reference; if it is gone for "
                          "good: thermcon project forget %s",
                          name.text, project_seat_text(project, seat).text);
        else if (found.failure == NULL && found.zones.count < member->zones)
            output_remark(
                "warning: only %zu of the %u zones of %s answer; the others keep their reference. "
                "If they are gone for good, forget the controller and accept it anew",
                found.zones.count, member->zones, name.text);
    }
}

static Status take_named(Context *context, Census *census, Error *error)
{
    Status status = STATUS_OK;
    context->takes_tableless = context->skips_missing = true;
    for (size_t i = 1; status == STATUS_OK && i < context->argument_count; i++)
        status = lookup_devices(context, context->arguments[i], error);
    *census = census_of(context->devices, context->device_count);
    return status == STATUS_OK ? read_census(census, error) : status;
}

static Status run_accept(Context *context, Error *error)
{
    Census census = {0};
    const bool is_whole =
        context->argument_count == 1 ||
        (context->argument_count == 2 && text_equal(context->arguments[1], ALL_DEVICES));
    if (is_whole && options_has(&context->options, OPTION_TABLE))
        return FAIL(error, STATUS_INVALID, "--table needs the name of its device");
    Status status = (is_whole ? take_census : take_named)(context, &census, error);
    if (status == STATUS_OK)
        status = require_devices(&census, error);
    if (status == STATUS_OK)
        status = project_accept(context->project, &census, error);
    if (status == STATUS_OK) {
        status = tell_stored(context, &census, error);
        tell_missing(context, &census);
    }
    for (size_t i = 0;
         status == STATUS_OK && context->site != NULL && i < context->site->port_count; i++)
        if (port_is_gone(context->site->ports[i]))
            status = FAIL(error, STATUS_PORT, "nothing on %s was accepted",
                          context->site->ports[i]->name);
    end_census(context, &census);
    return status;
}

/* A difference that was seen is told even where something else could not be read. */
static Status outcome_of(const Check *check, Error *error)
{
    const size_t unread = check->verdicts[VERDICT_UNREAD];
    if (check->verdicts[VERDICT_SAME] + unread < check->count)
        return FAIL(error, STATUS_DIFFERENT, "%s", "");
    return unread == 0 ? STATUS_OK
                       : FAIL(error, STATUS_MISMATCH,
                              "not all could be read, so the check is not complete");
}

static Status run_check(Context *context, Error *error)
{
    const bool begins_visit = strcmp(context->arguments[0], "visit") == 0;
    Census census = {0};
    Check check = {0};
    Status status = project_check_references(context->project, context->catalogue, error);
    if (status == STATUS_OK && begins_visit && project_visit_is_under_way(context->project, error))
        status = changes_confirm(context, error->text, error);
    if (status == STATUS_OK)
        status = take_census(context, &census, error);
    if (status == STATUS_OK)
        status = project_check(context->site, &census, &check, error);
    if (status == STATUS_OK)
        project_print_check(context->project, &check, context->json);
    fflush(stdout);
    if (status == STATUS_OK && begins_visit)
        status = require_devices(&census, error);
    if (status == STATUS_OK && begins_visit)
        status = project_begin_visit(context->project, &census, error);
    if (status == STATUS_OK && begins_visit)
        output_remark("this is now the state as found, with which a report begins");
    if (status == STATUS_OK)
        status = outcome_of(&check, error);
    check_free(&check);
    end_census(context, &census);
    return status;
}

static Status run_show(Context *context, Error *error)
{
    (void)error;
    project_print(context->project, context->json);
    return STATUS_OK;
}

static Status run_set(Context *context, Error *error)
{
    static const char *const keys[] = {"name", "customer", "note"};
    ProjectEdit edit;
    Status status = project_edit_begin(context->project, &edit, error);
    for (size_t i = 1; status == STATUS_OK && i < context->argument_count; i++) {
        char *text = arena_text(&edit.ini.arena, context->arguments[i]);
        const int key = text_find(text_split(&text, '='), keys, COUNT_OF(keys));
        if (key >= 0 && text != NULL)
            status = project_check_text(text, NOTE_CHARACTERS, error);
        else
            status = FAIL(error, STATUS_INVALID, "give name=TEXT, customer=TEXT or note=TEXT");
        if (status == STATUS_OK)
            project_edit_plant(&edit, keys[key], text_trim(text));
    }
    status = project_edit_end(&edit, status, error);
    return status == STATUS_OK ? run_show(context, error) : status;
}

static Status find_controller(const Context *context, Seat *seat, Error *error)
{
    const Status status = device_list_one(context->project, context->arguments[1], seat, error);
    const ProjectDevice *member =
        status == STATUS_OK ? project_member(context->project, *seat) : NULL;
    if (status == STATUS_OK && (seat->name.zone != 0 || member == NULL))
        return FAIL(error, STATUS_INVALID, "%s is none of the project's controllers",
                    context->arguments[1]);
    if (status == STATUS_OK)
        *seat = member->seat;
    return status;
}

static Status run_move(Context *context, Error *error)
{
    Seat from;
    Seat to;
    Status status = find_controller(context, &from, error);
    if (status == STATUS_OK)
        status = seat_parse(context->arguments[2], &to, error);
    if (status != STATUS_OK)
        return status;
    to.port = to.port != 0 ? to.port : from.port;
    if (context->project->in_use[to.port] == NULL)
        return FAIL(error, STATUS_INVALID, "the project has no [Port %u]", to.port);
    status = project_move(context->project, context->catalogue, from, to, error);
    return status == STATUS_OK ? run_show(context, error) : status;
}

static Status run_forget(Context *context, Error *error)
{
    Seat seat;
    Status status = find_controller(context, &seat, error);
    if (status == STATUS_OK)
        status = project_forget(context->project, context->catalogue, seat, error);
    if (status != STATUS_OK)
        return status;
    output_remark("%s is out of the project; its settings are kept in %s", seat_text(seat).text,
                  project_path(context->project, PROJECT_BACKUPS).text);
    return run_show(context, error);
}

typedef struct {
    const char *name;
    const char *usage;
    size_t fewest;
    size_t most;
    Status (*run)(Context *context, Error *error);
} Verb;

static const Verb VERBS[] = {
    {"new", " DIR --port PORT", 1, 1, run_new},
    {"accept", " [DEVICES...]", 0, SIZE_MAX, run_accept},
    {"check", "", 0, 0, run_check},
    {"visit", "", 0, 0, run_check},
    {"show", "", 0, 0, run_show},
    {"set", " KEY=TEXT...", 1, SIZE_MAX, run_set},
    {"move", " DEVICE NAME", 2, 2, run_move},
    {"forget", " DEVICE", 1, 1, run_forget},
};

static Status check_call(const Context *context, const Verb *verb, Error *error)
{
    const size_t count = context->argument_count - 1;
    OptionSet allowed;
    for (Option option = OPTION_PORT; option < OPTION_COUNT; option++)
        allowed.has[option] = option == OPTION_TABLE ? verb->run == run_accept
                              : option == OPTION_NAME || option == OPTION_CUSTOMER
                                  ? verb->run == run_new
                                  : true;
    if (count < verb->fewest || count > verb->most)
        return FAIL(error, STATUS_INVALID, "%s; use: thermcon project %s%s",
                    count < verb->fewest ? _("too few arguments") : _("too many arguments"),
                    verb->name, verb->usage);
    return options_allow(&context->options, allowed, verb->name, error);
}

Status command_project(Context *context, Error *error)
{
    Nearest nearest = {.typed = context->arguments[0]};
    for (const Verb *verb = VERBS; verb < VERBS + COUNT_OF(VERBS); verb++) {
        nearest_offer(&nearest, verb->name);
        if (strcmp(verb->name, context->arguments[0]) != 0)
            continue;
        Status status = check_call(context, verb, error);
        if (status == STATUS_OK)
            status = verb->run(context, error);
        if (context->project != NULL)
            recent_projects_add(context->project);
        return status;
    }
    return FAIL(error, STATUS_INVALID, "there is no command \"project %s\"; %s",
                context->arguments[0],
                nearest_hint(&nearest, "", _("see thermcon project --help")).text);
}
