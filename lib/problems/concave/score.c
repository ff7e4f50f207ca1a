/* Scores a set from scratch: joins its columns' entries by row, and sums the rows' curves. */
#include "problems/concave/concave.h"

enum {
    STACK_ROWS = 512
};

typedef struct partial_join {
    int32_t done; /* items */
    double joined[];
} partial_join;

/* Joins a slice of the items from `item` on, and returns where it stopped. */
static int32_t join_columns(const concave_oracle *data, const score_job *job, int32_t item,
                            double *joined)
{
    for (int64_t work = 0; item < job->count && work < tuning.concave_slice_entries; item++) {
        column_view view = column_of(data, job->items[item]);
        for (int32_t i = 0; i < view.length; i++) {
            int32_t row = row_at(view, i);
            joined[row] = entries_joined(data->empty.shape, joined[row], view.entries[i]);
        }
        work += view.length + 1;
    }
    return item;
}

double concave_linear_total(const concave_oracle *data, const int32_t *items, int32_t count)
{
    accurate_sum total = {0};
    for (int32_t i = 0; data->linear != NULL && i < count; i++) {
        accurate_add(&total, data->linear[items[i]]);
    }
    return accurate_total(total);
}

static void sum_rows(const concave_oracle *data, const double *joined, score_job *job)
{
    const row_levels *rows = &data->empty;
    accurate_sum total = {concave_linear_total(data, job->items, job->count), 0};
    for (int32_t row = 0; row < rows->length; row++) {
        accurate_add(&total, rows->shape == SHAPE_SQRT
                                 ? rows->weights[row] * sqrt(joined[row])
                                 : row_gain(rows, row, rows->levels[row], joined[row]));
    }
    job->score = accurate_total(total);
    job->done = true;
}

dc_status concave_score_slice(const dc_oracle *oracle, score_job *job)
{
    const concave_oracle *data = (const concave_oracle *)oracle;
    int32_t length = data->empty.length;
    if (length <= STACK_ROWS && job->count <= tuning.concave_slice_entries / (STACK_ROWS + 1)) {
        double joined[STACK_ROWS] = {0};
        join_columns(data, job, 0, joined);
        sum_rows(data, joined, job);
        return DC_OK;
    }
    if (job->partial == NULL) {
        job->partial =
            arena_allocate(&job->memory, 1, sizeof(partial_join) + (size_t)length * sizeof(double));
        TRY(arena_check(&job->memory));
    }
    partial_join *partial = job->partial;
    partial->done = join_columns(data, job, partial->done, partial->joined);
    if (partial->done == job->count) {
        sum_rows(data, partial->joined, job);
    }
    return DC_OK;
}
