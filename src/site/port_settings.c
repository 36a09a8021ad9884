#include "site/port_settings.h"

#include <string.h>

#include "base/text.h"

const char *const SETTING_NAMES[SETTING_COUNT] = {
    [SETTING_LINE] = "line",       [SETTING_ALL_LINES] = "all-lines",
    [SETTING_FAMILY] = "family",   [SETTING_ADDRESS] = "address",
    [SETTING_TIMEOUT] = "timeout", [SETTING_GAP] = "gap",
    [SETTING_RS485] = "rs485",     [SETTING_SOFT_PARITY] = "soft-parity"};

static const char *const DIRECTION_NAMES[DIRECTION_COUNT] = {"auto", "kernel", "rts", "rts-low"};

static Status take_switch(bool *value, Setting setting, const char *text, Error *error)
{
    *value = text_equal(text, "yes");
    return *value || text_equal(text, "no")
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "%s= takes yes or no", SETTING_NAMES[setting]);
}

static Status take_direction(LinkOptions *link, const char *text, Error *error)
{
    const int place = text_find(text, DIRECTION_NAMES, DIRECTION_COUNT);
    if (place < 0)
        return FAIL(error, STATUS_INVALID, "--rs485 takes kernel, rts, rts-low or auto, not \"%s\"",
                    text);
    link->direction = (Direction)place;
    return STATUS_OK;
}

Status setting_take(SiteOptions *options, Setting setting, const char *text, Error *error)
{
    switch (setting) {
    case SETTING_LINE:
        return line_parse(text, &options->scan.line, error);
    case SETTING_ALL_LINES:
        return take_switch(&options->scan.all_lines, setting, text, error);
    case SETTING_FAMILY:
        return scan_parse_families(text, &options->scan, error);
    case SETTING_ADDRESS:
        return scan_parse_addresses(text, &options->scan, error);
    case SETTING_TIMEOUT:
        return clock_parse_milliseconds(text, 1, 60000, &options->port.window)
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID,
                          "--timeout takes milliseconds from 1 to 60000, not \"%s\"", text);
    case SETTING_GAP:
        return clock_parse_milliseconds(text, 0, GAP_LIMIT_MS, &options->port.gap)
                   ? STATUS_OK
                   : FAIL(error, STATUS_INVALID,
                          "--gap takes milliseconds from 0 to %d, not \"%s\"", GAP_LIMIT_MS, text);
    case SETTING_RS485:
        return take_direction(&options->port.link, text, error);
    default:
        return take_switch(&options->port.link.soft_parity, setting, text, error);
    }
}

void setting_reset(SiteOptions *options, Setting setting)
{
    switch (setting) {
    case SETTING_LINE:
        options->scan.line = (LineSettings){0};
        break;
    case SETTING_ALL_LINES:
        options->scan.all_lines = false;
        break;
    case SETTING_FAMILY:
        memset(options->scan.families, 0, sizeof options->scan.families);
        break;
    case SETTING_ADDRESS:
        memset(options->scan.addresses, 0, sizeof options->scan.addresses);
        break;
    case SETTING_TIMEOUT:
        options->port.window = 0;
        break;
    case SETTING_GAP:
        options->port.gap = 0;
        break;
    case SETTING_RS485:
        options->port.link.direction = DIRECTION_AUTOMATIC;
        break;
    default:
        options->port.link.soft_parity = false;
    }
}

static SettingText spell_addresses(const bool *addresses)
{
    SettingText out = {""};
    for (uint32_t first = 0, end = 0; first < ADDRESS_COUNT; first = end + 1) {
        for (end = first; end < ADDRESS_COUNT && addresses[end];)
            end++;
        if (end > first)
            text_join(out.text, sizeof out.text, ",", decimal_text((Decimal){first, 0}).text);
        if (end > first + 1)
            text_append(out.text, sizeof out.text, "-%u", end - 1);
    }
    return out;
}

SettingText setting_spell(const SiteOptions *options, Setting setting)
{
    const ScanOptions *scan = &options->scan;
    const PortOptions *port = &options->port;
    const Micros span = setting == SETTING_TIMEOUT ? port->window
                        : setting == SETTING_GAP   ? port->gap
                                                   : 0;
    SettingText out = {""};
    if (setting == SETTING_ADDRESS)
        out = spell_addresses(scan->addresses);
    else if (setting == SETTING_LINE && scan->line.baud != 0)
        text_copy(out.text, sizeof out.text, line_text(scan->line).text);
    else if (span > 0)
        text_copy(out.text, sizeof out.text, decimal_text((Decimal){span / MILLISECOND, 0}).text);
    else if (setting == SETTING_RS485 && port->link.direction != DIRECTION_AUTOMATIC)
        text_copy(out.text, sizeof out.text, DIRECTION_NAMES[port->link.direction]);
    else if (setting == SETTING_ALL_LINES
                 ? scan->all_lines
                 : setting == SETTING_SOFT_PARITY && port->link.soft_parity)
        text_copy(out.text, sizeof out.text, "yes");
    for (size_t i = 0; setting == SETTING_FAMILY && i < DRIVER_COUNT; i++)
        if (scan->families[i])
            text_join(out.text, sizeof out.text, ",", DRIVERS[i]->family);
    return out;
}
