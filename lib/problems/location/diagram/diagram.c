/* On a map with many open sites, the gap of the linear program is a sum of small local gaps, which
   branching would multiply. A diagram of the slack (slack.h) adds them up. A round builds

   - restricted ones on a core of sites, whose cheapest paths are good solutions;
   - a relaxed one on all undecided sites, which bounds the frame and each side of each site.

   Those bounds decide most sites, so the next round is narrower, and the last is exact. When a
   round gains little the diagrams widen, and share the time with the ordinary search. */
#include "problems/location/diagram/diagram.h"

#include "core/tuning.h"
#include "problems/location/diagram/builder.h"

static const double MOST_REACH_SHARE = 1e9;

typedef struct diagram_search {
    arena memory;
    diagram_builder *builder;
    site_frame *frame;
    int64_t root_number; /* of the node that loaded the frame, if that was a root */

    bool begun;  /* the frame has had a round */
    double hope; /* halves with each round that fails at the most effort */
    double first_gap;
    double credit; /* the work that diagrams may take, for each unit of other work */
    int64_t work;
} diagram_search;

static dc_status open_search(void *workspace, search_node *node)
{
    diagram_search *search = workspace;
    search->credit = tuning.diagram_least_credit;
    TRY(node_workspace(node, &site_frame_type, &search->frame));
    return node_workspace(node, &diagram_builder_type, &search->builder);
}

static const workspace_type search_type = {sizeof(diagram_search), open_search, NULL};

static double gap_of(const diagram_search *search, const search_node *node)
{
    return -node->cutoff - search->frame->bound;
}

/* Few open sites make no independent parts, and the ordinary search is then mostly the faster. */
static bool is_due(const diagram_search *search, const search_node *node, bool paid)
{
    double other_work = (double)(node_work_done(node) - search->work);
    if (node->best.count < tuning.diagram_few_sites) {
        return other_work >= tuning.diagram_few_wait * (double)tuning.diagram_least_work &&
               (double)search->work <= tuning.diagram_few_share * search->credit * other_work;
    }
    return paid || (other_work >= (double)tuning.diagram_least_work &&
                    (double)search->work <= search->credit * other_work);
}

/* What a round starts from. */
typedef struct round_start {
    double gap;
    int32_t undecided;
    int64_t work;
} round_start;

/* Diagrams earn their time by the gap that they close, and where branching has many sites to place.
 */
static double credit_of(const diagram_search *search, const search_node *node)
{
    double closed = 1 - lesser(gap_of(search, node) / search->first_gap, 1);
    double crowded = lesser(node->best.count / tuning.diagram_many_sites, 1);
    double merit = greater(closed, crowded);
    return tuning.diagram_least_credit + search->hope * tuning.diagram_credit * merit * merit;
}

/* Plans the next round. Returns whether this one paid. */
static bool review_round(diagram_search *search, const search_node *node, round_start start)
{
    diagram_builder *builder = search->builder;
    bool narrowed = start.undecided > 0 && frame_free_undecided(search->frame, -node->cutoff) <=
                                               tuning.diagram_paying_share * start.undecided;
    bool paid = narrowed || gap_of(search, node) <= tuning.diagram_paying_share * start.gap;
    if (!narrowed && builder->built.exact) {
        builder->reach_share *= tuning.diagram_growth;
    }
    if (!narrowed && builder->effort < tuning.diagram_most_effort) {
        builder->effort *= tuning.diagram_growth;
        builder->reach_share *= tuning.diagram_reach_growth;
    } else if (!paid) {
        search->hope /= 2;
    }
    builder->reach_share = lesser(builder->reach_share, MOST_REACH_SHARE);
    search->credit = credit_of(search, node);
    search->work += node_work_done(node) - start.work + 64 * (int64_t)search->frame->count;
    return paid;
}

/* A beam over the whole core cannot try all that is possible at once along a long front. */
static dc_status find_solutions(diagram_search *search, search_node *node)
{
    diagram_builder *builder = search->builder;
    int32_t failures = 0;
    double before = 0;
    TASK (node, failures, before) {
        AWAIT(search_core(builder, node));
        if (builder->built.exact || node->best.count < 2 * tuning.diagram_window_sites) {
            return DC_OK;
        }
        while (failures < tuning.diagram_window_failures && gap_of(search, node) > 0) {
            before = node->best.score;
            AWAIT(search_windows(builder, node));
            failures = node->best.score > before ? 0 : failures + 1;
        }
    }
    return DC_OK;
}

static dc_status run_round(diagram_search *search, search_node *node, bool *paid)
{
    round_start start = {0};
    TASK (node, start) {
        start =
            (round_start){gap_of(search, node), frame_free_undecided(search->frame, -node->cutoff),
                          node_work_done(node)};
        if (!search->begun) {
            AWAIT(frame_price(search->frame, node));
            search->begun = true;
            search->first_gap = start.gap;
            search->builder->effort = search->hope = 1;
            search->builder->reach_share = tuning.diagram_reach_share;
        }
        AWAIT(find_solutions(search, node));
        AWAIT(gap_of(search, node) > 0 ? bound_by_diagram(search->builder, node) : DC_OK);
    }
    *paid = review_round(search, node, start);
    return DC_OK;
}

/* A frame keeps the constraints' prices that it was loaded with, and `priced` sets none. */
static bool has_stale_prices(const diagram_search *search, const search_node *node)
{
    double lead = -node->dual_bound - search->frame->bound;
    return node->interval->constraints.count > 0 &&
           lead > (1 - tuning.diagram_paying_share) * gap_of(search, node);
}

static bool frame_serves(const diagram_search *search, const search_node *node)
{
    /* Until the first round, a root has better multipliers than the frame. */
    bool is_new = node->is_root && (node->number != search->root_number || !search->begun ||
                                    has_stale_prices(search, node));
    return search->frame->loaded && !is_new &&
           interval_covers(search->frame->interval, node->interval);
}

static dc_status build_diagrams(search_node *node)
{
    diagram_search *search = NULL;
    TRY(node_workspace(node, &search_type, &search));
    bool paid = false;
    TASK (node, paid) {
        if (!frame_serves(search, node)) {
            if (!node->has_warm_start || !(node->is_root || is_due(search, node, false))) {
                return DC_OK;
            }
            AWAIT(frame_load(search->frame, node));
            search->root_number = node->number;
            search->begun = false;
        }
        while (!node->closed && isfinite(gap_of(search, node)) && gap_of(search, node) > 0 &&
               is_due(search, node, paid)) {
            AWAIT(run_round(search, node, &paid));
            node_bound(node, -search->frame->bound);
        }
    }
    if (search->begun) {
        frame_apply(search->frame, node);
    }
    return DC_OK;
}

const part diagram_part = {.name = "diagram", .role = PART_BOUNDER, .run = build_diagrams};
