/* Even seeds give whole numbers, and odd ones fractions. */
#include "specimens.h"

#include "host_specimens.h"
#include "problems/covering/partial.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROOM = 2 * SPECIMEN_MOST_SIZE * SPECIMEN_MOST_SIZE
};

/* Constructors copy their data, so all specimens can share these. */
static double table[ROOM];
static double extra[ROOM];
static int32_t tails[ROOM];
static int32_t heads[ROOM];

/* A dense matrix with two clients for each element. */
#define CLIENTS(made) 2 * (made)->size, (made)->size, DC_ROW_MAJOR, NULL, NULL, table
#define SQUARE(made) (made)->size, (made)->size, DC_ROW_MAJOR, NULL, NULL, table

/* Each figure is 0 with the chance 1 - density. A call may hold only one draw among its arguments,
 * as compilers differ in their order. */
static double *draw(specimen *made, double *figures, int32_t count, double low, double high,
                    double density)
{
    for (int32_t i = 0; i < count; i++) {
        double figure = low + (high - low) * random_fraction(&made->random);
        figure = made->seed % 2 == 0 && high > 1 ? floor(figure) : figure;
        figures[i] = random_fraction(&made->random) < density ? figure : 0;
    }
    return figures;
}

static void draw_table(specimen *made, double low, double high, double density)
{
    draw(made, table, 2 * made->size * made->size, low, high, density);
}

static const double *draw_extra(specimen *made, double low, double high)
{
    return draw(made, extra, 4 * made->size, low, high, 1);
}

static int32_t draw_edges(specimen *made, double density)
{
    int32_t count = 0;
    for (int32_t head = 1; head < made->size; head++) {
        for (int32_t tail = 0; tail < head; tail++) {
            tails[count] = tail;
            heads[count] = head;
            count += tail == head - 1 || random_fraction(&made->random) < density;
        }
    }
    return count;
}

/* Takes the oracle away, to make another from it. */
static dc_oracle *take(specimen *made)
{
    dc_oracle *oracle = made->oracle;
    made->oracle = NULL;
    return oracle;
}

static dc_status drop(dc_oracle *oracle, dc_status status)
{
    dc_oracle_free(oracle);
    return status;
}

static dc_status linear(specimen *made)
{
    return dc_linear_create(made->size, DC_MINIMIZE, draw_extra(made, -5, 20), 3, &made->oracle);
}

static dc_status plants(specimen *made)
{
    draw_table(made, 0, 100, 1);
    return dc_location_create(CLIENTS(made), draw_extra(made, 100, 140), NULL, &made->oracle);
}

static dc_status medians(specimen *made)
{
    draw_table(made, 0, 100, 1);
    return dc_location_create(CLIENTS(made), NULL, NULL, &made->oracle);
}

static dc_status sparse_plants(specimen *made)
{
    int32_t count = draw_edges(made, 0.4);
    draw_table(made, 0, 100, 1);
    for (int32_t i = 0; i < count; i++) {
        heads[i]--;
    }
    return dc_location_create(made->size - 1, made->size, count, heads, tails, table,
                              draw_extra(made, 50, 90), NULL, &made->oracle);
}

static dc_status points(specimen *made)
{
    draw(made, table, 2 * made->size, 0, 100, 1);
    return dc_location_create_points(2 * made->size, made->size, "euclidean",
                                     draw_extra(made, 0, 100), table, NULL, NULL, &made->oracle);
}

/* About three sites can serve all. With `extras` there are least loads and unserved costs. */
static dc_status add_capacities(specimen *made, const char *sourcing, int32_t client_count,
                                bool extras)
{
    const double *demands = draw(made, extra, client_count, 0, 10, 1);
    const double *capacities = draw(made, table, made->size, client_count, 3.0 * client_count, 1);
    const double *least = draw(made, table + made->size, made->size, 0, client_count, 1);
    const double *unserved = draw(made, extra + client_count, client_count, 10, 60, 1);
    dc_oracle *costs = take(made);
    return drop(costs,
                dc_capacitated_create(costs, sourcing, demands, capacities, extras ? least : NULL,
                                      extras ? unserved : NULL, &made->oracle));
}

