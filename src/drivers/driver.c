#include "drivers/driver.h"

#include <pthread.h>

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

static const Protocol *serial_protocols[DRIVER_COUNT];
static size_t serial_protocol_count;

static void list_protocols(void)
{
    for (size_t i = 0; i < DRIVER_COUNT; i++) {
        size_t known = 0;
        while (known < serial_protocol_count && serial_protocols[known] != DRIVERS[i]->protocol)
            known++;
        if (known == serial_protocol_count && !DRIVERS[i]->is_on_network)
            serial_protocols[serial_protocol_count++] = DRIVERS[i]->protocol;
    }
}

Protocols driver_protocols(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, list_protocols);
    return (Protocols){serial_protocols, serial_protocol_count};
}
