/* Cuts a slack sum into windows that share no row, by freezing the variables between them. A
   diagram of the rest is narrow, however large the sum is, and improves all windows at once. */
#ifndef DC_DUAL_DIAGRAM_WINDOWS_H
#define DC_DUAL_DIAGRAM_WINDOWS_H

#include "dual/diagram/slack_sum.h"

typedef enum window_role {
    WINDOW_UNSEEN,
    WINDOW_INSIDE,
    WINDOW_FROZEN
} window_role;

/* Zero-initialise it. */
typedef struct window_cut {
    uint8_t *roles; /* the result, by variable */
    int32_t *queue;
    int32_t queue_count;
    size_t capacities[2];
} window_cut;

/* Grows windows at random in an indexed sum, each until its variables' shares add up to `size`. It
   may pause. */
dc_status cut_windows(window_cut *cut, const slack_sum *sum, const double *shares, double size,
                      search_node *node);

#endif
