/* The elements of an XML file as a tree, without their namespaces and text. */
#ifndef THERMCON_PROFINET_XML_H
#define THERMCON_PROFINET_XML_H

#include <stdint.h>

#include "base/memory.h"
#include "base/status.h"

typedef struct Element {
    const char *name;
    const char **attributes; /* names and values in turn, and then NULL */
    uint32_t line;
    struct Element *parent;
    struct Element *first;
    struct Element *last;
    struct Element *next;
} Element;

/* Elements of the `skipped` names, a list that ends in NULL, are left out with all that is in them.
 */
Status xml_read(Arena *arena, const char *path, const char *const *skipped, const Element **root,
                Error *error);

/* These take NULL, and give NULL or the fallback where there is none. A path is names with /
 * between. */
const Element *xml_child(const Element *element, const char *path);
const Element *xml_next(const Element *element); /* of the same name */
const char *xml_attribute(const Element *element, const char *name, const char *fallback);

#endif
