/* What a device's segments can say, by the roles of their rows. */
#ifndef THERMCON_JOBS_PROGRAM_LAYOUT_H
#define THERMCON_JOBS_PROGRAM_LAYOUT_H

#include "jobs/program_file.h"

/* What says where a program goes on, and where it ends. */
typedef enum {
    LINKED_BY_NUMBER, /* each segment names the next */
    LINKED_BY_LAST,   /* they run in their order, up to the program's last */
    LINKED_BY_TYPE,   /* or up to one of the type "end" */
    LINKED_UNKNOWN,
} Linking;

Linking layout_linking(const Model *model);
bool layout_has(const Model *model, Role role);

/* It has a target and one time, so a ramp and its hold take a segment each. */
bool layout_has_one_time(const Model *model);

/* The code of a type that does that. False where it has none. */
bool layout_find_kind(const Model *model, SegmentKind kind, int64_t *code);

/* The follow-on number that ends a program. Where 0 is a segment, the last can only follow itself.
 */
int64_t layout_end_number(const Model *model, uint32_t last);

/* The same for the row that names the next program. False where it has no such number. */
bool layout_end_program(const Values *values, size_t param, int64_t *code);

/* "" where the segments have no target. */
UnitText layout_unit(const Values *values);

enum { TIME_ROW_LIMIT = 4 };

/* The rows that add up to a time, longest unit first. */
typedef struct {
    size_t params[TIME_ROW_LIMIT];
    Amount minutes[TIME_ROW_LIMIT]; /* in each one's unit */
    size_t count;
} TimeRows;

/* Of COMMON_RAMP or COMMON_HOLD, in a segment of the type that it has. */
TimeRows layout_time_rows(const Values *values, uint32_t segment, CommonColumn column);

/* In minutes. None without rows, and for a time below 0, which no manual explains. */
Amount layout_time_held(const Values *values, const TimeRows *rows);

/* What turns a rate's row into the targets' unit by the hour; none where its own does not tell. */
Amount layout_rate_factor(const Values *values, size_t param, const char *target_unit);

/* The row of a segment's program that is the same as this one of another program. */
size_t layout_program_row(const Model *model, size_t param, uint32_t segment);

/* Whether it holds for the whole program which begins there, and is none of its links. */
bool layout_is_program_setting(const Model *model, size_t param, uint32_t first);

/* What a row holds where a file says nothing of it: its first choice, or the value nearest to 0. */
Reading layout_blank(const Values *values, size_t param);

/* True too for a row that the device does not have now. */
bool layout_is_blank(const Values *values, size_t param);

bool layout_is_time_unit(const Values *values, size_t param);

/* Whether a file carries the row: not a fixed one, nor a time base, which its numbers include. */
bool layout_is_content(const Values *values, size_t param);

/* A row's own column. No name is that of a common column. */
FurtherColumn layout_column(Arena *arena, const Values *values, size_t param);

/* What that column holds for it, in English. */
const char *layout_cell(Arena *arena, const Values *values, size_t param);

/* Where the first ramp of a program in that unit is taken to start; none unless it is a
 * temperature. */
Amount layout_start_temperature(const char *unit);

#endif
