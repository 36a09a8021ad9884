/*
 * One request to any number of devices, on any ports: all are checked before any is written, their
 * questions are gathered into one, and one undo takes it all back.
 */
#ifndef THERMCON_WRITE_GROUP_H
#define THERMCON_WRITE_GROUP_H

#include "site/lanes.h"
#include "write/action.h"

typedef struct Group Group;

/* One device's share. The work may use the first five, and the job. */
typedef struct {
    Device *device;
    void *own;            /* what the kind of work keeps for it */
    Changes *changes;     /* its plan, and then what became of it; or NULL */
    const Order *order;   /* likewise, for an action */
    const Values *source; /* what a restore goes to, for the review; or NULL */

    WriteJob job; /* with its own consents, and its own batch in the journal */
    Group *group;
    uint32_t generation;
    bool is_prepared; /* for a switch of all zones' setpoints */
    bool is_begun;
    bool is_done;
    bool is_told;  /* to on_written */
    Status status; /* of its last check or write */
    Error error;
} Member;

typedef Status (*MemberWork)(Member *member, Error *error);

/* Each runs in the thread of the device's port, and is called again after STATUS_CONSENT. */
typedef struct {
    MemberWork check;   /* every check and question, and no write */
    MemberWork prepare; /* write_before_switch, for work that can switch several zones; or NULL */
    MemberWork write;
    void (*release)(Member *member); /* or NULL */
    bool outlasts_failures;          /* one that fails does not keep the write from the others */
} GroupWork;

typedef struct {
    const Member *member;
    Consent consent;
    Error text;
} Question;

/* The caller sets the job, and may set `on_written`. It must stay where it is. */
struct Group {
    WriteJob *job; /* the whole's options and consents, its progress and its stop */
    void (*on_written)(const void *context, Member *member); /* after each, well or not */
    const void *context;

    const GroupWork *work; /* set by whatever adds the members */
    Arena arena;
    Member *members;
    size_t count;
    size_t at; /* the one that is being worked on, or that has failed */
    Question *questions;
    size_t question_count;
};

#define FOR_EACH_MEMBER(member, group)                                                             \
    for (Member * (member) = (group)->members; (member) < (group)->members + (group)->count;       \
         (member)++)

/* Before any is checked. Earlier pointers to members are void after it. */
Member *group_add(Group *group, Device *device, void *own);
void group_free(Group *group);

/*
 * These two run as lanes_run does. The error is that of the member `at`, without its name.
 *
 * The check reads all ports at once, writes nothing, and leaves the questions that the write would
 * ask. It fails with STATUS_CONSENT only where control must be taken before anything can be read.
 */
Status group_check(Group *group, Error *error);

/*
 * Writes one after the other, up to the first that fails. After STATUS_CONSENT, which leaves a
 * question that the check could not foresee, call it again.
 */
Status group_write(Group *group, Error *error);

/* Work for each member by its place, as lanes_run does it. It gets the group. */
void group_run(Group *group, LaneWork work);

/* After a no to such a question: what was planned is then not written. */
void group_give_up(const Group *group);

/* The user's yes to all open questions. Each holds only for the device that has asked it. */
void group_agree(Group *group);

/* Whether anything may have been written to it. */
bool member_is_touched(const Member *member);
bool group_is_touched(const Group *group);

/* Values with that outcome, and actions. */
size_t group_count(const Group *group, Outcome outcome);

#endif
