/* Each flow comes with a proof: prices at which it is optimal, or sites that are too small. */
#include "numeric/transport.h"
#include "support.h"
#include "tunings.h"

#include <math.h>

enum {
    CLIENTS = 150,
    SITES = 12
};

static int64_t demands[CLIENTS];
static int64_t capacities[SITES];
static int64_t least_loads[SITES];
static int64_t first_pair[CLIENTS + 1];
static int32_t pair_sites[CLIENTS * SITES];
static double pair_costs[CLIENTS * SITES];
static const transport_data data = {CLIENTS,     SITES,      demands,    capacities,
                                    least_loads, first_pair, pair_sites, pair_costs};

/* Some demands are slivers of the others, and many unit costs tie. */
static void draw_data(random_source *random, int32_t seed)
{
    int64_t unit = seed % 3 == 0 ? (int64_t)1 << 45 : 1;
    for (int32_t client = 0; client < CLIENTS; client++) {
        demands[client] = random_below(random, 8) * unit + random_below(random, 3);
        int32_t count = seed % 2 == 0 ? SITES : 5 + random_below(random, 3);
        int32_t site = random_below(random, 4 + seed % 9);
        double rate = 0;
        for (int64_t pair = first_pair[client]; pair < first_pair[client] + count; pair++) {
            rate += seed % 5 < 2 ? 0.1 * random_below(random, 3) : random_fraction(random);
            pair_sites[pair] = site = (site + 5) % SITES;
            pair_costs[pair] = rate * (double)demands[client] / (double)unit;
        }
        first_pair[client + 1] = first_pair[client] + count;
    }
    for (int32_t site = 0; site < SITES; site++) {
        capacities[site] = (30 + random_below(random, 90)) * unit;
        least_loads[site] = seed % 4 == 1 ? capacities[site] / 2 : 0;
    }
}

/* The flow is feasible, and costs what the dual of the linear program gives at its prices. */
static void check_optimal(const transport *flow)
{
    int64_t loads[SITES] = {0};
    double dual = 0;
    for (int32_t client = 0; client < CLIENTS; client++) {
        int64_t shipped = 0;
        for (int32_t place = flow->first_of_client[client]; place >= 0;
             place = flow->shipments[place].next_of_client) {
            const shipment *part = &flow->shipments[place];
            ck_assert(part->amount >= 0 && transport_is_open(flow, part->site));
            shipped += part->amount;
            loads[part->site] += part->amount;
        }
        ck_assert(shipped == demands[client]);
        double least = INFINITY;
        for (int64_t pair = first_pair[client]; pair < first_pair[client + 1]; pair++) {
            double price = flow->prices[pair_sites[pair]];
            least =
                price < INFINITY ? fmin(least, pair_costs[pair] + price * (double)shipped) : least;
        }
        dual += least;
    }
    for (int32_t site = 0; site < SITES; site++) {
        double price = flow->prices[site];
        if (price < INFINITY) {
            ck_assert(least_loads[site] <= loads[site] && loads[site] <= capacities[site]);
            dual -= price * (double)(price > 0 ? capacities[site] : least_loads[site]);
        }
    }
    ck_assert_double_eq_tol(transport_cost(flow), dual, 1e-8);
}

static void check_overloaded(const transport *flow)
{
    int64_t room = 0;
    uint32_t cut = 0;
    for (int32_t i = 0; i < flow->settled_count; i++) {
        room += capacities[flow->settled[i]];
        cut |= 1U << flow->settled[i];
    }
    for (int32_t client = 0; client < CLIENTS; client++) {
        bool is_inside = true;
        for (int64_t pair = first_pair[client]; pair < first_pair[client + 1]; pair++) {
            is_inside &=
                !transport_is_open(flow, pair_sites[pair]) || (cut >> pair_sites[pair] & 1U);
        }
        room -= is_inside ? demands[client] : 0;
    }
    ck_assert(room < 0);
}

START_TEST(flows_stay_optimal_as_sites_open_and_close)
{
    random_source random = {1};
    int32_t endings[TRANSPORT_UNDERLOADED + 1] = {0};
    for (int32_t seed = 0; seed < CASES(1500); seed++) {
        lower_thresholds(&random);
        draw_data(&random, seed);
        arena memory = {0};
        transport flow;
        transport_allocate(&flow, &memory, &data);
        ASSERT_OK(arena_check(&memory));
        for (int32_t change = 0; change < 8; change++) {
            for (int32_t site = 0; site < SITES; site++) {
                if (change == 0 || random_below(&random, 4) == 0) {
                    double price = (random_below(&random, 3) - 1) / (double)capacities[site];
                    transport_set_price(&flow, site,
                                        random_below(&random, 4) == 0 ? HUGE_VAL : price);
                }
            }
            ASSERT_OK(transport_advance(&flow, 1 << 26));
            ck_assert_msg(transport_is_done(&flow), "seed %d", seed);
            endings[flow.state]++;
            if (flow.state == TRANSPORT_OPTIMAL) {
                check_optimal(&flow);
            } else if (flow.state == TRANSPORT_OVERLOADED) {
                check_overloaded(&flow);
            }
        }
        arena_free(&memory);
    }
    restore_tuning();
    ck_assert(endings[TRANSPORT_OPTIMAL] > 0 && endings[TRANSPORT_OVERLOADED] > 0);
}
END_TEST

TEST_SUITE("transport", flows_stay_optimal_as_sites_open_and_close)
