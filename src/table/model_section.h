/* A [Model-...] section. */
#ifndef THERMCON_TABLE_MODEL_SECTION_H
#define THERMCON_TABLE_MODEL_SECTION_H

#include "table/device_type.h"

DeviceType *model_section_parse(const IniSection *section, const char *name, Findings *findings);

#endif
