/* Gains as differences of scores. */
#include "oracle/scoring.h"

#include <string.h>

/* Scores between two polls. */
enum {
    SCORING_BATCH = 16
};

typedef struct scoring_cursor {
    cursor base;
    int32_t *trial;
} scoring_cursor;

static dc_status scoring_open(cursor *at)
{
    ((scoring_cursor *)at)->trial = ARENA_NEW(&at->memory, int32_t, at->oracle->n);
    at->add_batch = SCORING_BATCH;
    at->remove_batch = SCORING_BATCH;
    at->subtracts = true;
    return DC_OK;
}

static void scoring_flip(cursor *at, int32_t element)
{
    (void)at;
    (void)element;
}

static dc_status scoring_score(cursor *at, double *score)
{
    return at->oracle->family->score(at->oracle, at->items, at->count, score);
}

static dc_status scoring_gains(cursor *at, const int32_t *candidates, int32_t count, double *gains)
{
    int32_t *trial = ((scoring_cursor *)at)->trial;
    double score = 0;
    TRY(scoring_score(at, &score));
    for (int32_t i = 0; i < count; i++) {
        int32_t size = at->count;
        memcpy(trial, at->items, (size_t)size * sizeof *trial);
        if (cursor_holds(at, candidates[i])) {
            trial[at->place[candidates[i]]] = trial[--size];
        } else {
            trial[size++] = candidates[i];
        }
        TRY(at->oracle->family->score(at->oracle, trial, size, &gains[i]));
        gains[i] -= score;
    }
    return DC_OK;
}

const cursor_ops scoring_cursor_ops = {
    .size = sizeof(scoring_cursor),
    .open = scoring_open,
    .flip = scoring_flip,
    .score = scoring_score,
    .gains = scoring_gains,
};
