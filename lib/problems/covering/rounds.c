/* Turns what is learnt about a residual problem into bounds, fixed elements and solutions. */
#include "problems/covering/rounds.h"

#include "numeric/reals.h"
#include "problems/covering/models.h"

/* Steps of the multipliers in a round, without and with a parent's. More give fewer nodes. */
static const int32_t ROOT_ITERATIONS = 200;
static const int32_t NODE_ITERATIONS = 60;

/* The steps aim this share of the bound past the cutoff, or they would die away short of it. */
static const double OVERSHOOT = 0.01;

/* The local search's work in a round, in passes over the matrix. Early solutions fix columns. */
static const int64_t ROOT_SEARCH_PASSES = 50;
static const int64_t NODE_SEARCH_PASSES = 1;

/* Fixing this share of the columns earns another round in place of a split. */
static const double ROOT_AGAIN_SHARE = 0.1;
static const double NODE_AGAIN_SHARE = 0.4;

/* Dominance costs as much as many steps, so it pauses unless it drops this share of the lines. */
static const double FRUITFUL_SHARE = 0.05;
static const double LONGEST_PAUSE = 32;

static dc_status open_rounds(void *workspace, search_node *node)
{
    rounds *own = workspace;
    bool is_center = node->oracle->family->registry == &center_registry;
    const location *problem =
        is_center ? ((const center *)node->oracle)->distances : (const location *)node->oracle;
    own->left.counts_only = is_center;
    own->left.exact = !is_center && node->oracle->not_submodular;
    residual_open(&own->left, &own->memory, problem);
    volume_open(&own->dual, &own->memory, problem);
    weighting_open(&own->walk, &own->memory, problem);
    own->items = ARENA_NEW(&own->memory, int32_t, node->oracle->n);
    own->listed = ARENA_NEW(&own->memory, bool, node->oracle->n);
    return DC_OK;
}

dc_status rounds_workspace(search_node *node, rounds **out)
{
    static const workspace_type type = {.size = sizeof(rounds), .open = open_rounds};
    return node_workspace(node, &type, out);
}

void rounds_enter(rounds *own, search_node *node)
{
    own->node_number = node->number;
    own->warm = node->has_warm_start;
    own->thorough = !node->has_warm_start;
    if (node->has_warm_start) {
        memcpy(own->left.prices, node->warm_start, node->oracle->warm_start_size);
    }
}

void rounds_begin(rounds *own, search_node *node, double reach, bool may_fix)
{
    residual_begin(&own->left, node->interval, reach);
    own->phase = PHASE_LOAD;
    own->may_fix = may_fix;
    own->found = false;
    own->swept_enough = false;
}

/* Covers that cost this much or more are of no use. */
static double useless_cost(const rounds *own, const search_node *node)
{
    const residual *left = &own->left;
    return left->counts_only ? just_above(left->paid + left->most)
                             : lesser(-node->cutoff, own->dearest);
}

/* A bound on the score of sets that are no cover at all. */
static double score_uncovered(const rounds *own)
{
    return -own->left.beyond;
}

/* A bound on the score of sets that, if they are covers, cost at least so much. */
static double score_from(const rounds *own, const search_node *node, double cost)
{
    if (own->left.counts_only) {
        return cost >= useless_cost(own, node) ? score_uncovered(own) : INFINITY;
    }
    return cost >= own->dearest ? -INFINITY : -cost;
}

/* A swap may break a linear constraint, and may lengthen a center's distances within the reach.
   Then it only simplifies the relaxation, and so does every verdict that rests on it. */
static void follow_verdicts(rounds *own, search_node *node)
{
    const residual *left = &own->left;
    bool may_swap = !left->counts_only && node->interval->constraints.count == 0;
    own->faithful = own->may_fix && score_uncovered(own) <= node->cutoff;
    for (int32_t i = 0; own->faithful && i < left->verdict_count; i++) {
        verdict next = left->verdicts[i];
        if (next.kind != VERDICT_DOMINATED) {
            node_fix_by_bound(node, next.site, next.kind == VERDICT_NEEDED ? DC_IN : DC_OUT,
                              score_uncovered(own));
        } else if (may_swap) {
            node_fix_by_exchange(node, next.site, next.substitute);
        } else {
            own->faithful = false;
        }
    }
}

