/* A sum by term, for linear programs: one for each oracle. Only sum.c includes this, after its
   types. */
#ifndef DC_ORACLE_SUM_TERMS_H
#define DC_ORACLE_SUM_TERMS_H

static int32_t count_terms(const cursor *at)
{
    return (int32_t)sum_of(at)->count;
}

static dc_status term_scores(cursor *at, double *scores)
{
    for (size_t i = 0; i < sum_of(at)->count; i++) {
        TRY(cursor_score(((sum_cursor *)at)->terms[i], &scores[i]));
        scores[i] *= sum_of(at)->terms[i].factor;
    }
    return DC_OK;
}

static dc_status term_gains(cursor *at, int32_t element, double *gains)
{
    for (size_t i = 0; i < sum_of(at)->count; i++) {
        TRY(cursor_gains(((sum_cursor *)at)->terms[i], &element, 1, &gains[i]));
        gains[i] *= sum_of(at)->terms[i].factor;
    }
    return DC_OK;
}

static const term_ops sum_term_ops = {count_terms, term_scores, term_gains};

#endif
