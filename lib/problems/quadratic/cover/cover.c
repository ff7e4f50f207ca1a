/* The conflict cover: an inner search that bounds by cliques of elements that are not worth taking
   together, as solvers for the maximum-weight clique do (Kumlander, 2004; Jiang, Li and Manya,
   2017). lanes.h says why such a clique cover is a bound.

   Cliques are built only until their weight reaches what a better set needs. Such a set then has
   one of the elements left over, so only those are branched on. */
#include "problems/quadratic/cover/cover.h"

#include "engine/subsearch.h"
#include "numeric/reals.h"
#include "problems/quadratic/cover/frames.h"

enum {
    FRAME_WORK = 1024,
    UNLIMITED = 1 << 30
};

typedef struct cover_search {
    arena memory;
    cover_frames *frames;
    int32_t most_depth;
    int32_t target; /* a set is of no interest unless it is worth more */
    int32_t *items; /* S, and then the elements taken on the way to the top frame */
    int32_t in_count;
    int64_t node_number; /* of the node that the first frame describes, or 0 */
} cover_search;

static dc_status open_search(void *workspace, search_node *node)
{
    cover_search *search = workspace;
    search->items = ARENA_NEW(&search->memory, int32_t, node->oracle->n);
    return node_workspace(node, &cover_frames_type, &search->frames);
}

static const workspace_type search_type = {sizeof(cover_search), open_search, NULL};

static double bound_for(const cover_search *search, const search_node *node, int32_t worth)
{
    double offset = search->frames->offset;
    double added = worth * search->frames->scale;
    return offset + added + (node->oracle->unit != 0 ? 0 : rounding_error(2, fabs(offset) + added));
}

/* Raises the target to the greatest worth whose bound is within the cutoff. It never falls, not
   even with the accuracy, as it bounds all that has been passed over. */
static void raise_target(cover_search *search, const search_node *node)
{
    double room = (node->cutoff - search->frames->offset) / search->frames->scale;
    int32_t target = (int32_t)floor(greater(-1, lesser(room, UNLIMITED)));
    target -= target >= 0 && bound_for(search, node, target) > node->cutoff;
    /* If that is still too high, the scale is lost in the rounding of the offset. */
    if (target > search->target && bound_for(search, node, target) <= node->cutoff) {
        search->target = target;
    }
}

/* Covers a frame's gains with cliques of at most this weight in all, and returns their weight. */
static int32_t cover_gains(const cover_search *search, cover_frame *frame, int32_t weight)
{
    const penalty_table *table = &frame->table;
    cover_task task = {table->lines, frame->gains, table->words, table->step, weight};
    return search->frames->kernels->cover(&task, frame->branches);
}

/* Returns how many there are. */
static int32_t find_branches(const cover_search *search, cover_frame *frame)
{
    cover_gains(search, frame, search->target - frame->worth);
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

/* Moves the last branch out of the frame at this depth, and into a new one on top of it. */
static void descend(cover_search *search, int32_t depth, int32_t place)
{
    const cover_frames *frames = search->frames;
    cover_frame *parent = &frames->stack[depth];
    cover_frame *child = parent + 1;
    search->items[search->in_count + depth] = parent->table.elements[place];
    child->table = parent->table;
    child->worth = parent->worth + cover_read(frames, parent->gains, place);
    parent->branches[place / WORD_LANES] ^= (uint64_t)1 << (unsigned)(place % WORD_LANES);
    cover_write(frames, parent->gains, place, 0);
    frames->kernels->subtract(parent->gains, cover_line(frames, &parent->table, place),
                              parent->table.words, child->gains);
}

static void expand(const cover_search *search, int32_t depth)
{
    cover_frame *frame = &search->frames->stack[depth];
    if (depth == search->most_depth) {
        memset(frame->branches, 0, sizeof frame->branches);
    } else if (find_branches(search, frame) >= tuning.cover_packed_branches &&
               cover_frames_pack(search->frames, frame)) {
        find_branches(search, frame);
    }
}

static dc_status offer(const cover_search *search, search_node *node, int32_t depth)
{
    return node_offer(node, search->items, search->in_count + depth,
                      bound_for(search, node, search->frames->stack[depth].worth));
}

static dc_status choose_child(void *state, search_node *node, subtree *child)
{
    const cover_search *search = state;
    const cover_frame *first = search->frames->stack;
    int32_t place = last_branch(first);
    if (place < 0) {
        node_bound(node, bound_for(search, node, search->target));
    } else {
        child->element = first->table.elements[place];
        child->side = DC_IN;
    }
    return DC_OK;
}

static dc_status search_child(void *state, search_node *node, subtree *child)
{
    cover_search *search = state;
    const cover_frame *stack = search->frames->stack;
    int32_t depth = 0;
    int32_t place = 0;
    TASK (node, depth) {
        do {
            place = last_branch(&stack[depth]);
            if (place < 0) {
                depth--;
                continue;
            }
            descend(search, depth++, place);
            if (stack[depth].worth > search->target) {
                AWAIT(offer(search, node, depth));
                raise_target(search, node);
            }
            /* A set that still beats the target is spoilt by the rounding or the constraints. */
            if (!subtree_visit(node, child, depth, FRAME_WORK) ||
                stack[depth].worth > search->target || depth == COVER_DEPTH) {
                return DC_OK;
            }
            expand(search, depth);
            YIELD_AFTER(node, FRAME_WORK);
        } while (depth > 0);
    }
    child->searched = true;
    child->bound = bound_for(search, node, search->target);
    return DC_OK;
}

/* Fills the first frame. The rest of a node that has just handed a child back keeps the parent's,
   less the elements that are no longer free: on dense data a new table costs as much as a child. */
static dc_status load_node(cover_search *search, const search_node *node,
                           const quadratic_view *view, bool *loaded)
{
    const dc_interval *interval = node->interval;
    cover_frame *first = search->frames->stack;
    *loaded = node->level > 0 && search->node_number == node->parent_number &&
              search->in_count == interval->now.in_count;
    search->node_number = 0;
    for (int32_t place = 0; *loaded && place < first->table.count; place++) {
        if (!interval_is_free(interval, first->table.elements[place])) {
            cover_write(search->frames, first->gains, place, 0);
        }
    }
    return *loaded ? DC_OK : cover_frames_load(search->frames, node, view, loaded);
}

static dc_status search_by_cliques(search_node *node)
{
    static const subsearch_ops ops = {choose_child, search_child};
    cover_search *search = NULL;
    TRY(node_workspace(node, &search_type, &search));
    cover_frame *first = search->frames->stack;
    const quadratic_view *view = NULL;
    bool loaded = false;
    TASK (node, view) {
        AWAIT(quadratic_view_of(node, &view));
        AWAIT(load_node(search, node, view, &loaded));
        if (!loaded) {
            return DC_OK;
        }
        search->in_count = node->interval->now.in_count;
        memcpy(search->items, node->interval->order, (size_t)search->in_count * sizeof(int32_t));
        search->most_depth = interval_most_to_add(node->interval);
        search->target = -1;
        AWAIT(offer(search, node, 0));
        raise_target(search, node);
        node_bound(node, bound_for(search, node, cover_gains(search, first, UNLIMITED)));
        if (!node->closed && search->target >= 0) {
            find_branches(search, first);
            AWAIT(subsearch_run(node, &ops, search));
            search->node_number = node->suggested && node->split.first == DC_OUT ? node->number : 0;
        }
    }
    return DC_OK;
}

const part conflict_cover_part = {
    .name = "conflict-cover", .role = PART_SUBSEARCH, .run = search_by_cliques};
