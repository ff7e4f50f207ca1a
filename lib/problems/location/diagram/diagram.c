/* On a map with many open sites, the gap of the linear program is a sum of small local gaps, which
   branching would multiply. A diagram of the slack (slack.h) adds them up. A round builds two:

   - a restricted one on a core of sites, whose cheapest path is a good solution;
   - a relaxed one on all undecided sites, which bounds the frame and each side of each site.

   Those bounds decide most sites, so the next round is narrower, and the last is exact. When a
   round gains little the diagrams widen, and share the time with the ordinary search. */
#include "problems/location/diagram/diagram.h"

#include "core/tuning.h"
#include "dual/diagram/order.h"
#include "problems/location/diagram/slack.h"

/* With its cells, and the room that growing arrays keep spare. */
enum {
    BYTES_A_NODE = 192
};

static const double MOST_REACH_SHARE = 1e9;

typedef struct diagram_search {
    arena memory;
    service_slack *slack;
    site_frame *frame;
    sweep_order order;
    diagram built;
    diagram_paths paths;
    int32_t *items;
    int64_t root_number; /* of the node that loaded the frame, if that was a root */

    double ceiling; /* of the diagram under way: it is of the sets that cost less */
    double effort;  /* the widths and the core grow with it; 0 before a frame's first round */
    double reach_share;
    double hope; /* halves with each round that fails at the most effort */
    double first_gap;
    double credit; /* the work that diagrams may take, for each unit of other work */
    int64_t work;
} diagram_search;

static dc_status open_search(void *workspace, search_node *node)
{
    diagram_search *search = workspace;
    search->items = ARENA_NEW(&search->memory, int32_t, node->oracle->n);
    search->credit = tuning.diagram_least_credit;
    TRY(node_workspace(node, &site_frame_type, &search->frame));
    return node_workspace(node, &service_slack_type, &search->slack);
}

static const workspace_type search_type = {sizeof(diagram_search), open_search, NULL};

/* ---- One diagram ---- */

/* A slack sum has no negative term, so its error is a share of it. */
static double error_share(const service_slack *slack)
{
    return rounding_error((double)slack->sum.term_count + 16, 1);
}

static diagram_limits limits_for(const diagram_search *search, const search_node *node,
                                 bool relaxed)
{
    const service_slack *slack = search->slack;
    double width = search->effort * (relaxed ? tuning.diagram_width : tuning.diagram_beam_width);
    double budget = search->ceiling - slack->base;
    return (diagram_limits){.relaxed = relaxed,
                            .width = (int32_t)lesser(width, (double)tuning.diagram_layer_words),
                            .most_nodes =
                                affordable_count(node, tuning.diagram_most_nodes, BYTES_A_NODE),
                            .budget = budget + 2 * error_share(slack) * fabs(budget)};
}

/* No client of a better set pays more than the gap above its multiplier, which may yet move. The
   first bound was rounded to a unit. */
static double reach_margin(const diagram_search *search, const search_node *node)
{
    double unit = greater(node->oracle->unit, node->oracle->grain);
    return tuning.diagram_reach_gaps * (search->ceiling - search->frame->first_bound + unit);
}

static dc_status offer_path(const diagram_search *search, search_node *node)
{
    const site_frame *frame = search->frame;
    int32_t count = 0;
    for (int32_t i = 0, variable = 0; i < frame->count; i++) {
        int32_t side = frame->sites[i].side;
        search->items[count] = frame->sites[i].site;
        count += side == DC_FREE ? search->paths.sides[variable++] : side;
    }
    return node_offer(node, search->items, count, INFINITY);
}

/* The sets that the diagram leaves out cost at least its ceiling. */
static double cost_bound(const diagram_search *search, double slack)
{
    if (slack == INFINITY) {
        return search->ceiling;
    }
    double cost = search->slack->base + slack * (1 - error_share(search->slack));
    return lesser(cost - rounding_error(1, fabs(cost)), search->ceiling);
}

static void record_bounds(const diagram_search *search)
{
    const shortlists *lists = search->slack->lists;
    site_frame *frame = search->frame;
    frame->bound = greater(frame->bound, cost_bound(search, search->paths.bound));
    for (int32_t variable = 0; variable < lists->count; variable++) {
        frame_site *known = &frame->sites[lists->places[variable]];
        for (int32_t side = DC_OUT; side <= DC_IN; side++) {
            known->bound[side] = greater(known->bound[side],
                                         cost_bound(search, search->paths.through[variable][side]));
        }
        known->regret = known->bound[DC_IN] - known->bound[DC_OUT];
    }
    memcpy(frame->multipliers, lists->multipliers,
           (size_t)frame->problem->client_count * sizeof(double));
}

static double gap_of(const diagram_search *search, const search_node *node)
{
    return -node->cutoff - search->frame->bound;
}

