/* What the bus must know of a protocol. The codecs in drivers/ fill it in. */
#ifndef THERMCON_BUS_PROTOCOL_H
#define THERMCON_BUS_PROTOCOL_H

#include "base/line.h"

enum { FRAME_LIMIT = 600, ADDRESS_COUNT = 256 };

typedef struct {
    uint8_t bytes[FRAME_LIMIT];
    size_t length;
} Frame;

typedef struct {
    const uint8_t *bytes;
    size_t count;
} Bytes;

/* Whether a frame starts at the first of some bytes. */
typedef enum {
    MATCH_NONE,
    MATCH_PARTIAL, /* so far, yes */
    MATCH_DAMAGED, /* it has the shape, but its checksum is wrong */
    MATCH_WHOLE,
} Match;

typedef struct {
    size_t length;
    uint8_t address;
    bool is_request;
    Micros period; /* above 0 for a frame that its device sends unasked */
} Overheard;

typedef struct {
    const char *name;
    const char *family; /* that its devices are called by, until more is known */
    LineSettings factory_line;
    /* What its devices can be set to, likeliest first, with spaces between. */
    const char *bauds;
    const char *formats;
    Micros probe_window; /* from the end of a request to the start of its reply, in a scan */
    Micros reply_window; /* the same for a device that is known to be there */
    Micros gap;          /* silence before a request; at least 3.5 characters in any case */
    Micros recovery;     /* the same after bytes that were not for this device */
    bool replies_name_request;

    /* Where each request gets a number, which its reply repeats: drivers see frames without it. */
    void (*add_number)(Frame *frame, uint16_t number);
    void (*remove_number)(Frame *frame);

    Match (*match_reply)(const Frame *request, Bytes bytes, size_t *length);

    /* Where a gateway may answer in place of a silent device: what it says, or NULL. */
    const char *(*absence)(const Frame *reply);

    /* Any sound frame. Where its shape fits both, `asked` is the request that came before. */
    bool (*recognise)(Bytes bytes, const Frame *asked, Overheard *frame);

    /* Puts a recognised frame into words. */
    void (*describe)(Bytes bytes, bool is_request, char *out, size_t size);
} Protocol;

typedef struct {
    const Protocol *const *items;
    size_t count;
} Protocols;

static inline Bytes frame_bytes(const Frame *frame)
{
    return (Bytes){frame->bytes, frame->length};
}

static inline Bytes bytes_from(Bytes bytes, size_t offset)
{
    return (Bytes){bytes.bytes + offset, bytes.count - offset};
}

#endif
