#include "jobs/offline.h"

#include "base/text.h"
#include "jobs/backup.h"
#include "site/port_kinds.h"

static Status keep_identity(Node *node, Purpose purpose, Catalogue *catalogue, Identity *identity,
                            Error *error)
{
    (void)purpose;
    (void)catalogue;
    (void)error;
    *identity = node->identity;
    return STATUS_OK;
}

/* The node's own values are all that there is. */
static Status read_own(Node *node, Purpose purpose, Reading *fresh, Error *error)
{
    (void)purpose;
    (void)error;
    for (size_t i = 0; i < node->values.model->count; i++)
        if (fresh[i].state == READING_WANTED)
            fresh[i] = node->values.readings[i];
    return STATUS_OK;
}

static Status write_own(Node *node, const Assignment *changes, size_t count, bool store,
                        Error *error)
{
    (void)store;
    for (size_t i = 0; i < count; i++) {
        if (node->values.model->params[changes[i].param].backup == BACKUP_NO)
            return FAIL(error, STATUS_REFUSED, "a backup does not hold it");
        values_assume(&node->values, changes[i].param, &changes[i].value);
    }
    node->is_modified = true;
    return STATUS_OK;
}

static const Driver *offline_driver(const Driver *real)
{
    static Driver drivers[DRIVER_COUNT];
    size_t i = 0;
    while (i + 1 < DRIVER_COUNT && DRIVERS[i] != real)
        i++;
    if (drivers[i].family == NULL)
        drivers[i] = (Driver){.family = real->family,
                              .vendor = real->vendor,
                              .protocol = real->protocol,
                              .is_on_network = real->is_on_network,
                              .identify = keep_identity,
                              .read = read_own,
                              .write = real->write != NULL ? write_own : NULL};
    return &drivers[i];
}

static void add_device(Port *port, Snapshot *snapshot)
{
    const Model *model = snapshot->values.model;
    DeviceName name = snapshot->name;
    name.driver = offline_driver(name.driver);
    Device *device = device_new(name, port, (LineSettings){0}, port->site->catalogue);
    Identity *identity = &device->node.identity;
    *identity = (Identity){name.driver, .table = (DeviceType *)model->type, .fit = FIT_EXACT,
                           .address = name.address};
    text_copy(identity->type, sizeof identity->type, snapshot->type);
    text_copy(identity->version, sizeof identity->version, snapshot->version);
    device->is_offline = true;
    device->presence = PRESENCE_ANSWERING;
    device->identified = device->polled = clock_now();
    device->node.values = snapshot->values;
    snapshot->values = (Values){0};
    for (Reading *reading = device->node.values.readings;
         reading < device->node.values.readings + model->count; reading++) {
        reading->time = device->polled;
        if (reading->state != READING_OK)
            reading->state = READING_UNAVAILABLE;
    }
    site_add_device(port, device);
}

Status offline_open(Site *site, const char *path, Error *error)
{
    Snapshots snapshots;
    Status status = backup_load(site->catalogue, path, &snapshots, error);
    if (status == STATUS_OK)
        status = site_add_port(site, &FILE_PORT, path, false, error);
    for (size_t i = 0; status == STATUS_OK && i < snapshots.count; i++)
        add_device(site->ports[site->port_count - 1], &snapshots.items[i]);
    snapshots_free(&snapshots);
    return status;
}

bool offline_has_changes(const Port *port)
{
    const Site *site = port->site;
    for (size_t i = 0; i < site->device_count; i++)
        if (site->devices[i]->port == port && site->devices[i]->node.is_modified)
            return true;
    return false;
}

Status offline_save(Port *port, const char *path, Error *error)
{
    const Site *site = port->site;
    Snapshots snapshots = {0};
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < site->device_count; i++)
        if (site->devices[i]->port == port)
            status = snapshot_take(site->devices[i], PURPOSE_USER, (Progress){0},
                                   snapshots_add(&snapshots), error);
    if (status == STATUS_OK)
        status = backup_save(path, snapshots.items, snapshots.count, error);
    for (size_t i = 0; status == STATUS_OK && i < site->device_count; i++)
        if (site->devices[i]->port == port)
            site->devices[i]->node.is_modified = false;
    snapshots_free(&snapshots);
    return status;
}
