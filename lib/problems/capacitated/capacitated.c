/* Checks a host's demands and capacities, turns them into whole numbers, and sorts the pairs. */
#include "problems/capacitated/capacitated.h"

#include "core/digest.h"
#include "core/text.h"
#include "costs/derived.h"

/* The share of a limit by which a load may pass it, as for a linear constraint. */
static const double LOAD_TOLERANCE = 1e-12;

/* Leaves the algorithms room to add and square without overflow. */
static const double LARGEST_TOTAL = 1e140;
static const double SMALLEST_DEMAND = 1e-140;

enum {
    MOST_DECIMALS = 9,
    AMOUNT_BITS = 60
};

/* ---- The host's figures ---- */

typedef struct amount_list {
    const char *what;
    double absent;
    bool may_be_infinite;
} amount_list;

static dc_status copy_amounts(capacitated *problem, amount_list list, const double *given,
                              int32_t count, double **copy)
{
    *copy = ARENA_NEW(&problem->base.memory, double, count);
    TRY(arena_check(&problem->base.memory));
    for (int32_t i = 0; i < count; i++) {
        double amount = given != NULL ? given[i] : list.absent;
        if (!(amount >= 0 && (amount < INFINITY || list.may_be_infinite))) {
            return FAIL(DC_ERROR_ARGUMENT, "the %s %d is %s; it must be %s0 or more", list.what, i,
                        isnan(amount) ? "NaN" : number_text(amount),
                        list.may_be_infinite ? "" : "finite and ");
        }
        (*copy)[i] = amount + 0;
    }
    return DC_OK;
}

static dc_status copy_input(capacitated *problem, const capacitated_input *input)
{
    int32_t n = problem->base.n;
    TRY(copy_amounts(problem, (amount_list){"demand of client", 1, false}, input->demands,
                     problem->client_count, &problem->demands));
    TRY(copy_amounts(problem, (amount_list){"unserved cost of client", INFINITY, true},
                     input->unserved_costs, problem->client_count, &problem->unserved_costs));
    TRY(copy_amounts(problem, (amount_list){"capacity of site", INFINITY, true}, input->capacities,
                     n, &problem->capacities));
    TRY(copy_amounts(problem, (amount_list){"least load of site", 0, false}, input->least_loads, n,
                     &problem->least_loads));
    for (int32_t site = 0; site < n; site++) {
        if (problem->least_loads[site] > problem->capacities[site]) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "the least load of site %d is %s, above its capacity of %s", site,
                        number_text(problem->least_loads[site]),
                        number_text(problem->capacities[site]));
        }
        problem->has_least_loads |= problem->least_loads[site] > 0;
    }
    return DC_OK;
}

/* ---- Whole amounts ---- */

/* Amounts that are far above the total demand make no difference. */
static bool are_whole_at(const double *amounts, int32_t count, double scale, double total)
{
    for (int32_t i = 0; i < count; i++) {
        double scaled = amounts[i] * scale;
        if (amounts[i] <= 2 * total &&
            fabs(scaled - rint(scaled)) > (scaled < 1e12 ? rounding_error(2, scaled) : 0)) {
            return false;
        }
    }
    return true;
}

/* The power of ten that makes all amounts whole, or 0. The tolerance must be below one unit. */
static double decimal_scale(const capacitated *problem, double total)
{
    double scale = 1;
    for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
        if (total * scale < (decimals == 0 ? 2 * EXACT_LIMIT : 1 / LOAD_TOLERANCE) &&
            are_whole_at(problem->demands, problem->client_count, scale, total) &&
            are_whole_at(problem->capacities, problem->base.n, scale, total) &&
            are_whole_at(problem->least_loads, problem->base.n, scale, total)) {
            return scale;
        }
        scale *= 10;
    }
    return 0;
}

static int64_t whole_amount(double amount, int64_t most)
{
    return amount < (double)most ? llrint(amount) : most;
}

static int64_t common_divisor(int64_t left, int64_t right)
{
    while (right != 0) {
        int64_t rest = left % right;
        left = right;
        right = rest;
    }
    return left;
}

