/* One pass over a candidate's row prices its swap with every open site at once (Whitaker, 1983).
   Figures here only steer: whatever is offered is scored afresh. */
#include "problems/location/interchange.h"

#include "numeric/reals.h"

/* Rows read between two polls. */
enum {
    POLL_ROWS = 16
};

static dc_status open_interchange(void *workspace, node *at)
{
    interchange *search = workspace;
    int32_t site_count = at->oracle->n;
    search->closing_loss = ARENA_NEW(&search->memory, double, site_count + 1);
    search->regained = ARENA_NEW(&search->memory, double, site_count + 1);
    search->candidates = ARENA_NEW(&search->memory, int32_t, site_count);
    search->queue.entries = ARENA_NEW(&search->memory, heap_entry, site_count);
    TRY(arena_check(&search->memory));
    /* Index -1 takes the figures of clients without a site. */
    search->closing_loss++;
    search->regained++;
    cursor *opened = NULL;
    TRY(cursor_open(at->oracle, at->memory.meter, at->unit, &opened));
    search->open = (service *)opened;
    return DC_OK;
}

static void close_interchange(void *workspace)
{
    cursor_close((cursor *)((interchange *)workspace)->open);
}

const workspace_type interchange_type = {sizeof(interchange), open_interchange, close_interchange};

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
    search->cost = cost;
    search->work += 8 * (int64_t)open->problem->client_count;
}

void interchange_start(interchange *search, const int32_t *sites, int32_t count, bool build)
{
    service_move(search->open, sites, count);
    take_stock(search);
    search->work += 8 * (int64_t)count * search->open->problem->client_count;
    search->next = 0;
    search->untried = search->candidate_count;
    search->building = build;
    search->queue.count = 0;
    for (int32_t i = 0; build && i < search->candidate_count; i++) {
        if (!cursor_holds(&search->open->base, search->candidates[i])) {
            heap_push(&search->queue, (heap_entry){INFINITY, search->candidates[i], -1});
        }
    }
}

/* Gains only fall, so a site whose fresh gain tops the others' stale ones is the best. */
static dc_status build(interchange *search, node *at)
{
    cursor *open = &search->open->base;
    const interval_mark *limits = &at->root->now;
    heap *queue = &search->queue;
    for (int32_t rows = 1; queue->count > 0 && open->count < limits->at_most; rows++) {
        heap_entry best = queue->entries[0];
        if (best.stamp != open->count) {
            double gain = service_opening_gain(search->open, best.element);
            heap_sink(queue, 0, (heap_entry){gain, best.element, open->count});
        } else if (best.key > 0 || open->count < limits->at_least || open->count == 0) {
            cursor_flip(open, heap_pop(queue).element);
        } else {
            break;
        }
        if (rows % POLL_ROWS == 0) {
            TRY(node_poll(at));
        }
    }
    search->building = false;
    take_stock(search);
    return DC_OK;
}

/* Opens one site, closes one, or both; -1 stands for neither. */
typedef struct exchange {
    int32_t opened;
    int32_t closed;
    double gain;
} exchange;

/* Adds to an exchange the best site to close, if that gains more than `best` does. */
static exchange with_best_closing(interchange *search, const node *at, exchange opening,
                                  exchange best)
{
    const cursor *open = &search->open->base;
    for (int32_t i = 0; i < open->count; i++) {
        int32_t site = open->items[i];
        double gain = opening.gain + search->open->problem->fixed[site] -
                      (search->closing_loss[site] - search->regained[site]);
        search->regained[site] = 0;
        if (gain > best.gain && interval_is_free(at->root, site)) {
            best = (exchange){opening.opened, site, gain};
        }
    }
    return best;
}

static exchange best_exchange_with(interchange *search, const node *at, int32_t site)
{
    const service *open = search->open;
    site_row row = location_row(open->problem, site, open->row_scratch);
    int32_t count = row_places_below(open->kernels, row, open->second_cost, open->places);
    exchange opening = {site, -1, -open->problem->fixed[site]};
    for (int32_t i = 0; i < count; i++) {
        int32_t client = row_client(row, open->places[i]);
        double cost = row.costs[open->places[i]];
        double served_at = greater(cost, open->first_cost[client]);
        opening.gain += served_at - cost;
        search->regained[open->first_site[client]] += open->second_cost[client] - served_at;
    }
    search->work += 2 * (int64_t)row.count + 16 * (int64_t)(count + open->base.count);
    bool may_open = open->base.count < at->root->now.at_most && opening.gain > 0;
    return with_best_closing(search, at, opening, may_open ? opening : (exchange){-1, -1, 0});
}

static void flip_both(interchange *search, int32_t first, int32_t second)
{
    if (first >= 0) {
        cursor_flip(&search->open->base, first);
    }
    if (second >= 0) {
        cursor_flip(&search->open->base, second);
        search->work += 32 * (int64_t)search->open->problem->client_count;
    }
    take_stock(search);
}

/* A gain may be mere rounding, so the exchange stays only if the total really falls. */
static bool make(interchange *search, exchange chosen)
{
    double before = search->cost;
    if (chosen.gain <= rounding_error(16, fabs(before))) {
        return false;
    }
    flip_both(search, chosen.opened, chosen.closed);
    if (search->cost >= before) {
        flip_both(search, chosen.closed, chosen.opened);
        search->cost = before;
        return false;
    }
    search->untried = search->candidate_count;
    return true;
}

static void close_spare_sites(interchange *search, const node *at)
{
    const exchange none = {-1, -1, 0};
    const cursor *open = &search->open->base;
    while (open->count > 1 && open->count > at->root->now.at_least &&
           make(search, with_best_closing(search, at, none, none))) {
    }
}

static dc_status offer(const interchange *search, node *at)
{
    const cursor *open = &search->open->base;
    /* The slack keeps the best solution from being scored again for a rounding error. */
    return node_offer(at, open->items, open->count,
                      -search->cost - rounding_error(16, fabs(search->cost)));
}

dc_status interchange_run(interchange *search, node *at)
{
    if (search->building) {
        TRY(build(search, at));
    }
    if (at->best.score == -INFINITY) {
        TRY(offer(search, at));
    }
    if (search->untried == search->candidate_count) {
        close_spare_sites(search, at);
    }
    while (search->untried > 0) {
        int32_t site = search->candidates[search->next];
        search->next = (search->next + 1) % search->candidate_count;
        search->untried--;
        if (!cursor_holds(&search->open->base, site) &&
            make(search, best_exchange_with(search, at, site))) {
            close_spare_sites(search, at);
        } else if (search->untried % POLL_ROWS == POLL_ROWS - 1) {
            TRY(node_poll(at));
        }
    }
    return offer(search, at);
}
