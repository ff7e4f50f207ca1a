/* A set that moves by single flips, within the root's fixed elements. Its size may stray one
   element outside the range, and must then come back; rows may be broken at a price. All figures
   here only steer: node_offer scores a set afresh. */
#ifndef DC_QUADRATIC_TABU_WALK_H
#define DC_QUADRATIC_TABU_WALK_H

#include "numeric/reals.h"
#include "problems/quadratic/quadratic.h"

enum {
    WALK_WINDOW = 1024 /* the most elements of a side that a move looks at */
};

typedef struct set_walk {
    arena memory;
    const quadratic *problem;
    const dc_interval *root;

    /* The elements as [forced | chosen | not chosen | forbidden]. */
    int32_t *order;
    int32_t *place;
    int32_t first;
    int32_t size;
    int32_t end;
    double score;
    double *gains;

    double *row_sums;
    size_t row_capacity;
    double *row_scales; /* the inverse of a row's largest coefficient */
    size_t scale_capacity;
    int32_t broken_rows;
    double penalty;
    int32_t items_taken; /* of those that it starts from */

    /* The tabu search. */
    int64_t *banned_until;
    int64_t clock;
    double peak;
    int64_t peak_time;
    int32_t shakes_left;
    int64_t moves_left;
    bool charges_swaps; /* the trials for a swap count as moves */

    /* The annealing. */
    int64_t sweeps;
    int64_t sweep;
    int32_t visited;
} set_walk;

extern const workspace_type set_walk_type;

/* Goes back to the empty set. */
dc_status set_walk_clear(set_walk *own, const search_node *node);

/* Then takes the root's forced elements, and those of `items` that it leaves free. Like
   set_walk_search and set_walk_anneal it may be paused, and does nothing once it has ended. */
dc_status set_walk_start_from(set_walk *own, search_node *node, const int32_t *items,
                              int32_t count);

void set_walk_flip(set_walk *own, int32_t element);

/* Offers the set, if it is feasible and looks better than the best. */
dc_status set_walk_offer(const set_walk *own, search_node *node);

/* moves.c: uses up moves_left. */
dc_status set_walk_search(set_walk *own, search_node *node);

/* annealing.c: makes the sweeps from `sweep` on. */
dc_status set_walk_anneal(set_walk *own, search_node *node);

static inline double row_excess(const linear_constraint *row, double sum)
{
    return greater(0, greater(row->lower - sum, sum - row->upper));
}

static inline double set_walk_direction(const set_walk *own, int32_t element)
{
    return own->place[element] < own->size ? -1 : 1;
}

/* What a flip gains, less the price of the rows that it breaks further. */
static inline double set_walk_merit(const set_walk *own, int32_t element, double sign)
{
    const constraint_list *list = &own->root->constraints;
    double gain = sign * own->gains[element];
    for (int32_t i = constraints_first_entry(list, element); i >= 0; i = list->entries[i].next) {
        const constraint_entry *entry = &list->entries[i];
        const linear_constraint *row = &list->items[entry->constraint];
        double sum = own->row_sums[entry->constraint];
        gain -= own->penalty * own->row_scales[entry->constraint] *
                (row_excess(row, sum + sign * entry->coefficient) - row_excess(row, sum));
    }
    return gain;
}

static inline bool set_walk_size_fits(const set_walk *own, int32_t size)
{
    return size >= own->root->now.at_least && size <= own->root->now.at_most;
}

static inline bool set_walk_is_feasible(const set_walk *own)
{
    return own->broken_rows == 0 && set_walk_size_fits(own, own->size);
}

#endif
