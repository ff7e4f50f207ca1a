/* A cursor for families that have nothing better: each gain costs one score from scratch. */
#ifndef DC_ORACLE_SCORING_H
#define DC_ORACLE_SCORING_H

#include "oracle/cursor.h"

extern const cursor_ops scoring_cursor_ops;

#endif
