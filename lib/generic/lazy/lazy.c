/* The tuned search for a function known only by its values: it asks for as few gains as it can.

   A set scores at most the end's score plus the gains of its flips, so the best few gains bound the
   node; with rows, their knapsack bound does. A candidate that cannot lift that bound over the
   cutoff leaves the list. Before the search branches on the best candidate, the bounder looks into
   that child itself, as most children close at once and need not become nodes. A small
   child it searches to the end. */
#include "generic/bound/bound.h"
#include "generic/lazy/constrained.h"
#include "generic/lazy/frames.h"
#include "generic/lazy/probe.h"
#include "numeric/reals.h"

/* After so many refreshes of only the best candidates, one of all is cheaper than more scans. */
enum {
    PICKY_REFRESHES = 4
};

/* A child with at most so many flips left, and candidates, is searched without making nodes, once
   there have been so many nodes. Only nodes can be shared among threads or kept in a checkpoint,
   and a search that is slow with few nodes has its cost in the function. */
enum {
    SMALL_FLIPS = 4,
    SMALL_LIST = 64,
    MANY_NODES = 64
};

typedef struct lazy {
    arena memory;
    frames *frames;
    bool entered;       /* the top frame is this node's, or a probe's */
    bool probing;       /* the top frame is tight, and a look at its first child was paused */
    double child_bound; /* of the child that is being probed */
} lazy;

/* How many flips a set of the interval makes. */
typedef struct flip_range {
    int32_t fewest;
    int32_t most;
} flip_range;

static dc_status open_lazy(void *workspace, search_node *node)
{
    return node_workspace(node, &frames_type, &((lazy *)workspace)->frames);
}

static const workspace_type lazy_type = {sizeof(lazy), open_lazy, NULL};

/* How many frames lie above the node's own. */
static int32_t probe_depth(const frames *own)
{
    return frames_top(own)->depth - own->path.count;
}

static flip_range flips_left(const frames *own, const dc_interval *interval)
{
    flip_range range = {interval_fewest_to_add(interval), interval_most_to_add(interval)};
    if (own->end == END_TOP) {
        int32_t free_count = interval_free_count(interval);
        range = (flip_range){free_count - range.most, free_count - range.fewest};
    }
    int32_t probed = probe_depth(own);
    return (flip_range){range.fewest > probed ? range.fewest - probed : 0, range.most - probed};
}

/* Removes candidates whose gain is at most `limit` from the ordered end of the list, keeping at
   least `kept`. Returns the best gain among them. */
static double drop_up_to(frame *holder, const heap_entry *candidates, int32_t kept, double limit)
{
    int32_t count = holder->count;
    kept = kept > holder->unsorted ? kept : holder->unsorted;
    while (count > kept && candidate_gain(candidates[count - 1]) <= limit) {
        count--;
    }
    double best_dropped = count < holder->count ? candidate_gain(candidates[count]) : -INFINITY;
    holder->count = count;
    return best_dropped;
}

/* The best `wanted` candidates lie among so many. */
static int32_t window_of(const frame *holder, int32_t wanted)
{
    return holder->count - holder->unsorted > wanted ? holder->unsorted + wanted : holder->count;
}

static int32_t count_picks(frame *holder, const heap_entry *candidates, flip_range range)
{
    if (range.fewest == range.most) {
        return range.most;
    }
    if (range.fewest == 0) {
        /* Any set does as well without a flip that gains nothing. */
        drop_up_to(holder, candidates, 0, 0);
    }
    int32_t positive = 0;
    for (int32_t place = window_of(holder, range.most) - 1; place >= 0; place--) {
        positive += candidate_gain(candidates[place]) > 0;
    }
    return positive < range.fewest ? range.fewest : positive > range.most ? range.most : positive;
}

