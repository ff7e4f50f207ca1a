/* The Lagrangean relaxation of Cornuejols, Fisher and Nemhauser (1977), section 2, on one node.

   Each client is paid a multiplier instead of having to be served. What is left is to open the
   sites whose fixed cost is below their saving, or the best of them that the range of sizes allows.
   Any multipliers give a lower bound on the cost. Sites that are in need no pricing: they only cap
   the multipliers, as no client pays more than they offer. Figures here are costs, not scores. */
#ifndef DC_LOCATION_LAGRANGEAN_RELAXATION_H
#define DC_LOCATION_LAGRANGEAN_RELAXATION_H

#include "problems/location/lagrangean/constraint_prices.h"
#include "problems/location/lagrangean/savings.h"

typedef struct relaxation {
    arena memory;
    const location *problem;
    savings *table;
    multiplier_arrays by_client;
    constraint_prices rows;
    double *caps;       /* by client */
    double fixed_total; /* of the sites that are in, plus the clients' least costs; rounded down */
    int32_t loaded;     /* of the sites that were in at the start */

    /* The free sites; the other arrays follow this list. */
    int32_t *sites;
    int32_t site_count;
    double *fixed;   /* with the rows' prices */
    double *reduced; /* fixed cost less saving */
    double *opening; /* from 0 to 1: nearly a solution of the linear program */
    double *scratch;

    /* The sites that a step moves, and their weights. */
    int32_t *active;
    int32_t *weights;

    /* The solution at the present multipliers. */
    int32_t priced; /* sites so far */
    double total;   /* of the multipliers, as the table rounds them */
    double bound;
    double without_sites;  /* the bound less the chosen sites' reduced costs */
    double opening_credit; /* forcing another site open costs its reduced cost less this */
    double closing_charge; /* forcing a chosen one shut costs this less its reduced cost */
    double last_threshold; /* a guess for the next selection */
} relaxation;

extern const workspace_type relaxation_type;

/* Takes the node's interval in, but for the sites that are open. */
void relaxation_load(relaxation *relaxed, const dc_interval *interval);

/* Takes those in. After a pause, call it again. */
dc_status relaxation_load_open(relaxation *relaxed, search_node *node);

/* Sets the limits of the multipliers from the caps and the table in use. */
void relaxation_set_limits(relaxation *relaxed);

/* Prices the sites at the present multipliers, whose sum is `total`. After a pause, call it again.
 */
dc_status relaxation_price(relaxation *relaxed, search_node *node, double total);

/* Solves the relaxation at those prices. */
void relaxation_solve(relaxation *relaxed, const dc_interval *interval);

/* Reports the bound to the node. */
void relaxation_report(const relaxation *relaxed, search_node *node);

/* Fixes each site whose other state would lift the bound to the cutoff. */
void relaxation_fix(relaxation *relaxed, search_node *node);

#endif
