/* The costs of the clients at the sites of the core, as far as their discs reach. Neighbouring
   clients reach much the same sites, so a tile of them shares one list. */
#ifndef DC_LOCATION_PRICED_TILES_H
#define DC_LOCATION_PRICED_TILES_H

#include "problems/location/priced/discs.h"

typedef struct block_room {
    int32_t entries; /* that the block's arrays hold */
    int32_t slots;
    bool is_filled;
} block_room;

typedef struct tile_table {
    arena memory;
    const discs *clients;
    int32_t block_count;
    tile_block *blocks;
    block_room *rooms;
    int64_t entry_count;
    double unit;     /* of the costs */
    point_tree core; /* each point's index is its place in the core */
    int32_t *slot_of;
} tile_table;

extern const workspace_type tile_table_type;

/* Lists the costs at these sites within the present discs, in the given unit. It may pause. */
dc_status tiles_fill(tile_table *table, search_node *node, const int32_t *sites, int32_t count,
                     double unit);

#endif
