/* A side's pseudocost is the rise in the estimate of the linear program for each unit of fraction
   that branching removed. The number of open sites is branched on like one more site. */
#include "problems/location/lagrangean/pseudocosts.h"

#include "core/tuning.h"

static double removed(double opening, int32_t side)
{
    return side == DC_IN ? 1 - opening : opening;
}

static void record(branching_history *past, int32_t side, double gain, double opening)
{
    past->gain[side] += gain;
    past->fraction[side] += removed(opening, side);
}

void pseudocosts_learn(pseudocosts *costs, const search_node *node, double estimate)
{
    const location_warm_start *parent = node->warm_start;
    /* How far a child passed the incumbent depends only on when it was stopped. */
    double room =
        lesser(-node->best.score, ((const location *)node->oracle)->most_total) - parent->estimate;
    double gain = greater(lesser(estimate - parent->estimate, 1.1 * room), 0);
    if (parent->branched_on == SPLIT_ON_SIZE) {
        int32_t side = node->interval->now.at_least > parent->size ? DC_IN : DC_OUT;
        record(&costs->of_size, side, gain, parent->opening);
    } else if (parent->branched_on != NOT_BRANCHED) {
        int32_t side =
            interval_membership(node->interval, parent->branched_on) == DC_IN ? DC_IN : DC_OUT;
        record(&costs->of_site[parent->branched_on], side, gain, parent->opening);
        record(&costs->of_all_sites, side, gain, parent->opening);
    }
}

bool pseudocosts_expect_little(const pseudocosts *costs, const search_node *node)
{
    const location_warm_start *parent = node->warm_start;
    const branching_history *all = &costs->of_all_sites;
    if (parent->branched_on < 0 || all->fraction[DC_OUT] <= tuning.location_passing_history ||
        interval_membership(node->interval, parent->branched_on) != DC_OUT) {
        return false;
    }
    double gain = all->gain[DC_OUT] / all->fraction[DC_OUT] * parent->opening;
    double most = ((const location *)node->oracle)->most_total;
    return gain < tuning.location_passing_share * (lesser(-node->cutoff, most) - parent->estimate);
}

/* The merit of a split: the product of the two expected gains, each drawn toward the average of all
   sites. Closing a site counts for more, as it is the half that stays hard. */
static double merit(const pseudocosts *costs, const branching_history *past, double opening)
{
    double prior = tuning.location_pseudocost_prior;
    double product = 1;
    for (int32_t side = DC_OUT; side <= DC_IN; side++) {
        const branching_history *all = &costs->of_all_sites;
        double usual = all->gain[side] > 0 ? all->gain[side] / all->fraction[side] : 1;
        double rate = (past->gain[side] + prior * usual) / (past->fraction[side] + prior);
        double gain = rate * removed(opening, side);
        product *= side == DC_OUT ? gain * sqrt(gain) : gain;
    }
    return product;
}

/* Returns the merit of the chosen site. */
static double split_on_best_site(const pseudocosts *costs, const relaxation *relaxed,
                                 search_node *node)
{
    int32_t best = 0;
    double best_merit = -1;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        if (relaxed->opening[i] == 0) {
            continue;
        }
        double opening = lesser(relaxed->opening[i], 1 - 1e-3);
        double expected = merit(costs, &costs->of_site[relaxed->sites[i]], opening);
        if (expected > best_merit) {
            best_merit = expected;
            best = i;
        }
    }
    location_warm_start *warm_start = node->warm_start;
    warm_start->branched_on = relaxed->sites[best];
    warm_start->opening = lesser(greater(relaxed->opening[best], 0.01), 0.99);
    node_split_on(node, relaxed->sites[best], DC_IN);
    return best_merit;
}

static void split_on_size_if_better(const pseudocosts *costs, const relaxation *relaxed,
                                    search_node *node, double site_merit)
{
    const interval_mark *now = &node->interval->now;
    double open_total = now->in_count;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        open_total += relaxed->opening[i];
    }
    int32_t size = (int32_t)open_total;
    double fraction = open_total - size;
    double least = tuning.location_size_split_fraction;
    bool divides = size >= now->at_least && size < now->at_most && size < now->top_count &&
                   fraction > least && fraction < 1 - least;
    if (divides && (node->is_root ||
                    tuning.location_size_split_discount * merit(costs, &costs->of_size, fraction) >
                        site_merit)) {
        location_warm_start *warm_start = node->warm_start;
        warm_start->branched_on = SPLIT_ON_SIZE;
        warm_start->size = size;
        warm_start->opening = fraction;
        node_split_on(node, SPLIT_ON_SIZE, fraction > 0.5 ? DC_IN : DC_OUT);
        node->split.size = size;
    }
}

void pseudocosts_branch(const pseudocosts *costs, const relaxation *relaxed, search_node *node)
{
    double site_merit = split_on_best_site(costs, relaxed, node);
    if (!node->alone) {
        split_on_size_if_better(costs, relaxed, node, site_merit);
    }
}
