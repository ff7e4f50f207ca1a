/* The inner loops of the priced bound. Clients come in tiles of eight, in the order of their tree.
 */
#ifndef DC_LOCATION_PRICED_KERNELS_H
#define DC_LOCATION_PRICED_KERNELS_H

#include "costs/space/geometry.h"
#include "numeric/cpu.h"

enum {
    TILE = TREE_GROUP
};

/* The square of a shorter length may have underflowed. */
#define LEAST_LENGTH 1e-150

/* A client saves its weight times max(radius - distance, 0) at a site. The arrays are padded with
   clients without weight. On the globe, the kernels' distances are a little short. */
typedef struct disc_arrays {
    const geometry *space;
    double *axes[3];
    double *weights;
    double *radii;
} disc_arrays;

/* At the offset v from a centre, and within a given distance of it, a site saves at most
   `ceiling` + `slope` . v. */
typedef struct saving_plane {
    double ceiling;
    double slope[3];
    double at_centre; /* the saving there */
    double bend;      /* about how far the savings have bent down at that distance */
} saving_plane;

/* An entry whose site is partly open. */
typedef struct active_entry {
    int32_t entry;
    float opening;
} active_entry;

/* The costs of some tiles at the sites of the core. An entry holds one tile's costs at one site. */
typedef struct tile_block {
    int32_t first_tile;
    int32_t tile_count;
    int32_t *starts;      /* by tile, and one more: its first entry */
    int32_t *slots;       /* by entry */
    float *costs;         /* TILE for each entry */
    active_entry *active; /* scratch, for the entries of one tile */

    /* A slot stands for a site, so that a block adds up its sums alone. */
    int32_t slot_count;
    int32_t *sites; /* their places in the core */
    float *openings;
    double *savings;
    double *couplings;
    double primal; /* what its clients pay at these openings */
} tile_block;

/* By client; see saddle.h. */
typedef struct level_arrays {
    float *levels;
    float *caps;    /* the entries are complete up to here */
    float *scales;  /* g */
    float *crowds;  /* a */
    float *anchors; /* the levels at the latest restart */
    float *drifts;  /* the sum over the steps since then of level - anchor */
} level_arrays;

typedef struct priced_kernels {
    /* What a site at this point saves the clients from `begin` to before `end`, both whole tiles.
     */
    double (*saving)(const disc_arrays *discs, int32_t begin, int32_t end, const double at[3]);

    /* Adds those clients to a plane around the centre. */
    void (*add_to_plane)(const disc_arrays *discs, int32_t begin, int32_t end,
                         const double centre[3], double spread, saving_plane *plane);

    /* Writes an entry, times `scale`, and returns whether any of its distances is within a radius.
     */
    bool (*fill_entry)(const disc_arrays *discs, int32_t tile, const double at[3], double scale,
                       float *costs);

    /* Moves the levels by a proximal step of this size, and adds up the savings at the new ones. */
    void (*step)(tile_block *block, const level_arrays *clients, float size);

    /* Adds up the savings, the couplings and the primal cost. */
    void (*measure)(tile_block *block, const level_arrays *clients);
} priced_kernels;

DECLARE_KERNELS(priced_kernels, priced_kernels);

#endif
