/* From the frame's free sites to shortlists, their slack, an order, the diagram and its paths. */
#include "problems/location/diagram/builder.h"

#include "core/tuning.h"

/* With the room that growing arrays keep spare. */
enum {
    BYTES_A_NODE = 192, /* and its cells */
    BYTES_AN_ENTRY = 32 /* and its part of a row */
};

/* The budget is a little higher than it need be, so that the bound on a path that passes it reaches
   the ceiling in spite of its rounding margins. */
static const double SPARE_SHARE = 1e-6;

static dc_status open_builder(void *workspace, search_node *node)
{
    diagram_builder *builder = workspace;
    builder->items = ARENA_NEW(&builder->memory, int32_t, node->oracle->n);
    builder->incumbent = ARENA_NEW(&builder->memory, uint8_t, node->oracle->n);
    TRY(node_workspace(node, &site_frame_type, &builder->frame));
    return node_workspace(node, &service_slack_type, &builder->slack);
}

const workspace_type diagram_builder_type = {sizeof(diagram_builder), open_builder, NULL};

/* A slack sum has no negative term, so its error is a share of it. */
static double error_share(const service_slack *slack)
{
    return rounding_error((double)slack->sum.term_count + 16, 1);
}

static diagram_limits limits_for(const diagram_builder *builder, const search_node *node,
                                 bool relaxed)
{
    const service_slack *slack = builder->slack;
    double width = builder->effort * (relaxed ? tuning.diagram_width : tuning.diagram_beam_width);
    double budget = builder->ceiling - slack->base;
    double spare = (SPARE_SHARE + 2 * error_share(slack)) * fabs(budget) +
                   rounding_error(8, fabs(builder->ceiling) + fabs(slack->base));
    return (diagram_limits){.relaxed = relaxed,
                            .guide = relaxed ? NULL : builder->incumbent,
                            .width = (int32_t)lesser(width, (double)tuning.diagram_layer_words),
                            .most_nodes =
                                affordable_count(node, tuning.diagram_most_nodes, BYTES_A_NODE),
                            .budget = budget + spare};
}

/* No client of a better set pays more than the gap above its multiplier, which may yet move. The
   first bound was rounded to a unit. */
static double reach_margin(const diagram_builder *builder, const search_node *node)
{
    double unit = greater(node->oracle->unit, node->oracle->grain);
    return tuning.diagram_reach_gaps * (builder->ceiling - builder->frame->first_bound + unit);
}

static dc_status offer_path(const diagram_builder *builder, search_node *node)
{
    const site_frame *frame = builder->frame;
    int32_t count = 0;
    for (int32_t i = 0, variable = 0; i < frame->count; i++) {
        int32_t side = frame->sites[i].side;
        builder->items[count] = frame->sites[i].site;
        count += side == DC_FREE ? builder->path.sides[variable++] : side;
    }
    return node_offer(node, builder->items, count, INFINITY);
}

/* The sets that the diagram leaves out cost at least its ceiling. */
static double cost_bound(const diagram_builder *builder, double slack)
{
    if (slack == INFINITY) {
        return builder->ceiling;
    }
    double error = fabs(slack) * error_share(builder->slack) + builder->paths.error;
    double cost = builder->slack->base + (slack - error);
    return lesser(cost - rounding_error(1, fabs(cost)), builder->ceiling);
}

static void record_bounds(const diagram_builder *builder)
{
    const shortlists *lists = builder->slack->lists;
    site_frame *frame = builder->frame;
    frame->bound = greater(frame->bound, cost_bound(builder, builder->path.bound));
    for (int32_t variable = 0; variable < lists->count; variable++) {
        frame_site *known = &frame->sites[lists->places[variable]];
        for (int32_t side = DC_OUT; side <= DC_IN; side++) {
            known->bound[side] = greater(
                known->bound[side], cost_bound(builder, builder->paths.through[variable][side]));
        }
        known->regret = known->bound[DC_IN] - known->bound[DC_OUT];
    }
    memcpy(frame->multipliers, lists->multipliers,
           (size_t)frame->problem->client_count * sizeof(double));
}

