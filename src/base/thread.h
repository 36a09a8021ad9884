#ifndef THERMCON_BASE_THREAD_H
#define THERMCON_BASE_THREAD_H

#include <pthread.h>
#include <stdbool.h>

/* The new thread takes no signals: they are for the thread that owns the terminal. */
bool thread_start(pthread_t *thread, void *(*run)(void *), void *argument);

#endif
