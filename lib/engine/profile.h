/* The profile: the time and the counts of each part. A part that another calls has its own. */
#ifndef DC_ENGINE_PROFILE_H
#define DC_ENGINE_PROFILE_H

#include "engine/node.h"

enum {
    MOST_PROFILED_PARTS = 64
};

typedef struct part_figures {
    const char *name;
    double seconds;
    int64_t counts[COUNTS];
} part_figures;

typedef struct profile {
    part_figures mark; /* the clock and the node's counts at the latest charge */
    int32_t count;
    part_figures parts[MOST_PROFILED_PARTS];
} profile;

/* Leaves out all since the latest charge, such as the time between steps. */
void profile_skip(search_node *node);

/* Charges all since then to the running part. */
void profile_charge(search_node *node);

/* Moves all of one profile's figures into another. */
void profile_merge(profile *total, profile *moved);

/* Null if no part of that name has run. */
const part_figures *profile_find(const profile *figures, const char *name);

#endif
