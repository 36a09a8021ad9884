/* Keeps the registers that a screen shows read, between the polls. It only ever reads. */
#ifndef THERMCON_SITE_BROWSER_H
#define THERMCON_SITE_BROWSER_H

#include "site/device.h"
#include "site/register_search.h"

enum { SHOWN_RANGE_LIMIT = 128 };

typedef struct {
    RegisterMap map;
    RegisterSearch search; /* never begun while its `started` is 0 */
    Error trouble;         /* why the last request failed, or "" */
    Micros rests_until;    /* after a failure */

    /* Set by the screen, and cleared by the port's thread, whose walks nobody else may touch. */
    bool wants_search;
    bool wants_stop;
    bool wants_all_again;
    bool wants_holes_again;

    RegisterWalk again; /* of all that is known */
    bool reads_all_again;
    RegisterWalk refresh;
    size_t refreshed_count; /* of the ranges shown */
    Micros next_refresh;
    RegisterWalk unknown; /* what is shown, and has not been asked for */
} BrowsedArea;

typedef struct Browser {
    Device *device;
    RegisterArea area;
    AddressRange shown[SHOWN_RANGE_LIMIT];
    size_t shown_count;
    BrowsedArea areas[AREA_COUNT];
} Browser;

Browser *browser_new(Device *device);
void browser_free(Browser *browser);

void browser_show(Browser *browser, const AddressRange *ranges, size_t count);

/* These concern the area that is shown. */
void browser_start_search(Browser *browser);
void browser_read_all_again(Browser *browser);
void browser_stop(Browser *browser);
bool browser_is_searching(const Browser *browser);
bool browser_is_busy(const Browser *browser);

/* A value that was read before this is stale. */
Micros browser_fresh_since(void);

/* For the port's thread: when it has work next, and one request of that. */
Micros browser_due(Browser *browser);
Status browser_step(Browser *browser, Error *error);

#endif
