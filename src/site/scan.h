/* The list of probes that make up a scan, likeliest first. */
#ifndef THERMCON_SITE_SCAN_H
#define THERMCON_SITE_SCAN_H

#include "drivers/driver.h"
#include "site/forecast.h"

typedef struct {
    bool families[DRIVER_COUNT];   /* none: those that are scanned by default */
    bool addresses[ADDRESS_COUNT]; /* none: all */
    LineSettings line;             /* a baud of 0: each family's factory setting */
    bool all_lines;
    bool over_modbus_tcp; /* which leaves out the other families, and all lines but one */
} ScanOptions;

typedef struct {
    const Driver *driver;
    LineSettings line; /* a baud of 0: the driver's choice */
    uint8_t address;
    uint16_t line_rank;
    uint32_t order;
    bool is_expected;
} Probe;

typedef struct {
    ScanOptions options;
    Probe *probes;
    size_t count;
    size_t done;
    bool active;
    LineSettings listened; /* where it last listened for units that send unasked */
    Micros started;        /* tells one scan from the next */
    Forecast forecast;
    Micros window;
    uint64_t noise_before;
} Scan;

/* Takes "tlk,ssc" and "1-32,40". */
Status scan_parse_families(const char *text, ScanOptions *options, Error *error);
Status scan_parse_addresses(const char *text, ScanOptions *options, Error *error);

/* Fails where no chosen family has any of the chosen addresses. */
Status scan_check_options(const ScanOptions *options, Error *error);

bool scan_covers(const ScanOptions *options, const Driver *driver);
bool scan_covers_address(const ScanOptions *options, const Driver *driver, uint32_t address);

/* `window` is the user's timeout, or 0. */
void scan_start(Scan *scan, const ScanOptions *options, Micros window);

/* Puts a probe for a device that should be there before the others of a scan that has not begun. */
void scan_expect(Scan *scan, const Driver *driver, LineSettings line, uint8_t address);

/* A network's scan is one question to all, and has no probes. */
void scan_start_discovery(Scan *scan);
void scan_free(Scan *scan);

/* The next probe is done, and took so long. */
void scan_advance(Scan *scan, bool found, Micros taken);

/* The bus was used so long for polling or loading. */
void scan_note_other_work(Scan *scan, Micros taken);

/* Where one device was found, its neighbours are likely to be set the same. */
void scan_prefer_line(Scan *scan, const Driver *driver, LineSettings line);

/* True during the first few addresses, where most devices are. */
bool scan_is_opening(const Scan *scan);

/* With so many devices listed, each polled once in `interval`; 0 where none is polled. */
Micros scan_time_left(const Scan *scan, size_t devices, Micros interval);

#endif
