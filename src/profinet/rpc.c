#include "profinet/rpc.h"

#include <errno.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "base/waiter.h"
#include "profinet/refusal.h"

enum { RPC_VERSION = 4, LITTLE_ENDIAN_FLAG = 0x10, NO_HINT = 0xFFFF, TRIES = 3 };
static const Micros TRY_WINDOW = 700 * MILLISECOND;
static const Micros LONGEST_CALL = 10 * SECOND;

const Uuid RPC_DEVICE_INTERFACE = {{0xDE, 0xA0, 0x00, 0x01, 0x6C, 0x97, 0x11, 0xD1, 0x82, 0x71,
                                    0x00, 0xA0, 0x24, 0x42, 0xDF, 0x7D}};
const Uuid RPC_CONTROLLER_INTERFACE = {{0xDE, 0xA0, 0x00, 0x02, 0x6C, 0x97, 0x11, 0xD1, 0x82, 0x71,
                                        0x00, 0xA0, 0x24, 0x42, 0xDF, 0x7D}};

Uuid uuid_new(void)
{
    Uuid uuid = {{0}};
    if (getrandom(uuid.bytes, sizeof uuid.bytes, 0) != sizeof uuid.bytes)
        abort();
    uuid.bytes[6] = (uint8_t)((uuid.bytes[6] & 0x0FU) | 0x40U);
    uuid.bytes[8] = (uint8_t)((uuid.bytes[8] & 0x3FU) | 0x80U);
    return uuid;
}

Uuid uuid_of_object(uint16_t instance, uint16_t device, uint16_t vendor)
{
    const uint16_t tail[] = {instance, device, vendor};
    Uuid uuid = RPC_DEVICE_INTERFACE;
    uuid.bytes[3] = 0;
    for (size_t i = 0; i < 3; i++) {
        uuid.bytes[10 + 2 * i] = (uint8_t)(tail[i] >> 8U);
        uuid.bytes[11 + 2 * i] = (uint8_t)tail[i];
    }
    return uuid;
}

bool uuid_equal(Uuid a, Uuid b)
{
    return memcmp(a.bytes, b.bytes, sizeof a.bytes) == 0;
}

/* Its first three parts are numbers, and follow the packet's byte order. */
static Uuid in_order(Uuid uuid, bool little)
{
    static const uint8_t places[] = {3, 2, 1, 0, 5, 4, 7, 6};
    Uuid out = uuid;
    for (size_t i = 0; little && i < sizeof places; i++)
        out.bytes[i] = uuid.bytes[places[i]];
    return out;
}

Uuid get_uuid(Reader *reader)
{
    Uuid uuid = {{0}};
    get_bytes(reader, uuid.bytes, sizeof uuid.bytes);
    return in_order(uuid, reader->little);
}

void put_uuid(Packet *packet, Uuid uuid)
{
    put_bytes(packet, in_order(uuid, packet->little).bytes, sizeof uuid.bytes);
}

void rpc_put(Packet *packet, const RpcHead *head, Reader body)
{
    const uint8_t start[] = {
        RPC_VERSION, head->type, head->flags, 0, head->little ? LITTLE_ENDIAN_FLAG : 0, 0, 0, 0};
    packet->little = head->little;
    put_bytes(packet, start, sizeof start);
    put_uuid(packet, head->object);
    put_uuid(packet, head->interface);
    put_uuid(packet, head->activity);
    put32(packet, head->boot_time);
    put32(packet, 1);
    put32(packet, head->sequence);
    put16(packet, head->operation);
    put16(packet, NO_HINT);
    put16(packet, NO_HINT);
    put16(packet, body.left);
    put16(packet, head->fragment);
    put16(packet, 0);
    put_bytes(packet, body.at, body.left);
    packet->little = false;
}

bool rpc_parse(Reader datagram, RpcHead *head, Reader *body)
{
    uint8_t start[8];
    get_bytes(&datagram, start, sizeof start);
    *head = (RpcHead){start[1], start[2], .little = (start[4] & LITTLE_ENDIAN_FLAG) != 0};
    datagram.little = head->little;
    head->object = get_uuid(&datagram);
    head->interface = get_uuid(&datagram);
    head->activity = get_uuid(&datagram);
    head->boot_time = get32(&datagram);
    get32(&datagram);
    head->sequence = get32(&datagram);
    head->operation = get16(&datagram);
    get32(&datagram);
    const size_t length = get16(&datagram);
    head->fragment = get16(&datagram);
    get8(&datagram);
    head->serial = (uint16_t)(start[7] << 8U | get8(&datagram));
    *body = get_part(&datagram, length);
    return start[0] == RPC_VERSION && !datagram.failed;
}

