#include "sim/station.h"

#include <errno.h>
#include <linux/if_packet.h>
#include <string.h>
#include <sys/socket.h>

#include "base/text.h"
#include "profinet/arp.h"
#include "profinet/refusal.h"

enum { UDP = 17, IP_HEAD = 20, UDP_HEAD = 8 };
enum { DCP_UNSUPPORTED = 1, DCP_BAD_VALUE = 3, DCP_IN_OPERATION = 6 };

SimStation *station_new(const char *name, size_t number)
{
    SimStation *station = memory_new(1, sizeof *station);
    station->identity =
        (Station){{{0x02, 0x54, 0x43, 0x00, 0x00, (uint8_t)(number + 1)}},
                  .type = "RT7000 simulator",
                  .ip = {UINT32_C(0xC0A80002) + (uint32_t)number, UINT32_C(0xFFFFFF00), 0},
                  SIM_VENDOR,
                  SIM_DEVICE,
                  1};
    text_copy(station->identity.name, sizeof station->identity.name, name);
    return station;
}

bool station_is_held(const SimStation *station)
{
    return station->phase != STATION_FREE || station->is_owned;
}

Status station_plug(SimStation *station, const Interface *interface, int fd, Error *error)
{
    const Mac macs[] = {station->identity.mac, DCP_MULTICAST};
    station->fd = fd;
    for (size_t i = 0; i < COUNT_OF(macs); i++) {
        struct packet_mreq wish = {interface->index,
                                   i == 0 ? PACKET_MR_UNICAST : PACKET_MR_MULTICAST,
                                   .mr_alen = sizeof(Mac)};
        memcpy(wish.mr_address, macs[i].bytes, sizeof(Mac));
        if (setsockopt(fd, SOL_PACKET, PACKET_ADD_MEMBERSHIP, &wish, sizeof wish) != 0)
            return FAIL(error, STATUS_PORT, "%s takes no further address: %s", interface->name,
                        error_of_errno(errno));
    }
    return STATUS_OK;
}

static void answer_arp(const SimStation *station, const EtherFrame *frame)
{
    ArpMessage asked;
    if (!arp_parse(frame->body, &asked) || asked.operation != ARP_REQUEST ||
        asked.target_address != station->identity.ip.address)
        return;
    Packet packet;
    arp_put(&packet, frame->from,
            &(ArpMessage){.operation = ARP_REPLY,
                          .sender = station->identity.mac,
                          .sender_address = asked.target_address,
                          .target = asked.sender,
                          .target_address = asked.sender_address});
    ether_send(station->fd, &packet);
}

static void put_ip_head(Packet *packet, uint32_t from, uint32_t to, size_t length,
                        uint32_t checksum)
{
    put16(packet, 0x4500);
    put16(packet, IP_HEAD + length);
    put32(packet, 0x4000); /* not to be split */
    put8(packet, 64);
    put8(packet, UDP);
    put16(packet, checksum);
    put32(packet, from);
    put32(packet, to);
}

void station_send_udp(const SimStation *station, Caller to, uint16_t own_port,
                      const Packet *payload)
{
    const size_t length = UDP_HEAD + payload->length;
    Packet packet = {0};
    uint32_t sum = 0;
    put_ip_head(&packet, station->identity.ip.address, to.address, length, 0);
    for (Reader head = packet_reader(&packet); head.left > 0;
         sum = (sum & UINT16_MAX) + (sum >> 16U))
        sum += get16(&head);
    ether_begin(&packet, to.mac, station->identity.mac, NO_TAG, ETHER_IP);
    put_ip_head(&packet, station->identity.ip.address, to.address, length, ~sum & UINT16_MAX);
    put16(&packet, own_port);
    put16(&packet, to.port);
    put16(&packet, length);
    put16(&packet, 0);
    put_bytes(&packet, payload->bytes, payload->length);
    ether_send(station->fd, &packet);
}

static void take_ip(SimStation *station, const EtherFrame *frame)
{
    Reader body = frame->body;
    const size_t head_length = (size_t)(get8(&body) & 0x0FU) * 4;
    get_part(&body, 8);
    const uint8_t protocol = get8(&body);
    get16(&body);
    Caller from = {frame->from, .address = get32(&body)};
    const uint32_t to = get32(&body);
    get_part(&body, head_length - IP_HEAD);
    from.port = get16(&body);
    get16(&body);
    const size_t length = get16(&body);
    get16(&body);
    const Reader datagram = get_part(&body, length - UDP_HEAD);
    if (!body.failed && protocol == UDP && to == station->identity.ip.address)
        station_take_datagram(station, from, datagram);
}

