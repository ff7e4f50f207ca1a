/* The 1-tree bound of Held and Karp (1970), by subgradient ascent as in Smith and Thompson (1977).

   A 1-tree is a spanning tree on the cities from 1 on, and two elements at city 0. A tour is a
   1-tree in which each port i has its degree d. With a multiplier p[i] for each such equation,

       w(p) = d * sum of p[i] + the least weight of a 1-tree, at the weights c[i][j] - p[i] - p[j]

   is a lower bound on each tour's length, and d less that 1-tree's degrees is a subgradient of w.
   A 1-tree ignores directions. On arcs, the separate ports for leaving and arriving restore them,
   so there too the highest w(p) is the bound of the subtour program. The prices of
   linear constraints go into the costs of the free elements, and move with the multipliers. */
#include "dual/step.h"
#include "problems/tour/tour.h"

/* An element in the adjacency list of one of its cities. */
typedef struct spoke {
    double cost;
    int32_t element;
    int16_t ports[2];
    int16_t other; /* city */
    bool chosen;
} spoke;

typedef struct one_tree {
    spoke *spokes;
    size_t spoke_capacity;
    int32_t *start;      /* by city: its first spoke */
    double *multipliers; /* these two by port */
    int32_t *subgradient;
    constraint_prices prices;

    /* By city: how it joins the tree. Cities 0 and 1 have the two elements at city 0. */
    const spoke **link;
    int32_t *items; /* the link's element */
    double *key;    /* the link's weight, or -INFINITY if it is chosen */
    int32_t *parent;
    double bound; /* w(p), rounded down; INFINITY if there is no 1-tree */
    bool is_tour;

    /* Prim's method. */
    int32_t *joined;  /* the cities in the order in which they joined */
    double *open_key; /* by city: its lightest link so far; -INFINITY once it has joined */
    int32_t *fringe;  /* the cities that have a link, and have not joined */
    int32_t fringe_count;

    /* By city: the highest key on the tree's path from one source, and the latest such source whose
       path to city 1 passed through it. */
    double *heaviest;
    int32_t *visited_from;
} one_tree;

typedef struct held_karp_ascent {
    arena memory;
    one_tree tree;
    step_control step;
    double *direction; /* these two by port */
    double *best_multipliers;
    double best_bound;
    int64_t latest_node; /* so that only the root's first ascent is a long one */
} held_karp_ascent;

static dc_status open_ascent(void *workspace, search_node *node)
{
    held_karp_ascent *ascent = workspace;
    arena *memory = &ascent->memory;
    int32_t n = tour_of(node)->cities;
    ascent->tree = (one_tree){.start = ARENA_NEW(memory, int32_t, n + 2),
                              .multipliers = ARENA_NEW(memory, double, 2 * n),
                              .subgradient = ARENA_NEW(memory, int32_t, 2 * n),
                              .link = ARENA_NEW(memory, const spoke *, n),
                              .items = ARENA_NEW(memory, int32_t, n),
                              .key = ARENA_NEW(memory, double, n),
                              .parent = ARENA_NEW(memory, int32_t, n),
                              .joined = ARENA_NEW(memory, int32_t, n),
                              .open_key = ARENA_NEW(memory, double, n),
                              .fringe = ARENA_NEW(memory, int32_t, n),
                              .heaviest = ARENA_NEW(memory, double, n),
                              .visited_from = ARENA_NEW(memory, int32_t, n)};
    ascent->direction = ARENA_NEW(memory, double, 2 * n);
    ascent->best_multipliers = ARENA_NEW(memory, double, 2 * n);
    return DC_OK;
}

static const workspace_type ascent_type = {sizeof(held_karp_ascent), open_ascent, NULL};

/* ---- The node's graph ---- */

static double priced_cost(const one_tree *tree, const tour_oracle *tour, int32_t element,
                          bool chosen)
{
    double cost = tour_cost(tour, element);
    return tree->prices.count == 0 || chosen ? cost
                                             : cost + constraint_prices_of(&tree->prices, element);
}

static void add_spokes(one_tree *tree, const tour_oracle *tour, int32_t element, bool chosen)
{
    link_ends ends = tour->ends[element];
    spoke link = {priced_cost(tree, tour, element, chosen),
                  element,
                  {ends.from, (int16_t)tour_arrival(tour, ends.to)},
                  ends.to,
                  chosen};
    tree->spokes[tree->start[ends.from + 1]++] = link;
    link.other = ends.from;
    tree->spokes[tree->start[ends.to + 1]++] = link;
}

