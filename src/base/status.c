#include "base/status.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"

void error_format(Error *error, const char *format, ...)
{
    Error next;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(next.text, sizeof next.text, format, arguments);
    va_end(arguments);
    text_disarm(next.text);
    *error = next;
}
