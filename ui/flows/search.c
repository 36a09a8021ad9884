#include "ui/flows/search.h"

#include "ui/widgets/dialogs.h"

static DeviceName sought; /* without a driver while no search is under way */

void search_scan(Console *console, Command command)
{
    const ScanReach reach = command == COMMAND_SCAN_ALL_LINES     ? SCAN_OF_ALL_LINES
                            : command == COMMAND_SCAN_OTHER_MAKES ? SCAN_OF_OTHER_MAKES
                                                                  : SCAN_AS_GIVEN;
    sought.driver = NULL;
    if (reach == SCAN_AS_GIVEN && site_scan_progress(console->site).active) {
        site_stop_scan(console->site);
        console_say(console, STYLE_PLAIN, "The scan is stopped; s starts it again.");
    } else {
        site_start_scan(console->site, reach);
    }
}

static void name_typed(Console *console, const char *text)
{
    DeviceName name;
    Error error;
    if (device_name_parse(text, &name, &error) != STATUS_OK) {
        console_say(console, STYLE_WARNING, "%s", error.text);
    } else if (name.driver->is_on_network) {
        console_say(console, STYLE_WARNING,
                    "A station has no speed or format; s asks all of them again.");
    } else {
        sought = name;
        site_start_search(console->site, name);
    }
}

void search_offer(Console *console)
{
    (void)console;
    dialog_prompt(_("Look for which device? Such as tlk:3"), "", name_typed);
}

static const Device *find(const Site *site, DeviceName name)
{
    for (size_t i = 0; i < site->port_count; i++) {
        const Device *device = site_device_at(site->ports[i], name.driver->protocol, name.address);
        if (device != NULL && !device->is_offline && device->presence == PRESENCE_ANSWERING)
            return device;
    }
    return NULL;
}

void search_attend(Console *console)
{
    const DeviceName name = sought;
    if (name.driver == NULL || dialog_current() != NULL || console->task != NULL)
        return;
    const Device *device = find(console->site, name);
    const ScanProgress progress = site_scan_progress(console->site);
    if (device == NULL && progress.active)
        return;
    sought.driver = NULL;
    site_stop_scan(console->site);
    if (device != NULL)
        console_say(console, STYLE_GOOD, "%s answers at %s.", device_caption(device).text,
                    device_line(device).text);
    else if (progress.done == progress.count)
        console_say(console, STYLE_WARNING,
                    "%s was not found at any speed or format. Check its power, its wiring and the "
                    "address on its panel.",
                    device_name_text(name).text);
}
