/*
 * Preloaded, this makes a pty look like a UART to thermcon and to the system's libserialport, and
 * makes that library lock as either of its versions does.
 *
 *   UART_PORT     the pty
 *   UART_SYSFS    a symbolic link that stands for its entry in /sys/class/tty
 *   UART_LOG      a file for what the driver is told
 *   UART_LIBRARY  0.1.1 or 0.1.2
 *   UART_QUIRKS   any of the words that has_quirk is asked for
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <linux/serial.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define NEXT(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

enum { FORMAT = CSIZE | PARENB | PARODD };

/* One thread at a time works a port. */
static enum { OUTSIDE, OPENING, LOCKED, REFUSED, CLOSING } library;
static tcflag_t format = CS8;
static int modem_lines = TIOCM_RTS | TIOCM_DTR;

static const char *setting(const char *name)
{
    const char *value = getenv(name);
    return value != NULL ? value : "";
}

static bool has_quirk(const char *word)
{
    return strstr(setting("UART_QUIRKS"), word) != NULL;
}

static bool library_locks(void)
{
    return strcmp(setting("UART_LIBRARY"), "0.1.2") == 0;
}

static bool is_port(int fd)
{
    char link[64];
    char target[64] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    return readlinkat(AT_FDCWD, link, target, sizeof target - 1) > 0 &&
           strcmp(target, setting("UART_PORT")) == 0;
}

static void note(const char *event)
{
    FILE *log = fopen(setting("UART_LOG"), "ae");
    if (log == NULL)
        abort();
    fprintf(log, "%s\n", event);
    fclose(log);
}

static int refuse(int cause)
{
    errno = cause;
    return -1;
}

/* thermcon knows a pty by its device number, and libserialport by its lack of a sysfs entry. */
static const char *disguised(const char *path)
{
    static const char sysfs[] = "/sys/class/tty/pts/";
    if (strcmp(path, setting("UART_PORT")) == 0)
        return "/dev/zero";
    return strncmp(path, sysfs, strlen(sysfs)) == 0 ? setting("UART_SYSFS") : path;
}

