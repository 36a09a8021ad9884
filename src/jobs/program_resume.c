#include "jobs/program_resume.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "write/goal.h"
#include "write/trail.h"

enum { JOURNAL_REACH = 1 << 20 };

/* As long as the write path remembers a batch that was cut off. */
static const Micros MEMORY = 3600 * SECOND;

static const JournalEntry *last_write(const Journal *journal, PortName *port, const char *device)
{
    for (const JournalEntry *entry = journal->entries + journal->count; entry > journal->entries;) {
        entry--;
        if (trail_may_have_changed(entry) && strcmp(entry->device, device) == 0 &&
            port_name_matches(port, entry))
            return entry;
    }
    return NULL;
}

static bool has_joined(const JournalEntry *entry, const Wishes *wishes, const Stages *stages)
{
    const Values *wanted = &wishes->wanted;
    const size_t param = model_find(wanted->model, entry->key);
    return goal_pending(&stages->of[STAGE_JOIN], param) != NULL &&
           strcmp(entry->new, change_state(wanted, param, &wanted->readings[param]).english.text) ==
               0;
}

static bool is_all_there(const Journal *journal, const JournalEntry *last, const Values *values)
{
    const Trail trail = trail_of(journal, last->batch, last->device);
    bool is_there = true;
    for (size_t i = 0; is_there && i < trail.count; i++)
        is_there = model_find(values->model, trail.items[i].first->key) != NO_PARAM &&
                   trail_explains(&trail, &trail.items[i], values);
    free(trail.items);
    return is_there;
}

JournalId program_cut_off_batch(Device *device, WriteJob *job, const Wishes *wishes,
                                const Stages *stages)
{
    PortName *port = job_port_name(job, device->port);
    JournalId batch = {""};
    Journal journal = {.count = 0};
    Error unused;
    int64_t wall = 0;
    journal_read(port->journal.text, JOURNAL_REACH, &journal, &unused);
    const JournalEntry *last = last_write(&journal, port, device_id(device).text);
    if (last != NULL && last->undoes[0] == '\0' &&
        strtoull(last->request, NULL, 16) == job->request && clock_parse_iso(last->time, &wall) &&
        clock_wall() - wall < MEMORY && !has_joined(last, wishes, stages) &&
        is_all_there(&journal, last, &device->node.values))
        text_copy(batch.text, sizeof batch.text, last->batch);
    journal_free(&journal);
    return batch;
}