static dc_status write_slack(diagram_builder *builder, search_node *node, double reach_share)
{
    service_slack *slack = builder->slack;
    double most_entries = builder->effort * (double)tuning.diagram_first_entries;
    TASK (node) {
        slack->written = builder->built.exact = false;
        AWAIT(shortlists_fill(slack->lists, node, reach_share, reach_margin(builder, node)));
        if (slack->lists->complete) {
            AWAIT(slack_write(slack, node,
                              affordable_count(node, (int64_t)most_entries, BYTES_AN_ENTRY)));
        }
    }
    return DC_OK;
}

static dc_status solve_slack(diagram_builder *builder, search_node *node, bool relaxed)
{
    service_slack *slack = builder->slack;
    diagram_limits limits = {0};
    TASK (node, limits) {
        for (int32_t variable = 0; variable < slack->lists->count; variable++) {
            builder->incumbent[variable] =
                builder->frame->sites[slack->lists->places[variable]].chosen;
        }
        limits = limits_for(builder, node, relaxed);
        builder->path.window = tuning.diagram_size_window * (int32_t)ceil(sqrt(builder->effort));
        builder->path.most_cells = 4 * limits.most_nodes;
        AWAIT(order_variables(&builder->order, &slack->sum, node));
        AWAIT(diagram_build(&builder->built, &slack->sum, builder->order.sequence, limits, node));
        AWAIT(paths_measure(&builder->paths, &builder->built, slack->size, limits.budget,
                            &builder->memory, node));
        AWAIT(find_sized_path(&builder->path, &builder->built, &builder->paths, limits.budget,
                              &builder->memory, node));
        AWAIT(builder->path.found ? offer_path(builder, node) : DC_OK);
    }
    return DC_OK;
}

dc_status bound_by_diagram(diagram_builder *builder, search_node *node)
{
    const shortlists *lists = builder->slack->lists;
    TASK (node) {
        builder->ceiling = -node->cutoff;
        frame_free_undecided(builder->frame, builder->ceiling);
        AWAIT(write_slack(builder, node, builder->reach_share));
        if (builder->slack->written) {
            AWAIT(solve_slack(builder, node, true));
            record_bounds(builder);
        } else if (lists->fewest > lists->most) {
            builder->frame->bound = greater(builder->frame->bound, builder->ceiling);
        }
    }
    return DC_OK;
}

/* Any gain is welcome, also one within the accuracy. */
static void free_core(diagram_builder *builder, const search_node *node, double share)
{
    builder->ceiling = -node->best.score;
    frame_free_undecided(builder->frame, -node->cutoff);
    frame_free_core(builder->frame, &node->best, share * sqrt(builder->effort));
}

dc_status search_core(diagram_builder *builder, search_node *node)
{
    TASK (node) {
        free_core(builder, node, tuning.diagram_core_share);
        AWAIT(write_slack(builder, node, builder->reach_share));
        AWAIT(builder->slack->written ? solve_slack(builder, node, false) : DC_OK);
    }
    return DC_OK;
}

static void freeze_borders(const diagram_builder *builder)
{
    const shortlists *lists = builder->slack->lists;
    for (int32_t variable = 0; variable < lists->count; variable++) {
        frame_site *known = &builder->frame->sites[lists->places[variable]];
        known->side = builder->windows.roles[variable] == WINDOW_FROZEN ? known->chosen : DC_FREE;
    }
}

/* The borders need only part the rows near the multipliers. The second reach is longer, as a path
   that costs more than it seems in one window would spoil the gains of all the others. */
dc_status search_windows(diagram_builder *builder, search_node *node)
{
    service_slack *slack = builder->slack;
    TASK (node) {
        free_core(builder, node, tuning.diagram_window_core_share);
        AWAIT(write_slack(builder, node, 0));
        if (!slack->written) {
            return DC_OK;
        }
        AWAIT(cut_windows(&builder->windows, &slack->sum, slack->lists->openings,
                          tuning.diagram_window_sites, node));
        freeze_borders(builder);
        AWAIT(write_slack(builder, node, tuning.diagram_window_reach_share));
        AWAIT(slack->written ? solve_slack(builder, node, false) : DC_OK);
    }
    return DC_OK;
}
