#include "site/seat.h"

#include <string.h>

#include "base/text.h"

Status seat_parse(const char *text, Seat *seat, Error *error)
{
    NameText copy;
    text_copy(copy.text, sizeof copy.text, text);
    char *port = copy.text;
    int64_t number = 0;
    const Status status = device_name_parse(text_split(&port, '@'), &seat->name, error);
    if (status == STATUS_OK && port != NULL && !integer_parse(port, 1, PROJECT_PORT_LIMIT, &number))
        return FAIL(error, STATUS_INVALID,
                    "\"%s\": give the number of a project's port after the @", text);
    seat->port = (uint32_t)number;
    return status;
}

NameText seat_text(Seat seat)
{
    NameText out = device_name_text(seat.name);
    if (seat.port > 1)
        text_append(out.text, sizeof out.text, "@%u", seat.port);
    return out;
}

bool seat_shares_controller(const Seat *a, const Seat *b)
{
    return a->port == b->port && a->name.address == b->name.address &&
           a->name.driver->protocol == b->name.driver->protocol &&
           strcmp(a->name.station, b->name.station) == 0;
}

bool seat_equal(const Seat *a, const Seat *b)
{
    return a->name.zone == b->name.zone && seat_shares_controller(a, b);
}

Seat seat_of_controller(Seat seat)
{
    seat.name.zone = 0;
    return seat;
}
