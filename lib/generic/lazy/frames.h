/* The lazy search's memory: for each set on the way to the node, a frame of candidates.

   The search flips elements at one end of the interval. Gains only fall as it goes, so a gain that
   was computed earlier on the way is still an upper bound, and is computed again only when that
   could change a decision (Minoux, 1978). */
#ifndef DC_GENERIC_LAZY_FRAMES_H
#define DC_GENERIC_LAZY_FRAMES_H

#include "core/heap.h"
#include "engine/ends.h"

/* A candidate is a heap_entry whose key is minus its gain, and whose stamp is the depth at which
   that was computed. So a heap of candidates has the weakest on top. */
static inline double candidate_gain(heap_entry candidate)
{
    return -candidate.key;
}

static inline int32_t place_of_best(const heap_entry *candidates, int32_t count)
{
    int32_t best = 0;
    for (int32_t place = 1; place < count; place++) {
        best = candidates[place].key < candidates[best].key ? place : best;
    }
    return best;
}

typedef struct lazy_frame {
    size_t start; /* in `candidates` */
    int32_t count;
    int32_t unsorted;   /* the candidates after so many are in order, the best first */
    int32_t depth;      /* the number of flips that lead here */
    int32_t entered_by; /* the last of them */
    double score;       /* never below the true one */
    double dropped;     /* bounds the sets with a candidate that has left the list */
    int32_t refreshes;

    int32_t level; /* the node that last used the frame; only its descendants may */
    int64_t number;
    int32_t at_least; /* and only with the same range of sizes */
    int32_t at_most;
} lazy_frame;

typedef struct lazy_frames {
    arena memory;
    end_name end;
    end_path path;

    lazy_frame *stack;
    size_t count;
    size_t capacity;
    heap_entry *candidates;
    size_t candidate_capacity;
    int64_t *ancestors; /* node numbers, by level */
    size_t ancestor_capacity;

    /* The refresh that is planned for the top frame. */
    int32_t *places;
    int32_t *elements;
    double *gains;
    int32_t stale_count;
} lazy_frames;

extern const workspace_type frames_type;

/* Makes the top frame this node's, with only free candidates. Leaves no frame if the end of the
   interval has no value. */
dc_status frames_enter(lazy_frames *frames, search_node *node);

/* Whether a probe's frame fits in the memory that frames may take. */
bool frames_have_room(const lazy_frames *frames, const search_node *node);

/* Computes the score of the cursor's set, if it is NaN. */
dc_status frames_score(const lazy_frames *frames, search_node *node, double *score);

/* The next two are about the child that flips the top frame's first candidate. Its score is NaN if
   it has to be computed. Fresh gains of its first `fresh_count` candidates are to be stored next.
 */
double frames_child_score(const lazy_frames *frames);
dc_status frames_push_child(lazy_frames *frames, double score, int32_t fresh_count);

/* Stores `gains` in the candidates at `places`, from the first, and checks that none has grown. */
dc_status frames_store_gains(lazy_frames *frames, search_node *node, int32_t first, int32_t count);

/* Refutes the function if a gain at the cursor's set, after `depth` flips, is above the stale one
   by more than rounding. `score` is that set's if it has no frame, and otherwise 0. */
dc_status frames_check_gain(const lazy_frames *frames, search_node *node, heap_entry stale,
                            double gain, int32_t depth, double score);

/* What a gain at a set of this score may lack through rounding. */
double frames_noise(const lazy_frames *frames, const search_node *node, double score);

/* How many gains to ask for between two polls. */
int32_t frames_batch(const lazy_frames *frames);

/* Offers the cursor's set, with one more flip unless that is -1. */
dc_status frames_offer(const lazy_frames *frames, search_node *node, int32_t element,
                       double estimate);

/* Puts the top frame in order, unless that would take too long. */
void frames_sort(lazy_frames *frames);

/* Plans to refresh the top frame's stale candidates among the first `first_count`, and those whose
   gain is above `threshold`. Returns how many they are. */
int32_t frames_plan_refresh(lazy_frames *frames, int32_t first_count, double threshold);

dc_status frames_refresh(lazy_frames *frames, search_node *node);

static inline lazy_frame *frames_top(const lazy_frames *frames)
{
    return &frames->stack[frames->count - 1];
}

static inline void frame_remove_first(lazy_frame *frame)
{
    frame->start++;
    frame->count--;
    frame->unsorted -= frame->unsorted > 0;
}

static inline heap_entry *frame_candidates(const lazy_frames *frames, const lazy_frame *frame)
{
    return frames->candidates + frame->start;
}

#endif
