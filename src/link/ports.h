#ifndef THERMCON_LINK_PORTS_H
#define THERMCON_LINK_PORTS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char path[256]; /* the by-id link where there is one, for it survives a replugging */
    char device[64];
    char description[128];
    bool is_usb;
} PortInfo;

/*
 * The machine's serial ports, USB adapters first, without opening any. `root` stands before /sys
 * and /dev, and is "" but for tests. The caller frees *ports.
 */
size_t ports_list(const char *root, PortInfo **ports);

#endif
