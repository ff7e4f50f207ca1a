/* Searches for the W of majorant.h as a saddle point. A fractional set x gives column c_i the
   mass x_i / |W c_i|^2 and e_i the mass (1 - x_i) / |W e_i|^2, and W whitens that mixture (Tyler's
   iteration, 1987). Meanwhile x climbs along the gains, by optimistic mirror ascent. Each step
   gives a linear bound, which the sizes and rows turn into a bound on the interval and on each
   side of each element. A child starts where its parent stopped.

   For a design with many rows the same climb runs on the tangents of natural.c. */
#include "problems/logdet/linx.h"

#include "core/heap.h"
#include "dual/knapsack.h"
#include "numeric/reals.h"
#include "problems/logdet/majorant.h"
#include "problems/logdet/shares.h"

/* The first step on the log-odds, for a unit of gain. Longer ones overshoot, so a step after which
   the bound rises shortens the next, down to a limit. */
static const double FIRST_STEP = 2.5;
static const double SHORTEST_STEP = 0.6;
static const double SHORTENING = 0.85;

/* The weight of the earlier steps in the measure of progress. */
static const double MEMORY = 0.7;

/* More steps at a node give fewer nodes. */
enum {
    FEWEST_STEPS = 2,
    FEWEST_COLD_STEPS = 40,
    MOST_STEPS = 100,
    PATIENCE = 20,   /* go on while this many steps at the present rate would close the node */
    SHRINK_SHARE = 8 /* start again on a smaller matrix once one element in so many is decided */
};

typedef struct warm_start_entry {
    float log_odds;
    float squares[2];
} warm_start_entry;

typedef struct linx {
    arena memory;
    knapsack_bound *linear;
    majorant above;
    fractional_set set;
    double *masses[2];
    double *earlier_gains;
    heap_entry *ranking;
    int32_t *places;
    int32_t *items;

    /* The work on one interval. */
    int64_t number; /* of its node */
    bool underway;
    bool natural;  /* the steps use tangents, and not linx */
    int32_t steps; /* -1 until the work has begun, and once it is over */
    double step_length;
    double latest;   /* the last step's bound */
    double lowest;   /* among the steps' bounds */
    double progress; /* a running mean of its fall in a step */
    double *side_bounds[2];
} linx;

size_t linx_warm_start_size(int32_t n)
{
    return n <= 4 * LINX_MOST_ELEMENTS ? (size_t)n * sizeof(warm_start_entry) : 0;
}

static dc_status open_linx(void *workspace, search_node *node)
{
    linx *own = workspace;
    int32_t capacity = node->oracle->n < LINX_MOST_ELEMENTS ? node->oracle->n : LINX_MOST_ELEMENTS;
    majorant_open(&own->above, &own->memory, logdet_of(node->oracle), node->unit, capacity);
    own->set.log_odds = ARENA_NEW(&own->memory, double, capacity);
    own->set.shares = ARENA_NEW(&own->memory, double, capacity);
    own->earlier_gains = ARENA_NEW(&own->memory, double, capacity);
    own->ranking = ARENA_NEW(&own->memory, heap_entry, capacity);
    own->places = ARENA_NEW(&own->memory, int32_t, capacity);
    own->items = ARENA_NEW(&own->memory, int32_t, capacity);
    for (int side = 0; side < 2; side++) {
        own->masses[side] = ARENA_NEW(&own->memory, double, capacity);
        own->side_bounds[side] = ARENA_NEW(&own->memory, double, capacity);
    }
    own->number = -1;
    return node_workspace(node, &knapsack_bound_type, &own->linear);
}

static const workspace_type linx_type = {sizeof(linx), open_linx, NULL};

static void recall(linx *own, const search_node *node)
{
    static const warm_start_entry cold = {0, {1, 1}};
    const warm_start_entry *warm_start = node->warm_start;
    for (int32_t place = 0; place < own->above.count; place++) {
        const warm_start_entry *entry =
            node->has_warm_start ? &warm_start[own->above.elements[place]] : &cold;
        own->set.log_odds[place] = entry->log_odds;
        for (int side = 0; side < 2; side++) {
            own->above.squares[side][place] = entry->squares[side];
            own->side_bounds[side][place] = INFINITY;
        }
    }
    shares_project(own->set, node->interval);
}

static void remember(const linx *own, search_node *node)
{
    warm_start_entry *warm_start = node->warm_start;
    node->has_warm_start = node->oracle->warm_start_size > 0;
    for (int32_t place = 0; node->has_warm_start && place < own->above.count; place++) {
        warm_start_entry *entry = &warm_start[own->above.elements[place]];
        entry->log_odds = (float)own->set.log_odds[place];
        for (int side = 0; side < 2; side++) {
            double square = own->above.squares[side][place];
            entry->squares[side] = (float)greater(FLT_MIN, lesser(square, FLT_MAX));
        }
    }
}

static double padded_sum(double left, double right)
{
    return right == -INFINITY ? right : left + right + rounding_error(2, fabs(left) + fabs(right));
}

