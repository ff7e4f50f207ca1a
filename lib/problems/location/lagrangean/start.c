/* A site's price is its fixed cost, plus what a place is worth if the number of sites is limited.
 */
#include "problems/location/lagrangean/start.h"

#include "numeric/reals.h"

static double guess_price_of_a_place(const interchange *found, const dc_interval *root)
{
    const service *open = found->open;
    if (open->base.count == 0 ||
        (open->base.count < root->now.at_most && root->constraints.count == 0)) {
        return 0;
    }
    double least_loss = INFINITY;
    for (int32_t i = 0; i < open->base.count; i++) {
        int32_t site = open->base.items[i];
        least_loss = lesser(least_loss, found->closing_loss[site] - open->problem->fixed[site]);
    }
    double average_cost = (found->cost - open->problem->least_total) / open->base.count;
    return greater(lesser(least_loss, average_cost), 0);
}

/* Shares each site's price among its clients by what they would lose without it. */
static void share_prices(const interchange *found, const dc_interval *root, double *multipliers)
{
    const service *open = found->open;
    const location *problem = open->problem;
    double place_price = guess_price_of_a_place(found, root);
    for (int32_t client = 0; client < problem->client_count; client++) {
        int32_t site = open->first_site[client];
        double paid = open->first_cost[client];
        double loss = open->second_cost[client] - paid;
        if (site >= 0 && loss > 0) {
            double price = greater(problem->fixed[site] + place_price, 0);
            paid += loss * lesser(price / found->closing_loss[site], 1);
        }
        multipliers[client] = paid - problem->least[client];
    }
}

/* A client that pays more also moves in longer strides. */
static void choose_strides(const multiplier_arrays *arrays, int32_t client_count)
{
    double mean = 0;
    for (int32_t client = 0; client < client_count; client++) {
        mean += arrays->multipliers[client] / client_count;
    }
    for (int32_t client = 0; client < client_count; client++) {
        arrays->step_scale[client] = mean > 0 ? (1 + arrays->multipliers[client] / mean) / 2 : 1;
    }
}

void start_from_solution(ascent *climb, const interchange *found, const dc_interval *root)
{
    relaxation *relaxed = climb->relaxed;
    share_prices(found, root, relaxed->by_client.multipliers);
    choose_strides(&relaxed->by_client, relaxed->problem->client_count);
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        relaxed->opening[i] = cursor_holds(&found->open->base, relaxed->sites[i]);
    }
    climb->size_price = 0;
}
