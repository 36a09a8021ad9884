#include "ui/flows/segments.h"

#include <string.h>

#include "jobs/program_layout.h"
#include "table/segments.h"
#include "ui/flows/request.h"

static struct {
    const Table *layout;
    Reading readings[TABLE_RECORD_LIMIT];
    UnitText units[TABLE_RECORD_LIMIT];
} clipboard;

/* The segment's first parameter, or NO_PARAM with a word to the user. */
static size_t first_if_read(Console *console, uint32_t segment)
{
    const Values *values = &console->device->node.values;
    const size_t first = model_segment_param(values->model, segment, 0);
    bool is_read = first != NO_PARAM && values->readings[first].state == READING_OK;
    for (size_t i = 0; is_read && i < values->model->program->row_count; i++)
        is_read = values->readings[first + i].state != READING_UNREAD;
    if (is_read)
        return first;
    console_say(console, STYLE_WARNING, "Segment %s has not been read.",
                segments_name(values->model->program, segment).text);
    return NO_PARAM;
}

void segments_copy(Console *console, uint32_t segment)
{
    const Values *values = &console->device->node.values;
    const size_t first = first_if_read(console, segment);
    if (first == NO_PARAM)
        return;
    clipboard.layout = values->model->program;
    for (size_t i = 0; i < values->model->program->row_count; i++) {
        clipboard.readings[i] = values->readings[first + i];
        clipboard.units[i] = value_unit(values, first + i);
    }
    console_say(console, STYLE_PLAIN, "Segment %s is copied; v writes it over another.",
                segments_name(clipboard.layout, segment).text);
}

bool segments_can_paste(const Console *console)
{
    return clipboard.layout != NULL &&
           clipboard.layout == console->device->node.values.model->program;
}

static bool is_of_a_type(const Values *values, size_t param)
{
    return values->model->params[param].row->present_if.key != NULL;
}

/* Without readings to copy, each field gets its first choice, or the value nearest to 0. */
static void overwrite(Console *console, uint32_t segment, const Reading *copied)
{
    const Values *values = &console->device->node.values;
    const size_t first = task_may_write(console) ? first_if_read(console, segment) : NO_PARAM;
    Assignment wishes[TABLE_RECORD_LIMIT];
    size_t count = 0;
    for (size_t i = 0; first != NO_PARAM && i < values->model->program->row_count; i++) {
        const Field field = value_field(values, first + i);
        const Reading wanted = copied != NULL ? copied[i] : layout_blank(values, first + i);
        /* With its type, a copy brings the fields of that type; a blank one has none. */
        const bool goes_with_type = is_of_a_type(values, first + i);
        const bool is_there =
            goes_with_type ? copied != NULL : values->readings[first + i].state == READING_OK;
        /* A fixed field stays as the device has it, whatever that is. */
        if (wanted.state == READING_OK && is_there &&
            values->model->params[first + i].row->writable && field.lowest != field.highest)
            wishes[count++] = (Assignment){first + i, wanted};
    }
    if (count > 0)
        request_edit(console, &(Edit){wishes, .count = count});
}

/* In another unit, its numbers would mean something else. */
static bool has_the_copys_units(Console *console, uint32_t segment)
{
    const Values *values = &console->device->node.values;
    for (size_t i = 0; i < clipboard.layout->row_count; i++) {
        const UnitText unit = value_unit(values, model_segment_param(values->model, segment, i));
        if (clipboard.readings[i].state == READING_OK &&
            strcmp(unit.text, clipboard.units[i].text) != 0) {
            console_say(console, STYLE_WARNING, "The copy is in %s, and this segment in %s.",
                        clipboard.units[i].text, unit.text[0] != '\0' ? unit.text : "?");
            return false;
        }
    }
    return true;
}

void segments_paste(Console *console, uint32_t segment)
{
    if (!segments_can_paste(console))
        console_say(console, STYLE_WARNING, "First copy a segment of this layout with c.");
    else if (first_if_read(console, segment) != NO_PARAM && has_the_copys_units(console, segment))
        overwrite(console, segment, clipboard.readings);
}

void segments_clear(Console *console, uint32_t segment)
{
    overwrite(console, segment, NULL);
}
