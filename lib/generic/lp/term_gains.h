/* Surveys a set: its score and the gain of each flip, by term, which is what a linear inequality of
   Nemhauser and Wolsey (1981) is made of. */
#ifndef DC_GENERIC_LP_TERM_GAINS_H
#define DC_GENERIC_LP_TERM_GAINS_H

#include "engine/part.h"
#include "oracle/cursor.h"

typedef struct surveyor {
    set_cursor *cursor;
    int32_t term_count;        /* 1 if the function is taken whole */
    int32_t oracle_term_count; /* more, if several of the oracle's terms share one of ours */
    double *scratch;

    /* The caller lists the elements whose flips matter. */
    int32_t count;
    int32_t *elements;
} surveyor;

typedef struct survey {
    int32_t done; /* elements so far, or -1 before the score */
    double score;
    bool finite;    /* every term has a value; if not, there are no gains */
    double *scores; /* by term */
    double *gains;  /* by place in the list, then by term */
} survey;

/* The caller closes the cursor. `separate` asks for the oracle's terms, if it has any. */
dc_status surveyor_open(surveyor *own, arena *memory, const search_node *node, bool separate);

survey survey_create(const surveyor *own, arena *memory);

/* Surveys the cursor's set, and offers it as a solution. Set `done` to -1 first; after a pause,
   just call it again. */
dc_status survey_take(search_node *node, const surveyor *own, survey *result);

static inline double *survey_gains(const surveyor *own, const survey *result, int32_t place)
{
    return result->gains + (size_t)place * (size_t)own->term_count;
}

/* The sum over the terms. */
double survey_total_gain(const surveyor *own, const survey *result, int32_t place);

#endif
