#include "jobs/html.h"

#include <string.h>

#include "base/text.h"

enum { WIDTH = 640, HEIGHT = 170, LEFT = 70, RIGHT = 630, TOP = 22, BOTTOM = 148, LABEL_ROOM = 14 };

void html_text(FILE *out, const char *text)
{
    char safe[2 * ERROR_TEXT_SIZE];
    text_copy(safe, sizeof safe, text);
    text_disarm(safe);
    for (const char *letter = safe; *letter != '\0'; letter++) {
        if (strchr("<>&\"'", *letter) != NULL)
            fprintf(out, "&#%d;", *letter);
        else
            fputc(*letter, out);
    }
}

void html_element(FILE *out, const char *opening, const char *text)
{
    fprintf(out, "<%s>", opening);
    html_text(out, text);
    fprintf(out, "</%.*s>", (int)strcspn(opening, " "), opening);
}

void html_row(FILE *out, const char *layout, const char *const *cells)
{
    fputs("<tr>", out);
    for (size_t i = 0; layout[i] != '\0'; i++)
        html_element(out,
                     layout[i] == 'h'   ? "th"
                     : layout[i] == 'H' ? "th class=\"n\""
                     : layout[i] == 'n' ? "td class=\"n\""
                                        : "td",
                     cells[i]);
    fputs("</tr>\n", out);
}

static void label(FILE *out, double x, double y, const char *anchor, const char *text)
{
    char opening[96];
    text_format(opening, sizeof opening, "text x=\"%.0f\" y=\"%.0f\" text-anchor=\"%s\"", x, y,
                anchor);
    html_element(out, opening, text);
}

void html_profile(FILE *out, const Chain *chain, const char *unit)
{
    double lowest = 0;
    double highest = 0;
    if (!program_extent(chain, &lowest, &highest))
        return;
    const double across = (RIGHT - LEFT) / chain->minutes;
    const double up = highest > lowest ? (BOTTOM - TOP - 8) / (highest - lowest) : 0;
    char text[64];
    fprintf(out,
            "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">"
            "<path class=\"axis\" d=\"M%d %dV%dH%d\"/><polyline points=\"",
            WIDTH, HEIGHT, _("Setpoint profile"), LEFT, TOP - 8, BOTTOM, RIGHT);
    for (const Corner *corner = chain->corners; corner < chain->corners + chain->corner_count;
         corner++)
        fprintf(out, "%.1f,%.1f ", LEFT + corner->minutes * across,
                TOP + (highest - corner->setpoint) * up);
    fputs("\"/>", out);
    for (int end = 0; end < (highest > lowest ? 2 : 1); end++) {
        text_format(text, sizeof text, "%.5g %s", end == 0 ? highest : lowest, unit);
        label(out, LEFT - 5, TOP + 4 + end * (highest - lowest) * up, "end", text);
    }
    /* Each segment has two corners, after the one at which the first begins. */
    for (size_t i = 2; i < chain->corner_count && chain->count > 0; i += 2) {
        const double from = LEFT + chain->corners[i - 2].minutes * across;
        const double to = LEFT + chain->corners[i].minutes * across;
        fprintf(out, "<path class=\"border\" d=\"M%.1f %dV%d\"/>", to, TOP - 8, BOTTOM);
        if (to - from >= LABEL_ROOM)
            label(out, (from + to) / 2, TOP - 10, "middle",
                  decimal_text((Decimal){chain->corners[i].segment, 0}).text);
    }
    label(out, LEFT, HEIGHT - 6, "start", "0");
    label(out, RIGHT, HEIGHT - 6, "end", program_spell_minutes(chain->minutes).text);
    fputs("</svg>\n", out);
}
