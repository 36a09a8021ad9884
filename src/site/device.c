#include "site/device.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "site/device_table.h"
#include "site/membership.h"
#include "site/stations.h"

static const Micros IDENTITY_LIFETIME = SECOND;
static const Micros STATE_LIFETIME = 3 * SECOND;

Device *device_new(DeviceName name, Port *port, LineSettings line, Catalogue *catalogue)
{
    const Protocol *protocol =
        port->kind->is_modbus_tcp ? name.driver->tcp_protocol : name.driver->protocol;
    Device *device = memory_new(1, sizeof *device);
    device->port = port;
    device->catalogue = catalogue;
    device->node = (Node){
        .driver = name.driver,
        .bus = port->bus,
        .network = port->network,
        .peer = {.protocol = protocol,
                 .address = name.address,
                 .line = line.baud != 0 ? line : protocol->factory_line},
        .line_is_fixed = line.baud != 0,
        .zone = name.zone,
    };
    text_copy(device->node.station, sizeof device->node.station, name.station);
    error_format(&device->trouble, "it has not answered yet");
    device_expect_table(device, NULL);
    membership_take_label(device);
    return device;
}

void device_set_zone(Device *device, uint8_t zone)
{
    device->node.zone = zone;
    membership_take_label(device);
}

Device *device_new_zone(const Device *first, uint8_t zone)
{
    Device *device = memory_new(1, sizeof *device);
    *device = *first;
    device_set_zone(device, zone);
    device->node.values = (Values){0};
    memset(device->histories, 0, sizeof device->histories);
    node_use_model(&device->node, first->node.values.model);
    return device;
}

void device_free(Device *device)
{
    if (device != NULL)
        values_free(&device->node.values);
    for (size_t i = 0; device != NULL && i < CHANNEL_LIMIT; i++)
        free(device->histories[i]);
    free(device);
}

DeviceName device_name(const Device *device)
{
    return device_name_of(&device->node);
}

Caption device_caption(const Device *device)
{
    return caption_of(device->label, device_id(device));
}

NameText device_short_name(const Device *device)
{
    return label_or_name(device->label.text, distinct_name(device->label, device_id(device)).text);
}

DeviceLabel device_controller_label(const Device *device)
{
    return project_label(device->port->options.project,
                         seat_of_controller(membership_seat(device)));
}

Caption device_controller_caption(const Device *device)
{
    return caption_of(device_controller_label(device), device_controller(device));
}

NameText device_controller(const Device *device)
{
    DeviceName name = device_name(device);
    name.zone = 0;
    return device_name_text(name);
}

bool device_is_sibling(const Device *a, const Device *b)
{
    return a->port == b->port && a->node.driver == b->node.driver &&
           a->node.peer.address == b->node.peer.address &&
           strcmp(a->node.station, b->node.station) == 0;
}

NameText device_line(const Device *device)
{
    const KnownStation *known = station_of(device);
    NameText out = {""};
    text_copy(out.text, sizeof out.text, _("offline"));
    if (known != NULL)
        out = station_address(&known->station);
    else if (device->port->kind->is_modbus_tcp)
        text_copy(out.text, sizeof out.text, "Modbus TCP");
    else if (!device->is_offline)
        text_copy(out.text, sizeof out.text, line_text(device->node.peer.line).text);
    return out;
}

NameText device_id(const Device *device)
{
    return device_name_text(device_name(device));
}

const char *device_fit_name(const Device *device)
{
    static const char *const names[] = {[FIT_UNKNOWN] = N_("unknown"),
                                        [FIT_EXACT] = N_("exact"),
                                        [FIT_INFERRED] = N_("inferred"),
                                        [FIT_CHOSEN] = N_("chosen")};
    return names[device->node.identity.fit];
}

NameText device_title(const Device *device)
{
    const Identity *identity = &device->node.identity;
    const bool is_nameless = identity_is_nameless(identity);
    const bool own_table = identity->fit == FIT_EXACT || identity->fit == FIT_INFERRED ||
                           (identity->fit == FIT_CHOSEN && is_nameless);
    NameText out = {""};
    text_copy(out.text, sizeof out.text,
              own_table     ? identity->table->title
              : is_nameless ? _("Modbus device")
                            : identity->type);
    return out;
}

