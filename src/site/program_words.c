/* A chain of segments in words. */
#include <math.h>

#include "base/text.h"
#include "site/program.h"
#include "table/segments.h"

enum { SEGMENTS_NAMED = 8 };

TimeText program_spell_minutes(double minutes)
{
    const long whole = lround(minutes);
    TimeText out = {""};
    if (whole < 60)
        text_format(out.text, sizeof out.text, "%ld min", whole);
    else
        text_format(out.text, sizeof out.text, "%ld h %02ld min", whole / 60, whole % 60);
    return out;
}

void program_spell_chain(const Chain *chain, char *out, size_t size)
{
    text_copy(out, size, _("Chain:"));
    /* The end says most, so a long chain loses its middle. */
    for (size_t i = 0; i < chain->count; i++) {
        if (i < SEGMENTS_NAMED / 2 || i + SEGMENTS_NAMED / 2 >= chain->count)
            text_append(out, size, i > 0 ? " → %s" : " %s",
                        segments_name(chain->layout, chain->segments[i]).text);
        else if (i == SEGMENTS_NAMED / 2)
            text_append(out, size, " → …");
    }
}

void program_spell_end(const Chain *chain, char *out, size_t size)
{
    if (chain->end == CHAIN_LOOPS)
        text_format(out, size, _(" → LOOP back to %s"),
                    segments_name(chain->layout, chain->beyond).text);
    else if (chain->end == CHAIN_DEAD_END)
        text_format(out, size, _(" → DEAD END: no segment %d"), (int)chain->beyond);
    else if (chain->end == CHAIN_UNLINKED)
        text_copy(out, size, _(" → not known: this layout has no follow-on numbers"));
    else
        text_copy(out, size, chain->end == CHAIN_ENDS ? _(" → end") : _(" → not read"));
}

void program_spell_time(const Chain *chain, char *out, size_t size)
{
    text_format(out, size, "%s: %s%s%s",
                chain->end == CHAIN_LOOPS      ? _("One pass")
                : chain->end == CHAIN_UNLINKED ? _("This segment alone")
                                               : _("Total time"),
                chain->time_is_open ? _("at least ") : "",
                program_spell_minutes(chain->minutes).text,
                chain->first_ramp_is_open ? _(", plus the first ramp") : "");
    if (chain->has_detours)
        text_append(out, size, _("; loops, calls NOT counted"));
    else if (chain->has_repeats)
        text_append(out, size, "%s",
                    chain->is_abridged ? _("; not all repeats drawn")
                                       : _("; with repeats and calls"));
}

Error program_spell_all(const Chain *chain)
{
    Error all = {""};
    char end[ERROR_TEXT_SIZE / 2];
    char time[ERROR_TEXT_SIZE / 2];
    program_spell_chain(chain, all.text, sizeof all.text);
    program_spell_end(chain, end, sizeof end);
    program_spell_time(chain, time, sizeof time);
    text_append(all.text, sizeof all.text, "%s. %s.", end, time);
    return all;
}
