/* Names the parts of the quadratic family, puts its methods together, and chooses among them. */
#include "generic/bound/bound.h"
#include "generic/branch/branch.h"
#include "problems/quadratic/cover/kernels.h"
#include "problems/quadratic/sdp/semidefinite.h"
#include "problems/quadratic/sparse/sparse.h"

static const method tabu_method = {.name = "tabu", .stages = {&pair_split_part, &tabu_part}};

static const method pair_split_method = {
    .name = "pair-split",
    .stages = {&cut_symmetry_part, &first_order_part, &pair_split_part, &tabu_part},
    .brancher = &heaviest_part,
};

/* The cover knows no constraint but the largest size, and may be too wide for a root. */
static bool cover_needs_pair_split(const search_node *node)
{
    return !quadratic_is_unconstrained(node->interval) || node->is_root ||
           interval_free_count(node->interval) > COVER_ELEMENTS;
}

static const method conflict_cover_method = {
    .name = "conflict-cover",
    .stages = {&cut_symmetry_part, &first_order_part, &pair_split_part, &tabu_part,
               &conflict_cover_part},
    .when = {[2] = cover_needs_pair_split},
    .brancher = &heaviest_part,
};

/* Gains alone bound a little worse than pair-split does, at a small part of the cost. */
static const method sized_method = {
    .name = "auto",
    .stages = {&pair_split_part, &tabu_part, &lazy_part},
    .when = {[0] = node_is_root},
    .brancher = &suggested_part,
};

static const method semidefinite_method = {
    .name = "semidefinite",
    .stages = {&cut_symmetry_part, &first_order_part, &pair_split_part, &tabu_part,
               &semidefinite_part},
    .brancher = &heaviest_part,
};

/* Local optimality needs members, which a root seldom has. Below the root, the cycle bound fixes as
   much as the roof dual, for less. In a cut next to nothing persists. */
static dc_status fix_persistent(search_node *node)
{
    if (!node->is_root) {
        return node_run_part(node, &local_optimality_part);
    }
    return quadratic_of(node)->is_cut ? DC_OK : node_run_part(node, &roof_dual_part);
}

static const part persistency_part = {
    .name = "persistency", .role = PART_BOUNDER, .run = fix_persistent};

static const method sparse_method = {
    .name = "sparse",
    .stages = {&local_search_part, &cut_symmetry_part, &first_order_part, &persistency_part,
               &components_part, &first_bound_part, &tabu_part, &cycles_part},
    .when = {[0] = is_large_root, [5] = is_large_root},
    .brancher = &heaviest_part,
};

/* ---- The choice of a method ---- */

static void add_pairs(const quadratic *problem, int32_t element, double *gains)
{
    const compressed_matrix *pairs = &problem->pairs;
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        gains[pairs->indices[entry]] += pairs->values[entry];
    }
    gains[element] = -INFINITY;
}

/* How many free elements greedy takes, sizes and constraints aside. The conflict cover's tree is
   about as deep as that. Needs n <= COVER_ELEMENTS. */
static int32_t greedy_size(const quadratic *problem, const dc_interval *root)
{
    double gains[COVER_ELEMENTS];
    for (int32_t element = 0; element < root->n; element++) {
        bool forbidden = interval_membership(root, element) == DC_OUT;
        gains[element] = forbidden ? -INFINITY : problem->linear[element];
    }
    for (int32_t place = 0; place < root->now.in_count; place++) {
        add_pairs(problem, root->order[place], gains);
    }
    for (int32_t size = 0;; size++) {
        int32_t best = -1;
        for (int32_t element = 0; element < root->n; element++) {
            best = gains[element] > (best < 0 ? 0 : gains[best]) ? element : best;
        }
        if (best < 0) {
            return size;
        }
        add_pairs(problem, best, gains);
    }
}

/* Whether the profits are so large beside the penalties that many elements end on either side. */
static bool is_like_a_cut(const quadratic *problem)
{
    double profits = 0;
    double linear_size = 0;
    for (int32_t element = 0; element < problem->base.n; element++) {
        profits += problem->linear[element];
        linear_size += fabs(problem->linear[element]);
    }
    return profits >= tuning.quadratic_cut_like_share * 2 * (problem->magnitude - linear_size);
}

static bool is_few(int32_t count, const dc_interval *root)
{
    return (int64_t)tuning.quadratic_few_ratio * count <= interval_free_count(root);
}

/* The methods that rest on diminishing returns; null if none suits. */
static const method *choose_if_submodular(const quadratic *problem, const dc_interval *root,
                                          double degree)
{
    int32_t fewest = interval_fewest_to_add(root);
    int32_t most = interval_most_to_add(root);
    bool fits_cover = root->n <= COVER_ELEMENTS;
    int32_t chosen = fits_cover ? greedy_size(problem, root) : interval_free_count(root);
    if ((most < chosen || fewest > chosen) && is_few(most, root)) {
        return &sized_method;
    }
    if (degree > tuning.quadratic_cut_like_degree && semidefinite_fits(problem) &&
        is_like_a_cut(problem)) {
        return &semidefinite_method;
    }
    if (!fits_cover || !is_few(chosen, root) || !is_few(fewest, root)) {
        return NULL;
    }
    bool shallow =
        chosen <= (degree > tuning.quadratic_dense_degree ? tuning.quadratic_dense_cover_most_chosen
                                                          : tuning.quadratic_cover_most_chosen);
    return shallow || degree > tuning.quadratic_cycles_most_degree ? &conflict_cover_method
                                                                   : &sparse_method;
}

static const method *choose(const dc_oracle *oracle, const dc_interval *root)
{
    const quadratic *problem = (const quadratic *)oracle;
    double degree = 2 * (double)problem->pair_count / (root->n > 0 ? root->n : 1);
    if (root->constraints.count > 0 && !problem->is_cut &&
        degree <= tuning.quadratic_sparse_degree) {
        return &sparse_method; /* its products of constraints and elements outdo the others' prices
                                */
    }
    const method *suited =
        oracle->not_submodular ? NULL : choose_if_submodular(problem, root, degree);
    if (suited != NULL) {
        return suited;
    }
    double sparse_degree =
        problem->is_cut ? tuning.quadratic_sparse_cut_degree : tuning.quadratic_sparse_degree;
    bool large = root->n >= tuning.quadratic_large_graph;
    if (degree <= (large ? tuning.quadratic_cycles_most_degree : sparse_degree)) {
        return &sparse_method;
    }
    return semidefinite_fits(problem) ? &semidefinite_method : &pair_split_method;
}

static bool is_large_submodular_root(const search_node *node)
{
    return node->is_root && !node->oracle->not_submodular &&
           node->oracle->n >= tuning.greedy_first_quadratic_elements;
}

static const method auto_method = {
    .name = "auto", .greedy_first = is_large_submodular_root, .choose = choose};

static const part *const parts[] = {
    &cut_symmetry_part,
    &first_order_part,
    &pair_split_part,
    &conflict_cover_part,
    &heaviest_part,
    &roof_dual_part,
    &components_part,
    &cycles_part,
    &semidefinite_part,
    &tabu_part,
    NULL,
};

static const method *const methods[] = {
    &auto_method,   &pair_split_method,   &conflict_cover_method,
    &sparse_method, &semidefinite_method, &tabu_method,
    NULL,
};

const registry quadratic_registry = {parts, methods};
