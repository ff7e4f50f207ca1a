/* A descent takes a node whole if it lies within the disc, so only the rim is read point by point.
 */
#include "costs/discs/index.h"

void disc_index_open(disc_index *index, arena *memory, const geometry *space, vector_unit unit)
{
    int32_t clients = space->client_tree.count;
    int32_t most = clients > space->site_tree.count ? clients : space->site_tree.count;
    *index = (disc_index){.space = space,
                          .kernels = CHOOSE_KERNELS(disc_kernels, unit),
                          .reaches = ARENA_NEW(memory, double, clients),
                          .shortest = ARENA_NEW(memory, double, tree_node_room(clients)),
                          .longest = ARENA_NEW(memory, double, tree_node_room(clients)),
                          .found = ARENA_NEW(memory, disc_block, most / BLOCK_PLACES + 2)};
}

/* ---- The level ---- */

/* The least squared distance that costs the level or more. Doubles from 0 up are in the order of
   their bits, so it bisects those. */
static double exact_reach(const geometry *space, double weight, double level)
{
    double ends[2] = {0, geometry_square_within(space, weight, level)};
    if (ends[1] == 0 || weight == 0) {
        return ends[1];
    }
    double near = lesser(ends[1], DBL_MAX) * (1 - 1e-10);
    ends[0] = weight * geometry_distance(space, near) < level ? near : 0;
    uint64_t bits[2];
    memcpy(bits, ends, sizeof bits);
    while (bits[1] - bits[0] > 1) {
        uint64_t middle = bits[0] + (bits[1] - bits[0]) / 2;
        double square = 0;
        memcpy(&square, &middle, sizeof square);
        bits[weight * geometry_distance(space, square) >= level] = middle;
    }
    memcpy(ends, bits, sizeof bits);
    return ends[1];
}

static void span_reaches(disc_index *index)
{
    const point_tree *tree = &index->space->client_tree;
    for (int32_t node = 2 * tree->first_leaf - 1; node >= tree->first_leaf; node--) {
        index->shortest[node] = INFINITY;
        index->longest[node] = 0;
        for (int32_t place = tree->nodes[node].begin; place < tree->nodes[node].end; place++) {
            index->shortest[node] = lesser(index->shortest[node], index->reaches[place]);
            index->longest[node] = greater(index->longest[node], index->reaches[place]);
        }
    }
    for (size_t node = (size_t)tree->first_leaf - 1; node > 0; node--) {
        index->shortest[node] = lesser(index->shortest[2 * node], index->shortest[2 * node + 1]);
        index->longest[node] = greater(index->longest[2 * node], index->longest[2 * node + 1]);
    }
}

static double weight_at(const geometry *space, int32_t client)
{
    return space->weights[space->client_tree.points[client].index];
}

dc_status disc_set_level(disc_index *index, search_node *node, double level)
{
    const geometry *space = index->space;
    int32_t client = 0;
    TASK (node, client) {
        for (client = 0; client < space->client_tree.count; client++) {
            if (client > 0 && weight_at(space, client) == weight_at(space, client - 1)) {
                index->reaches[client] = index->reaches[client - 1];
                continue;
            }
            index->reaches[client] = exact_reach(space, weight_at(space, client), level);
            YIELD_AFTER(node, 400);
        }
        span_reaches(index);
    }
    return DC_OK;
}

/* ---- Discs ---- */

/* Places come in rising order. found[0] is a block before all others. */
static inline disc_block *mark(disc_block *last, int32_t first, uint32_t mask)
{
    if (mask != 0 && last->first != first) {
        *++last = (disc_block){first, 0};
    }
    last->mask |= mask;
    return last;
}

/* `reaches` is by place, or with a stride of 0 the same for all; null takes every point. */
static inline disc_block *mark_node(disc_block *last, const point_tree *tree, const tree_node *box,
                                    const double at[3], const double *reaches, size_t stride)
{
    for (int32_t begin = box->begin; begin < box->end;) {
        int32_t first = begin & -BLOCK_PLACES;
        int32_t end = box->end < first + BLOCK_PLACES ? box->end : first + BLOCK_PLACES;
        uint32_t mask = reaches == NULL ? UINT32_MAX >> (BLOCK_PLACES - (end - begin)) : 0;
        for (int32_t place = end - 1; reaches != NULL && place >= begin; place--) {
            mask = 2 * mask +
                   (square_between(tree->points[place].at, at) < reaches[stride * (size_t)place]);
        }
        last = mark(last, first, mask << (begin - first));
        begin = end;
    }
    return last;
}