/* The C library's names differ with the widths of off_t and time_t, so they are spelled out. */
#define DISGUISE(symbol, type, parameters, arguments)                                              \
    type shim_##symbol parameters __asm__(#symbol);                                                \
    type shim_##symbol parameters                                                                  \
    {                                                                                              \
        const __typeof__(&shim_##symbol) next = dlsym(RTLD_NEXT, #symbol);                         \
        return next arguments; /* NOLINT(bugprone-macro-parentheses) */                            \
    }
#define DISGUISE_STAT(symbol)                                                                      \
    DISGUISE(symbol, int, (const char *path, void *info), (disguised(path), info))
#define DISGUISE_OLD_STAT(symbol)                                                                  \
    DISGUISE(symbol, int, (int form, const char *path, void *info), (form, disguised(path), info))

DISGUISE_STAT(stat)
DISGUISE_STAT(stat64)
DISGUISE_STAT(__stat64_time64)
DISGUISE_STAT(lstat)
DISGUISE_STAT(lstat64)
DISGUISE_STAT(__lstat64_time64)
DISGUISE_OLD_STAT(__lxstat)
DISGUISE_OLD_STAT(__lxstat64)
DISGUISE(readlink, ssize_t, (const char *path, char *out, size_t room),
         (disguised(path), out, room))

static int serial_info(bool is_set, struct serial_struct *info)
{
    static int changed_flags;
    const int found_flags =
        (int)(ASYNC_SKIP_TEST | (has_quirk("already-quick") ? ASYNC_LOW_LATENCY : 0));
    if (has_quirk("no-serial-info"))
        return refuse(ENOTTY);
    if (!is_set) {
        *info = (struct serial_struct){.flags = found_flags ^ changed_flags, .close_delay = 50};
        return 0;
    }
    /* As usb-serial and ftdi_sio treat a user. */
    if (has_quirk("fixed-latency") || info->close_delay != 50 ||
        ((info->flags ^ found_flags) & ~(int)ASYNC_USR_MASK) != 0)
        return refuse(EPERM);
    changed_flags = info->flags ^ found_flags;
    note((info->flags & (int)ASYNC_LOW_LATENCY) != 0 ? "low latency on" : "low latency off");
    return 0;
}

static int control(int fd, unsigned long request, void *argument)
{
    int *bits = argument;
    switch (is_port(fd) ? request : 0) {
    case TIOCMGET:
        *bits = modem_lines;
        return 0;
    case TIOCMBIS:
    case TIOCMBIC:
        modem_lines = request == TIOCMBIS ? modem_lines | *bits : modem_lines & ~*bits;
        if (library == OUTSIDE && *bits == TIOCM_RTS)
            note(request == TIOCMBIS ? "RTS up" : "RTS down");
        return 0;
    case TIOCGSERIAL:
    case TIOCSSERIAL:
        return serial_info(request == TIOCSSERIAL, argument);
    case TIOCEXCL:
    case TIOCNXCL:
        if (library != OUTSIDE)
            return 0;
        break;
    default:
        break;
    }
    return NEXT(ioctl)(fd, request, argument);
}

#define CONTROL(symbol)                                                                            \
    int shim_##symbol(int fd, unsigned long request, ...) __asm__(#symbol);                        \
    int shim_##symbol(int fd, unsigned long request, ...)                                          \
    {                                                                                              \
        va_list arguments;                                                                         \
        va_start(arguments, request);                                                              \
        void *argument = va_arg(arguments, void *);                                                \
        va_end(arguments);                                                                         \
        return control(fd, request, argument);                                                     \
    }

CONTROL(ioctl)
CONTROL(__ioctl_time64)

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved. */

/* The library's own locking is left out, whichever it is; tcgetattr and sp_close stand in. */
int flock(int fd, int operation)
{
    if (library != OUTSIDE)
        return 0;
    const int result = NEXT(flock)(fd, operation);
    static bool has_waited;
    if (operation == LOCK_UN && has_quirk("slow-handover") && !has_waited) {
        has_waited = true;
        note("unlocked");
        /* Until the test has taken the port, and removed the log to say so. */
        while (access(setting("UART_LOG"), F_OK) == 0)
            usleep(1000);
    }
    return result;
}

int tcgetattr(int fd, struct termios *settings)
{
    /* Both versions ask this first, right after the place where 0.1.2 locks. */
    if (library == OPENING && library_locks()) {
        library = NEXT(flock)(fd, LOCK_EX | LOCK_NB) == 0 ? LOCKED : REFUSED;
        if (library == REFUSED)
            return -1;
        NEXT(ioctl)(fd, TIOCEXCL, NULL);
    }
    const int result = NEXT(tcgetattr)(fd, settings);
    if (result == 0 && is_port(fd))
        settings->c_cflag = (settings->c_cflag & ~(tcflag_t)FORMAT) | format;
    return result;
}

int tcsetattr(int fd, int when, const struct termios *settings)
{
    if (!is_port(fd))
        return NEXT(tcsetattr)(fd, when, settings);
    const tcflag_t wanted = settings->c_cflag & FORMAT;
    if (has_quirk("refuses-7-bits") && (wanted & CSIZE) == CS7)
        return refuse(EINVAL);
    if (!has_quirk("keeps-8N1"))
        format = wanted;
    const char parity = "NNEO"[((format & PARENB) != 0) * 2 + ((format & PARODD) != 0)];
    note((const char[]){(format & CSIZE) == CS7 ? '7' : '8', parity,
                        (settings->c_cflag & CSTOPB) != 0 ? '2' : '1', '\0'});
    struct termios plain = *settings;
    plain.c_cflag = (plain.c_cflag & ~(tcflag_t)FORMAT) | CS8;
    if (library != OUTSIDE)
        plain.c_cflag = library_locks() ? plain.c_cflag & ~(tcflag_t)HUPCL : plain.c_cflag | HUPCL;
    return NEXT(tcsetattr)(fd, when, &plain);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

enum sp_return sp_open(struct sp_port *port, enum sp_mode flags)
{
    library = OPENING;
    const enum sp_return result = NEXT(sp_open)(port, flags);
    library = OUTSIDE;
    if (result == SP_OK)
        note("opened");
    return result;
}

enum sp_return sp_close(struct sp_port *port)
{
    /* 0.1.2 does not close what it could not lock. */
    if (library == REFUSED)
        return SP_OK;
    int fd = -1;
    if (library_locks() && sp_get_port_handle(port, &fd) == SP_OK)
        NEXT(ioctl)(fd, TIOCNXCL, NULL);
    library = CLOSING;
    const enum sp_return result = NEXT(sp_close)(port);
    library = OUTSIDE;
    return result;
}
