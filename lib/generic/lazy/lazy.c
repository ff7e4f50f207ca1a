/* The lazy search, for a function known only by its values: it asks for as few gains as it can.

   By submodularity a set X of [S, T] scores at most f(S) plus the gains at S of its other members
   (Nemhauser and Wolsey, 1981), and likewise from T. So the best few gains bound the node; under
   constraints, their knapsack bound does. Stale gains are upper bounds, and are refreshed only
   while that could close the node. A candidate that cannot lift the bound over the cutoff leaves
   the list.

   It is an inner search: most children close at their first refresh, and need not become nodes. */
#include "dual/knapsack.h"
#include "engine/subsearch.h"
#include "generic/bound/bound.h"
#include "generic/lazy/budget.h"

enum {
    PROBE_FLIPS = 4, /* a probe keeps so many of the best gains in registers */
    PROBE_WORK = 512
};

/* ---- The bound of a frame, under a range of sizes ---- */

/* The candidates that make up the bound are the frame's first `picks`. */
typedef struct frame_bound {
    double bound;
    int32_t picks;
} frame_bound;

/* How many flips a set of the interval makes. */
typedef struct flip_range {
    int32_t fewest;
    int32_t most;
} flip_range;

/* How many frames lie above the node's own. */
static int32_t probe_depth(const lazy_frames *frames)
{
    return frames_top(frames)->depth - frames->path.count;
}

static flip_range flips_left(const lazy_frames *frames, const dc_interval *interval)
{
    flip_range range = {interval_fewest_to_add(interval), interval_most_to_add(interval)};
    if (frames->end == END_TOP) {
        int32_t free_count = interval_free_count(interval);
        range = (flip_range){free_count - range.most, free_count - range.fewest};
    }
    int32_t probed = probe_depth(frames);
    return (flip_range){range.fewest > probed ? range.fewest - probed : 0, range.most - probed};
}

/* Removes candidates whose gain is at most `limit` from the ordered end of the list, keeping at
   least `kept`. Returns the best gain among them. */
static double drop_up_to(lazy_frame *frame, const heap_entry *candidates, int32_t kept,
                         double limit)
{
    int32_t count = frame->count;
    kept = kept > frame->unsorted ? kept : frame->unsorted;
    while (count > kept && candidate_gain(candidates[count - 1]) <= limit) {
        count--;
    }
    double best_dropped = count < frame->count ? candidate_gain(candidates[count]) : -INFINITY;
    frame->count = count;
    return best_dropped;
}

/* The best `wanted` candidates lie among so many. */
static int32_t window_of(const lazy_frame *frame, int32_t wanted)
{
    return frame->count - frame->unsorted > wanted ? frame->unsorted + wanted : frame->count;
}

static int32_t count_picks(lazy_frame *frame, const heap_entry *candidates, flip_range range)
{
    if (range.fewest == range.most) {
        return range.most;
    }
    if (range.fewest == 0) {
        /* Any set does as well without a flip that gains nothing. */
        drop_up_to(frame, candidates, 0, 0);
    }
    int32_t positive = 0;
    for (int32_t place = window_of(frame, range.most) - 1; place >= 0; place--) {
        positive += candidate_gain(candidates[place]) > 0;
    }
    return selection_size(positive, range.fewest, range.most);
}

/* Gathers the best candidates at the front, and returns the gain of the weakest of them. */
static double gather_best(lazy_frame *frame, heap_entry *candidates, int32_t picks)
{
    if (frame->unsorted == 0) {
        return candidate_gain(candidates[picks - 1]);
    }
    heap best = {candidates, picks};
    heap_build(&best);
    int32_t end = window_of(frame, picks);
    frame->unsorted = frame->unsorted > picks ? frame->unsorted : picks;
    for (int32_t place = picks; place < end; place++) {
        if (candidates[place].key < candidates[0].key) {
            heap_entry weakest = candidates[0];
            heap_sink(&best, 0, candidates[place]);
            candidates[place] = weakest;
            frame->unsorted = frame->unsorted > place ? frame->unsorted : place + 1;
        }
    }
    return candidate_gain(candidates[0]);
}

