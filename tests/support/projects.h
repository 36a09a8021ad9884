/* A project named "plant" in the test's directory, made by the real program. */
#ifndef THERMCON_TESTS_PROJECTS_H
#define THERMCON_TESTS_PROJECTS_H

#include "process.h"
#include "rig.h"

#define in_project(...) run("thermcon %s --project plant", scratch_format(__VA_ARGS__))

/* Of the rig's port, scanned with those options. */
void projects_new(const Rig *rig, const char *options);

/* For arguments with spaces: a line of shell, in which `t` is the program. */
Process *projects_shell(const char *line);

#endif
