#include "site/register_map.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* Longer ones gain little, are often refused, and hold up the other devices. */
enum { USUAL_READ = 32 };

RegisterMap register_map_new(const Node *node, RegisterArea area)
{
    const DeviceType *type = node->identity.table;
    const uint32_t stated = type == NULL         ? 0
                            : place_is_bit(area) ? type->bits_per_read
                                                 : type->words_per_read;
    return (RegisterMap){area, memory_new(REGISTER_COUNT, sizeof(RegisterCell)),
                         .longest_read = stated > 1 ? LESSER(stated, USUAL_READ) : USUAL_READ};
}

void register_map_free(RegisterMap *map)
{
    free(map->cells);
    map->cells = NULL;
}

void register_map_take(RegisterMap *map, const RawRead *read)
{
    const Micros now = clock_now();
    for (size_t i = 0; i < read->count; i++) {
        RegisterCell *cell = &map->cells[read->start + i];
        if (cell->has_word && cell->word != read->words[i]) {
            cell->changed = now;
            cell->before = cell->word;
        }
        cell->asked = now;
        cell->state = CELL_READ;
        cell->has_word = true;
        cell->word = read->words[i];
    }
    map->proven_read = GREATER(map->proven_read, read->count);
}

bool register_map_is_fresh(const RegisterMap *map, uint32_t address, Micros since)
{
    return address < REGISTER_COUNT && map->cells[address].state == CELL_READ &&
           map->cells[address].asked >= since && map->cells[address].asked > map->failed;
}

bool register_map_next_run(const RegisterMap *map, CellState state, AddressRange within,
                           AddressRange *run)
{
    uint32_t at = within.first;
    while (at <= within.last && map->cells[at].state != state)
        at++;
    *run = (AddressRange){at, at};
    while (run->last < within.last && map->cells[run->last + 1].state == state)
        run->last++;
    return at <= within.last;
}

size_t register_map_count(const RegisterMap *map, CellState state, AddressRange within)
{
    size_t count = 0;
    for (uint32_t at = within.first; at <= within.last; at++)
        count += map->cells[at].state == state;
    return count;
}

void register_map_spell_runs(const RegisterMap *map, CellState state, AddressRange within,
                             char *out, size_t size)
{
    for (AddressRange run; register_map_next_run(map, state, within, &run);
         within.first = run.last + 1) {
        char text[16];
        text_format(text, sizeof text, "%u", run.first);
        if (run.last > run.first)
            text_append(text, sizeof text, "-%u", run.last);
        /* Half of a number would be another number. */
        if (strlen(out) + strlen(text) + sizeof ", , …" > size) {
            if (strstr(out, "…") == NULL)
                text_join(out, size, ", ", "…");
            return;
        }
        text_join(out, size, ", ", text);
    }
}

Status address_range_parse(const char *text, AddressRange *range, Error *error)
{
    char copy[40];
    text_copy(copy, sizeof copy, text);
    char *rest = copy;
    int64_t first = 0;
    bool good = strlen(text) < sizeof copy && text[0] != '\0' &&
                integer_parse(text_split(&rest, '-'), 0, UINT16_MAX, &first);
    int64_t last = first;
    good = good && (rest == NULL || integer_parse(text_trim(rest), first, UINT16_MAX, &last));
    *range = (AddressRange){(uint32_t)first, (uint32_t)last};
    return good ? STATUS_OK
                : FAIL(error, STATUS_INVALID,
                       "\"%s\" is no range; give addresses from 0 to 65535, such as 0-99, "
                       "0x1000-0x1010 or 7",
                       text);
}
