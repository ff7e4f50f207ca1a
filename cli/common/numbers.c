/* Reads numbers from the command line, and writes them for people or for programs. */
#include "common/numbers.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool parse_count(const char *text, size_t length, int32_t *count)
{
    int64_t number = 0;
    for (size_t i = 0; i < length; i++) {
        number = 10 * number + (text[i] - '0');
        if (text[i] < '0' || text[i] > '9' || number > INT32_MAX) {
            return false;
        }
    }
    *count = (int32_t)number;
    return length > 0;
}

bool parse_number(const char *text, size_t length, double *number)
{
    char *end = NULL;
    *number = strtod(text, &end);
    return end > text && end <= text + length && end + strspn(end, " \t\r\n") >= text + length &&
           isfinite(*number);
}

figure exact(double number)
{
    figure result = {"null"};
    for (int digits = DBL_DIG; isfinite(number) && digits <= DBL_DECIMAL_DIG; digits++) {
        (void)snprintf(result.text, sizeof result.text, "%.*g", digits, number);
        if (strtod(result.text, NULL) == number) {
            break;
        }
    }
    return result;
}

figure readable(double number)
{
    figure result = {"-"};
    if (isfinite(number)) {
        /* Twelve digits hide the rounding of sums; a large total keeps its whole part. */
        bool large = fabs(number) >= 1e11 && fabs(number) < 1e18;
        (void)snprintf(result.text, sizeof result.text, large ? "%.0f" : "%.12g", number);
    }
    return result;
}

static int places_for(double number, int digits)
{
    return number == 0 ? 0 : (int)fmax(0, digits - 1 - floor(log10(fabs(number))));
}

/* The noise of the last binary digits is not rounded up or down to a whole step. */
static double to_places(double number, int places, double (*way)(double))
{
    double scale = pow(10, places);
    double scaled = number * scale;
    bool is_whole = fabs(scaled - round(scaled)) <= 1e-14 * fabs(scaled);
    return isfinite(scaled) ? (is_whole ? round(scaled) : way(scaled)) / scale : number;
}

figure amount_to(double number, int digits, double (*way)(double))
{
    int places = isfinite(number) ? places_for(number, digits) : 0;
    if (!(fabs(number) < 1e18) || places > 20) {
        return readable(number);
    }
    if (places < 2 && fabs(number) < 1e9 &&
        to_places(number, 2, floor) == to_places(number, 2, ceil)) {
        places = 2;
    }
    char plain[sizeof(figure)];
    int length =
        snprintf(plain, sizeof plain, "%.*f", places, to_places(number, places, way) + 0.0);
    int point = (int)strcspn(plain, ".");
    while (length > point && (plain[length - 1] == '0' || plain[length - 1] == '.')) {
        length--;
    }
    int first = plain[0] == '-';
    figure result = {""};
    for (int from = 0, to = 0; from < length; from++) {
        if (point - first > 4 && from > first && from < point && (point - from) % 3 == 0) {
            result.text[to++] = ',';
        }
        result.text[to++] = plain[from];
    }
    return result;
}

figure amount(double number)
{
    return amount_to(number, PLANNER_DIGITS, round);
}

int digits_apart(double value, double bound)
{
    int digits = PLANNER_DIGITS;
    while (digits < DBL_DIG && value != bound &&
           strcmp(amount_to(value, digits, round).text, amount_to(bound, digits, round).text) ==
               0) {
        digits++;
    }
    return digits;
}

figure readable_gap(double gap, double value)
{
    figure result = {"-"};
    double percent = gap == 0 ? 0 : 100 * gap / fabs(value);
    if (isfinite(percent)) {
        percent = to_places(percent, places_for(percent, 3), ceil);
        (void)snprintf(result.text, sizeof result.text,
                       percent < 100 || percent > 1e9 ? "%.3g%%" : "%.0f%%", percent);
    }
    return result;
}

figure rounded(double number)
{
    figure result = {"-"};
    if (isfinite(number)) {
        bool usual = fabs(number) >= 10 && fabs(number) < 1e15;
        (void)snprintf(result.text, sizeof result.text, usual ? "%.1f" : "%.3g", number);
    }
    return result;
}
