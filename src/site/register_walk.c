#include "site/register_walk.h"

#include "drivers/raw_read.h"

enum {
    SILENCE_LIMIT = 10,
    SILENCE_LIMIT_OF_STRANGER = 5, /* for a device that has never answered */
    LEAST_SUSPECT = 8,             /* a shorter block has more likely cut a 32-bit value */
};

RegisterWalk register_walk_begin(AddressRange range, Micros since)
{
    return (RegisterWalk){range, since, .at = range.first, .size = RAW_LIMIT};
}

RegisterWalk register_walk_again(AddressRange range)
{
    RegisterWalk walk = register_walk_begin(range, clock_now());
    walk.only_known = true;
    return walk;
}

static bool is_wanted(const RegisterWalk *walk, const RegisterCell *cell)
{
    return cell->asked < walk->since && (cell->has_word || !walk->only_known);
}

static uint32_t silences_left(const RegisterWalk *walk, const RegisterMap *map)
{
    const uint32_t limit = map->answered.count > 0 ? SILENCE_LIMIT : SILENCE_LIMIT_OF_STRANGER;
    return limit - LESSER(walk->silences, limit);
}

bool register_walk_goes_on(RegisterWalk *walk, const RegisterMap *map)
{
    if (walk->question != ASK_BLOCK)
        return true;
    for (; walk->at <= walk->range.last && silences_left(walk, map) > 0 &&
           (walk->hole_limit == 0 || walk->holes_in_row < walk->hole_limit);
         walk->at++) {
        const RegisterCell *cell = &map->cells[walk->at];
        if (is_wanted(walk, cell))
            return true;
        walk->holes_in_row = cell->state == CELL_READ ? 0 : walk->holes_in_row + 1;
    }
    return false;
}

/* A hundred single requests take less time than one silence. */
static uint32_t block_size(const RegisterWalk *walk, const RegisterMap *map)
{
    const uint32_t most =
        LESSER(LESSER(walk->size, map->longest_read), walk->range.last + 1 - walk->at);
    const RegisterCell *cells = &map->cells[walk->at];
    uint32_t size = 0;
    while (size < most && is_wanted(walk, &cells[size]) &&
           (!map->ignores_holes || cells[size].state == CELL_READ))
        size++;
    return walk->suspect_was_silent && walk->at < walk->suspect_end ? 1 : GREATER(size, 1);
}

static RawRead next_request(const RegisterWalk *walk, const RegisterMap *map)
{
    if (walk->question == ASK_IF_STILL_THERE)
        return map->answered;
    return (RawRead){map->area, (uint16_t)(walk->at - (walk->question == ASK_WITH_PREVIOUS)),
                     .count = (uint16_t)(walk->question == ASK_BLOCK ? block_size(walk, map) : 2)};
}

static void take_values(RegisterWalk *walk, RegisterMap *map, const RawRead *read)
{
    register_map_take(map, read);
    if (walk->question != ASK_BLOCK || read->count == 1)
        map->cells[walk->at].is_half = walk->question != ASK_BLOCK;
    walk->at = (uint32_t)read->start + read->count;
    walk->question = ASK_BLOCK;
    walk->holes_in_row = 0;
    if (walk->at < walk->suspect_end)
        return;
    if (walk->suspect_size >= LEAST_SUSPECT && walk->suspect_size > map->proven_read)
        map->longest_read = GREATER(map->proven_read, walk->suspect_size / 2);
    walk->suspect_size = 0;
    walk->size = GREATER(walk->size, 2U * read->count);
}

static void pass_hole(RegisterWalk *walk, RegisterMap *map, CellState state)
{
    map->cells[walk->at].state = state;
    map->cells[walk->at++].asked = clock_now();
    map->has_holes = true;
    walk->question = ASK_BLOCK;
    walk->size = 1;
    walk->holes_in_row++;
    walk->suspect_end = walk->suspect_size = 0;
}

