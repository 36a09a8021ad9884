#include "ui/screens/parts/notes.h"

#include "base/text.h"

static int draw_note(Area *area, Style style, const char *about, const char *text)
{
    char line[2 * ERROR_TEXT_SIZE];
    text_format(line, sizeof line, "%s %s%s", style == STYLE_WARNING ? "!" : "-", about, text);
    const int rows = draw_wrapped(*area, style, line);
    area_take_top(area, rows);
    return rows;
}

int notes_draw_port(const Port *port, bool only_trouble, Area area)
{
    char about[96] = "";
    char text[ERROR_TEXT_SIZE + 64];
    int rows = 0;
    if (port->site->port_count > 1)
        text_format(about, sizeof about, "%s: ", port->name);
    if (port_has_failed(port)) {
        text_format(text, sizeof text, _("%s. It is opened again as soon as it is back."),
                    port->trouble.text);
        rows += draw_note(&area, STYLE_WARNING, "", text);
    }
    Diagnosis diagnosis;
    port_diagnose(port, &diagnosis);
    for (size_t i = 0; i < diagnosis.count; i++)
        if (diagnosis.lines[i].is_trouble || !only_trouble)
            rows += draw_note(&area, diagnosis.lines[i].is_trouble ? STYLE_WARNING : STYLE_PLAIN,
                              about, diagnosis.lines[i].text);
    if (port->missing[0] != '\0') {
        text_format(text, sizeof text, _("here last time, but silent at the start: %s"),
                    port->missing);
        rows += draw_note(&area, STYLE_PLAIN, about, text);
    }
    return rows;
}

int notes_draw_all(const Site *site, Area area)
{
    const Findings *findings = &site->catalogue->findings;
    int rows = 0;
    for (size_t i = 0; i < site->port_count; i++) {
        const int used = notes_draw_port(site->ports[i], true, area);
        area_take_top(&area, used);
        rows += used;
    }
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].fatal)
            return rows + draw_note(&area, STYLE_WARNING, _("table not loaded: "),
                                    findings->items[i].text);
    return rows;
}
