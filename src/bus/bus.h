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
    bool doubtful;      /* it may well be absent, so it gets one try and the short window */
    Micros gap;         /* the pause that its table asks for before a request */
    const char *family; /* that it is named by, where that is not its protocol's; or NULL */
    bool is_guessed_at; /* it may ignore what it is asked, so silence is no fault of the line */
} Peer;

typedef enum {
    REQUEST_READ,
    REQUEST_IDENTIFY, /* a read that also waits to see whether a second device answers */
    REQUEST_CONFIRM,  /* leaves that wait to the next read, whose longer reply fills more of it */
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

/* What is known of one address. */
typedef struct {
    PeerCounts counts;
    const char *family;   /* as its peer last said */
    Micros learned_gap;   /* it is deaf for less than this after a reply */
    Micros proven_pause;  /* the shortest after a reply that it has answered; 0: none yet */
    Micros exchange_time; /* from a request to the end of its reply, at the slowest lately */
    bool has_forgotten;   /* an unanswered request to it is no longer in the list */
    bool may_be_doubled;  /* since a REQUEST_CONFIRM, no read has shown that only one answers */
} PeerRecord;

/* A request as it went out. */
typedef struct {
    Peer peer;
    Frame frame;
    RequestKind kind;
    Micros time;
} Sent;

/* A device that sends unasked. */
typedef struct {
    Peer peer;
    Frame frame;
    Micros heard;
    Micros period;
} UnaskedSender;

typedef enum { ECHO_UNKNOWN, ECHO_ABSENT, ECHO_PRESENT } Echo;

typedef struct {
    LinkOptions link;
    Micros window; /* 0: each protocol's own */
    Micros gap;    /* the least pause before a request */
    bool read_only;
} BusOptions;

/* What has been heard that was not ours, and what that has spoiled. Instants of 0 mean never. */
typedef struct {
    uint64_t requests; /* of another master */
    uint64_t strays;   /* replies to no request that was heard */
    Micros last_request;
    Micros last_stray;
    uint64_t doubt_up_to; /* the number of our last request whose reply is in doubt */
} Others;

enum { UNANSWERED_LIMIT = 64, HEARD_LIMIT = 2048 };

typedef struct {
    const char *port;
    LinkType link_type;
    BusOptions options;
    Protocols protocols;
    Waiter *waiter;
    Trace *trace;
    Micros late_horizon; /* how long a device is asked nothing new while a reply is pending */

    Link *link;
    Micros first_connected;
    Micros connected;
    uint32_t connections;
    bool has_served; /* this connection has carried a reply */

    Echo echo;
    Micros last_activity;
    Micros last_heard;
    uint64_t requests;
    Sent last; /* to tell a second reply by */
    bool last_was_clean;
    Sent unanswered[UNANSWERED_LIMIT]; /* oldest first */
    size_t unanswered_count;
    UnaskedSender *senders;
    size_t sender_count;
    uint8_t heard[HEARD_LIMIT]; /* bytes that were no reply of ours, not yet sorted */
    Micros heard_at[HEARD_LIMIT];
    size_t heard_count;
    Frame other_request; /* another master's last, while its reply is outstanding */
    Others others;

    PeerRecord (*peers)[ADDRESS_COUNT]; /* for each protocol */
    uint64_t sound_frames;
    uint64_t noise_bytes;
    bool tells_absence; /* a gateway has answered in place of a silent device */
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

/* Listens until the deadline, unless the work has to give way. */
Status bus_pause(Bus *bus, Micros deadline, Purpose purpose, Error *error);

/* Puts what has been heard into the trace, without waiting for its burst to end. */
void bus_sort_heard(Bus *bus);

PeerCounts *bus_counts(Bus *bus, const Peer *peer);
const UnaskedSender *bus_unasked_sender(const Bus *bus, const Peer *peer);

/* Until when the peer is asked nothing new, because a late reply may still come; or 0. */
Micros bus_reply_pending_until(const Bus *bus, const Peer *peer);

#endif
