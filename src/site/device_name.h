/* A device as users name it. */
#ifndef THERMCON_SITE_DEVICE_NAME_H
#define THERMCON_SITE_DEVICE_NAME_H

#include "drivers/node.h"

enum { LABEL_CHARACTERS = 40, LABEL_SIZE = 4 * LABEL_CHARACTERS + (int)sizeof "/64" };

typedef struct {
    const Driver *driver;
    uint8_t address;
    uint8_t zone; /* 0: none */
    char station[STATION_NAME_SIZE];
} DeviceName;

typedef struct {
    char text[STATION_NAME_SIZE + 15];
} NameText;

/* What a project calls a device, or "". It is the user's text. */
typedef struct {
    char text[LABEL_SIZE];
    uint8_t port; /* its number, where another of the project's has a device of that name; or 0 */
} DeviceLabel;

typedef struct {
    char text[sizeof(DeviceLabel) + sizeof(NameText) + 3];
} Caption;

/* "tlk:1@2" where the name alone would be another's too. */
NameText distinct_name(DeviceLabel label, NameText name);

/* "Oven 3 (tlk:1)", or the name alone where there is no label. */
Caption caption_of(DeviceLabel label, NameText name);

/* For a narrow column: the label, or else the name. */
NameText label_or_name(const char *label, const char *name);

#define ALL_DEVICES "all"

/* Whether it starts with a family and a colon, whatever follows. */
bool device_name_is_meant(const char *text);

/* Takes tecon:5, ssc:12/3 or elotech:oven/3. */
Status device_name_parse(const char *text, DeviceName *name, Error *error);
DeviceName device_name_of(const Node *node);
NameText device_name_text(DeviceName name);

#endif
