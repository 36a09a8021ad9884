/* A network interface, and raw Ethernet frames on it. */
#ifndef THERMCON_PROFINET_ETHER_H
#define THERMCON_PROFINET_ETHER_H

#include "base/clock.h"
#include "base/status.h"
#include "profinet/packet.h"

#define PROFINET_PREFIX "profinet:"

enum { ETHER_IP = 0x0800, ETHER_ARP = 0x0806, ETHER_PROFINET = 0x8892, ETHER_EVERY_TYPE = 0x0003 };
enum { ETHER_LIMIT = 1536, NO_TAG = -1 };

typedef struct {
    uint8_t bytes[6];
} Mac;

typedef struct {
    char text[20];
} AddressText;

bool mac_equal(Mac a, Mac b);
Mac get_mac(Reader *reader);
void put_mac(Packet *packet, Mac mac);

/* With hyphens, so that it can stand for a station's name. */
AddressText mac_text(Mac mac);

/* IPv4 addresses are numbers, with the first part highest. */
AddressText ip_text(uint32_t address);
bool ip_parse(const char *text, uint32_t *address);

/* Takes 192.168.0.2/24. */
bool ip_parse_with_mask(const char *text, uint32_t *address, uint32_t *mask);

typedef struct {
    char name[16];
    int index;
    Mac mac;
} Interface;

/* Takes profinet:NAME. It fails, with the cure, where the interface cannot be used. */
Status interface_find(const char *port, Interface *interface, Error *error);

/* The host's own address in that one's subnet. */
Status interface_address_near(const Interface *interface, uint32_t address, uint32_t mask,
                              uint32_t *own, Error *error);

typedef struct {
    Mac to;
    Mac from;
    uint16_t type;
    bool tagged; /* known only on a socket for every type */
    Reader body;
} EtherFrame;

Status ether_open(const Interface *interface, uint16_t type, int *fd, Error *error);

/* With a VLAN tag of that priority, unless it is NO_TAG. */
void ether_begin(Packet *packet, Mac to, Mac from, int priority, uint16_t type);
bool ether_send(int fd, Packet *packet);
bool ether_parse(Reader bytes, EtherFrame *frame);

/* False at the deadline, and when the interface fails. The frame points into the packet. */
bool ether_receive(int fd, Micros deadline, Packet *packet, EtherFrame *frame);

#endif
