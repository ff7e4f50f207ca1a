/* Finds incumbents by one-flip tabu search (Glover, Kochenberger and Alidaee, 1998).

   The size may stray one element outside its range, and must then come back; rows may be broken at
   a price that rises while they are. A move looks at a window of the elements, so a problem wider
   than that is annealed first. All figures here only steer: node_offer scores a set afresh. */
#include "numeric/reals.h"
#include "problems/quadratic/quadratic.h"

enum {
    WINDOW = 1024,
    STEPS_A_POLL = 16,
    ROOT_MOVES = 10, /* for each element; later rounds get half */
    POLISH_MOVES = 50,
    SWAP_TRIALS = 16,
    TENURE_SPREAD = 18, /* longer bans leave deep peaks sooner, and climb worse */
    FIRST_SWEEPS = 8,   /* of annealing; each further round at the root is four times as long */
    ROOT_SWEEPS = 512,  /* the longest at the root, if it is within ROOT_WORK */
    NODES_A_MOVE = 4
};

static const double ROOT_WORK = 1e8; /* entries visited */
static const double NEARLY = 0.02;   /* of the best score: an offer this close is polished */

typedef struct tabu {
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

    double *row_sums;
    size_t row_capacity;
    double *row_scales; /* the inverse of a row's largest coefficient */
    size_t scale_capacity;
    int32_t broken_rows;
    double penalty;
    double typical; /* the usual size of a gain */

    int64_t *banned_until;
    int64_t clock;
    double peak;
    int64_t peak_time;

    /* What is left of this round. */
    int64_t moves_left;
    int64_t sweeps;
    int64_t sweep;
    int32_t visited;
    bool running;
    int64_t done_at; /* node numbers */
    int64_t due_at;
} tabu;

static dc_status open_tabu(void *workspace, node *at)
{
    tabu *own = workspace;
    int32_t n = at->oracle->n;
    own->problem = quadratic_of(at);
    own->order = ARENA_NEW(&own->memory, int32_t, n);
    own->place = ARENA_NEW(&own->memory, int32_t, n);
    own->gains = ARENA_NEW(&own->memory, double, n);
    own->banned_until = ARENA_NEW(&own->memory, int64_t, n);
    const compressed_matrix *pairs = &own->problem->pairs;
    for (int32_t element = 0; element < n; element++) {
        double squares = 0;
        for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
            squares += pairs->values[entry] * pairs->values[entry];
        }
        own->typical += sqrt(squares) / 2 / n;
    }
    own->typical = own->typical > 0 ? own->typical : own->problem->magnitude / n + DBL_MIN;
    return DC_OK;
}

static const workspace_type tabu_type = {sizeof(tabu), open_tabu, NULL};

static double excess(const constraint *row, double sum)
{
    return greater(0, greater(row->lower - sum, sum - row->upper));
}

static double direction(const tabu *own, int32_t element)
{
    return own->place[element] < own->size ? -1 : 1;
}

/* What a flip gains, less the price of the rows that it breaks further. */
static inline double merit(const tabu *own, int32_t element, double sign)
{
    const row_list *list = &own->root->rows;
    double gain = sign * own->gains[element];
    for (int32_t i = rows_first_entry(list, element); i >= 0; i = list->entries[i].next) {
        const row_entry *entry = &list->entries[i];
        const constraint *row = &list->rows[entry->row];
        double sum = own->row_sums[entry->row];
        gain -= own->penalty * own->row_scales[entry->row] *
                (excess(row, sum + sign * entry->coefficient) - excess(row, sum));
    }
    return gain;
}

static void flip(tabu *own, int32_t element)
{
    const compressed_matrix *pairs = &own->problem->pairs;
    const row_list *list = &own->root->rows;
    double sign = direction(own, element);
    permutation_move(own->order, own->place, element, sign > 0 ? own->size++ : --own->size);
    own->score += sign * own->gains[element];
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        own->gains[pairs->indices[entry]] += sign * pairs->values[entry];
    }
    for (int32_t i = rows_first_entry(list, element); i >= 0; i = list->entries[i].next) {
        int32_t row = list->entries[i].row;
        own->broken_rows -= excess(&list->rows[row], own->row_sums[row]) > 0;
        own->row_sums[row] += sign * list->entries[i].coefficient;
        own->broken_rows += excess(&list->rows[row], own->row_sums[row]) > 0;
    }
}

