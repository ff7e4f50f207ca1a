/* Pseudocost branching on the sites' averaged openings, and on their sum. */
#ifndef DC_CAPACITATED_SPLIT_BRANCHING_H
#define DC_CAPACITATED_SPLIT_BRANCHING_H

#include "engine/node.h"
#include "problems/capacitated/split/warm_start.h"

/* By side: the rises of the bound, and the expected sizes of the changes that brought them. */
typedef struct split_record {
    double rise[2];
    double change[2];
} split_record;

typedef struct split_history {
    split_record *of_site;
    split_record of_all_sites;
    split_record of_size;
} split_history;

/* Learns from a node's bound what its parent's split has gained. */
void split_history_learn(split_history *history, const search_node *node, const past_split *parent,
                         double bound);

/* Suggests a split of the node, which has this bound, and returns it. */
past_split split_history_suggest(const split_history *history, search_node *node,
                                 const double *openings, double bound);

#endif
