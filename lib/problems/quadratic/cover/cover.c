/* The conflict cover: bounds a node by cliques of elements that are not worth taking together, as
   solvers for the maximum-weight clique do (Kumlander, 2004; Jiang, Li and Manya, 2017). See
   lanes.h for why a cover is a bound.

   Cliques are built only until their weight reaches what a better set needs. Such a set then has
   one of the elements left over, so only those are branched on. Their subtrees are searched here,
   on lanes; one that proves large, or has a set that the rounding or the constraints spoil, becomes
   a node of the solver. */
#include "problems/quadratic/cover/cover.h"

#include "numeric/reals.h"
#include "problems/quadratic/cover/frames.h"

enum {
    PACK_FROM = 16, /* so many branches repay a table of their own */
    FRAMES_A_POLL = 64,

    /* A child is left to the solver once one of its own children takes so many frames. Its first is
       mostly its largest, so little is wasted. */
    GRANDCHILD_FRAMES = 2048,
    NODE_FRAMES = 1 << 16, /* after so many, the next child is left to the solver in any case */
    UNLIMITED = 1 << 30
};

typedef struct cover_search {
    arena memory;
    cover_frames *frames;
    bool running;
    int32_t depth;
    int32_t most_depth;
    int32_t target; /* a set is of no interest unless it is worth more */
    int32_t *items; /* S, and then the elements taken on the way to the top frame */
    int32_t *taken;
    int64_t visited; /* frames at this node */
    int64_t grandchild_start;
} cover_search;

static dc_status open_search(void *workspace, search_node *node)
{
    cover_search *own = workspace;
    own->items = ARENA_NEW(&own->memory, int32_t, node->oracle->n);
    return node_workspace(node, &cover_frames_type, &own->frames);
}

static const workspace_type search_type = {sizeof(cover_search), open_search, NULL};

static double bound_for(const cover_search *own, const search_node *node, int32_t worth)
{
    double offset = own->frames->offset;
    double added = worth * own->frames->scale;
    return offset + added + (node->oracle->unit != 0 ? 0 : rounding_error(2, fabs(offset) + added));
}

/* The greatest worth whose bound is within the cutoff, or -1. */
static void aim(cover_search *own, const search_node *node)
{
    double room = (node->cutoff - own->frames->offset) / own->frames->scale;
    own->target = (int32_t)floor(greater(-1, lesser(room, UNLIMITED)));
    if (own->target >= 0 && bound_for(own, node, own->target) > node->cutoff) {
        own->target--;
    }
    if (own->target >= 0 && bound_for(own, node, own->target) > node->cutoff) {
        own->target = -1; /* the scale is lost in the rounding of the offset */
    }
}

static int32_t cover_frame_within(const cover_search *own, const cover_frame *frame, int32_t budget,
                                  uint64_t *left)
{
    const penalty_table *table = &frame->table;
    cover_task task = {table->lines, frame->gains, table->words, table->step, budget};
    return own->frames->kernels->cover(&task, left);
}

/* Returns how many there are. */
static int32_t find_branches(const cover_search *own, cover_frame *frame)
{
    cover_frame_within(own, frame, own->target - frame->worth, frame->branches);
    int32_t count = 0;
    for (int32_t word = 0; word < frame->table.words; word++) {
        count += frame->branches[word] != 0 ? __builtin_popcountll(frame->branches[word]) : 0;
    }
    return count;
}

/* The place of the branch with the largest gain, or -1. */
static int32_t last_branch(const cover_frame *frame)
{
    for (int32_t word = frame->table.words - 1; word >= 0; word--) {
        if (frame->branches[word] != 0) {
            return word * WORD_LANES + WORD_LANES - 1 - __builtin_clzll(frame->branches[word]);
        }
    }
    return -1;
}

