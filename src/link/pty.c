/* libserialport refuses ptys, and a pty refuses parity: it keeps only its speed. */
#include "link/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "link/kinds.h"

typedef struct {
    Link link;
    struct termios found;
} PtyLink;

static const struct {
    uint32_t baud;
    speed_t speed;
} SPEEDS[] = {{300, B300},   {600, B600},     {1200, B1200},   {2400, B2400},   {4800, B4800},
              {9600, B9600}, {19200, B19200}, {38400, B38400}, {57600, B57600}, {115200, B115200}};

static bool make_raw(int fd, uint32_t baud)
{
    struct termios settings;
    if (tcgetattr(fd, &settings) != 0)
        return false;
    cfmakeraw(&settings);
    settings.c_iflag &= ~(tcflag_t)IXOFF;
    settings.c_cflag |= CLOCAL | CREAD;
    for (size_t i = 0; i < COUNT_OF(SPEEDS); i++)
        if (SPEEDS[i].baud == baud)
            cfsetspeed(&settings, SPEEDS[i].speed);
    return tcsetattr(fd, TCSANOW, &settings) == 0;
}

static Status configure(Link *link, LineSettings line, Error *error)
{
    return make_raw(link->fd, line.baud) ? STATUS_OK
                                         : link_lost(link, error_of_errno(errno), error);
}

static void close_pty(Link *link)
{
    tcsetattr(link->fd, TCSANOW, &((PtyLink *)link)->found);
    close(link->fd);
}

/* No TIOCEXCL here: on a pty it would outlast a killed process and lock everyone out. */
Status pty_open(Link base, Link **link, Error *error)
{
    static const LinkKind kind = {configure, descriptor_send, descriptor_read, close_pty};
    PtyLink pty = {.link = base};
    pty.link.kind = &kind;
    if (base.options.direction != DIRECTION_AUTOMATIC)
        return FAIL(error, STATUS_INVALID, "%s is a pty and has no RTS line; leave out --rs485",
                    base.name);
    if (tcgetattr(base.fd, &pty.found) != 0 || !make_raw(base.fd, 0))
        return link_lost(&base, error_of_errno(errno), error);
    tcflush(base.fd, TCIFLUSH);
    *link = memcpy(memory_new(1, sizeof pty), &pty, sizeof pty);
    return STATUS_OK;
}

Status pty_create(Pty *pty, Error *error)
{
    *pty = (Pty){.master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC), .slave = -1};
    if (pty->master >= 0 && grantpt(pty->master) == 0 && unlockpt(pty->master) == 0 &&
        ptsname_r(pty->master, pty->path, sizeof pty->path) == 0)
        pty->slave = open(pty->path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (pty->slave >= 0 && make_raw(pty->slave, 9600))
        return STATUS_OK;
    error_format(error, "cannot make a pty: %s; is /dev/pts mounted?", error_of_errno(errno));
    pty_destroy(pty);
    return STATUS_PORT;
}

void pty_destroy(Pty *pty)
{
    if (pty->slave >= 0)
        close(pty->slave);
    if (pty->master >= 0)
        close(pty->master);
    pty->slave = pty->master = -1;
}

uint32_t pty_baud(const Pty *pty)
{
    struct termios settings;
    if (tcgetattr(pty->slave, &settings) == 0)
        for (size_t i = 0; i < COUNT_OF(SPEEDS); i++)
            if (SPEEDS[i].speed == cfgetospeed(&settings))
                return SPEEDS[i].baud;
    return 0;
}
