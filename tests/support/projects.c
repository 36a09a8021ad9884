#include "projects.h"

void projects_new(const Rig *rig, const char *options)
{
    assert_exit(run("thermcon project new plant --port %s %s", rig->port, options), 0);
}

Process *projects_shell(const char *line)
{
    return run("sh %s", scratch_file("line.sh", scratch_format("t() { '%s' \"$@\"; }\n%s\n",
                                                               thermcon_path(), line)));
}
