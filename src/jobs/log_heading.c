#include "jobs/log_heading.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum { HEADING_SIZE = 128 };

const char *const COLUMN_NAMES[COLUMN_COUNT] = {"pv",      "sp",     "out",   "time", "device",
                                                "channel", "alarms", "state", "label"};

/* Words are in lower case, with their umlauts spelt out. */
static const char *const WORDS[COLUMN_TIME + 1] = {
    [COLUMN_PV] =
        "pv istwert ist actual measured messwert regelgroesse processvalue processvariable "
        "actualvalue",
    [COLUMN_SP] = "sp setpoint set sollwert soll solltemperatur solltemp target sv reference "
                  "fuehrungsgroesse",
    [COLUMN_OUT] =
        "out output op co mv u q stellgrad stellgroesse stellwert ausgang leistung heizleistung "
        "heizung power heater heat heating duty dutycycle pwm control controlleroutput",
    [COLUMN_TIME] = "time zeit timestamp zeitstempel uhrzeit datetime elapsed laufzeit messzeit",
};
static const char TEMPERATURE_WORDS[] = "temp temperature temperatur isttemperatur ofentemperatur";
/* Some other quantity of the same unit. */
static const char FOREIGN_WORDS[] =
    "ambient amb room umgebung umgebungstemperatur raum raumtemperatur "
    "error abweichung limit max min cj junction internal term p i d open";
static const char OUTPUT_UNITS[] = "% percent pct prozent";
static const char *const ELECTRIC_UNITS[] = {"v",    "volt",    "volts", "voltage", "spannung",
                                             "w",    "kw",      "watt",  "a",       "ma",
                                             "amps", "current", "strom"};

double heading_seconds(const char *unit)
{
    static const struct {
        const char *words;
        double seconds;
    } units[] = {{"ns", 1e-9},
                 {"us µs micros", 1e-6},
                 {"ms msec millis milliseconds millisekunden", 1e-3},
                 {"s sec secs second seconds sek sekunde sekunden", 1},
                 {"min mins minute minutes minuten", 60},
                 {"h hr hrs hour hours std stunde stunden", 3600}};
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (text_has_word(units[i].words, unit))
            return units[i].seconds;
    return 0;
}

const char *heading_degrees(const char *unit)
{
    return text_has_word("c °c degc celsius", unit)      ? "°C"
           : text_has_word("f °f degf fahrenheit", unit) ? "°F"
                                                         : "";
}

static bool is_upper(char letter)
{
    return letter >= 'A' && letter <= 'Z';
}

static bool is_lower(char letter)
{
    return letter >= 'a' && letter <= 'z';
}

static char lowered(char letter)
{
    return (char)(is_upper(letter) ? letter - 'A' + 'a' : letter);
}

UnitText heading_unit(const char *text)
{
    UnitText unit = {""};
    text += strspn(text, "([ ");
    text_format(unit.text, sizeof unit.text, "%.*s", (int)strcspn(text, ")]"), text);
    if (unit.text[0] != '\0' && unit.text[strlen(unit.text) - 1] == '.')
        unit.text[strlen(unit.text) - 1] = '\0';
    for (char *letter = text_trim(unit.text); *letter != '\0'; letter++)
        *letter = lowered(*letter);
    return unit;
}

/* "boilerTemp_1 °C" becomes "boiler temp degc". */
static void spell_words(const char *text, char *out)
{
    char plain[HEADING_SIZE / 2];
    text_to_ascii(plain, sizeof plain, text);
    size_t length = 0;
    for (const char *at = plain; *at != '\0' && *at != '(' && *at != '['; at++) {
        if (!is_lower(*at) && !is_upper(*at) && *at != '%')
            continue;
        const bool goes_on =
            length > 0 &&
            (is_lower(at[-1]) ? is_lower(*at) || (at - plain >= 3 && strncmp(at - 3, "deg", 3) == 0)
                              : is_upper(at[-1]) && *at != '%');
        if (length > 0 && !goes_on)
            out[length++] = ' ';
        out[length++] = lowered(*at);
    }
    out[length] = '\0';
}

