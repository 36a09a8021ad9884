#include "site/expected.h"

#include "base/text.h"
#include "site/project.h"

static const DeviceType *type_titled(const Catalogue *catalogue, const Driver *driver,
                                     const char *title)
{
    for (size_t i = 0; i < catalogue->type_count; i++) {
        const DeviceType *type = catalogue->types[i];
        if (text_equal(type->family, driver->family) && text_equal(type->title, title))
            return type;
    }
    return NULL;
}

void expected_add(Port *port, DeviceName name, LineSettings line, const char *title)
{
    Device *device = device_new(name, port, line, port->site->catalogue);
    Identity *identity = &device->node.identity;
    text_copy(identity->type, sizeof identity->type, title);
    device->node.remembered = type_titled(device->catalogue, name.driver, title);
    site_add_device(port, device);
}

/* With the line on which to ask for it. */
static void for_each_controller(Port *port, void (*take)(Port *port, const ProjectDevice *member,
                                                         LineSettings line))
{
    const Project *project = port->options.project;
    const uint32_t number = project_port_number(project, port->name);
    const LineSettings line = project_port_options(&port->site->options, port->name).scan.line;
    for (size_t i = 0; number != 0 && i < project->file.member_count; i++) {
        const ProjectDevice *member = &project->file.members[i];
        Error unfit;
        if (member->seat.port == number && member->seat.name.zone == 0 &&
            port->kind->check_family(port, member->seat.name.driver, &unfit) == STATUS_OK)
            take(port, member, project_line(project, member->seat, line));
    }
}

/* A station tells its zones when it is connected. */
static void list(Port *port, const ProjectDevice *member, LineSettings line)
{
    DeviceName name = member->seat.name;
    const uint8_t zones = name.driver->is_on_network ? 0 : member->zones;
    for (name.zone = zones > 0; name.zone <= zones; name.zone++)
        expected_add(port, name, line, member->title);
}

void expected_list_members(Port *port)
{
    for_each_controller(port, list);
}

static void expect(Port *port, const ProjectDevice *member, LineSettings line)
{
    const DeviceName *name = &member->seat.name;
    if (!name->driver->is_on_network)
        scan_expect(&port->scan, name->driver, line, name->address);
}

void expected_probe_members(Port *port)
{
    for_each_controller(port, expect);
}
