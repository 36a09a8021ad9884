#include "table/findings.h"

const char *findings_add(Findings *findings, const char *path, bool fatal, const char *text)
{
    findings->items = memory_extend(findings->items, findings->count, sizeof(Finding));
    Finding *finding = &findings->items[findings->count++];
    *finding =
        (Finding){arena_text(findings->arena, text), arena_text(findings->arena, path), fatal};
    return finding->text;
}

const char *findings_add_at(Findings *findings, const IniSection *section, uint32_t line,
                            bool fatal, const char *cause)
{
    const char *text = arena_format(findings->arena, "%s:%u: %s", section->path, line, cause);
    return findings_add(findings, section->path, fatal, text);
}
