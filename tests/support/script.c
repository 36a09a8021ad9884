#include "script.h"

#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "link/pty.h"
#include "scratch.h"

enum { CUE_LIMIT = 32, BYTE_LIMIT = 1024 };

struct Script {
    Pty pty;
    pthread_t thread;
    const Cue *cues;
    atomic_bool stop;
    atomic_int asked[CUE_LIMIT];
    atomic_size_t unexpected;
};

static size_t bytes_of(const char *text, char *bytes)
{
    if (strncmp(text, "hex:", 4) != 0)
        return (size_t)(stpcpy(bytes, text) - bytes);
    size_t count = 0;
    for (char *rest = (char *)text + 4; *rest != '\0';)
        bytes[count++] = (char)strtol(rest, &rest, 16);
    return count;
}

/* Returns the length of the request with which the bytes end, or 0. */
static size_t answer(Script *script, const char *heard, size_t count)
{
    for (size_t i = 0; script->cues[i].request != NULL; i++) {
        const Cue *cue = &script->cues[i];
        char bytes[BYTE_LIMIT];
        const size_t length = bytes_of(cue->request, bytes);
        if (length > count || memcmp(heard + count - length, bytes, length) != 0 ||
            (cue->once && script->asked[i] > 0))
            continue;
        script->asked[i]++;
        script->unexpected -= length;
        const size_t reply_length = bytes_of(cue->reply, bytes);
        if (write(script->pty.master, bytes, reply_length) < 0)
            abort();
        return length;
    }
    return 0;
}

static void *serve(void *argument)
{
    Script *script = argument;
    char heard[BYTE_LIMIT];
    size_t count = 0;
    while (!script->stop) {
        struct pollfd input = {script->pty.master, POLLIN, 0};
        if (poll(&input, 1, 20) != 1 || read(input.fd, heard + count, 1) != 1)
            continue;
        script->unexpected++;
        count++;
        if (answer(script, heard, count) > 0 || count == sizeof heard)
            count = 0;
    }
    return NULL;
}

static void stop_script(void *thing)
{
    Script *script = thing;
    script->stop = true;
    pthread_join(script->thread, NULL);
    pty_destroy(&script->pty);
    free((void *)script->cues);
    free(script);
}

Script *script_start(const Cue *cues)
{
    Script *script = memory_new(1, sizeof *script);
    Cue *copy = memory_new(CUE_LIMIT + 1, sizeof *copy);
    for (size_t i = 0; i < CUE_LIMIT && cues[i].request != NULL; i++)
        copy[i] = cues[i];
    script->cues = copy;
    Error error;
    if (pty_create(&script->pty, &error) != STATUS_OK ||
        pthread_create(&script->thread, NULL, serve, script) != 0)
        abort();
    scratch_defer(stop_script, script);
    return script;
}

const char *script_port(const Script *script)
{
    return script->pty.path;
}

int script_times_asked(Script *script, size_t cue)
{
    return script->asked[cue];
}

size_t script_unexpected(Script *script)
{
    return script->unexpected;
}
