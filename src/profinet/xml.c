#include "profinet/xml.h"

#include <errno.h>
#include <expat.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"

enum { SIZE_LIMIT = 64 << 20, DEPTH_LIMIT = 64, ELEMENT_LIMIT = 1000000, CHUNK = 1 << 16 };
static const char TOO_LARGE[] = N_("it is larger than 64 MiB");

typedef struct {
    XML_Parser parser;
    Arena *arena;
    const char *const *skipped;
    Element *open;
    size_t depth;
    size_t skipped_at; /* the depth; 0: nothing is being skipped */
    size_t count;
    const char *trouble;
} Parse;

static uint32_t line_of(const Parse *parse)
{
#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209
    return (uint32_t)XML_GetCurrentLineNumber64(parse->parser);
#else
    return (uint32_t)XML_GetCurrentLineNumber(parse->parser);
#endif
}

static void stop(Parse *parse, const char *trouble)
{
    parse->trouble = trouble;
    XML_StopParser(parse->parser, XML_FALSE);
}

static void begin_element(void *context, const char *name, const char **attributes)
{
    Parse *parse = context;
    const char *colon = strrchr(name, ':');
    name = colon != NULL ? colon + 1 : name;
    if (++parse->depth > DEPTH_LIMIT)
        stop(parse, _("it is nested deeper than 64"));
    for (const char *const *each = parse->skipped; parse->skipped_at == 0 && *each != NULL; each++)
        if (strcmp(*each, name) == 0)
            parse->skipped_at = parse->depth;
    if (parse->skipped_at == 0 && ++parse->count > ELEMENT_LIMIT)
        stop(parse, _("it has more than a million elements"));
    if (parse->skipped_at != 0 || parse->trouble != NULL)
        return;
    size_t count = 0;
    while (attributes[count] != NULL)
        count++;
    Element *parent = parse->open;
    Element *element = arena_new(parse->arena, 1, sizeof *element);
    *element = (Element){arena_text(parse->arena, name),
                         arena_new(parse->arena, count + 1, sizeof(const char *)), line_of(parse),
                         .parent = parent};
    for (size_t i = 0; i < count; i++)
        element->attributes[i] = arena_text(parse->arena, attributes[i]);
    *(parent->last != NULL ? &parent->last->next : &parent->first) = element;
    parse->open = parent->last = element;
}

static void end_element(void *context, const char *name)
{
    (void)name;
    Parse *parse = context;
    if (parse->skipped_at == 0 && parse->trouble == NULL)
        parse->open = parse->open->parent;
    if (parse->skipped_at == parse->depth--)
        parse->skipped_at = 0;
}

static void refuse_doctype(void *context, const char *name, const char *system, const char *public,
                           int has_subset)
{
    (void)name;
    (void)system;
    (void)public;
    (void)has_subset;
    stop(context, _("it has a DOCTYPE, which no GSDML file has"));
}

/* Only names are in such an encoding, so Latin-1 is near enough. */
static int take_code_page(void *context, const char *name, XML_Encoding *encoding)
{
    (void)context;
    for (int i = 0; i < 256; i++)
        encoding->map[i] = i;
    return text_starts_with(name, "windows-125") || text_starts_with(name, "iso-8859-");
}

static bool feed(Parse *parse, FILE *file)
{
    for (size_t total = 0;;) {
        void *room = XML_GetBuffer(parse->parser, CHUNK);
        const size_t count = room != NULL ? fread(room, 1, CHUNK, file) : 0;
        total += count;
        if (total > SIZE_LIMIT || ferror(file) != 0)
            parse->trouble = total > SIZE_LIMIT ? _(TOO_LARGE) : error_of_errno(errno);
        if (parse->trouble != NULL ||
            XML_ParseBuffer(parse->parser, (int)count, count < CHUNK) != XML_STATUS_OK)
            return false;
        if (count < CHUNK)
            return true;
    }
}

Status xml_read(Arena *arena, const char *path, const char *const *skipped, const Element **root,
                Error *error)
{
    struct stat facts;
    if (stat(path, &facts) == 0 && facts.st_size > SIZE_LIMIT)
        return FAIL(error, STATUS_INVALID, "%s: %s", path, _(TOO_LARGE));
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return FAIL(error, STATUS_INVALID, "%s: %s", path, error_of_errno(errno));
    Element *document = arena_new(arena, 1, sizeof *document);
    Parse parse = {XML_ParserCreate(NULL), arena, skipped, .open = document};
    if (parse.parser == NULL)
        abort();
    XML_SetUserData(parse.parser, &parse);
    XML_SetElementHandler(parse.parser, begin_element, end_element);
    XML_SetStartDoctypeDeclHandler(parse.parser, refuse_doctype);
    XML_SetUnknownEncodingHandler(parse.parser, take_code_page, NULL);
    const bool good = feed(&parse, file);
    if (!good)
        error_format(error, "%s:%lu: %s%s", path, (unsigned long)line_of(&parse),
                     parse.trouble != NULL ? "" : _("this is no sound XML: "),
                     parse.trouble != NULL ? parse.trouble
                                           : XML_ErrorString(XML_GetErrorCode(parse.parser)));
    XML_ParserFree(parse.parser);
    fclose(file);
    *root = document->first;
    return good ? STATUS_OK : STATUS_INVALID;
}

const Element *xml_child(const Element *element, const char *path)
{
    while (element != NULL && *path != '\0') {
        const size_t length = strcspn(path, "/");
        element = element->first;
        while (element != NULL &&
               (strncmp(element->name, path, length) != 0 || element->name[length] != '\0'))
            element = element->next;
        path += length + (path[length] == '/');
    }
    return element;
}

const Element *xml_next(const Element *element)
{
    const Element *next = element != NULL ? element->next : NULL;
    while (next != NULL && strcmp(next->name, element->name) != 0)
        next = next->next;
    return next;
}

const char *xml_attribute(const Element *element, const char *name, const char *fallback)
{
    for (size_t i = 0; element != NULL && element->attributes[i] != NULL; i += 2)
        if (strcmp(element->attributes[i], name) == 0)
            return element->attributes[i + 1];
    return fallback;
}
