/* Each program that a device holds, as a table and as a plot. */
#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "jobs/report_sections.h"
#include "jobs/svg.h"
#include "table/segments.h"

enum { WIDE_FROM = 8 }; /* columns, above which the type is smaller */

static bool is_in_use(const Values *values, uint32_t segment)
{
    if (model_segment_role(values->model, segment, ROLE_TYPE) != NO_PARAM)
        return !program_is_end(values, segment);
    for (size_t row = 0; row < values->model->program->row_count; row++) {
        const size_t param = model_segment_param(values->model, segment, row);
        const Field field = value_field(values, param);
        int64_t count = 0;
        if (values_count(values, param, &count) &&
            count != LESSER(GREATER(field.lowest, 0), field.highest))
            return true;
    }
    return false;
}

static void write_segment_row(FILE *out, const Values *values, uint32_t segment, bool as_heading)
{
    fputs("<tr>", out);
    html_element(out, as_heading ? "th" : "td",
                 as_heading ? _("Segment") : segments_name(values->model->program, segment).text);
    for (size_t row = 0; row < values->model->program->row_count; row++) {
        const size_t param = model_segment_param(values->model, segment, row);
        html_element(out, as_heading ? "th class=\"n\"" : "td class=\"n\"",
                     as_heading ? values->model->params[param].label
                     : values_lack(values, param)
                         ? ""
                         : value_with_unit(values, param, &values->readings[param]).text);
    }
    fputs(as_heading ? "</tr></thead>\n" : "</tr>\n", out);
}

static void write_chain(FILE *out, const Values *values, const Chain *chain)
{
    const size_t target = model_segment_role(values->model, chain->segments[0], ROLE_TARGET);
    char text[ERROR_TEXT_SIZE];
    char part[ERROR_TEXT_SIZE];
    program_spell_chain(chain, text, sizeof text);
    program_spell_end(chain, part, sizeof part);
    text_append(text, sizeof text, "%s. ", part);
    program_spell_time(chain, part, sizeof part);
    text_append(text, sizeof text, "%s.", part);
    fputs("<figure>", out);
    html_element(out, "figcaption", text);
    if (target != NO_PARAM)
        svg_profile(out, chain, value_unit(values, target).text);
    fputs("</figure>\n", out);
}

static void write_segments(FILE *out, const Values *values)
{
    const Table *program = values->model->program;
    size_t present = 0;
    size_t used = 0;
    for (uint32_t i = 0; i < program->record_count; i++) {
        const uint32_t segment = program->first_record + i;
        present += !values_lack(values, model_segment_param(values->model, segment, 0));
        if (!is_in_use(values, segment))
            continue;
        if (used++ == 0) {
            fprintf(out, "<table class=\"%s\"><thead>",
                    program->row_count > WIDE_FROM ? "wide" : "list");
            write_segment_row(out, values, segment, true);
        }
        write_segment_row(out, values, segment, false);
    }
    fputs(used > 0 ? "</table>" : "", out);
    html_format(out, SMALL_PARAGRAPH, _("%zu of its %u segments are empty."), present - used,
                (unsigned)present);
}

static void mark_followers(const Chain *chain, bool *marks)
{
    for (size_t i = 1; i < chain->count; i++)
        marks[chain->segments[i]] = true;
}

/* Where programs have numbers, what is left behind a program's end never runs. */
static bool is_start(const Values *values, uint32_t segment, const Chain *chain)
{
    if (!segments_have_programs(values->model->program))
        return is_in_use(values, segment);
    for (size_t i = 0; program_head(values, segment) == segment && i < chain->count; i++)
        if (is_in_use(values, chain->segments[i]))
            return true;
    return false;
}

/* First from each segment that no other leads to. What is left then are closed loops. */
static void write_chains(FILE *out, const Values *values)
{
    const uint32_t first = values->model->program->first_record;
    const uint32_t end = first + values->model->program->record_count;
    const bool has_programs = segments_have_programs(values->model->program);
    bool *follows = memory_new(end, sizeof *follows);
    bool *plotted = memory_new(end, sizeof *plotted);
    Chain chain;
    for (uint32_t segment = first; !has_programs && segment < end; segment++) {
        program_follow(values, segment, NAN, &chain);
        if (is_in_use(values, segment))
            mark_followers(&chain, follows);
    }
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t segment = first; segment < end; segment++) {
            if (plotted[segment] || follows[segment] != (pass == 1))
                continue;
            program_follow(values, segment, NAN, &chain);
            if (chain.count == 0 || !is_start(values, segment, &chain))
                continue;
            if (!has_programs)
                mark_followers(&chain, plotted);
            write_chain(out, values, &chain);
        }
    }
    free(follows);
    free(plotted);
}

/* The whole program of a device without segments. Without a dwell it is only a setpoint's ramp. */
static void write_ramp_and_dwell(FILE *out, const Snapshot *device)
{
    const Sample *actual = &device->live.channels[0].pv;
    Chain chain;
    program_follow_ramp(&device->values, actual->has_value ? decimal_to_double(actual->value) : NAN,
                        &chain);
    if (chain.end != CHAIN_ENDS || chain.time_is_open)
        return;
    html_element(out, "h3", _("Program"));
    fputs("<figure>", out);
    html_element(out, "figcaption",
                 _("From the actual value to the setpoint, and the dwell where one is set:"));
    svg_profile(out, &chain, value_unit(&device->values, values_setpoint(&device->values, 1)).text);
    fputs("</figure>\n", out);
}

void report_write_programs(FILE *out, const Snapshot *device)
{
    if (device->values.model->program == NULL) {
        write_ramp_and_dwell(out, device);
        return;
    }
    html_element(out, "h3", _("Program"));
    write_segments(out, &device->values);
    write_chains(out, &device->values);
}
