/* Runs each test in a process of its own, as Criterion does. It takes --jobs N and --filter GLOB.
 */
#include <fnmatch.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "criterion/criterion.h"

#ifndef FNM_EXTMATCH
#define FNM_EXTMATCH 0
#endif

/* A pass is not 0, so that a stray exit(0) cannot stand for one. */
enum { EXIT_PASSED = 76, EXIT_SKIPPED = 77, JOB_LIMIT = 64 };

static RunnerTest *tests;
static const RunnerTest *current;
static bool has_failed;
static struct {
    pid_t id;
    const RunnerTest *test;
} jobs[JOB_LIMIT];
static unsigned passed, failed, skipped;

void runner_add(RunnerTest *test)
{
    test->next = tests;
    tests = test;
}

void runner_fail(const char *file, int line, const char *condition, const char *format, ...)
{
    has_failed = true;
    fprintf(stderr, "%s:%d: not %s\n", file, line, condition);
    va_list arguments;
    va_start(arguments, format);
    if (vfprintf(stderr, format, arguments) > 0)
        fputc('\n', stderr);
    va_end(arguments);
}

void runner_end(bool is_skipped)
{
    static bool is_ending;
    if (!is_ending) {
        is_ending = true;
        current->suite->fini();
    }
    fflush(NULL);
    _exit(has_failed ? EXIT_FAILURE : is_skipped ? EXIT_SKIPPED : EXIT_PASSED);
}

static void start(const RunnerTest *test, size_t job)
{
    jobs[job].test = current = test;
    jobs[job].id = fork();
    if (jobs[job].id < 0)
        abort();
    if (jobs[job].id > 0)
        return;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    alarm(test->suite->timeout);
    test->suite->init();
    test->body();
    runner_end(false);
}

/* Returns the job that has become free, or JOB_LIMIT where none was running. */
static size_t finish_one(void)
{
    int status = 0;
    const pid_t id = wait(&status);
    size_t job = 0;
    while (job < JOB_LIMIT && jobs[job].id != id)
        job++;
    if (job == JOB_LIMIT)
        return job;
    const RunnerTest *test = jobs[job].test;
    const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    if (code == EXIT_PASSED) {
        passed++;
    } else if (code == EXIT_SKIPPED) {
        skipped++;
        fprintf(stderr, "[SKIP] %s::%s\n", test->suite->name, test->name);
    } else {
        failed++;
        fprintf(stderr, "[FAIL] %s::%s: exit %d\n", test->suite->name, test->name, code);
    }
    return job;
}

int main(int count, char **words)
{
    size_t job_count = 1;
    const char *filter = "*";
    for (int i = 1; i < count; i += 2) {
        if (i + 1 < count && strcmp(words[i], "--filter") == 0)
            filter = words[i + 1];
        else
            job_count = i + 1 < count && strcmp(words[i], "--jobs") == 0
                            ? strtoul(words[i + 1], NULL, 10)
                            : 0;
        if (job_count < 1 || job_count > JOB_LIMIT) {
            fprintf(stderr, "usage: %s [--jobs 1-%d] [--filter GLOB]\n", words[0], JOB_LIMIT);
            return 2;
        }
    }
    size_t started = 0;
    for (const RunnerTest *test = tests; test != NULL; test = test->next) {
        char name[256];
        snprintf(name, sizeof name, "%s/%s", test->suite->name, test->name);
        if (fnmatch(filter, name, FNM_EXTMATCH) != 0)
            continue;
        const size_t job = started < job_count ? started++ : finish_one();
        if (job == JOB_LIMIT)
            abort();
        start(test, job);
    }
    while (finish_one() < JOB_LIMIT)
        continue;
    printf("%u passed, %u failed, %u skipped\n", passed, failed, skipped);
    return failed > 0 || passed == 0;
}
