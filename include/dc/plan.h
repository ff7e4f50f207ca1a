/* A plan is a set of open sites with what follows from it: each client's site, each site's load,
   and the share that is covered. It can be written as a page to hand on, or for a GIS. */
#ifndef DC_PLAN_H
#define DC_PLAN_H

#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dc_plan dc_plan;

/* The oracle is one of <dc/places.h>, or else of the kind "location", whose weighted costs then
   serve as distances, or capacitated, whose costs of a unit of demand do. `items` are a set of its
   elements, as dc_solver_solution lists them. `state` and `bound` are that solver's; for a set that
   no search chose, pass DC_RUNNING and NAN. */
DC_API dc_status dc_plan_create(dc_oracle *oracle, const int32_t *items, int32_t count,
                                int32_t state, double bound, dc_plan **out);
DC_API void dc_plan_free(dc_plan *plan);

/* Under single sourcing the sites do not settle who goes where. Call this after dc_plan_create, and
   after each dc_plan_add_answer that has a value and is no what-if, with each client's site or -1,
   as dc_solver_flows and dc_study_flows list them. Fails if that breaks a limit.

   Under either sourcing, the plan of a table moves a client to a nearer site if the limits allow
   and the value stays the same. */
DC_API dc_status dc_plan_assign(dc_plan *plan, const int32_t *site_of_client, int32_t client_count);

/* Lists the numbers that go by this name. With null numbers and capacity 0, only counts them.

   One a flow, by client; only split demand gives a client more than one:
   "flow_clients", "flow_sites"  the site is -1 for what is not served
   "flow_shares"      of the client's weight
   "flow_amounts"     the share times the weight
   "flow_distances"   INFINITY without a site
   One a client:
   "assignment"       its nearest open site; -1 if none is usable, or in max-cover within the
   radius. With capacities, the site that serves most of it, or -1. "distances"        to that site,
   or else to its nearest open site, or INFINITY "weights"          1 if none were given "covered"
   1 if it has a site within the radius, or as many as the reader's option "times" asks for; without
   a radius, if it has any; else 0. With capacities, all of it has to be served so. One an open
   site, in the order given: "clients", "loads" the number and the weight of its clients
   "mean_distances"   weighted; NAN without a load
   "worst_distances"  NAN without a client
   "travel"           the sum of weight times distance
   "fixed_costs"
   "capacities"       INFINITY without a limit
   "used"             the load over the capacity; NAN without a limit
   One in all:
   "covered_share"    the fraction of the weight that is covered; NAN without a radius
   "mean_distance", "worst_distance"  over the clients that have a site
   "unserved", "unserved_cost"        the weight that has no site, and what that costs */
DC_API dc_status dc_plan_numbers(const dc_plan *plan, const char *name, double *numbers,
                                 int32_t capacity, int32_t *count);

/* Adds a sentence to the notes that are written. A plan starts without any. */
DC_API dc_status dc_plan_add_note(dc_plan *plan, const char *sentence);

/* Adds the answer to a further question, for the page. An answer without a solution has an infinite
   value and no items. The question says what `subject` is:
   "k", "budget"  a point of the frontier, at that size or budget
   "what_if"      the optimum with the decision on that site reversed; its items may be left out.
                  The range of the site's fixed cost follows from `bound`.
   "alternative"  another good set, of that rank from 1
   "before"       the sites that exist already; the subject is ignored */
DC_API dc_status dc_plan_add_answer(dc_plan *plan, const char *question, double subject,
                                    const int32_t *items, int32_t count, int32_t state,
                                    double value, double bound);

/* Writes UTF-8 without a terminator. With null bytes and capacity 0, only measures it. The format
   is "html", one page that needs no other file, or "geojson", which needs coordinates. The page
   shows `title`, such as the name of the data, unless that is null. */
DC_API dc_status dc_plan_write(const dc_plan *plan, const char *format, const char *title,
                               char *bytes, int64_t capacity, int64_t *size);

#ifdef __cplusplus
}
#endif

#endif
