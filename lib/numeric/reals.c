/* Common units, selection and sorting. */
#include "numeric/reals.h"

#include <stdlib.h>

void unit_finder_add(unit_finder *finder, const double *values, size_t count)
{
    for (size_t i = 0; i < count && !finder->fractional; i++) {
        if (!is_whole(values[i])) {
            finder->fractional = isfinite(values[i]);
            continue;
        }
        int64_t rest = finder->divisor == 1 ? 0 : llabs((int64_t)values[i]);
        while (rest != 0) {
            int64_t remainder = finder->divisor % rest;
            finder->divisor = rest;
            rest = remainder;
        }
    }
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
