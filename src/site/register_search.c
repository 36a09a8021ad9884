#include "site/register_search.h"

#include "drivers/node_round.h"

static const Micros TIME_LIMIT = 60 * SECOND;

enum {
    GLANCE = 128,       /* so that one long range cannot use up the time of all the others */
    HOLES_AT_START = 2, /* some makes count from 1 */
    HOLES_WITHIN = 16,
    STEP_BACK = 8,
};

static const uint16_t LIKELY[] = {0,      1,      100,    1000,   0x1000, 360,    0x2000,
                                  0x8000, 0x7000, 1880,   2160,   0x100,  0x200,  0x400,
                                  0x800,  2000,   0x2800, 0x3000, 0x4000, 0x4700, 0xEB8D};

/* The starting points after those. */
static const struct {
    uint32_t step;
    uint32_t count;
} GRIDS[] = {{0x1000, 16}, {100, 100}, {HOLES_AT_START, 128}, {0x100, 256}, {10, 250}};

/* The likely ones come twice: for a glance, and then to their ends. */
static size_t start_count(void)
{
    size_t count = 2 * COUNT_OF(LIKELY);
    for (size_t i = 0; i < COUNT_OF(GRIDS); i++)
        count += GRIDS[i].count;
    return count;
}

static uint32_t start_at(size_t place)
{
    if (place < 2 * COUNT_OF(LIKELY))
        return LIKELY[place % COUNT_OF(LIKELY)];
    place -= 2 * COUNT_OF(LIKELY);
    size_t grid = 0;
    while (grid + 1 < COUNT_OF(GRIDS) && place >= GRIDS[grid].count)
        place -= GRIDS[grid++].count;
    return (uint32_t)place * GRIDS[grid].step;
}

static bool only_glances(const RegisterSearch *search)
{
    return search->place < COUNT_OF(LIKELY);
}

static void walk_from(RegisterSearch *search, AddressRange range, uint32_t hole_limit)
{
    search->walk = register_walk_begin(range, search->started);
    search->walk.size = 1;
    search->walk.hole_limit = hole_limit;
}

static void walk_from_start(RegisterSearch *search)
{
    const uint32_t start = start_at(search->place);
    walk_from(search, (AddressRange){start, only_glances(search) ? start + GLANCE - 1 : UINT16_MAX},
              HOLES_AT_START);
}

RegisterSearch register_search_begin(void)
{
    RegisterSearch search = {SEARCH_UNDER_WAY, .started = clock_now()};
    walk_from_start(&search);
    return search;
}

static bool has_found_any(const RegisterWalk *walk)
{
    return walk->at > walk->range.first + walk->holes_in_row;
}

/* A range that was entered in its middle also has a beginning. */
static bool steps_back(RegisterSearch *search, const RegisterMap *map)
{
    const uint32_t first = search->walk.range.first;
    if (only_glances(search) || first == 0 || map->cells[first - 1].asked >= search->started ||
        (map->cells[first].state != CELL_READ &&
         (first == UINT16_MAX || map->cells[first + 1].state != CELL_READ)))
        return false;
    const uint32_t back = map->ignores_holes ? 1 : LESSER(first, STEP_BACK);
    walk_from(search, (AddressRange){first - back, first - 1}, back);
    return true;
}

static bool goes_on(RegisterSearch *search, const RegisterMap *map)
{
    RegisterWalk *walk = &search->walk;
    if (map->ignores_holes) {
        walk->hole_limit = 1;
    } else if (!register_walk_goes_on(walk, map) && has_found_any(walk)) {
        walk->hole_limit = HOLES_WITHIN;
    }
    return register_walk_goes_on(walk, map);
}

static void find_next_request(RegisterSearch *search, const RegisterMap *map)
{
    while (search->state == SEARCH_UNDER_WAY && !goes_on(search, map)) {
        if (steps_back(search, map))
            continue;
        search->place++;
        if (!only_glances(search) && !map->has_holes)
            search->state = SEARCH_NO_HOLES;
        else if (search->place == start_count())
            search->state = SEARCH_DONE;
        else
            walk_from_start(search);
    }
    if (search->state == SEARCH_UNDER_WAY && search->spent >= TIME_LIMIT)
        search->state = SEARCH_OUT_OF_TIME;
}

Status register_search_step(RegisterSearch *search, RegisterMap *map, Node *node, Purpose purpose,
                            Error *error)
{
    find_next_request(search, map);
    if (search->state != SEARCH_UNDER_WAY)
        return STATUS_OK;
    const Micros start = GREATER(clock_now(), node_reply_pending_until(node));
    const Status status = register_walk_step(&search->walk, map, node, purpose, error);
    /* The wait for a late reply belongs to the silence that caused it. */
    search->spent += GREATER(GREATER(clock_now(), node_reply_pending_until(node)) - start, 0);
    if (status != STATUS_OK && status != STATUS_DEFERRED)
        search->state = SEARCH_STOPPED;
    return status;
}

uint32_t register_search_percent(const RegisterSearch *search)
{
    const uint32_t by_places = (uint32_t)(100 * search->place / start_count());
    const uint32_t by_time = (uint32_t)(100 * search->spent / TIME_LIMIT);
    return LESSER(GREATER(by_places, by_time), 100);
}

void register_search_spell(const RegisterSearch *search, const RegisterMap *map, Error *text)
{
    const size_t asked = REGISTER_COUNT - register_map_count(map, CELL_UNASKED, ALL_ADDRESSES);
    if (search->state == SEARCH_UNDER_WAY)
        error_format(text, "looking for ranges: %u %%, %zu addresses readable",
                     register_search_percent(search),
                     register_map_count(map, CELL_READ, ALL_ADDRESSES));
    else if (search->state == SEARCH_NO_HOLES)
        error_format(text,
                     "it answered for all of the %zu addresses tried, so many of these values may "
                     "mean nothing",
                     asked);
    else if (search->state == SEARCH_DONE)
        error_format(text,
                     "tried %zu addresses: 0-255, every 10th below 2500, every 100th below 10000, "
                     "every 256th, and around all that answered",
                     asked);
    else
        error_format(text, "%s after %zu addresses, likeliest first; there may be further ranges",
                     search->state == SEARCH_STOPPED ? _("stopped") : _("time was up"), asked);
}
