/* Rules and a bound that take time linear in the pairs, and hold for any signs and constraints. */
#include "bound/linear.h"
#include "numeric/reals.h"
#include "problems/quadratic/quadratic.h"

/* The complement of a set on one side lies on the other, and scores the same. */
static dc_status break_symmetry(node *at)
{
    const quadratic *problem = quadratic_of(at);
    if (!quadratic_is_symmetric(problem, at->interval)) {
        return DC_OK;
    }
    int32_t busiest = 0;
    for (int32_t vertex = 1; vertex < problem->base.n; vertex++) {
        if (matrix_line_length(&problem->pairs, vertex) >
            matrix_line_length(&problem->pairs, busiest)) {
            busiest = vertex;
        }
    }
    node_fix_by_symmetry(at, busiest, DC_OUT);
    return DC_OK;
}

const part cut_symmetry_part = {
    .name = "cut-symmetry", .role = PART_REDUCER, .run = break_symmetry};

/* The range of a free element's gain over the sets of the interval. */
typedef struct gain_range {
    double least;
    double most;
} gain_range;

static gain_range range_of(const node *at, const quadratic_view *view, int32_t element)
{
    const compressed_matrix *pairs = &quadratic_of(at)->pairs;
    double falls = 0;
    double rises = 0;
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        double pair = view->place_of[pairs->indices[entry]] >= 0 ? pairs->values[entry] : 0;
        falls += lesser(pair, 0);
        rises += greater(pair, 0);
    }
    double gain = view->gains[element];
    double steps = at->oracle->unit != 0 ? 0 : matrix_line_length(pairs, element) + 2;
    return (gain_range){gain + falls - rounding_error(steps, fabs(gain) - falls),
                        gain + rises + rounding_error(steps, fabs(gain) + rises)};
}

/* The preservation rules, with each pair at its worst. A range that is older than the latest fixing
   is only wider than the true one. */
static dc_status fix_by_first_order(node *at)
{
    const quadratic_view *view = NULL;
    TRY(quadratic_view_of(at, &view));
    for (int32_t place = 0; place < view->count; place++) {
        int32_t element = view->elements[place];
        bool may_drop = interval_may_drop(at->interval, element);
        bool may_take = interval_may_take(at->interval, element);
        if (!may_drop && !may_take) {
            continue;
        }
        gain_range range = range_of(at, view, element);
        if (may_drop && range.most <= 0) {
            node_fix_by_dominance(at, element, DC_OUT, 0);
        } else if (may_take && range.least >= 0) {
            node_fix_by_dominance(at, element, DC_IN, 0);
        }
    }
    return DC_OK;
}

const part first_order_part = {
    .name = "first-order", .role = PART_REDUCER, .run = fix_by_first_order};

/* Ways to bound the pairs by linear terms. A pair w > 0 is at most w (x + y) / 2, and one below 0
   is at most c (1 - x - y) for any charge c from 0 to -w. */
typedef enum pair_split {
    SPLIT_BEST_PARTNERS, /* each element takes half of its best pairs that the sizes allow */
    SPLIT_GREEDILY,      /* charges as much as both elements still gain */
    SPLIT_EVENLY,        /* charges -w / 2, which bounds a cut by its positive edges */
    SPLIT_COUNT
} pair_split;

typedef struct splitter {
    arena memory;
    linear_bound *knapsack;
    double *line;
    pair_split next;
    double best_bound;
} splitter;

static dc_status open_splitter(void *workspace, node *at)
{
    splitter *own = workspace;
    own->line = ARENA_NEW(&own->memory, double, at->oracle->n);
    return node_workspace(at, &linear_bound_type, &own->knapsack);
}

static const workspace_type splitter_type = {sizeof(splitter), open_splitter, NULL};

/* The most that a member's pairs with the other free members add up to (Gilmore, 1962). */
static double best_partners(const node *at, const quadratic_view *view, int32_t element,
                            double *costs)
{
    const compressed_matrix *pairs = &quadratic_of(at)->pairs;
    int32_t count = 0;
    int32_t helpful = 0;
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        bool is_free = view->place_of[pairs->indices[entry]] >= 0;
        costs[count] = -pairs->values[entry];
        helpful += is_free & (costs[count] < 0);
        count += is_free;
    }
    int32_t strangers = view->count - 1 - count;
    int32_t fewest = interval_fewest_to_add(at->interval) - 1 - strangers;
    int32_t most = interval_most_to_add(at->interval) - 1;
    int32_t taken = helpful < fewest ? fewest : helpful > most ? most : helpful;
    if (taken > 0 && taken < count) {
        select_least(costs, count, taken, 0);
    }
    accurate_sum total = {0};
    for (int32_t i = 0; i < taken; i++) {
        accurate_add(&total, -costs[i]);
    }
    return accurate_total(total);
}

