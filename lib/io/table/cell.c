/* Numbers as spreadsheets show them: with either decimal mark, grouped thousands, currency signs
   and percentages. */
#include "io/table/cell.h"

#include "core/text.h"

#include <string.h>

enum {
    LONGEST_NUMBER = 128 /* in bytes, of one that has to be rewritten */
};

bool csv_is(csv_cell cell, const char *word)
{
    return tokens_is(&(tokens){.word = cell.text, .length = cell.length}, word);
}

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
bool csv_parse_number(csv_cell cell, decimal_mark mark, double *value)
{
    char plain[LONGEST_NUMBER + sizeof "e-2"];
    size_t length = 0;
    csv_cell rest = without_currency(cell);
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

bool csv_is_missing(csv_cell cell)
{
    static const char *const marks[] = {
        "",     "nan",      "-nan",       "na",    "n/a",          "n.a.",         "<na>",
        "#n/a", "#div/0!",  "#value!",    "#ref!", "#num!",        "null",         "<null>",
        "none", "\\n",      "-",          "--",    "\xE2\x80\x93", "\xE2\x80\x94", ".",
        "?",    "no route", "unreachable"};
    if (cell.length > 0 && is_digit(cell.text[0])) {
        return false;
    }
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (csv_is(cell, marks[i])) {
            return true;
        }
    }
    return false;
}

cell_kind csv_kind(csv_cell cell)
{
    if (cell.length > 1 && cell.text[0] == '0' && is_digit(cell.text[1])) {
        return CELL_NAME;
    }
    double value = 0;
    if (number_parse(cell.text, cell.length, &value) ||
        csv_parse_number(cell, MARK_POINT, &value) || csv_parse_number(cell, MARK_COMMA, &value)) {
        return CELL_NUMBER;
    }
    return csv_is_missing(cell) ? CELL_MISSING : CELL_NAME;
}
