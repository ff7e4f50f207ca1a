/* Most children close on their first refresh. A glance makes that refresh straight from the
   parent's sorted list, so those children never need a frame, and the others start with a short
   one. */
#include "generic/lazy/probe.h"

#include "engine/scoring.h"
#include "numeric/reals.h"

/* The best gains stay in registers, so a glance suits a child with at most so many flips left. */
enum {
    GLANCE_FLIPS = 4
};

typedef struct glance {
    double score;
    int32_t flips;
    int32_t count; /* of fresh gains */
    double bound;
    double weakest; /* of the gains in the bound */
    bool grew;      /* a fresh gain is above its stale one */
} glance;

/* Lists the candidates that could keep the child open: the first few, and all that gain more than
   an even share of what is missing. Returns how many they are, or 0 if a glance does not suit. */
static int32_t list_leaders(frames *own, const glance *seen, double cutoff)
{
    const frame *parent = frames_top(own);
    const int32_t flips = seen->flips;
    if (parent->unsorted > 0 || flips < 1 || flips > GLANCE_FLIPS || seen->score == -INFINITY) {
        return 0;
    }
    const heap_entry *rest = frame_candidates(own, parent) + 1;
    const int32_t rest_count = parent->count - 1;
    const double share = (cutoff - seen->score) / flips;
    int32_t count = 0;
    for (; count < rest_count && (count < flips || candidate_gain(rest[count]) > share); count++) {
        own->elements[count] = rest[count].element;
    }
    return count <= frames_batch(own) ? count : 0;
}

/* Has no branch, as one on the gains would often be mispredicted. */
static inline void keep_if_among_best(double best[GLANCE_FLIPS], double gain)
{
    for (int32_t rank = GLANCE_FLIPS - 1; rank > 0; rank--) {
        best[rank] = greater(best[rank], lesser(best[rank - 1], gain));
    }
    best[0] = greater(best[0], gain);
}

/* Adds up the best gains, fresh or the parent's. None counts for less than 0, so the bound holds
   for fewer flips too. */
static void add_up_best(const frames *own, const search_node *node, glance *seen)
{
    const frame *parent = frames_top(own);
    const heap_entry *rest = frame_candidates(own, parent) + 1;
    double best[GLANCE_FLIPS] = {0};
    bool grew = false;
    int32_t place = 0;
    for (; place < seen->count; place++) {
        keep_if_among_best(best, own->gains[place]);
        grew |= own->gains[place] > candidate_gain(rest[place]);
    }
    for (; place < seen->count + seen->flips && place < parent->count - 1; place++) {
        keep_if_among_best(best, candidate_gain(rest[place]));
    }
    double gains = seen->flips * frames_noise(own, node, seen->score);
    for (int32_t rank = 0; rank < seen->flips; rank++) {
        gains += best[rank];
    }
    seen->bound = seen->score + gains + rounding_error(seen->flips + 16, fabs(seen->score) + gains);
    seen->weakest = best[seen->flips - 1];
    seen->grew = grew;
}

/* Removes the top frame's candidates that fall short even beside the best of the others. */
static void drop_hopeless(frames *own, const glance *seen, double cutoff)
{
    frame *child = frames_top(own);
    heap_entry *candidates = frame_candidates(own, child);
    double others = seen->bound - seen->weakest;
    double limit = cutoff - others - rounding_error(2, fabs(cutoff) + fabs(others));
    double best_dropped = -INFINITY;
    int32_t kept = 0;
    for (int32_t place = 0; place < seen->count; place++) {
        double gain = candidate_gain(candidates[place]);
        candidates[kept] = candidates[place];
        kept += gain > limit;
        best_dropped = greater(best_dropped, gain > limit ? -INFINITY : gain);
    }
    child->unsorted = kept;
    int32_t place = seen->count;
    while (place < child->count && candidate_gain(candidates[place]) > limit) {
        candidates[kept++] = candidates[place++];
    }
    if (place < child->count) {
        best_dropped = greater(best_dropped, candidate_gain(candidates[place]));
    }
    child->count = kept;
    child->dropped = greater(child->dropped, others + best_dropped);
}

dc_status lazy_glance(frames *own, search_node *node, int32_t flips, double *bound)
{
    glance seen = {.flips = flips, .bound = INFINITY};
    TRY(node_poll(node));
    TRY(frames_child_score(own, node, &seen.score));
    seen.count = list_leaders(own, &seen, node->cutoff);
    if (seen.count > 0) {
        TRY(node_cursor_gains(node, own->path.cursor, own->elements, seen.count, own->gains));
        node_count_evaluations(node, seen.count);
        add_up_best(own, node, &seen);
    }
    *bound = greater(seen.bound, frames_top(own)->dropped);
    /* Only a frame can tell whether a gain that grew refutes the function. */
    if (*bound <= node->cutoff && !(seen.grew && node->oracle->declared_submodular)) {
        return DC_OK;
    }
    TRY(frames_push_child(own, node, seen.score, seen.count));
    if (seen.bound > node->cutoff && seen.bound < INFINITY) {
        drop_hopeless(own, &seen, node->cutoff);
        frames_sort(own);
    }
    return DC_OK;
}
