/* Covers and maximal covers of indexed points. A wide radius has far too many pairs to list, so
   their store computes its columns. Either way the model keeps its points, for the parts that work
   on discs. */
#ifndef DC_COSTS_RADIUS_H
#define DC_COSTS_RADIUS_H

#include "costs/costs.h"

typedef struct radius_model {
    location *distances; /* a copy of the host's, which the model owns */
    double level;        /* a pair is within the radius if it costs less */
    double widest;       /* its squared distance is then below this */
    double *costs;       /* by client: that of each of its pairs in the model */
} radius_model;

/* Whether to store the pairs by radius_store. It samples their number. */
dc_status radius_is_wide(const location *distances, double radius, bool *is_wide);

extern const cost_store radius_store;

/* Gives a model its `radius`, if the distances are indexed. Null weights are 1. */
dc_status radius_attach(location *model, location_kind kind, const location *distances,
                        double radius, const double *weights);

/* The location_finish of radius_store. */
dc_status radius_finish(location *model);

/* The `release` of a family that may have a radius. */
void radius_release(dc_oracle *oracle);

/* Lowers the costs of the site's clients to the model's. `site_of` may be null; it gets the lowest
   of the cheapest sites. */
void radius_offer_site(const location *model, int32_t site, int32_t *site_of, double *cost_of);

/* The `quick_digest` of any location, which may have a radius. */
dc_status radius_quick_digest(const dc_oracle *oracle, uint64_t *digest);

#endif