static dc_status run_diagram(diagram_search *search, search_node *node, bool relaxed)
{
    service_slack *slack = search->slack;
    shortlists *lists = slack->lists;
    diagram_limits limits = {0};
    TASK (node, limits) {
        search->ceiling = -node->cutoff;
        search->built.exact = false;
        frame_free_undecided(search->frame, search->ceiling);
        if (!relaxed) {
            frame_free_core(search->frame, &node->best,
                            tuning.diagram_core_share * sqrt(search->effort));
        }
        AWAIT(shortlists_fill(lists, node, search->reach_share, reach_margin(search, node)));
        if (relaxed && lists->fewest > lists->most) {
            search->frame->bound = search->ceiling;
        }
        if (!lists->complete) {
            return DC_OK;
        }
        AWAIT(slack_write(slack, node));
        if (!slack->written) {
            return DC_OK;
        }
        limits = limits_for(search, node, relaxed);
        slack->size.window = tuning.diagram_size_window * (int32_t)ceil(sqrt(search->effort));
        slack->size.most_cells = 4 * limits.most_nodes;
        AWAIT(order_variables(&search->order, &slack->sum, node));
        AWAIT(diagram_build(&search->built, &slack->sum, search->order.sequence, limits, node));
        AWAIT(paths_measure(&search->paths, &search->built, &search->memory, node));
        AWAIT(paths_find(&search->paths, &search->built, &slack->size, limits.budget,
                         &search->memory, node));
        if (relaxed) {
            record_bounds(search);
        }
        AWAIT(search->paths.found ? offer_path(search, node) : DC_OK);
    }
    return DC_OK;
}

/* ---- Rounds ---- */

static bool is_due(const diagram_search *search, const search_node *node)
{
    double other_work = (double)(node_work_done(node) - search->work);
    return other_work >= (double)tuning.diagram_least_work &&
           (double)search->work <= search->credit * other_work;
}

/* What a round starts from. */
typedef struct round_start {
    double gap;
    int32_t undecided;
    int64_t work;
} round_start;

/* Plans the next round. Returns whether this one paid. */
static bool review_round(diagram_search *search, const search_node *node, round_start start)
{
    double gap = gap_of(search, node);
    bool narrowed = start.undecided > 0 && frame_free_undecided(search->frame, -node->cutoff) <=
                                               tuning.diagram_paying_share * start.undecided;
    bool paid = narrowed || gap <= tuning.diagram_paying_share * start.gap;
    if (!narrowed && search->built.exact) {
        search->reach_share *= tuning.diagram_growth;
    }
    if (!narrowed && search->effort < tuning.diagram_most_effort) {
        search->effort *= tuning.diagram_growth;
        search->reach_share *= tuning.diagram_reach_growth;
    } else if (!paid) {
        search->hope /= 2;
    }
    search->reach_share = lesser(search->reach_share, MOST_REACH_SHARE);
    double closed = 1 - lesser(gap / search->first_gap, 1);
    search->credit =
        tuning.diagram_least_credit + search->hope * tuning.diagram_credit * closed * closed;
    search->work += node_work_done(node) - start.work + 64 * (int64_t)search->frame->count;
    return paid;
}

static dc_status run_round(diagram_search *search, search_node *node, bool *paid)
{
    round_start start = {0};
    TASK (node, start) {
        start =
            (round_start){gap_of(search, node), frame_free_undecided(search->frame, -node->cutoff),
                          node_work_done(node)};
        if (search->effort == 0) {
            AWAIT(frame_price(search->frame, node));
            search->first_gap = start.gap;
            search->effort = search->hope = 1;
            search->reach_share = tuning.diagram_reach_share;
        }
        AWAIT(run_diagram(search, node, false));
        AWAIT(gap_of(search, node) > 0 ? run_diagram(search, node, true) : DC_OK);
    }
    *paid = review_round(search, node, start);
    return DC_OK;
}

static bool frame_serves(const diagram_search *search, const search_node *node)
{
    /* A new root may have new constraints, and until the first round a root has better multipliers.
     */
    bool is_new = node->is_root && (node->number != search->root_number || search->effort == 0);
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
            if (!node->has_warm_start || !(node->is_root || is_due(search, node))) {
                return DC_OK;
            }
            AWAIT(frame_load(search->frame, node));
            search->root_number = node->number;
            search->effort = 0;
        }
        while (!node->closed && isfinite(gap_of(search, node)) && gap_of(search, node) > 0 &&
               (paid || is_due(search, node))) {
            AWAIT(run_round(search, node, &paid));
            node_bound(node, -search->frame->bound);
        }
    }
    if (search->effort > 0) {
        frame_apply(search->frame, node);
    }
    return DC_OK;
}

const part diagram_part = {.name = "diagram", .role = PART_BOUNDER, .run = build_diagrams};