static dc_status split_plants(specimen *made)
{
    TRY(plants(made));
    return add_capacities(made, "split", 2 * made->size, false);
}

static dc_status split_sparse(specimen *made)
{
    TRY(sparse_plants(made));
    return add_capacities(made, "split", made->size - 1, false);
}

static dc_status split_points(specimen *made)
{
    TRY(points(made));
    return add_capacities(made, "split", 2 * made->size, true);
}

static dc_status single_plants(specimen *made)
{
    TRY(plants(made));
    return add_capacities(made, "single", 2 * made->size, false);
}

static dc_status single_points(specimen *made)
{
    TRY(points(made));
    return add_capacities(made, "single", 2 * made->size, true);
}

static dc_status cover(specimen *made)
{
    TRY(medians(made));
    dc_oracle *distances = take(made);
    return drop(distances, dc_cover_create(distances, made->size < 20 ? 45 : 20, &made->oracle));
}

static dc_status cover_times(specimen *made, double share, int32_t times)
{
    draw_table(made, 0, 100, 1);
    const double *costs = made->seed % 4 == 0 ? NULL : draw_extra(made, 5, 9);
    TRY(dc_location_create(CLIENTS(made), costs, NULL, &made->oracle));
    dc_oracle *distances = take(made);
    double radius = (made->size < 20 ? 25 : 5) + 15 * times;
    TRY(drop(distances, dc_cover_create(distances, radius, &made->oracle)));
    dc_oracle *pairs = take(made);
    return drop(pairs,
                partial_cover_create(pairs, draw_extra(made, 1, 9), share, times, &made->oracle));
}

static dc_status partial_cover(specimen *made)
{
    return cover_times(made, 0.85, 1 + (made->seed % 3 == 0));
}

static dc_status double_cover(specimen *made)
{
    return cover_times(made, 1, 2);
}

static dc_status max_cover(specimen *made)
{
    TRY(medians(made));
    dc_oracle *distances = take(made);
    return drop(distances,
                dc_max_cover_create(distances, 15, draw_extra(made, 1, 9), &made->oracle));
}

static dc_status center(specimen *made)
{
    TRY(medians(made));
    dc_oracle *distances = take(made);
    return drop(distances, dc_center_create(distances, &made->oracle));
}

static dc_status set_cover(specimen *made)
{
    draw_table(made, 1, 1, made->size < 20 ? 0.45 : 0.2);
    return dc_set_cover_create(CLIENTS(made), draw_extra(made, 5, 9), &made->oracle);
}

/* The first columns partition the rows, so there is a solution. */
static dc_status set_partition(specimen *made)
{
    int32_t rows = made->size / 3 + 1;
    draw_table(made, 1, 1, 0.25);
    for (int32_t entry = 0; entry < rows * rows; entry++) {
        table[entry / rows * made->size + entry % rows] = entry / rows == entry % rows;
    }
    return dc_set_partition_create(rows, made->size, DC_ROW_MAJOR, NULL, NULL, table,
                                   draw_extra(made, 5, 20), &made->oracle);
}

static dc_status facility(specimen *made)
{
    draw_table(made, 0, 100, 1);
    return dc_facility_create(CLIENTS(made), draw_extra(made, 1, 4), &made->oracle);
}

static dc_status coverage(specimen *made)
{
    draw_table(made, 1, 1, 0.15);
    return dc_coverage_create(CLIENTS(made), draw_extra(made, 1, 9), &made->oracle);
}

static dc_status influence(specimen *made)
{
    draw_table(made, 0, 1, 0.3);
    return dc_influence_create(CLIENTS(made), NULL, &made->oracle);
}

static dc_status features(specimen *made)
{
    draw_table(made, 0, 9, 0.4);
    return dc_feature_create(CLIENTS(made), NULL, made->seed % 3 == 0 ? "log1p" : "sqrt",
                             &made->oracle);
}

static dc_status saturated(specimen *made)
{
    draw_table(made, 0, 9, 0.4);
    return dc_saturated_create(CLIENTS(made), NULL, draw_extra(made, 3, 12), &made->oracle);
}

