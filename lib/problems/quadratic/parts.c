/* Names the parts of the quadratic family, puts its methods together, and chooses among them. */
#include "generic/bound/bound.h"
#include "generic/branch/branch.h"
#include "problems/quadratic/cover/cover.h"
#include "problems/quadratic/cover/kernels.h"
#include "problems/quadratic/quadratic.h"
#include "problems/quadratic/sdp/semidefinite.h"
#include "problems/quadratic/sparse/sparse.h"

/* Puts the sparse method together, and says which data it suits. */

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
        return node_run_part(node, &local_optimality_part);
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

/* Reads from the data and the constraints which bound is likely to be the fastest. */

typedef enum quadratic_regime {
    REGIME_SIZED,      /* diminishing returns, and a small size that the constraints dictate */
    REGIME_FEW_CHOSEN, /* penalties soon use up the gains */
    REGIME_SPARSE,
    REGIME_BALANCED /* as in a cut, many elements end on either side */
} quadratic_regime;

quadratic_regime quadratic_regime_of(const quadratic *problem, const dc_interval *root);

/* The size of the greedy set tells most: the conflict cover's tree is about as deep as that. The
   limits are where the methods' times cross on the papers' random instances. */

enum {
    FEW_SHARE = 5,       /* few are chosen if no more than one in so many is */
    SHALLOW = 18,        /* up to so many chosen, the cover beats a linear program */
    FAIRLY_SHALLOW = 22, /* and up to so many, one with a high degree */
    LOW_DEGREE = 8,
    HIGH_DEGREE = 50,
    HIGHEST_DEGREE = 100 /* beyond, the linear program is too large */
};

/* From this share of the penalties on, profits make a problem much like a cut, where it is 1/2. */
static const double CUT_LIKE_DOMINANCE = 0.16;

/* The semidefinite bound then wins, unless the degree is low. */
static bool is_like_a_cut(const quadratic *problem, double degree)
{
    if (problem->base.not_submodular || degree <= LOW_DEGREE ||
        problem->base.n > SEMIDEFINITE_MOST_ELEMENTS) {
        return false;
    }
    double profits = 0;
    double linear_size = 0;
    for (int32_t element = 0; element < problem->base.n; element++) {
        profits += problem->linear[element];
        linear_size += fabs(problem->linear[element]);
    }
    return profits >= CUT_LIKE_DOMINANCE * 2 * (problem->magnitude - linear_size);
}

static void add_pairs(const quadratic *problem, int32_t element, double *gains)
{
    const compressed_matrix *pairs = &problem->pairs;
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        gains[pairs->indices[entry]] += pairs->values[entry];
    }
    gains[element] = -INFINITY;
}

/* How many free elements greedy takes, sizes and rows aside. Needs n <= COVER_ELEMENTS. */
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

quadratic_regime quadratic_regime_of(const quadratic *problem, const dc_interval *root)
{
    int32_t free_count = interval_free_count(root);
    int32_t most = interval_most_to_add(root);
    int32_t chosen = root->n <= COVER_ELEMENTS ? greedy_size(problem, root) : free_count;
    bool dictated = most < chosen || interval_fewest_to_add(root) > chosen;
    bool submodular = !problem->base.not_submodular;
    if (submodular && dictated && FEW_SHARE * most <= free_count) {
        return REGIME_SIZED;
    }
    double degree = 2 * (double)problem->pair_count / (root->n > 0 ? root->n : 1);
    if (is_like_a_cut(problem, degree)) {
        return REGIME_BALANCED;
    }
    if (submodular && FEW_SHARE * chosen <= free_count && root->n <= COVER_ELEMENTS &&
        FEW_SHARE * interval_fewest_to_add(root) <= free_count) {
        bool shallow = chosen <= (degree > HIGH_DEGREE ? FAIRLY_SHALLOW : SHALLOW);
        return shallow || degree > HIGHEST_DEGREE ? REGIME_FEW_CHOSEN : REGIME_SPARSE;
    }
    return sparse_suits(problem, root) ? REGIME_SPARSE : REGIME_BALANCED;
}

size_t quadratic_warm_start_size(const quadratic *problem)
{
    return semidefinite_warm_start_size(problem);
}

static const method pair_split_method = {
    .name = "pair-split",
    .stages = {&cut_symmetry_part, &first_order_part, &pair_split_part, &tabu_part},
    .brancher = &heaviest_part,
};

/* The cover knows no constraint but the largest size, and may be too wide for a root. */
static dc_status split_where_needed(search_node *node)
{
    bool needed = !quadratic_is_unconstrained(node->interval) || node->is_root ||
                  interval_free_count(node->interval) > COVER_ELEMENTS;
    return needed ? node_run_part(node, &pair_split_part) : DC_OK;
}

static const part backing_part = {
    .name = "pair-split", .role = PART_BOUNDER, .run = split_where_needed};

static const method conflict_cover_method = {
    .name = "conflict-cover",
    .stages = {&cut_symmetry_part, &first_order_part, &backing_part, &tabu_part,
               &conflict_cover_part},
    .brancher = &heaviest_part,
};

static const method tabu_method = {.name = "tabu", .stages = {&pair_split_part, &tabu_part}};

static dc_status split_at_root(search_node *node)
{
    return node->is_root ? node_run_part(node, &pair_split_part) : DC_OK;
}

static const part first_bound_part = {
    .name = "pair-split", .role = PART_BOUNDER, .run = split_at_root};

/* Gains alone bound a little worse than pair-split does, at a small part of the cost. */
static const method sized_method = {
    .name = "auto",
    .stages = {&first_bound_part, &tabu_part, &lazy_part},
    .brancher = &suggested_part,
};

static const method *choose(const dc_oracle *oracle, const dc_interval *root)
{
    const quadratic *problem = (const quadratic *)oracle;
    switch (quadratic_regime_of(problem, root)) {
    case REGIME_SIZED:
        return &sized_method;
    case REGIME_FEW_CHOSEN:
        return &conflict_cover_method;
    case REGIME_SPARSE:
        return &sparse_method;
    case REGIME_BALANCED:
        break;
    }
    return oracle->n <= SEMIDEFINITE_MOST_ELEMENTS ? &semidefinite_method : &pair_split_method;
}

static const method auto_method = {.name = "auto", .choose = choose};

static const part *const parts[] = {
    &cut_symmetry_part, &first_order_part, &pair_split_part, &conflict_cover_part, &heaviest_part,
    &roof_dual_part,    &components_part,  &cycles_part,     &semidefinite_part,   NULL,
};

static const method *const methods[] = {
    &auto_method,   &pair_split_method,   &conflict_cover_method,
    &sparse_method, &semidefinite_method, &tabu_method,
    NULL,
};

const registry quadratic_registry = {parts, methods};
