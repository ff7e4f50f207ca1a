/* Algorithm DC of Ghosh, Goldengorin and Sierksma on a host's own problem. The objective may be any
   function of a set; the host relaxes, repairs and branches, and the solver does the rest.

   On each interval the callbacks run in that order with nothing in between, until one settles it,
   so they may share working state. They run on the calling thread. The interval is lent. */
#ifndef DC_HOST_H
#define DC_HOST_H

#include <dc/brancher.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Solves an easier problem. Writes a value that no set of the interval beats: the worst infinity if
   none is feasible. It may also write the easier problem's solution, feasible or not, to `items`,
   which has room for every element, and change *count from -1 to its size. */
typedef int32_t (*dc_relax_fn)(void *user, const dc_interval *interval, double *bound,
                               int32_t *items, int32_t *count);

/* Turns the relaxation's solution, in place, into a feasible set, which need not lie in the
   interval. A count of -1 means no set, on the way in or out. It may also lower *proximity from
   infinity to the most by which a set of the interval can beat this one, such as the distance to
   corrected data for which this one is optimal. */
typedef int32_t (*dc_repair_fn)(void *user, const dc_interval *interval, int32_t *items,
                                int32_t *count, double *proximity);

/* The objective need not be submodular, and gives an infeasible set the worst infinity. It is held,
   so the caller may free it. Without `repair`, the relaxation's solution is tried as it is. Without
   `branch`, the lowest free element is split on. A set that beats its own interval's bound fails
   the step. `user` must outlive every handle made from the oracle. */
DC_API dc_status dc_host_create(dc_oracle *objective, dc_relax_fn relax, dc_repair_fn repair,
                                dc_branch_fn branch, void *user, dc_oracle **out);

#ifdef __cplusplus
}
#endif

#endif