/* Moves a branch out of the top frame, and into a new one on top of it. */
static cover_frame *descend(cover_search *own, int32_t place)
{
    const cover_frames *frames = own->frames;
    cover_frame *parent = &frames->stack[own->depth];
    cover_frame *child = parent + 1;
    own->taken[own->depth++] = parent->table.elements[place];
    child->table = parent->table;
    child->worth = parent->worth + cover_read(frames, parent->gains, place);
    parent->branches[place / WORD_LANES] ^= (uint64_t)1 << (unsigned)(place % WORD_LANES);
    cover_write(frames, parent->gains, place, 0);
    frames->kernels->subtract(parent->gains, cover_line(frames, &parent->table, place),
                              parent->table.words, child->gains);
    own->visited++;
    own->grandchild_start = own->depth <= 2 ? own->visited : own->grandchild_start;
    return child;
}

static void prepare(const cover_search *own, cover_frame *frame)
{
    if (own->depth == own->most_depth) {
        memset(frame->branches, 0, sizeof frame->branches);
    } else if (find_branches(own, frame) >= PACK_FROM && cover_frames_pack(own->frames, frame)) {
        find_branches(own, frame);
    }
}

static dc_status offer(cover_search *own, search_node *node, int32_t worth)
{
    int32_t count = (int32_t)(own->taken - own->items) + own->depth;
    TRY(node_offer(node, own->items, count, bound_for(own, node, worth)));
    aim(own, node);
    return DC_OK;
}

/* Searches until the node closes, or suggests the child that is to be left to the solver. */
static dc_status search(cover_search *own, search_node *node)
{
    for (;;) {
        if (own->visited % FRAMES_A_POLL == 0) {
            TRY(node_poll(node));
        }
        int32_t place = last_branch(&own->frames->stack[own->depth]);
        if (place < 0 && own->depth == 0) {
            node_bound(node, bound_for(own, node, own->target));
            return DC_OK;
        }
        if (place < 0) {
            if (--own->depth == 0) {
                node_fix_by_bound(node, own->taken[0], DC_OUT, bound_for(own, node, own->target));
            }
            continue;
        }
        cover_frame *child = descend(own, place);
        if (child->worth > own->target) {
            TRY(offer(own, node, child->worth));
        }
        if (child->worth > own->target || own->depth == COVER_DEPTH ||
            own->visited - own->grandchild_start > GRANDCHILD_FRAMES ||
            (own->depth == 1 && own->visited > NODE_FRAMES)) {
            node_suggest(node, own->taken[0], DC_IN);
            return DC_OK;
        }
        prepare(own, child);
    }
}

/* Bounds the whole node, and says in `running` whether to search it. */
static dc_status begin(cover_search *own, search_node *node)
{
    const quadratic_view *view = NULL;
    bool loaded = false;
    TRY(quadratic_view_of(node, &view));
    TRY(cover_frames_load(own->frames, node, view, &loaded));
    if (!loaded) {
        return DC_OK;
    }
    int32_t in_count = node->interval->now.in_count;
    memcpy(own->items, node->interval->order, (size_t)in_count * sizeof *own->items);
    own->taken = own->items + in_count;
    own->most_depth = interval_most_to_add(node->interval);
    own->depth = 0;
    own->visited = 0;
    TRY(offer(own, node, 0));
    cover_frame *first = own->frames->stack;
    node_bound(node,
               bound_for(own, node, cover_frame_within(own, first, UNLIMITED, first->branches)));
    own->running = !node->closed && own->target >= 0;
    if (own->running) {
        find_branches(own, first);
    }
    return DC_OK;
}

static dc_status bound_by_cover(search_node *node)
{
    cover_search *own = NULL;
    TRY(node_workspace(node, &search_type, &own));
    own->running &= node->resumed;
    if (!own->running) {
        TRY(begin(own, node));
    }
    if (own->running) {
        TRY(search(own, node));
    }
    own->running = false;
    return DC_OK;
}

const part conflict_cover_part = {
    .name = "conflict-cover", .role = PART_BOUNDER, .run = bound_by_cover};
