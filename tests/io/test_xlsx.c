/* Workbooks, in the ways in which spreadsheets and libraries write their cells. */
#include "converting.h"

#ifdef DC_WITH_XLSX

#include "zipping.h"

#define PLAIN(rows) WORKBOOK("", "", "", "") "<w>" rows "</w>"
#define ROW(cells) "<row>" cells "</row>"
#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define NUMBER(digits) "<c><v>" #digits "</v></c>"
#define STYLED(style, digits) "<c s='" #style "'><v>" #digits "</v></c>"

static zip_bytes zip;

static void assert_sheet(const char *parts, const char *sheet, const char *text, const char *note)
{
    zip_parts(parts, 0, &zip);
    assert_converts((source){.text = zip.bytes, .size = zip.size, .sheet = sheet}, text, note);
}

static void assert_refused(const char *parts, const char *fragment)
{
    zip_parts(parts, 0, &zip);
    assert_median_refused(zip.bytes, zip.size, fragment);
}

START_TEST(strings_are_shared_inline_or_in_runs)
{
    assert_sheet(
        WORKBOOK("", "",
                 "<si><t>Old \"Mill\", &lt;east&gt;</t></si><si><t/></si>"
                 "<si><r><t>A</t></r> <r><rPr/><t>B</t></r><rPh><t>ab</t></rPh></si>"
                 "<si><t>two_x000D_\nlines_x005F_x000D_</t></si>",
                 "") "<x:w><x:row><x:c t='s'><x:v>0</x:v></x:c><c t='s'><v>1</v></c>"
                     "<c t='s'><v>2</v></c><c t='s'><v>3</v></c>" TEXT("007") "</x:row></x:w>",
        NULL, "\"Old \"\"Mill\"\", <east>\",,\"AB\",\"two lines_x000D_\",\"007\"\n", NULL);
}
END_TEST

START_TEST(an_inline_string_replaces_a_value)
{
    assert_sheet(PLAIN(ROW("<c t='inlineStr'><v>1.0</v><is><t>1.</t></is></c>")), NULL, "\"1.\"\n",
                 NULL);
}
END_TEST

START_TEST(numbers_are_exact_and_fit_to_be_names)
{
    assert_sheet(PLAIN(ROW(NUMBER(7.0) NUMBER(6.0750479011E10) NUMBER(1.1000000000000001)
                               NUMBER(0.30000000000000004) NUMBER(-2.5E-3))),
                 NULL, "7,60750479011,1.1,0.30000000000000004,-0.0025\n", NULL);
}
END_TEST

#define STYLES                                                                                     \
    "<numFmts><numFmt numFmtId='164' formatCode='00000'/>"                                         \
    "<numFmt numFmtId='165' formatCode='[$-409]d\\-mmm\\-yy;@'/>"                                  \
    "<numFmt numFmtId='166' formatCode='[Red]&quot;days&quot; 0.0\\ \\k\\m'/>"                     \
    "<numFmt numFmtId='167' formatCode='[h]:mm'/><numFmt numFmtId='168' formatCode='General'/>"    \
    "</numFmts><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='168'/>"      \
    "<xf numFmtId='164'/><xf numFmtId='165'/><xf numFmtId='166'/><xf numFmtId='167'/>"             \
    "<xf numFmtId='22'/></cellXfs><dxfs><numFmt numFmtId='168' formatCode='yy'/></dxfs>"

START_TEST(styles_tell_dates_times_and_codes_from_amounts)
{
    assert_sheet(
        WORKBOOK("", "", "", STYLES) ROW(NUMBER(3) STYLED(1, 501) STYLED(2, 45351) STYLED(
            3, 2.25) STYLED(4, 1.0625) STYLED(5, 36526.5) STYLED(2, 1) STYLED(9, 4)),
        NULL, "3,00501,\"2024-02-29\",2.25,\"25:30:00\",\"2000-01-01 12:00:00\",\"1900-01-01\",4\n",
        NULL);
    assert_sheet(WORKBOOK("<workbookPr date1904='true'/>", "", "", STYLES) ROW(STYLED(2, 1)), NULL,
                 "\"1904-01-02\"\n", NULL);
}
END_TEST

START_TEST(a_formula_is_its_saved_value_and_needs_one)
{
    assert_sheet(PLAIN(ROW("<c><f>1-1</f><v>0</v></c><c t='str'><f>X</f><v>a</v></c>"
                           "<c t='str'><f>X</f><v/></c><c t='e'><f>1/0</f><v>#DIV/0!</v></c>"
                           "<c t='b'><v>1</v></c>")),
                 NULL, "0,\"a\",,\"#DIV/0!\",\"TRUE\"\n", NULL);
    assert_refused(PLAIN(ROW("<c r='AB7'><f>A1*2</f><v/></c>")),
                   "in, sheet \"Data\", row 7, column AB: the formula has never been calculated");
    assert_refused(WORKBOOK("<calcPr fullCalcOnLoad='1'/>", "", "", "")
                       ROW(NUMBER(4) "<c><f>A1*2</f><v>0</v></c>"),
                   "row 1, column B: the formula has never been calculated");
}
END_TEST

START_TEST(cells_keep_their_places)
{
    assert_sheet(PLAIN("<row r='4'><c r='C4'><v>3</v></c><c r='A4'><v>2</v></c><c r='Z4'/></row>"
                       "<row r='2' hidden='1'><c r='B2'><v>1</v></c></row>"),
                 NULL, "\n,1,\n\n2,,3\n", "hidden rows or columns");
}
END_TEST

