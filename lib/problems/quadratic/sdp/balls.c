/* Turns the range of sizes and each constraint into a ball. A sum a x lies between l and u exactly
   if, in signs, |(the sum of a - l - u) s_0 + a s| <= u - l. A missing limit is the furthest that
   the sum can go. Squared, that is linear in the products of signs, and stronger than the limits
   themselves (Helmberg, Rendl and Weismantel, 2000). */
#include "numeric/scaling.h"
#include "problems/quadratic/sdp/relaxation.h"

/* A ball's penalty, as a share of the mean length of a row of C over its own squared length. More
   holds the limits better, and slows the vectors. */
static const float PENALTY = 1.2F;
static const float CURVATURE_PENALTY = 2;

/* An old price that would have to grow by more is forgotten. */
static const double MOST_RESCALING = 16;

static void shape_by_sizes(sdp_ball *ball, const sdp_relaxation *relaxed)
{
    int32_t count = relaxed->size - 1;
    *ball = (sdp_ball){.binds = relaxed->fewest > 0 || relaxed->most < count,
                       .coefficients = ball->coefficients,
                       .radius = relaxed->most - relaxed->fewest};
    ball->coefficients[0] = count - relaxed->fewest - relaxed->most;
    for (int32_t vertex = 1; vertex <= count; vertex++) {
        ball->coefficients[vertex] = 1;
    }
}

/* Scales the free coefficients to about 1, exactly, and keeps the latest node's price. */
static void rescale(sdp_ball *ball, const sdp_relaxation *relaxed, double largest)
{
    double factor = scale_to_bits(largest, 0);
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        ball->coefficients[vertex] *= factor;
    }
    ball->radius = ball->radius * factor + DBL_EPSILON;
    double rescaling = ball->price_unit / (factor * relaxed->scale);
    for (int32_t axis = 0; axis < SDP_RANK; axis++) {
        float *price = &ball->price.coordinates[axis];
        *price = rescaling <= MOST_RESCALING && isfinite(*price) ? (float)rescaling * *price : 0;
    }
    ball->price_unit = factor * relaxed->scale;
}

static void shape_by_constraint(sdp_ball *ball, const sdp_relaxation *relaxed,
                                const dc_interval *interval, const quadratic_view *view,
                                const linear_constraint *limits)
{
    double taken = 0;
    double least = 0;
    double most = 0;
    double magnitude = 0;
    double largest = 0;
    memset(ball->coefficients, 0, (size_t)relaxed->size * sizeof *ball->coefficients);
    for (int32_t i = limits->start; i < limits->end; i++) {
        const constraint_entry *entry = &interval->constraints.entries[i];
        int32_t place = view->place_of[entry->element];
        magnitude += fabs(entry->coefficient);
        if (place >= 0) {
            ball->coefficients[place + 1] = entry->coefficient;
            least += lesser(entry->coefficient, 0);
            most += greater(entry->coefficient, 0);
            largest = greater(largest, fabs(entry->coefficient));
        } else if (interval_membership(interval, entry->element) == DC_IN) {
            taken += entry->coefficient;
        }
    }
    double lower = greater(limits->lower - taken, least);
    double upper = lesser(limits->upper - taken, most);
    ball->coefficients[0] = (least + most) - (lower + upper);
    ball->radius = greater(upper - lower, 0) +
                   rounding_error(8.0 * (limits->end - limits->start + 2), magnitude);
    ball->binds = ball->radius < fabs(ball->coefficients[0]) + (most - least) && largest > 0;
    if (ball->binds) {
        rescale(ball, relaxed, largest);
    }
}

static float mean_row_length(const sdp_relaxation *relaxed)
{
    double lengths = 0;
    for (int32_t vertex = 1; vertex < relaxed->size; vertex++) {
        const double *row = dense_row(relaxed->costs, vertex);
        lengths += sqrt(relaxed->dense_kernels->dot(row, row, dense_padded(relaxed->size)));
    }
    return (float)(lengths / (relaxed->size - 1));
}

/* a'Ca over the free vertices. Where it is positive, only a larger penalty keeps them from all
   swinging to one side and back. */
static double curvature_along(const sdp_relaxation *relaxed, const sdp_ball *ball)
{
    double curvature = 0;
    for (int32_t vertex = 1; vertex < relaxed->size; vertex++) {
        const double *row = dense_row(relaxed->costs, vertex);
        for (int32_t other = 1; ball->coefficients[vertex] != 0 && other < vertex; other++) {
            curvature += 2 * ball->coefficients[vertex] * row[other] * ball->coefficients[other];
        }
    }
    return curvature;
}

static void set_penalty(sdp_relaxation *relaxed, sdp_ball *ball, float row_length)
{
    double squares = 0;
    for (int32_t vertex = 1; vertex < relaxed->size; vertex++) {
        squares += ball->coefficients[vertex] * ball->coefficients[vertex];
    }
    ball->penalty = PENALTY * (LEAST_PULL + row_length) / (float)squares;
    if (ball != relaxed->balls) {
        ball->penalty += CURVATURE_PENALTY *
                         (float)(greater(curvature_along(relaxed, ball), 0) / (squares * squares));
    }
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        float coefficient = (float)ball->coefficients[vertex];
        relaxed->ball_pulls[vertex] += ball->penalty * coefficient * coefficient;
    }
}

void sdp_shape_balls(sdp_relaxation *relaxed, const search_node *node, const quadratic_view *view)
{
    const constraint_list *list = &node->interval->constraints;
    relaxed->ball_count = list->count < MOST_BALLS ? 1 + list->count : MOST_BALLS;
    shape_by_sizes(relaxed->balls, relaxed);
    relaxed->is_anchored = relaxed->balls[0].binds;
    for (int32_t index = 1; index < relaxed->ball_count; index++) {
        sdp_ball *ball = &relaxed->balls[index];
        ball->price_unit = node->is_root || node->alone ? 0 : ball->price_unit;
        shape_by_constraint(ball, relaxed, node->interval, view, &list->items[index - 1]);
        relaxed->is_anchored |= ball->binds;
    }
    memset(relaxed->ball_pulls, 0, (size_t)relaxed->size * sizeof *relaxed->ball_pulls);
    float row_length = relaxed->is_anchored ? mean_row_length(relaxed) : 0;
    for (int32_t index = 0; index < relaxed->ball_count; index++) {
        if (relaxed->balls[index].binds) {
            set_penalty(relaxed, &relaxed->balls[index], row_length);
        }
    }
}
