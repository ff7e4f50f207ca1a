/* Fills the blocks on any threads. A block that has too little room only counts its entries, and is
   filled again once it has grown. */
#include "problems/location/priced/tiles.h"

#include "core/tuning.h"
#include "engine/shared_loop.h"
#include "problems/location/heuristics/cells.h"

enum {
    FIRST_ENTRIES_A_TILE = 32
};

static dc_status open_table(void *workspace, search_node *node)
{
    tile_table *table = workspace;
    arena *memory = &table->memory;
    TRY(node_workspace(node, &discs_type, &table->clients));
    int32_t tile_count = table->clients->tile_count;
    int32_t most = tuning.location_block_tiles;
    table->block_count = (tile_count + most - 1) / most;
    table->blocks = ARENA_NEW(memory, tile_block, table->block_count);
    table->rooms = ARENA_NEW(memory, block_room, table->block_count);
    int32_t *starts = ARENA_NEW(memory, int32_t, tile_count + table->block_count);
    tree_open(&table->core, memory, node->oracle->n);
    table->slot_of = ARENA_NEW(memory, int32_t, node->oracle->n);
    TRY(arena_check(memory));
    for (int32_t i = 0; i < table->block_count; i++) {
        tile_block *block = &table->blocks[i];
        block->first_tile = i * most;
        block->tile_count = i + 1 < table->block_count ? most : tile_count - i * most;
        block->starts = starts + block->first_tile + i;
        block->starts[block->tile_count] = FIRST_ENTRIES_A_TILE * block->tile_count;
    }
    return DC_OK;
}

const workspace_type tile_table_type = {sizeof(tile_table), open_table, NULL};

/* Writes the box around a tile's clients, and returns the longest squared chord of their discs. */
static double measure_tile(const discs *clients, int32_t tile, tree_node *box)
{
    const geometry *space = clients->arrays.space;
    int32_t end = TILE * (tile + 1);
    *box = tree_box(&space->client_tree, TILE * tile,
                    end < space->client_tree.count ? end : space->client_tree.count);
    double longest = 0;
    for (int32_t client = box->begin; client < box->end; client++) {
        longest = greater(longest, clients->arrays.radii[client]);
    }
    return geometry_square_within(space, 1, longest);
}

/* Appends to `count` entries, and returns their new number. Each slot is a place in the core. */
static int32_t fill_tile(const tile_table *table, int32_t index, int32_t tile, int32_t count)
{
    const discs *clients = table->clients;
    const tile_block *block = &table->blocks[index];
    const point_tree *core = &table->core;
    int32_t last = table->rooms[index].entries - 1; /* takes all that has no room */
    tree_node box;
    double reach = measure_tile(clients, tile, &box);
    tree_walk walk;
    tree_walk_begin(&walk);
    while (walk.count > 0) {
        int32_t node = walk.waiting[--walk.count];
        if (square_between_nodes(&core->nodes[node], &box) >= reach) {
            continue;
        }
        if (!tree_is_leaf(core, node)) {
            walk.waiting[walk.count++] = 2 * node + 1;
            walk.waiting[walk.count++] = 2 * node;
            continue;
        }
        for (int32_t place = core->nodes[node].begin; place < core->nodes[node].end; place++) {
            const tree_point *site = &core->points[place];
            size_t entry = (size_t)(count < last ? count : last);
            block->slots[entry] = site->index;
            count += square_to_node(&box, site->at) < reach &&
                     clients->kernels->fill_entry(&clients->arrays, tile, site->at, 1 / table->unit,
                                                  block->costs + TILE * entry);
        }
    }
    return count;
}

static int64_t fill_block(void *context, int32_t index)
{
    tile_table *table = context;
    tile_block *block = &table->blocks[index];
    if (table->rooms[index].is_filled) {
        return 1;
    }
    for (int32_t tile = 0; tile < block->tile_count; tile++) {
        block->starts[tile + 1] =
            fill_tile(table, index, block->first_tile + tile, block->starts[tile]);
    }
    int32_t count = block->starts[block->tile_count];
    table->rooms[index].is_filled = count < table->rooms[index].entries;
    return 500 * (int64_t)block->tile_count + 60 * (int64_t)count;
}

