#include "server.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "scratch.h"

struct Server {
    int listener;
    int number;
    void (*serve)(Server *server, int fd, void *context);
    void *context;
    pthread_t thread;
    atomic_bool stop;
    atomic_int clients;
};

static int bind_loopback(int *number)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    const int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    cr_assert(bind(fd, (struct sockaddr *)&address, size) == 0 &&
              getsockname(fd, (struct sockaddr *)&address, &size) == 0);
    *number = ntohs(address.sin_port);
    return fd;
}

int free_tcp_port(void)
{
    int number = 0;
    close(bind_loopback(&number));
    return number;
}

static void *accept_clients(void *argument)
{
    Server *server = argument;
    while (!server->stop) {
        struct pollfd waiting = {server->listener, POLLIN, 0};
        const int fd =
            poll(&waiting, 1, 20) == 1 ? accept4(server->listener, NULL, NULL, SOCK_CLOEXEC) : -1;
        if (fd < 0)
            continue;
        setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
        server->clients++;
        server->serve(server, fd, server->context);
        close(fd);
    }
    return NULL;
}

static void stop_server(void *thing)
{
    Server *server = thing;
    server->stop = true;
    pthread_join(server->thread, NULL);
    close(server->listener);
    free(server);
}

Server *server_start(void (*serve)(Server *server, int fd, void *context), void *context)
{
    Server *server = memory_new(1, sizeof *server);
    server->listener = bind_loopback(&server->number);
    server->serve = serve;
    server->context = context;
    if (listen(server->listener, 4) != 0 ||
        pthread_create(&server->thread, NULL, accept_clients, server) != 0)
        abort();
    scratch_defer(stop_server, server);
    return server;
}

const char *server_port(const Server *server, const char *kind)
{
    return scratch_format("%s:127.0.0.1:%d", kind, server->number);
}

int server_number(const Server *server)
{
    return server->number;
}

int server_clients(const Server *server)
{
    return server->clients;
}

bool server_is_stopping(const Server *server)
{
    return server->stop;
}

int server_receive(const Server *server, int fd, uint8_t *bytes, size_t room, int milliseconds)
{
    struct pollfd input = {fd, POLLIN, 0};
    if (server->stop)
        return -1;
    if (poll(&input, 1, milliseconds) != 1)
        return 0;
    const ssize_t count = read(fd, bytes, room);
    return count > 0 ? (int)count : -1;
}

bool server_receive_all(const Server *server, int fd, uint8_t *bytes, size_t count)
{
    for (size_t have = 0; have < count;) {
        const int got = server_receive(server, fd, bytes + have, count - have, 20);
        if (got < 0)
            return false;
        have += (size_t)got;
    }
    return true;
}

void server_send(int fd, const void *bytes, size_t count)
{
    /* A client that has gone is no fault of the server's. */
    (void)send(fd, bytes, count, MSG_NOSIGNAL);
}
