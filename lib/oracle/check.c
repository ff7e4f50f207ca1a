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
static int32_t draw_size(sampler *own, int32_t most)
{
    if (random_below(&own->random, 2) == 0) {
        return random_below(&own->random, most + 1);
    }
    int32_t size = (int32_t)pow(most + 2, random_fraction(&own->random)) - 1;
    return size < most ? size : most;
}

static witness draw_sets(sampler *own)
{
    int32_t n = own->oracle->n;
    int32_t smaller = n > 1 ? draw_size(own, n - 2) : 0;
    int32_t larger = n > 1 ? smaller + 1 : 0;
    if (random_below(&own->random, 2) == 0) {
        larger += draw_size(own, n - 1 - larger);
    }
    for (int32_t place = 0; place <= larger; place++) {
        int32_t other = place + random_below(&own->random, n - place);
        int32_t element = own->order[other];
        own->order[other] = own->order[place];
        own->order[place] = element;
    }
    return (witness){own->order + 1, smaller, own->order + 1, larger, own->order[0], 0, 0};
}

/* Writes NaN if the set has no value. Adds the sizes of the scores to *size. */
static dc_status measure_gain(const sampler *own, int32_t count, double *gain, double *size)
{
    const dc_oracle *oracle = own->oracle;
    double without = 0;
    double with = 0;
    TRY(oracle->family->score(oracle, own->order + 1, count, &without));
    TRY(oracle->family->score(oracle, own->order, count + 1, &with));
    *gain = without > -INFINITY ? with - without : NAN;
    *size += (isfinite(without) ? fabs(without) : 0) + (isfinite(with) ? fabs(with) : 0);
    return DC_OK;
}

static dc_status report_loss(const sampler *own, witness found, int32_t count, double gain)
{
    found.smaller_count = found.larger_count = count;
    witness_describe(own->oracle, &found, own->sets, NULL, 0);
    return FAIL(DC_ERROR_NOT_SUBMODULAR,
                "the function is not monotone, as it was declared to be: element %d adds %s to the "
                "set %s",
                found.element, number_text(oracle_signed(own->oracle, gain)),
                set_text(found.larger, count));
}

static dc_status check_sample(sampler *own)
{
    witness found = draw_sets(own);
    double size = 0;
    TRY(measure_gain(own, found.smaller_count, &found.smaller_gain, &size));
    TRY(measure_gain(own, found.larger_count, &found.larger_gain, &size));
    if (gain_grew(own->oracle, found.smaller_gain, found.larger_gain, size, own->noise)) {
        char text[WITNESS_TEXT_SIZE];
        witness_describe(own->oracle, &found, own->sets, text, sizeof text);
        return witness_failure(text);
    }
    if (own->oracle->monotone && gain_grew(own->oracle, found.smaller_gain, 0, size, own->noise)) {
        return report_loss(own, found, found.smaller_count, found.smaller_gain);
    }
    if (own->oracle->monotone && gain_grew(own->oracle, found.larger_gain, 0, size, own->noise)) {
        return report_loss(own, found, found.larger_count, found.larger_gain);
    }
    return DC_OK;
}

static dc_status check_samples(sampler *own, arena *memory, int64_t samples)
{
    int32_t n = own->oracle->n;
    own->order = ARENA_NEW(memory, int32_t, n);
    TRY(arena_check(memory));
    TRY(interval_create(NULL, n, &own->sets));
    memcpy(own->order, own->sets->order, (size_t)n * sizeof *own->order);
    for (int64_t sample = 0; n > 0 && sample < samples; sample++) {
        TRY(check_sample(own));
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
    sampler own = {.oracle = oracle, .random = {seed}, .noise = noise};
    dc_status status = check_samples(&own, &memory, samples);
    bool refuted = status == DC_ERROR_NOT_SUBMODULAR && own.sets != NULL;
    if (element != NULL) {
        *element = refuted ? own.order[0] : -1;
    }
    if (refuted && sets != NULL) {
        *sets = own.sets;
    } else {
        interval_destroy(own.sets);
    }
    arena_free(&memory);
    return status;
}
