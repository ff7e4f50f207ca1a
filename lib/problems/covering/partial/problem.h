/* The data of a partial cover, as its parts see them. */
#ifndef DC_COVERING_PARTIAL_PROBLEM_H
#define DC_COVERING_PARTIAL_PROBLEM_H

#include "costs/costs.h"
#include "oracle/formulation.h"

typedef struct partial_cover {
    dc_oracle base;
    location *pairs; /* held */
    double *weights;
    double total;
    double needed;
    int32_t times;
    bool needs_all; /* every client must count */

    /* The pairs by client. */
    int64_t *starts;
    int32_t *sites;
} partial_cover;

extern const struct registry partial_registry;
extern const formulation partial_formulation;

static inline void add_site(const partial_cover *problem, int32_t site, int32_t change,
                            int32_t *counts)
{
    site_column column = location_column(problem->pairs, site, NULL);
    for (int32_t entry = 0; entry < column.count; entry++) {
        counts[column.clients[entry]] += change;
    }
}

/* Also writes how many of the sites cover each client. */
double partial_covered_weight(const partial_cover *problem, const int32_t *sites, int32_t count,
                              int32_t *counts);

#endif
