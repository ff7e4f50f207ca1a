/* The Lagrangean relaxation of Cornuejols, Fisher and Nemhauser (1977). For any multipliers u that
   are at most the fallbacks,

       score(X) <= -(the sum of u) + the sum over X of (the sum over i of max(u_i - c_ij, 0) - f_j).

   They start at the clients' costs under the incumbent, and follow the subgradient. */
#include "costs/linear_bound.h"

#include "costs/costs.h"

/* The step of round t is 1 / (FIRST_DIVISOR + DIVISOR_GROWTH t) of a client's scale. */
static const double FIRST_DIVISOR = 2;
static const double DIVISOR_GROWTH = 0.3;

/* A client that many chosen sites serve moves no faster than this. */
static const double LEAST_SUBGRADIENT = -3;

typedef struct client_multipliers {
    double *values;
    double *scales;
    double *subgradient;
    double *scratch;
    const cost_kernels *kernels;
} client_multipliers;

static dc_status open_multipliers(void *state, arena *memory, const dc_oracle *oracle,
                                  vector_unit unit)
{
    client_multipliers *multipliers = state;
    multipliers->kernels = CHOOSE_KERNELS(cost_kernels, unit);
    int32_t length = ((const location *)oracle)->padded_count;
    multipliers->values = ARENA_NEW(memory, double, length);
    multipliers->scales = ARENA_NEW(memory, double, length);
    multipliers->subgradient = ARENA_NEW(memory, double, length);
    multipliers->scratch = ARENA_NEW(memory, double, length);
    return DC_OK;
}

static void lower_to_site(client_multipliers *multipliers, const location *problem, int32_t site)
{
    site_column column = location_column(problem, site, multipliers->scratch);
    for (int32_t place = 0; place < column.count; place++) {
        double *value = &multipliers->values[column_client(column, place)];
        *value = lesser(*value, column.costs[place]);
    }
}

/* Shares what the clients pay beyond their least costs, and the fixed costs, by their ranges. */
static void set_scales(client_multipliers *multipliers, const location *problem, double fixed)
{
    double excess = fixed;
    double ranges = 0;
    for (int32_t client = 0; client < problem->client_count; client++) {
        double dearest = problem->fallback[client] < INFINITY
                             ? problem->fallback[client]
                             : greater(problem->most[client], problem->least[client]);
        excess += lesser(multipliers->values[client], dearest) - problem->least[client];
        multipliers->scales[client] = dearest - problem->least[client];
        ranges += multipliers->scales[client];
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        double share =
            ranges > 0 ? multipliers->scales[client] / ranges : 1.0 / problem->client_count;
        multipliers->scales[client] = share * greater(excess, ranges / 100);
    }
}

/* The scales are taken half way, as all of the incumbent may leave no excess. */
static dc_status start_multipliers(client_multipliers *multipliers, search_node *node,
                                   const location *problem)
{
    const solution *best = &node->best;
    int32_t i = 0;
    double fixed = 0;
    TASK (node, i, fixed) {
        memcpy(multipliers->values, problem->fallback,
               (size_t)problem->padded_count * sizeof(double));
        for (i = 0; i < best->count / 2; i++) {
            lower_to_site(multipliers, problem, best->items[i]);
            fixed += 2 * fabs(problem->fixed[best->items[i]]);
            YIELD_AFTER(node, 16 + problem->pair_count / problem->base.n);
        }
        set_scales(multipliers, problem, fixed);
        for (; i < best->count; i++) {
            lower_to_site(multipliers, problem, best->items[i]);
            YIELD_AFTER(node, 16 + problem->pair_count / problem->base.n);
        }
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        double *value = &multipliers->values[client];
        *value = *value < INFINITY ? *value : problem->least[client];
    }
    return DC_OK;
}

static void count_service(client_multipliers *multipliers, const location *problem, int32_t site)
{
    site_column column = location_column(problem, site, multipliers->scratch);
    for (int32_t place = 0; place < column.count; place++) {
        int32_t client = column_client(column, place);
        multipliers->subgradient[client] -= column.costs[place] < multipliers->values[client];
    }
}

static dc_status move_multipliers(client_multipliers *multipliers, search_node *node,
                                  const linear_bound *line)
{
    const location *problem = (const location *)line->oracle;
    int32_t i = 0;
    TASK (node, i) {
        for (int32_t client = 0; client < problem->client_count; client++) {
            multipliers->subgradient[client] = 1;
        }
        for (i = 0; i < line->chosen_count; i++) {
            count_service(multipliers, problem, line->chosen[i]);
            YIELD_AFTER(node, 16 + location_column_length(problem, line->chosen[i]));
        }
    }
    double step = 1 / (FIRST_DIVISOR + DIVISOR_GROWTH * line->round);
    for (int32_t client = 0; client < problem->client_count; client++) {
        double moved = multipliers->values[client] +
                       step * multipliers->scales[client] *
                           greater(multipliers->subgradient[client], LEAST_SUBGRADIENT);
        multipliers->values[client] =
            lesser(greater(moved, problem->least[client]), problem->fallback[client]);
    }
    return DC_OK;
}

static double price_site(const client_multipliers *multipliers, const location *problem,
                         int32_t site)
{
    site_column column = location_column(problem, site, multipliers->scratch);
    double saving = 0;
    if (column.clients == NULL) {
        saving =
            multipliers->kernels->saving(column.costs, multipliers->values, problem->padded_count);
    }
    for (int32_t place = 0; column.clients != NULL && place < column.count; place++) {
        saving += greater(multipliers->values[column.clients[place]] - column.costs[place], 0);
    }
    return saving - problem->fixed[site] + rounding_error(column.count + 4, saving) +
           rounding_error(2, fabs(problem->fixed[site]));
}

static dc_status draw_relaxation(void *state, search_node *node, linear_bound *line)
{
    client_multipliers *multipliers = state;
    const location *problem = (const location *)line->oracle;
    const int32_t *sites = node->interval->order;
    int32_t place = 0;
    TASK (node, place) {
        AWAIT(line->round == 0 ? start_multipliers(multipliers, node, problem)
                               : move_multipliers(multipliers, node, line));
        for (place = 0; place < node->interval->now.top_count; place++) {
            line->gains[sites[place]] = price_site(multipliers, problem, sites[place]);
            YIELD_AFTER(node, 16 + location_column_length(problem, sites[place]));
        }
    }
    accurate_sum total = {0};
    double magnitude = 0;
    for (int32_t client = 0; client < problem->client_count; client++) {
        accurate_add(&total, multipliers->values[client]);
        magnitude += fabs(multipliers->values[client]);
    }
    line->constant = rounding_error(4, magnitude) - accurate_total(total);
    return DC_OK;
}

const linear_bound_ops costs_linear_bound = {sizeof(client_multipliers), open_multipliers,
                                             draw_relaxation, NULL};
