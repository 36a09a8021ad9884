/* DCP: finding stations, and giving them names and addresses. */
#ifndef THERMCON_PROFINET_DCP_H
#define THERMCON_PROFINET_DCP_H

#include "profinet/ether.h"

enum { STATION_NAME_SIZE = 241 };
enum { DCP_GET_SET = 0xFEFD, DCP_IDENTIFY_REQUEST = 0xFEFE, DCP_IDENTIFY_REPLY = 0xFEFF };
enum { DCP_SERVICE_SET = 4, DCP_SERVICE_IDENTIFY = 5, DCP_REQUEST = 0, DCP_SUCCESS = 1 };

/* An option and its suboption. */
enum {
    DCP_IP = 0x0102,
    DCP_TYPE = 0x0201,
    DCP_NAME = 0x0202,
    DCP_DEVICE_ID = 0x0203,
    DCP_ROLE = 0x0204,
    DCP_INSTANCE = 0x0207,
    DCP_END = 0x0502,
    DCP_SIGNAL = 0x0503,
    DCP_RESULT = 0x0504,
    DCP_ALL = 0xFFFF,
};

extern const Mac DCP_MULTICAST;

typedef struct {
    uint32_t address;
    uint32_t mask;
    uint32_t gateway;
} IpSettings;

typedef struct {
    Mac mac;
    char name[STATION_NAME_SIZE];
    char type[64];
    IpSettings ip;
    uint16_t vendor;
    uint16_t device;
    uint16_t instance;
} Station;

typedef struct {
    Station *items;
    size_t count;
} Stations;

typedef struct {
    uint16_t frame_id;
    uint8_t service;
    uint8_t kind;
    uint32_t xid;
    Reader blocks;
} DcpMessage;

/* Both of these end with a length's mark: the first with put_length_end, the second with
 * dcp_end_block. */
size_t dcp_begin(Packet *packet, DcpMessage head, uint16_t delay);
size_t dcp_begin_block(Packet *packet, uint16_t option);
void dcp_end_block(Packet *packet, size_t mark);

bool dcp_parse(Reader body, DcpMessage *message);
bool dcp_next_block(Reader *blocks, uint16_t *option, Reader *body);
bool dcp_parse_station(const DcpMessage *reply, Mac from, Station *station);
IpSettings get_ip_settings(Reader *reader);
void put_ip_settings(Packet *packet, IpSettings ip);

/* By its name, its MAC address with hyphens, or its IP address. */
bool station_is_called(const Station *station, const char *name);

/* Fails, saying why, for what PROFINET does not allow as a station's name. */
Status station_check_name(const char *name, Error *error);

/* Every station, or those that are called so. The caller frees the items. */
Status dcp_identify(const Interface *interface, const char *name, Stations *stations, Error *error);

Status dcp_blink(const Interface *interface, Mac station, Error *error);
Status dcp_set_name(const Interface *interface, Mac station, const char *name, bool permanent,
                    Error *error);
Status dcp_set_ip(const Interface *interface, Mac station, IpSettings ip, bool permanent,
                  Error *error);

#endif