void device_describe(const Device *device, char *out, size_t size)
{
    const Node *node = &device->node;
    const Identity *identity = &node->identity;
    text_copy(out, size, device_title(device).text);
    if (node->sales_code[0] != '\0')
        text_append(out, size, " (%s)", node->sales_code);
    if (identity->version[0] != '\0')
        text_append(out, size, _(" version %s"), identity->version);
    if (identity->table != NULL && (identity->fit != FIT_EXACT || identity->version[0] != '\0'))
        text_append(out, size, _(", table %s"), identity->table->name);
    if (identity->table != NULL && identity->fit != FIT_EXACT)
        text_append(out, size, " (%s)", _(device_fit_name(device)));
    text_append(out, size, ", %s%s", device_line(device).text,
                node->driver->write == NULL ? _(", read-only protocol") : "");
}

typedef struct {
    Catalogue *catalogue;
    Identity found;
} Identification;

static Status ask_identity(Node *node, Purpose purpose, void *context, Error *error)
{
    Identification *asked = context;
    Identity again = {.driver = node->driver, .address = node->peer.address};
    asked->found = again;
    Status status = node->driver->identify(node, purpose, asked->catalogue, &asked->found, error);
    const Identity *found = &asked->found;
    /* Another client's reply in place of ours looks like a type that no table is made for. */
    if (status != STATUS_OK || node_sharing(node) == SHARING_NONE || found->fit == FIT_EXACT)
        return status;
    status = node->driver->identify(node, purpose, asked->catalogue, &again, error);
    const bool agrees = again.table == found->table && strcmp(again.type, found->type) == 0 &&
                        strcmp(again.version, found->version) == 0;
    return status == STATUS_OK && !agrees ? round_doubt(node->bus, error) : status;
}

Status device_identify(Device *device, Purpose purpose, Error *error)
{
    Node *node = &device->node;
    Identification asked = {.catalogue = device->catalogue};
    const Status status = node_run_round(node, purpose, ask_identity, &asked, error);
    Identity found = asked.found;
    node->remembered = NULL;
    if (status != STATUS_OK)
        return status;
    /* A question that went unanswered does not make it another device, nor a busy one an unknown.
     */
    const bool had_own_table =
        node->identity.fit == FIT_EXACT || node->identity.fit == FIT_INFERRED;
    if (found.table == NULL && found.unanswered == STATUS_REFUSED &&
        (had_own_table || purpose != PURPOSE_SCAN))
        return FAIL(error, STATUS_REFUSED, "it stays busy, so its type is not known; try again");
    if (found.table == NULL && found.unanswered != STATUS_OK && had_own_table)
        return FAIL(error, found.unanswered, "it did not answer all questions about its type");
    text_disarm(found.type);
    const Identity *known = &node->identity;
    /* A version that did not come this time is no other version. */
    const bool same = device->identified != 0 && strcmp(found.type, known->type) == 0 &&
                      (strcmp(found.version, known->version) == 0 ||
                       (found.table == known->table && found.version[0] == '\0')) &&
                      found.address == known->address && device_keeps_its_table(device, &found);
    device->identified = clock_now();
    if (!same)
        device_take_identity(device, &found);
    node->identity.zones = found.zones;
    membership_take_label(device);
    return STATUS_OK;
}

Status device_open(Device *device, Purpose purpose, Error *error)
{
    const Status status = device_identify(device, purpose, error);
    const Identity *identity = &device->node.identity;
    DeviceName right = device_name(device);
    if (status != STATUS_OK)
        return status;
    if (identity->address != right.address) {
        right.address = identity->address;
        return FAIL(error, STATUS_INVALID, "this is a further address of %s; use that name",
                    device_name_text(right).text);
    }
    if (identity->zones > 0 && right.zone == 0)
        return FAIL(error, STATUS_INVALID, "it has %u zones; name one, such as %s/1",
                    identity->zones, device_name_text(right).text);
    return STATUS_OK;
}

