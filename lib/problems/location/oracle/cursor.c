/* Opening a site touches only the clients for which it is one of the two cheapest; closing one
   undoes that if it was the latest to open, and otherwise looks those clients up again. */
#include "problems/location/oracle/cursor.h"

#include "numeric/reals.h"
#include "numeric/simd.h"

/* The trail holds so many changes a client, which is enough for thousands of dense sites. */
enum {
    TRAIL_FACTOR = 16,
    MOST_TRAIL = 1 << 16
};

double location_total(const location *problem, const int32_t *sites, int32_t count,
                      const double *cost_of)
{
    accurate_sum total = {0};
    for (int32_t client = 0; client < problem->client_count; client++) {
        if (cost_of[client] == INFINITY) {
            return INFINITY;
        }
        accurate_add(&total, cost_of[client]);
    }
    for (int32_t i = 0; i < count; i++) {
        accurate_add(&total, problem->fixed[sites[i]]);
    }
    return accurate_total(total);
}

bool location_serves_few(const location *problem, const int32_t *sites, int32_t count)
{
    /* A client reached through a row takes about as long as this many read in order. */
    const int64_t scatter_work = 4;
    int64_t work = 0;
    for (int32_t i = 0; problem->optional && i < count && work < problem->client_count; i++) {
        work += scatter_work * location_row_length(problem, sites[i]);
    }
    return problem->optional && work < problem->client_count;
}

const double *location_full_row(const location *problem, int32_t site, double *scratch)
{
    site_row row = location_row(problem, site, scratch);
    if (row.clients == NULL) {
        return row.costs;
    }
    for (int32_t client = 0; client < problem->padded_count; client++) {
        scratch[client] = INFINITY;
    }
    for (int32_t place = 0; place < row.count; place++) {
        scratch[row.clients[place]] = row.costs[place];
    }
    return scratch;
}

int32_t row_places_below(const location_kernels *kernels, site_row row, const double *levels,
                         int32_t *places)
{
    if (row.clients == NULL) {
        return kernels->below(row.costs, levels, simd_padded(row.count), places);
    }
    int32_t count = 0;
    for (int32_t place = 0; place < row.count; place++) {
        places[count] = place;
        count += row.costs[place] < levels[row.clients[place]];
    }
    return count;
}

static nearest_pair nearest_of(const service *open, int32_t client)
{
    return (nearest_pair){{open->first_site[client], open->second_site[client]},
                          {open->first_cost[client], open->second_cost[client]}};
}

static void set_nearest(service *open, int32_t client, nearest_pair nearest)
{
    open->first_site[client] = nearest.site[0];
    open->second_site[client] = nearest.site[1];
    open->first_cost[client] = nearest.cost[0];
    open->second_cost[client] = nearest.cost[1];
}

static nearest_pair no_site(const service *open, int32_t client)
{
    return (nearest_pair){{-1, -1}, {open->unserved[client], open->unserved[client]}};
}

static void forget_trail(service *open)
{
    open->trail_count = 0;
    open->last_opened = -1;
}

static void serve_nobody(service *open)
{
    forget_trail(open);
    for (int32_t client = 0; client < open->problem->client_count; client++) {
        set_nearest(open, client, no_site(open, client));
    }
}

static dc_status open_service(set_cursor *cursor)
{
    service *open = (service *)cursor;
    const location *problem = (const location *)cursor->oracle;
    open->problem = problem;
    open->unserved = problem->unserved;
    open->kernels = CHOOSE_KERNELS(location_kernels, cursor->unit);
    open->first_site = ARENA_NEW(&cursor->memory, int32_t, problem->padded_count);
    open->second_site = ARENA_NEW(&cursor->memory, int32_t, problem->padded_count);
    open->first_cost = ARENA_NEW(&cursor->memory, double, problem->padded_count);
    open->second_cost = ARENA_NEW(&cursor->memory, double, problem->padded_count);
    open->row_scratch = ARENA_NEW(&cursor->memory, double, problem->padded_count);
    open->places = ARENA_NEW(&cursor->memory, int32_t, problem->padded_count);
    open->trail_room = (int32_t)lesser(TRAIL_FACTOR * (problem->padded_count + 1.0), MOST_TRAIL);
    open->trail = ARENA_NEW(&cursor->memory, service_change, open->trail_room);
    open->waiting = ARENA_NEW(&cursor->memory, int32_t, cursor->oracle->n);
    open->is_waiting = ARENA_NEW(&cursor->memory, bool, cursor->oracle->n);
    TRY(arena_check(&cursor->memory));
    open->prompt_flips = problem->rows_a_slice;
    cursor->add_batch =
        cursor->add_batch < problem->rows_a_slice ? cursor->add_batch : problem->rows_a_slice;
    cursor->remove_batch = cursor->add_batch;
    serve_nobody(open);
    return DC_OK;
}

