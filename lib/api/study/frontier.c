/* The frontier: the optimum for each size or budget. A set is an incumbent for every limit that it
   meets (Marsten and Morin, 1977, section 3), and a bound for a budget holds for all smaller ones.
 */
#include "api/study/parametric.h"
#include "core/text.h"

#include <string.h>

dc_status frontier_pose(const dc_study *study, const study_case *posed, dc_interval *interval)
{
    if (study->costs == NULL) {
        return dc_interval_set_size(interval, (int32_t)posed->limit, (int32_t)posed->limit);
    }
    return dc_interval_add_constraint(interval, NULL, study->costs, interval->n, -INFINITY,
                                      posed->limit);
}

/* The set meets every constraint but the limit. */
static dc_status offer_if_within(dc_study *study, study_case *target, const solution *found)
{
    if (found->score <= target->best.score) {
        return DC_OK;
    }
    if (study->costs == NULL) {
        return found->count == target->limit ? study_offer(study, target, found) : DC_OK;
    }
    dc_interval *within = NULL;
    TRY(dc_interval_create(study->root->n, &within));
    dc_status status = frontier_pose(study, target, within);
    bool holds = status == DC_OK && interval_holds(within, found->items, found->count);
    dc_interval_free(within);
    return holds ? study_offer(study, target, found) : status;
}

dc_status frontier_offer(dc_study *study, const solution *found)
{
    for (int32_t index = 0; index < study->case_count; index++) {
        TRY(offer_if_within(study, &study->cases[index], found));
    }
    return DC_OK;
}

static dc_status share_with_limits(dc_study *study, study_case *solved)
{
    TRY(frontier_offer(study, &solved->best));
    for (int32_t index = 0; index < study->case_count; index++) {
        study_case *other = &study->cases[index];
        if (study->costs != NULL && other->limit <= solved->limit) {
            study_bound(study, other, solved->bound);
        }
    }
    return DC_OK;
}

static const question frontier = {
    .pose = frontier_pose, .advance = study_begin_in_turn, .share = share_with_limits};

/* Checks a limit, and asks the feasibility rule how far a set may pass it. */
static dc_status set_limit(const dc_study *study, study_case *posed, double limit)
{
    posed->limit = limit;
    if (study->costs == NULL && !(limit >= 0 && limit <= INT32_MAX && limit == floor(limit))) {
        return FAIL(DC_ERROR_ARGUMENT, "a size is a whole number from 0, not %s",
                    number_text(limit));
    }
    dc_interval *trial = NULL;
    TRY(dc_interval_create(study->root->n, &trial));
    dc_status status = frontier_pose(study, posed, trial);
    if (status == DC_OK && study->costs != NULL) {
        posed->most_spent = trial->constraints.items[0].upper;
    }
    dc_interval_free(trial);
    return status;
}

static dc_status set_limits(dc_study *study, const double *costs, const double *limits)
{
    const dc_interval *root = study->root;
    if (costs != NULL) {
        study->costs = ARENA_NEW(&study->memory, double, root->n);
        TRY(arena_check(&study->memory));
        memcpy(study->costs, costs, (size_t)root->n * sizeof *costs);
    }
    for (int32_t index = 0; index < study->case_count; index++) {
        study_case *posed = &study->cases[index];
        TRY(set_limit(study, posed, limits[index]));
        TRY(offer_if_within(study, posed, &study->first.best));
        if (costs != NULL ||
            (posed->limit >= root->now.at_least && posed->limit <= root->now.at_most)) {
            study_bound(study, posed, study->first.bound);
        }
    }
    const char *name = study->solver->settings[SETTING_FRONTIER_METHOD].text;
    return strcmp(name, "parametric") == 0 ? parametric_begin(study) : DC_OK;
}

dc_status dc_study_frontier(dc_solver *solver, const double *costs, const double *limits,
                            int32_t count, dc_study **out)
{
    REQUIRE_OUT(out);
    REQUIRE(solver);
    if (count < 1) {
        return FAIL(DC_ERROR_ARGUMENT, "a frontier needs 1 limit or more, not %d", count);
    }
    REQUIRE(limits);
    dc_study *study = NULL;
    TRY(study_create(solver, &frontier, count, &study));
    return study_finish(study, set_limits(study, costs, limits), out);
}
