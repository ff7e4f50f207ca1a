/* Common units, selection and sorting. */
#include "numeric/reals.h"

#include <stdlib.h>

static const double POWERS_OF_TEN[] = {1, 10, 100, 1e3, 1e4, 1e5, 1e6};

enum {
    MOST_DECIMALS = 6,
    UNIT_BLOCK = 64
};

/* Moves the decimal point until the size is whole, and returns that; 0 if it never is. */
static int64_t as_whole(unit_finder *finder, double size)
{
    for (;;) {
        double moved = size * POWERS_OF_TEN[finder->decimals];
        if (moved >= EXACT_LIMIT) {
            break;
        }
        int64_t whole = (int64_t)(moved + 0.5);
        finder->fractional |= moved != (double)whole;
        if (fabs(moved - (double)whole) <= rounding_error(2, moved)) {
            return whole;
        }
        if (finder->decimals == MOST_DECIMALS || finder->divisor > (int64_t)EXACT_LIMIT) {
            break;
        }
        finder->decimals++;
        finder->divisor *= 10;
    }
    finder->fractional = finder->irregular = true;
    return 0;
}

static bool is_settled(const unit_finder *finder)
{
    return finder->irregular && isnan(finder->size);
}

static void add_one_by_one(unit_finder *finder, const double *values, size_t count)
{
    for (size_t i = 0; i < count && !is_settled(finder); i++) {
        double size = fabs(values[i]);
        if (size == 0 || !isfinite(size) || size == finder->size) {
            continue;
        }
        finder->size = finder->size == 0 ? size : NAN;
        int64_t rest = finder->irregular ? 0 : as_whole(finder, size);
        while (rest != 0 && finder->divisor != 1) {
            int64_t remainder = finder->divisor % rest;
            finder->divisor = rest;
            rest = remainder;
        }
    }
}

/* True only if all are small whole multiples of the divisor. It needs no division and no branch. */
static bool are_multiples(const double *values, size_t count, double divisor)
{
    static const double ROUNDER = 0x1.8p52; /* adding it leaves no bits for a fraction */
    double inverse = 1 / divisor;
    double misfit = 0;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        double quotient = (values[i] * inverse + ROUNDER) - ROUNDER;
        misfit += fabs(quotient * divisor - values[i]);
        total += fabs(values[i]);
    }
    return misfit == 0 && total < EXACT_LIMIT / 4;
}

/* Of whole data, nearly every block leaves the finder as it is. */
void unit_finder_add(unit_finder *finder, const double *values, size_t count)
{
    for (size_t start = 0; start < count && !is_settled(finder); start += UNIT_BLOCK) {
        size_t length = count - start < UNIT_BLOCK ? count - start : UNIT_BLOCK;
        bool whole = !finder->fractional && isnan(finder->size);
        if (!whole || !are_multiples(values + start, length, (double)finder->divisor)) {
            add_one_by_one(finder, values + start, length);
        }
    }
}

double unit_finder_grain(unit_finder finder, double largest_sum)
{
    double decimal = finder.irregular ? 0 : (double)finder.divisor / POWERS_OF_TEN[finder.decimals];
    double grain = isnan(finder.size) ? decimal : finder.size;
    return finder.fractional && largest_sum < MOST_GRAINS * grain ? grain : 0;
}

double unit_finder_result(unit_finder finder, double largest_sum)
{
    double unit = finder.divisor == 0 ? 1 : (double)finder.divisor;
    return finder.fractional || !(largest_sum < EXACT_LIMIT) ? 0 : unit;
}

/* Moves the values below the pivot to the front and counts them. It has no branch on the data,
   which would be mispredicted half of the time. */
static int32_t partition_below(double *values, int32_t size, double pivot)
{
    int32_t below = 0;
    for (int32_t i = 0; i < size; i++) {
        double value = values[i];
        values[i] = values[below];
        values[below] = value;
        below += value < pivot;
    }
    return below;
}

static double median_of_three(const double *values, int32_t size)
{
    double first = values[size / 4];
    double middle = values[size / 2];
    return greater(lesser(first, middle), lesser(greater(first, middle), values[size - 1]));
}

double select_least(double *values, int32_t size, int32_t count, double guess)
{
    double pivot = guess;
    while (count < size) {
        int32_t below = partition_below(values, size, pivot);
        if (below == 0) {
            /* The pivot is the least value or lower, so split off those that equal it. */
            below = partition_below(values, size, nextafter(pivot, INFINITY));
            if (below >= count || pivot == INFINITY) {
                return pivot;
            }
        }
        if (below >= count) {
            size = below;
        } else {
            values += below;
            size -= below;
            count -= below;
        }
        pivot = median_of_three(values, size);
    }
    double greatest = values[0];
    for (int32_t i = 1; i < size; i++) {
        greatest = greater(greatest, values[i]);
    }
    return greatest;
}

static int compare_descending(const void *left, const void *right)
{
    double first = *(const double *)left;
    double second = *(const double *)right;
    return (first < second) - (first > second);
}

void sort_descending(double *values, int32_t count)
{
    qsort(values, (size_t)count, sizeof *values, compare_descending);
}
