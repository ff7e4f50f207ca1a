/* One pass over a candidate's row prices its swap with every open site at once (Whitaker, 1983).
   Figures here only steer: whatever is offered is scored afresh. */
#include "problems/location/heuristics/interchange.h"

#include "engine/scoring.h"
#include "numeric/reals.h"

enum {
    /* Work between two polls of a search, and between two offers of a long one. */
    POLL_WORK = 1 << 18,
    OFFER_WORK = 1 << 27
};

/* A smaller change in the rows' excess may be mere rounding. */
static const double LEAST_RELIEF = 1e-9;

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

static void take_stock(interchange *search)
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

void interchange_start(interchange *search, const int32_t *sites, int32_t count, bool build)
{
    const service *open = search->open;
    service_move(search->open, sites, count);
    for (int32_t i = 0; i < count; i++) {
        search->work += 8 * (int64_t)location_column_length(open->problem, sites[i]);
    }
    search->next = 0;
    search->untried = search->candidate_count;
    search->fresh = true;
    search->offering = search->finished = false;
    search->building = build;
    search->priced = 0;
    search->queue.count = 0;
    search->offered_work = search->work;
}

/* Opens one site, closes one, or both; -1 stands for neither. */
typedef struct site_exchange {
    int32_t opened;
    int32_t closed;
    double gain;
    double relief; /* how far the excess over the linear rows falls */
} site_exchange;

static const site_exchange NO_EXCHANGE = {-1, -1, 0, 0};

static bool mends(site_exchange tried)
{
    return tried.relief > LEAST_RELIEF;
}

/* Mending the rows comes first, at the least loss for the relief; harming them is never better. */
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
    bool broken = search->activities.excess > 0;
    for (int32_t i = 0; i < open->count; i++) {
        int32_t site = open->items[i];
        double gain = gain_with_closing(search, opening, site);
        search->regained[site] = 0;
        if ((gain > best.gain || broken) && interval_is_free(node->root, site)) {
            double relief = opening.relief + activities_closing_relief(&search->activities, site);
            site_exchange tried = {opening.opened, site, gain, relief};
            best = is_better(tried, best) ? tried : best;
        }
    }
    search->work += 16 * (int64_t)open->count;
    return best;
}

/* Spares a look at every open site when the candidate touches few: a swap gains more than the best
   closing allows only with a site that it takes clients from. If none gains, clears `regained`. */
static bool rules_out_swaps(interchange *search, site_exchange opening, site_column row,
                            int32_t count)
{
    const service *open = search->open;
    if (count >= open->base.count || search->activities.excess > 0 ||
        opening.gain + search->best_closing > 0) {
        return false;
    }
    for (int32_t i = 0; i < count; i++) {
        int32_t site = open->first_site[column_client(row, open->places[i])];
        if (site >= 0 && gain_with_closing(search, opening, site) > 0) {
            return false;
        }
    }
    for (int32_t i = 0; i < count; i++) {
        search->regained[open->first_site[column_client(row, open->places[i])]] = 0;
    }
    return true;
}

static site_exchange best_exchange_with(interchange *search, const search_node *node, int32_t site)
{
    const service *open = search->open;
    site_column row = location_column(open->problem, site, open->column_scratch);
    int32_t count = column_places_below(open->kernels, row, open->second_cost, open->places);
    site_exchange opening = {site, -1, -open->problem->fixed[site],
                             activities_propose(&search->activities, site)};
    for (int32_t i = 0; i < count; i++) {
        int32_t client = column_client(row, open->places[i]);
        double cost = row.costs[open->places[i]];
        double served_at = greater(cost, open->first_cost[client]);
        opening.gain += served_at - cost;
        search->regained[open->first_site[client]] += open->second_cost[client] - served_at;
    }
    search->work += 2 * (int64_t)row.count + 16 * (int64_t)(count + 1);
    bool may_open = open->base.count < node->root->now.at_most && is_better(opening, NO_EXCHANGE);
    site_exchange best = may_open ? opening : NO_EXCHANGE;
    if (row.clients == NULL || !rules_out_swaps(search, opening, row, count)) {
        best = with_best_closing(search, node, opening, best);
    }
    activities_withdraw(&search->activities, site);
    return best;
}

