/* The inner loops of the semidefinite bound, in single precision. No bound rests on them: they only
   propose a dual solution. Square matrices are stored by rows, padded with zeros to SDP_BLOCK. */
#ifndef DC_QUADRATIC_SDP_KERNELS_H
#define DC_QUADRATIC_SDP_KERNELS_H

#include "numeric/cpu.h"

#include <stddef.h>
#include <stdint.h>

enum {
    SDP_BLOCK = 16,
    SDP_RANK = 16, /* more lets the bound converge further, and slows each sweep */
    CUT_MEMBERS = 7
};

typedef struct sdp_vector {
    float coordinates[SDP_RANK];
} sdp_vector;

typedef struct square {
    float *values;
    int32_t size;
    int32_t stride;
    int32_t carriers; /* further columns of the weights */
} square;

/* An odd number of signs never sums to 0, so the members' vectors sum to a length of 1 or more. A
   member is twice a vertex, plus 1 if it is negated; one may repeat. */
typedef struct odd_cut {
    float multiplier;
    int16_t count;
    int16_t members[CUT_MEMBERS];
} odd_cut;

typedef struct sdp_kernels {
    /* Turns each vector from `first` on toward its row's weighted sum of all, less `overshoot`
       times its last pull, and writes the new pull: that sum's component along the old vector. The
       columns read are the size and the carriers, rounded up to 4. */
    void (*sweep)(square weights, int32_t first, sdp_vector *vectors, float *pulls,
                  float overshoot);

    /* Carries each vector on by `momentum` times its move since the last call. */
    void (*coast)(sdp_vector *vectors, sdp_vector *previous, int32_t count, float momentum);

    /* Writes the pulls, and moves nothing. */
    void (*measure)(square weights, const sdp_vector *vectors, float *pulls);

    /* Writes each cut's squared length, less 1. */
    void (*slacks)(const odd_cut *cuts, int32_t count, const sdp_vector *vectors, float *slacks);

    /* Writes all inner products, but 0 on the diagonal. The scratch has SDP_RANK rows. */
    void (*products)(square target, const sdp_vector *vectors, float *scratch);

    /* The place of about the largest |left + sign * right|, over a padded length. */
    int32_t (*peak)(const float *left, const float *right, float sign, int32_t length);

    /* The place of the largest |values| below `size` that the cut holds at no place but `vacant`.
     */
    int32_t (*peak_outside)(const float *values, const odd_cut *cut, int32_t vacant, int32_t size);

    /* target += factor * source, over a padded length. */
    void (*add_scaled)(float *target, const float *source, float factor, int32_t length);
} sdp_kernels;

enum {
    PEAK_PLACES = 1024 /* the longest array whose peak can be found */
};

static inline float *square_row(square matrix, int32_t row)
{
    return matrix.values + (ptrdiff_t)row * matrix.stride;
}

static inline int32_t sdp_padded(int32_t count)
{
    return (count + SDP_BLOCK - 1) / SDP_BLOCK * SDP_BLOCK;
}

static inline float member_sign(int32_t member)
{
    return (float)(1 - 2 * (member & 1));
}

static inline int32_t member_vertex(int32_t member)
{
    return member >> 1;
}

DECLARE_KERNELS(sdp_kernels, sdp_kernel_table);

#endif
