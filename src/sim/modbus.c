#include "sim/modbus.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "drivers/modbus/ascii_codec.h"
#include "drivers/modbus/codec.h"
#include "drivers/modbus/driver.h"
#include "sim/commands.h"
#include "table/scaled.h"

enum { ACCEPTED = 0, DEVICE_FAILURE = 4, MIRROR_PADDING = 0x8000 };
static const char SALES_CODE[] = "SIMULATED-HRR-I";

static const Param *param_of(const SimDevice *device, size_t index)
{
    return &device->values.model->params[index];
}

/* The address that its table has for one on the wire; beyond 16 bits where a block has moved away.
 */
static uint32_t unmoved(const Habits *habits, uint32_t address)
{
    uint32_t found = address;
    for (const Move *move = habits->moves; move < habits->moves + habits->move_count; move++) {
        if (address >= move->first + move->by && address <= move->last + move->by)
            return address - move->by;
        found = address >= move->first && address <= move->last ? UINT32_MAX : found;
    }
    return found;
}

static size_t param_at(const SimDevice *device, RegisterArea area, bool is_write, uint32_t address)
{
    const Model *model = device->values.model;
    for (size_t i = 0; i < model->count; i++) {
        const Param *param = &model->params[i];
        const RegisterArea own = is_write ? param->row->place.area : param->area;
        if (address >= param->position && address - param->position < param->row->length &&
            (own == area || (!is_write && device->habits.has_one_area &&
                             place_is_bit(own) == place_is_bit(area))) &&
            param->part_of == NO_PARAM && values_closed_gate(&device->values, param->gates) == NULL)
            return i;
    }
    return NO_PARAM;
}

static uint32_t in_wire_order(const SimDevice *device, const Param *param, uint32_t bits)
{
    bits = param_word_order(param, bits);
    return device->habits.swaps_words && param->row->length == 2 ? bits << 16U | bits >> 16U : bits;
}

static uint16_t text_word(const char *text, uint32_t word)
{
    const size_t length = strlen(text);
    const size_t at = 2 * (size_t)word;
    return (uint16_t)((at < length ? text[at] : ' ') * 256 +
                      (at + 1 < length ? text[at + 1] : ' '));
}

static bool read_identity(const SimDevice *device, RegisterArea area, uint32_t address,
                          uint16_t *word)
{
    const DeviceType *type = device->values.model->type;
    for (const Sign *sign = type->identify.items;
         sign < type->identify.items + type->identify.count; sign++) {
        if (device_type_area(type, sign->place) != area || address < sign->place.address ||
            address - sign->place.address >= sign_length(sign))
            continue;
        /* One that reports something else is of a make that no table knows. */
        *word = (uint16_t)(sign_example(sign, address - sign->place.address) +
                           !text_equal(device->reports, type->reports));
        return true;
    }
    if (device->family->driver != &TLK_DRIVER || address < TLK_NAME_REGISTER ||
        address >= TLK_SALES_CODE_REGISTER + TLK_SALES_CODE_WORDS)
        return false;
    *word = address < TLK_SALES_CODE_REGISTER
                ? text_word(device->reports, address - TLK_NAME_REGISTER)
                : text_word(SALES_CODE, address - TLK_SALES_CODE_REGISTER);
    return true;
}

/* What one count of the plain word is, of a value that its table reads from the mirror. */
static double plain_step(const SimDevice *device, size_t param)
{
    const Habits *habits = &device->habits;
    if (param_of(device, param)->row->type == NUMBER_MILLISECONDS ||
        sim_get(device, habits->whole_numbers, 0) != 0)
        return 1;
    return pow(10, -sim_get(device, habits->decimals, 1));
}

static size_t mirrored_param(const SimDevice *device, uint32_t address)
{
    const uint32_t mirror = device->habits.mirror;
    return mirror != 0 && address < mirror
               ? param_at(device, AREA_HOLDING, false, mirror + 2 * address)
               : NO_PARAM;
}

