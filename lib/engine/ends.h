/* The two ends of a node's interval [S, T]: their scores, and what flipping each free element
   would gain there. The generic rules are all built on these figures, and share them. */
#ifndef DC_ENGINE_ENDS_H
#define DC_ENGINE_ENDS_H

#include "engine/part.h"
#include "oracle/cursor.h"

typedef enum end_name {
    END_BOTTOM, /* S, where a flip adds: the paper's delta minus */
    END_TOP     /* T, where a flip removes: the paper's delta plus */
} end_name;

typedef struct end_view {
    double score;
    double noise;       /* how far a gain may be from the truth */
    const double *gain; /* by free element; all INFINITY if the end has no value */
} end_view;

/* A cursor on an end, and the flips that led there from the empty or the full set. */
typedef struct end_path {
    set_cursor *cursor; /* a part may flip it, but must flip it back before it returns */
    const int32_t *flipped;
    int32_t count;
} end_path;

/* Moves an end's cursor to where the interval is, and computes nothing. */
dc_status node_end_path(search_node *node, end_name name, end_path *path);

/* Brings one end up to date, and offers it as a solution. */
dc_status node_end(search_node *node, end_name name, end_view *view);

#endif
