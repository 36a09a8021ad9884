#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "base/text.h"

static Status read_all(int fd, size_t limit, char **bytes, size_t *size, Error *error)
{
    struct stat info;
    if (fstat(fd, &info) != 0)
        return FAIL(error, STATUS_INVALID, "%s", error_of_errno(errno));
    /* A pipe does not tell its size, nor does a file in /proc. */
    const size_t expected = S_ISREG(info.st_mode) && info.st_size > 0
                                ? (size_t)LESSER((uint64_t)info.st_size, (uint64_t)limit + 1)
                                : limit;
    *size = expected > limit ? expected : 0;
    *bytes = memory_new(LESSER(expected, limit) + 1, 1);
    for (ssize_t got = 1; got != 0 && *size <= LESSER(expected, limit);) {
        got = read(fd, *bytes + *size, expected + 1 - *size);
        if (got < 0 && errno != EINTR)
            return FAIL(error, STATUS_INVALID, "%s", error_of_errno(errno));
        *size += got > 0 ? (size_t)got : 0;
    }
    if (*size > limit)
        return FAIL(error, STATUS_INVALID, "larger than %zu MiB; is it the right file?",
                    limit >> 20U);
    if (*size > expected)
        return FAIL(error, STATUS_INVALID, "it changed while it was read; try again");
    return STATUS_OK;
}

Status file_read_text(const char *path, size_t limit, char **text, Error *error)
{
    const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0)
        return FAIL(error, STATUS_INVALID, "%s: %s", path, error_of_errno(errno));
    char *bytes = NULL;
    size_t size = 0;
    Status status = read_all(fd, limit, &bytes, &size, error);
    close(fd);
    if (status == STATUS_OK)
        status = encoding_decode(bytes, size, text, error);
    free(bytes);
    return status == STATUS_OK ? status : FAIL(error, status, "%s: %s", path, error->text);
}

const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

bool file_is_directory(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 && S_ISDIR(info.st_mode);
}

Path file_shipped(const char *name)
{
    /* The build tree, a program one level down in it, and an installation that was moved. */
    static const char *const places[] = {"data", "../data", "../share/thermcon"};
    Path program = {""};
    Path path = {""};
    char *slash = readlink("/proc/self/exe", program.text, sizeof program.text - 1) > 0
                      ? strrchr(program.text, '/')
                      : NULL;
    for (size_t i = 0; slash != NULL && i < COUNT_OF(places); i++) {
        *slash = '\0';
        text_format(path.text, sizeof path.text, "%s/%s/%s", program.text, places[i], name);
        if (file_is_directory(path.text))
            return path;
    }
    text_format(path.text, sizeof path.text, "%s/%s", PKGDATADIR, name);
    return path;
}

static Path in_xdg_directory(const char *variable, const char *under_home, const char *name)
{
    const char *chosen = getenv(variable);
    const char *home = getenv("HOME");
    Path path = {""};
    if (chosen != NULL && chosen[0] == '/')
        text_format(path.text, sizeof path.text, "%s/thermcon/%s", chosen, name);
    else if (home != NULL && home[0] == '/')
        text_format(path.text, sizeof path.text, "%s/%s/thermcon/%s", home, under_home, name);
    return path;
}

Path file_in_config(const char *name)
{
    return in_xdg_directory("XDG_CONFIG_HOME", ".config", name);
}

Path file_in_state(const char *name)
{
    return in_xdg_directory("XDG_STATE_HOME", ".local/state", name);
}