static inline __attribute__((always_inline)) disc
find_disc(disc_index *index, const point_tree *tree, const double at[3], const double *reaches,
          const double *shortest, const double *longest, size_t stride)
{
    disc_block *last = index->found;
    *last = (disc_block){-1, 0};
    int64_t visits = 0;
    tree_walk walk;
    tree_walk_begin(&walk);
    for (; walk.count > 0; visits++) {
        int32_t node = walk.waiting[--walk.count];
        const tree_node *box = &tree->nodes[node];
        if (square_to_node(box, at) >= longest[stride * (size_t)node]) {
            continue;
        }
        if (square_across_node(box, at) < shortest[stride * (size_t)node]) {
            last = mark_node(last, tree, box, at, NULL, 0);
        } else if (tree_is_leaf(tree, node)) {
            last = mark_node(last, tree, box, at, reaches, stride);
        } else {
            walk.waiting[walk.count++] = 2 * node + 1;
            walk.waiting[walk.count++] = 2 * node;
        }
    }
    int32_t count = (int32_t)(last - index->found);
    index->work += 16 * visits + 2 * (int64_t)count;
    return (disc){index->found + 1, count};
}

disc disc_of_site(disc_index *index, int32_t site)
{
    const geometry *space = index->space;
    return find_disc(index, &space->client_tree, space->site_tree.points[site].at, index->reaches,
                     index->shortest, index->longest, 1);
}

disc disc_of_client(disc_index *index, int32_t client)
{
    const geometry *space = index->space;
    const double *reach = &index->reaches[client];
    return find_disc(index, &space->site_tree, space->client_tree.points[client].at, reach, reach,
                     reach, 0);
}

/* ---- Cells ---- */

int32_t disc_cut_cells(const disc_index *index, const point_tree *tree, double fineness,
                       int32_t *starts)
{
    bool of_clients = tree->points == index->space->client_tree.points;
    int32_t count = 0;
    tree_walk walk;
    tree_walk_begin(&walk);
    while (walk.count > 0) {
        int32_t node = walk.waiting[--walk.count];
        const tree_node *box = &tree->nodes[node];
        double widest = fineness * fineness * index->shortest[of_clients ? node : 1];
        if (box->begin < box->end && square_between(box->low, box->high) <= widest) {
            starts[count++] = box->begin;
        } else if (!tree_is_leaf(tree, node)) {
            walk.waiting[walk.count++] = 2 * node + 1;
            walk.waiting[walk.count++] = 2 * node;
        } else if (box->begin < box->end) {
            /* A leaf's points are in no order, so its cells only have the right number. */
            int32_t size = box->end - box->begin;
            double wanted = ceil(square_between(box->low, box->high) / greater(widest, DBL_MIN));
            int32_t cells = (int32_t)greater(lesser(wanted, size), 1);
            for (int32_t cell = 0; cell < cells; cell++) {
                starts[count++] = box->begin + cell * size / cells;
            }
        }
    }
    starts[count] = tree->count;
    return count;
}

int32_t disc_middle_place(const point_tree *tree, int32_t begin, int32_t end)
{
    double mean[3] = {0};
    for (int32_t place = begin; place < end; place++) {
        for (int axis = 0; axis < 3; axis++) {
            mean[axis] += tree->points[place].at[axis] / (end - begin);
        }
    }
    int32_t best = begin;
    for (int32_t place = begin + 1; place < end; place++) {
        if (square_between(tree->points[place].at, mean) <
            square_between(tree->points[best].at, mean)) {
            best = place;
        }
    }
    return best;
}

/* ---- Tables ---- */

void disc_table_open(disc_table *table, arena *memory, int32_t most_lines)
{
    *table = (disc_table){.owners = ARENA_NEW(memory, int32_t, most_lines),
                          .starts = ARENA_NEW(memory, size_t, most_lines + 1)};
}

dc_status disc_table_append(disc_table *table, arena *memory, int32_t owner, disc points,
                            const uint32_t *allowed)
{
    size_t end = table->starts[table->count];
    TRY(ARENA_RESERVE(memory, table->blocks, table->capacity, end + (size_t)points.count + 1));
    for (int32_t i = 0; i < points.count; i++) {
        disc_block block = points.blocks[i];
        block.mask &= allowed != NULL ? allowed[block.first / BLOCK_PLACES] : UINT32_MAX;
        table->blocks[end] = block;
        end += block.mask != 0;
    }
    table->owners[table->count++] = owner;
    table->starts[table->count] = end;
    return DC_OK;
}