/* Stands on the root's forced elements and those of `items` that it leaves free. */
static dc_status start_from(tabu *own, const node *at, const int32_t *items, int32_t count)
{
    const dc_interval *root = own->root = at->root;
    const row_list *list = &root->rows;
    size_t n = (size_t)root->n;
    TRY(ARENA_RESERVE(&own->memory, own->row_sums, own->row_capacity, list->count));
    TRY(ARENA_RESERVE(&own->memory, own->row_scales, own->scale_capacity, list->count));
    memcpy(own->order, root->order, n * sizeof *own->order);
    memcpy(own->place, root->place, n * sizeof *own->place);
    memcpy(own->gains, own->problem->linear, n * sizeof *own->gains);
    own->broken_rows = 0;
    for (int32_t row = 0; row < list->count; row++) {
        double largest = 1e-100;
        for (int32_t i = list->rows[row].start; i < list->rows[row].end; i++) {
            largest = greater(largest, fabs(list->entries[i].coefficient));
        }
        own->row_scales[row] = 1 / largest;
        own->row_sums[row] = 0;
        own->broken_rows += excess(&list->rows[row], 0) > 0;
    }
    own->first = root->now.in_count;
    own->end = root->now.top_count;
    own->score = 0;
    for (own->size = 0; own->size < own->first;) {
        flip(own, own->order[own->size]);
    }
    for (int32_t i = 0; i < count; i++) {
        if (interval_is_free(root, items[i])) {
            flip(own, items[i]);
        }
    }
    own->penalty = own->typical;
    own->peak = -INFINITY;
    own->peak_time = own->clock += WINDOW; /* past every ban */
    return DC_OK;
}

static bool size_fits(const tabu *own, int32_t size)
{
    return size >= own->root->now.at_least && size <= own->root->now.at_most;
}

static bool is_feasible(const tabu *own)
{
    return own->broken_rows == 0 && size_fits(own, own->size);
}

static dc_status offer_present(const tabu *own, node *at)
{
    bool promising = is_feasible(own) && own->score > at->best.score + node_tolerance(at);
    return promising ? node_offer(at, own->order, own->size, own->score) : DC_OK;
}

typedef struct move {
    int32_t element;
    double merit;
} move;

/* A banned flip is allowed if it gains more than `aspiration`. */
static void scan(const tabu *own, node *at, int32_t from, int32_t to, double sign, move *best)
{
    int32_t length = to - from;
    bool fits = own->root->rows.count == 0 && size_fits(own, own->size + (int32_t)sign);
    double aspiration = fits ? own->peak - own->score + 1e-9 * own->typical : INFINITY;
    int32_t place = from + (length > 0 ? random_below(&at->random, length) : 0);
    for (int32_t left = length < WINDOW ? length : WINDOW; left > 0; left--) {
        int32_t element = own->order[place];
        double gain = merit(own, element, sign);
        if (gain > best->merit && (own->banned_until[element] <= own->clock || gain > aspiration)) {
            *best = (move){element, gain};
        }
        place = place + 1 < to ? place + 1 : from;
    }
}

/* Flips a few elements of each side, so that the size stays about the same. */
static void shake(tabu *own, node *at)
{
    int32_t chosen = own->size - own->first;
    int32_t smaller = chosen < own->end - own->size ? chosen : own->end - own->size;
    for (int32_t left = smaller > 0 ? 1 + random_below(&at->random, smaller) : 0; left > 0;
         left--) {
        flip(own, own->order[own->first + random_below(&at->random, own->size - own->first)]);
        flip(own, own->order[own->size + random_below(&at->random, own->end - own->size)]);
    }
    own->peak = -INFINITY;
    own->peak_time = own->clock;
}

