#include <errno.h>
#include <libserialport.h>
#include <linux/serial.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/memory.h"
#include "link/kinds.h"

enum { WRITE_PATIENCE_MS = 10000 };

typedef struct {
    Link link;
    struct sp_port *port;
    /* Opened and locked before libserialport's own, to see the settings as found. */
    int claimed_fd;
    struct termios found;
    struct serial_rs485 found_rs485;
    bool changed_rs485;
    bool changed_latency;
} SerialLink;

static Status check(const Link *link, enum sp_return result, Error *error)
{
    return result >= SP_OK ? STATUS_OK : link_lost(link, error_of_errno(errno), error);
}

static bool took_format(int fd, LineSettings line)
{
    struct termios settings;
    return tcgetattr(fd, &settings) == 0 &&
           (settings.c_cflag & CSIZE) == (line.data_bits == 7 ? CS7 : CS8) &&
           ((settings.c_cflag & PARENB) != 0) == (line.parity != PARITY_NONE);
}

static Status configure(Link *link, LineSettings line, Error *error)
{
    static const enum sp_parity parities[] = {SP_PARITY_NONE, SP_PARITY_EVEN, SP_PARITY_ODD};
    struct sp_port_config *config = NULL;
    if (sp_new_config(&config) != SP_OK)
        abort();
    sp_set_config_baudrate(config, (int)line.baud);
    sp_set_config_bits(config, line.data_bits);
    sp_set_config_parity(config, parities[line.parity]);
    sp_set_config_stopbits(config, line.stop_bits);
    /* libserialport 0.1.1 leaves this one uninitialised. */
    sp_set_config_xon_xoff(config, SP_XONXOFF_DISABLED);
    const enum sp_return result = sp_set_config(((SerialLink *)link)->port, config);
    const int cause = errno;
    sp_free_config(config);
    if (result == SP_ERR_FAIL && cause != EINVAL)
        return link_lost(link, error_of_errno(cause), error);
    /* Some drivers say yes and keep 8N1. */
    if (result != SP_OK || !took_format(link->fd, line))
        return FAIL(error, STATUS_UNSUPPORTED, "%s cannot do %s; try another adapter", link->name,
                    line_text(line).text);
    return STATUS_OK;
}

static Status set_sending(const SerialLink *serial, bool sending, Error *error)
{
    const bool high = sending == (serial->link.options.direction == DIRECTION_RTS_HIGH);
    const int rts = TIOCM_RTS;
    /* Not sp_set_rts, which sets the whole format again and is too slow for a 2 ms turnaround. */
    return ioctl(serial->link.fd, high ? TIOCMBIS : TIOCMBIC, &rts) == 0
               ? STATUS_OK
               : link_lost(&serial->link, error_of_errno(errno), error);
}

static bool switches_rts(const Link *link)
{
    return link->options.direction == DIRECTION_RTS_HIGH ||
           link->options.direction == DIRECTION_RTS_LOW;
}

static Status send_bytes(Link *link, const uint8_t *bytes, size_t count, Error *error)
{
    const SerialLink *serial = (SerialLink *)link;
    Status status = switches_rts(link) ? set_sending(serial, true, error) : STATUS_OK;
    if (status != STATUS_OK)
        return status;
    const Micros wire_end = clock_now() + line_time(link->line, count);
    const enum sp_return sent = sp_blocking_write(serial->port, bytes, count, WRITE_PATIENCE_MS);
    status = check(link, sent, error);
    if (status == STATUS_OK && (size_t)sent != count)
        status = link_lost(link, _("it takes no more bytes"), error);
    if (status != STATUS_OK || !switches_rts(link))
        return status;
    /* A USB adapter can call itself drained while its own buffer is still sending. */
    status = check(link, sp_drain(serial->port), error);
    clock_sleep(wire_end - clock_now());
    return status == STATUS_OK ? set_sending(serial, false, error) : status;
}

static Status read_bytes(Link *link, uint8_t *bytes, size_t room, size_t *count, Error *error)
{
    const enum sp_return got = sp_nonblocking_read(((SerialLink *)link)->port, bytes, room);
    *count = got > 0 ? (size_t)got : 0;
    return check(link, got, error);
}

/*
 * An FTDI chip holds a reply back for 16 ms, and for 1 ms with this flag, which any user may set.
 * Its driver keeps the user's own latency_timer meanwhile. True where the flag was changed.
 */
static bool change_low_latency(int fd, bool on)
{
    struct serial_struct info = {0};
    if (ioctl(fd, TIOCGSERIAL, &info) != 0 || ((info.flags & (int)ASYNC_LOW_LATENCY) != 0) == on)
        return false;
    info.flags ^= (int)ASYNC_LOW_LATENCY;
    return ioctl(fd, TIOCSSERIAL, &info) == 0;
}

/* All is put back before sp_close, which may give up the lock. */
static void release(SerialLink *serial)
{
    if (serial->changed_rs485)
        ioctl(serial->claimed_fd, TIOCSRS485, &serial->found_rs485);
    if (serial->changed_latency)
        change_low_latency(serial->claimed_fd, false);
    tcsetattr(serial->claimed_fd, TCSANOW, &serial->found);
    ioctl(serial->claimed_fd, TIOCNXCL);
    sp_close(serial->port);
    sp_free_port(serial->port);
}

