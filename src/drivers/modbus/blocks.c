#include "drivers/modbus/blocks.h"

#include "drivers/modbus/registers.h"

/* Neighbouring rows of one area, in the order of their addresses. */
typedef struct {
    const Param **params;
    size_t count;
    uint32_t end;
    bool has_holes;
} Block;

static uint32_t end_of(const Param *param)
{
    return param->position + param->row->length;
}

static size_t index_of(const Node *node, const Param *param)
{
    return (size_t)(param - node->values.model->params);
}

static bool is_wanted(const Node *node, const Param *param, const Reading *fresh)
{
    return fresh[index_of(node, param)].state == READING_WANTED;
}

/* Whether the device has such a row is known only where it is asked for. */
static bool is_hole(const Node *node, const Param *param, const Reading *fresh)
{
    return param->gates.count > 0 && !is_wanted(node, param, fresh);
}

static bool was_refused(const Node *node, const Param *param)
{
    return param->gates.count == 0 &&
           node->values.readings[index_of(node, param)].state == READING_UNAVAILABLE;
}

/* With the rows that lie between the wanted ones. */
static void take_block(const Node *node, Block block, const RawRead *read, Reading *fresh)
{
    for (size_t i = 0; i < block.count; i++) {
        const Param *param = block.params[i];
        uint32_t bits = 0;
        if (end_of(param) > block.end)
            continue;
        for (uint32_t at = param->position; at < end_of(param); at++)
            bits = bits << 16U | read->words[at - read->start];
        fresh[index_of(node, param)] = reading_of_bits(param, param_word_order(param, bits));
    }
}

/* Where the device refuses a longer block, its readings stay as they are. */
static Status read_block(Node *node, Purpose purpose, Block block, Reading *fresh, Error *error)
{
    const Param *first = block.params[0];
    RawRead read = {first->area, (uint16_t)first->position,
                    .count = (uint16_t)(block.end - first->position)};
    const Status status = registers_read_raw(node, purpose, &read, error);
    if (status == STATUS_OK) {
        take_block(node, block, &read, fresh);
        return status;
    }
    /* A TLK's await_ready tells what it lacks from what it is too busy for. */
    const bool is_missing =
        read.exception == MODBUS_BAD_ADDRESS ||
        (node->driver->await_ready != NULL && registers_is_busy(read.exception));
    if (block.count > 1 && read.exception == MODBUS_BAD_VALUE)
        node->longest_read = (uint8_t)((read.count + 1) / 2);
    else if (!is_missing)
        return status;
    else if (block.count == 1)
        fresh[index_of(node, first)].state = READING_UNAVAILABLE;
    return STATUS_OK;
}

/* The longest run that the device takes, up to the last wanted row in it. */
static Block widest_block(const Node *node, Block rest, const Reading *fresh)
{
    const DeviceType *type = node->values.model->type;
    const Param *first = rest.params[0];
    const uint32_t stated = place_is_bit(first->area) ? type->bits_per_read : type->words_per_read;
    const uint32_t longest = node->longest_read != 0 ? LESSER(stated, node->longest_read) : stated;
    const uint32_t longest_hole = node->refuses_holes ? 0 : type->longest_hole;
    Block block = {rest.params, 1, end_of(first), .has_holes = false};
    Block reach = block;
    while (reach.count < rest.count && !was_refused(node, first)) {
        const Param *param = rest.params[reach.count++];
        if (param->area != first->area || end_of(param) - first->position > longest)
            break;
        if (is_hole(node, param, fresh))
            continue;
        if (param->position > reach.end + longest_hole || was_refused(node, param))
            break;
        reach.has_holes = reach.has_holes || param->position > reach.end;
        reach.end = GREATER(reach.end, end_of(param));
        if (is_wanted(node, param, fresh))
            block = reach;
    }
    return block;
}

/* What is still wanted was spoiled by a neighbour or a hole, or is the culprit. */
static Status read_singly(Node *node, Purpose purpose, Block block, Reading *fresh, Error *error)
{
    Status status = STATUS_OK;
    bool has_culprit = false;
    for (const Param **own = block.params; status == STATUS_OK && own < block.params + block.count;
         own++) {
        if (is_wanted(node, *own, fresh))
            status = read_block(node, purpose, (Block){own, 1, .end = end_of(*own)}, fresh, error);
        has_culprit = has_culprit || fresh[index_of(node, *own)].state == READING_UNAVAILABLE;
    }
    node->refuses_holes =
        node->refuses_holes || (status == STATUS_OK && block.has_holes && !has_culprit);
    return status;
}

Status blocks_read(Node *node, Purpose purpose, Reading *fresh, Error *error)
{
    const Model *model = node->values.model;
    const Param **sorted = model->readable;
    Status status = STATUS_OK;
    for (size_t at = 0; status == STATUS_OK && at < model->readable_count;) {
        if (!is_wanted(node, sorted[at], fresh)) {
            at++;
            continue;
        }
        const Block block =
            widest_block(node, (Block){sorted + at, .count = model->readable_count - at}, fresh);
        const uint8_t longest = node->longest_read;
        status = read_block(node, purpose, block, fresh, error);
        if (status == STATUS_OK && node->longest_read == longest &&
            is_wanted(node, sorted[at], fresh))
            status = read_singly(node, purpose, block, fresh, error);
    }
    return status;
}