static void open_site(service *open, int32_t site)
{
    site_row row = location_row(open->problem, site, open->row_scratch);
    int32_t count = row_places_below(open->kernels, row, open->second_cost, open->places);
    bool recorded = count < open->trail_room - open->trail_count;
    if (recorded) {
        open->trail[open->trail_count++] = (service_change){-1, {.site = {open->last_opened}}};
        open->last_opened = site;
    } else {
        forget_trail(open);
    }
    for (int32_t i = 0; i < count; i++) {
        int32_t client = row_client(row, open->places[i]);
        nearest_pair nearest = nearest_of(open, client);
        if (recorded) {
            open->trail[open->trail_count++] = (service_change){client, nearest};
        }
        if (nearest.site[0] != site) { /* a closing may have found a site that still waited */
            nearest_consider(&nearest, site, row.costs[open->places[i]]);
            set_nearest(open, client, nearest);
        }
    }
}

static void undo_opening(service *open)
{
    const service_change *change = &open->trail[open->trail_count - 1];
    for (; change->client >= 0; change--) {
        set_nearest(open, change->client, change->before);
    }
    open->last_opened = change->before.site[0];
    open->trail_count = (int32_t)(change - open->trail);
}

static void close_site(service *open, int32_t site)
{
    const location *problem = open->problem;
    site_row row = problem->is_sparse ? location_row(problem, site, NULL)
                                      : (site_row){.count = problem->client_count};
    forget_trail(open);
    for (int32_t place = 0; place < row.count; place++) {
        int32_t client = row_client(row, place);
        if (open->first_site[client] == site || open->second_site[client] == site) {
            nearest_pair nearest = no_site(open, client);
            problem->store->nearest(problem, client, open->base.items, open->base.count,
                                    open->base.place, &nearest);
            set_nearest(open, client, nearest);
        }
    }
}

static void let_wait(service *open, int32_t site)
{
    if (!open->is_waiting[site]) {
        int64_t place = (int64_t)open->first_waiting + open->waiting_count++;
        open->waiting[place % open->problem->base.n] = site;
        open->is_waiting[site] = true;
    }
}

static int32_t next_waiting(service *open)
{
    int32_t site = open->waiting[open->first_waiting];
    open->first_waiting = (open->first_waiting + 1) % open->problem->base.n;
    open->waiting_count--;
    open->is_waiting[site] = false;
    return site;
}

static void flip_site(set_cursor *cursor, int32_t site)
{
    service *open = (service *)cursor;
    if (open->waiting_count > 0 || (!open->never_waits && open->prompt_flips-- <= 0)) {
        let_wait(open, site);
    } else if (cursor_holds(cursor, site)) {
        open_site(open, site);
    } else if (site == open->last_opened) {
        undo_opening(open);
    } else {
        close_site(open, site);
    }
}

/* A client's pair is always that of some set which differs from the cursor's only in waiting sites.
   So each of those need only be brought to its present side, however often it was flipped. */
static dc_status prepare_service(set_cursor *cursor, bool removals, bool *ready)
{
    (void)removals;
    service *open = (service *)cursor;
    open->prompt_flips = open->problem->rows_a_slice;
    for (int32_t left = open->prompt_flips; left > 0 && open->waiting_count > 0; left--) {
        int32_t site = next_waiting(open);
        (cursor_holds(cursor, site) ? open_site : close_site)(open, site);
        forget_trail(open);
    }
    *ready = open->waiting_count == 0;
    return DC_OK;
}

