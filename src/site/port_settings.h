/* How a port is driven and scanned, as text: on the command line, and in a project. */
#ifndef THERMCON_SITE_PORT_SETTINGS_H
#define THERMCON_SITE_PORT_SETTINGS_H

#include "site/site.h"

typedef enum {
    SETTING_LINE,
    SETTING_ALL_LINES,
    SETTING_FAMILY,
    SETTING_ADDRESS,
    SETTING_TIMEOUT,
    SETTING_GAP,
    SETTING_RS485,
    SETTING_SOFT_PARITY,
    SETTING_COUNT,
} Setting;

/* They are the options' names too. */
extern const char *const SETTING_NAMES[SETTING_COUNT];

/* Families and addresses add to those that are there. */
Status setting_take(SiteOptions *options, Setting setting, const char *text, Error *error);
void setting_reset(SiteOptions *options, Setting setting);

typedef struct {
    char text[4 * ADDRESS_COUNT];
} SettingText;

/* "" where it has its default. */
SettingText setting_spell(const SiteOptions *options, Setting setting);

#endif
