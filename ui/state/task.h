/* The one piece of work that the user has in hand: confirmed, run by the ports' threads, and
 * reported. */
#ifndef THERMCON_UI_STATE_TASK_H
#define THERMCON_UI_STATE_TASK_H

#include "ui/state/state.h"
#include "write/group.h"

typedef struct Task Task;

typedef struct {
    /* In the port's thread. */
    Status (*work)(Task *task, Error *error);

    /* How it ended, well or not. */
    void (*spell)(const Task *task, char *out, size_t size);

    /* After work that went well, or NULL. It starts the next step, asks, or ends the task. */
    void (*proceed)(Console *console, Task *task);
    const char *doing;
    bool only_reads; /* so nothing is to be told where it is stopped */
    bool needs_no_control;
} Step;

/* The first member of each kind of task. */
struct Task {
    Job job;
    const Step *step;
    void (*release)(Task *task); /* or NULL */
    Arena arena;
    WriteJob writes;
    const Changes *changes; /* to show with a question about them, or NULL */
    Group *group;           /* once its steps work on that, and not on the job's device; or NULL */
    const char
        *subject; /* of its progress and its failure, in place of the job's device; or NULL */
    uint32_t generation;
    bool submitted;
    bool stopped;
    size_t done;
    size_t count;
    Status status;
    Error error;
};

/* These say why not. The second is for writes to the selected device. */
bool task_may_begin(Console *console);
bool task_may_write(Console *console);

/* A zeroed task of that size, for the selected device. */
void *task_new(Console *console, size_t size, void (*release)(Task *task));
void task_start(Console *console, const Step *step, Device *device);

/* Asks first. The question has a %s for the device's name. */
void task_confirm(Console *console, const Step *step, const char *question, const char *text);

/* Ends the task with its last word, which stays in a box after a failure. */
void task_end(Console *console, Status status, const char *text);

/* A write ends after the record under way. False unless a task is running. */
bool task_stop(Console *console);

/* Shows progress, and goes on from a step that has finished. */
void task_attend(Console *console);

/* Without the lock: waits for a confirmed write, and drops anything else. */
void task_finish(Console *console, Error *outcome);

#endif