/* Gathers the best candidates at the front, and returns the gain of the weakest of them. */
static double gather_best(frame *holder, heap_entry *candidates, int32_t picks)
{
    if (holder->unsorted == 0) {
        return candidate_gain(candidates[picks - 1]);
    }
    heap best = {candidates, picks};
    heap_build(&best);
    int32_t end = window_of(holder, picks);
    holder->unsorted = holder->unsorted > picks ? holder->unsorted : picks;
    for (int32_t place = picks; place < end; place++) {
        if (candidates[place].key < candidates[0].key) {
            heap_entry weakest = candidates[0];
            heap_sink(&best, 0, candidates[place]);
            candidates[place] = weakest;
            holder->unsorted = holder->unsorted > place ? holder->unsorted : place + 1;
        }
    }
    return candidate_gain(candidates[0]);
}

static assessment assess(const frames *own, const search_node *node, flip_range range)
{
    frame *top = frames_top(own);
    heap_entry *candidates = frame_candidates(own, top);
    int32_t picks = count_picks(top, candidates, range);
    if (picks > top->count || picks == 0) {
        return (assessment){picks == 0 ? top->score : -INFINITY, 0};
    }
    double weakest = gather_best(top, candidates, picks);
    if (weakest == -INFINITY) {
        return (assessment){-INFINITY, 0};
    }
    double bound = top->score;
    double magnitude = fabs(bound);
    for (int32_t place = 0; place < picks; place++) {
        bound += candidate_gain(candidates[place]);
        magnitude += fabs(candidate_gain(candidates[place]));
    }
    bound += rounding_error(picks + 16, magnitude);
    if (bound > node->cutoff && bound < INFINITY) {
        /* Another candidate joins the picks, or takes the place of the weakest. */
        double others = bound - (picks == range.most ? weakest : lesser(weakest, 0));
        double limit = node->cutoff - others - rounding_error(2, fabs(node->cutoff) + fabs(others));
        top->dropped = greater(top->dropped, others + drop_up_to(top, candidates, picks, limit));
    }
    return (assessment){bound, picks};
}

/* Plans the refresh that is most likely to close the frame; none once the picks are all fresh. */
static bool plan_refresh(frames *own, const search_node *node, assessment found)
{
    const frame *top = frames_top(own);
    if (top->refreshes == 0) {
        /* Whatever gains more than an even share of what is missing would keep the frame open. */
        return frames_plan_refresh(own, found.picks, (node->cutoff - top->score) / found.picks) > 0;
    }
    if (frames_plan_refresh(own, found.picks, INFINITY) == 0) {
        return false;
    }
    return top->refreshes <= PICKY_REFRESHES || frames_plan_refresh(own, top->count, INFINITY) > 0;
}

/* A frame that stays open is worth sorting: its children then look only at its head. */
static void put_best_first(frames *own, assessment found)
{
    frames_sort(own);
    if (frames_top(own)->unsorted > 0) {
        heap_entry *candidates = frame_candidates(own, frames_top(own));
        int32_t place = place_of_best(candidates, found.picks);
        heap_entry best = candidates[place];
        candidates[place] = candidates[0];
        candidates[0] = best;
    }
}

/* Refreshes the top frame until it closes or its picks are fresh, and offers what is complete. */
static dc_status tighten(frames *own, search_node *node, assessment *found)
{
    flip_range range = flips_left(own, node->interval);
    const frame *top = frames_top(own);
    do {
        TRY(frames_refresh(own, node));
        *found = assess(own, node, range);
    } while (found->bound > node->cutoff && found->picks > 0 && plan_refresh(own, node, *found));
    if (found->bound > node->cutoff && found->picks > 1) {
        put_best_first(own, *found);
    }
    if (found->bound > node->cutoff && found->picks == 0) {
        /* Only the end itself is left, and it is no better than the best once it is offered. */
        TRY(frames_offer(own, node, -1, found->bound));
        found->bound = lesser(found->bound, node->best.score);
    } else if (found->bound > node->cutoff && found->picks == 1) {
        TRY(frames_offer(own, node, frame_candidates(own, top)[0].element, found->bound));
    }
    found->bound = greater(found->bound, top->dropped);
    return DC_OK;
}

static int32_t flip_side(const frames *own)
{
    return own->end == END_TOP ? DC_OUT : DC_IN;
}

