#include "write/job.h"

#include <stdarg.h>
#include <string.h>

#include "base/text.h"

Status job_begin(WriteJob *job, Port *port, Error *error)
{
    if (port->writer != NULL && port->writer != job)
        return FAIL(error, STATUS_DEFERRED, "another write is under way on %s", port->name);
    port->writer = job;
    job->depth++;
    return STATUS_OK;
}

void job_end(WriteJob *job, Port *port)
{
    if (--job->depth == 0)
        port->writer = NULL;
}

PortName *job_port_name(WriteJob *job, const Port *port)
{
    if (strcmp(job->port_name.given.text, port->name) != 0) {
        waiter_unlock(&port->waiter);
        job->port_name = port_name_of(port->name, &port->options);
        waiter_lock(&port->waiter);
    }
    return &job->port_name;
}

Status job_check_stop(const WriteJob *job, const Port *port, Error *error)
{
    const bool is_cancelled = job->is_cancelled || (job->whole != NULL && job->whole->is_cancelled);
    if (is_cancelled && job->purpose != PURPOSE_WRITE)
        return FAIL(error, STATUS_DEFERRED, "interrupted");
    return waiter_check_stop(&port->waiter, job->purpose, error);
}

bool job_has_consent(WriteJob *job, Consent consent)
{
    if ((job->consents & (uint32_t)consent) != 0)
        return true;
    job->asked = consent;
    return false;
}

void job_warn(WriteJob *job, const char *format, ...)
{
    char text[2 * ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, _(format), arguments);
    va_end(arguments);
    if (strstr(job->warnings, text) == NULL)
        text_join(job->warnings, sizeof job->warnings, "\n", text);
}

/* FNV-1a, with the text's end. */
uint64_t job_fingerprint(uint64_t so_far, const char *text)
{
    uint64_t hash = so_far != 0 ? so_far : UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0, length = strlen(text); i <= length; i++)
        hash = (hash ^ (unsigned char)text[i]) * UINT64_C(0x100000001B3);
    return hash;
}
