/* Who is served from where when some sites are open: assignments, loads and coverage. */
#ifndef DC_PLANNING_LOADS_H
#define DC_PLANNING_LOADS_H

#include "oracle/oracle.h"

#include <math.h>

/* What a plan needs to know of its oracle. Each array is null if the oracle has none. */
typedef struct territory {
    dc_oracle *oracle;
    const char *problem; /* as dc_places_text has it */
    const char *unit;    /* of the distances; "" if it is the user's own */
    int32_t site_count;
    int32_t client_count;
    double *weights;
    double *fixed_costs;
    double *client_points; /* both or neither */
    double *site_points;
    double radius; /* infinite if none was given */
    int32_t times; /* so many open sites within it cover a client */
    bool has_places;
    bool on_globe;          /* points are latitude and longitude */
    bool as_the_crow_flies; /* the points give the distances */
    bool sites_are_clients; /* they have the same points */
} territory;

/* What one site serves, or several. */
typedef struct load {
    int32_t clients;
    double weight;
    double travel; /* the sum of weight times distance */
    double worst;  /* NaN without a client */
    double fixed;
} load;

typedef struct allocation {
    int32_t *site_of;    /* -1 if none is usable, or in max-cover none is within the radius */
    double *distance_of; /* to the nearest open site */
    bool *is_covered;
    load *loads; /* for each site, open or not */
    load served;
    load covered;
    double total_weight;
} allocation;

dc_status territory_read(dc_oracle *oracle, arena *memory, territory *out);

dc_status allocate_clients(const territory *area, const int32_t *sites, int32_t count,
                           arena *memory, allocation *out);

static inline double load_mean(load sum)
{
    return sum.weight > 0 ? sum.travel / sum.weight : NAN;
}

static inline double client_weight(const territory *area, int32_t client)
{
    return area->weights != NULL ? area->weights[client] : 1;
}

static inline double covered_share(const territory *area, const allocation *made)
{
    return isfinite(area->radius) ? made->covered.weight / made->total_weight : NAN;
}

#endif
