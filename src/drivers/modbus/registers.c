#include "drivers/modbus/registers.h"

#include <string.h>

#include "drivers/modbus/ascii_codec.h"

static const Micros BUSY_PAUSE = 50 * MILLISECOND;
static const Micros BUSY_PATIENCE = 3 * SECOND;
static const Micros POLLS_BUSY_PATIENCE = 500 * MILLISECOND;

static const char *meaning_of(const Node *node, uint8_t exception)
{
    const Model *model = node->values.model;
    const Label *own = model != NULL ? labels_by_code(&model->type->exceptions, exception) : NULL;
    return own != NULL ? label_text(own) : rtu_exception_text(exception);
}

Status registers_ask_once(const Node *node, Purpose purpose, RtuMessage message, RequestKind kind,
                          RtuMessage *reply, Error *error)
{
    message.is_request = true;
    message.address = node->peer.address;
    Request request = {.kind = kind,
                       .purpose = purpose,
                       .reply_length = rtu_reply_length(&message),
                       .reply_may_equal = message.function == MODBUS_WRITE_ONE ||
                                          message.function == MODBUS_WRITE_COIL};
    rtu_encode(&message, &request.frame);
    const bool in_ascii = node->peer.line.modbus_ascii && node->peer.protocol == &MODBUS_PROTOCOL;
    if (in_ascii) {
        ascii_wrap(&request.frame);
        request.reply_length = 2 * request.reply_length + 1;
    }
    Frame frame;
    reply->exception = 0;
    Peer peer = node->peer;
    peer.family = node->driver->family;
    const Status status = bus_exchange(node->bus, &peer, &request, &frame, error);
    if (status != STATUS_OK)
        return status;
    size_t length = 0;
    if (in_ascii)
        frame = ascii_as_rtu(frame_bytes(&frame));
    rtu_decode(frame_bytes(&frame), false, reply, &length);
    /* It has taken the write, and the read-back will show what came of it. */
    if (reply->exception == 0 || (reply->exception == MODBUS_IN_PROGRESS && kind == REQUEST_WRITE))
        return STATUS_OK;
    return FAIL(error, STATUS_REFUSED, "the device answered exception %u: %s", reply->exception,
                meaning_of(node, reply->exception));
}

bool registers_is_busy(uint8_t exception)
{
    return exception == MODBUS_NOT_READY || exception == MODBUS_IN_PROGRESS;
}

/* A busy device says that it has done nothing, so even a write is safe to send again. */
Status registers_ask(const Node *node, Purpose purpose, RtuMessage message, RequestKind kind,
                     RtuMessage *reply, Error *error)
{
    Status status = registers_ask_once(node, purpose, message, kind, reply, error);
    const Micros end =
        node->bus->last_heard + (purpose == PURPOSE_POLL ? POLLS_BUSY_PATIENCE : BUSY_PATIENCE);
    while (status == STATUS_REFUSED && registers_is_busy(reply->exception) && clock_now() < end) {
        status = bus_pause(node->bus, clock_now() + BUSY_PAUSE, purpose, error);
        if (status == STATUS_OK)
            status = registers_ask_once(node, purpose, message, kind, reply, error);
    }
    return status;
}

RtuMessage registers_request(RegisterArea area, uint32_t start, uint32_t count)
{
    static const uint8_t functions[AREA_COUNT] = {MODBUS_READ_HOLDING, MODBUS_READ_INPUT,
                                                  MODBUS_READ_COILS, MODBUS_READ_DISCRETE};
    return (RtuMessage){
        .function = functions[area], .start = (uint16_t)start, .count = (uint16_t)count};
}

Status registers_read_raw(Node *node, Purpose purpose, RawRead *read, Error *error)
{
    RtuMessage reply = {0};
    /* A TLK says "busy" of what it lacks, and waiting would not change that. */
    const Status status = (node->driver->await_ready != NULL ? registers_ask_once : registers_ask)(
        node, purpose, registers_request(read->area, read->start, read->count), REQUEST_READ,
        &reply, error);
    read->exception = reply.exception;
    memcpy(read->words, reply.words, sizeof read->words);
    return status;
}

static Status write_words(const Node *node, Place place, uint32_t length, uint32_t bits,
                          Error *error)
{
    RtuMessage message = {.function = length > 1 ? MODBUS_WRITE_MANY
                                                 : node->values.model->type->write_function,
                          .start = place.address,
                          .count = (uint16_t)length,
                          .words = {(uint16_t)(length > 1 ? bits >> 16U : bits), (uint16_t)bits}};
    if (place.area == AREA_COIL) {
        message.function = MODBUS_WRITE_COIL;
        message.words[0] = bits != 0 ? MODBUS_COIL_ON : 0;
    }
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
        const Place place = {param->row->place.area, .address = (uint16_t)param->position};
        status =
            write_words(node, place, param->row->length,
                        param_word_order(param, reading_bits(param, &changes[i].value)), error);
    }
    return status;
}

Status registers_write_raw(Node *node, Place place, uint16_t value, Error *error)
{
    return write_words(node, place, 1, value, error);
}
