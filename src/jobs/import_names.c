#include "jobs/import_names.h"

#include <string.h>

#include "base/index.h"
#include "base/text.h"

enum { KEY_LIMIT = 24, KEPT_ENDING = 4 };

/* "Temperature", "Output 1" and "Setpoint 2" are not among them: they may be something else. */
static const char *const ROLE_WORDS[ROLE_COUNT] = {
    [ROLE_PV] = "pv processvalue processvariable actualvalue presentvalue measuredvalue "
                "actualtemperature processtemperature measuredtemperature istwert isttemperatur "
                "temperaturistwert istwerttemperatur",
    [ROLE_SP] = "workingsetpoint activesetpoint actualsetpoint currentsetpoint effectivesetpoint "
                "aktuellersollwert aktiversollwert wirksamersollwert",
    [ROLE_SETPOINT] = "sp sv setpoint setvalue setpointvalue targetsetpoint temperaturesetpoint "
                      "sollwert solltemperatur temperatursollwert",
    [ROLE_OUT] = "output outputpower controloutput controlleroutput outputlevel workingoutput "
                 "manipulatedvariable stellgrad stellgroesse",
    [ROLE_BAND] = "proportionalband proportionalbereich xp pb",
    [ROLE_INTEGRAL] = "integral integraltime integralzeit nachstellzeit",
    [ROLE_DERIVATIVE] = "derivative derivativetime differentialzeit vorhaltezeit vorhaltzeit",
};

/* What may follow such a name without changing it: "Nachstellzeit Tn", "Setpoint (°C)". */
static const char SYMBOLS[] = "pv sp sv mv op xp pb tn tv ti td p i d degc degf s";

static const char ACTION_WORDS[] =
    "run running start stop standby reset autotune autotuning tune tuning at manual mode command "
    "enable on off save store factory default defaults ack acknowledge calibration password lock "
    "address baud baudrate parity betrieb betriebsart hand handbetrieb ein aus befehl "
    "selbstoptimierung optimierung speichern werkseinstellung werkseinstellungen quittieren "
    "quittierung kalibrierung passwort adresse geraeteadresse paritaet";

static Role role_named(const char *name)
{
    const Phrase words = phrase_of(name);
    const Phrase whole = phrase_joined(&words, "degc degf");
    const Phrase bare = phrase_joined(&words, SYMBOLS);
    for (Role role = ROLE_PV; role < ROLE_COUNT; role++)
        if (text_has_word(ROLE_WORDS[role], whole.text) ||
            text_has_word(ROLE_WORDS[role], bare.text))
            return role;
    return ROLE_NONE;
}

/* "Integral" in % is a share of the output, and "Output" in mA a signal. */
static bool suits_unit(Role role, const ImportEntry *entry)
{
    const char *unit = entry->unit.text;
    if (role == ROLE_INTEGRAL || role == ROLE_DERIVATIVE)
        return text_has_word("s sec", unit);
    return role != ROLE_OUT || unit[0] == '\0' || strcmp(unit, "%") == 0;
}

static Role role_of(const ImportEntry *entry)
{
    Role role = role_named(list_name(entry->row));
    /* A description explains a mnemonic, but must not make "Setpoint 2" the setpoint. */
    if (role == ROLE_NONE && strpbrk(list_name(entry->row), " 0123456789") == NULL)
        role = role_named(list_cell(entry->row, LIST_DESCRIPTION));
    return entry->is_bit || entry->has_choices || !entry->readable || !suits_unit(role, entry)
               ? ROLE_NONE
               : role;
}

/* A role goes to a row only where no other has such a name, not even one that was refused. */
static void give_roles(ImportEntry *entries, size_t count)
{
    size_t claims[ROLE_COUNT] = {0};
    ImportEntry *holders[ROLE_COUNT] = {NULL};
    for (ImportEntry *entry = entries; entry < entries + count; entry++) {
        const Role role =
            entry->refusal != NULL ? role_named(list_name(entry->row)) : role_of(entry);
        holders[role] = ++claims[role] == 1 && entry->refusal == NULL ? entry : NULL;
    }
    /* Where there is only the one, it is also the one in force. */
    if (claims[ROLE_SP] == 0) {
        holders[ROLE_SP] = holders[ROLE_SETPOINT];
        holders[ROLE_SETPOINT] = NULL;
    }
    for (Role role = ROLE_PV; role < ROLE_COUNT; role++)
        if (holders[role] != NULL)
            holders[role]->role = role;
}

