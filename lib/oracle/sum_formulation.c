/* The formulation of a sum: its terms' formulations side by side, on the same elements. Each writes
   into the one model in its turn, with its own state and its own range of term columns. */
#include "numeric/reals.h"
#include "oracle/formulation.h"
#include "oracle/sum.h"

typedef struct summand {
    const formulation *family;
    void *state;
    int32_t first_term;
} summand;

typedef struct sum_writer {
    summand *summands;
    int32_t *summand_of; /* by term */
    size_t current;
    int64_t step;     /* of the current summand */
    double *gains;    /* its own, by column */
    double magnitude; /* of all products of a factor, a gain and a bound */
} sum_writer;

/* The first term is a constant, which covers the rounding of the gains. */
static model_size measure(const dc_oracle *oracle)
{
    const sum_oracle *sum = (const sum_oracle *)oracle;
    model_size total = {.terms = 1};
    for (size_t index = 0; index < sum->count; index++) {
        const dc_oracle *term = sum->terms[index].oracle;
        const formulation *family = oracle_formulation(term);
        model_size size = family != NULL ? family->measure(term) : total;
        if (family == NULL ||
            (int64_t)total.rows + total.terms + size.rows + size.terms > INT32_MAX / 4) {
            return (model_size){.terms = -1};
        }
        total = (model_size){total.terms + size.terms, total.rows + size.rows,
                             total.entries + size.entries};
    }
    return total;
}

static dc_status open_writer(const sum_oracle *sum, linear_model *model)
{
    arena *memory = &model->memory;
    sum_writer *writer = model->state = ARENA_NEW(memory, sum_writer, 1);
    TRY(arena_check(memory));
    int32_t terms = measure(&sum->base).terms;
    writer->summands = ARENA_NEW(memory, summand, sum->count + 1);
    writer->summand_of = ARENA_NEW(memory, int32_t, terms);
    writer->gains = ARENA_NEW(memory, double, model_term_column(model, terms));
    TRY(arena_check(memory));
    int32_t term = 1;
    for (size_t index = 0; index < sum->count; index++) {
        const dc_oracle *oracle = sum->terms[index].oracle;
        writer->summands[index] = (summand){oracle->family->formulation, NULL, term};
        for (int32_t left = oracle->family->formulation->measure(oracle).terms; left > 0; left--) {
            writer->summand_of[term++] = (int32_t)index;
        }
    }
    writer->summands[sum->count].first_term = term;
    model->known_score = -INFINITY; /* it says nothing of a summand */
    return DC_OK;
}

static void add_gains(sum_writer *writer, linear_model *model, double factor, int32_t start,
                      int32_t end)
{
    for (int32_t column = start; column < end; column++) {
        double gain = factor * writer->gains[column];
        model->gains[column] += gain;
        writer->magnitude +=
            fabs(gain) * greater(fabs(model->lower[column]), fabs(model->upper[column]));
        writer->gains[column] = 0;
    }
}

static dc_status write_summand(const sum_term *term, sum_writer *writer, linear_model *model)
{
    summand *next = &writer->summands[writer->current];
    double *gains = model->gains;
    int64_t step = model->step;
    model->gains = writer->gains;
    model->step = writer->step++;
    model->state = next->state;
    model->first_term = next->first_term;
    dc_status status = next->family->write(term->oracle, model);
    next->state = model->state;
    model->gains = gains;
    model->step = step;
    model->state = writer;
    model->first_term = 0;
    if (model->written) {
        add_gains(writer, model, term->factor, 0, model->n);
        add_gains(writer, model, term->factor, model_term_column(model, next->first_term),
                  model_term_column(model, next[1].first_term));
        writer->current++;
        writer->step = 0;
        model->written = false;
    }
    return status;
}

static dc_status write_step(const dc_oracle *oracle, linear_model *model)
{
    const sum_oracle *sum = (const sum_oracle *)oracle;
    sum_writer *writer = model->state;
    if (writer == NULL) {
        return open_writer(sum, model);
    }
    if (writer->current < sum->count) {
        return write_summand(&sum->terms[writer->current], writer, model);
    }
    int32_t column = model_term_column(model, 0);
    model->gains[column] = 1;
    model->lower[column] = model->upper[column] =
        rounding_error((double)sum->count + 2, writer->magnitude);
    model->written = true;
    return DC_OK;
}

static dc_status separate(const linear_model *model, int32_t term, const double *point,
                          row_list *cuts)
{
    const sum_writer *writer = model->state;
    const summand *owner = &writer->summands[writer->summand_of[term]];
    if (term == 0 || owner->family->separate == NULL) {
        return DC_OK;
    }
    linear_model view = *model;
    view.state = owner->state;
    view.first_term = owner->first_term;
    return owner->family->separate(&view, term - owner->first_term, point, cuts);
}

const formulation sum_formulation = {measure, write_step, separate};