/* Maximises the majorant's linear function over the interval. Its gains must be finite. */
static dc_status apply_linear_bound(linx *own, search_node *node)
{
    const majorant *above = &own->above;
    knapsack_bound *linear = own->linear;
    linear->count = above->count;
    memcpy(linear->elements, above->elements, (size_t)above->count * sizeof(int32_t));
    memcpy(linear->gains, above->gains, (size_t)above->count * sizeof(double));
    TRY(knapsack_bound_solve(linear, node->interval));
    own->latest = padded_sum(above->constant, linear->bound);
    double bound = own->latest;
    for (int32_t place = 0; place < above->count && bound > -INFINITY; place++) {
        double reduced = linear->reduced[place];
        double changes[2];
        changes[DC_IN] = padded_sum(reduced, -linear->best.entry_price);
        changes[DC_OUT] = padded_sum(-reduced, linear->best.exit_credit);
        for (int side = 0; side < 2; side++) {
            double *kept = &own->side_bounds[side][place];
            *kept = lesser(*kept, padded_sum(own->latest, lesser(changes[side], 0)));
        }
        bound = lesser(bound, greater(own->side_bounds[0][place], own->side_bounds[1][place]));
    }
    node_bound(node, bound);
    return DC_OK;
}

/* Offers the free elements with the highest figures, `wanted` of them if the sizes allow. */
static dc_status offer_highest(linx *own, search_node *node, const double *figures, int32_t wanted)
{
    const dc_interval *interval = node->interval;
    wanted = (int32_t)lesser(greater(wanted, interval_fewest_to_add(interval)),
                             interval_most_to_add(interval));
    heap ranked = {own->ranking, own->above.count};
    for (int32_t place = 0; place < ranked.count; place++) {
        ranked.entries[place] = (heap_entry){figures[place], place, 0};
    }
    heap_build(&ranked);
    int32_t forced = interval->now.in_count;
    memcpy(own->items, interval->order, (size_t)forced * sizeof *own->items);
    for (int32_t i = 0; i < wanted; i++) {
        own->places[i] = heap_pop(&ranked).element;
        own->items[forced + i] = own->above.elements[own->places[i]];
    }
    double estimate = majorant_estimate(&own->above, own->places, wanted);
    return node_offer(node, own->items, forced + wanted, estimate);
}

static dc_status offer_rounded(linx *own, search_node *node)
{
    int32_t wanted = 0;
    for (int32_t place = 0; place < own->above.count; place++) {
        wanted += own->set.shares[place] > 0.5;
    }
    return offer_highest(own, node, own->set.log_odds, wanted);
}

static bool is_hopeless(const linx *own, const search_node *node, int32_t place, int32_t side)
{
    return own->side_bounds[side][place] <= node->cutoff;
}

static int32_t count_decided(const linx *own, const search_node *node)
{
    int32_t decided = 0;
    for (int32_t place = 0; place < own->above.count; place++) {
        decided += is_hopeless(own, node, place, DC_IN) || is_hopeless(own, node, place, DC_OUT);
    }
    return decided;
}

static void fix_decided(const linx *own, search_node *node)
{
    for (int32_t place = 0; place < own->above.count && !node->closed; place++) {
        int32_t lost = is_hopeless(own, node, place, DC_IN) ? DC_IN : DC_OUT;
        if (is_hopeless(own, node, place, lost)) {
            node_fix_by_bound(node, own->above.elements[place], opposite_side(lost),
                              own->side_bounds[lost][place]);
        }
    }
}

/* Once a design has as many rows as features, the tangent is both the cheaper and the sharper. */
static bool suits_tangents(const logdet *data, int32_t size)
{
    return data->scales != NULL && size >= data->dimension && data->dimension <= LINX_MOST_ELEMENTS;
}

/* Conditions on the forced elements, and tries the variances, which may make the steps needless. */
static dc_status begin(linx *own, search_node *node)
{
    majorant *above = &own->above;
    own->number = -1;
    int32_t fewest = node->interval->now.in_count + interval_fewest_to_add(node->interval);
    if (fewest > above->data->rank || !majorant_condition(above, node->interval)) {
        node_bound(node, -INFINITY);
        return DC_OK;
    }
    recall(own, node);
    own->number = node->number;
    majorant_use_variances(above);
    bool any_singular = false;
    for (int32_t place = 0; place < above->count; place++) {
        if (above->gains[place] == -INFINITY) {
            own->side_bounds[DC_IN][place] = -INFINITY;
            any_singular = true;
        }
    }
    if (any_singular) {
        return DC_OK;
    }
    if (node->best.score == -INFINITY) {
        TRY(offer_highest(own, node, above->gains, 0));
    }
    TRY(apply_linear_bound(own, node));
    own->underway = !node->closed;
    own->natural = suits_tangents(above->data, (int32_t)greater(fewest, node->best.count));
    own->steps = 0;
    own->step_length = FIRST_STEP;
    own->lowest = INFINITY;
    own->progress = 0;
    return DC_OK;
}