void rpc_put_arguments(Packet *body, bool little, uint32_t first, Reader blocks)
{
    body->little = little;
    put32(body, first);
    put32(body, blocks.left);
    put32(body, RPC_ARGUMENT_LIMIT);
    put32(body, 0);
    put32(body, blocks.left);
    put_bytes(body, blocks.at, blocks.left);
}

bool rpc_parse_arguments(Reader body, bool little, uint32_t *first, Reader *blocks)
{
    body.little = little;
    *first = get32(&body);
    const size_t length = get32(&body);
    get_part(&body, 3 * sizeof(uint32_t));
    *blocks = get_part(&body, length);
    return !body.failed;
}

void rpc_put_call(Packet *packet, const RpcHead *head, uint32_t first, Reader blocks)
{
    Packet body = {0};
    rpc_put_arguments(&body, head->little, first, blocks);
    rpc_put(packet, head, packet_reader(&body));
}

static struct sockaddr_in place_of(uint32_t address, uint16_t port)
{
    return (struct sockaddr_in){
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(address)}};
}

int udp_open(uint32_t address, uint16_t port)
{
    const struct sockaddr_in place = place_of(address, port);
    const int fd = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0 || bind(fd, (const void *)&place, sizeof place) == 0)
        return fd;
    const int cause = errno;
    close(fd);
    errno = cause;
    return -1;
}

bool udp_send(int fd, uint32_t address, uint16_t port, const Packet *packet)
{
    const struct sockaddr_in place = place_of(address, port);
    return sendto(fd, packet->bytes, packet->length, 0, (const void *)&place, sizeof place) >= 0;
}

bool udp_receive(int fd, Micros deadline, Packet *packet, uint32_t *address, uint16_t *port)
{
    struct sockaddr_in source = {0};
    if (clock_now() > deadline || !await_readable(fd, deadline))
        return false;
    const ssize_t count =
        recvfrom(fd, packet->bytes, PACKET_LIMIT, 0, (void *)&source, &(socklen_t){sizeof source});
    packet->length = count > 0 ? (size_t)count : 0;
    packet->failed = false;
    *address = ntohl(source.sin_addr.s_addr);
    *port = ntohs(source.sin_port);
    return true;
}

static RpcClient client_for(const Station *station)
{
    return (RpcClient){.fd = -1,
                       .head = {RPC_REQUEST, RPC_IDEMPOTENT, true,
                                uuid_of_object(station->instance, station->device, station->vendor),
                                RPC_DEVICE_INTERFACE, uuid_new(), .sequence = UINT32_MAX}};
}

/* Not connected, for stations answer from other ports than they listen on. */
static Status open_socket(RpcClient *client, Error *error)
{
    client->fd = udp_open(client->own_address, 0);
    return client->fd >= 0 ? STATUS_OK
                           : FAIL(error, STATUS_REFUSED, "no UDP socket can be opened: %s",
                                  error_of_errno(errno));
}

Status rpc_open(RpcClient *client, const Interface *interface, const Station *station, Error *error)
{
    *client = client_for(station);
    if (station->ip.address == 0)
        return FAIL(error, STATUS_REFUSED,
                    "it has no IP address; give it one with the action \"ip\"");
    const Status status = interface_address_near(interface, station->ip.address, station->ip.mask,
                                                 &client->own_address, error);
    return status == STATUS_OK ? open_socket(client, error) : status;
}

Status rpc_open_on_link(RpcClient *client, const Interface *interface, const Station *station,
                        Error *error)
{
    *client = client_for(station);
    const Status status = open_socket(client, error);
    if (status == STATUS_OK &&
        (setsockopt(client->fd, SOL_SOCKET, SO_BINDTODEVICE, interface->name,
                    (socklen_t)strlen(interface->name)) != 0 ||
         setsockopt(client->fd, SOL_SOCKET, SO_DONTROUTE, &(int){1}, sizeof(int)) != 0))
        return FAIL(error, STATUS_REFUSED, "no UDP socket can be opened: %s",
                    error_of_errno(errno));
    return status;
}

