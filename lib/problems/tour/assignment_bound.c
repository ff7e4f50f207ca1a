/* The two bounders that relax a tour to an assignment.

   "patching" is the data correcting step of DCA-ATSP (Ghosh, Goldengorin and Sierksma, section 4).
   Lowering each arc of the patched tour by its reduced cost makes that tour an optimal assignment.
   No row or column has two such arcs, so the chapter's proximity measures (2) and (3) are equal,
   and the tour's length less either is the assignment's cost: that is the bound.

   "assignment" adds the penalties of Smith, Srinivasan and Thompson (1977), and fixes elements.

   Under linear constraints, both solve several assignments at changing prices. */
#include "numeric/assignment.h"
#include "numeric/reals.h"
#include "problems/tour/tour.h"

enum {
    PATH_ROWS = 32 /* of an augmenting path, between two yield points */
};

/* The cycles of an assignment, and the tour that is patched from them. */
typedef struct patcher {
    int32_t n;
    int32_t *cycle_of; /* by city: the lowest city of its cycle, which names the cycle */
    int32_t *size;     /* by that lowest city; 0 for the others */
    int32_t *cycles;   /* the longest first */
    int32_t cycle_count;
    int32_t *next;   /* the patched tour, by city */
    int32_t *cities; /* and in order */
} patcher;

typedef struct assignment_relaxation {
    arena memory;
    int32_t n;
    assignment matching;
    constraint_prices prices;
    double *costs; /* with the prices; INFINITY for what the interval rules out */
    double length; /* a lower bound */
    patcher patches;
    int32_t *items;
    double *penalty; /* by city: the least that doing without its assigned arc adds */
} assignment_relaxation;

static dc_status open_relaxation(void *workspace, search_node *node)
{
    assignment_relaxation *relaxed = workspace;
    arena *memory = &relaxed->memory;
    int32_t n = relaxed->n = tour_of(node)->cities;
    assignment_allocate(&relaxed->matching, memory, n);
    relaxed->patches = (patcher){.n = n,
                                 .cycle_of = ARENA_NEW(memory, int32_t, n),
                                 .size = ARENA_NEW(memory, int32_t, n),
                                 .cycles = ARENA_NEW(memory, int32_t, n),
                                 .next = ARENA_NEW(memory, int32_t, n),
                                 .cities = ARENA_NEW(memory, int32_t, n + 1)};
    relaxed->costs = ARENA_NEW(memory, double, n *n);
    relaxed->items = ARENA_NEW(memory, int32_t, n);
    relaxed->penalty = ARENA_NEW(memory, double, n);
    return DC_OK;
}

static const workspace_type relaxation_type = {sizeof(assignment_relaxation), open_relaxation,
                                               NULL};

/* ---- The assignment ---- */

/* A chosen arc rules out the rest of its row and column. */
static void enforce_arc(double *costs, const tour_oracle *tour, link_ends ends)
{
    int32_t n = tour->cities;
    for (int32_t city = 0; city < n; city++) {
        costs[ends.from * n + city] = costs[city * n + ends.to] = INFINITY;
    }
    costs[ends.from * n + ends.to] = tour->costs[ends.from * n + ends.to];
}

