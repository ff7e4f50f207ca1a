/* A node as a problem in signs, and its semidefinite relaxation.

   Vertex 0 is an anchor, and vertex i + 1 is the view's element i, which is taken if its sign s is
   the anchor's. Then score = constant + scale * s'Cs. The relaxation gives each vertex a unit
   vector instead of a sign (Goemans and Williamson, 1995).

   A cut's *price* is its multiplier in the augmented Lagrangean, moved ahead by the latest slack.
   With W for C plus the cuts at their prices, the *pull* of vertex i is v_i . (W V)_i. At an
   optimum the pulls are the multipliers y of the unit lengths. */
#ifndef DC_QUADRATIC_SDP_RELAXATION_H
#define DC_QUADRATIC_SDP_RELAXATION_H

#include "numeric/cholesky.h"
#include "problems/quadratic/quadratic.h"
#include "problems/quadratic/sdp/kernels.h"

enum {
    MOST_BALLS = 33,    /* the sizes and the first constraints; the bound leaves out the others */
    CUTS_A_VERTEX = 16, /* the most that are held */
    KEPT_A_VERTEX = 8   /* the most that a child inherits */
};

/* Keeps the steps of a vertex with hardly any weight from vanishing; C is about 1. */
#define LEAST_PULL 0.05F

/* The range of sizes, or a constraint, as |a's| <= radius. */
typedef struct sdp_ball {
    bool binds;
    double *coefficients; /* a, by vertex */
    double radius;
    float penalty;
    sdp_vector price;  /* the multiplier of the vector sum of a_i v_i */
    double price_unit; /* as a score for each unit of the constraint */
    double multiplier; /* of the squared form, after polishing */
} sdp_ball;

typedef struct cut_candidate {
    float figure; /* its slack, or its price while cuts are sorted */
    odd_cut cut;
} cut_candidate;

typedef struct sdp_relaxation {
    const sdp_kernels *kernels;
    const dense_kernels *dense_kernels;

    /* The problem. */
    int32_t size;
    int32_t fewest;
    int32_t most;
    double constant;
    double scale; /* a power of 2 that brings C to about 1 */
    double error; /* covers the rounding of the constant and of C, as a score */
    dense costs;  /* C */
    sdp_ball balls[MOST_BALLS];
    int32_t ball_count;
    bool is_anchored;  /* some ball binds, and its price would turn a moving anchor over */
    float *ball_pulls; /* by vertex: what the balls' penalties add to its pull */

    /* The iterate. The vectors after the last vertex carry the balls' prices into a sweep. */
    sdp_vector *vectors;
    sdp_vector *previous; /* a sweep earlier */
    float *pulls;
    float *mean_pulls;
    square weights; /* C, plus the cuts at their prices, plus the balls' penalties */
    odd_cut *cuts;
    int32_t cut_count;
    float *prices;      /* by cut */
    float *mean_prices; /* prices swing, and their running means make a better dual */
    float *steps;       /* by cut */

    /* A dual solution, but for a shift of its diagonal. */
    dense dual;
    double dual_value;
    double dual_magnitude; /* the sum of the sizes of all that was added up in it */

    /* Scratch. */
    dense factor;
    square products;
    sdp_vector *polished; /* and their previous values */
    float *polished_pulls;
    float *slacks;
    int32_t *places;
    float *lines; /* SDP_RANK rows */
    cut_candidate *candidates;
    uint32_t *seen; /* fingerprints of cuts */
    double *fields;
    double *signs;
    bool *taken;
} sdp_relaxation;

/* ---- relaxation.c ---- */

/* The caller checks the arena. */
void sdp_allocate(sdp_relaxation *relaxed, arena *memory, int32_t n, vector_unit unit);

/* Sets up the problem. The iterate then comes from sdp_load_warm_start. */
void sdp_load(sdp_relaxation *relaxed, const search_node *node, const quadratic_view *view);

/* Sweeps with the multipliers as they are. */
void sdp_settle(sdp_relaxation *relaxed, int32_t sweeps);

/* Moves vectors and multipliers by turns. */
void sdp_iterate(sdp_relaxation *relaxed, int32_t sweeps);

/* The Lagrangean at the iterate, which the bound approaches from above. It proves nothing. */
double sdp_estimate(const sdp_relaxation *relaxed);

/* Solves for the mean prices on a copy of the vectors, and writes polished_pulls and the
   balls' multipliers. */
void sdp_polish(sdp_relaxation *relaxed);

/* ---- balls.c ---- */

/* Needs the costs and their scale. */
void sdp_shape_balls(sdp_relaxation *relaxed, const search_node *node, const quadratic_view *view);

/* ---- dual.c ---- */

/* Builds a dual solution from polished pulls. */
void sdp_build_dual(sdp_relaxation *relaxed);

/* Whether that solution proves that no set of the node scores above `bound`. */
bool sdp_proves(sdp_relaxation *relaxed, double bound);

/* ---- cuts.c ---- */

size_t sdp_seen_slots(int32_t size);

/* Drops idle cuts, and adds violated ones. */
void sdp_separate(sdp_relaxation *relaxed, random_source *random);

/* ---- warm_start.c ---- */

size_t sdp_warm_start_size(int32_t n);
void sdp_save_warm_start(const sdp_relaxation *relaxed, const quadratic_view *view, int32_t n,
                         void *warm_start);

/* Starts from what any node of this problem left, or at random if the warm start is null. */
void sdp_load_warm_start(sdp_relaxation *relaxed, search_node *node, const quadratic_view *view,
                         const void *warm_start);

static inline float sdp_dot(const sdp_vector *left, const sdp_vector *right)
{
    float sum = 0;
    for (int32_t axis = 0; axis < SDP_RANK; axis++) {
        sum += left->coordinates[axis] * right->coordinates[axis];
    }
    return sum;
}

/* A vertex's pull without what the balls' penalties add to it. */
static inline float sdp_net_pull(const sdp_relaxation *relaxed, const float *pulls, int32_t vertex)
{
    return pulls[vertex] - relaxed->ball_pulls[vertex];
}

#endif
