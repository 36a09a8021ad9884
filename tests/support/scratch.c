#include "scratch.h"

#include <ftw.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"

enum { DEFERRED_LIMIT = 1024 };

static char directory[] = "/tmp/thermcon-test-XXXXXX";
static Arena arena;
static Catalogue *catalogue;
static struct {
    void (*release)(void *);
    void *thing;
} deferred[DEFERRED_LIMIT];
static size_t deferred_count;

void scratch_open(void)
{
    if (mkdtemp(directory) == NULL || chdir(directory) != 0)
        abort();
    setenv("HOME", directory, 1);
    unsetenv("XDG_CONFIG_HOME");
    unsetenv("XDG_STATE_HOME");
    unsetenv("LANGUAGE");
    unsetenv("LINES");
    unsetenv("COLUMNS");
    unsetenv("NO_COLOR");
    unsetenv("GLIBC_TUNABLES");
    setenv("LC_ALL", "C.UTF-8", 1);
    /* Or ncurses would ask this machine's mouse daemon, under TERM=linux. */
    setenv("NCURSES_GPM_TERMS", "none", 1);
    signal(SIGPIPE, SIG_IGN);
    mkdir(scratch_path("tables"), 0700);
}

static int remove_one(const char *path, const struct stat *info, int kind, struct FTW *walk)
{
    (void)info;
    (void)kind;
    (void)walk;
    return remove(path);
}

void scratch_close(void)
{
    while (deferred_count > 0) {
        deferred_count--;
        deferred[deferred_count].release(deferred[deferred_count].thing);
    }
    catalogue_free(catalogue);
    arena_free(&arena);
    nftw(directory, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

void scratch_defer(void (*release)(void *), void *thing)
{
    cr_assert_lt(deferred_count, DEFERRED_LIMIT);
    deferred[deferred_count].release = release;
    deferred[deferred_count++].thing = thing;
}

const char *scratch_format(const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0)
        abort();
    va_end(arguments);
    const char *kept = arena_text(&arena, text);
    free(text);
    return kept;
}

const char *scratch_path(const char *name)
{
    return scratch_format("%s/%s", directory, name);
}

const char *scratch_bytes(const char *name, const void *bytes, size_t count)
{
    const char *path = scratch_path(name);
    Error error;
    file_make_parents(path, &error);
    FILE *file = fopen(path, "w");
    if (file == NULL || fwrite(bytes, 1, count, file) != count || fclose(file) != 0)
        abort();
    return path;
}

const char *scratch_file(const char *name, const char *text)
{
    return scratch_bytes(name, text, strlen(text));
}

const char *scratch_read(const char *path)
{
    char *text = NULL;
    Error error;
    Status status = STATUS_INVALID;
    /* A file that grows meanwhile is refused, as a running program's output may. */
    for (int tried = 0; tried < 100 && status != STATUS_OK; tried++)
        status = file_read_text(path, 64U << 20U, &text, &error);
    cr_assert_eq(status, STATUS_OK, "%s", error.text);
    const char *kept = arena_text(&arena, text);
    free(text);
    return kept;
}

Catalogue *scratch_catalogue(void)
{
    if (catalogue == NULL) {
        const char *own = scratch_path("tables");
        Error error;
        catalogue = catalogue_new();
        cr_assert_eq(catalogue_load(catalogue, NULL, &own, 1, &error), STATUS_OK, "%s", error.text);
    }
    return catalogue;
}

const Model *scratch_model(const char *type)
{
    DeviceType *found = catalogue_type(scratch_catalogue(), type);
    const Model *model = NULL;
    Error error;
    cr_assert_not_null(found, "no type %s", type);
    cr_assert_eq(model_of(scratch_catalogue(), found, &model, &error), STATUS_OK, "%s", error.text);
    return model;
}
