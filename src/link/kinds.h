/* Within link/: the kinds of link, and what they share. */
#ifndef THERMCON_LINK_KINDS_H
#define THERMCON_LINK_KINDS_H

#include <netdb.h>
#include <termios.h>

#include "link/link.h"

/* `base` holds the name and options. The terminal kinds take over a locked descriptor. */
Status serial_open(Link base, const char *path, Link **link, Error *error);
Status pty_open(Link base, Link **link, Error *error);
Status tcp_open(Link base, Link **link, Error *error);
Status rfc2217_open(Link base, Link **link, Error *error);

/* Opens and locks a terminal, or says why it cannot be had. */
Status terminal_claim(const char *name, const char *path, int *fd, Error *error);

/* The addresses of a gateway's name. The caller frees them with freeaddrinfo. */
Status tcp_resolve(const char *name, LinkType type, struct addrinfo **places, Error *error);
Status tcp_connect(Link *link, Error *error);

Status descriptor_send(Link *link, const uint8_t *bytes, size_t count, Error *error);
Status descriptor_read(Link *link, uint8_t *bytes, size_t room, size_t *count, Error *error);
Status link_lost(const Link *link, const char *cause, Error *error);

#endif
