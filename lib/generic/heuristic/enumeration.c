/* The q-enumeration plus greedy algorithm (Nemhauser and Wolsey 1981, section 3): a greedy walk
   from every seed of q free elements.

   Smaller seeds are tried as they stand. Every other set holds a full seed, so the weakest of the
   seeds' bounds is a bound on the interval. */
#include "generic/heuristic/heuristic.h"
#include "generic/heuristic/walk.h"
#include "numeric/reals.h"

enum {
    LARGEST_SEED = 8
};

typedef struct enumeration {
    arena memory;
    int64_t number;
    walk *walker;
    dc_interval *scope;         /* the node's interval, with the seed */
    int32_t seed[LARGEST_SEED]; /* ascending places among the free elements */
    int32_t seed_size;
    bool walking;
    bool finished;
    double bound; /* on the sets that hold an earlier full seed */
} enumeration;

static dc_status open_enumeration(void *workspace, search_node *node)
{
    enumeration *own = workspace;
    TRY(node_workspace(node, &walk_type, &own->walker));
    return interval_create(own->memory.meter, node->oracle->n, &own->scope);
}

static void close_enumeration(void *workspace)
{
    interval_destroy(((enumeration *)workspace)->scope);
}

static const workspace_type enumeration_type = {sizeof(enumeration), open_enumeration,
                                                close_enumeration};

/* Steps through all seeds up to the full size, in lexicographic order. */
static void next_seed(enumeration *own, int32_t full_size, int32_t free_count)
{
    if (own->seed_size < full_size) {
        own->seed[own->seed_size] = own->seed_size > 0 ? own->seed[own->seed_size - 1] : -1;
        own->seed_size++;
    }
    while (own->seed_size > 0 && ++own->seed[own->seed_size - 1] == free_count) {
        own->seed_size--;
    }
    own->finished = own->seed_size == 0;
}

static dc_status plant_seed(enumeration *own, search_node *node, int32_t full_size)
{
    dc_interval *scope = own->scope;
    TRY(interval_assign(scope, node->interval));
    for (int32_t i = 0; i < own->seed_size; i++) {
        interval_fix(scope, interval_free_items(node->interval)[own->seed[i]], DC_IN);
    }
    if (own->seed_size < full_size || interval_most_to_add(scope) == 0) {
        return node_offer(node, scope->order, scope->now.in_count, INFINITY);
    }
    own->walking = constraints_propagate(scope) < 0 &&
                   interval_most_to_add(scope) >= interval_fewest_to_add(scope);
    walk_start(own->walker, scope, WALK_LAZY | WALK_THOROUGH);
    return DC_OK;
}

static dc_status enumerate(search_node *node)
{
    enumeration *own = NULL;
    TRY(node_workspace(node, &enumeration_type, &own));
    int32_t most = interval_most_to_add(node->interval);
    int32_t full_size = node->part->parameter < most ? node->part->parameter : most;
    if (starts_afresh(node, &own->number)) {
        own->seed_size = 0;
        own->walking = false;
        own->finished = full_size == 0;
        own->bound = full_size == 0 ? INFINITY : -INFINITY;
        walk_start(own->walker, node->interval, WALK_LAZY | WALK_THOROUGH);
    }
    if (own->walker->scope == node->interval) {
        TRY(walk_continue(own->walker, node)); /* an answer and a bound to stop early with */
    }
    while (!own->finished && !node->closed) {
        TRY(node_poll(node));
        if (!own->walking) {
            TRY(plant_seed(own, node, full_size));
        }
        if (own->walking) {
            TRY(walk_continue(own->walker, node));
            own->bound = greater(own->bound, own->walker->bound);
            own->walking = false;
        }
        next_seed(own, full_size, interval_free_count(node->interval));
    }
    node_bound(node, greater(own->bound, node->best.score));
    return DC_OK;
}

const part enumeration_greedy_part = {.name = "enumeration-greedy",
                                      .role = PART_HEURISTIC,
                                      .parameter = 1,
                                      .largest_parameter = LARGEST_SEED,
                                      .run = enumerate};
