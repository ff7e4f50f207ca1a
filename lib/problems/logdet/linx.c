/* Searches for the W of majorant.h as a saddle point. A fractional set x gives column c_i the
   mass x_i / |W c_i|^2 and e_i the mass (1 - x_i) / |W e_i|^2, and W whitens that mixture (Tyler's
   iteration, 1987). Meanwhile x climbs along the gains, by optimistic mirror ascent. Each step
   gives a linear bound, which the knapsack bound turns into a bound on the interval and on each
   side of each element. A child starts where its parent stopped.

   For a design with many rows the same climb runs on the tangents of natural.c. */
#include "problems/logdet/linx.h"

#include "core/heap.h"
#include "core/tuning.h"
#include "dual/knapsack.h"
#include "dual/step.h"
#include "problems/logdet/majorant.h"

/* ---- Projecting a fractional set onto the constraints ----

   Bregman's method: each constraint in turn shifts the log-odds along its own coefficients. */

typedef struct fractional_set {
    double *log_odds; /* by place among the interval's free elements */
    double *shares;
} fractional_set;

/* Shares keep this far from 0 and 1, or an element would take many steps to come back. Where few
   elements are chosen, or few left out, the margin is a part of the mean share instead. */
static const double MARGIN = 0.03;
static const double MARGIN_OF_MEAN = 0.15;
static const double LEAST_MARGIN = 1e-4;

/* A longer Newton step on a sigmoid may overshoot. */
static const double LONGEST_SHIFT = 1.5;

/* A constraint is met once the shift that it asks for is below this. */
static const double SHORT_SHIFT = 0.02;

enum {
    MOST_SWEEPS = 30
};

typedef struct projection {
    double *log_odds;
    double *shares;
    double lowest; /* of the log-odds */
    double highest;
} projection;

static double clamped(projection set, int32_t place)
{
    return greater(set.lowest, lesser(set.log_odds[place], set.highest));
}

static void shift(projection set, int32_t place, double amount)
{
    set.log_odds[place] += amount;
    set.shares[place] = 1 / (1 + exp(-clamped(set, place)));
}

static double log_margin(double mean_share)
{
    return log(greater(LEAST_MARGIN, lesser(MARGIN, MARGIN_OF_MEAN * mean_share)));
}

/* The step that brings a sum into a range, in units of the largest coefficient. */
static double newton_step(double sum, double slope, double lower, double upper)
{
    double shortfall = greater(lower, lesser(sum, upper)) - sum;
    return slope > 0 ? greater(-LONGEST_SHIFT, lesser(shortfall / slope, LONGEST_SHIFT)) : 0;
}

static double meet_sizes(projection set, const dc_interval *interval)
{
    int32_t count = interval_free_count(interval);
    double sum = 0;
    double slope = 0;
    for (int32_t place = 0; place < count; place++) {
        sum += set.shares[place];
        slope += set.shares[place] * (1 - set.shares[place]);
    }
    double step =
        newton_step(sum, slope, interval_fewest_to_add(interval), interval_most_to_add(interval));
    for (int32_t place = 0; place < count && step != 0; place++) {
        shift(set, place, step);
    }
    return fabs(step);
}

static double meet_constraint(projection set, const dc_interval *interval,
                              const linear_constraint *constraint)
{
    const constraint_entry *entries = interval->constraints.entries;
    double sum = 0;
    double slope = 0;
    double largest = DBL_MIN;
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        int32_t place = interval->place[entries[index].element] - interval->now.in_count;
        double coefficient = entries[index].coefficient;
        if (place < 0) {
            sum += coefficient;
        } else if (place < interval_free_count(interval)) {
            sum += coefficient * set.shares[place];
            slope += coefficient * coefficient * set.shares[place] * (1 - set.shares[place]);
            largest = greater(largest, fabs(coefficient));
        }
    }
    double step = newton_step(sum, slope / largest, constraint->lower, constraint->upper);
    for (int32_t index = constraint->start; index < constraint->end && step != 0; index++) {
        if (interval_is_free(interval, entries[index].element)) {
            shift(set, interval->place[entries[index].element] - interval->now.in_count,
                  step * (entries[index].coefficient / largest));
        }
    }
    return fabs(step);
}

/* Moves the set toward the nearest, by relative entropy, that has a size of the interval and meets
   its constraints. Then writes the shares. */