/* Adds the figures of a sparse row's clients to the stock, or with a sign of -1 takes them out. */
static void tally(interchange *search, site_column row, double sign)
{
    const service *open = search->open;
    for (int32_t place = 0; place < row.count; place++) {
        int32_t client = row.clients[place];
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
    site_column row = location_column(open->problem, site, NULL);
    tally(search, row, -1);
    cursor_flip(&open->base, site);
    search->closing_loss[site] = 0;
    tally(search, row, 1);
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
        take_stock(search);
    }
    activities_set(&search->activities, open->items, open->count);
    search->work += 16 * (int64_t)search->activities.rows->count;
}

/* A gain may be mere rounding, so the exchange stays only if the excess or the total really falls.
 */
static bool make(interchange *search, site_exchange chosen)
{
    double cost = search->cost;
    double excess = search->activities.excess;
    if (!mends(chosen) && chosen.gain <= rounding_error(16, fabs(cost))) {
        return false;
    }
    flip_both(search, chosen.opened, chosen.closed);
    bool mended = mends(chosen) && search->activities.excess < excess;
    if (!mended && (search->activities.excess > excess || search->cost >= cost)) {
        flip_both(search, chosen.closed, chosen.opened);
        search->cost = cost;
        search->activities.excess = excess;
        return false;
    }
    search->untried = search->candidate_count;
    return true;
}

static bool close_spare_site(interchange *search, const search_node *node)
{
    const set_cursor *open = &search->open->base;
    return open->count > 1 && open->count > node->root->now.at_least &&
           make(search, with_best_closing(search, node, NO_EXCHANGE, NO_EXCHANGE));
}

static bool try_next_candidate(interchange *search, const search_node *node)
{
    int32_t site = search->candidates[search->next];
    search->next = (search->next + 1) % search->candidate_count;
    search->untried--;
    return !cursor_holds(&search->open->base, site) &&
           make(search, best_exchange_with(search, node, site));
}

static dc_status offer(interchange *search, search_node *node)
{
    const set_cursor *open = &search->open->base;
    search->offering = true;
    /* The slack keeps the best solution from being scored again for a rounding error. */
    TRY(node_offer(node, open->items, open->count,
                   -search->cost - rounding_error(16, fabs(search->cost))));
    search->offering = false;
    search->offered_work = search->work;
    return DC_OK;
}

/* A long search offers its progress, so that a time limit does not lose it. */
static dc_status pause_if_due(interchange *search, search_node *node)
{
    if (search->work - search->polled_work < POLL_WORK) {
        return DC_OK;
    }
    search->polled_work = search->work;
    if (search->work - search->offered_work >= OFFER_WORK) {
        TRY(offer(search, node));
    }
    return node_poll(node);
}

dc_status interchange_run(interchange *search, search_node *node)
{
    TRY(search->offering ? offer(search, node) : DC_OK);
    if (search->finished) {
        return DC_OK;
    }
    if (search->fresh) {
        TRY(node_prepare_cursor(node, &search->open->base, false));
        TRY(activities_open(&search->activities, &search->memory, &node->root->constraints));
        activities_set(&search->activities, search->open->base.items, search->open->base.count);
        take_stock(search);
        search->fresh = false;
        search->may_close = true;
    }
    if (search->building) {
        TRY(interchange_build(search, node));
        search->building = false;
        take_stock(search);
        activities_set(&search->activities, search->open->base.items, search->open->base.count);
        TRY(offer(search, node));
    }
    while (search->may_close || search->untried > 0) {
        search->may_close =
            search->may_close ? close_spare_site(search, node) : try_next_candidate(search, node);
        TRY(pause_if_due(search, node));
    }
    if (search->open->problem->is_sparse) {
        /* The caller reads the closing losses, in which tallies leave rounding errors. */
        take_stock(search);
    }
    search->finished = true;
    return offer(search, node);
}
