/* A gateway that takes its line settings over Telnet. */
#include <poll.h>
#include <stddef.h>
#include <string.h>
#include <unistd.h>

/* It needs size_t before it. */
#include <libtelnet.h>

#include "base/memory.h"
#include "link/kinds.h"

enum { COM_PORT_OPTION = 44, SERVER_OFFSET = 100, NO_FLOW_CONTROL = 1, LOWEST_BAUD = 50 };
typedef enum { SET_BAUD = 1, SET_DATA_SIZE, SET_PARITY, SET_STOP_SIZE, SET_CONTROL } Command;
static const Micros PATIENCE = 2 * SECOND;

typedef struct {
    Link link;
    telnet_t *telnet;
    bool agreed;
    uint32_t unanswered;               /* bit n: command n */
    uint32_t answers[SET_CONTROL + 1]; /* 0: it gave no value */
    Status status;
    Error error;
    /* Where data goes during a read. At other times it is from before a change of format. */
    uint8_t *data;
    size_t data_count;
} TelnetLink;

static void on_event(telnet_t *telnet, telnet_event_t *event, void *user)
{
    (void)telnet;
    TelnetLink *own = user;
    if (event->type == TELNET_EV_SEND && own->status == STATUS_OK) {
        own->status = descriptor_send(&own->link, (const uint8_t *)event->data.buffer,
                                      event->data.size, &own->error);
    } else if (event->type == TELNET_EV_DATA && own->data != NULL) {
        memcpy(own->data + own->data_count, event->data.buffer, event->data.size);
        own->data_count += event->data.size;
    } else if ((event->type == TELNET_EV_DO || event->type == TELNET_EV_WILL) &&
               event->neg.telopt == COM_PORT_OPTION) {
        own->agreed = true;
    } else if (event->type == TELNET_EV_SUBNEGOTIATION && event->sub.telopt == COM_PORT_OPTION &&
               event->sub.size > 0) {
        const uint32_t command = (uint8_t)event->sub.buffer[0] - (uint32_t)SERVER_OFFSET;
        if (command > SET_CONTROL)
            return;
        own->unanswered &= ~(1U << command);
        own->answers[command] = 0;
        for (size_t i = 1; i < event->sub.size; i++)
            own->answers[command] = own->answers[command] << 8U | (uint8_t)event->sub.buffer[i];
    }
}

static Status outcome(const TelnetLink *own, Error *error)
{
    if (own->status != STATUS_OK)
        *error = own->error;
    return own->status;
}

static Status read_bytes(Link *link, uint8_t *bytes, size_t room, size_t *count, Error *error)
{
    TelnetLink *own = (TelnetLink *)link;
    uint8_t raw[512];
    size_t raw_count = 0;
    if (own->status == STATUS_OK)
        own->status = descriptor_read(link, raw, LESSER(room, sizeof raw), &raw_count, &own->error);
    own->data = bytes;
    own->data_count = 0;
    telnet_recv(own->telnet, (const char *)raw, raw_count);
    own->data = NULL;
    *count = own->data_count;
    return outcome(own, error);
}

static Status await_answers(TelnetLink *own, Error *error)
{
    const Micros deadline = clock_now() + PATIENCE;
    while (own->status == STATUS_OK && (!own->agreed || own->unanswered != 0)) {
        struct pollfd readable = {own->link.fd, POLLIN, 0};
        const struct timespec left = clock_timespec(deadline - clock_now());
        size_t count = 0;
        if (ppoll(&readable, 1, &left, NULL) == 1)
            read_bytes(&own->link, NULL, SIZE_MAX, &count, error);
        if (clock_now() >= deadline)
            return FAIL(error, STATUS_PORT,
                        "%s does not answer RFC 2217; switch that on in the gateway, or use tcp:",
                        own->link.name);
    }
    return outcome(own, error);
}

