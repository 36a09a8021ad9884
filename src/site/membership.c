#include "site/membership.h"

#include <string.h>

Seat membership_seat(const Device *device)
{
    const Port *port = device->port;
    return (Seat){device_name_of(&device->node),
                  project_port_number(port->options.project, port->name)};
}

const ProjectDevice *membership_of(const Device *device)
{
    return project_member(device->port->options.project,
                          seat_of_controller(membership_seat(device)));
}

void membership_take_label(Device *device)
{
    device->label = project_label(device->port->options.project, membership_seat(device));
}

const char *membership_note(const Device *device)
{
    const ProjectDevice *own =
        project_member(device->port->options.project, membership_seat(device));
    if (own == NULL || own->note[0] == '\0')
        own = membership_of(device);
    return own != NULL ? own->note : "";
}

bool membership_is_new(const Device *device)
{
    const ProjectDevice *member = membership_of(device);
    return member != NULL ? member->type[0] == '\0' : membership_seat(device).port != 0;
}

bool membership_is_missing(const Device *device)
{
    return device->identified == 0 &&
           (device->presence == PRESENCE_SILENT || port_has_failed(device->port)) &&
           membership_of(device) != NULL;
}

const char *membership_other_type(const Device *device)
{
    const ProjectDevice *member = membership_of(device);
    if (member == NULL || member->type[0] == '\0' || device->identified == 0 ||
        strcmp(member->type, device->node.identity.type) == 0)
        return NULL;
    return member->title[0] != '\0' ? member->title : member->type;
}

Status membership_refresh(Site *site, Error *error)
{
    Project *project = site->options.port.project;
    const Status status = project_is_outdated(project) ? project_reload(project, error) : STATUS_OK;
    for (size_t i = 0; i < site->device_count; i++)
        membership_take_label(site->devices[i]);
    return status;
}
