/* An interval keeps its elements in one array, as [in | free | out]. So S and T are both prefixes
   of it, fixing an element is a swap, and the array is its own trail: elements stand in the order
   in which they were fixed, and going back to a mark only moves the two borders. */
#ifndef DC_INTERVAL_INTERVAL_H
#define DC_INTERVAL_INTERVAL_H

#include "core/memory.h"
#include "core/sets.h"
#include "interval/constraints.h"

#include <dc/interval.h>

#include <stdbool.h>

/* The borders and the range of sizes: all that is needed to undo later changes. */
typedef struct interval_mark {
    int32_t in_count;  /* |S| */
    int32_t top_count; /* |T| */
    int32_t at_least;
    int32_t at_most;
} interval_mark;

struct dc_interval {
    arena memory;
    int32_t n;
    interval_mark now;
    int32_t *order;
    int32_t *place; /* the inverse of order */
    constraint_list constraints;
    bool lent; /* a solver or part owns it, so a host may only look */
};

dc_status interval_create(memory_meter *meter, int32_t n, dc_interval **out);
void interval_destroy(dc_interval *interval);

/* Makes `interval` equal to another with as many elements. */
dc_status interval_assign(dc_interval *interval, const dc_interval *source);

/* The same, but for the constraints, which stay as they are. */
void interval_assign_elements(dc_interval *interval, const dc_interval *source);

/* Fails if the interval is only lent to the host. */
dc_status interval_check_writable(const dc_interval *interval);

/* Frees every element, and restores the order that a new interval has. */
void interval_release_all(dc_interval *interval);

/* Checks that distinct items form a set of the interval, and says why not. */
dc_status interval_check_member(const dc_interval *interval, const char *what, const int32_t *items,
                                int32_t count);

/* Whether distinct items form a set of the interval. */
bool interval_holds(const dc_interval *interval, const int32_t *items, int32_t count);

/* Whether `inner` lies within `outer`, by their elements and their ranges of sizes. */
bool interval_covers(const dc_interval *outer, const dc_interval *inner);

/* Fixes the free elements that the constraints leave no choice about. Returns a constraint that no
   set of the interval can satisfy, or -1. */
int32_t constraints_propagate(dc_interval *interval);

static inline int32_t interval_membership(const dc_interval *interval, int32_t element)
{
    int32_t place = interval->place[element];
    if (place < interval->now.in_count) {
        return DC_IN;
    }
    return place < interval->now.top_count ? DC_FREE : DC_OUT;
}

static inline bool interval_is_free(const dc_interval *interval, int32_t element)
{
    return interval_membership(interval, element) == DC_FREE;
}

static inline int32_t interval_free_count(const dc_interval *interval)
{
    return interval->now.top_count - interval->now.in_count;
}

/* The free elements. Fixing one reorders them. */
static inline const int32_t *interval_free_items(const dc_interval *interval)
{
    return interval->order + interval->now.in_count;
}

/* The fewest free elements that a set of the interval takes. */
static inline int32_t interval_fewest_to_add(const dc_interval *interval)
{
    int32_t missing = interval->now.at_least - interval->now.in_count;
    return missing > 0 ? missing : 0;
}

/* The most that it takes. Below the fewest, the interval is empty. */
static inline int32_t interval_most_to_add(const dc_interval *interval)
{
    const interval_mark *now = &interval->now;
    return (now->at_most < now->top_count ? now->at_most : now->top_count) - now->in_count;
}

/* Whether every set of the interval stays in it when it loses this free element. */
static inline bool interval_may_drop(const dc_interval *interval, int32_t element)
{
    return interval->now.in_count >= interval->now.at_least &&
           (interval->constraints.count == 0 ||
            constraints_allow_flip(&interval->constraints, element, DC_OUT));
}

/* Whether every set of the interval stays in it when it gains this free element. */
static inline bool interval_may_take(const dc_interval *interval, int32_t element)
{
    return interval->now.top_count <= interval->now.at_most &&
           (interval->constraints.count == 0 ||
            constraints_allow_flip(&interval->constraints, element, DC_IN));
}

static inline void interval_move(dc_interval *interval, int32_t element, int32_t place)
{
    permutation_move(interval->order, interval->place, element, place);
}

/* Fixes a free element DC_IN or DC_OUT. */
static inline void interval_fix(dc_interval *interval, int32_t element, int32_t side)
{
    interval_mark *now = &interval->now;
    interval_move(interval, element, side == DC_IN ? now->in_count++ : --now->top_count);
}

static inline int32_t opposite_side(int32_t side)
{
    return side == DC_IN ? DC_OUT : DC_IN;
}

#endif
