#include "jobs/program_list.h"

#include <math.h>
#include <stdlib.h>

#include "jobs/program_layout.h"
#include "table/segments.h"

size_t segment_list_find(const SegmentList *list, int64_t segment)
{
    size_t place = 0;
    while (place < list->count && list->items[place] != segment)
        place++;
    return place;
}

/* False where it has it already. */
static bool add(SegmentList *list, uint32_t segment)
{
    if (segment_list_find(list, segment) < list->count)
        return false;
    list->items = memory_extend(list->items, list->count, sizeof *list->items);
    list->items[list->count++] = segment;
    return true;
}

bool program_has_segment(const Values *values, uint32_t segment)
{
    const size_t first = model_segment_param(values->model, segment, 0);
    return first != NO_PARAM && !values_lack(values, first);
}

bool program_is_used(const Values *values, uint32_t segment)
{
    const Model *model = values->model;
    if (!program_has_segment(values, segment) || program_kind(values, segment) != KIND_COUNT)
        return program_has_segment(values, segment) && !program_is_end(values, segment);
    const size_t first = model_segment_param(model, segment, 0);
    for (size_t param = first; param < first + model->program->row_count; param++)
        if (layout_is_content(values, param) && !layout_is_blank(values, param))
            return true;
    return false;
}

static bool may_go_on(const Values *values, const Chain *chain)
{
    const uint32_t last = chain->segments[chain->count - 1];
    const size_t repeats = model_segment_role(values->model, last, ROLE_REPEATS);
    return chain->end == CHAIN_UNLINKED || chain->end == CHAIN_DEAD_END ||
           (chain->end == CHAIN_LOOPS && amount_held(values, repeats).top > 0);
}

SegmentList program_segments(const Values *values, uint32_t first)
{
    SegmentList list = {0};
    Chain chain;
    for (bool goes_on = true; goes_on;) {
        program_follow(values, first, NAN, &chain);
        size_t added = 0;
        while (added < chain.count && add(&list, chain.segments[added]))
            added++;
        if (chain.end == CHAIN_ENDS && chain.beyond >= 0 &&
            program_has_segment(values, (uint32_t)chain.beyond))
            add(&list, (uint32_t)chain.beyond);
        first = added > 0 ? chain.segments[added - 1] + 1 : first;
        while (chain.end == CHAIN_UNLINKED && program_has_segment(values, first) &&
               !program_is_used(values, first))
            first++;
        goes_on = added > 0 && added == chain.count && may_go_on(values, &chain) &&
                  program_is_used(values, first);
    }
    return list;
}

/* With programs, the first segment may be empty and a later one not. */
static bool may_begin(const Values *values, uint32_t segment)
{
    const Table *layout = values->model->program;
    if (!segments_have_programs(layout))
        return program_is_used(values, segment);
    if (segments_first_of(layout, segment) != segment || !program_has_segment(values, segment))
        return false;
    SegmentList own = program_segments(values, segment);
    bool is_used = false;
    for (size_t i = 0; i < own.count; i++)
        is_used = is_used || (segments_first_of(layout, own.items[i]) == segment &&
                              program_is_used(values, own.items[i]));
    free(own.items);
    return is_used;
}

static void mark_followers(const Values *values, uint32_t first, bool *marks)
{
    const SegmentList own = program_segments(values, first);
    for (size_t i = 1; i < own.count; i++)
        marks[own.items[i]] = true;
    free(own.items);
}

static int by_number(const void *a, const void *b)
{
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

SegmentList program_list(const Values *values)
{
    const Table *layout = values->model->program;
    const uint32_t end = layout->first_record + layout->record_count;
    bool *is_led_to = memory_new(end, sizeof *is_led_to);
    bool *is_listed = memory_new(end, sizeof *is_listed);
    SegmentList list = {0};
    for (uint32_t segment = layout->first_record; segment < end; segment++)
        if (may_begin(values, segment))
            mark_followers(values, segment, is_led_to);
    /* First those that nothing leads to. What is left then are rings, which begin at their lowest.
     */
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t segment = layout->first_record; segment < end; segment++) {
            if ((pass == 0 ? is_led_to : is_listed)[segment] || !may_begin(values, segment) ||
                !add(&list, segment))
                continue;
            mark_followers(values, segment, is_listed);
        }
    }
    if (list.count > 0)
        qsort(list.items, list.count, sizeof *list.items, by_number);
    free(is_led_to);
    free(is_listed);
    return list;
}

uint32_t program_number(const Model *model, uint32_t first)
{
    return segments_have_programs(model->program) ? segments_place(model->program, first).program
                                                  : first;
}

Status program_find(const Values *values, const char *number, uint32_t *first, Error *error)
{
    const Model *model = values->model;
    const Table *layout = model->program;
    if (layout == NULL)
        return FAIL(error, STATUS_INVALID, "it has no segments; leave out --at");
    uint32_t last = layout->first_record;
    int64_t wanted = 0;
    if (!program_has_segment(values, last))
        return FAIL(error, STATUS_UNSUPPORTED, "it has no programs as it is built or configured");
    for (uint32_t segment = last; segment < layout->first_record + layout->record_count; segment++)
        last = program_has_segment(values, segment) ? segment : last;
    const uint32_t lowest = program_number(model, layout->first_record);
    const uint32_t highest = program_number(model, last);
    if (!integer_parse(number, lowest, highest, &wanted))
        return segments_have_programs(layout)
                   ? FAIL(error, STATUS_INVALID, "it has no program %s; give %u to %u", number,
                          lowest, highest)
                   : FAIL(error, STATUS_INVALID, "it has no segment %s; give %u to %u", number,
                          lowest, highest);
    *first = (uint32_t)(segments_have_programs(layout)
                            ? segments_at(layout, wanted, layout->segments.first)
                            : wanted);
    return STATUS_OK;
}

Error program_name(const Model *model, uint32_t first)
{
    Error name;
    if (model->program == NULL)
        error_format(&name, "the ramp and dwell");
    else if (segments_have_programs(model->program))
        error_format(&name, "program %u", program_number(model, first));
    else
        error_format(&name, "the program at segment %u", first);
    return name;
}
