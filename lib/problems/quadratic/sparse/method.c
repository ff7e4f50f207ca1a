/* Puts the sparse method together, and says which data it suits. */
#include "problems/quadratic/sparse/sparse.h"

/* The most neighbours that an element has on average. Beyond, cliques are too many to price. */
static const double MOST_DEGREE = 25;

/* Cycles say less about a cut, and lose to the semidefinite bound sooner. */
static const double MOST_CUT_DEGREE = 6;

enum {
    MOST_DEGREE_OF_MANY = 100
};

bool sparse_suits(const quadratic *problem, const dc_interval *root)
{
    double degree = 2 * (double)problem->pair_count / (root->n > 0 ? root->n : 1);
    if (root->n >= MANY_ELEMENTS) {
        return degree <= MOST_DEGREE_OF_MANY;
    }
    return degree <= (problem->is_cut ? MOST_CUT_DEGREE : MOST_DEGREE);
}

/* The root has no members to tolerate anything. Below it, the prices of the cycle bound fix as much
   as the roof dual, for less. In a cut next to nothing persists. */
static dc_status fix_persistent(search_node *node)
{
    if (!node->is_root) {
        return node_run_part(node, &tolerance_part);
    }
    return quadratic_of(node)->is_cut ? DC_OK : node_run_part(node, &roof_dual_part);
}

static const part persistency_part = {
    .name = "persistency", .role = PART_BOUNDER, .run = fix_persistent};

const method sparse_method = {
    .name = "sparse",
    .stages = {&sparse_start_part, &first_order_part, &persistency_part, &components_part,
               &sparse_search_part, &cycles_part},
    .brancher = &heaviest_part,
};
