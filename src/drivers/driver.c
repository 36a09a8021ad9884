#include "drivers/driver.h"

#include <pthread.h>
#include <string.h>

#include "base/text.h"

#define DECLARE_DRIVER(name) extern const Driver name##_DRIVER;
EACH_DRIVER(DECLARE_DRIVER)

#define LIST_DRIVER(name) &name##_DRIVER,
const Driver *const DRIVERS[DRIVER_COUNT] = {EACH_DRIVER(LIST_DRIVER)};

const Driver *driver_named(const char *family)
{
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        if (text_equal(family, DRIVERS[i]->family))
            return DRIVERS[i];
    return NULL;
}

FamilyList driver_families(void)
{
    FamilyList list = {""};
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        text_join(list.text, sizeof list.text, ", ", DRIVERS[i]->family);
    return list;
}

typedef struct {
    const Protocol *items[DRIVER_COUNT];
    size_t count;
} ProtocolSet;

static ProtocolSet serial_protocols;
static ProtocolSet tcp_protocols;

static void add_protocol(ProtocolSet *set, const Protocol *protocol)
{
    size_t known = 0;
    while (known < set->count && set->items[known] != protocol)
        known++;
    if (known == set->count && protocol != NULL)
        set->items[set->count++] = protocol;
}

static void list_protocols(void)
{
    for (size_t i = 0; i < DRIVER_COUNT; i++) {
        add_protocol(&serial_protocols, DRIVERS[i]->is_on_network ? NULL : DRIVERS[i]->protocol);
        add_protocol(&tcp_protocols, DRIVERS[i]->tcp_protocol);
    }
}

static Protocols protocols_of(const ProtocolSet *set)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, list_protocols);
    return (Protocols){set->items, set->count};
}

Protocols driver_protocols(void)
{
    return protocols_of(&serial_protocols);
}

Protocols driver_tcp_protocols(void)
{
    return protocols_of(&tcp_protocols);
}

const Protocol *driver_protocol_named(const char *name)
{
    const Protocols over_tcp = driver_tcp_protocols();
    for (size_t i = 0; i < over_tcp.count; i++)
        if (text_equal(name, over_tcp.items[i]->name))
            return over_tcp.items[i];
    const Driver *driver = driver_named(name);
    return driver != NULL ? driver->protocol : NULL;
}

bool identity_is_nameless(const Identity *identity)
{
    return strcmp(identity->type, NAMELESS_TYPE) == 0;
}