/* A chosen edge has no direction, so the relaxation leaves it free. */
static dc_status write_costs(double *costs, const constraint_prices *prices, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    const dc_interval *interval = node->interval;
    int32_t n = tour->cities;
    int32_t from = 0;
    int32_t place = 0;
    TASK (node, from, place) {
        for (from = 0; from < n; from++) {
            for (int32_t to = 0; to < n; to++) {
                costs[from * n + to] = INFINITY;
            }
            YIELD_AFTER(node, n);
        }
        for (place = 0; place < interval->now.top_count;) {
            for (int32_t end = tour_batch_end(place, interval->now.top_count); place < end;
                 place++) {
                link_ends ends = tour->ends[interval->order[place]];
                costs[ends.from * n + ends.to] = tour->costs[ends.from * n + ends.to];
                if (prices->count > 0 && place >= interval->now.in_count) {
                    costs[ends.from * n + ends.to] +=
                        constraint_prices_of(prices, interval->order[place]);
                }
                if (tour->on_edges) {
                    costs[ends.to * n + ends.from] = costs[ends.from * n + ends.to];
                }
            }
            YIELD_AFTER(node, INT64_C(16) * tuning.tour_batch);
        }
        for (place = 0; !tour->on_edges && place < interval->now.in_count; place++) {
            enforce_arc(costs, tour, tour->ends[interval->order[place]]);
            YIELD_AFTER(node, INT64_C(4) * n);
        }
    }
    return DC_OK;
}

/* The parent's assignment loses only what branching took from it: as a rule, one arc. */
static void inherit_matching(assignment *matching, int32_t n, tour_warm_start inherited)
{
    assignment_clear(matching, n);
    for (int32_t city = 0; city < n; city++) {
        int32_t successor = inherited.successors[city];
        matching->column_price[city] = inherited.arrival_multipliers[city];
        if (successor >= 0 && successor < n && matching->row_of[successor] < 0) {
            matching->column_of[city] = successor;
            matching->row_of[successor] = city;
        }
    }
}

/* Closes the node if there is no assignment. */
static dc_status match(assignment_relaxation *relaxed, search_node *node)
{
    assignment *matching = &relaxed->matching;
    int32_t n = relaxed->n;
    int32_t row = 0;
    path_outcome outcome = PATH_TAKEN;
    TASK (node, row, outcome) {
        inherit_matching(matching, n, tour_warm_start_of(node));
        for (row = 0; row < n; row++) {
            assignment_reprice_row(matching, relaxed->costs, row);
            YIELD_AFTER(node, n);
        }
        for (row = 0; row < n && outcome != PATH_NONE; row++) {
            if (matching->column_of[row] < 0) {
                assignment_begin_path(matching, row);
                do {
                    YIELD_AFTER(node, (int64_t)PATH_ROWS * n);
                    outcome = assignment_extend_path(matching, relaxed->costs, PATH_ROWS);
                } while (outcome == PATH_UNFINISHED);
            }
        }
        if (outcome == PATH_NONE) {
            node_bound(node, -INFINITY);
        }
    }
    return DC_OK;
}

/* The highest price that leaves no reduced cost of the row negative. */
static double feasible_row_price(const assignment_relaxation *relaxed, int32_t from)
{
    const double *costs = relaxed->costs + (ptrdiff_t)from * relaxed->n;
    double least = INFINITY;
    for (int32_t to = 0; to < relaxed->n; to++) {
        least = lesser(least, costs[to] - relaxed->matching.column_price[to]);
    }
    return least;
}

/* Sums the prices, rounding down, and leaves them and the assignment to the children. */
static double sum_prices(const assignment_relaxation *relaxed, search_node *node)
{
    const assignment *matching = &relaxed->matching;
    tour_warm_start inherited = tour_warm_start_of(node);
    accurate_sum length = {0};
    double magnitude = 2 * tour_of(node)->refunds;
    for (int32_t city = 0; city < matching->size; city++) {
        ASSERT(matching->row_of[matching->column_of[city]] == city);
        inherited.multipliers[city] = matching->row_price[city];
        inherited.arrival_multipliers[city] = matching->column_price[city];
        inherited.successors[city] = matching->column_of[city];
        accurate_add(&length, matching->row_price[city]);
        accurate_add(&length, matching->column_price[city]);
        magnitude += fabs(matching->row_price[city]) + fabs(matching->column_price[city]);
    }
    constraint_prices_write(&relaxed->prices, inherited.prices, SAVED_PRICES);
    accurate_add(&length, constraint_prices_total(&relaxed->prices, 8));
    return accurate_total(length) - rounding_error(8, magnitude);
}

