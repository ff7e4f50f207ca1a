/* Finds incumbents: in rounds of annealing and tabu search, and by polishing what bounders offer.
 */
#include "numeric/reals.h"
#include "problems/quadratic/quadratic.h"

/* A set that moves by single flips, within the root's fixed elements. Its size may stray one
   element outside the range, and must then come back; rows may be broken at a price. All figures
   here only steer: node_offer scores a set afresh. */

enum {
    WALK_WINDOW = 1024 /* the most elements of a side that a move looks at */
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

    double *activities;
    size_t activity_capacity;
    double *scales; /* the inverse of a row's largest coefficient */
    size_t scale_capacity;
    int32_t violated;
    double penalty;
    int32_t items_taken; /* of those that it starts from */

    /* The tabu search. */
    int64_t *tabu_until;
    int64_t clock;
    double peak;
    int64_t peak_time;
    int32_t shakes_left;
    int64_t moves_left;
    bool charges_swaps; /* the trials for a swap count as moves */

    /* The annealing. */
    int64_t sweeps;
    int64_t sweep;
    int32_t visited;
} set_walk;

/* Goes back to the empty set. */
dc_status set_walk_clear(set_walk *walk, const search_node *node);

/* Then takes the root's forced elements, and those of `items` that it leaves free. Like
   set_walk_search and set_walk_anneal it may be paused, and does nothing once it has ended. */
dc_status set_walk_start_from(set_walk *walk, search_node *node, const int32_t *items,
                              int32_t count);

void flip(set_walk *walk, int32_t element);

/* Offers the set, if it is feasible and looks better than the best. */
dc_status set_walk_offer(const set_walk *walk, search_node *node);

/* moves.c: uses up moves_left. */
dc_status set_walk_search(set_walk *walk, search_node *node);

/* annealing.c: makes the sweeps from `sweep` on. */
dc_status set_walk_anneal(set_walk *walk, search_node *node);

static inline double excess(const linear_constraint *constraint, double sum)
{
    return greater(0, greater(constraint->lower - sum, sum - constraint->upper));
}

static inline double direction(const set_walk *walk, int32_t element)
{
    return walk->place[element] < walk->size ? -1 : 1;
}

/* What a flip gains, less the price of the rows that it breaks further. */
static inline double merit_of(const set_walk *walk, int32_t element, double sign)
{
    const constraint_list *list = &walk->root->constraints;
    double gain = sign * walk->gains[element];
    for (int32_t i = constraints_first_entry(list, element); i >= 0; i = list->entries[i].next) {
        const constraint_entry *entry = &list->entries[i];
        const linear_constraint *constraint = &list->items[entry->constraint];
        double sum = walk->activities[entry->constraint];
        gain -= walk->penalty * walk->scales[entry->constraint] *
                (excess(constraint, sum + sign * entry->coefficient) - excess(constraint, sum));
    }
    return gain;
}

static inline bool size_fits(const set_walk *walk, int32_t size)
{
    return size >= walk->root->now.at_least && size <= walk->root->now.at_most;
}

static inline bool is_feasible(const set_walk *walk)
{
    return walk->violated == 0 && size_fits(walk, walk->size);
}

/* Keeps a set's score, gains and row sums through flips. */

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

void flip(set_walk *walk, int32_t element)
{
    const compressed_matrix *pairs = &walk->problem->pairs;
    const constraint_list *list = &walk->root->constraints;
    double sign = direction(walk, element);
    permutation_move(walk->order, walk->place, element, sign > 0 ? walk->size++ : --walk->size);
    walk->score += sign * walk->gains[element];
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        walk->gains[pairs->indices[entry]] += sign * pairs->values[entry];
    }
    for (int32_t i = constraints_first_entry(list, element); i >= 0; i = list->entries[i].next) {
        int32_t constraint = list->entries[i].constraint;
        walk->violated -= excess(&list->items[constraint], walk->activities[constraint]) > 0;
        walk->activities[constraint] += sign * list->entries[i].coefficient;
        walk->violated += excess(&list->items[constraint], walk->activities[constraint]) > 0;
    }
}

