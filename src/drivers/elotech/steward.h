/* What goes into the output image, cycle by cycle, so that the controller stays as it is. */
#ifndef THERMCON_DRIVERS_ELOTECH_STEWARD_H
#define THERMCON_DRIVERS_ELOTECH_STEWARD_H

#include "drivers/elotech/image.h"
#include "profinet/cycle.h"

/* It is shared with the cycle's thread, and has a lock of its own. */
typedef struct Steward Steward;

/* Its outputs are invalid until steward_engage. */
Steward *steward_new(void);
void steward_free(Steward *steward);
Application steward_application(Steward *steward);

/* Outputs become valid while Remote is off, and with `in_remote` also while it is on. */
void steward_engage(Steward *steward, bool in_remote);

/* False while the inputs are not valid. */
bool steward_inputs(Steward *steward, uint8_t *inputs);
bool steward_is_engaged(Steward *steward);

/* One exchange on the channel. It sets the request's sequence number. False without a reply in
 * time. */
bool steward_ask(Steward *steward, ChannelMessage *request, Micros patience, ChannelMessage *reply);

/* Holds a switch at that value, and waits until the status shows it. False where it does not. */
bool steward_await_status(Steward *steward, ChannelMessage setting);

/* The live values that are not in the image. */
bool steward_sweeps(uint8_t code);

/* The last reply for one of them. With `zones`, an idle channel keeps those of so many zones fresh.
 */
bool steward_recall(Steward *steward, uint8_t zone, uint8_t code, uint8_t zones,
                    ChannelMessage *reply);

#endif
