#include "write/change.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

const char *const OUTCOME_NAMES[OUTCOME_COUNT] = {
    N_("not written"), N_("planned"),     N_("unchanged"),         N_("written"),
    N_("failed"),      N_("unconfirmed"), N_("left to the device")};

Change *changes_add(Changes *changes, Change change)
{
    changes->items = memory_extend(changes->items, changes->count, sizeof change);
    changes->items[changes->count] = change;
    return &changes->items[changes->count++];
}

void changes_free(Changes *changes)
{
    free(changes->items);
    *changes = (Changes){0};
}

void changes_settle(Changes *changes, const Change *change)
{
    const Change done = *change;
    Change *first = changes->items + changes->settled++;
    memmove(first + 1, first, (size_t)(change - first) * sizeof done);
    *first = done;
}

void changes_omit_dropped(Changes *changes)
{
    size_t kept = changes->settled;
    for (size_t i = kept; i < changes->count; i++)
        if (!changes->items[i].is_dropped)
            changes->items[kept++] = changes->items[i];
    changes->count = kept;
}

bool change_is_listed(const Change *change)
{
    return !change->is_incidental || change->loss != LOSS_NONE ||
           change->outcome != OUTCOME_UNCHANGED;
}

size_t changes_count(const Changes *changes, Outcome outcome)
{
    size_t count = 0;
    for (const Change *change = changes->items; change < changes->items + changes->count;
         change++) {
        const bool is_to_write = change->left_out[0] == '\0' &&
                                 change->outcome != OUTCOME_UNCHANGED &&
                                 change->loss != LOSS_UNKNOWN;
        count += change_is_listed(change) &&
                 (outcome == OUTCOME_COUNT ? is_to_write : change->outcome == outcome);
    }
    return count;
}

Stated change_state(const Values *values, size_t param, const Reading *reading)
{
    language_begin_english();
    const ValueText english = value_text_in_full(values, param, reading);
    language_end_english();
    return (Stated){*reading, value_text_in_full(values, param, reading), english,
                    value_spell_exactly(values, param, reading), value_unit(values, param)};
}

static void append_stated(const Stated *value, bool with_unit, char *out, size_t size)
{
    text_append(out, size, "%s", value->text.text);
    if (with_unit && value->text.is_number && value->unit.text[0] != '\0')
        text_append(out, size, " %s", value->unit.text);
}

void change_spell_step(const Stated *before, const Stated *after, char *out, size_t size)
{
    out[0] = '\0';
    if (before->reading.state == READING_OK) {
        append_stated(before,
                      !after->text.is_number || strcmp(before->unit.text, after->unit.text) != 0,
                      out, size);
        text_append(out, size, " → ");
    }
    append_stated(after, true, out, size);
}

void change_spell_plan(const Change *change, char *out, size_t size)
{
    const Stated nothing = {0};
    const bool stays = change->outcome == OUTCOME_UNCHANGED && change->loss == LOSS_NONE;
    change_spell_step(stays ? &nothing : &change->before, &change->wanted, out, size);
    if (change->is_shared)
        text_append(out, size, _(" for all zones"));
    if (change->on_the_way.reading.state == READING_OK) {
        text_append(out, size, _(" by way of "));
        append_stated(&change->on_the_way, true, out, size);
    }
    if (change->is_stranded)
        text_append(out, size,
                    change->is_dropped ? _(" (no longer used)") : _(" (outside its new limits)"));
    else if (change->loss != LOSS_NONE)
        text_append(out, size,
                    change->loss == LOSS_INEXACT ? _(" (the nearest that it can hold)")
                                                 : _(" (its meaning cannot be kept)"));
    else if (change->unsettled == UNSETTLED_IN_RAM)
        text_append(out, size, _(" (so far in RAM only)"));
    else if (change->is_incidental)
        text_append(out, size, _(" (to keep its meaning)"));
}

void change_spell_outcome(const Change *change, char *out, size_t size)
{
    static const char *const endings[OUTCOME_COUNT] = {
        [OUTCOME_NOT_WRITTEN] = N_("not written"),
        [OUTCOME_PLANNED] = N_("would be written"),
        [OUTCOME_UNCHANGED] = N_("unchanged"),
        [OUTCOME_WRITTEN] = N_("written and read back"),
        [OUTCOME_FAILED] = N_("FAILED"),
        [OUTCOME_UNCONFIRMED] = N_("sent but NOT read back"),
        [OUTCOME_LEFT] = N_("left to the device"),
    };
    if (change->left_out[0] != '\0') {
        text_format(out, size, _("is left out: %s"), change->left_out);
        return;
    }
    change_spell_plan(change, out, size);
    const bool is_on_the_way = change->outcome == OUTCOME_NOT_WRITTEN &&
                               change->after.reading.state == READING_OK &&
                               change->on_the_way.reading.state == READING_OK;
    text_append(out, size, ", %s",
                is_on_the_way ? _("stopped on the way") : _(endings[change->outcome]));
}

void change_list(const Changes *changes, bool are_planned, char *out, size_t size)
{
    for (const Change *change = changes->items; change < changes->items + changes->count;
         change++) {
        char step[ERROR_TEXT_SIZE];
        if (!change_is_listed(change))
            continue;
        (are_planned && change->left_out[0] == '\0' ? change_spell_plan : change_spell_outcome)(
            change, step, sizeof step);
        text_append(out, size, "\n%s  %s  %s", change->key, change->label, step);
    }
}