/* A tangent's gains are leverages, which shrink as the set grows; steps go by their ratios. */
static double tangent_step_scale(const linx *own)
{
    double mass = 0;
    double leverage = DBL_MIN;
    for (int32_t place = 0; place < own->above.count; place++) {
        mass += own->set.shares[place];
        leverage += own->set.shares[place] * own->above.gains[place];
    }
    return lesser(mass / leverage, FLT_MAX);
}

static void climb(linx *own, const search_node *node)
{
    const double *gains = own->above.gains;
    double length = own->step_length * (own->natural ? tangent_step_scale(own) : 1);
    double mean_trend = 0;
    for (int32_t place = 0; place < own->above.count; place++) {
        double trend = own->steps == 0 ? 0 : gains[place] - own->earlier_gains[place];
        own->set.log_odds[place] += length * (gains[place] + trend);
        own->earlier_gains[place] = gains[place];
        mean_trend += trend / own->above.count;
    }
    /* Most of what the projection would have to undo is the price of the size limit. */
    double price = greater(own->linear->best.exit_credit, lesser(own->linear->best.entry_price, 0));
    price = isfinite(price) ? price : 0;
    for (int32_t place = 0; place < own->above.count; place++) {
        own->set.log_odds[place] -= length * (price + mean_trend);
    }
    shares_project(own->set, node->interval);
}

static bool is_promising(const linx *own, const search_node *node)
{
    if (node->closed || own->steps >= MOST_STEPS ||
        count_decided(own, node) * SHRINK_SHARE > own->above.count) {
        return false;
    }
    return own->steps < (node->has_warm_start ? FEWEST_STEPS : FEWEST_COLD_STEPS) ||
           own->progress * PATIENCE > own->lowest - node->cutoff;
}

static bool find_majorant(linx *own, const search_node *node)
{
    majorant *above = &own->above;
    if (own->natural) {
        return majorant_use_information(above, node->interval, own->set.shares);
    }
    for (int32_t place = 0; place < above->count; place++) {
        double share = own->set.shares[place];
        own->masses[DC_IN][place] = share / greater(above->squares[DC_IN][place], FLT_MIN);
        own->masses[DC_OUT][place] = (1 - share) / above->squares[DC_OUT][place];
    }
    return majorant_use_mixture(above, own->masses);
}

static dc_status take_step(linx *own, search_node *node)
{
    if (!find_majorant(own, node)) {
        own->underway = false;
        own->steps = 0;
        return DC_OK;
    }
    double before = own->latest;
    TRY(apply_linear_bound(own, node));
    if (own->steps > 0 && !node->closed) {
        double fall = greater(own->lowest - own->latest, 0);
        own->progress = own->steps == 1 ? fall : MEMORY * own->progress + (1 - MEMORY) * fall;
        if (own->latest > before) {
            own->step_length = greater(SHORTEST_STEP, own->step_length * SHORTENING);
        }
    }
    own->lowest = lesser(own->lowest, own->latest);
    if (!node->closed) {
        climb(own, node);
    }
    own->steps++;
    own->underway = is_promising(own, node);
    return DC_OK;
}

/* How strongly an element is correlated with those that are still in doubt. */
static double entanglement(const linx *own, int32_t place)
{
    dense covariance = own->above.covariance;
    const double *row = dense_row(covariance, place);
    double sum = 0;
    for (int32_t other = 0; other < own->above.count; other++) {
        double share = own->set.shares[other];
        double doubt = other == place ? 0 : share * (1 - share);
        sum += doubt * row[other] * row[other] / dense_row(covariance, other)[other];
    }
    return sum / row[place];
}

/* The bound is exact for independent elements, so the entangled ones are settled first. Leaning to
   large shares makes the weak side, which drops the element, count for something. */
static void suggest_split(const linx *own, search_node *node)
{
    double best = -1;
    for (int32_t place = 0; place < own->above.count; place++) {
        double share = own->set.shares[place];
        double merit = share * share * share * share * (1 - share) * entanglement(own, place);
        if (merit > best) {
            best = merit;
            node_suggest(node, own->above.elements[place], share > 0.5 ? DC_IN : DC_OUT);
            node_bound_child(node, DC_IN, own->side_bounds[DC_IN][place]);
            node_bound_child(node, DC_OUT, own->side_bounds[DC_OUT][place]);
        }
    }
}

dc_status linx_bound(search_node *node)
{
    if (node->interval->now.top_count > LINX_MOST_ELEMENTS) {
        return DC_OK;
    }
    linx *own = NULL;
    TRY(node_workspace(node, &linx_type, &own));
    if (!node->resumed || own->number != node->number || own->steps < 0) {
        own->underway = false;
        own->steps = -1;
        TRY(begin(own, node));
    }
    while (own->underway) {
        TRY(node_poll(node));
        TRY(take_step(own, node));
    }
    if (own->steps > 0 && !node->closed) {
        TRY(offer_rounded(own, node));
        remember(own, node);
        suggest_split(own, node);
    }
    own->steps = -1;
    fix_decided(own, node);
    return DC_OK;
}
