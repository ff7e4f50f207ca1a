/* Prices columns against the tangents: dense ones by the kernels, sparse ones here. */
#include "problems/concave/pricing.h"

/* Stands for -log(0): the exponential of its negative is 0 in doubles. */
static const double CERTAIN_AMOUNT = 800;

/* For curves that grow without end. */
static const double MOST_SHARE = 1e4;

static dc_status open_pricing(void *workspace, search_node *node)
{
    pricing *own = workspace;
    own->data = (const concave_oracle *)node->oracle;
    int32_t length = own->data->empty.length;
    int64_t entry_count = own->data->columns.starts[node->oracle->n];
    own->lines.length = length;
    own->descent.length = length;
    double **by_row[] = {&own->lines.point,    &own->lines.slope,   &own->lines.intercept,
                         &own->descent.stride, &own->descent.limit, &own->descent.best,
                         &own->descent.trial,  &own->descent.usage, &own->descent.direction};
    for (size_t i = 0; i < sizeof by_row / sizeof *by_row; i++) {
        *by_row[i] = ARENA_NEW(&own->memory, double, length);
    }
    own->gains = ARENA_NEW(&own->memory, double, entry_count);
    own->amounts = own->data->columns.values;
    if (own->data->empty.shape == SHAPE_INFLUENCE) {
        own->amounts = own->converted = ARENA_NEW(&own->memory, double, entry_count);
        own->is_converted = ARENA_NEW(&own->memory, bool, node->oracle->n);
    }
    TRY(arena_check(&own->memory));
    set_cursor *opened = NULL;
    TRY(cursor_open(node->oracle, own->memory.meter, node->unit, &opened));
    own->at_set = (concave_cursor *)opened;
    return DC_OK;
}

static void close_pricing(void *workspace)
{
    cursor_close((set_cursor *)((pricing *)workspace)->at_set);
}

const workspace_type pricing_type = {sizeof(pricing), open_pricing, close_pricing};

/* The share at which the intercept is all that the row can still gain. */
static double share_limit(const row_levels *rows, int32_t row, double stride)
{
    if (stride == 0) {
        return LEAST_SHARE;
    }
    switch (rows->shape) {
    case SHAPE_INFLUENCE:
        return lesser(rows->levels[row] / stride, FLT_MAX);
    case SHAPE_SATURATED:
        return lesser(rows->weights[row] * (rows->caps[row] - rows->levels[row]) / stride, FLT_MAX);
    default:
        return MOST_SHARE;
    }
}

void pricing_start(pricing *own, const float *shares)
{
    const descent_arrays *descent = &own->descent;
    const row_levels *rows = &own->at_set->rows;
    own->at_set->kernels->gain(rows, own->data->largest, descent->stride);
    for (int32_t row = 0; row < descent->length; row++) {
        descent->limit[row] = share_limit(rows, row, descent->stride[row]);
        descent->best[row] = shares == NULL ? 0 : shares[row];
        descent->direction[row] = 0;
    }
    own->at_set->kernels->move(descent, 0);
}

static void convert_probabilities(pricing *own, int32_t column)
{
    column_view view = column_of(own->data, column);
    for (int32_t i = 0; i < view.length; i++) {
        double entry = view.entries[i];
        own->converted[view.start + i] = entry == 1 ? CERTAIN_AMOUNT : -log1p(-entry);
    }
    own->is_converted[column] = true;
}

double pricing_prepare(pricing *own, int32_t column)
{
    if (own->converted != NULL && !own->is_converted[column]) {
        convert_probabilities(own, column);
    }
    return concave_column_gain(own->at_set, column, own->gains + own->data->columns.starts[column]);
}

double pricing_price(const pricing *own, int32_t column)
{
    column_view view = column_of(own->data, column);
    const tangent_lines *lines = &own->lines;
    const double *amounts = own->amounts + view.start;
    const double *gains = own->gains + view.start;
    if (view.rows == NULL) {
        return own->at_set->kernels->price(lines, amounts, gains);
    }
    double sum = 0;
    for (int32_t i = 0; i < view.length; i++) {
        int32_t row = view.rows[i];
        sum += greater(lines->slope[row] * lesser(amounts[i], lines->point[row]),
                       gains[i] - lines->intercept[row]);
    }
    return sum;
}

void pricing_use(pricing *own, int32_t column)
{
    column_view view = column_of(own->data, column);
    const double *amounts = own->amounts + view.start;
    if (view.rows == NULL) {
        own->at_set->kernels->use(&own->lines, amounts, own->descent.usage);
        return;
    }
    for (int32_t i = 0; i < view.length; i++) {
        own->descent.usage[view.rows[i]] += lesser(amounts[i], own->lines.point[view.rows[i]]);
    }
}
