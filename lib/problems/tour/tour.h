/* What the parts of the travelling salesperson share. They reckon in lengths, and negate a length
   to make a score. */
#ifndef DC_PROBLEMS_TOUR_TOUR_H
#define DC_PROBLEMS_TOUR_TOUR_H

#include "engine/polling.h"

#include <string.h>

enum {
    MOST_CITIES = 5000,
    MOST_CITIES_FOR_LP = 1000 /* above this, a round of cuts keeps the host waiting too long */
};

typedef struct link_ends {
    int16_t from;
    int16_t to;
} link_ends;

typedef struct tour_oracle {
    dc_oracle base;
    int32_t cities;
    bool on_edges;
    double *costs;   /* by rows, with INFINITY on the diagonal */
    link_ends *ends; /* by element */
    double refunds;  /* the most that the negative costs of a tour add up to, as a size */
    double nearest;  /* the sum over the cities of the mean of their two cheapest arcs */
} tour_oracle;

static inline const tour_oracle *tour_of(const search_node *node)
{
    return (const tour_oracle *)node->oracle;
}

/* The elements of a tour. */
static inline int32_t tour_size(const tour_oracle *tour)
{
    return tour->cities > 1 ? tour->cities : 0;
}

static inline int32_t tour_element(const tour_oracle *tour, int32_t from, int32_t to)
{
    if (!tour->on_edges) {
        return from * (tour->cities - 1) + to - (to > from);
    }
    int32_t low = from < to ? from : to;
    return low * (2 * tour->cities - low - 3) / 2 + (from + to - low) - 1;
}

static inline double tour_cost(const tour_oracle *tour, int32_t element)
{
    return tour->costs[tour->ends[element].from * tour->cities + tour->ends[element].to];
}

/* A city has a port to leave by, numbered as the city, and one to arrive at. On edges they are the
   same port, which a tour uses twice. */
static inline int32_t tour_port_count(const tour_oracle *tour)
{
    return tour->on_edges ? tour->cities : 2 * tour->cities;
}

static inline int32_t tour_arrival(const tour_oracle *tour, int32_t city)
{
    return tour->on_edges ? city : tour->cities + city;
}

static inline int32_t tour_port_degree(const tour_oracle *tour)
{
    return tour->on_edges ? 2 : 1;
}

/* The warm start holds a price for leaving each city, then one for arriving, then each city's
   successor in the latest assignment, or -1, then a note of twins.c. Any finite prices are a valid
   start for any part. */
static inline double *warm_start_prices(const search_node *node)
{
    return node->warm_start;
}

static inline int32_t *warm_start_successors(const search_node *node)
{
    return (int32_t *)(warm_start_prices(node) + 2 * (size_t)tour_of(node)->cities);
}

/* Gives the node a blank warm start if it has none. */
static inline void tour_ensure_warm_start(search_node *node)
{
    if (!node->has_warm_start) {
        memset(node->warm_start, 0, node->oracle->warm_start_size);
        memset(warm_start_successors(node), -1, (size_t)tour_of(node)->cities * sizeof(int32_t));
        node->has_warm_start = true;
    }
}

/* order.c: whether distinct items are a tour. If so, writes its order, unless `cities` is null. */
bool tour_trace(const tour_oracle *tour, const int32_t *items, int32_t count, int32_t *cities);

/* The reverse. */
void tour_list_items(const tour_oracle *tour, const int32_t *cities, int32_t *items);

/* Offers the tour through all cities in this order; `items` is scratch for as many elements. */
dc_status tour_offer(search_node *node, const int32_t *cities, int32_t *items);

/* local_search.c: improves an order of the cities, and offers the result. If it is paused, the
   same call goes on with the work. */
dc_status tour_polish(search_node *node, const int32_t *cities);

/* The same for the order that always follows the unused element with the highest share. */
dc_status tour_round(search_node *node, const int32_t *elements, const double *shares,
                     int32_t count);

/* As a bounder has suggested. Gains say nothing here, so failing that any free element will do. */
static inline dc_status tour_branch(search_node *node)
{
    if (!node_has_suggestion(node)) {
        node_split_on(node, interval_free_items(node->interval)[0], DC_IN);
    }
    return DC_OK;
}

/* The parts. */
dc_status tour_propagate(search_node *node);
dc_status tour_iterate_search(search_node *node);
dc_status tour_correct(search_node *node);
dc_status tour_assignment_bound(search_node *node);
dc_status tour_one_tree_bound(search_node *node);
dc_status tour_subtour_bound(search_node *node);
dc_status tour_branch_strongly(search_node *node);
dc_status tour_branch_on_orbits(search_node *node); /* only in a method that removes the images */

extern const registry tour_registry;

#endif
