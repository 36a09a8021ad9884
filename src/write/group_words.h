/* A group in words for people: its devices, its questions, and how far it has come. */
#ifndef THERMCON_WRITE_GROUP_WORDS_H
#define THERMCON_WRITE_GROUP_WORDS_H

#include <stdio.h>

#include "write/group.h"

typedef struct {
    char text[sizeof(Caption) + 96];
} MemberName;

/* Its caption, with the port where another member has the same. */
MemberName member_name(const Member *member);

/* "10 devices", "8 zones", or the only one's name. */
MemberName group_title(const Group *group);

/* Each of these prints whole lines, or nothing. Devices that say the same share a line. */
void group_print_questions(const Group *group, FILE *out);

/* It takes them out of the members' jobs. */
void group_print_warnings(const Group *group, FILE *out);

/* Why the members have failed, but for the one `at`. */
void group_print_other_failures(const Group *group, FILE *out);

/* After a write that has not come to its end: who has it, who may have a part, and who has not. */
void group_print_reach(const Group *group, FILE *out);

#endif
