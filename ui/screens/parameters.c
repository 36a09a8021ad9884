/* The Parameters screen: everything of one device but its segments. */
#include "base/text.h"
#include "table/explain.h"
#include "ui/flows/editor.h"
#include "ui/screens/parts/param_list.h"
#include "ui/screens/screen.h"

static List shown;
static Input typed_filter;

static Listed shows(const Console *console, const Param *param)
{
    const Model *model = console->device->node.values.model;
    const char *const names[] = {param->key,       param->label,      param->heading,
                                 param->row->name, param->row->group, param->english.label};
    if ((console->device->is_offline && param->backup == BACKUP_NO) ||
        param->table == model->program)
        return LISTED_NOT;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (text_contains_spelt(names[i], typed_filter.text))
            return LISTED_FIRST;
    return explain_matches(model, (size_t)(param - model->params), typed_filter.text) ? LISTED_LAST
                                                                                      : LISTED_NOT;
}

static void draw(Console *console, Area body)
{
    const char *filter = typed_filter.text;
    if (filter[0] != '\0')
        draw_format(area_take_top(&body, 1), STYLE_FAINT, _(" Only those with \"%s\""), filter);
    param_list_draw(console, &shown, shows, body);
}

static bool obey(Console *console, Command command)
{
    return param_list_obey(console, &shown, shows, command);
}

static bool offers(const Console *console, Command command)
{
    return command != COMMAND_EDIT || editor_is_offered(console);
}

static void forget_model(void)
{
    shown = (List){0};
    typed_filter = (Input){""};
}

const Screen PARAMETERS_SCREEN = {.name = N_("Parameters"),
                                  .digit = '3',
                                  .needs_model = true,
                                  .list = &shown,
                                  .draw = draw,
                                  .obey = obey,
                                  .offers = offers,
                                  .filter = &typed_filter,
                                  .forget_model = forget_model};
