#include "profinet/dcp.h"

#include <errno.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"

/* Stations spread their answers over this many times 10 ms. */
enum { SPREAD = 32, STATION_LIMIT = 1024, LABEL_LIMIT = 63, FLASH_ONCE = 0x0100 };
static const Micros IDENTIFY_WINDOW = 800 * MILLISECOND;
static const Micros NAMESAKE_WINDOW = 60 * MILLISECOND;
static const Micros SET_WINDOW = 3 * SECOND;

const Mac DCP_MULTICAST = {{0x01, 0x0E, 0xCF, 0x00, 0x00, 0x00}};

size_t dcp_begin(Packet *packet, DcpMessage head, uint16_t delay)
{
    put16(packet, head.frame_id);
    put8(packet, head.service);
    put8(packet, head.kind);
    put32(packet, head.xid);
    put16(packet, delay);
    return put_length(packet);
}

size_t dcp_begin_block(Packet *packet, uint16_t option)
{
    put16(packet, option);
    return put_length(packet);
}

void dcp_end_block(Packet *packet, size_t mark)
{
    put_length_end(packet, mark);
    put_bytes(packet, NULL, (packet->length - mark) % 2);
}

bool dcp_parse(Reader body, DcpMessage *message)
{
    message->frame_id = get16(&body);
    message->service = get8(&body);
    message->kind = get8(&body);
    message->xid = get32(&body);
    get16(&body);
    message->blocks = get_part(&body, get16(&body));
    return !body.failed && message->frame_id >= DCP_GET_SET &&
           message->frame_id <= DCP_IDENTIFY_REPLY;
}

bool dcp_next_block(Reader *blocks, uint16_t *option, Reader *body)
{
    if (blocks->left == 0)
        return false;
    *option = get16(blocks);
    *body = get_part(blocks, get16(blocks));
    get_part(blocks, LESSER(body->left % 2, blocks->left));
    return !blocks->failed;
}

IpSettings get_ip_settings(Reader *reader)
{
    IpSettings ip = {.address = get32(reader)};
    ip.mask = get32(reader);
    ip.gateway = get32(reader);
    return ip;
}

void put_ip_settings(Packet *packet, IpSettings ip)
{
    put32(packet, ip.address);
    put32(packet, ip.mask);
    put32(packet, ip.gateway);
}

bool dcp_parse_station(const DcpMessage *reply, Mac from, Station *station)
{
    Reader blocks = reply->blocks;
    Reader body = {0};
    uint16_t option = 0;
    *station = (Station){.mac = from, .instance = 1};
    while (!body.failed && dcp_next_block(&blocks, &option, &body)) {
        get_part(&body, LESSER(body.left, 2));
        if (option == DCP_NAME)
            get_text(&body, body.left, station->name, sizeof station->name);
        if (option == DCP_TYPE)
            get_text(&body, body.left, station->type, sizeof station->type);
        if (option == DCP_IP)
            station->ip = get_ip_settings(&body);
        if (option == DCP_INSTANCE)
            station->instance = get16(&body);
        if (option == DCP_DEVICE_ID) {
            station->vendor = get16(&body);
            station->device = get16(&body);
        }
    }
    return reply->frame_id == DCP_IDENTIFY_REPLY && reply->kind == DCP_SUCCESS && !blocks.failed &&
           !body.failed;
}

bool station_is_called(const Station *station, const char *name)
{
    return text_equal(station->name, name) || text_equal(mac_text(station->mac).text, name) ||
           (station->ip.address != 0 && strcmp(ip_text(station->ip.address).text, name) == 0);
}

static bool is_mac(const char *name)
{
    for (size_t i = 0; i < sizeof(Mac); i++, name += 3)
        if (strspn(name, "0123456789abcdef") != 2 || name[2] != (i + 1 < sizeof(Mac) ? '-' : '\0'))
            return false;
    return true;
}

Status station_check_name(const char *name, Error *error)
{
    uint32_t address = 0;
    bool good = strlen(name) < STATION_NAME_SIZE;
    for (const char *label = name; good; label++) {
        const size_t length = strspn(label, "abcdefghijklmnopqrstuvwxyz0123456789-");
        good = length > 0 && length <= LABEL_LIMIT && label[0] != '-' && label[length - 1] != '-' &&
               (label[length] == '.' || label[length] == '\0');
        label += length;
        if (*label == '\0')
            break;
    }
    if (!good)
        return FAIL(
            error, STATUS_INVALID,
            "\"%s\" is no station name; use a-z, 0-9, dots and inner hyphens, such as oven-1",
            name);
    if (ip_parse(name, &address) || is_mac(name) ||
        (strncmp(name, "port-", 5) == 0 && strspn(name + 5, "0123456789") == 3))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\" looks like an address or a port; choose another name", name);
    return STATUS_OK;
}

static uint32_t new_xid(void)
{
    uint32_t xid = 0;
    return getrandom(&xid, sizeof xid, 0) == sizeof xid ? xid : (uint32_t)clock_now();
}

