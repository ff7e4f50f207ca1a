/* Partial covering as a mixed-integer program. With y the open sites, z[i] whether client i counts,
   and T the sites that it needs:

       the sum of w[i] z[i] >= the weight needed,
       the sum of y over the client's sites, less any s < T of them, >= (T - s) z[i].

   The rows with s > 0 are cuts. If every client must count, z is 1 and has no column. */
#include "problems/covering/partial/problem.h"

static model_size measure(const dc_oracle *oracle)
{
    const partial_cover *problem = (const partial_cover *)oracle;
    int32_t clients = problem->pairs->client_count;
    int32_t terms = problem->needs_all ? 0 : clients;
    return (model_size){terms, clients + 1, problem->pairs->pair_count + 2 * (int64_t)terms};
}

/* Leaves out the sites that are more open at the point than z is; without a point, none. */
static dc_status write_client(const linear_model *model, int32_t client, const double *point,
                              row_list *list)
{
    const partial_cover *problem = model->state;
    int32_t column = model_term_column(model, client);
    int32_t lacking = problem->times;
    TRY(rows_begin(list, (int32_t)(problem->starts[client + 1] - problem->starts[client]) + 1));
    for (int64_t pair = problem->starts[client]; pair < problem->starts[client + 1]; pair++) {
        int32_t site = problem->sites[pair];
        if (point != NULL && lacking > 1 && point[site] > point[column]) {
            lacking--;
        } else if (model->upper[site] > 0) {
            rows_put(list, site, 1);
        }
    }
    if (!problem->needs_all) {
        rows_put(list, column, -lacking);
    }
    rows_end(list, problem->needs_all ? lacking : 0, INFINITY);
    return DC_OK;
}

static dc_status write_share(const partial_cover *problem, linear_model *model)
{
    TRY(rows_begin(&model->rows, problem->pairs->client_count));
    for (int32_t client = 0; client < problem->pairs->client_count; client++) {
        model->upper[model_term_column(model, client)] = 1;
        if (problem->weights[client] > 0) {
            rows_put(&model->rows, model_term_column(model, client), problem->weights[client]);
        }
    }
    rows_end(&model->rows, problem->needed - rounding_error(4, problem->total), INFINITY);
    return DC_OK;
}

static dc_status write_step(const dc_oracle *oracle, linear_model *model)
{
    const partial_cover *problem = model->state = (void *)oracle;
    model->written = model->step == problem->pairs->client_count;
    if (model->step > 0) {
        return write_client(model, (int32_t)model->step - 1, NULL, &model->rows);
    }
    for (int32_t site = 0; site < model->n; site++) {
        model->gains[site] = -problem->pairs->fixed[site];
    }
    return problem->needs_all ? DC_OK : write_share(problem, model);
}

const formulation partial_formulation = {measure, write_step, write_client};
