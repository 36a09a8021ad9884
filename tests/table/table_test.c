#include <iconv.h>
#include <stdlib.h>

#include "base/text.h"
#include "table/ini_file.h"
#include "table/model.h"
#include "tests/support/process.h"

SUITE(table);

#define HEAD "[AlarmParameter-901]\nDef=A,c,0,01,08,08,02,02\n"
#define ROW_1 "01=Fühler 1 ,Überschreitung ,°C , 0.1 , -0200.00, 2000.00, 01, 04\n"
#define ROW_2 "02=-        ,Alarm-Code     ,   , 1   ,  0000.00, 0031.00, 05, 04\n"

static const char *understood(const char *path)
{
    const Process *show = run("thermcon tables show %s --json", path);
    assert_exit(show, 0);
    return show->out;
}

static const char *complaint(const char *text)
{
    const Process *check = run("thermcon tables check %s", scratch_file("t.ini", text));
    assert_exit(check, 2);
    return check->error;
}

static const char *encoded(const char *encoding, const char *text)
{
    char bytes[4096];
    char *in = (char *)text;
    char *out = bytes;
    size_t left = strlen(text);
    size_t room = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    cr_assert_neq(iconv(converter, &in, &left, &out, &room), (size_t)-1);
    iconv_close(converter);
    return scratch_bytes("t.ini", bytes, sizeof bytes - room);
}

Test(table, the_shipped_tables_pass_the_check)
{
    const Process *check = run("thermcon tables check");
    assert_exit(check, 0);
    cr_assert_str_empty(check->error);
}

Test(table, nothing_of_the_manuals_is_missing)
{
    const Catalogue *catalogue = scratch_catalogue();
    size_t tables[TABLE_KIND_COUNT] = {0};
    size_t rows = 0;
    size_t types = 0;
    for (size_t i = 0; i < catalogue->table_count; i++) {
        tables[catalogue->all_tables[i]->kind]++;
        rows +=
            table_has_records(catalogue->all_tables[i]) ? catalogue->all_tables[i]->row_count : 0;
    }
    for (size_t i = 0; i < catalogue->type_count; i++)
        types += strcmp(catalogue->types[i]->family, "tecon") == 0;
    cr_assert(tables[TABLE_ALARM] == 41 && tables[TABLE_CONTROL] == 45 &&
              tables[TABLE_PROGRAM] == 29 && tables[TABLE_ALARM_TEXTS] == 14);
    cr_assert_eq(rows, 1051);
    cr_assert_eq(types, 131);
    cr_assert_eq(scratch_model("TLK43")->count, 104 + 16);
    cr_assert_eq(scratch_model("SSC-8401")->count, 51);
    /* Every word of the 560-byte configuration, and the 28 bytes of values. */
    size_t bytes = 0;
    for (size_t i = 0; i < scratch_model("TR800")->count; i++)
        bytes += scratch_model("TR800")->params[i].row->length;
    cr_assert_eq(bytes, 560 + 28);
}