/* Sorts the elements that are not out into adjacency lists, by counting. */
static dc_status list_spokes(one_tree *tree, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    const dc_interval *interval = node->interval;
    int32_t place = 0;
    TASK (node, place) {
        memset(tree->start, 0, (size_t)(tour->cities + 2) * sizeof(int32_t));
        for (place = 0; place < interval->now.top_count; place++) {
            tree->start[tour->ends[interval->order[place]].from + 2]++;
            tree->start[tour->ends[interval->order[place]].to + 2]++;
            YIELD_AFTER(node, 4);
        }
        for (int32_t city = 0; city < tour->cities; city++) {
            tree->start[city + 2] += tree->start[city + 1];
        }
        for (place = 0; place < interval->now.top_count; place++) {
            add_spokes(tree, tour, interval->order[place], place < interval->now.in_count);
            YIELD_AFTER(node, 32);
        }
    }
    return DC_OK;
}

static dc_status reprice_spokes(one_tree *tree, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    int32_t city = 0;
    TASK (node, city) {
        for (city = 0; tree->prices.count > 0 && city < tour->cities; city++) {
            for (int32_t i = tree->start[city]; i < tree->start[city + 1]; i++) {
                spoke *link = &tree->spokes[i];
                link->cost = priced_cost(tree, tour, link->element, link->chosen);
            }
            YIELD_AFTER(node, INT64_C(16) * tour->cities);
        }
    }
    return DC_OK;
}

static double weight_of(const one_tree *tree, const spoke *link)
{
    return link->cost - tree->multipliers[link->ports[0]] - tree->multipliers[link->ports[1]];
}

/* The lowest key puts each chosen element in the tree. */
static double key_of(const one_tree *tree, const spoke *link)
{
    return link->chosen && link->cost < INFINITY ? -INFINITY : weight_of(tree, link);
}

/* ---- The lightest 1-tree ---- */

