/* The solver's life cycle and options. */
#include "api/solver.h"

#include "api/registry.h"
#include "core/clock.h"
#include "planning/places.h"

#include <stdio.h>

dc_status dc_solver_create(dc_oracle *oracle, dc_solver **out)
{
    REQUIRE_OUT(out);
    REQUIRE(oracle);
    dc_solver *solver = NULL;
    TRY(arena_create_owner(NULL, sizeof *solver, &solver));
    atomic_init(&solver->holders, 1);
    atomic_init(&solver->interrupt, 0);
    solver->oracle = oracle_retain(oracle);
    solver->meter.limit = SIZE_MAX;
    solver->step_start = NAN;
    solver->solo_seconds = 0.002;
    (void)snprintf(solver->message, sizeof solver->message, "The search has not started.");
    options_reset(solver_options, solver->settings);
    dc_status status = interval_create(&solver->meter, oracle->n, &solver->root);
    if (status == DC_OK) {
        status = workers_open(&solver->team, oracle, &solver->meter);
    }
    if (status != DC_OK) {
        dc_solver_free(solver);
        return status;
    }
    solver->root->now.at_least = oracle->at_least;
    solver->root->now.at_most = oracle->at_most;
    const double *existing = places_existing(oracle);
    for (int32_t site = 0; existing != NULL && site < oracle->n; site++) {
        if (existing[site] != 0) {
            interval_fix(solver->root, site, DC_IN);
        }
    }
    solver->team.lead.node->interrupt = &solver->interrupt;
    *out = solver;
    return DC_OK;
}

void dc_solver_free(dc_solver *solver)
{
    if (solver == NULL || !references_drop(&solver->holders)) {
        return;
    }
    workers_close(&solver->team);
    for (int32_t i = 0; i < solver->added_count; i++) {
        part_handle_release(solver->added[i]);
    }
    part_handle_release(solver->brancher);
    interval_destroy(solver->root);
    dc_oracle_free(solver->folded);
    dc_oracle_free(solver->oracle);
    arena_free(&solver->note_memory);
    arena_free(&solver->memory);
}

dc_status solver_check_idle(const dc_solver *solver)
{
    if (solver->busy) {
        return FAIL(DC_ERROR_STATE, "a callback may read its solver or interrupt it, but not "
                                    "re-enter or change it");
    }
    return DC_OK;
}

dc_status solver_check_unstarted(const dc_solver *solver, const char *what)
{
    TRY(solver_check_idle(solver));
    if (solver->started) {
        return FAIL(DC_ERROR_STATE, "%s cannot change after the first step", what);
    }
    return DC_OK;
}

dc_status solver_check_unrefuted(const dc_solver *solver)
{
    if (solver->refuted) {
        return FAIL(DC_ERROR_NOT_SUBMODULAR, "%s", solver->message);
    }
    return DC_OK;
}

double solver_seconds(const dc_solver *solver)
{
    return solver->seconds + (isnan(solver->step_start) ? 0 : clock_seconds() - solver->step_start);
}

dc_status solver_enter(dc_solver *solver)
{
    TRY(solver_check_idle(solver));
    references_add(&solver->holders); /* a callback may free the solver */
    solver->busy = true;
    return DC_OK;
}

dc_status solver_leave(dc_solver *solver, dc_status status)
{
    solver->team.lead.node->failure = DC_OK;
    solver->busy = false;
    dc_solver_free(solver);
    return status;
}

static dc_status store_setting(dc_solver *solver, int32_t setting, option_value value)
{
    const option *row = &solver_options.rows[setting];
    TRY(solver_check_idle(solver));
    if (setting == SETTING_METHOD || setting == SETTING_SEED || setting == SETTING_VECTOR_UNIT ||
        setting == SETTING_TAG || setting == SETTING_PROFILE) {
        TRY(solver_check_unstarted(solver, row->name));
    }
    if (setting == SETTING_METHOD) {
        method found;
        TRY(find_method(solver->oracle, value.text, &found));
    }
    if ((setting == SETTING_ACCURACY || setting == SETTING_RELATIVE_ACCURACY) &&
        value.number < solver_setting(solver, setting)) {
        solver->tightened = solver->started;
    }
    return option_store(row, value, &solver->memory, &solver->settings[setting]);
}

dc_status dc_solver_set_number(dc_solver *solver, const char *name, double value)
{
    REQUIRE(solver);
    REQUIRE(name);
    int32_t setting = 0;
    TRY(options_find(solver_options, "option", name, &setting));
    TRY(option_check_number(&solver_options.rows[setting], value));
    return store_setting(solver, setting, (option_value){.number = value, .text = ""});
}

dc_status dc_solver_set_text(dc_solver *solver, const char *name, const char *value)
{
    REQUIRE(solver);
    REQUIRE(name);
    REQUIRE(value);
    int32_t setting = 0;
    option_value parsed;
    TRY(options_find(solver_options, "option", name, &setting));
    TRY(option_parse(&solver_options.rows[setting], value, &parsed));
    return store_setting(solver, setting, parsed);
}

static dc_status find_setting(const char *name, bool as_text, int32_t *setting)
{
    TRY(options_find(solver_options, "option", name, setting));
    if ((solver_options.rows[*setting].type == OPTION_TEXT) != as_text) {
        return FAIL(DC_ERROR_ARGUMENT, "option %s is %s", name,
                    as_text ? "a number, not text" : "text, not a number");
    }
    return DC_OK;
}

dc_status dc_solver_get_number(const dc_solver *solver, const char *name, double *value)
{
    REQUIRE(solver);
    REQUIRE(name);
    REQUIRE(value);
    int32_t setting = 0;
    TRY(find_setting(name, false, &setting));
    *value = solver_setting(solver, setting);
    return DC_OK;
}

dc_status dc_solver_get_text(const dc_solver *solver, const char *name, const char **value)
{
    REQUIRE(solver);
    REQUIRE(name);
    REQUIRE(value);
    int32_t setting = 0;
    TRY(find_setting(name, true, &setting));
    *value = solver->settings[setting].text;
    return DC_OK;
}
