/* What-if: the optimum with the decision on one element reversed. */
#include "api/study/majorant.h"
#include "core/sets.h"

bool set_holds(const solution *sorted, int32_t element)
{
    int32_t low = 0;
    for (int32_t high = sorted->count; low < high;) {
        int32_t middle = low + (high - low) / 2;
        if (sorted->items[middle] < element) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < sorted->count && sorted->items[low] == element;
}

static dc_status pose_reversal(const dc_study *study, const study_case *posed,
                               dc_interval *interval)
{
    interval_fix(interval, posed->element,
                 set_holds(&study->first.best, posed->element) ? DC_OUT : DC_IN);
    return DC_OK;
}

/* A set serves every case whose element it reverses. */
static dc_status share_with_reversals(dc_study *study, study_case *solved)
{
    for (int32_t index = 0; index < study->case_count; index++) {
        study_case *other = &study->cases[index];
        if (set_holds(&solved->best, other->element) !=
            set_holds(&study->first.best, other->element)) {
            TRY(study_offer(study, other, &solved->best));
        }
    }
    return DC_OK;
}

static const question what_if = {.pose = pose_reversal,
                                 .advance = study_begin_in_turn,
                                 .share = share_with_reversals,
                                 .reverses = true};

static dc_status set_elements(dc_study *study, const int32_t *items)
{
    if (study->first.best.score == -INFINITY) {
        return FAIL(DC_ERROR_STATE, "what-if needs a solution, and the solver has none. %s",
                    study->solver->message);
    }
    double *bounds = ARENA_NEW(&study->memory, double, study->case_count);
    TRY(arena_check(&study->memory));
    for (int32_t index = 0; index < study->case_count; index++) {
        study_case *posed = &study->cases[index];
        posed->element = items != NULL ? items[index] : index;
        study_bound(study, posed,
                    interval_is_free(study->root, posed->element) ? study->first.bound : -INFINITY);
    }
    TRY(bound_reversals(study, bounds));
    for (int32_t index = 0; index < study->case_count; index++) {
        study_bound(study, &study->cases[index], bounds[index]);
    }
    return DC_OK;
}

dc_status dc_study_what_if(dc_solver *solver, const int32_t *items, int32_t count, dc_study **out)
{
    REQUIRE_OUT(out);
    REQUIRE(solver);
    int32_t n = solver->oracle->n;
    if (items == NULL && (count < 0 || count > n)) {
        return FAIL(DC_ERROR_ARGUMENT, "what-if takes 0 to %d elements, not %d", n, count);
    }
    TRY(items != NULL ? check_list("the elements to reverse", items, count, n) : DC_OK);
    dc_study *study = NULL;
    TRY(study_create(solver, &what_if, count, &study));
    return study_finish(study, set_elements(study, items), out);
}
