#ifndef THERMCON_BASE_MEMORY_H
#define THERMCON_BASE_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))

/* Every input is bounded, so these abort when memory runs out. New memory is zeroed. */
void *memory_new(size_t count, size_t size) __attribute__((returns_nonnull));
char *memory_copy_text(const char *text) __attribute__((returns_nonnull));

/* Makes room for item number `count` of a list that only ever grew through this function. */
void *memory_extend(void *items, size_t count, size_t size) __attribute__((returns_nonnull));

/* Memory that is freed all at once. A zeroed Arena is empty. */
typedef struct {
    struct ArenaBlock *newest;
} Arena;

void *arena_new(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
char *arena_text(Arena *arena, const char *text) __attribute__((returns_nonnull));
char *arena_format(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
void arena_free(Arena *arena);

#endif
