/* The tuned search for a function known only by its values: it asks for as few gains as it can.

   A set scores at most the end's score plus the gains of its flips, so the best few gains bound the
   node; with rows, their knapsack bound does. A candidate that cannot lift that bound over the
   cutoff leaves the list. Before the search branches on the best candidate, the bounder looks into
   that child itself, as most children close at once and need not become nodes. */
#include "bound/bound.h"
#include "bound/lazy_frames.h"
#include "bound/linear.h"
#include "numeric/reals.h"

/* After so many refreshes of only the best candidates, one of all is cheaper than more scans. */
enum {
    PICKY_REFRESHES = 4
};

typedef struct lazy {
    arena memory;
    frames *frames;
    bool entered; /* the top frame is this node's, or its probe's */
    bool probing;
} lazy;

/* How many flips a set of the interval makes. */
typedef struct flip_range {
    int32_t fewest;
    int32_t most;
} flip_range;

/* A frame's bound. The candidates that make it up are its first `picks`. */
typedef struct assessment {
    double bound;
    int32_t picks;
} assessment;

static dc_status open_lazy(void *workspace, node *at)
{
    return node_workspace(at, &frames_type, &((lazy *)workspace)->frames);
}

static const workspace_type lazy_type = {sizeof(lazy), open_lazy, NULL};

static flip_range flips_left(const frames *own, const dc_interval *interval)
{
    flip_range range = {interval_fewest_to_add(interval), interval_most_to_add(interval)};
    if (own->end == END_TOP) {
        int32_t free_count = interval_free_count(interval);
        range = (flip_range){free_count - range.most, free_count - range.fewest};
    }
    int32_t probed = frames_top(own)->depth - own->path.count;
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

static int32_t place_of_best(const heap_entry *candidates, int32_t count)
{
    int32_t best = 0;
    for (int32_t place = 1; place < count; place++) {
        best = candidates[place].key < candidates[best].key ? place : best;
    }
    return best;
}

static assessment assess(const frames *own, const node *at, flip_range range)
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
    if (bound > at->cutoff && bound < INFINITY) {
        /* Another candidate joins the picks, or takes the place of the weakest. */
        double others = bound - (picks == range.most ? weakest : lesser(weakest, 0));
        double limit = at->cutoff - others - rounding_error(2, fabs(at->cutoff) + fabs(others));
        top->dropped = greater(top->dropped, others + drop_up_to(top, candidates, picks, limit));
    }
    return (assessment){bound, picks};
}

/* Offers the cursor's set, with one more flip unless that is -1. */
static dc_status offer(const frames *own, node *at, int32_t element, double estimate)
{
    if (estimate <= at->best.score + node_tolerance(at)) {
        return DC_OK;
    }
    cursor *here = own->path.at;
    if (element >= 0) {
        cursor_flip(here, element);
    }
    dc_status status = node_offer(at, here->items, here->count, estimate);
    if (element >= 0) {
        cursor_flip(here, element);
    }
    return status;
}

