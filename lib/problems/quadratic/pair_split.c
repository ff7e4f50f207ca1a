/* A bound in time linear in the pairs, for any signs and constraints: each pair is moved into the
   gains of its two elements, which leaves a knapsack. */
#include "dual/knapsack.h"
#include "problems/quadratic/quadratic.h"

/* Ways to bound the pairs by linear terms. A pair w > 0 is at most w (x + y) / 2, and one below 0
   is at most c (1 - x - y) for any charge c from 0 to -w. */
typedef enum pair_split {
    SPLIT_BEST_PARTNERS, /* each element takes half of its best pairs that the sizes allow */
    SPLIT_GREEDILY,      /* charges as much as both elements still gain */
    SPLIT_EVENLY,        /* charges -w / 2, which bounds a cut by its positive edges */
    SPLIT_COUNT
} pair_split;

typedef struct pair_splitter {
    arena memory;
    knapsack_bound *knapsack;
    double *line; /* scratch for one element's pairs */
    const quadratic_view *view;
    accurate_sum charges;
    double magnitude; /* the sum of the sizes of all that was added up */
} pair_splitter;

static dc_status open_splitter(void *workspace, search_node *node)
{
    pair_splitter *splitter = workspace;
    splitter->line = ARENA_NEW(&splitter->memory, double, node->oracle->n);
    return node_workspace(node, &knapsack_bound_type, &splitter->knapsack);
}

static const workspace_type splitter_type = {sizeof(pair_splitter), open_splitter, NULL};

/* The most that a member's pairs with the other free members add up to (Gilmore, 1962). */
static double best_partners(const search_node *node, const quadratic_view *view, int32_t element,
                            double *costs)
{
    const compressed_matrix *pairs = &quadratic_of(node)->pairs;
    int32_t count = 0;
    int32_t helpful = 0;
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        bool is_free = view->place_of[pairs->indices[entry]] >= 0;
        costs[count] = -pairs->values[entry];
        helpful += is_free & (costs[count] < 0);
        count += is_free;
    }
    int32_t strangers = view->count - 1 - count;
    int32_t fewest = interval_fewest_to_add(node->interval) - 1 - strangers;
    int32_t most = interval_most_to_add(node->interval) - 1;
    int32_t taken = selection_size(helpful, fewest, most);
    if (taken > 0 && taken < count) {
        select_least(costs, count, taken, 0);
    }
    accurate_sum total = {0};
    for (int32_t i = 0; i < taken; i++) {
        accurate_add(&total, -costs[i]);
    }
    return accurate_total(total);
}

/* Moves an element's pairs with the later ones into the gains. */
static void charge_pairs(pair_splitter *splitter, const quadratic *problem, int32_t place,
                         bool greedily)
{
    const compressed_matrix *pairs = &problem->pairs;
    const int32_t *place_of = splitter->view->place_of;
    int32_t element = splitter->view->elements[place];
    double *gains = splitter->knapsack->gains;
    accurate_sum charges = splitter->charges;
    double magnitude = splitter->magnitude;
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        int32_t other = place_of[pairs->indices[entry]];
        if (other <= place) {
            continue;
        }
        double pair = pairs->values[entry];
        double share = pair / 2;
        if (greedily && pair < 0) {
            share = greater(pair, lesser(0, -lesser(gains[place], gains[other])));
        }
        gains[place] += share;
        gains[other] += share;
        accurate_add(&charges, greater(-share, 0));
        magnitude += share != 0 ? fabs(gains[place]) + fabs(gains[other]) : 0;
    }
    splitter->charges = charges;
    splitter->magnitude = magnitude;
}

static void list_gain(pair_splitter *splitter, const search_node *node, int32_t place,
                      bool with_partners)
{
    const quadratic_view *view = splitter->view;
    int32_t element = view->elements[place];
    double partners = with_partners ? best_partners(node, view, element, splitter->line) / 2 : 0;
    splitter->knapsack->elements[place] = element;
    splitter->knapsack->gains[place] = view->gains[element] + partners;
    splitter->magnitude += fabs(view->gains[element]) + fabs(partners);
}

/* Fills the knapsack. No set then scores above the constant, the charges and its gains together. */
static dc_status linearise(pair_splitter *splitter, search_node *node, pair_split way)
{
    const quadratic_view *view = splitter->view;
    int32_t place = 0;
    TASK (node, place) {
        splitter->charges = (accurate_sum){0};
        splitter->magnitude = 0;
        splitter->knapsack->count = view->count;
        for (place = 0; place < view->count; place++) {
            list_gain(splitter, node, place, way == SPLIT_BEST_PARTNERS);
            YIELD_AFTER(node, quadratic_line_cost(node, view->elements[place]));
        }
        for (place = 0; way != SPLIT_BEST_PARTNERS && place < view->count; place++) {
            charge_pairs(splitter, quadratic_of(node), place, way == SPLIT_GREEDILY);
            YIELD_AFTER(node, quadratic_line_cost(node, view->elements[place]));
        }
    }
    return DC_OK;
}

static double bound_of(const pair_splitter *splitter, const search_node *node)
{
    const quadratic_view *view = splitter->view;
    double charges = accurate_total(splitter->charges);
    double size = fabs(view->constant) + splitter->magnitude + charges;
    double offset = view->constant + charges + view->error +
                    (node->oracle->unit != 0 ? 0 : rounding_error(2, size));
    double gains = splitter->knapsack->bound;
    double bound = offset + gains;
    return bound > -INFINITY ? bound + rounding_error(2, fabs(bound) + fabs(gains)) : bound;
}

static void suggest_best_gain(search_node *node, const knapsack_bound *knapsack)
{
    int32_t best = 0;
    for (int32_t place = 1; place < knapsack->count; place++) {
        best = knapsack->reduced[place] > knapsack->reduced[best] ? place : best;
    }
    node_suggest(node, knapsack->elements[best], DC_IN);
}

static dc_status bound_by_splitting(search_node *node)
{
    pair_splitter *splitter = NULL;
    TRY(node_workspace(node, &splitter_type, &splitter));
    knapsack_bound *knapsack = splitter->knapsack;
    pair_split way = SPLIT_BEST_PARTNERS;
    double best_bound = INFINITY;
    TASK (node, way, best_bound) {
        AWAIT(quadratic_view_of(node, &splitter->view));
        for (way = SPLIT_BEST_PARTNERS; way < SPLIT_COUNT; way++) {
            YIELD(node);
            AWAIT(linearise(splitter, node, way));
            AWAIT(knapsack_bound_solve(knapsack, node->interval));
            double bound = bound_of(splitter, node);
            node_bound(node, bound);
            if (node->closed || knapsack_bound_fix(knapsack, node, bound)) {
                break;
            }
            /* Only the gains with best partners tell where to split. */
            if (bound < best_bound && way == SPLIT_BEST_PARTNERS) {
                suggest_best_gain(node, knapsack);
            } else if (bound < best_bound) {
                node->suggested = false;
            }
            best_bound = lesser(best_bound, bound);
        }
    }
    return DC_OK;
}

const part pair_split_part = {
    .name = "pair-split", .role = PART_BOUNDER, .run = bound_by_splitting};
