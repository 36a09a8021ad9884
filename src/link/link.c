#include "link/link.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "link/kinds.h"

static const Micros AT_ONCE = 200;

enum { SEND_PATIENCE_MS = 2000 };

LinkType link_type_named(const char *name)
{
    return text_starts_with(name, "tcp:")          ? LINK_RAW_TCP
           : text_starts_with(name, "rfc2217:")    ? LINK_RFC2217
           : text_starts_with(name, "modbus-tcp:") ? LINK_MODBUS_TCP
                                                   : LINK_TERMINAL;
}

const char *link_address(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon != NULL ? colon + 1 : "";
}

const char *link_short_name(const char *name)
{
    return text_starts_with(name, "/dev/pts/") ? name + strlen("/dev/") : file_name(name);
}

void link_close(Link *link)
{
    if (link != NULL)
        link->kind->close(link);
    free(link);
}

Status link_configure(Link *link, LineSettings line, Error *error)
{
    if (line_equal(line, link->line))
        return STATUS_OK;
    const bool seven_bits = line.data_bits == 7;
    Status status = STATUS_UNSUPPORTED;
    if (!seven_bits || !link->options.soft_parity)
        status = link->kind->configure(link, line, error);
    link->adds_parity = seven_bits && status == STATUS_UNSUPPORTED;
    if (link->adds_parity) {
        const uint8_t stop_bits = line.parity == PARITY_NONE ? 1 : line.stop_bits;
        status = link->kind->configure(
            link, (LineSettings){line.baud, 8, PARITY_NONE, .stop_bits = stop_bits}, error);
        /* Asking again would only fail again, at every change of family. */
        link->options.soft_parity = true;
    }
    link->line = status == STATUS_OK ? line : (LineSettings){0};
    return status;
}

Status link_send(Link *link, const uint8_t *bytes, size_t count, Error *error)
{
    if (!link->adds_parity)
        return link->kind->send(link, bytes, count, error);
    uint8_t *widened = memory_new(count, 1);
    for (size_t i = 0; i < count; i++)
        widened[i] = line_with_parity(link->line, bytes[i]);
    const Status status = link->kind->send(link, widened, count, error);
    free(widened);
    return status;
}

/* Falling asleep and waking costs more than a server takes that has no wire behind it. */
static Status read_before_sleeping(Link *link, Micros until, uint8_t *bytes, size_t room,
                                   size_t *count, Error *error)
{
    Status status = link->kind->read(link, bytes, room, count, error);
    while (status == STATUS_OK && *count == 0 && link->answers_at_once && clock_now() < until) {
        sched_yield();
        status = link->kind->read(link, bytes, room, count, error);
    }
    return status;
}

Status link_receive(Link *link, int wake_fd, Micros deadline, uint8_t *bytes, size_t room,
                    size_t *count, Error *error)
{
    *count = 0;
    const Micros at_once = LESSER(clock_now() + AT_ONCE, deadline);
    const Status early = link->type == LINK_MODBUS_TCP
                             ? read_before_sleeping(link, at_once, bytes, room, count, error)
                             : STATUS_OK;
    if (early != STATUS_OK || *count > 0)
        return early;
    struct pollfd watched[] = {{link->fd, POLLIN, 0}, {wake_fd, POLLIN, 0}};
    const struct timespec patience = clock_timespec(deadline - clock_now());
    if (ppoll(watched, COUNT_OF(watched), &patience, NULL) < 0 && errno != EINTR)
        return link_lost(link, error_of_errno(errno), error);
    link->answers_at_once = watched[0].revents != 0 && clock_now() < at_once;
    if (watched[0].revents == 0)
        return STATUS_OK;
    const Status status = link->kind->read(link, bytes, room, count, error);
    if (status == STATUS_OK && *count == 0 && watched[0].revents != POLLIN)
        return link_lost(link, _("it hung up"), error);
    return status;
}

Status link_lost(const Link *link, const char *cause, Error *error)
{
    return FAIL(error, STATUS_PORT, "%s is gone (%s); %s", link->name, cause,
                link->type != LINK_TERMINAL ? _("check the gateway and the network")
                                            : _("check the adapter and its cable"));
}

Status descriptor_send(Link *link, const uint8_t *bytes, size_t count, Error *error)
{
    while (count > 0) {
        const ssize_t sent = link->type != LINK_TERMINAL
                                 ? send(link->fd, bytes, count, MSG_NOSIGNAL)
                                 : write(link->fd, bytes, count);
        struct pollfd writable = {link->fd, POLLOUT, 0};
        if (sent >= 0) {
            bytes += sent;
            count -= (size_t)sent;
        } else if (errno != EAGAIN && errno != EINTR) {
            return link_lost(link, error_of_errno(errno), error);
        } else if (poll(&writable, 1, SEND_PATIENCE_MS) == 0) {
            return link_lost(link, _("it takes no more bytes"), error);
        }
    }
    return STATUS_OK;
}

Status descriptor_read(Link *link, uint8_t *bytes, size_t room, size_t *count, Error *error)
{
    const ssize_t got = read(link->fd, bytes, room);
    *count = got > 0 ? (size_t)got : 0;
    /*
     * A gateway with Nagle's algorithm holds its next reply until we acknowledge this one. Left to
     * go with our next request, that would keep us one reply behind, with no stray to show it.
     */
    if (got > 0 && (link->type == LINK_RAW_TCP || link->type == LINK_RFC2217))
        setsockopt(link->fd, IPPROTO_TCP, TCP_QUICKACK, &(int){1}, sizeof(int));
    if (got < 0 && errno != EAGAIN && errno != EINTR)
        return link_lost(link, error_of_errno(errno), error);
    return got == 0 && link->type != LINK_TERMINAL
               ? link_lost(link, _("the gateway closed the connection"), error)
               : STATUS_OK;
}
