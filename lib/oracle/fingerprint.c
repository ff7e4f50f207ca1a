/* A family digests its own data. One that has none to show is known by some of its values. */
#include "oracle/fingerprint.h"

#include "core/digest.h"

#include <math.h>

enum {
    SAMPLED_SETS = 24,
    LARGEST_SAMPLE = 12
};

uint64_t digest_sample(int32_t table, int32_t sample, double score)
{
    int exponent = 0;
    double leading = isfinite(score) ? (float)frexp(score, &exponent) : score;
    return digest_entry(table, sample, exponent, leading);
}

static dc_status add_sample(const dc_oracle *oracle, int32_t sample, const int32_t *items,
                            int32_t count, uint64_t *digest)
{
    double score = 0;
    TRY(oracle->family->score(oracle, items, count, &score));
    *digest += digest_sample(0, sample, score);
    return DC_OK;
}

static dc_status digest_samples(const dc_oracle *oracle, uint64_t *digest)
{
    random_source random = {0};
    int32_t items[LARGEST_SAMPLE];
    for (int32_t sample = 0; sample < SAMPLED_SETS; sample++) {
        int32_t count = sample % LARGEST_SAMPLE + 1;
        count = count < oracle->n ? count : oracle->n;
        for (int32_t i = 0; i < count; i++) {
            int32_t stretch = oracle->n / count;
            items[i] = i * stretch +
                       random_below(&random, i + 1 < count ? stretch : oracle->n - i * stretch);
        }
        TRY(add_sample(oracle, sample, items, count, digest));
    }
    return DC_OK;
}

/* Runs of neighbours, of a size that solutions may have, which together hold every element. */
static dc_status digest_runs(const dc_oracle *oracle, const dc_interval *root, uint64_t *digest)
{
    int32_t n = oracle->n;
    int32_t size = n / SAMPLED_SETS + 1;
    size = size < root->now.at_most ? size : root->now.at_most;
    size = size > root->now.at_least ? size : root->now.at_least;
    if (size == 0 || size > n) {
        return DC_OK;
    }
    arena memory = {0};
    int32_t *items = ARENA_NEW(&memory, int32_t, size);
    dc_status status = arena_check(&memory);
    for (int64_t start = 0; start < n && status == DC_OK; start += size) {
        for (int32_t i = 0; i < size; i++) {
            items[i] = (int32_t)((start + i) % n);
        }
        status = add_sample(oracle, (int32_t)start, items, size, digest);
    }
    arena_free(&memory);
    return status;
}

static uint64_t with_shape(const dc_oracle *oracle, uint64_t data)
{
    const char *kind = oracle->family->kind;
    uint64_t shape = digest_entry(0, oracle->n, oracle->sense, 1);
    return digest_nest(data, shape + digest_bytes(kind, strlen(kind)));
}

dc_status oracle_quick_digest(const dc_oracle *oracle, uint64_t *digest)
{
    uint64_t data = 0;
    if (oracle->family->quick_digest != NULL) {
        TRY(oracle->family->quick_digest(oracle, &data));
    }
    *digest = data != 0 ? with_shape(oracle, data) : 0;
    return DC_OK;
}

dc_status oracle_digest(const dc_oracle *oracle, uint64_t *digest)
{
    const oracle_family *family = oracle->family;
    uint64_t data = oracle->digest;
    if (data == 0) {
        TRY(family->digest != NULL ? family->digest(oracle, &data) : digest_samples(oracle, &data));
    }
    *digest = with_shape(oracle, data);
    return DC_OK;
}

dc_status problem_digest(const dc_oracle *oracle, const dc_interval *root, const char *tag,
                         bool *is_quick, uint64_t *digest)
{
    int32_t at_most = root->now.at_most < root->n ? root->now.at_most : root->n;
    uint64_t limits = digest_entry(0, root->now.at_least, at_most, 1);
    for (int32_t element = 0; element < root->n; element++) {
        limits += digest_entry(1, 0, element, DC_FREE - interval_membership(root, element));
    }
    for (int32_t index = 0; index < root->constraints.count; index++) {
        const linear_constraint *constraint = &root->constraints.items[index];
        uint64_t one = digest_entry(2, 0, 0, constraint->given_lower) +
                       digest_entry(2, 0, 1, constraint->given_upper);
        for (int32_t entry = constraint->start; entry < constraint->end; entry++) {
            one += digest_entry(3, 0, root->constraints.entries[entry].element,
                                root->constraints.entries[entry].coefficient);
        }
        limits += digest_nest(one, 0);
    }
    if (oracle->declared_submodular) {
        TRY(digest_runs(oracle, root, &limits));
    }
    if (tag[0] != '\0') {
        limits += digest_bytes(tag, strlen(tag));
    }
    if (*is_quick) {
        TRY(oracle_quick_digest(oracle, digest));
        *is_quick = *digest != 0;
    }
    if (!*is_quick) {
        TRY(oracle_digest(oracle, digest));
    }
    *digest = digest_nest(*digest, limits);
    return DC_OK;
}
