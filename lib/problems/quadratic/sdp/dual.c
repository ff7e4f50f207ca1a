/* Proves a bound in double precision, whatever the figures that propose it.

   Take any y, any prices p_c >= 0 of cuts (b_c's)^2 >= 1, and any m >= 0 for each ball. Let

       Z = Diag(y) - C - the sum of p_c b_c b_c' + the sum of m a a'.

   Then s'Cs <= the sum of y - the sum of p_c + the sum of m radius^2 - s'Zs on every set of the
   node, and a Cholesky factor of Z + t I shows that -s'Zs <= t * size. */
#include "problems/quadratic/sdp/relaxation.h"

/* Only the upper triangle counts. The diagonal of b b' goes into y, but for repeated members. */
static void subtract_cut(sdp_relaxation *relaxed, const odd_cut *cut, double price)
{
    ASSERT(cut->count % 2 == 1); /* an even number of signs may sum to 0 */
    int32_t constant = cut->count - 1;
    for (int32_t i = 1; i < cut->count; i++) {
        for (int32_t j = 0; j < i; j++) {
            int32_t first = member_vertex(cut->members[i]);
            int32_t second = member_vertex(cut->members[j]);
            int32_t sign = 1 - 2 * ((cut->members[i] ^ cut->members[j]) & 1);
            if (first == second) {
                constant += 2 * sign;
            } else {
                dense_row(relaxed->dual,
                          first < second ? first : second)[first < second ? second : first] -=
                    sign * price;
            }
        }
    }
    relaxed->dual_value += price * constant;
    relaxed->dual_magnitude += 2 * price * cut->count * cut->count;
}

static void add_ball(sdp_relaxation *relaxed, const sdp_ball *ball)
{
    ASSERT(!(ball->multiplier < 0));
    double reach = 1 + ball->radius;
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        double *row = dense_row(relaxed->dual, vertex);
        double lift = ball->multiplier * ball->coefficients[vertex];
        for (int32_t other = vertex; lift != 0 && other < relaxed->size; other++) {
            row[other] += lift * ball->coefficients[other];
        }
        reach += fabs(ball->coefficients[vertex]);
    }
    relaxed->dual_value += ball->multiplier * ball->radius * ball->radius;
    relaxed->dual_magnitude += ball->multiplier * reach * reach;
}

void sdp_build_dual(sdp_relaxation *relaxed)
{
    int32_t size = relaxed->size;
    relaxed->dual_value = relaxed->dual_magnitude = 0;
    for (int32_t vertex = 0; vertex < size; vertex++) {
        const double *costs = dense_row(relaxed->costs, vertex);
        double *row = dense_row(relaxed->dual, vertex);
        for (int32_t other = vertex + 1; other < size; other++) {
            row[other] = -costs[other];
        }
        double pull = sdp_net_pull(relaxed, relaxed->polished_pulls, vertex);
        row[vertex] = pull;
        relaxed->dual_value += pull;
        relaxed->dual_magnitude += fabs(pull);
    }
    for (int32_t index = 0; index < relaxed->ball_count; index++) {
        if (relaxed->balls[index].binds) {
            add_ball(relaxed, &relaxed->balls[index]);
        }
    }
    /* No entry of C is above 1, or above the order in the anchor's row and column. */
    relaxed->dual_magnitude += 3.0 * size * size;
    for (int32_t i = 0; i < relaxed->cut_count; i++) {
        if (relaxed->mean_prices[i] > 0) {
            subtract_cut(relaxed, &relaxed->cuts[i], relaxed->mean_prices[i]);
        }
    }
}

/* What rounding may add to the bound, given the room that the shift takes. An entry of Z, and the
   value, are sums of fewer than cut_count + size + ball_count terms. The factor's error E has
   |s'Es| at most (size + 2) DBL_EPSILON times the squared sum of the roots of the diagonal. */
static double rounding_margin(const sdp_relaxation *relaxed, double room)
{
    double size = relaxed->size;
    double trace = room;
    for (int32_t vertex = 0; vertex < relaxed->size; vertex++) {
        trace += fabs(dense_row(relaxed->dual, vertex)[vertex]);
    }
    return DBL_EPSILON * ((relaxed->cut_count + size + 6 + 2 * relaxed->ball_count) *
                              (relaxed->dual_magnitude + room) +
                          (size + 4) * size * trace);
}

bool sdp_proves(sdp_relaxation *relaxed, double bound)
{
    int32_t size = relaxed->size;
    double slip = relaxed->error + 2 * DBL_EPSILON * (fabs(bound) + fabs(relaxed->constant));
    double room = (bound - relaxed->constant - slip) / relaxed->scale - relaxed->dual_value;
    if (!(room > 0)) {
        return false;
    }
    room = fmin(room, relaxed->dual_magnitude); /* that is always enough, and finite */
    double shift = (room - rounding_margin(relaxed, room)) / size;
    for (int32_t vertex = 0; vertex < size; vertex++) {
        double *row = dense_row(relaxed->factor, vertex);
        memset(row, 0, (size_t)dense_padded(size) * sizeof *row);
        memcpy(row + vertex, dense_row(relaxed->dual, vertex) + vertex,
               (size_t)(size - vertex) * sizeof *row);
        row[vertex] += shift;
    }
    return cholesky_factor(relaxed->dense_kernels, relaxed->factor, size);
}
