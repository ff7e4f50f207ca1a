/* The watch follows one solution through the search, and names the first rule that loses it
   wrongly. It only looks, so a watched search is the same as any other. */
#ifndef DC_ENGINE_WATCH_H
#define DC_ENGINE_WATCH_H

#include "engine/claim.h"

typedef struct watch {
    solution followed;
    claim last_move; /* the claim that last replaced the followed set by another */
} watch;

/* Holds a claim to the followed set, if it is about that set. After a rule that is not a bound, the
   watch follows the set that the rule keeps instead. A false claim becomes the node's failure. */
void watch_check(search_node *node, const claim *made);

/* Holds the bound of the whole search to it. A symmetry may have left it to a node that is gone. */
void watch_check_search(search_node *node, double bound);

#endif
