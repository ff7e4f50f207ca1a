/* The Lagrangean relaxation of Cornuejols, Fisher and Nemhauser (1977, section 2), on one node.

   Client i need not be served, and is paid a multiplier u[i] instead. With f the fixed costs and c
   the costs of service, site j then has the reduced cost

       r[j] = f[j] - (the sum over i of max(u[i] - c[i][j], 0)),

   and for any u no set costs less than

       L(u) = (the sum of u) + (the least sum of r over a set of an allowed size).

   Sites that are in need no pricing: they only cap the multipliers, as no client pays more than an
   open site asks. The paper maximises; figures here are costs, and so minus scores. */
#ifndef DC_LOCATION_LAGRANGEAN_RELAXATION_H
#define DC_LOCATION_LAGRANGEAN_RELAXATION_H

#include "dual/constraint_prices.h"
#include "dual/selection.h"
#include "problems/location/lagrangean/savings.h"

typedef struct relaxation {
    arena memory;
    const location *problem;
    savings *table;
    multiplier_arrays by_client;
    double multiplier_sum;
    constraint_prices prices;
    double *caps;       /* by client: its cheapest option among the fallback and the sites in */
    double fixed_total; /* of the sites that are in, plus the clients' least costs; rounded down */

    /* The free sites; the other arrays follow this list. */
    int32_t *sites;
    int32_t site_count;
    double *fixed;   /* f, with the constraints' prices */
    double *reduced; /* r */
    double *opening; /* y, from 0 to 1: nearly a solution of the linear program */
    double *scratch;

    /* The solution at the present multipliers. */
    double bound;          /* L(u), rounded down */
    double without_sites;  /* L(u) less the chosen sites' reduced costs */
    selection chosen;      /* by the reduced gains, -r */
    double last_threshold; /* a guess for the next selection */
} relaxation;

extern const workspace_type relaxation_type;

/* Takes the node's interval in. The constraints' prices start at 0 if `anew`. It may pause. */
dc_status relaxation_load(relaxation *relaxed, search_node *node, bool anew);

/* Readies a table of savings, and brings the multipliers within its limits. It may pause. */
dc_status relaxation_prepare(relaxation *relaxed, search_node *node, savings_needs needs);

/* Computes r and L(u). It may pause. */
dc_status relaxation_solve(relaxation *relaxed, search_node *node);

/* Passes L(u) through the gate. */
void relaxation_bound_node(const relaxation *relaxed, search_node *node);

/* Fixes sites by reduced cost, and drops them from the list. */
void relaxation_fix(relaxation *relaxed, search_node *node);

/* How far a bound on the cost is from closing the node. */
static inline double gap_to_cutoff(const relaxation *relaxed, const search_node *node, double bound)
{
    return lesser(-node->cutoff, relaxed->problem->most_total) - bound;
}

#endif
