/* German for people, and never for scripts or files. */
#include <ctype.h>

#include "base/text.h"
#include "tests/support/display.h"
#include "tests/support/rig.h"
#include "write/journal.h"

SUITE(language);

static const char PLANT[] = "[tlk:1]\nfaults=sensor\n[tecon:2]\n[ssc:3]\nsp1=250\nalarm-film=200\n"
                            "[ziehl:4]\nfaults=sensor 3\n";

static void assert_speaks(const char *call, const char *word)
{
    assert_has(run("env -u LC_ALL -u LANG -u LC_MESSAGES %s nonsense", call)->error, word);
}

Test(language, it_is_chosen_without_a_german_locale)
{
    static const char *const german[] = {
        "LANGUAGE=de thermcon",
        "LANGUAGE=fr:de_CH:en LC_ALL=C.UTF-8 thermcon",
        "LANGUAGE=de LC_ALL=C thermcon",
        "LANG=de_AT.UTF-8 thermcon",
        "LANG=en_GB.UTF-8 LC_MESSAGES=de_DE thermcon",
        "thermcon --lang de",
        "LANGUAGE=en thermcon --lang=de",
    };
    static const char *const english[] = {
        "thermcon",
        "LANG=de_DE.UTF-8 LC_ALL=C thermcon",
        "LANG=de_DE.UTF-8 LANGUAGE=en:de thermcon",
        "LANG=da_DK.UTF-8 LANGUAGE=den thermcon",
        "LANGUAGE=de thermcon --lang en",
        "LANGUAGE=de thermcon --json",
    };
    for (size_t i = 0; i < COUNT_OF(german); i++)
        assert_speaks(german[i], "es gibt keinen Befehl");
    for (size_t i = 0; i < COUNT_OF(english); i++)
        assert_speaks(english[i], "there is no command");
    assert_exit(run("thermcon keys --lang fr"), 2);
    assert_has(run("thermcon --nonsense --lang de")->error, "es gibt keine Option");
}

Test(language, the_config_file_can_choose_it)
{
    scratch_file(".config/thermcon/config.ini", "[Defaults]\nlang=de\n");
    assert_has(run("thermcon --help")->out, "die Geräte auflisten");
    assert_has(run("thermcon decode nothing")->error, "Datei oder Verzeichnis nicht gefunden");
    assert_has(run("thermcon decode nothing --lang en")->error, "No such file");
    assert_has(run("thermcon decode nothing --json")->error, "No such file");
}

Test(language, umlauts_follow_the_locales_name_even_where_it_is_not_installed)
{
    assert_has(run("env LC_ALL=de_LI.UTF-8 thermcon --help")->out, "Geräte");
    assert_has(run("env LC_ALL=C thermcon --help --lang de")->out, "Geraete");
}

Test(language, the_help_fits_80_columns)
{
    char *rest = (char *)run("thermcon --help --lang de")->out;
    while (rest != NULL) {
        const char *line = text_cut_line(&rest);
        cr_assert_leq(text_characters(line), 80, "%s", line);
    }
}

Test(language, commands_speak_german_with_the_tables_own_names)
{
    const Rig *rig = rig_new(PLANT);
    const char *status = run("thermcon status --lang de --port %s tlk:1", rig->port)->out;
    assert_has(status, "Istwert");
    assert_has(status, "Messbereich überschritten");
    assert_has(run("thermcon get --lang de --port %s tlk:1 sollwerte", rig->port)->out,
               "Obere Sollwertgrenze (0.0 bis 999.9 °C)");
    assert_has(run("thermcon get --lang de --port %s tlk:1 setpoints", rig->port)->out, "SPHL");
    assert_has(run("thermcon set --lang de --port %s tlk:1 SP1=900", rig->port)->error,
               "SP1: 900 liegt außerhalb; möglich: 0.0 bis 400.0 °C");
}

Test(language, a_choice_may_be_typed_without_umlauts_but_its_exact_name_wins)
{
    Label items[] = {{1, false, "Kühlen", "cool"},
                     {2, false, "Kuehlen", "chill"},
                     {3, false, "Überlauf", "overflow"},
                     {4, false, "水", "water"}};
    const Labels labels = {items, COUNT_OF(items)};
    cr_assert_eq(labels_by_name(&labels, "kuehlen"), &items[1]);
    cr_assert_eq(labels_by_name(&labels, "kühlen"), &items[0]);
    cr_assert_eq(labels_by_name(&labels, "ueberlauf"), &items[2]);
    cr_assert_eq(labels_by_name(&labels, "überlauf"), &items[2]);
    cr_assert_null(labels_by_name(&labels, "火"));
}

Test(language, json_is_the_same)
{
    static const char *const calls[] = {"status tlk:1",
                                        "status ssc:3",
                                        "status ziehl:4",
                                        "get tlk:1",
                                        "get tecon:2 alarm",
                                        "get ziehl:4",
                                        "set --dry-run ssc:3 running=off",
                                        "do --dry-run tecon:2 off",
                                        "restore --dry-run tlk:1 tlk:1",
                                        "scan --address 1-2 --family tlk,tecon"};
    const Rig *rig = rig_new(PLANT);
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        const Process *english = run("thermcon %s --json --port %s", calls[i], rig->port);
        assert_exit(english, 0);
        cr_assert_str_eq(
            run("env LANGUAGE=de thermcon %s --json --port %s", calls[i], rig->port)->out,
            english->out);
    }
}

/* Its times become zeros, and so does every other digit. */
static const char *without_digits(const char *text)
{
    char *copy = (char *)scratch_format("%s", text);
    for (char *letter = copy; *letter != '\0'; letter++)
        *letter = isdigit((unsigned char)*letter) ? '0' : *letter;
    return copy;
}

