#include "sim/habits.h"

#include "base/text.h"

static bool take_address(char **rest, char separator, uint32_t *address)
{
    const char *text = text_split(rest, separator);
    int64_t number = 0;
    const bool good = text != NULL && integer_parse(text, 0, UINT16_MAX, &number);
    *address = (uint32_t)number;
    return good;
}

static bool take_moves(char *rest, Habits *habits)
{
    for (habits->move_count = 0; rest != NULL && habits->move_count < MOVE_LIMIT;
         habits->move_count++) {
        char *item = text_split(&rest, ',');
        Move *move = &habits->moves[habits->move_count];
        if (!take_address(&item, '-', &move->first) || !take_address(&item, '+', &move->last) ||
            !take_address(&item, ',', &move->by))
            return false;
    }
    return rest == NULL;
}

static bool take_mirror(char *rest, const Model *model, Habits *habits)
{
    size_t *const rows[] = {&habits->decimals, &habits->whole_numbers};
    bool good = take_address(&rest, ',', &habits->mirror);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *key = text_split(&rest, ',');
        *rows[i] = key != NULL ? model_find(model, key) : NO_PARAM;
        good = good && (key == NULL || *rows[i] != NO_PARAM);
    }
    return good && rest == NULL;
}

static bool take_follower(char *rest, const Model *model, Habits *habits)
{
    const size_t follower = model_find(model, text_split(&rest, ':'));
    const size_t leader = rest != NULL ? model_find(model, text_trim(rest)) : NO_PARAM;
    if (follower == NO_PARAM || leader == NO_PARAM)
        return false;
    habits->follower = follower;
    habits->leader = leader;
    return true;
}

Status habits_set(Habits *habits, const Model *model, const char *name, const char *value,
                  Error *error)
{
    static const char *const names[] = {"answers-anywhere", "one-area", "swaps-words",
                                        "restarts-unanswered", "unlocks-at-panel"};
    bool *const switches[] = {&habits->answers_anywhere, &habits->has_one_area,
                              &habits->swaps_words, &habits->restarts_unanswered,
                              &habits->unlocks_at_panel};
    const int place = text_find(name, names, COUNT_OF(names));
    char copy[INI_LINE_LIMIT];
    text_copy(copy, sizeof copy, value);
    if (place >= 0)
        *switches[place] = text_equal(value, "yes");
    const bool good = place >= 0 ? text_equal(value, "yes") || text_equal(value, "no")
                      : text_equal(name, "follows") ? take_follower(copy, model, habits)
                      : text_equal(name, "moved")
                          ? take_moves(copy, habits)
                          : text_equal(name, "mirror") && take_mirror(copy, model, habits);
    return good ? STATUS_OK
                : FAIL(error, STATUS_INVALID, "habit.%s=%s is not understood; see thermcon(1)",
                       name, value);
}
