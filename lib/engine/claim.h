/* A claim is what passes the gate: which sets a rule bounds or gives up, and by what argument. The
   functions of engine/prune.h say what each kind means. */
#ifndef DC_ENGINE_CLAIM_H
#define DC_ENGINE_CLAIM_H

#include "engine/node.h"

typedef enum claim_kind {
    CLAIM_NODE_BOUND,
    CLAIM_CHILD_BOUND, /* on the sets that have the element on `side` */

    /* These fix the element to `side`. */
    CLAIM_BOUND,
    CLAIM_DOMINANCE,
    CLAIM_ENUMERATION,
    CLAIM_TOGETHER, /* the first of several; the others follow as dominance without a loss */
    CLAIM_EXCHANGE,
    CLAIM_SYMMETRY
} claim_kind;

/* Replaces a set of the interval by its image under a symmetry. The set has room for n items. */
typedef void (*mirror_fn)(const search_node *node, const void *context, int32_t element,
                          solution *set);

typedef struct claim {
    claim_kind kind;
    const part *rule;
    int64_t node_number;
    int32_t element; /* SPLIT_ON_SIZE for a child of such a split */
    int32_t side;
    double bound;
    double loss;

    /* What only the watch needs. */
    int32_t substitute;
    const int32_t *elements;
    const int32_t *sides;
    int32_t count;
    mirror_fn mirror;
    const void *context;
} claim;

#endif
