#include "base/text.h"
#include "cli/commands.h"
#include "site/device_table.h"
#include "site/diagnosis.h"
#include "site/other_lines.h"
#include "site/stations.h"

static const Micros LOOK_INTERVAL = 10 * MILLISECOND;
static const Micros PROGRESS_INTERVAL = 250 * MILLISECOND;

static json_t *json_station(const KnownStation *known)
{
    const Station *station = &known->station;
    const Maintenance *facts = &known->maintenance;
    const bool has_facts = facts->software[0] != '\0';
    return json_pack("{s:o,s:s,s:s,s:s,s:s,s:i,s:i,s:o,s:o,s:o}", "name", json_text(station->name),
                     "mac", mac_text(station->mac).text, "ip", ip_text(station->ip.address).text,
                     "mask", ip_text(station->ip.mask).text, "gateway",
                     ip_text(station->ip.gateway).text, "vendor_id", station->vendor, "device_id",
                     station->device, "order", json_text(has_facts ? facts->order : NULL), "serial",
                     json_text(has_facts ? facts->serial : NULL), "hardware",
                     has_facts ? json_integer(facts->hardware) : json_null());
}

json_t *json_identity(const Device *device)
{
    const Identity *identity = &device->node.identity;
    json_t *facts =
        json_pack("{s:o,s:o,s:o,s:o,s:s,s:s,s:o}", "device", json_text(device_id(device).text),
                  "type", json_text(identity->type), "version",
                  json_text(identity->version[0] != '\0' ? identity->version : NULL), "table",
                  json_text(identity->table != NULL ? identity->table->name : NULL), "match",
                  device_fit_name(device), "line", device_line(device).text, "port",
                  json_text(device->port->name));
    json_t *likely = json_array();
    for (size_t i = 0; i < LIKELY_LIMIT && identity->likely[i] != NULL; i++)
        if (identity->likely[i] != identity->table)
            json_array_append_new(likely, json_text(identity->likely[i]->name));
    if (json_array_size(likely) > 0)
        json_object_set(facts, "likely", likely);
    json_decref(likely);
    if (station_of(device) != NULL)
        json_object_set_new(facts, "station", json_station(station_of(device)));
    return json_labelled(facts, device->label);
}

static void print_devices(const Site *site, bool json)
{
    json_t *list = json_array();
    Columns columns = {0};
    const size_t width = site->port_count > 1 ? 7 : 6;
    if (!json && site->device_count > 0)
        columns_add_row(&columns,
                        (const char *[]){_("Device"), _("Type"), _("Version"), _("Table"),
                                         _("Match"), _("Line"), _("Port")},
                        width);
    for (size_t i = 0; i < site->device_count; i++) {
        const Device *device = site->devices[i];
        const Identity *identity = &device->node.identity;
        if (json)
            json_array_append_new(list, json_identity(device));
        else
            columns_add_row(&columns,
                            (const char *[]){device_caption(device).text, device_title(device).text,
                                             identity->version,
                                             identity->table != NULL ? identity->table->name : "-",
                                             _(device_fit_name(device)), device_line(device).text,
                                             device->port->name},
                            width);
    }
    columns_print(&columns);
    for (size_t i = 0; !json && i < site->device_count; i++) {
        char facts[ERROR_TEXT_SIZE];
        if (station_of(site->devices[i]) == NULL)
            continue;
        station_describe(station_of(site->devices[i]), facts, sizeof facts);
        output_line("%s: %s", device_id(site->devices[i]).text, facts);
    }
    if (json)
        output_json(list);
    else
        json_decref(list);
}

static void print_diagnosis(const Site *site)
{
    size_t troubles = 0;
    for (size_t i = 0; i < site->port_count; i++) {
        Diagnosis diagnosis;
        port_diagnose(site->ports[i], &diagnosis);
        for (size_t line = 0; line < diagnosis.count; line++) {
            output_remark("%s: %s", site->ports[i]->name, diagnosis.lines[line].text);
            troubles += diagnosis.lines[line].is_trouble;
        }
    }
    Error cure;
    site->ports[0]->kind->cure_for_silence(site->ports[0], &cure);
    if (site->device_count == 0 && troubles == 0)
        output_remark("no device answered; %s", cure.text);
}

static void show_progress(const Site *site, ScanProgress progress)
{
    char text[160];
    text_format(text, sizeof text, _("scanning %zu/%zu, %s left, %zu found (Ctrl-C stops)"),
                progress.done, progress.count, clock_span(progress.time_left).text,
                site->device_count);
    output_progress(text);
}

static Status await_scan(Site *site, Error *error)
{
    for (Micros shown = 0;;) {
        const ScanProgress progress = site_scan_progress(site);
        bool goes_on = false;
        const Port *lost = NULL;
        for (size_t i = 0; i < site->port_count; i++) {
            const Port *port = site->ports[i];
            if (port->scan.active && port_has_failed(port))
                lost = port;
            else
                goes_on = goes_on || port->scan.active;
        }
        if (!goes_on)
            return lost != NULL ? FAIL(error, STATUS_PORT, "%s", lost->trouble.text) : STATUS_OK;
        if (context_caught_signal() != 0)
            return FAIL(error, STATUS_DEFERRED, "the scan was stopped after %zu of %zu probes",
                        progress.done, progress.count);
        if (clock_now() - shown > PROGRESS_INTERVAL) {
            show_progress(site, progress);
            shown = clock_now();
        }
        site_unlock(site);
        context_pause(LOOK_INTERVAL);
        site_lock(site);
    }
}

Status scan_site(Context *context, Error *error)
{
    Status status = context_open_site(context, false, error);
    if (status != STATUS_OK && context->site != NULL) {
        site_free(context->site);
        context->site = NULL;
    }
    if (status != STATUS_OK)
        return status;
    site_lock(context->site);
    status = await_scan(context->site, error);
    site_stop_scan(context->site);
    output_progress("");
    print_diagnosis(context->site);
    return status;
}

static void print_advice(const Site *site)
{
    Error hint;
    for (size_t i = 0; i < site->device_count; i++) {
        const Device *device = site->devices[i];
        const NameText likely = device_likely_tables(device);
        if (likely.text[0] != '\0')
            output_remark("%s may be %s; --table chooses", device_id(device).text, likely.text);
    }
    for (size_t i = 0; i < site->port_count; i++) {
        const Port *port = site->ports[i];
        if (other_lines_hint(port, &hint)) {
            output_remark("%s; to look there: thermcon scan --port %s --family modbus", hint.text,
                          port->name);
            return;
        }
    }
}

Status command_scan(Context *context, Error *error)
{
    const Status status = scan_site(context, error);
    if (context->site != NULL) {
        print_devices(context->site, context->json);
        fflush(stdout);
        print_advice(context->site);
        site_unlock(context->site);
    }
    return status;
}