/* Where the silences will not last for every address, they go to the round ones. */
static void pass_ignored(RegisterWalk *walk, RegisterMap *map)
{
    pass_hole(walk, map, CELL_IGNORED);
    map->ignores_holes = true;
    const uint32_t rest = walk->range.last + 1 - walk->at;
    const uint32_t left = GREATER(silences_left(walk, map), 1);
    if (walk->only_known || walk->holes_in_row < 2 || rest <= left)
        return;
    const uint32_t base = walk->range.first % 16 == 0 && walk->range.first % 10 != 0 ? 16 : 10;
    uint32_t stride = base;
    while (stride * base * left <= 2 * rest)
        stride *= base;
    walk->at = LESSER((walk->at + stride - 1) / stride * stride, walk->range.last);
}

static void split_block(RegisterWalk *walk, RegisterMap *map, uint32_t size, bool was_silent)
{
    walk->suspect_end = walk->at + size;
    walk->suspect_size = size;
    walk->suspect_was_silent = was_silent;
    walk->size = size / 2;
    for (uint32_t at = walk->at; was_silent && at < walk->suspect_end; at++)
        if (map->cells[at].has_word)
            map->cells[at].state = CELL_IGNORED;
}

static void take_refusal(RegisterWalk *walk, RegisterMap *map)
{
    const bool has_pairs = !place_is_bit(map->area);
    if (has_pairs && walk->question < ASK_WITH_NEXT && walk->at < UINT16_MAX)
        walk->question = ASK_WITH_NEXT;
    else if (has_pairs && walk->question < ASK_WITH_PREVIOUS && walk->at == walk->range.first &&
             walk->at > 0 && walk->hole_limit == 0)
        walk->question = ASK_WITH_PREVIOUS;
    else
        pass_hole(walk, map, CELL_REFUSED);
}

/* It is a hole only if the device still answers something else. */
static void take_silence(RegisterWalk *walk, RegisterMap *map)
{
    if (map->cells[walk->at].has_word)
        map->cells[walk->at].state = CELL_IGNORED;
    if (map->answered.count > 0)
        walk->question = ASK_IF_STILL_THERE;
    else if (!map->has_holes && walk->question == ASK_BLOCK && !place_is_bit(map->area) &&
             walk->at < UINT16_MAX)
        walk->question = ASK_WITH_NEXT;
    else
        pass_ignored(walk, map);
}

Status register_walk_step(RegisterWalk *walk, RegisterMap *map, Node *node, Purpose purpose,
                          Error *error)
{
    RawRead read = next_request(walk, map);
    RawOutcome outcome = RAW_READ;
    Status status = raw_read(node, purpose, &read, &outcome, error);
    if (status == STATUS_OK && walk->question == ASK_IF_STILL_THERE) {
        if (outcome == RAW_UNANSWERED)
            status = STATUS_TIMEOUT;
    } else if (status == STATUS_OK && outcome == RAW_NO_SUCH_AREA && map->proven_read == 0) {
        status = FAIL(error, STATUS_REFUSED, "it has no %s area: %s", AREA_NAMES[map->area],
                      error->text);
    }
    if (status != STATUS_OK) {
        map->failed = status != STATUS_DEFERRED ? clock_now() : map->failed;
        return status;
    }
    if (walk->question == ASK_IF_STILL_THERE) {
        pass_ignored(walk, map);
        return STATUS_OK;
    }
    if (outcome != RAW_READ)
        map->objection = *error;
    if (outcome == RAW_UNANSWERED) {
        walk->silences++;
    } else {
        map->answered = read;
        map->heard = clock_now();
    }

    if (outcome == RAW_READ)
        take_values(walk, map, &read);
    else if (walk->question == ASK_BLOCK && read.count > 1)
        split_block(walk, map, read.count, outcome == RAW_UNANSWERED);
    else if (outcome == RAW_UNANSWERED)
        take_silence(walk, map);
    else
        take_refusal(walk, map);
    return STATUS_OK;
}
