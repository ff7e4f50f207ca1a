/* Benders' formulation of location (Cornuejols, Nemhauser and Wolsey, 1980). With y the open sites
   and d a client's costs at them, each radius r up to its fallback gives the cut

       cost >= r - the sum over the sites of max(r - d, 0) y.

   The deepest cut has the radius at which the nearest openings add up to 1. Together the cuts are
   as strong as the program with a column for each pair. */
#include "costs/formulation.h"

#include "costs/costs.h"
#include "numeric/reals.h"

#include <stdlib.h>

typedef struct client_option {
    double cost;
    int32_t site;
} client_option;

/* The usable pairs by client, cheapest first. */
typedef struct option_table {
    client_option *options;
    int64_t *starts;
    int32_t *counts;
    double *scratch;
    int32_t usable_sites;
    double least_total; /* no set costs less */
    bool needs_a_site;  /* that row is written */
} option_table;

static dc_status open_table(const location *problem, linear_model *model)
{
    arena *memory = &model->memory;
    option_table *table = model->state = ARENA_NEW(memory, option_table, 1);
    TRY(arena_check(memory));
    table->starts = ARENA_NEW(memory, int64_t, problem->client_count + 1);
    table->counts = ARENA_NEW(memory, int32_t, problem->client_count);
    table->scratch = ARENA_NEW(memory, double, problem->padded_count);
    table->least_total = problem->least_total;
    for (int32_t site = 0; site < model->n; site++) {
        model->gains[site] = -problem->fixed[site];
        table->usable_sites += model->upper[site] > 0;
        table->least_total += lesser(problem->fixed[site], 0);
    }
    return arena_check(memory);
}

/* Counts a site's pairs, and files them once there is room. */
static void read_site(const location *problem, option_table *table, int32_t site)
{
    site_column column = location_column(problem, site, table->scratch);
    for (int32_t entry = 0; entry < column.count; entry++) {
        int32_t client = column_client(column, entry);
        if (client < problem->client_count && column.costs[entry] < problem->fallback[client]) {
            int32_t place = table->counts[client]++;
            if (table->options != NULL) {
                table->options[table->starts[client] + place] =
                    (client_option){column.costs[entry], site};
            }
        }
    }
}

static dc_status make_room(const location *problem, linear_model *model)
{
    option_table *table = model->state;
    for (int32_t client = 0; client < problem->client_count; client++) {
        table->starts[client + 1] = table->starts[client] + table->counts[client];
        table->counts[client] = 0;
    }
    table->options = ARENA_NEW(&model->memory, client_option, table->starts[problem->client_count]);
    return arena_check(&model->memory);
}

static dc_status require_service(linear_model *model, int32_t client, double most_sites)
{
    option_table *table = model->state;
    int32_t count = table->counts[client];
    bool any_site = count == table->usable_sites && most_sites == INFINITY;
    if (any_site && table->needs_a_site) {
        return DC_OK;
    }
    table->needs_a_site |= any_site;
    TRY(rows_begin(&model->rows, count));
    for (int32_t i = 0; i < count; i++) {
        rows_put(&model->rows, table->options[table->starts[client] + i].site, 1);
    }
    rows_end(&model->rows, 1, most_sites);
    return DC_OK;
}

static int by_cost(const void *left, const void *right)
{
    const client_option *first = left;
    const client_option *second = right;
    return first->cost != second->cost ? (first->cost > second->cost) - (first->cost < second->cost)
                                       : first->site - second->site;
}

static dc_status write_client(const location *problem, linear_model *model, int32_t client)
{
    option_table *table = model->state;
    client_option *options = table->options + table->starts[client];
    int32_t count = table->counts[client];
    qsort(options, (size_t)count, sizeof *options, by_cost);
    double most = problem->fallback[client];
    for (int32_t i = 0; i < count; i++) {
        most = model->lower[options[i].site] > 0 ? lesser(most, options[i].cost) : most;
    }
    if (most == INFINITY) {
        TRY(require_service(model, client, INFINITY));
        most = count > 0 ? options[count - 1].cost : 0;
    }
    double least = count > 0 ? lesser(options[0].cost, most) : most;
    /* Lowering costs is a relaxation. Huge ones, which no good set pays, would spoil the scaling.
     */
    most = lesser(most, least + 2 * greater(-model->known_score - table->least_total, 0));
    int32_t column = model_term_column(model, client);
    model->gains[column] = -1;
    model->lower[column] = least;
    model->upper[column] = most;
    return DC_OK;
}

static dc_status write_cover_row(const location *problem, linear_model *model, int32_t client)
{
    return require_service(model, client, problem->base.not_submodular ? 1 : INFINITY);
}

/* Two passes over the sites, each after a step that makes room, and one over the clients. */
static dc_status write_step(const location *problem, linear_model *model,
                            dc_status (*write_row)(const location *, linear_model *, int32_t))
{
    int64_t pass_length = (int64_t)model->n + 1;
    int64_t client = model->step - 2 * pass_length;
    model->written = client + 1 >= problem->client_count;
    if (client >= 0) {
        return write_row(problem, model, (int32_t)client);
    }
    int32_t site = (int32_t)(model->step % pass_length) - 1;
    if (site < 0) {
        return model->step == 0 ? open_table(problem, model) : make_room(problem, model);
    }
    if (model->upper[site] > 0) {
        read_site(problem, model->state, site);
    }
    return DC_OK;
}

/* left - right, rounded up. */
static double difference_above(double left, double right)
{
    accurate_sum difference = {left, 0};
    accurate_add(&difference, -right);
    return difference.error > 0 ? just_above(difference.sum) : difference.sum;
}

static dc_status separate_client(const linear_model *model, int32_t client, const double *point,
                                 row_list *cuts)
{
    const option_table *table = model->state;
    const client_option *options = table->options + table->starts[client];
    int32_t column = model_term_column(model, client);
    double radius = model->upper[column];
    double opened = 0;
    int32_t count = 0;
    for (; count < table->counts[client] && options[count].cost < radius; count++) {
        opened += point[options[count].site];
        radius = opened >= 1 - 1e-9 ? options[count].cost : radius;
    }
    TRY(rows_begin(cuts, count + 1));
    rows_put(cuts, column, 1);
    for (int32_t i = 0; i < count && options[i].cost < radius; i++) {
        rows_put(cuts, options[i].site, difference_above(radius, options[i].cost));
    }
    rows_end(cuts, radius, INFINITY);
    return DC_OK;
}

static model_size measure_service(const dc_oracle *oracle)
{
    const location *problem = (const location *)oracle;
    return (model_size){problem->client_count, problem->client_count, problem->pair_count};
}

static model_size measure_cover(const dc_oracle *oracle)
{
    const location *problem = (const location *)oracle;
    return (model_size){0, problem->client_count, problem->pair_count};
}

static dc_status write_service(const dc_oracle *oracle, linear_model *model)
{
    return write_step((const location *)oracle, model, write_client);
}

static dc_status write_cover(const dc_oracle *oracle, linear_model *model)
{
    return write_step((const location *)oracle, model, write_cover_row);
}

const formulation service_formulation = {measure_service, write_service, separate_client};
const formulation cover_formulation = {measure_cover, write_cover, NULL};
