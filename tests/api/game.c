/* Picks the moves and their mishaps, and checks what must hold after any move. */
#include "game.h"

#include "oracle/oracle.h"

#include "api/solver.h"
#include "core/digest.h"
#include "diary.h"
#include "polls.h"
#include "referee.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOVES = 60,
    LISTS = 6
};

void game_judge(game *play, seat *place)
{
    const dc_solver *solver = place->solver;
    const census *all = &play->all;
    double merit = all->sign * dc_solver_value(solver);
    if (!solver->started) {
        /* An offer is held against later constraints only by the first step. */
        EXPECT(all->sign * dc_solver_bound(solver) == INFINITY);
        return;
    }
    EXPECT(tells_truth(solver, all->sign, place->optimum));
    EXPECT(merit >= place->best_seen);
    EXPECT(!place->has_job || all->sign * dc_solver_bound(solver) == INFINITY);
    place->best_seen = merit;
    if (merit > -INFINITY && !all->continuous) {
        int32_t items[CENSUS_MOST_N];
        int32_t count = 0;
        EXPECT(dc_solver_solution(solver, items, all->n, &count) == DC_OK);
        double counted = census_merit(all, &place->within, set_of(items, count));
        EXPECT(reaches(counted, merit));
        EXPECT(reaches(merit, counted) || play->problem.oracle->detail_count > 0);
    }
}

int32_t game_visit(void *user)
{
    game *play = user;
    if (play->calls_to_prank == 0 || --play->calls_to_prank > 0) {
        return 0;
    }
    static const char *const deeds[PRANKS] = {"fails", "re-enters", "reads", "interrupts", "frees"};
    seat *place = play->active;
    note("  a callback %s", deeds[play->prank]);
    if (play->prank == PRANK_FAIL) {
        play->callback_failed = true;
        return 7;
    }
    if (!play->inside_solver || place->solver == NULL) {
        return 0;
    }
    if (play->prank == PRANK_REENTER) {
        game_reenter(play, place->solver);
    } else if (play->prank == PRANK_READ) {
        EXPECT(reaches(play->all.sign * dc_solver_bound(place->solver), place->optimum));
    } else if (play->prank == PRANK_INTERRUPT) {
        dc_solver_interrupt(place->solver);
    } else {
        dc_solver_free(place->solver);
        place->solver = NULL;
    }
    return 0;
}

static void count_poll(void *user)
{
    game *play = user;
    if (atomic_fetch_sub(&play->polls_to_interrupt, 1) == 1) {
        dc_solver_interrupt(play->active->solver);
    }
}

/* All that a refused call must leave as it was. */
static uint64_t portrait_of(const dc_solver *solver)
{
    if (solver == NULL) {
        return 0;
    }
    const dc_interval *root = solver->root;
    const double figures[] = {dc_solver_state(solver),
                              dc_solver_value(solver),
                              dc_solver_bound(solver),
                              statistic_of(solver, "nodes"),
                              statistic_of(solver, "open"),
                              solver->started,
                              solver->added_count,
                              solver->brancher != NULL,
                              root->constraints.count,
                              root->now.in_count,
                              root->now.top_count,
                              root->now.at_least,
                              root->now.at_most,
                              solver->job.name != 0};
    uint64_t digest = digest_row(0, 0, figures, sizeof figures / sizeof *figures);
    for (int setting = 0; setting < SETTING_COUNT; setting++) {
        const option_value *value = &solver->settings[setting];
        digest = digest_nest(digest, digest_bytes(value->text, strlen(value->text))) +
                 digest_entry(1, 0, setting, value->number);
    }
    return digest;
}

static const move *pick_move(game *play)
{
    static const move *const lists[LISTS] = {setup_moves,  search_moves, search_moves,
                                             search_moves, part_moves,   wrong_moves};
    const dc_solver *solver = play->active->solver;
    bool fresh = solver != NULL && !solver->started && roll(play, 2) == 0;
    const move *chosen = NULL;
    int32_t total = 0;
    const move *list = fresh ? setup_moves : lists[roll(play, LISTS)];
    for (const move *entry = list; entry->make != NULL; entry++) {
        total += entry->weight;
        chosen = roll(play, total) < entry->weight ? entry : chosen;
    }
    return chosen;
}

