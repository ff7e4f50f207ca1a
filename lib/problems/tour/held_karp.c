/* The bound of Held and Karp (1970), by subgradient ascent as in Smith and Thompson (1977). The
   1-tree ignores directions, and on arcs the prices for leaving and arriving restore them, so the
   best prices reach the bound of the subtour program there too. */
#include "numeric/reals.h"
#include "problems/tour/one_tree.h"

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

typedef struct ascent {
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
} ascent;

static dc_status open_ascent(void *workspace, search_node *node)
{
    ascent *state = workspace;
    int32_t n = tour_of(node)->cities;
    one_tree_allocate(&state->tree, &state->memory, n);
    state->best_prices = ARENA_NEW(&state->memory, double, 2 * n);
    state->direction = ARENA_NEW(&state->memory, double, 2 * n);
    return DC_OK;
}

static const workspace_type ascent_type = {sizeof(ascent), open_ascent, NULL};

static void move_prices(ascent *state, const search_node *node)
{
    one_tree *tree = &state->tree;
    int32_t ports = tour_port_count(tour_of(node));
    if (tree->length > state->best_length) {
        state->best_length = tree->length;
        state->idle_steps = 0;
        memcpy(state->best_prices, tree->prices, (size_t)ports * sizeof(double));
    } else if (++state->idle_steps >= state->patience) {
        state->idle_steps = 0;
        state->stride *= STRIDE_DECAY;
    }
    double norm = 0;
    for (int32_t port = 0; port < ports; port++) {
        state->direction[port] = MOMENTUM * state->direction[port] + tree->shortfall[port];
        norm += state->direction[port] * state->direction[port];
    }
    double gap = node->best.score > -INFINITY ? -node->best.score - state->best_length
                                              : lesser(fabs(state->best_length), 1e100) / 16;
    for (int32_t port = 0; port < ports; port++) {
        tree->prices[port] += state->stride * gap / greater(norm, 1) * state->direction[port];
    }
}

static dc_status begin_ascent(ascent *state, search_node *node)
{
    one_tree *tree = &state->tree;
    const tour_oracle *tour = tour_of(node);
    int32_t ports = tour_port_count(tour);
    state->phase = PHASE_DONE;
    TRY(one_tree_reset(tree, &state->memory, node));
    bool cold = !node->has_warm_start || (node->is_root && state->begun_at != node->number);
    tour_ensure_warm_start(node);
    const double *prices = warm_start_prices(node);
    for (int32_t port = 0; port < ports; port++) {
        tree->prices[port] = state->best_prices[port] =
            tour->on_edges ? (prices[port] + prices[ports + port]) / 2 : prices[port];
        state->direction[port] = 0;
    }
    state->steps_left = WARM_STEPS + (cold ? COLD_STEPS_A_PORT * ports : 0);
    state->patience = WARM_PATIENCE + (cold ? ports / 4 : 0);
    state->stride = 1;
    state->idle_steps = 0;
    state->best_length = -INFINITY;
    state->begun_at = node->number;
    state->phase = PHASE_LISTING;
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

static void end_step(ascent *state, const search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    move_prices(state, node);
    if (state->tree.is_tour || state->stride < LEAST_STRIDE) {
        state->steps_left = 0;
    }
    for (int32_t port = 0; state->steps_left == 0 && port < 2 * tour->cities; port++) {
        warm_start_prices(node)[port] = state->tree.prices[port] =
            state->best_prices[port % tour_port_count(tour)];
    }
}

static dc_status solve(ascent *state, search_node *node)
{
    one_tree *tree = &state->tree;
    bool last = state->steps_left == 0;
    TRY(one_tree_solve(tree, node));
    TRY(tree->is_tour && !last ? node_offer(node, tree->items, tour_of(node)->cities, INFINITY)
                               : DC_OK);
    node_bound(node, -tree->length);
    if (node->closed) {
        state->phase = PHASE_DONE;
    } else if (last || --state->steps_left % FIXING_PERIOD == FIXING_PERIOD - 1) {
        state->phase = PHASE_FIXING;
    } else {
        end_step(state, node);
    }
    return DC_OK;
}

static dc_status fix(ascent *state, search_node *node)
{
    TRY(one_tree_remove_hopeless(&state->tree, node));
    if (state->steps_left == 0) {
        suggest(&state->tree, node);
        state->phase = PHASE_DONE;
    } else {
        end_step(state, node);
        state->phase = PHASE_LISTING;
    }
    return DC_OK;
}

dc_status tour_one_tree_bound(search_node *node)
{
    ascent *state = NULL;
    TRY(node_workspace(node, &ascent_type, &state));
    if (!job_resumes(node, state->begun_at) || state->phase == PHASE_DONE) {
        TRY(begin_ascent(state, node));
    }
    while (state->phase != PHASE_DONE) {
        TRY(node_poll(node));
        if (state->phase == PHASE_LISTING) {
            TRY(one_tree_list(&state->tree, node));
            state->phase = PHASE_SOLVING;
        } else {
            TRY(state->phase == PHASE_SOLVING ? solve(state, node) : fix(state, node));
        }
    }
    return DC_OK;
}
