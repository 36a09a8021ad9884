#include "jobs/import_heading.h"

#include <string.h>

#include "base/text.h"

/* They qualify a heading, and do not say which column it is. */
static const char QUALIFIERS[] =
    "modbus mb rtu dec dez decimal dezimal hex hexadecimal hexadezimal in of the 0 1 zero one "
    "based base basiert ab pdu wire modicon plc raw roh counts scaled skaliert 4x 4xxxx 4xxxxx";

static const char *const HEADINGS[LIST_COLUMN_COUNT] = {
    [LIST_ADDRESS] = "address addr adr adresse register reg registers registeraddress regaddr "
                     "regaddress registeraddr registeradresse regadr modbusaddress modbusadresse "
                     "modbusregister registerno registernr registernumber registernummer regno "
                     "regnr startaddress startadresse startregister dataaddress datenadresse "
                     "holdingregister inputregister coil parameteraddress parameteradresse "
                     "addressoffset registeroffset relativeaddress protocoladdress hexadresse "
                     "coiladdress",
    [LIST_BIT] = "bit bitno bitnr bitnumber bitnummer bitposition",
    [LIST_FUNCTION] = "function functions functioncode functioncodes fc fn func funccode "
                      "funktionscode funktionscodes funktion readfunction writefunction readfc "
                      "writefc fcread fcwrite",
    [LIST_AREA] = "area table registertype regtype registertyp registerart objecttype objekttyp "
                  "speicherbereich",
    [LIST_KEY] = "key mnemonic symbol tag shortname abbreviation kurzname kuerzel kurzzeichen "
                 "kurzbezeichnung",
    [LIST_NAME] = "name parametername registername variablename signalname tagname bezeichnung "
                  "parameterbezeichnung benennung parameter variable signal label item "
                  "designation datapoint datenpunkt",
    [LIST_DESCRIPTION] = "description beschreibung parameterdescription meaning bedeutung "
                         "content contents inhalt text",
    [LIST_REMARK] = "remark remarks comment comments note notes bemerkung bemerkungen kommentar "
                    "hinweis hinweise anmerkung",
    [LIST_GROUP] = "group gruppe category kategorie menu menue section",
    [LIST_TYPE] = "type typ datatype datentyp format dataformat datenformat",
    [LIST_SIGNED] = "signed sign vorzeichen",
    [LIST_LENGTH] = "length len size words word bytes byte laenge groesse worte woerter anzahl "
                    "count quantity wordcount registercount numberregisters noregisters "
                    "anzahlregister anzahlworte datalength datenlaenge lengthwords lengthbytes "
                    "sizewords sizebytes",
    [LIST_ORDER] = "order wordorder byteorder endian endianness wortreihenfolge bytereihenfolge "
                   "reihenfolge wortfolge swap swapped wordswap byteswap",
    [LIST_ACCESS] = "access rw rorw rrw readwrite zugriff zugriffsart zugriffsrecht zugriffsrechte "
                    "ls lesenschreiben accesstype accessmode accessrights attribute permission",
    [LIST_WRITABLE] = "write writable writeable schreiben schreibbar",
    [LIST_UNIT] = "unit units einheit einheiten engineeringunit engunit uom masseinheit",
    [LIST_SCALE] = "scale scaling factor faktor skalierung scalefactor scalingfactor "
                   "skalierungsfaktor gain umrechnung umrechnungsfaktor conversion",
    [LIST_MULTIPLIER] = "multiplier multiplikator multiplyby",
    [LIST_RESOLUTION] = "resolution aufloesung",
    [LIST_DIVISOR] = "divisor divider teiler divideby",
    [LIST_DECIMALS] = "decimals places point dp digitsafterpoint nachkommastellen dezimalstellen "
                      "kommastellen nachkomma nks",
    [LIST_OFFSET] = "offset",
    [LIST_LOWER] = "min minimum minvalue minimumvalue low lower lowlimit lowerlimit minwert "
                   "minimalwert untergrenze unteregrenze rangemin bereichmin wertebereichmin",
    [LIST_UPPER] = "max maximum maxvalue maximumvalue high upper highlimit upperlimit maxwert "
                   "maximalwert obergrenze oberegrenze rangemax bereichmax wertebereichmax",
    [LIST_RANGE] = "range valuerange settingrange datarange limits minmax bereich wertebereich "
                   "einstellbereich grenzen",
    [LIST_VALUES] = "values choices options codes enum enumeration werte auswahl optionen "
                    "codierung kodierung",
};

