/* The size of the greedy set tells most: the conflict cover's tree is about as deep as that. The
   limits are where the methods' times cross on the papers' random instances. */
#include "problems/quadratic/choice.h"

#include "problems/quadratic/cover/kernels.h"
#include "problems/quadratic/sdp/semidefinite.h"
#include "problems/quadratic/sparse/sparse.h"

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