Test(table, the_manuals_errors_are_corrected)
{
    static const struct {
        const char *table;
        size_t row;
        const char *expected;
    } rows[] = {
        {"AlarmParameter-332", 10, "0..7  at 37"},
        {"AlarmParameter-305", 1, "-200.0..2000.0 °C at 1"},
        {"ReglerParameter-431", 6, "0.01..0.99 pH at 21"},
        {"ReglerParameter-439", 8, "-100.0..-10.0 % at 29"},
        {"ReglerParameter-417", 8, "0.0..999.0 °C at 29"},
        {"ReglerParameter-417", 10, "10.0..100.0 % at 37"},
        {"ReglerParameter-441", 12, "0.01..99.99 E at 45"},
        {"ReglerParameter-423", 14, "1..999 s at 53"},
        {"ProzessProgramm-524", 3, "-1..99 h at 9"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const Table *table = index_get(&scratch_catalogue()->tables, rows[i].table);
        const Row *row = &table->rows[rows[i].row - 1];
        cr_assert_str_eq(scratch_format("%s..%s %s at %u", decimal_text(row->lower.number).text,
                                        decimal_text(row->upper.number).text, row->unit,
                                        row->position),
                         rows[i].expected);
    }
}

static void assert_translated(const char *name, const Table *table)
{
    cr_assert(name[0] == '\0' || index_get(&scratch_catalogue()->english, name) != NULL, "%s in %s",
              name, table->source->name);
}

Test(table, every_name_has_its_english)
{
    const Catalogue *catalogue = scratch_catalogue();
    for (size_t i = 0; i < catalogue->table_count; i++) {
        const Table *table = catalogue->all_tables[i];
        for (size_t row = 0;
             row < table->row_count && strstr(table->source->name, "Example") == NULL; row++) {
            assert_translated(table->rows[row].group, table);
            assert_translated(table->rows[row].name, table);
        }
        for (size_t text = 0; text < table->texts.count; text++)
            assert_translated(table->texts.items[text].name, table);
    }
}

Test(table, a_file_means_the_same_however_it_was_saved)
{
    const char *clean = understood(scratch_file("t.ini", HEAD ROW_1 ROW_2));
    cr_assert_str_eq(json_at(clean, "sections/0/rows/0"),
                     "{\"number\":1,\"group\":\"Fühler "
                     "1\",\"name\":\"Überschreitung\",\"unit\":\"°C\",\"factor\":0.1,"
                     "\"min\":-200.0,\"max\":2000.0,\"position\":1,\"length\":4,\"signed\":true,"
                     "\"access\":\"rw\"}");
    static const char *const encodings[] = {"WINDOWS-1252", "CP850", "UTF-16", "UTF-16LE",
                                            "UTF-16BE"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++)
        cr_assert_str_eq(understood(encoded(encodings[i], HEAD ROW_1 ROW_2)), clean, "%s",
                         encodings[i]);
    static const char *const spellings[] = {
        "\xEF\xBB\xBF" HEAD ROW_1 ROW_2,
        "Tables for hall 3: ovens\n\n" HEAD ROW_1 "\n\n" ROW_2,
        HEAD ROW_1 "   \t" ROW_2,
        HEAD ROW_1 "02=\"-,Alarm-Code,,1,0,31,5,4\" # checked",
        "[AlarmParameter-901];  basis 310\r\nDef=A,c,0,01,08,08,02,02\r\n" ROW_1 ROW_2 "\r\n",
        "[AlarmParameter-901]   pH\rDEF = A,c,0,01,08,08,02,02\r" ROW_1 ROW_2,
        /* What the manual's own text does: tabs, a column too many or too few, a misnumbered row.
         */
        HEAD
        "01=Fühler "
        "1\t,Überschreitung\t,\t°C\t,\t,0.1,-200,2000,01,04\n07=-,Alarm-Code,1,-0000.00,31,05,04",
        HEAD
        "01=Fühler 1,Überschreitung, øC,0.10,-200,2000,1,4 ; a remark\n02=,Alarm-Code,,,1,0,31,5,4",
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        cr_assert_str_eq(understood(scratch_file("t.ini", spellings[i])), clean, "%s",
                         spellings[i]);
}

Test(table, a_long_line_is_read_whole_up_to_the_limit)
{
    const char *row = "02=-,Alarm-Code,,1,0,31,05,%*s04\n";
    const char *clean = understood(scratch_file("t.ini", HEAD ROW_1 ROW_2));
    cr_assert_str_eq(
        understood(scratch_file("t.ini",
                                scratch_format("%s%s", HEAD ROW_1, scratch_format(row, 4067, "")))),
        clean);
    assert_has(complaint(scratch_format("%s%s", HEAD ROW_1, scratch_format(row, 4068, ""))),
               "t.ini:4: the line is longer than 4096 characters");
    assert_has(complaint(scratch_format("%*s", (4 << 20) + 1, "")), "larger than 4 MiB");
}

static void assert_row(const char *row, const char *key, const char *value)
{
    Arena arena = {0};
    IniFile file;
    Error error;
    const char *path = scratch_file("t.ini", scratch_format("[s]\n%s\nnext=1\n", row));
    cr_assert_eq(ini_file_read(&arena, path, &file, &error), STATUS_OK, "%s", error.text);
    cr_assert(file.sections[0].problem == NULL && file.sections[0].count == 2, "%s", row);
    cr_assert_str_eq(file.sections[0].entries[0].key, key);
    cr_assert_str_eq(file.sections[0].entries[0].value, value);
    cr_assert_str_eq(ini_value(&file.sections[0], "next"), "1");
    arena_free(&arena);
}

Test(table, a_row_means_the_same_on_both_sides_of_inihs_200_bytes)
{
    static const char *const endings[][2] = {
        {"", ""},         {" ; remark", ""},     {"\t# remark", ""}, {"  #a ;b", ""},
        {";a#b", ";a#b"}, {" = a:b ", " = a:b"}, {"#a #b", "#a"},    {" ü ;", " ü"},
    };
    for (int length = 170; length < 210; length++) {
        const char *filler = scratch_format("%0*d", length, 0);
        for (size_t i = 0; i < COUNT_OF(endings); i++)
            assert_row(scratch_format("a:b = %s%s", filler, endings[i][0]), "a:b",
                       scratch_format("%s%s", filler, endings[i][1]));
        assert_row(scratch_format("%s:k =;a #b", filler), scratch_format("%s:k", filler), ";a");
        assert_row(scratch_format("k= #%s", filler), "k", "");
        assert_row(scratch_format("k=\" %s\" ;", filler), "k", scratch_format(" %s", filler));
    }
}

Test(table, each_fault_is_named_with_its_line)
{
    static const char *const cases[][2] = {
        {HEAD ROW_1 ROW_1, "t.ini:4: 01= is repeated"},
        {HEAD ROW_1 ROW_2 HEAD ROW_1 ROW_2, "t.ini:5: [AlarmParameter-901] is repeated"},
        {"[AlarmParameter-0123456789012345678901234567890123456789]\n",
         "t.ini:1: the section's name is longer"},
        {HEAD ROW_1 "02--,Code,,1,0,31,05,04\n", "t.ini:4: expected KEY=VALUE"},
        {HEAD ROW_1 "02=-,Code,,1,0,31,03,04\n", "t.ini:4: position 3 overlaps the row in line 3"},
        {HEAD ROW_1 "02=-,Code,,1,0,31,07,02\n", "t.ini:2: gap: no row covers characters 5 to 6"},
        {HEAD ROW_1 "02=-,Code,,1,31,0,05,04\n", "t.ini:4: inverted limits"},
        {HEAD ROW_1 "02=-,Code,,0.1,0,9999,05,04\n",
         "t.ini:4: the upper limit 9999 does not fit the field"},
        {HEAD ROW_1 "02=-,Code,,1,0,999.9,05,04\n",
         "t.ini:4: the upper limit 999.9 is not a multiple"},
        {HEAD ROW_1, "t.ini:2: wrong count"},
        {HEAD ROW_1 "02=-,Code,,1,0,31,05,08\n", "t.ini:4: wrong count"},
        {HEAD ROW_1 "02=-,Code,,0,1,0,31,05,04\n", "t.ini:4: expected 8 columns"},
        {HEAD ROW_1 "02=-,Code,,0,0,31,05,04\n", "t.ini:4: the factor \"0\" must be above 0"},
        {HEAD ROW_1 "02=-,Code,,1,0,nothing,05,04\n", "t.ini:4: missing reference"},
        {HEAD ROW_1 "02=-,Code,,1,0,31,05,04,colour=red\n", "t.ini:4: unknown field \"colour\""},
        {"[AlarmParameter-901]\nDef=A,a,0,01,08,08,02,02\n" ROW_1 ROW_2,
         "t.ini:2: a is no letter to read with"},
        {"[Registers-X]\n1=,A,,1,0,1,1,1,key=a\n2=,B,,1,0,1,2,1,key=A\n",
         "t.ini:3: duplicate key A"},
        {"[Gerät]\n999-0001=201,999,000,000,000,000\n",
         "t.ini:2: missing reference: there is no table [AlarmParameter-999]"},
        {"[Alarmparamter-1]\n1=x\n", "t.ini:1: [Alarmparamter-1] is no kind of section"},
        {ROW_1, "t.ini:1: this row stands before the first [section]"},
        {"", "t.ini:1: there is no [section]"},
        {"; F\xFChler\n" HEAD ROW_1 ROW_2, "t.ini: it mixes UTF-8 with another encoding"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_has(complaint(cases[i][0]), cases[i][1]);
}

Test(table, a_broken_table_spoils_only_the_types_that_use_it)
{
    scratch_file(
        "tables/a.ini",
        "[ReglerParameter-402]\nDef=R,r,0,01,04,04,01,01\n01=-,Band,,1,9,0,01,04\n" HEAD ROW_1
            ROW_2);
    scratch_bytes("tables/b.ini",
                  "\x7F"
                  "ELF\0\0\0",
                  7);
    scratch_file("tables/c.ini", "[Gerät]\n999-0001=201,901,000,000,000,000\n");
    const Model *model = NULL;
    Error error;
    cr_assert_neq(model_find(scratch_model("999-0001"), "alarm.02"), NO_PARAM);
    cr_assert_neq(model_find(scratch_model("230-0016"), "control.13"), NO_PARAM);
    /* Not the shipped table in its place: the user may have meant narrower limits. */
    cr_assert_eq(model_of(scratch_catalogue(), catalogue_type(scratch_catalogue(), "230-0012"),
                          &model, &error),
                 STATUS_INVALID);
    assert_has(error.text, "a.ini:3: inverted limits");
}

Test(table, keys_are_found_in_any_case_and_by_code)
{
    const Model *tecon = scratch_model("230-0012");
    const Model *ssc = scratch_model("SSC-8401");
    cr_assert_str_eq(tecon->params[model_find(tecon, "PROGRAM.02.4")].key, "program.2.04");
    cr_assert_eq(model_find(tecon, "program.17.01"), NO_PARAM);
    cr_assert_eq(model_find(tecon, "program.2"), NO_PARAM);
    cr_assert_not(model_in_group(&tecon->params[model_find(tecon, "program.12.01")], "program.1"));
    cr_assert_not(model_in_group(&tecon->params[model_find(tecon, "alarm-status")], "alarm"));
    cr_assert_eq(model_find(ssc, "0X21"), model_find(ssc, "SP1"));
}

Test(table, tables_of_the_first_format_still_load)
{
    const Process *check = run("thermcon tables check %s", test_data("table-1.ini"));
    assert_exit(check, 0);
    cr_assert_str_eq(understood(test_data("table-1.ini")), scratch_read(test_data("table-1.json")));
}

Test(table, a_remark_that_swallows_a_field_is_an_error)
{
    static const char *const tails[] = {"bits=0:Alarm #1, flags=0:alarm",
                                        "choices=1:Heat ; cool, access=r",
                                        "access=r ; as measured, gain=2"};
    for (size_t i = 0; i < COUNT_OF(tails); i++) {
        const Process *check =
            run("thermcon tables check %s",
                scratch_file("own.ini",
                             scratch_format("[Registers-Own]\n1=A, B, , 1, 0, 1, 0, 1, key=b, %s\n",
                                            tails[i])));
        assert_exit(check, i < 2 ? 2 : 0);
        if (i < 2)
            assert_has(scratch_format("%s%s", check->out, check->error),
                       i == 0 ? "own.ini:2: flags= stands in a remark"
                              : "own.ini:2: access= stands in a remark");
    }
}