static dc_status sum(specimen *made)
{
    TRY(coverage(made));
    dc_oracle *terms[] = {take(made), NULL};
    dc_status status = linear(made);
    terms[1] = take(made);
    if (status == DC_OK) {
        status = dc_sum_create(2, terms, (double[]){1, -1}, &made->oracle);
    }
    return drop(terms[0], drop(terms[1], status));
}

static dc_status qubo(specimen *made)
{
    draw_table(made, -50, 50, 1);
    return dc_quadratic_create(SQUARE(made), NULL, DC_MINIMIZE, &made->oracle);
}

static dc_status conflicts(specimen *made)
{
    draw_table(made, -50, 0, 0.7);
    return dc_quadratic_create(SQUARE(made), draw_extra(made, 50, 150), DC_MAXIMIZE, &made->oracle);
}

static dc_status dense_cut(specimen *made)
{
    int32_t count = draw_edges(made, 0.5);
    return dc_max_cut_create(made->size, count, tails, heads, NULL, &made->oracle);
}

static dc_status sparse_cut(specimen *made)
{
    int32_t count = draw_edges(made, 3.0 / made->size);
    draw_table(made, -9, 10, 1);
    return dc_max_cut_create(made->size, count, tails, heads, table, &made->oracle);
}

static dc_status graph_cut(specimen *made)
{
    draw_table(made, 0, 9, 1);
    return dc_graph_cut_create(SQUARE(made), NULL, 2, &made->oracle);
}

static dc_status entropy(specimen *made)
{
    int32_t n = made->size;
    draw(made, extra, n * n, -1, 1, 1);
    for (int32_t pair = 0; pair < n * n; pair++) {
        table[pair] = pair / n == pair % n ? 0.1 : 0;
        for (int32_t i = 0; i < n; i++) {
            table[pair] += extra[pair / n * n + i] * extra[pair % n * n + i];
        }
    }
    return dc_logdet_create(n, table, &made->oracle);
}

static dc_status design(specimen *made)
{
    return dc_design_create(made->size, 4, draw_extra(made, -1, 1), 0.1, &made->oracle);
}

static dc_status directed_tour(specimen *made)
{
    draw_table(made, 0, 100, 1);
    return dc_tour_create(made->size, table, &made->oracle);
}

static dc_status tour(specimen *made)
{
    int32_t n = made->size;
    draw_table(made, 0, 1000, 1);
    for (int32_t pair = 0; pair < n * n; pair++) {
        table[pair] = table[pair % n * n + pair / n];
    }
    return dc_tour_create(n, table, &made->oracle);
}

static dc_status tree(specimen *made)
{
    int32_t count = draw_edges(made, 1);
    draw(made, table, count * count, 0, 100, 1);
    return dc_tree_create(made->size, count, tails, heads, draw(made, extra, count, 0, 50, 1),
                          table, &made->oracle);
}

static dc_status adjacent_tree(specimen *made)
{
    int32_t count = draw_edges(made, 1);
    draw(made, table, count * count, 0, 100, 1);
    for (int32_t pair = 0; pair < count * count; pair++) {
        int32_t first = pair / count;
        int32_t second = pair % count;
        table[pair] *= tails[first] == tails[second] || tails[first] == heads[second] ||
                       heads[first] == tails[second] || heads[first] == heads[second];
    }
    return dc_tree_create(made->size, count, tails, heads, NULL, table, &made->oracle);
}

/* A third have the distances of a line, with its symmetry. */
static dc_status assignment(specimen *made)
{
    int32_t n = made->size;
    draw_table(made, 0, 20, 0.8);
    for (int32_t pair = 0; made->seed % 3 == 0 && pair < n * n; pair++) {
        table[pair] = abs(pair / n - pair % n);
    }
    return dc_assignment_create(n, table + (ptrdiff_t)n * n, table, NULL, &made->oracle);
}

static dc_status general_assignment(specimen *made)
{
    int32_t n = made->size;
    return dc_assignment_create_general(n, draw(made, table, n * n * n * n, -5, 20, 1),
                                        &made->oracle);
}