/* Makes room for somewhat more entries than the block last counted. */
static dc_status reserve_entries(tile_table *table, int32_t index)
{
    tile_block *block = &table->blocks[index];
    block_room *room = &table->rooms[index];
    int32_t count = block->starts[block->tile_count];
    if (count < room->entries) {
        return DC_OK;
    }
    int32_t entries = count + count / 2 + 1;
    arena_release(&table->memory, block->costs);
    room->entries = 0;
    block->costs = ARENA_NEW(&table->memory, float, (TILE + 1) * (size_t)entries);
    TRY(arena_check(&table->memory));
    block->slots = (int32_t *)(void *)(block->costs + TILE * (size_t)entries);
    room->entries = entries;
    return DC_OK;
}

static dc_status reserve_slots(tile_table *table, int32_t index, int32_t count)
{
    tile_block *block = &table->blocks[index];
    block_room *room = &table->rooms[index];
    if (count < room->slots) {
        return DC_OK;
    }
    size_t slots = (size_t)count + (size_t)count / 2 + 1;
    arena_release(&table->memory, block->savings);
    room->slots = 0;
    block->savings = ARENA_NEW(&table->memory, double, 4 * slots);
    TRY(arena_check(&table->memory));
    block->couplings = block->savings + slots;
    block->openings = (float *)(void *)(block->couplings + slots);
    block->sites = (int32_t *)(void *)(block->openings + slots);
    block->active = (active_entry *)(void *)(block->sites + slots);
    room->slots = (int32_t)slots;
    return DC_OK;
}

/* Gives each of the block's sites a slot. `slot_of` is 0 before and after, and else 1 + the slot.
 */
static dc_status number_slots(tile_table *table, int32_t index)
{
    tile_block *block = &table->blocks[index];
    int32_t entry_count = block->starts[block->tile_count];
    int32_t count = 0;
    for (int32_t entry = 0; entry < entry_count; entry++) {
        int32_t *slot = &table->slot_of[block->slots[entry]];
        *slot = *slot > 0 ? *slot : ++count;
    }
    dc_status status = reserve_slots(table, index, count);
    for (int32_t entry = 0; status != DC_OK && entry < entry_count; entry++) {
        table->slot_of[block->slots[entry]] = 0;
    }
    TRY(status);
    for (int32_t entry = 0; entry < entry_count; entry++) {
        int32_t slot = table->slot_of[block->slots[entry]] - 1;
        block->sites[slot] = block->slots[entry];
        block->slots[entry] = slot;
    }
    for (int32_t slot = 0; slot < count; slot++) {
        table->slot_of[block->sites[slot]] = 0;
    }
    block->slot_count = count;
    table->entry_count += entry_count;
    return DC_OK;
}

dc_status tiles_fill(tile_table *table, search_node *node, const int32_t *sites, int32_t count,
                     double unit)
{
    const tree_point *points = table->clients->arrays.space->site_tree.points;
    int32_t index = 0;
    int32_t pass = 0;
    TASK (node, index, pass) {
        table->unit = unit;
        table->entry_count = 0;
        for (int32_t i = 0; i < count; i++) {
            table->core.points[i] = points[sites[i]];
            table->core.points[i].index = i;
        }
        AWAIT(node_build_tree(node, &table->core, count));
        for (pass = 0; pass < 2; pass++) {
            for (index = 0; index < table->block_count; index++) {
                table->rooms[index].is_filled &= pass > 0;
                AWAIT(reserve_entries(table, index));
                YIELD_AFTER(node, table->rooms[index].entries);
            }
            AWAIT(node_share_loop(node, fill_block, table, table->block_count));
        }
        for (index = 0; index < table->block_count; index++) {
            AWAIT(number_slots(table, index));
            YIELD_AFTER(node, 6 * (int64_t)table->rooms[index].entries);
        }
    }
    return DC_OK;
}