static void put_fact(Packet *packet, uint16_t option, uint16_t info, const Packet *value)
{
    const size_t mark = dcp_begin_block(packet, option);
    put16(packet, info);
    put_bytes(packet, value->bytes, value->length);
    dcp_end_block(packet, mark);
}

static bool put_identity(const Station *identity, DcpMessage request, Packet *packet)
{
    static const uint16_t options[] = {DCP_TYPE, DCP_NAME, DCP_DEVICE_ID, DCP_ROLE, DCP_IP};
    uint16_t filter = 0;
    Reader wanted;
    if (!dcp_next_block(&request.blocks, &filter, &wanted) ||
        (filter != DCP_ALL && (filter != DCP_NAME || wanted.left != strlen(identity->name) ||
                               memcmp(wanted.at, identity->name, wanted.left) != 0)))
        return false;
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        const char *text = options[i] == DCP_TYPE   ? identity->type
                           : options[i] == DCP_NAME ? identity->name
                                                    : "";
        Packet value = {0};
        put_bytes(&value, text, strlen(text));
        if (options[i] == DCP_DEVICE_ID)
            put32(&value, (size_t)identity->vendor << 16U | identity->device);
        if (options[i] == DCP_ROLE)
            put16(&value, 0x0100);
        if (options[i] == DCP_IP)
            put_ip_settings(&value, identity->ip);
        put_fact(packet, options[i], options[i] == DCP_IP && identity->ip.address != 0, &value);
    }
    return true;
}

static uint8_t obey_set(SimStation *station, uint16_t option, Reader value)
{
    char name[STATION_NAME_SIZE];
    Error error;
    get16(&value);
    if (option == DCP_SIGNAL || option == DCP_END) {
        station->counts.blinks += option == DCP_SIGNAL;
        return 0;
    }
    if (option != DCP_NAME && option != DCP_IP)
        return DCP_UNSUPPORTED;
    if (option == DCP_IP) {
        if (station_is_held(station))
            return DCP_IN_OPERATION;
        station->identity.ip = get_ip_settings(&value);
        return 0;
    }
    get_text(&value, value.left, name, sizeof name);
    if (station_check_name(name, &error) != STATUS_OK)
        return DCP_BAD_VALUE;
    /* As the standard has it, a new name ends every connection. */
    if (strcmp(name, station->identity.name) != 0) {
        station->is_owned = false;
        if (station->phase != STATION_FREE)
            station_abort(station, ABORT_RENAMED);
    }
    text_copy(station->identity.name, sizeof station->identity.name, name);
    return 0;
}

static void answer_dcp(SimStation *station, const EtherFrame *frame, DcpMessage request)
{
    const bool identifies =
        request.frame_id == DCP_IDENTIFY_REQUEST && request.service == DCP_SERVICE_IDENTIFY;
    if (request.kind != DCP_REQUEST ||
        !mac_equal(frame->to, identifies ? DCP_MULTICAST : station->identity.mac))
        return;
    Packet packet;
    ether_begin(&packet, frame->from, station->identity.mac, NO_TAG, ETHER_PROFINET);
    const size_t whole = dcp_begin(&packet,
                                   (DcpMessage){identifies ? DCP_IDENTIFY_REPLY : DCP_GET_SET,
                                                request.service, DCP_SUCCESS, .xid = request.xid},
                                   0);
    if (identifies ? !put_identity(&station->identity, request, &packet)
                   : request.service != DCP_SERVICE_SET)
        return;
    uint16_t option = 0;
    Reader value;
    while (!identifies && dcp_next_block(&request.blocks, &option, &value))
        put_fact(&packet, DCP_RESULT, option,
                 &(Packet){{obey_set(station, option, value)}, .length = 1});
    put_length_end(&packet, whole);
    ether_send(station->fd, &packet);
}

void station_take_frame(SimStation *station, const EtherFrame *frame)
{
    DcpMessage message;
    if (station->is_silent || (station->drops_tagged && frame->tagged))
        return;
    if (frame->type == ETHER_ARP)
        answer_arp(station, frame);
    else if (frame->type == ETHER_PROFINET && dcp_parse(frame->body, &message))
        answer_dcp(station, frame, message);
    else if (frame->type == ETHER_IP && mac_equal(frame->to, station->identity.mac))
        take_ip(station, frame);
    else if (frame->type == ETHER_PROFINET && mac_equal(frame->to, station->identity.mac))
        station_take_real_time(station, frame);
}
