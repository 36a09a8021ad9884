/* Changing a text file as a user's editor would. */
#ifndef THERMCON_TESTS_EDIT_H
#define THERMCON_TESTS_EDIT_H

/* Replaces the whole line that starts so, and returns its number. */
int edit_line(const char *path, const char *start, const char *line);

#endif
