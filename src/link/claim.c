/* Getting a terminal for ourselves, and explaining it when we cannot. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "link/kinds.h"

static void name_process(long process, char *out, size_t size)
{
    char path[64];
    char name[32] = "";
    text_format(path, sizeof path, "/proc/%ld/comm", process);
    FILE *file = fopen(path, "re");
    if (file != NULL) {
        if (fgets(name, sizeof name, file) != NULL)
            name[strcspn(name, "\n")] = '\0';
        fclose(file);
    }
    char holder[64];
    text_format(holder, sizeof holder, _("%s (process %ld)"), name, process);
    if (strstr(out, holder) == NULL)
        text_join(out, size, _(" or "), holder);
}

/* Only the processes that this user may look into can be named. */
static Status explain_in_use(const char *name, const char *path, Error *error)
{
    char holders[160] = "";
    glob_t found = {0};
    glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        Path target = {""};
        const long process = strtol(found.gl_pathv[i] + strlen("/proc/"), NULL, 10);
        if (process != getpid() &&
            readlink(found.gl_pathv[i], target.text, sizeof target.text - 1) > 0 &&
            strcmp(target.text, path) == 0)
            name_process(process, holders, sizeof holders);
    }
    globfree(&found);
    return FAIL(error, STATUS_PORT, "%s is in use by %s; close that first", name,
                holders[0] != '\0' ? holders : _("another program"));
}

static Status explain_denied(const char *name, const char *path, Error *error)
{
    struct stat info;
    struct group entry;
    struct group *found = NULL;
    char room[4096];
    const bool known =
        stat(path, &info) == 0 && getgrgid_r(info.st_gid, &entry, room, sizeof room, &found) == 0;
    const char *group = known && found != NULL ? found->gr_name : "dialout";
    return FAIL(error, STATUS_PORT,
                "%s: permission denied; it belongs to the group %s: run \"sudo usermod -aG %s "
                "$USER\" and log in again",
                name, group, group);
}

/* The kernel lets root past another program's TIOCEXCL. */
static bool is_exclusive(int fd)
{
    int exclusive = 0;
    /* Not ioctl: musl's takes an int, which this request's number does not fit. */
    return syscall(SYS_ioctl, fd, TIOCGEXCL, &exclusive) == 0 && exclusive != 0;
}

Status terminal_claim(const char *name, const char *path, int *fd, Error *error)
{
    *fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (*fd < 0 && errno == EBUSY)
        return explain_in_use(name, path, error);
    if (*fd < 0 && (errno == EACCES || errno == EPERM))
        return explain_denied(name, path, error);
    if (*fd < 0)
        return FAIL(error, STATUS_PORT, "%s: %s; check the adapter", name, error_of_errno(errno));
    Status status = STATUS_OK;
    if (!isatty(*fd))
        status = FAIL(error, STATUS_INVALID,
                      "%s is not a serial port; give one such as /dev/ttyUSB0", name);
    else if (flock(*fd, LOCK_EX | LOCK_NB) != 0 || is_exclusive(*fd))
        status = explain_in_use(name, path, error);
    if (status != STATUS_OK)
        close(*fd);
    return status;
}
