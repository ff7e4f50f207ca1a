/* The searches that work for one solver, and the pool that they share. The lead runs on the calling
   thread, and between steps it has the best solution and all the counts. Helper threads live only
   inside a step, so nothing else in the library needs a lock. */
#ifndef DC_ENGINE_WORKERS_H
#define DC_ENGINE_WORKERS_H

#include "engine/search.h"

typedef struct helper {
    search run;
    dc_interval *root; /* its own, as testing a set against rows writes to them */
} helper;

typedef struct crew {
    arena memory;
    pool open;
    pool earlier; /* what the job before this one left open, kept only for its memos */
    search lead;
    helper **helpers;
    size_t helper_count;
    size_t helper_capacity;
    int64_t helper_nodes;
} crew;

/* Prepares a zeroed crew, which borrows the oracle. */
dc_status crew_open(crew *team, dc_oracle *oracle, memory_meter *meter);
void crew_close(crew *team);

/* Forgets every interval, open, lent or closed, and keeps the best solution. */
void crew_clear(crew *team);

/* No solution scores above this. */
double crew_ceiling(const crew *team);

/* Whether more has been given up than the lead's accuracy allows. No interval may be lent. */
bool crew_has_overspent(const crew *team);

/* Lent intervals included. */
int64_t crew_open_count(const crew *team);

static inline int64_t crew_nodes(const crew *team)
{
    return team->lead.finished_nodes + team->helper_nodes;
}

/* Lets the helpers surrender their intervals to the pool, and with `lead_too` the lead. */
dc_status crew_gather(crew *team, bool lead_too);

/* Adds a copy of every interval that is not in the pool to `copies`. */
dc_status crew_copy_dives(const crew *team, pool *copies);

/* Makes sure of so many helpers, with the lead's plan, settings and best solution. May pause. */
dc_status crew_brief(crew *team, size_t helper_count);

/* Hands the helpers' counts and closed ceilings to the lead. */
void crew_debrief(crew *team);

#endif
