/* The kernels of the conflict cover on lanes of 8 bits. */
#define LANE_BITS 8
#include "problems/quadratic/cover/lanes.h"

const cover_kernels KERNEL_TABLE(cover_narrow) = {sizeof(lane), cover, subtract, gather};
