/* A cursor stands on one set, moves by flipping elements in or out, and knows what each further
   flip would gain. It is the incremental state through which generic parts see any family. */
#ifndef DC_ORACLE_CURSOR_H
#define DC_ORACLE_CURSOR_H

#include "core/sets.h"
#include "numeric/cpu.h"
#include "oracle/oracle.h"

/* A family's own struct starts with this one. */
typedef struct set_cursor {
    arena memory;
    const dc_oracle *oracle;
    vector_unit unit;
    int32_t count;
    int32_t *items;     /* the set, then the other elements */
    int32_t *place;     /* the inverse of items */
    double known_score; /* NaN unless the family keeps it */

    /* `open` may change these. */
    int32_t add_batch;    /* gains of outside elements worth computing between two polls */
    int32_t remove_batch; /* and of members */
    bool subtracts;       /* gains are differences of scores, and so no more precise than those */
} set_cursor;

/* The score as a sum of submodular terms, which linear programs bound far better one by one. Where
   the score is -INFINITY the terms may be anything that keeps them submodular. */
typedef struct term_ops {
    int32_t (*count)(const set_cursor *cursor);
    dc_status (*scores)(set_cursor *cursor, double *scores);

    /* What flipping the element adds to each term. Every term's score is finite. */
    dc_status (*gains)(set_cursor *cursor, int32_t element, double *gains);
} term_ops;

typedef struct cursor_ops {
    size_t size;

    /* Prepares a cursor on the empty set. Failed allocations are checked by the caller. */
    dc_status (*open)(set_cursor *cursor);

    /* Follows a flip; `items` is already up to date. Flips are mostly undone in reverse order. */
    void (*flip)(set_cursor *cursor, int32_t element);

    dc_status (*score)(set_cursor *cursor, double *score);

    /* gains[i] is the score with candidates[i] flipped, less the score. The score is finite, and
       the candidates, at least one, are all members or all outside. A gain may be -INFINITY. */
    dc_status (*gains)(set_cursor *cursor, const int32_t *candidates, int32_t count, double *gains);

    /* For a cursor that puts work off until it is asked: does some milliseconds of what the score
       needs, and with `removals` the members' gains too. Clears `ready` if there is more to do.
       May be null. */
    dc_status (*prepare)(set_cursor *cursor, bool removals, bool *ready);

    /* Releases what the cursor's arena does not own, also after a failed open. May be null. */
    void (*close)(set_cursor *cursor);

    const term_ops *terms; /* may be null */
} cursor_ops;

dc_status cursor_open(const dc_oracle *oracle, memory_meter *meter, vector_unit unit,
                      set_cursor **out);
void cursor_close(set_cursor *cursor);
void cursor_flip(set_cursor *cursor, int32_t element);

/* Moves to the set of these distinct items, keeping as long a prefix of them as it has. */
void cursor_move(set_cursor *cursor, const int32_t *items, int32_t count);

static inline bool cursor_holds(const set_cursor *cursor, int32_t element)
{
    return cursor->place[element] < cursor->count;
}

/* Reorders `items`; the element and the place must be on the same side of the border. */
static inline void cursor_swap(set_cursor *cursor, int32_t element, int32_t place)
{
    permutation_move(cursor->items, cursor->place, element, place);
}

static inline dc_status cursor_score(set_cursor *cursor, double *score)
{
    return cursor->oracle->family->cursor->score(cursor, score);
}

static inline dc_status cursor_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                                     double *gains)
{
    return cursor->oracle->family->cursor->gains(cursor, candidates, count, gains);
}

#endif
