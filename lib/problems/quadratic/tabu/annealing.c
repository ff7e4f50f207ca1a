/* Simulated annealing, for problems wider than what a tabu move looks at. */
#include "problems/quadratic/tabu/walk.h"

/* Proposes one flip, or a swap where the sizes forbid that flip alone. */
static void anneal_element(set_walk *own, search_node *node, int32_t element, double temperature)
{
    double sign = set_walk_direction(own, element);
    double gain = set_walk_merit(own, element, sign);
    int32_t partner = -1;
    if (sign > 0 ? own->size >= own->root->now.at_most : own->size <= own->root->now.at_least) {
        int32_t from = sign > 0 ? own->first : own->size;
        int32_t length = sign > 0 ? own->size - own->first : own->end - own->size;
        if (length == 0) {
            return;
        }
        partner = own->order[from + random_below(&node->random, length)];
        gain +=
            set_walk_merit(own, partner, -sign) - quadratic_pair(own->problem, element, partner);
    } else if (sign > 0 ? own->size < own->root->now.at_least
                        : own->size > own->root->now.at_most) {
        gain = INFINITY;
    }
    if (gain >= 0 || (gain > -12 * temperature &&
                      gain > temperature * log(random_fraction(&node->random) + DBL_MIN))) {
        set_walk_flip(own, element);
        if (partner >= 0) {
            set_walk_flip(own, partner);
        }
    }
}

dc_status set_walk_anneal(set_walk *own, search_node *node)
{
    for (; own->sweep < own->sweeps; own->sweep++, own->visited = 0) {
        double heat = greater(0, 1 - (double)(own->sweep + 2) / (double)own->sweeps);
        own->penalty = heat > 0 ? own->problem->typical / (heat * heat) : own->problem->magnitude;
        for (; own->visited < own->root->n; own->visited++) {
            TRY(poll_every(node, own->visited, LINES_A_POLL));
            if (interval_is_free(own->root, own->visited)) {
                anneal_element(own, node, own->visited, 0.8 * heat * own->problem->typical);
            }
        }
    }
    return DC_OK;
}
