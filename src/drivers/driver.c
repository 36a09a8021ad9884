#include "drivers/driver.h"

#include "base/text.h"
#include "drivers/elotech/driver.h"
#include "drivers/modbus/driver.h"
#include "drivers/ssc/driver.h"
#include "drivers/tecon/driver.h"
#include "drivers/ziehl/driver.h"

/* A scan asks each address in this order: the shortest window first. */
const Driver *const DRIVERS[DRIVER_COUNT] = {&TLK_DRIVER,   &SSC_DRIVER,    &ZIEHL_DRIVER,
                                             &TECON_DRIVER, &MODBUS_DRIVER, &ELOTECH_DRIVER};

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

Protocols driver_protocols(void)
{
    Protocols protocols = {0};
    for (size_t i = 0; i < DRIVER_COUNT; i++) {
        size_t known = 0;
        while (known < protocols.count && protocols.items[known] != DRIVERS[i]->protocol)
            known++;
        if (known == protocols.count && known < PROTOCOL_LIMIT && !DRIVERS[i]->is_on_network)
            protocols.items[protocols.count++] = DRIVERS[i]->protocol;
    }
    return protocols;
}
