#include "jobs/trace_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/hex.h"
#include "base/text.h"
#include "drivers/driver.h"

enum { FORMAT = 1, FILE_LIMIT = 256 << 20, FIELDS = 4 };
static const char HEADING[] = "; thermcon trace, format ";
static const char NOTHING[] = "-";

void trace_file_begin(FILE *out, const char *port)
{
    char name[256];
    text_copy(name, sizeof name, port);
    text_disarm(name);
    fprintf(out, "%s%d\n; %s: time, line, kind, protocol, bytes ; meaning\n", HEADING, FORMAT,
            name);
}

void trace_file_add(FILE *out, const TraceEntry *entry)
{
    char meaning[256];
    language_begin_english();
    trace_meaning(entry, meaning, sizeof meaning);
    language_end_english();
    fprintf(out, "%s %s %s %s", clock_iso(entry->wall).text,
            entry->line.baud != 0 ? line_text(entry->line).text : NOTHING,
            TRACE_KIND_NAMES[entry->kind],
            entry->protocol != NULL ? entry->protocol->name : NOTHING);
    for (size_t i = 0; i < entry->bytes.count; i++)
        fprintf(out, " %02X", entry->bytes.bytes[i]);
    fprintf(out, " ; %s\n", meaning);
}

Status trace_file_save(const char *path, const char *port, const Trace *trace, Error *error)
{
    Draft draft;
    const Status status = draft_open(&draft, path, error);
    if (status != STATUS_OK)
        return status;
    trace_file_begin(draft.stream, port);
    for (uint64_t number = trace_oldest(trace); number < trace->total; number++)
        trace_file_add(draft.stream, trace_entry(trace, number));
    return draft_commit(&draft, error);
}

static bool parse_line(char *line, TraceEntry *entry, uint8_t *bytes)
{
    const char *fields[FIELDS];
    char *rest = NULL;
    for (size_t i = 0; i < FIELDS; i++) {
        fields[i] = strtok_r(i == 0 ? line : NULL, " \t", &rest);
        if (fields[i] == NULL)
            return false;
    }
    const int kind = text_find(fields[2], TRACE_KIND_NAMES, TRACE_KIND_COUNT);
    const Protocol *protocol = driver_protocol_named(fields[3]);
    Error error;
    *entry = (TraceEntry){.protocol = protocol, .bytes = {bytes, 0}};
    if (kind < 0 || !clock_parse_iso(fields[0], &entry->wall) ||
        (protocol == NULL && strcmp(fields[3], NOTHING) != 0) ||
        (strcmp(fields[1], NOTHING) != 0 &&
         line_parse(fields[1], &entry->line, &error) != STATUS_OK))
        return false;
    entry->kind = (TraceKind)kind;
    for (const char *pair = strtok_r(NULL, " \t", &rest); pair != NULL;
         pair = strtok_r(NULL, " \t", &rest)) {
        uint32_t byte = 0;
        if (strlen(pair) != 2 || !hex_read(pair, 2, &byte) || entry->bytes.count == HEARD_LIMIT)
            return false;
        bytes[entry->bytes.count++] = (uint8_t)byte;
    }
    return true;
}

static Status read_lines(const char *path, char *rest, TraceVisitor visit, void *context,
                         Error *error)
{
    bool headed = false;
    for (uint32_t number = 1; rest != NULL; number++) {
        char *line = text_trim(text_cut_line(&rest));
        int64_t format = 0;
        if (text_starts_with(line, HEADING)) {
            headed = true;
            if (!integer_parse(line + strlen(HEADING), 1, FORMAT, &format))
                return FAIL(error, STATUS_INVALID, "%s:%u: this trace needs a newer thermcon", path,
                            number);
        }
        line[strcspn(line, ";")] = '\0';
        uint8_t bytes[HEARD_LIMIT];
        TraceEntry entry;
        /* A few words on top, for whoever gets the bug report, do no harm. */
        if (!headed || line[0] == '\0')
            continue;
        if (!parse_line(line, &entry, bytes))
            return FAIL(error, STATUS_INVALID,
                        "%s:%u: expected time, line, kind, protocol and bytes in hex", path,
                        number);
        visit(context, &entry);
    }
    return headed ? STATUS_OK
                  : FAIL(error, STATUS_INVALID, "%s is no trace; --trace FILE saves one", path);
}

Status trace_file_read(const char *path, TraceVisitor visit, void *context, Error *error)
{
    char *text = NULL;
    Status status = file_read_text(path, FILE_LIMIT, &text, error);
    if (status == STATUS_OK)
        status = read_lines(path, text, visit, context, error);
    free(text);
    return status;
}
