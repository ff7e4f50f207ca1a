/* Grades violations, and keeps the first of the gravest grade. */
#include "engine/violation.h"

#include "core/text.h"

#include <stdio.h>

static const double DOUBLE_ROUNDING = 1e-9;
static const double SINGLE_ROUNDING = 4 * FLT_EPSILON;

double violation_threshold(const search_node *node)
{
    switch (node->violation.grade) {
    case VIOLATION_NONE:
        return lesser(node->noise, DOUBLE_ROUNDING);
    case VIOLATION_ROUNDING:
        return lesser(node->noise, SINGLE_ROUNDING);
    case VIOLATION_TOLERATED:
        return node->noise;
    default:
        return INFINITY;
    }
}

static violation_grade grade_of(const search_node *node, double smaller, double larger, double size)
{
    if (gain_grew(node->oracle, smaller, larger, size, node->noise)) {
        return VIOLATION_FATAL;
    }
    bool whole = node->oracle->unit != 0;
    return whole || gain_grew(node->oracle, smaller, larger, size, SINGLE_ROUNDING)
               ? VIOLATION_TOLERATED
               : VIOLATION_ROUNDING;
}

dc_status node_refute(search_node *node, const witness *found, double size)
{
    violation *seen = &node->violation;
    violation_grade grade = grade_of(node, found->smaller_gain, found->larger_gain, size);
    if (grade > VIOLATION_ROUNDING) {
        if (seen->sets == NULL) {
            TRY(interval_create(NULL, node->oracle->n, &seen->sets));
        }
        seen->element = found->element;
        witness_describe(node->oracle, found, seen->sets, seen->text, sizeof seen->text);
    }
    seen->grade = grade;
    return grade == VIOLATION_FATAL && !node->in_heuristic ? violation_failure(seen) : DC_OK;
}

void node_check_bound(search_node *node, double bound, double score, double size)
{
    violation *seen = &node->violation;
    if (node_proves_nothing(node) ||
        !gain_grew(node->oracle, bound, score, size, violation_threshold(node))) {
        return;
    }
    /* Without a witness there is nothing to fail with. */
    bool is_rounding = grade_of(node, bound, score, size) == VIOLATION_ROUNDING;
    seen->grade = is_rounding ? VIOLATION_ROUNDING : VIOLATION_TOLERATED;
    (void)snprintf(seen->text, sizeof seen->text, "a value of %s beat its bound of %s",
                   number_text(oracle_signed(node->oracle, score)),
                   number_text(oracle_signed(node->oracle, bound)));
}

void node_note_neighbours(search_node *node, const set_cursor *cursor, const int32_t *candidates,
                          int32_t count, const double *gains)
{
    solution *best = &node->best_neighbour;
    bool removing = cursor_holds(cursor, candidates[0]);
    int32_t size = cursor->count + (removing ? -1 : 1);
    if (isnan(cursor->known_score) || node->root == NULL || size < node->root->now.at_least ||
        size > node->root->now.at_most) {
        return;
    }
    for (int32_t i = 0; i < count; i++) {
        double score = cursor->known_score + gains[i];
        if (score <= greater(best->score, node->best.score)) {
            continue;
        }
        /* The cursor's own array shows the neighbour for a moment. */
        int32_t *slot = &cursor->items[removing ? cursor->place[candidates[i]] : cursor->count];
        int32_t displaced = *slot;
        *slot = removing ? cursor->items[size] : candidates[i];
        if (interval_holds(node->root, cursor->items, size)) {
            memcpy(best->items, cursor->items, (size_t)size * sizeof *best->items);
            best->count = size;
            best->score = score;
        }
        *slot = displaced;
    }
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
