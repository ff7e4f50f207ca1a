/* Stepping: runs the search for a while, and turns its pauses and its end into states. */
#include "core/clock.h"
#include "core/text.h"
#include "numeric/reals.h"
#include "search/catalogue.h"
#include "search/parallel.h"
#include "search/solver.h"

#include <stdio.h>

/* A step's share of time, which leaves room for a slow poll within the promised 100 ms. */
static const double STEP_SECONDS = 0.08;

#define SET_STATE(solver, new_state, ...)                                                          \
    ((solver)->state = (new_state),                                                                \
     (void)snprintf((solver)->message, sizeof(solver)->message, __VA_ARGS__))

double solver_seconds(const dc_solver *solver)
{
    return solver->seconds + (isnan(solver->step_start) ? 0 : clock_seconds() - solver->step_start);
}

static dc_status make_plan(const dc_solver *solver, plan *made)
{
    method named;
    TRY(find_method(solver->oracle, solver->settings[SETTING_METHOD].text, &named));
    const method *preset = &named;
    while (preset->choose != NULL) {
        preset = preset->choose(solver->oracle, solver->root);
    }
    *made = (plan){.method_start = solver->added_count, .depth_first = preset->depth_first};
    for (int32_t i = 0; i < solver->added_count; i++) {
        made->stages[made->stage_count++] = &solver->added[i]->part;
    }
    for (int32_t i = 0; i < METHOD_STAGES && preset->stages[i] != NULL; i++) {
        const part *stage = preset->stages[i];
        if (preset == &named && stage->largest_parameter > 0) {
            made->copies[i] = *stage;
            made->copies[i].parameter = named.parameter;
            stage = &made->copies[i];
        }
        made->stages[made->stage_count++] = stage;
    }
    made->successor_start = made->stage_count;
    const method *successor = preset->successor != NULL ? preset->successor : preset;
    for (int32_t i = 0; successor != preset && i < METHOD_STAGES && successor->stages[i] != NULL;
         i++) {
        made->stages[made->stage_count++] = successor->stages[i];
    }
    const part *hosts = solver->brancher != NULL ? &solver->brancher->part : NULL;
    made->brancher[0] = hosts != NULL ? hosts : preset->brancher;
    made->brancher[1] = hosts != NULL ? hosts : successor->brancher;
    return DC_OK;
}

/* Looks for a plain reason why nothing is feasible. */
static bool explain_infeasible(const dc_solver *solver, char *reason, size_t size)
{
    const interval_mark *root = &solver->root->now;
    if (root->at_least > root->top_count) {
        (void)snprintf(reason, size, "at least %d elements are asked for, and only %d %s",
                       root->at_least, root->top_count,
                       root->top_count == solver->root->n ? "exist" : "are not forbidden");
        return true;
    }
    if (root->in_count > root->at_most) {
        (void)snprintf(reason, size, "%d elements are forced, and at most %d are allowed",
                       root->in_count, root->at_most);
        return true;
    }
    const oracle_family *family = solver->oracle->family;
    return family->explain_infeasible != NULL &&
           family->explain_infeasible(solver->oracle, solver->root, reason, size);
}

static dc_status start(dc_solver *solver)
{
    node *at = solver->team.lead.at;
    if (at->best.score > -INFINITY &&
        !interval_holds(solver->root, at->best.items, at->best.count)) {
        at->best.score = -INFINITY;
        return interval_check_member(solver->root, "the solution offered before the constraints",
                                     at->best.items, at->best.count);
    }
    TRY(make_plan(solver, &solver->plan));
    TRY(solver_report_start(solver));
    at->unit = vector_unit_available((vector_unit)solver_setting(solver, SETTING_VECTOR_UNIT));
    at->random.state = (uint64_t)solver_setting(solver, SETTING_SEED);
    char reason[MESSAGE_SIZE / 4];
    bool infeasible = explain_infeasible(solver, reason, sizeof reason);
    TRY(search_enlist(&solver->team.lead, &solver->plan, solver->root));
    search_begin_root(&solver->team.lead, infeasible ? -INFINITY : INFINITY);
    solver->started = true;
    return DC_OK;
}

