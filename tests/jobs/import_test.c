#include "jobs/import.h"
#include "table/references.h"
#include "tests/support/modbus_peer.h"
#include "tests/support/process.h"

SUITE(import);

/* The table, which must pass the check. Its remarks hold what was assumed and left out. */
static const char *imported_file(const char *path)
{
    Import import;
    Error error;
    cr_assert_eq(import_file(path, "Kiln", &import, &error), STATUS_OK, "%s; %s", error.text,
                 import.refusal_count > 0 ? import.refusals[0].cause : "");
    const char *table = scratch_format("%s", import.table);
    import_free(&import);
    Catalogue *catalogue = catalogue_new();
    catalogue_add_file(catalogue, scratch_file("kiln.ini", table));
    references_check(catalogue);
    cr_assert_eq(catalogue->findings.count, 0, "%s",
                 catalogue->findings.count > 0 ? catalogue->findings.items[0].text : "");
    catalogue_free(catalogue);
    return table;
}

static const char *imported(const char *list)
{
    return imported_file(scratch_file("list.csv", list));
}

/* What became of the list's line: its row, or why it is left out. */
static const char *fate(const char *table, int line)
{
    const char *row = strstr(table, scratch_format("\n%d=", line));
    if (row == NULL)
        row = strstr(table, scratch_format("\n; Line %d is left out", line));
    cr_assert_not_null(row, "nothing of line %d in:\n%s", line, table);
    return scratch_format("%.*s", (int)strcspn(row + 1, "\n"), row + 1);
}

Test(import, an_imported_table_reads_and_writes_a_device)
{
    scratch_file("list.csv", scratch_read(test_data("register-list.csv")));
    const Process *import = run("thermcon tables import list.csv --name Kiln");
    assert_exit(import, 0);
    assert_has(import->error, "list.csv:16: left out: the type \"STRING\"");
    assert_has(import->error, "Assumed for line 15: read-only");
    assert_has(import->error, "process-value has role=pv");
    assert_exit(run("thermcon tables check %s",
                    scratch_file(".config/thermcon/tables/kiln.ini", import->out)),
                0);

    ModbusPeer *peer = modbus_peer_on_pty(
        32, (const int[][2]){{0, -125}, {1, 425}, {10, 800}, {14, 0x42F0}, {-1, 0}});
    const char *device = scratch_format("--port %s --table Kiln modbus:7", modbus_peer_port(peer));
    assert_has(run("thermcon status %s --json", device)->out,
               "{\"pv\":-12.5,\"sp\":80.0,\"out\":42.5,");
    cr_assert_gt(modbus_peer_times_used(peer, 4), 0);
    cr_assert_str_eq(json_at(run("thermcon get %s ramp --json", device)->out, "values/ramp/text"),
                     "\"120.00\"");
    assert_exit(run("thermcon set %s setpoint=123.4 integral=90 sensor=2 ramp=60.5 --yes", device),
                0);
    assert_exit(run("thermcon set %s setpoint=1200.1 --yes", device), 2);
    assert_exit(run("thermcon set %s serial-number=1 --yes", device), 2);
    const int expected[] = {1234, 90, 2, 0x0000, 0x4272, 0};
    for (int i = 0; i < (int)COUNT_OF(expected); i++)
        cr_assert_eq(modbus_peer_held(peer, 10 + i), expected[i], "register %d", 10 + i);
}

