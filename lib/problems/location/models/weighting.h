/* Finds cheap covers of a residual problem. */
#ifndef DC_LOCATION_MODELS_WEIGHTING_H
#define DC_LOCATION_MODELS_WEIGHTING_H

#include "problems/location/models/volume.h"

/* A subset, as a prefix of a permutation. */
typedef struct prefix_set {
    int32_t count;
    int32_t *items;
    int32_t *place;
} prefix_set;

typedef struct weighting {
    prefix_set chosen;    /* columns */
    prefix_set uncovered; /* rows */
    double cost;          /* with what is already paid */
    int64_t work;
    int64_t clock;

    int32_t *covers;    /* by row: how many chosen columns have it */
    uint32_t *coverers; /* by row: the exclusive or of those */
    int64_t *weights;   /* by row */
    int64_t *stakes;    /* by column: the weight that flipping it would cover or uncover */
    int64_t *flipped;   /* by column: when it last was */
    double *cheapness;  /* by column: 1 over its cost */
} weighting;

/* The caller checks the arena. */
void weighting_open(weighting *walk, arena *memory, const location *problem);

/* Rounds the relaxation to a cover without spare columns. A partition may leave rows uncovered. */
void weighting_begin(weighting *walk, const residual *left, const volume *dual);

/* Makes one move in search of a cover that costs less than `goal`; not for a partition. */
void weighting_step(weighting *walk, const residual *left, double goal, random_source *random);

#endif
