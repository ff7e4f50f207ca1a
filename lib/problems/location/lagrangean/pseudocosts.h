/* Pseudocost branching (Benichou and others, 1971): remembers how much each branching has raised
   the bound, and branches where the expected rise is greatest. */
#ifndef DC_LOCATION_LAGRANGEAN_PSEUDOCOSTS_H
#define DC_LOCATION_LAGRANGEAN_PSEUDOCOSTS_H

#include "problems/location/lagrangean/relaxation.h"
#include "problems/location/lagrangean/warm_start.h"

typedef struct branching_history {
    double gain[2];     /* by side */
    double fraction[2]; /* removed to gain that */
} branching_history;

typedef struct pseudocosts {
    branching_history *of_site;
    branching_history of_size;
    branching_history of_all_sites;
} pseudocosts;

/* Learns from a node's estimate what its parent's branching, noted in the warm start, gained. */
void pseudocosts_learn(pseudocosts *costs, const search_node *node, double estimate);

/* Whether a warm node comes of closing a site, and that is likely to gain little of its gap. */
bool pseudocosts_expect_little(const pseudocosts *costs, const search_node *node);

/* Splits the node, and notes the split in its warm start. */
void pseudocosts_branch(const pseudocosts *costs, const relaxation *relaxed, search_node *node);

#endif
