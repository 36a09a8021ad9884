/* A port: a serial line, a PROFINET network, or a backup that is open as devices. */
#ifndef THERMCON_SITE_PORT_H
#define THERMCON_SITE_PORT_H

#include "site/device_name.h"
#include "site/diagnosis.h"
#include "site/scan.h"

typedef struct Device Device;
typedef struct Port Port;

typedef struct {
    bool read_only;
    Micros window;           /* 0: each protocol's own */
    Micros gap;              /* the least pause before a request */
    bool leaves_no_trace;    /* in the user's files: it is the demo's, or a file itself */
    struct Project *project; /* that is open, or NULL */
    LinkOptions link;
    NetworkOptions network;
} PortOptions;

enum { COUNTER_LIMIT = 6 };

/* A row of the Bus screen. */
typedef struct {
    NameText name;
    int64_t numbers[COUNTER_LIMIT];
} Counters;

/* All that differs between the kinds of port. One without a wire has none of the functions. */
typedef struct {
    void (*create)(Port *port);
    void (*destroy)(Port *port);
    Status (*connect)(Port *port, Error *error);
    bool (*is_open)(const Port *port);

    /* STATUS_UNSUPPORTED, naming the port that it needs, for a family that cannot be on this one.
     */
    Status (*check_family)(const Port *port, const Driver *driver, Error *error);

    /* Passes the time until the deadline or a wake-up. It may return earlier. */
    Status (*idle)(Port *port, Micros deadline, Error *error);

    void (*start_scan)(Port *port, const ScanOptions *options);
    Status (*scan_step)(Port *port, Error *error);

    /* Lists the devices that have shown themselves without being asked. May be NULL. */
    void (*list_overheard)(Port *port);

    void (*diagnose)(const Port *port, Diagnosis *diagnosis);

    /* Adds what is known to the error of a device that has not answered. May be NULL. */
    void (*explain_silence)(const Device *device, Error *error);

    /* What to do where nothing at all has answered. */
    void (*cure_for_silence)(const Port *port, Error *cure);

    /* That someone else has been heard on it, in words, or NULL. May be NULL itself. */
    const char *(*other_user)(const Port *port);

    /* False for a device that has no row of its own. */
    bool (*count)(const Device *device, Counters *counters);
    const char *counter_names[COUNTER_LIMIT];

    /* For a list without devices: during the scan, and after it. */
    const char *while_scanning;
    const char *when_empty;

    Micros cycle; /* where values come unasked, how often they are new; otherwise 0 */
    bool is_modbus_tcp;
    bool remembers_devices; /* for the next start */
} PortKind;

struct Port {
    const PortKind *kind;
    char *name;
    PortOptions options;
    Waiter waiter;
    Trace trace;
    Bus *bus;                      /* of a serial line */
    Network *network;              /* of PROFINET */
    const struct WriteJob *writer; /* the job that has it, or NULL */

    /* Where it has a thread, as one of a site's. */
    struct Site *site;
    size_t number;
    bool is_demo;
    Error trouble; /* why it is closed */
    Scan scan;
    char missing[160]; /* remembered devices that did not answer */
    struct Job *jobs;  /* the first may be running */
    pthread_t thread;
    bool is_closing;
    Micros round_time;   /* what polling each of its devices once takes */
    Micros next_attempt; /* to open it again */
    Micros credit;       /* bus time that polling owes to the scan and the loading */
    bool focus_was_last;
    void (*on_poll)(void *context, Device *device); /* after each, good or not */
    void *poll_context;
};

/* It is not yet connected. */
Port *port_new(const PortKind *kind, const char *name, PortOptions options);
void port_free(Port *port);

Status port_connect(Port *port, Error *error);
bool port_is_gone(const Port *port);

/* The same, but not while its thread has yet to try it for the first time. */
bool port_has_failed(const Port *port);

/* Lets the whole span pass, unless the port goes. */
void port_pause(Port *port, Micros span);

bool port_has_wire(const Port *port);
void port_start_scan(Port *port, const ScanOptions *options);
void port_diagnose(const Port *port, Diagnosis *diagnosis);

#endif
