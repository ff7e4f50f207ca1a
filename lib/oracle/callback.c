/* A host's function as an oracle. Nothing that a callback returns is trusted unchecked. */
#include "core/text.h"
#include "numeric/reals.h"
#include "oracle/cursor.h"

#include <stdio.h>
#include <string.h>

typedef struct host_oracle {
    dc_oracle base;
    dc_value_fn value;
    dc_gains_fn gains;
    void *user;
} host_oracle;

typedef struct host_cursor {
    cursor base;
    int32_t *trial; /* the set with one element flipped */
    double score;
    bool scored;
} host_cursor;

/* Turns what a callback gave into a score, or names the fault. */
static const char *accept_figure(const dc_oracle *oracle, double *figure)
{
    *figure = oracle_signed(oracle, *figure);
    if (isnan(*figure)) {
        return "gave NaN or nothing";
    }
    if (*figure == INFINITY) {
        return "gave an infinitely good value";
    }
    if (oracle->unit != 0 && *figure != floor(*figure)) {
        return "gave a fraction, though the function was declared integer,";
    }
    return NULL;
}

static dc_status host_score(const dc_oracle *oracle, const int32_t *items, int32_t count,
                            double *score)
{
    const host_oracle *host = (const host_oracle *)oracle;
    *score = NAN;
    int32_t code = host->value(host->user, items, count, score);
    if (code != 0) {
        return FAIL(DC_ERROR_CALLBACK, "the value callback failed with code %d on the set %s", code,
                    set_text(items, count));
    }
    const char *fault = accept_figure(oracle, score);
    if (fault != NULL) {
        return FAIL(DC_ERROR_CALLBACK, "the value callback %s for the set %s", fault,
                    set_text(items, count));
    }
    return DC_OK;
}

static dc_status host_open(cursor *at)
{
    const host_oracle *host = (const host_oracle *)at->oracle;
    ((host_cursor *)at)->trial = ARENA_NEW(&at->memory, int32_t, at->oracle->n);
    at->add_batch = host->gains != NULL ? INT32_MAX : 1;
    at->remove_batch = 1;
    at->subtracts = true;
    return DC_OK;
}

static void host_flip(cursor *at, int32_t element)
{
    (void)element;
    ((host_cursor *)at)->scored = false;
}

static dc_status host_cursor_score(cursor *at, double *score)
{
    host_cursor *own = (host_cursor *)at;
    if (!own->scored) {
        TRY(host_score(at->oracle, at->items, at->count, &own->score));
        own->scored = true;
    }
    *score = own->score;
    return DC_OK;
}

static dc_status batched_gains(const cursor *at, const int32_t *candidates, int32_t count,
                               double *gains)
{
    const host_oracle *host = (const host_oracle *)at->oracle;
    for (int32_t i = 0; i < count; i++) {
        gains[i] = NAN;
    }
    int32_t code = host->gains(host->user, at->items, at->count, candidates, count, gains);
    if (code != 0) {
        return FAIL(DC_ERROR_CALLBACK, "the gains callback failed with code %d on the set %s", code,
                    set_text(at->items, at->count));
    }
    for (int32_t i = 0; i < count; i++) {
        const char *fault = accept_figure(at->oracle, &gains[i]);
        if (fault != NULL) {
            return FAIL(DC_ERROR_CALLBACK, "the gains callback %s for element %d and the set %s",
                        fault, candidates[i], set_text(at->items, at->count));
        }
    }
    return DC_OK;
}

static dc_status host_gains(cursor *at, const int32_t *candidates, int32_t count, double *gains)
{
    bool removing = cursor_holds(at, candidates[0]);
    if (!removing && ((const host_oracle *)at->oracle)->gains != NULL) {
        return batched_gains(at, candidates, count, gains);
    }
    double score = 0;
    TRY(host_cursor_score(at, &score));
    int32_t *trial = ((host_cursor *)at)->trial;
    for (int32_t i = 0; i < count; i++) {
        memcpy(trial, at->items, (size_t)at->count * sizeof *trial);
        if (removing) {
            trial[at->place[candidates[i]]] = trial[at->count - 1];
        } else {
            trial[at->count] = candidates[i];
        }
        TRY(host_score(at->oracle, trial, at->count + (removing ? -1 : 1), &gains[i]));
        gains[i] -= score;
    }
    return DC_OK;
}

static const cursor_ops host_cursor_ops = {
    .size = sizeof(host_cursor),
    .open = host_open,
    .flip = host_flip,
    .score = host_cursor_score,
    .gains = host_gains,
};

static const oracle_family host_family = {
    .kind = "callback",
    .score = host_score,
    .cursor = &host_cursor_ops,
};

dc_status dc_oracle_create(int32_t n, int32_t sense, dc_value_fn value, void *user, dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(value);
    host_oracle *host = NULL;
    TRY(oracle_create(&host_family, sizeof *host, n, sense, &host));
    host->value = value;
    host->user = user;
    *out = &host->base;
    return DC_OK;
}

static dc_status check_changeable(const dc_oracle *oracle)
{
    if (oracle->family != &host_family) {
        return FAIL(DC_ERROR_ARGUMENT, "this is a %s oracle, not one made of callbacks",
                    oracle->family->kind);
    }
    return oracle_check_unshared(oracle);
}

dc_status dc_oracle_set_gains(dc_oracle *oracle, dc_gains_fn gains)
{
    REQUIRE(oracle);
    TRY(check_changeable(oracle));
    ((host_oracle *)oracle)->gains = gains;
    return DC_OK;
}

dc_status dc_oracle_declare(dc_oracle *oracle, const char *property)
{
    REQUIRE(oracle);
    REQUIRE(property);
    TRY(check_changeable(oracle));
    if (strcmp(property, "integer") != 0) {
        return FAIL(DC_ERROR_ARGUMENT, "unknown property \"%.80s\"; there is only integer",
                    property);
    }
    oracle->unit = 1;
    return DC_OK;
}