/* ---- Patching (Karp, 1979) ---- */

/* Two cities exchange their successors, which joins their cycles. */
typedef struct successor_exchange {
    int32_t left; /* on the longest cycle */
    int32_t right;
    int32_t rank; /* of the right city's cycle */
    double cost;
} successor_exchange;

/* By counting, so that equal ones stay in the order of their cities. */
static void sort_cycles(patcher *patches)
{
    int32_t *places = patches->cities; /* by size */
    memset(places, 0, ((size_t)patches->n + 1) * sizeof *places);
    for (int32_t city = 0; city < patches->n; city++) {
        places[patches->size[city]]++;
    }
    patches->cycle_count = 0;
    for (int32_t size = patches->n; size > 0; size--) {
        int32_t count = places[size];
        places[size] = patches->cycle_count;
        patches->cycle_count += count;
    }
    for (int32_t city = 0; city < patches->n; city++) {
        if (patches->size[city] > 0) {
            patches->cycles[places[patches->size[city]]++] = city;
        }
    }
}

static void find_cycles(patcher *patches, const int32_t *successors)
{
    memset(patches->cycle_of, -1, (size_t)patches->n * sizeof(int32_t));
    for (int32_t first = 0; first < patches->n; first++) {
        patches->next[first] = successors[first];
        patches->size[first] = 0;
        for (int32_t city = first; patches->cycle_of[city] < 0; city = successors[city]) {
            patches->cycle_of[city] = first;
            patches->size[first]++;
        }
    }
    sort_cycles(patches);
}

/* Tries one city with each city of the cycle of this rank. */
static void try_exchanges(const patcher *patches, const double *costs, int32_t left, int32_t rank,
                          successor_exchange *best)
{
    int32_t n = patches->n;
    const int32_t *next = patches->next;
    int32_t first = patches->cycles[rank];
    int32_t right = first;
    do {
        double added = costs[left * n + next[right]] + costs[right * n + next[left]];
        double removed = costs[left * n + next[left]] + costs[right * n + next[right]];
        if (added < INFINITY && added - removed < best->cost) {
            *best = (successor_exchange){left, right, rank, added - removed};
        }
        right = next[right];
    } while (right != first);
}

/* Grows the longest cycle by whichever of the next longest joins it most cheaply. */
static dc_status patch_cycles(patcher *patches, search_node *node, const int32_t *successors)
{
    int32_t *cycles = patches->cycles;
    int32_t *next = patches->next;
    int32_t joined = 0;
    int32_t rank = 0;
    int32_t left = 0;
    successor_exchange best = {0};
    TASK (node, joined, rank, left, best) {
        find_cycles(patches, successors);
        for (joined = 1; joined < patches->cycle_count; joined++) {
            best = (successor_exchange){cycles[0], cycles[joined], joined, INFINITY};
            for (rank = joined;
                 rank < patches->cycle_count && rank < joined + tuning.tour_patching_choices;
                 rank++) {
                left = cycles[0];
                do {
                    try_exchanges(patches, tour_of(node)->costs, left, rank, &best);
                    left = next[left];
                    YIELD_AFTER(node, INT64_C(16) * patches->size[cycles[rank]]);
                } while (left != cycles[0]);
            }
            int32_t displaced = next[best.left];
            next[best.left] = next[best.right];
            next[best.right] = displaced;
            cycles[best.rank] = cycles[joined];
        }
        for (int32_t step = 0, city = 0; step < patches->n; step++, city = next[city]) {
            patches->cities[step] = city;
        }
    }
    return DC_OK;
}

/* ---- The bounders ---- */

