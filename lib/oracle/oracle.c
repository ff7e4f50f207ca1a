/* What all oracles share: their life cycle, and evaluation for the host. */
#include "oracle/oracle.h"

#include "core/sets.h"
#include "oracle/cursor.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

dc_status oracle_create(const oracle_family *family, size_t size, int32_t n, int32_t sense,
                        void *out)
{
    TRY(check_element_count("elements", n));
    if (sense != DC_MAXIMIZE && sense != DC_MINIMIZE) {
        return FAIL(DC_ERROR_ARGUMENT, "sense %d is neither DC_MAXIMIZE nor DC_MINIMIZE", sense);
    }
    dc_oracle *oracle = NULL;
    TRY(arena_create_owner(NULL, size, &oracle));
    atomic_init(&oracle->holders, 1);
    oracle->family = family;
    oracle->n = n;
    oracle->sense = sense;
    oracle->at_most = n;
    oracle->ceiling = INFINITY;
    memcpy(out, &oracle, sizeof(void *));
    return DC_OK;
}

dc_status oracle_finish(dc_oracle *oracle, dc_status status, dc_oracle **out)
{
    if (status == DC_OK) {
        *out = oracle;
    } else {
        dc_oracle_free(oracle);
    }
    return status;
}

dc_status oracle_score_by_slices(const dc_oracle *oracle, const int32_t *items, int32_t count,
                                 double *score)
{
    score_job job = {.items = items, .count = count};
    dc_status status = DC_OK;
    while (status == DC_OK && !job.done) {
        status = oracle->family->score_slice(oracle, &job);
    }
    arena_free(&job.memory);
    *score = job.score;
    return status;
}

dc_status oracle_check_unshared(const dc_oracle *oracle)
{
    if (atomic_load(&oracle->holders) > 1) {
        return FAIL(DC_ERROR_STATE, "the oracle cannot change while a solver or part holds it");
    }
    return DC_OK;
}

void dc_oracle_free(dc_oracle *oracle)
{
    if (oracle == NULL || !references_drop(&oracle->holders)) {
        return;
    }
    if (oracle->family->release != NULL) {
        oracle->family->release(oracle);
    }
    if (oracle->attachment != NULL) {
        oracle->attachment->release(oracle->attachment);
    }
    if (oracle->naming != NULL && references_drop(&oracle->naming->holders)) {
        arena_free(&oracle->naming->memory);
    }
    arena_free(&oracle->memory);
}

int32_t dc_oracle_size(const dc_oracle *oracle)
{
    return oracle == NULL ? -1 : oracle->n;
}

int32_t dc_oracle_sense(const dc_oracle *oracle)
{
    return oracle == NULL ? -1 : oracle->sense;
}

const char *dc_oracle_kind(const dc_oracle *oracle)
{
    return oracle == NULL ? "" : oracle->family->kind;
}

const char *dc_oracle_note(const dc_oracle *oracle, int32_t index)
{
    return oracle == NULL ? NULL : notes_line(&oracle->notes, index);
}

dc_status dc_oracle_add_note(dc_oracle *oracle, const char *sentence)
{
    REQUIRE(oracle);
    REQUIRE(sentence);
    TRY(oracle_check_unshared(oracle));
    return oracle_note(oracle, "%s", sentence);
}

void oracle_inherit_naming(dc_oracle *oracle, const dc_oracle *origin)
{
    oracle->naming = origin->naming;
    if (oracle->naming != NULL) {
        references_add(&oracle->naming->holders);
    }
}

client_name oracle_name_client(const dc_oracle *oracle, int32_t client)
{
    if (oracle->naming != NULL) {
        return oracle->naming->name_client(oracle->naming, client);
    }
    client_name name;
    (void)snprintf(name.text, sizeof name.text, "%d (counting from 0)", client);
    return name;
}

dc_status dc_oracle_value(const dc_oracle *oracle, const int32_t *items, int32_t count,
                          double *value)
{
    static const int32_t no_items[1] = {0};
    REQUIRE(oracle);
    REQUIRE(value);
    TRY(check_set("the set", items, count, oracle->n));
    double score = 0;
    TRY(oracle->family->score(oracle, count == 0 ? no_items : items, count, &score));
    *value = oracle_signed(oracle, score);
    return DC_OK;
}

/* Hands the cursor each run of candidates that lie outside its set. */
static dc_status write_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                             double *gains)
{
    double score = 0;
    TRY(cursor_score(cursor, &score));
    if (score == -INFINITY) {
        return FAIL(DC_ERROR_ARGUMENT, "the set has no value, so it has no gains");
    }
    for (int32_t start = 0, end = 0; start < count; start = end + 1) {
        for (end = start; end < count && !cursor_holds(cursor, candidates[end]);) {
            end++;
        }
        if (end > start) {
            TRY(cursor_gains(cursor, candidates + start, end - start, gains + start));
        }
    }
    for (int32_t i = 0; i < count; i++) {
        gains[i] =
            cursor_holds(cursor, candidates[i]) ? 0 : oracle_signed(cursor->oracle, gains[i]);
    }
    return DC_OK;
}

dc_status dc_oracle_gains(const dc_oracle *oracle, const int32_t *items, int32_t count,
                          const int32_t *candidates, int32_t candidate_count, double *gains)
{
    REQUIRE(oracle);
    TRY(check_set("the set", items, count, oracle->n));
    TRY(check_list("the candidates", candidates, candidate_count, oracle->n));
    if (candidate_count == 0) {
        return DC_OK;
    }
    REQUIRE(gains);
    set_cursor *cursor = NULL;
    TRY(cursor_open(oracle, NULL, VECTOR_BEST, &cursor));
    cursor_move(cursor, items, count);
    dc_status status = write_gains(cursor, candidates, candidate_count, gains);
    cursor_close(cursor);
    return status;
}