Status file_make_parents(const char *path, Error *error)
{
    if (path[0] == '\0')
        return FAIL(error, STATUS_INVALID,
                    "there is no home directory; set HOME or XDG_STATE_HOME");
    for (const char *slash = strchr(path + 1, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        Path parent;
        text_format(parent.text, sizeof parent.text, "%.*s", (int)(slash - path), path);
        if (!file_is_directory(parent.text) && mkdir(parent.text, 0700) != 0 && errno != EEXIST)
            return FAIL(error, STATUS_INVALID, "%s: %s", parent.text, error_of_errno(errno));
    }
    return STATUS_OK;
}

Path file_join(const char *directory, const char *name)
{
    Path path = {""};
    text_format(path.text, sizeof path.text, "%s/%s", directory, name);
    return path;
}

int file_lock_directory(const char *path)
{
    const int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    while (fd >= 0 && flock(fd, LOCK_EX) != 0 && errno == EINTR) {
    }
    return fd;
}

void file_sync_directory_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    Path directory = {"."};
    if (slash != NULL)
        text_format(directory.text, sizeof directory.text, "%.*s/", (int)(slash - path), path);
    const int fd = open(directory.text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
}

/* With its time, which says when it was made. A copy, for a memory stick's FAT has no links. */
static bool copy_file(const char *path, const struct stat *info, int copy)
{
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t copied = fd >= 0 ? 1 : -1;
    while (copied > 0)
        copied = sendfile(copy, fd, NULL, (size_t)info->st_size);
    const int cause = errno;
    if (fd >= 0)
        close(fd);
    futimens(copy, (const struct timespec[]){info->st_atim, info->st_mtim});
    errno = cause;
    return copied == 0 && fsync(copy) == 0;
}

Status file_keep(const char *path, Path *kept, Error *error)
{
    struct stat info;
    Path real;
    *kept = (Path){""};
    /* What a link points to is what gets replaced. */
    if (lstat(path, &info) == 0 && S_ISLNK(info.st_mode) && realpath(path, real.text) != NULL)
        path = real.text;
    if (stat(path, &info) != 0 || !S_ISREG(info.st_mode) || info.st_size == 0)
        return STATUS_OK;
    int copy = -1;
    unsigned number = 0;
    do {
        text_format(kept->text, sizeof kept->text, "%s.~%u~", path, ++number);
        copy = open(kept->text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, info.st_mode & 0777U);
    } while (copy < 0 && errno == EEXIST);
    const bool good = copy >= 0 && copy_file(path, &info, copy);
    const int cause = errno;
    if (copy >= 0)
        close(copy);
    else
        *kept = (Path){""};
    if (good)
        return STATUS_OK;
    file_unkeep(kept);
    return FAIL(error, STATUS_INVALID, "%s is not replaced, for it cannot be kept: %s", path,
                error_of_errno(cause));
}

void file_unkeep(Path *kept)
{
    if (kept->text[0] != '\0')
        unlink(kept->text);
    *kept = (Path){""};
}

Status draft_check(const char *path, Error *error)
{
    Draft draft;
    const Status status = draft_open(&draft, path, error);
    if (status == STATUS_OK)
        draft_abandon(&draft);
    return status;
}

void draft_abandon(Draft *draft)
{
    fclose(draft->stream);
    unlink(draft->temporary.text);
}

Status draft_open(Draft *draft, const char *path, Error *error)
{
    /* Through a symbolic link, and with the old file's permissions. */
    struct stat old;
    const bool exists = realpath(path, draft->target.text) != NULL && stat(path, &old) == 0;
    if (!exists)
        text_copy(draft->target.text, sizeof draft->target.text, path);
    if (exists && !S_ISREG(old.st_mode))
        return FAIL(error, STATUS_INVALID, "%s is not an ordinary file; choose another name", path);
    text_format(draft->temporary.text, sizeof draft->temporary.text, "%s.%d.part",
                draft->target.text, (int)getpid());
    draft->stream = fopen(draft->temporary.text, "wxe");
    if (draft->stream == NULL)
        return FAIL(error, STATUS_INVALID, "%s cannot be written: %s", path, error_of_errno(errno));
    if (exists)
        fchmod(fileno(draft->stream), old.st_mode & 0777U);
    return STATUS_OK;
}

Status draft_commit(Draft *draft, Error *error)
{
    bool good =
        fflush(draft->stream) == 0 && !ferror(draft->stream) && fsync(fileno(draft->stream)) == 0;
    int cause = errno;
    if ((fclose(draft->stream) != 0 ||
         (good && rename(draft->temporary.text, draft->target.text) != 0)) &&
        good) {
        good = false;
        cause = errno;
    }
    draft->stream = NULL;
    if (good) {
        file_sync_directory_of(draft->target.text);
        return STATUS_OK;
    }
    unlink(draft->temporary.text);
    return FAIL(error, STATUS_INVALID, "%s cannot be written: %s", draft->target.text,
                error_of_errno(cause));
}

bool file_has_same_contents(const char *a, const char *b)
{
    FILE *left = fopen(a, "re");
    FILE *right = fopen(b, "re");
    bool are_same = left != NULL && right != NULL;
    for (int byte = 0; are_same && byte != EOF;) {
        byte = getc(left);
        are_same = byte == getc(right);
    }
    if (left != NULL)
        fclose(left);
    if (right != NULL)
        fclose(right);
    return are_same;
}

Status file_copy(const char *path, const char *copy, Error *error)
{
    Draft draft;
    struct stat info;
    const Status status = draft_open(&draft, copy, error);
    if (status != STATUS_OK)
        return status;
    if (stat(path, &info) == 0 && copy_file(path, &info, fileno(draft.stream)))
        return draft_commit(&draft, error);
    const int cause = errno;
    draft_abandon(&draft);
    return FAIL(error, STATUS_INVALID, "%s cannot be written: %s", copy, error_of_errno(cause));
}
