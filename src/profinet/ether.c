#include "profinet/ether.h"

#include <arpa/inet.h>
#include <errno.h>
#include <ifaddrs.h>
#include <linux/if_packet.h>
#include <net/if.h>
#include <net/if_arp.h>

#include <string.h>
#include <unistd.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/waiter.h"

enum { ETHER_TAG = 0x8100, SHORTEST_FRAME = 60 };

bool mac_equal(Mac a, Mac b)
{
    return memcmp(a.bytes, b.bytes, sizeof a.bytes) == 0;
}

Mac get_mac(Reader *reader)
{
    Mac mac = {{0}};
    get_bytes(reader, mac.bytes, sizeof mac.bytes);
    return mac;
}

void put_mac(Packet *packet, Mac mac)
{
    put_bytes(packet, mac.bytes, sizeof mac.bytes);
}

AddressText mac_text(Mac mac)
{
    AddressText out = {""};
    for (size_t i = 0; i < sizeof mac.bytes; i++)
        text_append(out.text, sizeof out.text, "%s%02x", i > 0 ? "-" : "", mac.bytes[i]);
    return out;
}

AddressText ip_text(uint32_t address)
{
    AddressText out = {""};
    inet_ntop(AF_INET, &(struct in_addr){htonl(address)}, out.text, sizeof out.text);
    return out;
}

bool ip_parse(const char *text, uint32_t *address)
{
    struct in_addr parsed = {0};
    const bool good = inet_pton(AF_INET, text, &parsed) == 1;
    *address = ntohl(parsed.s_addr);
    return good;
}

bool ip_parse_with_mask(const char *text, uint32_t *address, uint32_t *mask)
{
    char copy[64];
    text_copy(copy, sizeof copy, text);
    char *rest = copy;
    int64_t bits = 0;
    if (!ip_parse(text_split(&rest, '/'), address) || rest == NULL ||
        !integer_parse(rest, 1, 30, &bits))
        return false;
    *mask = UINT32_MAX << (uint32_t)(32 - bits);
    return true;
}

static Status take_link(const struct ifaddrs *list, Interface *interface, const char *name,
                        Error *error)
{
    char others[ERROR_TEXT_SIZE / 2] = "";
    for (const struct ifaddrs *each = list; each != NULL; each = each->ifa_next) {
        const struct sockaddr_ll *link = (const void *)each->ifa_addr;
        if (link == NULL || link->sll_family != AF_PACKET || link->sll_hatype != ARPHRD_ETHER)
            continue;
        text_join(others, sizeof others, ", ", each->ifa_name);
        if (strcmp(each->ifa_name, name) != 0)
            continue;
        text_copy(interface->name, sizeof interface->name, name);
        interface->index = link->sll_ifindex;
        memcpy(interface->mac.bytes, link->sll_addr, sizeof interface->mac.bytes);
        if ((each->ifa_flags & IFF_UP) == 0)
            return FAIL(error, STATUS_PORT, "%s is down; bring it up with: ip link set %s up", name,
                        name);
        return STATUS_OK;
    }
    return FAIL(error, STATUS_PORT, "there is no Ethernet interface \"%s\"; this machine has %s",
                name, others[0] != '\0' ? others : _("none"));
}

Status interface_find(const char *port, Interface *interface, Error *error)
{
    struct ifaddrs *list = NULL;
    if (getifaddrs(&list) != 0)
        return FAIL(error, STATUS_PORT, "the interfaces cannot be listed: %s",
                    error_of_errno(errno));
    Status status = take_link(list, interface, port + strlen(PROFINET_PREFIX), error);
    freeifaddrs(list);
    int fd = -1;
    if (status == STATUS_OK)
        status = ether_open(interface, 0, &fd, error);
    if (status == STATUS_OK)
        close(fd);
    return status;
}

static uint32_t address_of(const struct sockaddr *address)
{
    return ntohl(((const struct sockaddr_in *)(const void *)address)->sin_addr.s_addr);
}

