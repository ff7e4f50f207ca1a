/* A host's callbacks as a bounder or a brancher. */
#include "api/part_handle.h"
#include "engine/hosts.h"

static const part_handle *running_handle(const search_node *node)
{
    return (const void *)((const char *)node->part - offsetof(part_handle, part));
}

static dc_status ask_for_bound(search_node *node)
{
    const part_handle *handle = running_handle(node);
    double bound = NAN;
    int32_t code = handle->bound(handle->user, node->interval, &bound);
    if (code != 0) {
        return FAIL(DC_ERROR_CALLBACK, "the bound callback failed with code %d", code);
    }
    if (isnan(bound)) {
        return FAIL(DC_ERROR_CALLBACK, "the bound callback gave NaN or nothing");
    }
    bound = node_bound_from_host(node, oracle_signed(node->host.oracle, bound));
    node_bound(node, host_bound_with_margin(node->oracle, bound));
    return DC_OK;
}

static dc_status ask_for_branch(search_node *node)
{
    const part_handle *handle = running_handle(node);
    int32_t element = -1;
    int32_t first = DC_IN;
    TRY(host_branch(node, handle->branch, handle->user, &element, &first));
    node_split_on(node, element, first);
    return DC_OK;
}

dc_status dc_bounder_create_callback(dc_oracle *oracle, dc_bound_fn bound, void *user,
                                     dc_bounder **out)
{
    static const part model = {
        .name = "host-bound", .role = PART_BOUNDER, .from_host = true, .run = ask_for_bound};
    REQUIRE_OUT(out);
    REQUIRE(oracle);
    REQUIRE(bound);
    TRY(part_handle_create(oracle, &model, out));
    (*out)->handle.bound = bound;
    (*out)->handle.user = user;
    return DC_OK;
}

dc_status dc_brancher_create_callback(dc_oracle *oracle, dc_branch_fn branch, void *user,
                                      dc_brancher **out)
{
    static const part model = {
        .name = "host-branch", .role = PART_BRANCHER, .from_host = true, .run = ask_for_branch};
    REQUIRE_OUT(out);
    REQUIRE(oracle);
    REQUIRE(branch);
    TRY(part_handle_create(oracle, &model, out));
    (*out)->handle.branch = branch;
    (*out)->handle.user = user;
    return DC_OK;
}