dc_status set_walk_clear(set_walk *walk, const search_node *node)
{
    const dc_interval *root = walk->root = node->root;
    const constraint_list *list = &root->constraints;
    size_t n = (size_t)root->n;
    TRY(ARENA_RESERVE(&walk->memory, walk->activities, walk->activity_capacity, list->count));
    TRY(ARENA_RESERVE(&walk->memory, walk->scales, walk->scale_capacity, list->count));
    memcpy(walk->order, root->order, n * sizeof *walk->order);
    memcpy(walk->place, root->place, n * sizeof *walk->place);
    memcpy(walk->gains, walk->problem->linear, n * sizeof *walk->gains);
    walk->violated = 0;
    for (int32_t constraint = 0; constraint < list->count; constraint++) {
        double largest = 1e-100;
        for (int32_t i = list->items[constraint].start; i < list->items[constraint].end; i++) {
            largest = greater(largest, fabs(list->entries[i].coefficient));
        }
        walk->scales[constraint] = 1 / largest;
        walk->activities[constraint] = 0;
        walk->violated += excess(&list->items[constraint], 0) > 0;
    }
    walk->first = root->now.in_count;
    walk->end = root->now.top_count;
    walk->score = 0;
    walk->size = walk->items_taken = walk->shakes_left = 0;
    walk->penalty = walk->problem->typical;
    walk->peak = -INFINITY;
    walk->peak_time = walk->clock += WALK_WINDOW; /* past every ban */
    return DC_OK;
}

dc_status set_walk_start_from(set_walk *walk, search_node *node, const int32_t *items,
                              int32_t count)
{
    while (walk->size < walk->first) {
        TRY(poll_every(node, walk->size, LINES_A_POLL));
        flip(walk, walk->order[walk->size]);
    }
    for (; walk->items_taken < count; walk->items_taken++) {
        TRY(poll_every(node, walk->items_taken, LINES_A_POLL));
        int32_t item = items[walk->items_taken];
        /* The best solution may change during a pause, so an item may come twice. */
        if (interval_is_free(walk->root, item) && direction(walk, item) > 0) {
            flip(walk, item);
        }
    }
    walk->items_taken = INT32_MAX;
    return DC_OK;
}

dc_status set_walk_offer(const set_walk *walk, search_node *node)
{
    bool promising = is_feasible(walk) && walk->score > node->best.score + node_tolerance(node);
    return promising ? node_offer(node, walk->order, walk->size, walk->score) : DC_OK;
}

/* Simulated annealing, for problems wider than what a tabu move looks at. */

/* Proposes one flip, or a swap where the sizes forbid that flip alone. */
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
        gain += merit_of(walk, partner, -sign) - quadratic_pair(walk->problem, element, partner);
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

dc_status set_walk_anneal(set_walk *walk, search_node *node)
{
    for (; walk->sweep < walk->sweeps; walk->sweep++, walk->visited = 0) {
        double heat = greater(0, 1 - (double)(walk->sweep + 2) / (double)walk->sweeps);
        walk->penalty =
            heat > 0 ? walk->problem->typical / (heat * heat) : walk->problem->magnitude;
        for (; walk->visited < walk->root->n; walk->visited++) {
            TRY(poll_every(node, walk->visited, LINES_A_POLL));
            if (interval_is_free(walk->root, walk->visited)) {
                anneal_element(walk, node, walk->visited, 0.8 * heat * walk->problem->typical);
            }
        }
    }
    return DC_OK;
}

/* One-flip tabu search (Glover, Kochenberger and Alidaee, 1998). The price of the rows rises while
   any is broken. */

enum {
    MOVES_A_POLL = 16,
    SWAP_TRIALS = 16,
    TENURE_SPREAD = 18 /* longer bans leave deep peaks sooner, and climb worse */
};

typedef struct scored_flip {
    int32_t element;
    double merit;
} scored_flip;

/* A banned flip is allowed if it gains more than `aspiration`. */
static void scan(const set_walk *walk, search_node *node, int32_t from, int32_t to, double sign,
                 scored_flip *best)
{
    int32_t length = to - from;
    bool fits = walk->root->constraints.count == 0 && size_fits(walk, walk->size + (int32_t)sign);
    double aspiration = fits ? walk->peak - walk->score + 1e-9 * walk->problem->typical : INFINITY;
    int32_t place = from + (length > 0 ? random_below(&node->random, length) : 0);
    for (int32_t left = length < WALK_WINDOW ? length : WALK_WINDOW; left > 0; left--) {
        int32_t element = walk->order[place];
        double gain = merit_of(walk, element, sign);
        if (gain > best->merit && (walk->tabu_until[element] <= walk->clock || gain > aspiration)) {
            *best = (scored_flip){element, gain};
        }
        place = place + 1 < to ? place + 1 : from;
    }
}

static void plan_shake(set_walk *walk, search_node *node)
{
    int32_t chosen = walk->size - walk->first;
    int32_t smaller = chosen < walk->end - walk->size ? chosen : walk->end - walk->size;
    walk->shakes_left = smaller > 0 ? 1 + random_below(&node->random, smaller) : 0;
    walk->peak = -INFINITY;
    walk->peak_time = walk->clock;
}