/* The top frame's first candidate is in no set that scores above `bound`, which closes. */
static void discard_first(frames *own, search_node *node, double bound)
{
    frame *top = frames_top(own);
    int32_t element = frame_candidates(own, top)[0].element;
    frame_remove_first(top);
    if (probe_depth(own) == 0) {
        node_fix_by_bound(node, element, opposite_side(flip_side(own)), bound);
    } else {
        top->dropped = greater(top->dropped, bound);
    }
}

/* Discards the top frame's first candidate at a glance, or else moves into its child. */
static dc_status probe(lazy *search, search_node *node)
{
    frames *own = search->frames;
    size_t frame_count = own->count;
    int32_t element = frame_candidates(own, frames_top(own))[0].element;
    cursor_flip(own->path.cursor, element);
    double bound = INFINITY;
    dc_status status = lazy_glance(own, node, flips_left(own, node->interval).most - 1, &bound);
    search->probing = status != DC_OK && own->count == frame_count;
    if (own->count == frame_count) {
        cursor_flip(own->path.cursor, element);
        if (status == DC_OK) {
            discard_first(own, node, bound);
        }
    }
    return status;
}

static bool is_small(const frames *own, const search_node *node, assessment found)
{
    const frame *top = frames_top(own);
    return node->number > MANY_NODES && found.picks > 0 &&
           flips_left(own, node->interval).most <= SMALL_FLIPS && top->count <= SMALL_LIST &&
           frames_have_room(own, node);
}

/* Runs with the cursor on the top frame's set. */
static dc_status search_frames(lazy *own, search_node *node)
{
    frames *stack = own->frames;
    int32_t side = flip_side(stack);
    TRY(own->probing ? probe(own, node) : DC_OK);
    for (;;) {
        assessment found = {0};
        TRY(tighten(stack, node, &found));
        const frame *top = frames_top(stack);
        int32_t depth = probe_depth(stack);
        own->child_bound = depth == 1 ? found.bound : own->child_bound;
        if (depth == 0) {
            node_bound(node, found.bound);
            if (node->closed || found.picks == 0) {
                return DC_OK;
            }
            if (found.picks == 1 || !frames_have_room(stack, node)) {
                node_suggest(node, frame_candidates(stack, top)[0].element, side);
                return DC_OK;
            }
        } else if (found.bound <= node->cutoff) {
            cursor_flip(stack->path.cursor, top->entered_by);
            stack->count--;
            discard_first(stack, node, found.bound);
            continue;
        } else if (!is_small(stack, node, found)) {
            node_suggest(node, top[1 - depth].entered_by, side);
            node_bound_child(node, side, own->child_bound);
            return DC_OK;
        }
        TRY(probe(own, node));
    }
}

/* Other parts share the cursor, so it goes back to the node's end even for a pause. */
static dc_status bound_by_sizes(lazy *own, search_node *node)
{
    frames *stack = own->frames;
    for (int32_t below = probe_depth(stack) - 1; below >= 0; below--) {
        cursor_flip(stack->path.cursor, frames_top(stack)[-below].entered_by);
    }
    dc_status status = search_frames(own, node);
    for (int32_t below = 0; below < probe_depth(stack); below++) {
        cursor_flip(stack->path.cursor, frames_top(stack)[-below].entered_by);
    }
    /* A child knows a frame by its last flip, which identifies only the first probe's. */
    while (status == DC_OK && probe_depth(stack) > 1) {
        stack->count--;
    }
    return status;
}

static dc_status bound_lazily(search_node *node)
{
    lazy *own = NULL;
    TRY(node_workspace(node, &lazy_type, &own));
    own->entered &= node->resumed;
    for (bool finished = false; !finished; own->entered = false) {
        if (!own->entered) {
            TRY(node_settle(node));
            if (node->closed) {
                break;
            }
            own->probing = false;
            TRY(frames_enter(own->frames, node));
            own->entered = true;
        }
        finished = own->frames->count == 0 || node->interval->constraints.count == 0;
        if (own->frames->count == 0) {
            TRY(node_run_part(node, &khachaturov_part));
        } else {
            TRY(finished ? bound_by_sizes(own, node)
                         : lazy_bound_with_rows(own->frames, node, &finished));
        }
    }
    return DC_OK;
}

const part lazy_part = {.name = "lazy", .role = PART_BOUNDER, .run = bound_lazily};
