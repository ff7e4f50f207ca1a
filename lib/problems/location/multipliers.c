/* A site's price is its fixed cost, plus what a place is worth if the number of sites is limited.
 */
#include "problems/location/multipliers.h"

#include "numeric/reals.h"

static double guess_price_of_a_place(const interchange *found, const dc_interval *root)
{
    const service *open = found->open;
    if (open->base.count == 0 || (open->base.count < root->now.at_most && root->rows.count == 0)) {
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

void multipliers_derive(const interchange *found, const dc_interval *root, double *multipliers)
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

/* With a limit on their number, all open sites must be paid alike: what the least paid one is. */
static double common_price_of_a_place(const interchange *found, const dc_interval *interval,
                                      const double *paid)
{
    const cursor *open = &found->open->base;
    double least = INFINITY;
    for (int32_t i = 0; i < open->count; i++) {
        if (interval_is_free(interval, open->items[i])) {
            least =
                lesser(least, paid[open->items[i]] - found->open->problem->fixed[open->items[i]]);
        }
    }
    bool binds = open->count == (least > 0 ? interval->now.at_most : interval->now.at_least);
    return binds && least < INFINITY ? least : 0;
}

void multipliers_snap(interchange *found, const dc_interval *interval, const double *near,
                      double *multipliers)
{
    const service *open = found->open;
    const location *problem = open->problem;
    double *paid = found->regained; /* by site; borrowed, and left at 0 again */
    double *extra = multipliers;    /* above the client's cheapest open site */
    for (int32_t client = 0; client < problem->client_count; client++) {
        double first = open->first_cost[client];
        extra[client] = lesser(greater(near[client] - (first - problem->least[client]), 0),
                               open->second_cost[client] - first);
        paid[open->first_site[client]] += extra[client];
    }
    double place_price = common_price_of_a_place(found, interval, paid);
    for (int32_t client = 0; client < problem->client_count; client++) {
        int32_t site = open->first_site[client];
        double first = open->first_cost[client];
        double price = site >= 0 ? greater(problem->fixed[site] + place_price, 0) : 0;
        if (site >= 0 && paid[site] > price) {
            extra[client] *= price / paid[site];
        } else if (site >= 0 && paid[site] > 0) {
            extra[client] =
                lesser(extra[client] * (price / paid[site]), open->second_cost[client] - first);
        }
        multipliers[client] = extra[client] + (first - problem->least[client]);
    }
    for (int32_t i = 0; i < open->base.count; i++) {
        paid[open->base.items[i]] = 0;
    }
}
