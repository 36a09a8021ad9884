/* A device, with what is known of it. */
#ifndef THERMCON_SITE_DEVICE_H
#define THERMCON_SITE_DEVICE_H

#include "base/progress.h"
#include "drivers/node.h"
#include "site/history.h"
#include "site/port.h"
#include "site/program.h"

enum { ALARM_LIMIT = 24, CHANNEL_LIMIT = 8 };

typedef struct {
    char text[64];
    int64_t since; /* wall clock */
} ActiveAlarm;

typedef enum {
    PRESENCE_REMEMBERED, /* from an earlier start, and not yet checked */
    PRESENCE_ANSWERING,
    PRESENCE_SILENT,
    PRESENCE_GONE, /* no longer listed; kept, for screens may still point to it */
} Presence;

struct Device {
    Node node;
    Port *port;
    Catalogue *catalogue;
    Micros identified;   /* 0: not yet */
    uint32_t generation; /* counts changes of model, after which parameter numbers mean nothing */
    bool table_agreed;   /* the user has accepted a table that is not an exact match */
    bool doubts_agreed;  /* and the values whose scale its manual leaves in doubt */
    bool is_nameless;    /* what it says of itself is no table's */
    bool expects_signs;  /* its chosen table is only for a device that looks like it */
    bool has_read_sales_code;
    bool is_offline; /* a backup, opened as a device */
    DeviceLabel label;
    Error trouble; /* why it has no model, or why it counts as silent */

    /* Kept by the port's thread. */

    Presence presence;
    uint32_t failures;
    Micros polled; /* when the last good poll began; 0: never */
    Micros poll_time;
    Micros next_poll;
    Micros load_failed; /* when a read of watched parameters last did; 0: never */
    uint64_t polls;
    ActiveAlarm alarms[ALARM_LIMIT];
    size_t alarm_count;
    History *histories[CHANNEL_LIMIT];
    ProgramPhase phase;
    uint8_t marks; /* for the next moment of those */
};

/* A baud of 0 stands for the family's factory setting. */
Device *device_new(DeviceName name, Port *port, LineSettings line, Catalogue *catalogue);

void device_set_zone(Device *device, uint8_t zone);

/* Another zone of an identified controller. */
Device *device_new_zone(const Device *first, uint8_t zone);
void device_free(Device *device);

DeviceName device_name(const Device *device);
/* "tlk:1": for files, JSON and the journal. */
NameText device_id(const Device *device);
/* "Oven 3 (tlk:1)", or the id alone: for people. */
Caption device_caption(const Device *device);

/* The label, or else the id: for a narrow column. */
NameText device_short_name(const Device *device);
/* The name without the zone. */
NameText device_controller(const Device *device);
DeviceLabel device_controller_label(const Device *device);
Caption device_controller_caption(const Device *device);
bool device_is_sibling(const Device *a, const Device *b);

/* "9600,8N1", or a station's IP address. */
NameText device_line(const Device *device);
const char *device_fit_name(const Device *device);

/* "Tecon 230", or what an unknown type reported. */
NameText device_title(const Device *device);

/* "Tecon 230 version 1.4, table 230-0012 (inferred), 9600,7O1". */
void device_describe(const Device *device, char *out, size_t size);

/* Asks what it is and loads its tables. An unknown type is no error, but has no model. */
Status device_identify(Device *device, Purpose purpose, Error *error);

/* The same for a device that the user named: it fails unless the name is the right one. */
Status device_open(Device *device, Purpose purpose, Error *error);

/* Makes sure that it is still the same device, unless that was done a moment ago. */
Status device_confirm(Device *device, Purpose purpose, Error *error);

/* True where only the user's word is missing to reach its parameters. It takes NULL. */
bool device_awaits_control(const Device *device);

/* Before its parameters are used. It may fail with STATUS_CONSENT, unless `agreed`. */
Status device_take_control(Device *device, bool agreed, Error *error);

/* Fails, saying why, where the device has no model. */
Status device_require_model(const Device *device, Error *error);

/*
 * Reads the live values and alarms. Unless `whole`, states that were read lately are left as they
 * are, and a device that is only remembered leaves its states to the next poll.
 */
Status device_poll(Device *device, Purpose purpose, bool whole, Error *error);

/* Once, and only where the family has one. */
Status device_read_sales_code(Device *device, Purpose purpose, Error *error);

bool device_offers(const Device *device, Action action);

#endif
