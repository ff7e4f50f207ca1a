/* Keeps the stack of frames in step with the search, and refreshes gains. */
#include "generic/lazy/frames.h"

#include "core/tuning.h"
#include "engine/violation.h"
#include "numeric/reals.h"

#include <stdlib.h>

/* A score that has cancelled to this share of its parent's is computed afresh. */
static const double CANCELLATION = 1e-2;

static dc_status open_frames(void *workspace, search_node *node)
{
    lazy_frames *frames = workspace;
    frames->places = ARENA_NEW(&frames->memory, int32_t, node->oracle->n + 1);
    frames->elements = ARENA_NEW(&frames->memory, int32_t, node->oracle->n + 1);
    frames->gains = ARENA_NEW(&frames->memory, double, node->oracle->n);
    return DC_OK;
}

const workspace_type frames_type = {sizeof(lazy_frames), open_frames, NULL};

/* The end from which fewer flips are possible. Constraints are priced only from the bottom. */
static end_name nearer_end(const dc_interval *root)
{
    int32_t most_removed = interval_free_count(root) - interval_fewest_to_add(root);
    return root->constraints.count == 0 && most_removed < interval_most_to_add(root) ? END_TOP
                                                                                     : END_BOTTOM;
}

static bool is_on_the_way(const lazy_frames *frames, const lazy_frame *old, const search_node *node)
{
    return old->level <= node->level && frames->ancestors[old->level] == old->number &&
           old->at_least == node->interval->now.at_least &&
           old->at_most == node->interval->now.at_most && old->depth <= frames->path.count &&
           old->dropped <= node->cutoff &&
           (old->depth == 0 || frames->path.flipped[old->depth - 1] == old->entered_by);
}

static size_t used_candidates(const lazy_frames *frames)
{
    return frames->count == 0 ? 0 : frames_top(frames)->start + (size_t)frames_top(frames)->count;
}

bool frames_have_room(const lazy_frames *frames, const search_node *node)
{
    return used_candidates(frames) <=
           2 * (size_t)node->oracle->n + (size_t)tuning.lazy_spare_candidates;
}

static dc_status make_room(lazy_frames *frames, int32_t candidate_count)
{
    TRY(ARENA_RESERVE(&frames->memory, frames->stack, frames->capacity, frames->count + 1));
    return ARENA_RESERVE(&frames->memory, frames->candidates, frames->candidate_capacity,
                         used_candidates(frames) + (size_t)candidate_count + 1);
}

static void push_first(lazy_frames *frames, const search_node *node)
{
    int32_t count = interval_free_count(node->interval);
    frames->stack[frames->count++] = (lazy_frame){.count = count, .dropped = -INFINITY};
    for (int32_t i = 0; i < count; i++) {
        frames->candidates[i] = (heap_entry){-INFINITY, interval_free_items(node->interval)[i], -1};
    }
}

static void push_copy(lazy_frames *frames)
{
    lazy_frame *parent = frames_top(frames);
    parent[1] = *parent;
    parent[1].start = used_candidates(frames);
    memcpy(frame_candidates(frames, parent + 1), frame_candidates(frames, parent),
           (size_t)parent->count * sizeof(heap_entry));
    frames->count++;
}

/* The score after one flip by a fresh candidate, or NaN if it has to be computed. */
static double score_after(const lazy_frames *frames, const lazy_frame *parent, heap_entry flipped)
{
    double score = parent->score + candidate_gain(flipped);
    bool exact =
        frames->path.cursor->oracle->unit != 0 && fabs(parent->score) + fabs(score) < EXACT_LIMIT;
    if (flipped.stamp != parent->depth ||
        (!exact && fabs(score) < CANCELLATION * fabs(parent->score))) {
        return NAN;
    }
    return exact ? score : score + rounding_error(1, fabs(score));
}

static double known_score(const lazy_frames *frames)
{
    if (frames->count == 0 || frames_top(frames)->depth + 1 != frames->path.count) {
        return NAN;
    }
    const lazy_frame *parent = frames_top(frames);
    const heap_entry *candidates = frame_candidates(frames, parent);
    for (int32_t place = 0; place < parent->count; place++) {
        if (candidates[place].element == frames->path.flipped[parent->depth]) {
            return score_after(frames, parent, candidates[place]);
        }
    }
    return NAN;
}