static void close_serial(Link *link)
{
    release((SerialLink *)link);
    close(((SerialLink *)link)->claimed_fd);
}

static Status set_direction(SerialLink *serial, Error *error)
{
    const Link *link = &serial->link;
    if (switches_rts(link))
        return set_sending(serial, false, error);
    if (link->options.direction != DIRECTION_KERNEL)
        return STATUS_OK;
    if (ioctl(link->fd, TIOCGRS485, &serial->found_rs485) == 0) {
        struct serial_rs485 mode = serial->found_rs485;
        mode.flags |= SER_RS485_ENABLED;
        if ((mode.flags & SER_RS485_RTS_AFTER_SEND) == 0)
            mode.flags |= SER_RS485_RTS_ON_SEND;
        serial->changed_rs485 = ioctl(link->fd, TIOCSRS485, &mode) == 0;
    }
    return serial->changed_rs485
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "%s has no RS-485 mode; try --rs485 rts or rts-low",
                      link->name);
}

/*
 * libserialport looks for CRTSCTS in the wrong field, so it cannot switch it off. 0.1.2 also clears
 * HUPCL, with which a killed process could leave RTS up and its converter jamming the bus.
 */
static Status correct_settings(const SerialLink *serial, Error *error)
{
    const Link *link = &serial->link;
    struct termios settings;
    if (tcgetattr(link->fd, &settings) != 0)
        return link_lost(link, error_of_errno(errno), error);
    settings.c_cflag &= ~(tcflag_t)(CRTSCTS | HUPCL);
    settings.c_cflag |= serial->found.c_cflag & HUPCL;
    settings.c_iflag &= ~(tcflag_t)(IXON | IXOFF | IXANY);
    return tcsetattr(link->fd, TCSANOW, &settings) == 0
               ? STATUS_OK
               : link_lost(link, error_of_errno(errno), error);
}

/* Returns 0 or the errno. */
static int try_open(struct sp_port *port)
{
    errno = 0;
    if (sp_open(port, SP_MODE_READ_WRITE) == SP_OK)
        return 0;
    const int cause = errno != 0 ? errno : EINVAL;
    /* 0.1.2 leaves its descriptor open, and its sp_close would clear another's TIOCEXCL. */
    int fd = -1;
    if (sp_get_port_handle(port, &fd) == SP_OK && fd >= 0)
        close(fd);
    return cause;
}

/*
 * 0.1.1 takes no lock, so ours stays. 0.1.2 takes a flock before it changes anything, so ours makes
 * way once it has proved to be in the way. Neither then touches a port that another has locked.
 */
static Status open_port(SerialLink *serial, const char *path, Error *error)
{
    int cause = try_open(serial->port);
    if (cause == EWOULDBLOCK) {
        flock(serial->claimed_fd, LOCK_UN);
        cause = try_open(serial->port);
    }
    if (cause == 0)
        return STATUS_OK;
    if (cause == EWOULDBLOCK || cause == EBUSY) {
        /* Another program came in between, and a new claim names it. */
        flock(serial->claimed_fd, LOCK_UN);
        int fd = -1;
        const Status status = terminal_claim(serial->link.name, path, &fd, error);
        if (status != STATUS_OK)
            return status;
        close(fd);
    } else if (flock(serial->claimed_fd, LOCK_EX | LOCK_NB) == 0) {
        tcsetattr(serial->claimed_fd, TCSANOW, &serial->found);
    }
    return FAIL(error, STATUS_PORT, "%s: %s; check the adapter", serial->link.name,
                error_of_errno(cause));
}

static Status start(SerialLink *serial, Error *error)
{
    Link *link = &serial->link;
    sp_get_port_handle(serial->port, &link->fd);
    ioctl(link->fd, TIOCEXCL);
    if (sp_get_port_transport(serial->port) == SP_TRANSPORT_USB)
        serial->changed_latency = change_low_latency(link->fd, true);
    sp_flush(serial->port, SP_BUF_INPUT);
    const Status status = correct_settings(serial, error);
    return status == STATUS_OK ? set_direction(serial, error) : status;
}

Status serial_open(Link base, const char *path, Link **link, Error *error)
{
    static const LinkKind kind = {configure, send_bytes, read_bytes, close_serial};
    SerialLink serial = {.link = base, .claimed_fd = base.fd};
    serial.link.kind = &kind;
    if (tcgetattr(serial.claimed_fd, &serial.found) != 0)
        return link_lost(&base, error_of_errno(errno), error);
    if (sp_get_port_by_name(path, &serial.port) != SP_OK)
        return FAIL(error, STATUS_INVALID, "%s is not a serial port; give one such as /dev/ttyUSB0",
                    base.name);
    Status status = open_port(&serial, path, error);
    if (status != STATUS_OK) {
        sp_free_port(serial.port);
        return status;
    }
    status = start(&serial, error);
    if (status == STATUS_OK)
        *link = memcpy(memory_new(1, sizeof serial), &serial, sizeof serial);
    else
        release(&serial);
    return status;
}