void service_catch_up(service *open)
{
    for (bool ready = false; !ready;) {
        (void)prepare_service(&open->base, false, &ready);
    }
}

void service_move(service *open, const int32_t *sites, int32_t count)
{
    /* Opening every site anew is cheaper than closing even a few. */
    open->base.count = 0;
    serve_nobody(open);
    while (open->waiting_count > 0) {
        next_waiting(open);
    }
    for (int32_t i = 0; i < count; i++) {
        let_wait(open, sites[i]);
        cursor_flip(&open->base, sites[i]);
    }
}

static bool is_stranded(const service *open, int32_t client, const int32_t *site_of)
{
    return site_of[client] < 0 && open->problem->fallback[client] == INFINITY;
}

static double total_by_rows(const service *open)
{
    accurate_sum total = {0};
    for (int32_t i = 0; i < open->base.count; i++) {
        int32_t site = open->base.items[i];
        site_row row = location_row(open->problem, site, open->row_scratch);
        for (int32_t place = 0; place < row.count; place++) {
            if (open->first_site[row_client(row, place)] == site) {
                accurate_add(&total, row.costs[place]);
            }
        }
        accurate_add(&total, open->problem->fixed[site]);
    }
    return accurate_total(total);
}

static dc_status score_service(set_cursor *cursor, double *score)
{
    service *open = (service *)cursor;
    service_catch_up(open);
    if (location_serves_few(open->problem, cursor->items, cursor->count)) {
        *score = -total_by_rows(open);
        return DC_OK;
    }
    for (int32_t client = 0; client < open->problem->client_count; client++) {
        if (is_stranded(open, client, open->first_site)) {
            *score = -INFINITY;
            return DC_OK;
        }
    }
    *score = -location_total(open->problem, cursor->items, cursor->count, open->first_cost);
    return DC_OK;
}

/* Compiles without a branch. */
static inline double saving_at(const service *open, site_row row, int32_t place)
{
    double cost = open->first_cost[row.clients[place]];
    return cost - lesser(cost, row.costs[place]);
}

double service_opening_gain(const service *open, int32_t site)
{
    const location *problem = open->problem;
    if (open->base.count == 0 && problem->lone_savings != NULL &&
        open->unserved == problem->unserved) {
        return problem->lone_savings[site] - problem->fixed[site];
    }
    site_row row = location_row(problem, site, open->row_scratch);
    if (row.clients == NULL) {
        return open->kernels->saving(row.costs, open->first_cost, problem->padded_count) -
               problem->fixed[site];
    }
    double even = row.count % 2 != 0 ? saving_at(open, row, row.count - 1) : 0;
    double odd = 0;
    for (int32_t place = 0; place + 1 < row.count; place += 2) {
        even += saving_at(open, row, place);
        odd += saving_at(open, row, place + 1);
    }
    return even + odd - problem->fixed[site];
}

static double closing_gain(const service *open, int32_t site)
{
    site_row row = location_row(open->problem, site, open->row_scratch);
    double loss = 0;
    for (int32_t place = 0; place < row.count; place++) {
        int32_t client = row_client(row, place);
        if (open->first_site[client] != site) {
            continue;
        }
        if (is_stranded(open, client, open->second_site)) {
            return -INFINITY;
        }
        loss += open->second_cost[client] - open->first_cost[client];
    }
    return open->problem->fixed[site] - loss;
}

static dc_status site_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                            double *gains)
{
    service *open = (service *)cursor;
    service_catch_up(open);
    for (int32_t i = 0; i < count; i++) {
        gains[i] = cursor_holds(cursor, candidates[i]) ? closing_gain(open, candidates[i])
                                                       : service_opening_gain(open, candidates[i]);
    }
    return DC_OK;
}

const cursor_ops service_cursor_ops = {
    .size = sizeof(service),
    .open = open_service,
    .flip = flip_site,
    .score = score_service,
    .gains = site_gains,
    .prepare = prepare_service,
    .terms = &service_term_ops,
};