Test(language, backups_logs_and_traces_are_the_same)
{
    static const char *const languages[] = {"en", "de"};
    const Rig *rig = rig_new(PLANT);
    const char *logs[2];
    for (size_t i = 0; i < 2; i++) {
        const char *call = scratch_format("thermcon --lang %s --port %s", languages[i], rig->port);
        assert_exit(run("%s backup tlk:1,tecon:2,ssc:3,ziehl:4 %s.ini", call, languages[i]), 0);
        logs[i] =
            run("%s log tlk:1,ssc:3,ziehl:4 --count 1 --trace %s.trace", call, languages[i])->out;
    }
    cr_assert_str_eq(strstr(scratch_read("de.ini"), "[tlk:1]"),
                     strstr(scratch_read("en.ini"), "[tlk:1]"));
    assert_has(logs[1], "over range");
    assert_has(logs[1], "Film temperature");
    cr_assert_str_eq(without_digits(logs[1]), without_digits(logs[0]));
    assert_has(scratch_read("de.trace"), "; tlk:1 read 4 words from 0x0800");
    assert_has(run("thermcon decode de.trace --lang de")->out, "tlk:1 4 Wörter ab 0x0800 lesen");
}

Test(language, the_journal_is_kept_in_english_and_shown_in_either)
{
    Rig *rig = rig_new("[ssc:1]\n[tecon:2]\n");
    assert_has(run("thermcon set --yes --lang de --port %s ssc:1 running=aus", rig->port)->out,
               "ein → aus, geschrieben und zurückgelesen");
    assert_exit(run("thermcon set --lang de --port %s tecon:2 program.3.01=50", rig->port), 0);
    const char *file = scratch_read(journal_path(NULL).text);
    assert_has(file, "\"name\":\"Control\",\"old\":\"on\",\"new\":\"off\"");
    assert_has(file, "\"name\":\"Segment 3: Setpoint\"");
    const char *german = run("thermcon journal --lang de")->out;
    assert_has(german, "geschrieben  Regelung ein → aus");
    assert_has(german, "Abschnitt 3: Sollwert 0.0 → 50.0 °C");
    assert_has(run("thermcon journal")->out, "written  Control on → off");
    assert_exit(run("thermcon undo ssc:1 --yes --port %s", rig->port), 0);
    cr_assert_str_eq(panel_get(rig, 0, "running"), "on");
}

Test(language, a_report_is_german)
{
    const Rig *rig = rig_new(PLANT);
    assert_exit(
        run("thermcon report --lang de --port %s r.html tlk:1,tecon:2,ssc:3,ziehl:4", rig->port),
        0);
    const char *page = scratch_read("r.html");
    assert_has(page, "<html lang=\"de\">");
    assert_has(page, "<h1>Inbetriebnahmeprotokoll</h1>");
    assert_has(page, "Aktive Alarme: ");
    assert_lacks(page, " the ");
    assert_lacks(page, "Setpoint");
}

static void assert_german(const char *screen)
{
    static const char *const english[] = {" the ",    " is ", " of ", "Device",
                                          "Setpoint", "Quit", "Help"};
    for (size_t i = 0; i < COUNT_OF(english); i++)
        assert_lacks(screen, english[i]);
}

/* In ASCII, where umlauts take two columns, and a text that is cut ends in a tilde. */
Test(language, every_screen_is_german_and_fits_a_vt100)
{
    static const char *const screens[][2] = {
        {"2", "Kein Alarm"},
        {"3/kuehlleistung\r", "Kuehlleistung"},
        {"4", "Anzahl der Sollwerte"},
        {"5", "Kein Alarm steht an"},
        {"6", "Leist.%"},
        {"i", "PID-Assistent"},
        {"\x1b", "Assistent"},
        {"8", "Noch wurde nichts geschrieben"},
        {"?", "Tasten dieser Ansicht"},
        {" ", "Im Trend: zum naechsten Kanal"},
        {" ", "Diesen Abschnitt leeren"},
        {" ", "Die Zonen des Reglers zeigen"},
        {" ", "Zum vorigen Geraet"},
        {"G", "alle zugleich schreiben"},
        {"2\r", "Grenzen: 0.0 bis 400.0 degC"},
        {"120\r", "y: ja   n: nein"},
        {"jy", "geschrieben und zurueckgelesen"},
        {"8", "geschrieben Sollwert 1"},
    };
    Rig *rig = rig_new("[tlk:1]\n");
    Display *display = display_start(
        "env LC_ALL=C TERM=vt100 LANGUAGE=de thermcon --port %s --family tlk --address 1",
        rig->port);
    display_await(display, "regelt");
    display_await(display, "Istwert    Soll  Leist.");
    for (size_t i = 0; i < COUNT_OF(screens); i++) {
        display_type(display, screens[i][0]);
        display_await(display, screens[i][1]);
        clock_sleep(screens[i][0][0] == '\x1b' ? 200 * MILLISECOND : 0);
        assert_german(display->text);
        assert_lacks(display->text, "~");
    }
    display_type(display, "7");
    assert_has(display_await(display, "Anfragen"), "Antwort ms   Timeouts     Defekt Wiederholt");
    assert_german(display->text);
}

Test(language, the_lessons_and_their_menus_are_german)
{
    Display *display = display_start("thermcon --demo --lang de");
    display_await(display, "TLK41");
    display_type(display, "Eabweichung\r");
    display_await(display, "Aufgabe: Halbieren Sie das Band");
    display_type(display, "\r");
    display_await(display, "Soll 200.0");
    display_type(display, "Dfuehler\r");
    display_await(display, "Ist Messbereich überschritten");
    assert_german(display->text);
}
