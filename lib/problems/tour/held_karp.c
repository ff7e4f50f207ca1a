/* The bound of Held and Karp (1970), by subgradient ascent as in Smith and Thompson (1977). The
   1-tree ignores directions, and on arcs the prices for leaving and arriving restore them, so the
   best prices reach the bound of the subtour program there too. */
#include "numeric/reals.h"
#include "problems/tour/tour.h"

/* An element as one of its cities sees it. */
typedef struct spoke {
    double cost;
    int32_t element;
    int16_t ports[2];
    int16_t other;
    bool chosen;
} spoke;

/* How far the function in hand has come; all 0 between two of them. */
typedef struct one_tree_progress {
    int32_t counted;
    int32_t listed;
    int32_t joined;
    int32_t waiting;
    int32_t examined;
} one_tree_progress;

typedef struct one_tree {
    spoke *spokes; /* by city */
    size_t spoke_capacity;
    int32_t *start;
    double *prices; /* these two by port */
    int32_t *shortfall;

    /* By city: how it joins the tree. Cities 0 and 1 have the two elements at city 0. */
    const spoke **link;
    double *key; /* the link's weight, or -INFINITY if it is chosen */
    int32_t *parent;
    int32_t *joined; /* the cities in the order in which they joined */
    int32_t *fringe;
    int32_t *items;
    double *heaviest; /* the highest key on the path from one city */
    int32_t *visited_from;

    double length; /* a lower bound; INFINITY if there is no 1-tree */
    bool is_tour;
    one_tree_progress done;
} one_tree;

/* The caller checks the arena. */
static void one_tree_allocate(one_tree *tree, arena *memory, int32_t cities)
{
    int32_t n = cities;
    tree->start = ARENA_NEW(memory, int32_t, n + 2);
    tree->prices = ARENA_NEW(memory, double, 2 * n);
    tree->shortfall = ARENA_NEW(memory, int32_t, 2 * n);
    tree->link = ARENA_NEW(memory, const spoke *, n);
    tree->key = ARENA_NEW(memory, double, n);
    tree->parent = ARENA_NEW(memory, int32_t, n);
    tree->joined = ARENA_NEW(memory, int32_t, n);
    tree->fringe = ARENA_NEW(memory, int32_t, n);
    tree->items = ARENA_NEW(memory, int32_t, n);
    tree->heaviest = ARENA_NEW(memory, double, n);
    tree->visited_from = ARENA_NEW(memory, int32_t, n);
}

/* Makes room for the node's elements, and gives up any work that was paused. */
static dc_status one_tree_reset(one_tree *tree, arena *memory, const search_node *node)
{
    tree->done = (one_tree_progress){0};
    return ARENA_RESERVE(memory, tree->spokes, tree->spoke_capacity,
                         2 * node->interval->now.top_count);
}

static void add_spokes(one_tree *tree, const tour_oracle *tour, int32_t element, bool chosen)
{
    link_ends ends = tour->ends[element];
    spoke seen = {tour_cost(tour, element),
                  element,
                  {ends.from, (int16_t)tour_arrival(tour, ends.to)},
                  ends.to,
                  chosen};
    tree->spokes[tree->start[ends.from + 1]++] = seen;
    seen.other = ends.from;
    tree->spokes[tree->start[ends.to + 1]++] = seen;
}

/* Each of these may be paused, and must then be called again. The first reads the node's elements,
   the second finds the tree, and the third removes those that would make it too long. */
static dc_status one_tree_list(one_tree *tree, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    const dc_interval *interval = node->interval;
    one_tree_progress *done = &tree->done;
    if (done->counted == 0) {
        memset(tree->start, 0, (size_t)(tour->cities + 2) * sizeof(int32_t));
    }
    for (; done->counted < interval->now.top_count; done->counted++) {
        TRY(poll_every(node, done->counted, ITEMS_A_POLL));
        link_ends ends = tour->ends[interval->order[done->counted]];
        tree->start[ends.from + 2]++;
        tree->start[ends.to + 2]++;
    }
    for (int32_t city = 0; done->listed == 0 && city < tour->cities; city++) {
        tree->start[city + 2] += tree->start[city + 1];
    }
    for (; done->listed < interval->now.top_count; done->listed++) {
        TRY(poll_every(node, done->listed, ITEMS_A_POLL));
        add_spokes(tree, tour, interval->order[done->listed],
                   done->listed < interval->now.in_count);
    }
    *done = (one_tree_progress){0};
    return DC_OK;
}

