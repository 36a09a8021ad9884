/* A task that writes to a group of devices: checked, asked about once, written and reported. */
#ifndef THERMCON_UI_FLOWS_GROUP_TASK_H
#define THERMCON_UI_FLOWS_GROUP_TASK_H

#include "ui/state/task.h"
#include "write/group_words.h"

typedef struct GroupTask GroupTask;

typedef struct {
    /* After the check. It goes on with one of the functions below, or ends the task. */
    void (*checked)(Console *console, GroupTask *own);

    /* How it ended for a single device, after its name and any error. */
    void (*spell_single)(const Member *member, Status status, char *out, size_t size);

    /* These may be NULL. That all went well for several; and lines about one that are to be read
     * with its plan and its result, each after a line's end. */
    void (*spell_success)(const GroupTask *own, char *out, size_t size);
    void (*print_notes)(const Member *member, FILE *out);
    bool reviews; /* the question warns of the findings that the values create */
} GroupFlow;

/* The first member of each kind of such task. */
struct GroupTask {
    Task task;
    Group group;
    const GroupFlow *flow;
    bool checks_again; /* before the first write, for the question may stand for long */
};

/* Whether the marked devices, or else the selected one, can be written. It says why not. */
bool group_task_may_write(Console *console);

/* As task_new, with an empty group. A `release` of its own must call group_task_release. */
void *group_task_new(Console *console, size_t size, const GroupFlow *flow,
                     void (*release)(Task *task));
void group_task_release(Task *task);

void group_task_check(Console *console, GroupTask *own);

/* After the check: the one question, with the preface, all consents and every device's plan. The
 * title has a %s for the devices. */
void group_task_confirm(Console *console, GroupTask *own, const char *title, const char *preface);

/* For a single device, whose write makes all checks itself: the step for a question of its own. */
const Step *group_task_unchecked(GroupTask *own);
void group_task_write(Console *console, GroupTask *own);

#endif
