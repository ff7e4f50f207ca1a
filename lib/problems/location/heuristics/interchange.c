/* The greedy and interchange heuristics. Figures here only steer: whatever is offered is scored
   afresh. */
#include "problems/location/heuristics/interchange.h"

#include "core/tuning.h"
#include "engine/scoring.h"

/* A smaller change in the constraints' excess may be mere rounding. */
static const double LEAST_RELIEF = 1e-9;

/* Keeps the gain for each share finite for a site that uses up no limit. */
static const double LEAST_SHARE = 1e-9;

static dc_status open_interchange(void *workspace, search_node *node)
{
    interchange *search = workspace;
    int32_t site_count = node->oracle->n;
    search->closing_loss = ARENA_NEW(&search->memory, double, site_count + 1);
    search->regained = ARENA_NEW(&search->memory, double, site_count + 1);
    search->candidates = ARENA_NEW(&search->memory, int32_t, site_count);
    search->queue.entries = ARENA_NEW(&search->memory, heap_entry, site_count);
    TRY(arena_check(&search->memory));
    /* Index -1 takes the figures of clients without a site. */
    search->closing_loss++;
    search->regained++;
    set_cursor *opened = NULL;
    TRY(cursor_open(node->oracle, node->memory.meter, node->unit, &opened));
    search->open = (service *)opened;
    search->open->never_waits = true;
    return DC_OK;
}

static void close_interchange(void *workspace)
{
    cursor_close((set_cursor *)((interchange *)workspace)->open);
}

const workspace_type interchange_type = {sizeof(interchange), open_interchange, close_interchange};

/* ---- The set of open sites ---- */

static void find_best_closing(interchange *search)
{
    const service *open = search->open;
    search->best_closing = -INFINITY;
    for (int32_t i = 0; i < open->base.count; i++) {
        int32_t site = open->base.items[i];
        search->best_closing =
            greater(search->best_closing, open->problem->fixed[site] - search->closing_loss[site]);
    }
}

static void recompute_losses(interchange *search)
{
    const service *open = search->open;
    double cost = 0;
    for (int32_t i = 0; i < open->base.count; i++) {
        search->closing_loss[open->base.items[i]] = 0;
        cost += open->problem->fixed[open->base.items[i]];
    }
    for (int32_t client = 0; client < open->problem->client_count; client++) {
        search->closing_loss[open->first_site[client]] +=
            open->second_cost[client] - open->first_cost[client];
        cost += open->first_cost[client];
    }
    if (open->problem->is_sparse) {
        cost = location_total(open->problem, open->base.items, open->base.count, open->first_cost);
    }
    search->cost = cost;
    search->running_cost = (accurate_sum){cost, 0};
    search->work += 8 * (int64_t)open->problem->client_count;
    find_best_closing(search);
}

dc_status interchange_start(interchange *search, search_node *node, const int32_t *sites,
                            int32_t count)
{
    set_cursor *open = &search->open->base;
    TASK (node) {
        service_move(search->open, sites, count);
        for (int32_t i = 0; i < count; i++) {
            search->work += 8 * (int64_t)location_column_length(search->open->problem, sites[i]);
        }
        search->offered_work = search->work;
        AWAIT(node_prepare_cursor(node, open, false));
        AWAIT(activities_open(&search->activities, &search->memory, &node->root->constraints));
        activities_set(&search->activities, open->items, open->count);
        recompute_losses(search);
    }
    return DC_OK;
}

static dc_status offer(interchange *search, search_node *node)
{
    const set_cursor *open = &search->open->base;
    search->offered_work = search->work;
    /* The slack keeps the incumbent from being scored again for a rounding error. */
    return node_offer(node, open->items, open->count,
                      -search->cost - rounding_error(16, fabs(search->cost)));
}

/* ---- Greedy, with lazy gains (Minoux, 1978) ---- */

/* Under constraints, a site is ranked by its gain for each share of the limits that it uses. */
static heap_entry rank(const interchange *search, const search_node *node, int32_t site)
{
    double key = service_opening_gain(search->open, site);
    if (node->root->constraints.count > 0 && key > 0) {
        const interval_mark *limits = &node->root->now;
        double place = limits->at_most < limits->top_count ? 1 / greater(limits->at_most, 1) : 0;
        key /= greater(activities_share(&search->activities, site) + place, LEAST_SHARE);
    }
    return (heap_entry){key, site, search->open->base.count};
}

