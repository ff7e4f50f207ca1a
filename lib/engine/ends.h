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
    set_cursor *cursor;
    int32_t *flipped;
    int32_t count;  /* of the flips that lead to the end itself */
    int32_t *depth; /* of all flips, also those by which a part has gone on from there */
} end_path;

/* A part takes its flips back before it returns. If it is abandoned, the next call here does. */
static inline void end_path_push(const end_path *path, int32_t element)
{
    path->flipped[(*path->depth)++] = element;
    cursor_flip(path->cursor, element);
}

static inline void end_path_pop(const end_path *path)
{
    cursor_flip(path->cursor, path->flipped[--*path->depth]);
}

/* Moves an end's cursor to where the interval is, and computes nothing. */
dc_status node_end_path(search_node *node, end_name name, end_path *path);

/* Brings one end up to date, and offers it as a solution. */
dc_status node_end(search_node *node, end_name name, end_view *view);

#endif
