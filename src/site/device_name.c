#include "site/device_name.h"

#include <string.h>

#include "base/text.h"

/* In place: names are in lower case, and a MAC address has hyphens. */
static bool take_station(char *name)
{
    for (char *at = name; *at != '\0'; at++)
        *at = (char)(*at == ':' ? '-' : *at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
    const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-.");
    return length > 0 && length < STATION_NAME_SIZE && name[length] == '\0';
}

bool device_name_is_meant(const char *text)
{
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        if (text_starts_with(text, DRIVERS[i]->family) && text[strlen(DRIVERS[i]->family)] == ':')
            return true;
    return false;
}

Status device_name_parse(const char *text, DeviceName *name, Error *error)
{
    char copy[sizeof(NameText)];
    text_copy(copy, sizeof copy, text);
    char *rest = copy;
    const Driver *driver = driver_named(text_split(&rest, ':'));
    if (driver == NULL || rest == NULL)
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" is no device; give FAMILY:ADDRESS, such as tlk:1 (families: %s)", text,
                    driver_families().text);
    int64_t address = 0;
    int64_t zone = 0;
    char *place = text_split(&rest, '/');
    if (driver->is_on_network && !take_station(place))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\": give the station's name, as a scan lists it, or its IP or MAC address",
                    text);
    if (!driver->is_on_network && place[0] != '\0' && strpbrk(place + 1, ",-") != NULL)
        return FAIL(error, STATUS_INVALID, "\"%s\": give one device here, not a list or a range",
                    text);
    if (!driver->is_on_network &&
        !integer_parse(place, driver->first_address, driver->last_address, &address))
        return FAIL(error, STATUS_INVALID, "\"%s\": %s addresses run from %u to %u", text,
                    driver->family, driver->first_address, driver->last_address);
    if (rest != NULL && !driver->has_zones)
        return FAIL(error, STATUS_INVALID, "\"%s\": %s devices have no zones; leave out /%s", text,
                    driver->family, rest);
    if (rest != NULL && !integer_parse(rest, 1, 64, &zone))
        return FAIL(error, STATUS_INVALID, "\"%s\": zones run from 1 to 64", text);
    *name = (DeviceName){driver, (uint8_t)address, .zone = (uint8_t)zone};
    text_copy(name->station, sizeof name->station, driver->is_on_network ? place : "");
    return STATUS_OK;
}

DeviceName device_name_of(const Node *node)
{
    DeviceName name = {node->driver, node->peer.address, .zone = node->zone};
    text_copy(name.station, sizeof name.station, node->station);
    return name;
}

NameText device_name_text(DeviceName name)
{
    NameText out = {""};
    text_format(out.text, sizeof out.text, "%s:%s", name.driver->family,
                name.driver->is_on_network ? name.station
                                           : decimal_text((Decimal){name.address, 0}).text);
    if (name.zone != 0)
        text_append(out.text, sizeof out.text, "/%u", name.zone);
    return out;
}

NameText distinct_name(DeviceLabel label, NameText name)
{
    if (label.port != 0 && strchr(name.text, '@') == NULL)
        text_append(name.text, sizeof name.text, "@%u", label.port);
    return name;
}

Caption caption_of(DeviceLabel label, NameText name)
{
    name = distinct_name(label, name);
    Caption caption = {""};
    if (label.text[0] == '\0')
        text_copy(caption.text, sizeof caption.text, name.text);
    else
        text_format(caption.text, sizeof caption.text, "%s (%s)", label.text, name.text);
    return caption;
}

NameText label_or_name(const char *label, const char *name)
{
    NameText out = {""};
    text_copy(out.text, sizeof out.text, label[0] != '\0' ? label : name);
    return out;
}
