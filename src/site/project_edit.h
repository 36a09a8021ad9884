/* Changing a project's file: one program at a time, on what it says now, and whole or not at all.
 */
#ifndef THERMCON_SITE_PROJECT_EDIT_H
#define THERMCON_SITE_PROJECT_EDIT_H

#include "site/project.h"
#include "table/ini_edit.h"

typedef struct {
    Project *project;
    IniEdit ini;
    int lock;
} ProjectEdit;

/* Takes the folder, and reads the file afresh. In any case, project_edit_end must follow. */
Status project_edit_begin(Project *project, ProjectEdit *edit, Error *error);

/* An empty value removes the line. */
void project_edit_plant(ProjectEdit *edit, const char *key, const char *value);
void project_edit_member(ProjectEdit *edit, Seat seat, const char *key, const char *value);

/* Another family has the seat. Later changes to it must give the same name. */
void project_edit_rename(ProjectEdit *edit, Seat seat);

/* Saves it, unless `status` is a failure or the result would not load. */
Status project_edit_end(ProjectEdit *edit, Status status, Error *error);

/* The plant's name, customer or note. */
Status project_describe(Project *project, const char *key, const char *text, Error *error);

/* A device's label or note. Its line is stored where the project has none for it yet. */
Status project_annotate(Project *project, Seat seat, LineSettings line, const char *key,
                        const char *text, Error *error);

#endif