dc_status frames_score(const lazy_frames *frames, search_node *node, double *score)
{
    TASK (node) {
        if (!isnan(*score)) {
            return DC_OK;
        }
        AWAIT(node_cursor_score(node, frames->path.cursor, score));
    }
    node_count_evaluations(node, 1);
    return DC_OK;
}

static void arrive(lazy_frame *reached, int32_t depth, int32_t entered_by, double score)
{
    reached->depth = depth;
    reached->entered_by = entered_by;
    reached->score = score;
    reached->refreshes = 0;
}

/* Gives the node a frame of its own, unless there is no room: then it takes its parent's, which
   costs only staler gains on the way back. */
static dc_status descend(lazy_frames *frames, const search_node *node, double score)
{
    if (score == -INFINITY) {
        frames->count = 0;
        return DC_OK;
    }
    TRY(make_room(frames, frames->count == 0 ? node->oracle->n : frames_top(frames)->count));
    if (frames->count == 0) {
        push_first(frames, node);
    } else if (frames_have_room(frames, node)) {
        push_copy(frames);
    }
    int32_t depth = frames->path.count;
    arrive(frames_top(frames), depth, depth > 0 ? frames->path.flipped[depth - 1] : -1, score);
    return DC_OK;
}

/* Keeps only the free candidates in the top frame, and marks it as this node's. */
static void take_over(lazy_frames *frames, const search_node *node)
{
    lazy_frame *top = frames_top(frames);
    heap_entry *candidates = frame_candidates(frames, top);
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
}

dc_status frames_enter(lazy_frames *frames, search_node *node)
{
    double score = 0;
    TASK (node, score) {
        frames->end = nearer_end(node->root);
        AWAIT(ARENA_RESERVE(&frames->memory, frames->ancestors, frames->ancestor_capacity,
                            node->level + 1));
        if (node->level > 0 && frames->ancestors[node->level - 1] != node->parent_number &&
            frames->ancestors[node->level] != node->number) {
            frames->count = 0; /* the parent passed this part over, so the record has gaps */
        }
        frames->ancestors[node->level] = node->number;
        AWAIT(node_end_path(node, frames->end, &frames->path));
        while (frames->count > 0 && !is_on_the_way(frames, frames_top(frames), node)) {
            frames->count--;
        }
        if (frames->count == 0 || frames_top(frames)->depth != frames->path.count) {
            score = known_score(frames);
            AWAIT(frames_score(frames, node, &score));
            AWAIT(descend(frames, node, score));
        }
    }
    if (frames->count > 0) {
        take_over(frames, node);
    }
    return DC_OK;
}

dc_status frames_offer(const lazy_frames *frames, search_node *node, int32_t element,
                       double estimate)
{
    const set_cursor *cursor = frames->path.cursor;
    TASK (node) {
        if (estimate <= node->best.score + node_tolerance(node)) {
            return DC_OK;
        }
        if (element >= 0) {
            end_path_push(&frames->path, element);
        }
        AWAIT(node_offer(node, cursor->items, cursor->count, estimate));
    }
    if (element >= 0) {
        end_path_pop(&frames->path);
    }
    return DC_OK;
}

static int compare_candidates(const void *left, const void *right)
{
    return heap_before(*(const heap_entry *)left, *(const heap_entry *)right) ? 1 : -1;
}

