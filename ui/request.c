#include "ui/request.h"

#include <stdlib.h>

#include "base/text.h"
#include "site/live.h"
#include "ui/dialogs.h"

enum { TEXT_SIZE = 1600 };
static const Micros FINISH_INTERVAL = 10 * MILLISECOND;

typedef enum { WRITES_VALUES, ACTS, CHOOSES_TABLE, CLEARS_LATCH } Purpose;

typedef struct UserRequest {
    Job job;
    Purpose purpose;
    bool submitted;
    uint32_t generation;
    Arena arena;
    Change *changes;
    size_t count;
    Order order;
    const char *table;
    WriteOptions options;
    Status status;
    Error error;
} UserRequest;

/* In the port's thread. */
static void run(Job *job)
{
    UserRequest *request = (UserRequest *)job;
    Device *device = job->device;
    if (device->generation != request->generation)
        request->status =
            FAIL(&request->error, STATUS_MISMATCH, "it is another device now; nothing was written");
    else if (request->purpose == WRITES_VALUES)
        request->status = write_changes(device, request->changes, request->count, &request->options,
                                        &request->error);
    else if (request->purpose == ACTS)
        request->status =
            action_perform(device, &request->order, &request->options, &request->error);
    else if (request->purpose == CHOOSES_TABLE)
        request->status = device_choose_table(device, request->table, &request->error);
    else
        device->node.latched = 0;
}

static UserRequest *begin(Console *console, Purpose purpose)
{
    UserRequest *request = memory_new(1, sizeof *request);
    *request = (UserRequest){
        .job = {.run = run, .device = console->device},
        .purpose = purpose,
        .generation = console->device->generation,
        .options = {.is_volatile = console->is_volatile,
                    .consents = console->setup->agrees ? CONSENT_ALL : 0},
    };
    console->request = request;
    return request;
}

static void drop(Console *console)
{
    if (console->request != NULL)
        arena_free(&console->request->arena);
    free(console->request);
    console->request = NULL;
}

static void answered(Console *console, bool yes)
{
    UserRequest *request = console->request;
    if (!yes) {
        drop(console);
        console_say(console, STYLE_PLAIN, "Nothing was written.");
        return;
    }
    request->options.consents |= (uint32_t)request->options.asked;
    request->submitted = true;
    console_say(console, STYLE_PLAIN, "%s: working…", device_label(request->job.device).text);
    site_submit(&request->job);
}

static bool is_free(Console *console)
{
    if (console->device == NULL)
        console_say(console, STYLE_WARNING, "No device has been found yet.");
    else if (console->request != NULL)
        console_say(console, STYLE_WARNING, "The last write is still under way.");
    return console->device != NULL && console->request == NULL;
}

bool request_may_begin(Console *console)
{
    const Device *device = console->device;
    if (!is_free(console))
        return false;
    const NameText name = device_label(device);
    if (device->node.values.model == NULL)
        console_say(console, STYLE_WARNING, "%s: %s", name.text, device->trouble.text);
    else if (device->node.driver->write == NULL)
        console_say(console, STYLE_WARNING,
                    "%s: %s's protocol is read-only; make changes on the device itself.", name.text,
                    device->node.driver->vendor);
    else if (console->site->options.bus.read_only)
        console_say(console, STYLE_WARNING,
                    "Nothing is written in read-only mode; start without --read-only.");
    else
        return true;
    return false;
}

static void confirm(Console *console, const char *verb, const char *text)
{
    char title[96];
    text_format(title, sizeof title, "%s %s%s?", verb, device_label(console->device).text,
                console->is_volatile ? " (RAM only)" : "");
    dialog_confirm(console, title, text, "y Yes|n No", answered);
}

void request_write(Console *console, const Assignment *assignments, size_t count)
{
    const Values *values = &console->device->node.values;
    UserRequest *request = begin(console, WRITES_VALUES);
    char text[TEXT_SIZE] = "";
    request->changes = arena_new(&request->arena, count, sizeof(Change));
    for (const Assignment *wish = assignments; wish < assignments + count; wish++) {
        const Param *param = &values->model->params[wish->param];
        const Stated before = write_state(values, wish->param, &values->readings[wish->param]);
        const Stated wanted = write_state(values, wish->param, &wish->value);
        /* The write path parses and checks again, against the device as it is by then. */
        request->changes[request->count++] = (Change){
            .key = param->key,
            .text = arena_text(&request->arena,
                               value_spell_exactly(values, wish->param, &wish->value).text),
            .agreed_unit = arena_text(&request->arena, wanted.unit.text)};
        char step[ERROR_TEXT_SIZE];
        write_spell_step(&before, &wanted, step, sizeof step);
        if (count == 1 || !reading_equal(&before.reading, &wanted.reading))
            text_append(text, sizeof text, "%s%s  %s", text[0] != '\0' ? "\n" : "",
                        param->full_name, step);
    }
    confirm(console, "Write to",
            text[0] != '\0' ? text : "Nothing differs, as far as was last read.");
}

static Action action_of(Command command)
{
    return command == COMMAND_ON    ? ACTION_ON
           : command == COMMAND_OFF ? ACTION_OFF
           : command == COMMAND_ACK ? ACTION_ACK
                                    : ACTION_AUTOTUNE;
}

/* A device without an acknowledgement of its own may still have told of a reset, once. */
static bool clears_latch(const Device *device, Command command)
{
    return command == COMMAND_ACK && device != NULL && device->node.latched != 0 &&
           !device_offers(device, ACTION_ACK);
}

