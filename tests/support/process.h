/* Running the real program, and others, as a user would. */
#ifndef THERMCON_TESTS_PROCESS_H
#define THERMCON_TESTS_PROCESS_H

#include <jansson.h>
#include <sys/types.h>

#include "scratch.h"

typedef struct {
    pid_t id; /* 0 once it has ended */
    const char *out_path;
    const char *error_path;
    int status; /* the exit status, or 128 and the signal */
    const char *out;
    const char *error;
} Process;

/* The one just built, or that in THERMCON_UNDER_TEST. */
const char *thermcon_path(void);

/* A file under tests/data in the source tree. */
const char *test_data(const char *name);

/*
 * The command is split at spaces, and "thermcon" is the one just built. With a terminal, that is
 * its input and output. It is killed when the test ends.
 */
Process *process_start(const char *command, const char *terminal);
Process *process_wait(Process *process);
Process *process_end(Process *process, int signal_number);

/* Waits until its standard output holds the text. */
void process_await_output(const Process *process, const char *text);

Process *run(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A part of a JSON text by a path such as "values/SP1/min", as compact JSON again. */
const char *json_at(const char *text, const char *path);

/* Polls for up to half a minute. */
#define assert_soon(condition, ...)                                                                \
    do {                                                                                           \
        const Micros deadline_ = clock_now() + 30 * SECOND;                                        \
        bool met_ = (condition);                                                                   \
        for (; !met_ && clock_now() < deadline_; met_ = (condition))                               \
            clock_sleep(10 * MILLISECOND);                                                         \
        cr_assert(met_, __VA_ARGS__);                                                              \
    } while (0)

#define assert_exit(process, expected)                                                             \
    do {                                                                                           \
        const Process *process_ = (process);                                                       \
        cr_assert_eq(process_->status, (expected), "exit %d\n%s%s", process_->status,              \
                     process_->out, process_->error);                                              \
    } while (0)

#endif