static double weight_of(const one_tree *tree, const spoke *seen)
{
    return seen->cost - tree->prices[seen->ports[0]] - tree->prices[seen->ports[1]];
}

static double key_of(const one_tree *tree, const spoke *seen)
{
    return seen->chosen && seen->cost < INFINITY ? -INFINITY : weight_of(tree, seen);
}

static void begin_span(one_tree *tree, int32_t n)
{
    for (int32_t city = 0; city < n; city++) {
        tree->heaviest[city] = city < 2 ? -INFINITY : INFINITY;
    }
    tree->joined[1] = 1;
    tree->done.joined = 2;
}

/* A step of Prim's method on cities 1 and up. Returns false if no other city can be reached. */
static bool join_nearest(one_tree *tree)
{
    double *open_key = tree->heaviest; /* -INFINITY once a city has joined */
    int32_t waiting = tree->done.waiting;
    int32_t city = tree->joined[tree->done.joined - 1];
    for (int32_t i = tree->start[city]; i < tree->start[city + 1]; i++) {
        const spoke *seen = &tree->spokes[i];
        double key = key_of(tree, seen);
        if (key < open_key[seen->other]) {
            tree->fringe[waiting] = seen->other;
            waiting += open_key[seen->other] == INFINITY;
            open_key[seen->other] = key;
            tree->link[seen->other] = seen;
            tree->parent[seen->other] = city;
        }
    }
    if (waiting == 0) {
        return false;
    }
    int32_t nearest = 0;
    double least = INFINITY;
    for (int32_t i = 0; i < waiting; i++) {
        nearest = open_key[tree->fringe[i]] < least ? i : nearest;
        least = lesser(open_key[tree->fringe[i]], least);
    }
    city = tree->joined[tree->done.joined++] = tree->fringe[nearest];
    tree->fringe[nearest] = tree->fringe[waiting - 1];
    tree->done.waiting = waiting - 1;
    tree->key[city] = least;
    open_key[city] = -INFINITY;
    return true;
}

static bool attach_first_city(one_tree *tree)
{
    tree->key[0] = tree->key[1] = INFINITY;
    for (int32_t i = 0; i < tree->start[1]; i++) {
        double key = key_of(tree, &tree->spokes[i]);
        if (key < tree->key[1]) {
            int32_t rank = key >= tree->key[0];
            tree->key[1] = tree->key[0];
            tree->link[1] = tree->link[0];
            tree->key[rank] = key;
            tree->link[rank] = &tree->spokes[i];
        }
    }
    return tree->key[1] < INFINITY;
}

/* A 1-tree whose degrees are all right is a tour. */
static void measure(one_tree *tree, const tour_oracle *tour)
{
    accurate_sum length = {0};
    double magnitude = 2 * tour->refunds;
    for (int32_t port = 0; port < tour_port_count(tour); port++) {
        tree->shortfall[port] = tour_port_degree(tour);
        accurate_add(&length, tour_port_degree(tour) * tree->prices[port]);
        magnitude += 2 * fabs(tree->prices[port]);
    }
    bool is_tour = true;
    for (int32_t city = 0; city < tour->cities; city++) {
        const spoke *link = tree->link[city];
        accurate_add(&length, weight_of(tree, link));
        magnitude += fabs(weight_of(tree, link));
        is_tour &= --tree->shortfall[link->ports[0]] >= 0;
        is_tour &= --tree->shortfall[link->ports[1]] >= 0;
        tree->items[city] = link->element;
    }
    tree->length = accurate_total(length) - rounding_error(16, magnitude);
    tree->is_tour = is_tour;
}

static dc_status one_tree_solve(one_tree *tree, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    if (tree->done.joined == 0) {
        begin_span(tree, tour->cities);
    }
    bool connected = true;
    while (connected && tree->done.joined < tour->cities) {
        TRY(poll_every(node, tree->done.joined, ROWS_A_POLL));
        connected = join_nearest(tree);
    }
    tree->done = (one_tree_progress){0};
    tree->length = INFINITY;
    tree->is_tour = false;
    if (connected && attach_first_city(tree)) {
        measure(tree, tour);
    }
    return DC_OK;
}

