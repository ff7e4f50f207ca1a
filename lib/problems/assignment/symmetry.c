/* Finds automorphisms of the flows and of the distances by backtracking: for each two indices, one
   that takes the later to the earlier. Any subset of them is valid, so the work is limited. */
#include "problems/assignment/symmetry.h"

typedef struct automorphism_search {
    const qap *problem;
    int32_t side;
    int64_t comparisons;
    int32_t start; /* indices are mapped in cyclic order from here */
    int32_t image[MOST_FACILITIES];
    bool taken[MOST_FACILITIES];
} automorphism_search;

/* Whether the index at this depth may have the target as its image. */
static bool fits(automorphism_search *match, int32_t depth, int32_t target)
{
    const qap *problem = match->problem;
    int32_t n = problem->n;
    int32_t index = (match->start + depth) % n;
    const double *matrix = match->side == FACILITIES ? problem->flows : problem->distances;
    for (int32_t earlier = 0; earlier < depth; earlier++, match->comparisons++) {
        int32_t other = (match->start + earlier) % n;
        int32_t image = match->image[other];
        if (matrix[index * n + other] != matrix[target * n + image] ||
            matrix[other * n + index] != matrix[image * n + target]) {
            return false;
        }
    }
    int32_t along = match->side == FACILITIES ? 1 : n;
    int32_t across = match->side == FACILITIES ? n : 1;
    for (int32_t other = 0; other < n; other++, match->comparisons++) {
        if (problem->linear[index * across + other * along] !=
            problem->linear[target * across + other * along]) {
            return false;
        }
    }
    return true;
}

/* Each index tries itself first, as an automorphism that moves little stays useful for longer. */
static bool find_automorphism(automorphism_search *match, int32_t from, int32_t to)
{
    int32_t n = match->problem->n;
    int32_t tried[MOST_FACILITIES + 1] = {0};
    memset(match->taken, 0, sizeof match->taken);
    match->start = from;
    match->image[from] = to;
    match->taken[to] = true;
    int32_t depth = fits(match, 0, to) ? 1 : 0;
    while (depth > 0 && depth < n && match->comparisons++ < tuning.qap_symmetry_comparisons) {
        int32_t index = (from + depth) % n;
        if (tried[depth] == n) {
            depth--;
            match->taken[match->image[(from + depth) % n]] = false;
            continue;
        }
        int32_t target = (index + tried[depth]++) % n;
        if (!match->taken[target] && fits(match, depth, target)) {
            match->image[index] = target;
            match->taken[target] = true;
            tried[++depth] = 0;
        }
    }
    return depth == n;
}

static void keep_if_new(symmetries *found, const int32_t *image, size_t n)
{
    for (size_t i = 0; i < (size_t)found->count; i++) {
        if (memcmp(found->images + i * n, image, n * sizeof *image) == 0) {
            return;
        }
    }
    memcpy(found->images + (size_t)found->count++ * n, image, n * sizeof *image);
}

dc_status qap_find_symmetries(qap *problem)
{
    int32_t n = problem->n;
    for (int32_t side = FACILITIES; side <= LOCATIONS; side++) {
        symmetries *found = &problem->symmetric[side];
        found->images = ARENA_NEW(&problem->base.memory, int32_t, n * tuning.qap_symmetries);
        TRY(arena_check(&problem->base.memory));
        automorphism_search match = {.problem = problem, .side = side};
        for (int32_t from = 1; from < n; from++) {
            for (int32_t to = 0; to < from && found->count < tuning.qap_symmetries; to++) {
                if (find_automorphism(&match, from, to)) {
                    keep_if_new(found, match.image, (size_t)n);
                }
            }
        }
    }
    return DC_OK;
}

/* The element with its facility or its location, by `side`, renamed. */
static int32_t renamed(int32_t element, int32_t n, int32_t side, const int32_t *image)
{
    return side == FACILITIES ? image[element / n] * n + element % n
                              : element - element % n + image[element % n];
}

static bool keeps_interval(const dc_interval *interval, int32_t n, int32_t side,
                           const int32_t *image)
{
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        int32_t element = interval->order[place];
        if (interval_membership(interval, renamed(element, n, side, image)) !=
            interval_membership(interval, element)) {
            return false;
        }
    }
    return true;
}

/* Constraints need not share a symmetry, and a lone bounder must keep each optimum. */
void find_mirrors(const search_node *node, int32_t side, index_mirrors *found)
{
    const qap *problem = qap_of(node);
    found->side = side;
    memset(found->lowering, 0, (size_t)problem->n * sizeof *found->lowering);
    if (node->interval->constraints.count > 0 || node->alone) {
        return;
    }
    const int32_t *image = problem->symmetric[side].images;
    for (int32_t i = 0; i < problem->symmetric[side].count; i++, image += problem->n) {
        if (keeps_interval(node->interval, problem->n, side, image)) {
            for (int32_t index = 0; index < problem->n; index++) {
                found->lowering[index] = image[index] < index ? image : found->lowering[index];
            }
        }
    }
}

void mirror_permutation(const search_node *node, const void *context, int32_t element,
                        solution *set)
{
    const index_mirrors *found = context;
    int32_t n = qap_of(node)->n;
    int32_t index = found->side == FACILITIES ? element / n : element % n;
    for (; found->lowering[index] != NULL; index = found->lowering[index][index]) {
        for (int32_t i = 0; i < set->count; i++) {
            set->items[i] = renamed(set->items[i], n, found->side, found->lowering[index]);
        }
    }
}