Status interface_address_near(const Interface *interface, uint32_t address, uint32_t mask,
                              uint32_t *own, Error *error)
{
    struct ifaddrs *list = NULL;
    bool clashes = false;
    *own = 0;
    getifaddrs(&list);
    for (const struct ifaddrs *each = list; each != NULL; each = each->ifa_next) {
        const size_t length = strcspn(each->ifa_name, ":");
        if (each->ifa_addr == NULL || each->ifa_addr->sa_family != AF_INET ||
            length != strlen(interface->name) ||
            strncmp(each->ifa_name, interface->name, length) != 0)
            continue;
        const uint32_t host = address_of(each->ifa_addr);
        clashes = clashes || host == address;
        if (((host ^ address) & (mask | address_of(each->ifa_netmask))) == 0)
            *own = host;
    }
    freeifaddrs(list);
    if (clashes)
        return FAIL(error, STATUS_REFUSED,
                    "its address %s is this machine's too; give one of them another",
                    ip_text(address).text);
    if (*own != 0)
        return STATUS_OK;
    const uint32_t last = (address | ~mask) - 1;
    return FAIL(error, STATUS_REFUSED,
                "it is at %s, and %s has no address in that subnet; add a free one, such as: ip "
                "address add %s/%d dev %s",
                ip_text(address).text, interface->name,
                ip_text(last == address ? last - 1 : last).text, __builtin_popcount(mask),
                interface->name);
}

Status ether_open(const Interface *interface, uint16_t type, int *fd, Error *error)
{
    /* Without a type it gets nothing until it is bound, so no other interface's frames slip in. */
    *fd = socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (*fd < 0 && (errno == EPERM || errno == EACCES))
        return FAIL(
            error, STATUS_PORT,
            "PROFINET needs raw Ethernet, which takes CAP_NET_RAW; run it as root, or once: "
            "sudo setcap cap_net_raw+ep $(command -v thermcon)");
    const struct sockaddr_ll place = {
        .sll_family = AF_PACKET, .sll_protocol = htons(type), .sll_ifindex = interface->index};
    if (*fd >= 0 && setsockopt(*fd, SOL_PACKET, PACKET_AUXDATA, &(int){1}, sizeof(int)) == 0 &&
        bind(*fd, (const void *)&place, sizeof place) == 0)
        return STATUS_OK;
    error_format(error, "%s cannot be opened: %s", interface->name, error_of_errno(errno));
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
    return STATUS_PORT;
}

void ether_begin(Packet *packet, Mac to, Mac from, int priority, uint16_t type)
{
    packet->length = 0;
    packet->little = packet->failed = false;
    put_mac(packet, to);
    put_mac(packet, from);
    if (priority != NO_TAG) {
        put16(packet, ETHER_TAG);
        put16(packet, (size_t)priority << 13U);
    }
    put16(packet, type);
}

bool ether_send(int fd, Packet *packet)
{
    put_bytes(packet, NULL, SHORTEST_FRAME - LESSER(packet->length, SHORTEST_FRAME));
    return !packet->failed && send(fd, packet->bytes, packet->length, 0) >= 0;
}

bool ether_parse(Reader bytes, EtherFrame *frame)
{
    frame->to = get_mac(&bytes);
    frame->from = get_mac(&bytes);
    frame->type = get16(&bytes);
    frame->tagged = frame->type == ETHER_TAG;
    if (frame->tagged) {
        get16(&bytes);
        frame->type = get16(&bytes);
    }
    frame->body = bytes;
    return !bytes.failed;
}

bool ether_receive(int fd, Micros deadline, Packet *packet, EtherFrame *frame)
{
    while (await_readable(fd, deadline)) {
        _Alignas(struct cmsghdr) uint8_t extra[CMSG_SPACE(sizeof(struct tpacket_auxdata))];
        struct sockaddr_ll source = {0};
        struct msghdr message = {.msg_name = &source,
                                 .msg_namelen = sizeof source,
                                 .msg_iov = &(struct iovec){packet->bytes, ETHER_LIMIT},
                                 .msg_iovlen = 1,
                                 .msg_control = extra,
                                 .msg_controllen = sizeof extra};
        const ssize_t count = recvmsg(fd, &message, 0);
        if (count < 0 && errno != EAGAIN)
            return false;
        packet->length = count > 0 ? (size_t)count : 0;
        packet->failed = false;
        if (source.sll_pkttype == PACKET_OUTGOING || !ether_parse(packet_reader(packet), frame))
            continue;
        struct tpacket_auxdata facts = {0};
        if (CMSG_FIRSTHDR(&message) != NULL)
            memcpy(&facts, CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof facts);
        frame->tagged = frame->tagged || (facts.tp_status & TP_STATUS_VLAN_VALID) != 0;
        return true;
    }
    return false;
}
