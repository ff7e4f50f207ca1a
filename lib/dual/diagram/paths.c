/* The cheapest path at any price bounds those of an allowed size. That bound is concave in the
   price, and its slope is how far the path's size passes the limit. The best price for the diagram
   differs from the linear program's, and is found by intersecting tangents. */
#include "dual/diagram/paths.h"

#include "core/tuning.h"
#include "numeric/reals.h"

enum {
    TOO_SMALL,
    TOO_LARGE
};

typedef struct tangent {
    double price;
    double least;
    int32_t slope; /* 0 if there is no such tangent yet */
} tangent;

typedef struct price_search {
    size_rule given;
    double constant;
    tangent ends[2];
    double best_price;
    double best_least;
    int32_t tries;
} price_search;

static dc_status reserve_paths(diagram_paths *paths, const diagram *built, arena *memory)
{
    int32_t widest = 1;
    for (int32_t layer = 0; layer <= built->depth; layer++) {
        widest = diagram_width(built, layer) > widest ? diagram_width(built, layer) : widest;
    }
    TRY(ARENA_RESERVE(memory, paths->through, paths->capacities[0], built->depth + 1));
    TRY(ARENA_RESERVE(memory, paths->shares, paths->capacities[1], built->depth + 1));
    for (int32_t end = 0; end < 2; end++) {
        TRY(ARENA_RESERVE(memory, paths->sides[end], paths->capacities[2 + end], built->depth + 1));
        TRY(ARENA_RESERVE(memory, paths->distances[end], paths->capacities[4 + end], widest));
    }
    return DC_OK;
}

/* ---- At one price ---- */

static void measure_layer(const diagram_paths *paths, const diagram *built, int32_t layer)
{
    diagram_node *nodes = diagram_layer(built, layer);
    const diagram_node *children = diagram_layer(built, layer + 1);
    for (int32_t place = 0; place < diagram_width(built, layer); place++) {
        nodes[place].distance = lesser(path_by_arc(paths, &nodes[place], children, DC_OUT),
                                       path_by_arc(paths, &nodes[place], children, DC_IN));
    }
}

static dc_status measure_at(diagram_paths *paths, diagram *built, const price_search *search,
                            double price, search_node *node)
{
    size_rule given = search->given;
    int32_t layer = 0;
    TASK (node, layer) {
        paths->rule = (size_rule){given.fewest, given.most, price};
        paths->toll = price - given.price;
        paths->start =
            search->constant + (given.price * size_limit(given) - price * size_limit(paths->rule));
        diagram_layer(built, built->depth)->distance = 0;
        for (layer = built->depth - 1; layer >= 0; layer--) {
            measure_layer(paths, built, layer);
            YIELD_AFTER(node, 16 + 8 * (int64_t)diagram_width(built, layer));
        }
    }
    paths->least = paths->start + built->nodes[0].distance;
    return DC_OK;
}

/* Writes a cheapest path to the shares, and returns the slope there. */
static int32_t trace_cheapest(const diagram_paths *paths, const diagram *built)
{
    int32_t size = 0;
    for (int32_t layer = 0, place = 0; layer < built->depth; layer++) {
        const diagram_node *from = diagram_layer(built, layer) + place;
        const diagram_node *children = diagram_layer(built, layer + 1);
        int32_t side =
            path_by_arc(paths, from, children, DC_IN) < path_by_arc(paths, from, children, DC_OUT);
        paths->shares[built->sequence[layer]] = side;
        size += side;
        place = from->child[side];
    }
    size_rule rule = paths->rule;
    return size - (rule.price != 0      ? size_limit(rule)
                   : size < rule.fewest ? rule.fewest
                   : size > rule.most   ? rule.most
                                        : size);
}

