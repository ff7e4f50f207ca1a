/* The method auto searches a sum's folded oracle (oracle/fold.h). All that a host gives or reads
   stays in the sum's own terms, and is converted here. */
#include "api/solver.h"
#include "numeric/reals.h"

static dc_status rescore(const dc_oracle *oracle, const solution *set, double *score)
{
    *score = set->score;
    return set->items != NULL && set->score > -INFINITY
               ? oracle->family->score(oracle, set->items, set->count, score)
               : DC_OK;
}

/* Changes nothing if it fails. */
static dc_status adopt_folded(dc_solver *solver, const folded_sum *folded)
{
    search_node *lead = solver->team.lead.node;
    double best = 0;
    double followed = 0;
    TRY(rescore(folded->oracle, &lead->best, &best));
    TRY(rescore(folded->oracle, &solver->watch.followed, &followed));
    TRY(workers_use_folded(&solver->team, folded));
    solver->folded = folded->oracle;
    solver->best_score.searched = best;
    solver->best_score.host = lead->best.score;
    lead->best.score = best;
    solver->watch.followed.score = followed;
    node_update_cutoff(lead);
    return DC_OK;
}

dc_status solver_fold(dc_solver *solver)
{
    folded_sum folded;
    TRY(oracle_fold(solver->oracle, &folded));
    dc_status status = folded.oracle != NULL ? adopt_folded(solver, &folded) : DC_OK;
    if (status != DC_OK) {
        dc_oracle_free(folded.oracle);
    }
    return status;
}

dc_status solver_rescore(const dc_solver *solver, const int32_t *items, int32_t count,
                         double *score)
{
    const dc_oracle *folded = solver->folded;
    return folded != NULL && *score > -INFINITY ? folded->family->score(folded, items, count, score)
                                                : DC_OK;
}

dc_status solver_score_best(dc_solver *solver)
{
    const solution *best = &solver->team.lead.node->best;
    if (solver->folded != NULL && best->score != solver->best_score.searched) {
        double score = 0;
        TRY(rescore(solver->oracle, best, &score));
        solver->best_score.searched = best->score;
        solver->best_score.host = score;
    }
    return DC_OK;
}

double solver_host_score(const dc_solver *solver, double score)
{
    const search_node *lead = solver->team.lead.node;
    if (solver->folded == NULL || score < solver->best_score.searched) {
        return node_host_score(lead, score);
    }
    return score == solver->best_score.searched
               ? solver->best_score.host
               : greater(node_host_score(lead, score), solver->best_score.host);
}

void solver_export_figures(const dc_solver *solver, snapshot *made)
{
    if (solver->folded == NULL) {
        return;
    }
    made->closed_bound = solver_host_score(solver, made->closed_bound);
    for (size_t i = 0; i < made->intervals.count; i++) {
        inheritance *passed = &made->intervals.heap[i]->passed;
        passed->dual_bound = solver_host_score(solver, passed->dual_bound);
        passed->corrections *= solver->team.lead.node->host.scale;
    }
}

/* What was no better than the checkpoint's solution stays so, however the conversion rounds. */
static double import_bound(const search_node *lead, double bound, double host_best, double best)
{
    double converted = node_round_down(lead, node_bound_from_host(lead, bound));
    return bound <= host_best ? lesser(converted, best) : converted;
}

/* A search may close right at its accuracy, and the conversions must not take it past that. */
static double import_closed_bound(const search_node *lead, double bound, double host_best,
                                  double best)
{
    if (isfinite(bound) && lead->oracle->unit == 0) {
        bound -= rounding_error(16, fabs(bound) + fabs(lead->host.shift));
    }
    return import_bound(lead, bound, host_best, best);
}

dc_status solver_import_figures(const dc_solver *solver, snapshot *found)
{
    if (solver->folded == NULL) {
        return DC_OK;
    }
    const search_node *lead = solver->team.lead.node;
    solution *best = &found->best;
    double host_best = best->score;
    TRY(solver_rescore(solver, best->items, best->count, &best->score));
    found->closed_bound = import_closed_bound(lead, found->closed_bound, host_best, best->score);
    for (size_t i = 0; i < found->intervals.count; i++) {
        inheritance *passed = &found->intervals.heap[i]->passed;
        passed->dual_bound = import_bound(lead, passed->dual_bound, host_best, best->score);
        passed->corrections /= lead->host.scale;
    }
    return DC_OK;
}
