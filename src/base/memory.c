#include "base/memory.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_SIZE = 32 * 1024 };

struct ArenaBlock {
    struct ArenaBlock *older;
    size_t used;
    size_t size;
    alignas(max_align_t) unsigned char bytes[];
};

static void *required(void *memory)
{
    if (memory == NULL)
        abort();
    return memory;
}

void *memory_new(size_t count, size_t size)
{
    return required(calloc(GREATER(count, 1), size));
}

char *memory_copy_text(const char *text)
{
    return required(strdup(text));
}

void *memory_extend(void *items, size_t count, size_t size)
{
    /* The capacity is the next power of two, so it need not be stored. */
    if ((count & (count - 1)) == 0)
        items = required(reallocarray(items, count == 0 ? 1 : count * 2, size));
    memset((unsigned char *)items + count * size, 0, size);
    return items;
}

void *arena_new(Arena *arena, size_t count, size_t size)
{
    const size_t alignment = alignof(max_align_t);
    const size_t needed = (count * size + alignment - 1) / alignment * alignment;
    struct ArenaBlock *block = arena->newest;
    if (block == NULL || block->size - block->used < needed) {
        const size_t capacity = GREATER(needed, BLOCK_SIZE);
        block = memory_new(1, sizeof *block + capacity);
        block->older = arena->newest;
        block->size = capacity;
        arena->newest = block;
    }
    void *memory = block->bytes + block->used;
    block->used += needed;
    return memory;
}

char *arena_text(Arena *arena, const char *text)
{
    const size_t size = strlen(text) + 1;
    return memcpy(arena_new(arena, size, 1), text, size);
}

char *arena_format(Arena *arena, const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    char *kept = arena_text(arena, required(length < 0 ? NULL : text));
    free(text);
    return kept;
}

void arena_free(Arena *arena)
{
    while (arena->newest != NULL) {
        struct ArenaBlock *older = arena->newest->older;
        free(arena->newest);
        arena->newest = older;
    }
}
