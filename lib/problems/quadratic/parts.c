/* Names the parts of the quadratic family, puts its methods together, and chooses among them. */
#include "generic/bound/bound.h"
#include "generic/branch/branch.h"
#include "problems/quadratic/choice.h"
#include "problems/quadratic/cover/cover.h"
#include "problems/quadratic/cover/kernels.h"
#include "problems/quadratic/quadratic.h"
#include "problems/quadratic/sdp/semidefinite.h"
#include "problems/quadratic/sparse/sparse.h"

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
