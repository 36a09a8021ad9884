#include "link/true_name.h"

#include <glob.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "link/kinds.h"

Path link_true_path(const char *root, const char *name)
{
    Path real;
    Path other;
    if (realpath(name, real.text) == NULL) {
        text_copy(real.text, sizeof real.text, name);
        return real;
    }
    glob_t links = {0};
    text_format(other.text, sizeof other.text, "%s/dev/serial/by-id/*", root);
    glob(other.text, 0, NULL, &links);
    for (size_t i = 0; i < links.gl_pathc; i++) {
        if (realpath(links.gl_pathv[i], other.text) != NULL && strcmp(other.text, real.text) == 0) {
            text_copy(real.text, sizeof real.text, links.gl_pathv[i]);
            break;
        }
    }
    globfree(&links);
    return real;
}

Path link_true_name(const char *name)
{
    const LinkType type = link_type_named(name);
    if (type == LINK_TERMINAL)
        return link_true_path("", name);
    Path out = {""};
    text_copy(out.text, sizeof out.text, name);
    struct addrinfo *places = NULL;
    Error error;
    if (tcp_resolve(name, type, &places, &error) != STATUS_OK)
        return out;
    /* The order of a name's addresses varies, so IPv4 is preferred. */
    const struct addrinfo *place = places;
    while (place->ai_family != AF_INET && place->ai_next != NULL)
        place = place->ai_next;
    char host[NI_MAXHOST];
    char service[NI_MAXSERV];
    if (getnameinfo(place->ai_addr, place->ai_addrlen, host, sizeof host, service, sizeof service,
                    NI_NUMERICHOST | NI_NUMERICSERV) == 0)
        text_format(out.text, sizeof out.text,
                    place->ai_family == AF_INET ? "%s:%s:%s" : "%s:[%s]:%s",
                    type == LINK_RAW_TCP   ? "tcp"
                    : type == LINK_RFC2217 ? "rfc2217"
                                           : "modbus-tcp",
                    host, service);
    freeaddrinfo(places);
    return out;
}
