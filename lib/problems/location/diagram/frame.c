/* Loads a frame, hands its bounds to nodes, and chooses the sites that a diagram decides. */
#include "problems/location/diagram/frame.h"

#include "dual/selection.h"
#include "problems/location/lagrangean/warm_start.h"

/* An opening this near to 0 or 1 counts as whole. */
static const double NEARLY_WHOLE = 0.02;

static dc_status open_frame(void *workspace, search_node *node)
{
    site_frame *frame = workspace;
    arena *memory = &frame->memory;
    frame->problem = (const location *)node->oracle;
    frame->sites = ARENA_NEW(memory, frame_site, node->oracle->n);
    frame->multipliers = ARENA_NEW(memory, double, frame->problem->client_count);
    frame->levels = ARENA_NEW(memory, double, frame->problem->padded_count);
    frame->scratch = ARENA_NEW(memory, double, 2 * (size_t)node->oracle->n);
    frame->marks = ARENA_NEW(memory, bool, node->oracle->n);
    reach_open(&frame->finder, memory, frame->problem, node->unit);
    return interval_create(memory->meter, node->oracle->n, &frame->interval);
}

static void close_frame(void *workspace)
{
    interval_destroy(((site_frame *)workspace)->interval);
}

const workspace_type site_frame_type = {sizeof(site_frame), open_frame, close_frame};

double price_of_a_place(const double *gains, int32_t count, int32_t fewest, int32_t most,
                        double *scratch)
{
    selection best = select_best(gains, count, fewest, most, scratch);
    double low = best.exit_credit;
    double high = best.entry_price;
    if (low <= 0 && high >= 0) {
        return 0;
    }
    return low == -INFINITY ? high : high == INFINITY ? low : (low + high) / 2;
}

static void read_warm_start(site_frame *frame, const search_node *node)
{
    const location *problem = frame->problem;
    const location_warm_start *warm_start = node->warm_start;
    const float *openings = (const void *)(warm_start->multipliers + problem->client_count);
    const dc_interval *interval = node->interval;
    constraint_prices_read(&frame->prices, warm_start->prices, WARM_START_PRICES);
    double prices = constraint_prices_total(&frame->prices, 2);
    frame->constant = problem->least_total + prices -
                      rounding_error(2, fabs(problem->least_total) + fabs(prices));
    frame->count = interval->now.top_count;
    for (int32_t i = 0; i < frame->count; i++) {
        int32_t site = interval->order[i];
        double fixed = problem->fixed[site];
        frame->sites[i] =
            i < interval->now.in_count
                ? (frame_site){site, DC_IN, true, fixed, 1, -INFINITY, {INFINITY, -INFINITY}}
                : (frame_site){.site = site,
                               .fixed = fixed - rounding_error(1, fabs(fixed)) +
                                        constraint_prices_of(&frame->prices, site),
                               .opening = openings[site],
                               .bound = {-INFINITY, -INFINITY}};
    }
    memcpy(frame->multipliers, warm_start->multipliers,
           (size_t)problem->client_count * sizeof(double));
}

dc_status frame_load(site_frame *frame, const search_node *node)
{
    TRY(constraint_prices_load(&frame->prices, &frame->memory, node->interval, true));
    interval_assign_elements(frame->interval, node->interval);
    read_warm_start(frame, node);
    frame->first_bound = frame->bound = -node->dual_bound;
    frame->loaded = true;
    return DC_OK;
}

static double reduced_gain(site_frame *frame, const frame_site *priced)
{
    site_column column = reach_column(&frame->finder, priced->site);
    double gain = -priced->fixed;
    for (int32_t i = 0; i < column.count; i++) {
        gain += frame->levels[column.clients[i]] - column.costs[i];
    }
    return gain;
}

dc_status frame_price(site_frame *frame, search_node *node)
{
    const dc_interval *interval = frame->interval;
    int32_t free_count = interval_free_count(interval);
    frame_site *free_sites = frame->sites + interval->now.in_count;
    double *gains = frame->scratch;
    int32_t i = 0;
    TASK (node, i) {
        for (int32_t client = 0; client < frame->problem->client_count; client++) {
            frame->levels[client] = frame->problem->least[client] + frame->multipliers[client];
        }
        reach_set_levels(&frame->finder, frame->levels);
        for (i = 0; i < free_count; i++) {
            gains[i] = reduced_gain(frame, &free_sites[i]);
            YIELD_AFTER(node, frame->finder.work);
        }
    }
    double price = price_of_a_place(gains, free_count, interval_fewest_to_add(interval),
                                    interval_most_to_add(interval), gains + free_count);
    for (i = 0; i < free_count; i++) {
        free_sites[i].regret = price - gains[i];
    }
    return DC_OK;
}

void frame_apply(const site_frame *frame, search_node *node)
{
    double bound = frame->bound;
    for (int32_t i = 0; i < frame->count; i++) {
        int32_t side = interval_membership(node->interval, frame->sites[i].site);
        bound = side == DC_FREE ? bound : greater(bound, frame->sites[i].bound[side]);
    }
    node_bound(node, -bound);
    for (int32_t i = 0; i < frame->count && !node->closed; i++) {
        const frame_site *known = &frame->sites[i];
        int32_t dearer = known->bound[DC_IN] > known->bound[DC_OUT];
        if (-known->bound[dearer] <= node->cutoff &&
            interval_is_free(node->interval, known->site)) {
            node_fix_by_bound(node, known->site, opposite_side(dearer), -known->bound[dearer]);
        }
    }
}

/* The pairs, the rows and the nodes take an eighth of a worker's memory each. */
int64_t affordable_count(const search_node *node, int64_t most, int32_t bytes)
{
    double limit = node->memory.meter != NULL ? (double)node->memory.meter->limit : INFINITY;
    return (int64_t)lesser(limit / (8.0 * (1 + node->other_workers) * bytes), (double)most);
}

int32_t frame_free_undecided(site_frame *frame, double ceiling)
{
    int32_t count = 0;
    for (int32_t i = 0; i < frame->count; i++) {
        frame_site *known = &frame->sites[i];
        known->side = known->bound[DC_OUT] >= ceiling  ? DC_IN
                      : known->bound[DC_IN] >= ceiling ? DC_OUT
                                                       : DC_FREE;
        count += known->side == DC_FREE;
    }
    return count;
}

static double core_regret(const site_frame *frame, double share)
{
    double size = 0;
    int32_t count = 0;
    for (int32_t i = 0; i < frame->count; i++) {
        const frame_site *known = &frame->sites[i];
        size += known->opening;
        frame->scratch[count] = known->regret;
        count += known->side == DC_FREE && known->opening < NEARLY_WHOLE && known->regret > 0;
    }
    double wanted = ceil(share * size + 1);
    return wanted < count ? select_least(frame->scratch, count, (int32_t)wanted, 0) : INFINITY;
}

void frame_free_core(site_frame *frame, const solution *best, double share)
{
    double most_regret = core_regret(frame, share);
    for (int32_t i = 0; i < best->count; i++) {
        frame->marks[best->items[i]] = true;
    }
    for (int32_t i = 0; i < frame->count; i++) {
        frame_site *known = &frame->sites[i];
        int32_t side = known->chosen = frame->marks[known->site];
        double regret = side == DC_IN ? -known->regret : known->regret;
        if (known->side == DC_FREE && regret > most_regret &&
            fabs(known->opening - side) < NEARLY_WHOLE) {
            known->side = side;
        }
    }
    for (int32_t i = 0; i < best->count; i++) {
        frame->marks[best->items[i]] = false;
    }
}
