/* A sum holds its terms, and its cursor holds a cursor on each. Sums of sums are flattened, so that
   a long chain of them needs no deep recursion. */
#include "oracle/sum.h"

#include "core/digest.h"
#include "core/text.h"
#include "numeric/reals.h"
#include "oracle/cursor.h"
#include "oracle/fingerprint.h"
#include "oracle/linear.h"

typedef struct term {
    dc_oracle *oracle;
    double factor; /* on its score; negative only if it is linear */
} term;

typedef struct sum_oracle {
    dc_oracle base;
    term *terms;
    size_t count;
    size_t capacity;
} sum_oracle;

typedef struct sum_cursor {
    cursor base;
    cursor **terms;
    double *gains; /* of one term */
} sum_cursor;

static const sum_oracle *sum_of(const cursor *at)
{
    return (const sum_oracle *)at->oracle;
}

static dc_status check_finite(double figure)
{
    return isfinite(figure) ? DC_OK : FAIL(DC_ERROR_ARGUMENT, "the sum of the oracles overflows");
}

/* Reads the terms' cursors or, if there are none, scores from scratch. */
static dc_status add_scores(const sum_oracle *sum, cursor *const *cursors, const int32_t *items,
                            int32_t count, double *score)
{
    accurate_sum total = {0};
    for (size_t i = 0; i < sum->count; i++) {
        const dc_oracle *oracle = sum->terms[i].oracle;
        TRY(cursors != NULL ? cursor_score(cursors[i], score)
                            : oracle->family->score(oracle, items, count, score));
        if (*score == -INFINITY) {
            return DC_OK;
        }
        accurate_add(&total, sum->terms[i].factor * *score);
    }
    *score = accurate_total(total);
    return check_finite(*score);
}

static dc_status sum_score(const dc_oracle *oracle, const int32_t *items, int32_t count,
                           double *score)
{
    return add_scores((const sum_oracle *)oracle, NULL, items, count, score);
}

static int32_t fewer(int32_t left, int32_t right)
{
    return left < right ? left : right;
}

static dc_status sum_open(cursor *at)
{
    sum_cursor *own = (sum_cursor *)at;
    const sum_oracle *sum = sum_of(at);
    own->terms = ARENA_NEW(&at->memory, cursor *, sum->count);
    own->gains = ARENA_NEW(&at->memory, double, at->oracle->n);
    TRY(arena_check(&at->memory));
    at->add_batch = INT32_MAX;
    at->remove_batch = INT32_MAX;
    for (size_t i = 0; i < sum->count; i++) {
        TRY(cursor_open(sum->terms[i].oracle, at->memory.meter, at->unit, &own->terms[i]));
        at->add_batch = fewer(at->add_batch, own->terms[i]->add_batch);
        at->remove_batch = fewer(at->remove_batch, own->terms[i]->remove_batch);
        at->subtracts = at->subtracts || own->terms[i]->subtracts;
    }
    return DC_OK;
}

static void sum_close(cursor *at)
{
    sum_cursor *own = (sum_cursor *)at;
    for (size_t i = 0; own->terms != NULL && i < sum_of(at)->count; i++) {
        cursor_close(own->terms[i]);
    }
}

static void sum_flip(cursor *at, int32_t element)
{
    for (size_t i = 0; i < sum_of(at)->count; i++) {
        cursor_flip(((sum_cursor *)at)->terms[i], element);
    }
}

static dc_status sum_cursor_score(cursor *at, double *score)
{
    return add_scores(sum_of(at), ((sum_cursor *)at)->terms, NULL, 0, score);
}

/* A host's list may repeat candidates, and so be longer than the buffer. */
static dc_status add_gains(sum_cursor *own, size_t index, const int32_t *candidates, int32_t count,
                           double *gains)
{
    double factor = sum_of(&own->base)->terms[index].factor;
    for (int32_t done = 0, batch = 0; done < count; done += batch) {
        batch = fewer(count - done, own->base.oracle->n);
        TRY(cursor_gains(own->terms[index], candidates + done, batch, own->gains));
        for (int32_t i = 0; i < batch; i++) {
            bool has_value = gains[done + i] > -INFINITY && own->gains[i] > -INFINITY;
            gains[done + i] = has_value ? gains[done + i] + factor * own->gains[i] : -INFINITY;
            TRY(has_value ? check_finite(gains[done + i]) : DC_OK);
        }
    }
    return DC_OK;
}

