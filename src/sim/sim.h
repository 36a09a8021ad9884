/* A simulated bus, reached through a pty or a socket like any other. It has a thread of its own. */
#ifndef THERMCON_SIM_SIM_H
#define THERMCON_SIM_SIM_H

#include <pthread.h>

#include "link/pty.h"
#include "sim/device.h"

/* What can be wrong with the line. Chances are in percent of the replies. */
typedef struct {
    bool paced; /* bytes take their time, as on a wire */
    bool echoes;
    bool strays;        /* a 0x00 before each reply and a 0xFF after it */
    bool gateway;       /* absent Modbus devices are answered for, with exception 0x0B */
    bool eight_bits;    /* 7-bit devices are behind an 8N1 port, and need their parity in bit 7 */
    bool noisy;         /* each request is answered with noise */
    Micros piece_pause; /* replies come in pieces this far apart */
    double damaged;
    double lost;
    double late;
    Micros late_by;
    Micros master_period; /* another master asks the first device this often */
    double
        stalled; /* from such a reply on, all are held back for a while, and then come in order */
    Micros stalled_for;
    double foreign; /* another client's reply comes first, of the same shape where there is one */
    Micros idle_limit; /* a client that asks nothing for this long is disconnected */
    bool is_disturbed; /* a fifth of the replies is damaged, and as many are lost */
} LineFaults;

typedef struct {
    Micros due;
    uint8_t byte;
} Outgoing;

typedef struct {
    uint64_t requests;
    uint64_t collisions; /* requests that began while a device was sending */
    uint64_t spoiled;    /* replies that were damaged, lost or late on purpose */
    uint64_t stalls;
    uint64_t foreign;
    uint64_t clients;
    Micros wire_time; /* requests, reply delays and replies */
} SimCounts;

typedef struct {
    double time;
    SimDevice *device; /* NULL: the bus */
    const IniEntry *entry;
    bool has_happened;
} SimEvent;

typedef struct {
    char title[80]; /* "": the scenario is no lesson */
    char text[1200];
} Lesson;

enum { RECENT_REPLIES = 16 };

typedef struct {
    pthread_mutex_t lock; /* for whoever looks at or changes a running simulation */
    SimDevice **devices;
    size_t device_count;
    struct SimStation **stations; /* their zones are among the devices */
    size_t station_count;
    LineFaults faults;
    double speed; /* of the plants' time; 0 holds it still */
    bool is_paused;
    double time;    /* of the plants, in seconds */
    Arena scenario; /* what the events point into */
    SimEvent *events;
    size_t event_count;
    const char *saying; /* the last event's, until it has been shown */
    Lesson lesson;
    uint64_t random;
    SimCounts counts;

    char port[300]; /* what to give as --port */
    Pty pty;
    int listener;
    int network; /* a raw socket */
    int fd;      /* the pty, or the one client */
    bool speaks_modbus_tcp;
    uint16_t transaction; /* of the request in hand */
    int stop_fd;
    pthread_t thread;
    bool runs;

    uint8_t incoming[2 * FRAME_LIMIT];
    size_t incoming_count;
    Micros last_incoming;
    Outgoing *outgoing; /* by time */
    size_t outgoing_count;
    Micros sending_from;
    Micros sending_until;
    Micros stalled_until;
    Frame recent_replies[RECENT_REPLIES]; /* what foreign ones are taken from */
    size_t reply_total;
    Micros next_master;
    double owed_time; /* plant seconds not yet stepped */
} Sim;

Sim *sim_new(void);
void sim_free(Sim *sim);

/* Takes the device over. */
void sim_add(Sim *sim, SimDevice *device);

Status sim_start_on_pty(Sim *sim, Error *error);

/* Takes profinet:INTERFACE. Only the stations are reached there. */
Status sim_start_on_network(Sim *sim, const char *port, Error *error);

/* Takes PORT, on loopback, or HOST:PORT; either after modbus-tcp: for that. Port 0 takes a free
 * one. */
Status sim_start_listening(Sim *sim, const char *address, Error *error);

/* Lets the plants' time pass. On a running simulation it needs the lock. */
void sim_advance(Sim *sim, double seconds);

#endif
