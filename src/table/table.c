#include "table/table.h"

#include <string.h>

#include "base/text.h"
#include "table/scaled.h"

const char *const TABLE_HEADINGS[TABLE_KIND_COUNT] = {
    [TABLE_ALARM] = "AlarmParameter-",
    [TABLE_CONTROL] = "ReglerParameter-",
    [TABLE_PROGRAM] = "ProzessProgramm-",
    [TABLE_PROCESS] = "ProtokollC-",
    [TABLE_MESSAGES] = "Meldungen-",
    [TABLE_REGISTERS] = "Registers-",
    [TABLE_CODES] = "Codes-",
    [TABLE_FRAME] = "Frame-",
    [TABLE_IMAGE] = "Image-",
    [TABLE_ALARM_TEXTS] = "AlarmTabelle-",
};

const char *const ROLE_NAMES[ROLE_COUNT] = {
    [ROLE_NONE] = "none",
    [ROLE_PV] = "pv",
    [ROLE_SP] = "sp",
    [ROLE_OUT] = "out",
    [ROLE_ALARM] = "alarm",
    [ROLE_ALARM_CODE] = "alarm-code",
    [ROLE_FAULT] = "fault",
    [ROLE_STATUS] = "status",
    [ROLE_PROGRAM] = "program",
    [ROLE_SEGMENT] = "segment",
    [ROLE_READOUT] = "readout",
    [ROLE_SETPOINT] = "setpoint",
    [ROLE_SP_SELECT] = "sp-select",
    [ROLE_SP_LOW] = "sp-low",
    [ROLE_SP_HIGH] = "sp-high",
    [ROLE_BAND] = "band",
    [ROLE_INTEGRAL] = "integral",
    [ROLE_DERIVATIVE] = "derivative",
    [ROLE_CYCLE] = "cycle",
    [ROLE_OUT_LIMIT] = "out-limit",
    [ROLE_ALARM_HIGH] = "alarm-high",
    [ROLE_ALARM_LOW] = "alarm-low",
    [ROLE_BAND_OVER] = "band-over",
    [ROLE_BAND_UNDER] = "band-under",
    [ROLE_SENSOR_BREAK] = "sensor-break",
    [ROLE_PROGRAM_END] = "program-end",
    [ROLE_TARGET] = "target",
    [ROLE_RAMP] = "ramp",
    [ROLE_RAMP_DOWN] = "ramp-down",
    [ROLE_RAMP_HOURS] = "ramp-hours",
    [ROLE_RAMP_MINUTES] = "ramp-minutes",
    [ROLE_HOLD_HOURS] = "hold-hours",
    [ROLE_HOLD_MINUTES] = "hold-minutes",
    [ROLE_DWELL] = "dwell",
    [ROLE_REPEATS] = "repeats",
    [ROLE_NEXT] = "next",
    [ROLE_TYPE] = "type",
    [ROLE_TIME] = "time",
    [ROLE_LAST_SEGMENT] = "last-segment",
    [ROLE_JUMP] = "jump",
    [ROLE_PASSES] = "passes",
};

const char *const MODE_NAMES[MODE_COUNT] = {NULL, N_("off"), N_("on"), N_("tuning"), N_("manual")};
const char *const FLAG_NAMES[FLAG_COUNT] = {"alarm",  "sensor", "latched", "tuning",
                                            "remote", "manual", "stopped"};
const char *const PHASE_NAMES[PHASE_COUNT] = {"reset", "run", "hold"};
const char *const KIND_NAMES[KIND_COUNT] = {"other", "end",  "ramp", "rate",
                                            "hold",  "step", "jump", "call"};
const char *const NUMBER_TYPE_NAMES[NUMBER_TYPE_COUNT] = {NULL,     "signed", "unsigned",
                                                          "padded", "float",  "milliseconds"};
const char *const ORDER_NAMES[ORDER_COUNT] = {NULL, "high-first", "low-first"};

const char *const BACKUP_NAMES[BACKUP_COUNT] = {NULL,       "no",           "save",
                                                "hardware", "installation", "restore"};
const char *const GIFT_NAMES[GIVES_COUNT] = {NULL, "decimals", "sensor"};
const char *const DEGREES_NAMES[DEGREES_COUNT] = {NULL, "absolute", "difference"};

bool table_kind_of(const char *section_name, TableKind *kind)
{
    for (size_t i = 0; i < TABLE_KIND_COUNT; i++) {
        if (text_starts_with(section_name, TABLE_HEADINGS[i])) {
            *kind = (TableKind)i;
            return true;
        }
    }
    return false;
}

bool table_has_records(const Table *table)
{
    return table->kind == TABLE_ALARM || table->kind == TABLE_CONTROL ||
           table->kind == TABLE_PROGRAM;
}

bool table_is_program(const Table *table)
{
    return table->kind == TABLE_PROGRAM || table->segments.count > 0;
}

uint32_t table_offset(const Table *table, uint32_t copy)
{
    const uint32_t each = GREATER(table->segments.count, 1);
    return copy / each * table->repeat.stride + copy % each * table->segments.stride;
}

bool row_is_raised(const Row *row, int64_t count)
{
    return row->none.count > 0 ? !codes_have(row->none, count) : count != 0;
}

static uint32_t bits_per_cell(TableKind kind)
{
    if (kind == TABLE_REGISTERS || kind == TABLE_CODES)
        return 16;
    return kind == TABLE_FRAME || kind == TABLE_IMAGE ? 8 : 4;
}

Span table_span(const Table *table, const Row *row)
{
    if (row_is_scaled(row))
        return scaled_span(row);
    if (row->part_of != NULL)
        return (Span){0, row->part_mask >> (uint32_t)__builtin_ctz(row->part_mask)};
    if (place_is_bit(row->place.area))
        return (Span){0, 1};
    if (row->type == NUMBER_PADDED)
        return (Span){0, UINT16_MAX};
    const uint32_t bits = LESSER(row->length * bits_per_cell(table->kind), 32);
    const int64_t size = (int64_t)(UINT64_C(1) << bits);
    const bool is_code =
        row->choices.count > 0 || row->choice_list_count > 0 || row->bits.count > 0;
    const bool is_signed = row->type != NUMBER_UNSTATED     ? row->type == NUMBER_SIGNED
                           : row->lower.kind == TERM_NUMBER ? row->lower.number.units < 0
                                                            : !is_code;
    return is_signed ? (Span){-size / 2, size / 2 - 1} : (Span){0, size - 1};
}

int64_t table_count_of(const Table *table, const Row *row, uint32_t bits)
{
    const Span span = table_span(table, row);
    return bits > span.highest ? bits - (span.highest - span.lowest + 1) : bits;
}
