/* Asks a cursor for scores and gains, whole or by term. */
#include "generic/lp/term_gains.h"

#include "core/tuning.h"
#include "numeric/reals.h"

dc_status term_cursor_open(term_cursor *terms, arena *memory, const search_node *node,
                           bool separate)
{
    int32_t n = node->oracle->n;
    const cursor_ops *ops = node->oracle->family->cursor;
    TRY(cursor_open(node->oracle, memory->meter, node->unit, &terms->cursor));
    int32_t count = separate && ops->terms != NULL ? ops->terms->count(terms->cursor) : 1;
    int32_t room = tuning.master_most_gains / (n + 1);
    terms->oracle_term_count = count;
    terms->term_count = count < room ? count : room;
    terms->term_count += terms->term_count == 0;
    terms->scratch = ARENA_NEW(memory, double, count);
    terms->elements = ARENA_NEW(memory, int32_t, n);
    return DC_OK;
}

term_gains term_gains_create(const term_cursor *terms, arena *memory)
{
    size_t gain_count = (size_t)terms->term_count * (size_t)terms->cursor->oracle->n;
    return (term_gains){.scores = ARENA_NEW(memory, double, terms->term_count),
                        .gains = ARENA_NEW(memory, double, gain_count)};
}

/* Adds up the oracle's terms in the scratch. A sum of submodular terms is submodular. */
static void group_terms(const term_cursor *terms, double *groups)
{
    int32_t term = 0;
    for (int32_t group = 0; group < terms->term_count; group++) {
        int64_t end = (int64_t)(group + 1) * terms->oracle_term_count / terms->term_count;
        accurate_sum sum = {0};
        for (; term < end; term++) {
            accurate_add(&sum, terms->scratch[term]);
        }
        double total = accurate_total(sum);
        groups[group] = isfinite(total) ? total : -INFINITY;
    }
}

static dc_status score_terms(const term_cursor *terms, term_gains *result)
{
    result->scores[0] = result->score;
    if (terms->term_count > 1) {
        TRY(terms->cursor->oracle->family->cursor->terms->scores(terms->cursor, terms->scratch));
        group_terms(terms, result->scores);
    }
    result->finite = true;
    for (int32_t term = 0; term < terms->term_count; term++) {
        result->finite &= result->scores[term] > -INFINITY;
    }
    return DC_OK;
}

/* How many of the next elements can be asked for together: they must be on one side. */
static int32_t batch_size(const term_cursor *terms, int32_t first)
{
    bool members = cursor_holds(terms->cursor, terms->elements[first]);
    int32_t most = members ? terms->cursor->remove_batch : terms->cursor->add_batch;
    int32_t size = 1;
    while (size < most && first + size < terms->count &&
           cursor_holds(terms->cursor, terms->elements[first + size]) == members) {
        size++;
    }
    return size;
}

dc_status term_gains_measure(search_node *node, const term_cursor *terms, term_gains *result)
{
    set_cursor *set = terms->cursor;
    const term_ops *ops = node->oracle->family->cursor->terms;
    int32_t first = 0;
    int32_t count = 1;
    TASK (node, first, count) {
        YIELD(node);
        AWAIT(node_cursor_score(node, set, &result->score));
        AWAIT(score_terms(terms, result));
        AWAIT(node_offer(node, set->items, set->count, result->score));
        node_count_evaluations(node, 1);
        for (; result->finite && first < terms->count; first += count) {
            YIELD(node);
            if (terms->term_count > 1) {
                AWAIT(ops->gains(set, terms->elements[first], terms->scratch));
                group_terms(terms, gains_by_term(terms, result, first));
            } else {
                count = batch_size(terms, first);
                AWAIT(node_cursor_gains(node, set, terms->elements + first, count,
                                        gains_by_term(terms, result, first)));
            }
            node_count_evaluations(node, count);
        }
    }
    return DC_OK;
}

double total_gain(const term_cursor *terms, const term_gains *result, int32_t place)
{
    const double *gains = gains_by_term(terms, result, place);
    double total = 0;
    for (int32_t term = 0; term < terms->term_count; term++) {
        total += gains[term];
    }
    return total;
}
