/* Moves that search, change options, offer solutions, and pass the search between solvers. */
#include "api/solver.h"
#include "diary.h"
#include "game.h"
#include "referee.h"

#include <math.h>

enum {
    /* No plain enumeration of a small specimen with any sets needs more. */
    MOST_NODES = 2500
};

static dc_status set_number(game *play, const char *name, double value)
{
    note("dc_solver_set_number(solver, \"%s\", %.17g)", name, value);
    return dc_solver_set_number(play->active->solver, name, value);
}

static dc_status change_accuracy(game *play)
{
    static const double shares[] = {0, 0, 0.003, 0.03, 0.1, 0.3, 1};
    double optimum = play->active->optimum;
    double share = PICK(play, shares);
    if (roll(play, 2) == 0) {
        return set_number(play, "relative_accuracy", share);
    }
    return set_number(play, "accuracy", share * (isfinite(optimum) ? fabs(optimum) + 1 : 1));
}

static dc_status change_option(game *play)
{
    static const struct {
        const char *name;
        double values[4];
    } options[] = {
        {"threads", {1, 2, 2, 3}},
        {"threads", {1, 2, 3, 4}},
        {"node_limit", {0, 1, 7, INFINITY}},
        {"time_limit", {0, 1000, INFINITY, INFINITY}},
        {"memory_limit", {0, 0.01, 0.03, INFINITY}},
        {"progress_interval", {0, 0, 1, INFINITY}},
        {"seed", {0, 1, 2, 3}},
    };
    int32_t index = roll(play, sizeof options / sizeof *options);
    return set_number(play, options[index].name, PICK(play, options[index].values));
}

/* Whether an offer lies outside constraints that came later. The search then refuses it once. */
static bool has_stale_offer(game *play)
{
    const seat *place = play->active;
    int32_t items[CENSUS_MOST_N];
    int32_t count = 0;
    return !play->all.continuous &&
           dc_solver_solution(place->solver, items, CENSUS_MOST_N, &count) == DC_OK &&
           census_merit(&play->all, &place->within, set_of(items, count)) == -INFINITY;
}

static dc_status drop_stale_offer(game *play)
{
    EXPECT(CALL(dc_solver_step(play->active->solver, 1)) == DC_ERROR_ARGUMENT);
    EXPECT(!has_stale_offer(play));
    return DC_OK;
}

static void judge_accuracy(const game *play)
{
    const dc_solver *solver = play->active->solver;
    double absolute = NAN;
    double relative = NAN;
    EXPECT(dc_solver_get_number(solver, "accuracy", &absolute) == DC_OK);
    EXPECT(dc_solver_get_number(solver, "relative_accuracy", &relative) == DC_OK);
    double merit = play->all.sign * dc_solver_value(solver);
    EXPECT(dc_solver_state(solver) != DC_WITHIN_ACCURACY ||
           reaches(merit + fmax(absolute, relative * fabs(merit)),
                   play->all.sign * dc_solver_bound(solver)));
}

static dc_status take_step(game *play, int64_t nodes)
{
    seat *place = play->active;
    if (has_stale_offer(play)) {
        return drop_stale_offer(play);
    }
    play->inside_solver = true;
    note("dc_solver_step(solver, %lld)", (long long)nodes);
    dc_status status = dc_solver_step(place->solver, nodes);
    EXPECT(status == DC_OK || status == DC_ERROR_MEMORY || status == DC_ERROR_CALLBACK);
    if (status == DC_OK && place->solver != NULL) {
        note("  %s Value %.17g, bound %.17g", dc_solver_message(place->solver),
             dc_solver_value(place->solver), dc_solver_bound(place->solver));
        place->stepped = true;
        judge_accuracy(play);
    }
    return status;
}

static dc_status step(game *play)
{
    static const int64_t counts[] = {1, 1, 1, 2, 3, 8, 30};
    return take_step(play, PICK(play, counts));
}

static dc_status interrupt(game *play)
{
    CALL(dc_solver_interrupt(play->active->solver));
    return DC_OK;
}

static dc_status offer(game *play)
{
    const census *all = &play->all;
    seat *place = play->active;
    uint64_t set = all->count > 0 && roll(play, 4) > 0 ? all->sets[roll(play, all->count)]
                                                       : (uint64_t)roll(play, 16);
    double merit = census_merit(all, &place->within, set);
    int32_t items[CENSUS_MOST_N];
    play->inside_solver = true;
    note("dc_solver_offer(solver, the set %llx)", (unsigned long long)set);
    dc_status status = dc_solver_offer(place->solver, items, members_of(set, items));
    if (!all->continuous && place->solver != NULL) {
        EXPECT(status != (merit > -INFINITY ? DC_ERROR_ARGUMENT : DC_OK));
        EXPECT(status != DC_OK || reaches(all->sign * dc_solver_value(place->solver), merit));
    }
    return status;
}

