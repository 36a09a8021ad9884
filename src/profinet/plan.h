/* What a connection expects of a station, and where each submodule lies in the cyclic frames. */
#ifndef THERMCON_PROFINET_PLAN_H
#define THERMCON_PROFINET_PLAN_H

#include "profinet/packet.h"

enum { SUBMODULE_LIMIT = 48, RECORD_LIMIT = 64, CYCLIC_LIMIT = 1440, SHORTEST_CYCLIC = 40 };

/* As the station sees them. */
typedef enum { FLOW_IN, FLOW_OUT, FLOW_COUNT } Flow;

typedef struct {
    uint32_t api;
    uint16_t slot;
    uint16_t subslot;
    uint32_t module_number;
    uint32_t number;
    uint16_t lengths[FLOW_COUNT];
    bool is_image; /* its data are the application's */
    const char *name;

    /* In that flow's frame: the data, which their provider's status follows, and the other flow's
     * consumer status. */
    uint16_t data_at[FLOW_COUNT];
    uint16_t consumer_at[FLOW_COUNT];
} Submodule;

typedef struct {
    size_t submodule;
    uint16_t index;
    const uint8_t *bytes;
    size_t length;
} Record;

typedef struct {
    Submodule submodules[SUBMODULE_LIMIT];
    size_t count;
    Record records[RECORD_LIMIT]; /* the defaults, in the order to write them */
    size_t record_count;
    uint16_t send_clock; /* in 31.25 µs */
    uint16_t ratio;
    uint16_t watchdog; /* in cycles */
    uint16_t instance;
    bool advanced_startup;
    size_t frame_lengths[FLOW_COUNT];
} Plan;

/* One without any data counts as an input. */
bool submodule_provides(const Submodule *submodule, Flow flow);

/* Sets the places and the frames' lengths. False where they do not fit a frame. */
bool plan_lay_out(Plan *plan);
int64_t plan_cycle(const Plan *plan); /* in µs */

typedef struct {
    uint16_t counter;
    bool is_valid; /* the frame as a whole */
    bool is_good;  /* its provider runs, and vouches for the image */
    bool has_diagnosis;
} CyclicState;

/* What follows the frame ID. The image is the data of its submodules, one after another. */
void cyclic_put(Packet *packet, const Plan *plan, Flow flow, const uint8_t *image,
                CyclicState state);

/* False for a wrong length. */
bool cyclic_parse(Reader body, const Plan *plan, Flow flow, uint8_t *image, CyclicState *state);

#endif