/* A step of Prim's method, which fills joined[rank]. Returns false if no city can be reached. */
static bool join_nearest(one_tree *tree, int32_t rank)
{
    double *open_key = tree->open_key;
    int32_t waiting = tree->fringe_count;
    int32_t city = tree->joined[rank - 1];
    for (int32_t i = tree->start[city]; i < tree->start[city + 1]; i++) {
        const spoke *link = &tree->spokes[i];
        double key = key_of(tree, link);
        if (key < open_key[link->other]) {
            tree->fringe[waiting] = link->other;
            waiting += open_key[link->other] == INFINITY;
            open_key[link->other] = key;
            tree->link[link->other] = link;
            tree->parent[link->other] = city;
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
    city = tree->joined[rank] = tree->fringe[nearest];
    tree->fringe[nearest] = tree->fringe[waiting - 1];
    tree->fringe_count = waiting - 1;
    tree->key[city] = least;
    open_key[city] = -INFINITY;
    return true;
}

/* Takes the two lightest elements at city 0. Returns false if there are fewer. */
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

/* Computes w(p) and the subgradient. A 1-tree in which no port has too many elements is a tour. */
static void evaluate(one_tree *tree, const tour_oracle *tour)
{
    accurate_sum bound = {0};
    double magnitude = 2 * tour->refunds;
    for (int32_t port = 0; port < tour_port_count(tour); port++) {
        tree->subgradient[port] = tour_port_degree(tour);
        accurate_add(&bound, tour_port_degree(tour) * tree->multipliers[port]);
        magnitude += 2 * fabs(tree->multipliers[port]);
    }
    bool is_tour = true;
    for (int32_t city = 0; city < tour->cities; city++) {
        const spoke *link = tree->link[city];
        accurate_add(&bound, weight_of(tree, link));
        magnitude += fabs(weight_of(tree, link));
        is_tour &= --tree->subgradient[link->ports[0]] >= 0;
        is_tour &= --tree->subgradient[link->ports[1]] >= 0;
        tree->items[city] = link->element;
    }
    constraint_prices_measure(&tree->prices, tree->items, tour->cities);
    accurate_add(&bound, constraint_prices_total(&tree->prices, 16));
    tree->bound = accurate_total(bound) - rounding_error(16, magnitude);
    tree->is_tour = is_tour;
}

static dc_status find_one_tree(one_tree *tree, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    int32_t rank = 0;
    TASK (node, rank) {
        for (int32_t city = 0; city < tour->cities; city++) {
            tree->open_key[city] = city < 2 ? -INFINITY : INFINITY;
        }
        tree->joined[1] = 1;
        tree->fringe_count = 0;
        for (rank = 2; rank < tour->cities && join_nearest(tree, rank); rank++) {
            YIELD_AFTER(node, tour->cities);
        }
        tree->bound = INFINITY;
        tree->is_tour = false;
        if (rank == tour->cities && attach_first_city(tree)) {
            evaluate(tree, tour);
        }
    }
    return DC_OK;
}

/* ---- Fixing by reduced cost ---- */

/* Goes up from the source to city 1, and then down to the other cities, parents first. */
static void find_heaviest_on_paths(one_tree *tree, int32_t n, int32_t source)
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

/* The lightest 1-tree with another element drops the heaviest free one on the cycle that it closes,
   or at city 0 the heavier of the two. So w(p) plus the difference bounds each tour with it. */
static void fix_spokes_of(one_tree *tree, search_node *node, int32_t city)
{
    if (city > 0) {
        find_heaviest_on_paths(tree, tour_of(node)->cities, city);
    }
    for (int32_t i = tree->start[city]; i < tree->start[city + 1]; i++) {
        const spoke *link = &tree->spokes[i];
        if (link->other < city || link->chosen) {
            continue;
        }
        double dropped = city > 0 ? tree->heaviest[link->other] : tree->key[1];
        double reduced_cost = (weight_of(tree, link) - dropped) * (1 - 16 * DBL_EPSILON);
        if (-(tree->bound + reduced_cost) <= node->cutoff && reduced_cost > 0) {
            node_fix_by_bound(node, link->element, DC_OUT, -(tree->bound + reduced_cost));
        }
    }
}

static dc_status fix_by_reduced_costs(one_tree *tree, search_node *node)
{
    int32_t n = tour_of(node)->cities;
    int32_t city = 0;
    TASK (node, city) {
        ASSERT(tree->bound < INFINITY);
        memset(tree->visited_from, 0, (size_t)n * sizeof(int32_t));
        for (city = 0; city < n; city++) {
            fix_spokes_of(tree, node, city);
            YIELD_AFTER(node, INT64_C(4) * n);
        }
    }
    return DC_OK;
}

/* ---- The ascent ---- */

/* Starts from the warm start's multipliers, and returns how many steps to take at most. */
static int32_t start_ascent(held_karp_ascent *ascent, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    int32_t ports = tour_port_count(tour);
    bool cold = !node->has_warm_start || (node->is_root && ascent->latest_node != node->number);
    ascent->latest_node = node->number;
    const double *inherited = tour_warm_start_of(node).multipliers;
    for (int32_t port = 0; port < ports; port++) {
        ascent->tree.multipliers[port] = ascent->best_multipliers[port] =
            tour->on_edges ? (inherited[port] + inherited[ports + port]) / 2 : inherited[port];
        ascent->direction[port] = 0;
    }
    ascent->best_bound = -INFINITY;
    constraint_prices_scale(&ascent->tree.prices, tour->cities - 1);
    constraint_prices_keep(&ascent->tree.prices);
    ascent->step = (step_control){.size = 1,
                                  .decay = tuning.tour_step_decay,
                                  .patience = tuning.tour_step_patience + (cold ? ports / 4 : 0)};
    return tuning.tour_warm_steps + (cold ? tuning.tour_cold_steps_a_port * ports : 0);
}

/* Polyak's step toward the incumbent's length, along the subgradient plus a share of the last
   direction. Without an incumbent, it aims a sixteenth above the best bound; or a half,
   as constraints may leave no tour at all. */
static void move_multipliers(held_karp_ascent *ascent, const search_node *node)
{
    one_tree *tree = &ascent->tree;
    int32_t ports = tour_port_count(tour_of(node));
    double momentum = tuning.tour_momentum;
    constraint_prices_blend(&tree->prices, ascent->best_bound > -INFINITY ? 1 - momentum : 1);
    if (tree->bound > ascent->best_bound) {
        constraint_prices_keep(&tree->prices);
        ascent->best_bound = tree->bound;
        memcpy(ascent->best_multipliers, tree->multipliers, (size_t)ports * sizeof(double));
        step_succeeded(&ascent->step, false);
    } else {
        step_failed(&ascent->step);
    }
    double *direction = ascent->direction;
    double reach = 1 / (1 - momentum); /* of the direction, in mean subgradients */
    double squared_norm = reach * reach * constraint_prices_norm(&tree->prices);
    for (int32_t port = 0; port < ports; port++) {
        direction[port] = momentum * direction[port] + tree->subgradient[port];
        squared_norm += direction[port] * direction[port];
    }
    double gap = node->best.score > -INFINITY
                     ? -node->best.score - ascent->best_bound
                     : lesser(fabs(ascent->best_bound), 1e100) / (tree->prices.count > 0 ? 2 : 16);
    double length = step_length(&ascent->step, gap, greater(squared_norm, 1));
    for (int32_t port = 0; port < ports; port++) {
        tree->multipliers[port] += length * direction[port];
    }
    constraint_prices_step(&tree->prices, length * reach);
}

/* Goes back to the best multipliers, and leaves them to the children. */
static void restore_best_multipliers(held_karp_ascent *ascent, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    double *inherited = tour_warm_start_of(node).multipliers;
    for (int32_t port = 0; port < 2 * tour->cities; port++) {
        inherited[port] = ascent->tree.multipliers[port] =
            ascent->best_multipliers[port % tour_port_count(tour)];
    }
    constraint_prices_restore(&ascent->tree.prices);
    constraint_prices_write(&ascent->tree.prices, tour_warm_start_of(node).prices, SAVED_PRICES);
}

/* Suggests dropping the heaviest free element of the tree at the port of the highest degree. */
static void suggest_split(const one_tree *tree, search_node *node)
{
    int32_t most = INT32_MIN;
    double heaviest = -INFINITY;
    for (int32_t city = 0; city < tour_of(node)->cities; city++) {
        const spoke *link = tree->link[city];
        int32_t first = -tree->subgradient[link->ports[0]];
        int32_t second = -tree->subgradient[link->ports[1]];
        int32_t excess = first > second ? first : second;
        if (!link->chosen && (excess > most || (excess == most && tree->key[city] > heaviest))) {
            most = excess;
            heaviest = tree->key[city];
            node_suggest(node, link->element, DC_OUT);
        }
    }
}

static dc_status bound_by_one_trees(search_node *node)
{
    held_karp_ascent *ascent = NULL;
    TRY(node_workspace(node, &ascent_type, &ascent));
    one_tree *tree = &ascent->tree;
    int32_t steps_left = 0;
    TASK (node, steps_left) {
        AWAIT(ARENA_RESERVE(&ascent->memory, tree->spokes, tree->spoke_capacity,
                            2 * node->interval->now.top_count));
        AWAIT(tour_load_prices(&tree->prices, &ascent->memory, node));
        AWAIT(list_spokes(tree, node));
        for (steps_left = start_ascent(ascent, node); steps_left > 0; steps_left--) {
            YIELD(node);
            AWAIT(find_one_tree(tree, node));
            if (tree->is_tour) {
                AWAIT(node_offer(node, tree->items, tour_of(node)->cities, INFINITY));
            }
            tour_bound(node, tree->bound);
            if (node->closed) {
                return DC_OK;
            }
            if (steps_left % tuning.tour_fixing_period == 0) {
                AWAIT(fix_by_reduced_costs(tree, node));
                AWAIT(list_spokes(tree, node));
            }
            move_multipliers(ascent, node);
            if ((tree->is_tour && tree->prices.count == 0) ||
                ascent->step.size < tuning.tour_least_step_size) {
                break;
            }
            AWAIT(reprice_spokes(tree, node));
        }
        restore_best_multipliers(ascent, node);
        AWAIT(reprice_spokes(tree, node));
        AWAIT(find_one_tree(tree, node));
        tour_bound(node, tree->bound);
        if (!node->closed) {
            AWAIT(fix_by_reduced_costs(tree, node));
            suggest_split(tree, node);
        }
    }
    return DC_OK;
}

const part tour_one_tree_part = {
    .name = "one-tree", .role = PART_BOUNDER, .run = bound_by_one_trees};