static void measure_paths(one_tree *tree, int32_t n, int32_t source)
{
    tree->heaviest[source] = -INFINITY;
    tree->visited_from[source] = source;
    for (int32_t city = source; city != 1; city = tree->parent[city]) {
        tree->heaviest[tree->parent[city]] = greater(tree->heaviest[city], tree->key[city]);
        tree->visited_from[tree->parent[city]] = source;
    }
    for (int32_t i = 2; i < n; i++) {
        int32_t city = tree->joined[i];
        if (tree->visited_from[city] != source) {
            tree->heaviest[city] = greater(tree->heaviest[tree->parent[city]], tree->key[city]);
        }
    }
}

/* The lightest 1-tree with another element drops the heaviest free one on the cycle that it makes.
 */
static dc_status one_tree_remove_hopeless(one_tree *tree, search_node *node)
{
    int32_t n = tour_of(node)->cities;
    if (tree->done.examined == 0) {
        memset(tree->visited_from, 0, (size_t)n * sizeof(int32_t));
    }
    for (; tree->done.examined < n; tree->done.examined++) {
        int32_t city = tree->done.examined;
        TRY(poll_every(node, city, ROWS_A_POLL));
        if (city > 0) {
            measure_paths(tree, n, city);
        }
        for (int32_t i = tree->start[city]; i < tree->start[city + 1]; i++) {
            const spoke *seen = &tree->spokes[i];
            if (seen->other < city || seen->chosen) {
                continue;
            }
            double dropped = city > 0 ? tree->heaviest[seen->other] : tree->key[1];
            double rise = (weight_of(tree, seen) - dropped) * (1 - 16 * DBL_EPSILON);
            if (-(tree->length + rise) <= node->cutoff && rise > 0) {
                node_fix_by_bound(node, seen->element, DC_OUT, -(tree->length + rise));
            }
        }
    }
    tree->done.examined = 0;
    return DC_OK;
}

enum {
    COLD_STEPS_A_PORT = 8, /* more come closer to the best bound, at the root */
    WARM_STEPS = 40,       /* and below it */
    WARM_PATIENCE = 6,     /* steps without progress before the stride shrinks */
    FIXING_PERIOD = 64     /* steps between removals of elements, which make later steps cheaper */
};

static const double STRIDE_DECAY = 0.6;
static const double LEAST_STRIDE = 0.004;

/* The share of the last direction in the next, which damps zigzags. */
static const double MOMENTUM = 0.7;

typedef enum phase {
    PHASE_DONE,
    PHASE_LISTING,
    PHASE_SOLVING,
    PHASE_FIXING
} phase;

typedef struct held_karp_ascent {
    arena memory;
    one_tree tree;
    double *best_prices; /* these two by port */
    double *direction;
    double best_length;
    double stride;
    int32_t steps_left; /* at 0 comes one last tree, at the best prices */
    int32_t patience;
    int32_t idle_steps;
    int64_t begun_at;
    phase phase;
} held_karp_ascent;

static dc_status open_ascent(void *workspace, search_node *node)
{
    held_karp_ascent *ascent = workspace;
    int32_t n = tour_of(node)->cities;
    one_tree_allocate(&ascent->tree, &ascent->memory, n);
    ascent->best_prices = ARENA_NEW(&ascent->memory, double, 2 * n);
    ascent->direction = ARENA_NEW(&ascent->memory, double, 2 * n);
    return DC_OK;
}

static const workspace_type ascent_type = {sizeof(held_karp_ascent), open_ascent, NULL};

static void move_prices(held_karp_ascent *ascent, const search_node *node)
{
    one_tree *tree = &ascent->tree;
    int32_t ports = tour_port_count(tour_of(node));
    if (tree->length > ascent->best_length) {
        ascent->best_length = tree->length;
        ascent->idle_steps = 0;
        memcpy(ascent->best_prices, tree->prices, (size_t)ports * sizeof(double));
    } else if (++ascent->idle_steps >= ascent->patience) {
        ascent->idle_steps = 0;
        ascent->stride *= STRIDE_DECAY;
    }
    double norm = 0;
    for (int32_t port = 0; port < ports; port++) {
        ascent->direction[port] = MOMENTUM * ascent->direction[port] + tree->shortfall[port];
        norm += ascent->direction[port] * ascent->direction[port];
    }
    double gap = node->best.score > -INFINITY ? -node->best.score - ascent->best_length
                                              : lesser(fabs(ascent->best_length), 1e100) / 16;
    for (int32_t port = 0; port < ports; port++) {
        tree->prices[port] += ascent->stride * gap / greater(norm, 1) * ascent->direction[port];
    }
}

