#include "bus/trace.h"

#include <stdlib.h>
#include <string.h>

#include "base/hex.h"
#include "base/memory.h"
#include "base/text.h"

const char *const TRACE_KIND_NAMES[TRACE_KIND_COUNT] = {
    N_("sent"),   N_("reply"),   N_("echo"),    N_("late"),  N_("second"),  N_("request"),
    N_("answer"), N_("unasked"), N_("damaged"), N_("noise"), N_("silence"),
};

void trace_add(Trace *trace, TraceEntry entry)
{
    TraceEntry *place = &trace->entries[trace->total++ % TRACE_LENGTH];
    uint8_t *copy = memory_new(entry.bytes.count, 1);
    if (entry.bytes.count > 0)
        memcpy(copy, entry.bytes.bytes, entry.bytes.count);
    free((void *)place->bytes.bytes);
    *place = entry;
    place->bytes.bytes = copy;
    if (trace->watch != NULL)
        trace->watch(trace->context, place);
}

uint64_t trace_oldest(const Trace *trace)
{
    return trace->total > TRACE_LENGTH ? trace->total - TRACE_LENGTH : 0;
}

const TraceEntry *trace_entry(const Trace *trace, uint64_t number)
{
    return &trace->entries[number % TRACE_LENGTH];
}

void trace_free(Trace *trace)
{
    for (size_t i = 0; i < TRACE_LENGTH; i++)
        free((void *)trace->entries[i].bytes.bytes);
}

void trace_meaning(const TraceEntry *entry, char *out, size_t size)
{
    static const char *const remarks[TRACE_KIND_COUNT] = {
        [TRACE_ECHO] = N_("the adapter's echo"),
        [TRACE_DAMAGED] = N_("a reply with a wrong checksum"),
        [TRACE_NOISE] = N_("no frame of a known protocol"),
        [TRACE_SILENCE] = N_("no reply"),
    };
    const bool is_request = entry->kind == TRACE_SENT || entry->kind == TRACE_OTHER_REQUEST;
    const char *remark = remarks[entry->kind];
    out[0] = '\0';
    if (remark == NULL && entry->protocol != NULL && entry->bytes.count > 0)
        entry->protocol->describe(entry->bytes, is_request, out, size);
    else if (remark != NULL)
        text_copy(out, size, _(remark));
    text_disarm(out);
}

static bool is_text(Bytes bytes)
{
    if (bytes.count < 3 || strchr("\r\n", bytes.bytes[bytes.count - 1]) == NULL)
        return false;
    for (size_t i = 0; i < bytes.count; i++)
        if (bytes.bytes[i] > '~' ||
            (bytes.bytes[i] < ' ' && bytes.bytes[i] != '\r' && bytes.bytes[i] != '\n'))
            return false;
    return true;
}

void trace_spell_hex(const TraceEntry *entry, char *out, size_t size)
{
    size_t used = 0;
    for (size_t i = 0; i < entry->bytes.count && used + 3 < size; i++) {
        if (i > 0)
            out[used++] = ' ';
        hex_write(out + used, 2, entry->bytes.bytes[i]);
        used += 2;
    }
    out[used] = '\0';
}

void trace_spell(const TraceEntry *entry, char *out, size_t size)
{
    if (!is_text(entry->bytes)) {
        trace_spell_hex(entry, out, size);
        return;
    }
    out[0] = '\0';
    for (size_t i = 0; i < entry->bytes.count; i++) {
        const uint8_t byte = entry->bytes.bytes[i];
        if (byte == '\r' || byte == '\n')
            text_append(out, size, "\\%c", byte == '\r' ? 'r' : 'n');
        else
            text_append(out, size, "%c", byte);
    }
}
