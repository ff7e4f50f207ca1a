/* What a host reads from a solver. */
#include "api/solver.h"
#include "core/sets.h"

int32_t dc_solver_state(const dc_solver *solver)
{
    return solver == NULL ? -1 : solver->state;
}

const char *dc_solver_message(const dc_solver *solver)
{
    return solver == NULL ? "" : solver->message;
}

double dc_solver_value(const dc_solver *solver)
{
    return solver == NULL ? NAN : oracle_signed(solver->oracle, solver->team.lead.node->best.score);
}

double dc_solver_bound(const dc_solver *solver)
{
    if (solver == NULL) {
        return NAN;
    }
    /* A job is only a piece of the search, and bounds nothing by itself. */
    bool known = solver->started && solver->job.name == 0;
    return oracle_signed(solver->oracle, known ? workers_dual_bound(&solver->team) : INFINITY);
}

double dc_solver_gap(const dc_solver *solver)
{
    double value = dc_solver_value(solver);
    return isinf(value) ? INFINITY : fabs(dc_solver_bound(solver) - value);
}

dc_status dc_solver_solution(const dc_solver *solver, int32_t *items, int32_t capacity,
                             int32_t *count)
{
    REQUIRE(solver);
    REQUIRE(count);
    const solution *best = &solver->team.lead.node->best;
    if (best->score == -INFINITY) {
        *count = 0;
        return FAIL(DC_ERROR_STATE, "the solver has no solution. %s", solver->message);
    }
    return export_set(best->items, best->count, items, capacity, count);
}

dc_status dc_solver_witness(const dc_solver *solver, dc_interval **sets, int32_t *element)
{
    REQUIRE_OUT(sets);
    REQUIRE(solver);
    REQUIRE(element);
    const violation *seen = &solver->team.lead.node->violation;
    if (seen->sets == NULL) {
        return FAIL(DC_ERROR_STATE, "the solver has seen nothing that is not submodular");
    }
    *element = seen->element;
    return dc_interval_copy(seen->sets, sets);
}

dc_status dc_solver_statistic(const dc_solver *solver, const char *name, double *value)
{
    REQUIRE(solver);
    REQUIRE(name);
    REQUIRE(value);
    int32_t statistic = 0;
    TRY(options_find(solver_statistics, "statistic", name, &statistic));
    const search *run = &solver->team.lead;
    const int64_t *events = run->node->events;
    const double figures[STATISTIC_COUNT] = {
        [STATISTIC_NODES] = (double)solver_nodes(solver),
        [STATISTIC_SECONDS] = solver_seconds(solver),
        [STATISTIC_OPEN] = (double)workers_open_count(&solver->team),
        [STATISTIC_DEPTH] = run->deepest_level,
        [STATISTIC_EVALUATIONS] = (double)run->node->evaluations,
        [STATISTIC_PRESERVED] = (double)events[DC_EVENT_PRESERVED],
        [STATISTIC_CORRECTED] = (double)events[DC_EVENT_CORRECTED],
        [STATISTIC_FIXED] = (double)events[DC_EVENT_FIXED],
        [STATISTIC_FATHOMED] = (double)events[DC_EVENT_FATHOMED],
        [STATISTIC_BRANCHED] = (double)(events[DC_EVENT_BRANCHED] + events[DC_EVENT_SPLIT_SIZE]),
        [STATISTIC_SOLUTIONS] = (double)events[DC_EVENT_SOLUTION],
        [STATISTIC_MEMORY] = (double)solver->meter.peak / MEGABYTE,
    };
    *value = figures[statistic];
    return DC_OK;
}
