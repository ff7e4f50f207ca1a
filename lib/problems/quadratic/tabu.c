/* Finds incumbents by one-flip tabu search (Glover, Kochenberger and Alidaee, 1998), after
   simulated annealing if the problem is wider than what a move looks at. It runs in rounds during
   the search, and polishes the sets that bounders offer.

   Both move one set, the walk, within the root's fixed elements. Its size may stray one element
   outside the range, and must then come back. Constraints may be violated at a penalty, which rises
   while any is. All figures here only steer: node_offer scores a set afresh. */
#include "interval/activities.h"
#include "problems/quadratic/quadratic.h"

enum {
    SWAP_TRIALS = 16,
    TENURE_SPREAD = 18 /* longer tenures leave deep peaks sooner, and climb worse */
};

typedef struct set_walk {
    arena memory;
    const quadratic *problem;
    const dc_interval *root;

    /* The elements as [forced | chosen | not chosen | forbidden]. */
    int32_t *order;
    int32_t *place;
    int32_t first;
    int32_t size;
    int32_t end;
    double score;
    double *gains;

    activity_list activities;
    double penalty;

    /* The tabu search; its clock counts moves. */
    int64_t *tabu_until;
    int64_t clock;
    double peak; /* the best feasible score since the latest shake */
    int64_t peak_time;

    /* The numbers of the nodes of the latest round, and of the next. */
    int64_t latest_round;
    int64_t next_round;
} set_walk;

static dc_status open_walk(void *workspace, search_node *node)
{
    set_walk *walk = workspace;
    int32_t n = node->oracle->n;
    walk->problem = quadratic_of(node);
    walk->order = ARENA_NEW(&walk->memory, int32_t, n);
    walk->place = ARENA_NEW(&walk->memory, int32_t, n);
    walk->gains = ARENA_NEW(&walk->memory, double, n);
    walk->tabu_until = ARENA_NEW(&walk->memory, int64_t, n);
    return DC_OK;
}

static const workspace_type set_walk_type = {sizeof(set_walk), open_walk, NULL};

/* 1 if a flip would take the element, and -1 if it would drop it. */
static inline double direction(const set_walk *walk, int32_t element)
{
    return walk->place[element] < walk->size ? -1 : 1;
}

/* What a flip gains, less the penalty for the violation that it adds. */
static inline double merit_of(const set_walk *walk, int32_t element, double sign)
{
    double gain = sign * walk->gains[element];
    return walk->root->constraints.count == 0
               ? gain
               : gain + walk->penalty * activities_relief(&walk->activities, element, sign);
}

static inline bool size_fits(const set_walk *walk, int32_t size)
{
    return size >= walk->root->now.at_least && size <= walk->root->now.at_most;
}

static inline bool is_feasible(const set_walk *walk)
{
    return walk->activities.broken == 0 && size_fits(walk, walk->size);
}

static void flip(set_walk *walk, int32_t element)
{
    const compressed_matrix *pairs = &walk->problem->pairs;
    double sign = direction(walk, element);
    permutation_move(walk->order, walk->place, element, sign > 0 ? walk->size++ : --walk->size);
    walk->score += sign * walk->gains[element];
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        walk->gains[pairs->indices[entry]] += sign * pairs->values[entry];
    }
    activities_flip(&walk->activities, element, sign);
}

/* For YIELD_AFTER. */
static int64_t flip_cost(const search_node *node, int32_t element)
{
    return quadratic_line_cost(node, element) + node->root->constraints.count;
}

/* Goes back to the empty set. */
static dc_status clear_walk(set_walk *walk, const search_node *node)
{
    const dc_interval *root = walk->root = node->root;
    size_t n = (size_t)root->n;
    TRY(activities_open(&walk->activities, &walk->memory, &root->constraints));
    memcpy(walk->order, root->order, n * sizeof *walk->order);
    memcpy(walk->place, root->place, n * sizeof *walk->place);
    memcpy(walk->gains, walk->problem->linear, n * sizeof *walk->gains);
    walk->first = root->now.in_count;
    walk->end = root->now.top_count;
    walk->score = 0;
    walk->size = 0;
    walk->penalty = walk->problem->typical;
    walk->peak = -INFINITY;
    walk->peak_time = walk->clock += tuning.quadratic_tabu_window; /* past every tenure */
    return DC_OK;
}

