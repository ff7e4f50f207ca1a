/* The number of open sites is branched on like one more site. */
#include "problems/location/lagrangean/pseudocosts.h"

#include "numeric/reals.h"
#include "problems/location/lagrangean/lagrangean.h"

/* The average of all sites counts as this much of a site's own history. */
static const double PRIOR_WEIGHT = 0.8;

/* A split on size fixes no site, so it must promise more than one that does. */
static const double SIZE_DISCOUNT = 0.6;

/* A number of open sites nearer than this to a whole one is not worth a split. */
static const double LEAST_SIZE_EXCESS = 0.07;

typedef struct history {
    double gain[2];     /* by side */
    double fraction[2]; /* removed to gain that */
} history;

typedef struct pseudocosts {
    arena memory;
    history *of_site;
    history of_size;
    history of_all_sites;
} pseudocosts;

static dc_status open_pseudocosts(void *workspace, search_node *node)
{
    pseudocosts *own = workspace;
    own->of_site = ARENA_NEW(&own->memory, history, node->oracle->n);
    return DC_OK;
}

static const workspace_type pseudocosts_type = {sizeof(pseudocosts), open_pseudocosts, NULL};

static double removed(double opening, int32_t side)
{
    return side == DC_IN ? 1 - opening : opening;
}

static void record(history *past, int32_t side, double gain, double opening)
{
    past->gain[side] += gain;
    past->fraction[side] += removed(opening, side);
}

dc_status pseudocosts_learn(search_node *node, const location_warm_start *parent, double estimate)
{
    pseudocosts *own = NULL;
    TRY(node_workspace(node, &pseudocosts_type, &own));
    /* How far a child passed the best solution depends only on when it was stopped. */
    double room =
        lesser(-node->best.score, ((const location *)node->oracle)->most_total) - parent->estimate;
    double gain = greater(lesser(estimate - parent->estimate, 1.1 * room), 0);
    if (parent->branched_on == SPLIT_ON_SIZE) {
        int32_t side = node->interval->now.at_least > parent->size ? DC_IN : DC_OUT;
        record(&own->of_size, side, gain, parent->opening);
    } else if (parent->branched_on != NOT_BRANCHED) {
        int32_t side = interval_membership(node->interval, parent->branched_on);
        record(&own->of_site[parent->branched_on], side, gain, parent->opening);
        record(&own->of_all_sites, side, gain, parent->opening);
    }
    return DC_OK;
}

/* The product of the two expected gains, each drawn toward the average of all sites. Closing a
   site counts for more, as it is the half that stays hard. */
static double promise(const pseudocosts *own, const history *past, double opening)
{
    double product = 1;
    for (int32_t side = DC_OUT; side <= DC_IN; side++) {
        const history *all = &own->of_all_sites;
        double usual = all->gain[side] > 0 ? all->gain[side] / all->fraction[side] : 1;
        double rate =
            (past->gain[side] + PRIOR_WEIGHT * usual) / (past->fraction[side] + PRIOR_WEIGHT);
        double gain = rate * removed(opening, side);
        product *= side == DC_OUT ? gain * sqrt(gain) : gain;
    }
    return product;
}

/* Returns the promise of the site that it picks. */
static double split_on_best_site(const pseudocosts *own, const relaxation *relaxed,
                                 search_node *node)
{
    int32_t best = 0;
    double best_promise = -1;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        if (relaxed->opening[i] == 0) {
            continue;
        }
        double opening = lesser(relaxed->opening[i], 1 - 1e-3);
        double expected = promise(own, &own->of_site[relaxed->sites[i]], opening);
        if (expected > best_promise) {
            best_promise = expected;
            best = i;
        }
    }
    location_warm_start *warm_start = node->warm_start;
    warm_start->branched_on = relaxed->sites[best];
    warm_start->opening = lesser(greater(relaxed->opening[best], 0.01), 0.99);
    node_split_on(node, relaxed->sites[best], DC_IN);
    return best_promise;
}

static void split_on_size_if_better(const pseudocosts *own, const relaxation *relaxed,
                                    search_node *node, double site_promise)
{
    const interval_mark *now = &node->interval->now;
    double open_total = now->in_count;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        open_total += relaxed->opening[i];
    }
    int32_t size = (int32_t)open_total;
    double excess = open_total - size;
    bool divides = size >= now->at_least && size < now->at_most && size < now->top_count &&
                   excess > LEAST_SIZE_EXCESS && excess < 1 - LEAST_SIZE_EXCESS;
    if (divides &&
        (node->is_root || SIZE_DISCOUNT * promise(own, &own->of_size, excess) > site_promise)) {
        location_warm_start *warm_start = node->warm_start;
        warm_start->branched_on = SPLIT_ON_SIZE;
        warm_start->size = size;
        warm_start->opening = excess;
        node_split_on(node, SPLIT_ON_SIZE, excess > 0.5 ? DC_IN : DC_OUT);
        node->split.size = size;
    }
}

dc_status pseudocosts_branch(search_node *node)
{
    pseudocosts *own = NULL;
    const relaxation *relaxed = NULL;
    TRY(node_workspace(node, &pseudocosts_type, &own));
    TRY(lagrangean_for_branching(node, &relaxed));
    double site_promise = split_on_best_site(own, relaxed, node);
    if (!node->alone) {
        split_on_size_if_better(own, relaxed, node, site_promise);
    }
    return DC_OK;
}
