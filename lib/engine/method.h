/* Parts, and the methods that are made of them.

   A part is a function on a node, with no state but its workspaces. One that takes long is a task
   (engine/task.h). */
#ifndef DC_ENGINE_METHOD_H
#define DC_ENGINE_METHOD_H

#include "oracle/oracle.h"

struct search_node;

typedef enum part_role {
    PART_REDUCER,
    PART_BOUNDER,  /* may also fix elements by their bounds, and offer solutions */
    PART_BRANCHER, /* fills node->split and changes nothing else */

    /* A host knows these as bounders. */
    PART_HEURISTIC, /* looks for a good set, whatever the function turns out to be */
    PART_SUBSEARCH, /* searches small subtrees by itself; see engine/subsearch.h */
    PART_SELECTOR   /* decides whether to hand the node over to the method's successor */
} part_role;

typedef struct part {
    const char *name;
    part_role role;
    bool from_host;
    bool needs_lp;
    bool repeats; /* it stops after one change, and wants to be called again */

    /* The number in a name such as "pp-order:3", from 0 to the largest; a part without one has 0
       for both. The catalogue holds the default, and a running part reads node->part. */
    int32_t parameter;
    int32_t largest_parameter;

    /* The interval holds at least two sets. */
    dc_status (*run)(struct search_node *node);
} part;

/* What happens between parts is the search's own doing. */
static inline const char *part_name(const part *running)
{
    return running != NULL ? running->name : "search";
}

enum {
    METHOD_STAGES = 12
};

/* At each node, the first stage that has not yet seen the interval runs, until none is left. */
typedef struct method {
    const char *name;
    const part *stages[METHOD_STAGES];
    bool (*when[METHOD_STAGES])(const struct search_node *node); /* by stage; null for always */
    const part *brancher; /* null for a heuristic, which stops after the root */
    bool depth_first;     /* never leave a dive for a better bound, as in the papers */
    int32_t parameter;    /* find_method sets it, for the stages that take one */

    /* Takes over the subtree of a node on which a stage calls node_hand_over. May be null. */
    const struct method *successor;

    /* Where lazy greedy runs before the stages, also of a method that it picks. May be null. */
    bool (*greedy_first)(const struct search_node *node);

    /* If not null, this method only picks another, by the data and the constraints. */
    const struct method *(*choose)(const dc_oracle *oracle, const struct dc_interval *root);
} method;

/* Both lists end with null. A family's "auto" hides the generic one. */
typedef struct registry {
    const part *const *parts;
    const method *const *methods;
} registry;

#endif
