/* The Parameters screen: everything of one device but its segments. */
#include <string.h>

#include "base/text.h"
#include "table/explain.h"
#include "ui/flows/editor.h"
#include "ui/flows/review.h"
#include "ui/screens/parts/finding.h"
#include "ui/screens/parts/param_list.h"
#include "ui/screens/screen.h"
#include "ui/state/reviewed.h"

static List shown;
static Input typed_filter;

static Listed is_in_finding(const ReviewFinding *finding, const Param *param)
{
    for (size_t i = 0; i < finding->key_count; i++)
        if (strcmp(finding->keys[i], param->key) == 0)
            return i == 0 ? LISTED_FIRST : LISTED_LAST;
    return LISTED_NOT;
}

static Listed shows(const Console *console, const Param *param)
{
    const Model *model = console->device->node.values.model;
    const char *const names[] = {param->key,       param->label,      param->heading,
                                 param->row->name, param->row->group, param->english.label};
    if (reviewed_last()->opened != NULL)
        return is_in_finding(reviewed_last()->opened, param);
    if ((console->device->is_offline && param->backup == BACKUP_NO) ||
        param->table == model->program)
        return LISTED_NOT;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (text_contains_spelt(names[i], typed_filter.text))
            return LISTED_FIRST;
    return explain_matches(model, (size_t)(param - model->params), typed_filter.text) ? LISTED_LAST
                                                                                      : LISTED_NOT;
}

static void draw_finding(const ReviewFinding *finding, Area *body)
{
    draw_text(area_take_top(body, 1), STYLE_FAINT,
              _(" Only those of this finding; Esc reviews again"));
    const int rows = finding_draw((Area){.width = body->width - 2}, finding);
    const Area place = area_take_top(body, LESSER(rows + 1, body->height / 2));
    finding_draw(area_columns(place, 1, place.width - 2), finding);
}

static void draw(Console *console, Area body)
{
    const char *filter = typed_filter.text;
    if (filter[0] != '\0' || console->device != reviewed_last()->device)
        reviewed_close();
    if (reviewed_last()->opened != NULL)
        draw_finding(reviewed_last()->opened, &body);
    if (filter[0] != '\0')
        draw_format(area_take_top(&body, 1), STYLE_FAINT, _(" Only those with \"%s\""), filter);
    param_list_draw(console, &shown, shows, body);
}

static bool obey(Console *console, Command command)
{
    if (command != COMMAND_BACK || reviewed_last()->opened == NULL)
        return param_list_obey(console, &shown, shows, command);
    console->screen = SCREEN_REVIEW;
    if (console->task == NULL)
        review_selected(console);
    return true;
}

static bool offers(const Console *console, Command command)
{
    return command != COMMAND_EDIT || editor_is_offered(console);
}

static void enter(void)
{
    reviewed_arrive();
    if (reviewed_last()->opened == NULL)
        return;
    typed_filter = (Input){""};
    shown = (List){0};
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
                                  .enter = enter,
                                  .forget_model = forget_model};