static bool read_mirrored(const SimDevice *device, uint32_t address, uint16_t *word)
{
    const uint32_t mirror = device->habits.mirror;
    const size_t analogue = mirrored_param(device, address);
    const size_t code = mirror != 0 && address >= mirror
                            ? param_at(device, AREA_HOLDING, false, (address - mirror) / 2)
                            : NO_PARAM;
    if (analogue != NO_PARAM)
        *word = (uint16_t)lround(
            fmax(fmin(sim_get(device, analogue, 0) / plain_step(device, analogue), INT16_MAX),
                 -INT16_MAX));
    else if (code != NO_PARAM)
        *word = (address - mirror) % 2 == 0 ? (uint16_t)sim_count(device, code) : MIRROR_PADDING;
    return analogue != NO_PARAM || code != NO_PARAM;
}

static uint8_t read_word(const SimDevice *device, RegisterArea area, uint32_t address,
                         bool is_first, uint16_t *word)
{
    const size_t index = param_at(device, area, false, address);
    *word = 0;
    if (read_identity(device, area, address, word) ||
        (index == NO_PARAM && !place_is_bit(area) && read_mirrored(device, address, word)))
        return ACCEPTED;
    if (index == NO_PARAM && device->habits.answers_anywhere && !place_is_bit(area)) {
        *word = (uint16_t)(address * 2654435761U >> 20U);
        return ACCEPTED;
    }
    if (index == NO_PARAM || !param_of(device, index)->row->readable)
        return !is_first && device->values.model->type->longest_hole > 0 ? ACCEPTED
                                                                         : MODBUS_BAD_ADDRESS;
    if (device->values.readings[index].state != READING_OK)
        return MODBUS_NOT_READY;
    const Param *param = param_of(device, index);
    const uint32_t bits =
        in_wire_order(device, param, reading_bits(param, &device->values.readings[index]));
    *word = (uint16_t)(bits >> 16 * (param->position + param->row->length - 1 - address));
    return ACCEPTED;
}

static bool has_area(const SimDevice *device, RegisterArea area)
{
    const Model *model = device->values.model;
    bool has = device->habits.has_one_area || area == model->type->usual_area;
    for (size_t i = 0; i < model->count; i++)
        has = has || model->params[i].area == area;
    return has;
}

static uint8_t read_words(const SimDevice *device, RtuMessage *message)
{
    static const RegisterArea areas[] = {AREA_COIL, AREA_DISCRETE, AREA_HOLDING, AREA_INPUT};
    const DeviceType *type = device->values.model->type;
    const RegisterArea area = areas[message->function - MODBUS_READ_COILS];
    if (!has_area(device, area))
        return MODBUS_UNKNOWN_FUNCTION;
    if (message->count == 0 ||
        message->count >
            (place_is_bit(area) ? type->bits_per_read : GREATER(type->words_per_read, 2)))
        return MODBUS_BAD_VALUE;
    uint8_t exception = ACCEPTED;
    for (uint32_t i = 0; exception == ACCEPTED && i < message->count; i++)
        exception = read_word(device, area, unmoved(&device->habits, message->start + i), i == 0,
                              &message->words[i]);
    return exception;
}

static uint8_t write_value(SimDevice *device, size_t index, const Reading *value)
{
    const Param *param = param_of(device, index);
    if (device->values.readings[index].state != READING_OK)
        return MODBUS_NOT_READY;
    if (!sim_accepts(device, index, value->count))
        return MODBUS_BAD_VALUE;
    if (device->faults[FAULT_IGNORES_WRITES])
        return ACCEPTED;
    commands_note_write(device, index);
    sim_put_reading(device, index, value);
    /* A temporary setpoint holds until a stored one is written. */
    if (param->readback != NO_PARAM || (param->role == ROLE_SETPOINT && !device->program_runs)) {
        device->temporary_setpoint =
            param->readback != NO_PARAM ? sim_get(device, index, NAN) : NAN;
        sim_put_count(device, param->readback, value->count);
    }
    return ACCEPTED;
}

static uint8_t write_unlisted(SimDevice *device, const RtuMessage *message)
{
    const size_t analogue = message->count == 1 ? mirrored_param(device, message->start) : NO_PARAM;
    if (analogue == NO_PARAM || !param_of(device, analogue)->row->writable)
        return device->habits.answers_anywhere && message->function == MODBUS_WRITE_MANY
                   ? ACCEPTED
                   : MODBUS_BAD_ADDRESS;
    const double value = (int16_t)message->words[0] * plain_step(device, analogue);
    Reading reading = {READING_OK, .step = device->values.readings[analogue].step};
    reading.count = llround(value / decimal_to_double(reading.step));
    return write_value(device, analogue, &reading);
}