static frame_bound bound_frame(const lazy_frames *frames, const search_node *node, flip_range range)
{
    lazy_frame *top = frames_top(frames);
    heap_entry *candidates = frame_candidates(frames, top);
    int32_t picks = count_picks(top, candidates, range);
    if (picks > top->count || picks == 0) {
        return (frame_bound){picks == 0 ? top->score : -INFINITY, 0};
    }
    double weakest = gather_best(top, candidates, picks);
    if (weakest == -INFINITY) {
        return (frame_bound){-INFINITY, 0};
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
    return (frame_bound){bound, picks};
}

/* Plans the refresh that is most likely to close the frame; none once the picks are all fresh. */
static bool plan_refresh(lazy_frames *frames, const search_node *node, frame_bound found)
{
    const lazy_frame *top = frames_top(frames);
    if (top->refreshes == 0) {
        /* Whatever gains more than an even share of what is missing would keep the frame open. */
        return frames_plan_refresh(frames, found.picks, (node->cutoff - top->score) / found.picks) >
               0;
    }
    if (frames_plan_refresh(frames, found.picks, INFINITY) == 0) {
        return false;
    }
    return top->refreshes <= tuning.lazy_partial_refreshes ||
           frames_plan_refresh(frames, top->count, INFINITY) > 0;
}

/* A frame that stays open is worth sorting: its children then look only at its head. */
static void put_best_first(lazy_frames *frames, frame_bound found)
{
    frames_sort(frames);
    if (frames_top(frames)->unsorted > 0) {
        heap_entry *candidates = frame_candidates(frames, frames_top(frames));
        int32_t place = place_of_best(candidates, found.picks);
        heap_entry best = candidates[place];
        candidates[place] = candidates[0];
        candidates[0] = best;
    }
}

/* Refreshes the top frame until it closes or its picks are fresh, and offers what is complete. */
static dc_status tighten(lazy_frames *frames, search_node *node, frame_bound *found)
{
    flip_range range = flips_left(frames, node->interval);
    const lazy_frame *top = frames_top(frames);
    TASK (node) {
        *found = bound_frame(frames, node, range);
        while (found->bound > node->cutoff && found->picks > 0 &&
               plan_refresh(frames, node, *found)) {
            AWAIT(frames_refresh(frames, node));
            *found = bound_frame(frames, node, range);
        }
        if (found->bound > node->cutoff && found->picks > 1) {
            put_best_first(frames, *found);
        } else if (found->bound > node->cutoff && found->picks == 1) {
            AWAIT(
                frames_offer(frames, node, frame_candidates(frames, top)[0].element, found->bound));
        } else if (found->bound > node->cutoff) {
            /* Only the end itself is left, and it is no better than the best once it is offered. */
            AWAIT(frames_offer(frames, node, -1, found->bound));
            found->bound = lesser(found->bound, node->best.score);
        }
    }
    found->bound = greater(found->bound, top->dropped);
    return DC_OK;
}

/* ---- Probes. A child's first refresh is made straight from its parent's sorted list, so a child
   that closes then never needs a frame, and the others start with a short one. ---- */

typedef struct child_probe {
    double score;
    int32_t flips;
    int32_t count; /* of fresh gains */
    double bound;
    double weakest; /* of the gains in the bound */
    bool grew;      /* a fresh gain is above its stale one */
} child_probe;

/* Lists the candidates that could keep the child open: the first few, and all that gain more than
   an even share of what is missing. Returns how many they are, or 0 if a probe does not suit. */
static int32_t list_leaders(lazy_frames *frames, const child_probe *probe, double cutoff)
{
    const lazy_frame *parent = frames_top(frames);
    const int32_t flips = probe->flips;
    if (parent->unsorted > 0 || flips < 1 || flips > PROBE_FLIPS || probe->score == -INFINITY) {
        return 0;
    }
    const heap_entry *rest = frame_candidates(frames, parent) + 1;
    const int32_t rest_count = parent->count - 1;
    const double share = (cutoff - probe->score) / flips;
    int32_t count = 0;
    for (; count < rest_count && (count < flips || candidate_gain(rest[count]) > share); count++) {
        frames->elements[count] = rest[count].element;
    }
    return count <= frames_batch(frames) ? count : 0;
}

/* Has no branch, as one on the gains would often be mispredicted. */
static inline void keep_if_among_best(double best[PROBE_FLIPS], double gain)
{
    for (int32_t rank = PROBE_FLIPS - 1; rank > 0; rank--) {
        best[rank] = greater(best[rank], lesser(best[rank - 1], gain));
    }
    best[0] = greater(best[0], gain);
}

/* Adds up the best gains, fresh or the parent's. None counts for less than 0, so the bound holds
   for fewer flips too. */
static void add_up_best(const lazy_frames *frames, const search_node *node, child_probe *probe)
{
    const lazy_frame *parent = frames_top(frames);
    const heap_entry *rest = frame_candidates(frames, parent) + 1;
    double best[PROBE_FLIPS] = {0};
    bool grew = false;
    int32_t place = 0;
    for (; place < probe->count; place++) {
        keep_if_among_best(best, frames->gains[place]);
        grew |= frames->gains[place] > candidate_gain(rest[place]);
    }
    for (; place < probe->count + probe->flips && place < parent->count - 1; place++) {
        keep_if_among_best(best, candidate_gain(rest[place]));
    }
    double gains = probe->flips * frames_noise(frames, node, probe->score);
    for (int32_t rank = 0; rank < probe->flips; rank++) {
        gains += best[rank];
    }
    probe->bound =
        probe->score + gains + rounding_error(probe->flips + 16, fabs(probe->score) + gains);
    probe->weakest = best[probe->flips - 1];
    probe->grew = grew;
}

/* Removes the top frame's candidates that fall short even beside the best of the others. */
static void drop_hopeless(lazy_frames *frames, const child_probe *probe, double cutoff)
{
    lazy_frame *child = frames_top(frames);
    heap_entry *candidates = frame_candidates(frames, child);
    double others = probe->bound - probe->weakest;
    double limit = cutoff - others - rounding_error(2, fabs(cutoff) + fabs(others));
    double best_dropped = -INFINITY;
    int32_t kept = 0;
    for (int32_t place = 0; place < probe->count; place++) {
        double gain = candidate_gain(candidates[place]);
        candidates[kept] = candidates[place];
        kept += gain > limit;
        best_dropped = greater(best_dropped, gain > limit ? -INFINITY : gain);
    }
    child->unsorted = kept;
    int32_t place = probe->count;
    while (place < child->count && candidate_gain(candidates[place]) > limit) {
        candidates[kept++] = candidates[place++];
    }
    if (place < child->count) {
        best_dropped = greater(best_dropped, candidate_gain(candidates[place]));
    }
    child->count = kept;
    child->dropped = greater(child->dropped, others + best_dropped);
}

/* Flips the top frame's first candidate. Either writes a bound that closes that child, or pushes
   the child's frame and writes INFINITY. */
static dc_status probe_child(lazy_frames *frames, search_node *node, double *bound)
{
    child_probe probe = {.bound = INFINITY};
    TASK (node, probe) {
        YIELD(node);
        end_path_push(&frames->path, frame_candidates(frames, frames_top(frames))[0].element);
        probe.flips = flips_left(frames, node->interval).most - 1;
        probe.score = frames_child_score(frames);
        AWAIT(frames_score(frames, node, &probe.score));
        probe.count = list_leaders(frames, &probe, node->cutoff);
        if (probe.count > 0) {
            AWAIT(node_cursor_gains(node, frames->path.cursor, frames->elements, probe.count,
                                    frames->gains));
            node_count_evaluations(node, probe.count);
            add_up_best(frames, node, &probe);
        }
        *bound = greater(probe.bound, frames_top(frames)->dropped);
        /* Only a frame can tell whether a gain that grew refutes the function. */
        if (*bound <= node->cutoff && !(probe.grew && node->oracle->declared_submodular)) {
            return DC_OK;
        }
        AWAIT(frames_push_child(frames, probe.score, probe.count));
        AWAIT(frames_store_gains(frames, node, 0, probe.count));
    }
    if (probe.bound > node->cutoff && probe.bound < INFINITY) {
        drop_hopeless(frames, &probe, node->cutoff);
        frames_sort(frames);
    }
    *bound = INFINITY;
    return DC_OK;
}

/* ---- The inner search ---- */

static dc_status choose_child(void *state, search_node *node, subtree *child)
{
    lazy_frames *frames = state;
    frame_bound found = {0};
    TASK (node, found) {
        AWAIT(tighten(frames, node, &found));
    }
    node_bound(node, found.bound);
    if (found.picks > 0) {
        child->element = frame_candidates(frames, frames_top(frames))[0].element;
        child->side = frames->end == END_TOP ? DC_OUT : DC_IN;
        child->most_work = found.picks > 1 && frames_have_room(frames, node) ? child->most_work : 0;
    }
    return DC_OK;
}

static bool is_small(const lazy_frames *frames, const search_node *node, frame_bound found)
{
    return node->number > tuning.lazy_inner_from_node && found.picks > 0 &&
           flips_left(frames, node->interval).most <= tuning.lazy_inner_flips &&
           frames_top(frames)->count <= tuning.lazy_inner_candidates &&
           frames_have_room(frames, node);
}

/* Takes the cursor back to the node. The child's frame stays, for the node that it is to become. */
static void give_up_child(lazy_frames *frames)
{
    while (*frames->path.depth > frames->path.count) {
        end_path_pop(&frames->path);
    }
    while (probe_depth(frames) > 1) {
        frames->count--;
    }
}

static dc_status search_child(void *state, search_node *node, subtree *child)
{
    lazy_frames *frames = state;
    frame_bound found = {0};
    TASK (node, found) {
        while (subtree_visit(node, child, probe_depth(frames) + 1, PROBE_WORK)) {
            AWAIT(probe_child(frames, node, &found.bound));
            /* Each set that closes leaves its parent's list, which may close the parent in turn. */
            for (;;) {
                if (found.bound <= node->cutoff) {
                    end_path_pop(&frames->path);
                    frames->count -= frames_top(frames)->depth > *frames->path.depth;
                    frame_remove_first(frames_top(frames));
                    if (probe_depth(frames) == 0) {
                        child->searched = true;
                        child->bound = found.bound;
                        return DC_OK;
                    }
                    frames_top(frames)->dropped = greater(frames_top(frames)->dropped, found.bound);
                }
                AWAIT(tighten(frames, node, &found));
                child->bound = probe_depth(frames) == 1 ? found.bound : child->bound;
                if (found.bound > node->cutoff) {
                    break;
                }
            }
            if (!is_small(frames, node, found)) {
                break;
            }
        }
    }
    give_up_child(frames);
    return DC_OK;
}

/* ---- Under linear constraints: the knapsack bound of the gains ---- */

static void list_gains(const lazy_frames *frames, knapsack_bound *knapsack)
{
    const lazy_frame *top = frames_top(frames);
    const heap_entry *candidates = frame_candidates(frames, top);
    knapsack->count = top->count;
    for (int32_t place = 0; place < top->count; place++) {
        knapsack->elements[place] = candidates[place].element;
        knapsack->gains[place] = candidate_gain(candidates[place]);
    }
}

/* Puts the candidates that the knapsack takes first. */
static frame_bound bound_by_knapsack(const lazy_frames *frames, const knapsack_bound *knapsack)
{
    lazy_frame *top = frames_top(frames);
    heap_entry *candidates = frame_candidates(frames, top);
    frame_bound found = {top->score + knapsack->bound, 0};
    if (knapsack->bound == -INFINITY) {
        return found;
    }
    found.bound += rounding_error(16, fabs(top->score) + fabs(knapsack->bound));
    /* The element at a budget's edge has a reduced gain of about 0, and counts as taken. */
    double edge = lesser(knapsack->best.weakest_taken, knapsack->best.entry_price);
    for (int32_t place = 0; place < top->count; place++) {
        if (knapsack->reduced[place] >= edge - 1e-9 * fabs(knapsack->gains[place])) {
            heap_entry taken = candidates[place];
            candidates[place] = candidates[found.picks];
            candidates[found.picks++] = taken;
        }
    }
    top->unsorted = top->count;
    return found;
}

/* Returns whether it fixed an element; then the constraints must be propagated before anything
 * else. */
static bool fix_by_own_gain(const lazy_frames *frames, search_node *node)
{
    const lazy_frame *top = frames_top(frames);
    const heap_entry *candidates = frame_candidates(frames, top);
    for (int32_t place = 0; place < top->count; place++) {
        double gain = candidate_gain(candidates[place]);
        if (gain == -INFINITY) {
            node_fix_by_bound(node, candidates[place].element, DC_OUT, -INFINITY);
        } else if (gain <= 0 && interval_may_drop(node->interval, candidates[place].element)) {
            node_fix_by_dominance(node, candidates[place].element, DC_OUT, 0);
        }
    }
    return interval_free_count(node->interval) < top->count;
}

/* Refreshes gains until all that the knapsack takes are fresh. Stops early if it fixes an element.
 */
static dc_status bound_under_constraints(lazy_frames *frames, search_node *node)
{
    knapsack_bound *knapsack = NULL;
    TRY(node_workspace(node, &knapsack_bound_type, &knapsack));
    const lazy_frame *top = frames_top(frames);
    const heap_entry *candidates = frame_candidates(frames, top);
    frame_bound found = {0};
    TASK (node) {
        AWAIT(frames_offer(frames, node, -1, top->score));
        frames_plan_refresh(frames, candidates[0].stamp < 0 ? top->count : 0, INFINITY);
        do {
            AWAIT(frames_refresh(frames, node));
            if (fix_by_own_gain(frames, node)) {
                return DC_OK;
            }
            list_gains(frames, knapsack);
            AWAIT(knapsack_bound_solve(knapsack, node->interval));
            found = bound_by_knapsack(frames, knapsack);
            node_bound(node, found.bound);
            if (node->closed || knapsack_bound_fix(knapsack, node, found.bound)) {
                return DC_OK;
            }
        } while (frames_plan_refresh(frames, top->refreshes < 2 ? found.picks : top->count,
                                     INFINITY) > 0);
    }
    int32_t best = place_of_best(candidates, found.picks > 0 ? found.picks : top->count);
    node_suggest(node, candidates[best].element, DC_IN);
    return DC_OK;
}

static dc_status search_lazily(search_node *node)
{
    static const subsearch_ops ops = {choose_child, search_child};
    lazy_frames *frames = NULL;
    TRY(node_workspace(node, &frames_type, &frames));
    int32_t free_count = 0;
    TASK (node, free_count) {
        do {
            AWAIT(node_settle(node));
            if (node->closed) {
                return DC_OK;
            }
            AWAIT(frames_enter(frames, node));
            free_count = interval_free_count(node->interval);
            if (frames->count == 0) {
                AWAIT(node_run_part(node, &khachaturov_part)); /* the end has no value */
            } else if (node->interval->constraints.count == 0) {
                AWAIT(subsearch_run(node, &ops, frames));
            } else {
                AWAIT(bound_under_constraints(frames, node));
            }
        } while (node->interval->constraints.count > 0 &&
                 interval_free_count(node->interval) < free_count);
        if (!node->closed && frames->count > 0 && node->cutoff > -INFINITY &&
            budget_search_suits(node, node->interval)) {
            AWAIT(budget_search_run(frames, node));
        }
    }
    return DC_OK;
}

const part lazy_part = {.name = "lazy", .role = PART_SUBSEARCH, .run = search_lazily};
