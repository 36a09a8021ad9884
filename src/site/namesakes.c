#include "site/namesakes.h"

#include <string.h>

#include "base/text.h"

NameText namesake_at_port(NameText name, const char *port)
{
    text_append(name.text, sizeof name.text, "@%s", port);
    return name;
}

NameText namesake_id(const Device *device, Device *const *devices, size_t count)
{
    const NameText id = device_id(device);
    for (size_t i = 0; i < count; i++) {
        const Device *other = devices[i];
        /* A backup that is open beside its device is in no log or report with it. */
        if (other->port != device->port && other->is_offline == device->is_offline &&
            other->node.peer.address == device->node.peer.address &&
            strcmp(device_id(other).text, id.text) == 0)
            return namesake_at_port(id, device->port->name);
    }
    return id;
}
