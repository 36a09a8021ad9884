#include "table/procedure.h"

#include <string.h>

#include "base/text.h"

enum { PAUSE_LIMIT_MS = 60000 };

static Status add_condition(Arena *arena, char *text, Conditions *conditions, Error *error)
{
    if (conditions->count == CONDITION_LIMIT)
        return FAIL(error, STATUS_INVALID, "more than %d conditions in one line", CONDITION_LIMIT);
    Condition condition = {NULL};
    const Status status = condition_parse(arena, text, &condition, error);
    if (status == STATUS_OK)
        conditions->items[conditions->count++] = condition;
    return status;
}

Status conditions_parse(Arena *arena, char *text, Conditions *conditions, Error *error)
{
    Status status = STATUS_OK;
    while (status == STATUS_OK && text != NULL)
        status = add_condition(arena, text_split(&text, ','), conditions, error);
    return status;
}

static Status parse_put(char *text, const char *name, Put *put, Error *error)
{
    const char *target = text_split(&text, ':');
    if (text == NULL)
        return FAIL(error, STATUS_INVALID, "%s= takes KEY:VALUE", name);
    *put = (Put){target, .value = text_trim(text)};
    put->is_address = place_parse(target, &put->place);
    return place_is_writable(put->place.area)
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "%s cannot be written", target);
}

static Status parse_item(Arena *arena, char *item, Procedure *procedure, Error *error)
{
    const bool is_put = item[strcspn(item, "=:")] != '=';
    if (is_put && procedure->put_count == PUT_LIMIT)
        return FAIL(error, STATUS_INVALID, "more than %d writes in one line", PUT_LIMIT);
    if (is_put)
        return parse_put(item, procedure->name, &procedure->puts[procedure->put_count++], error);
    const char *name = text_split(&item, '=');
    item = text_trim(item);
    if (text_equal(name, "shows") || text_equal(name, "if"))
        return add_condition(
            arena, item, text_equal(name, "if") ? &procedure->only_if : &procedure->shows, error);
    if (text_equal(name, "back"))
        return parse_put(item, name, &procedure->back, error);
    if (text_equal(name, "stops") && (text_equal(item, "yes") || text_equal(item, "no"))) {
        procedure->stops_control = text_equal(item, "yes");
        return STATUS_OK;
    }
    return text_equal(name, "pause") &&
                   clock_parse_milliseconds(item, 0, PAUSE_LIMIT_MS, &procedure->pause)
               ? STATUS_OK
               : FAIL(error, STATUS_INVALID, "%s=%s is not understood; see thermcon-tables(5)",
                      name, item);
}

Status procedure_parse(Arena *arena, char *text, Procedure *procedure, Error *error)
{
    /* What ends the line and names no target follows a decimal comma. */
    char *comma = strrchr(text, ',');
    if (comma != NULL && comma[1] >= '0' && comma[1] <= '9' && strchr(comma, ':') == NULL)
        *comma = '.';
    Status status = STATUS_OK;
    while (status == STATUS_OK && text != NULL)
        status = parse_item(arena, text_split(&text, ','), procedure, error);
    if (status == STATUS_OK && procedure->put_count == 0)
        return FAIL(error, STATUS_INVALID, "%s= takes KEY:VALUE", procedure->name);
    return status;
}

bool procedure_takes_argument(const Procedure *procedure)
{
    for (size_t i = 0; i < procedure->put_count; i++)
        if (strcmp(procedure->puts[i].value, PUT_ARGUMENT) == 0)
            return true;
    return false;
}
