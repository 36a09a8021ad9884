#include "drivers/modbus/registers.h"

enum { COMMIT_TRIES = 3 };
static const Micros BUSY_PAUSE = 50 * MILLISECOND;
static const Micros BUSY_PATIENCE = 3 * SECOND;
static const Micros POLLS_BUSY_PATIENCE = 500 * MILLISECOND;

Status registers_ask_once(const Node *node, Purpose purpose, RtuMessage message, RequestKind kind,
                          RtuMessage *reply, Error *error)
{
    message.is_request = true;
    message.address = node->peer.address;
    Request request = {.kind = kind,
                       .purpose = purpose,
                       .reply_length = kind == REQUEST_WRITE ? 8 : 5 + 2 * (size_t)message.count,
                       .reply_may_equal = message.function == MODBUS_WRITE_ONE};
    rtu_encode(&message, &request.frame);
    Frame frame;
    reply->exception = 0;
    const Status status = bus_exchange(node->bus, &node->peer, &request, &frame, error);
    if (status != STATUS_OK)
        return status;
    size_t length = 0;
    rtu_decode(frame_bytes(&frame), false, reply, &length);
    /* It has taken the write, and the read-back will show what came of it. */
    if (reply->exception == 0 || (reply->exception == MODBUS_IN_PROGRESS && kind == REQUEST_WRITE))
        return STATUS_OK;
    return FAIL(error, STATUS_REFUSED, "the device answered exception %u: %s", reply->exception,
                rtu_exception_text(reply->exception));
}

bool registers_is_busy(const RtuMessage *reply)
{
    return reply->exception == MODBUS_NOT_READY || reply->exception == MODBUS_IN_PROGRESS;
}

/* A busy device says that it has done nothing, so even a write is safe to send again. */
Status registers_ask(const Node *node, Purpose purpose, RtuMessage message, RequestKind kind,
                     RtuMessage *reply, Error *error)
{
    Status status = registers_ask_once(node, purpose, message, kind, reply, error);
    const Micros end =
        node->bus->last_heard + (purpose == PURPOSE_POLL ? POLLS_BUSY_PATIENCE : BUSY_PATIENCE);
    while (status == STATUS_REFUSED && registers_is_busy(reply) && clock_now() < end) {
        status = bus_pause(node->bus, clock_now() + BUSY_PAUSE, purpose, error);
        if (status == STATUS_OK)
            status = registers_ask_once(node, purpose, message, kind, reply, error);
    }
    return status;
}

/* Neighbouring registers, in the order of their addresses. */
typedef struct {
    const Param **params;
    size_t count;
} Block;

static uint32_t end_of(const Param *param)
{
    return param->position + param->row->length;
}

static size_t index_of(const Node *node, const Param *param)
{
    return (size_t)(param - node->values.model->params);
}

/* Where the device calls a longer block unavailable, its readings stay as they are. */
static Status read_block(const Node *node, Purpose purpose, Block block, Reading *fresh,
                         Error *error)
{
    const uint32_t start = block.params[0]->position;
    const RtuMessage message = {.function = node->values.model->type->read_function,
                                .start = (uint16_t)start,
                                .count = (uint16_t)(end_of(block.params[block.count - 1]) - start)};
    RtuMessage reply = {0};
    /* A TLK says "not ready" of what its configuration lacks too. Its await_ready tells them apart.
     */
    const bool may_lack = node->driver->await_ready != NULL;
    const Status status = (may_lack ? registers_ask_once : registers_ask)(
        node, purpose, message, REQUEST_READ, &reply, error);
    const bool is_unavailable =
        reply.exception == MODBUS_BAD_ADDRESS || (may_lack && registers_is_busy(&reply));
    if (status != STATUS_OK && !is_unavailable)
        return status;
    for (size_t i = 0; i < block.count; i++) {
        const Param *param = block.params[i];
        Reading *reading = &fresh[index_of(node, param)];
        uint32_t bits = 0;
        for (uint32_t at = param->position; status == STATUS_OK && at < end_of(param); at++)
            bits = bits << 16U | reply.words[at - start];
        if (status == STATUS_OK)
            *reading = (Reading){.state = READING_OK,
                                 .count = table_count_of(param->table, param->row, bits)};
        else if (block.count == 1)
            reading->state = READING_UNAVAILABLE;
    }
    return STATUS_OK;
}

static bool was_unavailable(const Node *node, const Param *param)
{
    return node->values.readings[index_of(node, param)].state == READING_UNAVAILABLE;
}

/* The longest run without a hole that the device takes, up to the last wanted register in it. */
static Block widest_block(const Node *node, Block rest, const Reading *fresh)
{
    const Param *first = rest.params[0];
    Block block = {rest.params, 1};
    for (size_t i = 1; i < rest.count && !was_unavailable(node, first); i++) {
        const Param *param = rest.params[i];
        if (param->position != end_of(rest.params[i - 1]) || was_unavailable(node, param) ||
            end_of(param) - first->position > node->values.model->type->words_per_read)
            break;
        if (fresh[index_of(node, param)].state == READING_WANTED)
            block.count = i + 1;
    }
    return block;
}

Status registers_read(Node *node, Purpose purpose, Reading *fresh, Error *error)
{
    const Model *model = node->values.model;
    const Param **sorted = model->readable;
    const size_t count = model->readable_count;
    Status status = STATUS_OK;
    for (size_t at = 0; status == STATUS_OK && at < count; at++) {
        if (fresh[index_of(node, sorted[at])].state != READING_WANTED)
            continue;
        const Block block = widest_block(node, (Block){sorted + at, count - at}, fresh);
        status = read_block(node, purpose, block, fresh, error);
        /* What is still wanted was spoiled by a neighbour, or is the culprit. */
        for (size_t i = 0; status == STATUS_OK && i < block.count; i++)
            if (fresh[index_of(node, block.params[i])].state == READING_WANTED)
                status = read_block(node, purpose, (Block){block.params + i, 1}, fresh, error);
    }
    return status;
}

static Status write_register(const Node *node, uint32_t start, uint32_t length, int64_t count,
                             Error *error)
{
    RtuMessage message = {.function = node->values.model->type->write_function,
                          .start = (uint16_t)start,
                          .count = (uint16_t)length};
    uint64_t bits = (uint64_t)count;
    for (size_t i = length; i-- > 0; bits >>= 16U)
        message.words[i] = (uint16_t)bits;
    RtuMessage reply = {0};
    return registers_ask(node, PURPOSE_WRITE, message, REQUEST_WRITE, &reply, error);
}

Status registers_write(Node *node, const Assignment *changes, size_t count, bool store,
                       Error *error)
{
    (void)store;
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < count; i++) {
        const Param *param = &node->values.model->params[changes[i].param];
        status = write_register(node, param->position, param->row->length, changes[i].value.count,
                                error);
    }
    return status;
}

/* It cannot be read back and changes no value, so this one write is repeated when unanswered. */
Status registers_commit(Node *node, Error *error)
{
    const DeviceType *type = node->values.model->type;
    Status status = type->has_commit ? STATUS_TIMEOUT : STATUS_OK;
    for (int i = 0; i < COMMIT_TRIES && (status == STATUS_TIMEOUT || status == STATUS_GARBLED); i++)
        status = write_register(node, type->commit_register, 1, 1, error);
    return status;
}