static dc_status scale_amounts(capacitated *problem)
{
    transport_data *network = &problem->network;
    accurate_sum sum = {0};
    for (int32_t client = 0; client < problem->client_count; client++) {
        accurate_add(&sum, problem->demands[client]);
    }
    double total = accurate_total(sum);
    if (!(total < LARGEST_TOTAL) || (total > 0 && total < SMALLEST_DEMAND)) {
        return FAIL(DC_ERROR_ARGUMENT, "the total demand must be 0, or between %s and %s",
                    number_text(SMALLEST_DEMAND), number_text(LARGEST_TOTAL));
    }
    double scale = decimal_scale(problem, total);
    double tolerance = scale > 0 ? 0 : LOAD_TOLERANCE;
    scale = scale > 0 ? scale : ldexp(1, AMOUNT_BITS - 1 - ilogb(total));
    problem->quantum = 1 / scale;
    for (int32_t client = 0; client < problem->client_count; client++) {
        double demand = problem->demands[client];
        network->demands[client] = demand > 0 ? llrint(greater(demand * scale, 1)) : 0;
        problem->total_demand += network->demands[client];
    }
    for (int32_t site = 0; site < problem->base.n; site++) {
        double given = problem->least_loads[site];
        int64_t least =
            given > 2 * total ? problem->total_demand + 1 : llrint(given * scale * (1 - tolerance));
        least = least > problem->total_demand ? problem->total_demand + 1 : least;
        int64_t most = whole_amount(problem->capacities[site] * scale * (1 + tolerance),
                                    problem->total_demand);
        network->least_loads[site] = least == 0 && given > 0 ? 1 : least;
        network->capacities[site] =
            most > network->least_loads[site] ? most : network->least_loads[site];
    }
    network->capacities[problem->base.n] = problem->total_demand;
    return DC_OK;
}

/* Smaller amounts make smaller tables for knapsacks. */
static void divide_amounts(capacitated *problem)
{
    transport_data *network = &problem->network;
    int64_t divisor = 0;
    for (int32_t client = 0; client < problem->client_count; client++) {
        divisor = common_divisor(network->demands[client], divisor);
    }
    for (int32_t site = 0; site < network->site_count; site++) {
        divisor = common_divisor(network->capacities[site], divisor);
        divisor = common_divisor(network->least_loads[site], divisor);
    }
    if (divisor <= 1) {
        return;
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        network->demands[client] /= divisor;
    }
    for (int32_t site = 0; site < network->site_count; site++) {
        network->capacities[site] /= divisor;
        network->least_loads[site] /= divisor;
    }
    problem->total_demand /= divisor;
    problem->quantum *= (double)divisor;
}

/* ---- The pairs, by client ---- */

static dc_status set_fallbacks(capacitated *problem)
{
    const location *costs = problem->costs;
    for (int32_t client = 0; client < problem->client_count; client++) {
        double rate = problem->unserved_costs[client];
        double fallback = rate < INFINITY ? rate * problem->demands[client] : INFINITY;
        if (rate < INFINITY && !(fallback < LARGEST_TOTAL)) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "leaving client %d unserved costs more than %s; give it an infinite cost",
                        client, number_text(LARGEST_TOTAL));
        }
        problem->fallback[client] = fallback = lesser(fallback, costs->fallback[client]);
        problem->has_unserved |= fallback < INFINITY;
        problem->required_demand += fallback < INFINITY ? 0 : problem->network.demands[client];
    }
    return DC_OK;
}

/* Counts each client's pairs in `ends`, or writes them there once there is room. */
static void gather_pairs(capacitated *problem, double *scratch, int64_t *ends)
{
    transport_data *network = &problem->network;
    site_column unserved = {problem->client_count, NULL, problem->fallback};
    for (int32_t site = 0; site <= problem->base.n; site++) {
        site_column column =
            site < problem->base.n ? location_column(problem->costs, site, scratch) : unserved;
        for (int32_t place = 0; place < column.count; place++) {
            int32_t client = column_client(column, place);
            double cost = column.costs[place];
            if (cost == INFINITY ||
                (cost > problem->fallback[client] && !problem->has_least_loads)) {
                continue;
            }
            if (network->pair_sites != NULL) {
                network->pair_sites[ends[client]] = site;
                network->pair_costs[ends[client]] = cost;
            }
            ends[client]++;
        }
    }
}

typedef struct pair_list {
    int32_t *sites;
    double *costs;
} pair_list;

/* A merge sort, so that the lower site comes first on a tie. */
static void sort_pairs(pair_list pairs, pair_list spare, int64_t count)
{
    pair_list from = pairs;
    pair_list to = spare;
    for (int64_t width = 1; width < count; width *= 2) {
        for (int64_t start = 0; start < count; start += 2 * width) {
            int64_t middle = start + width < count ? start + width : count;
            int64_t end = middle + width < count ? middle + width : count;
            int64_t left = start;
            int64_t right = middle;
            for (int64_t place = start; place < end; place++) {
                bool takes_right =
                    left == middle || (right < end && from.costs[right] < from.costs[left]);
                int64_t taken = takes_right ? right : left;
                right += takes_right;
                left += !takes_right;
                to.sites[place] = from.sites[taken];
                to.costs[place] = from.costs[taken];
            }
        }
        pair_list sorted = to;
        to = from;
        from = sorted;
    }
    if (from.sites != pairs.sites) {
        memcpy(pairs.sites, from.sites, (size_t)count * sizeof *pairs.sites);
        memcpy(pairs.costs, from.costs, (size_t)count * sizeof *pairs.costs);
    }
}

