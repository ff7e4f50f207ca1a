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

figure readable_gap(double gap, double value)
{
    figure result = {"-"};
    double percent = gap == 0 ? 0 : 100 * gap / fabs(value);
    if (isfinite(percent)) {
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
