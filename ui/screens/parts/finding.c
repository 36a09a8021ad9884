#include "ui/screens/parts/finding.h"

#include "base/text.h"

int finding_draw(Area area, const ReviewFinding *finding)
{
    const char *const parts[][2] = {{"", finding->text},
                                    {_("Consequence: "), finding->consequence},
                                    {_("Cure: "), finding->cure}};
    int rows = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        char text[INI_LINE_LIMIT];
        text_format(text, sizeof text, "%s%s", parts[i][0], parts[i][1]);
        rows += draw_wrapped(
            (Area){area.top + rows, area.left, GREATER(area.height - rows, 0), area.width},
            i == 0 ? STYLE_STRONG : STYLE_PLAIN, text);
    }
    return rows;
}
