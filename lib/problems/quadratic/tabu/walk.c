/* Keeps a set's score, gains and row sums through flips. */
#include "problems/quadratic/tabu/walk.h"

static dc_status open_walk(void *workspace, search_node *node)
{
    set_walk *own = workspace;
    int32_t n = node->oracle->n;
    own->problem = quadratic_of(node);
    own->order = ARENA_NEW(&own->memory, int32_t, n);
    own->place = ARENA_NEW(&own->memory, int32_t, n);
    own->gains = ARENA_NEW(&own->memory, double, n);
    own->banned_until = ARENA_NEW(&own->memory, int64_t, n);
    return DC_OK;
}

const workspace_type set_walk_type = {sizeof(set_walk), open_walk, NULL};

void set_walk_flip(set_walk *own, int32_t element)
{
    const compressed_matrix *pairs = &own->problem->pairs;
    const constraint_list *list = &own->root->constraints;
    double sign = set_walk_direction(own, element);
    permutation_move(own->order, own->place, element, sign > 0 ? own->size++ : --own->size);
    own->score += sign * own->gains[element];
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        own->gains[pairs->indices[entry]] += sign * pairs->values[entry];
    }
    for (int32_t i = constraints_first_entry(list, element); i >= 0; i = list->entries[i].next) {
        int32_t row = list->entries[i].constraint;
        own->broken_rows -= row_excess(&list->items[row], own->row_sums[row]) > 0;
        own->row_sums[row] += sign * list->entries[i].coefficient;
        own->broken_rows += row_excess(&list->items[row], own->row_sums[row]) > 0;
    }
}

dc_status set_walk_clear(set_walk *own, const search_node *node)
{
    const dc_interval *root = own->root = node->root;
    const constraint_list *list = &root->constraints;
    size_t n = (size_t)root->n;
    TRY(ARENA_RESERVE(&own->memory, own->row_sums, own->row_capacity, list->count));
    TRY(ARENA_RESERVE(&own->memory, own->row_scales, own->scale_capacity, list->count));
    memcpy(own->order, root->order, n * sizeof *own->order);
    memcpy(own->place, root->place, n * sizeof *own->place);
    memcpy(own->gains, own->problem->linear, n * sizeof *own->gains);
    own->broken_rows = 0;
    for (int32_t row = 0; row < list->count; row++) {
        double largest = 1e-100;
        for (int32_t i = list->items[row].start; i < list->items[row].end; i++) {
            largest = greater(largest, fabs(list->entries[i].coefficient));
        }
        own->row_scales[row] = 1 / largest;
        own->row_sums[row] = 0;
        own->broken_rows += row_excess(&list->items[row], 0) > 0;
    }
    own->first = root->now.in_count;
    own->end = root->now.top_count;
    own->score = 0;
    own->size = own->items_taken = own->shakes_left = 0;
    own->penalty = own->problem->typical;
    own->peak = -INFINITY;
    own->peak_time = own->clock += WALK_WINDOW; /* past every ban */
    return DC_OK;
}

dc_status set_walk_start_from(set_walk *own, search_node *node, const int32_t *items, int32_t count)
{
    while (own->size < own->first) {
        TRY(poll_every(node, own->size, LINES_A_POLL));
        set_walk_flip(own, own->order[own->size]);
    }
    for (; own->items_taken < count; own->items_taken++) {
        TRY(poll_every(node, own->items_taken, LINES_A_POLL));
        int32_t item = items[own->items_taken];
        /* The best solution may change during a pause, so an item may come twice. */
        if (interval_is_free(own->root, item) && set_walk_direction(own, item) > 0) {
            set_walk_flip(own, item);
        }
    }
    own->items_taken = INT32_MAX;
    return DC_OK;
}

dc_status set_walk_offer(const set_walk *own, search_node *node)
{
    bool promising =
        set_walk_is_feasible(own) && own->score > node->best.score + node_tolerance(node);
    return promising ? node_offer(node, own->order, own->size, own->score) : DC_OK;
}
