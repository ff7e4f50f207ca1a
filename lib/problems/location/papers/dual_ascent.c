/* The paper always raises the first client among those tied at the fewest sites. Rounds in which
   each client passes one site give the same order, as a tie is a step of 0. */
#include "problems/location/papers/bilde_krarup.h"

#include "numeric/reals.h"

void dual_ascent_open(dual_ascent *prices, const location *problem, arena *memory)
{
    prices->slack = ARENA_NEW(memory, double, problem->base.n);
    prices->rising = ARENA_NEW(memory, rising_client, problem->client_count);
}

/* Adds up the steps from a client's place to its next site that is not closed, and moves there. */
static double climb_closed(const dual_ascent *prices, rising_client *place)
{
    const hammer *terms = prices->terms;
    int64_t start = terms->start[place->client];
    int64_t end = terms->start[place->client + 1];
    int64_t link = start + place->reached;
    double height = 0;
    for (; link < end && prices->slack[terms->site[link]] == INFINITY; link++) {
        height += terms->step[link];
    }
    place->reached = (int32_t)(link - start);
    return height;
}

void dual_ascent_begin(dual_ascent *prices, const hammer *terms, const int8_t *side)
{
    const location *problem = terms->problem;
    *prices = (dual_ascent){.terms = terms,
                            .slack = prices->slack,
                            .rising = prices->rising,
                            .rising_count = problem->client_count,
                            .first_marked = -1};
    for (int32_t site = 0; site < problem->base.n; site++) {
        double fixed = problem->fixed[site];
        if (side[site] == DC_OUT) {
            prices->slack[site] = INFINITY;
            continue;
        }
        /* A negative fixed cost is at best collected. */
        double paid = side[site] == DC_IN ? fixed : lesser(fixed, 0);
        prices->fixed_paid += paid;
        prices->slack[site] = fixed - paid;
        if (side[site] == DC_FREE && fixed <= 0 && prices->first_marked < 0) {
            prices->first_marked = site;
        }
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        prices->rising[client] = (rising_client){client, 0};
        prices->risen += climb_closed(prices, &prices->rising[client]);
    }
}

/* Returns whether the client may rise further. */
static bool raise_client(dual_ascent *prices, rising_client *place)
{
    const hammer *terms = prices->terms;
    int64_t start = terms->start[place->client];
    if (start + place->reached == terms->start[place->client + 1]) {
        return false;
    }
    const int32_t *sites = terms->site + start;
    int32_t count = ++place->reached;
    double room = INFINITY;
    for (int32_t i = 0; i < count; i++) {
        room = lesser(room, prices->slack[sites[i]]);
    }
    if (room == 0) {
        return false;
    }
    double rise = lesser(room, terms->step[start + count - 1] + climb_closed(prices, place));
    for (int32_t i = 0; i < count; i++) {
        prices->slack[sites[i]] -= rise;
        if (prices->slack[sites[i]] == 0 && prices->first_marked < 0) {
            prices->first_marked = sites[i];
        }
    }
    prices->risen += rise;
    prices->rises++;
    return rise < room;
}

void dual_ascent_round(dual_ascent *prices)
{
    int32_t kept = 0;
    for (int32_t i = 0; i < prices->rising_count; i++) {
        rising_client place = prices->rising[i];
        if (raise_client(prices, &place)) {
            prices->rising[kept++] = place;
        }
    }
    prices->rising_count = kept;
}

double dual_ascent_bound(const dual_ascent *prices)
{
    const hammer *terms = prices->terms;
    double bound = terms->constant + prices->fixed_paid + prices->risen;
    if (bound == INFINITY) {
        return INFINITY;
    }
    return bound - hammer_error(terms, prices->rises, terms->magnitude + prices->risen);
}
