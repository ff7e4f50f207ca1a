/* A brancher picks the element on which to split an interval. */
#ifndef DC_BRANCHER_H
#define DC_BRANCHER_H

#include <dc/interval.h>
#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dc_brancher dc_brancher;

/* Writes a free element. It may also change *first from DC_IN to DC_OUT, to search the half
   without the element first. The interval is lent for the call, and has a free element. */
typedef int32_t (*dc_branch_fn)(void *user, const dc_interval *interval, int32_t *element,
                                int32_t *first);

/* Makes a built-in brancher for an oracle; docs/methods.md lists them all.
   "largest-gain"  the rule of the 1999 paper: the largest gain at either end of the interval
   "fractional"    for location: a site that the Lagrangean relaxation leaves half open */
DC_API dc_status dc_brancher_create(dc_oracle *oracle, const char *name, dc_brancher **out);

DC_API dc_status dc_brancher_create_callback(dc_oracle *oracle, dc_branch_fn branch, void *user,
                                             dc_brancher **out);

/* Picks a free element, and the half to search first (DC_IN or DC_OUT; `first` may be null). */
DC_API dc_status dc_brancher_apply(dc_brancher *brancher, const dc_interval *interval,
                                   int32_t *element, int32_t *first);

DC_API void dc_brancher_free(dc_brancher *brancher);

#ifdef __cplusplus
}
#endif

#endif
