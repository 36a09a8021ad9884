/* What a Modbus device does that its table has no need to say: a scenario's habit. keys. */
#ifndef THERMCON_SIM_HABITS_H
#define THERMCON_SIM_HABITS_H

#include "table/model.h"

enum { MOVE_LIMIT = 4 };

/* Registers that lie further on than their table says. */
typedef struct {
    uint32_t first;
    uint32_t last;
    uint32_t by;
} Move;

typedef struct {
    bool answers_anywhere; /* with some number, and it drops what function 16 writes there */
    bool has_one_area;     /* of registers, and one of bits, whichever function reads them */
    bool swaps_words;
    bool restarts_unanswered;
    bool unlocks_at_panel;
    Move moves[MOVE_LIMIT];
    size_t move_count;

    /* The first row shows what the second holds; both are 0 where none does. */
    size_t follower;
    size_t leader;

    /* From this address on, each register stands again as two; 0: nowhere. */
    uint32_t mirror;
    size_t decimals;      /* of the plain words, or NO_PARAM */
    size_t whole_numbers; /* the row that does away with those, or NO_PARAM */
} Habits;

/* `name` is the key without "habit.". */
Status habits_set(Habits *habits, const Model *model, const char *name, const char *value,
                  Error *error);

#endif
