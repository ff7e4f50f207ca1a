/* An angle is [hemisphere] [sign] degrees [minutes [seconds]] [hemisphere]. Within a pair, commas
   and spaces part the two angles, so there minutes need their mark and decimals a point. */
#include "io/table/degrees.h"

#include "core/text.h"

#include <math.h>

enum {
    PARTS = 3,
    MOST_MARKS = 5,
    SIXTY = 60
};

/* With the look-alikes that word processors put in, and the doubled quote of CSV. */
static const char *const marks[PARTS][MOST_MARKS] = {
    {"\xC2\xB0", "\xC2\xBA", "\xCB\x9A"},
    {"'", "\xE2\x80\xB2", "\xE2\x80\x99"},
    {"\"\"", "\"", "''", "\xE2\x80\xB3", "\xE2\x80\x9D"}};

static void advance(csv_cell *rest, size_t length)
{
    while (length < rest->length && (unsigned char)rest->text[length] <= ' ') {
        length++;
    }
    rest->text += length;
    rest->length -= length;
}

static bool take(csv_cell *rest, const char *word)
{
    size_t length = strlen(word);
    bool found = rest->length >= length && memcmp(rest->text, word, length) == 0;
    advance(rest, found ? length : 0);
    return found;
}

static bool take_mark(csv_cell *rest, int32_t part)
{
    for (int32_t i = 0; i < MOST_MARKS && marks[part][i] != NULL; i++) {
        if (take(rest, marks[part][i])) {
            return true;
        }
    }
    return false;
}

static bool take_number(csv_cell *rest, bool is_alone, double *value)
{
    csv_cell number = {.text = rest->text};
    for (; number.length < rest->length; number.length++) {
        char letter = rest->text[number.length];
        if ((letter < '0' || letter > '9') && letter != '.' && !(is_alone && letter == ',')) {
            break;
        }
    }
    bool has_comma = memchr(number.text, ',', number.length) != NULL;
    advance(rest, number.length);
    return csv_parse_number(number, has_comma ? MARK_COMMA : MARK_POINT, value);
}

static globe_axis take_hemisphere(csv_cell *rest, bool *is_negative)
{
    static const char *const letters[] = {"N", "S", "E", "W"};
    for (int32_t i = 0; i < 4; i++) {
        if (take(rest, letters[i])) {
            *is_negative |= i % 2 == 1;
            return i < 2 ? LATITUDE : LONGITUDE;
        }
    }
    return EITHER_AXIS;
}

/* `is_marked` tells the angle from a mere number. */
static bool take_angle(csv_cell *rest, bool is_alone, angle *read, bool *is_marked)
{
    bool is_negative = false;
    read->axis = take_hemisphere(rest, &is_negative);
    bool has_minus = take(rest, "-") || take(rest, "\xE2\x88\x92");
    (void)take(rest, "+");
    double value = 0;
    if (!take_number(rest, is_alone, &value)) {
        return false;
    }
    *is_marked = take_mark(rest, 0);
    read->degrees = value;
    for (int32_t part = 1; part < PARTS && value == floor(value); part++) {
        csv_cell ahead = *rest;
        (void)take(&ahead, ":");
        if (!take_number(&ahead, is_alone, &value) || value >= SIXTY ||
            !(take_mark(&ahead, part) || is_alone)) {
            break;
        }
        read->degrees += value / pow(SIXTY, part);
        *rest = ahead;
    }
    read->axis = read->axis == EITHER_AXIS ? take_hemisphere(rest, &is_negative) : read->axis;
    read->degrees = is_negative || has_minus ? -read->degrees : read->degrees;
    *is_marked |= read->axis != EITHER_AXIS;
    /* -40 N contradicts itself, while -74 W only says the same twice. */
    return isfinite(read->degrees) && (!has_minus || is_negative || read->axis == EITHER_AXIS);
}

bool degrees_read(csv_cell cell, angle *read)
{
    bool is_marked = false;
    return take_angle(&cell, true, read, &is_marked) && is_marked && cell.length == 0;
}

/* What the brackets at the end of a cell hold, or else the whole cell. */
static csv_cell last_brackets(csv_cell cell)
{
    bool is_round = cell.length > 0 && cell.text[cell.length - 1] == ')';
    bool is_square = cell.length > 0 && cell.text[cell.length - 1] == ']';
    for (size_t start = cell.length; (is_round || is_square) && start > 0; start--) {
        if (cell.text[start - 1] == (is_round ? '(' : '[')) {
            cell.length--;
            advance(&cell, start);
            break;
        }
    }
    return cell;
}

bool degrees_read_pair(csv_cell cell, angle read[2])
{
    csv_cell rest = last_brackets(cell);
    bool marked[2] = {false, false};
    if (!take_angle(&rest, false, &read[0], &marked[0])) {
        return false;
    }
    bool has_point = memchr(cell.text, '.', (size_t)(rest.text - cell.text)) != NULL;
    bool has_space = rest.text[-1] == ' ';
    bool has_comma = take(&rest, ",") || take(&rest, ";");
    if (!take_angle(&rest, false, &read[1], &marked[1]) || rest.length > 0) {
        return false;
    }
    /* The two are written alike. That tells them from one number or angle, such as 40,7 or 40 42.5.
     */
    bool are_lettered = read[0].axis + read[1].axis == LATITUDE + LONGITUDE;
    bool are_bare = read[0].axis == EITHER_AXIS && read[1].axis == EITHER_AXIS;
    bool is_parted =
        has_comma ? csv_kind(cell) != CELL_NUMBER : has_space && (marked[0] || has_point);
    return are_lettered || (are_bare && marked[0] == marked[1] && is_parted);
}