/* A word keeps its bits when a segment's type gives it another meaning. */
static void share_word(SimDevice *device, const Param *written, uint32_t bits)
{
    const Model *model = device->values.model;
    for (size_t i = 0; written->table == model->program && i < model->count; i++) {
        const Param *other = &model->params[i];
        Reading *reading = &device->values.readings[i];
        const ReadingState state = reading->state;
        if (other == written || other->table != written->table ||
            other->position != written->position || other->part_of != NO_PARAM)
            continue;
        *reading = reading_of_bits(other, bits);
        reading->state = state;
    }
}

static uint8_t write_words(SimDevice *device, const RtuMessage *message)
{
    const DeviceType *type = device->values.model->type;
    const bool is_coil = message->function == MODBUS_WRITE_COIL;
    const uint32_t address = unmoved(&device->habits, message->start);
    const Written written = {is_coil ? AREA_COIL : AREA_HOLDING, address,
                             is_coil ? message->words[0] != 0 : message->words[0]};
    const bool is_command = message->count == 1 && commands_know(device, written);
    const size_t index = param_at(device, written.area, true, address);
    const Param *param = index != NO_PARAM ? param_of(device, index) : NULL;
    const bool is_value = param != NULL && (param->row->writable || is_command) &&
                          param->position == address && param->row->length == message->count;
    if (!is_value && !is_command)
        return param == NULL ? write_unlisted(device, message) : MODBUS_BAD_ADDRESS;
    if (!commands_allow(device, written, is_value ? param : NULL))
        return type->exceptions.count > 0 ? (uint8_t)type->exceptions.items[0].code
                                          : DEVICE_FAILURE;
    if (device->faults[FAULT_REFUSES_WRITES] && is_value)
        return MODBUS_BAD_VALUE;
    uint8_t exception = ACCEPTED;
    if (is_value) {
        const uint32_t bits =
            message->count == 1 ? written.value : message->words[0] * 65536U + message->words[1];
        const Reading value = reading_of_bits(param, in_wire_order(device, param, bits));
        exception = write_value(device, index, &value);
        if (exception == ACCEPTED)
            share_word(device, param, reading_bits(param, &device->values.readings[index]));
    }
    if (is_command && exception == ACCEPTED)
        commands_obey(device, written);
    return exception;
}

static bool takes_write(const SimDevice *device, const RtuMessage *message)
{
    const DeviceType *type = device->values.model->type;
    return message->function == MODBUS_WRITE_COIL || message->function == type->write_function ||
           (message->function == MODBUS_WRITE_MANY &&
            (device->habits.answers_anywhere || (type->writes_two_words && message->count == 2)));
}

Asked modbus_answer(SimDevice *device, Bytes request, Frame *reply)
{
    const Frame rtu = ascii_as_rtu(request);
    RtuMessage message;
    size_t length = 0;
    if (ascii_begins(request) != device->line.modbus_ascii ||
        rtu_decode(frame_bytes(&rtu), true, &message, &length) != MATCH_WHOLE ||
        message.address != device->address)
        return ASKED_NOT;
    const bool is_busy = clock_now() < device->slow.busy_until;
    const bool is_read = message.function <= MODBUS_READ_INPUT;
    message.is_request = false;
    if (is_busy) {
        message.exception = MODBUS_NOT_READY;
    } else if (is_read) {
        message.exception = read_words(device, &message);
    } else if (takes_write(device, &message)) {
        device->slow.busy_until = clock_now() + device->slow.busy_for;
        message.exception = write_words(device, &message);
    } else {
        message.exception = MODBUS_UNKNOWN_FUNCTION;
    }
    rtu_encode(&message, reply);
    if (device->line.modbus_ascii)
        ascii_wrap(reply);
    if (device->habits.restarts_unanswered && clock_now() < device->slow.deaf_until)
        reply->length = 0;
    return is_busy || is_read ? ASKED_TO_READ : ASKED_TO_WRITE;
}
