/* A request and its tries, and keeping in step with a device whose replies do not say what they
 * answer. */
#include "bus/round.h"
#include "bus/turn.h"
#include "bus/unanswered.h"
#include "bus/wire.h"

enum { USER_TRIES = 3, POLL_TRIES = 2, STEP_TRIES = 4 };
/* However short the window, a device that is deaf after a reply has this long, times the try. */
static const Micros RETRY_PAUSE = 100 * MILLISECOND;

/* A device whose reply is pending is asked nothing new: that reply could pass for the answer. */
static Status await_late_replies(Bus *bus, const Peer *peer, Purpose purpose, Error *error)
{
    Status status = waiter_check_turn(bus->waiter, purpose, error);
    while (status == STATUS_OK && bus->unanswered_count > 0 &&
           bus_reply_pending_until(bus, peer) > clock_now()) {
        if (purpose == PURPOSE_POLL)
            return FAIL(error, STATUS_DEFERRED, "a late reply is still awaited");
        status = bus_listen(bus, peer->line, bus_reply_pending_until(bus, peer), error);
        if (status == STATUS_OK)
            status = waiter_check_turn(bus->waiter, purpose, error);
    }
    return status;
}

static Status ask(const Attempt *fresh, Frame *reply, Error *error)
{
    const Request *request = fresh->request;
    const int tries = request->kind == REQUEST_WRITE     ? 1
                      : request->purpose == PURPOSE_POLL ? POLL_TRIES
                                                         : USER_TRIES;
    Attempt attempt = *fresh;
    Status status = attempt_run(&attempt, reply, error);
    const Attempt first = attempt;
    const bool first_was_silent = status == STATUS_TIMEOUT;
    for (int tried = 1; tried < tries; tried++) {
        const bool is_silent =
            status == STATUS_TIMEOUT && (!fresh->peer->doubtful || attempt.cut_off);
        if (!is_silent && (status != STATUS_GARBLED || attempt.doubled))
            break;
        if (waiter_check_turn(fresh->bus->waiter, request->purpose, error) != STATUS_OK)
            return STATUS_DEFERRED;
        bus_counts(fresh->bus, fresh->peer)->retries += !fresh->peer->is_guessed_at;
        attempt = *fresh;
        attempt.least_pause = is_silent ? tried * RETRY_PAUSE : 0;
        status = attempt_run(&attempt, reply, error);
    }
    if (status == STATUS_OK && first_was_silent)
        turn_learn_gap(&first, &attempt);
    return status;
}

/* Replies come in order. So once one has come and the line has fallen still, none is left. */
static Status get_in_step(const Attempt *fresh, Error *error)
{
    Bus *bus = fresh->bus;
    const Status status =
        wire_await_quiet(bus, turn_window(fresh, false), fresh->request->purpose, error);
    bus_sort_heard(bus);
    if (status == STATUS_OK)
        unanswered_give_up(bus, fresh->peer);
    return status;
}

Status bus_exchange(Bus *bus, const Peer *peer, const Request *request, Frame *reply, Error *error)
{
    const bool is_write = request->kind == REQUEST_WRITE;
    if (is_write && (bus->options.read_only || request->purpose != PURPOSE_WRITE))
        return FAIL(error, STATUS_INVALID, "read-only: nothing is written");
    const Attempt fresh = {.bus = bus, .peer = peer, .request = request};
    peer_record(bus, peer)->family = peer->family;
    /* After a request that got no reply, the next reply only shows that they flow again. */
    for (int tried = 0; tried < STEP_TRIES; tried++) {
        Status status = await_late_replies(bus, peer, request->purpose, error);
        const bool is_in_step = !unanswered_is_out_of_step(bus, peer);
        if (status == STATUS_OK)
            status = ask(&fresh, reply, error);
        /* A write is judged by its read-back, whatever its reply. */
        if (status != STATUS_OK || is_in_step || is_write)
            return status;
        status = get_in_step(&fresh, error);
        if (status != STATUS_OK)
            return status;
    }
    return round_doubt(bus, error);
}
