/* The search by gains, made for location. Each child of the node is searched to the end in one
   dive, and one that is too large for that becomes a node. What suits no dive is left to `lazy`. */
#include "generic/bound/bound.h"
#include "numeric/reals.h"
#include "problems/location/few_picks/dive.h"
#include "problems/location/parts.h"

enum {
    /* A dive cannot pause, so its work is at most 2 to the power of the part's parameter. */
    DIVE_BITS = 26,

    /* Rounding up makes near ties look like better sets. If offering those takes half of the work,
       after so many, the table is too coarse. */
    FREE_OFFERS = 1 << 10
};

typedef enum way {
    WAY_UNDECIDED,
    WAY_LAZY,
    WAY_DIVES
} way;

typedef struct few_picks {
    arena memory;
    diver dives;
    way way;                         /* for the current node */
    double too_wide[MOST_PICKS + 1]; /* by picks: the least gap that a dive has failed to close */
} few_picks;

static dc_status open_few_picks(void *workspace, search_node *node)
{
    (void)node;
    few_picks *own = workspace;
    for (int32_t picks = 0; picks <= MOST_PICKS; picks++) {
        own->too_wide[picks] = INFINITY;
    }
    return DC_OK;
}

static void close_few_picks(void *workspace)
{
    arena_free(&((few_picks *)workspace)->dives.memory);
}

static const workspace_type few_picks_type = {sizeof(few_picks), open_few_picks, close_few_picks};

/* Bounds the sets that take the leader; INFINITY if that is too much work, or looks it. */
static dc_status bound_leader(few_picks *own, search_node *node, double *bound)
{
    double gap = diver_bound(&own->dives) - node->cutoff;
    double *too_wide = &own->too_wide[interval_most_to_add(node->interval)];
    *bound = INFINITY;
    if (gap < *too_wide || gap == INFINITY) {
        TRY(diver_search_leader(&own->dives, node, (int64_t)1 << node->part->parameter, bound));
        *too_wide = *bound == INFINITY ? lesser(*too_wide, gap) : *too_wide;
    }
    return DC_OK;
}

static dc_status search_by_dives(few_picks *own, search_node *node)
{
    diver *dives = &own->dives;
    node_bound(node, diver_bound(dives));
    while (!node->closed) {
        TRY(node_poll(node));
        double bound = 0;
        TRY(bound_leader(own, node, &bound));
        int32_t site = diver_leader(dives);
        if (bound > node->cutoff) {
            node_suggest(node, site, DC_IN);
            break;
        }
        diver_discard_leader(dives);
        if (diver_bound(dives) == -INFINITY) {
            node_bound(node, bound); /* that was the one largest set, and it holds all the others */
        } else {
            node_fix_by_bound(node, site, DC_OUT, bound);
            node_bound(node, diver_bound(dives));
        }
    }
    return DC_OK;
}

static dc_status bound_few_picks(search_node *node)
{
    few_picks *own = NULL;
    TRY(node_workspace(node, &few_picks_type, &own));
    diver *dives = &own->dives;
    if (!node->resumed || own->way == WAY_UNDECIDED) {
        own->way = WAY_UNDECIDED;
        bool suits = diver_suits(node, node->interval) &&
                     dives->offers <= FREE_OFFERS + dives->work / OFFER_WORK / 2;
        TRY(suits ? diver_load(dives, node, node->interval) : DC_OK);
        own->way = suits ? WAY_DIVES : WAY_LAZY;
    }
    return own->way == WAY_DIVES ? search_by_dives(own, node) : node_run_part(node, &lazy_part);
}

const part few_picks_part = {.name = "few-picks",
                             .role = PART_BOUNDER,
                             .parameter = DIVE_BITS,
                             .largest_parameter = DIVE_BITS,
                             .run = bound_few_picks};
