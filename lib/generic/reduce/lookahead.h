/* What fixing one element can lose, seen r levels from an end of the interval. */
#ifndef DC_GENERIC_REDUCE_LOOKAHEAD_H
#define DC_GENERIC_REDUCE_LOOKAHEAD_H

#include "engine/ends.h"

enum {
    LARGEST_ORDER = 8
};

/* A further flip on the way from the end. Both figures are rounded up. */
typedef struct companion {
    int32_t element;
    double loss;  /* what the tested element gains after this flip and those before it */
    double score; /* with all of them, and the tested element */
} companion;

typedef struct lookahead_level {
    companion latest; /* the flip that led here; at level 0, none */
    companion *options;
    int32_t count;
    int32_t next;
    int32_t scanned; /* candidates for `options` that have been looked at */
    bool offered;
} lookahead_level;

typedef struct lookahead {
    arena memory;
    end_name end;
    int32_t element;
    int32_t order;
    double limit;

    /* The results. Once the loss passes the limit, the rest is left undone. */
    double loss;    /* the paper's w, or 0 */
    double offered; /* at least the paper's v; -INFINITY if no set had to be offered */

    bool probing;  /* only a few companions are tried, as most tests fail on any */
    int32_t depth; /* -1 once the test is over */
    lookahead_level levels[LARGEST_ORDER];
    int32_t *candidates;
    double *joint; /* their gains with the tested element flipped */
    double *plain; /* and without */
} lookahead;

extern const workspace_type lookahead_type;

/* Whether the constraints let every set undo this element's flip from an end. */
static inline bool may_undo_flip(const dc_interval *interval, end_name end, int32_t element)
{
    return end == END_TOP ? interval_may_take(interval, element)
                          : interval_may_drop(interval, element);
}

/* The end must have a value. */
void lookahead_start(lookahead *own, end_name end, const end_view *view, int32_t element,
                     int32_t order, double limit);

dc_status lookahead_continue(lookahead *own, search_node *node);

#endif
