/* A sum holds its terms, and its cursor holds a cursor on each. */
#include "oracle/sum.h"

#include "core/digest.h"
#include "numeric/reals.h"
#include "oracle/cursor.h"
#include "oracle/fingerprint.h"

typedef struct sum_cursor {
    set_cursor base;
    set_cursor **terms;
    double *gains; /* of one term */
} sum_cursor;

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
        TRY(ops->prepare != NULL ? ops->prepare(term, removals, ready) : DC_OK);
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
            TRY(has_value ? sum_check_finite(gains[done + i]) : DC_OK);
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

const oracle_family sum_family = {
    .kind = "sum",
    .score = oracle_score_by_slices,
    .score_slice = sum_score_slice,
    .cursor = &sum_cursor_ops,
    .explain_infeasible = sum_explain_infeasible,
    .digest = sum_digest,
    .release = sum_release,
};
