/* Keeps the stack of frames in step with the search, and refreshes gains. */
#include "generic/lazy/frames.h"

#include "engine/scoring.h"
#include "engine/violation.h"
#include "numeric/reals.h"

#include <stdlib.h>

/* Candidates kept beyond two full lists. Past that a frame replaces its parent, which costs only
   staler gains on the way back. */
enum {
    SPARE_CANDIDATES = 1 << 21
};

/* Short lists are sorted by insertion, and very long ones not at all. */
enum {
    MOST_INSERTIONS = 256,
    MOST_SORTED = 1 << 16
};

/* A score that has cancelled to this share of its parent's is computed afresh. */
static const double CANCELLATION = 1e-2;

static dc_status open_frames(void *workspace, search_node *node)
{
    frames *own = workspace;
    own->places = ARENA_NEW(&own->memory, int32_t, node->oracle->n + 1);
    own->elements = ARENA_NEW(&own->memory, int32_t, node->oracle->n + 1);
    own->gains = ARENA_NEW(&own->memory, double, node->oracle->n);
    return DC_OK;
}

const workspace_type frames_type = {sizeof(frames), open_frames, NULL};

/* The end from which fewer flips are possible. Rows are priced only from the bottom. */
static end_name nearer_end(const dc_interval *root)
{
    int32_t most_removed = interval_free_count(root) - interval_fewest_to_add(root);
    return root->constraints.count == 0 && most_removed < interval_most_to_add(root) ? END_TOP
                                                                                     : END_BOTTOM;
}

static bool is_on_the_way(const frames *own, const frame *old, const search_node *node)
{
    return old->level <= node->level && own->ancestors[old->level] == old->number &&
           old->at_least == node->interval->now.at_least &&
           old->at_most == node->interval->now.at_most && old->depth <= own->path.count &&
           old->dropped <= node->cutoff &&
           (old->depth == 0 || own->path.flipped[old->depth - 1] == old->entered_by);
}

static size_t used_candidates(const frames *own)
{
    return own->count == 0 ? 0 : frames_top(own)->start + (size_t)frames_top(own)->count;
}

bool frames_have_room(const frames *own, const search_node *node)
{
    return used_candidates(own) <= 2 * (size_t)node->oracle->n + SPARE_CANDIDATES;
}

static dc_status make_room(frames *own, int32_t candidate_count)
{
    TRY(ARENA_RESERVE(&own->memory, own->stack, own->capacity, own->count + 1));
    return ARENA_RESERVE(&own->memory, own->candidates, own->candidate_capacity,
                         used_candidates(own) + (size_t)candidate_count + 1);
}

static void push_first(frames *own, const search_node *node)
{
    int32_t count = interval_free_count(node->interval);
    own->stack[own->count++] = (frame){.count = count, .dropped = -INFINITY};
    for (int32_t i = 0; i < count; i++) {
        own->candidates[i] = (heap_entry){-INFINITY, interval_free_items(node->interval)[i], -1};
    }
}

static void push_copy(frames *own)
{
    frame *parent = frames_top(own);
    parent[1] = *parent;
    parent[1].start = used_candidates(own);
    memcpy(frame_candidates(own, parent + 1), frame_candidates(own, parent),
           (size_t)parent->count * sizeof(heap_entry));
    own->count++;
}

/* The score after one flip by a fresh candidate, or NaN if it has to be computed. */
static double score_after(const frames *own, const frame *parent, heap_entry flipped)
{
    double score = parent->score + candidate_gain(flipped);
    bool exact =
        own->path.cursor->oracle->unit != 0 && fabs(parent->score) + fabs(score) < EXACT_LIMIT;
    if (flipped.stamp != parent->depth ||
        (!exact && fabs(score) < CANCELLATION * fabs(parent->score))) {
        return NAN;
    }
    return exact ? score : score + rounding_error(1, fabs(score));
}

static double known_score(const frames *own)
{
    if (own->count == 0 || frames_top(own)->depth + 1 != own->path.count) {
        return NAN;
    }
    const frame *parent = frames_top(own);
    const heap_entry *candidates = frame_candidates(own, parent);
    for (int32_t place = 0; place < parent->count; place++) {
        if (candidates[place].element == own->path.flipped[parent->depth]) {
            return score_after(own, parent, candidates[place]);
        }
    }
    return NAN;
}

