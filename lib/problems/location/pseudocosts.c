/* The number of open sites is branched on like one more site. */
#include "problems/location/pseudocosts.h"

#include "numeric/reals.h"
#include "problems/location/lagrangean.h"
#include "problems/location/tune.h"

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

static dc_status open_pseudocosts(void *workspace, node *at)
{
    pseudocosts *own = workspace;
    own->of_site = ARENA_NEW(&own->memory, history, at->oracle->n);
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

dc_status pseudocosts_learn(node *at, const location_memo *parent, double bound)
{
    pseudocosts *own = NULL;
    TRY(node_workspace(at, &pseudocosts_type, &own));
    double gain =
        greater(lesser(bound, at->oracle->n > 0 ? ((const location *)at->oracle)->most_total : 0) -
                    parent->bound,
                0);
    if (parent->branched_on == SPLIT_ON_SIZE) {
        int32_t side = at->interval->now.at_least > parent->size ? DC_IN : DC_OUT;
        record(&own->of_size, side, gain, parent->opening);
    } else if (parent->branched_on != NOT_BRANCHED) {
        int32_t side = interval_membership(at->interval, parent->branched_on);
        record(&own->of_site[parent->branched_on], side, gain, parent->opening);
        record(&own->of_all_sites, side, gain, parent->opening);
    }
    return DC_OK;
}

/* The product of the two expected gains, each drawn toward the average of all sites. */
static double promise(const pseudocosts *own, const history *past, double opening)
{
    double product = 1;
    for (int32_t side = DC_OUT; side <= DC_IN; side++) {
        const history *all = &own->of_all_sites;
        double usual = all->gain[side] > 0 ? all->gain[side] / all->fraction[side] : 1;
        double rate =
            (past->gain[side] + T(PRIOR, 0.5) * usual) / (past->fraction[side] + T(PRIOR, 0.5));
        double gain = rate * removed(opening, side);
        product *= side == DC_OUT ? pow(gain, T(POW, 1)) : gain;
    }
    return product;
}

dc_status pseudocosts_branch(node *at)
{
    pseudocosts *own = NULL;
    lagrangean *bounder = NULL;
    TRY(node_workspace(at, &pseudocosts_type, &own));
    TRY(lagrangean_for_branching(at, &bounder));
    const relaxation *relaxed = bounder->climb.relaxed;
    location_memo *memo = at->memo;
    int32_t best = 0;
    double best_promise = -1;
    double open_total = at->interval->now.in_count;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        double opening = lesser(greater(relaxed->opening[i], 1e-6), 1 - 1e-3);
        double expected = promise(own, &own->of_site[relaxed->sites[i]], opening);
        open_total += relaxed->opening[i];
        if (expected > best_promise) {
            best_promise = expected;
            best = i;
        }
    }
    memo->branched_on = relaxed->sites[best];
    memo->opening = lesser(greater(relaxed->opening[best], 0.01), 0.99);
    node_split_on(at, relaxed->sites[best], memo->opening > T(FIRST, 0) ? DC_IN : DC_OUT);

    double size = floor(open_total);
    double excess = open_total - size;
    const interval_mark *now = &at->interval->now;
    bool splittable = !at->alone && size >= now->at_least && size < now->at_most &&
                      size >= now->in_count && size < now->top_count && excess > T(EXC, 0.1) &&
                      excess < 1 - T(EXC, 0.1);
    if (splittable && (at->is_root && T(ROOTSIZE, 1) > 0
                           ? true
                           : T(SIZE, 1) * promise(own, &own->of_size, excess) > best_promise)) {
        memo->branched_on = SPLIT_ON_SIZE;
        memo->size = (int32_t)size;
        memo->opening = excess;
        node_split_on(at, SPLIT_ON_SIZE, excess > 0.5 ? DC_IN : DC_OUT);
        at->split.size = memo->size;
    }
    return DC_OK;
}
