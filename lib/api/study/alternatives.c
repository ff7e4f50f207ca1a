/* The best different sets, by the partition of Lawler (1972). Once the best set {x1, ..., xk} of a
   case is listed, the case's other sets fall into k + 1 new cases:

       for i = 1 to k, those that hold x1 to x(i-1) and lack xi;  and the proper supersets.

   The next answer is the best set of all cases that are not listed. */
#include "api/study/study.h"
#include "numeric/reals.h"

static dc_status pose_part(const dc_study *study, const study_case *posed, dc_interval *interval)
{
    for (; posed->origin != NO_CASE; posed = &study->cases[posed->origin]) {
        const solution *excluded = &study->cases[posed->origin].best;
        for (int32_t place = 0; place <= posed->element && place < excluded->count; place++) {
            if (interval_is_free(interval, excluded->items[place])) {
                interval_fix(interval, excluded->items[place],
                             place < posed->element ? DC_IN : DC_OUT);
            }
        }
        if (posed->element == excluded->count && interval->now.at_least <= excluded->count) {
            interval->now.at_least = excluded->count + 1;
        }
    }
    return DC_OK;
}

/* There must be room for the new cases. */
static dc_status divide(dc_study *study, int32_t index)
{
    const study_case *whole = &study->cases[index];
    const solution *best = &whole->best;
    dc_interval *interval = NULL;
    TRY(dc_interval_copy(study->root, &interval));
    (void)pose_part(study, whole, interval);
    bool may_grow = best->count < interval->now.in_count + interval_most_to_add(interval);
    for (int32_t place = 0; place <= best->count; place++) {
        if (place < best->count ? interval_is_free(interval, best->items[place]) : may_grow) {
            study_case *piece = &study->cases[study->case_count++];
            *piece = unknown_case(whole->bound);
            piece->origin = index;
            piece->element = place;
        }
    }
    dc_interval_free(interval);
    return DC_OK;
}

/* `bound` holds for every set that is not yet listed. */
static dc_status list_answer(dc_study *study, int32_t index, double bound)
{
    size_t room = (size_t)study->case_count + (size_t)study->cases[index].best.count + 1;
    TRY(ARENA_RESERVE(&study->memory, study->cases, study->case_capacity, room));
    TRY(ARENA_RESERVE(&study->memory, study->answers, study->answer_capacity,
                      study->answer_count + 1));
    TRY(divide(study, index));
    study->cases[index].listed = true;
    study_case *answer = &study->answers[study->answer_count++];
    *answer = study->cases[index];
    answer->bound = bound;
    answer->state = DC_LIMIT;
    study_bound(study, answer, bound);
    return DC_OK;
}

static dc_status list_or_search(dc_study *study)
{
    while (study->answer_count < study->wanted_answers) {
        const study_case *cases = study->cases;
        int32_t best = NO_CASE;
        int32_t unsearched = NO_CASE;
        double score = -INFINITY;
        double bound = -INFINITY;
        for (int32_t index = 0; index < study->case_count; index++) {
            const study_case *piece = &cases[index];
            if (piece->listed) {
                continue;
            }
            bound = greater(bound, piece->bound);
            if (piece->best.score > score) {
                best = index;
                score = piece->best.score;
            }
            if (piece->state == DC_RUNNING &&
                (unsearched == NO_CASE || piece->bound > cases[unsearched].bound)) {
                unsearched = index;
            }
        }
        double left = study_seconds_left(study);
        if (unsearched != NO_CASE && cases[unsearched].bound > score && left > 0) {
            return study_begin(study, unsearched, left);
        }
        if (best == NO_CASE) {
            break;
        }
        TRY(list_answer(study, best, bound));
    }
    return DC_OK;
}

static const question alternatives = {
    .pose = pose_part, .advance = list_or_search, .lists_answers = true};

dc_status dc_study_alternatives(dc_solver *solver, int32_t count, dc_study **out)
{
    REQUIRE_OUT(out);
    REQUIRE(solver);
    if (count < 1) {
        return FAIL(DC_ERROR_ARGUMENT, "ask for 1 alternative or more, not %d", count);
    }
    dc_study *study = NULL;
    TRY(study_create(solver, &alternatives, 1, &study));
    study->wanted_answers = count;
    study_case *whole = &study->cases[0];
    dc_status status = study_offer(study, whole, &study->first.best);
    study_bound(study, whole, study->first.bound);
    if (!is_proved(whole) && whole->best.score > -INFINITY && solver->state == DC_LIMIT) {
        whole->state = DC_LIMIT; /* the same search would stop again */
    }
    return study_finish(study, status, out);
}
