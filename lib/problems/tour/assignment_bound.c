/* The two bounders that relax a tour to an assignment.

   "patching" is the data correcting step of DCA-ATSP (Ghosh, Goldengorin and Sierksma, section 4).
   Lowering each arc of the patched tour by its reduced cost makes that tour an optimal assignment.
   No row or column has two such arcs, so the chapter's proximity measures (2) and (3) are equal,
   and the tour's length less either is the assignment's cost: that is the bound.

   "assignment" adds the penalties of Smith, Srinivasan and Thompson (1977), and fixes elements. */
#include "numeric/assignment.h"
#include "numeric/reals.h"
#include "problems/tour/tour.h"

/* Two cities exchange their successors, which joins their cycles. */
typedef struct successor_exchange {
    int32_t left;
    int32_t right;
    double cost;
} successor_exchange;

typedef struct patcher {
    int32_t n;
    int32_t *cycle_of; /* by city: the lowest city of its cycle in the assignment */
    int32_t *size;     /* by that lowest city */
    int32_t *next;     /* the patched tour, by city */
    int32_t *cities;   /* and in order */

    int32_t *cycles; /* the longest first */
    int32_t cycle_count;
    int32_t joined;
    int32_t candidate; /* the cycle that is being tried */
    int32_t left;      /* and the city of the longest that it is tried with */
    int32_t rows;      /* how many such trials there have been */
    successor_exchange best;
    int32_t chosen;
} patcher;

/* Cycles that compete for each join: more give shorter tours, at that multiple of the work. */
enum {
    PATCHING_CHOICES = 4
};

/* The caller checks the arena. */
static void patcher_allocate(patcher *patches, arena *memory, int32_t cities)
{
    patches->n = cities;
    patches->cycle_of = ARENA_NEW(memory, int32_t, cities);
    patches->size = ARENA_NEW(memory, int32_t, cities);
    patches->next = ARENA_NEW(memory, int32_t, cities);
    patches->cities = ARENA_NEW(memory, int32_t, cities + 1);
    patches->cycles = ARENA_NEW(memory, int32_t, cities);
}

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

static void begin_join(patcher *patches, int32_t joined)
{
    patches->joined = patches->candidate = patches->chosen = joined;
    patches->left = patches->cycles[0];
    if (joined < patches->cycle_count) {
        patches->best = (successor_exchange){patches->cycles[0], patches->cycles[joined], INFINITY};
    }
}

/* Finds the cycles. */
static void patcher_start(patcher *patches, const int32_t *successors)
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
    patches->rows = 0;
    begin_join(patches, 1);
}

static void try_exchanges(patcher *patches, const double *costs)
{
    int32_t n = patches->n;
    const int32_t *next = patches->next;
    int32_t left = patches->left;
    int32_t first = patches->cycles[patches->candidate];
    int32_t right = first;
    do {
        double added = costs[left * n + next[right]] + costs[right * n + next[left]];
        double removed = costs[left * n + next[left]] + costs[right * n + next[right]];
        if (added < INFINITY && added - removed < patches->best.cost) {
            patches->best = (successor_exchange){left, right, added - removed};
            patches->chosen = patches->candidate;
        }
        right = next[right];
    } while (right != first);
}

static void join(patcher *patches)
{
    int32_t displaced = patches->next[patches->best.left];
    patches->next[patches->best.left] = patches->next[patches->best.right];
    patches->next[patches->best.right] = displaced;
    patches->cycles[patches->chosen] = patches->cycles[patches->joined];
    begin_join(patches, patches->joined + 1);
}

/* Joins them. If it is paused, the next call goes on. */
static dc_status patcher_finish(patcher *patches, search_node *node)
{
    for (; patches->joined < patches->cycle_count; patches->rows++) {
        TRY(poll_every(node, patches->rows, 4 * ROWS_A_POLL));
        try_exchanges(patches, tour_of(node)->costs);
        patches->left = patches->next[patches->left];
        patches->candidate += patches->left == patches->cycles[0];
        if (patches->candidate == patches->cycle_count ||
            patches->candidate == patches->joined + PATCHING_CHOICES) {
            join(patches);
        }
    }
    for (int32_t step = 0, city = 0; step < patches->n; step++, city = patches->next[city]) {
        patches->cities[step] = city;
    }
    return DC_OK;
}

typedef struct progress {
    int32_t rows_cleared;
    int32_t listed;
    int32_t chosen;
    int32_t rows_priced;
    int32_t rows_matched;
    bool on_path; /* of the next row to be matched */
    int32_t rows_certified;
    bool patching;
    bool relaxed;
    bool polished;
    int32_t penalties;
    int32_t place; /* the next to be tried for removal, from the top down */
} progress;

typedef struct assignment_relaxation {
    arena memory;
    int32_t n;
    assignment matching;
    double *costs; /* INFINITY for what the interval rules out */
    double length; /* a lower bound */
    patcher patches;
    int32_t *items;
    double *penalty; /* by city: the least that doing without its assigned arc adds */
    int64_t working_at;
    progress done;
} assignment_relaxation;

