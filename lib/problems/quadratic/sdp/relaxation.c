/* Solves the relaxation roughly, by coordinate ascent on short vectors (Wang, Chang and Kolter's
   mixing method, 2017). After each sweep the cuts' multipliers take a step of an augmented
   Lagrangean method, and the price of each ball a step of the alternating direction method. */
#include "problems/quadratic/sdp/relaxation.h"

#include "numeric/scaling.h"

/* Over-relaxation and Nesterov's momentum: more is faster, until vectors and prices swing. */
static const float SETTLING_OVERSHOOT = 0.4F;
static const float POLISHING_OVERSHOOT = 0.1F;
static const float MOMENTUM = 0.85F;
static const float POLISHING_MOMENTUM = 0.8F;

/* A multiplier's step, for a unit of slack and of its members' stiffness; and how many such steps
   a price runs ahead, which damps the swing. */
static const float STEP = 0.9F;
static const float LEAD = 2.8F;

/* Added to the number of cuts at a vertex, which share its stiffness. */
static const float SPARE_CUTS = 3.5F;

/* The latest sweep's share in a running mean. Less is smoother, and lags more. */
static const float MEAN_SHARE = 0.06F;

/* An equation has no finite multiplier. More than this adds only rounding error. */
static const double MOST_BALL_MULTIPLIER = 1e3;

void sdp_allocate(sdp_relaxation *relaxed, arena *memory, int32_t n, vector_unit unit)
{
    int32_t size = n + 1;
    int32_t stride = sdp_padded(size + MOST_BALLS);
    int32_t cut_room = CUTS_A_VERTEX * size;
    *relaxed = (sdp_relaxation){
        .kernels = CHOOSE_KERNELS(sdp_kernel_table, vector_unit_available(unit)),
        .dense_kernels = dense_kernels_for(unit),
        .costs = dense_create(memory, size, size),
        .vectors = ARENA_NEW(memory, sdp_vector, stride),
        .previous = ARENA_NEW(memory, sdp_vector, size),
        .mean_pulls = ARENA_NEW(memory, float, size),
        .mean_prices = ARENA_NEW(memory, float, cut_room),
        .pulls = ARENA_NEW(memory, float, size),
        .weights.values = ARENA_NEW(memory, float, size *stride),
        .cuts = ARENA_NEW(memory, odd_cut, cut_room),
        .prices = ARENA_NEW(memory, float, cut_room),
        .steps = ARENA_NEW(memory, float, cut_room),
        .dual = dense_create(memory, size, size),
        .factor = dense_create(memory, size, size),
        .products.values = ARENA_NEW(memory, float, size *stride),
        .polished = ARENA_NEW(memory, sdp_vector, 2 * stride),
        .polished_pulls = ARENA_NEW(memory, float, size),
        .slacks = ARENA_NEW(memory, float, cut_room),
        .places = ARENA_NEW(memory, int32_t, cut_room),
        .lines = ARENA_NEW(memory, float, SDP_RANK *stride),
        .candidates = ARENA_NEW(memory, cut_candidate, cut_room),
        .seen = ARENA_NEW(memory, uint32_t, sdp_seen_slots(size)),
        .fields = ARENA_NEW(memory, double, size),
        .signs = ARENA_NEW(memory, double, size),
        .taken = ARENA_NEW(memory, bool, size),
        .ball_pulls = ARENA_NEW(memory, float, size),
    };
    double *rows = ARENA_NEW(memory, double, MOST_BALLS *size);
    for (int32_t index = 0; rows != NULL && index < MOST_BALLS; index++) {
        relaxed->balls[index].coefficients = rows + (ptrdiff_t)index * size;
    }
}