/* Moves each pair into the gains of its two elements, and returns the sum of the charges. */
static double charge_pairs(const quadratic *problem, const quadratic_view *view, bool greedily,
                           double *gains, double *moved)
{
    const compressed_matrix *pairs = &problem->pairs;
    accurate_sum charges = {0};
    for (int32_t place = 0; place < view->count; place++) {
        int32_t element = view->elements[place];
        for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
            int32_t other = view->place_of[pairs->indices[entry]];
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
            *moved += share != 0 ? fabs(gains[place]) + fabs(gains[other]) : 0;
        }
    }
    return accurate_total(charges);
}

/* Fills the knapsack, and returns what is to be added to its bound. */
static double linearise(splitter *own, const node *at, const quadratic_view *view)
{
    linear_bound *knapsack = own->knapsack;
    double moved = fabs(view->constant);
    knapsack->count = view->count;
    for (int32_t place = 0; place < view->count; place++) {
        int32_t element = view->elements[place];
        double partners =
            own->next == SPLIT_BEST_PARTNERS ? best_partners(at, view, element, own->line) / 2 : 0;
        knapsack->elements[place] = element;
        knapsack->gains[place] = view->gains[element] + partners;
        moved += fabs(view->gains[element]) + fabs(partners);
    }
    double charges = own->next == SPLIT_BEST_PARTNERS
                         ? 0
                         : charge_pairs(quadratic_of(at), view, own->next == SPLIT_GREEDILY,
                                        knapsack->gains, &moved);
    double error = at->oracle->unit != 0 ? 0 : rounding_error(2, moved + charges);
    return view->constant + charges + view->error + error;
}

static void suggest_best_gain(node *at, const linear_bound *knapsack)
{
    int32_t best = 0;
    for (int32_t place = 1; place < knapsack->count; place++) {
        best = knapsack->reduced[place] > knapsack->reduced[best] ? place : best;
    }
    node_suggest(at, knapsack->elements[best], DC_IN);
}

static dc_status bound_by_splitting(node *at)
{
    splitter *own = NULL;
    const quadratic_view *view = NULL;
    TRY(node_workspace(at, &splitter_type, &own));
    TRY(quadratic_view_of(at, &view));
    if (!at->resumed || own->next == SPLIT_COUNT) {
        own->next = SPLIT_BEST_PARTNERS;
        own->best_bound = INFINITY;
    }
    for (; own->next < SPLIT_COUNT && !at->closed; own->next++) {
        TRY(node_poll(at));
        double bound = linearise(own, at, view);
        TRY(linear_bound_solve(own->knapsack, at->interval));
        bound += own->knapsack->bound;
        if (bound > -INFINITY) {
            bound += rounding_error(2, fabs(bound) + fabs(own->knapsack->bound));
        }
        node_bound(at, bound);
        if (at->closed || linear_bound_fix(own->knapsack, at, bound)) {
            break;
        }
        if (bound < own->best_bound && own->next == SPLIT_BEST_PARTNERS) {
            suggest_best_gain(at, own->knapsack);
        } else if (bound < own->best_bound) {
            at->suggested_at = -1;
        }
        own->best_bound = lesser(own->best_bound, bound);
    }
    own->next = SPLIT_COUNT;
    return DC_OK;
}

const part pair_split_part = {
    .name = "pair-split", .role = PART_BOUNDER, .run = bound_by_splitting};

/* Failing a suggestion, takes the element whose gain is furthest from having one sign. */
static dc_status branch_on_heaviest(node *at)
{
    if (at->suggested_at == at->number &&
        (at->suggestion.element == SPLIT_ON_SIZE ||
         interval_is_free(at->interval, at->suggestion.element))) {
        at->split = at->suggestion;
        return DC_OK;
    }
    const quadratic_view *view = NULL;
    TRY(quadratic_view_of(at, &view));
    double heaviest = -INFINITY;
    for (int32_t place = 0; place < view->count; place++) {
        gain_range range = range_of(at, view, view->elements[place]);
        double weight = lesser(range.most, -range.least);
        if (weight > heaviest) {
            heaviest = weight;
            node_split_on(at, view->elements[place], range.most > -range.least ? DC_IN : DC_OUT);
        }
    }
    return DC_OK;
}

const part heaviest_part = {.name = "heaviest", .role = PART_BRANCHER, .run = branch_on_heaviest};
