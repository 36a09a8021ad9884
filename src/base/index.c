#include "base/index.h"

#include <search.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"

typedef struct {
    const char *name;
    void *thing;
} Entry;

static int compare_entries(const void *a, const void *b)
{
    return text_compare(((const Entry *)a)->name, ((const Entry *)b)->name);
}

void *index_put(Index *index, const char *name, void *thing)
{
    Entry *entry = memory_new(1, sizeof *entry);
    *entry = (Entry){name, thing};
    Entry **found = tsearch(entry, &index->root, compare_entries);
    if (found == NULL)
        abort();
    if (*found == entry)
        return NULL;
    void *before = (*found)->thing;
    **found = *entry;
    free(entry);
    return before;
}

void *index_get(const Index *index, const char *name)
{
    const Entry wanted = {name, NULL};
    Entry *const *found = tfind(&wanted, &index->root, compare_entries);
    return found == NULL ? NULL : (*found)->thing;
}

void index_clear(Index *index)
{
    tdestroy(index->root, free);
    index->root = NULL;
}
