/* Within the write path: the questions before a batch. */
#ifndef THERMCON_WRITE_CONSENT_H
#define THERMCON_WRITE_CONSENT_H

#include "write/goal.h"
#include "write/job.h"

/* STATUS_CONSENT, with the question, for the first doubt that the user has not accepted. */
Status consent_ask(Device *device, const Goal *goal, WriteJob *job, Error *error);

/* Only the first of them. */
Status consent_ask_about_table(Device *device, WriteJob *job, Error *error);

/* Reads whether one of the planned changes is to a program that runs or is held. `doing` then says
 * so, and is otherwise "". */
Status consent_find_running(Device *device, const Changes *changes, Purpose purpose, Error *doing,
                            Error *error);

/* Tells one who is not asked of the rows that the goal brings into use without a value. */
void consent_warn(const Goal *goal, WriteJob *job);

/* These take what it is doing from that. The first adds what a write then does. */
Error consent_spell_running(const Model *model, const Error *doing);
Status consent_ask_about_running(const Model *model, const Error *doing, WriteJob *job,
                                 Error *error);

#endif