Test(import, wrong_calls_and_useless_files_print_no_table)
{
    scratch_file("good.csv", "Address,Name\n1,Level\n");
    scratch_file("bad.csv", "Address,Name\nsoon,Level\n");
    scratch_file("log.csv", "time,pv\n0,20\n");
    static const char *const cases[][2] = {
        {"import good.csv", "--name MODEL"},
        {"import --name Kiln", "import FILE"},
        {"check --name Kiln", "import FILE"},
        {"import good.csv --name a]b", "--name takes"},
        {"import good.csv --name tlk41", "would replace the shipped"},
        {"import none.csv --name Kiln", "none.csv"},
        {"import log.csv --name Kiln", "found no headings"},
        {"import bad.csv --name Kiln", "bad.csv:2: left out: \"soon\" is no address"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Process *process = run("thermcon tables %s", cases[i][0]);
        assert_exit(process, 2);
        assert_has(process->error, cases[i][1]);
        cr_assert_str_empty(process->out);
    }
}

Test(import, the_table_is_the_same_in_german_and_in_json)
{
    const char *table = imported("Adresse;Bezeichnung\n1;Fühler\nbald;Pegel\n");
    cr_assert_str_eq(run("thermcon tables import list.csv --name Kiln --lang de")->out, table);
    const char *json = run("thermcon tables import list.csv --name Kiln --json")->out;
    cr_assert_str_eq(json_at(json, "rows"), "1");
    cr_assert_str_eq(json_at(json, "refused/0/line"), "3");
    assert_has(json_at(json, "table"), "[Model-Kiln]");
}

Test(import, spreadsheets_save_one_list_in_many_ways)
{
    static const char *const lists[] = {
        "Address,Name,Access,Unit,Factor,Min,Max\n16,Fühler,RW,°C,0.1,-1.5,1200\n",
        "\xEF\xBB\xBFsep=;\r\nAdresse;Bezeichnung;Zugriff;Einheit;Faktor;Min;Max\r\n16;Fühler;L/"
        "S;°C;0,1;-1,5;1.200\r\n",
        "Reg.\tParameter\tR/W\tUnits\tDecimals\tRange\r16\tF\xFChler\tR/W\t\xB0"
        "C\t1\t-1.5 ... 1200 \xB0"
        "C\r",
        "A title, with a comma\n\n\"Modbus "
        "address\n(hex)\",Description,Read/Write,Unit,Divisor,Minimum,Maximum\n"
        "=\"0010\", \"Fühler\" ,read/write,degC,10,\"-1,5\",1200,\n",
        "Address;;Name;Function code;Unit;Range;\ndec;hex;;;;min;max\n１６;10;Fühler;03H/06H;0.1 "
        "℃;−1.5;1200\n",
    };
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        assert_has(imported(lists[i]), "=Registers, Fühler, °C, 0.1, -1.5, 1200, 0x0010, 1, "
                                       "key=fuehler, access=rw, type=signed\n");
    static const uint_least16_t wide[] = u"\uFEFFAdresse\tName\r\n16\tFühler\r\n";
    assert_has(imported_file(scratch_bytes("wide.csv", wide, sizeof wide - sizeof *wide)),
               "Fühler, , 1, , , 0x0010");
}

Test(import, lines_are_counted_through_sections_and_long_cells)
{
    const char *table = imported("Address,Name,Remark\nHolding registers\n1,A,\"two\nlines\"\n\n"
                                 "2,\"5 inch,\n3,Address,Parameter\n"
                                 "Input registers\nName,Address\nB,1\nC,2,3\n");
    assert_has(fate(table, 3), "Holding registers, A, , 1, , , 0x0001, 1, key=a, access=r, type");
    assert_has(table, "titles or notes: the lines 2, 8\n");
    assert_has(fate(table, 6), "'5 inch");
    assert_has(fate(table, 7), "0x0003");
    assert_has(fate(table, 10),
               "Input registers, B, , 1, , , 0x0001, 1, key=b, access=r, area=input");
    assert_has(fate(table, 11), "more cells than there are headings");
    assert_has(fate(imported("Address,Name,Min,Max,Note\n1,A,0,9,\n2,B,-50,5,100,\n"), 3),
               "more cells");
}

/* Each case is a row, and what becomes of it after a first row that is sound. */
static void assert_fates(const char *headings, const char *first, const char *const (*cases)[2],
                         size_t count)
{
    for (size_t i = 0; i < count; i++)
        assert_has(fate(imported(scratch_format("%s\n%s\n%s\n", headings, first, cases[i][0])), 3),
                   cases[i][1]);
}

Test(import, addresses_in_every_notation)
{
    static const char *const cases[][2] = {
        {"40001;X;INT16", "0x0000, 1, key=x, access=r, type"},
        {"465536;X;INT16", "0xFFFF, 1"},
        {"4x0017;X;INT16", "0x0010, 1"},
        {"40.017;X;INT16", "0x0010, 1"},
        {"30002;X;INT16", "0x0001, 1, key=x, access=r, area=input"},
        {"10003;X;BOOL", "0x0002, 1, key=x, access=r, area=discrete"},
        {"00004;X;", "0x0003, 1, key=x, access=r, area=coil"},
        {"4;X;BOOL", "0x0003, 1, key=x, access=r, area=coil"},
        {"0x9C41;X;INT16", "0x9C41"},
        {"1A00h;X;INT16", "0x1A00"},
        {"4003;X;INT16", "may lack a digit"},
        {"40003-40004;X;REAL", "0x0002, 2"},
        {"4;X;", "may lack a digit or be a coil"},
        {"40003-40004;X;INT16", "is no address"},
        {"40001.0;X;BOOL", "is no address"},
        {"1,00E+03;X;INT16", "is no address"},
        {"40000;X;INT16", "does not fit among"},
        {"65536;X;INT16", "lies outside"},
        {"0xFFFF;X;REAL", "lies outside"},
        {"10003;X;INT16", "holds single bits"},
        {";X;INT16", "it has no address"},
        {"0x62;X;INT32", "overlaps that of line 2"},
    };
    assert_fates("Address;Name;Type", "400100;First;INT16", cases, COUNT_OF(cases));
}

Test(import, the_column_shows_what_a_bare_address_means)
{
    static const char *const cases[][2] = {
        {"Address,Name\n000A,A\n0010,X\n", "0x0010"},
        {"Address,Name\n0009,A\n0010,X\n", "0x000A"},
        {"Address,Name\n0001,A\n0010,X\n", "may be decimal or hexadecimal"},
        {"Address,Name\nbad,A\n10,X\n", "0x000A"},
        {"Address (dec),Name\n0001,A\n0010,X\n", "0x000A"},
        {"Address (1-based),Name\n1,A\n10,X\n", "0x0009"},
        {"Address 1,Name\n1,A\n10,X\n", "0x000A"},
        {"Address,Name\n1,A\n32770,X\n", "may be sent as it stands"},
        {"Address,Name\n40000,A\n40001,X\n1,B\n0x5,C\n", "may be sent as it stands"},
        {"Address (0-based),Name\n40000,A\n40001,X\n", "0x9C41"},
        {"Address (Modicon),Name\n1,A\n32770,X\n", "0x0AD1"},
        {"Register,Address,Name\n1,0,A\n5,4,X\n", "0x0004"},
        {"Register,Offset,Name\n40001,0,A\n40005,4,X\n", "0x0004"},
        {"Dec,Hex,Name\n1,1,A\n16,11,X\n", "the addresses 16 and 11 disagree"},
        {"Address,Name,FC\n30001,A,4\n30002,X,3\n", "area=input, and another area=holding"},
        {"Address,Bit,Name\n1,,A\n2,0,X\n", "a part of a register"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_has(fate(imported(cases[i][0]), 3), cases[i][1]);
    assert_has(imported("Address,Name\n1,A\n"), "Assumed for line 2: addresses count from 0");
}

Test(import, types_lengths_and_word_orders)
{
    static const char *const cases[][2] = {
        {"1;X;WORD;", "1, key=x, access=r, type=unsigned"},
        {"1;X;16-bit signed integer;1", "1, key=x, access=r, type=signed"},
        {"1;X;INT;2", "2, key=x, access=r, type=signed"},
        {"1;X;UDINT;4 bytes", "2, key=x, access=r, type=unsigned"},
        {"1;X;Float (CDAB);", "type=float, order=low-first"},
        {"1;X;INT32, low word first;", "type=signed, order=low-first"},
        {"1;X;REAL big endian;", "type=float, order=high-first"},
        {"1;X;FLOAT DCBA;", "is unclear"},
        {"1;X;ohne Vorzeichen;", "1, key=x, access=r, type=unsigned"},
        {"1;X;mit Vorzeichen;2", "2, key=x, access=r, type=signed"},
        {"1;X;vorzeichenlos 16 Bit;", "1, key=x, access=r, type=unsigned"},
        {"1;X;32 Bit Ganzzahl ohne Vorzeichen;", "2, key=x, access=r, type=unsigned"},
        {"1;X;Unsigned32;", "2, key=x, access=r, type=unsigned"},
        {"1;X;signed word;", "1, key=x, access=r, type=signed"},
        {"1;X;not signed;", "is none of"},
        {"1;X;signed byte;", "is none of"},
        {"1;X;FLOAT64;", "is none of"},
        {"1;X;FLOAT;1", "contradicts the type"},
        {"1;X;;2", "give the type"},
        {"1;X;WORD;8", "is not 1 or 2 registers"},
    };
    assert_fates("Address;Name;Type;Length", "0;First;INT16;1", cases, COUNT_OF(cases));
    const char *table = imported("Address,Name,Type,Size,Access\n0,A,INT16,2,R\n1,X,FLOAT,4,RW\n");
    assert_has(table, "Assumed for line 3: the word order");
    assert_has(fate(table, 3), "doubt=the register list gives no word order");
}

Test(import, only_what_the_list_calls_writable_is)
{
    static const char *const cases[][2] = {
        {"1;X;;R/W;", "access=rw"},
        {"1;X;;Lesen und Schreiben;", "access=rw"},
        {"1;X;;S;", "access=w,"},
        {"1;X;;;3, 6", "access=rw"},
        {"1;X;BOOL;;1/5", "access=rw, area=coil"},
        {"1;X;;;", "access=r,"},
        {"1;X;;;3", "access=r,"},
        {"1;X;;nur lesen;3, 6", "access=r,"},
        {"1;X;;RW in manual;", "access=r,"},
        {"1;X;;RW;4", "access=r, area=input"},
        {"1;X;BOOL;RW;", "access=r,"},
    };
    assert_fates("Address;Name;Type;Access;Function code", "0;First", cases, COUNT_OF(cases));
    assert_has(imported("Address;Name;Function code\n1;X;3, 16\n"), "\nWrite=16\n");
}

Test(import, scales_and_limits)
{
    static const char *const cases[][2] = {
        {"1;X;INT16;°C;1/10;0;400", "°C, 0.1, 0, 400,"},
        {"1;X;INT16;°C;1E-01;-1999;9999", "°C, 0.1, -199.9, 999.9,"},
        {"1;X;UINT16;°C;x0.1;0;4000", "°C, 0.1, 0.0, 400.0,"},
        {"1;X;INT16;%;0.1;0;1000", "%, 0.1, 0.0, 100.0,"},
        {"1;X;INT16;°C;10;0;99.9", "°C, 0.1, 0, 99.9,"},
        {"1;X;INT16;°C;;0.0;99.9", "°C, 0.1, 0.0, 99.9,"},
        {"1;X;INT16;°C/10;;;", "°C, 0.1, , ,"},
        {"1;X;INT16;1/min;;SPL;9", "1/min, 1, , 9,"},
        {"1;X;FLOAT;°C;1;-3.4E38;0.125", "°C, 0.001, , 0.125,"},
        {"1;X;INT16;°C;10;0;400", "may multiply or divide"},
        {"1;X;INT16;°C;1/3;;", "no exact number"},
        {"1;X;INT16;°C;1 decimal;;", "no exact number"},
        {"1;X;INT16;°C x10;;;", "seems to hold a scale"},
        {"1;X (x10);INT16;°C;;;", "seems to hold a scale"},
        {"1;X;INT16;0.1 °C;0.01;;", "factor 0.01, and another 0.1"},
        {"1;X;FLOAT;°C;0.1;;", "a float cannot be scaled"},
        {"1;X;INT16;s;1;0;1,000", "is ambiguous"},
        {"1;X;UINT16;s;1;-5;5", "does not fit the field"},
        {"1;X;INT16;s;1;9;5", "inverted limits"},
    };
    assert_fates("Address;Name;Type;Unit;Scale;Min;Max", "0;First", cases, COUNT_OF(cases));
    assert_has(fate(imported("Address;Name;Scale\n0;A;\n1;X;1\n2;B;0\n"), 3),
               "a number of decimals");
    assert_has(fate(imported("Address;Name;Gain;Offset\n0;A;1;0\n1;X;1;-40\n"), 3), "cannot add");
    assert_has(fate(imported("Address;Name;Factor;Range (raw)\n1;X;0.1;0-500\n"), 2), "0.0, 50.0");
    assert_has(imported("Address;Name;Min\n1;X;5-\n"), "line 2: a limit is missing or no number");
    const char *table = imported("Address;Name;Unit;Access\n1;X;°C;RW\n");
    assert_has(table, "Assumed for line 2: no scale is given");
    assert_has(fate(table, 2), "doubt=the register list gives no scale");
}

Test(import, named_values_limit_a_write_only_where_they_are_all)
{
    static const char *const cases[][2] = {
        {"1;X;RW;;0=off, 1=on, fast", "choices=0:off|1:on; fast"},
        {"1;X;RW;0..1;\"0: aus\n1: ein\"", "choices=0:aus|1:ein"},
        {"1;X;RW;0..99;0=off, 1=least", "specials=0:off|1:least"},
        {"1;X;RW;0..99;0=off, 99=always", "specials=0:off|99:always"},
        {"1;X;RW;;0=off", "specials=0:off"},
        {"1;X;R;;32767=sensor break", "faults=32767:sensor break"},
        {"1;X;RW;;0=off, 0=on", "the code 0 is repeated"},
    };
    assert_fates("Address;Name;Access;Range;Values", "0;First", cases, COUNT_OF(cases));
    const char *table = imported("Address;Name;Values\n1;X;0=off, 1..99=seconds\n");
    assert_lacks(fate(table, 2), "0:off");
    assert_has(table, "Assumed for line 2: the values are not understood");
}

Test(import, a_word_order_is_known_whole_or_not_at_all)
{
    static const char *const cases[][2] = {
        {"1;X;FLOAT;not swapped;", "order=high-first"},
        {"1;X;FLOAT;no swap;", "order=high-first"},
        {"1;X;FLOAT;low word last;", "order=high-first"},
        {"1;X;FLOAT;LSW last;", "order=high-first"},
        {"1;X;FLOAT (no word swap);;", "order=high-first"},
        {"1;X;FLOAT;high word second;", "order=low-first"},
        {"1;X;FLOAT;;sent low word first", "order=low-first"},
        {"1;X;FLOAT;low word at the higher address;", "is unclear"},
        {"1;X;FLOAT;not CDAB;", "is unclear"},
        {"1;X;FLOAT;ABCD;low word first", "is unclear"},
        {"1;X;INT16;BA;", "swapped bytes"},
        {"1;X;INT16;little endian;", "swapped bytes"},
        {"1;X;INT16 swapped;;", "swapped bytes"},
        {"1;X;INT16;AB;", "type=signed"},
        {"1;X;INT16;CDAB;", "type=signed"},
    };
    assert_fates("Address;Name;Type;Byte order;Note", "0;First", cases, COUNT_OF(cases));
    assert_has(fate(imported("Address;Name;Type;Access\n1;X;REAL swapped;RW\n"), 2),
               "order=low-first, doubt=");
    assert_has(fate(imported("Floats: high word last\nAddress;Name;Type\n1;X;REAL\n"), 3),
               "order=low-first");
    assert_has(fate(imported("Floats are not CDAB\nAddress;Name;Type\n1;X;REAL\n0;A\n"), 3),
               "is unclear");
}

Test(import, another_row_does_not_show_which_way_a_scale_goes)
{
    static const char *const cases[][2] = {
        {"1;X;RW;°C;x10", "may multiply or divide"},
        {"1;X;R;°C/°F;10", "may multiply or divide"},
        {"1;X;RW;;10", "may multiply or divide"},
        {"1;X;RW;s;10", "doubt=the register list does not say whether"},
    };
    assert_fates("Address;Name;Access;Unit;Scale", "0;First;R;A;0.1", cases, COUNT_OF(cases));
    assert_has(fate(imported("Address;Name;Access;Unit;Multiplier\n1;X;RW;°C;10\n"), 2), "doubt=");
}

Test(import, a_write_without_a_scale_asks_unless_it_is_a_code)
{
    const char *table = imported("Address;Name;Access;Unit;Type;Values\n1;A;RW;°C/°F\n2;B;RW;deg\n"
                                 "3;Setpoint;RW\n4;C;RW;%\n5;Output in manual mode;RW\n"
                                 "6;Sensor type;RW\n7;D;RW;;ENUM\n8;E;RW;;;0=off, 1=on\n");
    for (int line = 2; line <= 6; line++)
        assert_has(fate(table, line), "doubt=the register list gives no scale");
    for (int line = 7; line <= 9; line++)
        assert_lacks(fate(table, line), "doubt=");
}

Test(import, a_note_that_bears_on_the_number_is_never_passed_over)
{
    static const char *const cases[][2] = {
        {"1;X;INT16;RW;1;value x 10", "contradicts the row's scale"},
        {"1;X;INT16;RW;0.01;;divide by 10", "contradicts the row's scale"},
        {"1;X;INT16;R;1;in 0.1 °C steps", "contradicts the row's scale"},
        {"1;X;INT16;R;;°Cx10", "seems to hold a scale"},
        {"1;X;FLOAT;R;;in tenths", "contradicts the row's scale"},
        {"1;X;UINT16;R;0.1;two's complement", "contradicts the row's sign or width"},
        {"1;X;;R;;unsigned 32 bit", "contradicts the row's sign or width"},
        {"1;X;UINT16;R;1;offset 100", "seems to hold an offset"},
        {"1;X;INT16;R;;0-1000 = 0-100.0 %", "seems to hold a scale"},
        {"1;X;INT16;R;;in 0.1 °C steps", "seems to hold a scale"},
        {"1;X;INT16;RW;1;depends on decimal point", "doubt=a note"},
        {"1;X;INT16;RW;1;4095 = 100 %", "doubt=a note"},
        {"1;X;;RW;1;unsigned", "doubt=a note"},
        {"1;Hours high word;UINT16;RW;1", "doubt=a note"},
    };
    static const char headings[] = "Address;Name;Type;Access;Multiplier;Notes;Remarks";
    assert_fates(headings, "0;First", cases, COUNT_OF(cases));
    const char *table = imported(scratch_format(
        "%s\n1;A;INT16;R;1;see decimal point\n2;B;INT16;RW;0.1;value x10;signed 16 bit\n"
        "3;Sensor offset;INT16;RW;1;max 10;Pt100/1000\n",
        headings));
    assert_has(table, "Assumed for line 2: a note or title on scale");
    assert_has(imported("All values x10\nAddress;Name;Unit;Multiplier\n1;X;°C;1\n2;Y;°C;0.1\n"),
               "Assumed for line 3: a note or title");
    assert_has(imported("Byte order: DCBA\nAddress;Name\n1;X\n"), "line 3: a note or title");
    assert_lacks(fate(table, 3), "doubt=");
    assert_has(fate(table, 4), "access=rw");
}

Test(import, another_row_never_widens_a_limit)
{
    static const char headings[] = "Address;Name;Access;Multiplier;Unit;Min;Max";
    static const char *const beside_type[][2] = {
        {"1;X;RW;0.1;°C;100;400", "0.1, 100, 400,"},
        {"1;X;RW;10;s;0;600", "10, 0, 600,"},
    };
    assert_fates(headings, "0;First;R;0.1;°C;-32768;32767", beside_type, COUNT_OF(beside_type));
    static const char *const beside_counts[][2] = {
        {"1;X;RW;0.1;°C;0.0;400.0", "0.1, 0.0, 400.0,"},
        {"1;X;RW;0.1;°C;0;4000", "0.1, 0.0, 400.0,"},
        {"1;X;R;0.1;°C;0;400", "0.1, 0, 400,"},
        {"1;X;RW;0.1;°C;10;400", "0.1, 10, 40.0,"},
        {"1;X;RW;10;s;0;600", "10, 0, 600,"},
        {"1;X;RW;0.1;°C;100;400", "access=r,"},
    };
    assert_fates(headings, "0;First;RW;0.1;%;0;1000", beside_counts, COUNT_OF(beside_counts));
    assert_has(
        imported(scratch_format("%s\n0;A;RW;0.1;%%;0;1000\n1;X;RW;0.1;°C;0;400\n", headings)),
        "Assumed for line 3: the limits may be values or");
}

Test(import, a_range_gives_its_limits_or_the_row_is_not_written)
{
    static const char *const cases[][2] = {
        {"1;X;RW;0.1;;±50", "0.1, -50, 50,"},
        {"1;X;RW;0.1;;+/- 50 K", "K, 0.1, -50, 50,"},
        {"1;X;RW;;;0 to 400 °C", "°C, 1, 0, 400,"},
        {"1;X;RW;1;s;OFF (0), 1 to 999",
         "1, 999, 0x0001, 1, key=x, access=rw, type=signed, specials=0:OFF"},
        {"1;X;RW;1;s;1...3600, 0 = off",
         "1, 3600, 0x0001, 1, key=x, access=rw, type=signed, specials=0:off"},
        {"1;X;RW;1;;\"-1 = off; 0...400\"",
         "0, 400, 0x0001, 1, key=x, access=rw, type=signed, specials=-1:off"},
        {"1;X;RW;0.1;;0 = aus, 0,1...99,9", "0.1, 0.1, 99.9,"},
        {"1;X;RW;1;°C;SPL..SPH", "access=r,"},
        {"1;X;RW;1;°C;32..752 °F", "access=r,"},
        {"1;X;RW;1;;0..9, 20..29", "access=r,"},
        {"1;X;RW;0.1;;999.9 = off", "access=r,"},
        {"1;X;W;1;;see text", "its limits are unclear"},
    };
    static const char headings[] = "Address;Name;Access;Multiplier;Unit;Range";
    assert_fates(headings, "0;First", cases, COUNT_OF(cases));
    assert_has(imported(scratch_format("%s\n1;X;RW;0.1;;0 = off, 0.1...99.9\n", headings)),
               "specials=0:off\n");
}

Test(import, an_address_that_does_not_fit_its_list_is_left_out)
{
    static const char *const cases[][2] = {
        {"Address,Name\n1000H,A\n1010,X\n", "may be decimal or hexadecimal"},
        {"Address,Name\n1,A\n40001,X\n2,B\n", "may be sent as it stands"},
        {"Address,Name,Access\n0x1,A,R\n32768,X,R\n32770,B,R\n", "may be sent as it stands"},
        {"Address,Name,Access\n0x1,A,R\n30010,X,R\n30011,B,RW\n", "may be sent as it stands"},
        {"Address (0-based),Name,Access\n32768,A,R\n32770,X,RW\n", "0x8002, 1, key=x, access=rw"},
        {"Address,Name,Access\n40001,A,R\n30002,X,RW\n", "but the row is writable"},
        {"Addresses are 1-based; subtract 1\nAddress,Name\n1,X\n4x0001,A\n", "may count from 1"},
        {"Addresses are 1-based\nAddress (1-based),Name\n1,X\n", "0x0000"},
        {"Addresses are 0-based\nAddress,Name\n1,X\n", "0x0001"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_has(fate(imported(cases[i][0]), 3), cases[i][1]);
}

Test(import, the_title_of_an_area_holds_only_for_its_own_rows)
{
    const char *table =
        imported("Address,Name,Access\nInput registers\n1,A,R\n2,B,RW\n"
                 "Alarm settings\n3,C,R\nInput registers\nZone 1\n4,D,R\nZone 2\n5,E,R\n");
    assert_has(fate(table, 3), "area=input");
    assert_has(fate(table, 4), "may not hold for it");
    assert_has(fate(table, 6), "may not hold for it");
    assert_has(fate(table, 11), "area=input");
}

Test(import, keys_are_unique_and_hide_no_common_key)
{
    const char *table = imported("Address\tName\tAccess\n1\tMode\tRW\n2\tmode\tR\n3\tPID\tR\n"
                                 "4\tBand\tR\n5\t2nd stage\tR\n6\t温度\tR\n"
                                 "7\tUpper temperature limit of zone 12\tR\n"
                                 "8\t#1, a=b ; c #d | {e}\x1B, key=f\tR\n");
    static const char *const keys[] = {"mode_0001",
                                       "mode_0002",
                                       "pid_0003",
                                       "band_0004",
                                       "p-2nd-stage",
                                       "register",
                                       "upper-temperature-lim-12"};
    for (int i = 0; i < (int)COUNT_OF(keys); i++)
        assert_has(fate(table, i + 2), scratch_format("key=%s,", keys[i]));
    assert_has(fate(table, 2), "backup=save");
    assert_has(fate(table, 9), "Registers, 1; a:b; c#d / (e)?; key:f, ,");
}

Test(import, roles_go_only_to_names_that_leave_no_doubt)
{
    const char *table = imported("Adresse;Name;Einheit\n1;Istwert (°C);\n2;Sollwert;\n"
                                 "3;Aktueller Sollwert;\n4;Nachstellzeit Tn;s\n5;Sollwert (max);\n"
                                 "6;Output;mA\n7;Derivative;%\n8;Xp;\n9;Proportionalband;\n");
    static const char *const roles[] = {"pv", "setpoint", "sp", "integral"};
    for (int i = 0; i < (int)COUNT_OF(roles); i++)
        assert_has(scratch_format("%s,", fate(table, i + 2)), scratch_format("role=%s,", roles[i]));
    for (int line = 6; line <= 10; line++)
        assert_lacks(fate(table, line), "role=");
}

Test(import, a_long_list_becomes_several_sections)
{
    FILE *list = fopen(scratch_path("long.csv"), "w");
    cr_assert_not_null(list);
    fprintf(list, "Address,Name\n0,%05000d\n", 0);
    for (int address = 1; address <= TABLE_ROW_LIMIT; address++)
        fprintf(list, "%d,Value %d\n", address, address);
    cr_assert_eq(fclose(list), 0);
    const char *table = imported_file(scratch_path("long.csv"));
    assert_has(table, "Tables=Registers-Kiln, Registers-Kiln+2\n");
    assert_has(table, "[Registers-Kiln+2]\n2002=Registers, Value 2000,");
}
