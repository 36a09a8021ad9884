#ifndef THERMCON_BASE_STATUS_H
#define THERMCON_BASE_STATUS_H

#include "base/language.h"

typedef enum {
    STATUS_OK,
    STATUS_TIMEOUT,     /* nothing answered */
    STATUS_GARBLED,     /* something answered, but not readably */
    STATUS_DOUBTFUL,    /* the replies may not have been the answers to our requests */
    STATUS_REFUSED,     /* the device answered with an error code */
    STATUS_MISMATCH,    /* the device is not, or does not hold, what was expected */
    STATUS_UNCONFIRMED, /* a write was acknowledged, but cannot be read back */
    STATUS_PORT,        /* the port cannot be opened, or has gone */
    STATUS_INVALID,     /* a wrong call, value or file; nothing was written */
    STATUS_UNSUPPORTED, /* the device has no such function; nothing was written */
    STATUS_DIFFERENT,   /* a comparison found differences */
    STATUS_CONSENT,     /* the user must agree first; the message is the question */
    STATUS_DEFERRED,    /* background work stepped aside, and is to be tried again */
} Status;

enum { ERROR_TEXT_SIZE = 512 };

/* One line that names the cause and, where there is one, the cure. */
typedef struct {
    char text[ERROR_TEXT_SIZE];
} Error;

/* It translates the format. The arguments may point into the error itself, so that a caller can add
 * context. */
void error_format(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* As strerror. */
const char *error_of_errno(int number);

/* A macro, so that static analysers see which status is returned. */
#define FAIL(error, status, ...) (error_format((error), __VA_ARGS__), (status))

#endif
