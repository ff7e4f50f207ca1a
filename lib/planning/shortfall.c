/* Each client needs the distance to its T-th nearest site that may open. The least radius is the
   greatest of these, or for a share their weighted quantile. */
#include "planning/shortfall.h"

#include "core/text.h"
#include "costs/assign.h"
#include "problems/covering/partial.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct client_need {
    double distance;
    double weight;
} client_need;

/* Keeps each client's `times` least distances, in ascending order. */
static void find_nearest(const location *problem, const dc_interval *interval, size_t times,
                         double *scratch, double *nearest)
{
    for (size_t i = 0; i < times * (size_t)problem->client_count; i++) {
        nearest[i] = INFINITY;
    }
    for (int32_t i = 0; i < interval->now.top_count; i++) {
        site_column column = location_column(problem, interval->order[i], scratch);
        for (int32_t entry = 0; entry < column.count; entry++) {
            double *own = nearest + times * (size_t)column_client(column, entry);
            double distance = column.costs[entry];
            for (size_t place = times; place > 0 && distance < own[place - 1]; place--) {
                if (place < times) {
                    own[place] = own[place - 1];
                }
                own[place - 1] = distance;
            }
        }
    }
}

static int by_distance(const void *first, const void *second)
{
    double one = ((const client_need *)first)->distance;
    double other = ((const client_need *)second)->distance;
    return (one > other) - (one < other);
}

static double least_distance(client_need *needs, int32_t count, double share)
{
    qsort(needs, (size_t)count, sizeof *needs, by_distance);
    double total = 0;
    for (int32_t client = 0; client < count; client++) {
        total += needs[client].weight;
    }
    double missing = weight_of_share(share, total);
    double least = 0;
    for (int32_t client = 0; client < count && (share == 1 || missing > 0); client++) {
        least = needs[client].distance;
        missing -= needs[client].weight;
    }
    return least;
}

/* To six digits, so that the figure does when it is typed in. */
static double round_up(double distance)
{
    double scale = pow(10, fmin(fmax(5 - floor(log10(distance)), 0), 22));
    double steps = round(distance * scale);
    return (steps / scale >= distance ? steps : steps + 1) / scale;
}

static bool describe(const dc_oracle *distances, client_need *needs, reach_rule rule, char *reason,
                     size_t size)
{
    int32_t count = ((const location *)distances)->client_count;
    int32_t failing = 0;
    int32_t first = 0;
    for (int32_t client = count - 1; client >= 0; client--) {
        if (needs[client].distance > rule.distance) {
            failing++;
            first = client;
        }
    }
    double least = least_distance(needs, count, rule.share);
    if (least <= rule.distance) {
        return false;
    }
    char sites[48] = "no site";
    char remedy[96];
    if (rule.times > 1) {
        (void)snprintf(sites, sizeof sites, "fewer than %d sites", rule.times);
    }
    if (least < INFINITY) {
        (void)snprintf(remedy, sizeof remedy, "the least %s that would do is %s",
                       rule.distance_name, number_text(round_up(least)));
    } else {
        (void)snprintf(remedy, sizeof remedy, "no %s would do", rule.distance_name);
    }
    (void)snprintf(reason, size,
                   "client %s is within the %s of %s that may open; %d of %d clients fail, and %s",
                   oracle_name_client(distances, first).text, rule.distance_name, sites, failing,
                   count, remedy);
    return true;
}

bool explain_shortfall(const dc_oracle *distances, const double *weights, reach_rule rule,
                       const dc_interval *interval, char *reason, size_t size)
{
    const location *problem = (const location *)distances;
    if (isnan(rule.distance)) {
        return false;
    }
    size_t times = (size_t)(rule.times <= distances->n ? rule.times : distances->n + 1);
    arena memory = {0};
    double *scratch = ARENA_NEW(&memory, double, problem->padded_count);
    bool by_index = times == 1 && problem->is_indexed;
    double *nearest =
        by_index ? location_assign(&memory, problem, interval->order, interval->now.top_count, NULL)
                 : ARENA_NEW(&memory, double, times *(size_t)problem->client_count);
    client_need *needs = ARENA_NEW(&memory, client_need, problem->client_count);
    bool falls_short = false;
    if (arena_check(&memory) == DC_OK) {
        if (!by_index) {
            find_nearest(problem, interval, times, scratch, nearest);
        }
        for (size_t client = 0; client < (size_t)problem->client_count; client++) {
            needs[client] = (client_need){nearest[times * client + times - 1],
                                          weights != NULL ? weights[client] : 1};
        }
        falls_short = describe(distances, needs, rule, reason, size);
    }
    arena_free(&memory);
    return falls_short;
}
