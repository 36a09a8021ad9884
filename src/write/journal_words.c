#include "write/journal_words.h"

#include <string.h>

#include "base/clock.h"
#include "base/text.h"

static const char *translated(const Catalogue *catalogue, const char *english)
{
    const char *german = catalogue_german(catalogue, english);
    return german != NULL ? german : _(english);
}

/* Names are put together as in "Segment 2: Setpoint", and bits as in "delayed+latched". */
static void append_translated(const Catalogue *catalogue, const char *english, char *out,
                              size_t size)
{
    while (*english != '\0') {
        const size_t length = strcspn(english, ":+");
        const size_t joint = strspn(english + length, ":+ ");
        char part[ERROR_TEXT_SIZE];
        text_format(part, sizeof part, "%.*s", (int)length, english);
        char *number = strrchr(part, ' ');
        if (number != NULL && number[1] >= '0' && number[1] <= '9' &&
            translated(catalogue, part) == part)
            *number = '\0';
        const size_t rest = length - strlen(part) + joint;
        text_append(out, size, "%s%.*s", translated(catalogue, part), (int)rest,
                    english + strlen(part));
        english += length + joint;
    }
}

void journal_spell(const Catalogue *catalogue, const JournalEntry *entry, char *out, size_t size)
{
    const bool own_unit = entry->old_unit[0] != '\0' && strcmp(entry->old_unit, entry->unit) != 0;
    Decimal number;
    out[0] = '\0';
    append_translated(catalogue, entry->name, out, size);
    text_append(out, size, " ");
    append_translated(catalogue, entry->old, out, size);
    if (entry->old[0] != '\0')
        text_append(out, size, "%s%s → ", own_unit ? " " : "", own_unit ? entry->old_unit : "");
    append_translated(catalogue,
                      strcmp(entry->kind, JOURNAL_UNDONE) == 0
                          ? clock_to_the_second(entry->new).text
                          : entry->new,
                      out, size);
    if (entry->unit[0] != '\0' && decimal_parse(entry->new, &number))
        text_append(out, size, " %s", entry->unit);
    if (entry->held[0] != '\0' && strcmp(entry->held, entry->new) != 0)
        text_append(out, size, _(" (holds %s)"), translated(catalogue, entry->held));
    if (strcmp(entry->storage, "volatile") == 0)
        text_append(out, size, _(", RAM only"));
    text_trim(out);
}

const char *journal_outcome(const JournalEntry *entry)
{
    return strcmp(entry->outcome, JOURNAL_INTENT) == 0 ? _("unknown") : _(entry->outcome);
}

Caption journal_caption(const JournalEntry *entry)
{
    DeviceLabel label = {.port = 0};
    NameText name = {""};
    text_copy(label.text, sizeof label.text, entry->label);
    text_copy(name.text, sizeof name.text, entry->device);
    return caption_of(label, name);
}
