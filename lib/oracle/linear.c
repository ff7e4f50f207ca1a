/* A constant plus a weight for each chosen element. */
#include "oracle/linear.h"

#include "core/digest.h"
#include "core/text.h"
#include "numeric/reals.h"
#include "oracle/cursor.h"
#include "oracle/formulation.h"

static dc_status linear_score(const dc_oracle *oracle, const int32_t *items, int32_t count,
                              double *score)
{
    const linear_oracle *linear = (const linear_oracle *)oracle;
    accurate_sum total = {linear->constant, 0};
    for (int32_t i = 0; i < count; i++) {
        accurate_add(&total, linear->weights[items[i]]);
    }
    *score = accurate_total(total);
    return DC_OK;
}

static dc_status linear_open(set_cursor *cursor)
{
    cursor->add_batch = INT32_MAX;
    cursor->remove_batch = INT32_MAX;
    return DC_OK;
}

static void linear_flip(set_cursor *cursor, int32_t element)
{
    (void)cursor;
    (void)element;
}

static dc_status linear_cursor_score(set_cursor *cursor, double *score)
{
    return linear_score(cursor->oracle, cursor->items, cursor->count, score);
}

static dc_status linear_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                              double *gains)
{
    const double *weights = ((const linear_oracle *)cursor->oracle)->weights;
    double sign = cursor_holds(cursor, candidates[0]) ? -1 : 1;
    for (int32_t i = 0; i < count; i++) {
        gains[i] = sign * weights[candidates[i]];
    }
    return DC_OK;
}

static const cursor_ops linear_cursor_ops = {
    .size = sizeof(set_cursor),
    .open = linear_open,
    .flip = linear_flip,
    .score = linear_cursor_score,
    .gains = linear_gains,
};

static model_size linear_measure(const dc_oracle *oracle)
{
    return (model_size){.terms = 1, .entries = oracle->n};
}

/* The one term is the constant. */
static dc_status linear_write(const dc_oracle *oracle, linear_model *model)
{
    const linear_oracle *linear = (const linear_oracle *)oracle;
    int32_t term = model_term_column(model, 0);
    for (int32_t element = 0; element < oracle->n; element++) {
        model->gains[element] = linear->weights[element];
    }
    model->gains[term] = 1;
    model->lower[term] = model->upper[term] = linear->constant;
    model->written = true;
    return DC_OK;
}

static const formulation linear_formulation = {linear_measure, linear_write, NULL};

const oracle_family linear_family = {
    .formulation = &linear_formulation,
    .kind = "linear",
    .score = linear_score,
    .cursor = &linear_cursor_ops,
};

static dc_status fill(linear_oracle *linear, const double *weights, double constant)
{
    dc_oracle *oracle = &linear->base;
    if (!isfinite(constant)) {
        return FAIL(DC_ERROR_ARGUMENT, "the constant is %s; it must be finite",
                    number_text(constant));
    }
    linear->constant = oracle_signed(oracle, constant);
    linear->weights = ARENA_NEW(&oracle->memory, double, oracle->n);
    TRY(arena_check(&oracle->memory));
    oracle->monotone = true;
    double size = fabs(constant);
    for (int32_t element = 0; element < oracle->n; element++) {
        size += fabs(weights[element]);
        if (!isfinite(size)) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "the weight of element %d is %s; weights and their sum must be finite",
                        element, number_text(weights[element]));
        }
        linear->weights[element] = oracle_signed(oracle, weights[element]);
        oracle->monotone = oracle->monotone && linear->weights[element] >= 0;
    }
    oracle->cancelled = size;
    unit_finder finder = {0};
    unit_finder_add(&finder, &constant, 1);
    unit_finder_add(&finder, weights, (size_t)oracle->n);
    oracle->unit = unit_finder_result(finder, size);
    return DC_OK;
}

dc_status dc_linear_create(int32_t n, int32_t sense, const double *weights, double constant,
                           dc_oracle **out)
{
    REQUIRE_OUT(out);
    if (n > 0) {
        REQUIRE(weights);
    }
    linear_oracle *linear = NULL;
    TRY(oracle_create(&linear_family, sizeof *linear, n, sense, &linear));
    linear->base.digest = digest_row(0, 0, weights, n) + digest_entry(1, 0, 0, constant);
    return oracle_finish(&linear->base, fill(linear, weights, constant), out);
}
