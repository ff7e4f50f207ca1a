/* Stepping: runs the search for a while, on one thread or several. */
#include "api/solver_state.h"
#include "core/clock.h"
#include "core/tuning.h"
#include "engine/shared_loop.h"
#include "engine/violation.h"
#include "generic/heuristic/greedy.h"
#include "numeric/reals.h"

#include <stdio.h>

/* A step's share of time, which leaves room for a slow poll within the promised 100 ms. */
static const double STEP_SECONDS = 0.08;

/* Whatever calls the host, but for a function that is declared safe, stays on the calling thread.
 */
static size_t usable_threads(const dc_solver *solver, int64_t nodes)
{
    const search_node *lead = solver->team.lead.node;
    bool calls_host = solver->oracle->not_thread_safe || lead->on_event != NULL ||
                      lead->watch != NULL ||
                      (solver->brancher != NULL && solver->brancher->part.from_host);
    for (int32_t i = 0; i < solver->added_count; i++) {
        calls_host |= solver->added[i]->part.from_host;
    }
    size_t threads = (size_t)solver_setting(solver, SETTING_THREADS);
    return calls_host || nodes < 2 * (int64_t)threads ? 1 : threads;
}

static dc_status work(dc_solver *solver, int64_t max_nodes)
{
    worker_team *team = &solver->team;
    search *lead = &team->lead;
    double seconds = lesser(STEP_SECONDS, solver_seconds_left(solver));
    lead->node->pause_time = seconds > 0 ? clock_seconds() + seconds : -INFINITY;
    int64_t nodes = solver_nodes_left(solver) < (double)max_nodes
                        ? (int64_t)solver_nodes_left(solver)
                        : max_nodes;
    size_t threads = usable_threads(solver, nodes);
    if (workers_open_count(team) == (int64_t)team->open.lent_count) {
        pool_recall(&team->open);
    }
    lead->shares_work = threads > 1 || solver->job.name != 0 || team->open.lent_count > 0;
    if (threads == 1) {
        TRY(workers_gather(team, false));
    }
    bool reporting = solver->on_progress != NULL || solver->on_log != NULL;
    for (; nodes > 0; nodes--) {
        bool idle = search_open_count(lead) + (int64_t)team->open.count == 0;
        if (threads > 1 && workers_open_count(team) > !idle &&
            (idle || solver_seconds(solver) >= solver->solo_seconds)) {
            return workers_run(team, threads, nodes);
        }
        if (idle) {
            break;
        }
        lead->node->spare_threads = (int32_t)solver_setting(solver, SETTING_THREADS) - 1;
        dc_status status = search_advance(lead);
        node_end_loop_threads(lead->node);
        if (status != DC_OK) {
            return status;
        }
        if (lead->node->watch != NULL && solver->job.name == 0) {
            watch_check_search(lead->node, workers_dual_bound(team));
        }
        if (reporting && workers_open_count(team) > 0) {
            TRY(solver_report(solver));
        }
    }
    return lead->node->failure;
}

/* An exact search fails on a function that is not submodular, but first makes sure of a set. */
static dc_status handle_violation(dc_solver *solver, dc_status status)
{
    search *lead = &solver->team.lead;
    if (status == DC_ERROR_NOT_SUBMODULAR && lead->node->best.score == -INFINITY) {
        solver_start_salvage(solver);
        status = search_advance(lead);
    }
    bool salvaged = solver->salvaging &&
                    (status == STATUS_NO_BRANCHER || workers_open_count(&solver->team) == 0);
    if (!salvaged && status != DC_ERROR_NOT_SUBMODULAR) {
        return status;
    }
    TRY(solver_update_notes(solver));
    solver->refuted = true;
    solver->state = DC_LIMIT;
    status = violation_failure(&lead->node->violation);
    (void)snprintf(solver->message, sizeof solver->message, "%s", dc_last_error());
    return status;
}

/* A set that the search has only seen in passing may show that its bound is false. */
static dc_status check_neighbour(dc_solver *solver)
{
    search_node *lead = solver->team.lead.node;
    const solution *seen = &lead->best_neighbour;
    if (seen->score <= lead->best.score || solver->job.name != 0) {
        return DC_OK;
    }
    double bound = workers_dual_bound(&solver->team);
    if (gain_grew(solver->oracle, bound, seen->score, fabs(seen->score),
                  violation_threshold(lead))) {
        double score = 0;
        TRY(solver->oracle->family->score(solver->oracle, seen->items, seen->count, &score));
        node_check_bound(lead, bound, score, fabs(score) + (isfinite(bound) ? fabs(bound) : 0));
        node_keep(lead, seen->items, seen->count, score);
        lead->best_neighbour.score = -INFINITY;
    }
    return DC_OK;
}

static dc_status take_step(dc_solver *solver, int64_t max_nodes)
{
    TRY(solver_prepare(solver));
    double bytes = solver_setting(solver, SETTING_MEMORY_LIMIT) * MEGABYTE;
    solver->meter.limit = bytes < (double)PTRDIFF_MAX ? (size_t)bytes : SIZE_MAX;
    solver_resume(solver);
    dc_status status = work(solver, max_nodes);
    if (solver->team.lead.node->failure != DC_OK) {
        status = solver->team.lead.node->failure;
    }
    status = handle_violation(solver, status);
    if (status > DC_OK) {
        return status;
    }
    TRY(check_neighbour(solver));
    /* The clock is read once, so that no step ends at the limit without having tried. */
    bool out_of_time = solver_seconds_left(solver) <= 0;
    if (out_of_time && workers_open_count(&solver->team) > 0) {
        TRY(greedy_offer_completion(solver->team.lead.node,
                                    clock_seconds() + tuning.greedy_completion_seconds));
    }
    solver_update_state(solver, status, out_of_time);
    TRY(solver_update_notes(solver));
    return solver_report(solver);
}

static dc_status timed_step(dc_solver *solver, int64_t max_nodes)
{
    TRY(solver_check_unrefuted(solver));
    bool concluded = solver->state != DC_RUNNING && workers_open_count(&solver->team) == 0;
    if (concluded && !(solver->tightened && solver->state == DC_WITHIN_ACCURACY)) {
        if (solver->state == DC_WITHIN_ACCURACY) {
            solver_review(solver); /* an offer may have narrowed the gap */
        }
        return DC_OK;
    }
    solver->step_start = clock_seconds();
    dc_status status = take_step(solver, max_nodes);
    solver->seconds = solver_seconds(solver);
    solver->step_start = NAN;
    return status;
}

dc_status dc_solver_step(dc_solver *solver, int64_t max_nodes)
{
    REQUIRE(solver);
    if (max_nodes < 1) {
        return FAIL(DC_ERROR_ARGUMENT, "a step needs max_nodes of 1 or more, not %lld",
                    (long long)max_nodes);
    }
    TRY(solver_enter(solver));
    return solver_leave(solver, timed_step(solver, max_nodes));
}

dc_status dc_solver_run(dc_solver *solver)
{
    REQUIRE(solver);
    TRY(solver_enter(solver));
    dc_status status = DC_OK;
    do {
        status = timed_step(solver, INT64_MAX);
    } while (status == DC_OK && solver->state == DC_RUNNING);
    return solver_leave(solver, status);
}

void dc_solver_interrupt(dc_solver *solver)
{
    if (solver != NULL) {
        atomic_store(&solver->interrupt, 1);
    }
}