void solver_apply_accuracy(dc_solver *solver)
{
    crew *team = &solver->team;
    node *lead = team->lead.at;
    const loaded_job *job = &solver->job;
    lead->accuracy = job->name != 0 ? job->accuracy : solver_setting(solver, SETTING_ACCURACY);
    lead->relative_accuracy =
        job->name != 0 ? job->relative_accuracy : solver_setting(solver, SETTING_RELATIVE_ACCURACY);
    node_update_cutoff(lead);
    bool tightened = solver->tightened && job->name == 0;
    solver->tightened = false;
    if (!tightened) {
        return;
    }
    pool_recall(&team->open); /* jobs that are out have the looser accuracy */
    if (crew_has_overspent(team)) {
        /* What was given up at the looser accuracy has to be searched after all. */
        double ceiling = crew_ceiling(team);
        crew_clear(team);
        search_begin_root(&team->lead, ceiling);
    }
    solver_review(solver);
}

dc_status solver_prepare(dc_solver *solver)
{
    solver->team.lead.at->noise = solver_setting(solver, SETTING_NOISE);
    solver->meter.limit = SIZE_MAX; /* starting must not fail half way */
    solver_apply_accuracy(solver);
    return solver->started ? DC_OK : start(solver);
}

static void conclude(dc_solver *solver)
{
    const node *at = solver->team.lead.at;
    if (solver->job.name != 0) {
        SET_STATE(solver, DC_LIMIT, "The job is done, and its result is ready to be merged.");
    } else if (at->best.score == -INFINITY) {
        char reason[MESSAGE_SIZE / 4] = "no set that meets the constraints has a value";
        const char *general = solver->oracle->family->no_solution;
        bool plain = explain_infeasible(solver, reason, sizeof reason);
        SET_STATE(solver, DC_INFEASIBLE, "There is no solution: %s.",
                  plain || general == NULL ? reason : general);
        set_message("%s", solver->message);
    } else if (node_proves_optimal(at, crew_ceiling(&solver->team))) {
        SET_STATE(solver, DC_OPTIMAL, "The solution is proved optimal.");
    } else if (solver->oracle->family->too_coarse != NULL &&
               !node_within_accuracy(at, crew_ceiling(&solver->team))) {
        SET_STATE(solver, DC_LIMIT, "The search ended with a gap of %s: %s.",
                  number_text(dc_solver_gap(solver)), solver->oracle->family->too_coarse);
    } else {
        SET_STATE(solver, DC_WITHIN_ACCURACY, "The solution is proved within %s of the optimum.",
                  number_text(dc_solver_gap(solver)));
    }
}

void solver_review(dc_solver *solver)
{
    if (crew_open_count(&solver->team) == 0) {
        conclude(solver);
    } else {
        SET_STATE(solver, DC_RUNNING, "The search is under way.");
    }
}

void solver_count_limits_afresh(dc_solver *solver)
{
    solver->limit_origin = solver_seconds(solver);
    solver->node_origin = solver_nodes(solver);
}

static void stop_at_limit(dc_solver *solver, int setting)
{
    SET_STATE(solver, DC_LIMIT, "The search stopped at its %s of %s.",
              solver_options.rows[setting].name, number_text(solver_setting(solver, setting)));
    solver_count_limits_afresh(solver);
}

static double seconds_left(const dc_solver *solver)
{
    return solver_setting(solver, SETTING_TIME_LIMIT) -
           (solver_seconds(solver) - solver->limit_origin);
}

static double nodes_left(const dc_solver *solver)
{
    return solver_setting(solver, SETTING_NODE_LIMIT) -
           (double)(solver_nodes(solver) - solver->node_origin);
}

