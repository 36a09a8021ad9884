/* A text of any length, made with fprintf. */
#ifndef THERMCON_BASE_TEXT_STREAM_H
#define THERMCON_BASE_TEXT_STREAM_H

#include <stdio.h>

/* It must stay where it is while it is open. */
typedef struct {
    FILE *file;
    char *text;
    size_t length;
} TextStream;

FILE *text_stream_open(TextStream *stream);

/* Without its last line's end. The caller frees it. */
char *text_stream_close(TextStream *stream);

#endif
