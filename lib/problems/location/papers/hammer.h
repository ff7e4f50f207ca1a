/* The Hammer polynomial of a location problem (Ghosh, Goldengorin and Sierksma, section 6.1).

   A client pays its least cost, and one step more for each of its next cheapest options that it is
   driven to. So it has a chain of terms: the term at a link is that link's step, paid if every site
   up to the link is closed. The last step leads to the fallback, and may be infinite. Like terms of
   different clients are kept apart, as no rule needs their sum. Figures here are costs. */
#ifndef DC_LOCATION_PAPERS_HAMMER_H
#define DC_LOCATION_PAPERS_HAMMER_H

#include "costs/costs.h"
#include "engine/part.h"

typedef struct hammer {
    const location *problem;
    int64_t *start; /* by client: its first link; one more entry ends the last chain */
    int32_t *site;  /* by link */
    double *step;
    double constant;  /* service costs that are always paid */
    double magnitude; /* the sizes of all that is in the constant, and of the fixed costs */
} hammer;

/* The coefficients of a polynomial once some sites are open or closed. */
typedef struct hammer_sums {
    int8_t *side;      /* by site: DC_IN, DC_OUT or DC_FREE; the caller sets it */
    double *linear;    /* a_k + f_k: what the clients lose if only this site closes */
    double *nonlinear; /* t_k, without infinite terms */
    bool *needed;      /* the site is in an infinite nonlinear term */
    double constant;   /* the cost with every free site open */
    double magnitude;  /* of what is in the constant, and of the fixed costs */
    double nonlinear_total;
} hammer_sums;

/* The polynomial of the node's whole problem, which is built on first use. It may pause. */
dc_status hammer_of(search_node *node, const hammer **out);

/* Gives `copy` room for any restriction of `whole`, unless it has it. */
dc_status hammer_reserve(hammer *copy, const hammer *whole, arena *memory);

/* Writes a client's chain in the sites that `side` leaves free. The clients must come in order. */
void hammer_restrict(const hammer *whole, const int8_t *side, int32_t client, hammer *copy);

/* Whether the data is whole, so that sums of moderate size are exact. */
bool hammer_is_whole(const hammer *terms);

/* Bounds the error of a sum over the sites and clients, and of `operations` more roundings. */
double hammer_error(const hammer *terms, double operations, double magnitude);

/* Allocates; the caller checks the arena. */
void hammer_sums_open(hammer_sums *sums, int32_t site_count, arena *memory);

/* Adds up the coefficients for the sides that the caller has set. It may pause. */
dc_status hammer_sum(hammer_sums *sums, const hammer *terms, search_node *node);

/* Writes each site's membership. */
void read_sides(const dc_interval *interval, int8_t *side);

#endif
