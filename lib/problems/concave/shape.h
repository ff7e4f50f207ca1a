/* The curves of the family. A row keeps a level, which the entries of the chosen columns move: the
   weight that is still uncovered for influence, and the entries' sum for the others. */
#ifndef DC_PROBLEMS_CONCAVE_SHAPE_H
#define DC_PROBLEMS_CONCAVE_SHAPE_H

#include "numeric/reals.h"

typedef enum concave_shape {
    SHAPE_INFLUENCE,
    SHAPE_SATURATED,
    SHAPE_SQRT,
    SHAPE_LOG1P
} concave_shape;

/* All rows at one set. The arrays are padded with zeros for the kernels. */
typedef struct row_levels {
    concave_shape shape;
    int32_t length;
    const double *weights;
    const double *caps; /* null unless saturated */
    double *levels;
} row_levels;

static inline double level_after(concave_shape shape, double level, double entry)
{
    return shape == SHAPE_INFLUENCE ? level * (1 - entry) : level + entry;
}

/* Stands for -log(0): the exponential of its negative is 0 in doubles. */
#define CERTAIN_AMOUNT 800

/* An entry's term in its row's linear form. */
static inline double entry_amount(concave_shape shape, double entry)
{
    if (shape != SHAPE_INFLUENCE) {
        return entry;
    }
    return entry == 1 ? CERTAIN_AMOUNT : -log1p(-entry);
}

/* The one entry that does as much as two. */
static inline double entries_joined(concave_shape shape, double first, double second)
{
    return first + (shape == SHAPE_INFLUENCE ? (1 - first) * second : second);
}

/* What an entry adds to a row that stands at `level`, to full precision however little that is. */
static inline double row_gain(const row_levels *rows, int32_t row, double level, double entry)
{
    switch (rows->shape) {
    case SHAPE_INFLUENCE:
        return level * entry;
    case SHAPE_SATURATED:
        return rows->weights[row] * lesser(entry, greater(rows->caps[row] - level, 0));
    case SHAPE_SQRT:
        return rows->weights[row] * (entry / (sqrt(level + entry) + sqrt(level) + DBL_MIN));
    default:
        return rows->weights[row] * log1p(entry / (1 + level));
    }
}

#endif
