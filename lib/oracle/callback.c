/* A host's function as an oracle. Nothing that a callback returns is trusted unchecked. */
#include "core/text.h"
#include "numeric/reals.h"
#include "oracle/scoring.h"
#include "oracle/sum.h"

#include <stdio.h>
#include <string.h>

typedef struct callback_oracle {
    dc_oracle base;
    dc_value_fn value;
    dc_gains_fn gains;
    dc_change_fn add;
    dc_change_fn undo;
    void *user;
    bool thread_safe;
    struct running_set *running;
} callback_oracle;

/* What the host's running state holds. All cursors share it, as the host has only one. */
typedef struct running_set {
    int32_t count;
    int32_t items[];
} running_set;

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

static dc_status callback_score(const dc_oracle *oracle, const int32_t *items, int32_t count,
                                double *score)
{
    const callback_oracle *callbacks = (const callback_oracle *)oracle;
    *score = NAN;
    int32_t code = callbacks->value(callbacks->user, items, count, score);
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

static dc_status callback_open(set_cursor *cursor)
{
    const callback_oracle *callbacks = (const callback_oracle *)cursor->oracle;
    ((scoring_cursor *)cursor)->trial = ARENA_NEW(&cursor->memory, int32_t, cursor->oracle->n);
    cursor->add_batch = callbacks->gains != NULL ? INT32_MAX : 1;
    cursor->remove_batch = 1;
    cursor->subtracts = true;
    return DC_OK;
}

static void callback_flip(set_cursor *cursor, int32_t element)
{
    (void)element;
    cursor->known_score = NAN;
}

static dc_status callback_cursor_score(set_cursor *cursor, double *score)
{
    if (isnan(cursor->known_score)) {
        TRY(callback_score(cursor->oracle, cursor->items, cursor->count, score));
        cursor->known_score = *score;
    }
    *score = cursor->known_score;
    return DC_OK;
}

static dc_status move_running_set(const callback_oracle *callbacks, const int32_t *items,
                                  int32_t count)
{
    running_set *running = callbacks->running;
    int32_t shared = 0;
    while (shared < count && shared < running->count && running->items[shared] == items[shared]) {
        shared++;
    }
    while (running->count > shared || shared < count) {
        bool undoing = running->count > shared;
        int32_t element = undoing ? running->items[running->count - 1] : items[shared];
        dc_change_fn change = undoing ? callbacks->undo : callbacks->add;
        int32_t code = change(callbacks->user, element);
        if (code != 0) {
            return FAIL(DC_ERROR_CALLBACK, "the %s callback failed with code %d on element %d",
                        undoing ? "undo" : "add", code, element);
        }
        if (undoing) {
            running->count--;
        } else {
            running->items[shared++] = element;
            running->count++;
        }
    }
    return DC_OK;
}

static dc_status batched_gains(const set_cursor *cursor, const int32_t *candidates, int32_t count,
                               double *gains)
{
    const callback_oracle *callbacks = (const callback_oracle *)cursor->oracle;
    if (callbacks->add != NULL) {
        TRY(move_running_set(callbacks, cursor->items, cursor->count));
    }
    for (int32_t i = 0; i < count; i++) {
        gains[i] = NAN;
    }
    int32_t code =
        callbacks->gains(callbacks->user, cursor->items, cursor->count, candidates, count, gains);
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

static dc_status callback_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                                double *gains)
{
    bool removing = cursor_holds(cursor, candidates[0]);
    if (!removing && ((const callback_oracle *)cursor->oracle)->gains != NULL) {
        return batched_gains(cursor, candidates, count, gains);
    }
    double score = 0;
    TRY(callback_cursor_score(cursor, &score));
    return gains_by_scoring(cursor, score, candidates, count, gains);
}

static const cursor_ops callback_cursor_ops = {
    .size = sizeof(scoring_cursor),
    .open = callback_open,
    .flip = callback_flip,
    .score = callback_cursor_score,
    .gains = callback_gains,
};

static const oracle_family callback_family = {
    .kind = "callback",
    .score = callback_score,
    .cursor = &callback_cursor_ops,
};

dc_status dc_oracle_create(int32_t n, int32_t sense, dc_value_fn value, void *user, dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(value);
    callback_oracle *callbacks = NULL;
    TRY(oracle_create(&callback_family, sizeof *callbacks, n, sense, &callbacks));
    callbacks->base.declared_submodular = true;
    callbacks->base.not_thread_safe = true;
    callbacks->value = value;
    callbacks->user = user;
    *out = &callbacks->base;
    return DC_OK;
}

static dc_status check_changeable(const dc_oracle *oracle)
{
    if (oracle->family != &callback_family) {
        return FAIL(DC_ERROR_ARGUMENT, "this is a %s oracle, not one made of callbacks",
                    oracle->family->kind);
    }
    return oracle_check_unshared(oracle);
}

dc_status dc_oracle_set_gains(dc_oracle *oracle, dc_gains_fn gains)
{
    REQUIRE(oracle);
    TRY(check_changeable(oracle));
    ((callback_oracle *)oracle)->gains = gains;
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
        ((callback_oracle *)oracle)->thread_safe = true;
        oracle->not_thread_safe = ((callback_oracle *)oracle)->add != NULL;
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
    callback_oracle *callbacks = (callback_oracle *)oracle;
    if ((add == NULL) != (undo == NULL)) {
        return FAIL(DC_ERROR_ARGUMENT, "the add and undo callbacks come together or not at all");
    }
    if (add != NULL && callbacks->gains == NULL) {
        return FAIL(DC_ERROR_STATE, "a running state serves the gains callback; set that first");
    }
    if (callbacks->running == NULL) {
        callbacks->running =
            arena_allocate(&oracle->memory, (size_t)oracle->n + 1, sizeof(int32_t));
        TRY(arena_check(&oracle->memory));
    }
    callbacks->running->count = 0;
    callbacks->add = add;
    callbacks->undo = undo;
    oracle->not_thread_safe = add != NULL || !callbacks->thread_safe;
    return DC_OK;
}
