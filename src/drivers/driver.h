/* What every family of devices can do. A missing function means "unsupported". */
#ifndef THERMCON_DRIVERS_DRIVER_H
#define THERMCON_DRIVERS_DRIVER_H

#include "bus/bus.h"
#include "drivers/network.h"
#include "table/value.h"

typedef struct Driver Driver;

typedef enum { FIT_UNKNOWN, FIT_EXACT, FIT_INFERRED, FIT_CHOSEN } Fit;

/* The type of a device that answers, and says nothing of itself. */
#define NAMELESS_TYPE "Modbus device"

enum { IDENTITY_VALUES_LIMIT = 32, LIKELY_LIMIT = 4, RAW_LIMIT = 125 };

typedef struct {
    const Driver *driver; /* another than the one that asked, where that knows it better */
    char type[24];        /* as the device reports them */
    char version[16];
    DeviceType *table;
    Fit fit;
    DeviceType *likely[LIKELY_LIMIT]; /* the other types that it shows signs of; then NULL */
    uint8_t address;                  /* the first, for a device that has several */
    uint8_t zones;                    /* counted where the device has them and none was named */
    const char
        *obstacle; /* why there is no table, where the driver knows better; lasts with the port */
    Status unanswered; /* how a question failed that might have found a table; or STATUS_OK */

    /* Where the reply that told the type held the live values too: those, and when; or 0. */
    uint8_t values[IDENTITY_VALUES_LIMIT];
    Micros values_time;
} Identity;

bool identity_is_nameless(const Identity *identity);

/* One device, or one zone of it, as a driver works with it. */
typedef struct {
    const Driver *driver;
    Bus *bus;         /* for a serial family */
    Network *network; /* for the others */
    Peer peer;
    bool line_is_fixed;
    char station[STATION_NAME_SIZE]; /* on a network, in place of the address */
    uint8_t zone;                    /* 0: none */
    Identity identity;
    /* Its type at the last start, until it has been asked. It only picks the quickest question. */
    const DeviceType *remembered;
    /* The user's choice of a table, now or at an earlier start. It says where to ask first. */
    DeviceType *chosen;
    /* What it has shown of itself, against its table. */
    bool ignores_unknown_places;
    bool refuses_holes;
    uint8_t longest_read; /* 0: as its table says */
    Values values;        /* without a model until a table is known */
    uint32_t latched;     /* status bits that the device clears when they are read */
    char sales_code[40];
    bool is_modified; /* a backup that is open as a device has been edited */

    /* The record last read, as it came, so that the other fields can go back unchanged. */
    const Param *record_of;
    char record[TABLE_RECORD_LIMIT + 1];
} Node;

typedef struct {
    size_t param;
    Reading value;
} Assignment;

/* Registers or bits by their addresses, whatever a table says of them. */
typedef struct {
    RegisterArea area;
    uint16_t start;
    uint16_t count;
    uint16_t words[RAW_LIMIT]; /* one for each bit too */
    uint8_t exception;         /* with STATUS_REFUSED */
} RawRead;

struct Driver {
    const char *family;
    const char *vendor;
    const Protocol *protocol;
    const Protocol *tcp_protocol; /* its form on a modbus-tcp: port, or NULL */
    uint8_t first_address;
    uint8_t last_address;
    bool is_on_network;
    bool has_zones;
    bool scanned_by_default;
    bool has_volatile_writes;
    bool units_are_costly; /* so the first poll in the background goes without */
    Micros unit_lifetime;  /* how long a poll trusts the unit that it last read */

    /* Changes nothing on the device. It may set the peer's line, and end the doubt of it. */
    Status (*identify)(Node *node, Purpose purpose, Catalogue *catalogue, Identity *identity,
                       Error *error);

    /*
     * Fills in each READING_WANTED reading, and may fill in others that come with it.
     * It leaves the step at 0 unless the device sends its own.
     */
    Status (*read)(Node *node, Purpose purpose, Reading *fresh, Error *error);

    /* One request, within a round. It needs no table. */
    Status (*read_raw)(Node *node, Purpose purpose, RawRead *read, Error *error);

    /* For a family that calls a value unavailable while it is busy: waits until it is not. */
    Status (*await_ready)(Node *node, Purpose purpose, bool *was_busy, Error *error);

    /* Leaves node->sales_code empty where the device has none. */
    Status (*read_sales_code)(Node *node, Purpose purpose, Error *error);

    /* Sends one record's changes, once. Only the write path calls this and the next two. */
    Status (*write)(Node *node, const Assignment *changes, size_t count, bool store, Error *error);

    /* For a table's actions and steps that name an address and no row. */
    Status (*write_raw)(Node *node, Place place, uint16_t value, Error *error);

    /* For actions that are a message of their own; the others are in the tables. */
    Status (*act)(Node *node, Action action, uint32_t segment, Error *error);
    bool (*offers)(const Model *model, Action action);

    /* On a network: brings its list of stations up to date, and ends the connection to one. */
    Status (*discover)(Network *network, Error *error);
    void (*disconnect)(const Node *node);

    /* Where even reading its parameters needs the user's word. Until then, the second fails with
     * the question. */
    bool (*awaits_control)(const Node *node);
    Status (*take_control)(Node *node, bool agreed, Error *error);

    /* Whether a device at the address sends unasked, and how long it takes to be heard. */
    bool (*sends_unasked)(uint8_t address);
    Micros listening_time;
};

/* A scan asks each address in this order: the shortest window first. */
#define EACH_DRIVER(ROW) ROW(TLK) ROW(SSC) ROW(ZIEHL) ROW(TECON) ROW(MODBUS) ROW(ELOTECH)

#define DRIVER_PLACE(name) DRIVER_PLACE_OF_##name,
enum { EACH_DRIVER(DRIVER_PLACE) DRIVER_COUNT };

extern const Driver *const DRIVERS[DRIVER_COUNT];

const Driver *driver_named(const char *family);

typedef struct {
    char text[16 * DRIVER_COUNT];
} FamilyList;

FamilyList driver_families(void);

/* For the bus, to recognise what it overhears. */
Protocols driver_protocols(void);
Protocols driver_tcp_protocols(void);

/* By its own name or a family's. */
const Protocol *driver_protocol_named(const char *name);

#endif
