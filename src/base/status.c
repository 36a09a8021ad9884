#include "base/status.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

void error_format(Error *error, const char *format, ...)
{
    Error next;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(next.text, sizeof next.text, _(format), arguments);
    va_end(arguments);
    text_disarm(next.text);
    *error = next;
}

/* The C library's own German is in a package that many machines lack. */
const char *error_of_errno(int number)
{
    static const char *const common[] = {
        [EPERM] = N_("Operation not permitted"),
        [ENOENT] = N_("No such file or directory"),
        [EIO] = N_("Input/output error"),
        [ENXIO] = N_("No such device or address"),
        [EACCES] = N_("Permission denied"),
        [EEXIST] = N_("File exists"),
        [ENODEV] = N_("No such device"),
        [ENOTDIR] = N_("Not a directory"),
        [EISDIR] = N_("Is a directory"),
        [ENOSPC] = N_("No space left on device"),
        [EROFS] = N_("Read-only file system"),
        [EPIPE] = N_("Broken pipe"),
        [EADDRINUSE] = N_("Address already in use"),
        [ENETDOWN] = N_("Network is down"),
        [ENETUNREACH] = N_("Network is unreachable"),
        [ECONNRESET] = N_("Connection reset by peer"),
        [ETIMEDOUT] = N_("Connection timed out"),
        [ECONNREFUSED] = N_("Connection refused"),
        [EHOSTUNREACH] = N_("No route to host"),
    };
    return (size_t)number < COUNT_OF(common) && common[number] != NULL ? _(common[number])
                                                                       : strerror(number);
}
