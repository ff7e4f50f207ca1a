/* What a node leaves to its children: vectors, and the cuts that have a price. Both are by element,
   so that they make sense at any node; a fixed element in a cut becomes the anchor or its negative.
 */
#include "problems/quadratic/sdp/relaxation.h"

#include <stdlib.h>

/* Packed coordinates are multiples of 2^-14. So much noise on them lets the vectors leave a
   subspace that they have collapsed into. */
static const float NOISE = 100;

/* The multipliers of a node of quite another scale are no guide. */
static const double MOST_RESCALING = 64;

typedef struct packed_vector {
    int16_t coordinates[SDP_RANK];
} packed_vector;

/* The anchor's vector and those of the n elements follow, and then the cuts. */
typedef struct warm_start_head {
    double scale;
    sdp_vector ball_price;
    int32_t cut_count;
} warm_start_head;

static size_t vector_offset(int32_t vertex)
{
    return sizeof(warm_start_head) + (size_t)vertex * sizeof(packed_vector);
}

static size_t cut_offset(int32_t n, int32_t index)
{
    return vector_offset(n + 1) + (size_t)index * sizeof(odd_cut);
}

size_t sdp_warm_start_size(int32_t n)
{
    return cut_offset(n, KEPT_A_VERTEX * (n + 1));
}

static int32_t global_vertex(const quadratic_view *view, int32_t vertex)
{
    return vertex == 0 ? 0 : view->elements[vertex - 1] + 1;
}

/* A multiplier that few enough cuts exceed. */
static float least_kept(const sdp_relaxation *relaxed, int32_t room)
{
    float least = 0;
    for (;;) {
        int32_t count = 0;
        for (int32_t i = 0; i < relaxed->cut_count; i++) {
            count += relaxed->cuts[i].multiplier > least;
        }
        if (count <= room) {
            return least;
        }
        least = 1.5F * least + 1e-4F;
    }
}

void sdp_save_warm_start(const sdp_relaxation *relaxed, const quadratic_view *view, int32_t n,
                         void *warm_start)
{
    char *bytes = warm_start;
    warm_start_head head = {.scale = relaxed->scale, .ball_price = relaxed->balls[0].price};
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        packed_vector packed;
        for (int32_t axis = 0; axis < SDP_RANK; axis++) {
            packed.coordinates[axis] =
                (int16_t)(relaxed->vectors[vertex].coordinates[axis] * 0x1p14F);
        }
        memcpy(bytes + vector_offset(global_vertex(view, vertex)), &packed, sizeof packed);
    }
    float least = least_kept(relaxed, KEPT_A_VERTEX * (n + 1));
    for (int32_t i = 0; i < relaxed->cut_count; i++) {
        odd_cut cut = relaxed->cuts[i];
        for (int32_t place = 0; place < cut.count; place++) {
            int32_t vertex = global_vertex(view, member_vertex(cut.members[place]));
            cut.members[place] = (int16_t)(2 * vertex + (cut.members[place] & 1));
        }
        if (cut.multiplier > least) {
            memcpy(bytes + cut_offset(n, head.cut_count++), &cut, sizeof cut);
        }
    }
    memcpy(bytes, &head, sizeof head);
}

static sdp_vector unpack(const packed_vector *packed, random_source *random)
{
    sdp_vector vector;
    uint64_t bits = random_bits(random);
    for (int32_t axis = 0; axis < SDP_RANK; axis++, bits >>= 2U) {
        vector.coordinates[axis] =
            (float)packed->coordinates[axis] + NOISE * ((float)(bits & 3U) - 1.5F);
    }
    float shrink = 1 / sqrtf(sdp_dot(&vector, &vector) + 1e-9F);
    for (int32_t axis = 0; axis < SDP_RANK; axis++) {
        vector.coordinates[axis] *= shrink;
    }
    return vector;
}

/* Returns false if what is left of the cut holds for any vectors. */
static bool localise(odd_cut *cut, const dc_interval *interval, const quadratic_view *view)
{
    int32_t count = 0;
    int32_t anchors = 0;
    for (int32_t place = 0; place < cut->count; place++) {
        int32_t element = member_vertex(cut->members[place]) - 1;
        int32_t negated = cut->members[place] & 1;
        if (element >= 0 && view->place_of[element] >= 0) {
            cut->members[count++] = (int16_t)(2 * (view->place_of[element] + 1) + negated);
        } else {
            bool out = element >= 0 && interval_membership(interval, element) == DC_OUT;
            anchors += (negated != 0) == out ? 1 : -1;
        }
    }
    bool matters = count >= 2 && abs(anchors) <= count - 1;
    for (int32_t i = 0; i < abs(anchors); i++) {
        cut->members[count++] = (int16_t)(anchors < 0);
    }
    cut->count = (int16_t)count;
    return matters && count >= 3;
}

void sdp_load_warm_start(sdp_relaxation *relaxed, search_node *node, const quadratic_view *view,
                         const void *warm_start)
{
    const char *bytes = warm_start;
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        packed_vector packed = {0};
        if (warm_start != NULL) {
            memcpy(&packed, bytes + vector_offset(global_vertex(view, vertex)), sizeof packed);
        }
        relaxed->vectors[vertex] = unpack(&packed, &node->random);
    }
    relaxed->cut_count = 0;
    warm_start_head head = {0};
    if (warm_start != NULL) {
        memcpy(&head, bytes, sizeof head);
    }
    if (warm_start == NULL || head.scale > MOST_RESCALING * relaxed->scale) {
        return;
    }
    float rescaling = (float)(head.scale / relaxed->scale);
    relaxed->kernels->add_scaled(relaxed->balls[0].price.coordinates, head.ball_price.coordinates,
                                 rescaling, SDP_RANK);
    for (int32_t i = 0; i < head.cut_count && relaxed->cut_count < CUTS_A_VERTEX * relaxed->size;
         i++) {
        odd_cut *cut = &relaxed->cuts[relaxed->cut_count];
        memcpy(cut, bytes + cut_offset(node->oracle->n, i), sizeof *cut);
        cut->multiplier *= rescaling;
        if (localise(cut, node->interval, view)) {
            relaxed->prices[relaxed->cut_count++] = cut->multiplier;
        }
    }
}
