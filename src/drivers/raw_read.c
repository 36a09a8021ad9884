#include "drivers/raw_read.h"

#include <string.h>

#include "drivers/modbus/registers.h"
#include "drivers/node_round.h"

static uint16_t middle_of(uint16_t a, uint16_t b, uint16_t c)
{
    return GREATER(LESSER(a, b), LESSER(GREATER(a, b), c));
}

static Status read_again(Node *node, Purpose purpose, const RawRead *first, RawRead *again,
                         Error *error)
{
    *again = (RawRead){first->area, first->start, .count = first->count};
    const Status status = node->driver->read_raw(node, purpose, again, error);
    const bool is_answer = status == STATUS_OK || status == STATUS_REFUSED;
    return is_answer && again->exception != first->exception ? round_doubt(node->bus, error)
                                                             : status;
}

/* By the rules of inquiry.c: two replies agree, or the middle one lies between two true ones. */
static Status read_for_sure(Node *node, Purpose purpose, void *context, Error *error)
{
    RawRead *read = context;
    RawRead second;
    RawRead third;
    Status status = node->driver->read_raw(node, purpose, read, error);
    const Sharing sharing = node_sharing(node);
    if (sharing == SHARING_NONE || (status != STATUS_OK && status != STATUS_REFUSED))
        return status;
    status = read_again(node, purpose, read, &second, error);
    if (status != STATUS_OK ||
        memcmp(read->words, second.words, read->count * sizeof *read->words) == 0)
        return status;
    status = read_again(node, purpose, read, &third, error);
    for (size_t i = 0; status == STATUS_OK && i < read->count; i++) {
        const uint16_t a = read->words[i];
        const uint16_t b = second.words[i];
        const uint16_t c = third.words[i];
        if (sharing == SHARING_SEEN && a != b && b != c && a != c)
            return round_doubt(node->bus, error);
        read->words[i] = middle_of(a, b, c);
    }
    return status;
}

Status raw_read(Node *node, Purpose purpose, RawRead *read, RawOutcome *outcome, Error *error)
{
    node->peer.is_guessed_at = true;
    const Status status = node_run_round(node, purpose, read_for_sure, read, error);
    node->peer.is_guessed_at = false;
    /* A family that can tell busyness by other means says "busy" of what it lacks. */
    const bool stays_busy = status == STATUS_REFUSED && registers_is_busy(read->exception) &&
                            node->driver->await_ready == NULL;
    if (status == STATUS_OK)
        *outcome = RAW_READ;
    else if (status == STATUS_TIMEOUT || status == STATUS_GARBLED || stays_busy)
        *outcome = RAW_UNANSWERED;
    else if (status == STATUS_REFUSED)
        *outcome = read->exception == MODBUS_UNKNOWN_FUNCTION ? RAW_NO_SUCH_AREA : RAW_REFUSED;
    else
        return status;
    return STATUS_OK;
}

Status raw_read_check_family(const Driver *driver, Error *error)
{
    return driver->read_raw != NULL
               ? STATUS_OK
               : FAIL(error, STATUS_UNSUPPORTED,
                      "the %s family has no registers to read by address; only Modbus devices do",
                      driver->family);
}
