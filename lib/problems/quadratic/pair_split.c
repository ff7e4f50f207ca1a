/* A bound in time linear in the pairs, for any signs and constraints: each pair is moved into the
   gains of its two elements, which leaves a knapsack. */
#include "dual/knapsack.h"
#include "numeric/reals.h"
#include "problems/quadratic/quadratic.h"

/* Ways to bound the pairs by linear terms. A pair w > 0 is at most w (x + y) / 2, and one below 0
   is at most c (1 - x - y) for any charge c from 0 to -w. */
typedef enum pair_split {
    SPLIT_BEST_PARTNERS, /* each element takes half of its best pairs that the sizes allow */
    SPLIT_GREEDILY,      /* charges as much as both elements still gain */
    SPLIT_EVENLY,        /* charges -w / 2, which bounds a cut by its positive edges */
    SPLIT_COUNT
} pair_split;

/* How far one way of splitting has come. */
typedef struct progress {
    int32_t listed;
    int32_t charged;
    accurate_sum charges;
    double moved; /* the sum of the sizes of all that was added up */
} progress;

typedef struct pair_splitter {
    arena memory;
    knapsack_bound *knapsack;
    double *line;
    const quadratic_view *view;
    int64_t working_at;
    pair_split next;
    progress done;
    double best_bound;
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

/* Moves an element's pairs with the later ones into the gains. */
static void charge_pairs(pair_splitter *splitter, const quadratic *problem, int32_t place)
{
    const compressed_matrix *pairs = &problem->pairs;
    const int32_t *place_of = splitter->view->place_of;
    int32_t element = splitter->view->elements[place];
    bool greedily = splitter->next == SPLIT_GREEDILY;
    double *gains = splitter->knapsack->gains;
    accurate_sum charges = splitter->done.charges;
    double moved = splitter->done.moved;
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
        moved += share != 0 ? fabs(gains[place]) + fabs(gains[other]) : 0;
    }
    splitter->done.charges = charges;
    splitter->done.moved = moved;
}

/* Fills the knapsack, and gives what is to be added to its bound. */
static dc_status linearise(pair_splitter *splitter, search_node *node, double *offset)
{
    const quadratic_view *view = splitter->view;
    knapsack_bound *knapsack = splitter->knapsack;
    progress *done = &splitter->done;
    bool by_partners = splitter->next == SPLIT_BEST_PARTNERS;
    knapsack->count = view->count;
    for (; done->listed < view->count; done->listed++) {
        TRY(poll_every(node, done->listed, LINES_A_POLL));
        int32_t element = view->elements[done->listed];
        double partners = by_partners ? best_partners(node, view, element, splitter->line) / 2 : 0;
        knapsack->elements[done->listed] = element;
        knapsack->gains[done->listed] = view->gains[element] + partners;
        done->moved += fabs(view->gains[element]) + fabs(partners);
    }
    for (; !by_partners && done->charged < view->count; done->charged++) {
        TRY(poll_every(node, done->charged, LINES_A_POLL));
        charge_pairs(splitter, quadratic_of(node), done->charged);
    }
    double charges = accurate_total(done->charges);
    double size = fabs(view->constant) + done->moved + charges;
    *offset = view->constant + charges + view->error +
              (node->oracle->unit != 0 ? 0 : rounding_error(2, size));
    return DC_OK;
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
    if (!job_resumes(node, splitter->working_at)) {
        TRY(quadratic_view_of(node, &splitter->view));
        splitter->working_at = node->number;
        splitter->done = (progress){0};
        splitter->next = SPLIT_BEST_PARTNERS;
        splitter->best_bound = INFINITY;
    }
    for (; splitter->next < SPLIT_COUNT && !node->closed; splitter->next++) {
        TRY(node_poll(node));
        double bound = 0;
        TRY(linearise(splitter, node, &bound));
        TRY(knapsack_bound_solve(splitter->knapsack, node->interval));
        splitter->done = (progress){0};
        bound += splitter->knapsack->bound;
        if (bound > -INFINITY) {
            bound += rounding_error(2, fabs(bound) + fabs(splitter->knapsack->bound));
        }
        node_bound(node, bound);
        if (node->closed || knapsack_bound_fix(splitter->knapsack, node, bound)) {
            break;
        }
        if (bound < splitter->best_bound && splitter->next == SPLIT_BEST_PARTNERS) {
            suggest_best_gain(node, splitter->knapsack);
        } else if (bound < splitter->best_bound) {
            node->suggested = false;
        }
        splitter->best_bound = lesser(splitter->best_bound, bound);
    }
    splitter->working_at = 0;
    return DC_OK;
}

const part pair_split_part = {
    .name = "pair-split", .role = PART_BOUNDER, .run = bound_by_splitting};
