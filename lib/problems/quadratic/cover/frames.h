/* A node as small whole numbers, and the stack on which its subtrees are searched.

   Gains are rounded up and penalties down, a positive pair is shared between its two gains, and
   what gains nothing is left out. So no set of the node scores more than `offset` plus `scale`
   times the best worth here; and for submodular data of modest whole numbers nothing is lost. */
#ifndef DC_QUADRATIC_COVER_FRAMES_H
#define DC_QUADRATIC_COVER_FRAMES_H

#include "problems/quadratic/cover/kernels.h"
#include "problems/quadratic/quadratic.h"

enum {
    COVER_DEPTH = 96
};

/* The penalties among some elements, in the order of rising gains. */
typedef struct penalty_table {
    char *lines;
    int32_t count;
    int32_t words;
    int32_t step;
    const int32_t *elements;
} penalty_table;

typedef struct cover_frame {
    _Alignas(64) char gains[COVER_ELEMENTS * sizeof(uint16_t)];
    uint64_t branches[COVER_WORDS]; /* a better set has one of these */
    penalty_table table;            /* the parent's, unless it is packed */
    int32_t elements[COVER_ELEMENTS];
    int32_t worth; /* of the elements taken on the way here */
} cover_frame;

typedef struct cover_frames {
    arena memory;
    const cover_kernels *kernels;
    double offset;
    double scale;
    cover_frame *stack; /* COVER_DEPTH + 1 of them */
    char *tables;
    size_t table_capacity;
    double *upper_gains; /* by element */
    int32_t *lane_of;    /* by element; -1 between calls */
} cover_frames;

extern const workspace_type cover_frames_type;

/* Fills the first frame, unless more than COVER_ELEMENTS elements have something to gain. */
dc_status cover_frames_load(cover_frames *frames, const search_node *node,
                            const quadratic_view *view, bool *loaded);

/* Gives a frame a table of just its candidates, sorted afresh, if there is room. Its branches must
   then be found again. */
bool cover_frames_pack(const cover_frames *frames, cover_frame *frame);

static inline size_t cover_line_size(const cover_frames *frames, const penalty_table *table)
{
    return (size_t)table->words * WORD_LANES * (size_t)frames->kernels->lane_size;
}

static inline char *cover_line(const cover_frames *frames, const penalty_table *table,
                               int32_t place)
{
    return table->lines + (size_t)place * cover_line_size(frames, table);
}

static inline int32_t cover_read(const cover_frames *frames, const void *line, int32_t place)
{
    return frames->kernels->lane_size == 1 ? ((const uint8_t *)line)[place]
                                           : ((const uint16_t *)line)[place];
}

static inline void cover_write(const cover_frames *frames, void *line, int32_t place, int32_t value)
{
    if (frames->kernels->lane_size == 1) {
        ((uint8_t *)line)[place] = (uint8_t)value;
    } else {
        ((uint16_t *)line)[place] = (uint16_t)value;
    }
}

#endif
