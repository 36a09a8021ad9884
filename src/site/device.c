#include "site/device.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "site/stations.h"

static const Micros IDENTITY_LIFETIME = SECOND;
static const Micros STATE_LIFETIME = 3 * SECOND;

Device *device_new(DeviceName name, Port *port, LineSettings line, Catalogue *catalogue)
{
    const Protocol *protocol = name.driver->protocol;
    Device *device = memory_new(1, sizeof *device);
    device->port = port;
    device->catalogue = catalogue;
    device->node = (Node){
        .driver = name.driver,
        .bus = port->bus,
        .network = port->network,
        .peer = {protocol, name.address, line.baud != 0 ? line : protocol->factory_line, false},
        .line_is_fixed = line.baud != 0,
        .zone = name.zone,
    };
    text_copy(device->node.station, sizeof device->node.station, name.station);
    error_format(&device->trouble, "it has not answered yet");
    return device;
}

Device *device_new_zone(const Device *first, uint8_t zone)
{
    Device *device = memory_new(1, sizeof *device);
    *device = *first;
    device->node.zone = zone;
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
    DeviceName name = {device->node.driver, device->node.peer.address, .zone = device->node.zone};
    text_copy(name.station, sizeof name.station, device->node.station);
    return name;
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
    else if (!device->is_offline)
        text_copy(out.text, sizeof out.text, line_text(device->node.peer.line).text);
    return out;
}

NameText device_label(const Device *device)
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
    const bool own_table = identity->fit == FIT_EXACT || identity->fit == FIT_INFERRED;
    NameText out = {""};
    text_copy(out.text, sizeof out.text, own_table ? identity->table->title : _(identity->type));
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

static void load_model(Device *device)
{
    Node *node = &device->node;
    const Identity *identity = &node->identity;
    const Model *model = NULL;
    if (identity->obstacle != NULL)
        error_format(&device->trouble, "%s", identity->obstacle);
    else if (identity->table == NULL)
        error_format(&device->trouble,
                     "there is no table for the type \"%s%s%s\"; add one (see thermcon-tables(5)), "
                     "or choose one with --table",
                     identity->type, identity->version[0] != '\0' ? _(" version ") : "",
                     identity->version);
    else if (model_of(device->catalogue, identity->table, &model, &device->trouble) != STATUS_OK)
        error_format(&device->trouble, "its table is broken: %s", device->trouble.text);
    node_use_model(node, model);
    device->generation++;
    device->table_agreed = false;
    device->polled = 0;
}

Status device_identify(Device *device, Purpose purpose, Error *error)
{
    Node *node = &device->node;
    Identity found = {.driver = node->driver, .address = node->peer.address};

    const Status status = node->driver->identify(node, purpose, device->catalogue, &found, error);

    if (status != STATUS_OK)
        return status;
    text_disarm(found.type);
    const Identity *known = &node->identity;
    /* A version that did not come this time is no other version. */
    const bool same = device->identified != 0 && strcmp(found.type, known->type) == 0 &&
                      (strcmp(found.version, known->version) == 0 ||
                       (found.table == known->table && found.version[0] == '\0')) &&
                      found.address == known->address;
    device->identified = clock_now();
    if (!same) {
        node->identity = found;
        node->driver = found.driver;
        node->sales_code[0] = '\0';
        device->has_read_sales_code = false;
        load_model(device);
    }
    node->identity.zones = found.zones;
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

Status device_choose_table(Device *device, const char *name, Error *error)
{
    Identity *identity = &device->node.identity;
    DeviceType *type = catalogue_type(device->catalogue, name);
    const Model *model = NULL;
    if (type == NULL || !text_equal(type->family, device->node.driver->family))
        return FAIL(error, STATUS_INVALID,
                    "there is no %s table \"%s\"; \"thermcon tables list\" names them",
                    device->node.driver->family, name);
    const Status status = model_of(device->catalogue, type, &model, error);
    if (status != STATUS_OK || type == identity->table)
        return status;
    identity->table = type;
    identity->fit = FIT_CHOSEN;
    load_model(device);
    return STATUS_OK;
}

Status device_poll(Device *device, Purpose purpose, bool whole, Error *error)
{
    const Values *values = &device->node.values;
    const Micros now = clock_now();
    size_t *params = memory_new(values->model->count, sizeof *params);
    size_t count = 0;
    for (size_t i = 0; i < values->model->count; i++) {
        const Param *param = &values->model->params[i];
        const bool can_wait = !whole && param->role == ROLE_STATUS &&
                              param->row->flags[FLAG_ALARM] == 0 &&
                              values->readings[i].state != READING_UNREAD &&
                              now - values->readings[i].time < STATE_LIFETIME;
        if (param->role != ROLE_NONE && param->role <= ROLE_LAST_LIVE && !can_wait)
            params[count++] = i;
    }
    const bool hurries = !whole && device->polled == 0 && device->node.driver->units_are_costly;
    const Status status =
        node_read(&device->node, purpose, params, count, hurries ? READ_BARE : READ_LIVE, error);
    free(params);
    if (status == STATUS_OK)
        device->polled = now;
    return status;
}

Status device_read_sales_code(Device *device, Purpose purpose, Error *error)
{
    Node *node = &device->node;
    const Status status = !device->has_read_sales_code && node->driver->read_sales_code != NULL
                              ? node->driver->read_sales_code(node, purpose, error)
                              : STATUS_OK;
    device->has_read_sales_code = status != STATUS_DEFERRED;
    return status;
}

bool device_offers(const Device *device, Action action)
{
    const Node *node = &device->node;
    const Model *model = node->values.model;
    return model != NULL && !device->is_offline &&
           (model->type->actions[action].key != NULL ||
            (node->driver->offers != NULL && node->driver->offers(model, action)));
}
