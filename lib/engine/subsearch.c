/* Alone, a search hands back only what is too large. One that shares its work must also keep others
   supplied, so it hands back children that it could have searched. */
#include "engine/subsearch.h"

/* The latest child that this worker searched tells how large the next will be. */
static bool should_share(const search_node *node)
{
    bool wanted = node->needs_spare_intervals ||
                  (node->idle_workers != NULL &&
                   atomic_load_explicit(node->idle_workers, memory_order_relaxed) > 0);
    return wanted && node->latest_subtree_work >= tuning.shared_subtree_work;
}

dc_status subsearch_run(search_node *node, const subsearch_ops *ops, void *state)
{
    ASSERT(node->part->role == PART_SUBSEARCH);
    subtree child = {0};
    int64_t work = 0;
    bool shared = false;
    TASK (node, child, work, shared) {
        for (;;) {
            child = (subtree){.element = -1, .bound = INFINITY, .most_work = INT64_MAX};
            AWAIT(ops->choose(state, node, &child));
            if (node->closed || child.element < 0) {
                return DC_OK;
            }
            shared = child.most_work > 0 && should_share(node);
            if (shared || child.most_work == 0 || work > tuning.inner_node_work) {
                break;
            }
            AWAIT(ops->search(state, node, &child));
            work += child.work;
            node->latest_subtree_work = child.work;
            if (node->closed) {
                return DC_OK;
            }
            if (!child.searched || child.bound > node->cutoff) {
                break;
            }
            node_fix_by_bound(node, child.element, opposite_side(child.side), child.bound);
        }
    }
    /* A child that is to be shared waits, and this worker goes on with the rest of the node. */
    node_suggest(node, child.element, shared ? opposite_side(child.side) : child.side);
    node_bound_child(node, child.side, child.bound);
    return DC_OK;
}
