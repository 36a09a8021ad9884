/* Reading and building packets. Running over an end sets a flag, to be checked once at the end. */
#ifndef THERMCON_PROFINET_PACKET_H
#define THERMCON_PROFINET_PACKET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PACKET_LIMIT = 8192 };

typedef struct {
    const uint8_t *at;
    size_t left;
    bool little; /* low byte first */
    bool failed;
} Reader;

typedef struct {
    uint8_t bytes[PACKET_LIMIT];
    size_t length;
    bool little;
    bool failed;
} Packet;

/* Past the end, these give zeros. */
uint8_t get8(Reader *reader);
uint16_t get16(Reader *reader);
uint32_t get32(Reader *reader);
void get_bytes(Reader *reader, void *out, size_t count);

/* The next bytes as a reader of their own, high byte first. */
Reader get_part(Reader *reader, size_t count);

/* A device's text, trimmed and disarmed. */
void get_text(Reader *reader, size_t count, char *out, size_t size);

void put8(Packet *packet, uint32_t value);
void put16(Packet *packet, size_t value);
void put32(Packet *packet, size_t value);

/* NULL stands for zeros. */
void put_bytes(Packet *packet, const void *bytes, size_t count);

/* A length field, which put_length_end sets to what has been put since. */
size_t put_length(Packet *packet);
void put_length_end(Packet *packet, size_t mark);

Reader packet_reader(const Packet *packet);

/* PROFINET's blocks: a type, a length and the version 1.0. The first ends with put_length_end. */
size_t put_block(Packet *packet, uint16_t type);

/* False at the end, and where the block is cut short, which also fails the reader. */
bool get_block(Reader *reader, uint16_t *type, Reader *body);

#endif