/* Substitutes (1 + s_0 s_i) / 2 for each element, and writes 8 C. Returns its largest entry. */
static double write_costs(sdp_relaxation *relaxed, const quadratic *problem,
                          const quadratic_view *view)
{
    const compressed_matrix *pairs = &problem->pairs;
    double largest = 0;
    double magnitude = 0;
    double sum = 0;
    dense_clear(relaxed->costs, relaxed->size, relaxed->size);
    for (int32_t place = 0; place < view->count; place++) {
        int32_t element = view->elements[place];
        double *row = dense_row(relaxed->costs, place + 1);
        double line = 0;
        for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
            int32_t other = view->place_of[pairs->indices[entry]];
            if (other >= 0) {
                double pair = pairs->values[entry];
                row[other + 1] = pair;
                line += pair;
                magnitude += fabs(pair);
                largest = greater(largest, fabs(pair));
            }
        }
        double gain = view->gains[element];
        row[0] = relaxed->costs.values[place + 1] = 2 * gain + line;
        largest = greater(largest, fabs(row[0]) / relaxed->size);
        magnitude += fabs(gain);
        sum += 4 * gain + line;
    }
    relaxed->constant = view->constant + sum / 8;
    relaxed->error = view->error + DBL_MIN +
                     DBL_EPSILON * (2 * (relaxed->size + 2) * magnitude + fabs(relaxed->constant));
    return largest;
}

void sdp_load(sdp_relaxation *relaxed, const search_node *node, const quadratic_view *view)
{
    int32_t size = view->count + 1;
    ASSERT(sdp_padded(size) <= PEAK_PLACES);
    relaxed->size = relaxed->weights.size = relaxed->products.size = size;
    relaxed->products.stride = sdp_padded(size);
    relaxed->fewest = interval_fewest_to_add(node->interval);
    relaxed->most = interval_most_to_add(node->interval);
    relaxed->scale = 1 / scale_to_bits(write_costs(relaxed, quadratic_of(node), view), 3);
    for (int32_t vertex = 0; vertex < size; vertex++) {
        relaxed->dense_kernels->scale(dense_row(relaxed->costs, vertex), 0.125 / relaxed->scale,
                                      size);
    }
    sdp_shape_balls(relaxed, node, view);
    relaxed->weights.carriers = relaxed->ball_count;
    relaxed->weights.stride = sdp_padded(size + relaxed->ball_count);
    memset(relaxed->vectors + size, 0,
           (size_t)(relaxed->weights.stride - size) * sizeof *relaxed->vectors);
    memset(relaxed->pulls, 0, (size_t)size * sizeof *relaxed->pulls);
}

static inline __attribute__((always_inline)) void add_members(square weights, odd_cut cut,
                                                              int32_t count, float amount)
{
    const float signed_amount[2] = {amount, -amount};
#pragma GCC unroll 7
    for (int32_t i = 1; i < count; i++) {
        int32_t first = member_vertex(cut.members[i]);
#pragma GCC unroll 7
        for (int32_t j = 0; j < i; j++) {
            int32_t second = member_vertex(cut.members[j]);
            float *entry = square_row(weights, first) + second;
            *entry += signed_amount[(cut.members[i] ^ cut.members[j]) & 1];
            square_row(weights, second)[first] = *entry;
        }
    }
}

/* Only the anchor repeats in a cut, so only its diagonal entry has to be cleared afterwards. */
static inline void add_cut(square weights, const odd_cut *cut, float amount)
{
    if (cut->count == 3) {
        add_members(weights, *cut, 3, amount);
    } else if (cut->count == 5) {
        add_members(weights, *cut, 5, amount);
    } else {
        add_members(weights, *cut, CUT_MEMBERS, amount);
    }
    weights.values[0] = 0;
}

static void add_penalty(sdp_relaxation *relaxed, int32_t index)
{
    const sdp_ball *ball = &relaxed->balls[index];
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        float *row = square_row(relaxed->weights, vertex);
        float coefficient = (float)ball->coefficients[vertex];
        float penalty = ball->penalty * coefficient;
        for (int32_t other = 0; penalty != 0 && other < relaxed->size; other++) {
            row[other] -= penalty * (float)ball->coefficients[other];
        }
        row[vertex] = 0;
        row[relaxed->size + index] = -coefficient;
    }
}

/* Starts afresh, so that the rounding of the updates does not pile up. */
static void write_weights(sdp_relaxation *relaxed)
{
    int32_t size = relaxed->size;
    for (int32_t vertex = 0; vertex < size; vertex++) {
        const double *costs = dense_row(relaxed->costs, vertex);
        float *row = square_row(relaxed->weights, vertex);
        for (int32_t other = 0; other < size; other++) {
            row[other] = (float)costs[other];
        }
        memset(row + size, 0, (size_t)(relaxed->weights.stride - size) * sizeof *row);
    }
    for (int32_t index = 0; index < relaxed->ball_count; index++) {
        if (relaxed->balls[index].binds) {
            add_penalty(relaxed, index);
        }
    }
    for (int32_t i = 0; i < relaxed->cut_count; i++) {
        add_cut(relaxed->weights, &relaxed->cuts[i], relaxed->prices[i]);
    }
}

