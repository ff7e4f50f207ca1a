/* An order of the cities under local search, and the weights that guide it. */
#ifndef DC_PROBLEMS_TOUR_ROUTE_H
#define DC_PROBLEMS_TOUR_ROUTE_H

#include "problems/tour/tour.h"

typedef struct route {
    int32_t n;
    int32_t width; /* neighbours a city */
    bool on_edges;

    /* Costs less prices, with penalties for what the whole problem fixes. */
    double *weights;
    double *prices; /* as in the warm start */
    double largest; /* the size of a weight without a penalty, at most */
    int32_t *neighbours;
    int32_t rows_priced;
    int32_t rows_ready;

    int32_t *order;
    int32_t *place;
    int32_t *active; /* a stack of the cities to try moves from */
    bool *is_active;
    int32_t active_count;
    double gained; /* by all moves and kicks */
} route;

/* Takes the prices of the node's warm start, if it has one. */
dc_status route_open(route *state, arena *memory, const search_node *node);

/* Must succeed once before the functions below. It may be paused. */
dc_status route_prepare(route *state, search_node *node);

static inline double route_weight(const route *state, int32_t from, int32_t to)
{
    return state->weights[from * state->n + to];
}

void route_load(route *state, const int32_t *cities);

/* Makes every city active. */
void route_activate_all(route *state);

/* Tries moves from up to so many active cities. Returns whether none is left. */
bool route_descend(route *state, int32_t most_cities);

/* A double bridge, which activates the cities at its ends. It needs four cities. */
void route_kick(route *state, random_source *random);

#endif
