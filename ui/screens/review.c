/* The Review screen: the settings of one device that contradict each other. */
#include "base/text.h"
#include "ui/screens/parts/finding.h"
#include "ui/screens/screen.h"
#include "ui/state/reviewed.h"

enum { SEVERITY_WIDTH = 9, KEYS_WIDTH = 20, LEAST_ROWS = 3 };

static List shown;

static void draw_finding(Area row, Style style, const ReviewFinding *finding)
{
    const Style own = finding->severity == SEVERITY_ERROR ? STYLE_ALARM : STYLE_WARNING;
    char keys[ERROR_TEXT_SIZE];
    review_spell_keys(finding, keys, sizeof keys);
    draw_text(area_columns(row, 0, SEVERITY_WIDTH - 1), style == STYLE_SELECTED ? style : own,
              severity_text(finding->severity));
    draw_text(area_columns(row, SEVERITY_WIDTH, KEYS_WIDTH - 1), style, keys);
    draw_text(area_columns(row, SEVERITY_WIDTH + KEYS_WIDTH, 0), style, finding->text);
}

static void draw_note(Area row, Style style, const char *text)
{
    style = style == STYLE_SELECTED ? style : STYLE_FAINT;
    draw_text(area_columns(row, 0, SEVERITY_WIDTH - 1), style, _("note"));
    draw_text(area_columns(row, SEVERITY_WIDTH, 0), style, text);
}

/* The findings come first, then the notes on what was not checked. Returns the rows it needs. */
static int draw_details(Area area, const Review *review, size_t row)
{
    area = area_columns(area, 1, area.width - 2);
    return row < review->count
               ? finding_draw(area, &review->findings[row])
               : draw_wrapped(area, STYLE_PLAIN, review->unchecked[row - review->count]);
}

static void draw(Console *console, Area body)
{
    (void)console;
    const Reviewed *reviewed = reviewed_last();
    const Review *review = &reviewed->review;
    const size_t count = review->count + review->unchecked_count;
    const Area top = area_columns(area_take_top(&body, 2), 1, 0);
    char text[ERROR_TEXT_SIZE];
    review_summarise(review, text, sizeof text);
    draw_format(top, review->is_checked && review->count == 0 ? STYLE_GOOD : STYLE_STRONG,
                _("Review of %s, as read at %.8s: %s"), reviewed->caption.text, reviewed->time.text,
                text);
    if (count == 0) {
        list_fit(&shown, 0, body.height);
        return;
    }
    shown.cursor = LESSER(shown.cursor, count - 1);
    const int wanted = draw_details((Area){.width = body.width}, review, shown.cursor);
    draw_details(area_take_bottom(&body, LESSER(wanted, body.height - LEAST_ROWS - 1)), review,
                 shown.cursor);
    area_take_bottom(&body, 1);
    const size_t end = list_fit(&shown, count, body.height);
    list_draw_position(&shown, (Area){top.top + 1, top.left, 1, top.width});
    for (size_t row = shown.first; row < end; row++) {
        Style style = STYLE_PLAIN;
        const Area place = list_row(&shown, body, row, &style);
        if (row < review->count)
            draw_finding(place, style, &review->findings[row]);
        else
            draw_note(place, style, review->unchecked[row - review->count]);
    }
}

static bool offers(const Console *console, Command command)
{
    (void)console;
    const Reviewed *reviewed = reviewed_last();
    return command != COMMAND_OPEN ||
           (shown.cursor < reviewed->review.count && reviewed->device->presence != PRESENCE_GONE);
}

static bool obey(Console *console, Command command)
{
    if (command != COMMAND_OPEN)
        return list_move(&shown, command);
    if (offers(console, command))
        reviewed_open(console, &reviewed_last()->review.findings[shown.cursor]);
    return true;
}

static void enter(void)
{
    shown = (List){0};
}

const Screen REVIEW_SCREEN = {.name = N_("Review"),
                              .list = &shown,
                              .draw = draw,
                              .obey = obey,
                              .offers = offers,
                              .enter = enter,
                              .release = reviewed_free};
