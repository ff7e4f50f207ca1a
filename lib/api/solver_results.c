/* What a host reads from a solver. */
#include "api/solver.h"
#include "core/sets.h"
#include "engine/profile.h"

#include <stdio.h>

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
    if (solver == NULL) {
        return NAN;
    }
    return oracle_signed(solver->oracle, solver_host_best(solver).score);
}

double dc_solver_bound(const dc_solver *solver)
{
    if (solver == NULL) {
        return NAN;
    }
    /* A job is only a piece of the search, and bounds nothing by itself. */
    bool known = solver->started && solver->job.name == 0;
    double bound = known ? workers_dual_bound(&solver->team) : INFINITY;
    return oracle_signed(solver->oracle, solver_host_score(solver, bound));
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

const char *dc_solver_profiled_part(const dc_solver *solver, int32_t index)
{
    const profile *figures = solver != NULL ? solver->team.lead.node->profile : NULL;
    return figures != NULL && index >= 0 && index < figures->count ? figures->parts[index].name
                                                                   : NULL;
}

/* NaN for a statistic that is not a count of events or work. */
static double counted_statistic(int32_t statistic, const int64_t *counts)
{
    static const int kinds[STATISTIC_COUNT] = {
        [STATISTIC_EVALUATIONS] = COUNT_EVALUATIONS, [STATISTIC_INNER_NODES] = COUNT_INNER_NODES,
        [STATISTIC_PRESERVED] = DC_EVENT_PRESERVED,  [STATISTIC_CORRECTED] = DC_EVENT_CORRECTED,
        [STATISTIC_FIXED] = DC_EVENT_FIXED,          [STATISTIC_FATHOMED] = DC_EVENT_FATHOMED,
        [STATISTIC_BRANCHED] = DC_EVENT_BRANCHED,    [STATISTIC_SOLUTIONS] = DC_EVENT_SOLUTION,
    };
    int64_t by_size = statistic == STATISTIC_BRANCHED ? counts[DC_EVENT_SPLIT_SIZE] : 0;
    return kinds[statistic] != 0 ? (double)(counts[kinds[statistic]] + by_size) : NAN;
}

static dc_status part_statistic(const dc_solver *solver, int32_t statistic, const char *name,
                                double *value)
{
    const profile *figures = solver->team.lead.node->profile;
    const part_figures *found = figures != NULL ? profile_find(figures, name) : NULL;
    if (found == NULL) {
        return FAIL(DC_ERROR_ARGUMENT, "no part \"%.80s\" has run under the option profile", name);
    }
    *value = statistic == STATISTIC_SECONDS ? found->seconds
                                            : counted_statistic(statistic, found->counts);
    return isnan(*value) ? FAIL(DC_ERROR_ARGUMENT, "a part has no statistic %s",
                                solver_statistics.rows[statistic].name)
                         : DC_OK;
}

dc_status dc_solver_statistic(const dc_solver *solver, const char *name, double *value)
{
    REQUIRE(solver);
    REQUIRE(name);
    REQUIRE(value);
    char plain_name[96];
    size_t length = strcspn(name, ":");
    (void)snprintf(plain_name, sizeof plain_name, "%.*s",
                   length < sizeof plain_name ? (int)length : 80, name);
    int32_t statistic = 0;
    TRY(options_find(solver_statistics, "statistic", plain_name, &statistic));
    if (name[length] == ':') {
        return part_statistic(solver, statistic, name + length + 1, value);
    }
    const search *run = &solver->team.lead;
    const double others[STATISTIC_COUNT] = {
        [STATISTIC_NODES] = (double)solver_nodes(solver),
        [STATISTIC_SECONDS] = solver_seconds(solver),
        [STATISTIC_OPEN] = (double)workers_open_count(&solver->team),
        [STATISTIC_DEPTH] = run->deepest_level,
        [STATISTIC_MEMORY] = (double)solver->meter.peak / MEGABYTE,
    };
    *value = counted_statistic(statistic, run->node->counts);
    *value = isnan(*value) ? others[statistic] : *value;
    return DC_OK;
}