static void send_command(TelnetLink *own, Command code, uint32_t value)
{
    const uint8_t wide[] = {(uint8_t)code, (uint8_t)(value >> 24U), (uint8_t)(value >> 16U),
                            (uint8_t)(value >> 8U), (uint8_t)value};
    const uint8_t narrow[] = {(uint8_t)code, (uint8_t)value};
    telnet_subnegotiation(own->telnet, COM_PORT_OPTION,
                          (const char *)(code == SET_BAUD ? wide : narrow),
                          code == SET_BAUD ? sizeof wide : sizeof narrow);
    /* Gateways differ on whether they answer SET-CONTROL. */
    if (code != SET_CONTROL)
        own->unanswered |= 1U << (uint32_t)code;
}

static const uint32_t PARITIES[] = {[PARITY_NONE] = 1, [PARITY_ODD] = 2, [PARITY_EVEN] = 3};

/* What it has set, by its answers. Where one makes no sense, it is taken to have obeyed. */
static LineSettings line_in_force(const TelnetLink *own, LineSettings asked)
{
    const uint32_t *answers = own->answers;
    LineSettings line = asked;
    if (answers[SET_BAUD] >= LOWEST_BAUD)
        line.baud = answers[SET_BAUD];
    if (answers[SET_DATA_SIZE] >= 5 && answers[SET_DATA_SIZE] <= 8)
        line.data_bits = (uint8_t)answers[SET_DATA_SIZE];
    if (answers[SET_STOP_SIZE] == 1 || answers[SET_STOP_SIZE] == 2)
        line.stop_bits = (uint8_t)answers[SET_STOP_SIZE];
    for (size_t parity = 0; parity < COUNT_OF(PARITIES); parity++)
        if (answers[SET_PARITY] == PARITIES[parity])
            line.parity = (Parity)parity;
    return line;
}

/* One that keeps a setting of its own is used all the same: the devices may well have that one. */
static Status configure(Link *link, LineSettings line, Error *error)
{
    TelnetLink *own = (TelnetLink *)link;
    send_command(own, SET_BAUD, line.baud);
    send_command(own, SET_DATA_SIZE, line.data_bits);
    send_command(own, SET_PARITY, PARITIES[line.parity]);
    send_command(own, SET_STOP_SIZE, line.stop_bits);
    const Status status = await_answers(own, error);
    const LineSettings in_force = line_in_force(own, line);
    if (status != STATUS_OK || line_equal(in_force, line))
        return status;
    if (line.data_bits == 7 && (in_force.data_bits != 7 || in_force.parity != line.parity))
        return FAIL(error, STATUS_UNSUPPORTED, "%s cannot do %s", link->name, line_text(line).text);
    link->denied = line;
    link->in_its_place = in_force;
    return STATUS_OK;
}

static Status send_bytes(Link *link, const uint8_t *bytes, size_t count, Error *error)
{
    telnet_send(((TelnetLink *)link)->telnet, (const char *)bytes, count);
    return outcome((TelnetLink *)link, error);
}

static void close_telnet(Link *link)
{
    telnet_free(((TelnetLink *)link)->telnet);
    close(link->fd);
}

Status rfc2217_open(Link base, Link **link, Error *error)
{
    static const LinkKind kind = {configure, send_bytes, read_bytes, close_telnet};
    static const telnet_telopt_t options[] = {{TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO},
                                              {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
                                              {COM_PORT_OPTION, TELNET_WILL, TELNET_DO},
                                              {-1, 0, 0}};
    base.kind = &kind;
    Status status = tcp_connect(&base, error);
    if (status != STATUS_OK)
        return status;
    TelnetLink *own = memory_new(1, sizeof *own);
    own->link = base;
    own->telnet = telnet_init(options, on_event, 0, own);
    telnet_negotiate(own->telnet, TELNET_WILL, TELNET_TELOPT_BINARY);
    telnet_negotiate(own->telnet, TELNET_DO, TELNET_TELOPT_BINARY);
    telnet_negotiate(own->telnet, TELNET_WILL, COM_PORT_OPTION);
    status = await_answers(own, error);
    if (status != STATUS_OK) {
        link_close(&own->link);
        return status;
    }
    send_command(own, SET_CONTROL, NO_FLOW_CONTROL);
    *link = &own->link;
    return STATUS_OK;
}
