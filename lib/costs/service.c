/* Keeps each client's two cheapest open sites, as Whitaker (1983) does, so that any site's gain
   takes one pass over its column. Opening a site touches only the clients for which it is one of
   the two cheapest; closing one undoes that if it was the latest to open, and otherwise looks those
   clients up again. */
#include "costs/service.h"

#include "core/tuning.h"
#include "numeric/reals.h"

/* The trail holds so many changes a client, which is enough for thousands of dense sites. */
enum {
    TRAIL_FACTOR = 16
};

static nearest_pair nearest_of(const service *served, int32_t client)
{
    return (nearest_pair){{served->first_site[client], served->second_site[client]},
                          {served->first_cost[client], served->second_cost[client]}};
}

static void set_nearest(service *served, int32_t client, nearest_pair nearest)
{
    ASSERT(nearest.cost[0] <= nearest.cost[1]);
    served->first_site[client] = nearest.site[0];
    served->second_site[client] = nearest.site[1];
    served->first_cost[client] = nearest.cost[0];
    served->second_cost[client] = nearest.cost[1];
}

static nearest_pair no_site(const service *served, int32_t client)
{
    return (nearest_pair){{-1, -1}, {served->unserved[client], served->unserved[client]}};
}

static void forget_trail(service *served)
{
    served->trail_count = 0;
    served->last_opened = -1;
}

static void serve_nobody(service *served)
{
    forget_trail(served);
    for (int32_t client = 0; client < served->problem->client_count; client++) {
        set_nearest(served, client, no_site(served, client));
    }
}

static dc_status open_service(set_cursor *cursor)
{
    service *served = (service *)cursor;
    const location *problem = (const location *)cursor->oracle;
    served->problem = problem;
    served->unserved = problem->unserved;
    served->kernels = CHOOSE_KERNELS(cost_kernels, cursor->unit);
    served->first_site = ARENA_NEW(&cursor->memory, int32_t, problem->padded_count);
    served->second_site = ARENA_NEW(&cursor->memory, int32_t, problem->padded_count);
    served->first_cost = ARENA_NEW(&cursor->memory, double, problem->padded_count);
    served->second_cost = ARENA_NEW(&cursor->memory, double, problem->padded_count);
    served->column_scratch = ARENA_NEW(&cursor->memory, double, problem->padded_count);
    served->places = ARENA_NEW(&cursor->memory, int32_t, problem->padded_count);
    served->trail_room =
        (int32_t)lesser(TRAIL_FACTOR * (problem->padded_count + 1.0), tuning.costs_most_trail);
    served->trail = ARENA_NEW(&cursor->memory, service_change, served->trail_room);
    served->waiting = ARENA_NEW(&cursor->memory, int32_t, cursor->oracle->n);
    served->is_waiting = ARENA_NEW(&cursor->memory, bool, cursor->oracle->n);
    TRY(arena_check(&cursor->memory));
    served->prompt_flips = problem->columns_a_slice;
    cursor->add_batch =
        cursor->add_batch < problem->columns_a_slice ? cursor->add_batch : problem->columns_a_slice;
    cursor->remove_batch = cursor->add_batch;
    serve_nobody(served);
    return DC_OK;
}

static void open_site(service *served, int32_t site)
{
    site_column column = location_column(served->problem, site, served->column_scratch);
    int32_t count =
        column_places_below(served->kernels, column, served->second_cost, served->places);
    bool recorded = count < served->trail_room - served->trail_count;
    if (recorded) {
        served->trail[served->trail_count++] =
            (service_change){-1, {.site = {served->last_opened}}};
        served->last_opened = site;
    } else {
        forget_trail(served);
    }
    for (int32_t i = 0; i < count; i++) {
        int32_t client = column_client(column, served->places[i]);
        nearest_pair nearest = nearest_of(served, client);
        if (recorded) {
            served->trail[served->trail_count++] = (service_change){client, nearest};
        }
        if (nearest.site[0] != site) { /* a closing may have found a site that still waited */
            nearest_consider(&nearest, site, column.costs[served->places[i]]);
            set_nearest(served, client, nearest);
        }
    }
}

