#include "table/model.h"

#include <string.h>

#include "base/text.h"

/* Compares part by part, so that alarm.3 is alarm.03. Returns what is left of the key, or NULL. */
static const char *after_parts(const char *key, const char *asked)
{
    for (;;) {
        while (key[0] == '0' && key[1] >= '0' && key[1] <= '9')
            key++;
        while (asked[0] == '0' && asked[1] >= '0' && asked[1] <= '9')
            asked++;
        char part[32];
        const size_t length = strcspn(asked, ".");
        if (length >= sizeof part || length != strcspn(key, "."))
            return NULL;
        memcpy(part, asked, length);
        part[length] = '\0';
        if (!text_starts_with(key, part))
            return NULL;
        if (asked[length] == '\0')
            return key + length;
        if (key[length] == '\0')
            return NULL;
        key += length + 1;
        asked += length + 1;
    }
}

size_t model_find_place(const Model *model, Place place)
{
    for (size_t i = 0; i < model->count; i++) {
        const Param *param = &model->params[i];
        const TableKind kind = param->table->kind;
        if ((kind == TABLE_CODES || kind == TABLE_REGISTERS) && param->position == place.address &&
            param->row->place.area == place.area)
            return i;
    }
    return NO_PARAM;
}

static size_t find_own(const Model *model, const char *key)
{
    Place place;
    if (text_starts_with(key, "0x") && place_parse(key, &place)) {
        const size_t holding = model_find_place(model, place);
        place.area = AREA_INPUT;
        return holding != NO_PARAM ? holding : model_find_place(model, place);
    }
    for (size_t i = 0; i < model->count; i++) {
        const char *left = after_parts(model->params[i].key, key);
        if (left != NULL && left[0] == '\0')
            return i;
    }
    return NO_PARAM;
}

Role model_common_role(const Model *model, const char *key)
{
    const int role = text_find(key, ROLE_NAMES, ROLE_COUNT);
    if (role < ROLE_FIRST_KEY || role > ROLE_LAST_KEY)
        return ROLE_NONE;
    for (size_t i = 0; i < model->count; i++)
        if (after_parts(model->params[i].key, key) != NULL)
            return ROLE_NONE;
    return (Role)role;
}

size_t model_find(const Model *model, const char *key)
{
    const Role role = model_common_role(model, key);
    /* Which setpoint is in use, only the values tell. */
    if (role == ROLE_NONE || role == ROLE_SETPOINT)
        return find_own(model, key);
    return model_find_role(model, role, role == ROLE_SP_SELECT ? 0 : 1);
}

size_t model_find_target(const Model *model, const Put *put)
{
    if (!put->is_address)
        return model_find(model, put->target);
    if (put->is_bare)
        return NO_PARAM;
    /* A command may share its address with a longer value that is only read. */
    const size_t param = model_find_place(model, put->place);
    const Row *row = param != NO_PARAM ? model->params[param].row : NULL;
    return row != NULL && (row->writable || row->length == 1) ? param : NO_PARAM;
}

uint32_t param_word_order(const Param *param, uint32_t bits)
{
    return param->is_low_word_first && param->row->length == 2 ? bits << 16U | bits >> 16U : bits;
}

bool param_is_limited_by(const Param *param, size_t other)
{
    for (size_t i = 0; i < param->gates.count; i++)
        if (param->gates.items[i].param == other)
            return true;
    return param->lower.param == other || param->upper.param == other;
}

size_t model_find_like(const Model *model, const Model *other, size_t param)
{
    const char *key = other->params[param].key;
    return param < model->count && strcmp(model->params[param].key, key) == 0
               ? param
               : find_own(model, key);
}

bool model_in_group(const Param *param, const char *group)
{
    /* "alarm" also names the headings "Alarms" and "Alarm 2". */
    const char *heading = param->english.heading;
    const char *left = text_starts_with(heading, group) ? heading + strlen(group) : "?";
    return after_parts(param->key, group) != NULL ||
           (group[0] != '\0' && (left[0] == '\0' || left[0] == ' ' || strcmp(left, "s") == 0));
}

size_t model_find_role(const Model *model, Role role, uint8_t channel)
{
    for (size_t i = 0; i < model->count; i++) {
        const Param *param = &model->params[i];
        if (param->role == role && param->table != model->program &&
            (channel == 0 || param->channel == channel))
            return i;
    }
    return NO_PARAM;
}

size_t model_find_flag(const Model *model, Flag flag)
{
    for (size_t i = 0; i < model->count; i++)
        if (model->params[i].row->flags[flag] != 0)
            return i;
    return NO_PARAM;
}

size_t model_segment_param(const Model *model, uint32_t segment, size_t row)
{
    const Table *program = model->program;
    if (program == NULL || segment < program->first_record ||
        segment - program->first_record >= program->record_count)
        return NO_PARAM;
    return model->first_segment_param + (segment - program->first_record) * program->row_count +
           row;
}

size_t model_segment_role(const Model *model, uint32_t segment, Role role)
{
    const size_t first = model_segment_param(model, segment, 0);
    for (size_t i = 0; first != NO_PARAM && i < model->program->row_count; i++)
        if (model->params[first + i].role == role)
            return first + i;
    return NO_PARAM;
}

const AlarmText *model_alarm_text(const Model *model, int64_t code)
{
    for (size_t i = 0; i < model->alarm_text_count; i++)
        if (model->alarm_texts[i].label->code == code)
            return &model->alarm_texts[i];
    return NULL;
}

bool model_same_record(const Param *a, const Param *b)
{
    return a == b ||
           (a->table == b->table && table_has_records(a->table) && a->record == b->record);
}

bool model_takes_meaning(const Model *model, size_t param, size_t from)
{
    const Param *own = &model->params[param];
    const bool is_temperature =
        strcmp(own->unit, "°") == 0 || (own->unit_from != NO_PARAM && own->unit[0] == '\0');
    return own->factor.param == from || own->unit_from == from || own->per_from == from ||
           own->choices_from == from ||
           (model->params[from].row->gives != GIVES_NOTHING && is_temperature);
}