/* Starts from the root's forced elements, and those of `items` that the root leaves free. */
static dc_status start_from(set_walk *walk, search_node *node, const int32_t *items, int32_t count)
{
    int32_t i = 0;
    TASK (node, i) {
        AWAIT(clear_walk(walk, node));
        for (i = 0; i < walk->first; i++) {
            flip(walk, walk->order[i]);
            YIELD_AFTER(node, flip_cost(node, walk->order[i]));
        }
        for (i = 0; i < count; i++) {
            /* The incumbent may change during a pause, so an item may come twice. */
            if (interval_is_free(walk->root, items[i]) && direction(walk, items[i]) > 0) {
                flip(walk, items[i]);
            }
            YIELD_AFTER(node, flip_cost(node, items[i]));
        }
    }
    return DC_OK;
}

static dc_status offer_walk(const set_walk *walk, search_node *node)
{
    TASK (node) {
        if (is_feasible(walk) && walk->score > node->best.score + node_tolerance(node)) {
            AWAIT(node_offer(node, walk->order, walk->size, walk->score));
        }
    }
    return DC_OK;
}

/* ---- Simulated annealing ---- */

/* The pair of two elements, or 0; by binary search. */
static double pair_of(const compressed_matrix *pairs, int32_t element, int32_t other)
{
    int64_t low = pairs->starts[element];
    int64_t end = pairs->starts[element + 1];
    for (int64_t high = end; low < high;) {
        int64_t middle = low + (high - low) / 2;
        if (pairs->indices[middle] < other) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < end && pairs->indices[low] == other ? pairs->values[low] : 0;
}

/* Proposes one flip, or a swap where the sizes forbid that flip alone. A loss is accepted with
   probability exp(gain / temperature) (Metropolis and others, 1953). */
static void anneal_element(set_walk *walk, search_node *node, int32_t element, double temperature)
{
    double sign = direction(walk, element);
    double gain = merit_of(walk, element, sign);
    int32_t partner = -1;
    if (sign > 0 ? walk->size >= walk->root->now.at_most : walk->size <= walk->root->now.at_least) {
        int32_t from = sign > 0 ? walk->first : walk->size;
        int32_t length = sign > 0 ? walk->size - walk->first : walk->end - walk->size;
        if (length == 0) {
            return;
        }
        partner = walk->order[from + random_below(&node->random, length)];
        gain += merit_of(walk, partner, -sign) - pair_of(&walk->problem->pairs, element, partner);
    } else if (sign > 0 ? walk->size < walk->root->now.at_least
                        : walk->size > walk->root->now.at_most) {
        gain = INFINITY;
    }
    if (gain >= 0 || (gain > -12 * temperature &&
                      gain > temperature * log(random_fraction(&node->random) + DBL_MIN))) {
        flip(walk, element);
        if (partner >= 0) {
            flip(walk, partner);
        }
    }
}

/* The temperature falls in a straight line, and is 0 for the last two sweeps. */
static dc_status anneal(set_walk *walk, search_node *node, int64_t sweeps)
{
    const quadratic *problem = walk->problem;
    int64_t sweep = 0;
    int32_t element = 0;
    double heat = 0;
    TASK (node, sweep, element, heat) {
        for (sweep = 0; sweep < sweeps; sweep++) {
            heat = greater(0, 1 - (double)(sweep + 2) / (double)sweeps);
            walk->penalty = heat > 0 ? problem->typical / (heat * heat) : problem->magnitude;
            for (element = 0; element < walk->root->n; element++) {
                if (interval_is_free(walk->root, element)) {
                    anneal_element(walk, node, element, 0.8 * heat * problem->typical);
                }
                YIELD_AFTER(node, flip_cost(node, element));
            }
        }
    }
    return DC_OK;
}

/* ---- Tabu search ---- */

typedef struct scored_flip {
    int32_t element;
    double merit;
} scored_flip;

/* Tries the flips in a window of order[from..to), from a random place on. A tabu flip is allowed if
   it leads to a new peak: the aspiration criterion. */
static void scan(const set_walk *walk, search_node *node, int32_t from, int32_t to, double sign,
                 scored_flip *best)
{
    int32_t length = to - from;
    bool fits = walk->root->constraints.count == 0 && size_fits(walk, walk->size + (int32_t)sign);
    double aspiration = fits ? walk->peak - walk->score + 1e-9 * walk->problem->typical : INFINITY;
    int32_t place = from + (length > 0 ? random_below(&node->random, length) : 0);
    for (int32_t left = length < tuning.quadratic_tabu_window ? length
                                                              : tuning.quadratic_tabu_window;
         left > 0; left--) {
        int32_t element = walk->order[place];
        double gain = merit_of(walk, element, sign);
        if (gain > best->merit && (walk->tabu_until[element] <= walk->clock || gain > aspiration)) {
            *best = (scored_flip){element, gain};
        }
        place = place + 1 < to ? place + 1 : from;
    }
}

static int32_t flip_at_random(set_walk *walk, search_node *node, int32_t from, int32_t to)
{
    int32_t element = walk->order[from + random_below(&node->random, to - from)];
    flip(walk, element);
    return element;
}

/* Leaves a peak by a random number of random swaps. */
static dc_status shake(set_walk *walk, search_node *node)
{
    int32_t chosen = walk->size - walk->first;
    int32_t smaller = chosen < walk->end - walk->size ? chosen : walk->end - walk->size;
    int32_t swaps = 0;
    int64_t cost = 0;
    TASK (node, swaps) {
        walk->peak = -INFINITY;
        walk->peak_time = walk->clock;
        for (swaps = smaller > 0 ? 1 + random_below(&node->random, smaller) : 0; swaps > 0;
             swaps--) {
            cost = flip_cost(node, flip_at_random(walk, node, walk->first, walk->size));
            cost += flip_cost(node, flip_at_random(walk, node, walk->size, walk->end));
            YIELD_AFTER(node, cost);
        }
    }
    return DC_OK;
}

/* How many moves an element stays on the side that it has just joined. */
static int32_t tenure(const set_walk *walk, search_node *node, double sign)
{
    int32_t side = sign > 0 ? walk->size - walk->first : walk->end - walk->size;
    side = side < tuning.quadratic_tabu_window ? side : tuning.quadratic_tabu_window;
    int32_t spread = 2 * side / 3 < TENURE_SPREAD ? 2 * side / 3 : TENURE_SPREAD;
    return 2 + side / 50 + random_below(&node->random, 2 + spread);
}

/* Where the best flip would leave the sizes, the best two single flips are seldom the best swap.
   Tries a few members, and makes `element` the one whose best replacement gains most. Returns how
   many it tried. */
static int32_t choose_swap(set_walk *walk, search_node *node, int32_t *element)
{
    int32_t trials[SWAP_TRIALS] = {0};
    int32_t count = 0;
    int32_t chosen = walk->size - walk->first;
    int32_t start = random_below(&node->random, chosen);
    for (int32_t i = 0; i < chosen && i < SWAP_TRIALS; i++) {
        trials[count] = walk->order[walk->first + (start + i) % chosen];
        count += walk->tabu_until[trials[count]] <= walk->clock;
    }
    scored_flip best = {*element, -INFINITY};
    for (int32_t i = 0; i < count; i++) {
        double dropping = merit_of(walk, trials[i], -1);
        scored_flip adding = {-1, -INFINITY};
        flip(walk, trials[i]);
        scan(walk, node, walk->size + 1, walk->end, 1, &adding);
        flip(walk, trials[i]);
        best = dropping + adding.merit > best.merit
                   ? (scored_flip){trials[i], dropping + adding.merit}
                   : best;
    }
    *element = best.element;
    return count;
}

/* Returns -1 if every flip is tabu. */
static int32_t choose_flip(const set_walk *walk, search_node *node)
{
    scored_flip best = {-1, -INFINITY};
    if (walk->size >= walk->root->now.at_least) {
        scan(walk, node, walk->first, walk->size, -1, &best);
    }
    if (walk->size <= walk->root->now.at_most) {
        scan(walk, node, walk->size, walk->end, 1, &best);
    }
    return best.element;
}

static bool size_allows(const set_walk *walk, int32_t element)
{
    return size_fits(walk, walk->size + (int32_t)direction(walk, element));
}

/* Whether the flip leads to a better feasible set, so that the present one need not be offered. */
static bool surely_improves(const set_walk *walk, int32_t element)
{
    return direction(walk, element) * walk->gains[element] > 0 &&
           walk->root->constraints.count == 0 && size_allows(walk, element);
}

/* Makes the flip, or starts a swap in its place. Returns the number of swaps that it tried. */
static int32_t make_move(set_walk *walk, search_node *node, int32_t element)
{
    const quadratic *problem = walk->problem;
    int32_t trials = 0;
    if (size_fits(walk, walk->size) && !size_allows(walk, element) &&
        walk->size - walk->first <= 2 * SWAP_TRIALS) {
        trials = choose_swap(walk, node, &element);
    }
    double sign = direction(walk, element);
    flip(walk, element);
    walk->tabu_until[element] = walk->clock + tenure(walk, node, sign);
    walk->penalty = activities_next_penalty(&walk->activities, walk->penalty,
                                            1e-3 * problem->typical, 1e3 * problem->magnitude + 1);
    if (is_feasible(walk) && walk->score > walk->peak + 1e-9 * problem->typical) {
        walk->peak = walk->score;
        walk->peak_time = walk->clock;
    }
    return trials;
}

/* With `counts_trials`, two trials for a swap count as one of the moves. */
static dc_status tabu_search(set_walk *walk, search_node *node, int64_t moves, bool counts_trials)
{
    /* A move may score its set, which reads all the data. */
    int64_t move_cost =
        SWAP_TRIALS * ((int64_t)walk->root->n + walk->root->constraints.entry_count) +
        walk->problem->pair_count;
    int32_t element = -1;
    int32_t trials = 0;
    TASK (node, moves, element) {
        for (; moves > 0; moves--) {
            YIELD_AFTER(node, move_cost);
            element = choose_flip(walk, node);
            walk->clock++;
            if (element < 0 || !surely_improves(walk, element)) {
                AWAIT(offer_walk(walk, node));
            }
            if (element < 0) {
                continue;
            }
            trials = make_move(walk, node, element);
            moves -= counts_trials ? trials / 2 : 0;
            if (walk->clock - walk->peak_time > walk->end - walk->first) {
                AWAIT(shake(walk, node));
            }
        }
        AWAIT(offer_walk(walk, node));
    }
    return DC_OK;
}

/* ---- Rounds, and polishing ---- */

static dc_status search_from_incumbent(set_walk *walk, search_node *node, int64_t sweeps,
                                       int64_t moves)
{
    TASK (node) {
        AWAIT(start_from(walk, node, node->best.items, node->best.count));
        AWAIT(anneal(walk, node, sweeps));
        AWAIT(tabu_search(walk, node, moves, true));
    }
    return DC_OK;
}

/* Rounds come when the number of nodes has doubled, so they take a small share of a long search. A
   wide root gets several, each four times as long as the last. */
static dc_status search_now_and_then(search_node *node)
{
    set_walk *walk = NULL;
    TRY(node_workspace(node, &set_walk_type, &walk));
    bool first = node->is_root || node->alone;
    if (first ? node->number == walk->latest_round : node->number < walk->next_round) {
        return DC_OK;
    }
    int64_t free_count = interval_free_count(node->root);
    bool wide = free_count > tuning.quadratic_tabu_window;
    int64_t moves = tuning.quadratic_tabu_root_moves * free_count;
    moves = first ? moves : moves / 2 + node->number / tuning.quadratic_tabu_nodes_a_move;
    moves = wide ? tuning.quadratic_tabu_window : moves;
    int64_t sweeps = tuning.quadratic_anneal_first_sweeps + (first ? 0 : 2 * node->number);
    double sweep_entries = (double)(free_count + walk->problem->pair_count);
    TASK (node, sweeps) {
        AWAIT(search_from_incumbent(walk, node, wide ? sweeps : 0, moves));
        while (first && wide && sweeps < tuning.quadratic_anneal_root_sweeps &&
               4 * (double)sweeps * sweep_entries <= tuning.quadratic_anneal_root_entries) {
            sweeps *= 4;
            AWAIT(search_from_incumbent(walk, node, sweeps, moves));
        }
    }
    walk->latest_round = node->number;
    walk->next_round = 2 * node->number + (wide ? 4 * tuning.quadratic_anneal_first_sweeps : 4);
    return DC_OK;
}

const part tabu_part = {.name = "tabu", .role = PART_HEURISTIC, .run = search_now_and_then};

dc_status quadratic_offer(search_node *node, const quadratic_view *view, const bool *taken)
{
    set_walk *walk = NULL;
    TRY(node_workspace(node, &set_walk_type, &walk));
    int32_t place = 0;
    TASK (node, place) {
        AWAIT(start_from(walk, node, node->interval->order, node->interval->now.in_count));
        for (place = 0; place < view->count; place++) {
            if (taken[place] != (direction(walk, view->elements[place]) < 0)) {
                flip(walk, view->elements[place]);
            }
            YIELD_AFTER(node, flip_cost(node, view->elements[place]));
        }
        AWAIT(offer_walk(walk, node));
        if (walk->score >=
            node->best.score - tuning.quadratic_polish_gap * fabs(node->best.score)) {
            AWAIT(tabu_search(walk, node, tuning.quadratic_polish_moves, false));
        }
    }
    return DC_OK;
}