/* The rows' prices are taken afresh, so that the bound rests on nothing but weak duality. */
static dc_status solve_and_patch(assignment_relaxation *relaxed, search_node *node)
{
    int32_t from = 0;
    TASK (node, from) {
        AWAIT(write_costs(relaxed->costs, &relaxed->prices, node));
        AWAIT(match(relaxed, node));
        if (node->closed) {
            return DC_OK;
        }
        for (from = 0; from < relaxed->n; from++) {
            relaxed->matching.row_price[from] = feasible_row_price(relaxed, from);
            YIELD_AFTER(node, relaxed->n);
        }
        relaxed->length = sum_prices(relaxed, node);
        if (-relaxed->length > node->cutoff) {
            AWAIT(patch_cycles(&relaxed->patches, node, relaxed->matching.column_of));
            AWAIT(tour_offer(node, relaxed->patches.cities, relaxed->items));
        }
        tour_bound(node, relaxed->length);
    }
    return DC_OK;
}

/* Returns false if the prices are at their best. */
static bool move_prices(assignment_relaxation *relaxed, const search_node *node)
{
    for (int32_t city = 0; city < relaxed->n; city++) {
        relaxed->items[city] = tour_element(tour_of(node), city, relaxed->matching.column_of[city]);
    }
    constraint_prices_measure(&relaxed->prices, relaxed->items, relaxed->n);
    constraint_prices_blend(&relaxed->prices, 1);
    double share = node->is_root ? tuning.tour_first_price : tuning.tour_warm_price;
    return constraint_prices_adapt(&relaxed->prices,
                                   share * tour_typical_cost(tour_of(node), relaxed->items));
}

/* Ends with the assignment at the best prices. */
static dc_status relax_and_patch(assignment_relaxation *relaxed, search_node *node)
{
    int32_t steps =
        node->is_root || node->alone ? tuning.tour_price_rounds : tuning.tour_warm_price_rounds;
    double best = -INFINITY;
    TASK (node, steps, best) {
        AWAIT(tour_load_prices(&relaxed->prices, &relaxed->memory, node));
        do {
            AWAIT(solve_and_patch(relaxed, node));
            if (node->closed || relaxed->prices.count == 0) {
                return DC_OK;
            }
            if (relaxed->length > best) {
                best = relaxed->length;
                constraint_prices_keep(&relaxed->prices);
            }
        } while (--steps > 0 && move_prices(relaxed, node));
        if (relaxed->length < best) {
            constraint_prices_restore(&relaxed->prices);
            AWAIT(solve_and_patch(relaxed, node));
        }
    }
    return DC_OK;
}

static double reduced_cost(const assignment_relaxation *relaxed, int32_t from, int32_t to)
{
    return assignment_reduced_cost(&relaxed->matching, relaxed->costs, from, to);
}

static int32_t assigned_element(const assignment_relaxation *relaxed, const search_node *node,
                                int32_t city)
{
    return tour_element(tour_of(node), city, relaxed->matching.column_of[city]);
}

/* The chapter branches on each arc of the cycle at the tail of the largest correction. Here that is
   a chain of splits: without the first free arc, or else with it and on to the next. */
static void suggest_by_correction(const assignment_relaxation *relaxed, search_node *node)
{
    const patcher *patches = &relaxed->patches;
    double largest = -INFINITY;
    for (int32_t city = 0; city < relaxed->n; city++) {
        double correction = assignment_reduced_cost(&relaxed->matching, tour_of(node)->costs, city,
                                                    patches->next[city]);
        int32_t tail = patches->cycle_of[city];
        for (int32_t left = patches->size[tail]; correction > largest && left > 0; left--) {
            if (interval_is_free(node->interval, assigned_element(relaxed, node, tail))) {
                largest = correction;
                node_suggest(node, assigned_element(relaxed, node, tail), DC_OUT);
            }
            tail = relaxed->matching.column_of[tail];
        }
    }
}

static dc_status correct_data(search_node *node)
{
    assignment_relaxation *relaxed = NULL;
    TRY(node_workspace(node, &relaxation_type, &relaxed));
    TASK (node) {
        AWAIT(relax_and_patch(relaxed, node));
        if (!node->closed) {
            suggest_by_correction(relaxed, node);
        }
    }
    return DC_OK;
}