static void shares_project(fractional_set moved, const dc_interval *interval)
{
    int32_t count = interval_free_count(interval);
    double mean = 0;
    for (int32_t place = 0; place < count; place++) {
        mean += 1 / (1 + exp(-moved.log_odds[place])) / count;
    }
    mean = greater((double)interval_fewest_to_add(interval) / count,
                   lesser(mean, (double)interval_most_to_add(interval) / count));
    projection set = {moved.log_odds, moved.shares, log_margin(mean), -log_margin(1 - mean)};
    for (int32_t place = 0; place < count; place++) {
        shift(set, place, 0);
    }
    double longest = INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && longest > SHORT_SHIFT; sweep++) {
        longest = 0;
        for (int32_t index = 0; index < interval->constraints.count; index++) {
            longest = greater(longest,
                              meet_constraint(set, interval, &interval->constraints.items[index]));
        }
        longest = greater(longest, meet_sizes(set, interval));
    }
    for (int32_t place = 0; place < count; place++) {
        set.log_odds[place] = clamped(set, place);
    }
}

/* ---- The bound ---- */

/* The first step on the log-odds, for a unit of gain. Longer ones overshoot, so a step after which
   the bound rises shortens the next, down to a limit. */
static const double FIRST_STEP_SIZE = 2.5;
static const double LEAST_STEP_SIZE = 0.6;
static const double STEP_DECAY = 0.85;

/* The weight of the earlier steps in the measure of progress. */
static const double MEMORY = 0.7;

typedef struct linx_start {
    float log_odds;
    float squares[2];
} linx_start;

typedef struct linx_saddle {
    arena memory;
    knapsack_bound *linear;
    majorant above;
    fractional_set set;
    double *masses[2];
    double *earlier_gains;
    heap_entry *ranking;
    int32_t *places;
    solution rounded;

    /* The ascent on one interval. */
    bool natural; /* the steps use tangents, and not linx */
    int32_t steps;
    step_control step;
    double latest;          /* the last step's bound */
    double lowest;          /* among the steps' bounds */
    double progress;        /* a running mean of its fall in a step */
    double *side_bounds[2]; /* by side, then by place: on the sets with the element on that side */
} linx_saddle;

size_t linx_warm_start_size(int32_t n)
{
    return n <= 4 * tuning.linx_most_elements ? (size_t)n * sizeof(linx_start) : 0;
}

static dc_status open_linx(void *workspace, search_node *node)
{
    linx_saddle *saddle = workspace;
    int32_t capacity =
        node->oracle->n < tuning.linx_most_elements ? node->oracle->n : tuning.linx_most_elements;
    majorant_open(&saddle->above, &saddle->memory, logdet_of(node->oracle), node->unit, capacity);
    saddle->set.log_odds = ARENA_NEW(&saddle->memory, double, capacity);
    saddle->set.shares = ARENA_NEW(&saddle->memory, double, capacity);
    saddle->earlier_gains = ARENA_NEW(&saddle->memory, double, capacity);
    saddle->ranking = ARENA_NEW(&saddle->memory, heap_entry, capacity);
    saddle->places = ARENA_NEW(&saddle->memory, int32_t, capacity);
    saddle->rounded.items = ARENA_NEW(&saddle->memory, int32_t, capacity);
    for (int side = 0; side < 2; side++) {
        saddle->masses[side] = ARENA_NEW(&saddle->memory, double, capacity);
        saddle->side_bounds[side] = ARENA_NEW(&saddle->memory, double, capacity);
    }
    return node_workspace(node, &knapsack_bound_type, &saddle->linear);
}

static const workspace_type linx_type = {sizeof(linx_saddle), open_linx, NULL};

static void load_warm_start(linx_saddle *saddle, const search_node *node)
{
    static const linx_start cold = {0, {1, 1}};
    const linx_start *warm_start = node->warm_start;
    for (int32_t place = 0; place < saddle->above.count; place++) {
        const linx_start *entry =
            node->has_warm_start ? &warm_start[saddle->above.elements[place]] : &cold;
        saddle->set.log_odds[place] = entry->log_odds;
        for (int side = 0; side < 2; side++) {
            saddle->above.squares[side][place] = entry->squares[side];
            saddle->side_bounds[side][place] = INFINITY;
        }
    }
    shares_project(saddle->set, node->interval);
}

