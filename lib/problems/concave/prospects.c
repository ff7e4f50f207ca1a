/* Fixes elements by their reduced prices, and chooses one to split on. */
#include "problems/concave/prospects.h"

#include "problems/concave/pricing.h"

void prospects_open(prospects *own, arena *memory, int32_t n)
{
    own->without = ARENA_NEW(memory, double, n);
    own->with = ARENA_NEW(memory, double, n);
    own->gain = ARENA_NEW(memory, double, n);
    own->taken = ARENA_NEW(memory, double, n);
}

void prospects_reset(prospects *own, const dc_interval *interval)
{
    for (int32_t i = 0; i < interval_free_count(interval); i++) {
        int32_t element = interval_free_items(interval)[i];
        own->without[element] = INFINITY;
        own->with[element] = INFINITY;
        own->taken[element] = 0;
    }
}

void prospects_weigh(prospects *own, const knapsack_bound *linear, double bound, search_node *node)
{
    for (int32_t i = 0; i < linear->count; i++) {
        int32_t element = linear->elements[i];
        double reduced = linear->reduced[i];
        double margin = rounding_error(TERM_ROUNDINGS, 2 * linear->gains[i] - lesser(reduced, 0));
        double with = bound + lesser(reduced - linear->best.entry_price + margin, 0);
        double without = bound + lesser(linear->best.exit_credit - reduced + margin, 0);
        own->with[element] = lesser(own->with[element], with);
        own->without[element] = lesser(own->without[element], without);
        if (with <= node->cutoff) {
            node_fix_by_bound(node, element, DC_OUT, with);
        }
    }
}

void prospects_average(prospects *own, const knapsack_bound *linear, const int32_t *chosen,
                       int32_t count, double weight)
{
    for (int32_t i = 0; i < linear->count; i++) {
        own->taken[linear->elements[i]] *= 1 - weight;
    }
    for (int32_t i = 0; i < count; i++) {
        own->taken[chosen[i]] += weight;
    }
}

void prospects_take_needed(const prospects *own, const knapsack_bound *linear, search_node *node)
{
    for (int32_t i = 0; i < linear->count; i++) {
        int32_t element = linear->elements[i];
        if (own->without[element] <= node->cutoff && interval_is_free(node->interval, element)) {
            node_fix_by_bound(node, element, DC_IN, own->without[element]);
        }
    }
}

void prospects_suggest(const prospects *own, search_node *node)
{
    int32_t best = -1;
    double best_merit = -INFINITY;
    for (int32_t i = 0; i < interval_free_count(node->interval); i++) {
        int32_t element = interval_free_items(node->interval)[i];
        double merit = own->gain[element] * own->taken[element];
        if (merit > best_merit) {
            best = element;
            best_merit = merit;
        }
    }
    if (best >= 0) {
        node_suggest(node, best, DC_IN);
        node_bound_child(node, DC_IN, own->with[best]);
        node_bound_child(node, DC_OUT, own->without[best]);
    }
}
