/* The Parameters screen: everything of one device but its segments. */
#include "base/text.h"
#include "ui/editor.h"
#include "ui/param_list.h"

static bool shows(const Console *console, const Param *param)
{
    const char *filter = console->filters[SCREEN_PARAMETERS].text;
    const char *const names[] = {param->key,       param->label,      param->heading,
                                 param->row->name, param->row->group, param->english.label};
    if (console->device->is_offline && param->backup == BACKUP_NO)
        return false;
    for (size_t i = 0; i < COUNT_OF(names) && param->table->kind != TABLE_PROGRAM; i++)
        if (text_contains_spelt(names[i], filter))
            return true;
    return false;
}

static void draw(Console *console, Area body)
{
    const char *filter = console->filters[SCREEN_PARAMETERS].text;
    if (filter[0] != '\0')
        draw_format(area_take_top(&body, 1), STYLE_FAINT, _(" Only those with \"%s\""), filter);
    param_list_draw(console, shows, body);
}

static bool obey(Console *console, Command command)
{
    return param_list_obey(console, shows, command);
}

static bool offers(const Console *console, Command command)
{
    return command != COMMAND_EDIT || editor_is_offered(console);
}

const Screen PARAMETERS_SCREEN = {N_("Parameters"), '3', true, draw, obey, offers};