START_TEST(a_merged_value_goes_down_to_rows_with_other_values)
{
    assert_sheet(PLAIN(ROW(TEXT("Title")) ROW("") ROW(TEXT("A") NUMBER(1)) ROW("<c/>" NUMBER(2))
                           ROW(TEXT("under") NUMBER(3)) ROW("<c/>" NUMBER(
                               4)) "<mergeCell ref='A1:B2'/><mergeCell ref='A3:A5'/>"),
                 NULL, "\"Title\",\n\n\"A\",1\n\"A\",2\n\"A\",3\n,4\n", NULL);
}
END_TEST

START_TEST(the_sheet_is_the_named_one_or_the_first_that_shows_a_value)
{
    const char *parts =
        WORKBOOK("",
                 "<sheet name='3' state='hidden' r:id='o'/><sheet name='Blank' r:id='e'/>"
                 "<sheet name='Chart' r:id='c'/>",
                 "", "") ROW(NUMBER(1));
    assert_sheet(parts, NULL, "1\n",
                 "\"Data\" was read, and not \"3\" (hidden), \"Blank\", \"Chart\"");
    assert_sheet(parts, "data", "1\n", NULL);
    assert_sheet(parts, "4", "1\n", NULL);
    assert_sheet(parts, "3", "99\n", NULL);
    const bad_text choices[] = {{"5", "in has no sheet \"5\"; its sheets are \"3\" (hidden), "},
                                {"Blank", "in, sheet \"Blank\": the sheet is empty"}};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        source input = {
            .name = "in", .text = zip.bytes, .size = zip.size, .sheet = choices[i].text};
        ASSERT_FAILS(source_convert(&input), DC_ERROR_FORMAT, choices[i].message);
        arena_free(&input.memory);
    }
}
END_TEST

#define HEADER "<row r='3'>" TEXT("client") TEXT("West") TEXT("East") "</row>"
#define FIRST_ROW ROW(TEXT("a") NUMBER(1.125) NUMBER(2.5))
#define MATRIX(last) PLAIN(HEADER FIRST_ROW ROW(TEXT("b") NUMBER(2) TEXT(last)))

START_TEST(a_decimal_mark_bears_only_on_text)
{
    zip_parts(MATRIX("1,5"), 0, &zip);
    ck_assert_double_eq(median_cost(zip.bytes, zip.size, 0), 3.125);
    ck_assert_double_eq(median_cost(zip.bytes, zip.size, 1), 4);
    assert_refused(MATRIX("1,234"), "set the option decimal");
}
END_TEST

START_TEST(faults_name_their_places)
{
    assert_refused(MATRIX("far"), "in, sheet \"Data\", row 5, column C (\"far\")");
    assert_refused(PLAIN(ROW("<c t='s'><v>0</v></c>")), "row 1, column A: the workbook lacks");
    assert_refused(PLAIN(ROW(NUMBER(1) "<c r='A1'><v>2</v></c>")), "gives this cell twice");
    assert_refused(PLAIN("<row>"), "damaged in xl/data.xml: mismatched tag");
    assert_refused(PLAIN(""), "no visible sheet with a value");
    assert_refused("@sites.csv\na,b\n", "a zip archive, but no xlsx workbook");
    zip_parts(MATRIX("777"), 0, &zip);
    assert_median_refused(zip.bytes, zip.size - 30, "damaged or cut off");
    for (size_t i = 0; i + 3 < zip.size; i++) {
        zip.bytes[i] = (char)(memcmp(zip.bytes + i, "777", 3) == 0 ? '6' : zip.bytes[i]);
    }
    assert_median_refused(zip.bytes, zip.size, "its checksum is wrong");
}
END_TEST

#define TEN(text) text text text text text text text text text text

START_TEST(limits_hold)
{
    assert_refused(PLAIN(ROW("<c r='XFE1'/>")), "outside the limit of 1048576 rows and 16384");
    assert_refused(PLAIN("<row r='1048577'/>"), "outside the limit");
    assert_refused(PLAIN(TEN(TEN("<a>"))), "nest too deeply");
    assert_refused(WORKBOOK("", "", "", "") "<!DOCTYPE w [<!ENTITY a 'b'>]><w/>", "document type");
    zip_parts(PLAIN(ROW(NUMBER(1))), SIZE_MAX, &zip); /* one byte less */
    assert_median_refused(zip.bytes, zip.size, "longer than it says");
    zip_parts(PLAIN(ROW(NUMBER(1))), 100 << 20, &zip);
    assert_median_refused(zip.bytes, zip.size, "unpacks past the limit");
}
END_TEST

TEST_SUITE("xlsx", strings_are_shared_inline_or_in_runs, an_inline_string_replaces_a_value,
           numbers_are_exact_and_fit_to_be_names, styles_tell_dates_times_and_codes_from_amounts,
           a_formula_is_its_saved_value_and_needs_one, cells_keep_their_places,
           a_merged_value_goes_down_to_rows_with_other_values,
           the_sheet_is_the_named_one_or_the_first_that_shows_a_value,
           a_decimal_mark_bears_only_on_text, faults_name_their_places, limits_hold)

#else

START_TEST(the_message_names_the_packages)
{
    assert_median_refused("PK\3\4", 4, "install libminizip-dev, libexpat1-dev");
    skip("reading xlsx needs minizip and expat");
}
END_TEST

TEST_SUITE("xlsx", the_message_names_the_packages)

#endif
