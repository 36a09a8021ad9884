/* A channel's values over time: every sample as a series, or a day of them in bounded memory. */
#ifndef THERMCON_SITE_HISTORY_H
#define THERMCON_SITE_HISTORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { CURVE_PV, CURVE_SP, CURVE_OUT, CURVE_COUNT } Curve;
enum { MARK_EDIT = 1, MARK_ALARM = 2 };

/* Times are seconds. NAN is a gap. */
typedef struct {
    double time;
    float values[CURVE_COUNT];
    uint8_t marks;
} Moment;

/* In the order of time. A zeroed Series is empty; the owner frees the items. */
typedef struct {
    Moment *items;
    size_t count;
} Series;

void series_add(Series *series, Moment moment);

/* The first moment at or after the time, or the count. */
size_t series_find(const Series *series, double time);

/* The extremes within a span of time, so that no spike is lost. A zeroed Bucket is empty. */
typedef struct {
    float lowest[CURVE_COUNT];
    float highest[CURVE_COUNT];
    uint8_t has;  /* bit n: Curve n */
    uint8_t gaps; /* likewise */
    uint8_t marks;
} Bucket;

/* Each of these fills zeroed buckets that share the span evenly. */
void series_spread(const Series *series, double from, double to, Bucket *buckets, size_t count);

typedef struct History History;

/* It is freed with free(). */
History *history_new(void);
size_t history_size(void);

/* After a silence longer than `patience`, a gap lies before the moment. */
void history_add(History *history, Moment moment, double patience);
void history_spread(const History *history, double from, double to, Bucket *buckets, size_t count);

/* Adds the span's moments, as finely as they are still known. */
void history_recall(const History *history, double from, double to, Series *series);

#endif