static void save_warm_start(const linx_saddle *saddle, search_node *node)
{
    linx_start *warm_start = node->warm_start;
    node->has_warm_start = node->oracle->warm_start_size > 0;
    for (int32_t place = 0; node->has_warm_start && place < saddle->above.count; place++) {
        linx_start *entry = &warm_start[saddle->above.elements[place]];
        entry->log_odds = (float)saddle->set.log_odds[place];
        for (int side = 0; side < 2; side++) {
            double square = saddle->above.squares[side][place];
            entry->squares[side] = (float)greater(FLT_MIN, lesser(square, FLT_MAX));
        }
    }
}

static double padded_sum(double left, double right)
{
    return right == -INFINITY ? right : left + right + rounding_error(2, fabs(left) + fabs(right));
}

/* Turns the maximum of the majorant's linear function into bounds on each side of each element, by
   its reduced gain. Every set is on one side, so the higher of the two bounds the node. */
static void bound_both_sides(linx_saddle *saddle, search_node *node)
{
    const majorant *above = &saddle->above;
    const knapsack_bound *linear = saddle->linear;
    saddle->latest = padded_sum(above->constant, linear->bound);
    double bound = saddle->latest;
    for (int32_t place = 0; place < above->count && bound > -INFINITY; place++) {
        double reduced = linear->reduced[place];
        double changes[2];
        changes[DC_IN] = padded_sum(reduced, -linear->best.entry_price);
        changes[DC_OUT] = padded_sum(-reduced, linear->best.exit_credit);
        for (int side = 0; side < 2; side++) {
            double *kept = &saddle->side_bounds[side][place];
            *kept = lesser(*kept, padded_sum(saddle->latest, lesser(changes[side], 0)));
        }
        bound =
            lesser(bound, greater(saddle->side_bounds[0][place], saddle->side_bounds[1][place]));
    }
    node_bound(node, bound);
}

/* Maximises the majorant's linear function over the interval. Its gains must be finite. */
static dc_status apply_linear_bound(linx_saddle *saddle, search_node *node)
{
    const majorant *above = &saddle->above;
    knapsack_bound *linear = saddle->linear;
    TASK (node) {
        ASSERT(above->count == interval_free_count(node->interval));
        linear->count = above->count;
        memcpy(linear->elements, above->elements, (size_t)above->count * sizeof(int32_t));
        memcpy(linear->gains, above->gains, (size_t)above->count * sizeof(double));
        AWAIT(knapsack_bound_solve(linear, node->interval));
        bound_both_sides(saddle, node);
    }
    return DC_OK;
}

/* Rounds to the free elements with the highest figures, `wanted` of them if the sizes allow. */
static void round_to_highest(linx_saddle *saddle, const search_node *node, const double *figures,
                             int32_t wanted)
{
    const dc_interval *interval = node->interval;
    wanted = (int32_t)lesser(greater(wanted, interval_fewest_to_add(interval)),
                             interval_most_to_add(interval));
    heap ranked = {saddle->ranking, saddle->above.count};
    for (int32_t place = 0; place < ranked.count; place++) {
        ranked.entries[place] = (heap_entry){figures[place], place, 0};
    }
    heap_build(&ranked);
    int32_t forced = interval->now.in_count;
    memcpy(saddle->rounded.items, interval->order, (size_t)forced * sizeof *saddle->rounded.items);
    for (int32_t i = 0; i < wanted; i++) {
        saddle->places[i] = heap_pop(&ranked).element;
        saddle->rounded.items[forced + i] = saddle->above.elements[saddle->places[i]];
    }
    saddle->rounded.count = forced + wanted;
    saddle->rounded.score = majorant_estimate(&saddle->above, saddle->places, wanted);
}

static void round_shares(linx_saddle *saddle, const search_node *node)
{
    int32_t wanted = 0;
    for (int32_t place = 0; place < saddle->above.count; place++) {
        wanted += saddle->set.shares[place] > 0.5;
    }
    round_to_highest(saddle, node, saddle->set.log_odds, wanted);
}

static bool is_cut_off(const linx_saddle *saddle, const search_node *node, int32_t place,
                       int32_t side)
{
    return saddle->side_bounds[side][place] <= node->cutoff;
}

