#include "site/browser.h"

#include <stdlib.h>
#include <string.h>

static const Micros REFRESH_PAUSE = 500 * MILLISECOND;
static const Micros FAILURE_PAUSE = 2 * SECOND;
/* Longer than one silence, during which the device is asked nothing. */
static const Micros LIFETIME = 5 * SECOND;
/* Before any request, so a walk since then takes only what was never asked for. */
static const Micros EVER = 1;

static const AddressRange NO_ADDRESSES = {1, 0};

Browser *browser_new(Device *device)
{
    Browser *browser = memory_new(1, sizeof *browser);
    browser->device = device;
    for (RegisterArea area = AREA_HOLDING; area < AREA_COUNT; area++)
        browser->areas[area] = (BrowsedArea){.map = register_map_new(&device->node, area),
                                             .search = {SEARCH_STOPPED},
                                             .refresh = register_walk_again(NO_ADDRESSES),
                                             .unknown = register_walk_again(NO_ADDRESSES)};
    if (device->node.identity.table != NULL)
        browser->area = device->node.identity.table->usual_area;
    return browser;
}

void browser_free(Browser *browser)
{
    for (RegisterArea area = AREA_HOLDING; area < AREA_COUNT; area++)
        register_map_free(&browser->areas[area].map);
    free(browser);
}

static BrowsedArea *wake(Browser *browser)
{
    waiter_wake(&browser->device->port->waiter);
    return &browser->areas[browser->area];
}

void browser_show(Browser *browser, const AddressRange *ranges, size_t count)
{
    count = LESSER(count, SHOWN_RANGE_LIMIT);
    if (count == browser->shown_count &&
        memcmp(browser->shown, ranges, count * sizeof *ranges) == 0)
        return;
    memcpy(browser->shown, ranges, count * sizeof *ranges);
    browser->shown_count = count;
    wake(browser)->next_refresh = 0;
}

void browser_start_search(Browser *browser)
{
    BrowsedArea *own = wake(browser);
    own->wants_search = true;
    own->wants_stop = false;
}

void browser_read_all_again(Browser *browser)
{
    BrowsedArea *own = wake(browser);
    own->wants_all_again = true;
    own->wants_stop = false;
}

void browser_stop(Browser *browser)
{
    BrowsedArea *own = wake(browser);
    own->wants_search = own->wants_all_again = false;
    own->wants_stop = true;
}

bool browser_is_searching(const Browser *browser)
{
    const BrowsedArea *own = &browser->areas[browser->area];
    return own->wants_search || (own->search.state == SEARCH_UNDER_WAY && !own->wants_stop);
}

bool browser_is_busy(const Browser *browser)
{
    const BrowsedArea *own = &browser->areas[browser->area];
    return browser_is_searching(browser) || own->wants_all_again ||
           (own->reads_all_again && !own->wants_stop);
}

Micros browser_fresh_since(void)
{
    return clock_now() - LIFETIME;
}

static void stop(BrowsedArea *own)
{
    own->reads_all_again = false;
    if (own->search.state == SEARCH_UNDER_WAY)
        own->search.state = SEARCH_STOPPED;
}

static void take_wishes(const Browser *browser, BrowsedArea *own)
{
    if (own->wants_stop)
        stop(own);
    if (own->wants_search)
        own->search = register_search_begin();
    if (own->wants_all_again)
        own->again = register_walk_again(ALL_ADDRESSES);
    own->reads_all_again = (own->reads_all_again || own->wants_all_again) &&
                           register_walk_goes_on(&own->again, &own->map);
    const AddressRange shown = browser->shown_count == 1 ? browser->shown[0] : NO_ADDRESSES;
    if (own->wants_holes_again || memcmp(&shown, &own->unknown.range, sizeof shown) != 0)
        own->unknown = register_walk_begin(shown, own->wants_holes_again ? clock_now() : EVER);
    own->wants_stop = own->wants_search = own->wants_all_again = own->wants_holes_again = false;
    for (RegisterArea area = AREA_HOLDING; own->map.answered.count == 0 && area < AREA_COUNT;
         area++)
        own->map.answered = browser->areas[area].map.answered;
}

static bool refresh_goes_on(const Browser *browser, BrowsedArea *own)
{
    while (clock_now() >= own->next_refresh && !register_walk_goes_on(&own->refresh, &own->map)) {
        if (own->refreshed_count < browser->shown_count) {
            own->refresh = register_walk_again(browser->shown[own->refreshed_count++]);
        } else {
            own->refreshed_count = 0;
            own->next_refresh = clock_now() + REFRESH_PAUSE;
            return false;
        }
    }
    return clock_now() >= own->next_refresh && register_walk_goes_on(&own->refresh, &own->map);
}

/* What is on the screen comes first. NULL leaves the turn to the search, if there is one. */
static RegisterWalk *next_walk(const Browser *browser, BrowsedArea *own)
{
    take_wishes(browser, own);
    if (refresh_goes_on(browser, own))
        return &own->refresh;
    if (own->reads_all_again)
        return &own->again;
    return own->search.state != SEARCH_UNDER_WAY && register_walk_goes_on(&own->unknown, &own->map)
               ? &own->unknown
               : NULL;
}

Micros browser_due(Browser *browser)
{
    BrowsedArea *own = &browser->areas[browser->area];
    const bool has_work = next_walk(browser, own) != NULL || own->search.state == SEARCH_UNDER_WAY;
    const Micros earliest =
        GREATER(own->rests_until, node_reply_pending_until(&browser->device->node));
    return has_work ? earliest : GREATER(earliest, own->next_refresh);
}

Status browser_step(Browser *browser, Error *error)
{
    BrowsedArea *own = &browser->areas[browser->area];
    Node *node = &browser->device->node;
    RegisterWalk *walk = next_walk(browser, own);
    if (walk == NULL && own->search.state != SEARCH_UNDER_WAY)
        return STATUS_OK;
    const Status status =
        walk != NULL ? register_walk_step(walk, &own->map, node, PURPOSE_POLL, error)
                     : register_search_step(&own->search, &own->map, node, PURPOSE_POLL, error);
    if (own->map.heard > own->map.failed)
        own->trouble.text[0] = '\0';
    if (status != STATUS_OK && status != STATUS_DEFERRED) {
        own->trouble = *error;
        own->rests_until = clock_now() + FAILURE_PAUSE;
        stop(own);
        /* That address was not to blame, so it is asked for again. */
        if (walk != NULL && walk->question == ASK_IF_STILL_THERE)
            *walk = walk->only_known ? register_walk_again(walk->range)
                                     : register_walk_begin(walk->range, walk->since);
    }
    return status;
}
