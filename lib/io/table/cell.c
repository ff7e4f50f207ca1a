/* Numbers as spreadsheets show them. A cell is tried with each decimal mark, and the other mark
   then groups thousands. Only if both readings work, and differ, is the table asked. */
#include "io/table/csv.h"

#include "core/text.h"

#include <string.h>

enum {
    LONGEST_NUMBER = 128, /* in bytes, of one that has to be rewritten */
    GROUP_DIGITS = 3
};

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

/* Moves past the prefix, if the cell has it. */
static bool take(csv_cell *rest, const char *prefix)
{
    size_t length = strlen(prefix);
    if (rest->length < length || memcmp(rest->text, prefix, length) != 0) {
        return false;
    }
    rest->text += length;
    rest->length -= length;
    return true;
}

static size_t take_digits(csv_cell *rest, char *plain, size_t *length)
{
    size_t count = 0;
    for (; rest->length > 0 && is_digit(*rest->text); rest->length--, count++) {
        plain[(*length)++] = *rest->text++;
    }
    return count;
}

/* The other mark, a space (also no-break or narrow), or an apostrophe (also curly). */
static bool take_grouping(csv_cell *rest, decimal_mark mark)
{
    return take(rest, mark == MARK_POINT ? "," : ".") || take(rest, " ") ||
           take(rest, "\xC2\xA0") || take(rest, "\xE2\x80\xAF") || take(rest, "'") ||
           take(rest, "\xE2\x80\x99");
}

/* Drops a dollar, pound or euro sign before or after the number, and then a space. */
static csv_cell without_currency(csv_cell cell)
{
    static const char *const signs[] = {"$", "\xC2\xA3", "\xE2\x82\xAC", " ", "\xC2\xA0"};
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
        size_t length = strlen(signs[i]);
        if (!take(&cell, signs[i]) && cell.length > length &&
            memcmp(cell.text + cell.length - length, signs[i], length) == 0) {
            cell.length -= length;
        }
    }
    return cell;
}

/* Rewrites the cell in the plain form that number_parse reads. */
static bool read_with(csv_cell rest, decimal_mark mark, double *value)
{
    char plain[LONGEST_NUMBER + sizeof "e-2"];
    size_t length = 0;
    rest = without_currency(rest);
    if (rest.length == 0 || rest.length > LONGEST_NUMBER) {
        return false;
    }
    bool percent = rest.text[rest.length - 1] == '%';
    rest.length -= percent;
    rest.length -= percent && rest.length > 0 && rest.text[rest.length - 1] == ' ';
    if (take(&rest, "-") || take(&rest, "\xE2\x88\x92")) {
        plain[length++] = '-';
    } else if (take(&rest, "+")) {
        plain[length++] = '+';
    }
    size_t leading = take_digits(&rest, plain, &length);
    bool may_group = leading > 0 && leading <= GROUP_DIGITS && plain[length - leading] != '0';
    while (may_group && take_grouping(&rest, mark)) {
        if (take_digits(&rest, plain, &length) != GROUP_DIGITS) {
            return false;
        }
    }
    if (take(&rest, mark == MARK_POINT ? "." : ",")) {
        plain[length++] = '.';
    }
    if (memchr(rest.text, '.', rest.length) != NULL) {
        return false;
    }
    memcpy(plain + length, rest.text, rest.length);
    length += rest.length;
    memcpy(plain + length, "e-2", sizeof "e-2");
    return number_parse(plain, length + (percent ? strlen("e-2") : 0), value);
}

cell_kind csv_kind(csv_cell cell)
{
    static const char *const gaps[] = {"",  "nan",  "-nan",    "na",      "n/a",  "#n/a",
                                       "-", "null", "#div/0!", "#value!", "#ref!"};
    if (cell.length > 1 && cell.text[0] == '0' && is_digit(cell.text[1])) {
        return CELL_NAME;
    }
    double value = 0;
    if (number_parse(cell.text, cell.length, &value) || read_with(cell, MARK_POINT, &value) ||
        read_with(cell, MARK_COMMA, &value)) {
        return CELL_NUMBER;
    }
    for (size_t i = 0; i < sizeof gaps / sizeof *gaps; i++) {
        if (csv_is(cell, gaps[i])) {
            return CELL_MISSING;
        }
    }
    return CELL_NAME;
}

/* The mark of the numbers that can be read in one way only. */
static decimal_mark infer_mark(csv_table *table)
{
    const char *latest = table->row;
    bool points = false;
    bool commas = false;
    for (table->next = table->start; csv_next(table);) {
        for (int32_t column = 0; column < table->count; column++) {
            double value = 0;
            bool with_point = read_with(table->cells[column], MARK_POINT, &value);
            bool with_comma = read_with(table->cells[column], MARK_COMMA, &value);
            if (with_point != with_comma && csv_kind(table->cells[column]) == CELL_NUMBER) {
                points |= with_point;
                commas |= with_comma;
            }
        }
    }
    csv_seek(table, latest);
    if (points == commas) {
        return MARK_UNCLEAR;
    }
    return points ? MARK_POINT : MARK_COMMA;
}

/* Whether no cell can hold a comma, in a table that is not in the style of decimal commas. */
static bool is_plain(const csv_table *table)
{
    int telltale = table->separator == ',' ? '"' : ',';
    return table->separator != ';' &&
           memchr(table->input->text, telltale, table->input->size) == NULL;
}

static dc_status read_either_way(csv_table *table, int32_t column, double *value)
{
    csv_cell cell = csv_at(table, column);
    double other = 0;
    bool with_point = read_with(cell, MARK_POINT, value);
    bool with_comma = read_with(cell, MARK_COMMA, &other);
    if (!with_point && !with_comma) {
        return CSV_FAIL(table, column, "expected a number");
    }
    if (with_point && with_comma && *value != other) {
        if (table->mark == MARK_UNKNOWN) {
            table->mark = is_plain(table) ? MARK_POINT : infer_mark(table);
        }
        /* Quoted names alone cast no doubt on the points of a table with commas between cells. */
        bool is_usual = table->separator == ',' && memchr(cell.text, '.', cell.length) != NULL;
        if (table->mark == MARK_UNCLEAR && !is_usual) {
            return CSV_FAIL(table, column,
                            "this may be %s or %s; set the option decimal to point or comma",
                            number_text(*value), number_text(other));
        }
        with_point = table->mark != MARK_COMMA;
    }
    *value = with_point ? *value : other;
    return DC_OK;
}

dc_status csv_number(csv_table *table, int32_t column, double *value)
{
    csv_cell cell = csv_at(table, column);
    /* Most cells are plain, and only a point before three digits can group thousands. */
    bool may_group = cell.length > GROUP_DIGITS && cell.text[cell.length - GROUP_DIGITS - 1] == '.';
    bool points_are_decimal = table->mark == MARK_POINT || (!table->mark_is_given && !may_group);
    if (points_are_decimal && number_parse(cell.text, cell.length, value)) {
        return DC_OK;
    }
    if (!table->mark_is_given) {
        return read_either_way(table, column, value);
    }
    if (!read_with(cell, table->mark, value)) {
        return CSV_FAIL(table, column, "expected a number with a decimal %s",
                        table->mark == MARK_POINT ? "point" : "comma");
    }
    return DC_OK;
}
