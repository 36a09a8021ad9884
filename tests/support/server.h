/* A TCP server on loopback that does what the test says, and shares none of our code. */
#ifndef THERMCON_TESTS_SERVER_H
#define THERMCON_TESTS_SERVER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Server Server;

/* Serves one client after the other. The handler returns to close the connection. */
Server *server_start(void (*serve)(Server *server, int fd, void *context), void *context);

/* Such as "tcp:127.0.0.1:40000". */
const char *server_port(const Server *server, const char *kind);
int server_number(const Server *server);
int server_clients(const Server *server);

/* For a handler. 0 where nothing has come in time; -1 where the client or the test has ended. */
int server_receive(const Server *server, int fd, uint8_t *bytes, size_t room, int milliseconds);

/* False where the client or the test has ended first. */
bool server_receive_all(const Server *server, int fd, uint8_t *bytes, size_t count);
void server_send(int fd, const void *bytes, size_t count);
bool server_is_stopping(const Server *server);

int free_tcp_port(void);

#endif