static dc_status sum_gains(cursor *at, const int32_t *candidates, int32_t count, double *gains)
{
    memset(gains, 0, (size_t)count * sizeof *gains);
    for (size_t i = 0; i < sum_of(at)->count; i++) {
        TRY(add_gains((sum_cursor *)at, i, candidates, count, gains));
    }
    return DC_OK;
}

static bool sum_explain_infeasible(const dc_oracle *oracle, const struct dc_interval *interval,
                                   char *reason, size_t size)
{
    const sum_oracle *sum = (const sum_oracle *)oracle;
    for (size_t i = 0; i < sum->count; i++) {
        const dc_oracle *inner = sum->terms[i].oracle;
        if (inner->family->explain_infeasible != NULL &&
            inner->family->explain_infeasible(inner, interval, reason, size)) {
            return true;
        }
    }
    return false;
}

static void sum_release(dc_oracle *oracle)
{
    const sum_oracle *sum = (const sum_oracle *)oracle;
    for (size_t i = 0; i < sum->count; i++) {
        dc_oracle_free(sum->terms[i].oracle);
    }
}

#include "oracle/sum_terms.h"

static const cursor_ops sum_cursor_ops = {
    .size = sizeof(sum_cursor),
    .open = sum_open,
    .flip = sum_flip,
    .score = sum_cursor_score,
    .gains = sum_gains,
    .close = sum_close,
    .terms = &sum_term_ops,
};

static dc_status sum_digest(const dc_oracle *oracle, uint64_t *digest)
{
    const sum_oracle *sum = (const sum_oracle *)oracle;
    for (size_t i = 0; i < sum->count; i++) {
        uint64_t of_term = 0;
        TRY(oracle_digest(sum->terms[i].oracle, &of_term));
        *digest += digest_nest(of_term, digest_entry(0, 0, 0, sum->terms[i].factor));
    }
    return DC_OK;
}

const oracle_family sum_family = {
    .kind = "sum",
    .score = sum_score,
    .cursor = &sum_cursor_ops,
    .explain_infeasible = sum_explain_infeasible,
    .digest = sum_digest,
    .release = sum_release,
};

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
        if (oracles[i]->arbitrary) {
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
        int32_t own = sense_with(oracles[i], weight_at(weights, i));
        if (decider >= 0 && own != *sense) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "with their weights, oracle %d is submodular and oracle %d supermodular; "
                        "oracles of opposite senses need weights of opposite signs",
                        own == DC_MAXIMIZE ? i : decider, own == DC_MAXIMIZE ? decider : i);
        }
        decider = i;
        *sense = own;
    }
    return DC_OK;
}

/* Whole scores stay whole however they round, so the unit 1 needs no limit on their size. */
static void inherit(dc_oracle *sum, const dc_oracle *oracle, double factor)
{
    sum->monotone = sum->monotone && oracle->monotone && factor > 0;
    sum->cancelled += fabs(factor) * oracle->cancelled;
    sum->serial = sum->serial || oracle->serial;
    sum->unproven = sum->unproven || oracle->unproven;
    sum->unit = oracle->unit != 0 && is_whole(oracle->unit) && is_whole(factor) ? sum->unit : 0;
    sum->at_least = oracle->at_least > sum->at_least ? oracle->at_least : sum->at_least;
    sum->at_most = fewer(oracle->at_most, sum->at_most);
}

static dc_status add_term(sum_oracle *sum, dc_oracle *oracle, double factor)
{
    const term whole = {oracle, 1};
    const sum_oracle *inner = oracle->family == &sum_family ? (const sum_oracle *)oracle : NULL;
    const term *pieces = inner == NULL ? &whole : inner->terms;
    size_t count = inner == NULL ? 1 : inner->count;
    TRY(ARENA_RESERVE(&sum->base.memory, sum->terms, sum->capacity, sum->count + count));
    for (size_t i = 0; i < count; i++) {
        TRY(check_finite(factor * pieces[i].factor));
        sum->terms[sum->count++] =
            (term){oracle_retain(pieces[i].oracle), factor * pieces[i].factor};
    }
    inherit(&sum->base, oracle, factor);
    return DC_OK;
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
