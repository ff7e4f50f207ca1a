/* A side's pseudocost is the rise of the bound for each unit of capacity that a split has moved. */
#include "problems/capacitated/split/branching.h"

#include "core/tuning.h"
#include "engine/prune.h"

static double share_moved(double opening, int32_t side)
{
    return greater(side == DC_IN ? 1 - opening : opening, 1e-3);
}

static double weight_of(const search_node *node, int32_t site)
{
    const capacitated *problem = (const capacitated *)node->oracle;
    return 1 + (double)problem->network.capacities[site];
}

static void add_to_record(split_record *record, int32_t side, double rise, double change)
{
    record->rise[side] += rise;
    record->change[side] += change;
}

void split_history_learn(split_history *history, const search_node *node, const past_split *parent,
                         double bound)
{
    double most = lesser(-node->best.score, ((const capacitated *)node->oracle)->most_total);
    double rise = greater(lesser(bound, most) - parent->bound, 0);
    if (parent->element == SPLIT_ON_SIZE) {
        int32_t side = node->interval->now.at_least > parent->size ? DC_IN : DC_OUT;
        add_to_record(&history->of_size, side, rise, share_moved(parent->opening, side));
        return;
    }
    int32_t side = interval_membership(node->interval, parent->element) == DC_IN ? DC_IN : DC_OUT;
    double share = share_moved(parent->opening, side);
    add_to_record(&history->of_site[parent->element], side, rise, share);
    add_to_record(&history->of_all_sites, side, rise, share * weight_of(node, parent->element));
}

/* The product of the two expected rises, each drawn toward what is usual for such a weight. */
static double merit_of(const split_history *history, const split_record *record, double opening,
                       double weight)
{
    const split_record *all = &history->of_all_sites;
    double prior = tuning.split_pseudocost_prior;
    double merit = 1;
    for (int32_t side = DC_OUT; side <= DC_IN; side++) {
        double usual = weight * (all->rise[side] > 0 ? all->rise[side] / all->change[side] : 1);
        double rate = (record->rise[side] + prior * usual) / (record->change[side] + prior);
        merit *= rate * share_moved(opening, side);
    }
    return merit;
}

past_split split_history_suggest(const split_history *history, search_node *node,
                                 const double *openings, double bound)
{
    const interval_mark *now = &node->interval->now;
    past_split best = {.element = interval_free_items(node->interval)[0], .bound = bound};
    double best_merit = -1;
    double total = now->in_count;
    for (int32_t i = 0; i < interval_free_count(node->interval); i++) {
        int32_t site = interval_free_items(node->interval)[i];
        double merit =
            merit_of(history, &history->of_site[site], openings[site], weight_of(node, site));
        total += openings[site];
        if (merit > best_merit) {
            best_merit = merit;
            best.element = site;
            best.opening = openings[site];
        }
    }
    int32_t size = (int32_t)total;
    double fraction = total - size;
    bool divides = !node->alone && size >= now->at_least && size < now->at_most &&
                   size < now->top_count && fabs(fraction - 0.5) < tuning.split_size_window;
    if (divides && merit_of(history, &history->of_size, fraction, weight_of(node, best.element)) >
                       best_merit) {
        best = (past_split){SPLIT_ON_SIZE, size, fraction, bound};
    }
    node_suggest(node, best.element, best.opening > 0.5 ? DC_IN : DC_OUT);
    node->split.size = best.size;
    return best;
}