/* How many moves an element stays on the side that it has just joined. */
static int32_t tenure(const tabu *own, node *at, double sign)
{
    int32_t side = sign > 0 ? own->size - own->first : own->end - own->size;
    side = side < WINDOW ? side : WINDOW;
    int32_t spread = 2 * side / 3 < TENURE_SPREAD ? 2 * side / 3 : TENURE_SPREAD;
    return 2 + side / 50 + random_below(&at->random, 2 + spread);
}

/* Where the best flip would leave the sizes, the best two single flips are seldom the best swap.
   Tries a few members, and returns the one whose best replacement gains most; or else `fallback`.
 */
static int32_t member_to_swap(tabu *own, node *at, int32_t fallback)
{
    int32_t trials[SWAP_TRIALS] = {0};
    int32_t count = 0;
    int32_t chosen = own->size - own->first;
    int32_t start = random_below(&at->random, chosen);
    for (int32_t i = 0; i < chosen && i < SWAP_TRIALS; i++) {
        trials[count] = own->order[own->first + (start + i) % chosen];
        count += own->banned_until[trials[count]] <= own->clock;
    }
    move best = {fallback, -INFINITY};
    for (int32_t i = 0; i < count; i++) {
        double dropping = merit(own, trials[i], -1);
        move adding = {-1, -INFINITY};
        flip(own, trials[i]);
        scan(own, at, own->size + 1, own->end, 1, &adding);
        flip(own, trials[i]);
        best = dropping + adding.merit > best.merit ? (move){trials[i], dropping + adding.merit}
                                                    : best;
    }
    own->moves_left -= count / 2;
    return best.element;
}

static dc_status make_move(tabu *own, node *at)
{
    move best = {-1, -INFINITY};
    if (own->size >= own->root->now.at_least) {
        scan(own, at, own->first, own->size, -1, &best);
    }
    if (own->size <= own->root->now.at_most) {
        scan(own, at, own->size, own->end, 1, &best);
    }
    own->clock++;
    if (best.element < 0) {
        return offer_present(own, at);
    }
    double sign = direction(own, best.element);
    if (sign * own->gains[best.element] <= 0 || own->root->rows.count > 0 ||
        !size_fits(own, own->size + (int32_t)sign)) {
        TRY(offer_present(own, at));
    }
    if (size_fits(own, own->size) && !size_fits(own, own->size + (int32_t)sign) &&
        own->size - own->first <= 2 * SWAP_TRIALS) {
        best.element = member_to_swap(own, at, best.element);
        sign = direction(own, best.element);
    }
    flip(own, best.element);
    own->banned_until[best.element] = own->clock + tenure(own, at, sign);
    own->penalty *= own->broken_rows > 0 ? 1.2 : 0.9;
    own->penalty =
        lesser(greater(own->penalty, 1e-3 * own->typical), 1e3 * own->problem->magnitude + 1);
    if (is_feasible(own) && own->score > own->peak + 1e-9 * own->typical) {
        own->peak = own->score;
        own->peak_time = own->clock;
    } else if (own->clock - own->peak_time > own->end - own->first) {
        shake(own, at);
    }
    return DC_OK;
}

/* Proposes one flip, or a swap where the sizes forbid that flip alone. */
static void anneal_element(tabu *own, node *at, int32_t element, double temperature)
{
    double sign = direction(own, element);
    double gain = merit(own, element, sign);
    int32_t partner = -1;
    if (sign > 0 ? own->size >= own->root->now.at_most : own->size <= own->root->now.at_least) {
        int32_t from = sign > 0 ? own->first : own->size;
        int32_t length = sign > 0 ? own->size - own->first : own->end - own->size;
        if (length == 0) {
            return;
        }
        partner = own->order[from + random_below(&at->random, length)];
        gain += merit(own, partner, -sign) - quadratic_pair(own->problem, element, partner);
    } else if (sign > 0 ? own->size < own->root->now.at_least
                        : own->size > own->root->now.at_most) {
        gain = INFINITY;
    }
    if (gain >= 0 || (gain > -12 * temperature &&
                      gain > temperature * log(random_fraction(&at->random) + DBL_MIN))) {
        flip(own, element);
        if (partner >= 0) {
            flip(own, partner);
        }
    }
}

