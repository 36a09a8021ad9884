#include "process.h"

#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/text.h"

enum { WORD_LIMIT = 256 };

const char *thermcon_path(void)
{
    const char *other = getenv("THERMCON_UNDER_TEST");
    return other != NULL ? other : BUILD_DIRECTORY "/thermcon";
}

const char *test_data(const char *name)
{
    return scratch_format("%s/tests/data/%s", SOURCE_DIRECTORY, name);
}

static void free_process(void *thing)
{
    Process *process = thing;
    if (process->id > 0) {
        kill(process->id, SIGKILL);
        waitpid(process->id, NULL, 0);
    }
    free(process);
}

static void become(char **words, const Process *process, const char *terminal)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGPIPE, SIG_DFL);
    setsid();
    const int input = open(terminal != NULL ? terminal : "/dev/null", O_RDWR);
    dup2(input, STDIN_FILENO);
    dup2(terminal != NULL ? input : open(process->out_path, O_WRONLY), STDOUT_FILENO);
    dup2(terminal != NULL ? input : open(process->error_path, O_WRONLY), STDERR_FILENO);
    closefrom(STDERR_FILENO + 1);
    if (chdir(scratch_path(".")) == 0 && words[0] != NULL)
        execvp(words[0], words);
    _exit(127);
}

Process *process_start(const char *command, const char *terminal)
{
    static int started;
    char *words[WORD_LIMIT] = {0};
    char *rest = (char *)scratch_format("%s", command);
    for (size_t count = 0; rest != NULL && count + 1 < WORD_LIMIT; count++) {
        words[count] = text_split(&rest, ' ');
        if (strcmp(words[count], "thermcon") == 0)
            words[count] = (char *)thermcon_path();
    }
    Process *process = memory_new(1, sizeof *process);
    started++;
    process->out_path = scratch_file(scratch_format("out/%d", started), "");
    process->error_path = scratch_file(scratch_format("error/%d", started), "");
    scratch_defer(free_process, process);
    process->id = fork();
    if (process->id == 0)
        become(words, process, terminal);
    cr_assert_gt(process->id, 0);
    return process;
}

Process *process_wait(Process *process)
{
    int status = 0;
    cr_assert_eq(waitpid(process->id, &status, 0), process->id);
    process->id = 0;
    process->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    process->out = scratch_read(process->out_path);
    process->error = scratch_read(process->error_path);
    return process;
}

Process *process_end(Process *process, int signal_number)
{
    cr_assert_gt(process->id, 0);
    kill(process->id, signal_number);
    return process_wait(process);
}

static bool file_has(const char *path, const char *text)
{
    static char bytes[1 << 16];
    FILE *file = fopen(path, "r");
    if (file == NULL)
        return false;
    bytes[fread(bytes, 1, sizeof bytes - 1, file)] = '\0';
    fclose(file);
    return strstr(bytes, text) != NULL;
}

void process_await_output(const Process *process, const char *text)
{
    assert_soon(file_has(process->out_path, text), "no \"%s\" in:\n%s%s", text,
                scratch_read(process->out_path), scratch_read(process->error_path));
}

Process *run(const char *format, ...)
{
    char command[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    return process_wait(process_start(command, NULL));
}

const char *json_at(const char *text, const char *path)
{
    json_error_t error;
    json_t *root = json_loads(text, 0, &error);
    cr_assert_not_null(root, "%s in:\n%s", error.text, text);
    const json_t *part = root;
    for (char *rest = (char *)scratch_format("%s", path); rest != NULL && path[0] != '\0';) {
        const char *step = text_split(&rest, '/');
        part = json_is_array(part) ? json_array_get(part, strtoul(step, NULL, 10))
                                   : json_object_get(part, step);
    }
    char *dumped = json_dumps(part, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
    const char *kept = scratch_format("%s", dumped != NULL ? dumped : "(missing)");
    free(dumped);
    json_decref(root);
    return kept;
}
