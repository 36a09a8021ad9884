#include "ui/flows/browse.h"

#include "base/text.h"
#include "drivers/raw_read.h"
#include "site/project.h"

bool browse_is_possible(const Device *device)
{
    return device != NULL && !device->is_offline && device->node.driver->read_raw != NULL;
}

void browse_selected(Console *console)
{
    Error error;
    if (browse_is_possible(console->device))
        console->screen = SCREEN_REGISTERS;
    else if (console->device == NULL)
        console_say(console, STYLE_WARNING, "No device has been found yet.");
    else if (raw_read_check_family(console->device->node.driver, &error) != STATUS_OK)
        console_say(console, STYLE_WARNING, "%s: %s", device_caption(console->device).text,
                    error.text);
    else
        console_say(console, STYLE_WARNING, "A backup has no registers to read.");
}

static Device *list(Port *port, DeviceName name)
{
    const Site *site = port->site;
    Device *device = device_new(
        name, port, project_port_options(&site->options, port->name).scan.line, site->catalogue);
    device->presence = PRESENCE_SILENT;
    device->is_nameless = true;
    text_copy(device->node.identity.type, sizeof device->node.identity.type, NAMELESS_TYPE);
    site_add_device(port, device);
    return device;
}

static void name_typed(Console *console, const char *text)
{
    Port *port = console->device != NULL ? console->device->port : console->site->ports[0];
    DeviceName name;
    Error error;
    Status status = device_name_parse(text, &name, &error);
    if (status == STATUS_OK)
        status = raw_read_check_family(name.driver, &error);
    if (status == STATUS_OK && !port_has_wire(port))
        status = FAIL(&error, STATUS_INVALID, "A backup has no registers to read.");
    if (status == STATUS_OK)
        status = port->kind->check_family(port, name.driver, &error);
    if (status != STATUS_OK) {
        console_say(console, STYLE_WARNING, "%s", error.text);
        return;
    }
    Device *listed = site_device_at(port, name.driver->protocol, name.address);
    console_select(console, listed != NULL ? listed : list(port, name));
    console->device_was_chosen = console->shows_all = true;
    console->screen = SCREEN_REGISTERS;
}

void browse_unlisted(Console *console)
{
    (void)console;
    dialog_prompt(_("Read the registers of which device? Such as modbus:7"), "modbus:", name_typed);
}
