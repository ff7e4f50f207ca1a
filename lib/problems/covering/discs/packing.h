/* A bound on the cost of covering a sample: multipliers of the clients that add up, in each site's
   disc, to no more than its cost. */
#ifndef DC_COVERING_DISCS_PACKING_H
#define DC_COVERING_DISCS_PACKING_H

#include "problems/covering/discs/sample.h"

typedef struct packing {
    client_sample *sample;
    double *multipliers; /* by client; they and the openings outlast a level */
    double *openings;    /* by site */
    double *cheapness;   /* by site: 1 over its cost, or 0 if it is no choice */
    uint32_t *loads;     /* by site: the sum of the scaled multipliers in its disc */
    uint32_t *ahead;     /* by site: its scaled opening, carried on by the latest change */
    double *amounts;     /* by row: the multipliers that the loads are of */
    double total;        /* of those, before scaling */
    double load_scale;
    int32_t steps;
    double bound; /* the best of the latest run, with what is paid; rounding is allowed for */
} packing;

/* The caller checks the arena. */
void packing_open(packing *dual, client_sample *sample);

/* Starts afresh, once the sample has its sites. */
void packing_reset(packing *dual);

/* Takes steps for about so much work, or until the bound reaches the target. The sample is not
   stranded. It may pause. */
dc_status packing_run(packing *dual, search_node *node, double target, int64_t work);

/* Whether the bound leans on a sampled client. */
bool packing_needs(const packing *dual, int32_t client);

#endif
