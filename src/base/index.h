#ifndef THERMCON_BASE_INDEX_H
#define THERMCON_BASE_INDEX_H

/* Finds things by name, in any letter case. It owns neither. A zeroed Index is empty. */
typedef struct {
    void *root;
} Index;

/* Returns what stood under the name before, or NULL. */
void *index_put(Index *index, const char *name, void *thing);
void *index_get(const Index *index, const char *name);
void index_clear(Index *index);

#endif