static dc_status mixed_sum(specimen *made)
{
    dc_status (*const makers[])(specimen *) = {facility, influence, entropy, graph_cut};
    dc_oracle *terms[4] = {NULL};
    dc_status status = DC_OK;
    for (int i = 0; i < 4 && status == DC_OK; i++) {
        status = makers[i](made);
        terms[i] = take(made);
    }
    if (status == DC_OK) {
        status = dc_sum_create(4, terms, NULL, &made->oracle);
    }
    return drop(terms[0], drop(terms[1], drop(terms[2], drop(terms[3], status))));
}

/* clang-format off */
const species all_species[] = {
    {"callback",           make_callback,         8,  18, 0, ANY_SETS},
    {"safe callback",      make_safe_callback,    9,  18, 0, ANY_SETS},
    {"running callback",   make_running_callback, 8,  24, 4, ANY_SETS},
    {"host",               make_host,             7,  10, 0, ANY_SETS},
    {"box",                make_box,              5,  20, 0, POINTS},
    {"linear",             linear,                7,  30, 5, ANY_SETS},
    {"sum",                sum,                   8,  24, 0, ANY_SETS},
    {"plants",             plants,                9,  36, 0, ANY_SETS},
    {"medians",            medians,               9,  36, 4, ANY_SETS},
    {"sparse plants",      sparse_plants,         9,  40, 0, ANY_SETS},
    {"points",             points,                8,  36, 5, ANY_SETS},
    {"split plants",       split_plants,          8,  20, 0, ANY_SETS},
    {"split sparse",       split_sparse,          8,  30, 0, ANY_SETS},
    {"split points",       split_points,          8,  20, 5, ANY_SETS},
    {"single plants",      single_plants,         5,  16, 0, ANY_SETS},
    {"single points",      single_points,         5,  14, 4, ANY_SETS},
    {"cover",              cover,                 9,  40, 0, ANY_SETS},
    {"max-cover",          max_cover,             9,  36, 4, ANY_SETS},
    {"center",             center,                8,  36, 3, ANY_SETS},
    {"set cover",          set_cover,             9,  40, 0, ANY_SETS},
    {"set partition",      set_partition,         9,  48, 0, ANY_SETS},
    {"facility",           facility,              8,  36, 4, ANY_SETS},
    {"coverage",           coverage,              9,  36, 5, ANY_SETS},
    {"influence",          influence,             8,  36, 5, ANY_SETS},
    {"features",           features,              8,  36, 5, ANY_SETS},
    {"saturated",          saturated,             8,  36, 4, ANY_SETS},
    {"qubo",               qubo,                  9,  34, 0, ANY_SETS},
    {"conflicts",          conflicts,             10, 48, 0, ANY_SETS},
    {"dense cut",          dense_cut,             9,  34, 0, ANY_SETS},
    {"sparse cut",         sparse_cut,            10, 70, 0, ANY_SETS},
    {"graph cut",          graph_cut,             8,  36, 5, ANY_SETS},
    {"entropy",            entropy,               8,  20, 8, ANY_SETS},
    {"design",             design,                8,  20, 5, ANY_SETS},
    {"directed tour",      directed_tour,         6,  34, 0, TOURS},
    {"tour",               tour,                  7,  40, 0, TOURS},
    {"tree",               tree,                  5,  8,  0, ANY_SETS},
    {"adjacent tree",      adjacent_tree,         5,  8,  0, ANY_SETS},
    {"assignment",         assignment,            6,  9,  0, PERMUTATIONS},
    {"general assignment", general_assignment,    5,  7,  0, PERMUTATIONS},
    {"mixed sum",          mixed_sum,             8,  24, 5, ANY_SETS},
    {"partial cover",      partial_cover,         9,  24, 0, ANY_SETS},
    {"double cover",       double_cover,          9,  24, 0, ANY_SETS},
};
/* clang-format on */

const int32_t species_count = sizeof all_species / sizeof *all_species;

const species *species_named(const char *name)
{
    const species *kind = all_species;
    for (; strcmp(kind->name, name) != 0; kind++) {
        ck_assert(kind + 1 < all_species + species_count);
    }
    return kind;
}

dc_status specimen_make(specimen *made)
{
    made->random.state = (uint64_t)made->seed;
    made->oracle = NULL;
    dc_status status = made->kind->make(made);
    return status == DC_OK ? DC_OK : drop(take(made), status);
}
