/* Checks a sum's terms, and finds what it inherits from them. Sums of sums are flattened, so that a
   long chain of them needs no deep recursion. */
#include "core/text.h"
#include "numeric/reals.h"
#include "oracle/linear.h"
#include "oracle/sum.h"

static bool is_linear(const dc_oracle *oracle)
{
    if (oracle->family != &sum_family) {
        return oracle->family == &linear_family;
    }
    const sum_oracle *sum = (const sum_oracle *)oracle;
    for (size_t i = 0; i < sum->count; i++) {
        if (sum->terms[i].oracle->family != &linear_family) {
            return false;
        }
    }
    return true;
}

static double weight_at(const double *weights, int32_t index)
{
    return weights == NULL ? 1 : weights[index];
}

/* The sense in which the weighted oracle can be optimised. */
static int32_t sense_with(const dc_oracle *oracle, double weight)
{
    return (oracle->sense == DC_MAXIMIZE) == (weight >= 0) ? DC_MAXIMIZE : DC_MINIMIZE;
}

static dc_status check_terms(int32_t count, dc_oracle *const *oracles, const double *weights)
{
    for (int32_t i = 0; i < count; i++) {
        if (oracles[i] == NULL) {
            return FAIL(DC_ERROR_ARGUMENT, "oracle %d of the sum is null", i);
        }
        if (oracles[i]->n != oracles[0]->n) {
            return FAIL(DC_ERROR_ARGUMENT, "oracle %d has %d elements, but oracle 0 has %d", i,
                        oracles[i]->n, oracles[0]->n);
        }
        if (oracles[i]->not_submodular) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "oracle %d is a %s oracle, which lacks the diminishing returns that the "
                        "methods for a sum need",
                        i, oracles[i]->family->kind);
        }
        if (!isfinite(weight_at(weights, i))) {
            return FAIL(DC_ERROR_ARGUMENT, "the weight of oracle %d is %s; it must be finite", i,
                        number_text(weight_at(weights, i)));
        }
    }
    return DC_OK;
}

static dc_status find_sense(int32_t count, dc_oracle *const *oracles, const double *weights,
                            int32_t *sense)
{
    int32_t decider = -1;
    *sense = sense_with(oracles[0], weight_at(weights, 0));
    for (int32_t i = 0; i < count; i++) {
        if (weight_at(weights, i) == 0 || is_linear(oracles[i])) {
            continue;
        }
        int32_t term_sense = sense_with(oracles[i], weight_at(weights, i));
        if (decider >= 0 && term_sense != *sense) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "with their weights, oracle %d is submodular and oracle %d supermodular; "
                        "oracles of opposite senses need weights of opposite signs",
                        term_sense == DC_MAXIMIZE ? i : decider,
                        term_sense == DC_MAXIMIZE ? decider : i);
        }
        decider = i;
        *sense = term_sense;
    }
    return DC_OK;
}

/* Whole scores stay whole however they round, so the unit 1 needs no limit on their size. */
static void inherit(dc_oracle *sum, const dc_oracle *oracle, double factor)
{
    sum->monotone = sum->monotone && oracle->monotone && factor > 0;
    sum->cancelled += fabs(factor) * oracle->cancelled;
    sum->not_thread_safe = sum->not_thread_safe || oracle->not_thread_safe;
    sum->declared_submodular = sum->declared_submodular || oracle->declared_submodular;
    sum->unit = oracle->unit != 0 && is_whole(oracle->unit) && is_whole(factor) ? sum->unit : 0;
    sum->at_least = oracle->at_least > sum->at_least ? oracle->at_least : sum->at_least;
    sum->at_most = oracle->at_most < sum->at_most ? oracle->at_most : sum->at_most;
}

static dc_status add_term(sum_oracle *sum, dc_oracle *oracle, double factor)
{
    const sum_term whole = {oracle, 1};
    const sum_oracle *inner = oracle->family == &sum_family ? (const sum_oracle *)oracle : NULL;
    const sum_term *pieces = inner == NULL ? &whole : inner->terms;
    size_t count = inner == NULL ? 1 : inner->count;
    TRY(ARENA_RESERVE(&sum->base.memory, sum->terms, sum->capacity, sum->count + count));
    for (size_t i = 0; i < count; i++) {
        TRY(sum_check_finite(factor * pieces[i].factor));
        sum->terms[sum->count++] =
            (sum_term){oracle_retain(pieces[i].oracle), factor * pieces[i].factor};
    }
    inherit(&sum->base, oracle, factor);
    return oracle_inherit_notes(&sum->base, oracle);
}

static dc_status add_terms(sum_oracle *sum, int32_t count, dc_oracle *const *oracles,
                           const double *weights)
{
    sum->base.monotone = true;
    sum->base.unit = 1;
    for (int32_t i = 0; i < count; i++) {
        double weight = weight_at(weights, i);
        if (weight != 0) {
            TRY(add_term(sum, oracles[i], oracles[i]->sense == sum->base.sense ? weight : -weight));
        }
    }
    return DC_OK;
}

dc_status dc_sum_create(int32_t count, dc_oracle *const *oracles, const double *weights,
                        dc_oracle **out)
{
    REQUIRE_OUT(out);
    if (count < 1) {
        return FAIL(DC_ERROR_ARGUMENT, "a sum needs at least one oracle, not %d", count);
    }
    REQUIRE(oracles);
    TRY(check_terms(count, oracles, weights));
    int32_t sense = DC_MAXIMIZE;
    TRY(find_sense(count, oracles, weights, &sense));
    sum_oracle *sum = NULL;
    TRY(oracle_create(&sum_family, sizeof *sum, oracles[0]->n, sense, &sum));
    return oracle_finish(&sum->base, add_terms(sum, count, oracles, weights), out);
}