/* Gains only fall, so a site whose fresh gain tops the others' stale ones is the best. */
dc_status interchange_add_greedily(interchange *search, search_node *node)
{
    const location *problem = search->open->problem;
    const interval_mark *limits = &node->root->now;
    set_cursor *open = &search->open->base;
    heap *queue = &search->queue;
    heap_entry best = {0};
    int32_t i = 0;
    TASK (node, i) {
        queue->count = 0;
        for (i = 0; i < search->candidate_count; i++) {
            if (!cursor_holds(open, search->candidates[i])) {
                heap_push(queue, rank(search, node, search->candidates[i]));
            }
            YIELD_AFTER(node, 16 + location_column_length(problem, search->candidates[i]));
        }
        while (queue->count > 0 && open->count < limits->at_most) {
            best = queue->entries[0];
            if (!activities_have_room(&search->activities, best.element)) {
                heap_pop(queue);
            } else if (best.stamp != open->count) {
                heap_sink(queue, 0, rank(search, node, best.element));
            } else if (best.key > 0 || open->count < limits->at_least || open->count == 0) {
                cursor_flip(open, heap_pop(queue).element);
                activities_flip(&search->activities, best.element, 1);
            } else {
                break;
            }
            YIELD_AFTER(node, 16 + location_column_length(problem, best.element));
        }
        /* The least size is reached even against the constraints; exchanges may then mend them. */
        for (i = 0; i < search->candidate_count && open->count < limits->at_least; i++) {
            if (!cursor_holds(open, search->candidates[i])) {
                cursor_flip(open, search->candidates[i]);
            }
        }
        recompute_losses(search);
        activities_set(&search->activities, open->items, open->count);
        AWAIT(offer(search, node));
    }
    return DC_OK;
}

/* ---- Pricing exchanges (Whitaker, 1983) ---- */

/* Opens one site, closes one, or both; -1 stands for neither. */
typedef struct site_exchange {
    int32_t opened;
    int32_t closed;
    double gain;
    double relief; /* how far the excess over the constraints falls */
} site_exchange;

static const site_exchange NO_EXCHANGE = {-1, -1, 0, 0};

static bool mends(site_exchange tried)
{
    return tried.relief > LEAST_RELIEF;
}

/* Mending the constraints comes first, at the least loss for the relief; harming them is never
 * better. */
static bool is_better(site_exchange tried, site_exchange best)
{
    if (mends(tried) && mends(best)) {
        return tried.gain / tried.relief > best.gain / best.relief;
    }
    return mends(tried) ||
           (!mends(best) && tried.relief >= -LEAST_RELIEF && tried.gain > best.gain);
}

static double gain_with_closing(const interchange *search, site_exchange opening, int32_t site)
{
    return opening.gain + search->open->problem->fixed[site] -
           (search->closing_loss[site] - search->regained[site]);
}

/* Adds to an exchange the best site to close, if that is better than `best`. */
static site_exchange with_best_closing(interchange *search, const search_node *node,
                                       site_exchange opening, site_exchange best)
{
    const set_cursor *open = &search->open->base;
    bool broken = search->activities.broken > 0;
    for (int32_t i = 0; i < open->count; i++) {
        int32_t site = open->items[i];
        double gain = gain_with_closing(search, opening, site);
        search->regained[site] = 0;
        if ((gain > best.gain || broken) && interval_is_free(node->root, site)) {
            double relief = opening.relief + activities_relief(&search->activities, site, -1);
            site_exchange tried = {opening.opened, site, gain, relief};
            best = is_better(tried, best) ? tried : best;
        }
    }
    search->work += 16 * (int64_t)open->count;
    return best;
}

/* Spares a look at every open site when the candidate touches few: a swap gains more than the best
   closing allows only with a site that it takes clients from. If none gains, clears `regained`. */
static bool rules_out_swaps(interchange *search, site_exchange opening, site_column column,
                            int32_t count)
{
    const service *open = search->open;
    if (count >= open->base.count || search->activities.broken > 0 ||
        opening.gain + search->best_closing > 0) {
        return false;
    }
    for (int32_t i = 0; i < count; i++) {
        int32_t site = open->first_site[column_client(column, open->places[i])];
        if (site >= 0 && gain_with_closing(search, opening, site) > 0) {
            return false;
        }
    }
    for (int32_t i = 0; i < count; i++) {
        search->regained[open->first_site[column_client(column, open->places[i])]] = 0;
    }
    return true;
}

/* One pass over a candidate's column prices its swap with every open site k at once, as
   (the gain of opening it) + fixed[k] - closing_loss[k] + regained[k]. */
