/* The data of a quadratic oracle. Whatever the user's sense, it is maximised here:

       score(S) = the sum of linear[i] over S + the sum of pair(i, j) over the pairs i < j of S.

   It is submodular if no pair is positive; otherwise base.arbitrary is set. An edge of weight w in
   a cut is a pair of -2 w, and adds w to the linear term of each end. */
#ifndef DC_QUADRATIC_QUADRATIC_H
#define DC_QUADRATIC_QUADRATIC_H

#include "core/matrix.h"
#include "core/tuning.h"
#include "engine/part.h"
#include "numeric/reals.h"

#include <dc/quadratic.h>

typedef struct quadratic {
    dc_oracle base;
    double *linear;

    /* Adjacency lists: each pair stands in the lines of both its elements. There is no diagonal
       and no zero, and the indices of a line rise. */
    compressed_matrix pairs;
    int64_t pair_count; /* half the entries */

    /* The sum of the sizes of all linear terms and pairs. If base.unit is not 0, any sum of them
       is exact, and so are a few times that. */
    double magnitude;
    double typical; /* the usual size of a gain; above 0 */

    /* A set and its complement score the same: linear[i] is minus half the sum of line i. */
    bool is_cut;
} quadratic;

extern const struct cursor_ops quadratic_cursor_ops;
extern const registry quadratic_registry;

/* The oracle's score, from scratch. */
dc_status quadratic_score(const dc_oracle *oracle, const int32_t *items, int32_t count,
                          double *score);

static inline const quadratic *quadratic_of(const search_node *node)
{
    return (const quadratic *)node->oracle;
}

/* Whether every set between S and T is plainly feasible. */
static inline bool quadratic_is_unconstrained(const dc_interval *interval)
{
    return interval->constraints.count == 0 && interval_fewest_to_add(interval) == 0 &&
           interval_most_to_add(interval) == interval_free_count(interval);
}

/* For YIELD_AFTER: the cost of going over an element's pairs, each of which may miss the cache. */
static inline int64_t quadratic_line_cost(const search_node *node, int32_t element)
{
    return 16 + 4 * (int64_t)matrix_line_length(&quadratic_of(node)->pairs, element);
}

/* A node as a smaller quadratic function of its free elements. A set of the interval scores
   `constant`, plus the gains of the free elements that it takes, plus the pairs among those. */
typedef struct quadratic_view {
    double constant;     /* the score of S */
    const double *gains; /* by element that is not out: its linear term plus its pairs with S */

    /* The free elements in the interval's order, which fixing one changes; these are copies. */
    int32_t count;
    const int32_t *elements;
    const int32_t *place_of; /* by element: its place in `elements`, or -1 */

    /* Covers the rounding of `constant` and of the free gains together; 0 for exact data. */
    double error;
} quadratic_view;

/* Brings the node's one view up to date, in time linear in T and in the degrees of the
   elements that entered or left S. It stays as it is until the next call, by any part. */
dc_status quadratic_view_of(search_node *node, const quadratic_view **out);

/* Offers S plus the free elements of the view whose places are marked. The set need not be
   feasible. One that is nearly as good as the best is first improved by a short tabu search. It may
   pause. */
dc_status quadratic_offer(search_node *node, const quadratic_view *view, const bool *taken);

/* ---- Parts for any method, signs and constraints ---- */

extern const part cut_symmetry_part; /* fixes one vertex of a symmetric root */
extern const part tabu_part;         /* finds incumbents: at the root, and later now and then */
extern const part first_order_part;  /* fixes elements whose gain has one sign all over the node */
extern const part conflict_cover_part; /* an inner search, where few elements are chosen */
extern const part pair_split_part;     /* a bound in linear time; suggests a split */
extern const part heaviest_part; /* a brancher: the suggestion, or the most entangled element */

#endif
