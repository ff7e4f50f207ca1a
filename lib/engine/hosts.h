/* How parts take a host's word for a bound or a split. */
#ifndef DC_ENGINE_HOSTS_H
#define DC_ENGINE_HOSTS_H

#include "engine/part.h"
#include "engine/violation.h"
#include "numeric/reals.h"

#include <dc/brancher.h>

/* A host's bound may be this far below the whole number that it means, relatively. */
#define HOST_ROUNDING 1e-9

static inline double host_bound_with_margin(const dc_oracle *oracle, double bound)
{
    if (oracle->unit == 0 || !isfinite(bound)) {
        return bound;
    }
    return bound + lesser(HOST_ROUNDING * greater(fabs(bound), 1), oracle->unit / 2);
}

/* Whether a finite score exceeds a bound by more than the option noise. Less is recorded. */
static inline bool host_bound_is_beaten(search_node *node, double bound, double score)
{
    double size = greater(fabs(score), 1);
    if (score - bound > node->noise * size) {
        return true;
    }
    node_check_bound(node, bound, score, size);
    return false;
}

static inline dc_status host_branch(const search_node *node, dc_branch_fn choose, void *user,
                                    int32_t *element, int32_t *first)
{
    *element = -1;
    *first = DC_IN;
    int32_t code = choose(user, node->interval, element, first);
    if (code != 0) {
        return FAIL(DC_ERROR_CALLBACK, "the branch callback failed with code %d", code);
    }
    if (dc_interval_get(node->interval, *element) != DC_FREE) {
        return FAIL(DC_ERROR_CALLBACK, "the branch callback chose element %d, which is not free",
                    *element);
    }
    if (*first != DC_IN && *first != DC_OUT) {
        return FAIL(DC_ERROR_CALLBACK,
                    "the branch callback set first to %d, which is neither DC_IN nor DC_OUT",
                    *first);
    }
    return DC_OK;
}

#endif
