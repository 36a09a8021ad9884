/* A project's project.ini, read and checked. thermcon(1) describes the format. */
#ifndef THERMCON_SITE_PROJECT_FILE_H
#define THERMCON_SITE_PROJECT_FILE_H

#include "site/port_settings.h"
#include "site/seat.h"

#define PROJECT_FILE "project.ini"
#define PROJECT_SECTION "Project"

enum { PROJECT_FORMAT = 1, NOTE_CHARACTERS = 1000 };

/* Here and below, a text that the file lacks is "". */
typedef struct {
    const char *name; /* NULL: there is no port of this number */
    const char *settings[SETTING_COUNT];
} ProjectPort;

/* A controller, or one of its zones that has a label or a note. */
typedef struct {
    Seat seat;
    const char *section;
    const char *label;
    const char *note;
    /* As it was last accepted. Without a type it is new. */
    const char *type;
    const char *version;
    const char *title;
    LineSettings line;
    uint8_t zones;
    const char *found_as; /* its type when the job began */
    const char *table;    /* the user's choice */
    bool showed_signs;    /* of that table, then */
} ProjectDevice;

typedef struct {
    const char *name;
    const char *customer;
    const char *note;
    const char *gsdml;
    int64_t found; /* wall clock, or 0 */
    int64_t accepted;
    ProjectPort ports[PROJECT_PORT_LIMIT + 1]; /* by their numbers */
    const ProjectDevice *members;
    size_t member_count;
} ProjectFile;

/* Errors name the file as `shown`. */
Status project_file_read(Arena *arena, const char *path, const char *shown, ProjectFile *file,
                         Error *error);

/* Whether the text can stand on one line of the file, and in every output. */
Status project_check_text(const char *text, size_t most, Error *error);

/* The same for a label, which must not be taken for anything else either. */
Status project_check_label(const char *text, Error *error);

#endif
