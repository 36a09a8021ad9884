#include "write/change.h"

#include "base/text.h"

const char *const OUTCOME_NAMES[OUTCOME_COUNT] = {N_("not written"), N_("planned"),
                                                  N_("unchanged"),   N_("written"),
                                                  N_("failed"),      N_("unconfirmed")};

Stated change_state(const Values *values, size_t param, const Reading *reading)
{
    language_begin_english();
    const ValueText english = value_text_of(values, param, reading);
    language_end_english();
    return (Stated){*reading, value_text_of(values, param, reading), english,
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
        append_stated(before, !after->text.is_number, out, size);
        text_append(out, size, " → ");
    }
    append_stated(after, true, out, size);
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
    };
    const Stated nothing = {0};
    change_spell_step(change->outcome == OUTCOME_UNCHANGED ? &nothing : &change->before,
                      &change->wanted, out, size);
    text_append(out, size, ", %s", _(endings[change->outcome]));
}

void change_list(const Change *changes, size_t count, bool are_planned, char *out, size_t size)
{
    for (const Change *change = changes; change < changes + count; change++) {
        char step[ERROR_TEXT_SIZE];
        if (are_planned)
            change_spell_step(&change->before, &change->wanted, step, sizeof step);
        else
            change_spell_outcome(change, step, sizeof step);
        text_append(out, size, "\n%s  %s  %s", change->key, change->label, step);
    }
}
