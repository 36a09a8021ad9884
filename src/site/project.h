/* An open project: what its file says, and which of this machine's ports are its own. */
#ifndef THERMCON_SITE_PROJECT_H
#define THERMCON_SITE_PROJECT_H

#include <sys/stat.h>

#include "base/file.h"
#include "site/project_file.h"

/* Where it has a site, the site's lock guards it. What it has once given out lasts as long as it
 * does. */
typedef struct Project {
    Path folder;
    const char *folder_name; /* also where it was given as "." */
    Arena arena;
    ProjectFile file;
    struct stat read;                           /* the file, when it was */
    const char *in_use[PROJECT_PORT_LIMIT + 1]; /* the ports' names, or those that stand in */
    bool overridden[SETTING_COUNT];             /* by the command line */
} Project;

/* One that has no file yet. */
Project *project_new(const char *folder);

/* Takes the folder, or its project.ini. The caller frees the project, even after a failure. */
Status project_open(const char *folder, Project **project, Error *error);
void project_free(Project *project);

bool project_is_in(const char *folder);
Path project_path(const Project *project, const char *name);

/* The plant's name, or else the folder's. */
const char *project_title(const Project *project);

/* Whether another program has saved it since it was read. After a failure, the old contents stay.
 */
bool project_is_outdated(const Project *project);
Status project_reload(Project *project, Error *error);

/* 0 for a port that is not the project's. It takes NULL. */
uint32_t project_port_number(const Project *project, const char *port);

/* `given`, with the port's own settings where it is its project's. */
SiteOptions project_port_options(const SiteOptions *given, const char *port);

/* NULL where the file does not mention it. */
const ProjectDevice *project_member(const Project *project, Seat seat);

/* Whether another of its ports has a device of that name. It takes NULL. */
bool project_has_namesake(const Project *project, Seat seat);

/* As a command takes it: with its port only where it needs that. */
NameText project_seat_text(const Project *project, Seat seat);

/* Its own, or else its controller's with the zone: "Extruder/3". */
DeviceLabel project_label(const Project *project, Seat seat);
const ProjectDevice *project_labelled(const Project *project, const char *label);

/* The line on which to ask for it; with a baud of 0, its family's. */
LineSettings project_line(const Project *project, Seat seat, LineSettings of_port);

#endif
