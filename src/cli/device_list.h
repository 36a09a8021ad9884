/* DEVICES as they are typed, such as tlk:1-3,7,ssc:12 or labels, spelt out one by one. */
#ifndef THERMCON_CLI_DEVICE_LIST_H
#define THERMCON_CLI_DEVICE_LIST_H

#include "site/project.h"

typedef struct {
    Seat seat;
    uint8_t last_zone; /* of a range such as /2-9, or 0 */
} Named;

/* A zeroed list is empty. */
typedef struct {
    Named *items;
    size_t count;
} DeviceList;

/* Here and below, the project may be NULL. */
Status device_list_add(DeviceList *list, const Project *project, const char *text, Error *error);
void device_list_free(DeviceList *list);

/* One device. Its port is 0 unless the text or the project says which it is on. */
Status device_list_one(const Project *project, const char *text, Seat *seat, Error *error);

/* Whether it is meant for devices, rightly or not. */
bool device_list_is_meant(const Project *project, const char *text);

#endif
