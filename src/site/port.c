#include "site/port.h"

#include <stdlib.h>

Port *port_new(const PortKind *kind, const char *name, PortOptions options)
{
    Port *port = memory_new(1, sizeof *port);
    port->kind = kind;
    port->name = memory_copy_text(name);
    port->options = options;
    waiter_init(&port->waiter);
    if (port_has_wire(port))
        kind->create(port);
    return port;
}

void port_free(Port *port)
{
    if (port == NULL)
        return;
    if (port_has_wire(port))
        port->kind->destroy(port);
    scan_free(&port->scan);
    trace_free(&port->trace);
    waiter_destroy(&port->waiter);
    free(port->name);
    free(port);
}

Status port_connect(Port *port, Error *error)
{
    return port_has_wire(port) ? port->kind->connect(port, error) : STATUS_OK;
}

bool port_is_gone(const Port *port)
{
    return port_has_wire(port) && !port->kind->is_open(port);
}

bool port_has_failed(const Port *port)
{
    return port_is_gone(port) && port->trouble.text[0] != '\0';
}

void port_pause(Port *port, Micros span)
{
    const Micros until = clock_now() + span;
    Error error;
    while (port_has_wire(port) && clock_now() < until &&
           port->kind->idle(port, until, &error) == STATUS_OK) {
    }
}

bool port_has_wire(const Port *port)
{
    return port->kind->connect != NULL;
}

void port_start_scan(Port *port, const ScanOptions *options)
{
    if (port_has_wire(port))
        port->kind->start_scan(port, options);
    waiter_wake(&port->waiter);
}

void port_diagnose(const Port *port, Diagnosis *diagnosis)
{
    diagnosis->count = 0;
    if (port_has_wire(port))
        port->kind->diagnose(port, diagnosis);
}
