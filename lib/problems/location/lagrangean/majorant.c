/* The Lagrangean function as a linear bound on every set. With v[i] the client's least cost plus
   its multiplier, and at most its fallback, any set X costs at least

       (the sum of v) + (the sum over j in X of f[j] - the sum over i of max(v[i] - c[i][j], 0)).

   This holds for any multipliers, so those of one search bound all related ones (Shapiro, 1977). */
#include "core/tuning.h"
#include "numeric/reals.h"
#include "problems/location/lagrangean/warm_start.h"

static double gain_of(const location *problem, int32_t site, const double *levels, double *scratch)
{
    site_column column = location_column(problem, site, scratch);
    double saving = 0;
    for (int32_t entry = 0; entry < column.count; entry++) {
        saving += greater(levels[column_client(column, entry)] - column.costs[entry], 0);
    }
    return saving - problem->fixed[site] +
           rounding_error(column.count + 4.0, saving + fabs(problem->fixed[site]));
}

dc_status location_majorant(const dc_oracle *oracle, const void *warm_start, double *constant,
                            double *gains)
{
    const location *problem = (const location *)oracle;
    const double *multipliers = ((const location_warm_start *)warm_start)->multipliers;
    *constant = INFINITY;
    if (problem->pair_count > tuning.location_dense_pairs + tuning.location_priced_pairs) {
        return DC_OK; /* this pass cannot pause */
    }
    arena memory = {0};
    double *levels = ARENA_NEW(&memory, double, 2 * (size_t)problem->padded_count);
    TRY(arena_check(&memory));
    double sum = 0;
    double magnitude = 0;
    for (int32_t client = 0; client < problem->client_count; client++) {
        double multiplier = isfinite(multipliers[client]) ? multipliers[client] : 0;
        levels[client] = lesser(problem->least[client] + multiplier, problem->fallback[client]);
        sum += levels[client];
        magnitude += fabs(levels[client]);
    }
    double gain_sizes = 0;
    for (int32_t site = 0; site < oracle->n; site++) {
        gains[site] = gain_of(problem, site, levels, levels + problem->padded_count);
        gain_sizes += fabs(gains[site]);
    }
    if (isfinite(magnitude + gain_sizes)) {
        *constant = rounding_error(problem->client_count + 2.0, magnitude) - sum;
    }
    arena_free(&memory);
    return DC_OK;
}