/* Flips some elements of each side, so that the size stays the same. */
static dc_status shake(set_walk *walk, search_node *node)
{
    for (; walk->shakes_left > 0; walk->shakes_left--) {
        TRY(poll_every(node, walk->shakes_left, LINES_A_POLL));
        flip(walk,
             walk->order[walk->first + random_below(&node->random, walk->size - walk->first)]);
        flip(walk, walk->order[walk->size + random_below(&node->random, walk->end - walk->size)]);
    }
    return DC_OK;
}

/* How many moves an element stays on the side that it has just joined. */
static int32_t tenure(const set_walk *walk, search_node *node, double sign)
{
    int32_t side = sign > 0 ? walk->size - walk->first : walk->end - walk->size;
    side = side < WALK_WINDOW ? side : WALK_WINDOW;
    int32_t spread = 2 * side / 3 < TENURE_SPREAD ? 2 * side / 3 : TENURE_SPREAD;
    return 2 + side / 50 + random_below(&node->random, 2 + spread);
}

/* Where the best flip would leave the sizes, the best two single flips are seldom the best swap.
   Tries a few members, and returns the one whose best replacement gains most; or else `fallback`.
 */
static int32_t member_to_swap(set_walk *walk, search_node *node, int32_t fallback)
{
    int32_t trials[SWAP_TRIALS] = {0};
    int32_t count = 0;
    int32_t chosen = walk->size - walk->first;
    int32_t start = random_below(&node->random, chosen);
    for (int32_t i = 0; i < chosen && i < SWAP_TRIALS; i++) {
        trials[count] = walk->order[walk->first + (start + i) % chosen];
        count += walk->tabu_until[trials[count]] <= walk->clock;
    }
    scored_flip best = {fallback, -INFINITY};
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
    walk->moves_left -= walk->charges_swaps ? count / 2 : 0;
    return best.element;
}

static dc_status make_move(set_walk *walk, search_node *node)
{
    scored_flip best = {-1, -INFINITY};
    if (walk->size >= walk->root->now.at_least) {
        scan(walk, node, walk->first, walk->size, -1, &best);
    }
    if (walk->size <= walk->root->now.at_most) {
        scan(walk, node, walk->size, walk->end, 1, &best);
    }
    walk->clock++;
    if (best.element < 0) {
        return set_walk_offer(walk, node);
    }
    double sign = direction(walk, best.element);
    if (sign * walk->gains[best.element] <= 0 || walk->root->constraints.count > 0 ||
        !size_fits(walk, walk->size + (int32_t)sign)) {
        TRY(set_walk_offer(walk, node));
    }
    if (size_fits(walk, walk->size) && !size_fits(walk, walk->size + (int32_t)sign) &&
        walk->size - walk->first <= 2 * SWAP_TRIALS) {
        best.element = member_to_swap(walk, node, best.element);
        sign = direction(walk, best.element);
    }
    flip(walk, best.element);
    walk->tabu_until[best.element] = walk->clock + tenure(walk, node, sign);
    walk->penalty *= walk->violated > 0 ? 1.2 : 0.9;
    walk->penalty = lesser(greater(walk->penalty, 1e-3 * walk->problem->typical),
                           1e3 * walk->problem->magnitude + 1);
    if (is_feasible(walk) && walk->score > walk->peak + 1e-9 * walk->problem->typical) {
        walk->peak = walk->score;
        walk->peak_time = walk->clock;
    } else if (walk->clock - walk->peak_time > walk->end - walk->first) {
        plan_shake(walk, node);
    }
    return DC_OK;
}

dc_status set_walk_search(set_walk *walk, search_node *node)
{
    /* On a large problem, one move that offers its set takes long enough. */
    bool large = walk->root->n > WALK_WINDOW;
    TRY(shake(walk, node));
    while (walk->moves_left > 0) {
        TRY(large || walk->clock % MOVES_A_POLL == 0 ? node_poll(node) : DC_OK);
        TRY(make_move(walk, node));
        walk->moves_left--;
        TRY(shake(walk, node));
    }
    return DC_OK;
}

enum {
    ROOT_MOVES = 10, /* for each element; later rounds get half */
    POLISH_MOVES = 50,
    FIRST_SWEEPS = 8,  /* of annealing; each further round at the root is four times as long */
    ROOT_SWEEPS = 512, /* the longest at the root, if it is within ROOT_WORK */
    NODES_A_MOVE = 4
};

