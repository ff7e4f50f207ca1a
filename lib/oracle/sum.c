/* A sum holds its terms, and its cursor holds a cursor on each. Sums of sums are flattened, so that
   a long chain of them needs no deep recursion. */
#include "oracle/sum.h"

#include "core/digest.h"
#include "core/text.h"
#include "numeric/reals.h"
#include "oracle/cursor.h"
#include "oracle/fingerprint.h"
#include "oracle/formulation.h"
#include "oracle/linear.h"

typedef struct sum_cursor {
    set_cursor base;
    set_cursor **terms;
    double *gains; /* of one term */
} sum_cursor;

static dc_status sum_check_finite(double figure)
{
    return isfinite(figure) ? DC_OK : FAIL(DC_ERROR_ARGUMENT, "the sum of the oracles overflows");
}

static const sum_oracle *sum_of(const set_cursor *cursor)
{
    return (const sum_oracle *)cursor->oracle;
}

/* How far the scoring of a set has come. */
typedef struct partial_sum {
    size_t term;
    void *of_term; /* that term's own partial result */
    accurate_sum total;
} partial_sum;

/* The term's job borrows the sum's arena. */
static dc_status slice_term(const dc_oracle *term, score_job *job, partial_sum *partial)
{
    if (term->family->score_slice == NULL) {
        job->done = true;
        return term->family->score(term, job->items, job->count, &job->score);
    }
    void *kept = job->partial;
    job->partial = partial->of_term;
    job->done = false;
    job->score = 0;
    dc_status status = term->family->score_slice(term, job);
    partial->of_term = job->done ? NULL : job->partial;
    job->partial = kept;
    return status;
}

/* A set that every term scores in one slice needs no memory. */
static dc_status sum_score_slice(const dc_oracle *oracle, score_job *job)
{
    const sum_oracle *sum = (const sum_oracle *)oracle;
    partial_sum first = {0};
    partial_sum *partial = job->partial != NULL ? job->partial : &first;
    for (; partial->term < sum->count; partial->term++) {
        TRY(slice_term(sum->terms[partial->term].oracle, job, partial));
        if (!job->done && partial == &first) {
            job->partial = ARENA_NEW(&job->memory, partial_sum, 1);
            TRY(arena_check(&job->memory));
            *(partial_sum *)job->partial = first;
        }
        if (!job->done || job->score == -INFINITY) {
            return DC_OK;
        }
        accurate_add(&partial->total, sum->terms[partial->term].factor * job->score);
    }
    job->done = true;
    job->score = accurate_total(partial->total);
    return sum_check_finite(job->score);
}

static int32_t fewer(int32_t left, int32_t right)
{
    return left < right ? left : right;
}

static dc_status sum_open(set_cursor *cursor)
{
    sum_cursor *cursors = (sum_cursor *)cursor;
    const sum_oracle *sum = sum_of(cursor);
    cursors->terms = ARENA_NEW(&cursor->memory, set_cursor *, sum->count);
    cursors->gains = ARENA_NEW(&cursor->memory, double, cursor->oracle->n);
    TRY(arena_check(&cursor->memory));
    cursor->add_batch = INT32_MAX;
    cursor->remove_batch = INT32_MAX;
    for (size_t i = 0; i < sum->count; i++) {
        TRY(cursor_open(sum->terms[i].oracle, cursor->memory.meter, cursor->unit,
                        &cursors->terms[i]));
        cursor->add_batch = fewer(cursor->add_batch, cursors->terms[i]->add_batch);
        cursor->remove_batch = fewer(cursor->remove_batch, cursors->terms[i]->remove_batch);
        cursor->subtracts = cursor->subtracts || cursors->terms[i]->subtracts;
    }
    return DC_OK;
}

static void sum_close(set_cursor *cursor)
{
    sum_cursor *cursors = (sum_cursor *)cursor;
    for (size_t i = 0; cursors->terms != NULL && i < sum_of(cursor)->count; i++) {
        cursor_close(cursors->terms[i]);
    }
}

static void sum_flip(set_cursor *cursor, int32_t element)
{
    for (size_t i = 0; i < sum_of(cursor)->count; i++) {
        cursor_flip(((sum_cursor *)cursor)->terms[i], element);
    }
}