Status device_confirm(Device *device, Purpose purpose, Error *error)
{
    const uint32_t generation = device->generation;
    const bool was_known = device->identified != 0;
    if (was_known && clock_now() - device->identified < IDENTITY_LIFETIME)
        return STATUS_OK;
    const Status status = device_open(device, purpose, error);
    if (status == STATUS_OK && was_known && device->generation != generation)
        return FAIL(error, STATUS_MISMATCH, "another device, a %s, has this address now",
                    device_title(device).text);
    return status;
}

bool device_awaits_control(const Device *device)
{
    return device != NULL && device->node.driver->awaits_control != NULL &&
           device->node.driver->awaits_control(&device->node);
}

Status device_take_control(Device *device, bool agreed, Error *error)
{
    Node *node = &device->node;
    return node->driver->take_control != NULL ? node->driver->take_control(node, agreed, error)
                                              : STATUS_OK;
}

Status device_require_model(const Device *device, Error *error)
{
    if (device->node.values.model != NULL)
        return STATUS_OK;
    *error = device->trouble;
    return STATUS_INVALID;
}

/* A state such as "control on" can wait; one that raises alarms cannot. */
static bool state_can_wait(const Device *device, size_t param, Micros now)
{
    const Values *values = &device->node.values;
    const Param *own = &values->model->params[param];
    const Reading *reading = &values->readings[param];
    if (own->role != ROLE_STATUS || own->row->flags[FLAG_ALARM] != 0)
        return false;
    if (reading->state != READING_UNREAD)
        return now - reading->time < STATE_LIFETIME;
    return device->presence == PRESENCE_REMEMBERED && own->row->flags[FLAG_SENSOR] == 0 &&
           own->row->flags[FLAG_LATCHED] == 0;
}

static bool has_actual_value(const Device *device)
{
    int64_t count = 0;
    const Values *values = &device->node.values;
    return values_count(values, model_find_role(values->model, ROLE_PV, 0), &count);
}

Status device_poll(Device *device, Purpose purpose, bool whole, Error *error)
{
    const Model *model = device->node.values.model;
    const Micros now = clock_now();
    size_t *params = memory_new(model->count, sizeof *params);
    size_t count = 0;
    for (size_t i = 0; i < model->count; i++) {
        const Role role = model->params[i].role;
        if (role != ROLE_NONE && role <= ROLE_LAST_LIVE &&
            (whole || !state_can_wait(device, i, now)))
            params[count++] = i;
    }
    const bool hurries = !whole && device->polled == 0 && device->node.driver->units_are_costly;
    const bool had_pv = has_actual_value(device);
    Status status =
        node_read(&device->node, purpose, params, count, hurries ? READ_BARE : READ_LIVE, error);
    free(params);
    /* Another make has other registers, and those that it shares mean something else. */
    if (status == STATUS_OK && had_pv && !has_actual_value(device) &&
        text_equal(model->type->family, "modbus")) {
        device->identified = clock_now() - IDENTITY_LIFETIME;
        status = device_confirm(device, purpose, error);
    }
    if (status == STATUS_OK)
        device->polled = now;
    return status;
}

static Status ask_sales_code(Node *node, Purpose purpose, void *context, Error *error)
{
    (void)context;
    return node->driver->read_sales_code(node, purpose, error);
}

Status device_read_sales_code(Device *device, Purpose purpose, Error *error)
{
    Node *node = &device->node;
    if (device->has_read_sales_code || node->driver->read_sales_code == NULL)
        return STATUS_OK;
    const Status status = node_run_round(node, purpose, ask_sales_code, NULL, error);
    if (status != STATUS_OK)
        node->sales_code[0] = '\0';
    device->has_read_sales_code = status != STATUS_DEFERRED;
    return status;
}

bool device_offers(const Device *device, Action action)
{
    const Node *node = &device->node;
    const Model *model = node->values.model;
    return model != NULL && !device->is_offline &&
           (model->type->actions[action][0] != NULL ||
            (node->driver->offers != NULL && node->driver->offers(model, action)));
}
