#ifndef THERMCON_BASE_FILE_H
#define THERMCON_BASE_FILE_H

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

#include "base/status.h"

typedef struct {
    char text[PATH_MAX];
} Path;

/* Reads a whole text file as UTF-8, refusing one over the limit. The caller frees *text. */
Status file_read_text(const char *path, size_t limit, char **text, Error *error);

bool file_is_directory(const char *path);

/* What follows the last slash. Not basename: musl has only the one that alters its argument. */
const char *file_name(const char *path);

/* A directory that ships with the program, in the build tree or installed. */
Path file_shipped(const char *name);

/* A name under the user's XDG directories. Empty where there is no home. */
Path file_in_config(const char *name);
Path file_in_state(const char *name);

/* Makes the directories that lead to a file. */
Status file_make_parents(const char *path, Error *error);

Path file_join(const char *directory, const char *name);

/* Waits until no other program has the directory. Closing the result lets go; -1 where it cannot be
 * locked. */
int file_lock_directory(const char *path);

/* Makes a new name in a directory survive a power cut. */
void file_sync_directory_of(const char *path);

/*
 * Copies a file that is about to be replaced to the first free name of PATH.~1~, PATH.~2~ and so
 * on. *kept is empty where there was nothing to lose.
 */
Status file_keep(const char *path, Path *kept, Error *error);

/* Removes that copy, where the file was not replaced after all. */
void file_unkeep(Path *kept);

/* False too where either cannot be read. */
bool file_has_same_contents(const char *a, const char *b);

/* Byte for byte and with its time, by way of a draft. */
Status file_copy(const char *path, const char *copy, Error *error);

/* A file that is written beside its place and renamed, so that a failure leaves the old one whole.
 */
typedef struct {
    FILE *stream;
    Path target;
    Path temporary;
} Draft;

/* Whether it could be made, before minutes are spent on its contents. */
Status draft_check(const char *path, Error *error);

Status draft_open(Draft *draft, const char *path, Error *error);
Status draft_commit(Draft *draft, Error *error);
void draft_abandon(Draft *draft);

#endif