static const double ROOT_WORK = 1e8; /* entries visited */
static const double NEARLY = 0.02;   /* of the best score: an offer this close is polished */

typedef struct tabu {
    arena memory;
    set_walk *walk;

    /* The rounds. */
    bool running;
    int64_t done_at; /* node numbers */
    int64_t due_at;

    /* An offer. */
    int64_t offering_at;
    int32_t marks_read;
    bool polishing;
} tabu;

static dc_status open_tabu(void *workspace, search_node *node)
{
    return node_workspace(node, &set_walk_type, &((tabu *)workspace)->walk);
}

static const workspace_type tabu_type = {sizeof(tabu), open_tabu, NULL};

static dc_status begin_round(set_walk *walk, search_node *node, int64_t sweeps, int64_t moves)
{
    TRY(set_walk_clear(walk, node));
    walk->sweeps = sweeps;
    walk->sweep = 0;
    walk->visited = 0;
    walk->moves_left = moves;
    walk->charges_swaps = true;
    return DC_OK;
}

static dc_status finish_round(set_walk *walk, search_node *node)
{
    TRY(set_walk_start_from(walk, node, node->best.items, node->best.count));
    TRY(set_walk_anneal(walk, node));
    TRY(set_walk_search(walk, node));
    return set_walk_offer(walk, node);
}

/* Rounds come when the number of nodes has doubled, so they take a small share of a long run. */
static dc_status search_now_and_then(search_node *node)
{
    tabu *search = NULL;
    TRY(node_workspace(node, &tabu_type, &search));
    bool first = node->is_root || node->alone;
    int64_t free_count = interval_free_count(node->root);
    bool wide = free_count > WALK_WINDOW;
    search->running &= node->resumed;
    bool due = first ? node->number != search->done_at : node->number >= search->due_at;
    if (!search->running && !due) {
        return DC_OK;
    }
    if (!search->running) {
        int64_t moves = first ? ROOT_MOVES * free_count
                              : ROOT_MOVES * free_count / 2 + node->number / NODES_A_MOVE;
        int64_t sweeps = first ? FIRST_SWEEPS : FIRST_SWEEPS + 2 * node->number;
        TRY(begin_round(search->walk, node, wide ? sweeps : 0, wide ? WALK_WINDOW : moves));
        search->running = true;
    }
    TRY(finish_round(search->walk, node));
    double sweep_work = (double)(free_count + quadratic_of(node)->pair_count);
    while (first && wide && search->walk->sweeps < ROOT_SWEEPS &&
           4 * (double)search->walk->sweeps * sweep_work <= ROOT_WORK) {
        TRY(begin_round(search->walk, node, 4 * search->walk->sweeps, WALK_WINDOW));
        TRY(finish_round(search->walk, node));
    }
    search->running = false;
    search->done_at = node->number;
    search->due_at = 2 * node->number + (wide ? 4 * FIRST_SWEEPS : 4);
    return DC_OK;
}

const part tabu_part = {.name = "tabu", .role = PART_REDUCER, .run = search_now_and_then};

static dc_status follow_marks(tabu *search, search_node *node, const quadratic_view *view,
                              const bool *taken)
{
    TRY(set_walk_start_from(search->walk, node, node->interval->order,
                            node->interval->now.in_count));
    for (; search->marks_read < view->count; search->marks_read++) {
        TRY(poll_every(node, search->marks_read, LINES_A_POLL));
        int32_t element = view->elements[search->marks_read];
        if (taken[search->marks_read] != (direction(search->walk, element) < 0)) {
            flip(search->walk, element);
        }
    }
    return set_walk_offer(search->walk, node);
}

dc_status quadratic_offer(search_node *node, const quadratic_view *view, const bool *taken)
{
    tabu *search = NULL;
    TRY(node_workspace(node, &tabu_type, &search));
    set_walk *walk = search->walk;
    if (!job_resumes(node, search->offering_at)) {
        TRY(set_walk_clear(walk, node));
        search->offering_at = node->number;
        search->marks_read = 0;
        search->polishing = false;
    }
    if (!search->polishing) {
        TRY(follow_marks(search, node, view, taken));
        bool near = walk->score >= node->best.score - NEARLY * fabs(node->best.score);
        walk->moves_left = near ? POLISH_MOVES : 0;
        walk->charges_swaps = false;
        search->polishing = true;
    }
    TRY(set_walk_search(walk, node));
    TRY(set_walk_offer(walk, node));
    search->offering_at = 0;
    return DC_OK;
}