static void update_state(dc_solver *solver, dc_status pause)
{
    bool interrupted = atomic_exchange(&solver->interrupt, 0) != 0;
    if (crew_open_count(&solver->team) == 0) {
        conclude(solver);
    } else if (interrupted) {
        SET_STATE(solver, DC_INTERRUPTED, "The search was interrupted.");
    } else if (pause == STATUS_NO_BRANCHER) {
        SET_STATE(solver, DC_LIMIT, "Method %s is a heuristic, and has done all that it can.",
                  solver->settings[SETTING_METHOD].text);
    } else if (pause == STATUS_OVER_BUDGET) {
        stop_at_limit(solver, SETTING_MEMORY_LIMIT);
    } else if (nodes_left(solver) <= 0) {
        stop_at_limit(solver, SETTING_NODE_LIMIT);
    } else if (seconds_left(solver) <= 0) {
        stop_at_limit(solver, SETTING_TIME_LIMIT);
    }
}

/* Whatever calls the host, but for a function that is declared safe, stays on the calling thread.
 */
static size_t usable_threads(const dc_solver *solver, int64_t nodes)
{
    const node *lead = solver->team.lead.at;
    bool calls_host = solver->oracle->serial || lead->on_event != NULL || lead->watch != NULL ||
                      (solver->brancher != NULL && solver->brancher->part.from_host);
    for (int32_t i = 0; i < solver->added_count; i++) {
        calls_host |= solver->added[i]->part.from_host;
    }
    size_t threads = (size_t)solver_setting(solver, SETTING_THREADS);
    return calls_host || nodes < 2 * (int64_t)threads ? 1 : threads;
}

static dc_status work(dc_solver *solver, int64_t max_nodes)
{
    crew *team = &solver->team;
    search *lead = &team->lead;
    double seconds = lesser(STEP_SECONDS, seconds_left(solver));
    lead->at->pause_time = seconds > 0 ? clock_seconds() + seconds : -INFINITY;
    int64_t nodes =
        nodes_left(solver) < (double)max_nodes ? (int64_t)nodes_left(solver) : max_nodes;
    size_t threads = usable_threads(solver, nodes);
    if (crew_open_count(team) == (int64_t)team->open.lent_count) {
        pool_recall(&team->open);
    }
    if (threads == 1) {
        TRY(crew_gather(team, false));
    }
    bool reporting = solver->on_progress != NULL || solver->on_log != NULL;
    for (; nodes > 0; nodes--) {
        bool idle = search_open_count(lead) + (int64_t)team->open.count == 0;
        if (threads > 1 && crew_open_count(team) > !idle &&
            (idle || solver_seconds(solver) >= solver->solo_seconds)) {
            return crew_work(team, threads, nodes);
        }
        if (idle) {
            break;
        }
        TRY(search_advance(lead));
        if (reporting && crew_open_count(team) > 0) {
            TRY(solver_report(solver));
        }
    }
    return lead->at->failure;
}

static dc_status take_step(dc_solver *solver, int64_t max_nodes)
{
    TRY(solver_prepare(solver));
    double bytes = solver_setting(solver, SETTING_MEMORY_LIMIT) * MEGABYTE;
    solver->meter.limit = bytes < (double)PTRDIFF_MAX ? (size_t)bytes : SIZE_MAX;
    SET_STATE(solver, DC_RUNNING, "The search is under way.");
    dc_status status = work(solver, max_nodes);
    if (solver->team.lead.at->failure != DC_OK) {
        status = solver->team.lead.at->failure;
    }
    if (status == DC_ERROR_NOT_SUBMODULAR) {
        (void)snprintf(solver->message, sizeof solver->message, "%s", dc_last_error());
    }
    if (status > DC_OK) {
        return status;
    }
    update_state(solver, status);
    return solver_report(solver);
}

dc_status solver_check_unrefuted(const dc_solver *solver)
{
    if (solver->team.lead.at->witness_sets != NULL) {
        return FAIL(DC_ERROR_NOT_SUBMODULAR, "%s", solver->message);
    }
    return DC_OK;
}

static dc_status timed_step(dc_solver *solver, int64_t max_nodes)
{
    TRY(solver_check_unrefuted(solver));
    bool concluded = solver->state != DC_RUNNING && crew_open_count(&solver->team) == 0;
    if (concluded && !(solver->tightened && solver->state == DC_WITHIN_ACCURACY)) {
        if (solver->state == DC_WITHIN_ACCURACY) {
            conclude(solver); /* an offer may have narrowed the gap */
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
