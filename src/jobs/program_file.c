#include "jobs/program_file.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

const char *const COMMON_NAMES[COMMON_COUNT] = {
    [COMMON_TARGET] = "target",   [COMMON_RATE] = "rate",       [COMMON_HOLD] = "hold",
    [COMMON_RAMP] = "ramp",       [COMMON_SEGMENT] = "segment", [COMMON_NEXT] = "next",
    [COMMON_PROGRAM] = "program", [COMMON_FORMAT] = "format",   [COMMON_NOTE] = "note",
};

ProgramStep *program_file_add(ProgramFile *file, uint32_t line)
{
    const char **further = arena_new(&file->arena, file->column_count + 1, sizeof *further);
    for (size_t i = 0; i < file->column_count; i++)
        further[i] = "";
    file->steps = memory_extend(file->steps, file->count, sizeof *file->steps);
    file->steps[file->count] = (ProgramStep){.line = line,
                                             .segment = NO_NUMBER,
                                             .program = NO_NUMBER,
                                             .next = NEXT_ROW,
                                             .further = further};
    return &file->steps[file->count++];
}

const ProgramStep *program_file_find(const ProgramFile *file, int64_t segment)
{
    for (size_t i = 0; segment >= 0 && i < file->count; i++)
        if (file->steps[i].segment == segment)
            return &file->steps[i];
    return NULL;
}

void program_file_free(ProgramFile *file)
{
    arena_free(&file->arena);
    free(file->steps);
    *file = (ProgramFile){.path = NULL};
}

Status program_file_refuse(const ProgramFile *file, uint32_t line, Error *error)
{
    return FAIL(error, STATUS_INVALID, "%s:%u: %s", file->path, line, error->text);
}

void program_notes_add(ProgramNotes *notes, const char *format, ...)
{
    char text[ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (strstr(notes->text, text) == NULL)
        text_join(notes->text, sizeof notes->text, "\n", text);
}
