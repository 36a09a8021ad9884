/* ARP for IPv4 on Ethernet, and RFC 5227's probe for an address that is in use. */
#ifndef THERMCON_PROFINET_ARP_H
#define THERMCON_PROFINET_ARP_H

#include "profinet/ether.h"

enum { ARP_REQUEST = 1, ARP_REPLY = 2 };

typedef struct {
    uint16_t operation;
    Mac sender;
    uint32_t sender_address;
    Mac target;
    uint32_t target_address;
} ArpMessage;

/* A whole frame. */
void arp_put(Packet *packet, Mac to, const ArpMessage *message);
bool arp_parse(Reader body, ArpMessage *message);

/* STATUS_INVALID where a host other than `heir` has the address, or is probing for it too. */
Status arp_check_is_free(const Interface *interface, uint32_t address, Mac heir, Error *error);

#endif
