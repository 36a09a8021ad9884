/* What a parameter holds, the limits in force on it, and the way between text and counts. */
#ifndef THERMCON_TABLE_VALUE_H
#define THERMCON_TABLE_VALUE_H

#include "base/clock.h"
#include "table/model.h"

typedef enum {
    READING_UNREAD,
    READING_WANTED, /* only while a driver is being asked for it */
    READING_OK,
    READING_UNAVAILABLE, /* the device does not have it, as it is configured now */
    READING_MISFIT,      /* its record is not as long as the table says */
} ReadingState;

/* The value is count times step. The step is kept, for the decimal point can move afterwards. */
typedef struct {
    ReadingState state;
    int64_t count;
    Decimal step;
    Micros time;
    uint32_t off_step; /* the bits of a float or a time that lies between two steps; otherwise 0 */
} Reading;

/* One reading for each of a model's parameters. */
typedef struct {
    const Model *model;
    Reading *readings;
} Values;

typedef struct {
    char text[24];
} UnitText;

/* What may be written, as the other parameters stand. The limits are counts of the step. */
typedef struct {
    Decimal step;
    int64_t lowest;
    int64_t highest;
    bool has_step;  /* the row that gives its factor has told one */
    bool has_lower; /* otherwise the limit is only what the wire can carry */
    bool has_upper;
    const Labels *choices; /* NULL for a number */
    UnitText unit;
} Field;

typedef struct {
    char text[128];
    bool is_number; /* so the unit belongs after it */
    bool has_value; /* false for a fault, and for what is absent */
    bool is_fault;
} ValueText;

Values values_new(const Model *model);
Values values_copy(const Values *values);
void values_free(Values *values);

/* Gives a reading the step that its factor stands for now. */
void values_set_step(const Values *values, size_t param);

/* Sets a value as a device is taken to: a new decimal point leaves the others' counts alone. */
void values_assume(const Values *values, size_t param, const Reading *reading);

/* False, leaving the count alone, for NO_PARAM and for what has not been read. */
bool values_count(const Values *values, size_t param, int64_t *count);

/* For a row that is some bits of another: its count within that one's, and that one's with it. */
int64_t value_part_of(const Row *part, int64_t whole);
int64_t value_with_part(const Row *part, int64_t whole, int64_t count);

/* False too where the row that it names has not been read. */
bool values_meet(const Values *values, size_t param, Condition condition);

/* The first that is not known to be open, or NULL. */
const Gate *values_closed_gate(const Values *values, Gates gates);

/* Whether a gate that has been read says that the device does not have it. */
bool values_lack(const Values *values, size_t param);

/* The device has the row, and all is known that a write to it needs. */
bool values_take_write(const Values *values, size_t param);

/* "mode (Control mode) is 17, and must be off or auto". */
Error values_spell_gate(const Values *values, const Gate *gate);

/* Between a Modbus row's reading and its 1, 16 or 32 bits. */
Reading reading_of_bits(const Param *param, uint32_t bits);
uint32_t reading_bits(const Param *param, const Reading *reading);

/* The setpoint that the channel follows. NO_PARAM for an external one, or while that is not known.
 */
size_t values_setpoint(const Values *values, uint8_t channel);

/* The counts on either side of a float between two steps; of any other value, its own. */
Span reading_steps_around(const Param *param, const Reading *reading);
Decimal reading_value(const Reading *reading);
bool reading_equal(const Reading *a, const Reading *b);

/* Equal, or two counts with one name: any count from 10000 up is a TLK's "InF". */
bool value_same(const Model *model, size_t param, const Reading *a, const Reading *b);

UnitText value_unit(const Values *values, size_t param);
Field value_field(const Values *values, size_t param);
ValueText value_text(const Values *values, size_t param);

/* How the parameter would read if it held this instead. */
ValueText value_text_of(const Values *values, size_t param, const Reading *reading);

/* The same, but a number that lies between two steps has all of its digits. */
ValueText value_text_in_full(const Values *values, size_t param, const Reading *reading);

/* "240.0 °C", "OFF": the text with its unit where it has one. */
ValueText value_with_unit(const Values *values, size_t param, const Reading *reading);

/* Text that value_parse takes back as the same value, however long its names are. */
ValueText value_spell_exactly(const Values *values, size_t param, const Reading *reading);

/* "0.0 to 400.0 °C, or OFF". */
void value_describe_range(const Values *values, size_t param, char *out, size_t size);

/* Takes text exactly, with or without the field's unit, or refuses it; it never rounds or clamps.
 */
Status value_parse(const Values *values, size_t param, const char *text, Reading *wanted,
                   Error *error);

/* Whether a count is one that value_parse could have given. */
bool value_allows(const Values *values, size_t param, const Field *field, int64_t count);

#endif
