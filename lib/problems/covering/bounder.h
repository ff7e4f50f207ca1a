/* Bounds a node of a covering problem. For a center, that problem is to cover every client within a
   radius with the number of sites allowed. */
#ifndef DC_COVERING_BOUNDER_H
#define DC_COVERING_BOUNDER_H

#include "problems/covering/discs/root.h"
#include "problems/covering/weighting.h"

/* A workspace. */
typedef struct cover_bounder {
    arena memory;
    residual_problem residual;
    volume dual;
    weighting search;
    disc_root discs; /* open if the problem is among indexed points */
    int32_t *items;  /* a solution to offer */
    bool *listed;    /* by site: scratch, all false */

    bool from_scratch;           /* the node has no multipliers from a parent */
    bool warm;                   /* the residual problem's multipliers are worth starting from */
    bool inherits_prices;        /* the warm start's have yet to be read */
    bool all_reductions_applied; /* to the interval */
    bool found;                  /* a center has a new solution within the radius */
    bool missed;                 /* a cover has missed clients, which are now in the subset */
    double above_any_cover;      /* a cost */
    int32_t dominance_wait;      /* rounds until dominance is tried again */
    int32_t dominance_backoff;
} cover_bounder;

/* A warm start holds the prices of the constraints, and then a multiplier for each client. */
static inline size_t cover_warm_start_size(int32_t client_count)
{
    return (SAVED_PRICES + (size_t)client_count) * sizeof(double);
}

/* Set the residual problem's `is_partition` and `is_center` first. The caller checks the arena. */
void cover_bounder_open(cover_bounder *bounder, const location *problem, vector_unit unit);

/* Whether the node is a root among indexed points, which the next function bounds first. */
bool cover_bounder_has_discs(const cover_bounder *bounder, const search_node *node);

/* It may pause. */
dc_status cover_bounder_run_discs(cover_bounder *bounder, search_node *node);

/* Begins a node, with the parent's multipliers if there are any. */
void cover_bounder_enter(cover_bounder *bounder, const search_node *node);

/* Bounds the node and offers solutions. With `may_fix`, which needs that no set but a cover within
   the radius beats the cutoff, it also fixes sites and suggests a split. It may pause. */
dc_status cover_bounder_run(cover_bounder *bounder, search_node *node, double radius, bool may_fix);

#endif