static void undo_opening(service *served)
{
    const service_change *change = &served->trail[served->trail_count - 1];
    for (; change->client >= 0; change--) {
        set_nearest(served, change->client, change->before);
    }
    served->last_opened = change->before.site[0];
    served->trail_count = (int32_t)(change - served->trail);
}

static void close_site(service *served, int32_t site)
{
    const location *problem = served->problem;
    site_column column = problem->is_sparse ? location_column(problem, site, NULL)
                                            : (site_column){.count = problem->client_count};
    forget_trail(served);
    for (int32_t place = 0; place < column.count; place++) {
        int32_t client = column_client(column, place);
        if (served->first_site[client] == site || served->second_site[client] == site) {
            nearest_pair nearest = no_site(served, client);
            problem->store->nearest(problem, client, served->base.items, served->base.count,
                                    served->base.place, &nearest);
            set_nearest(served, client, nearest);
        }
    }
}

static void let_wait(service *served, int32_t site)
{
    if (!served->is_waiting[site]) {
        int64_t place = (int64_t)served->first_waiting + served->waiting_count++;
        served->waiting[place % served->problem->base.n] = site;
        served->is_waiting[site] = true;
    }
}

static int32_t next_waiting(service *served)
{
    int32_t site = served->waiting[served->first_waiting];
    served->first_waiting = (served->first_waiting + 1) % served->problem->base.n;
    served->waiting_count--;
    served->is_waiting[site] = false;
    return site;
}

static void flip_site(set_cursor *cursor, int32_t site)
{
    service *served = (service *)cursor;
    if (served->waiting_count > 0 || (!served->never_waits && served->prompt_flips-- <= 0)) {
        let_wait(served, site);
    } else if (cursor_holds(cursor, site)) {
        open_site(served, site);
    } else if (site == served->last_opened) {
        undo_opening(served);
    } else {
        close_site(served, site);
    }
}

/* A client's pair is always that of some set which differs from the cursor's only in waiting sites.
   So each of those need only be brought to its present side, however often it was flipped. */
static dc_status prepare_service(set_cursor *cursor, bool removals, bool *ready)
{
    (void)removals;
    service *served = (service *)cursor;
    served->prompt_flips = served->problem->columns_a_slice;
    for (int32_t left = served->prompt_flips; left > 0 && served->waiting_count > 0; left--) {
        int32_t site = next_waiting(served);
        if (cursor_holds(cursor, site)) {
            open_site(served, site);
        } else {
            close_site(served, site);
        }
        forget_trail(served);
    }
    *ready = served->waiting_count == 0;
    return DC_OK;
}

void service_catch_up(service *served)
{
    for (bool ready = false; !ready;) {
        (void)prepare_service(&served->base, false, &ready);
    }
}

void service_move(service *served, const int32_t *sites, int32_t count)
{
    /* Opening every site anew is cheaper than closing even a few. */
    served->base.count = 0;
    serve_nobody(served);
    while (served->waiting_count > 0) {
        next_waiting(served);
    }
    for (int32_t i = 0; i < count; i++) {
        let_wait(served, sites[i]);
        cursor_flip(&served->base, sites[i]);
    }
}

static bool is_stranded(const service *served, int32_t client, const int32_t *site_of)
{
    return site_of[client] < 0 && served->problem->fallback[client] == INFINITY;
}

static double total_by_columns(const service *served)
{
    accurate_sum total = {0};
    for (int32_t i = 0; i < served->base.count; i++) {
        int32_t site = served->base.items[i];
        site_column column = location_column(served->problem, site, served->column_scratch);
        for (int32_t place = 0; place < column.count; place++) {
            if (served->first_site[column_client(column, place)] == site) {
                accurate_add(&total, column.costs[place]);
            }
        }
        accurate_add(&total, served->problem->fixed[site]);
    }
    return accurate_total(total);
}

static dc_status score_service(set_cursor *cursor, double *score)
{
    service *served = (service *)cursor;
    service_catch_up(served);
    if (location_serves_few(served->problem, cursor->items, cursor->count)) {
        *score = -total_by_columns(served);
        return DC_OK;
    }
    for (int32_t client = 0; client < served->problem->client_count; client++) {
        if (is_stranded(served, client, served->first_site)) {
            *score = -INFINITY;
            return DC_OK;
        }
    }
    *score = -location_total(served->problem, cursor->items, cursor->count, served->first_cost);
    return DC_OK;
}