static dc_status settle_score(const frames *own, search_node *node, double *score)
{
    if (isnan(*score)) {
        node_count_evaluations(node, 1);
        TRY(node_cursor_score(node, own->path.cursor, score));
    }
    return DC_OK;
}

static void arrive(frame *reached, int32_t depth, int32_t entered_by, double score)
{
    reached->depth = depth;
    reached->entered_by = entered_by;
    reached->score = score;
    reached->refreshes = 0;
}

static dc_status descend(frames *own, search_node *node)
{
    double score = known_score(own);
    TRY(settle_score(own, node, &score));
    if (score == -INFINITY) {
        own->count = 0;
        return DC_OK;
    }
    TRY(make_room(own, own->count == 0 ? node->oracle->n : frames_top(own)->count));
    if (own->count == 0) {
        push_first(own, node);
    } else if (frames_have_room(own, node)) {
        push_copy(own);
    }
    int32_t depth = own->path.count;
    arrive(frames_top(own), depth, depth > 0 ? own->path.flipped[depth - 1] : -1, score);
    return DC_OK;
}

dc_status frames_enter(frames *own, search_node *node)
{
    own->end = nearer_end(node->root);
    own->job_count = 0;
    TRY(ARENA_RESERVE(&own->memory, own->ancestors, own->ancestor_capacity, node->level + 1));
    if (node->level > 0 && own->ancestors[node->level - 1] != node->parent_number &&
        own->ancestors[node->level] != node->number) {
        own->count = 0; /* the parent passed this part over, so the record has gaps */
    }
    own->ancestors[node->level] = node->number;
    TRY(node_end_path(node, own->end, &own->path));
    while (own->count > 0 && !is_on_the_way(own, frames_top(own), node)) {
        own->count--;
    }
    if (own->count == 0 || frames_top(own)->depth != own->path.count) {
        TRY(descend(own, node));
    }
    if (own->count == 0) {
        return DC_OK;
    }
    frame *top = frames_top(own);
    heap_entry *candidates = frame_candidates(own, top);
    int32_t kept = 0;
    for (int32_t place = 0; place < top->count; place++) {
        candidates[kept] = candidates[place];
        kept += interval_is_free(node->interval, candidates[place].element);
    }
    top->count = kept;
    top->unsorted = top->unsorted < kept ? top->unsorted : kept;
    top->level = node->level;
    top->number = node->number;
    top->at_least = node->interval->now.at_least;
    top->at_most = node->interval->now.at_most;
    return DC_OK;
}

dc_status frames_offer(const frames *own, search_node *node, int32_t element, double estimate)
{
    if (estimate <= node->best.score + node_tolerance(node)) {
        return DC_OK;
    }
    set_cursor *here = own->path.cursor;
    if (element >= 0) {
        cursor_flip(here, element);
    }
    dc_status status = node_offer(node, here->items, here->count, estimate);
    if (element >= 0) {
        cursor_flip(here, element);
    }
    return status;
}

static int compare_candidates(const void *left, const void *right)
{
    return heap_before(*(const heap_entry *)left, *(const heap_entry *)right) ? 1 : -1;
}

void frames_sort(frames *own)
{
    frame *top = frames_top(own);
    heap_entry *candidates = frame_candidates(own, top);
    if (top->count > MOST_SORTED) {
        return;
    }
    if (top->unsorted > MOST_INSERTIONS) {
        qsort(candidates, (size_t)top->count, sizeof *candidates, compare_candidates);
        top->unsorted = 0;
    }
    for (; top->unsorted > 0; top->unsorted--) {
        int32_t place = top->unsorted - 1;
        heap_entry moved = candidates[place];
        for (; place + 1 < top->count && candidates[place + 1].key < moved.key; place++) {
            candidates[place] = candidates[place + 1];
        }
        candidates[place] = moved;
    }
}