static dc_status list_pairs(capacitated *problem, arena *temporary)
{
    transport_data *network = &problem->network;
    double *scratch = ARENA_NEW(temporary, double, problem->costs->padded_count);
    int64_t *ends = ARENA_NEW(temporary, int64_t, problem->client_count);
    pair_list spare = {ARENA_NEW(temporary, int32_t, network->site_count),
                       ARENA_NEW(temporary, double, network->site_count)};
    TRY(arena_check(temporary));
    gather_pairs(problem, scratch, ends);
    for (int32_t client = 0; client < problem->client_count; client++) {
        network->first_pair[client + 1] = network->first_pair[client] + ends[client];
        ends[client] = network->first_pair[client];
    }
    int64_t count = network->first_pair[problem->client_count];
    network->pair_sites = ARENA_NEW(&problem->base.memory, int32_t, count);
    network->pair_costs = ARENA_NEW(&problem->base.memory, double, count);
    TRY(arena_check(&problem->base.memory));
    gather_pairs(problem, scratch, ends);
    for (int32_t client = 0; client < problem->client_count; client++) {
        int64_t first = network->first_pair[client];
        sort_pairs((pair_list){network->pair_sites + first, network->pair_costs + first}, spare,
                   ends[client] - first);
    }
    return DC_OK;
}

static void derive_totals(capacitated *problem)
{
    const transport_data *network = &problem->network;
    bool sites_are_free = true;
    double most = 0;
    for (int32_t site = 0; site < problem->base.n; site++) {
        double fixed = problem->costs->fixed[site];
        sites_are_free &= fixed <= 0;
        most += greater(fixed, 0);
        problem->magnitude += fabs(fixed);
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        int64_t first = network->first_pair[client];
        int64_t last = network->first_pair[client + 1] - 1;
        if (first <= last) {
            most += network->pair_costs[last];
            problem->magnitude +=
                greater(fabs(network->pair_costs[first]), fabs(network->pair_costs[last]));
        }
    }
    problem->most_total = most + (problem->magnitude > 0 ? 1e-6 * problem->magnitude : 1);
    problem->base.not_submodular = problem->single_source || problem->has_least_loads;
    problem->base.monotone = sites_are_free && !problem->has_least_loads;
}

static dc_status fill(capacitated *problem, const capacitated_input *input)
{
    dc_oracle *oracle = &problem->base;
    const dc_oracle *origin = input->costs;
    transport_data *network = &problem->network;
    TRY(oracle_inherit_notes(oracle, origin));
    oracle_inherit_naming(oracle, origin);
    oracle->at_least = origin->at_least;
    oracle->at_most = origin->at_most;
    problem->single_source = input->single_source;
    problem->client_count = network->client_count = problem->costs->client_count;
    network->site_count = oracle->n + 1;
    TRY(copy_input(problem, input));
    network->demands = ARENA_NEW(&oracle->memory, int64_t, problem->client_count);
    network->capacities = ARENA_NEW(&oracle->memory, int64_t, network->site_count);
    network->least_loads = ARENA_NEW(&oracle->memory, int64_t, network->site_count);
    network->first_pair = ARENA_NEW(&oracle->memory, int64_t, (size_t)problem->client_count + 1);
    problem->fallback = ARENA_NEW(&oracle->memory, double, problem->client_count);
    TRY(arena_check(&oracle->memory));
    TRY(scale_amounts(problem));
    divide_amounts(problem);
    TRY(set_fallbacks(problem));
    arena temporary = {0};
    dc_status status = list_pairs(problem, &temporary);
    arena_free(&temporary);
    if (status == DC_OK) {
        derive_totals(problem);
    }
    return status;
}

dc_status capacitated_create(const oracle_family *family, size_t size,
                             const capacitated_input *input, dc_oracle **out)
{
    const location *costs = NULL;
    TRY(model_cast(input->costs, &costs));
    capacitated *problem = NULL;
    TRY(oracle_create(family, size, input->costs->n, DC_MINIMIZE, &problem));
    problem->costs = (const location *)oracle_retain((dc_oracle *)input->costs);
    return oracle_finish(&problem->base, fill(problem, input), out);
}

void capacitated_release(dc_oracle *oracle)
{
    dc_oracle_free((dc_oracle *)((capacitated *)oracle)->costs);
}

dc_status capacitated_digest(const dc_oracle *oracle, uint64_t *digest)
{
    const capacitated *problem = (const capacitated *)oracle;
    uint64_t of_costs = 0;
    TRY(location_digest(&problem->costs->base, &of_costs));
    *digest = digest_nest(of_costs, problem->single_source) +
              digest_row(0, 0, problem->demands, problem->client_count) +
              digest_row(0, 1, problem->unserved_costs, problem->client_count) +
              digest_row(0, 2, problem->capacities, oracle->n) +
              digest_row(0, 3, problem->least_loads, oracle->n);
    return DC_OK;
}
