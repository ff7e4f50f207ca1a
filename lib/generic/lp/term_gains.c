/* Asks a cursor for scores and gains, whole or by term, in pieces between which it can pause. */
#include "generic/lp/term_gains.h"

#include "engine/scoring.h"
#include "numeric/reals.h"

/* The most gains that a survey holds. Beyond it terms are added up in groups, which weakens the
   inequalities but keeps the linear program small. */
enum {
    MOST_GAINS = 1 << 20
};

dc_status surveyor_open(surveyor *own, arena *memory, const search_node *node, bool separate)
{
    int32_t n = node->oracle->n;
    const cursor_ops *ops = node->oracle->family->cursor;
    TRY(cursor_open(node->oracle, memory->meter, node->unit, &own->cursor));
    int32_t terms = separate && ops->terms != NULL ? ops->terms->count(own->cursor) : 1;
    int32_t room = MOST_GAINS / (n + 1);
    own->oracle_term_count = terms;
    own->term_count = terms < room ? terms : room;
    own->term_count += own->term_count == 0;
    own->scratch = ARENA_NEW(memory, double, terms);
    own->elements = ARENA_NEW(memory, int32_t, n);
    return DC_OK;
}

survey survey_create(const surveyor *own, arena *memory)
{
    size_t gain_count = (size_t)own->term_count * (size_t)own->cursor->oracle->n;
    return (survey){.scores = ARENA_NEW(memory, double, own->term_count),
                    .gains = ARENA_NEW(memory, double, gain_count)};
}

/* Adds up the oracle's terms in the scratch. A sum of submodular terms is submodular. */
static void group_terms(const surveyor *own, double *groups)
{
    int32_t term = 0;
    for (int32_t group = 0; group < own->term_count; group++) {
        int64_t end = (int64_t)(group + 1) * own->oracle_term_count / own->term_count;
        accurate_sum sum = {0};
        for (; term < end; term++) {
            accurate_add(&sum, own->scratch[term]);
        }
        double total = accurate_total(sum);
        groups[group] = isfinite(total) ? total : -INFINITY;
    }
}

static dc_status take_scores(search_node *node, const surveyor *own, survey *result)
{
    TRY(node_cursor_score(node, own->cursor, &result->score));
    result->scores[0] = result->score;
    if (own->term_count > 1) {
        TRY(node->oracle->family->cursor->terms->scores(own->cursor, own->scratch));
        group_terms(own, result->scores);
    }
    result->finite = true;
    for (int32_t term = 0; term < own->term_count; term++) {
        result->finite &= result->scores[term] > -INFINITY;
    }
    TRY(node_offer(node, own->cursor->items, own->cursor->count, result->score));
    node_count_evaluations(node, 1);
    return DC_OK;
}

/* How many of the next elements can be asked for together: they must be on one side. */
static int32_t batch_size(const surveyor *own, int32_t first)
{
    bool members = cursor_holds(own->cursor, own->elements[first]);
    int32_t most = members ? own->cursor->remove_batch : own->cursor->add_batch;
    int32_t size = 1;
    while (size < most && first + size < own->count &&
           cursor_holds(own->cursor, own->elements[first + size]) == members) {
        size++;
    }
    return size;
}

dc_status survey_take(search_node *node, const surveyor *own, survey *result)
{
    if (result->done < 0) {
        TRY(node_poll(node));
        TRY(take_scores(node, own, result));
        result->done = 0;
    }
    while (result->finite && result->done < own->count) {
        TRY(node_poll(node));
        const int32_t *next = own->elements + result->done;
        double *gains = survey_gains(own, result, result->done);
        int32_t size = own->term_count > 1 ? 1 : batch_size(own, result->done);
        if (own->term_count > 1) {
            TRY(node->oracle->family->cursor->terms->gains(own->cursor, *next, own->scratch));
            group_terms(own, gains);
        } else {
            TRY(node_cursor_gains(node, own->cursor, next, size, gains));
        }
        node_count_evaluations(node, size);
        result->done += size;
    }
    return DC_OK;
}

double survey_total_gain(const surveyor *own, const survey *result, int32_t place)
{
    const double *gains = survey_gains(own, result, place);
    double total = 0;
    for (int32_t term = 0; term < own->term_count; term++) {
        total += gains[term];
    }
    return total;
}
