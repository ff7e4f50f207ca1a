/* A node's life cycle and its contact with the outside: workspaces, polls and events. */
#include "engine/node.h"

#include "core/clock.h"
#include "core/tuning.h"
#include "numeric/reals.h"

#include <string.h>

solution solution_allocate(arena *memory, const dc_oracle *oracle)
{
    solution made = {.score = -INFINITY, .detail_count = oracle->detail_count};
    made.items = ARENA_NEW(memory, int32_t, (size_t)oracle->n + (size_t)oracle->detail_count);
    made.details = made.items != NULL ? made.items + oracle->n : NULL;
    return made;
}

dc_status node_create(dc_oracle *oracle, memory_meter *meter, search_node **out)
{
    search_node *node = NULL;
    TRY(arena_create_owner(meter, sizeof *node, &node));
    node->oracle = oracle;
    node->host = (host_scale){oracle, 1, 0};
    node->best = solution_allocate(&node->memory, oracle);
    node->decisions = ARENA_NEW(&node->memory, decision, oracle->most_decisions);
    node->warm_start = ARENA_NEW(&node->memory, char, oracle->warm_start_size);
    node->best_neighbour = (solution){
        .score = -INFINITY,
        .items = ARENA_NEW(&node->memory, int32_t, oracle->declared_submodular ? oracle->n : 0)};
    node->scoring.memory.meter = meter;
    node->closed_bound = -INFINITY;
    node->pause_time = INFINITY;
    node->noise = 1e-9;
    node->unit = vector_unit_available(VECTOR_BEST);
    dc_status status = arena_check(&node->memory);
    if (status == DC_OK) {
        status = interval_create(meter, oracle->n, &node->interval);
    }
    if (status != DC_OK) {
        node_destroy(node);
        return status;
    }
    node->interval->lent = true;
    *out = node;
    return DC_OK;
}

static void close_workspace(const workspace_type *type, void *state)
{
    if (type->close != NULL) {
        type->close(state);
    }
    arena_free(state);
}

void node_destroy(search_node *node)
{
    if (node == NULL) {
        return;
    }
    for (size_t slot = node->workspace_count; slot-- > 0;) {
        close_workspace(node->workspaces[slot].type, node->workspaces[slot].state);
    }
    arena_free(&node->scoring.memory);
    interval_destroy(node->interval);
    interval_destroy(node->violation.sets);
    arena_free(&node->memory);
}

void node_begin(search_node *node, double dual_bound, double corrections)
{
    node->number++;
    node->dual_bound = dual_bound;
    node->corrections = corrections;
    node->closed = false;
    node->suggested = false;
    node->task_count = 0;
}

double node_bound_from_host(const search_node *node, double bound)
{
    const host_scale *host = &node->host;
    if (!isfinite(bound) || (host->scale == 1 && host->shift == 0)) {
        return bound;
    }
    return (bound - host->shift + rounding_error(2, fabs(bound) + fabs(host->shift))) / host->scale;
}

bool node_is_root(const search_node *node)
{
    return node->is_root;
}

static dc_status open_workspace(search_node *node, const workspace_type *type, void *out)
{
    arena *state = NULL;
    TRY(arena_create_owner(node->memory.meter, type->size, &state));
    dc_status status = type->open(state, node);
    if (status == DC_OK) {
        status = arena_check(state);
    }
    /* Only now, as `open` may have asked for other workspaces. */
    size_t slot = node->workspace_count;
    if (status == DC_OK) {
        status = ARENA_RESERVE(&node->memory, node->workspaces, node->workspace_capacity, slot + 1);
    }
    if (status != DC_OK) {
        close_workspace(type, state);
        return status;
    }
    node->workspaces[slot].type = type;
    node->workspaces[slot].state = state;
    node->workspace_count++;
    memcpy(out, &state, sizeof(void *));
    return DC_OK;
}

void *node_find_workspace(const search_node *node, const workspace_type *type)
{
    for (size_t slot = 0; slot < node->workspace_count; slot++) {
        if (node->workspaces[slot].type == type) {
            return node->workspaces[slot].state;
        }
    }
    return NULL;
}

dc_status node_workspace(search_node *node, const workspace_type *type, void *out)
{
    void *state = node_find_workspace(node, type);
    if (state == NULL) {
        return open_workspace(node, type, out);
    }
    memcpy(out, &state, sizeof(void *));
    return DC_OK;
}

dc_status node_poll(search_node *node)
{
    node->work_when_polled = node_work_done(node) + tuning.work_between_polls;
    node->work_to_poll = tuning.work_between_polls;
    if (node->failure != DC_OK) {
        return node->failure;
    }
    bool interrupted =
        node->interrupt != NULL && atomic_load_explicit(node->interrupt, memory_order_relaxed) != 0;
    return interrupted || clock_coarse_seconds() >= node->pause_time ? STATUS_PAUSED : DC_OK;
}

void node_emit(search_node *node, int32_t kind, int32_t element, int32_t side, double amount)
{
    node->counts[kind]++;
    if (node->on_event == NULL || node->failure != DC_OK) {
        return;
    }
    int32_t code =
        node->on_event(node->event_user, kind, part_name(node->part), element, side, amount);
    if (code != 0) {
        node->failure = FAIL(DC_ERROR_CALLBACK, "the event callback failed with code %d", code);
    }
}
