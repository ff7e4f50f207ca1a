/* Saving, loading, splitting and merging. A job is a checkpoint of a few intervals, named by their
   digest and the accuracy, so that a result can only ever settle what it was computed from. */
#include "api/snapshot.h"
#include "api/solver_state.h"
#include "core/digest.h"
#include "numeric/reals.h"
#include "oracle/fingerprint.h"

#include <dc/checkpoint.h>

/* One call's arguments; each uses some. */
typedef struct transfer {
    const char *input;
    int64_t input_size;
    char *output;
    int64_t capacity;
    int64_t *size;
    int32_t max_intervals;
} transfer;

typedef dc_status (*transfer_fn)(dc_solver *solver, snapshot *scratch, const transfer *call);

static dc_status begin_snapshot(dc_solver *solver, snapshot *made)
{
    TRY(solver_check_unrefuted(solver));
    if (solver->problem == 0) {
        solver->has_quick_digest = true;
        TRY(problem_digest(solver->oracle, solver->root, solver->settings[SETTING_TAG].text,
                           &solver->has_quick_digest, &solver->problem));
    }
    made->problem = solver->problem;
    made->is_quick = solver->has_quick_digest;
    return DC_OK;
}

/* The memory limit is on the search, and must not keep it from being saved or taken apart. */
static dc_status carry_out(dc_solver *solver, transfer_fn action, const transfer *call)
{
    TRY(solver_enter(solver));
    snapshot scratch = {.oracle = solver->oracle, .intervals.n = solver->oracle->n};
    solver->meter.limit = SIZE_MAX;
    dc_status status = begin_snapshot(solver, &scratch);
    if (status == DC_OK) {
        status = action(solver, &scratch, call);
    }
    if (!solver->started) {
        solver->problem = 0; /* the constraints may still change */
    }
    pool_clear(&scratch.intervals);
    return solver_leave(solver, status);
}

static void describe_search(const dc_solver *solver, snapshot *made)
{
    const search_node *lead = solver->team.lead.node;
    made->accuracy = lead->accuracy;
    made->relative_accuracy = lead->relative_accuracy;
    made->best = lead->best;
}

/* Sets *wanted if the caller asks for the bytes, and not only for their number. */
static dc_status check_room(const transfer *call, size_t size, bool *wanted)
{
    *call->size = (int64_t)size;
    *wanted = call->output != NULL && size > 0;
    if ((call->output != NULL || call->capacity != 0) &&
        (call->output == NULL || call->capacity < *call->size)) {
        return FAIL(DC_ERROR_ARGUMENT, "there are %zu bytes, and room for %lld", size,
                    call->output == NULL ? 0 : (long long)call->capacity);
    }
    return DC_OK;
}

static dc_status save(dc_solver *solver, snapshot *made, const transfer *call)
{
    const worker_team *team = &solver->team;
    TRY(solver_prepare(solver));
    describe_search(solver, made);
    bool wanted = false;
    TRY(check_room(
        call, snapshot_size(made, (size_t)workers_open_count(team), workers_decision_count(team)),
        &wanted));
    if (wanted) {
        made->job = solver->job.name;
        made->closed_bound = node_closed_bound(team->lead.node);
        made->seconds = solver->seconds;
        made->nodes = solver_nodes(solver);
        TRY(pool_copy(&made->intervals, &team->open));
        TRY(workers_copy_dives(team, &made->intervals));
        solver_export_figures(solver, made);
        snapshot_write(made, call->output);
    }
    return DC_OK;
}

/* Reads a snapshot, and checks it against the problem. Its solution is scored afresh. */
static dc_status read_snapshot(dc_solver *solver, snapshot *found, const transfer *call)
{
    if (call->input_size < 0) {
        return FAIL(DC_ERROR_ARGUMENT, "a checkpoint cannot have %lld bytes",
                    (long long)call->input_size);
    }
    if (found->is_quick &&
        snapshot_has_full_digest(call->input, (size_t)call->input_size, solver->oracle->n)) {
        found->is_quick = false;
        TRY(problem_digest(solver->oracle, solver->root, solver->settings[SETTING_TAG].text,
                           &found->is_quick, &found->problem));
    }
    TRY(snapshot_read(found, call->input, (size_t)call->input_size));
    if (!pool_lies_within(&found->intervals, solver->root)) {
        return FAIL(DC_ERROR_FORMAT,
                    "the checkpoint is damaged: an interval breaks the constraints");
    }
    if (found->best.score == -INFINITY) {
        return DC_OK;
    }
    dc_status status = solver_admit(solver, "the checkpoint's solution", found->best.items,
                                    found->best.count, found->best.details, &found->best.score);
    return status == DC_ERROR_ARGUMENT ? DC_ERROR_FORMAT : status;
}