/* "time ms", "zeit in min". */
static void cut_unit(char *words, UnitText *unit)
{
    char *last = strrchr(words, ' ');
    if (last == NULL || unit->text[0] != '\0' ||
        (heading_seconds(last + 1) == 0 && heading_degrees(last + 1)[0] == '\0' &&
         !text_has_word(OUTPUT_UNITS, last + 1)))
        return;
    text_copy(unit->text, sizeof unit->text, last + 1);
    *(last - words > 3 && strncmp(last - 3, " in", 3) == 0 ? last - 3 : last) = '\0';
}

static Likeness match(const char *list, const char *words)
{
    char copy[HEADING_SIZE];
    char joined[HEADING_SIZE] = "";
    Likeness best = LIKENESS_NONE;
    text_copy(copy, sizeof copy, words);
    for (char *rest = copy, *word; (word = text_split(&rest, ' ')) != NULL;) {
        text_append(joined, sizeof joined, "%s", word);
        best = word[0] != '\0' && text_has_word(list, word) ? LIKENESS_PART : best;
    }
    return joined[0] != '\0' && text_has_word(list, joined) ? LIKENESS_WHOLE : best;
}

/* A heater's temperature is no output, and a target duty is no setpoint. */
static Heading classify(const char *text, const char *words, UnitText unit)
{
    const bool has_degrees = heading_degrees(unit.text)[0] != '\0';
    const bool is_letter_t = strcmp(words, "t") == 0;
    const bool has_time_unit = heading_seconds(unit.text) > 0;
    const Likeness temperature =
        GREATER(match(TEMPERATURE_WORDS, words),
                has_degrees || (is_letter_t && !has_time_unit && strchr(text, 'T') != NULL)
                    ? LIKENESS_HINT
                    : LIKENESS_NONE);
    const Heading readings[] = {
        {COLUMN_OUT, temperature == LIKENESS_NONE ? match(WORDS[COLUMN_OUT], words) : LIKENESS_NONE,
         unit},
        {COLUMN_SP, match(WORDS[COLUMN_SP], words), unit},
        {COLUMN_PV, GREATER(match(WORDS[COLUMN_PV], words), temperature), unit},
        {COLUMN_TIME, is_letter_t ? LIKENESS_WHOLE : match(WORDS[COLUMN_TIME], words), unit},
        {COLUMN_TIME, heading_seconds(words) > 0 ? LIKENESS_PART : LIKENESS_NONE,
         heading_unit(words)},
        {COLUMN_PV,
         text_has_word("input thermocouple thermoelement", words) ? LIKENESS_HINT : LIKENESS_NONE,
         unit},
        {COLUMN_OUT, text_has_word("y cv", words) ? LIKENESS_HINT : LIKENESS_NONE, unit},
        {COLUMN_TIME, match("date datum", words) != LIKENESS_NONE ? LIKENESS_HINT : LIKENESS_NONE,
         unit},
    };
    for (size_t i = 0; i < COUNT_OF(readings); i++)
        if (readings[i].likeness != LIKENESS_NONE &&
            (readings[i].column == COLUMN_TIME || match(FOREIGN_WORDS, words) == LIKENESS_NONE))
            return readings[i];
    return (Heading){COLUMN_COUNT, LIKENESS_NONE, unit};
}

Heading heading_read(const char *text)
{
    const int own = text_find(text, COLUMN_NAMES, COLUMN_COUNT);
    if (own >= 0)
        return (Heading){(Column)own, LIKENESS_OWN, {""}};
    char words[HEADING_SIZE];
    UnitText unit = heading_unit(text + strcspn(text, "(["));
    spell_words(text, words);
    cut_unit(words, &unit);
    if (text_has_word(OUTPUT_UNITS, unit.text))
        unit = (UnitText){"%"};
    for (size_t i = 0; unit.text[0] == '\0' && i < COUNT_OF(ELECTRIC_UNITS); i++)
        if (strchr(words, ' ') != NULL && text_has_word(words, ELECTRIC_UNITS[i]))
            text_copy(unit.text, sizeof unit.text, ELECTRIC_UNITS[i]);
    return classify(text, words, unit);
}
