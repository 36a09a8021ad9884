/* DCE/RPC datagrams, as PROFINET uses them in both directions. */
#ifndef THERMCON_PROFINET_RPC_H
#define THERMCON_PROFINET_RPC_H

#include "profinet/dcp.h"

enum { RPC_PORT = 34964, RPC_ARGUMENT_LIMIT = 4096 };

typedef enum {
    RPC_REQUEST,
    RPC_PING,
    RPC_RESPONSE,
    RPC_FAULT,
    RPC_WORKING,
    RPC_NOCALL,
    RPC_REJECT,
    RPC_FACK = 9
} RpcType;
typedef enum {
    RPC_CONNECT,
    RPC_RELEASE,
    RPC_READ,
    RPC_WRITE,
    RPC_CONTROL,
    RPC_READ_IMPLICIT
} RpcOperation;
enum { RPC_LAST_FRAGMENT = 0x02, RPC_FRAGMENT = 0x04, RPC_NO_FACK = 0x08, RPC_IDEMPOTENT = 0x20 };

/* In the order in which it is written as text. */
typedef struct {
    uint8_t bytes[16];
} Uuid;

extern const Uuid RPC_DEVICE_INTERFACE;
extern const Uuid RPC_CONTROLLER_INTERFACE;

Uuid uuid_new(void);
Uuid uuid_of_object(uint16_t instance, uint16_t device, uint16_t vendor);
bool uuid_equal(Uuid a, Uuid b);
Uuid get_uuid(Reader *reader);
void put_uuid(Packet *packet, Uuid uuid);

typedef struct {
    uint8_t type;
    uint8_t flags;
    bool little;
    Uuid object;
    Uuid interface;
    Uuid activity;
    uint32_t boot_time;
    uint32_t sequence;
    uint16_t operation;
    uint16_t fragment;
    uint16_t serial;
} RpcHead;

void rpc_put(Packet *packet, const RpcHead *head, Reader body);
bool rpc_parse(Reader datagram, RpcHead *head, Reader *body);

/* A body is a number, the lengths of the blocks, and those. The number is a response's status. */
void rpc_put_arguments(Packet *body, bool little, uint32_t first, Reader blocks);
bool rpc_parse_arguments(Reader body, bool little, uint32_t *first, Reader *blocks);

/* A whole datagram with such a body. */
void rpc_put_call(Packet *packet, const RpcHead *head, uint32_t first, Reader blocks);

/* The calling side of one activity. */
typedef struct {
    int fd;
    uint32_t own_address;
    RpcHead head;
    uint32_t status; /* the last call's */
    Packet reply;
} RpcClient;

Status rpc_open(RpcClient *client, const Interface *interface, const Station *station,
                Error *error);

/* For a station in a foreign subnet, which may have no way back. No router gets the call. */
Status rpc_open_on_link(RpcClient *client, const Interface *interface, const Station *station,
                        Error *error);
void rpc_close(RpcClient *client);

/* After STATUS_REFUSED, the client has the station's status. The reply lasts until the next call.
 */
Status rpc_call(RpcClient *client, uint32_t address, RpcOperation operation, const Packet *blocks,
                Reader *reply, Error *error);

/* A UDP socket on one of the host's addresses, or -1. */
int udp_open(uint32_t address, uint16_t port);
bool udp_send(int fd, uint32_t address, uint16_t port, const Packet *packet);
bool udp_receive(int fd, Micros deadline, Packet *packet, uint32_t *address, uint16_t *port);

#endif
