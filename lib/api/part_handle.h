/* The reducer, bounder and brancher that a host holds. All three are the same thing inside. */
#ifndef DC_API_PART_HANDLE_H
#define DC_API_PART_HANDLE_H

#include "engine/part.h"

typedef struct part_handle {
    arena memory;
    references holders;
    dc_oracle *oracle;
    part part;
    dc_bound_fn bound; /* for a host's part, with `user` */
    dc_branch_fn branch;
    void *user;
    search_node *own_node; /* for use outside a solver; made on first use */
    bool busy;
} part_handle;

struct dc_reducer {
    part_handle handle;
};

struct dc_bounder {
    part_handle handle;
};

struct dc_brancher {
    part_handle handle;
};

/* Writes the new handle's address to `out`. */
dc_status part_handle_create(dc_oracle *oracle, const part *model, void *out);

/* Null is fine. */
void part_handle_release(part_handle *handle);

#endif
