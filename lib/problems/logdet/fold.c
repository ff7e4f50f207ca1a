/* A linear term joins the weights of a log-determinant, whose matrices the new oracle borrows. */
#include "numeric/reals.h"
#include "problems/logdet/logdet.h"

double logdet_linear_total(const logdet *data, const int32_t *items, int32_t count)
{
    accurate_sum total = {0};
    for (int32_t i = 0; data->linear != NULL && i < count; i++) {
        accurate_add(&total, data->linear[items[i]]);
    }
    return accurate_total(total);
}

static dc_status fill(logdet *data, const logdet *origin, const sum_folding *sum)
{
    dc_oracle *base = &data->base;
    memcpy((char *)data + sizeof *base, (const char *)origin + sizeof *base,
           sizeof *data - sizeof *base);
    base->monotone = origin->base.monotone;
    base->warm_start_size = origin->base.warm_start_size;
    data->weights = ARENA_NEW(&base->memory, double, sum->n);
    data->linear = ARENA_NEW(&base->memory, double, sum->n);
    TRY(arena_check(&base->memory));
    for (int32_t element = 0; element < sum->n; element++) {
        data->linear[element] = sum->weights[element] / sum->scale;
        data->weights[element] = origin->weights[element] + data->linear[element];
        base->monotone &= data->linear[element] >= 0;
        base->cancelled += fabs(data->linear[element]);
    }
    return DC_OK;
}

dc_status logdet_fold(sum_folding *sum, dc_oracle **out)
{
    if (sum->count > 1) {
        return DC_OK;
    }
    const logdet *origin = logdet_of(sum->terms[0].oracle);
    logdet *data = NULL;
    TRY(oracle_create(origin->base.family, sizeof *data, sum->n, DC_MAXIMIZE, &data));
    sum->scale = sum->terms[0].factor;
    return oracle_finish(&data->base, fill(data, origin, sum), out);
}