bool request_offers(const Console *console, Command command)
{
    const Device *device = console->device;
    if (clears_latch(device, command))
        return true;
    if (device == NULL || console->site->options.bus.read_only ||
        !device_offers(device, action_of(command)))
        return false;
    Live live;
    live_of(device, &live);
    if (command == COMMAND_ACK)
        return live.alarm_count > 0;
    return command == COMMAND_TUNE || (command == COMMAND_ON) == (live.mode == MODE_OFF);
}

void request_command(Console *console, Command command)
{
    static const char *const questions[ACTION_COUNT] = {
        [ACTION_ON] = "Switch control ON. The outputs start to heat or cool.",
        [ACTION_OFF] = "Switch control OFF. The outputs stop, and so does a running program.",
        [ACTION_ACK] = "Acknowledge the alarm. An output that it has switched off may start again.",
        [ACTION_AUTOTUNE] =
            "Start self-tuning. It swings the output, then replaces the PID values.",
    };
    const Action action = action_of(command);
    if (clears_latch(console->device, command) && is_free(console)) {
        begin(console, CLEARS_LATCH);
        answered(console, true);
    } else if (request_may_begin(console) && !device_offers(console->device, action)) {
        console_say(console, STYLE_WARNING, "A %s has no action \"%s\".",
                    device_title(console->device).text, ACTION_NAMES[action]);
    } else if (request_may_begin(console)) {
        begin(console, ACTS)->order.action = action;
        confirm(console, "Send to", questions[action]);
    }
}

void request_start(Console *console, uint32_t segment)
{
    if (!request_may_begin(console))
        return;
    char text[96];
    UserRequest *request = begin(console, ACTS);
    request->order =
        (Order){.action = ACTION_START, .argument = arena_format(&request->arena, "%u", segment)};
    text_format(text, sizeof text, "Start the program at segment %u, and switch control on.",
                segment);
    confirm(console, "Send to", text);
}

static void table_chosen(Console *console, const char *name)
{
    if (!is_free(console))
        return;
    UserRequest *request = begin(console, CHOOSES_TABLE);
    request->table = arena_text(&request->arena, name);
    answered(console, true);
}

void request_table(Console *console)
{
    if (!is_free(console))
        return;
    const Catalogue *catalogue = console->site->catalogue;
    const Node *node = &console->device->node;
    const char **names = memory_new(catalogue->type_count, sizeof *names);
    size_t count = 0;
    size_t current = 0;
    for (size_t i = 0; i < catalogue->type_count; i++) {
        if (catalogue->types[i] == node->identity.table)
            current = count;
        if (text_equal(catalogue->types[i]->family, node->driver->family))
            names[count++] = catalogue->types[i]->name;
    }
    char title[64];
    text_format(title, sizeof title, "Table for %s", device_label(console->device).text);
    dialog_choose(console, title, names, count, current, table_chosen);
    free(names);
}

static void spell_result(const UserRequest *request, char *out, size_t size)
{
    size_t written = 0;
    for (size_t i = 0; i < request->count; i++)
        written += request->changes[i].outcome == OUTCOME_WRITTEN;
    char outcome[ERROR_TEXT_SIZE];
    text_format(out, size, "%s ", device_label(request->job.device).text);
    if (request->status != STATUS_OK) {
        text_append(out, size, "%s%s", request->error.text,
                    request->status == STATUS_CONSENT ? " Not answered, so nothing was written."
                                                      : "");
    } else if (request->purpose == WRITES_VALUES && request->count == 1) {
        write_spell_outcome(&request->changes[0], outcome, sizeof outcome);
        text_append(out, size, "%s %s", request->changes[0].label, outcome);
    } else if (request->purpose == WRITES_VALUES) {
        text_append(out, size, "%zu of %zu values differed, and were written and read back",
                    written, request->count);
    } else if (request->purpose == CHOOSES_TABLE) {
        text_append(out, size, "now uses the table %s", request->table);
    } else {
        text_append(out, size, "%s",
                    request->purpose == ACTS ? request->order.result : "reset noted");
    }
}

void request_attend(Console *console)
{
    UserRequest *request = console->request;
    if (request == NULL || !request->submitted || !request->job.done)
        return;
    /* What is being typed is not taken away; the outcome waits for it. */
    if (console->dialog != NULL && request->status != STATUS_OK)
        return;
    char text[sizeof console->message];
    if (request->status == STATUS_CONSENT) {
        request->submitted = false;
        text_format(text, sizeof text, "%s: %s", device_label(request->job.device).text,
                    request->error.text);
        console->message[0] = '\0';
        dialog_confirm(
            console, request->options.asked == CONSENT_TABLE ? "Trust this table?" : "Remote mode",
            text, "y Yes|n No", answered);
        return;
    }
    spell_result(request, text, sizeof text);
    console_say(console, request->status == STATUS_OK ? STYLE_GOOD : STYLE_ALARM, "%s", text);
    if (request->status != STATUS_OK)
        dialog_notice(console, "Failed", text);
    drop(console);
}

void request_finish(Console *console, Error *outcome)
{
    const UserRequest *request = console->request;
    site_lock(console->site);
    while (request != NULL && request->submitted && !request->job.done) {
        site_unlock(console->site);
        clock_sleep(FINISH_INTERVAL);
        site_lock(console->site);
    }
    if (request != NULL && request->submitted)
        spell_result(request, outcome->text, sizeof outcome->text);
    site_unlock(console->site);
    drop(console);
}