int32_t frames_plan_refresh(frames *own, int32_t first_count, double threshold)
{
    frame *top = frames_top(own);
    const heap_entry *candidates = frame_candidates(own, top);
    int32_t count = 0;
    int32_t end = first_count > top->unsorted ? first_count : top->unsorted;
    while (end < top->count && candidate_gain(candidates[end]) > threshold) {
        end++;
    }
    end = threshold == INFINITY ? first_count : end;
    for (int32_t place = 0; place < end; place++) {
        own->places[count] = place;
        own->elements[count] = candidates[place].element;
        count += (candidates[place].stamp != top->depth) &
                 ((place < first_count) | (candidate_gain(candidates[place]) > threshold));
    }
    top->unsorted = count > 0 && end > top->unsorted ? end : top->unsorted;
    own->job_count = count;
    own->job_done = 0;
    top->refreshes += count > 0;
    return count;
}

static dc_status refute(const frames *own, search_node *node, heap_entry stale, double gain,
                        double size)
{
    /* The cursor's array has the flips in order, inward from the end where they are made. */
    const set_cursor *now = own->path.cursor;
    int32_t since = frames_top(own)->depth - stale.stamp;
    witness found = {now->items,    now->count - since,    now->items, now->count,
                     stale.element, candidate_gain(stale), gain};
    if (own->end == END_TOP) {
        found = (witness){now->items,
                          now->count,
                          now->items,
                          now->count + since,
                          stale.element,
                          -gain,
                          -candidate_gain(stale)};
    }
    return node_refute(node, &found, size);
}

/* The size of the scores from which a stale gain and its fresh figure were computed. */
static double size_behind(const frames *own, heap_entry stale, double gain)
{
    double size = fabs(candidate_gain(stale)) + fabs(gain);
    for (size_t index = 0; index < own->count; index++) {
        size += own->stack[index].depth >= stale.stamp ? fabs(own->stack[index].score) : 0;
    }
    return size;
}

double frames_noise(const frames *own, const search_node *node, double score)
{
    bool exact = node->oracle->unit != 0 && fabs(score) < EXACT_LIMIT;
    return own->path.cursor->subtracts && !exact ? rounding_error(2, fabs(score)) : 0;
}

int32_t frames_batch(const frames *own)
{
    return own->end == END_TOP ? own->path.cursor->remove_batch : own->path.cursor->add_batch;
}

static dc_status store_gains(frames *own, search_node *node, int32_t count)
{
    const frame *top = frames_top(own);
    heap_entry *candidates = frame_candidates(own, top);
    double noise = frames_noise(own, node, top->score);
    for (int32_t i = 0; i < count; i++) {
        heap_entry *candidate = &candidates[own->places[own->job_done + i]];
        double gain = own->gains[i];
        if (gain > candidate_gain(*candidate) && node->oracle->declared_submodular) {
            double size = size_behind(own, *candidate, gain);
            if (node_gain_grew(node, candidate_gain(*candidate), gain, size)) {
                TRY(refute(own, node, *candidate, gain, size));
            }
        }
        candidate->key = -(gain + noise);
        candidate->stamp = top->depth;
    }
    return DC_OK;
}

dc_status frames_refresh(frames *own, search_node *node)
{
    set_cursor *here = own->path.cursor;
    int32_t batch = frames_batch(own);
    while (own->job_done < own->job_count) {
        int32_t left = own->job_count - own->job_done;
        int32_t count = left < batch ? left : batch;
        TRY(node_poll(node));
        TRY(node_cursor_gains(node, here, own->elements + own->job_done, count, own->gains));
        node_count_evaluations(node, count);
        TRY(store_gains(own, node, count));
        own->job_done += count;
    }
    return DC_OK;
}

dc_status frames_child_score(const frames *own, search_node *node, double *score)
{
    *score = score_after(own, frames_top(own), frame_candidates(own, frames_top(own))[0]);
    return settle_score(own, node, score);
}

dc_status frames_push_child(frames *own, search_node *node, double score, int32_t fresh_count)
{
    int32_t flipped = frame_candidates(own, frames_top(own))[0].element;
    TRY(make_room(own, frames_top(own)->count));
    push_copy(own);
    frame *child = frames_top(own);
    frame_remove_first(child);
    arrive(child, child->depth + 1, flipped, score);
    for (int32_t place = 0; place < fresh_count; place++) {
        own->places[place] = place;
    }
    child->unsorted = child->unsorted > fresh_count ? child->unsorted : fresh_count;
    child->refreshes = fresh_count > 0;
    own->job_count = own->job_done = 0;
    return store_gains(own, node, fresh_count);
}
