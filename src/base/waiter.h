/* How a port's work waits: without the lock, and ready to be woken or stopped. */
#ifndef THERMCON_BASE_WAITER_H
#define THERMCON_BASE_WAITER_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "base/clock.h"
#include "base/status.h"

/* What an exchange is for. That decides what it gives way to. */
typedef enum {
    PURPOSE_USER,  /* a read that the user waits for; a stop ends it */
    PURPOSE_WRITE, /* part of a write, which is finished even when stopping */
    PURPOSE_POLL,  /* it steps aside for the user, and for a late reply */
    PURPOSE_SCAN,  /* it steps aside for the user, but would start over for ever if it did not wait
                    */
} Purpose;

static inline bool purpose_is_background(Purpose purpose)
{
    return purpose == PURPOSE_POLL || purpose == PURPOSE_SCAN;
}

typedef struct {
    pthread_mutex_t *lock; /* where another thread shares the port; held except during waits */
    int wake_fd;
    bool user_is_waiting;
    atomic_bool stopping; /* a signal handler may set it */
} Waiter;

void waiter_init(Waiter *waiter);
void waiter_destroy(const Waiter *waiter);

/* Around every wait: for the wire, the network or a disk. */
void waiter_unlock(const Waiter *waiter);
void waiter_lock(const Waiter *waiter);

/* Until the deadline or a wake-up. */
void waiter_rest(const Waiter *waiter, Micros deadline);

/* From another thread, with the lock held. */
void waiter_wake(const Waiter *waiter);

/* STATUS_DEFERRED where the work is to end now. */
Status waiter_check_stop(const Waiter *waiter, Purpose purpose, Error *error);

/* The same between two exchanges, where background work also gives way to the user's. */
Status waiter_check_turn(const Waiter *waiter, Purpose purpose, Error *error);

bool await_readable(int fd, Micros deadline);

#endif
