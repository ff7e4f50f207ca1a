/* The kernels of the conflict cover on lanes of 16 bits. */
#define LANE_BITS 16
#include "problems/quadratic/cover/lanes.h"

const cover_kernels KERNEL_TABLE(cover_wide) = {sizeof(lane), cover, subtract, gather};
