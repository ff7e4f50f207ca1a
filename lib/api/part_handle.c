/* Parts used alone: each call runs the part on a private node whose root is the host's interval. */
#include "api/part_handle.h"

#include "api/registry.h"
#include "core/text.h"
#include "numeric/reals.h"

#include <string.h>

dc_status part_handle_create(dc_oracle *oracle, const part *model, void *out)
{
    part_handle *handle = NULL;
    TRY(arena_create_owner(NULL, sizeof *handle, &handle));
    atomic_init(&handle->holders, 1);
    handle->oracle = oracle_retain(oracle);
    handle->part = *model;
    memcpy(out, &handle, sizeof(void *));
    return DC_OK;
}

void part_handle_release(part_handle *handle)
{
    if (handle != NULL && references_drop(&handle->holders)) {
        node_destroy(handle->own_node);
        dc_oracle_free(handle->oracle);
        arena_free(&handle->memory);
    }
}

static dc_status create_by_name(dc_oracle *oracle, part_role role, const char *name, void *out)
{
    part model;
    TRY(find_part(oracle, role, name, &model));
    return part_handle_create(oracle, &model, out);
}

/* What a part's call is given and gives back. */
typedef struct application {
    const dc_interval *interval;
    double accuracy;
    dc_interval *reduced; /* may be null */
    double spent;
    double bound;
    split split;
} application;

static dc_status load(part_handle *handle, const application *call)
{
    if (handle->own_node == NULL) {
        TRY(node_create(handle->oracle, NULL, &handle->own_node));
    }
    search_node *node = handle->own_node;
    TRY(interval_assign(node->interval, call->interval));
    node->root = call->interval;
    node->is_root = true;
    node->alone = true;
    node->has_warm_start = false;
    node->random = (random_source){0};
    node->best.score = -INFINITY;
    node->closed_bound = -INFINITY;
    node->violation.grade = VIOLATION_NONE;
    node->accuracy = call->accuracy;
    node_begin(node, INFINITY, 0);
    node_update_cutoff(node);
    node->part = &handle->part;
    node->in_heuristic = handle->part.role == PART_HEURISTIC;
    return DC_OK;
}

static dc_status run_part(search_node *node)
{
    const dc_interval *interval = node->interval;
    int32_t free_before = 0;
    do {
        free_before = interval_free_count(interval);
        /* A host's callback is asked whatever the interval holds. */
        if (!node->part->from_host) {
            TRY(node_settle(node));
        }
        if (!node->closed) {
            TRY(node->part->run(node));
        }
    } while (node->part->repeats && interval_free_count(interval) != free_before);
    return public_role(node->part) == PART_BOUNDER && !node->part->from_host ? node_settle(node)
                                                                             : DC_OK;
}

static dc_status run_alone(part_handle *handle, application *call)
{
    TRY(load(handle, call));
    search_node *node = handle->own_node;
    if (interval_free_count(node->interval) > 0) {
        node_split_on(node, interval_free_items(node->interval)[0], DC_IN);
    }
    TRY(run_part(node));
    call->spent = lesser(node->corrections, call->accuracy); /* the rest is rounding */
    call->bound = greater(node->best.score, greater(node->dual_bound, node_closed_bound(node)));
    call->bound = oracle_signed(node->oracle, call->bound);
    call->split = node->split;
    if (call->reduced != NULL) {
        interval_assign_elements(call->reduced, node->interval);
    }
    return DC_OK;
}

static dc_status apply(part_handle *handle, application *call)
{
    const char *role = role_name(public_role(&handle->part));
    if (handle->busy) {
        return FAIL(DC_ERROR_STATE, "the %s was called from inside its own callback", role);
    }
    if (call->interval->n != handle->oracle->n) {
        return FAIL(DC_ERROR_ARGUMENT, "the interval has %d elements, and the %s's oracle has %d",
                    call->interval->n, role, handle->oracle->n);
    }
    references_add(&handle->holders); /* a callback may free the handle */
    handle->busy = true;
    dc_status status = run_alone(handle, call);
    handle->busy = false;
    part_handle_release(handle);
    return status;
}

dc_status dc_reducer_create(dc_oracle *oracle, const char *name, dc_reducer **out)
{
    REQUIRE_OUT(out);
    REQUIRE(oracle);
    REQUIRE(name);
    return create_by_name(oracle, PART_REDUCER, name, out);
}

dc_status dc_reducer_apply(dc_reducer *reducer, dc_interval *interval, double accuracy,
                           double *spent)
{
    REQUIRE(reducer);
    REQUIRE(interval);
    TRY(interval_check_writable(interval));
    if (!(accuracy >= 0)) {
        return FAIL(DC_ERROR_ARGUMENT, "the accuracy must be 0 or more, not %s",
                    number_text(accuracy));
    }
    application call = {.interval = interval, .accuracy = accuracy, .reduced = interval};
    TRY(apply(&reducer->handle, &call));
    if (spent != NULL) {
        *spent = call.spent;
    }
    return DC_OK;
}

void dc_reducer_free(dc_reducer *reducer)
{
    part_handle_release((part_handle *)reducer);
}

dc_status dc_bounder_create(dc_oracle *oracle, const char *name, dc_bounder **out)
{
    REQUIRE_OUT(out);
    REQUIRE(oracle);
    REQUIRE(name);
    return create_by_name(oracle, PART_BOUNDER, name, out);
}

dc_status dc_bounder_apply(dc_bounder *bounder, const dc_interval *interval, double *bound)
{
    REQUIRE(bounder);
    REQUIRE(interval);
    REQUIRE(bound);
    application call = {.interval = interval};
    TRY(apply(&bounder->handle, &call));
    *bound = call.bound;
    return DC_OK;
}

dc_status dc_bounder_solution(const dc_bounder *bounder, int32_t *items, int32_t capacity,
                              int32_t *count, double *value)
{
    REQUIRE(bounder);
    REQUIRE(count);
    const search_node *node = bounder->handle.own_node;
    if (node == NULL || node->best.score == -INFINITY) {
        *count = 0;
        return FAIL(DC_ERROR_STATE, "the bounder %s",
                    node == NULL ? "has not been applied"
                                 : "found no solution in its last interval");
    }
    if (value != NULL) {
        *value = oracle_signed(node->oracle, node->best.score);
    }
    return export_set(node->best.items, node->best.count, items, capacity, count);
}

void dc_bounder_free(dc_bounder *bounder)
{
    part_handle_release((part_handle *)bounder);
}

dc_status dc_brancher_create(dc_oracle *oracle, const char *name, dc_brancher **out)
{
    REQUIRE_OUT(out);
    REQUIRE(oracle);
    REQUIRE(name);
    return create_by_name(oracle, PART_BRANCHER, name, out);
}

dc_status dc_brancher_apply(dc_brancher *brancher, const dc_interval *interval, int32_t *element,
                            int32_t *first)
{
    REQUIRE(brancher);
    REQUIRE(interval);
    REQUIRE(element);
    if (interval_free_count(interval) == 0) {
        return FAIL(DC_ERROR_ARGUMENT, "the interval has no free element to branch on");
    }
    application call = {.interval = interval};
    TRY(apply(&brancher->handle, &call));
    *element = call.split.element;
    if (first != NULL) {
        *first = call.split.first;
    }
    return DC_OK;
}

void dc_brancher_free(dc_brancher *brancher)
{
    part_handle_release((part_handle *)brancher);
}