static site_exchange best_exchange_with(interchange *search, const search_node *node, int32_t site)
{
    const service *open = search->open;
    site_column column = location_column(open->problem, site, open->column_scratch);
    int32_t count = column_places_below(open->kernels, column, open->second_cost, open->places);
    site_exchange opening = {site, -1, -open->problem->fixed[site],
                             activities_propose(&search->activities, site)};
    for (int32_t i = 0; i < count; i++) {
        int32_t client = column_client(column, open->places[i]);
        double cost = column.costs[open->places[i]];
        double served_at = greater(cost, open->first_cost[client]);
        opening.gain += served_at - cost;
        search->regained[open->first_site[client]] += open->second_cost[client] - served_at;
    }
    search->work += 2 * (int64_t)column.count + 16 * (int64_t)(count + 1);
    bool may_open = open->base.count < node->root->now.at_most && is_better(opening, NO_EXCHANGE);
    site_exchange best = may_open ? opening : NO_EXCHANGE;
    if (column.clients == NULL || !rules_out_swaps(search, opening, column, count)) {
        best = with_best_closing(search, node, opening, best);
    }
    activities_withdraw(&search->activities, site);
    return best;
}

/* ---- The descent ---- */

/* Adds a sparse column's clients to the losses and the cost, or with a sign of -1 takes them out.
 */
static void update_losses(interchange *search, site_column column, double sign)
{
    const service *open = search->open;
    for (int32_t place = 0; place < column.count; place++) {
        int32_t client = column.clients[place];
        search->closing_loss[open->first_site[client]] +=
            sign * (open->second_cost[client] - open->first_cost[client]);
        accurate_add(&search->running_cost, sign * open->first_cost[client]);
    }
}

static void flip(interchange *search, int32_t site)
{
    service *open = search->open;
    bool closes = cursor_holds(&open->base, site);
    search->work += closes ? 32 * (int64_t)location_column_length(open->problem, site) : 0;
    if (!open->problem->is_sparse) {
        cursor_flip(&open->base, site);
        return;
    }
    site_column column = location_column(open->problem, site, NULL);
    update_losses(search, column, -1);
    cursor_flip(&open->base, site);
    search->closing_loss[site] = 0;
    update_losses(search, column, 1);
    accurate_add(&search->running_cost, (closes ? -1 : 1) * open->problem->fixed[site]);
}

static void flip_both(interchange *search, int32_t first, int32_t second)
{
    const set_cursor *open = &search->open->base;
    if (first >= 0) {
        flip(search, first);
    }
    if (second >= 0) {
        flip(search, second);
    }
    if (search->open->problem->is_sparse) {
        search->cost = accurate_total(search->running_cost);
        find_best_closing(search);
    } else {
        recompute_losses(search);
    }
    activities_set(&search->activities, open->items, open->count);
    search->work += 16 * (int64_t)search->activities.constraints->count;
}

/* A gain may be mere rounding, so the exchange stays only if the excess or the total really falls.
 */
static bool try_exchange(interchange *search, site_exchange chosen)
{
    double cost = search->cost;
    double excess = activities_excess(&search->activities);
    if (!mends(chosen) && chosen.gain <= rounding_error(16, fabs(cost))) {
        return false;
    }
    flip_both(search, chosen.opened, chosen.closed);
    double new_excess = activities_excess(&search->activities);
    bool mended = mends(chosen) && new_excess < excess;
    if (!mended && (new_excess > excess || search->cost >= cost)) {
        flip_both(search, chosen.closed, chosen.opened);
        search->cost = cost;
        return false;
    }
    return true;
}

static bool close_spare_site(interchange *search, const search_node *node)
{
    const set_cursor *open = &search->open->base;
    return open->count > 1 && open->count > node->root->now.at_least &&
           try_exchange(search, with_best_closing(search, node, NO_EXCHANGE, NO_EXCHANGE));
}

static bool bring_in(interchange *search, const search_node *node, int32_t site)
{
    return !cursor_holds(&search->open->base, site) &&
           try_exchange(search, best_exchange_with(search, node, site));
}

dc_status interchange_descend(interchange *search, search_node *node, int32_t next,
                              int64_t work_limit)
{
    int32_t untried = search->candidate_count; /* since the last improvement */
    bool changed = true;
    int64_t work_before = 0;
    TASK (node, next, untried, changed) {
        while ((changed || untried > 0) &&
               (search->work < work_limit || search->activities.broken > 0)) {
            work_before = search->work;
            if (changed) {
                changed = close_spare_site(search, node);
            } else {
                changed = bring_in(search, node, search->candidates[next]);
                next = (next + 1) % search->candidate_count;
                untried--;
            }
            untried = changed ? search->candidate_count : untried;
            YIELD_AFTER(node, search->work - work_before);
            if (search->work - search->offered_work >= tuning.location_offer_work) {
                AWAIT(offer(search, node));
            }
        }
        if (search->open->problem->is_sparse) {
            /* The caller reads the closing losses, in which updates leave rounding errors. */
            recompute_losses(search);
        }
        AWAIT(offer(search, node));
    }
    return DC_OK;
}
