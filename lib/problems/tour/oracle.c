/* The tour oracle: its costs, and the public functions on it. */
#include "core/digest.h"
#include "core/text.h"
#include "numeric/reals.h"
#include "oracle/scoring.h"
#include "problems/tour/tour.h"

#include <dc/tour.h>

/* Sums of costs and multipliers stay far from overflow. */
static const double LARGEST_COST = 1e100;

static dc_status score_tour(const dc_oracle *oracle, const int32_t *items, int32_t count,
                            double *score)
{
    const tour_oracle *tour = (const tour_oracle *)oracle;
    bool usable = tour_trace(tour, items, count, NULL);
    accurate_sum length = {0};
    for (int32_t i = 0; usable && i < count; i++) {
        usable = tour_cost(tour, items[i]) < INFINITY;
        accurate_add(&length, usable ? tour_cost(tour, items[i]) : 0);
    }
    *score = usable ? 0 - accurate_total(length) : -INFINITY;
    return DC_OK;
}

static const oracle_family tour_family = {
    .kind = "tour",
    .score = score_tour,
    .cursor = &scoring_cursor_ops,
    .registry = &tour_registry,
    .no_solution = "no tour through all the cities is left by the usable arcs and the constraints",
};

static dc_status check_costs(int32_t n, const double *costs, bool *symmetric)
{
    *symmetric = true;
    for (int32_t from = 0; from < n; from++) {
        for (int32_t to = 0; to < n; to++) {
            double cost = costs[from * n + to];
            if (from != to && cost != INFINITY && !(fabs(cost) <= LARGEST_COST)) {
                return FAIL(DC_ERROR_ARGUMENT,
                            "the cost from city %d to city %d (counting from 0) is %s; it must be "
                            "from -1e100 to 1e100, or infinity for an arc that cannot be used",
                            from, to, number_text(cost));
            }
            *symmetric &= from == to || cost == costs[to * n + from];
        }
    }
    return DC_OK;
}

static double mean_of_cheapest_two(const double *costs, int32_t count)
{
    double cheapest = INFINITY;
    double second = INFINITY;
    for (int32_t i = 0; i < count; i++) {
        second = lesser(second, greater(cheapest, costs[i]));
        cheapest = lesser(cheapest, costs[i]);
    }
    return (cheapest + second) / 2;
}

static dc_status fill(tour_oracle *tour, const double *costs)
{
    int32_t n = tour->cities;
    dc_oracle *base = &tour->base;
    tour->costs = ARENA_NEW(&base->memory, double, n *n);
    tour->ends = ARENA_NEW(&base->memory, link_ends, base->n);
    TRY(arena_check(&base->memory));
    unit_finder units = {0};
    double longest = 0;
    int32_t element = 0;
    for (int32_t from = 0; from < n; from++) {
        double *row = tour->costs + (size_t)from * (size_t)n;
        double least = 0;
        double most = 0;
        for (int32_t to = 0; to < n; to++) {
            row[to] = from == to ? INFINITY : costs[from * n + to];
            least = lesser(least, row[to]);
            most = row[to] < INFINITY ? greater(most, fabs(row[to])) : most;
            if (tour->on_edges ? from < to : from != to) {
                tour->ends[element++] = (link_ends){(int16_t)from, (int16_t)to};
            }
        }
        tour->refunds -= least;
        tour->nearest += mean_of_cheapest_two(row, n);
        longest += most;
        unit_finder_add(&units, row, (size_t)n);
        base->digest += digest_row(0, from, row, n);
    }
    tour->longest = longest;
    base->unit = unit_finder_result(units, longest);
    base->grain = unit_finder_grain(units, longest);
    base->cancelled = tour->refunds;
    base->not_submodular = true;
    base->at_least = base->at_most = tour_size(tour);
    base->warm_start_size = tour_warm_start_size(n);
    return DC_OK;
}

dc_status dc_tour_create(int32_t city_count, const double *costs, dc_oracle **out)
{
    REQUIRE_OUT(out);
    if (city_count < 1 || city_count > MOST_CITIES) {
        return FAIL(DC_ERROR_ARGUMENT, "a tour has 1 to %d cities, not %d", MOST_CITIES,
                    city_count);
    }
    REQUIRE(costs);
    bool symmetric = false;
    TRY(check_costs(city_count, costs, &symmetric));
    bool on_edges = symmetric && city_count >= 3;
    int32_t elements = city_count * (city_count - 1) / (on_edges ? 2 : 1);
    tour_oracle *tour = NULL;
    TRY(oracle_create(&tour_family, sizeof *tour, elements, DC_MINIMIZE, &tour));
    tour->cities = city_count;
    tour->on_edges = on_edges;
    return oracle_finish(&tour->base, fill(tour, costs), out);
}

int32_t dc_tour_city_count(const dc_oracle *oracle)
{
    return oracle != NULL && oracle->family == &tour_family ? ((const tour_oracle *)oracle)->cities
                                                            : -1;
}

static dc_status as_tour(const dc_oracle *oracle, const tour_oracle **tour)
{
    if (oracle->family != &tour_family) {
        return FAIL(DC_ERROR_ARGUMENT, "a %s oracle has no cities", oracle->family->kind);
    }
    *tour = (const tour_oracle *)oracle;
    return DC_OK;
}

dc_status dc_tour_element(const dc_oracle *oracle, int32_t from, int32_t to, int32_t *element)
{
    REQUIRE(oracle);
    REQUIRE(element);
    const tour_oracle *tour = NULL;
    TRY(as_tour(oracle, &tour));
    if (from == to || from < 0 || to < 0 || from >= tour->cities || to >= tour->cities) {
        return FAIL(DC_ERROR_ARGUMENT, "an arc joins two distinct cities of 0 to %d, not %d and %d",
                    tour->cities - 1, from, to);
    }
    *element = tour_element(tour, from, to);
    return DC_OK;
}

dc_status dc_tour_order(const dc_oracle *oracle, const int32_t *items, int32_t count,
                        int32_t *cities)
{
    REQUIRE(oracle);
    REQUIRE(cities);
    const tour_oracle *tour = NULL;
    TRY(as_tour(oracle, &tour));
    TRY(check_set("items", items, count, oracle->n));
    if (!tour_trace(tour, items, count, cities)) {
        return FAIL(DC_ERROR_ARGUMENT, "these %d items are not one tour through all %d cities",
                    count, tour->cities);
    }
    return DC_OK;
}

dc_status dc_tour_items(const dc_oracle *oracle, const int32_t *cities, int32_t *items)
{
    REQUIRE(oracle);
    REQUIRE(cities);
    const tour_oracle *tour = NULL;
    TRY(as_tour(oracle, &tour));
    TRY(check_set("cities", cities, tour->cities, tour->cities));
    if (tour->cities > 1) {
        REQUIRE(items);
        tour_list_items(tour, cities, items);
    }
    return DC_OK;
}
