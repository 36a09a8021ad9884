#include "profinet/records.h"

static Status read_record(RpcClient *client, const Station *station, uint16_t index,
                          uint32_t length, Reader *reply, Error *error)
{
    Packet request = {0};
    blocks_put_record(&request, BLOCK_READ,
                      &(RecordHead){.subslot = 1, .index = index, .length = length});
    return rpc_call(client, station->ip.address, RPC_READ_IMPLICIT, &request, reply, error);
}

Status records_read_maintenance(const Interface *interface, const Station *station,
                                Maintenance *maintenance, Error *error)
{
    RpcClient client;
    Reader reply;
    Status status = rpc_open(&client, interface, station, error);
    if (status == STATUS_OK)
        status = read_record(&client, station, RECORD_MAINTENANCE, RPC_ARGUMENT_LIMIT / 4, &reply,
                             error);
    if (status == STATUS_OK && !blocks_get_maintenance(reply, maintenance))
        status = FAIL(error, STATUS_GARBLED, "its I&M record is not whole");
    rpc_close(&client);
    return status;
}

Status records_count_connections(const Interface *interface, const Station *station,
                                 uint16_t *count, Error *error)
{
    RpcClient client;
    Reader reply;
    Error obstacle;
    const bool is_near = rpc_open(&client, interface, station, &obstacle) == STATUS_OK;
    Status status = is_near ? STATUS_OK : rpc_open_on_link(&client, interface, station, error);
    if (status == STATUS_OK)
        status = read_record(&client, station, RECORD_CONNECTIONS, RPC_ARGUMENT_LIMIT / 2, &reply,
                             error);
    if (status == STATUS_OK && !blocks_get_connections(reply, count))
        status = FAIL(error, STATUS_GARBLED, "the station's reply is cut short");
    if (status == STATUS_TIMEOUT && !is_near)
        *error = obstacle;
    rpc_close(&client);
    return status;
}
