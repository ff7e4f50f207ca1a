/* A term is cut into three digits of 32 bits. Carries wait until the sum is read. */
#include "numeric/exact_sum.h"

#include <math.h>
#include <string.h>

enum {
    DIGIT_BITS = 32,
    FRACTION_BITS = 52,
    LOWEST_EXPONENT = -1074
};

static const int64_t BASE = INT64_C(1) << DIGIT_BITS;

void exact_add(exact_sum *sum, double term)
{
    uint64_t bits = 0;
    memcpy(&bits, &term, sizeof bits);
    uint64_t significand = bits & ((UINT64_C(1) << FRACTION_BITS) - 1);
    uint32_t position = (uint32_t)(bits >> FRACTION_BITS) & 0x7FFU;
    if (position > 0) { /* it is normal, and has a hidden bit */
        significand |= UINT64_C(1) << FRACTION_BITS;
        position--;
    }
    int64_t sign = term < 0 ? -1 : 1;
    uint32_t shift = position % DIGIT_BITS;
    uint64_t high = significand >> (DIGIT_BITS - shift);
    int64_t *digits = &sum->digits[position / DIGIT_BITS];
    digits[0] += sign * (int64_t)(uint32_t)(significand << shift);
    digits[1] += sign * (int64_t)(uint32_t)high;
    digits[2] += sign * (int64_t)(high >> DIGIT_BITS);
}

/* With every digit within half the base of 0, the leading one outweighs all the others. */
double exact_total(const exact_sum *sum)
{
    double total = 0;
    int64_t carry = 0;
    for (int place = 0; place < EXACT_SUM_DIGITS; place++) {
        int64_t carried = sum->digits[place] + carry;
        int64_t digit = (int64_t)(uint32_t)(uint64_t)(carried + BASE / 2) - BASE / 2;
        carry = (carried - digit) / BASE;
        if (digit != 0) {
            total += ldexp((double)digit, DIGIT_BITS * place + LOWEST_EXPONENT);
        }
    }
    return total;
}

double exact_total_down(const exact_sum *sum)
{
    double total = exact_total(sum);
    for (;;) {
        exact_sum rest = *sum;
        exact_add(&rest, -total);
        if (exact_total(&rest) >= 0) {
            return total;
        }
        total = nextafter(total, -INFINITY);
    }
}
