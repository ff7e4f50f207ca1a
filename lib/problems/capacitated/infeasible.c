/* Why no set of sites can serve the demand, in a planner's terms. */
#include "core/text.h"
#include "core/tuning.h"
#include "interval/interval.h"
#include "problems/capacitated/capacitated.h"

#include <stdio.h>

enum {
    NAMED_CLIENTS = 3
};

typedef struct inquiry {
    const capacitated *problem;
    const dc_interval *interval;
    arena memory;
    char *reason;
    size_t size;
} inquiry;

#define EXPLAIN(asked, ...) ((void)snprintf((asked)->reason, (asked)->size, __VA_ARGS__), true)

/* Text for a whole amount in the host's units, without the digits of the tolerance. */
static number_buffer amount_format(const capacitated *problem, double amount)
{
    double given = amount * problem->quantum;
    if (given > 0 && amount > 1 / DBL_EPSILON / 1024 && !is_whole(given)) {
        double digit = pow(10, floor(log10(given)) - 10);
        given = rint(given / digit) * digit;
    }
    return number_format(given);
}

static bool may_open(const inquiry *asked, int32_t site)
{
    int32_t membership = interval_membership(asked->interval, site);
    return membership == DC_IN ||
           (membership == DC_FREE && interval_most_to_add(asked->interval) > 0);
}

static bool client_fits_nowhere(const inquiry *asked, int32_t client)
{
    const capacitated *problem = asked->problem;
    const transport_data *network = &problem->network;
    int64_t needed = problem->single_source ? network->demands[client] : 0;
    int32_t largest = -1;
    for (int64_t pair = network->first_pair[client]; pair < network->first_pair[client + 1];
         pair++) {
        int32_t site = network->pair_sites[pair];
        if (!may_open(asked, site)) {
            continue;
        }
        if (network->capacities[site] >= needed) {
            return false;
        }
        if (largest < 0 || network->capacities[site] > network->capacities[largest]) {
            largest = site;
        }
    }
    client_name name = oracle_name_client(&problem->base, client);
    if (largest < 0) {
        return EXPLAIN(asked, "client %s can use no site that may open", name.text);
    }
    return EXPLAIN(asked,
                   "client %s has a demand of %s, and the largest site that it can use has a "
                   "capacity of %s",
                   name.text, number_text(problem->demands[client]),
                   number_text(problem->capacities[largest]));
}

static bool some_client_fits_nowhere(const inquiry *asked)
{
    for (int32_t client = 0; client < asked->problem->client_count; client++) {
        if (asked->problem->fallback[client] == INFINITY && client_fits_nowhere(asked, client)) {
            return true;
        }
    }
    return false;
}

/* Sums of doubles are exact for amounts below 2^53, and otherwise far within the tolerance. */
static bool passes(double sum, double limit)
{
    return sum > limit + (limit < EXACT_LIMIT ? 0 : rounding_error(8, limit));
}

/* The amounts of the sites that are in, and of the `count` free ones with the most or the least. */
static double extreme_total(inquiry *asked, const int64_t *amounts, int32_t count, bool most)
{
    const dc_interval *interval = asked->interval;
    int32_t free_count = interval_free_count(interval);
    double *sorted = ARENA_NEW(&asked->memory, double, free_count);
    if (sorted == NULL) {
        return most ? INFINITY : 0;
    }
    for (int32_t i = 0; i < free_count; i++) {
        sorted[i] = (double)amounts[interval_free_items(interval)[i]];
    }
    sort_descending(sorted, free_count);
    accurate_sum total = {0};
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        accurate_add(&total, (double)amounts[interval->order[i]]);
    }
    for (int32_t i = 0; i < count && i < free_count; i++) {
        accurate_add(&total, sorted[most ? i : free_count - 1 - i]);
    }
    return accurate_total(total);
}

