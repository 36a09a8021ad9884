/* A table file's text with one more row: every line that it had stays, and stays in its order. */
#ifndef THERMCON_JOBS_OWN_TABLE_TEXT_H
#define THERMCON_JOBS_OWN_TABLE_TEXT_H

#include "jobs/own_table.h"

typedef struct {
    const char *path;
    IniFile sections;       /* none where there is no file yet */
    const DeviceType *type; /* from this file or a shipped one; NULL for a new model */
} OwnTableFile;

Status own_table_text_write(FILE *out, const OwnTableFile *old, const Device *device,
                            const OwnAddition *addition, Error *error);

#endif
