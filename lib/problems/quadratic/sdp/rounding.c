/* Hyperplane rounding (Goemans and Williamson, 1995), followed by the best single flips: first
   those that bring the size into its range, and then those that gain. */
#include "problems/quadratic/sdp/relaxation.h"

#include <string.h>

/* A smaller gain may be rounding error; C is about 1. */
static const double LEAST_GAIN = 1e-9;

/* Writes the signs s, with the anchor's positive, and the fields C s. Returns how many it takes. */
static int32_t cut_by_hyperplane(sdp_relaxation *relaxed, random_source *random)
{
    sdp_vector normal;
    for (int32_t axis = 0; axis < SDP_RANK; axis++) {
        double first = random_fraction(random);
        normal.at[axis] = (float)(first - random_fraction(random));
    }
    bool anchor_side = sdp_dot(&normal, relaxed->vectors) > 0;
    int32_t count = -1;
    memset(relaxed->fields, 0, (size_t)relaxed->size * sizeof *relaxed->fields);
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        bool taken = (sdp_dot(&normal, relaxed->vectors + vertex) > 0) == anchor_side;
        count += taken;
        relaxed->signs[vertex] = taken ? 1 : -1;
        relaxed->dense_kernels->add_scaled(relaxed->fields, dense_row(relaxed->costs, vertex),
                                           relaxed->signs[vertex], relaxed->size);
    }
    return count;
}

/* The vertex to flip next, or 0. */
static int32_t best_flip(const sdp_relaxation *relaxed, int32_t count)
{
    bool in_range = count >= relaxed->fewest && count <= relaxed->most;
    double best_gain = in_range ? LEAST_GAIN : -INFINITY;
    int32_t best = 0;
    for (int32_t vertex = 1; vertex < relaxed->size; vertex++) {
        double gain = -relaxed->signs[vertex] * relaxed->fields[vertex];
        if (gain > best_gain &&
            (relaxed->signs[vertex] > 0 ? count > relaxed->fewest : count < relaxed->most)) {
            best_gain = gain;
            best = vertex;
        }
    }
    return best;
}

double sdp_round(sdp_relaxation *relaxed, random_source *random)
{
    int32_t count = cut_by_hyperplane(relaxed, random);
    for (int32_t flips = 0; flips < 2 * relaxed->size; flips++) {
        int32_t vertex = best_flip(relaxed, count);
        if (vertex == 0) {
            break;
        }
        relaxed->signs[vertex] = -relaxed->signs[vertex];
        count += (int32_t)relaxed->signs[vertex];
        relaxed->dense_kernels->add_scaled(relaxed->fields, dense_row(relaxed->costs, vertex),
                                           2 * relaxed->signs[vertex], relaxed->size);
    }
    double sum = 0;
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        sum += relaxed->signs[vertex] * relaxed->fields[vertex];
        relaxed->taken[vertex] = relaxed->signs[vertex] > 0;
    }
    return relaxed->constant + relaxed->scale * sum;
}
