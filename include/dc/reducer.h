/* A reducer shrinks an interval without losing more than a given accuracy. */
#ifndef DC_REDUCER_H
#define DC_REDUCER_H

#include <dc/interval.h>
#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dc_reducer dc_reducer;

/* Makes a built-in reducer for an oracle; docs/methods.md lists them all.
   "pp"          preliminary preservation, which loses nothing
   "correcting"  the same, then the two correcting rules while the accuracy lasts */
DC_API dc_status dc_reducer_create(dc_oracle *oracle, const char *name, dc_reducer **out);

/* Fixes elements until no rule applies. The best value on the interval worsens by at most *spent,
   which is at most `accuracy`; `spent` may be null. A failed call leaves the interval as it was. */
DC_API dc_status dc_reducer_apply(dc_reducer *reducer, dc_interval *interval, double accuracy,
                                  double *spent);

DC_API void dc_reducer_free(dc_reducer *reducer);

#ifdef __cplusplus
}
#endif

#endif
