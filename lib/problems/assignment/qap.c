/* The cost of a permutation. */
#include "problems/assignment/qap.h"
#include "numeric/reals.h"

double qap_cost(const qap *problem, const int32_t *location_of)
{
    accurate_sum total = {0};
    for (int32_t i = 0; i < problem->n; i++) {
        accurate_add(&total, problem->linear[i * problem->n + location_of[i]]);
        for (int32_t k = 0; k < i; k++) {
            accurate_add(&total, qap_pair(problem, i, location_of[i], k, location_of[k]));
        }
    }
    return accurate_total(total);
}

dc_status qap_offer(search_node *node, const int32_t *location_of, double estimate)
{
    const qap *problem = qap_of(node);
    int32_t items[MOST_FACILITIES];
    for (int32_t i = 0; i < problem->n; i++) {
        items[i] = i * problem->n + location_of[i];
    }
    return node_offer(node, items, problem->n, -estimate);
}
