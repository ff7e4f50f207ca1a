/* Gains as differences of scores. */
#include "oracle/scoring.h"

#include <string.h>

/* Scores between two polls. */
enum {
    SCORING_BATCH = 16
};

static dc_status scoring_open(set_cursor *cursor)
{
    ((scoring_cursor *)cursor)->trial = ARENA_NEW(&cursor->memory, int32_t, cursor->oracle->n);
    cursor->add_batch = SCORING_BATCH;
    cursor->remove_batch = SCORING_BATCH;
    cursor->subtracts = true;
    return DC_OK;
}

static void scoring_flip(set_cursor *cursor, int32_t element)
{
    (void)cursor;
    (void)element;
}

static dc_status scoring_score(set_cursor *cursor, double *score)
{
    return cursor->oracle->family->score(cursor->oracle, cursor->items, cursor->count, score);
}

dc_status gains_by_scoring(set_cursor *cursor, double score, const int32_t *candidates,
                           int32_t count, double *gains)
{
    int32_t *trial = ((scoring_cursor *)cursor)->trial;
    for (int32_t i = 0; i < count; i++) {
        int32_t size = cursor->count;
        memcpy(trial, cursor->items, (size_t)size * sizeof *trial);
        if (cursor_holds(cursor, candidates[i])) {
            trial[cursor->place[candidates[i]]] = trial[--size];
        } else {
            trial[size++] = candidates[i];
        }
        TRY(cursor->oracle->family->score(cursor->oracle, trial, size, &gains[i]));
        gains[i] -= score;
    }
    return DC_OK;
}

static dc_status scoring_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                               double *gains)
{
    double score = 0;
    TRY(scoring_score(cursor, &score));
    return gains_by_scoring(cursor, score, candidates, count, gains);
}

const cursor_ops scoring_cursor_ops = {
    .size = sizeof(scoring_cursor),
    .open = scoring_open,
    .flip = scoring_flip,
    .score = scoring_score,
    .gains = scoring_gains,
};
