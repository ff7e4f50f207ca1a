/* The bound of Held and Karp (1970), by subgradient ascent as in Smith and Thompson (1977). A tour
   is a 1-tree: a tree on the other cities, and two elements at city 0. Prices on the ports stand in
   for the degrees. The tree ignores directions, and on arcs the prices for leaving and arriving
   restore them, so the best prices reach the bound of the subtour program there too. */
#include "numeric/reals.h"
#include "problems/tour/tour.h"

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

/* An element as one of its cities sees it. */
typedef struct spoke {
    double cost;
    int32_t element;
    int16_t ports[2];
    int16_t other;
    bool chosen;
} spoke;

typedef struct one_tree {
    arena memory;
    spoke *spokes; /* by city */
    size_t spoke_capacity;
    int32_t *start;
    double *prices; /* these four by port */
    double *best_prices;
    double *direction;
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

    double length; /* a lower bound */
    double best_length;
    double stride;
    int32_t steps_left;
    int32_t patience;
    int32_t idle_steps;
    int64_t begun_at;
} one_tree;

static dc_status open_tree(void *workspace, node *at)
{
    one_tree *tree = workspace;
    arena *memory = &tree->memory;
    int32_t n = tour_of(at)->cities;
    tree->start = ARENA_NEW(memory, int32_t, n + 2);
    tree->prices = ARENA_NEW(memory, double, 2 * n);
    tree->best_prices = ARENA_NEW(memory, double, 2 * n);
    tree->direction = ARENA_NEW(memory, double, 2 * n);
    tree->shortfall = ARENA_NEW(memory, int32_t, 2 * n);
    tree->link = ARENA_NEW(memory, const spoke *, n);
    tree->key = ARENA_NEW(memory, double, n);
    tree->parent = ARENA_NEW(memory, int32_t, n);
    tree->joined = ARENA_NEW(memory, int32_t, n);
    tree->fringe = ARENA_NEW(memory, int32_t, n);
    tree->items = ARENA_NEW(memory, int32_t, n);
    tree->heaviest = ARENA_NEW(memory, double, n);
    tree->visited_from = ARENA_NEW(memory, int32_t, n);
    return DC_OK;
}

static const workspace_type tree_type = {sizeof(one_tree), open_tree, NULL};

static void list_spokes(one_tree *tree, const tour_oracle *tour, const dc_interval *interval)
{
    memset(tree->start, 0, (size_t)(tour->cities + 2) * sizeof(int32_t));
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        tree->start[tour->ends[interval->order[place]].from + 2]++;
        tree->start[tour->ends[interval->order[place]].to + 2]++;
    }
    for (int32_t city = 0; city < tour->cities; city++) {
        tree->start[city + 2] += tree->start[city + 1];
    }
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        int32_t element = interval->order[place];
        link_ends ends = tour->ends[element];
        spoke seen = {tour_cost(tour, element),
                      element,
                      {ends.from, (int16_t)tour_arrival(tour, ends.to)},
                      ends.to,
                      place < interval->now.in_count};
        tree->spokes[tree->start[ends.from + 1]++] = seen;
        seen.other = ends.from;
        tree->spokes[tree->start[ends.to + 1]++] = seen;
    }
}

static double weight_of(const one_tree *tree, const spoke *seen)
{
    return seen->cost - tree->prices[seen->ports[0]] - tree->prices[seen->ports[1]];
}

static double key_of(const one_tree *tree, const spoke *seen)
{
    return seen->chosen && seen->cost < INFINITY ? -INFINITY : weight_of(tree, seen);
}