void frames_sort(lazy_frames *frames)
{
    lazy_frame *top = frames_top(frames);
    heap_entry *candidates = frame_candidates(frames, top);
    if (top->count > tuning.lazy_most_sorted) {
        return;
    }
    if (top->unsorted > tuning.lazy_most_insertions) {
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

int32_t frames_plan_refresh(lazy_frames *frames, int32_t first_count, double threshold)
{
    lazy_frame *top = frames_top(frames);
    const heap_entry *candidates = frame_candidates(frames, top);
    int32_t count = 0;
    int32_t end = first_count > top->unsorted ? first_count : top->unsorted;
    while (end < top->count && candidate_gain(candidates[end]) > threshold) {
        end++;
    }
    end = threshold == INFINITY ? first_count : end;
    for (int32_t place = 0; place < end; place++) {
        frames->places[count] = place;
        frames->elements[count] = candidates[place].element;
        count += (candidates[place].stamp != top->depth) &
                 ((place < first_count) | (candidate_gain(candidates[place]) > threshold));
    }
    top->unsorted = count > 0 && end > top->unsorted ? end : top->unsorted;
    frames->stale_count = count;
    top->refreshes += count > 0;
    return count;
}

static dc_status refute(const lazy_frames *frames, search_node *node, heap_entry stale, double gain,
                        int32_t depth, double size)
{
    /* The cursor's array has the flips in order, inward from the end where they are made. */
    const set_cursor *now = frames->path.cursor;
    int32_t since = depth - stale.stamp;
    witness found = {now->items,    now->count - since,    now->items, now->count,
                     stale.element, candidate_gain(stale), gain};
    if (frames->end == END_TOP) {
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
static double size_behind(const lazy_frames *frames, heap_entry stale, double gain)
{
    double size = fabs(candidate_gain(stale)) + fabs(gain);
    for (size_t index = 0; index < frames->count; index++) {
        size += frames->stack[index].depth >= stale.stamp ? fabs(frames->stack[index].score) : 0;
    }
    return size;
}

dc_status frames_check_gain(const lazy_frames *frames, search_node *node, heap_entry stale,
                            double gain, int32_t depth, double score)
{
    double size = size_behind(frames, stale, gain) + fabs(score);
    return node_gain_grew(node, candidate_gain(stale), gain, size)
               ? refute(frames, node, stale, gain, depth, size)
               : DC_OK;
}

double frames_noise(const lazy_frames *frames, const search_node *node, double score)
{
    bool exact = node->oracle->unit != 0 && fabs(score) < EXACT_LIMIT;
    return frames->path.cursor->subtracts && !exact ? rounding_error(2, fabs(score)) : 0;
}

int32_t frames_batch(const lazy_frames *frames)
{
    return frames->end == END_TOP ? frames->path.cursor->remove_batch
                                  : frames->path.cursor->add_batch;
}

dc_status frames_store_gains(lazy_frames *frames, search_node *node, int32_t first, int32_t count)
{
    const lazy_frame *top = frames_top(frames);
    heap_entry *candidates = frame_candidates(frames, top);
    double noise = frames_noise(frames, node, top->score);
    for (int32_t i = 0; i < count; i++) {
        heap_entry *candidate = &candidates[frames->places[first + i]];
        double gain = frames->gains[i];
        if (gain > candidate_gain(*candidate) && node->oracle->declared_submodular) {
            TRY(frames_check_gain(frames, node, *candidate, gain, top->depth, 0));
        }
        candidate->key = -(gain + noise);
        candidate->stamp = top->depth;
    }
    return DC_OK;
}

dc_status frames_refresh(lazy_frames *frames, search_node *node)
{
    int32_t done = 0;
    int32_t count = 0;
    TASK (node, done, count) {
        for (done = 0; done < frames->stale_count; done += count) {
            count = frames->stale_count - done < frames_batch(frames) ? frames->stale_count - done
                                                                      : frames_batch(frames);
            YIELD(node);
            AWAIT(node_cursor_gains(node, frames->path.cursor, frames->elements + done, count,
                                    frames->gains));
            node_count_evaluations(node, count);
            AWAIT(frames_store_gains(frames, node, done, count));
        }
    }
    return DC_OK;
}

double frames_child_score(const lazy_frames *frames)
{
    const lazy_frame *top = frames_top(frames);
    return score_after(frames, top, frame_candidates(frames, top)[0]);
}

dc_status frames_push_child(lazy_frames *frames, double score, int32_t fresh_count)
{
    int32_t flipped = frame_candidates(frames, frames_top(frames))[0].element;
    TRY(make_room(frames, frames_top(frames)->count));
    push_copy(frames);
    lazy_frame *child = frames_top(frames);
    frame_remove_first(child);
    arrive(child, child->depth + 1, flipped, score);
    for (int32_t place = 0; place < fresh_count; place++) {
        frames->places[place] = place;
    }
    child->unsorted = child->unsorted > fresh_count ? child->unsorted : fresh_count;
    child->refreshes = fresh_count > 0;
    return DC_OK;
}
