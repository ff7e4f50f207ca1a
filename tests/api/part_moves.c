/* Moves on the host's interval, and on parts that are used alone. Solvers may share those parts. */
#include "diary.h"
#include "game.h"
#include "names.h"

#include <math.h>

static void expect_interval_as_modelled(const game *play)
{
    const scope *model = &play->interval_scope;
    scope found = {0};
    read_fixed(play->interval, play->all.n, &found);
    EXPECT(dc_interval_get_size(play->interval, &found.at_least, &found.at_most) == DC_OK);
    EXPECT(found.fixed[DC_IN] == model->fixed[DC_IN] &&
           found.fixed[DC_OUT] == model->fixed[DC_OUT]);
    EXPECT(found.at_least == model->at_least && found.at_most == model->at_most);
}

static dc_status set_element(game *play)
{
    scope *model = &play->interval_scope;
    int32_t element = roll(play, play->all.n);
    int32_t membership = play->all.continuous ? DC_FREE : roll(play, 3);
    note("dc_interval_set(interval, %d, %d)", element, membership);
    EXPECT(dc_interval_set(play->interval, element, membership) == DC_OK);
    for (int32_t side = DC_OUT; side <= DC_IN; side++) {
        model->fixed[side] &= ~((uint64_t)1 << element);
        model->fixed[side] |= (uint64_t)(side == membership) << element;
    }
    expect_interval_as_modelled(play);
    return DC_OK;
}

static dc_status narrow_interval(game *play)
{
    scope *model = &play->interval_scope;
    if (play->all.continuous) {
        return DC_OK;
    }
    if (model->demand_count < 2 && roll(play, 2) == 0) {
        demand row = game_demand(play);
        TRY(add_demand(&row, NULL, play->interval, play->all.n));
        model->demands[model->demand_count++] = row;
        return DC_OK;
    }
    model->at_least = roll(play, 6);
    model->at_most = model->at_least + roll(play, 4);
    note("dc_interval_set_size(interval, %d, %d)", model->at_least, model->at_most);
    return dc_interval_set_size(play->interval, model->at_least, model->at_most);
}

static dc_status replace_interval(game *play)
{
    dc_interval *fresh = NULL;
    bool copies = roll(play, 3) == 0;
    TRY(copies ? CALL(dc_interval_copy(play->interval, &fresh))
               : CALL(dc_interval_create(play->all.n, &fresh)));
    dc_interval_free(play->interval);
    play->interval = fresh;
    play->interval_scope = copies ? play->interval_scope : (scope){.at_most = play->all.n};
    expect_interval_as_modelled(play);
    return DC_OK;
}

/* The host's bound is the optimum without the sizes and rows. */
static int32_t bound_by_census(void *user, const dc_interval *interval, double *bound)
{
    game *play = user;
    scope within = {.at_most = play->all.n};
    read_fixed(interval, play->all.n, &within);
    *bound = play->all.sign * census_optimum(&play->all, &within);
    EXPECT(dc_interval_set((dc_interval *)interval, 0, DC_IN) == DC_ERROR_STATE);
    dc_interval_free((dc_interval *)interval);
    return game_visit(play);
}

static int32_t branch_at_random(void *user, const dc_interval *interval, int32_t *element,
                                int32_t *first)
{
    game *play = user;
    int32_t items[CENSUS_MOST_N];
    int32_t count = 0;
    EXPECT(dc_interval_items(interval, DC_FREE, items, play->all.n, &count) == DC_OK && count > 0);
    *element = items[roll(play, count)];
    *first = roll(play, 2);
    return game_visit(play);
}

/* Null stands for the host's own callback. */
static const char *pick_name(game *play, part_role role)
{
    name_list parts = parts_for(&play->problem, role);
    int32_t among = parts.own_count > 0 && roll(play, 2) == 0 ? parts.own_count : parts.count;
    int32_t index = roll(play, among + (role != PART_REDUCER));
    const char *name = index < among ? parts.names[index] : NULL;
    note("  name = %s", name != NULL ? name : "null");
    return name;
}

