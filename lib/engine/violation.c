/* Grades violations, and keeps the first of the gravest grade. */
#include "engine/violation.h"

#include "core/text.h"

#include <stdio.h>

static const double DOUBLE_ROUNDING = 1e-9;
static const double SINGLE_ROUNDING = 4 * FLT_EPSILON;

double violation_threshold(const node *at)
{
    switch (at->violation.grade) {
    case VIOLATION_NONE:
        return lesser(at->noise, DOUBLE_ROUNDING);
    case VIOLATION_ROUNDING:
        return lesser(at->noise, SINGLE_ROUNDING);
    case VIOLATION_TOLERATED:
        return at->noise;
    default:
        return INFINITY;
    }
}

static violation_grade grade_of(const node *at, double smaller, double larger, double size)
{
    if (gain_grew(at->oracle, smaller, larger, size, at->noise)) {
        return VIOLATION_FATAL;
    }
    bool whole = at->oracle->unit != 0;
    return whole || gain_grew(at->oracle, smaller, larger, size, SINGLE_ROUNDING)
               ? VIOLATION_TOLERATED
               : VIOLATION_ROUNDING;
}

dc_status node_refute(node *at, const witness *found, double size)
{
    violation *seen = &at->violation;
    violation_grade grade = grade_of(at, found->smaller_gain, found->larger_gain, size);
    if (grade > VIOLATION_ROUNDING) {
        if (seen->sets == NULL) {
            TRY(interval_create(NULL, at->oracle->n, &seen->sets));
        }
        seen->element = found->element;
        witness_describe(at->oracle, found, seen->sets, seen->text, sizeof seen->text);
    }
    seen->grade = grade;
    return grade == VIOLATION_FATAL && !node_only_guesses(at) ? violation_failure(seen) : DC_OK;
}

void node_check_bound(node *at, double bound, double score, double size)
{
    violation *seen = &at->violation;
    if (node_proves_nothing(at) ||
        !gain_grew(at->oracle, bound, score, size, violation_threshold(at))) {
        return;
    }
    /* Without a witness there is nothing to fail with. */
    bool is_rounding = grade_of(at, bound, score, size) == VIOLATION_ROUNDING;
    seen->grade = is_rounding ? VIOLATION_ROUNDING : VIOLATION_TOLERATED;
    (void)snprintf(seen->text, sizeof seen->text, "a value of %s beat its bound of %s",
                   number_text(oracle_signed(at->oracle, score)),
                   number_text(oracle_signed(at->oracle, bound)));
}

dc_status violation_failure(const violation *seen)
{
    return witness_failure(seen->text);
}

void violation_merge(violation *kept, violation *other)
{
    if (other->grade > kept->grade) {
        interval_destroy(kept->sets);
        *kept = *other;
        *other = (violation){0};
    }
}