/* A request has one block. The caller closes *fd, unless this fails. */
static Status send_request(const Interface *interface, Mac to, DcpMessage head, uint16_t delay,
                           uint16_t option, const Packet *value, int *fd, Error *error)
{
    Packet request;
    ether_begin(&request, to, interface->mac, NO_TAG, ETHER_PROFINET);
    const size_t whole = dcp_begin(&request, head, delay);
    const size_t block = dcp_begin_block(&request, option);
    put_bytes(&request, value->bytes, value->length);
    dcp_end_block(&request, block);
    put_length_end(&request, whole);

    const Status status = ether_open(interface, ETHER_PROFINET, fd, error);
    if (status != STATUS_OK || ether_send(*fd, &request))
        return status;
    error_format(error, "nothing can be sent on %s: %s; check its cable", interface->name,
                 error_of_errno(errno));
    close(*fd);
    return STATUS_PORT;
}

static void add_station(Stations *stations, const Station *station)
{
    for (size_t i = 0; i < stations->count; i++)
        if (mac_equal(stations->items[i].mac, station->mac))
            return;
    stations->items = memory_extend(stations->items, stations->count, sizeof *station);
    stations->items[stations->count++] = *station;
}

Status dcp_identify(const Interface *interface, const char *name, Stations *stations, Error *error)
{
    const bool by_name = name != NULL && station_check_name(name, error) == STATUS_OK;
    const uint32_t xid = new_xid();
    Packet packet = {0};
    if (by_name)
        put_bytes(&packet, name, strlen(name));
    int fd = -1;
    *stations = (Stations){0};
    const Status status =
        send_request(interface, DCP_MULTICAST,
                     (DcpMessage){DCP_IDENTIFY_REQUEST, DCP_SERVICE_IDENTIFY, .xid = xid},
                     by_name ? 1 : SPREAD, by_name ? DCP_NAME : DCP_ALL, &packet, &fd, error);
    if (status != STATUS_OK)
        return status;
    EtherFrame frame;
    for (Micros end = clock_now() + IDENTIFY_WINDOW; clock_now() < end &&
                                                     stations->count < STATION_LIMIT &&
                                                     ether_receive(fd, end, &packet, &frame);) {
        DcpMessage reply;
        Station station;
        if (!dcp_parse(frame.body, &reply) || reply.xid != xid ||
            !dcp_parse_station(&reply, frame.from, &station) ||
            (name != NULL && !station_is_called(&station, name)))
            continue;
        add_station(stations, &station);
        if (by_name)
            end = LESSER(end, clock_now() + NAMESAKE_WINDOW);
    }
    close(fd);
    return STATUS_OK;
}

static Status judge_set(DcpMessage reply, uint16_t asked, Error *error)
{
    static const char *const causes[] = {NULL,
                                         N_("it has no such setting"),
                                         N_("it has no such setting"),
                                         N_("it does not take that value"),
                                         N_("it lacks the resources"),
                                         N_("its own settings forbid it"),
                                         N_("it is in operation; disconnect its PLC first")};
    uint16_t option = 0;
    Reader body;
    while (reply.kind == DCP_SUCCESS && dcp_next_block(&reply.blocks, &option, &body)) {
        if (option != DCP_RESULT || get16(&body) != asked)
            continue;
        const uint8_t code = get8(&body);
        if (code == 0 && !body.failed)
            return STATUS_OK;
        return FAIL(error, STATUS_REFUSED, "the station refused: %s (DCP error %u)",
                    code > 0 && code < COUNT_OF(causes) ? _(causes[code])
                                                        : _("for a cause of its own"),
                    code);
    }
    return FAIL(error, STATUS_REFUSED, "the station does not support this request");
}

static Status set(const Interface *interface, Mac station, uint16_t option, bool permanent,
                  const Packet *value, Error *error)
{
    const uint32_t xid = new_xid();
    Packet packet = {0};
    put16(&packet, permanent);
    put_bytes(&packet, value->bytes, value->length);
    int fd = -1;
    const Status status =
        send_request(interface, station, (DcpMessage){DCP_GET_SET, DCP_SERVICE_SET, .xid = xid}, 0,
                     option, &packet, &fd, error);
    if (status != STATUS_OK)
        return status;
    EtherFrame frame;
    DcpMessage reply;
    bool answered = false;
    for (const Micros end = clock_now() + SET_WINDOW;
         !answered && clock_now() < end && ether_receive(fd, end, &packet, &frame);)
        answered = mac_equal(frame.from, station) && dcp_parse(frame.body, &reply) &&
                   reply.xid == xid && reply.kind != DCP_REQUEST;
    close(fd);
    if (!answered)
        return FAIL(error, STATUS_TIMEOUT, "no reply");
    return judge_set(reply, option, error);
}

Status dcp_blink(const Interface *interface, Mac station, Error *error)
{
    Packet value = {0};
    put16(&value, FLASH_ONCE);
    return set(interface, station, DCP_SIGNAL, false, &value, error);
}

Status dcp_set_name(const Interface *interface, Mac station, const char *name, bool permanent,
                    Error *error)
{
    Packet value = {0};
    put_bytes(&value, name, strlen(name));
    return set(interface, station, DCP_NAME, permanent, &value, error);
}

Status dcp_set_ip(const Interface *interface, Mac station, IpSettings ip, bool permanent,
                  Error *error)
{
    Packet value = {0};
    put_ip_settings(&value, ip);
    return set(interface, station, DCP_IP, permanent, &value, error);
}
