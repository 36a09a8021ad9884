#include "ui/flows/project_menu.h"

#include <string.h>

#include "base/text.h"
#include "jobs/project_seats.h"
#include "site/membership.h"
#include "site/project_edit.h"
#include "ui/flows/project_jobs.h"
#include "ui/state/checked.h"
#include "ui/state/task.h"

/* What the open question is about. */
static struct {
    Input folder;
    Input name;
    Input customer;
    const char *key;
    Device *device; /* NULL: the plant */
    Seat seat;
} asked;

static Project *project_of(const Console *console)
{
    return console->site->options.port.project;
}

static void customer_typed(Console *console, const char *text)
{
    text_copy(asked.customer.text, sizeof asked.customer.text, text);
    project_jobs_start(console, PROJECT_NEW,
                       &(NewProject){.folder = asked.folder.text,
                                     .name = asked.name.text,
                                     .customer = asked.customer.text});
}

static void name_typed(Console *console, const char *text)
{
    (void)console;
    text_copy(asked.name.text, sizeof asked.name.text, text);
    dialog_edit(_("The customer"), "", customer_typed);
}

static void folder_typed(Console *console, const char *text)
{
    (void)console;
    Error error;
    text_copy(asked.folder.text, sizeof asked.folder.text, text);
    if (project_check_new(&(NewProject){.folder = text}, &error) == STATUS_OK)
        dialog_edit(_("The plant's name"), "", name_typed);
    else
        dialog_notice(_("Failed"), error.text);
}

static void end_edit(Console *console, Status status, Error *error)
{
    if (status == STATUS_OK)
        status = membership_refresh(console->site, error);
    if (status == STATUS_OK)
        console_say(console, STYLE_GOOD, "Saved in %s",
                    project_path(project_of(console), PROJECT_FILE).text);
    else
        dialog_notice(_("Failed"), error->text);
}

static void text_typed(Console *console, const char *text)
{
    const Device *device = asked.device;
    Error error;
    const Status status = device == NULL
                              ? project_describe(project_of(console), asked.key, text, &error)
                              : project_annotate(project_of(console), asked.seat,
                                                 device->port->bus != NULL ? device->node.peer.line
                                                                           : (LineSettings){0},
                                                 asked.key, text, &error);
    end_edit(console, status, &error);
}

static void ask_text(Console *console, const char *title, const char *key, const char *text)
{
    asked.key = key;
    if (strlen(text) < sizeof(Input))
        dialog_edit(title, text, text_typed);
    else
        console_say(console, STYLE_WARNING, "That text is too long to edit here; it is in %s.",
                    project_path(project_of(console), PROJECT_FILE).text);
}

/* In the list of devices, a row is a whole controller. */
static bool take_selected(Console *console)
{
    asked.device = console->device;
    asked.seat = console->device != NULL ? membership_seat(console->device) : (Seat){0};
    if (console->screen == SCREEN_DEVICES)
        asked.seat = seat_of_controller(asked.seat);
    if (asked.seat.port == 0)
        console_say(console, STYLE_WARNING, "That needs a device of a project; J makes one.");
    return asked.seat.port != 0;
}

static void ask_of_device(Console *console, bool is_label)
{
    if (!take_selected(console))
        return;
    const ProjectDevice *member = project_member(project_of(console), asked.seat);
    char title[sizeof(NameText) + 32];
    text_format(title, sizeof title, is_label ? _("The label of %s") : _("The note on %s"),
                seat_text(asked.seat).text);
    ask_text(console, title, is_label ? "label" : "note",
             member == NULL ? ""
             : is_label     ? member->label
                            : member->note);
}

void project_ask_label(Console *console)
{
    ask_of_device(console, true);
}

static void forget_answered(Console *console, bool yes)
{
    Error error;
    const Site *site = console->site;
    if (!yes || !task_may_begin(console))
        return;
    const Status status = project_forget(project_of(console), site->catalogue, asked.seat, &error);
    for (size_t i = site->device_count; status == STATUS_OK && i-- > 0;)
        if (device_is_sibling(site->devices[i], asked.device) &&
            site->devices[i]->presence == PRESENCE_SILENT)
            site_retire_device(site->devices[i]);
    end_edit(console, status, &error);
}

static void accept_all_answered(Console *console, bool yes)
{
    if (yes)
        project_jobs_start(console, PROJECT_ACCEPT, NULL);
}