static dc_status open_relaxation(void *workspace, search_node *node)
{
    assignment_relaxation *relaxed = workspace;
    int32_t n = relaxed->n = tour_of(node)->cities;
    assignment_allocate(&relaxed->matching, &relaxed->memory, n);
    patcher_allocate(&relaxed->patches, &relaxed->memory, n);
    relaxed->costs = ARENA_NEW(&relaxed->memory, double, n *n);
    relaxed->items = ARENA_NEW(&relaxed->memory, int32_t, n);
    relaxed->penalty = ARENA_NEW(&relaxed->memory, double, n);
    return DC_OK;
}

static const workspace_type relaxation_type = {sizeof(assignment_relaxation), open_relaxation,
                                               NULL};

/* The parent's assignment loses only what branching took from it: as a rule, one arc. */
static void start_from_warm_start(assignment_relaxation *relaxed, search_node *node)
{
    tour_ensure_warm_start(node);
    assignment_clear(&relaxed->matching, relaxed->n);
    for (int32_t city = 0; city < relaxed->n; city++) {
        int32_t successor = warm_start_successors(node)[city];
        relaxed->matching.column_price[city] = warm_start_prices(node)[relaxed->n + city];
        if (successor >= 0 && successor < relaxed->n && relaxed->matching.row_of[successor] < 0) {
            relaxed->matching.column_of[city] = successor;
            relaxed->matching.row_of[successor] = city;
        }
    }
    relaxed->working_at = node->number;
    relaxed->done = (progress){.place = node->interval->now.top_count - 1};
}

static dc_status copy_usable_costs(assignment_relaxation *relaxed, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    progress *done = &relaxed->done;
    int32_t n = relaxed->n;
    for (; done->rows_cleared < n; done->rows_cleared++) {
        TRY(poll_every(node, done->rows_cleared, ROWS_A_POLL));
        for (int32_t to = 0; to < n; to++) {
            relaxed->costs[done->rows_cleared * n + to] = INFINITY;
        }
    }
    while (done->listed < node->interval->now.top_count) {
        TRY(poll_between(node, done->listed));
        int32_t place = done->listed;
        done->listed = slice_end(place, node->interval->now.top_count);
        for (; place < done->listed; place++) {
            link_ends ends = tour->ends[node->interval->order[place]];
            relaxed->costs[ends.from * n + ends.to] = tour->costs[ends.from * n + ends.to];
            if (tour->on_edges) {
                relaxed->costs[ends.to * n + ends.from] = relaxed->costs[ends.from * n + ends.to];
            }
        }
    }
    return DC_OK;
}

/* A chosen edge has no direction, so the relaxation leaves it free. */
static dc_status enforce_chosen_arcs(assignment_relaxation *relaxed, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    progress *done = &relaxed->done;
    int32_t n = relaxed->n;
    for (; !tour->on_edges && done->chosen < node->interval->now.in_count; done->chosen++) {
        TRY(poll_every(node, done->chosen, ROWS_A_POLL));
        link_ends ends = tour->ends[node->interval->order[done->chosen]];
        for (int32_t city = 0; city < n; city++) {
            relaxed->costs[ends.from * n + city] = relaxed->costs[city * n + ends.to] = INFINITY;
        }
        relaxed->costs[ends.from * n + ends.to] = tour->costs[ends.from * n + ends.to];
    }
    return DC_OK;
}

/* Closes the node if there is no assignment. */
static dc_status match(assignment_relaxation *relaxed, search_node *node)
{
    progress *done = &relaxed->done;
    assignment *matching = &relaxed->matching;
    for (; done->rows_priced < relaxed->n; done->rows_priced++) {
        TRY(poll_every(node, done->rows_priced, ROWS_A_POLL));
        assignment_reprice_row(matching, relaxed->costs, done->rows_priced);
    }
    for (; done->rows_matched < relaxed->n; done->rows_matched++) {
        while (matching->column_of[done->rows_matched] < 0) {
            TRY(node_poll(node));
            if (!done->on_path) {
                assignment_begin_path(matching, done->rows_matched);
            }
            path_outcome outcome = assignment_extend_path(matching, relaxed->costs, ROWS_A_POLL);
            done->on_path = outcome == PATH_UNFINISHED;
            if (outcome == PATH_NONE) {
                node_bound(node, -INFINITY);
                return DC_OK;
            }
        }
    }
    return DC_OK;
}