/* Plans the refresh that is most likely to close the frame; none once the picks are all fresh. */
static bool plan_refresh(frames *own, const node *at, assessment found)
{
    const frame *top = frames_top(own);
    if (top->refreshes == 0) {
        /* Whatever gains more than an even share of what is missing would keep the frame open. */
        return frames_plan_refresh(own, found.picks, (at->cutoff - top->score) / found.picks) > 0;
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
static dc_status tighten(frames *own, node *at, assessment *found)
{
    flip_range range = flips_left(own, at->interval);
    const frame *top = frames_top(own);
    do {
        TRY(frames_refresh(own, at));
        *found = assess(own, at, range);
    } while (found->bound > at->cutoff && found->picks > 0 && plan_refresh(own, at, *found));
    if (found->bound > at->cutoff && found->picks > 1) {
        put_best_first(own, *found);
    }
    if (found->bound > at->cutoff && found->picks == 0) {
        /* Only the end itself is left, and it is no better than the best once it is offered. */
        TRY(offer(own, at, -1, found->bound));
        found->bound = lesser(found->bound, at->best.score);
    } else if (found->bound > at->cutoff && found->picks == 1) {
        TRY(offer(own, at, frame_candidates(own, top)[0].element, found->bound));
    }
    found->bound = greater(found->bound, top->dropped);
    return DC_OK;
}

static int32_t flip_side(const frames *own)
{
    return own->end == END_TOP ? DC_OUT : DC_IN;
}

/* Bounds the child that flips the first candidate, or carries on with the one begun. */
static dc_status probe(lazy *own, node *at, int32_t *element, double *bound)
{
    frames *stack = own->frames;
    const frame *top = frames_top(stack);
    *element = own->probing ? top->entered_by : frame_candidates(stack, top)[0].element;
    cursor_flip(stack->path.at, *element);
    dc_status status = own->probing ? DC_OK : frames_push_child(stack, at);
    assessment found = {0};
    if (status == DC_OK) {
        own->probing = true;
        status = tighten(stack, at, &found);
        own->probing = status != DC_OK;
    }
    cursor_flip(stack->path.at, *element);
    *bound = found.bound;
    return status;
}

static dc_status bound_by_sizes(lazy *own, node *at)
{
    frames *stack = own->frames;
    int32_t side = flip_side(stack);
    for (;;) {
        assessment found = {0};
        if (!own->probing) {
            TRY(tighten(stack, at, &found));
            node_bound(at, found.bound);
            if (at->closed || found.picks == 0) {
                return DC_OK;
            }
            if (found.picks == 1 || !frames_have_room(stack, at)) {
                node_suggest(at, frame_candidates(stack, frames_top(stack))[0].element, side);
                return DC_OK;
            }
        }
        int32_t element = 0;
        double bound = 0;
        TRY(probe(own, at, &element, &bound));
        if (bound > at->cutoff) {
            node_suggest(at, element, side)->bound[side] = bound;
            return DC_OK;
        }
        stack->count--;
        frame_remove_first(frames_top(stack));
        node_fix_by_bound(at, element, opposite_side(side), bound);
    }
}

/* Lists the top frame for the knapsack bound, and puts the candidates that it takes first. */
static dc_status assess_with_rows(const frames *own, const node *at, linear_bound *knapsack,
                                  assessment *found)
{
    const frame *top = frames_top(own);
    heap_entry *candidates = frame_candidates(own, top);
    knapsack->count = top->count;
    for (int32_t place = 0; place < top->count; place++) {
        knapsack->elements[place] = candidates[place].element;
        knapsack->gains[place] = candidate_gain(candidates[place]);
    }
    TRY(linear_bound_solve(knapsack, at->interval));
    *found = (assessment){top->score + knapsack->bound, 0};
    if (knapsack->bound == -INFINITY) {
        return DC_OK;
    }
    found->bound += rounding_error(16, fabs(top->score) + fabs(knapsack->bound));
    /* The element at a budget's edge has a reduced gain of about 0, and counts as taken. */
    double edge = lesser(knapsack->taken_from, knapsack->entry_charge);
    for (int32_t place = 0; place < top->count; place++) {
        if (knapsack->reduced[place] >= edge - 1e-9 * fabs(knapsack->gains[place])) {
            heap_entry taken = candidates[place];
            candidates[place] = candidates[found->picks];
            candidates[found->picks++] = taken;
        }
    }
    frames_top(own)->unsorted = top->count;
    return DC_OK;
}

/* Returns whether it fixed an element; then the rows must be propagated before anything else. */
static bool fix_by_own_gain(const frames *own, node *at)
{
    const frame *top = frames_top(own);
    const heap_entry *candidates = frame_candidates(own, top);
    for (int32_t place = 0; place < top->count; place++) {
        double gain = candidate_gain(candidates[place]);
        if (gain == -INFINITY) {
            node_fix_by_bound(at, candidates[place].element, DC_OUT, -INFINITY);
        } else if (gain <= 0 && interval_may_drop(at->interval, candidates[place].element)) {
            node_fix_by_dominance(at, candidates[place].element, DC_OUT, 0);
        }
    }
    return interval_free_count(at->interval) < top->count;
}

/* Stops early if it fixes an element. */
static dc_status bound_with_rows(frames *own, node *at, bool *finished)
{
    linear_bound *knapsack = NULL;
    TRY(node_workspace(at, &linear_bound_type, &knapsack));
    const frame *top = frames_top(own);
    TRY(offer(own, at, -1, top->score));
    if (own->job_count == 0 && frame_candidates(own, top)[0].stamp < 0) {
        frames_plan_refresh(own, top->count, INFINITY);
    }
    assessment found;
    do {
        TRY(frames_refresh(own, at));
        if (fix_by_own_gain(own, at)) {
            return DC_OK;
        }
        TRY(assess_with_rows(own, at, knapsack, &found));
        node_bound(at, found.bound);
        if (at->closed || linear_bound_fix(knapsack, at, found.bound)) {
            return DC_OK;
        }
    } while (frames_plan_refresh(own, top->refreshes < 2 ? found.picks : top->count, INFINITY) > 0);
    const heap_entry *candidates = frame_candidates(own, top);
    int32_t best = place_of_best(candidates, found.picks > 0 ? found.picks : top->count);
    node_suggest(at, candidates[best].element, DC_IN);
    *finished = true;
    return DC_OK;
}

static dc_status bound_lazily(node *at)
{
    lazy *own = NULL;
    TRY(node_workspace(at, &lazy_type, &own));
    own->entered &= at->resumed;
    for (bool finished = false; !finished; own->entered = false) {
        if (!own->entered) {
            TRY(node_settle(at));
            if (at->closed) {
                break;
            }
            own->probing = false;
            TRY(frames_enter(own->frames, at));
            own->entered = true;
        }
        finished = own->frames->count == 0 || at->interval->rows.count == 0;
        if (own->frames->count == 0) {
            TRY(khachaturov_part.run(at));
        } else {
            TRY(finished ? bound_by_sizes(own, at) : bound_with_rows(own->frames, at, &finished));
        }
    }
    return DC_OK;
}

const part lazy_part = {.name = "lazy", .role = PART_BOUNDER, .run = bound_lazily};
