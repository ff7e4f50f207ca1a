/* Calls that must be refused, whatever the state. */
#include "diary.h"
#include "game.h"

#include <math.h>

/* A refusal may come for the argument or for the moment. Checking an argument may need memory. */
#define REFUSED(call)                                                                              \
    do {                                                                                           \
        note("%s", #call);                                                                         \
        dc_status refusal = (call);                                                                \
        EXPECT(refusal != DC_OK && dc_last_error()[0] != '\0');                                    \
        if (refusal == DC_ERROR_MEMORY || refusal == DC_ERROR_CALLBACK) {                          \
            return refusal;                                                                        \
        }                                                                                          \
    } while (0)

#define BUSY(call) EXPECT((call) == DC_ERROR_STATE)

void game_reenter(game *play, dc_solver *solver)
{
    const int32_t first = 0;
    int64_t size = 0;
    BUSY(dc_solver_step(solver, 1));
    BUSY(dc_solver_run(solver));
    BUSY(dc_solver_offer(solver, &first, 1));
    BUSY(dc_solver_watch(solver, &first, 1));
    BUSY(dc_solver_force(solver, &first, 1));
    BUSY(dc_solver_set_size(solver, 0, 1));
    BUSY(dc_solver_set_interval(solver, play->interval));
    BUSY(dc_solver_add_constraint(solver, &first, NULL, 1, 0, 0));
    BUSY(dc_solver_set_number(solver, "accuracy", 1));
    BUSY(dc_solver_set_text(solver, "method", "custom"));
    BUSY(dc_solver_set_brancher(solver, NULL));
    BUSY(dc_solver_on_event(solver, NULL, NULL));
    BUSY(dc_solver_on_progress(solver, NULL, NULL));
    BUSY(dc_solver_on_log(solver, NULL, NULL));
    BUSY(dc_solver_save(solver, NULL, 0, &size));
    BUSY(dc_solver_split(solver, 1, NULL, 0, &size));
    BUSY(dc_solver_load(solver, "", 0));
    BUSY(dc_solver_load_job(solver, "", 0));
    BUSY(dc_solver_merge(solver, "", 0));
}

static dc_status pass_nulls(game *play)
{
    dc_solver *solver = play->active->solver;
    dc_solver *made = solver;
    double figure = 0;
    REFUSED(dc_solver_create(NULL, &made));
    EXPECT(made == NULL);
    REFUSED(dc_solver_step(NULL, 1));
    REFUSED(dc_solver_set_number(solver, NULL, 1));
    REFUSED(dc_solver_set_text(solver, "method", NULL));
    REFUSED(dc_solver_get_number(solver, "accuracy", NULL));
    REFUSED(dc_solver_statistic(solver, NULL, &figure));
    REFUSED(dc_solver_force(solver, NULL, 1));
    REFUSED(dc_solver_offer(solver, NULL, 2));
    REFUSED(dc_solver_add_budget(solver, NULL, 1));
    REFUSED(dc_solver_set_interval(solver, NULL));
    REFUSED(dc_solver_solution(solver, NULL, 0, NULL));
    REFUSED(dc_solver_save(solver, NULL, 0, NULL));
    REFUSED(dc_solver_load(solver, NULL, 0));
    REFUSED(dc_solver_load_file(solver, NULL));
    REFUSED(dc_bounder_apply(play->bounder, NULL, &figure));
    REFUSED(dc_bounder_apply(play->bounder, play->interval, NULL));
    REFUSED(dc_reducer_apply(play->reducer, NULL, 0, NULL));
    REFUSED(dc_brancher_apply(play->brancher, play->interval, NULL, NULL));
    return DC_ERROR_ARGUMENT;
}

static dc_status pass_bad_lists(game *play)
{
    dc_solver *solver = play->active->solver;
    const int32_t strangers[] = {-1, play->all.n, INT32_MAX, INT32_MIN};
    const int32_t items[] = {0, PICK(play, strangers)};
    const int32_t twice[] = {1, 1};
    note("  items = {0, %d}", items[1]);
    REFUSED(dc_solver_force(solver, items, 2));
    REFUSED(dc_solver_forbid(solver, items, 2));
    REFUSED(dc_solver_forbid(solver, items, -1));
    REFUSED(dc_solver_offer(solver, items, 2));
    REFUSED(dc_solver_offer(solver, twice, 2));
    REFUSED(dc_solver_watch(solver, items, 2));
    REFUSED(dc_solver_add_constraint(solver, items, NULL, 2, 0, 1));
    REFUSED(dc_solver_add_constraint(solver, twice, NULL, 2, 0, 1));
    REFUSED(dc_solver_add_constraint(solver, NULL, NULL, play->all.n + 1, 0, 1));
    REFUSED(dc_interval_set(play->interval, items[1], DC_IN));
    return DC_ERROR_ARGUMENT;
}

static dc_status pass_bad_numbers(game *play)
{
    static const char *const names[] = {"accuracy",   "relative_accuracy", "time_limit", "seed",
                                        "node_limit", "memory_limit",      "threads",    "method"};
    static const double numbers[] = {NAN, -1, -INFINITY};
    dc_solver *solver = play->active->solver;
    const char *name = PICK(play, names);
    double number = PICK(play, numbers);
    int64_t size = 0;
    note("  name = %s, number = %g", name, number);
    REFUSED(dc_solver_set_number(solver, name, number));
    REFUSED(dc_solver_set_text(solver, name, "1x"));
    REFUSED(dc_solver_set_number(solver, "no_such_option", 1));
    REFUSED(dc_solver_set_size(solver, 2, 1));
    REFUSED(dc_solver_add_constraint(solver, NULL, (double[]){1, NAN}, 2, 0, 1));
    REFUSED(dc_solver_add_constraint(solver, NULL, NULL, 2, 0, number));
    REFUSED(dc_solver_step(solver, 0));
    REFUSED(dc_solver_split(solver, 0, NULL, 0, &size));
    REFUSED(dc_solver_witness(solver, &(dc_interval *){NULL}, &(int32_t){0}));
    REFUSED(dc_reducer_apply(play->reducer, play->interval, number, NULL));
    REFUSED(dc_interval_set(play->interval, 0, 3));
    REFUSED(dc_interval_set_size(play->interval, -1, 1));
    return DC_ERROR_ARGUMENT;
}

static dc_status pass_damaged_parcel(game *play)
{
    static parcel damaged;
    dc_solver *solver = play->active->solver;
    const parcel *whole = &PICK(play, play->parcels);
    damaged.size = whole->size;
    memcpy(damaged.bytes, whole->bytes, (size_t)whole->size);
    int32_t place = roll(play, (int32_t)damaged.size);
    if (roll(play, 2) == 0) {
        damaged.bytes[place] = (char)~damaged.bytes[place];
    } else {
        damaged.size = place - 1;
    }
    REFUSED(dc_solver_load(solver, damaged.bytes, damaged.size));
    REFUSED(dc_solver_load_job(solver, damaged.bytes, damaged.size));
    REFUSED(dc_solver_merge(solver, damaged.bytes, damaged.size));
    return DC_ERROR_FORMAT;
}

static dc_status misuse_foreign_handles(game *play, dc_oracle *oracle, dc_bounder **bounder,
                                        dc_interval **interval)
{
    dc_solver *solver = play->active->solver;
    TRY(dc_bounder_create(oracle, "khachaturov", bounder));
    TRY(dc_interval_create(1, interval));
    REFUSED(dc_solver_add_bounder(solver, *bounder));
    REFUSED(dc_solver_set_interval(solver, *interval));
    REFUSED(dc_bounder_apply(*bounder, play->interval, &(double){0}));
    REFUSED(dc_reducer_apply(play->reducer, *interval, 0, NULL));
    REFUSED(dc_oracle_declare(play->holds_oracle ? play->problem.oracle : NULL, "monotone"));
    return DC_ERROR_ARGUMENT;
}

static dc_status pass_foreign_handles(game *play)
{
    dc_oracle *oracle = NULL;
    dc_bounder *bounder = NULL;
    dc_interval *interval = NULL;
    TRY(dc_linear_create(1, DC_MAXIMIZE, &(double){1}, 0, &oracle));
    dc_status status = misuse_foreign_handles(play, oracle, &bounder, &interval);
    dc_oracle_free(oracle);
    dc_bounder_free(bounder);
    dc_interval_free(interval);
    return status;
}

const move wrong_moves[] = {
    {pass_nulls, 1, true},          {pass_bad_lists, 1, true},       {pass_bad_numbers, 1, true},
    {pass_damaged_parcel, 1, true}, {pass_foreign_handles, 1, true}, {NULL, 0, false},
};
