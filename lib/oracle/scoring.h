/* A cursor for families that have nothing better: each gain costs one score from scratch. */
#ifndef DC_ORACLE_SCORING_H
#define DC_ORACLE_SCORING_H

#include "oracle/cursor.h"

extern const cursor_ops scoring_cursor_ops;

typedef struct scoring_cursor {
    set_cursor base;
    int32_t *trial; /* the set with one element flipped */
} scoring_cursor;

/* The gains of a scoring_cursor whose set has this score. */
dc_status gains_by_scoring(set_cursor *cursor, double score, const int32_t *candidates,
                           int32_t count, double *gains);

#endif
