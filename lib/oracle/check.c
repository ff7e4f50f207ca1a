/* Samples a function for a witness that it is not submodular, or not monotone as declared.

   Any violation implies one between two sets that differ by one element, so half the samples are of
   that kind. The others are far apart, where many slight violations add up. */
#include "core/random.h"
#include "core/text.h"
#include "numeric/reals.h"
#include "oracle/witness.h"

typedef struct sampler {
    const dc_oracle *oracle;
    random_source random;
    double noise;
    int32_t *order;    /* the element, then the smaller set, then the rest of the larger */
    dc_interval *sets; /* receives the witness */
} sampler;

/* A size from 0 to `most`. Small sets are where most problems live, so they get their share. */
static int32_t draw_size(sampler *sampling, int32_t most)
{
    if (random_below(&sampling->random, 2) == 0) {
        return random_below(&sampling->random, most + 1);
    }
    int32_t size = (int32_t)pow(most + 2, random_fraction(&sampling->random)) - 1;
    return size < most ? size : most;
}

static witness draw_sets(sampler *sampling)
{
    int32_t n = sampling->oracle->n;
    int32_t smaller = n > 1 ? draw_size(sampling, n - 2) : 0;
    int32_t larger = n > 1 ? smaller + 1 : 0;
    if (random_below(&sampling->random, 2) == 0) {
        larger += draw_size(sampling, n - 1 - larger);
    }
    for (int32_t place = 0; place <= larger; place++) {
        int32_t other = place + random_below(&sampling->random, n - place);
        int32_t element = sampling->order[other];
        sampling->order[other] = sampling->order[place];
        sampling->order[place] = element;
    }
    return (witness){
        sampling->order + 1, smaller, sampling->order + 1, larger, sampling->order[0], 0, 0};
}

/* Writes NaN if the set has no value. Adds the sizes of the scores to *size. */
static dc_status measure_gain(const sampler *sampling, int32_t count, double *gain, double *size)
{
    const dc_oracle *oracle = sampling->oracle;
    double without = 0;
    double with = 0;
    TRY(oracle->family->score(oracle, sampling->order + 1, count, &without));
    TRY(oracle->family->score(oracle, sampling->order, count + 1, &with));
    *gain = without > -INFINITY ? with - without : NAN;
    *size += (isfinite(without) ? fabs(without) : 0) + (isfinite(with) ? fabs(with) : 0);
    return DC_OK;
}

static dc_status report_loss(const sampler *sampling, witness found, int32_t count, double gain)
{
    found.smaller_count = found.larger_count = count;
    witness_describe(sampling->oracle, &found, sampling->sets, NULL, 0);
    return FAIL(DC_ERROR_NOT_SUBMODULAR,
                "the function is not monotone, as it was declared to be: element %d adds %s to the "
                "set %s",
                found.element, number_text(oracle_signed(sampling->oracle, gain)),
                set_text(found.larger, count));
}

static dc_status check_sample(sampler *sampling)
{
    witness found = draw_sets(sampling);
    double size = 0;
    TRY(measure_gain(sampling, found.smaller_count, &found.smaller_gain, &size));
    TRY(measure_gain(sampling, found.larger_count, &found.larger_gain, &size));
    if (gain_grew(sampling->oracle, found.smaller_gain, found.larger_gain, size, sampling->noise)) {
        char text[WITNESS_TEXT_SIZE];
        witness_describe(sampling->oracle, &found, sampling->sets, text, sizeof text);
        return witness_failure(text);
    }
    if (sampling->oracle->monotone &&
        gain_grew(sampling->oracle, found.smaller_gain, 0, size, sampling->noise)) {
        return report_loss(sampling, found, found.smaller_count, found.smaller_gain);
    }
    if (sampling->oracle->monotone &&
        gain_grew(sampling->oracle, found.larger_gain, 0, size, sampling->noise)) {
        return report_loss(sampling, found, found.larger_count, found.larger_gain);
    }
    return DC_OK;
}

static dc_status check_samples(sampler *sampling, arena *memory, int64_t samples)
{
    int32_t n = sampling->oracle->n;
    sampling->order = ARENA_NEW(memory, int32_t, n);
    TRY(arena_check(memory));
    TRY(interval_create(NULL, n, &sampling->sets));
    memcpy(sampling->order, sampling->sets->order, (size_t)n * sizeof *sampling->order);
    for (int64_t sample = 0; n > 0 && sample < samples; sample++) {
        TRY(check_sample(sampling));
    }
    return DC_OK;
}

dc_status dc_oracle_check(const dc_oracle *oracle, int64_t samples, uint64_t seed, double noise,
                          dc_interval **sets, int32_t *element)
{
    if (sets != NULL) {
        *sets = NULL;
    }
    REQUIRE(oracle);
    if (samples < 1) {
        return FAIL(DC_ERROR_ARGUMENT, "a check needs 1 or more samples, not %lld",
                    (long long)samples);
    }
    if (!(noise >= 0 && noise < INFINITY)) {
        return FAIL(DC_ERROR_ARGUMENT, "the noise must be finite and 0 or more, not %s",
                    number_text(noise));
    }
    arena memory = {0};
    sampler sampling = {.oracle = oracle, .random = {seed}, .noise = noise};
    dc_status status = check_samples(&sampling, &memory, samples);
    bool refuted = status == DC_ERROR_NOT_SUBMODULAR && sampling.sets != NULL;
    if (element != NULL) {
        *element = refuted ? sampling.order[0] : -1;
    }
    if (refuted && sets != NULL) {
        *sets = sampling.sets;
    } else {
        interval_destroy(sampling.sets);
    }
    arena_free(&memory);
    return status;
}