static dc_status begin_ascent(held_karp_ascent *ascent, search_node *node)
{
    one_tree *tree = &ascent->tree;
    const tour_oracle *tour = tour_of(node);
    int32_t ports = tour_port_count(tour);
    ascent->phase = PHASE_DONE;
    TRY(one_tree_reset(tree, &ascent->memory, node));
    bool cold = !node->has_warm_start || (node->is_root && ascent->begun_at != node->number);
    tour_ensure_warm_start(node);
    const double *prices = warm_start_prices(node);
    for (int32_t port = 0; port < ports; port++) {
        tree->prices[port] = ascent->best_prices[port] =
            tour->on_edges ? (prices[port] + prices[ports + port]) / 2 : prices[port];
        ascent->direction[port] = 0;
    }
    ascent->steps_left = WARM_STEPS + (cold ? COLD_STEPS_A_PORT * ports : 0);
    ascent->patience = WARM_PATIENCE + (cold ? ports / 4 : 0);
    ascent->stride = 1;
    ascent->idle_steps = 0;
    ascent->best_length = -INFINITY;
    ascent->begun_at = node->number;
    ascent->phase = PHASE_LISTING;
    return DC_OK;
}

/* Suggests the heaviest free element of the tree at its most crowded port. */
static void suggest(const one_tree *tree, search_node *node)
{
    int32_t most = INT32_MIN;
    double heaviest = -INFINITY;
    for (int32_t city = 0; city < tour_of(node)->cities; city++) {
        const spoke *link = tree->link[city];
        int32_t first = -tree->shortfall[link->ports[0]];
        int32_t second = -tree->shortfall[link->ports[1]];
        int32_t excess = first > second ? first : second;
        if (!link->chosen && (excess > most || (excess == most && tree->key[city] > heaviest))) {
            most = excess;
            heaviest = tree->key[city];
            node_suggest(node, link->element, DC_OUT);
        }
    }
}

static void end_step(held_karp_ascent *ascent, const search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    move_prices(ascent, node);
    if (ascent->tree.is_tour || ascent->stride < LEAST_STRIDE) {
        ascent->steps_left = 0;
    }
    for (int32_t port = 0; ascent->steps_left == 0 && port < 2 * tour->cities; port++) {
        warm_start_prices(node)[port] = ascent->tree.prices[port] =
            ascent->best_prices[port % tour_port_count(tour)];
    }
}

static dc_status solve(held_karp_ascent *ascent, search_node *node)
{
    one_tree *tree = &ascent->tree;
    bool last = ascent->steps_left == 0;
    TRY(one_tree_solve(tree, node));
    TRY(tree->is_tour && !last ? node_offer(node, tree->items, tour_of(node)->cities, INFINITY)
                               : DC_OK);
    node_bound(node, -tree->length);
    if (node->closed) {
        ascent->phase = PHASE_DONE;
    } else if (last || --ascent->steps_left % FIXING_PERIOD == FIXING_PERIOD - 1) {
        ascent->phase = PHASE_FIXING;
    } else {
        end_step(ascent, node);
    }
    return DC_OK;
}

static dc_status fix(held_karp_ascent *ascent, search_node *node)
{
    TRY(one_tree_remove_hopeless(&ascent->tree, node));
    if (ascent->steps_left == 0) {
        suggest(&ascent->tree, node);
        ascent->phase = PHASE_DONE;
    } else {
        end_step(ascent, node);
        ascent->phase = PHASE_LISTING;
    }
    return DC_OK;
}

dc_status tour_one_tree_bound(search_node *node)
{
    held_karp_ascent *ascent = NULL;
    TRY(node_workspace(node, &ascent_type, &ascent));
    if (!job_resumes(node, ascent->begun_at) || ascent->phase == PHASE_DONE) {
        TRY(begin_ascent(ascent, node));
    }
    while (ascent->phase != PHASE_DONE) {
        TRY(node_poll(node));
        if (ascent->phase == PHASE_LISTING) {
            TRY(one_tree_list(&ascent->tree, node));
            ascent->phase = PHASE_SOLVING;
        } else {
            TRY(ascent->phase == PHASE_SOLVING ? solve(ascent, node) : fix(ascent, node));
        }
    }
    return DC_OK;
}