static dc_status pack(game *play, int32_t job_size)
{
    seat *place = play->active;
    if (has_stale_offer(play)) {
        return drop_stale_offer(play);
    }
    int32_t index = roll(play, PARCELS);
    parcel *packed = &play->parcels[index];
    packed->size = 0;
    packed->is_job = job_size > 0 || place->has_job;
    play->inside_solver = true;
    int64_t size = 0;
    note("  into parcel %d, job_size %d", index, job_size);
    TRY(job_size > 0
            ? CALL(dc_solver_split(place->solver, job_size, packed->bytes, PARCEL_ROOM, &size))
            : CALL(dc_solver_save(place->solver, packed->bytes, PARCEL_ROOM, &size)));
    packed->size = size;
    return DC_OK;
}

static dc_status save(game *play)
{
    return pack(play, 0);
}

static dc_status split_off(game *play)
{
    return pack(play, 1 + roll(play, 3));
}

static dc_status unpack(game *play)
{
    seat *place = play->active;
    if (has_stale_offer(play)) {
        return drop_stale_offer(play);
    }
    int32_t index = roll(play, PARCELS);
    const parcel *packed = &play->parcels[index];
    bool as_job = packed->is_job != (roll(play, 10) == 0);
    bool merges = as_job && (place == play->seats) != (roll(play, 10) == 0);
    play->inside_solver = true;
    note("  from parcel %d", index);
    dc_solver *solver = place->solver;
    dc_status status = merges   ? CALL(dc_solver_merge(solver, packed->bytes, packed->size))
                       : as_job ? CALL(dc_solver_load_job(solver, packed->bytes, packed->size))
                                : CALL(dc_solver_load(solver, packed->bytes, packed->size));
    EXPECT(status != DC_OK || as_job == packed->is_job);
    if (!merges && place->solver != NULL && status != DC_ERROR_FORMAT) {
        place->has_job = status == DC_OK ? as_job : solver->job.name != 0;
    }
    return status;
}

static dc_status work_for(game *play, dc_solver *master, dc_solver *worker)
{
    static char bytes[PARCEL_ROOM];
    int64_t size = 0;
    TRY(dc_solver_set_interval(worker, master->root));
    TRY(dc_solver_set_size(worker, master->root->now.at_least, master->root->now.at_most));
    TRY(CALL(dc_solver_split(master, 1 + roll(play, 8), bytes, PARCEL_ROOM, &size)));
    if (size == 0) {
        return DC_OK;
    }
    TRY(CALL(dc_solver_load_job(worker, bytes, size)));
    TRY(CALL(dc_solver_step(worker, 1 + roll(play, 8))));
    TRY(CALL(dc_solver_save(worker, bytes, PARCEL_ROOM, &size)));
    return CALL(dc_solver_merge(master, bytes, size));
}

/* A job's whole round trip, which single moves seldom complete. */
static dc_status delegate(game *play)
{
    if (has_stale_offer(play)) {
        return drop_stale_offer(play);
    }
    dc_solver *master = play->active->solver;
    dc_solver *worker = NULL;
    TRY(CALL(dc_solver_create(master->oracle, &worker)));
    dc_status status = work_for(play, master, worker);
    EXPECT(status != DC_ERROR_ARGUMENT && status != DC_ERROR_FORMAT);
    dc_solver_free(worker);
    return status;
}

void game_finish_seat(game *play)
{
    seat *place = play->active;
    static const char *const limits[] = {"time_limit", "memory_limit", "node_limit"};
    for (int i = 0; i < 3; i++) {
        EXPECT(set_number(play, limits[i], INFINITY) == DC_OK);
    }
    EXPECT(roll(play, 2) == 0 || change_accuracy(play) == DC_OK);
    EXPECT(take_step(play, 1) == DC_OK && take_step(play, 1) == DC_OK);
    bool enumerable = play->problem.kind->shape == ANY_SETS;
    EXPECT(set_number(play, "node_limit",
                      statistic_of(place->solver, "nodes") + (enumerable ? 3 * MOST_NODES : 100)) ==
           DC_OK);
    EXPECT(CALL(dc_solver_run(place->solver)) == DC_OK);
    game_judge(play, place);
    judge_accuracy(play);
    int32_t state = dc_solver_state(place->solver);
    EXPECT(state != DC_RUNNING && state != DC_INTERRUPTED);
    EXPECT(state != DC_LIMIT || !enumerable || place->has_job ||
           strstr(dc_solver_message(place->solver), "is a heuristic") != NULL);
}

const move search_moves[] = {
    {step, 12, true},     {change_accuracy, 5, true}, {change_option, 4, true},
    {offer, 2, true},     {interrupt, 1, true},       {save, 4, true},
    {split_off, 3, true}, {unpack, 8, true},          {delegate, 4, true},
    {NULL, 0, false},
};