static bool totals_conflict(inquiry *asked)
{
    const capacitated *problem = asked->problem;
    const dc_interval *interval = asked->interval;
    int32_t most = interval_most_to_add(interval);
    double capacity = extreme_total(asked, problem->network.capacities, most, true);
    if (passes((double)problem->required_demand, capacity)) {
        char sites[64] = "the sites that may open have a total capacity of";
        if (most < interval_free_count(interval)) {
            (void)snprintf(sites, sizeof sites, "%d site%s a total capacity of at most",
                           interval->now.at_most, interval->now.at_most == 1 ? " has" : "s have");
        }
        return EXPLAIN(asked, "the total demand%s is %s, and %s %s",
                       problem->has_unserved ? " that must be served" : "",
                       amount_format(problem, (double)problem->required_demand).text, sites,
                       amount_format(problem, capacity).text);
    }
    double least =
        extreme_total(asked, problem->network.least_loads, interval_fewest_to_add(interval), false);
    return passes(least, (double)problem->total_demand) &&
           EXPLAIN(asked,
                   "the least loads of the sites that must open add up to more than the total "
                   "demand of %s",
                   amount_format(problem, (double)problem->total_demand).text);
}

/* The sites that a flow's last search reached are one side of a cut. Their clients have no others,
   so they break Hall's condition. */
static bool explain_cut(const inquiry *asked, const transport *flow)
{
    const capacitated *problem = asked->problem;
    char names[NAMED_CLIENTS * (sizeof(client_name) + 2) + 32] = "";
    int32_t count = 0;
    double demand = 0;
    double capacity = 0;
    for (int32_t i = 0; i < flow->settled_count; i++) {
        capacity += problem->capacities[flow->settled[i]];
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        const shipment *part = &flow->shipments[flow->first_of_client[client]];
        if (part->amount > 0 && flow->distances[part->site] < INFINITY) {
            demand += problem->demands[client];
            if (count++ < NAMED_CLIENTS) {
                list_append(names, sizeof names, oracle_name_client(&problem->base, client).text);
            }
        }
    }
    if (count > NAMED_CLIENTS) {
        size_t length = strlen(names);
        (void)snprintf(names + length, sizeof names - length, " and %d more",
                       count - NAMED_CLIENTS);
    }
    char sites[32] = "only site";
    if (flow->settled_count > 1) {
        (void)snprintf(sites, sizeof sites, "%d sites", flow->settled_count);
    }
    return EXPLAIN(asked, "%s %s %s a demand of %s, and the %s that %s can use %s a capacity of %s",
                   count == 1 ? "client" : "clients", names, count == 1 ? "has" : "have",
                   number_text(demand), sites, count == 1 ? "it" : "they",
                   flow->settled_count == 1 ? "has" : "have", number_text(capacity));
}

/* With every site open and no least loads. It gives up if the flow takes longer than a step. */
static bool some_group_lacks_room(inquiry *asked)
{
    const capacitated *problem = asked->problem;
    transport_data relaxed = problem->network;
    relaxed.least_loads = ARENA_NEW(&asked->memory, int64_t, relaxed.site_count);
    transport flow;
    transport_allocate(&flow, &asked->memory, &relaxed);
    if (arena_check(&asked->memory) != DC_OK) {
        return false;
    }
    for (int32_t site = 0; site < relaxed.site_count; site++) {
        if (site == problem->base.n || may_open(asked, site)) {
            transport_set_price(&flow, site, 0);
        }
    }
    return transport_advance(&flow, tuning.capacitated_explaining_work) == DC_OK &&
           flow.state == TRANSPORT_OVERLOADED && explain_cut(asked, &flow);
}

bool capacitated_explain_infeasible(const dc_oracle *oracle, const dc_interval *interval,
                                    char *reason, size_t size)
{
    const capacitated *problem = (const capacitated *)oracle;
    inquiry asked = {.problem = problem, .interval = interval, .size = size};
    asked.reason = reason;
    bool found = some_client_fits_nowhere(&asked) || totals_conflict(&asked) ||
                 (problem->costs->has_gaps && some_group_lacks_room(&asked));
    arena_free(&asked.memory);
    return found;
}