static dc_status replace_reducer(game *play)
{
    CALL(dc_reducer_free(play->reducer));
    play->reducer = NULL;
    if (!play->holds_oracle) {
        return DC_OK;
    }
    const char *name = pick_name(play, PART_REDUCER);
    return CALL(dc_reducer_create(play->problem.oracle, name, &play->reducer));
}

static dc_status replace_bounder(game *play)
{
    CALL(dc_bounder_free(play->bounder));
    play->bounder = NULL;
    if (!play->holds_oracle) {
        return DC_OK;
    }
    dc_oracle *oracle = play->problem.oracle;
    const char *name = pick_name(play, PART_BOUNDER);
    return name != NULL
               ? CALL(dc_bounder_create(oracle, name, &play->bounder))
               : CALL(dc_bounder_create_callback(oracle, bound_by_census, play, &play->bounder));
}

static dc_status replace_brancher(game *play)
{
    CALL(dc_brancher_free(play->brancher));
    play->brancher = NULL;
    if (!play->holds_oracle) {
        return DC_OK;
    }
    dc_oracle *oracle = play->problem.oracle;
    const char *name = pick_name(play, PART_BRANCHER);
    return name != NULL
               ? CALL(dc_brancher_create(oracle, name, &play->brancher))
               : CALL(dc_brancher_create_callback(oracle, branch_at_random, play, &play->brancher));
}

static dc_status reduce(game *play)
{
    if (play->reducer == NULL) {
        return replace_reducer(play);
    }
    scope *model = &play->interval_scope;
    double before = census_optimum(&play->all, model);
    double accuracy = roll(play, 2) * roll(play, 20);
    double spent = NAN;
    note("dc_reducer_apply(reducer, interval, %g, &spent)", accuracy);
    dc_status status = dc_reducer_apply(play->reducer, play->interval, accuracy, &spent);
    if (status == DC_OK) {
        scope old = *model;
        read_fixed(play->interval, play->all.n, model);
        double after = census_optimum(&play->all, model);
        note("  spent %g; the best merit was %.17g and is %.17g", spent, before, after);
        EXPECT((old.fixed[DC_IN] & ~model->fixed[DC_IN]) == 0);
        EXPECT((old.fixed[DC_OUT] & ~model->fixed[DC_OUT]) == 0);
        EXPECT(spent <= accuracy && reaches(after + spent, before));
        EXPECT(dc_interval_get_size(play->interval, &model->at_least, &model->at_most) == DC_OK);
    }
    expect_interval_as_modelled(play);
    return status;
}

static dc_status bound(game *play)
{
    if (play->bounder == NULL) {
        return replace_bounder(play);
    }
    const census *all = &play->all;
    double figure = NAN;
    TRY(CALL(dc_bounder_apply(play->bounder, play->interval, &figure)));
    EXPECT(reaches(all->sign * figure, census_optimum(all, &play->interval_scope)));
    expect_interval_as_modelled(play);
    int32_t items[CENSUS_MOST_N];
    int32_t count = 0;
    if (!all->continuous &&
        dc_bounder_solution(play->bounder, items, all->n, &count, &figure) == DC_OK) {
        EXPECT(reaches(census_merit(all, &play->interval_scope, set_of(items, count)),
                       all->sign * figure));
    }
    return DC_OK;
}

static dc_status branch(game *play)
{
    if (play->brancher == NULL) {
        return replace_brancher(play);
    }
    int32_t element = -1;
    int32_t first = -1;
    TRY(CALL(dc_brancher_apply(play->brancher, play->interval, &element, &first)));
    EXPECT(dc_interval_get(play->interval, element) == DC_FREE);
    EXPECT(first == DC_IN || first == DC_OUT);
    return DC_OK;
}

const move part_moves[] = {
    {set_element, 3, false},      {narrow_interval, 2, false},
    {replace_interval, 2, false}, {replace_reducer, 1, false},
    {replace_bounder, 1, false},  {replace_brancher, 1, false},
    {reduce, 4, false},           {bound, 8, false},
    {branch, 4, false},           {NULL, 0, false},
};
