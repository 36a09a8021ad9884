#include "site/stations.h"

#include "base/text.h"

const KnownStation *station_of(const Device *device)
{
    return device->node.network != NULL ? network_find(device->node.network, device->node.station)
                                        : NULL;
}

NameText station_address(const Station *station)
{
    NameText out = {""};
    text_copy(out.text, sizeof out.text, _("no address"));
    if (station->ip.address != 0)
        text_format(out.text, sizeof out.text, "%s/%d", ip_text(station->ip.address).text,
                    __builtin_popcount(station->ip.mask));
    return out;
}

void station_describe(const KnownStation *known, char *out, size_t size)
{
    const Maintenance *facts = &known->maintenance;
    text_format(out, size, _("%s, vendor 0x%04X, device 0x%04X"), mac_text(known->station.mac).text,
                known->station.vendor, known->station.device);
    if (facts->software[0] != '\0')
        text_append(out, size, _(", order \"%s\", serial \"%s\", hardware %u"), facts->order,
                    facts->serial, facts->hardware);
}