/* Compiles without a branch. */
static inline double saving_at(const service *served, site_column column, int32_t place)
{
    double cost = served->first_cost[column.clients[place]];
    return cost - lesser(cost, column.costs[place]);
}

double service_opening_gain(const service *served, int32_t site)
{
    const location *problem = served->problem;
    if (served->base.count == 0 && problem->lone_savings != NULL &&
        served->unserved == problem->unserved) {
        return problem->lone_savings[site] - problem->fixed[site];
    }
    site_column column = location_column(problem, site, served->column_scratch);
    if (column.clients == NULL) {
        return served->kernels->saving(column.costs, served->first_cost, problem->padded_count) -
               problem->fixed[site];
    }
    double even = column.count % 2 != 0 ? saving_at(served, column, column.count - 1) : 0;
    double odd = 0;
    for (int32_t place = 0; place + 1 < column.count; place += 2) {
        even += saving_at(served, column, place);
        odd += saving_at(served, column, place + 1);
    }
    return even + odd - problem->fixed[site];
}

static double closing_gain(const service *served, int32_t site)
{
    site_column column = location_column(served->problem, site, served->column_scratch);
    double loss = 0;
    for (int32_t place = 0; place < column.count; place++) {
        int32_t client = column_client(column, place);
        if (served->first_site[client] != site) {
            continue;
        }
        if (is_stranded(served, client, served->second_site)) {
            return -INFINITY;
        }
        loss += served->second_cost[client] - served->first_cost[client];
    }
    return served->problem->fixed[site] - loss;
}

static dc_status site_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                            double *gains)
{
    service *served = (service *)cursor;
    service_catch_up(served);
    for (int32_t i = 0; i < count; i++) {
        gains[i] = cursor_holds(cursor, candidates[i])
                       ? closing_gain(served, candidates[i])
                       : service_opening_gain(served, candidates[i]);
    }
    return DC_OK;
}

/* The location function by term (Nemhauser and Wolsey, 1981, Theorem 8): one for each client, and
   the fixed costs last. A client without a site is charged `unserved`, so every term has a value.
 */
static int32_t count_terms(const set_cursor *cursor)
{
    return ((const service *)cursor)->problem->client_count + 1;
}

static dc_status term_scores(set_cursor *cursor, double *scores)
{
    service *served = (service *)cursor;
    service_catch_up(served);
    const location *problem = served->problem;
    for (int32_t client = 0; client < problem->client_count; client++) {
        scores[client] = -served->first_cost[client];
    }
    accurate_sum fixed = {0};
    for (int32_t i = 0; i < cursor->count; i++) {
        accurate_add(&fixed, problem->fixed[cursor->items[i]]);
    }
    scores[problem->client_count] = -accurate_total(fixed);
    return DC_OK;
}

static dc_status term_gains(set_cursor *cursor, int32_t site, double *gains)
{
    service *served = (service *)cursor;
    service_catch_up(served);
    const location *problem = served->problem;
    bool closing = cursor_holds(cursor, site);
    for (int32_t client = 0; client < problem->client_count; client++) {
        bool moves = closing && served->first_site[client] == site;
        gains[client] = moves ? served->first_cost[client] - served->second_cost[client] : 0;
    }
    gains[problem->client_count] = closing ? problem->fixed[site] : -problem->fixed[site];
    if (!closing) {
        site_column column = location_column(problem, site, served->column_scratch);
        for (int32_t entry = 0; entry < column.count; entry++) {
            int32_t client = column_client(column, entry);
            gains[client] = greater(0, served->first_cost[client] - column.costs[entry]);
        }
    }
    return DC_OK;
}

static const term_ops service_term_ops = {count_terms, term_scores, term_gains};

const cursor_ops service_cursor_ops = {
    .size = sizeof(service),
    .open = open_service,
    .flip = flip_site,
    .score = score_service,
    .gains = site_gains,
    .prepare = prepare_service,
    .terms = &service_term_ops,
};
