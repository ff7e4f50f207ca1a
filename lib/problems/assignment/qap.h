/* Quadratic assignment. Element facility * n + location is one placement. Within the family all
   figures are costs, which are negated only on their way to the node. */
#ifndef DC_PROBLEMS_ASSIGNMENT_QAP_H
#define DC_PROBLEMS_ASSIGNMENT_QAP_H

#include "core/tuning.h"
#include "engine/part.h"

enum {
    MOST_FACILITIES = 256,
    MOST_GENERAL_FACILITIES = 64
};

/* The two sides of the assignment: the rows of its matrix, and the columns. */
enum {
    FACILITIES,
    LOCATIONS
};

/* Renamings of one side that leave every permutation's cost as it is; not always all of them. */
typedef struct symmetries {
    int32_t count;
    int32_t *images; /* n for each */
} symmetries;

typedef struct qap {
    dc_oracle base;
    int32_t n;
    double *flows; /* these two are null in the general form */
    double *distances;
    double *general;
    double *linear;   /* by element, with what it costs in a pair with itself */
    double magnitude; /* no permutation's terms add up to more in size */
    double margin;    /* for the rounding of a bound; 0 if sums are exact */
    symmetries symmetric[2];
} qap;

/* What facility i at j pays for facility k at l. */
static inline double qap_term(const qap *problem, int32_t i, int32_t j, int32_t k, int32_t l)
{
    int32_t n = problem->n;
    return problem->general != NULL ? problem->general[((i * n + j) * n + k) * n + l]
                                    : problem->flows[i * n + k] * problem->distances[j * n + l];
}

/* What two placements cost together, beyond their linear costs. */
static inline double qap_pair(const qap *problem, int32_t i, int32_t j, int32_t k, int32_t l)
{
    return qap_term(problem, i, j, k, l) + qap_term(problem, k, l, i, j);
}

static inline const qap *qap_of(const search_node *node)
{
    return (const qap *)node->oracle;
}

double qap_cost(const qap *problem, const int32_t *location_of);

/* The size of one facility's share in a permutation of about this cost; above 0. */
static inline double qap_typical_cost(const qap *problem, double cost)
{
    double size = fabs(cost) + problem->magnitude / 64;
    return size > 0 ? size / problem->n : 1;
}

/* Offers a permutation whose cost is about `estimate`. It may pause. */
dc_status qap_offer(search_node *node, const int32_t *location_of, double estimate);

extern const part qap_tabu_part;
extern const part qap_gilmore_lawler_part;
extern const part qap_leveling_part;
extern const part qap_dual_ascent_part;
extern const registry qap_registry;

#endif