static void visit_answered(Console *console, bool yes)
{
    if (yes)
        project_jobs_start(console, PROJECT_VISIT, NULL);
}

static void accept_one_answered(Console *console, bool yes)
{
    if (yes)
        project_jobs_accept_selected(console);
}

static void confirm(const char *title, const char *subject, const char *text,
                    void (*answered)(Console *console, bool yes))
{
    char own[sizeof(Caption) + 64];
    text_format(own, sizeof own, title, subject);
    dialog_confirm(own, text, _("y Yes|n No"), answered);
}

typedef enum {
    ENTRY_CHECK,
    ENTRY_LAST_CHECK,
    ENTRY_VISIT,
    ENTRY_ACCEPT_ALL,
    ENTRY_ACCEPT_ONE,
    ENTRY_LABEL,
    ENTRY_NOTE,
    ENTRY_FORGET,
    ENTRY_NAME,
    ENTRY_CUSTOMER,
    ENTRY_PLANT_NOTE,
    ENTRY_COUNT,
} Entry;

static const char *const ENTRIES[ENTRY_COUNT] = {
    [ENTRY_CHECK] = N_("Check the plant against its reference"),
    [ENTRY_LAST_CHECK] = N_("Show the last check again"),
    [ENTRY_VISIT] = N_("Begin a visit: check, and save the state as found"),
    [ENTRY_ACCEPT_ALL] = N_("Accept all settings as the reference"),
    [ENTRY_ACCEPT_ONE] = N_("Accept this device's settings"),
    [ENTRY_LABEL] = N_("This device's label"),
    [ENTRY_NOTE] = N_("This device's note"),
    [ENTRY_FORGET] = N_("Take this device out of the project"),
    [ENTRY_NAME] = N_("The plant's name"),
    [ENTRY_CUSTOMER] = N_("The customer"),
    [ENTRY_PLANT_NOTE] = N_("The note on the plant"),
};

static void entry_picked(Console *console, size_t place)
{
    const ProjectFile *file = &project_of(console)->file;
    const char *accepting = _("Checks and restores then go by the present settings. The old "
                              "reference is kept in the project's backups.");
    Error question;
    asked.device = NULL;
    if (place == ENTRY_LAST_CHECK && checked_last()->check.count > 0)
        console->screen = SCREEN_CHECK;
    else if (place == ENTRY_VISIT && project_visit_is_under_way(project_of(console), &question))
        dialog_confirm(_("A new visit?"), question.text, _("y Yes|n No"), visit_answered);
    else if (place <= ENTRY_VISIT)
        project_jobs_start(console, place == ENTRY_VISIT ? PROJECT_VISIT : PROJECT_CHECK, NULL);
    else if (place == ENTRY_ACCEPT_ALL)
        confirm(_("Accept %s?"), _("all devices"), accepting, accept_all_answered);
    else if (place == ENTRY_ACCEPT_ONE && take_selected(console))
        confirm(_("Accept %s?"), device_controller_caption(asked.device).text, accepting,
                accept_one_answered);
    else if (place == ENTRY_LABEL || place == ENTRY_NOTE)
        ask_of_device(console, place == ENTRY_LABEL);
    else if (place == ENTRY_FORGET && take_selected(console))
        confirm(_("Take out %s?"), device_controller_caption(asked.device).text,
                _("Its label and note go. Its settings are kept in the project's backups."),
                forget_answered);
    else if (place == ENTRY_NAME)
        ask_text(console, _(ENTRIES[place]), "name", file->name);
    else if (place == ENTRY_CUSTOMER)
        ask_text(console, _(ENTRIES[place]), "customer", file->customer);
    else if (place == ENTRY_PLANT_NOTE)
        ask_text(console, _(ENTRIES[place]), "note", file->note);
}

void project_menu_open(Console *console)
{
    if (project_of(console) != NULL)
        dialog_menu(project_title(project_of(console)), ENTRIES, ENTRY_COUNT, entry_picked);
    else if (*console->setup->sim != NULL)
        console_say(
            console, STYLE_WARNING,
            "A project needs a lasting port; to try one, start \"thermcon sim --link bus\".");
    else if (task_may_begin(console))
        dialog_prompt(_("A folder for the new project"), "", folder_typed);
}
