/* A device as users name it. */
#ifndef THERMCON_SITE_DEVICE_NAME_H
#define THERMCON_SITE_DEVICE_NAME_H

#include "drivers/node.h"

typedef struct {
    const Driver *driver;
    uint8_t address;
    uint8_t zone; /* 0: none */
    char station[STATION_NAME_SIZE];
} DeviceName;

typedef struct {
    char text[STATION_NAME_SIZE + 15];
} NameText;

/* Takes tecon:5, ssc:12/3 or elotech:oven/3. */
Status device_name_parse(const char *text, DeviceName *name, Error *error);
NameText device_name_text(DeviceName name);

#endif
