/* Lists each city's elements, spans them by Prim's method, and prices the elements left out. */
#include "problems/tour/one_tree.h"

#include "numeric/reals.h"

void one_tree_allocate(one_tree *tree, arena *memory, int32_t cities)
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

dc_status one_tree_reset(one_tree *tree, arena *memory, const search_node *node)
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

dc_status one_tree_list(one_tree *tree, search_node *node)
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

dc_status one_tree_solve(one_tree *tree, search_node *node)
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
dc_status one_tree_remove_hopeless(one_tree *tree, search_node *node)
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