static dc_status anneal(tabu *own, node *at)
{
    for (; own->sweep < own->sweeps; own->sweep++, own->visited = 0) {
        double heat = greater(0, 1 - (double)(own->sweep + 2) / (double)own->sweeps);
        own->penalty = heat > 0 ? own->typical / (heat * heat) : own->problem->magnitude;
        for (; own->visited < own->root->n; own->visited++) {
            if (own->visited % (16 * STEPS_A_POLL) == 0) {
                TRY(node_poll(at));
            }
            if (interval_is_free(own->root, own->visited)) {
                anneal_element(own, at, own->visited, 0.8 * heat * own->typical);
            }
        }
    }
    return DC_OK;
}

static dc_status begin_round(tabu *own, node *at, int64_t sweeps, int64_t moves)
{
    TRY(start_from(own, at, at->best.items, at->best.count));
    own->sweeps = sweeps;
    own->sweep = 0;
    own->visited = 0;
    own->moves_left = moves;
    own->running = true;
    return DC_OK;
}

static dc_status finish_round(tabu *own, node *at)
{
    TRY(anneal(own, at));
    for (; own->moves_left > 0; own->moves_left--) {
        if (own->clock % STEPS_A_POLL == 0) {
            TRY(node_poll(at));
        }
        TRY(make_move(own, at));
    }
    return offer_present(own, at);
}

/* Rounds come when the number of nodes has doubled, so they take a small share of a long run. */
static dc_status search_now_and_then(node *at)
{
    tabu *own = NULL;
    TRY(node_workspace(at, &tabu_type, &own));
    bool first = at->is_root || at->alone;
    int64_t free_count = interval_free_count(at->root);
    bool wide = free_count > WINDOW;
    own->running &= at->resumed;
    bool due = first ? at->number != own->done_at : at->number >= own->due_at;
    if (!own->running && !due) {
        return DC_OK;
    }
    if (!own->running) {
        int64_t moves = first ? ROOT_MOVES * free_count
                              : ROOT_MOVES * free_count / 2 + at->number / NODES_A_MOVE;
        int64_t sweeps = first ? FIRST_SWEEPS : FIRST_SWEEPS + 2 * at->number;
        TRY(begin_round(own, at, wide ? sweeps : 0, wide ? WINDOW : moves));
    }
    TRY(finish_round(own, at));
    double sweep_work = (double)(free_count + own->problem->pair_count);
    while (first && wide && own->sweeps < ROOT_SWEEPS &&
           4 * (double)own->sweeps * sweep_work <= ROOT_WORK) {
        TRY(begin_round(own, at, 4 * own->sweeps, WINDOW));
        TRY(finish_round(own, at));
    }
    own->running = false;
    own->done_at = at->number;
    own->due_at = 2 * at->number + (wide ? 4 * FIRST_SWEEPS : 4);
    return DC_OK;
}

const part tabu_part = {.name = "tabu", .role = PART_REDUCER, .run = search_now_and_then};

dc_status quadratic_offer(node *at, const quadratic_view *view, const bool *taken)
{
    tabu *own = NULL;
    TRY(node_workspace(at, &tabu_type, &own));
    TRY(start_from(own, at, at->interval->order, at->interval->now.in_count));
    for (int32_t place = 0; place < view->count; place++) {
        if (taken[place] != (direction(own, view->elements[place]) < 0)) {
            flip(own, view->elements[place]);
        }
    }
    TRY(offer_present(own, at));
    if (own->score >= at->best.score - NEARLY * fabs(at->best.score)) {
        for (int32_t moves = 0; moves < POLISH_MOVES; moves++) {
            TRY(make_move(own, at));
        }
    }
    return offer_present(own, at);
}