static dc_status sum_prepare(set_cursor *cursor, bool removals, bool *ready)
{
    for (size_t i = 0; i < sum_of(cursor)->count && *ready; i++) {
        set_cursor *term = ((sum_cursor *)cursor)->terms[i];
        const cursor_ops *ops = term->oracle->family->cursor;
        if (ops->prepare != NULL) {
            TRY(ops->prepare(term, removals, ready));
        }
    }
    return DC_OK;
}

static dc_status sum_cursor_score(set_cursor *cursor, double *score)
{
    const sum_oracle *sum = sum_of(cursor);
    accurate_sum total = {0};
    for (size_t i = 0; i < sum->count; i++) {
        TRY(cursor_score(((sum_cursor *)cursor)->terms[i], score));
        if (*score == -INFINITY) {
            return DC_OK;
        }
        accurate_add(&total, sum->terms[i].factor * *score);
    }
    *score = accurate_total(total);
    return sum_check_finite(*score);
}

/* A host's list may repeat candidates, and so be longer than the buffer. */
static dc_status add_gains(sum_cursor *cursors, size_t index, const int32_t *candidates,
                           int32_t count, double *gains)
{
    double factor = sum_of(&cursors->base)->terms[index].factor;
    for (int32_t done = 0, batch = 0; done < count; done += batch) {
        batch = fewer(count - done, cursors->base.oracle->n);
        TRY(cursor_gains(cursors->terms[index], candidates + done, batch, cursors->gains));
        for (int32_t i = 0; i < batch; i++) {
            bool has_value = gains[done + i] > -INFINITY && cursors->gains[i] > -INFINITY;
            gains[done + i] = has_value ? gains[done + i] + factor * cursors->gains[i] : -INFINITY;
            if (has_value) {
                TRY(sum_check_finite(gains[done + i]));
            }
        }
    }
    return DC_OK;
}

static dc_status sum_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                           double *gains)
{
    memset(gains, 0, (size_t)count * sizeof *gains);
    for (size_t i = 0; i < sum_of(cursor)->count; i++) {
        TRY(add_gains((sum_cursor *)cursor, i, candidates, count, gains));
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

/* By term, for linear programs: one for each oracle. */
static int32_t count_terms(const set_cursor *cursor)
{
    return (int32_t)sum_of(cursor)->count;
}

static dc_status term_scores(set_cursor *cursor, double *scores)
{
    for (size_t i = 0; i < sum_of(cursor)->count; i++) {
        TRY(cursor_score(((sum_cursor *)cursor)->terms[i], &scores[i]));
        scores[i] *= sum_of(cursor)->terms[i].factor;
    }
    return DC_OK;
}

static dc_status term_gains(set_cursor *cursor, int32_t element, double *gains)
{
    for (size_t i = 0; i < sum_of(cursor)->count; i++) {
        TRY(cursor_gains(((sum_cursor *)cursor)->terms[i], &element, 1, &gains[i]));
        gains[i] *= sum_of(cursor)->terms[i].factor;
    }
    return DC_OK;
}

static const term_ops sum_term_ops = {count_terms, term_scores, term_gains};

static const cursor_ops sum_cursor_ops = {
    .size = sizeof(sum_cursor),
    .open = sum_open,
    .flip = sum_flip,
    .score = sum_cursor_score,
    .gains = sum_gains,
    .prepare = sum_prepare,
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

static dc_status sum_quick_digest(const dc_oracle *oracle, uint64_t *digest)
{
    const sum_oracle *sum = (const sum_oracle *)oracle;
    uint64_t of_term = 0;
    for (size_t i = 0; i < sum->count && of_term == 0; i++) {
        TRY(oracle_quick_digest(sum->terms[i].oracle, &of_term));
    }
    size_t count = of_term != 0 ? sum->count : 0;
    for (size_t i = 0; i < count; i++) {
        TRY(oracle_quick_digest(sum->terms[i].oracle, &of_term));
        if (of_term == 0) {
            TRY(oracle_digest(sum->terms[i].oracle, &of_term));
        }
        *digest += digest_nest(of_term, digest_entry(0, 0, 0, sum->terms[i].factor));
    }
    return DC_OK;
}

const oracle_family sum_family = {
    .kind = "sum",
    .score = oracle_score_by_slices,
    .score_slice = sum_score_slice,
    .cursor = &sum_cursor_ops,
    .explain_infeasible = sum_explain_infeasible,
    .digest = sum_digest,
    .quick_digest = sum_quick_digest,
    .release = sum_release,
    .formulation = &sum_formulation,
};

/* ---- The constructor: checks the terms, and finds what the sum inherits from them ---- */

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
