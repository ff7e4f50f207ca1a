/* The greedy start of the interchange heuristic, with lazy gains (Minoux, 1978). */
#include "problems/location/heuristics/interchange.h"

/* Keeps the gain for each share finite for a site that uses up no limit. */
static const double LEAST_SHARE = 1e-9;

/* Under linear rows, a site is ranked by its gain for each share of the limits that it uses. */
static heap_entry rank(const interchange *search, const search_node *node, int32_t site)
{
    double key = service_opening_gain(search->open, site);
    if (node->root->constraints.count > 0 && key > 0) {
        const interval_mark *limits = &node->root->now;
        double place = limits->at_most < limits->top_count ? 1 / greater(limits->at_most, 1) : 0;
        key /= greater(activities_share(&search->activities, site) + place, LEAST_SHARE);
    }
    return (heap_entry){key, site, search->open->base.count};
}

static dc_status price_candidates(interchange *search, search_node *node)
{
    heap *queue = &search->queue;
    while (search->priced < search->candidate_count) {
        int32_t site = search->candidates[search->priced++];
        if (!cursor_holds(&search->open->base, site)) {
            heap_push(queue, rank(search, node, site));
        }
        if (search->priced % search->open->problem->columns_a_slice == 0) {
            TRY(node_poll(node));
        }
    }
    return DC_OK;
}

/* Reaches the least size even if the rows have no room; exchanges may then mend them. */
static void fill_up(interchange *search, const search_node *node)
{
    set_cursor *open = &search->open->base;
    for (int32_t i = 0; i < search->candidate_count && open->count < node->root->now.at_least;
         i++) {
        if (!cursor_holds(open, search->candidates[i])) {
            cursor_flip(open, search->candidates[i]);
        }
    }
}

/* Gains only fall, so a site whose fresh gain tops the others' stale ones is the best. */
dc_status interchange_build(interchange *search, search_node *node)
{
    set_cursor *open = &search->open->base;
    const interval_mark *limits = &node->root->now;
    heap *queue = &search->queue;
    TRY(price_candidates(search, node));
    for (int32_t rows = 1; queue->count > 0 && open->count < limits->at_most; rows++) {
        heap_entry best = queue->entries[0];
        if (!activities_have_room(&search->activities, best.element)) {
            heap_pop(queue);
        } else if (best.stamp != open->count) {
            heap_sink(queue, 0, rank(search, node, best.element));
        } else if (best.key > 0 || open->count < limits->at_least || open->count == 0) {
            cursor_flip(open, heap_pop(queue).element);
            activities_add(&search->activities, best.element);
        } else {
            break;
        }
        if (rows % search->open->problem->columns_a_slice == 0) {
            TRY(node_poll(node));
        }
    }
    fill_up(search, node);
    return DC_OK;
}
