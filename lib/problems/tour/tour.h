/* What the parts of the travelling salesperson share. An element is an arc, or an edge if the costs
   are symmetric. The parts reckon in lengths, and negate a length to make a score. */
#ifndef DC_PROBLEMS_TOUR_TOUR_H
#define DC_PROBLEMS_TOUR_TOUR_H

#include "core/tuning.h"
#include "dual/constraint_prices.h"
#include "engine/part.h"

enum {
    MOST_CITIES = 5000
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
    double longest;  /* the sum over the cities of the size of their dearest arc */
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

/* Where a batch of elements ends. Loops too tight for a yield point go a batch at a time. */
static inline int32_t tour_batch_end(int32_t first, int32_t count)
{
    return count - first > tuning.tour_batch ? first + tuning.tour_batch : count;
}

/* What a node's parts leave to one another and to the children, in this order in memory. */
typedef struct tour_warm_start {
    double *multipliers; /* for leaving each city, then for arriving; any finite ones are valid */
    double *arrival_multipliers; /* the second half of those */
    double *prices;              /* of the first SAVED_PRICES constraints */
    int32_t *successors;         /* by city, in the latest assignment; or -1 */
    int32_t *orbital_split;      /* 1 + the element of the parent's split on an orbit; or 0 */
} tour_warm_start;

static inline size_t tour_warm_start_size(int32_t cities)
{
    return (size_t)cities * (2 * sizeof(double) + 2 * sizeof(int32_t)) +
           SAVED_PRICES * sizeof(double);
}

/* Gives the node a blank warm start if it has none. */
static inline tour_warm_start tour_warm_start_of(search_node *node)
{
    size_t n = (size_t)tour_of(node)->cities;
    double *multipliers = node->warm_start;
    int32_t *successors = (int32_t *)(multipliers + 2 * n + SAVED_PRICES);
    if (!node->has_warm_start) {
        memset(node->warm_start, 0, node->oracle->warm_start_size);
        memset(successors, -1, n * sizeof *successors);
        node->has_warm_start = true;
    }
    return (tour_warm_start){multipliers, multipliers + n, multipliers + 2 * n, successors,
                             successors + n};
}

/* Loads the constraints, at the warm start's prices. */
static inline dc_status tour_load_prices(constraint_prices *prices, arena *memory,
                                         search_node *node)
{
    TRY(constraint_prices_load(prices, memory, node->interval, !node->has_warm_start));
    if (node->has_warm_start) {
        constraint_prices_read(prices, tour_warm_start_of(node).prices, SAVED_PRICES);
    }
    return DC_OK;
}

/* Bounds the node by a least length. Where the constraints leave no tour, their prices raise that
   without end, so one far beyond any tour's proves it. */
static inline void tour_bound(search_node *node, double length)
{
    bool is_beyond = node->interval->constraints.count > 0 && length > 2 * tour_of(node)->longest;
    node_bound(node, is_beyond ? -INFINITY : -length);
}

/* order.c: whether distinct items are a tour. If so, writes its order, unless `cities` is null. */
bool tour_trace(const tour_oracle *tour, const int32_t *items, int32_t count, int32_t *cities);

/* The reverse. */
void tour_list_items(const tour_oracle *tour, const int32_t *cities, int32_t *items);

/* The mean size of the costs along a tour or an assignment; above 0. */
double tour_typical_cost(const tour_oracle *tour, const int32_t *items);

/* Offers the tour through all cities in this order; `items` is scratch. It may pause. */
dc_status tour_offer(search_node *node, const int32_t *cities, int32_t *items);

/* local_search.c: improves an order of the cities, and offers the result. It may pause. */
dc_status tour_polish(search_node *node, const int32_t *cities);

/* The same for the order that always follows the unused element with the highest share. */
dc_status tour_round(search_node *node, const int32_t *elements, const double *shares,
                     int32_t count);

extern const part tour_degrees_part;
extern const part tour_or_opt_part;
extern const part tour_patching_part;
extern const part tour_assignment_part;
extern const part tour_one_tree_part;
extern const part tour_subtour_part;
extern const part tour_twins_part;
extern const part tour_suggested_part;
extern const part tour_strong_part;
extern const part tour_orbital_part; /* only in a method that starts with tour_twins_part */
extern const registry tour_registry;

#endif
