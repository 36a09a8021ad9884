#include "drivers/modbus/driver.h"

#include <string.h>

#include "base/text.h"
#include "drivers/modbus/blocks.h"
#include "drivers/modbus/recognise.h"
#include "drivers/modbus/registers.h"
#include "drivers/modbus/tcp_codec.h"

enum { TLK_WORDS = 4, TLK_NAME_LENGTH = 5, TEXT_SIZE = 40 };

/* The manual does not say whether a word holds one character or two; zero bytes are left out. */
static Status read_text(const Node *node, Purpose purpose, uint32_t start, uint32_t words,
                        RequestKind kind, RtuMessage *reply, char text[TEXT_SIZE], Error *error)
{
    const RtuMessage message = {
        .function = MODBUS_READ_HOLDING, .start = (uint16_t)start, .count = (uint16_t)words};
    /* Older firmware has no sales code, and may call that "not ready". */
    const Status status = (start < TLK_SALES_CODE_REGISTER ? registers_ask : registers_ask_once)(
        node, purpose, message, kind, reply, error);
    for (size_t i = 0; status == STATUS_OK && i < 2 * (size_t)words; i++) {
        const int byte = i % 2 == 0 ? reply->words[i / 2] / 256 : reply->words[i / 2] % 256;
        if (byte != 0 && byte != 0xFF)
            text_append(text, TEXT_SIZE, "%c", byte >= ' ' && byte <= '~' ? byte : '?');
    }
    return status;
}

static void remove_spaces(char *text)
{
    char *out = text;
    for (; *text != '\0'; text++)
        if (*text != ' ')
            *out++ = *text;
    *out = '\0';
}

static Status identify_tlk(Node *node, Purpose purpose, Catalogue *catalogue, Identity *identity,
                           Error *error)
{
    char name[TEXT_SIZE] = "";
    RtuMessage reply;
    Status status = read_text(node, purpose, TLK_NAME_REGISTER, TLK_WORDS, REQUEST_IDENTIFY, &reply,
                              name, error);
    remove_spaces(name);
    node->peer.doubtful = node->peer.doubtful && status != STATUS_OK && status != STATUS_REFUSED;
    const bool is_tlk = text_starts_with(name, "TLK");
    for (uint32_t word = TLK_WORDS;
         is_tlk && status == STATUS_OK && word < 2 * TLK_WORDS && strlen(name) < TLK_NAME_LENGTH;
         word++) {
        status = read_text(node, purpose, TLK_NAME_REGISTER + word, 1, REQUEST_READ, &reply, name,
                           error);
        remove_spaces(name);
    }
    if (status != STATUS_OK && status != STATUS_REFUSED)
        return status;

    identity->unanswered = registers_is_busy(reply.exception) ? status : STATUS_OK;
    const bool has_name = is_tlk || (strlen(name) > 2 && strchr(name, '?') == NULL);
    text_copy(identity->type, sizeof identity->type, has_name ? name : NAMELESS_TYPE);
    identity->driver = has_name ? &TLK_DRIVER : &MODBUS_DRIVER;
    name[TLK_NAME_LENGTH] = '\0';
    identity->table = catalogue_type_reporting(catalogue, TLK_DRIVER.family, name);
    identity->fit = identity->table != NULL ? FIT_EXACT : FIT_UNKNOWN;
    if (identity->table != NULL)
        return STATUS_OK;
    status = recognise_on_line(node, purpose, catalogue, identity, error);
    identity->driver = identity->table != NULL ? &MODBUS_DRIVER : identity->driver;
    return status;
}

static Status await_ready(Node *node, Purpose purpose, bool *was_busy, Error *error)
{
    const Model *model = node->values.model;
    const size_t setpoint = model_find_role(model, ROLE_SETPOINT, 0);
    const RtuMessage message = {
        .function = MODBUS_READ_HOLDING,
        .start =
            (uint16_t)(setpoint != NO_PARAM ? model->params[setpoint].position : TLK_NAME_REGISTER),
        .count = 1};
    RtuMessage reply;
    Status status = registers_ask_once(node, purpose, message, REQUEST_READ, &reply, error);
    *was_busy = registers_is_busy(reply.exception);
    if (*was_busy)
        status = registers_ask(node, purpose, message, REQUEST_READ, &reply, error);
    return status == STATUS_REFUSED && !registers_is_busy(reply.exception) ? STATUS_OK : status;
}

static Status read_sales_code(Node *node, Purpose purpose, Error *error)
{
    char code[TEXT_SIZE] = "";
    RtuMessage reply;
    Status status = STATUS_OK;
    for (uint32_t word = 0; status == STATUS_OK && word < TLK_SALES_CODE_WORDS; word += TLK_WORDS)
        status = read_text(node, purpose, TLK_SALES_CODE_REGISTER + word,
                           LESSER(TLK_WORDS, TLK_SALES_CODE_WORDS - word), REQUEST_READ, &reply,
                           code, error);

    if (status != STATUS_OK && status != STATUS_REFUSED)
        return status;
    text_copy(node->sales_code, sizeof node->sales_code, text_trim(code));
    return STATUS_OK;
}

const Driver TLK_DRIVER = {
    .family = "tlk",
    .vendor = "Tecnologic",
    .protocol = &MODBUS_PROTOCOL,
    .tcp_protocol = &MODBUS_TCP_PROTOCOL,
    .first_address = 1,
    .last_address = 255,
    .scanned_by_default = true,
    .unit_lifetime = 15 * SECOND,
    .identify = identify_tlk,
    .read = blocks_read,
    .read_raw = registers_read_raw,
    .await_ready = await_ready,
    .read_sales_code = read_sales_code,
    .write = registers_write,
    .write_raw = registers_write_raw,
};

/* A scan for TLKs meets these too, so they are asked for themselves only on request. */
const Driver MODBUS_DRIVER = {
    .family = "modbus",
    .vendor = "Modbus",
    .protocol = &MODBUS_PROTOCOL,
    .tcp_protocol = &MODBUS_TCP_PROTOCOL,
    .first_address = 1,
    .last_address = 255,
    .unit_lifetime = 15 * SECOND,
    .identify = recognise_anywhere,
    .read = blocks_read,
    .read_raw = registers_read_raw,
    .write = registers_write,
    .write_raw = registers_write_raw,
};