/* Takes the rows' prices afresh, so that the bound rests on nothing but weak duality. */
static dc_status certify(assignment_relaxation *relaxed, search_node *node)
{
    assignment *matching = &relaxed->matching;
    for (progress *done = &relaxed->done; done->rows_certified < relaxed->n;
         done->rows_certified++) {
        int32_t from = done->rows_certified;
        TRY(poll_every(node, from, ROWS_A_POLL));
        double least = INFINITY;
        for (int32_t to = 0; to < relaxed->n; to++) {
            least =
                lesser(least, relaxed->costs[from * relaxed->n + to] - matching->column_price[to]);
        }
        matching->row_price[from] = least;
    }
    accurate_sum length = {0};
    double magnitude = 2 * tour_of(node)->refunds;
    for (int32_t city = 0; city < relaxed->n; city++) {
        warm_start_prices(node)[city] = matching->row_price[city];
        warm_start_prices(node)[relaxed->n + city] = matching->column_price[city];
        warm_start_successors(node)[city] = matching->column_of[city];
        accurate_add(&length, matching->row_price[city]);
        accurate_add(&length, matching->column_price[city]);
        magnitude += fabs(matching->row_price[city]) + fabs(matching->column_price[city]);
    }
    relaxed->length = accurate_total(length) - rounding_error(8, magnitude);
    return DC_OK;
}

static dc_status patch(assignment_relaxation *relaxed, search_node *node)
{
    if (!relaxed->done.patching) {
        patcher_start(&relaxed->patches, relaxed->matching.column_of);
        relaxed->done.patching = true;
    }
    TRY(patcher_finish(&relaxed->patches, node));
    return tour_offer(node, relaxed->patches.cities, relaxed->items);
}

static dc_status relax_and_patch(assignment_relaxation *relaxed, search_node *node)
{
    if (!job_resumes(node, relaxed->working_at)) {
        start_from_warm_start(relaxed, node);
    }
    if (relaxed->done.relaxed) {
        return DC_OK;
    }
    TRY(copy_usable_costs(relaxed, node));
    TRY(enforce_chosen_arcs(relaxed, node));
    TRY(match(relaxed, node));
    if (node->closed) {
        return DC_OK;
    }
    TRY(certify(relaxed, node));
    TRY(-relaxed->length > node->cutoff ? patch(relaxed, node) : DC_OK);
    node_bound(node, -relaxed->length);
    relaxed->done.relaxed = true;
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
dc_status tour_correct(search_node *node)
{
    assignment_relaxation *relaxed = NULL;
    TRY(node_workspace(node, &relaxation_type, &relaxed));
    TRY(relax_and_patch(relaxed, node));
    double largest = -INFINITY;
    for (int32_t city = 0; !node->closed && city < relaxed->n; city++) {
        double correction = assignment_reduced_cost(&relaxed->matching, tour_of(node)->costs, city,
                                                    relaxed->patches.next[city]);
        int32_t tail = relaxed->patches.cycle_of[city];
        for (int32_t step = 0;
             correction > largest && step < relaxed->patches.size[relaxed->patches.cycle_of[city]];
             step++, tail = relaxed->matching.column_of[tail]) {
            if (interval_is_free(node->interval, assigned_element(relaxed, node, tail))) {
                largest = correction;
                node_suggest(node, assigned_element(relaxed, node, tail), DC_OUT);
            }
        }
    }
    relaxed->working_at = 0;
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
static dc_status bound_by_cycles(assignment_relaxation *relaxed, search_node *node)
{
    for (progress *done = &relaxed->done; done->penalties < relaxed->n; done->penalties++) {
        TRY(poll_every(node, done->penalties, ROWS_A_POLL));
        relaxed->penalty[done->penalties] = penalty_of(relaxed, done->penalties);
    }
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
    return DC_OK;
}

/* A tour on edges can be travelled either way, so one direction speaks for an edge. */
static dc_status fix_by_reduced_costs(assignment_relaxation *relaxed, search_node *node)
{
    for (progress *done = &relaxed->done; done->place >= node->interval->now.in_count;
         done->place--) {
        TRY(poll_every(node, done->place, ITEMS_A_POLL));
        int32_t element = node->interval->order[done->place];
        link_ends ends = tour_of(node)->ends[element];
        double bound = bound_with(relaxed, reduced_cost(relaxed, ends.from, ends.to));
        if (bound <= node->cutoff) {
            node_fix_by_bound(node, element, DC_OUT, bound);
        }
    }
    return DC_OK;
}

static void suggest_dearest_to_lose(const assignment_relaxation *relaxed, search_node *node)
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

dc_status tour_assignment_bound(search_node *node)
{
    assignment_relaxation *relaxed = NULL;
    TRY(node_workspace(node, &relaxation_type, &relaxed));
    TRY(relax_and_patch(relaxed, node));
    if (!node->closed && node->is_root && !relaxed->done.polished) {
        TRY(tour_polish(node, relaxed->patches.cities));
        relaxed->done.polished = true;
    }
    TRY(node->closed ? DC_OK : bound_by_cycles(relaxed, node));
    if (!node->closed) {
        TRY(fix_by_reduced_costs(relaxed, node));
        suggest_dearest_to_lose(relaxed, node);
    }
    relaxed->working_at = 0;
    return DC_OK;
}