/* A number at the end tells "... zone 1" from "... zone 2", so it stays. */
static Phrase shortened(Phrase key, size_t limit)
{
    if (strlen(key.text) <= limit)
        return key;
    const char *ending = strrchr(key.text, '-');
    if (ending == NULL || strlen(ending) > KEPT_ENDING || strpbrk(ending, "0123456789") == NULL)
        ending = "";
    size_t length = limit - strlen(ending);
    length -= key.text[length - 1] == '-';
    Phrase out = {""};
    text_format(out.text, sizeof out.text, "%.*s%s", (int)length, key.text, ending);
    return out;
}

static Phrase key_of(const ListRow *row)
{
    const char *own = list_cell(row, LIST_KEY);
    Phrase words = phrase_before_bracket(own[0] != '\0' ? own : list_name(row));
    const Phrase all = phrase_of(own[0] != '\0' ? own : list_name(row));
    /* Brackets with a unit or a symbol add nothing; those with more may be all the difference. */
    if (words.text[0] == '\0' ||
        strcmp(phrase_joined(&words, SYMBOLS).text, phrase_joined(&all, SYMBOLS).text) != 0)
        words = all;
    Phrase key = {""};
    text_format(key.text, sizeof key.text, "%s%s",
                words.text[0] == '\0' ? "register"
                : words.text[0] < 'a' ? "p-"
                                      : "",
                words.text);
    for (char *space = strchr(key.text, ' '); space != NULL; space = strchr(space, ' '))
        *space = '-';
    return shortened(key, KEY_LIMIT);
}

/* A table's own key comes before the common one, so it must mean the same. */
static bool hides_common_key(const ImportEntry *entry)
{
    const int role = text_find(entry->key, ROLE_NAMES, ROLE_COUNT);
    if (role < ROLE_FIRST_KEY || role > ROLE_LAST_KEY)
        return text_equal(entry->key, "pid");
    return entry->role != (Role)role && !(role == ROLE_SETPOINT && entry->role == ROLE_SP);
}

/* No name gives a key with _, and no two entries have one place. */
static void add_address(Arena *arena, ImportEntry *entry)
{
    char ending[16];
    text_format(ending, sizeof ending, "_%.*s%04X", entry->place.area != AREA_HOLDING,
                AREA_NAMES[entry->place.area], entry->place.address);
    entry->key = arena_format(
        arena, "%s%s", shortened(key_of(entry->row), KEY_LIMIT - strlen(ending)).text, ending);
}

void import_names(Arena *arena, ImportEntry *entries, size_t count)
{
    Index keys = {0};
    give_roles(entries, count);
    for (ImportEntry *entry = entries; entry < entries + count; entry++) {
        if (entry->refusal != NULL)
            continue;
        const Phrase name = phrase_of(list_name(entry->row));
        entry->assumed[ASSUMED_NOT_RESTORED] =
            entry->readable && entry->writable &&
            (entry->is_bit || entry->role == ROLE_OUT || phrase_has(&name, ACTION_WORDS));
        entry->key = arena_text(arena, key_of(entry->row).text);
        ImportEntry *namesake = index_put(&keys, entry->key, entry);
        entry->assumed[ASSUMED_RENAMED] = namesake != NULL || hides_common_key(entry);
        if (namesake != NULL)
            namesake->assumed[ASSUMED_RENAMED] = true;
    }
    index_clear(&keys);
    for (ImportEntry *entry = entries; entry < entries + count; entry++)
        if (entry->assumed[ASSUMED_RENAMED])
            add_address(arena, entry);
}