static void spread_layer(const diagram_paths *paths, const diagram *built, int32_t layer)
{
    const diagram_node *nodes = diagram_layer(built, layer);
    const diagram_node *children = diagram_layer(built, layer + 1);
    const double *before = paths->distances[layer % 2];
    double *after = paths->distances[(layer + 1) % 2];
    for (int32_t place = 0; place < diagram_width(built, layer + 1); place++) {
        after[place] = INFINITY;
    }
    double least[2] = {INFINITY, INFINITY};
    for (int32_t place = 0; place < diagram_width(built, layer); place++) {
        for (int32_t side = DC_OUT; side <= DC_IN; side++) {
            int32_t child = nodes[place].child[side];
            if (child != NO_CHILD) {
                double distance = before[place] + (nodes[place].cost[side] + side * paths->toll);
                after[child] = lesser(after[child], distance);
                least[side] = lesser(least[side], distance + children[child].distance);
            }
        }
    }
    memcpy(paths->through[built->sequence[layer]], least, sizeof least);
}

/* ---- The best price ---- */

/* Returns the next price to try, or NaN. */
static double choose_price(diagram_paths *paths, const diagram *built, price_search *search,
                           double budget)
{
    tangent latest = {paths->rule.price, paths->least, trace_cheapest(paths, built)};
    if (latest.least >= search->best_least || latest.slope == 0) {
        search->best_least = latest.least;
        search->best_price = latest.price;
    }
    if (latest.slope == 0) {
        search->ends[TOO_SMALL].slope = 0;
        return NAN;
    }
    search->ends[latest.slope > 0] = latest;
    for (int32_t variable = 0; variable < built->depth; variable++) {
        paths->sides[latest.slope > 0][variable] = paths->shares[variable] > 0;
    }
    if (++search->tries >= tuning.diagram_price_tries || search->best_least >= budget) {
        return NAN;
    }
    tangent other = search->ends[latest.slope < 0];
    double step = (budget - latest.least) / latest.slope;
    if (other.slope != 0) {
        step = (other.least - latest.least + other.slope * (latest.price - other.price)) /
               (latest.slope - other.slope);
        double promise = latest.least + step * latest.slope - search->best_least;
        if (promise <= tuning.diagram_price_share * (budget - search->best_least)) {
            return NAN;
        }
    }
    return latest.price + step;
}

static void mix_paths(const diagram_paths *paths, const diagram *built, const tangent ends[2])
{
    if (ends[TOO_SMALL].slope == 0 || ends[TOO_LARGE].slope == 0) {
        return;
    }
    double share = ends[TOO_SMALL].slope / (double)(ends[TOO_SMALL].slope - ends[TOO_LARGE].slope);
    for (int32_t variable = 0; variable < built->depth; variable++) {
        paths->shares[variable] = share * paths->sides[TOO_LARGE][variable] +
                                  (1 - share) * paths->sides[TOO_SMALL][variable];
    }
}

static void find_no_path(diagram_paths *paths, const diagram *built)
{
    paths->least = INFINITY;
    for (int32_t variable = 0; variable < built->depth; variable++) {
        paths->through[variable][DC_OUT] = paths->through[variable][DC_IN] = INFINITY;
    }
}

dc_status paths_measure(diagram_paths *paths, diagram *built, size_rule rule, double budget,
                        arena *memory, search_node *node)
{
    price_search search = {rule, 0, .best_least = -INFINITY};
    double price = rule.price;
    int32_t layer = 0;
    TASK (node, search, price, layer) {
        AWAIT(reserve_paths(paths, built, memory));
        paths->error = 0;
        if (diagram_width(built, built->depth) == 0) {
            find_no_path(paths, built);
            return DC_OK;
        }
        search.constant = built->nodes[0].distance;
        while (isfinite(price)) {
            AWAIT(measure_at(paths, built, &search, price, node));
            price = choose_price(paths, built, &search, budget);
        }
        mix_paths(paths, built, search.ends);
        if (search.best_price != paths->rule.price) {
            AWAIT(measure_at(paths, built, &search, search.best_price, node));
        }
        paths->distances[0][0] = paths->start;
        for (layer = 0; layer < built->depth; layer++) {
            spread_layer(paths, built, layer);
            YIELD_AFTER(node, 16 + 12 * (int64_t)diagram_width(built, layer));
        }
    }
    double tolls = fabs(paths->toll) * built->depth;
    paths->error = rounding_error(2.0 * built->depth + 4, tolls + fabs(paths->start)) +
                   rounding_error(4, tolls + fabs(rule.price) * built->depth);
    return DC_OK;
}
