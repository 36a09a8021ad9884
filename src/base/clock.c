#include "base/clock.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/text.h"

static int64_t read_clock(clockid_t id)
{
    struct timespec now;
    clock_gettime(id, &now);
    return now.tv_sec * SECOND + now.tv_nsec / 1000;
}

Micros clock_now(void)
{
    return read_clock(CLOCK_BOOTTIME);
}

Micros clock_asleep(void)
{
    return clock_now() - read_clock(CLOCK_MONOTONIC);
}

bool clock_has_slept(Micros asleep_before)
{
    return clock_asleep() - asleep_before > SECOND;
}

struct timespec clock_monotonic_at(Micros instant)
{
    return clock_timespec(instant - clock_asleep());
}

int64_t clock_wall(void)
{
    return read_clock(CLOCK_REALTIME);
}

struct timespec clock_timespec(Micros span)
{
    if (span < 0)
        span = 0;
    return (struct timespec){.tv_sec = span / SECOND, .tv_nsec = (long)(span % SECOND * 1000)};
}

void clock_sleep(Micros span)
{
    struct timespec left = clock_timespec(span);
    while (nanosleep(&left, &left) != 0 && errno == EINTR) {
    }
}

static struct tm local_time(int64_t wall)
{
    const time_t seconds = wall / SECOND;
    struct tm local = {0};
    localtime_r(&seconds, &local);
    return local;
}

TimeText clock_time_of_day(int64_t wall)
{
    const struct tm local = local_time(wall);
    TimeText time = {""};
    text_format(time.text, sizeof time.text, "%02d:%02d:%02d.%03d", local.tm_hour, local.tm_min,
                local.tm_sec, (int)(wall % SECOND / MILLISECOND));
    return time;
}

TimeText clock_iso(int64_t wall)
{
    const struct tm local = local_time(wall);
    const long offset = labs(local.tm_gmtoff) / 60;
    TimeText time = {""};
    text_format(time.text, sizeof time.text, "%04d-%02d-%02dT%02d:%02d:%02d.%03d%c%02ld:%02ld",
                local.tm_year + 1900, local.tm_mon + 1, local.tm_mday, local.tm_hour, local.tm_min,
                local.tm_sec, (int)(wall % SECOND / MILLISECOND), local.tm_gmtoff < 0 ? '-' : '+',
                offset / 60, offset % 60);
    return time;
}

TimeText clock_to_the_second(const char *iso)
{
    TimeText time = {""};
    text_format(time.text, sizeof time.text, "%.10s %.8s", iso, strlen(iso) > 11 ? iso + 11 : "");
    return time;
}

TimeText clock_span(Micros span)
{
    const long long seconds = (span + SECOND / 2) / SECOND;
    const long long minutes = (seconds + 30) / 60;
    TimeText time = {""};
    if (seconds < 120)
        text_format(time.text, sizeof time.text, "%lld s", seconds);
    else if (minutes < 60)
        text_format(time.text, sizeof time.text, "%lld min", minutes);
    else
        text_format(time.text, sizeof time.text, "%lld h %02lld min", minutes / 60, minutes % 60);
    return time;
}

/* Z, +01, +0100 or +01:00, as seconds; musl's strptime has no %z. Returns the rest, or NULL. */
static const char *parse_offset(const char *text, int64_t *offset)
{
    if (text[0] == 'Z')
        return text + 1;
    if ((text[0] != '+' && text[0] != '-') || strspn(text + 1, "0123456789") < 2)
        return NULL;
    int minutes = ((text[1] - '0') * 10 + text[2] - '0') * 60;
    const char *rest = text + 3 + (text[3] == ':');
    if (strspn(rest, "0123456789") >= 2 && rest[0] < '6') {
        minutes += (rest[0] - '0') * 10 + rest[1] - '0';
        rest += 2;
    }
    *offset = (int64_t)(text[0] == '-' ? -minutes : minutes) * 60;
    return rest;
}

bool clock_parse_iso(const char *text, int64_t *wall)
{
    struct tm fields = {0};
    const char *rest = strptime(text, "%Y-%m-%dT%H:%M:%S.", &fields);
    if (rest == NULL || strspn(rest, "0123456789") != 3)
        return false;
    const int64_t milliseconds = strtol(rest, NULL, 10);
    int64_t offset = 0;
    rest = parse_offset(rest + 3, &offset);
    *wall = (timegm(&fields) - offset) * SECOND + milliseconds * MILLISECOND;
    return rest != NULL && *rest == '\0' && *wall >= 0;
}

bool clock_parse_seconds(const char *text, Micros *span)
{
    Decimal seconds;
    int64_t milliseconds = 0;
    if (!decimal_parse(text, &seconds) || !decimal_count(seconds, (Decimal){1, 3}, &milliseconds) ||
        milliseconds < 0 || milliseconds > INT64_C(86400000))
        return false;
    *span = milliseconds * MILLISECOND;
    return true;
}

bool clock_parse_milliseconds(const char *text, int64_t lowest, int64_t highest, Micros *span)
{
    int64_t milliseconds = 0;
    if (!integer_parse(text, lowest, highest, &milliseconds))
        return false;
    *span = milliseconds * MILLISECOND;
    return true;
}

bool clock_parse_day(const char *text, int64_t *wall)
{
    struct tm day = {.tm_isdst = -1};
    const char *end = strptime(text, "%Y-%m-%d", &day);
    const int typed = day.tm_mday;
    *wall = (int64_t)mktime(&day) * SECOND;
    return end != NULL && *end == '\0' && day.tm_mday == typed;
}
