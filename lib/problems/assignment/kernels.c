/* Each lane holds the linear assignment problem of one location, so no step looks across lanes.
   Augmenting paths would differ from lane to lane. In their place a line's price is set midway
   between its two least costs, which never lowers the dual value, and lets rivals for one cell
   outbid each other. A last round of true minima makes the prices feasible. */
#include "problems/assignment/kernels.h"

#include "numeric/simd_wholes.h"

#include <stdbool.h>

#if SIMD_BYTES == 64
#define LOW_HALVES 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23
#define HIGH_HALVES 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31
#elif SIMD_BYTES == 32
#define LOW_HALVES 0, 8, 1, 9, 2, 10, 3, 11
#define HIGH_HALVES 4, 12, 5, 13, 6, 14, 7, 15
#else
#define LOW_HALVES 0, 4, 1, 5
#define HIGH_HALVES 2, 6, 3, 7
#endif

enum {
    LANES = WHOLE_LANES,
    LINE = ASCENT_MOST,
    ABOVE_ALL = 1 << 29,
    MOST_BID = COST_CAP / 4, /* above the least cost; it keeps the prices in range */
    BIDDING_ROUNDS = 3       /* more come nearer to the best prices, and take longer */
};

/* Transposes a square of LANES lines by repeated perfect shuffles. */
static inline void turn_tile(const int32_t *source, ptrdiff_t stride, int32_t *target)
{
    wholes lines[LANES];
#pragma GCC unroll 16
    for (int line = 0; line < LANES; line++) {
        lines[line] = wholes_load(source + line * stride);
    }
#pragma GCC unroll 4
    for (int round = 1; round < LANES; round *= 2) {
        wholes mixed[LANES];
#pragma GCC unroll 8
        for (ptrdiff_t line = 0; line < LANES / 2; line++) {
            wholes lower = lines[line + LANES / 2];
            mixed[2 * line] = __builtin_shufflevector(lines[line], lower, LOW_HALVES);
            mixed[2 * line + 1] = __builtin_shufflevector(lines[line], lower, HIGH_HALVES);
        }
#pragma GCC unroll 16
        for (int line = 0; line < LANES; line++) {
            lines[line] = mixed[line];
        }
    }
#pragma GCC unroll 16
    for (ptrdiff_t line = 0; line < LANES; line++) {
        wholes_store(target + line * LANES, lines[line]);
    }
}

/* The scratch holds, for each group of lanes and each other facility, a vector for each of that
   facility's locations. A tile may spill into what is written next. */
static inline int32_t *turned_row(const facility_star *star, ptrdiff_t first, ptrdiff_t row)
{
    return star->turned + (first * star->size + row * LANES) * star->size;
}

/* The price of a line of `count` costs, each less the price of the line that crosses it. */
static inline wholes price_line(const int32_t *costs, ptrdiff_t step, const int32_t *crossing,
                                ptrdiff_t count, bool midway)
{
    wholes least = (wholes){0} + ABOVE_ALL;
    wholes second = least;
#pragma GCC unroll 4
    for (ptrdiff_t i = 0; i < count; i++) {
        wholes cost = wholes_load(costs + i * step) - wholes_load(crossing + i * LANES);
        second = wholes_min(second, wholes_max(least, cost));
        least = wholes_min(least, cost);
    }
    return midway ? least + (wholes_min(second - least, (wholes){0} + MOST_BID) >> 1) : least;
}

static inline void price_rows(facility_star *star, ptrdiff_t first)
{
    ptrdiff_t size = star->size;
    const int32_t *costs = turned_row(star, first, 0);
    for (ptrdiff_t row = 0; row < size - 1; row++) {
        wholes_store(star->row_price + first * LINE + row * LANES,
                     price_line(costs + row * size * LANES, LANES,
                                star->column_price + first * LINE, size, true));
    }
}

/* A lane's own location is no column of its problem; a very low price keeps the rows off it. */
static inline void price_columns(facility_star *star, ptrdiff_t first, bool midway)
{
    ptrdiff_t size = star->size;
    const int32_t *costs = turned_row(star, first, 0);
    for (ptrdiff_t column = 0; column < size; column++) {
        wholes price = price_line(costs + column * LANES, size * LANES,
                                  star->row_price + first * LINE, size - 1, midway);
        wholes is_diagonal = wholes_counting() == (int32_t)(column - first);
        wholes_store(star->column_price + first * LINE + column * LANES,
                     (price & ~is_diagonal) | (is_diagonal & (-4 * COST_CAP)));
    }
}

static void price(facility_star *star, int32_t *gained)
{
    ptrdiff_t size = star->size;
    ptrdiff_t stride = star->stride;
    for (ptrdiff_t first = 0; first < size; first += LANES) {
        for (ptrdiff_t row = 0; row < size - 1; row++) {
            for (ptrdiff_t column = 0; column < size; column += LANES) {
                turn_tile(star->pairs[row] + first * stride + column, stride,
                          turned_row(star, first, row) + column * LANES);
            }
        }
        memset(star->column_price + first * LINE, 0, (size_t)size * sizeof(wholes));
        price_rows(star, first);
        for (int round = 0; round < BIDDING_ROUNDS; round++) {
            price_columns(star, first, true);
            price_rows(star, first);
        }
        price_columns(star, first, false);
        wholes total = (wholes){0} + 4 * COST_CAP + wholes_load(star->column_price + first * LINE);
        for (ptrdiff_t row = 0; row < size - 1; row++) {
            total += wholes_load(star->row_price + first * LINE + row * LANES) +
                     wholes_load(star->column_price + first * LINE + (row + 1) * LANES);
        }
        wholes_store(gained + first, total);
    }
}

static void settle(const facility_star *star, const int32_t *shares)
{
    ptrdiff_t size = star->size;
    ptrdiff_t stride = star->stride;
    for (ptrdiff_t first = 0; first < size; first += LANES) {
        const int32_t *column_price = star->column_price + first * LINE;
        /* Lanes past the size are padding, and are kept at 0. */
        wholes cap = (wholes_counting() < (int32_t)(size - first)) & COST_CAP;
        for (ptrdiff_t row = 0; row < size - 1; row++) {
            const int32_t *costs = turned_row(star, first, row);
            int32_t *target = star->pairs[row] + first;
            wholes change = wholes_load(shares + first) -
                            wholes_load(star->row_price + first * LINE + row * LANES);
#pragma GCC unroll 4
            for (ptrdiff_t column = 0; column < size; column++) {
                wholes cost = wholes_load(costs + column * LANES) -
                              wholes_load(column_price + column * LANES);
                wholes_store(target + column * stride, wholes_min(cost + change, cap));
            }
        }
    }
}

const ascent_kernels KERNEL_TABLE(ascent_kernels) = {price, settle};
