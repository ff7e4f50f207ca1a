/* A set's score and the gain of each flip, by term, which is what a linear inequality of
   Nemhauser and Wolsey (1981) is made of. */
#ifndef DC_GENERIC_LP_TERM_GAINS_H
#define DC_GENERIC_LP_TERM_GAINS_H

#include "engine/part.h"
#include "oracle/cursor.h"

typedef struct term_cursor {
    set_cursor *cursor;
    int32_t term_count;        /* 1 if the function is taken whole */
    int32_t oracle_term_count; /* more, if several of the oracle's terms share one of ours */
    double *scratch;

    /* The caller lists the elements whose flips matter. */
    int32_t count;
    int32_t *elements;
} term_cursor;

typedef struct term_gains {
    double score;
    bool finite;    /* every term has a value; if not, there are no gains */
    double *scores; /* by term */
    double *gains;  /* by place in the list, then by term */
} term_gains;

/* The caller closes the cursor. `separate` asks for the oracle's terms, if it has any. */
dc_status term_cursor_open(term_cursor *terms, arena *memory, const search_node *node,
                           bool separate);

term_gains term_gains_create(const term_cursor *terms, arena *memory);

/* Measures the cursor's set, and offers it as a solution. It may pause. */
dc_status term_gains_measure(search_node *node, const term_cursor *terms, term_gains *result);

static inline double *gains_by_term(const term_cursor *terms, const term_gains *result,
                                    int32_t place)
{
    return result->gains + (size_t)place * (size_t)terms->term_count;
}

/* The sum over the terms. */
double total_gain(const term_cursor *terms, const term_gains *result, int32_t place);

#endif
