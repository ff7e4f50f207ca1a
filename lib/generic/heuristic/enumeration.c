/* The q-enumeration plus greedy algorithm (Nemhauser and Wolsey 1981, section 3): greedy from every
   seed of q free elements.

   Smaller seeds are tried as they stand. Every other set holds a full seed, so the weakest of the
   seeds' bounds is a bound on the interval. */
#include "generic/heuristic/greedy.h"
#include "generic/heuristic/heuristic.h"
#include "numeric/reals.h"

enum {
    LARGEST_SEED = 8
};

typedef struct greedy_seed {
    arena memory;
    dc_interval *scope;           /* the node's interval, with the seed */
    int32_t places[LARGEST_SEED]; /* ascending, among the free elements */
    int32_t size;
} greedy_seed;

static dc_status open_seed(void *workspace, search_node *node)
{
    greedy_seed *seed = workspace;
    return interval_create(seed->memory.meter, node->oracle->n, &seed->scope);
}

static void close_seed(void *workspace)
{
    interval_destroy(((greedy_seed *)workspace)->scope);
}

static const workspace_type seed_type = {sizeof(greedy_seed), open_seed, close_seed};

/* Steps through all seeds up to the full size, in lexicographic order; false after the last. */
static bool next_seed(greedy_seed *seed, int32_t full_size, int32_t free_count)
{
    if (seed->size < full_size) {
        seed->places[seed->size] = seed->size > 0 ? seed->places[seed->size - 1] : -1;
        seed->size++;
    }
    while (seed->size > 0 && ++seed->places[seed->size - 1] == free_count) {
        seed->size--;
    }
    return seed->size > 0;
}

static dc_status enumerate(search_node *node)
{
    greedy_seed *seed = NULL;
    TRY(node_workspace(node, &seed_type, &seed));
    const dc_interval *interval = node->interval;
    dc_interval *scope = seed->scope;
    int32_t most = interval_most_to_add(interval);
    int32_t full_size = node->part->parameter < most ? node->part->parameter : most;
    greedy_result greedy = {0};
    double bound = -INFINITY; /* on the sets that hold an earlier full seed */
    TASK (node, bound) {
        /* An answer and a bound to stop early with. */
        AWAIT(greedy_solve(node, interval, GREEDY_LAZY | GREEDY_THOROUGH, NULL));
        if (full_size == 0 || node->closed) {
            return DC_OK;
        }
        seed->size = 0;
        do {
            YIELD(node);
            AWAIT(interval_assign(scope, interval));
            for (int32_t i = 0; i < seed->size; i++) {
                interval_fix(scope, interval_free_items(interval)[seed->places[i]], DC_IN);
            }
            if (seed->size < full_size || interval_most_to_add(scope) == 0) {
                AWAIT(node_offer(node, scope->order, scope->now.in_count, INFINITY));
            } else if (constraints_propagate(scope) < 0 &&
                       interval_most_to_add(scope) >= interval_fewest_to_add(scope)) {
                AWAIT(greedy_solve(node, scope, GREEDY_LAZY | GREEDY_THOROUGH, &greedy));
                bound = greater(bound, greedy.bound);
            }
        } while (next_seed(seed, full_size, interval_free_count(interval)));
        node_bound(node, greater(bound, node->best.score));
    }
    return DC_OK;
}

const part enumeration_greedy_part = {.name = "enumeration-greedy",
                                      .role = PART_HEURISTIC,
                                      .parameter = 1,
                                      .largest_parameter = LARGEST_SEED,
                                      .run = enumerate};
