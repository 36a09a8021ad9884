/*
 * The ports, the devices found on them, and a thread for each port.
 *
 * One lock guards all of it. A port's thread holds the lock except while it waits for the wire,
 * so drivers read as straight-line code and a screen never waits for a device.
 */
#ifndef THERMCON_SITE_SITE_H
#define THERMCON_SITE_SITE_H

#include "site/device.h"

typedef struct Site Site;

/* The user's work for a port's thread. It runs at the next exchange, and to its end. */
typedef struct Job {
    void (*run)(struct Job *job);
    Device *device;
    bool done;
    struct Job *next;
} Job;

typedef struct {
    int64_t wall;
    NameText device;
    DeviceLabel label;
    char text[64];
    bool raised;
} AlarmEvent;

enum { HISTORY_LENGTH = 500 };

typedef struct {
    PortOptions port;
    ScanOptions scan;
    bool polls;
    bool reads; /* what the scan finds, so stations are connected even without polls */
} SiteOptions;

/* Parameters to keep read: the visible ones first. */
typedef struct {
    Device *device;
    uint32_t generation;
    size_t *params;
    size_t count;
    size_t visible;
} Watch;

struct Site {
    pthread_mutex_t lock;
    Catalogue *catalogue;
    SiteOptions options;
    Port **ports;
    size_t port_count;
    Device **devices; /* by port, address and family */
    size_t device_count;
    Device **retired;
    size_t retired_count;

    Watch focus;     /* the device on screen, which is also polled more often; it may be NULL */
    Watch *compared; /* those that are shown side by side */
    size_t compared_count;

    /* One for each device whose registers have been looked at, and the one on screen or NULL. */
    struct Browser **browsers;
    size_t browser_count;
    struct Browser *browsing;

    AlarmEvent history[HISTORY_LENGTH];
    size_t history_total;

    /* The demo's plant has a time of its own. Where that runs faster, so does the polling. */
    double (*clock)(void *context);
    void *clock_context;
    double clock_speed;
    Micros started;
};

Site *site_new(Catalogue *catalogue, const SiteOptions *options);

/* Lets waiting jobs finish, and releases the ports. Call it without the lock. */
void site_free(Site *site);

/* Also under two names. */
bool site_is_same_port(const char *a, const char *b);

void site_lock(Site *site);
void site_unlock(Site *site);

/* All of the following need the lock. */

/* Opens the port and starts its scan. A demo's, like a file's, leaves no trace in the user's files.
 */
Status site_add_port(Site *site, const PortKind *kind, const char *name, bool is_demo,
                     Error *error);

typedef enum { SCAN_AS_GIVEN, SCAN_OF_ALL_LINES, SCAN_OF_OTHER_MAKES } ScanReach;

void site_start_scan(Site *site, ScanReach reach);

/* A scan for one serial device, at every speed and format. */
void site_start_search(Site *site, DeviceName name);
void site_stop_scan(Site *site);

typedef struct {
    bool active;
    size_t done;
    size_t count;
    Micros time_left;
} ScanProgress;

ScanProgress site_scan_progress(const Site *site);

/* The device may be NULL. */
void site_watch(Site *site, Device *device, const size_t *params, size_t count, size_t visible);

/* The same for each of many, up to the next site_end_comparing. */
void site_compare(Site *site, Device *device, const size_t *params, size_t count, size_t visible);
void site_end_comparing(Site *site);

void site_submit(Job *job);

/* It keeps what it has learnt for as long as the site lasts. */
struct Browser *site_browser(Site *site, Device *device);

/* The one whose registers are to be kept read, or NULL. */
void site_browse(Site *site, struct Browser *browser);

/* For a long job to call between its steps: the device that is most overdue gets its poll. */
void site_let_poll(Port *port);

/* Seconds since the start, on which all histories run. */
double site_time(const Site *site);

/* From one poll of a device to the next, where the bus has room. */
Micros site_poll_interval(const Site *site);

/* The values just polled, or a gap. Channels count from 1. */
Moment site_moment(const Device *device, size_t channel);

/* True while a listed device awaits its first values, which a screen should show as they come. */
bool site_awaits_values(const Site *site);

/* Staleness is decided here and nowhere else. */
bool site_is_stale(const Device *device);
bool site_reading_is_stale(const Device *device, size_t param);

/* For the port's thread. */
void site_add_device(Port *port, Device *device);
void site_retire_device(Device *device);
Device *site_device_at(const Port *port, const Protocol *protocol, uint8_t address);

#endif
