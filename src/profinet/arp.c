#include "profinet/arp.h"

#include <errno.h>
#include <unistd.h>

enum { HARDWARE_ETHERNET = 1, ADDRESS_SIZES = 0x0604, PROBES = 3 };

/* The RFC's pauses of 1 to 2 s are for many hosts that start at once. */
static const Micros PROBE_WINDOW = 300 * MILLISECOND;
static const Mac BROADCAST = {{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF}};

void arp_put(Packet *packet, Mac to, const ArpMessage *message)
{
    ether_begin(packet, to, message->sender, NO_TAG, ETHER_ARP);
    put16(packet, HARDWARE_ETHERNET);
    put16(packet, ETHER_IP);
    put16(packet, ADDRESS_SIZES);
    put16(packet, message->operation);
    put_mac(packet, message->sender);
    put32(packet, message->sender_address);
    put_mac(packet, message->target);
    put32(packet, message->target_address);
}

bool arp_parse(Reader body, ArpMessage *message)
{
    get16(&body);
    const uint16_t protocol = get16(&body);
    const uint16_t sizes = get16(&body);
    message->operation = get16(&body);
    message->sender = get_mac(&body);
    message->sender_address = get32(&body);
    message->target = get_mac(&body);
    message->target_address = get32(&body);
    return !body.failed && protocol == ETHER_IP && sizes == ADDRESS_SIZES;
}

static bool claims(const ArpMessage *message, uint32_t address)
{
    return message->sender_address == address ||
           (message->operation == ARP_REQUEST && message->sender_address == 0 &&
            message->target_address == address);
}

/* Its sender's address is 0, so that no host's cache learns anything from it. */
static Status probe(const Interface *interface, int fd, uint32_t address, Mac heir, Error *error)
{
    Packet packet;
    EtherFrame frame;
    ArpMessage message = {
        .operation = ARP_REQUEST, .sender = interface->mac, .target_address = address};
    arp_put(&packet, BROADCAST, &message);
    if (!ether_send(fd, &packet))
        return FAIL(error, STATUS_PORT, "nothing can be sent on %s: %s; check its cable",
                    interface->name, error_of_errno(errno));
    for (const Micros end = clock_now() + PROBE_WINDOW;
         clock_now() < end && ether_receive(fd, end, &packet, &frame);)
        if (arp_parse(frame.body, &message) && claims(&message, address) &&
            !mac_equal(message.sender, heir) && !mac_equal(message.sender, interface->mac))
            return FAIL(error, STATUS_INVALID, "the host %s has %s already",
                        mac_text(message.sender).text, ip_text(address).text);
    return STATUS_OK;
}

Status arp_check_is_free(const Interface *interface, uint32_t address, Mac heir, Error *error)
{
    int fd = -1;
    Status status = ether_open(interface, ETHER_ARP, &fd, error);
    for (int sent = 0; status == STATUS_OK && sent < PROBES; sent++)
        status = probe(interface, fd, address, heir, error);
    if (fd >= 0)
        close(fd);
    return status;
}
