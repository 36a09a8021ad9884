#ifndef THERMCON_BASE_PROGRESS_H
#define THERMCON_BASE_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

/* Told between the steps of long work. It returns false to stop work that only reads. */
typedef struct {
    bool (*step)(void *context, size_t done, size_t count);
    void *context;
} Progress;

static inline bool progress_step(Progress progress, size_t done, size_t count)
{
    return progress.step == NULL || progress.step(progress.context, done, count);
}

#endif
