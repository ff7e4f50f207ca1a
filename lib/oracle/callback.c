/* A host's function as an oracle. Nothing that a callback returns is trusted unchecked. */
#include "core/text.h"
#include "numeric/reals.h"
#include "oracle/cursor.h"
#include "oracle/sum.h"

#include <stdio.h>
#include <string.h>

typedef struct host_oracle {
    dc_oracle base;
    dc_value_fn value;
    dc_gains_fn gains;
    dc_change_fn add;
    dc_change_fn undo;
    void *user;
    bool thread_safe;
    struct host_state *state;
} host_oracle;

/* What the host's running state holds. All cursors share it, as the host has only one. */
typedef struct host_state {
    int32_t count;
    int32_t items[];
} host_state;

typedef struct host_cursor {
    set_cursor base;
    int32_t *trial; /* the set with one element flipped */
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

static dc_status host_open(set_cursor *cursor)
{
    const host_oracle *host = (const host_oracle *)cursor->oracle;
    ((host_cursor *)cursor)->trial = ARENA_NEW(&cursor->memory, int32_t, cursor->oracle->n);
    cursor->add_batch = host->gains != NULL ? INT32_MAX : 1;
    cursor->remove_batch = 1;
    cursor->subtracts = true;
    return DC_OK;
}

static void host_flip(set_cursor *cursor, int32_t element)
{
    (void)element;
    cursor->known_score = NAN;
}

static dc_status host_cursor_score(set_cursor *cursor, double *score)
{
    if (isnan(cursor->known_score)) {
        TRY(host_score(cursor->oracle, cursor->items, cursor->count, score));
        cursor->known_score = *score;
    }
    *score = cursor->known_score;
    return DC_OK;
}

static dc_status bring_state_to(const host_oracle *host, const int32_t *items, int32_t count)
{
    host_state *state = host->state;
    int32_t shared = 0;
    while (shared < count && shared < state->count && state->items[shared] == items[shared]) {
        shared++;
    }
    while (state->count > shared || shared < count) {
        bool undoing = state->count > shared;
        int32_t element = undoing ? state->items[state->count - 1] : items[shared];
        int32_t code = (undoing ? host->undo : host->add)(host->user, element);
        if (code != 0) {
            return FAIL(DC_ERROR_CALLBACK, "the %s callback failed with code %d on element %d",
                        undoing ? "undo" : "add", code, element);
        }
        if (undoing) {
            state->count--;
        } else {
            state->items[shared++] = element;
            state->count++;
        }
    }
    return DC_OK;
}

static dc_status batched_gains(const set_cursor *cursor, const int32_t *candidates, int32_t count,
                               double *gains)
{
    const host_oracle *host = (const host_oracle *)cursor->oracle;
    if (host->add != NULL) {
        TRY(bring_state_to(host, cursor->items, cursor->count));
    }
    for (int32_t i = 0; i < count; i++) {
        gains[i] = NAN;
    }
    int32_t code = host->gains(host->user, cursor->items, cursor->count, candidates, count, gains);
    if (code != 0) {
        return FAIL(DC_ERROR_CALLBACK, "the gains callback failed with code %d on the set %s", code,
                    set_text(cursor->items, cursor->count));
    }
    for (int32_t i = 0; i < count; i++) {
        const char *fault = accept_figure(cursor->oracle, &gains[i]);
        if (fault != NULL) {
            return FAIL(DC_ERROR_CALLBACK, "the gains callback %s for element %d and the set %s",
                        fault, candidates[i], set_text(cursor->items, cursor->count));
        }
    }
    return DC_OK;
}

static dc_status host_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                            double *gains)
{
    bool removing = cursor_holds(cursor, candidates[0]);
    if (!removing && ((const host_oracle *)cursor->oracle)->gains != NULL) {
        return batched_gains(cursor, candidates, count, gains);
    }
    double score = 0;
    TRY(host_cursor_score(cursor, &score));
    int32_t *trial = ((host_cursor *)cursor)->trial;
    for (int32_t i = 0; i < count; i++) {
        memcpy(trial, cursor->items, (size_t)cursor->count * sizeof *trial);
        if (removing) {
            trial[cursor->place[candidates[i]]] = trial[cursor->count - 1];
        } else {
            trial[cursor->count] = candidates[i];
        }
        TRY(host_score(cursor->oracle, trial, cursor->count + (removing ? -1 : 1), &gains[i]));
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
    host->base.declared_submodular = true;
    host->base.not_thread_safe = true;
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
    bool on_sum = oracle->family == &sum_family && strcmp(property, "monotone") == 0;
    TRY(on_sum ? oracle_check_unshared(oracle) : check_changeable(oracle));
    if (strcmp(property, "integer") == 0) {
        oracle->unit = 1;
    } else if (strcmp(property, "monotone") == 0) {
        oracle->monotone = true;
    } else if (strcmp(property, "thread_safe") == 0) {
        ((host_oracle *)oracle)->thread_safe = true;
        oracle->not_thread_safe = ((host_oracle *)oracle)->add != NULL;
    } else {
        return FAIL(DC_ERROR_ARGUMENT,
                    "unknown property \"%.80s\"; there are integer, monotone and thread_safe",
                    property);
    }
    return DC_OK;
}

dc_status dc_oracle_set_incremental(dc_oracle *oracle, dc_change_fn add, dc_change_fn undo)
{
    REQUIRE(oracle);
    TRY(check_changeable(oracle));
    host_oracle *host = (host_oracle *)oracle;
    if ((add == NULL) != (undo == NULL)) {
        return FAIL(DC_ERROR_ARGUMENT, "the add and undo callbacks come together or not at all");
    }
    if (add != NULL && host->gains == NULL) {
        return FAIL(DC_ERROR_STATE, "a running state serves the gains callback; set that first");
    }
    if (host->state == NULL) {
        host->state = arena_allocate(&oracle->memory, (size_t)oracle->n + 1, sizeof(int32_t));
        TRY(arena_check(&oracle->memory));
    }
    host->state->count = 0;
    host->add = add;
    host->undo = undo;
    oracle->not_thread_safe = add != NULL || !host->thread_safe;
    return DC_OK;
}