/* The price, plus the penalty times the sum of a_i v_i; `price` is what a sweep sees. */
static sdp_vector ball_force(const sdp_relaxation *relaxed, const sdp_ball *ball, sdp_vector price)
{
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        if (ball->coefficients[vertex] != 0) {
            relaxed->kernels->add_scaled(price.coordinates, relaxed->vectors[vertex].coordinates,
                                         ball->penalty * (float)ball->coefficients[vertex],
                                         SDP_RANK);
        }
    }
    return price;
}

/* The part of the force that points into the ball is where the sum should go; the rest is the new
   price. */
static void reprice_ball(sdp_relaxation *relaxed, int32_t index)
{
    sdp_ball *ball = &relaxed->balls[index];
    sdp_vector *carrier = &relaxed->vectors[relaxed->size + index];
    sdp_vector force = ball_force(relaxed, ball, ball->price);
    float length = sqrtf(sdp_dot(&force, &force));
    float room = ball->penalty * (float)ball->radius;
    float inside = length > room ? room / length : 1;
    for (int32_t axis = 0; axis < SDP_RANK; axis++) {
        ball->price.coordinates[axis] = (1 - inside) * force.coordinates[axis];
        carrier->coordinates[axis] =
            ball->price.coordinates[axis] - inside * force.coordinates[axis];
    }
}

static void sweep(sdp_relaxation *relaxed, float overshoot)
{
    for (int32_t index = 0; index < relaxed->ball_count; index++) {
        if (relaxed->balls[index].binds) {
            reprice_ball(relaxed, index);
        }
    }
    relaxed->kernels->sweep(relaxed->weights, relaxed->is_anchored, relaxed->vectors,
                            relaxed->pulls, relaxed->is_anchored ? 0.5F * overshoot : overshoot);
}

void sdp_settle(sdp_relaxation *relaxed, int32_t sweeps)
{
    write_weights(relaxed);
    for (int32_t i = 0; i < sweeps; i++) {
        sweep(relaxed, SETTLING_OVERSHOOT);
    }
    memcpy(relaxed->previous, relaxed->vectors, (size_t)relaxed->size * sizeof *relaxed->vectors);
    memcpy(relaxed->mean_pulls, relaxed->pulls, (size_t)relaxed->size * sizeof *relaxed->pulls);
    memcpy(relaxed->mean_prices, relaxed->prices,
           (size_t)relaxed->cut_count * sizeof *relaxed->prices);
}

static void blend(float *means, const float *latest, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        means[i] += MEAN_SHARE * (latest[i] - means[i]);
    }
}

/* A vector yields to a force in inverse proportion to its pull, and to all its cuts at once. */
static void choose_steps(sdp_relaxation *relaxed)
{
    float *compliances = relaxed->lines;
    memset(compliances, 0, (size_t)relaxed->size * sizeof *compliances);
    for (int32_t i = 0; i < relaxed->cut_count; i++) {
        for (int32_t place = 0; place < relaxed->cuts[i].count; place++) {
            compliances[member_vertex(relaxed->cuts[i].members[place])]++;
        }
    }
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        float pull = sdp_net_pull(relaxed, relaxed->pulls, vertex);
        compliances[vertex] =
            (compliances[vertex] + SPARE_CUTS) / (pull > LEAST_PULL ? pull : LEAST_PULL);
    }
    compliances[0] = relaxed->is_anchored ? 0 : compliances[0];
    for (int32_t i = 0; i < relaxed->cut_count; i++) {
        const odd_cut *cut = &relaxed->cuts[i];
        float compliance = 0;
        for (int32_t place = 0; place < cut->count; place++) {
            compliance += compliances[member_vertex(cut->members[place])];
        }
        relaxed->steps[i] = STEP / compliance;
    }
}

static float positive_part(float figure)
{
    return 0.5F * (figure + fabsf(figure));
}