static double bound_with(const assignment_relaxation *relaxed, double rise)
{
    return -(relaxed->length + rise * (1 - 8 * DBL_EPSILON));
}

/* Without an arc, its tail leaves and its head is reached by two other arcs. */
static double penalty_of(const assignment_relaxation *relaxed, int32_t from)
{
    int32_t to = relaxed->matching.column_of[from];
    double leaving = INFINITY;
    double arriving = INFINITY;
    for (int32_t city = 0; city < relaxed->n; city++) {
        leaving = city != to ? lesser(leaving, reduced_cost(relaxed, from, city)) : leaving;
        arriving = city != from ? lesser(arriving, reduced_cost(relaxed, city, to)) : arriving;
    }
    return leaving + arriving;
}

/* Every tour lacks an arc of each cycle that is too short. */
static void bound_by_cycles(const assignment_relaxation *relaxed, search_node *node)
{
    for (int32_t first = 0; first < relaxed->n; first++) {
        double least = INFINITY;
        for (int32_t step = 0, city = first; step < relaxed->patches.size[first];
             step++, city = relaxed->matching.column_of[city]) {
            least = lesser(least, relaxed->penalty[city]);
        }
        if (relaxed->patches.size[first] > 0 && relaxed->patches.size[first] < relaxed->n) {
            node_bound(node, bound_with(relaxed, least));
        }
    }
}

/* A tour with an arc is longer than the bound by at least that arc's reduced cost. A tour on edges
   can be travelled either way, so one direction speaks for an edge. */
static dc_status fix_by_reduced_costs(const assignment_relaxation *relaxed, search_node *node)
{
    const dc_interval *interval = node->interval;
    int32_t place = interval->now.top_count - 1;
    TASK (node, place) {
        for (; place >= interval->now.in_count; place--) {
            YIELD_AFTER(node, 16);
            link_ends ends = tour_of(node)->ends[interval->order[place]];
            double bound = bound_with(relaxed, reduced_cost(relaxed, ends.from, ends.to));
            if (bound <= node->cutoff) {
                node_fix_by_bound(node, interval->order[place], DC_OUT, bound);
            }
        }
    }
    return DC_OK;
}

static void suggest_highest_penalty(const assignment_relaxation *relaxed, search_node *node)
{
    double highest = -INFINITY;
    for (int32_t city = 0; city < relaxed->n; city++) {
        int32_t element = assigned_element(relaxed, node, city);
        if (relaxed->penalty[city] > highest && interval_is_free(node->interval, element)) {
            highest = relaxed->penalty[city];
            node_suggest(node, element, DC_IN);
            node_bound_child(node, DC_OUT, bound_with(relaxed, highest));
        }
    }
}

static dc_status bound_with_penalties(search_node *node)
{
    assignment_relaxation *relaxed = NULL;
    TRY(node_workspace(node, &relaxation_type, &relaxed));
    int32_t city = 0;
    TASK (node, city) {
        AWAIT(relax_and_patch(relaxed, node));
        if (node->closed) {
            return DC_OK;
        }
        if (node->is_root) {
            AWAIT(tour_polish(node, relaxed->patches.cities));
        }
        for (city = 0; city < relaxed->n; city++) {
            relaxed->penalty[city] = penalty_of(relaxed, city);
            YIELD_AFTER(node, INT64_C(4) * relaxed->n);
        }
        bound_by_cycles(relaxed, node);
        if (!node->closed) {
            AWAIT(fix_by_reduced_costs(relaxed, node));
            suggest_highest_penalty(relaxed, node);
        }
    }
    return DC_OK;
}

const part tour_patching_part = {.name = "patching", .role = PART_BOUNDER, .run = correct_data};
const part tour_assignment_part = {
    .name = "assignment", .role = PART_BOUNDER, .run = bound_with_penalties};