static void plan_mishaps(game *play)
{
    int32_t soon = 1 + roll(play, 1 << roll(play, 7));
    int32_t kind = roll(play, 10);
    play->prank = (prank)roll(play, PRANKS);
    play->calls_to_prank = kind < 3 ? soon : 0;
    play->polls_to_interrupt = kind >= 3 && kind < 6 ? soon : 0;
    play->callback_failed = false;
    fail_allocation_after(kind == 6 ? soon - 1 : -1);
    if (kind >= 3 && kind <= 6) {
        note("  %s %d", kind == 6 ? "a failure at allocation" : "an interrupt at poll", soon);
    }
}

static void calm_down(game *play)
{
    play->calls_to_prank = 0;
    play->polls_to_interrupt = 0;
    play->callback_failed = false;
    play->inside_solver = false;
    fail_allocation_after(-1);
}

static void make_move(game *play)
{
    int32_t index = roll(play, 2) == 0 ? 0 : roll(play, SEATS);
    note("seat %d:", index);
    play->active = &play->seats[index];
    const move *chosen = pick_move(play);
    bool lacks_solver = chosen->needs_solver && play->active->solver == NULL;
    uint64_t before = portrait_of(play->active->solver);
    plan_mishaps(play);
    dc_status status = lacks_solver ? game_open_seat(play) : chosen->make(play);
    note("  status %d%s%s", status, status == DC_OK ? "" : ": ",
         status == DC_OK ? "" : dc_last_error());
    bool refused =
        status == DC_ERROR_ARGUMENT || status == DC_ERROR_STATE || status == DC_ERROR_FORMAT;
    EXPECT(play->callback_failed
               ? status == DC_ERROR_CALLBACK
               : status == DC_OK || refused || (status == DC_ERROR_MEMORY && allocation_failed()));
    calm_down(play);
    EXPECT(!refused || play->active->solver == NULL || portrait_of(play->active->solver) == before);
    for (seat *place = play->seats; place < play->seats + SEATS; place++) {
        if (place->solver != NULL) {
            game_judge(play, place);
        }
    }
}

static scope draw_scope(game *play)
{
    const census *all = &play->all;
    scope within = {.at_most = all->n};
    if (all->continuous || all->count == 0) {
        return within;
    }
    if (play->problem.kind->chosen > 0 || roll(play, 4) == 0) {
        within.at_most = __builtin_popcountll(all->sets[roll(play, all->count)]);
        within.at_least = roll(play, 2) * within.at_most;
    }
    while (within.demand_count < 2 && roll(play, 4) == 0) {
        within.demands[within.demand_count++] = game_demand(play);
    }
    return within;
}

static void begin(game *play, int32_t seed)
{
    const species *kind = &all_species[seed % species_count];
    memset(play, 0, sizeof *play);
    play->random.state = (uint64_t)seed;
    play->problem = (specimen){.kind = kind,
                               .size = kind->small_size - roll(play, 4) / 3,
                               .seed = roll(play, 1 << 20),
                               .visit = game_visit,
                               .visitor = play};
    note("%s of size %d and seed %d", kind->name, play->problem.size, play->problem.seed);
    EXPECT(specimen_make(&play->problem) == DC_OK);
    play->holds_oracle = true;
    census_take(&play->all, &play->problem);
    play->common = draw_scope(play);
    play->interval_scope = (scope){.at_most = play->all.n};
    EXPECT(dc_interval_create(play->all.n, &play->interval) == DC_OK);
}

/* The solvers go last, and must not need the host's other handles. */
static void end(game *play)
{
    dc_oracle_free(play->holds_oracle ? play->problem.oracle : NULL);
    dc_interval_free(play->interval);
    dc_reducer_free(play->reducer);
    dc_bounder_free(play->bounder);
    dc_brancher_free(play->brancher);
    for (play->active = play->seats; play->active < play->seats + SEATS; play->active++) {
        if (play->active->solver != NULL) {
            note("seat %d finishes:", (int)(play->active - play->seats));
            game_finish_seat(play);
            dc_solver_free(play->active->solver);
            play->active->solver = NULL;
        }
    }
}

void game_play(int32_t seed)
{
    static game play;
    int64_t blocks = live_blocks();
    begin(&play, seed);
    on_each_poll(count_poll, &play);
    for (int32_t turn = 0; turn < MOVES; turn++) {
        make_move(&play);
    }
    end(&play);
    on_each_poll(NULL, NULL);
    EXPECT(live_blocks() == blocks);
}