static void reprice_cuts(sdp_relaxation *relaxed)
{
    relaxed->kernels->slacks(relaxed->cuts, relaxed->cut_count, relaxed->vectors, relaxed->slacks);
    int32_t count = 0;
    for (int32_t i = 0; i < relaxed->cut_count; i++) {
        odd_cut *cut = &relaxed->cuts[i];
        float fall = relaxed->steps[i] * relaxed->slacks[i];
        cut->multiplier = positive_part(cut->multiplier - fall);
        float price = positive_part(cut->multiplier - LEAD * fall);
        float change = price - relaxed->prices[i];
        relaxed->prices[i] = price;
        relaxed->slacks[i] = change;
        relaxed->places[count] = i;
        count += change != 0;
    }
    for (int32_t i = 0; i < count; i++) {
        int32_t index = relaxed->places[i];
        add_cut(relaxed->weights, &relaxed->cuts[index], relaxed->slacks[index]);
    }
}

void sdp_iterate(sdp_relaxation *relaxed, int32_t sweeps)
{
    choose_steps(relaxed);
    for (int32_t i = 0; i < sweeps; i++) {
        relaxed->kernels->coast(relaxed->vectors, relaxed->previous, relaxed->size, MOMENTUM);
        reprice_cuts(relaxed);
        sweep(relaxed, 0);
        blend(relaxed->mean_prices, relaxed->prices, relaxed->cut_count);
        blend(relaxed->mean_pulls, relaxed->pulls, relaxed->size);
    }
}

static double ball_force_length(const sdp_relaxation *relaxed, int32_t index)
{
    if (!relaxed->balls[index].binds) {
        return 0;
    }
    sdp_vector force =
        ball_force(relaxed, &relaxed->balls[index], relaxed->vectors[relaxed->size + index]);
    return sqrtf(sdp_dot(&force, &force));
}

double sdp_estimate(const sdp_relaxation *relaxed)
{
    double sum = 0;
    for (int32_t index = 0; index < relaxed->ball_count; index++) {
        sum += relaxed->balls[index].radius * ball_force_length(relaxed, index);
    }
    relaxed->kernels->measure(relaxed->weights, relaxed->vectors, relaxed->polished_pulls);
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        sum += sdp_net_pull(relaxed, relaxed->polished_pulls, vertex);
    }
    for (int32_t i = 0; i < relaxed->cut_count; i++) {
        const odd_cut *cut = &relaxed->cuts[i];
        int32_t anchors = 0;
        for (int32_t place = 0; place < cut->count; place++) {
            anchors += member_vertex(cut->members[place]) == 0;
        }
        sum += (double)relaxed->prices[i] * (cut->count - 1 + anchors * (anchors - 1));
    }
    return relaxed->constant + relaxed->scale * sum;
}

void sdp_polish(sdp_relaxation *relaxed)
{
    /* A copy that shares the problem, and has scratch for an iterate. */
    sdp_relaxation copy = *relaxed;
    copy.weights.values = relaxed->products.values;
    copy.prices = relaxed->mean_prices;
    copy.vectors = relaxed->polished;
    copy.previous = relaxed->polished + relaxed->weights.stride;
    copy.pulls = relaxed->polished_pulls;
    memcpy(copy.vectors, relaxed->vectors, (size_t)copy.weights.stride * sizeof *copy.vectors);
    memcpy(copy.previous, relaxed->vectors, (size_t)copy.size * sizeof *copy.vectors);
    memcpy(copy.pulls, relaxed->mean_pulls, (size_t)copy.size * sizeof *copy.pulls);
    write_weights(&copy);
    for (int32_t i = 0; i < tuning.quadratic_sdp_polishing_sweeps; i++) {
        copy.kernels->coast(copy.vectors, copy.previous, copy.size, POLISHING_MOMENTUM);
        sweep(&copy, POLISHING_OVERSHOOT);
    }
    copy.kernels->measure(copy.weights, copy.vectors, copy.pulls);
    for (int32_t index = 0; index < copy.ball_count; index++) {
        sdp_ball *ball = &relaxed->balls[index];
        double force = ball_force_length(&copy, index);
        ball->multiplier = force < MOST_BALL_MULTIPLIER * ball->radius ? force / ball->radius
                                                                       : MOST_BALL_MULTIPLIER;
    }
}
