/* The C library's conversions follow the locale only in the decimal point, so text that goes to
   strtod has its point moved into the exponent, and text from snprintf has it put back. */
#include "core/text.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXACT_DIGITS = 15, /* so many digits always fit a double */
    EXACT_POWER = 22,  /* the largest power of ten that does */
    KEPT_DIGITS = 780, /* more cannot change the rounding */
    EXPONENT_CAP = 100000000
};

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

number_buffer number_format(double value)
{
    char local[64];
    (void)snprintf(local, sizeof local, "%.15g", value == 0 ? 0 : value);
    number_buffer result = {{0}};
    size_t length = 0;
    for (const char *letter = local; *letter != '\0'; letter++) {
        if (is_digit(*letter) || strchr("+-einfa", *letter) != NULL) {
            result.text[length++] = *letter;
        } else if (length > 0 && result.text[length - 1] != '.') {
            result.text[length++] = '.';
        }
    }
    return result;
}

static bool spells(const char *text, size_t length, const char *word)
{
    if (length != strlen(word)) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        if (text[i] != word[i] && text[i] != word[i] - 'a' + 'A') {
            return false;
        }
    }
    return true;
}

/* The number is digits * 10^exponent. */
typedef struct decimal {
    char digits[KEPT_DIGITS + 32];
    int count;
    int64_t exponent;
} decimal;

/* Returns where the digits end, or null if there are none. */
static const char *scan_digits(const char *text, const char *end, decimal *number)
{
    bool after_point = false;
    bool any = false;
    for (; text < end && (is_digit(*text) || (*text == '.' && !after_point)); text++) {
        if (*text == '.') {
            after_point = true;
            continue;
        }
        any = true;
        number->exponent -= after_point;
        if (number->count == KEPT_DIGITS) {
            number->exponent++;
        } else if (number->count > 0 || *text != '0') {
            number->digits[number->count++] = *text;
        }
    }
    return any ? text : NULL;
}

static bool scan_exponent(const char *text, const char *end, decimal *number)
{
    if (*text != 'e' && *text != 'E') {
        return false;
    }
    text++;
    bool negative = text < end && *text == '-';
    text += text < end && (*text == '-' || *text == '+');
    if (text == end) {
        return false;
    }
    int64_t exponent = 0;
    for (; text < end && is_digit(*text); text++) {
        exponent = exponent < EXPONENT_CAP ? 10 * exponent + (*text - '0') : exponent;
    }
    number->exponent += negative ? -exponent : exponent;
    return text == end;
}

static double decimal_value(decimal *number)
{
    static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (number->count == 0) {
        return 0;
    }
    if (number->count <= EXACT_DIGITS && llabs(number->exponent) <= EXACT_POWER) {
        int64_t whole = 0;
        for (int i = 0; i < number->count; i++) {
            whole = 10 * whole + (number->digits[i] - '0');
        }
        return number->exponent < 0 ? (double)whole / powers[-number->exponent]
                                    : (double)whole * powers[number->exponent];
    }
    (void)snprintf(number->digits + number->count, sizeof number->digits - (size_t)number->count,
                   "e%lld", (long long)number->exponent);
    return strtod(number->digits, NULL);
}

bool number_parse(const char *text, size_t length, double *value)
{
    const char *end = text + length;
    double sign = length > 0 && *text == '-' ? -1 : 1;
    text += length > 0 && (*text == '-' || *text == '+');
    decimal number;
    number.count = 0;
    number.exponent = 0;
    const char *rest = scan_digits(text, end, &number);
    if (rest == NULL) {
        *value = sign * INFINITY;
        return spells(text, (size_t)(end - text), "inf") ||
               spells(text, (size_t)(end - text), "infinity");
    }
    if (rest < end && !scan_exponent(rest, end, &number)) {
        return false;
    }
    *value = sign * decimal_value(&number);
    return isfinite(*value);
}

set_buffer set_format(const int32_t *items, int32_t count)
{
    const int32_t most_shown = 16;
    set_buffer result = {"{"};
    size_t length = 1;
    for (int32_t i = 0; i < count && i < most_shown; i++) {
        length += (size_t)snprintf(result.text + length, sizeof result.text - length, "%s%d",
                                   i > 0 ? ", " : "", items[i]);
    }
    if (count > most_shown) {
        length += (size_t)snprintf(result.text + length, sizeof result.text - length,
                                   " and %d more", count - most_shown);
    }
    result.text[length] = '}';
    return result;
}

void list_append(char *list, size_t size, const char *name)
{
    size_t length = strlen(list);
    (void)snprintf(list + length, size - length, "%s%s", length > 0 ? ", " : "", name);
}
