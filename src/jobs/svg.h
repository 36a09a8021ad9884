/* The report's plots, as SVG. No meaning rests on colour. */
#ifndef THERMCON_JOBS_SVG_H
#define THERMCON_JOBS_SVG_H

#include <stdio.h>

#include "jobs/log_summary.h"
#include "site/program.h"

/* The classes that they use. */
extern const char SVG_STYLE[];

/* A setpoint profile. Nothing where it takes no time. */
void svg_profile(FILE *out, const Chain *chain, const char *unit);

/* The actual value and the setpoint with the soaks and the gaps, and below them the deviation and
 * the output. */
void svg_channel(FILE *out, const LogSummary *log, const ChannelSummary *channel);
void svg_legend(FILE *out, bool has_tolerance);

#endif
