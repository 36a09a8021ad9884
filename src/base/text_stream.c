#include "base/text_stream.h"

#include <stdlib.h>

/* Both fail only when memory runs out, and then end the program as memory_new does. */
FILE *text_stream_open(TextStream *stream)
{
    stream->file = open_memstream(&stream->text, &stream->length);
    if (stream->file == NULL)
        abort();
    return stream->file;
}

char *text_stream_close(TextStream *stream)
{
    if (fclose(stream->file) != 0)
        abort();
    if (stream->length > 0 && stream->text[stream->length - 1] == '\n')
        stream->text[stream->length - 1] = '\0';
    return stream->text;
}
