/* The Lagrangean relaxation of Cornuejols, Fisher and Nemhauser (1977), section 2, on one node.

   Each client is paid a multiplier instead of having to be served. What is left is to open the
   sites whose fixed cost is below their saving, or the best of them that the range of sizes allows.
   Any multipliers give a lower bound on the cost. Sites that are in need no pricing: they only cap
   the multipliers, as no client pays more than they offer. Figures here are costs, not scores. */
#ifndef DC_LOCATION_RELAXATION_H
#define DC_LOCATION_RELAXATION_H

#include "problems/location/row_prices.h"
#include "problems/location/savings.h"

enum {
    NOT_BRANCHED = -2,
    MEMO_ROWS = 8
};

/* What a node hands to its children. */
typedef struct location_memo {
    double bound;                 /* the parent's */
    int32_t branched_on;          /* a site, SPLIT_ON_SIZE, or NOT_BRANCHED */
    int32_t size;                 /* of a split on size */
    double opening;               /* the fractional part of what was branched on */
    double row_prices[MEMO_ROWS]; /* further rows start from the latest node's prices */
    double multipliers[];
} location_memo;

typedef struct relaxation {
    arena memory;
    const location *problem;
    savings *table;
    ascent_arrays by_client;
    row_prices rows;
    double *caps;       /* by client */
    double fixed_total; /* of the sites that are in, plus the clients' least costs; rounded down */

    /* The free sites; the other arrays follow this list. */
    int32_t *sites;
    int32_t site_count;
    double *fixed;   /* with the rows' trial prices */
    double *reduced; /* fixed cost less saving, at the trial multipliers */
    double *opening; /* how often each was chosen lately: nearly a solution of the linear program */
    double *scratch;

    /* The solution at the trial multipliers. */
    int32_t *chosen;        /* sites */
    int32_t *chosen_places; /* their places in `sites`, until one is fixed */
    int32_t chosen_count;
    double trial_total; /* the sum of the multipliers */
    double trial_bound;
    double opening_credit; /* forcing another site open costs its reduced cost less this */
    double closing_charge; /* forcing a chosen one shut costs this less its reduced cost */
    double last_threshold; /* a guess for the next selection */
} relaxation;

extern const workspace_type relaxation_type;

size_t relaxation_memo_size(const location *problem);

/* Takes the node's interval in. */
void relaxation_load(relaxation *relaxed, const dc_interval *interval);

/* Sets the limits of the multipliers from the caps and the table in use. */
void relaxation_set_limits(relaxation *relaxed);

/* Solves the relaxation at the trial multipliers, whose sum is `total`, with the rows' prices moved
   by `step`. */
void relaxation_solve(relaxation *relaxed, const dc_interval *interval, double total, double step);

/* Reports the trial bound to the node. */
void relaxation_report(const relaxation *relaxed, node *at);

/* Fixes each site whose other state would lift the trial bound to the cutoff. */
void relaxation_fix(relaxation *relaxed, node *at);

#endif
