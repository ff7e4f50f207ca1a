/* Gathers a sum's linear terms, and hands the rest to their family. */
#include "oracle/fold.h"

#include "numeric/reals.h"
#include "oracle/linear.h"

/* Within these limits, no family's data overflows or underflows when it is folded. */
static const double LARGEST_FACTOR = 1e30;
static const double LARGEST_WEIGHT = 1e60;

/* Returns the constant. */
static double gather_linear_terms(const sum_oracle *sum, double *weights)
{
    double constant = 0;
    for (size_t i = 0; i < sum->count; i++) {
        if (sum->terms[i].oracle->family == &linear_family) {
            const linear_oracle *linear = (const linear_oracle *)sum->terms[i].oracle;
            constant += sum->terms[i].factor * linear->constant;
            for (int32_t element = 0; element < sum->base.n; element++) {
                weights[element] += sum->terms[i].factor * linear->weights[element];
            }
        }
    }
    return constant;
}

/* The one family that may take all terms; null if there are none. */
static const oracle_family *host_family(const sum_folding *folding)
{
    const oracle_family *host = NULL;
    for (size_t i = 0; i < folding->count; i++) {
        const oracle_family *family = folding->terms[i].oracle->family;
        host = host == NULL || family->also_folds != NULL ? family : host;
    }
    return host;
}

static bool takes_term(const oracle_family *host, const dc_oracle *term)
{
    return host->fold != NULL && (term->family->fold == host->fold ||
                                  (host->also_folds != NULL && host->also_folds(term)));
}

static bool can_fold(const sum_folding *folding)
{
    const oracle_family *host = host_family(folding);
    bool fits = true;
    for (size_t i = 0; i < folding->count; i++) {
        const sum_term *term = &folding->terms[i];
        fits &= takes_term(host, term->oracle) && term->factor <= LARGEST_FACTOR &&
                term->factor >= 1 / LARGEST_FACTOR;
    }
    for (int32_t element = 0; element < folding->n; element++) {
        fits &= fabs(folding->weights[element]) <= LARGEST_WEIGHT;
    }
    return fits;
}

static dc_status make_one_oracle(const sum_oracle *sum, sum_folding *folding, dc_oracle **out)
{
    if (folding->count == 1 && !folding->has_weights) {
        folding->scale = folding->terms[0].factor;
        *out = oracle_retain(folding->terms[0].oracle);
        return DC_OK;
    }
    dc_status status = folding->count == 0
                           ? dc_linear_create(folding->n, DC_MAXIMIZE, folding->weights, 0, out)
                           : host_family(folding)->fold(folding, out);
    if (*out != NULL) {
        (*out)->monotone |= sum->base.monotone;
    }
    /* Data that is too large for the family is solved as a sum. */
    return status == DC_ERROR_ARGUMENT ? DC_OK : status;
}

static dc_status fold_sum(const sum_oracle *sum, arena *scratch, folded_sum *out)
{
    sum_term *terms = ARENA_NEW(scratch, sum_term, sum->count);
    double *weights = ARENA_NEW(scratch, double, sum->base.n);
    TRY(arena_check(scratch));
    sum_folding folding = {.n = sum->base.n, .terms = terms, .weights = weights, .scale = 1};
    for (size_t i = 0; i < sum->count; i++) {
        terms[folding.count] = sum->terms[i];
        folding.count += sum->terms[i].oracle->family != &linear_family;
    }
    double constant = gather_linear_terms(sum, weights);
    for (int32_t element = 0; element < folding.n; element++) {
        folding.has_weights |= weights[element] != 0;
    }
    if (!isfinite(constant) || !can_fold(&folding)) {
        return DC_OK;
    }
    dc_oracle *made = NULL;
    TRY(make_one_oracle(sum, &folding, &made));
    if (made != NULL && sum->base.unit != 0 && made->unit == 0) {
        dc_oracle_free(made); /* whole data is to be solved exactly */
    } else if (made != NULL) {
        *out = (folded_sum){made, folding.scale, constant};
    }
    return DC_OK;
}

dc_status oracle_fold(const dc_oracle *oracle, folded_sum *out)
{
    *out = (folded_sum){NULL, 1, 0};
    if (oracle->family != &sum_family) {
        return DC_OK;
    }
    arena scratch = {0};
    dc_status status = fold_sum((const sum_oracle *)oracle, &scratch, out);
    arena_free(&scratch);
    return status;
}
