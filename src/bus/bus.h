/* A serial line's traffic: one exchange at a time, with its timing, echo, retries and trace. */
#ifndef THERMCON_BUS_BUS_H
#define THERMCON_BUS_BUS_H

#include "base/waiter.h"
#include "bus/trace.h"
#include "link/link.h"

typedef struct {
    const Protocol *protocol;
    uint8_t address;
    LineSettings line;
    bool doubtful; /* it may well be absent, so it gets one try and the short window */
} Peer;

typedef enum {
    REQUEST_READ,
    REQUEST_IDENTIFY, /* a read that also waits to see whether a second device answers */
    REQUEST_WRITE,    /* never repeated */
} RequestKind;

typedef struct {
    Frame frame;
    RequestKind kind;
    Purpose purpose;
    size_t reply_length; /* about */
    bool reply_may_equal;
} Request;

typedef struct {
    uint32_t requests;
    uint32_t replies;
    uint32_t timeouts;
    uint32_t damaged;
    uint32_t retries;
    uint32_t late;
    uint32_t seconds;
    Micros reply_time;      /* of the last reply, to its first byte */
    Micros late_reply_time; /* of the slowest late one */
} PeerCounts;

/* A request whose reply may still come. */
typedef struct {
    Peer peer;
    Frame request;
    Micros sent;
    Micros expires;
} Debt;

/* A device that sends unasked. */
typedef struct {
    Peer peer;
    Frame frame;
    Micros heard;
    Micros period;
} Beacon;

typedef enum { ECHO_UNKNOWN, ECHO_ABSENT, ECHO_PRESENT } Echo;

typedef struct {
    LinkOptions link;
    Micros window; /* 0: each protocol's own */
    Micros gap;    /* the least pause before a request */
    bool read_only;
} BusOptions;

enum { DEBT_LIMIT = 64, BEACON_LIMIT = 4, HEARD_LIMIT = 2048 };

typedef struct {
    const char *port;
    BusOptions options;
    Protocols protocols;
    Waiter *waiter;
    Trace *trace;
    Link *link;
    Micros late_horizon; /* how long after its request a reply is still reckoned with */

    Echo echo;
    Micros last_activity;
    Debt last; /* the last request, to tell a second reply by */
    bool last_was_clean;
    Debt debts[DEBT_LIMIT];
    size_t debt_count;
    Beacon beacons[BEACON_LIMIT];
    size_t beacon_count;
    uint8_t heard[HEARD_LIMIT]; /* bytes that were no reply of ours, not yet sorted */
    Micros heard_at[HEARD_LIMIT];
    size_t heard_count;
    Frame other_request; /* another master's last, while its reply is outstanding */

    PeerCounts (*counts)[ADDRESS_COUNT]; /* for each protocol */
    uint64_t sound_frames;
    uint64_t noise_bytes;
    uint64_t other_requests;
} Bus;

/* The port's name, the waiter and the trace must outlive the bus. */
Bus *bus_new(const char *port, BusOptions options, Protocols protocols, Waiter *waiter,
             Trace *trace);
void bus_free(Bus *bus);
Status bus_connect(Bus *bus, Error *error);
bool bus_is_open(const Bus *bus);

/* Sends a request and returns a reply with the right address, length and checksum. */
Status bus_exchange(Bus *bus, const Peer *peer, const Request *request, Frame *reply, Error *error);

/* Listens until the deadline, a wake-up or the end of a burst. A baud of 0 keeps the format. */
Status bus_listen(Bus *bus, LineSettings line, Micros deadline, Error *error);

/* Puts what has been heard into the trace, without waiting for its burst to end. */
void bus_sort_heard(Bus *bus);

PeerCounts *bus_counts(Bus *bus, const Peer *peer);
const Beacon *bus_beacon(const Bus *bus, const Peer *peer);

/* When the peer's last outstanding reply is given up, or 0. */
Micros bus_owed_until(const Bus *bus, const Peer *peer);

#endif