/* Fruitless sweeps make the next ones rarer. */
static void judge_sweep(rounds *own)
{
    int32_t dropped = own->lines_before - own->left.rows.count - own->left.columns.count;
    own->swept_enough = dropped <= FRUITFUL_SHARE * own->lines_before;
    own->dominance_pause =
        own->swept_enough ? (int32_t)lesser(2 * own->dominance_pause + 1, LONGEST_PAUSE) : 0;
    own->dominance_rest = own->dominance_pause / 2;
}

static bool wants_sweep(rounds *own)
{
    const residual *left = &own->left;
    if (own->swept_enough) {
        return false;
    }
    if (left->infeasible || left->exact || (!own->thorough && own->dominance_rest > 0)) {
        own->dominance_rest -= own->dominance_rest > 0;
        return false;
    }
    own->lines_before = left->rows.count + left->columns.count;
    return true;
}

static void begin_ascent(rounds *own, search_node *node)
{
    const residual *left = &own->left;
    follow_verdicts(own, node);
    double total = left->paid;
    double size = left->paid_size;
    for (int32_t column = 0; column < left->columns.count; column++) {
        total += greater(left->costs[column], 0);
        size += fabs(left->costs[column]);
    }
    own->dearest = total + (size > 0 ? greater(size / 2, DBL_MIN) : 1);
    volume_begin(&own->dual, left, own->warm);
    own->phase = PHASE_ASCEND;
}

static void propagate(rounds *own, search_node *node)
{
    if (!own->left.infeasible && residual_take_needed(&own->left)) {
        return;
    }
    if (wants_sweep(own)) {
        own->phase = PHASE_DROP_ROWS;
    } else if (own->left.infeasible) {
        node_bound(node, score_uncovered(own));
        own->phase = PHASE_DONE;
    } else {
        begin_ascent(own, node);
    }
}

static void list_site(rounds *own, int32_t site, int32_t *count)
{
    if (!own->listed[site]) {
        own->listed[site] = true;
        own->items[(*count)++] = site;
    }
}

/* Offers the walk's cover, filled up to the least size; a center may as well use all its sites. */
static dc_status offer(rounds *own, search_node *node)
{
    const residual *left = &own->left;
    const dc_interval *interval = node->interval;
    int32_t count = 0;
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        list_site(own, interval->order[i], &count);
    }
    for (int32_t i = 0; i < left->verdict_count; i++) {
        if (left->verdicts[i].kind == VERDICT_NEEDED) {
            list_site(own, left->verdicts[i].site, &count);
        }
    }
    for (int32_t i = 0; i < own->walk.chosen.count; i++) {
        list_site(own, left->columns.names[own->walk.chosen.items[i]], &count);
    }
    bool generous = left->counts_only && interval->constraints.count == 0;
    int32_t size = generous ? interval->now.at_most : interval->now.at_least;
    for (int32_t i = 0; i < interval->now.top_count && count < size; i++) {
        list_site(own, interval->order[i], &count);
    }
    for (int32_t i = 0; i < count; i++) {
        own->listed[own->items[i]] = false;
    }
    TRY(node_offer(node, own->items, count, INFINITY));
    /* Corrections can hold the cutoff back, and then the same reach would be tried for ever. */
    own->found = left->counts_only && -lesser(node->best.score, node->cutoff) < left->reach;
    return DC_OK;
}

static dc_status ascend(rounds *own, search_node *node)
{
    const residual *left = &own->left;
    volume *dual = &own->dual;
    double useless = useless_cost(own, node);
    int32_t most = own->thorough ? ROOT_ITERATIONS : NODE_ITERATIONS;
    while (dual->bound < useless && dual->iterations < most) {
        TRY(node_poll(node));
        double scale = fabs(dual->bound - left->paid);
        double target = scale > 0 ? lesser(useless, dual->bound + scale) : useless;
        if (!volume_step(dual, left, target + OVERSHOOT * scale)) {
            break;
        }
    }
    node_bound(node, score_from(own, node, dual->bound));
    if (node->closed || dual->bound >= useless) {
        own->phase = PHASE_DONE;
        return DC_OK;
    }
    for (int32_t row = 0; row < left->rows.count; row++) {
        left->prices[left->rows.names[row]] = dual->prices[row];
    }
    own->warm = true;
    own->search_work = (int64_t)residual_entry_count(left) *
                       (own->thorough ? ROOT_SEARCH_PASSES : NODE_SEARCH_PASSES);
    own->goal = useless;
    weighting_clear(&own->walk, left);
    own->phase = PHASE_ROUND;
    return DC_OK;
}

