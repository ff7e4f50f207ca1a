/* Starts the search from the method and the host's parts, and again for a tighter accuracy. */
#include "api/registry.h"
#include "api/solver_state.h"
#include "engine/profile.h"
#include "generic/branch/branch.h"
#include "generic/cut/branch_and_cut.h"
#include "generic/heuristic/heuristic.h"

#include <string.h>

static dc_status make_pipeline(const dc_solver *solver, pipeline *made)
{
    method named;
    const dc_oracle *searched = solver->team.lead.node->oracle;
    TRY(find_method(searched, solver->settings[SETTING_METHOD].text, &named));
    const method *preset = &named;
    while (preset->choose != NULL) {
        preset = preset->choose(searched, solver->root);
    }
    *made = (pipeline){.method_start = solver->added_count, .depth_first = preset->depth_first};
    for (int32_t i = 0; i < solver->added_count; i++) {
        made->stages[made->stage_count++] = &solver->added[i]->part;
    }
    if (named.greedy_first != NULL) {
        made->when[made->stage_count] = named.greedy_first;
        made->stages[made->stage_count++] = &greedy_floor_part;
    }
    for (int32_t i = 0; i < METHOD_STAGES && preset->stages[i] != NULL; i++) {
        const part *stage = preset->stages[i];
        if (preset == &named && stage->largest_parameter > 0) {
            made->copies[i] = *stage;
            made->copies[i].parameter = named.parameter;
            stage = &made->copies[i];
        }
        made->when[made->stage_count] = preset->when[i];
        made->stages[made->stage_count++] = stage;
    }
    if (strcmp(named.name, "auto") == 0 && lp_relief_suits(solver->team.lead.node->oracle)) {
        made->stages[made->stage_count++] = &lp_relief_part;
        made->relief_brancher =
            solver->brancher != NULL ? &solver->brancher->part : &suggested_part;
    }
    made->successor_start = made->stage_count;
    const method *successor = preset->successor != NULL ? preset->successor : preset;
    for (int32_t i = 0; successor != preset && i < METHOD_STAGES && successor->stages[i] != NULL;
         i++) {
        made->when[made->stage_count] = successor->when[i];
        made->stages[made->stage_count++] = successor->stages[i];
    }
    const part *hosts = solver->brancher != NULL ? &solver->brancher->part : NULL;
    made->brancher[0] = hosts != NULL ? hosts : preset->brancher;
    made->brancher[1] = hosts != NULL ? hosts : successor->brancher;
    return DC_OK;
}

static dc_status start(dc_solver *solver)
{
    search_node *node = solver->team.lead.node;
    if (node->best.score > -INFINITY &&
        !interval_holds(solver->root, node->best.items, node->best.count)) {
        node->best.score = -INFINITY;
        return interval_check_member(solver->root, "the solution offered before the constraints",
                                     node->best.items, node->best.count);
    }
    if (solver->folded == NULL && strcmp(solver->settings[SETTING_METHOD].text, "auto") == 0) {
        TRY(solver_fold(solver));
    }
    TRY(make_pipeline(solver, &solver->pipeline));
    if (solver_setting(solver, SETTING_PROFILE) != 0 && node->profile == NULL) {
        node->profile = ARENA_NEW(&solver->memory, profile, 1);
        TRY(arena_check(&solver->memory));
    }
    TRY(solver_report_start(solver));
    node->unit = vector_unit_available((vector_unit)solver_setting(solver, SETTING_VECTOR_UNIT));
    node->random.state = (uint64_t)solver_setting(solver, SETTING_SEED);
    char reason[MESSAGE_SIZE / 4];
    bool infeasible = solver_explain_infeasible(solver, reason, sizeof reason);
    TRY(search_enlist(&solver->team.lead, &solver->pipeline, solver->root));
    search_begin_root(&solver->team.lead,
                      infeasible ? -INFINITY : node_round_down(node, node->oracle->ceiling));
    solver->started = true;
    return DC_OK;
}

void solver_start_salvage(dc_solver *solver)
{
    solver->salvaging = true;
    solver->pipeline =
        (pipeline){.stages = {&lazy_greedy_part}, .successor_start = 1, .stage_count = 1};
    workers_clear(&solver->team);
    search_begin_root(&solver->team.lead, INFINITY);
}

void solver_apply_accuracy(dc_solver *solver)
{
    worker_team *team = &solver->team;
    search_node *lead = team->lead.node;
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
    if (workers_has_overspent(team)) {
        /* What was given up at the looser accuracy has to be searched after all. */
        double dual_bound = workers_dual_bound(team);
        workers_clear(team);
        search_begin_root(&team->lead, dual_bound);
    }
    solver_review(solver);
}

dc_status solver_prepare(dc_solver *solver)
{
    solver->team.lead.node->noise = solver_setting(solver, SETTING_NOISE);
    solver->meter.limit = SIZE_MAX; /* starting must not fail half way */
    solver_apply_accuracy(solver);
    TRY(solver->started ? DC_OK : start(solver));
    return solver->team.lead.node->failure;
}
