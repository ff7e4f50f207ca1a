/* A node's life cycle and its contact with the outside: workspaces, polls and events. */
#include "engine/node.h"

#include "core/clock.h"

#include <string.h>

dc_status node_create(dc_oracle *oracle, memory_meter *meter, node **out)
{
    node *at = NULL;
    TRY(arena_create_owner(meter, sizeof *at, &at));
    at->oracle = oracle;
    at->best = (solution){-INFINITY, 0, ARENA_NEW(&at->memory, int32_t, oracle->n)};
    at->memo = ARENA_NEW(&at->memory, char, oracle->memo_size);
    at->closed_ceiling = -INFINITY;
    at->pause_time = INFINITY;
    at->noise = 1e-9;
    at->unit = vector_unit_available(VECTOR_BEST);
    dc_status status = arena_check(&at->memory);
    if (status == DC_OK) {
        status = interval_create(meter, oracle->n, &at->interval);
    }
    if (status != DC_OK) {
        node_destroy(at);
        return status;
    }
    at->interval->lent = true;
    *out = at;
    return DC_OK;
}

static void close_workspace(const workspace_type *type, void *state)
{
    if (type->close != NULL) {
        type->close(state);
    }
    arena_free(state);
}

void node_destroy(node *at)
{
    if (at == NULL) {
        return;
    }
    for (size_t slot = at->workspace_count; slot-- > 0;) {
        close_workspace(at->workspaces[slot].type, at->workspaces[slot].state);
    }
    interval_destroy(at->interval);
    interval_destroy(at->violation.sets);
    arena_free(&at->memory);
}

static dc_status open_workspace(node *at, const workspace_type *type, void *out)
{
    arena *state = NULL;
    TRY(arena_create_owner(at->memory.meter, type->size, &state));
    dc_status status = type->open(state, at);
    if (status == DC_OK) {
        status = arena_check(state);
    }
    /* Only now, as `open` may have asked for other workspaces. */
    size_t slot = at->workspace_count;
    if (status == DC_OK) {
        status = ARENA_RESERVE(&at->memory, at->workspaces, at->workspace_capacity, slot + 1);
    }
    if (status != DC_OK) {
        close_workspace(type, state);
        return status;
    }
    at->workspaces[slot].type = type;
    at->workspaces[slot].state = state;
    at->workspace_count++;
    memcpy(out, &state, sizeof(void *));
    return DC_OK;
}

dc_status node_workspace(node *at, const workspace_type *type, void *out)
{
    for (size_t slot = 0; slot < at->workspace_count; slot++) {
        if (at->workspaces[slot].type == type) {
            memcpy(out, &at->workspaces[slot].state, sizeof(void *));
            return DC_OK;
        }
    }
    return open_workspace(at, type, out);
}

dc_status node_poll(node *at)
{
    if (at->failure != DC_OK) {
        return at->failure;
    }
    bool interrupted =
        at->interrupt != NULL && atomic_load_explicit(at->interrupt, memory_order_relaxed) != 0;
    return interrupted || clock_coarse_seconds() >= at->pause_time ? STATUS_PAUSED : DC_OK;
}

void node_emit(node *at, int32_t kind, int32_t element, int32_t side, double amount)
{
    at->events[kind]++;
    if (at->on_event == NULL || at->failure != DC_OK) {
        return;
    }
    const char *rule = at->part != NULL ? at->part->name : "search";
    int32_t code = at->on_event(at->event_user, kind, rule, element, side, amount);
    if (code != 0) {
        at->failure = FAIL(DC_ERROR_CALLBACK, "the event callback failed with code %d", code);
    }
}