static dc_status search(rounds *own, search_node *node)
{
    weighting *walk = &own->walk;
    for (;;) {
        TRY(weighting_finish_move(walk, &own->left, own->goal, node));
        if (walk->uncovered.count == 0 && walk->cost < own->goal &&
            walk->chosen.count <= own->left.most) {
            TRY(offer(own, node));
            own->goal = lesser(walk->cost, useless_cost(own, node));
        }
        if (own->found || own->left.exact || walk->work >= own->search_work ||
            own->dual.bound >= own->goal) {
            return DC_OK;
        }
        TRY(node_poll(node));
        weighting_begin_move(walk, &own->left, &node->random);
    }
}

/* Returns whether enough was fixed for another round. A cover that lacks a column may have one
   that it dominates, so columns are fixed in only if those are really gone. */
static bool fix_columns(rounds *own, search_node *node)
{
    const residual *left = &own->left;
    int32_t fixed = 0;
    for (int32_t column = 0; column < left->columns.count; column++) {
        int32_t side = own->dual.reduced[column] < 0 ? DC_IN : DC_OUT;
        double bound = score_from(own, node, volume_bound_against(&own->dual, left, column));
        if (bound <= node->cutoff && (side == DC_OUT || own->faithful)) {
            node_fix_by_bound(node, left->columns.names[column], side, bound);
            fixed++;
        }
    }
    return fixed > (own->thorough ? ROOT_AGAIN_SHARE : NODE_AGAIN_SHARE) * left->columns.count;
}

/* Splits on a costly column that the relaxation uses often, but not always. */
static void suggest(const rounds *own, search_node *node)
{
    const residual *left = &own->left;
    int32_t best = interval_free_items(node->interval)[0];
    double best_merit = -INFINITY;
    for (int32_t column = 0; column < left->columns.count; column++) {
        double usage = own->dual.usage[column];
        double merit = usage * usage * (1 - usage) * fabs(left->costs[column]);
        if (merit > best_merit && interval_is_free(node->interval, left->columns.names[column])) {
            best = left->columns.names[column];
            best_merit = merit;
        }
    }
    node_suggest(node, best, DC_IN);
}

static void conclude(rounds *own, search_node *node)
{
    own->phase = PHASE_DONE;
    node_bound(node, score_from(own, node, own->dual.bound));
    if (node->closed || own->found || !own->may_fix) {
        return;
    }
    bool again = fix_columns(own, node);
    const dc_interval *interval = node->interval;
    if (interval_most_to_add(interval) <= 0 ||
        interval_fewest_to_add(interval) >= interval_free_count(interval)) {
        return; /* at most one set is left, which the search settles */
    }
    if (again) {
        rounds_begin(own, node, own->left.reach, true);
        return;
    }
    memcpy(node->warm_start, own->left.prices, node->oracle->warm_start_size);
    node->has_warm_start = true;
    suggest(own, node);
}

static dc_status advance(rounds *own, search_node *node)
{
    switch (own->phase) {
    case PHASE_LOAD:
        TRY(residual_load(&own->left, node));
        own->phase = PHASE_PROPAGATE;
        break;
    case PHASE_PROPAGATE:
        propagate(own, node);
        break;
    case PHASE_DROP_ROWS:
        TRY(residual_drop_dominated_rows(&own->left, node));
        own->phase = PHASE_DROP_COLUMNS;
        break;
    case PHASE_DROP_COLUMNS:
        TRY(residual_drop_dominated_columns(&own->left, node));
        judge_sweep(own);
        own->phase = PHASE_PROPAGATE;
        break;
    case PHASE_ASCEND:
        return ascend(own, node);
    case PHASE_ROUND:
        TRY(weighting_round(&own->walk, &own->left, &own->dual, node));
        own->phase = PHASE_SEARCH;
        break;
    default:
        TRY(search(own, node));
        conclude(own, node);
    }
    return DC_OK;
}

dc_status rounds_run(rounds *own, search_node *node)
{
    while (own->phase != PHASE_DONE) {
        TRY(node_poll(node));
        TRY(residual_compact(&own->left, node));
        TRY(advance(own, node));
    }
    return DC_OK;
}
