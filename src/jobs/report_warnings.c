/* Every plant has a tlk:1, so a name alone does not show whose a log or a write is. */
#include <string.h>

#include "base/text.h"
#include "jobs/report_sections.h"

enum { DEVICES_NAMED = 3 };

typedef struct {
    char text[ERROR_TEXT_SIZE];
    size_t count;
} Names;

static void add_name(Names *names, const char *name)
{
    if (names->count++ <= DEVICES_NAMED)
        text_join(names->text, sizeof names->text, "; ", names->count > DEVICES_NAMED ? "…" : name);
}

bool report_log_is_old(const ReportPage *page)
{
    const ReportPlant *plant = page->report->plant;
    return plant != NULL && log_begins_before(&page->log.logged, plant->found_at);
}

bool report_is_logged_as_another(const ReportPage *page, const ChannelSummary *channel)
{
    const RosterEntry *entry = roster_find(&page->roster, channel->device.text);
    return page->report->plant != NULL && entry != NULL && channel->label.text[0] != '\0' &&
           !text_equal_folded(entry->label.text, channel->label.text);
}

/* An excerpt leaves out devices that are the plant's all the same. */
static bool is_stranger(const ReportPage *page, NameText device)
{
    const ReportPlant *plant = page->report->plant;
    if (device.text[0] == '\0' || roster_find(&page->roster, device.text) != NULL)
        return false;
    if (!page->report->is_excerpt)
        return true;
    device.text[strcspn(device.text, "@")] = '\0';
    for (size_t i = 0; plant != NULL && i < plant->device_count; i++)
        if (text_equal(device_name_text(plant->devices[i].name).text, device.text))
            return false;
    return plant != NULL;
}

static bool is_first_of_device(const LogSummary *log, size_t place)
{
    for (size_t i = 0; i < place; i++)
        if (strcmp(log->items[i]->device.text, log->items[place]->device.text) == 0)
            return false;
    return true;
}

ReportWarnings report_warnings(const ReportPage *page)
{
    const LogSummary *log = &page->log;
    ReportWarnings warnings = {.count = 0};
    Names others = {.count = 0};
    Names strangers = {.count = 0};
    for (size_t i = 0; i < log->count; i++) {
        const ChannelSummary *channel = log->items[i];
        if (!is_first_of_device(log, i))
            continue;
        if (report_is_logged_as_another(page, channel))
            add_name(&others, caption_of(channel->label, channel->device).text);
        if (is_stranger(page, channel->device))
            add_name(&strangers, caption_of(channel->label, channel->device).text);
    }
    if (report_log_is_old(page))
        error_format(&warnings.items[warnings.count++],
                     "the log begins on %s, before the state as found of %s, so it may be of an "
                     "earlier visit or another plant",
                     log_summary_time(log, 0, true).text,
                     clock_to_the_second(clock_iso(page->report->plant->found_at).text).text);
    if (others.count > 0)
        error_format(&warnings.items[warnings.count++],
                     "the log may be another plant's, for its labels are not the project's: %s",
                     others.text);
    if (strangers.count > 0)
        error_format(&warnings.items[warnings.count++],
                     "the log may be another plant's, for it has devices that are not here, whose "
                     "soaks are not counted: %s",
                     strangers.text);
    if (page->report->plant == NULL)
        error_format(&warnings.items[warnings.count++],
                     "without a project, the writes in this report were matched by the port's name "
                     "alone, so they may include another plant's");
    return warnings;
}
