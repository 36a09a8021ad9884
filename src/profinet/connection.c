#include "profinet/connection.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "profinet/refusal.h"

enum { FIRST_FRAME_ID = 0x8000, ANY_FRAME_ID = 0xFFFF };
static const Micros BIND_PATIENCE = SECOND;
static const Micros READY_WINDOW = 10 * SECOND;
static const Micros LOOK_INTERVAL = 50 * MILLISECOND;

/* It is held only while connecting, so that several programs can share the machine. */
static Status listen_for_calls(const Connection *connection, int *fd, Error *error)
{
    const Micros end = clock_now() + BIND_PATIENCE;
    while ((*fd = udp_open(connection->client.own_address, RPC_PORT)) < 0 && errno == EADDRINUSE &&
           clock_now() < end)
        clock_sleep(LOOK_INTERVAL);
    if (*fd < 0)
        return FAIL(error, STATUS_REFUSED,
                    "UDP port %d cannot be opened here: %s; stop the other PROFINET program",
                    RPC_PORT, error_of_errno(errno));
    return STATUS_OK;
}

static Status call(Connection *connection, RpcOperation operation, const char *what,
                   const Packet *blocks, Reader *reply, Error *error)
{
    const Status status =
        rpc_call(&connection->client, connection->address, operation, blocks, reply, error);
    if (status == STATUS_REFUSED)
        error_format(error, "it refused %s: %s", what, error->text);
    return status;
}

static Status send_connect(Connection *connection, Error *error)
{
    Packet request = {0};
    Reader reply;
    blocks_put_connect(&request, &connection->relation, &connection->plan);
    const Status status =
        call(connection, RPC_CONNECT, _("the connection"), &request, &reply, error);
    connection->is_accepted = status == STATUS_OK;
    if (status != STATUS_OK)
        return status;
    return blocks_take_connect(reply, &connection->relation, &connection->plan,
                               &connection->differences, error);
}

static Status send_parameters(Connection *connection, Error *error)
{
    const Plan *plan = &connection->plan;
    Reader reply;
    for (size_t i = 0; i < plan->record_count; i++) {
        const Record *record = &plan->records[i];
        const Submodule *owner = &plan->submodules[record->submodule];
        Packet request = {0};
        blocks_put_record(&request, BLOCK_WRITE,
                          &(RecordHead){(uint16_t)i, connection->relation.id, owner->api,
                                        owner->slot, owner->subslot, record->index,
                                        (uint32_t)record->length});
        put_bytes(&request, record->bytes, record->length);
        const Status status = call(connection, RPC_WRITE, _("a parameter record of the GSDML file"),
                                   &request, &reply, error);
        if (status != STATUS_OK)
            return status;
    }
    Packet request = {0};
    blocks_put_control(&request, BLOCK_PARAMETERS_END, &connection->relation,
                       CONTROL_PARAMETERS_END);
    return call(connection, RPC_CONTROL, _("its parameters"), &request, &reply, error);
}

/* True once it was ApplicationReady. A Ping is told that the call has not come. */
static bool answer_call(const Connection *connection, int fd, const Packet *datagram, uint16_t port)
{
    RpcHead head;
    Reader body;
    Reader blocks;
    uint32_t room = 0;
    Packet answer = {0};
    Packet packet = {0};
    if (!rpc_parse(packet_reader(datagram), &head, &body))
        return false;
    const bool is_ready =
        head.type == RPC_REQUEST && head.operation == RPC_CONTROL &&
        rpc_parse_arguments(body, head.little, &room, &blocks) &&
        blocks_control_of(blocks, BLOCK_READY, &connection->relation) == CONTROL_READY;
    if (!is_ready && head.type != RPC_PING)
        return false;
    head.type = is_ready ? RPC_RESPONSE : RPC_NOCALL;
    head.flags = RPC_NO_FACK | RPC_IDEMPOTENT;
    blocks_put_control(&answer, BLOCK_ANSWER + BLOCK_READY, &connection->relation, CONTROL_DONE);
    if (is_ready)
        rpc_put_call(&packet, &head, 0, packet_reader(&answer));
    else
        rpc_put(&packet, &head, (Reader){0});
    return udp_send(fd, connection->address, port, &packet) && is_ready;
}

static Status await_ready(const Connection *connection, int fd, Error *error)
{
    for (const Micros end = clock_now() + READY_WINDOW; clock_now() < end;) {
        Packet packet;
        uint32_t from = 0;
        uint16_t port = 0;
        if (udp_receive(fd, clock_now() + LOOK_INTERVAL, &packet, &from, &port) &&
            from == connection->address && answer_call(connection, fd, &packet, port))
            return STATUS_OK;
        const CycleState state = cycle_state(connection->cycle);
        if (state.has_ended)
            return FAIL(error, STATUS_REFUSED, "%s", state.cause.text);
    }
    return FAIL(error, STATUS_TIMEOUT,
                "its ApplicationReady has not come; open UDP port %d in this machine's firewall",
                RPC_PORT);
}

Status connection_open(Connection *connection, const Interface *interface, const Station *station,
                       Application application, Error *error)
{
    /* Frames of an earlier connection must not pass for this one's. */
    const Uuid chance = uuid_new();
    const uint16_t key = (uint16_t)(1 + chance.bytes[0] + (chance.bytes[1] & 0x1FU) * 256);
    connection->relation = (Relation){uuid_new(),
                                      key,
                                      interface->mac,
                                      station->mac,
                                      uuid_of_object(1, 0, 0),
                                      {FIRST_FRAME_ID + key, ANY_FRAME_ID},
                                      .controller_alarms = key};
    connection->address = station->ip.address;
    int listener = -1;
    int raw = -1;
    Status status = rpc_open(&connection->client, interface, station, error);
    connection->client.head.object =
        uuid_of_object(connection->plan.instance, station->device, station->vendor);
    if (status == STATUS_OK)
        status = listen_for_calls(connection, &listener, error);
    if (status == STATUS_OK)
        status = ether_open(interface, ETHER_PROFINET, &raw, error);
    if (status == STATUS_OK)
        status = send_connect(connection, error);
    if (status == STATUS_OK) {
        connection->cycle = cycle_start(raw, &connection->relation, &connection->plan, application);
        status = send_parameters(connection, error);
    } else if (raw >= 0) {
        close(raw);
    }
    if (status == STATUS_OK)
        status = await_ready(connection, listener, error);
    if (listener >= 0)
        close(listener);
    return status;
}

void connection_close(Connection *connection)
{
    if (connection->cycle != NULL)
        cycle_withdraw(connection->cycle);
    if (connection->is_accepted &&
        (connection->cycle == NULL || !cycle_state(connection->cycle).has_ended)) {
        Packet request = {0};
        Reader reply;
        Error error;
        blocks_put_control(&request, BLOCK_RELEASE, &connection->relation, CONTROL_RELEASE);
        rpc_call(&connection->client, connection->address, RPC_RELEASE, &request, &reply, &error);
    }
    if (connection->cycle != NULL)
        cycle_free(connection->cycle);
    rpc_close(&connection->client);
}