void rpc_close(RpcClient *client)
{
    if (client->fd >= 0)
        close(client->fd);
    client->fd = -1;
}

/* Fragments are taken in order only: the acknowledgement makes the station repeat the others. */
static bool take_response(RpcClient *client, const RpcHead *head, Reader body, uint16_t *next,
                          uint32_t address, uint16_t port)
{
    const bool is_part = (head->flags & RPC_FRAGMENT) != 0;
    const bool fits = !is_part || head->fragment == *next;
    if (fits) {
        put_bytes(&client->reply, body.at, body.left);
        client->reply.little = head->little;
        ++*next;
    }
    if (is_part && (head->flags & RPC_NO_FACK) == 0) {
        RpcHead answer = client->head;
        Packet window = {.little = answer.little};
        Packet packet = {0};
        answer.type = RPC_FACK;
        answer.flags = 0;
        answer.fragment = (uint16_t)(*next - 1);
        put16(&window, 0);
        put16(&window, PACKET_LIMIT / 1024);
        put32(&window, PACKET_LIMIT);
        put32(&window, ETHER_LIMIT);
        put16(&window, head->serial);
        put16(&window, 0);
        rpc_put(&packet, &answer, packet_reader(&window));
        udp_send(client->fd, address, port, &packet);
    }
    return fits && (!is_part || (head->flags & RPC_LAST_FRAGMENT) != 0);
}

/* STATUS_TIMEOUT asks for the request to be sent again. */
static Status await_response(RpcClient *client, uint32_t address, Error *error)
{
    const Micros latest = clock_now() + LONGEST_CALL;
    Packet packet;
    uint32_t from = 0;
    uint16_t port = 0;
    uint16_t next = 0;
    client->reply.length = 0;
    client->reply.failed = false;
    for (Micros end = clock_now() + TRY_WINDOW;
         end < latest && udp_receive(client->fd, end, &packet, &from, &port);) {
        RpcHead head;
        Reader body;
        if (from != address || !rpc_parse(packet_reader(&packet), &head, &body) ||
            !uuid_equal(head.activity, client->head.activity) ||
            head.sequence != client->head.sequence)
            continue;
        body.little = head.little;
        if (head.type == RPC_REJECT || head.type == RPC_FAULT)
            return FAIL(error, STATUS_REFUSED, "the station rejected the call (RPC status %08X)",
                        get32(&body));
        if (head.type == RPC_RESPONSE && take_response(client, &head, body, &next, from, port))
            return STATUS_OK;
        if (head.type == RPC_NOCALL)
            break;
        end = clock_now() + TRY_WINDOW;
    }
    return FAIL(error, STATUS_TIMEOUT,
                "no reply from %s on UDP port %d; check for a firewall, and for another device at "
                "that address",
                ip_text(address).text, RPC_PORT);
}

Status rpc_call(RpcClient *client, uint32_t address, RpcOperation operation, const Packet *blocks,
                Reader *reply, Error *error)
{
    Packet request = {0};
    client->head.sequence++;
    client->head.operation = (uint16_t)operation;
    client->status = 0;
    rpc_put_call(&request, &client->head, RPC_ARGUMENT_LIMIT, packet_reader(blocks));
    if (blocks->failed || blocks->length > RPC_ARGUMENT_LIMIT)
        return FAIL(error, STATUS_INVALID,
                    "the GSDML file asks for more than one request can hold");
    /* A repeated request has the same number, so the station answers again but acts once. */
    Status status = STATUS_TIMEOUT;
    for (int tried = 0; status == STATUS_TIMEOUT && tried < TRIES; tried++) {
        if (!udp_send(client->fd, address, RPC_PORT, &request))
            return FAIL(error, STATUS_TIMEOUT, "nothing can be sent to %s: %s",
                        ip_text(address).text, error_of_errno(errno));
        status = await_response(client, address, error);
    }
    if (status != STATUS_OK)
        return status;
    const bool is_whole = rpc_parse_arguments(packet_reader(&client->reply), client->reply.little,
                                              &client->status, reply);
    if (client->status != 0)
        return FAIL(error, STATUS_REFUSED, "%s", refusal_text(client->status).text);
    if (!is_whole)
        return FAIL(error, STATUS_GARBLED, "the station's reply is cut short");
    return STATUS_OK;
}
