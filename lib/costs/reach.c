/* Filters a site's column by the clients' levels. */
#include "costs/reach.h"

void reach_open(reach_finder *finder, arena *memory, const location *problem, vector_unit unit)
{
    *finder = (reach_finder){.problem = problem,
                             .kernels = CHOOSE_KERNELS(cost_kernels, unit),
                             .scratch = ARENA_NEW(memory, double, problem->padded_count),
                             .clients = ARENA_NEW(memory, int32_t, problem->padded_count),
                             .costs = ARENA_NEW(memory, double, problem->padded_count)};
}

void reach_set_levels(reach_finder *finder, const double *levels)
{
    finder->levels = levels;
}

site_column reach_column(reach_finder *finder, int32_t site)
{
    site_column column = location_column(finder->problem, site, finder->scratch);
    int32_t count = column_places_below(finder->kernels, column, finder->levels, finder->clients);
    for (int32_t i = 0; i < count; i++) {
        int32_t place = finder->clients[i];
        finder->costs[i] = column.costs[place];
        finder->clients[i] = column_client(column, place);
    }
    finder->work = 16 + column.count + 4 * (int64_t)count;
    return (site_column){count, finder->clients, finder->costs};
}
