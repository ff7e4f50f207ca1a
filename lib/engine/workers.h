/* The searches that work for one solver, and the pool that they share. The lead runs on the calling
   thread, and between steps it has the best solution and all the counts. Worker threads live only
   inside a step, so nothing else in the library needs a lock. */
#ifndef DC_ENGINE_WORKERS_H
#define DC_ENGINE_WORKERS_H

#include "engine/search.h"
#include "oracle/fold.h"

typedef struct search_worker {
    search run;
    dc_interval *root; /* its own, as testing a set against constraints writes to them */
} search_worker;

typedef struct worker_team {
    arena memory;
    pool open;
    pool earlier; /* what the job before this one left open, kept only for its warm starts */
    search lead;
    search_worker **workers;
    size_t worker_count;
    size_t worker_capacity;
    int64_t worker_nodes;
} worker_team;

/* Prepares a zeroed team, which borrows the oracle. */
dc_status workers_open(worker_team *team, dc_oracle *oracle, memory_meter *meter);

/* Has a team that has not started search a folded oracle instead, which it borrows too. */
dc_status workers_use_folded(worker_team *team, const folded_sum *folded);

void workers_close(worker_team *team);

/* Forgets every interval, open, lent or closed, and keeps the best solution. */
void workers_clear(worker_team *team);

/* No solution scores above this. */
double workers_dual_bound(const worker_team *team);

/* Whether more has been given up than the lead's accuracy allows. No interval may be lent. */
bool workers_has_overspent(const worker_team *team);

/* Lent intervals included. */
int64_t workers_open_count(const worker_team *team);

/* The decisions that those have in all. */
size_t workers_decision_count(const worker_team *team);

static inline int64_t workers_nodes(const worker_team *team)
{
    return team->lead.finished_nodes + team->worker_nodes;
}

/* Lets the workers surrender their intervals to the pool, and with `lead_too` the lead. */
dc_status workers_gather(worker_team *team, bool lead_too);

/* Adds a copy of every interval that is not in the pool to `copies`. */
dc_status workers_copy_dives(const worker_team *team, pool *copies);

/* Makes sure of so many workers, with the lead's pipeline, settings and best solution. May pause.
 */
dc_status workers_prepare(worker_team *team, size_t worker_count);

/* Hands the workers' counts and closed dual bounds to the lead. */
void workers_collect(worker_team *team);

/* In parallel.c. Works on up to max_nodes nodes until the lead's pause time. Returns as
 * search_advance does. */
dc_status workers_run(worker_team *team, size_t thread_count, int64_t max_nodes);

#endif