static int32_t count_fixable(const linx_saddle *saddle, const search_node *node)
{
    int32_t decided = 0;
    for (int32_t place = 0; place < saddle->above.count; place++) {
        decided +=
            is_cut_off(saddle, node, place, DC_IN) || is_cut_off(saddle, node, place, DC_OUT);
    }
    return decided;
}

static void fix_by_side_bounds(const linx_saddle *saddle, search_node *node)
{
    for (int32_t place = 0; place < saddle->above.count && !node->closed; place++) {
        int32_t lost = is_cut_off(saddle, node, place, DC_IN) ? DC_IN : DC_OUT;
        if (is_cut_off(saddle, node, place, lost)) {
            node_fix_by_bound(node, saddle->above.elements[place], opposite_side(lost),
                              saddle->side_bounds[lost][place]);
        }
    }
}

/* Once a design has as many rows as features, the tangent is both the cheaper and the sharper. */
static bool suits_tangents(const logdet *data, int32_t size)
{
    return data->scales != NULL && size >= data->dimension &&
           data->dimension <= tuning.linx_most_elements;
}

/* No set that takes an element which is singular with S has a value. Returns whether there is one.
 */
static bool rule_out_singular(linx_saddle *saddle)
{
    bool any = false;
    for (int32_t place = 0; place < saddle->above.count; place++) {
        if (saddle->above.gains[place] == -INFINITY) {
            saddle->side_bounds[DC_IN][place] = -INFINITY;
            any = true;
        }
    }
    return any;
}

/* A tangent's gains are leverages, which shrink as the set grows; steps go by their ratios. */
static double tangent_step_scale(const linx_saddle *saddle)
{
    double mass = 0;
    double leverage = DBL_MIN;
    for (int32_t place = 0; place < saddle->above.count; place++) {
        mass += saddle->set.shares[place];
        double linear = logdet_linear(saddle->above.data, saddle->above.elements[place]);
        leverage += saddle->set.shares[place] * greater(saddle->above.gains[place] - linear, 0);
    }
    return lesser(mass / leverage, FLT_MAX);
}

static void climb(linx_saddle *saddle, const search_node *node)
{
    const double *gains = saddle->above.gains;
    double length = saddle->step.size * (saddle->natural ? tangent_step_scale(saddle) : 1);
    double mean_trend = 0;
    for (int32_t place = 0; place < saddle->above.count; place++) {
        double trend = saddle->steps == 0 ? 0 : gains[place] - saddle->earlier_gains[place];
        saddle->set.log_odds[place] += length * (gains[place] + trend);
        saddle->earlier_gains[place] = gains[place];
        mean_trend += trend / saddle->above.count;
    }
    /* Most of what the projection would have to undo is the price of the size limit. */
    double price =
        greater(saddle->linear->best.exit_credit, lesser(saddle->linear->best.entry_price, 0));
    price = isfinite(price) ? price : 0;
    for (int32_t place = 0; place < saddle->above.count; place++) {
        saddle->set.log_odds[place] -= length * (price + mean_trend);
    }
    shares_project(saddle->set, node->interval);
}

static bool is_worth_a_step(const linx_saddle *saddle, const search_node *node)
{
    if (saddle->steps >= tuning.linx_most_steps ||
        count_fixable(saddle, node) * tuning.linx_restart_share > saddle->above.count) {
        return false;
    }
    int32_t fewest =
        node->has_warm_start ? tuning.linx_fewest_steps : tuning.linx_fewest_cold_steps;
    return saddle->steps < fewest ||
           !has_stalled(saddle->progress, tuning.linx_horizon, saddle->lowest - node->cutoff);
}

static bool find_majorant(linx_saddle *saddle, const search_node *node)
{
    majorant *above = &saddle->above;
    if (saddle->natural) {
        return majorant_use_information(above, node->interval, saddle->set.shares);
    }
    for (int32_t place = 0; place < above->count; place++) {
        double share = saddle->set.shares[place];
        saddle->masses[DC_IN][place] = share / greater(above->squares[DC_IN][place], FLT_MIN);
        saddle->masses[DC_OUT][place] = (1 - share) / above->squares[DC_OUT][place];
    }
    return majorant_use_mixture(above, saddle->masses);
}