static dc_status replace_search(dc_solver *solver, snapshot *found)
{
    worker_team *team = &solver->team;
    TRY(solver_prepare(solver));
    TRY(solver_import_figures(solver, found));
    TRY(workers_gather(team, true));
    pool loaded = {.memory.meter = &solver->meter,
                   .n = team->open.n,
                   .warm_start_size = team->open.warm_start_size};
    dc_status status =
        pool_copy_with_warm_starts(&loaded, &found->intervals, &team->open, &team->earlier);
    if (status != DC_OK) {
        pool_clear(&loaded);
        return status;
    }
    pool_clear(&team->earlier);
    if (found->job != 0) {
        team->earlier = team->open;
        team->open = (pool){0};
    }
    workers_clear(team);
    team->open = loaded;
    team->lead.node->closed_bound = found->closed_bound;
    node_adopt(team->lead.node, &found->best);
    solver->job = (loaded_job){found->job, found->accuracy, found->relative_accuracy};
    solver->tightened =
        found->accuracy > solver_setting(solver, SETTING_ACCURACY) ||
        found->relative_accuracy > solver_setting(solver, SETTING_RELATIVE_ACCURACY);
    solver->other_nodes = found->nodes - workers_nodes(team);
    solver->seconds = found->seconds;
    solver_count_limits_afresh(solver);
    solver_apply_accuracy(solver);
    solver_review(solver);
    TRY(solver_update_notes(solver));
    return team->lead.node->failure;
}

static dc_status load(dc_solver *solver, snapshot *found, const transfer *call)
{
    TRY(read_snapshot(solver, found, call));
    if (found->job != 0) {
        return FAIL(DC_ERROR_FORMAT, "this is a job, not a checkpoint of a whole search");
    }
    return replace_search(solver, found);
}

static dc_status read_job(dc_solver *solver, snapshot *found, const transfer *call)
{
    TRY(read_snapshot(solver, found, call));
    if (found->job == 0) {
        return FAIL(DC_ERROR_FORMAT, "this is a checkpoint of a whole search, not a job");
    }
    return DC_OK;
}

static dc_status load_job(dc_solver *solver, snapshot *job, const transfer *call)
{
    TRY(read_job(solver, job, call));
    return replace_search(solver, job);
}

static dc_status gather_all(worker_team *team)
{
    while (team->open.count + team->open.lent_count < (size_t)workers_open_count(team)) {
        TRY(workers_gather(team, true));
    }
    return DC_OK;
}

static dc_status split_off(dc_solver *solver, snapshot *job, const transfer *call)
{
    worker_team *team = &solver->team;
    TRY(solver_prepare(solver));
    describe_search(solver, job);
    size_t count = (size_t)workers_open_count(team) - team->open.lent_count;
    count = count < (size_t)call->max_intervals ? count : (size_t)call->max_intervals;
    bool wanted = false;
    size_t decision_count = 0;
    if (workers_decision_count(team) > 0) { /* then the size depends on which intervals go */
        TRY(gather_all(team));
        decision_count = pool_decisions_to_lend(&team->open, count);
    }
    TRY(check_room(call, count > 0 ? snapshot_size(job, count, decision_count) : 0, &wanted));
    if (wanted) {
        do {
            TRY(workers_gather(team, true));
        } while (team->open.count < count);
        job->job =
            digest_entry(0, 0, 0, job->accuracy) + digest_entry(0, 0, 1, job->relative_accuracy);
        TRY(pool_lend(&team->open, count, &job->intervals, &job->job));
        job->closed_bound = -INFINITY;
        solver_export_figures(solver, job);
        snapshot_write(job, call->output);
    }
    return DC_OK;
}

static dc_status merge(dc_solver *solver, snapshot *result, const transfer *call)
{
    worker_team *team = &solver->team;
    TRY(read_job(solver, result, call));
    TRY(solver_prepare(solver));
    TRY(solver_import_figures(solver, result));
    search_node *lead = team->lead.node;
    lead->counts[DC_EVENT_SOLUTION] += result->best.score > lead->best.score;
    node_adopt(lead, &result->best);
    if (pool_has_lent(&team->open, result->job)) {
        /* Should this fail half way, some sets are searched twice, and none is lost. */
        TRY(pool_copy(&team->open, &result->intervals));
        pool_settle(&team->open, result->job);
        lead->closed_bound = greater(lead->closed_bound, result->closed_bound);
        solver->other_nodes += result->nodes;
    }
    solver_review(solver);
    return solver_update_notes(solver);
}

dc_status dc_solver_save(dc_solver *solver, char *bytes, int64_t capacity, int64_t *size)
{
    REQUIRE(solver);
    REQUIRE(size);
    return carry_out(solver, save,
                     &(transfer){.output = bytes, .capacity = capacity, .size = size});
}

dc_status dc_solver_load(dc_solver *solver, const char *bytes, int64_t size)
{
    REQUIRE(solver);
    REQUIRE(bytes);
    return carry_out(solver, load, &(transfer){.input = bytes, .input_size = size});
}

dc_status dc_solver_split(dc_solver *solver, int32_t max_intervals, char *bytes, int64_t capacity,
                          int64_t *size)
{
    REQUIRE(solver);
    REQUIRE(size);
    if (max_intervals < 1) {
        return FAIL(DC_ERROR_ARGUMENT, "a job needs max_intervals of 1 or more, not %d",
                    max_intervals);
    }
    return carry_out(
        solver, split_off,
        &(transfer){
            .output = bytes, .capacity = capacity, .size = size, .max_intervals = max_intervals});
}

dc_status dc_solver_load_job(dc_solver *solver, const char *bytes, int64_t size)
{
    REQUIRE(solver);
    REQUIRE(bytes);
    return carry_out(solver, load_job, &(transfer){.input = bytes, .input_size = size});
}

dc_status dc_solver_merge(dc_solver *solver, const char *bytes, int64_t size)
{
    REQUIRE(solver);
    REQUIRE(bytes);
    return carry_out(solver, merge, &(transfer){.input = bytes, .input_size = size});
}
