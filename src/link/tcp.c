/* A raw or Modbus TCP gateway: its serial side is set up on the gateway, so the format cannot be
 * switched. */
#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/text.h"
#include "link/kinds.h"

enum { CONNECT_PATIENCE_MS = 3000, DEAD_AFTER_MS = 10000, MODBUS_PORT = 502 };
static const Micros NETWORK_LATENCY = 50 * MILLISECOND;

/* Returns the descriptor, or minus the errno. */
static int connect_to(const struct addrinfo *place)
{
    const int fd = socket(place->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -errno;
    struct pollfd connected = {fd, POLLOUT, 0};
    int cause = connect(fd, place->ai_addr, place->ai_addrlen) == 0 ? 0 : errno;
    socklen_t size = sizeof cause;
    if (cause == EINPROGRESS && (poll(&connected, 1, CONNECT_PATIENCE_MS) != 1 ||
                                 getsockopt(fd, SOL_SOCKET, SO_ERROR, &cause, &size) != 0))
        cause = ETIMEDOUT;
    if (cause != 0) {
        close(fd);
        return -cause;
    }
    /* Without the limit, a gateway that lost power would pass for a silent bus for minutes. */
    setsockopt(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, &(int){DEAD_AFTER_MS}, sizeof(int));
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    return fd;
}

Status tcp_resolve(const char *name, LinkType type, struct addrinfo **places, Error *error)
{
    /* An IPv6 address has colons of its own, and then stands in brackets. */
    const char *address = link_address(name);
    const char *bracket = strrchr(address, ']');
    const char *colon = strrchr(bracket != NULL ? bracket : address, ':');
    const char *host_end = colon != NULL ? colon : address + strlen(address);
    int64_t port = MODBUS_PORT;
    if (host_end == address ||
        (colon != NULL ? !integer_parse(colon + 1, 1, UINT16_MAX, &port) : type != LINK_MODBUS_TCP))
        return FAIL(error, STATUS_INVALID, "%s: expected HOST:PORT, with a port from 1 to 65535",
                    name);
    const bool bracketed = address[0] == '[' && host_end[-1] == ']';
    char host[256];
    char service[8];
    text_format(host, sizeof host, "%.*s", (int)(host_end - address) - 2 * bracketed,
                address + bracketed);
    text_format(service, sizeof service, "%d", (int)port);
    const int result =
        getaddrinfo(host, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, places);
    return result == 0 ? STATUS_OK
                       : FAIL(error, STATUS_PORT, "%s: %s; check the gateway's name", name,
                              gai_strerror(result));
}

Status tcp_connect(Link *link, Error *error)
{
    if (link->options.direction != DIRECTION_AUTOMATIC)
        return FAIL(error, STATUS_INVALID,
                    "%s: a gateway switches direction itself; leave out --rs485", link->name);
    struct addrinfo *places = NULL;
    const Status status = tcp_resolve(link->name, link->type, &places, error);
    if (status != STATUS_OK)
        return status;
    link->fd = -EHOSTUNREACH;
    for (const struct addrinfo *place = places; place != NULL && link->fd < 0;
         place = place->ai_next)
        link->fd = connect_to(place);
    freeaddrinfo(places);
    link->latency = NETWORK_LATENCY;
    return link->fd >= 0 ? STATUS_OK
                         : FAIL(error, STATUS_PORT, "%s: %s; check the gateway's address and port",
                                link->name, error_of_errno(-link->fd));
}

static Status keep_gateways_format(Link *link, LineSettings line, Error *error)
{
    (void)link;
    (void)line;
    (void)error;
    return STATUS_OK;
}

static void close_tcp(Link *link)
{
    close(link->fd);
}

Status tcp_open(Link base, Link **link, Error *error)
{
    static const LinkKind kind = {keep_gateways_format, descriptor_send, descriptor_read,
                                  close_tcp};
    base.kind = &kind;
    const Status status = tcp_connect(&base, error);
    if (status == STATUS_OK)
        *link = memcpy(memory_new(1, sizeof base), &base, sizeof base);
    return status;
}