/* Holds the latest bound against the one before. */
static void adapt_step(linx_saddle *saddle, double before)
{
    if (saddle->steps > 0) {
        double fall = greater(saddle->lowest - saddle->latest, 0);
        saddle->progress =
            saddle->steps == 1 ? fall : MEMORY * saddle->progress + (1 - MEMORY) * fall;
        if (saddle->latest > before) {
            step_failed(&saddle->step);
            saddle->step.size = greater(LEAST_STEP_SIZE, saddle->step.size);
        }
    }
    saddle->lowest = lesser(saddle->lowest, saddle->latest);
}

/* How strongly an element is correlated with those whose shares are still fractional. */
static double entanglement(const linx_saddle *saddle, int32_t place)
{
    dense covariance = saddle->above.covariance;
    const double *row = dense_row(covariance, place);
    double sum = 0;
    for (int32_t other = 0; other < saddle->above.count; other++) {
        double share = saddle->set.shares[other];
        double spread = other == place ? 0 : share * (1 - share);
        sum += spread * row[other] * row[other] / dense_row(covariance, other)[other];
    }
    return sum / row[place];
}

/* The bound is exact for independent elements, so the entangled ones are settled first. Leaning to
   large shares makes the weak side, which drops the element, count for something. */
static void suggest_split(const linx_saddle *saddle, search_node *node)
{
    double best = -1;
    for (int32_t place = 0; place < saddle->above.count; place++) {
        double share = saddle->set.shares[place];
        double merit = share * share * share * share * (1 - share) * entanglement(saddle, place);
        if (merit > best) {
            best = merit;
            node_suggest(node, saddle->above.elements[place], share > 0.5 ? DC_IN : DC_OUT);
            node_bound_child(node, DC_IN, saddle->side_bounds[DC_IN][place]);
            node_bound_child(node, DC_OUT, saddle->side_bounds[DC_OUT][place]);
        }
    }
}

/* The saddle-point iteration. It ends with nothing to hand on if a mixture is too near to singular.
 */
static dc_status iterate(linx_saddle *saddle, search_node *node)
{
    const solution *rounded = &saddle->rounded;
    double before = 0;
    TASK (node, before) {
        saddle->steps = 0;
        saddle->step = (step_control){.size = FIRST_STEP_SIZE, .decay = STEP_DECAY, .patience = 1};
        saddle->lowest = INFINITY;
        saddle->progress = 0;
        do {
            YIELD(node);
            if (!find_majorant(saddle, node)) {
                return DC_OK;
            }
            before = saddle->latest;
            AWAIT(apply_linear_bound(saddle, node));
            if (node->closed) {
                return DC_OK;
            }
            adapt_step(saddle, before);
            climb(saddle, node);
            saddle->steps++;
        } while (is_worth_a_step(saddle, node));
        round_shares(saddle, node);
        AWAIT(node_offer(node, rounded->items, rounded->count, rounded->score));
        save_warm_start(saddle, node);
        suggest_split(saddle, node);
    }
    return DC_OK;
}

dc_status linx_bound(search_node *node)
{
    const dc_interval *interval = node->interval;
    if (interval->now.top_count > tuning.linx_most_elements) {
        return DC_OK;
    }
    linx_saddle *saddle = NULL;
    TRY(node_workspace(node, &linx_type, &saddle));
    majorant *above = &saddle->above;
    const solution *rounded = &saddle->rounded;
    int32_t fewest = interval->now.in_count + interval_fewest_to_add(interval);
    TASK (node) {
        if (fewest > above->data->rank || !majorant_condition(above, interval)) {
            node_bound(node, -INFINITY);
            return DC_OK;
        }
        load_warm_start(saddle, node);
        /* The variances given S come first, as they may make the iteration needless. */
        majorant_use_variances(above);
        if (!rule_out_singular(saddle)) {
            if (node->best.score == -INFINITY) {
                round_to_highest(saddle, node, above->gains, 0);
                AWAIT(node_offer(node, rounded->items, rounded->count, rounded->score));
            }
            AWAIT(apply_linear_bound(saddle, node));
            if (!node->closed) {
                saddle->natural =
                    suits_tangents(above->data, (int32_t)greater(fewest, node->best.count));
                AWAIT(iterate(saddle, node));
            }
        }
        fix_by_side_bounds(saddle, node);
    }
    return DC_OK;
}
