#include "base/waiter.h"

#include <errno.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

void waiter_init(Waiter *waiter)
{
    *waiter = (Waiter){.wake_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)};
}

void waiter_destroy(const Waiter *waiter)
{
    close(waiter->wake_fd);
}

void waiter_unlock(const Waiter *waiter)
{
    if (waiter->lock != NULL)
        pthread_mutex_unlock(waiter->lock);
}

void waiter_lock(const Waiter *waiter)
{
    if (waiter->lock != NULL)
        pthread_mutex_lock(waiter->lock);
}

void waiter_rest(const Waiter *waiter, Micros deadline)
{
    eventfd_t wakes = 0;
    waiter_unlock(waiter);
    if (await_readable(waiter->wake_fd, deadline))
        eventfd_read(waiter->wake_fd, &wakes);
    waiter_lock(waiter);
}

void waiter_wake(const Waiter *waiter)
{
    eventfd_write(waiter->wake_fd, 1);
}

Status waiter_check_stop(const Waiter *waiter, Purpose purpose, Error *error)
{
    return waiter->stopping && purpose != PURPOSE_WRITE
               ? FAIL(error, STATUS_DEFERRED, "interrupted")
               : STATUS_OK;
}

Status waiter_check_turn(const Waiter *waiter, Purpose purpose, Error *error)
{
    if (waiter->user_is_waiting && purpose_is_background(purpose))
        return FAIL(error, STATUS_DEFERRED, "interrupted");
    return waiter_check_stop(waiter, purpose, error);
}

bool await_readable(int fd, Micros deadline)
{
    for (;;) {
        struct pollfd watched = {fd, POLLIN, 0};
        const struct timespec patience = clock_timespec(deadline - clock_now());
        const int ready = ppoll(&watched, 1, &patience, NULL);
        if (ready >= 0 || errno != EINTR)
            return ready > 0;
    }
}