/* Prim's method on cities 1 and up. Returns whether they are connected. */
static bool span(one_tree *tree, int32_t n)
{
    double *open_key = tree->heaviest; /* -INFINITY once a city has joined */
    for (int32_t city = 0; city < n; city++) {
        open_key[city] = city < 2 ? -INFINITY : INFINITY;
    }
    int32_t waiting = 0;
    int32_t city = tree->joined[1] = 1;
    for (int32_t count = 2; count < n; count++) {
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
        city = tree->joined[count] = tree->fringe[nearest];
        tree->fringe[nearest] = tree->fringe[--waiting];
        tree->key[city] = least;
        open_key[city] = -INFINITY;
    }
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

/* Finds the lightest 1-tree and its bound, which is INFINITY if there is none. Returns whether all
   its degrees are right, which makes it a tour. */
static bool evaluate(one_tree *tree, const tour_oracle *tour)
{
    tree->length = INFINITY;
    if (!span(tree, tour->cities) || !attach_first_city(tree)) {
        return false;
    }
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
    return is_tour;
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
static void remove_hopeless(one_tree *tree, node *at)
{
    int32_t n = tour_of(at)->cities;
    memset(tree->visited_from, 0, (size_t)n * sizeof(int32_t));
    for (int32_t city = 0; city < n; city++) {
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
            if (-(tree->length + rise) <= at->cutoff && rise > 0) {
                node_fix_by_bound(at, seen->element, DC_OUT, -(tree->length + rise));
            }
        }
    }
}

static void move_prices(one_tree *tree, const node *at)
{
    int32_t ports = tour_port_count(tour_of(at));
    if (tree->length > tree->best_length) {
        tree->best_length = tree->length;
        tree->idle_steps = 0;
        memcpy(tree->best_prices, tree->prices, (size_t)ports * sizeof(double));
    } else if (++tree->idle_steps >= tree->patience) {
        tree->idle_steps = 0;
        tree->stride *= STRIDE_DECAY;
    }
    double norm = 0;
    for (int32_t port = 0; port < ports; port++) {
        tree->direction[port] = MOMENTUM * tree->direction[port] + tree->shortfall[port];
        norm += tree->direction[port] * tree->direction[port];
    }
    double gap = at->best.score > -INFINITY ? -at->best.score - tree->best_length
                                            : lesser(fabs(tree->best_length), 1e100) / 16;
    for (int32_t port = 0; port < ports; port++) {
        tree->prices[port] += tree->stride * gap / greater(norm, 1) * tree->direction[port];
    }
}

static dc_status begin_ascent(one_tree *tree, node *at)
{
    const tour_oracle *tour = tour_of(at);
    int32_t ports = tour_port_count(tour);
    TRY(ARENA_RESERVE(&tree->memory, tree->spokes, tree->spoke_capacity,
                      2 * at->interval->now.top_count));
    bool cold = !at->has_memo || (at->is_root && tree->begun_at != at->number);
    tour_ensure_memo(at);
    const double *prices = memo_prices(at);
    for (int32_t port = 0; port < ports; port++) {
        tree->prices[port] = tree->best_prices[port] =
            tour->on_edges ? (prices[port] + prices[ports + port]) / 2 : prices[port];
        tree->direction[port] = 0;
    }
    tree->steps_left = WARM_STEPS + (cold ? COLD_STEPS_A_PORT * ports : 0);
    tree->patience = WARM_PATIENCE + (cold ? ports / 4 : 0);
    tree->stride = 1;
    tree->idle_steps = 0;
    tree->best_length = -INFINITY;
    tree->begun_at = at->number;
    list_spokes(tree, tour, at->interval);
    return DC_OK;
}

/* Suggests the heaviest free element of the tree at its most crowded port. */
static void suggest(const one_tree *tree, node *at)
{
    int32_t most = INT32_MIN;
    double heaviest = -INFINITY;
    for (int32_t city = 0; city < tour_of(at)->cities; city++) {
        const spoke *link = tree->link[city];
        int32_t first = -tree->shortfall[link->ports[0]];
        int32_t second = -tree->shortfall[link->ports[1]];
        int32_t excess = first > second ? first : second;
        if (!link->chosen && (excess > most || (excess == most && tree->key[city] > heaviest))) {
            most = excess;
            heaviest = tree->key[city];
            node_suggest(at, link->element, DC_OUT);
        }
    }
}

dc_status tour_one_tree_bound(node *at)
{
    const tour_oracle *tour = tour_of(at);
    one_tree *tree = NULL;
    TRY(node_workspace(at, &tree_type, &tree));
    if (!at->resumed || tree->begun_at != at->number || tree->steps_left == 0) {
        TRY(begin_ascent(tree, at));
    }
    while (tree->steps_left > 0) {
        TRY(node_poll(at));
        bool is_tour = evaluate(tree, tour);
        TRY(is_tour ? node_offer(at, tree->items, tour->cities, INFINITY) : DC_OK);
        node_bound(at, -tree->length);
        if (at->closed) {
            return DC_OK;
        }
        if (--tree->steps_left % FIXING_PERIOD == FIXING_PERIOD - 1) {
            remove_hopeless(tree, at);
            list_spokes(tree, tour, at->interval);
        }
        move_prices(tree, at);
        tree->steps_left = is_tour || tree->stride < LEAST_STRIDE ? 0 : tree->steps_left;
    }
    for (int32_t port = 0; port < 2 * tour->cities; port++) {
        memo_prices(at)[port] = tree->prices[port] =
            tree->best_prices[port % tour_port_count(tour)];
    }
    evaluate(tree, tour);
    node_bound(at, -tree->length);
    if (!at->closed) {
        remove_hopeless(tree, at);
        suggest(tree, at);
    }
    return DC_OK;
}