static ListColumn column_of(const char *cell)
{
    const Phrase start = phrase_before_bracket(cell);
    const Phrase core = phrase_joined(&start, QUALIFIERS);
    const Phrase whole = phrase_joined(&start, "");
    if (core.text[0] == '\0')
        return phrase_has(&start, "hex hexadecimal hexadezimal dec dez modbus modicon")
                   ? LIST_ADDRESS
               : text_has_word("decimal dezimal", whole.text) ? LIST_SECOND_ADDRESS
                                                              : LIST_COLUMN_COUNT;
    for (ListColumn column = LIST_ADDRESS; column < LIST_COLUMN_COUNT; column++)
        if (text_has_word(HEADINGS[column], core.text))
            return column;
    /* However it is worded, a scale must not go unnoticed. */
    return phrase_has(&start, HEADINGS[LIST_SCALE]) ? LIST_SCALE : LIST_COLUMN_COUNT;
}

static bool is_address(const SheetRow *row, size_t place)
{
    return column_of(sheet_cell(row, place)) == LIST_ADDRESS;
}

/* "Offset" and "Decimal" are addresses beside an address, and belong to the value elsewhere. */
static ListColumn column_at(const SheetRow *row, size_t place)
{
    const ListColumn column = column_of(row->cells[place]);
    if (column != LIST_OFFSET && column != LIST_SECOND_ADDRESS)
        return column;
    bool has_address = false;
    for (size_t i = 0; i < row->count; i++)
        has_address = has_address || is_address(row, i);
    if (!has_address || is_address(row, place + 1) || (place > 0 && is_address(row, place - 1)))
        return LIST_ADDRESS;
    return column == LIST_OFFSET ? LIST_OFFSET : LIST_DECIMALS;
}

/* Where a second column of the same kind goes. */
static ListColumn next_of_kind(ListColumn column)
{
    return column == LIST_ADDRESS || column == LIST_SECOND_ADDRESS || column == LIST_FUNCTION ||
                   column == LIST_TYPE || column == LIST_NAME || column == LIST_DESCRIPTION
               ? column + 1
               : LIST_COLUMN_COUNT;
}

bool list_headings_read(const SheetRow *row, ListHeadings *headings)
{
    *headings = (ListHeadings){.width = row->width};
    int *places = headings->places;
    for (ListColumn column = LIST_ADDRESS; column < LIST_COLUMN_COUNT; column++)
        places[column] = -1;
    for (size_t i = 0; i < row->count; i++) {
        ListColumn column = column_at(row, i);
        while (column < LIST_COLUMN_COUNT && places[column] >= 0)
            column = next_of_kind(column);
        if (column < LIST_COLUMN_COUNT) {
            places[column] = (int)i;
            headings->words[column] = phrase_of(row->cells[i]);
            headings->known++;
        } else if (row->cells[i][0] != '\0') {
            text_join(headings->unused, sizeof headings->unused, ", ",
                      phrase_for_table(row->cells[i]).text);
        }
    }
    const bool has_names =
        places[LIST_NAME] >= 0 || places[LIST_DESCRIPTION] >= 0 || places[LIST_KEY] >= 0;
    if (!has_names && text_has_word("function funktion", headings->words[LIST_FUNCTION].text)) {
        places[LIST_NAME] = places[LIST_FUNCTION];
        places[LIST_FUNCTION] = -1;
    }
    return places[LIST_ADDRESS] >= 0 && (has_names || places[LIST_NAME] >= 0);
}

bool list_headings_join(Arena *arena, const SheetRow *upper, const SheetRow *lower,
                        SheetRow *joined)
{
    bool goes_on = false;
    for (size_t i = 0; i < lower->count; i++) {
        if (strpbrk(lower->cells[i], "0123456789") != NULL)
            return false;
        goes_on = goes_on || text_has_word("hex dec dez max", phrase_of(lower->cells[i]).text);
    }
    if (!goes_on || list_headings_read(lower, &(ListHeadings){0}))
        return false;
    *joined = (SheetRow){.line = upper->line,
                         .count = GREATER(upper->count, lower->count),
                         .width = GREATER(upper->width, lower->width)};
    joined->cells = arena_new(arena, joined->count, sizeof *joined->cells);
    for (size_t i = 0; i < joined->count; i++)
        joined->cells[i] = arena_format(arena, "%s %s", sheet_cell(upper, i), sheet_cell(lower, i));
    return true;
}
