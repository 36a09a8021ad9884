/* The devices and zones that the user has marked. While there are any, edits, actions and restores
 * go to exactly those. */
#ifndef THERMCON_UI_STATE_MARKS_H
#define THERMCON_UI_STATE_MARKS_H

#include "ui/state/state.h"

/* The caller frees the items. */
typedef struct {
    Device **items;
    size_t count;
} Devices;

void devices_add(Devices *devices, Device *device);

bool marks_has(const Device *device);
size_t marks_count(void);

/* Marks them all or, where they all are marked, takes their marks off. */
void marks_switch(Devices devices);

/* The same, but then no mark at all is left, not even one that a filter hides. */
void marks_switch_all(Devices shown);

/* The marked ones in the order of the list, or else the selected one. */
Devices marks_targets(const Console *console);

/* The one of those that stands for all: the selected one, if it is among them. Or NULL. */
Device *marks_first_target(const Console *console);

void marks_free(void);

#endif
