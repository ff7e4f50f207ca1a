/* Moves that make, constrain, equip and free a solver. */
#include "api/solver.h"
#include "diary.h"
#include "game.h"
#include "names.h"

#include <math.h>

demand game_demand(game *play)
{
    const census *all = &play->all;
    uint64_t elements = ((uint64_t)1 << all->n) - 1;
    demand row = {.ones = random_bits(&play->random) & elements};
    row.twos = roll(play, 2) == 0 ? 0 : random_bits(&play->random) & elements;
    uint64_t set = all->count > 0 ? all->sets[roll(play, all->count)] : 0;
    row.upper = __builtin_popcountll(set & row.ones) + 2 * __builtin_popcountll(set & row.twos);
    row.lower = roll(play, 2) == 0 ? -INFINITY : row.upper - roll(play, 2);
    return row;
}

dc_status add_demand(const demand *row, dc_solver *solver, dc_interval *interval, int32_t n)
{
    double weights[CENSUS_MOST_N];
    for (int32_t element = 0; element < n; element++) {
        weights[element] = (double)((row->ones >> element & 1U) + 2 * (row->twos >> element & 1U));
    }
    note("  ones %llx, twos %llx, from %g to %g", (unsigned long long)row->ones,
         (unsigned long long)row->twos, row->lower, row->upper);
    if (interval != NULL) {
        return CALL(dc_interval_add_constraint(interval, NULL, weights, n, row->lower, row->upper));
    }
    return row->lower == -INFINITY
               ? CALL(dc_solver_add_budget(solver, weights, row->upper))
               : CALL(dc_solver_add_constraint(solver, NULL, weights, n, row->lower, row->upper));
}

/* Takes the scope into the model if the solver has accepted it. */
static dc_status settle_scope(game *play, const scope *within, dc_status status)
{
    seat *place = play->active;
    EXPECT(!place->stepped || status == DC_ERROR_STATE);
    if (status == DC_OK) {
        place->within = *within;
        place->optimum = census_optimum(&play->all, within);
    }
    return status;
}

static dc_status set_size(game *play, int32_t at_least, int32_t at_most)
{
    scope within = play->active->within;
    within.at_least = at_least;
    within.at_most = at_most;
    note("dc_solver_set_size(solver, %d, %d)", at_least, at_most);
    return settle_scope(play, &within, dc_solver_set_size(play->active->solver, at_least, at_most));
}

static dc_status add_row(game *play, demand row)
{
    scope within = play->active->within;
    within.demands[within.demand_count++] = row;
    return settle_scope(play, &within, add_demand(&row, play->active->solver, NULL, play->all.n));
}

static dc_status choose_method(game *play)
{
    dc_solver *solver = play->active->solver;
    name_list methods = methods_for(&play->problem);
    int32_t among = roll(play, 2) == 0 ? methods.own_count : methods.count;
    const char *name = roll(play, 8) == 0 ? "custom" : methods.names[roll(play, among)];
    note("dc_solver_set_text(solver, \"method\", \"%s\")", name);
    dc_status status = dc_solver_set_text(solver, "method", name);
    EXPECT(!play->active->stepped || status == DC_ERROR_STATE);
    return status;
}

dc_status game_open_seat(game *play)
{
    seat *place = play->active;
    if (!play->holds_oracle) {
        return DC_OK;
    }
    *place = (seat){.within.at_most = play->all.n, .best_seen = -INFINITY};
    TRY(CALL(dc_solver_create(play->problem.oracle, &place->solver)));
    place->solver->solo_seconds = 0;
    TRY(set_size(play, play->common.at_least, play->common.at_most));
    for (int32_t i = 0; i < play->common.demand_count; i++) {
        TRY(add_row(play, play->common.demands[i]));
    }
    return choose_method(play);
}

static dc_status narrow(game *play)
{
    seat *place = play->active;
    scope within = place->within;
    int32_t element = roll(play, play->all.n);
    int32_t kind = play->all.continuous ? -1 : roll(play, 4);
    if (kind == DC_IN || kind == DC_OUT) {
        within.fixed[kind] |= (uint64_t)1 << element;
        note("dc_solver_%s(solver, {%d}, 1)", kind == DC_IN ? "force" : "forbid", element);
        dc_status status =
            (kind == DC_IN ? dc_solver_force : dc_solver_forbid)(place->solver, &element, 1);
        EXPECT(status != DC_OK || (within.fixed[DC_IN] & within.fixed[DC_OUT]) == 0);
        return settle_scope(play, &within, status);
    }
    if (kind == 2) {
        return set_size(play, element / 2, element / 2 + roll(play, play->all.n));
    }
    bool room = kind == 3 && within.demand_count < MOST_DEMANDS;
    return room ? add_row(play, game_demand(play)) : DC_OK;
}

static dc_status set_interval(game *play)
{
    const scope *given = &play->interval_scope;
    scope within = play->active->within;
    if (within.demand_count + given->demand_count > MOST_DEMANDS || play->all.continuous) {
        return DC_OK;
    }
    within.fixed[DC_IN] |= given->fixed[DC_IN];
    within.fixed[DC_OUT] |= given->fixed[DC_OUT];
    if (given->at_least > 0 || given->at_most < play->all.n) {
        within.at_least = given->at_least;
        within.at_most = given->at_most;
    }
    for (int32_t i = 0; i < given->demand_count; i++) {
        within.demands[within.demand_count++] = given->demands[i];
    }
    return settle_scope(play, &within,
                        CALL(dc_solver_set_interval(play->active->solver, play->interval)));
}

static int32_t hear_event(void *user, int32_t kind, const char *rule, int32_t element, int32_t side,
                          double amount)
{
    EXPECT(kind >= 0 && rule[0] != '\0' && element >= -1 && side <= DC_IN && !isnan(amount));
    return game_visit(user);
}

static int32_t hear_progress(void *user, const dc_solver *solver)
{
    const game *play = user;
    EXPECT(tells_truth(solver, play->all.sign, play->active->optimum));
    return game_visit(user);
}

static int32_t hear_line(void *user, const char *line)
{
    EXPECT(line[0] != '\0');
    return game_visit(user);
}

static dc_status listen(game *play)
{
    dc_solver *solver = play->active->solver;
    switch (roll(play, 4)) {
    case 0:
        return CALL(dc_solver_on_event(solver, hear_event, play));
    case 1:
        return CALL(dc_solver_on_event(solver, NULL, NULL));
    case 2:
        return CALL(dc_solver_on_progress(solver, hear_progress, play));
    default:
        return CALL(dc_solver_on_log(solver, hear_line, play));
    }
}

/* A part that the host has not made is null, which only the brancher may be. */
static dc_status add_part(game *play)
{
    dc_solver *solver = play->active->solver;
    switch (roll(play, 3)) {
    case 0:
        return CALL(dc_solver_add_reducer(solver, play->reducer));
    case 1:
        return CALL(dc_solver_add_bounder(solver, play->bounder));
    default:
        return CALL(dc_solver_set_brancher(solver, play->brancher));
    }
}

static dc_status free_something(game *play)
{
    if (play->holds_oracle && roll(play, 8) == 0) {
        CALL(dc_oracle_free(play->problem.oracle));
        play->holds_oracle = false;
    } else {
        CALL(dc_solver_free(play->active->solver));
        play->active->solver = NULL;
    }
    return DC_OK;
}

const move setup_moves[] = {
    {choose_method, 2, true}, {narrow, 2, true},   {set_interval, 1, true},
    {listen, 5, true},        {add_part, 6, true}, {free_something, 3, false},
    {NULL, 0, false},
};
